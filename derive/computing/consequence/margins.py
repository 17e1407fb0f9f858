"""The margin of an inequality, its greater side less its lesser, as a combination of others."""

from __future__ import annotations

from collections.abc import Sequence

from derive.computing.consequence.equations import Equation
from derive.computing.consequence.sampling import System, is_real
from derive.computing.linear import basis_of, combination
from derive.computing.programs import FAILURES

_CHECKS = 3


def weights(
    goal: Equation, margins: Sequence[Equation], known: Sequence[Equation]
) -> list[float] | None:
    """The constant factors of the margins, and last a constant term. None if there are none."""
    system = System(known, goal.unknowns.union(*(each.unknowns for each in margins)))
    size, rows = len(margins) + 1, []
    try:
        for number in range(size + _CHECKS):
            point = system.point(number)
            if point is None or not is_real(point):
                return None
            values = [-each.residual(point)[0] for each in (*margins, goal)]
            if any(value.imag for value in values):
                return None
            rows.append([*(value.real for value in values[:-1]), 1.0, values[-1].real])
    except FAILURES:
        return None
    *columns, target = zip(*rows, strict=True)
    found = combination(columns, target) if len(basis_of(columns)) == size else None
    return found and [round(each, 6) for each in found]
