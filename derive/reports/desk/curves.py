"""A small plot of a cell that leaves the curve of its row or column."""

from __future__ import annotations

from contextlib import suppress
from itertools import pairwise
from typing import Any

from derive.computing.tables.figures import Strength
from derive.context.judged import Judged
from derive.judging.tables.surveys import Survey
from derive.reading.tables.entries import Entry, Kind
from derive.reading.tables.grid import Grid

#: The numbers on either side.
_NEAR = 4
#: A miss of a smaller share of the plot's height would not show.
_VISIBLE = 0.12
_LEFT, _RIGHT, _TOP, _BOTTOM = 30, 270, 20, 90


def _line(survey: Survey, name: str) -> tuple[str, list[tuple[Entry, Entry]]]:
    """The row or column whose curve the cell leaves: each entry, after the one that heads it."""
    (entry, tie), grid = survey.raised[name], survey.grid
    own = [tie.relation, *(each for each, cells in survey.relations.items() if entry in cells)]
    curves = (each for each in own if each.strength in (Strength.SMOOTH, Strength.ROUGH))
    row, column = grid.row_of.get(entry, -1), entry.address[1]
    for relation in curves if row >= 0 else ():
        if relation.words.startswith(f"{grid.column_name(column)} "):
            return grid.column_name(column), [
                (r[0], r[column]) for r in grid.rows[grid.first_row :]
            ]
        if relation.words.startswith(f"{grid.row_name(row)} "):
            return grid.row_name(row), _across(grid, row)
    return "", []


def _across(grid: Grid, row: int) -> list[tuple[Entry, Entry]]:
    return list(zip(grid.rows[max(grid.first_row - 1, 0)], grid.rows[row], strict=True))[1:]


def _scaled(values: list[float], low: float, high: float) -> list[float]:
    least, span = min(values), max(values) - min(values)
    return [round(low + (high - low) * (each - least) / (span or 1), 1) for each in values]


def plot_of(survey: Survey, judged: Judged) -> dict[str, Any] | None:
    """Points in the picture's own measure: the `curve` as it should run, and the `printed` cell."""
    name, line = _line(survey, judged.name)
    entry, tie = survey.raised[judged.name]
    pairs = [(head, each) for head, each in line if each.kind == Kind.NUMBER]
    at = next((index for index, (_, each) in enumerate(pairs) if each is entry), None)
    expected = tie.expected if len(tie.cells) == 1 else None
    with suppress(ValueError):
        expected = float(judged.fault.expected or "")
    if at is None or expected is None or len(pairs) < 4:
        return None
    pairs, at = pairs[max(at - _NEAR, 0) : at + _NEAR + 1], min(at, _NEAR)
    xs = [head.value for head, _ in pairs]
    steps = {(b > a) - (b < a) for a, b in pairwise(xs)}
    is_headed = steps in ({1}, {-1}) and all(
        head.kind == Kind.NUMBER and head is not each for head, each in pairs
    )
    xs = [abs(x - xs[0]) for x in xs] if is_headed else list(map(float, range(len(pairs))))
    ys = [expected if each is entry else each.value for _, each in pairs]
    is_levelled = abs(entry.value - expected) < _VISIBLE * (max(ys) - min(ys))
    slope = (ys[-1] - ys[0]) / xs[-1] * is_levelled
    heights = [y - slope * x for x, y in zip([*xs, xs[at]], [*ys, entry.value], strict=True)]
    across, (*up, printed) = _scaled(xs, _LEFT, _RIGHT), _scaled(heights, _BOTTOM, _TOP)
    return {
        "curve": list(zip(across, up, strict=True)),
        "at": at,
        "printed": printed,
        "ends": [pairs[end][0].text[:10] for end in (0, -1)] if is_headed else [],
        "caption": name + ", less its even rise or fall" * is_levelled,
    }
