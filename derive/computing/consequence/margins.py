"""The margin of an inequality, its greater side less its lesser, as a combination of others."""

from __future__ import annotations

from collections.abc import Sequence

from derive.computing.consequence.equations import FAILURES, Equation
from derive.computing.consequence.sampling import System, is_real

_CHECKS = 3


def _solved(rows: list[list[float]]) -> list[float]:
    """By Gauss's elimination. Each row ends in its right side."""
    for column in range(len(rows)):
        rows[column:] = sorted(rows[column:], key=lambda row: -abs(row[column]))
        pivot = rows[column]
        if abs(pivot[column]) < 1e-9:
            raise ZeroDivisionError
        for row in rows:
            if row is not pivot:
                share = row[column] / pivot[column]
                row[:] = [a - share * b for a, b in zip(row, pivot, strict=True)]
    return [row[-1] / row[index] for index, row in enumerate(rows)]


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
        found = _solved([row[:] for row in rows[:size]])
    except FAILURES:
        return None
    fits = all(
        abs(sum(a * b for a, b in zip(found, row, strict=False)) - row[-1])
        < 1e-8 * (1 + abs(row[-1]))
        for row in rows
    )
    return [round(each, 6) for each in found] if fits else None
