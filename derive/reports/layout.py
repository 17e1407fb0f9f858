"""A table as the documents print it: in the rows of its grid, with all that its cells hold."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from derive.reading.document import Cell, Table
from derive.reading.tables.entries import Entry, Kind, read_entry
from derive.reading.tables.grid import lay_out

#: A row and a column of the grid, from 0.
Position = tuple[int, int]


@dataclass(frozen=True)
class Layout:
    #: At each position the lines of print that stand there.
    rows: list[list[list[Cell]]]
    #: How many rows are headings.
    top: int

    @cached_property
    def _starts(self) -> list[tuple[int, Position]]:
        found: dict[int, Position] = {}
        for i, row in enumerate(self.rows):
            for j, lines in enumerate(row):
                for line in (line for line in lines if line.tokens):
                    found.setdefault(line.start, (i, j))
        return sorted(found.items())

    def position(self, offset: int) -> Position | None:
        """Of the last cell that begins at the offset or before it."""
        at = bisect_right(self._starts, offset, key=lambda each: each[0])
        return self._starts[at - 1][1] if at else None


def _spread(cell: Cell, entries: Sequence[Entry], row: int) -> Iterator[list[Cell]]:
    """A cell's lines over the rows of its stack. One that the grid passes over joins the line above."""
    lines = cell.stack or [cell]
    kinds = [read_entry(line, (0, 0, 0)).kind for line in lines]
    firsts: dict[int, int] = {}
    last = -1
    for index, entry in enumerate(entries):
        if entry.text and entry.address[0] == row and entry.address[2] > last:
            firsts[index] = last = entry.address[2]
        elif entry.kind == Kind.NUMBER and Kind.DITTO in kinds[last + 1 : last + 3]:
            firsts[index] = last = kinds.index(Kind.DITTO, last + 1)
    bounds = [0, *list(firsts.values())[1:], len(lines)]
    own = dict(zip(firsts or [0], map(range, bounds, bounds[1:]), strict=True))
    for index in range(len(entries)):
        yield [lines[at] for at in own.get(index, ()) if kinds[at] != Kind.RULE]


def layout_of(table: Table, decimal: str) -> Layout:
    if not table.rows:
        return Layout([], 0)
    grid = lay_out(table, decimal)
    stacks = {stack.start: stack for stack in grid.stacks}
    rows: list[list[list[Cell]]] = []
    for index, cells in enumerate(table.rows):
        if stack := stacks.get(len(rows)):
            columns = (
                _spread(cell, [grid.rows[i][j] for i in stack], index)
                for j, cell in enumerate(cells)
            )
            rows += map(list, zip(*columns, strict=True))
        else:
            rows.append([list(cell.stack or [cell]) for cell in cells])
    width = max(map(len, rows))
    return Layout([row + [[]] * (width - len(row)) for row in rows], grid.first_row)
