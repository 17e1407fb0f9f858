r"""With no front matter: the exponent of a printed unit agrees with the formulas and units near it.

Fails:
    Let $b = 12$ cm and $h = 20$ cm. $$J = \frac{b h^3}{12} = 8000 \text{ cm}^3$$

Passes:
    Let $b = 12$ cm and $h = 20$ cm. $$J = \frac{b h^3}{12} = 8000 \text{ cm}^4$$
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from derive.claims import Verdict
from derive.computing.comparing.findings import Finding
from derive.computing.dimensions import Lookup, Mismatch, dimension_of
from derive.computing.slips.edits import Slip
from derive.context import cues
from derive.context.book import Book, sides_of
from derive.context.notations.printed_units import compare_unit
from derive.reading.formulas.nodes import Node
from derive.reading.notation import Notation
from derive.reading.statements import Statement
from derive.reading.units import Dimension, combine

#: Symbols are reused, so only this many statements on either hand are consulted, or twice as many.
_BLOCK = 30
_ROUNDS = 3
_Dimensions = dict[str, set[Dimension]]


def _power_of_length(dimension: Dimension) -> int:
    return int(dict(dimension).get("length", 0))


def _dimension(side: Node | None, lookup: Lookup) -> Dimension | None:
    try:
        return dimension_of(side, lookup) if side and side.symbols else None
    except Mismatch:
        return None


def _sole(dimensions: _Dimensions) -> Lookup:
    """A symbol with two dimensions has two meanings, and counts as unknown."""
    return {name: min(found) for name, found in dimensions.items() if len(found) == 1}.get


def _infer(statements: Iterable[Statement]) -> _Dimensions:
    """From the units with no exponent to doubt, through the formulas that define a symbol."""
    stated: _Dimensions = defaultdict(set)
    definitions = []
    for statement in statements:
        head, unit = statement.sides[0].node, statement.sides[-1].unit
        if not head or head.kind != "sym" or not statement.is_equation:
            continue
        definitions += [(head.value, side.node) for side in statement.sides[1:]]
        if unit and _power_of_length(unit.value.dimension) < 2:
            stated[head.value].add(unit.value.dimension)
    known = stated
    for _ in range(_ROUNDS):
        lookup, derived = _sole(known), defaultdict[str, set[Dimension]](set)
        for name, side in definitions:
            if name not in stated and (found := _dimension(side, lookup)) is not None:
                derived[name].add(found)
        known = {**derived, **stated}
    return known


def _of_block(book: Book, block: int) -> Lookup:
    return _sole(_infer(book.statements[max(block - 1, 0) * _BLOCK : (block + 2) * _BLOCK]))


def _keeps_meaning(statement: Statement, book: Book) -> bool:
    """A lone letter may be used anew, unless its formula stands just before."""
    head, position = statement.sides[0].node, book.positions[statement]
    return (head is not None and head.kind != "sym") or any(
        each.formula.passage == statement.formula.passage
        and (sides := sides_of(each, 0))
        and head is not None
        and sides[0].key == head.key
        and sides[1].symbols
        for each in book.statements[max(position - 6, 0) : position + 1]
    )


def decide(statement: Statement, position: int, book: Book) -> tuple[Finding, Slip | None] | None:
    """None unless the unit is such as cm² or cm⁴, and the text shows what it should be."""
    unit = statement.sides[position].unit
    assert unit
    printed = unit.value.dimension
    if _power_of_length(printed) < 2 or not statement.is_equation:
        return None
    if cues.is_per_unit(statement) or not _keeps_meaning(statement, book):
        return None
    lookup = book.once(_of_block, book.positions[statement] // _BLOCK)
    found = {_dimension(side.node, lookup) for side in statement.sides[:position]} - {None}
    wanted = found.pop() if len(found) == 1 else None
    if wanted is None or _power_of_length(wanted) < 2:
        return None
    # One length too many is a width of 1 that the formula leaves out.
    excess = combine(printed, wanted, -1)
    if dict(excess).keys() - {"length"} or _power_of_length(excess) == 1:
        return None
    finding, remedy = compare_unit(unit, wanted, Notation(), book.source)
    verdict = Verdict.CONFIRMED if finding.holds else finding.verdict
    reason = f"by the formulas and units near it, {finding.reason}"
    return replace(finding, verdict=verdict, reason=reason), remedy
