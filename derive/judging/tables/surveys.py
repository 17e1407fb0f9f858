"""What was found in one table, for the summary and the documents."""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

from derive.basics import limits
from derive.claims import UNDECIDED, TableSummary, Verdict
from derive.context.judged import Judged
from derive.reading.tables.entries import Entry
from derive.reading.tables.grid import Grid, lay_out
from derive.reading.text import Text

if TYPE_CHECKING:
    # A text with no table need not wait for numpy.
    from derive.computing.tables.figures import Relation, Tie


@dataclass
class Survey:
    grid: Grid
    #: Its numbers that head or count rows and columns, and those that some relation ties.
    indices: set[Entry] = field(default_factory=set)
    tied: set[Entry] = field(default_factory=set)
    #: Each with the cells that it ties here.
    relations: dict[Relation, set[Entry]] = field(default_factory=dict)
    #: By the name of a claim that is raised: its cell, and the tie that it breaks.
    raised: dict[str, tuple[Entry, Tie]] = field(default_factory=dict)
    #: By the same names: its cell, and then the other cells of that tie.
    involved: dict[str, list[Entry]] = field(default_factory=dict)

    @property
    def is_cut(self) -> bool:
        width = len({entry.address[1] for entry in self.grid.numbers})
        return width > limits.TABLE_SEARCH_WIDTH

    @cached_property
    def _in_order(self) -> list[Entry]:
        return sorted(self.grid.numbers, key=lambda entry: entry.span[1])

    def number_at(self, start: int, end: int) -> Entry | None:
        at = bisect_right(self._in_order, start, key=lambda entry: entry.span[1])
        return next((entry for entry in self._in_order[at : at + 1] if entry.span[0] < end), None)

    def place(self, start: int, end: int) -> str | None:
        entry = self.number_at(start, end)
        if entry is None or entry not in self.grid.row_of:
            return None
        return self.grid.place(self.grid.row_of[entry], entry.address[1])

    def summary(self, text: Text) -> TableSummary:
        table = self.grid.table
        file = text.document.sources.file_at(table.start)
        return TableSummary(
            text.id_of(table.label),
            file.name,
            file.line_and_column(table.start)[0],
            sum(entry not in self.indices for entry in self.grid.numbers),
            len(self.tied),
            list(dict.fromkeys(relation.words for relation in self.relations)),
        )


def _from_claims(grid: Grid, cells: list[Judged]) -> Survey:
    survey = Survey(grid)
    decided = (each for each in cells if each.fault.verdict not in (*UNDECIDED, Verdict.GIVEN))
    survey.tied = {entry for each in decided if (entry := survey.number_at(each.start, each.end))}
    heads = {entry for row in grid.rows[: grid.first_row] for entry in row}
    stub = {row[0] for row in grid.rows[grid.first_row :]}
    # A first column of which nothing is judged holds the arguments.
    heads |= stub if survey.tied and stub.isdisjoint(survey.tied) else set()
    survey.indices = heads.intersection(grid.numbers) - survey.tied
    return survey


def completed(surveys: list[Survey], text: Text, judged: list[Judged]) -> list[Survey]:
    """With one for each table that was not searched, such as those that a check file judges."""
    known = {survey.grid.table for survey in surveys}
    rest: dict[object, list[Judged]] = {t: [] for t in text.tables if t not in known and t.rows}
    for each in judged if rest else ():
        rest.get(text.table_at(each.start), []).append(each)
    grids = (lay_out(table, text.style.decimal) for table in text.tables if table in rest)
    more = (_from_claims(grid, rest[grid.table]) for grid in grids)
    every = [*surveys, *(survey for survey in more if survey.grid.numbers)]
    return sorted(every, key=lambda survey: survey.grid.table.start)
