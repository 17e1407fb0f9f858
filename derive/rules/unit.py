r"""A printed unit has the dimension that the front matter gives the quantity before it.

Fails:
    ---
    symbols: {W: {unit: cm^3}}
    ---
    $$W = 357 \text{ cm}^2$$

Passes:
    ---
    symbols: {W: {unit: cm^3}}
    ---
    $$W = 357 \text{ cm}^3$$
"""

from __future__ import annotations

from contextlib import suppress

from derive.claims import Verdict
from derive.computing.comparing.findings import Finding
from derive.computing.dimensions import Mismatch, dimension_of
from derive.computing.slips.edits import Print, Slip
from derive.context.judged import Judged
from derive.context.notations.printed_units import as_read, compare_unit
from derive.reading.notation import Notation
from derive.reading.statements import Statement


def decide(
    statement: Statement, judged: list[Judged], position: int, notation: Notation, source: Print
) -> tuple[Finding, Slip | None] | None:
    """None where the notation does not tell what the dimension should be."""
    unit = statement.sides[position].unit
    assert unit
    dimensions = []
    for side in statement.sides:
        if side.node and side.node.symbols and side is not statement.sides[position]:
            with suppress(Mismatch):
                dimensions.append(dimension_of(as_read(side.node, judged[0]), notation.dimension))
    wanted = next((dimension for dimension in dimensions if dimension is not None), None)
    if wanted is None:
        return None
    first = judged[0].finding
    origin = judged[0].name if first.verdict == Verdict.ERRATUM and not first.result else None
    return compare_unit(unit, wanted, notation, source, origin)
