"""The tables of one text, each in the ways that it may be meant: as set, unfolded, or joined."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from derive.computing.evaluate import Valuation
from derive.computing.floats import estimate
from derive.computing.tables.figures import SLACK, Figures, Flags, Floats, Line, middle
from derive.computing.tables.sums import totals
from derive.context.tables.cells import first_side
from derive.errors import Undecidable
from derive.languages import words_of
from derive.reading.document import Table
from derive.reading.tables.entries import Entry, Kind
from derive.reading.tables.grid import Grid, Row, lay_out
from derive.reading.tables.joining import families, unfolded
from derive.reading.text import Text

_TOTAL = words_of().pattern(r"<total>|<carried>|Σ")
_MEAN = words_of()["mean"]


@dataclass(frozen=True)
class View:
    figures: Figures
    grid: Grid
    #: For each column of the figures, the entries that head it.
    headings: Sequence[Sequence[Entry]] = ()
    #: The rows of the figures that were stacked in one cell.
    stacks: Sequence[Sequence[int]] = ()
    #: It is gathered from pieces that have views of their own.
    is_joined: bool = False
    is_transposed: bool = False


def _line(name: str, words: str, **more: bool) -> Line:
    is_mean = bool(_MEAN.search(words))
    return Line(name, bool(_TOTAL.search(words)) and not is_mean, is_mean, **more)


def _label(row: Row) -> list[Entry]:
    return [entry for entry in row if entry.kind == Kind.WORDS]


def _is_opaque(entry: Entry) -> bool:
    """Figures among words may be a term of its column's sum."""
    return entry.kind == Kind.OTHER or (entry.kind == Kind.WORDS and entry.text[:1].isdigit())


def _sharpen(steps: Floats, is_plain: Flags) -> None:
    """A number that is a digit shorter than all around it has lost a zero, or something else."""
    for column, rows in zip(steps.T, is_plain.T, strict=True):
        if (own := column[rows]).size >= 4 and own.min() < own.max():
            usual = middle(own)
            if 0 < usual < 1 and np.count_nonzero(own != usual) <= 1 + own.size // 20:
                column[rows & np.isclose(column, 10 * usual)] = usual


def _counts_on(values: Sequence[float]) -> bool:
    """In equal steps, as the numbers of the rows or the argument of a table go."""
    moves = [round(b - a, 9) for a, b in pairwise(values) if a != b]
    commonest = max(set(moves), key=moves.count) if 1 < len(set(moves)) < 20 else None
    share = moves.count(commonest) / len(moves) if commonest else float(len(set(moves)) == 1)
    return len(moves) >= 2 and share >= 0.7


