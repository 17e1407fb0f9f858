"""Ask the rules for the ties of each table, and keep one for each set of cells."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from itertools import chain
from types import ModuleType

import numpy as np

from derive.basics import limits
from derive.computing.tables.figures import Strength, Tie
from derive.context.book import Book
from derive.context.tables.records import records
from derive.context.tables.views import Tables, View
from derive.errors import Undecidable
from derive.judging.asking import name_of
from derive.judging.guards import Guard
from derive.reading.document import Table
from derive.rules.tables import column_formula, relation, restated, smoothness, total

#: Of two that say the same of some cells, the first has the word.
_RULES = (column_formula, total, relation, smoothness)


class Gathering:
    def __init__(self, book: Book, guard: Guard) -> None:
        self.book, self.guard, self.tables = book, guard, Tables(book.text)
        #: Why some of the work on a table could not be done.
        self.failures: dict[Table, str] = {}
        self._ties: dict[object, Tie] = {}
        self._tied: set[int] = set()
        self.views: list[View] = []

    def _attempt(self, table: Table, step: str, work: Callable[[], object]) -> None:
        cells = sum(map(len, table.rows))
        try:
            with np.errstate(all="ignore"):
                self.guard(f"{table.label} {step}", work, 1 + cells / limits.CELLS_PER_CLAIM)
        except Undecidable as error:
            self.failures.setdefault(table, str(error))

    def _keep(self, rule: ModuleType, ties: Iterable[Tie], is_transposed: bool = False) -> None:
        name = name_of(rule)
        for tie in ties:
            tie.relation.rule = name
            self._tied.update(tie.cells if tie.holds and not tie.relation.is_sum else ())
            # A cell lies on one curve down its column and on another along its row.
            key = frozenset(tie.cells) if len(tie.cells) > 1 else (tie.cells, is_transposed)
            old = self._ties.get(key)
            if old is None or _outranks(tie, old):
                self._ties[key] = tie

    def _ask(self, view: View, step: str) -> None:
        def ask(rule: ModuleType) -> None:
            self._keep(rule, rule.ties(view, self.book), view.is_transposed)

        self.views += [view] * (view.is_joined or not view.is_transposed)
        cells = set(view.figures.ids.ravel().tolist()) - {-1}
        # The search is dear, and needless where another view has tied nearly all.
        is_open = len(cells - self._tied) > (0.25 * len(cells) if view.is_transposed else 0)
        for rule in _RULES if len(cells) >= 3 else ():
            if rule is relation and not is_open and (view.is_transposed or view.is_joined):
                continue
            self._attempt(view.grid.table, f"{step} {name_of(rule)}", partial(ask, rule))

    def ties(self, chosen: list[Table]) -> list[Tie]:
        tables = self.tables
        for table in chosen:
            self._attempt(table, "grid", partial(tables.add, table))
        for table in tables.views:
            for index, view in enumerate(tables.ways(table)):
                self._ask(view, str(index))
        for index, view in enumerate(chain(tables.joined(), records(tables))):
            self._ask(view, f"joined {index}")
        if largest := max(tables.views, key=lambda table: len(table.rows), default=None):
            self._attempt(largest, "restated", lambda: self._keep(restated, restated.ties(tables)))
        return _without_other_kinds(list(self._ties.values()), tables.marked)


def _outranks(new: Tie, old: Tie) -> bool:
    if new.relation.strength != old.relation.strength:
        return new.relation.strength.value < old.relation.strength.value
    if new.holds != old.holds:
        return new.holds
    return not new.holds and new.relation.bits > old.relation.bits + 8


def _without_other_kinds(ties: list[Tie], marked: set[int]) -> list[Tie]:
    """A total need not keep to its column's formula, nor a rate to its column's mean. Such a miss
    counts only where it meets another.
    """
    reckoned = [tie for tie in ties if tie.relation.strength == Strength.RECKONED]
    results = {tie.cells[0] for tie in reckoned if tie.holds}
    totals = {t.cells[0] for t in reckoned if t.holds and (t.relation.is_sum or t.relation.is_mean)}
    totals |= marked

    def is_excused(tie: Tie) -> bool:
        is_firm = tie.relation.strength in (Strength.RECKONED, Strength.SMOOTH)
        is_weak = tie.relation.is_mean or tie.relation.record < 0.5 or not is_firm
        if is_weak and tie.cells[0] in results:
            return True
        return not (tie.relation.is_sum or tie.relation.is_mean) and not totals.isdisjoint(
            tie.cells
        )

    suspects = {cell for t in reckoned if not (t.holds or is_excused(t)) for cell in t.cells}
    return [
        tie
        for tie in ties
        if tie.holds
        or not is_excused(tie)
        or tie.relation.strength in (Strength.THROUGHOUT, Strength.REPEATED)
        or not suspects.isdisjoint(tie.cells)
    ]
