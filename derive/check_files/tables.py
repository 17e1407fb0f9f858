"""Lay a check file's values over a printed table."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from math import inf
from typing import Any

import sympy

from derive.mechanics.derived import Derived, Number, expression

Grid = Sequence[Sequence["Number | None"]]
#: A row and a column, from 1.
Place = tuple[int, int]
_CLOSE = 0.02
_FEWEST_TO_TELL = 3


def by_place(rows: Grid | sympy.MatrixBase | None, at: Place, times: Number) -> dict[Place, Number]:
    lines = rows.tolist() if isinstance(rows, sympy.MatrixBase) else rows or []
    return {
        (at[0] + i, at[1] + j): value if times == 1 else value * times
        for i, row in enumerate(lines)
        for j, value in enumerate(row)
        if value is not None
    }


def value_at(result: Number | Callable[..., Number], values: Mapping[sympy.Symbol, Any]) -> Number:
    """A result with the values put in, or a function's value for them in their order."""
    if isinstance(result, Derived):
        return result.subs(values)
    if callable(result) and not isinstance(result, sympy.Basic):
        return result(*values.values())
    plain = expression(result)
    return plain.xreplace({s: expression(value) for s, value in values.items()})


def _floats(values: Mapping[Place, Number]) -> dict[Place, float]:
    found = {}
    for place, value in values.items():
        try:
            found[place] = float(expression(value))
        except TypeError:
            continue
    return found


def misalignment(values: Mapping[Place, Number], printed: Mapping[Place, Number]) -> Place | None:
    """The shift by one cell under which most values fit, if most do not fit where they are."""
    if len(values) < _FEWEST_TO_TELL:
        return None
    ours, theirs = _floats(values), _floats(printed)

    # Neighbours in a fine table are all close, so a shift must also bring the value nearer.
    def gains(shift: Place) -> int:
        return sum(
            abs(v - moved) < min(abs(v - theirs.get((r, c), inf)), abs(v) * _CLOSE)
            for (r, c), v in ours.items()
            if (moved := theirs.get((r + shift[0], c + shift[1]))) is not None
        )

    def misfit(shift: Place) -> float:
        return sum(
            min(abs(theirs.get((r + shift[0], c + shift[1]), inf) / v - 1), _CLOSE)
            for (r, c), v in ours.items()
            if v
        )

    best = min(((rows, columns) for rows in (0, -1, 1) for columns in (0, -1, 1)), key=misfit)
    enough = max(_FEWEST_TO_TELL, sum(map(bool, ours.values())) * 2 / 3)
    return best if gains(best) >= enough else None
