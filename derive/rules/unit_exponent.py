r"""With no front matter: the exponent of a printed unit agrees with the formulas and units near it.

A unit that contradicts the name of its quantity, as qm does a volume, is queried.

Fails:
    Let $b = 12$ cm and $h = 20$ cm. $$J = \frac{b h^3}{12} = 8000 \text{ cm}^3$$

Passes:
    Let $b = 12$ cm and $h = 20$ cm. $$J = \frac{b h^3}{12} = 8000 \text{ cm}^4$$
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from derive.claims import Verdict
from derive.computing.comparing.findings import Finding
from derive.computing.dimensions import Mismatch, dimension_of
from derive.computing.slips.edits import Slip
from derive.context import cues
from derive.context.book import Book, sides_of
from derive.context.dimensions import allowed_by
from derive.context.glossary.entries import Entry
from derive.context.notations.printed_units import compare_unit
from derive.reading.formulas.nodes import Node
from derive.reading.notation import Notation
from derive.reading.statements import Statement
from derive.reading.units import Dimension, combine

#: Letters are reused, so only so many statements on either hand are consulted.
_REACH = 45
#: So many definitions may lie between a letter and the glossary.
_DEPTH = 3
#: In characters of prose: a name that stands so near before a value is that value's.
_NAMED_NEAR = 400


def _power_of_length(dimension: Dimension) -> int:
    return int(dict(dimension).get("length", 0))


def _sole(dimensions: Iterable[Dimension | None]) -> Dimension | None:
    known = set(dimensions) - {None}
    return known.pop() if len(known) == 1 else None


def _of_letter(book: Book, statement: Statement, depth: int, name: str) -> Dimension | None:
    """By the glossary, unless all that it has is a unit with an exponent; or by its formulas."""
    position = book.positions[statement]
    around = book.statements[max(position - _REACH, 0) : position + _REACH]
    entry = book.glossary.at(name, statement.start)
    if entry and entry.unit:
        entries = [entry]
    else:
        every = book.glossary.entries.get(name, [])
        entries = [each for each in every if around[0].start <= each.start <= around[-1].end]
    units = ((each.unit.dimension, allowed_by(each) or ()) for each in entries if each.unit)
    if found := {own for own, allowed in units if own in allowed and _power_of_length(own) < 2}:
        return _sole(found)
    for each in around if depth else ():
        head = each.sides[0].node
        if head and head.kind == "sym" and head.value == name and each.is_equation:
            sides = (_of_side(side.node, book, statement, depth - 1) for side in each.sides[1:])
            found |= {side for side in sides if side is not None}
    return _sole(found)


def _of_side(side: Node | None, book: Book, statement: Statement, depth: int) -> Dimension | None:
    lookup = partial(book.once, _of_letter, statement, depth)
    try:
        return dimension_of(side, lookup) if side and side.symbols else None
    except Mismatch:
        return None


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
    wanted = _sole({_of_side(s.node, book, statement, _DEPTH) for s in statement.sides[:position]})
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


def _name_of(letter: str, statement: Statement, book: Book) -> Entry | None:
    """The entry that names the letter here, or just before."""
    place = book.glossary.prose.position(statement.start)
    entries = (each for each in book.glossary.entries.get(letter, []) if each.since <= place)
    named = [each for each in entries if each.words]
    is_near = named and place - book.glossary.prose.position(named[-1].start) <= _NAMED_NEAR
    return named[-1] if is_near else None


def against_name(
    statement: Statement, position: int, book: Book
) -> tuple[Finding, Slip | None] | None:
    """None unless a length, an area or the like is given in another power of a length."""
    head, unit = statement.sides[0].node, statement.sides[position].unit
    assert unit
    if not head or head.kind != "sym" or dict(unit.value.dimension).keys() != {"length"}:
        return None
    entry = _name_of(head.value, statement, book) if statement.is_equation else None
    allowed = (replace(entry, unit=None).dimensions if entry else None) or frozenset()
    wanted = _sole({each for each in allowed if dict(each).keys() == {"length"}})
    if not entry or not wanted or unit.value.dimension in allowed or cues.is_per_unit(statement):
        return None
    finding, remedy = compare_unit(unit, wanted, Notation(), book.source)
    return replace(finding, reason=f"as “{entry.words}”, {finding.reason}"), remedy
