"""How well a value suits a cell, by the cells around it and by the numbers of the prose."""

from __future__ import annotations

from functools import cache

import numpy as np

from derive.computing.tables.figures import Floats, middle
from derive.context.tables.quotations import numbers_in_prose
from derive.context.tables.views import Tables
from derive.reading.document import Table

_MOST_ODDS, _QUOTED, _NEAR = 100, 8, 8


def _guesses(line: Floats, at: int) -> list[tuple[float, float]]:
    """How far such a guess is off as a rule, and the guess: the usual value, or that in between."""
    before, after = (part[part == part] for part in (line[:at], line[at + 1 :]))
    others = np.concatenate([before[-_NEAR:], after[:_NEAR]])
    if others.size < 3:
        return []
    centre, wary = middle(others), 1 + 3 / others.size
    found = [(middle(np.abs(others - centre)) * wary, centre)]
    if others.size > 3 and (before.size or after.size > 1):
        near = before[::-1] if before.size else after
        between = (
            (before[-1] + after[0]) / 2 if before.size and after.size else 2 * near[0] - near[1]
        )
        found.append((middle(np.abs(np.diff(others, 2))) * wary, float(between)))
    return found


class Suiting:
    def __init__(self, tables: Tables, results: set[int]) -> None:
        """`results` are totals, which are unlike their neighbours."""
        self._tables, self._results = tables, results
        self._guess = cache(self._best_guess)
        self._quoted = cache(self._numbers_around)
        self._places = cache(self._places_in)

    def _numbers_around(self, table: Table) -> set[float]:
        return {entry.value for entry in numbers_in_prose(self._tables.text, table)}

    def _places_in(self, table: Table) -> tuple[dict[int, int], Floats]:
        figures = self._tables.views[table].figures
        cells = figures.ids.ravel().tolist()
        values = np.where(np.isin(figures.ids, list(self._results)), np.nan, figures.values)
        return dict(zip(cells, range(len(cells)), strict=True)), values

    def _best_guess(self, cell: int) -> tuple[float, float] | None:
        places, values = self._places(self._tables.grid_of[cell].table)
        if cell not in places or cell in self._results:
            return None
        row, column = divmod(places[cell], values.shape[1])
        return min(
            [*_guesses(values[:, column], row), *_guesses(values[row], column)], default=None
        )

    def __call__(self, cell: int, value: float) -> float:
        entry, odds = self._tables.entries[cell], 1.0
        if guess := self._guess(cell):
            doubt, centre = max(guess[0], entry.step, 1e-12), guess[1]
            odds = (1 + ((entry.value - centre) / doubt) ** 2) / (
                1 + ((value - centre) / doubt) ** 2
            )
        if abs(entry.value) >= 100 * entry.step and entry.address[0] >= 0:
            quoted = self._quoted(self._tables.grid_of[cell].table)
            odds *= _QUOTED ** ((round(value, 10) in quoted) - (entry.value in quoted))
        return float(min(max(odds, 1 / _MOST_ODDS), _MOST_ODDS))