class Tables:
    def __init__(self, text: Text) -> None:
        self.text = text
        #: The numbers of all its tables. A tie names them by their places here.
        self.entries: list[Entry] = []
        self.grid_of: list[Grid] = []
        self.ids: dict[Entry, int] = {}
        self.views: dict[Table, View] = {}

    def number(self, entry: Entry, grid: Grid) -> int:
        if entry not in self.ids:
            self.ids[entry] = len(self.entries)
            self.entries.append(entry)
            self.grid_of.append(grid)
        return self.ids[entry]

    def add(self, table: Table) -> None:
        grid = lay_out(table, self.text.style.decimal)
        self._evaluate_expressions(grid)
        views = [self._view(each, [each.rows]) for each in grid.readings() if each.numbers]
        if len(views) > 1:
            views.sort(key=lambda view: -sum(tie.holds for tie in totals(view.figures)))
        if views:
            self.views[table] = views[0]

    def _evaluate_expressions(self, grid: Grid) -> None:
        """Such as ½√3, in a cell that is set as a formula."""
        for entry in (e for row in grid.rows for e in row if e.kind in (Kind.WORDS, Kind.OTHER)):
            if ("\\" in entry.text and any(map(str.isdigit, entry.text))) or "^{" in entry.text[:4]:
                side = first_side(entry.cell, self.text.style)
                if (
                    side.node
                    and side.node.closed
                    and not side.unit
                    and "alt" not in side.node.kinds
                ):
                    with suppress(Undecidable):
                        value = estimate(side.node, Valuation())
                        if math.isfinite(value.real) and not value.imag:
                            entry.kind, entry.value, entry.digits = Kind.NUMBER, value.real, ()

    def _view(self, grid: Grid, blocks: Sequence[Sequence[Row]], is_joined: bool = False) -> View:
        """Of the rows and columns that hold a number."""
        rows: list[Row] = []
        lines, origins = list[Line](), list[int]()
        for block in blocks:
            opens, above = not is_joined or len(blocks[0][0]) == len(grid.rows[0]), ""
            for index, row in enumerate(block):
                words = " ".join(entry.text[-60:] for entry in _label(row))
                if any(entry.kind in (Kind.NUMBER, Kind.OTHER) for entry in row):
                    is_stub = not is_joined and index < grid.first_row
                    name = f"row {len(lines) + 1}" if is_joined else grid.row_name(index)
                    words = words or (above if index > grid.first_row else "")
                    lines.append(_line(name, words, opens_section=opens, is_stub=is_stub))
                    rows.append(row)
                    origins.append(index)
                    opens, above = False, ""
                elif words and not any(entry.kind in (Kind.RULE, Kind.NIL) for entry in row):
                    opens, above = True, words
        kept = [j for j in range(len(rows[0])) if any(row[j].kind == Kind.NUMBER for row in rows)]
        table = [[row[j] for j in kept] for row in rows]
        places = [rows[0][j].address[1] for j in kept]
        headings = [grid.headings[place] for place in places]
        columns = [
            _line(grid.column_name(place), " ".join(entry.text for entry in heading))
            for place, heading in zip(places, headings, strict=True)
        ]
        if len(columns) > 1 and _counts_on([e.value for e, *_ in table if e.kind == Kind.NUMBER]):
            columns[0] = columns[0]._replace(is_stub=True)
        position = {origin: index for index, origin in enumerate(origins)}
        stacks = [[position[i] for i in stack if i in position] for stack in grid.stacks]
        figures = self.figures(grid, table, lines, columns)
        return View(figures, grid, headings, () if is_joined else stacks, is_joined)

    def figures(
        self, grid: Grid, table: list[Row], rows: list[Line], columns: list[Line]
    ) -> Figures:
        flat, shape = [entry for row in table for entry in row], (len(rows), len(columns))
        ids = np.array([self.number(e, grid) if e.kind == Kind.NUMBER else -1 for e in flat])
        ids = ids.reshape(shape)
        values, steps, opaque, loose, ruled = np.array(
            [(e.value, e.step, _is_opaque(e), e.is_loose, e.is_ruled) for e in flat]
        ).T.reshape(5, *shape)
        shared = np.zeros(shape, bool)
        shared[1:] = (ids[1:] == ids[:-1]) & (loose[1:] > 0) & (ids[1:] >= 0)
        # What is printed once for a whole stack belongs to each of its lines.
        is_spanning = shared | np.roll(shared, -1, axis=0)
        values = np.where(ids >= 0, values, np.nan)
        _sharpen(steps, (ids >= 0) & (ruled == 0) & np.array([[not r.is_total] for r in rows]))
        flags = opaque > 0, (loose > 0) & ~is_spanning, (ruled > 0) & ~shared, shared
        return Figures(tuple(rows), tuple(columns), ids, values, steps, *flags)

    def transposed(self, view: View) -> View:
        by_name = {view.grid.row_name(index): row for index, row in enumerate(view.grid.rows)}
        labels = [[] if view.is_joined else _label(by_name[row.name]) for row in view.figures.rows]
        return View(view.figures.transposed(), view.grid, labels, (), view.is_joined, True)

    def ways(self, table: Table) -> Iterator[View]:
        view = self.views[table]
        yield view
        yield self.transposed(view)
        if groups := unfolded(view.grid):
            yield self._view(view.grid, groups, is_joined=True)

    def joined(self) -> Iterator[View]:
        """Tables that go on from one another, or that repeat one layout."""
        grids = [view.grid for view in self.views.values()]
        for family in (each for each in families(grids) if len(each) > 1):
            blocks = [grid.rows[grid.first_row :] for grid in family]
            yield self._view(family[0], blocks, is_joined=True)
        for family in (each for each in families(grids, across=True) if len(each) > 1):
            parts = [self.views[grid.table].figures for grid in family]
            parts = [
                each.take([i for i, r in enumerate(each.rows) if not r.is_stub]) for each in parts
            ]
            parts = [each.transposed() for each in parts if len(each.rows) == len(parts[0].rows)]
            if len(parts) > 1:
                yield View(Figures.one_after_another(parts), family[0], (), (), True, True)

    @property
    def marked(self) -> set[int]:
        """The numbers that a word or a rule sets apart as totals."""
        found: set[int] = set()
        for figures in (view.figures for view in self.views.values()):
            is_named = np.array([row.is_total or row.is_mean for row in figures.rows])
            found.update(figures.ids[is_named[:, None] | figures.is_ruled].tolist())
        return found

    @cached_property
    def indices(self) -> set[int]:
        """The numbers that head or count the rows and columns, and so are no data."""
        found: set[int] = set()
        for view in self.views.values():
            figures = view.figures
            is_head = np.array([row.is_stub for row in figures.rows])
            found.update(figures.ids[is_head].ravel().tolist())
            first = None
            for column, values in zip(
                figures.ids[~is_head].T, figures.values[~is_head].T, strict=True
            ):
                own = values[column >= 0]
                step = middle(np.diff(own)) if _counts_on(own.tolist()) else None
                # A later column may go on with the first, or number the rows anew.
                if step and (
                    first is None
                    or (abs(step - first) < SLACK and not (own % 1).any())
                    or step == 1
                ):
                    found.update(column.tolist())
                first = (step or 0) if first is None else first
        return found - {-1}


def crossed(view: View) -> View | None:
    """A table of two arguments as three columns: the row's, the column's, and the value."""
    figures = view.figures
    heads = [i for i, row in enumerate(figures.rows) if row.is_stub]
    if view.is_transposed or not heads or np.isnan(figures.values[heads[-1] + 1 :, 0]).mean() > 0.3:
        return None
    top, is_known = heads[-1], figures.ids >= 0
    is_known = is_known & is_known[top] & is_known[:, :1]
    is_known[: top + 1] = is_known[:, 0] = False
    rows, columns = np.nonzero(is_known)
    if len(set(columns.tolist())) < 3 or len(set(rows.tolist())) < 3:
        return None
    # Column by column, so that both arguments change among the rows that are sampled.
    at = np.stack([rows, top + 0 * rows, rows], 1), np.stack([0 * rows, columns, columns], 1)
    names = Line("the row's heading"), Line("the column's heading"), Line("each cell")
    long = figures.rearranged([Line("")] * len(rows), names, lambda array: array[at])
    return replace(view, figures=long, headings=(), stacks=(), is_joined=True)
