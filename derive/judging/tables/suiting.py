"""How well a value suits a cell, by the cells around it and by the numbers of the prose."""

from __future__ import annotations

import math
from collections import defaultdict
from functools import cache, cached_property

import numpy as np

from derive.computing.tables.figures import Figures, Floats, middle
from derive.context.tables.quotations import numbers_in_prose
from derive.context.tables.views import Tables, View
from derive.reading.document import Table

_MOST_ODDS, _QUOTED, _ODD_FORM, _NEAR = 300, 8, 30, 12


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
    def __init__(self, tables: Tables, views: list[View], totals: set[int]) -> None:
        """`totals` are unlike their neighbours."""
        self._tables, self._views, self._totals = tables, views, totals
        self._around = cache(self._surroundings)
        self._quoted = cache(self._numbers_around)

    def _numbers_around(self, table: Table) -> set[float]:
        return {entry.value for entry in numbers_in_prose(self._tables.text, table)}

    @cached_property
    def _places(self) -> dict[int, list[tuple[Figures, int]]]:
        found = defaultdict[int, list[tuple[Figures, int]]](list)
        for figures in (view.figures for view in self._views):
            for at, cell in enumerate(figures.ids.ravel().tolist()):
                found[cell].append((figures, at))
        return found

    def _surroundings(self, cell: int) -> tuple[tuple[float, float] | None, float | None]:
        """The best guess at it; and the last digit of its neighbours, if they agree on another."""
        guesses, usual = [], None
        for figures, at in self._places[cell]:
            row, column = divmod(at, len(figures.columns))
            near = slice(max(row - _NEAR, 0), row + _NEAR + 1)
            for line, own in ((np.s_[near, column], row - near.start), (np.s_[row, :], column)):
                ids = figures.ids[line].tolist()
                is_like = [
                    each >= 0 and (each in self._totals) == (cell in self._totals) for each in ids
                ]
                guesses += _guesses(np.where(is_like, figures.values[line], np.nan), own)
            others = (figures.ids[near, column] >= 0) & (figures.ids[near, column] != cell)
            steps = figures.steps[near, column][others]
            if steps.size > 1 and (steps == middle(steps)).mean() > 0.8:
                usual = middle(steps)
        is_odd = usual != self._tables.entries[cell].step
        return min(guesses, default=None), usual if is_odd else None

    def __call__(self, cell: int, value: float) -> float:
        entry, odds = self._tables.entries[cell], 1.0
        guess, usual = self._around(cell)
        if guess:
            doubt, centre = max(guess[0], min(entry.step, usual or 1), 1e-12), guess[1]
            old, new = (1 + ((each - centre) / doubt) ** 2 / 2 for each in (entry.value, value))
            odds = (old / new) ** 1.5
        if usual and entry.step and entry.value and value:
            # It has other decimals than its neighbours, and the new value would put that right.
            is_finer = not math.isclose(value / entry.step, round(value / entry.step))
            odds *= _ODD_FORM if is_finer or abs(math.log10(abs(value / entry.value))) > 0.99 else 1
        if abs(entry.value) >= 100 * entry.step and entry.address[0] >= 0:
            quoted = self._quoted(self._tables.grid_of[cell].table)
            odds *= _QUOTED ** ((round(value, 10) in quoted) - (entry.value in quoted))
        return float(min(max(odds, 1 / _MOST_ODDS), _MOST_ODDS))
