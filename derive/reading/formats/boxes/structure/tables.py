"""Which rows of a region are tables, with the rows that head them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from derive.basics import limits
from derive.basics.regexes import regex
from derive.languages import words_of
from derive.reading.formats.boxes.structure.cells import (
    DOTS,
    Cells,
    Column,
    body_cells,
    columns_of,
    heading_cells,
    is_mark,
    is_strokes,
    nearest,
    parted,
    without_strokes,
)
from derive.reading.formats.boxes.structure.placed import Placed, Row, level_of, phrases, text_of
from derive.reading.formats.boxes.structure.rows import pitch_of, rows_of

_FEWEST_ROWS, _MOST_HEADING_ROWS, _MOST_BETWEEN = 3, 6, 4
#: In pitches: a gap that ends a table.
_FAR = 4.5
#: Among so many rows with a stub, one without that has only strokes is a rule.
_FEWEST_FOR_STROKES = 8
_TRACE = words_of().pattern(r"<trace>\.?")
_RECKONING = regex(r"[=×÷]")


@dataclass(frozen=True)
class Boxed:
    """A table."""

    headings: list[Cells]
    body: list[Cells]


def is_figures(row: Row, size: float) -> bool:
    """Whether it looks like a row of a table."""
    figures = sum(each.is_figure for each in row)
    if not figures or figures < 6 * len(_RECKONING.findall(text_of(row))):
        return False
    words = sum(not (each.is_figure or is_mark(each)) for each in row)
    if figures > words and not any(each.text.endswith((",", ";")) for each in row[:2]):
        return True
    solid = [each for each in row if not DOTS.fullmatch(each.text)]
    return any(
        b.is_figure and (b.left - a.right > 1.2 * size or a.text.endswith(".."))
        for a, b in pairwise(solid)
    ) or (figures == words and len(phrases(solid, 1.2 * size)) > 1)


def _is_prose(row: Row, size: float) -> bool:
    def is_long(phrase: Row) -> bool:
        words = [each.text for each in phrase if each.is_word]
        return len(words) > 6 and len(set(words)) > len(words) / 2

    return "=" in text_of(row) or any(map(is_long, phrases(row, 0.9 * size)))


class _Finder:
    def __init__(self, rows: Sequence[Row], size: float, content: str) -> None:
        self.rows, self.size, self.content = rows, size, content
        self.pitch, self.levels = pitch_of(rows, size), [level_of(row) for row in rows]
        self.are_figures = [is_figures(row, size) for row in rows]

    def _figures(self, span: range) -> list[Row]:
        return parted([self.rows[at] for at in span if self.are_figures[at]], self.content)

    def _runs(self) -> list[range]:
        runs: list[range] = []
        for at in (at for at, is_row in enumerate(self.are_figures) if is_row):
            if runs and runs[-1].stop == at and self._gap(at - 1, at) < 1.7:
                runs[-1] = range(runs[-1].start, at + 1)
            else:
                runs.append(range(at, at + 1))
        return runs

    def _gap(self, above: int, below: int) -> float:
        return (self.levels[below] - self.levels[above]) / self.pitch

    def _belong_together(self, upper: range, lower: range) -> bool:
        between = self.rows[upper.stop : lower.start]
        # A row of traces has no figures, and yet heads nothing.
        between = [row for row in between if not _TRACE.fullmatch(row[-1].text)]
        steps = (self._gap(at - 1, at) for at in range(upper.stop, lower.start + 1))
        if len(between) > _MOST_BETWEEN + sum(all(map(is_mark, row)) for row in between):
            return False
        if max(steps) > _FAR or any(_is_prose(row, self.size) for row in between):
            return False
        small, large = sorted((self._figures(upper[-40:]), self._figures(lower[:40])), key=len)
        columns = columns_of(large, self.size)
        is_headed = any(self._heads(row, columns) for row in between)
        if is_headed and len(small) >= _FEWEST_ROWS:
            return False
        figures = [each for row in small for each in row if each.is_figure]
        under = sum(
            columns[nearest(columns, each.left, each.right)].overlap(each.left, each.right) > 0
            for each in figures
        )
        # In a sparse table, a few rows show only some of the columns.
        is_gap = not between and self._gap(upper[-1], lower[0]) < 2.6
        return is_gap or under >= 0.7 * len(figures)

    def _heads(self, row: Row, columns: Sequence[Column]) -> bool:
        cells = heading_cells([each for each in row if not is_mark(each)], columns, self.size)
        return sum(map(bool, cells)) >= max(2, len(columns) / 2)

    def _bodies(self) -> list[range]:
        """The nearest runs are joined first, so that a row of numbers heads the right table."""
        runs = self._runs()
        seams = sorted(pairwise(runs), key=lambda pair: self._gap(pair[0][-1], pair[1][0]))
        ending, starting = {run.stop: run for run in runs}, {run.start: run for run in runs}
        for above, below in seams:
            upper, lower = ending[above.stop], starting[below.start]
            if self._belong_together(upper, lower):
                del ending[upper.stop], starting[lower.start]
                ending[lower.stop] = starting[upper.start] = range(upper.start, lower.stop)
        return sorted(starting.values(), key=lambda run: run.start)

    def _top(self, body: range, floor: int, columns: Sequence[Column]) -> int:
        top = body.start
        while top > max(floor, body.start - _MOST_HEADING_ROWS):
            row = self.rows[top - 1]
            if self._gap(top - 1, top) > 3 or _is_prose(row, self.size):
                break
            runs = phrases(row, 0.9 * self.size)
            is_narrow = len(row) <= 2 and row[0].left > columns[0].right
            is_title = text_of(row).isupper() and any(sum(w.is_word for w in r) > 2 for r in runs)
            is_heading = self._heads(row, columns) or len(runs) > 1 or is_narrow
            if is_title or not is_heading:
                break
            top -= 1
        return top

    def _table(self, body: range, floor: int) -> tuple[int, Boxed] | None:
        figures = without_strokes(self._figures(body), self.size)
        full = [row for row in figures if len(row) > 1]
        columns = columns_of(figures, self.size) if len(full) >= _FEWEST_ROWS else []
        if len(columns) < 2:
            return None
        own = iter(figures)
        cells = [
            body_cells(next(own), columns, self.size, self.content)
            if self.are_figures[at]
            else heading_cells(self.rows[at], columns, self.size)
            for at in body
        ]
        if sum(bool(row[0]) for row in cells) > max(0.7 * len(cells), _FEWEST_FOR_STROKES):
            cells = [row for row in cells if row[0] or not is_strokes([w for c in row for w in c])]
        counts = [sum(each.is_figure for each in cell) for row in cells for cell in row]
        if sum(count > 1 for count in counts) > 0.6 * sum(map(bool, counts)):
            return None
        # Print that runs up the page falls apart into single characters.
        words = [each for row in cells for cell in row for each in cell]
        singles = [each.text for each in words if len(each.text) == 1]
        if len(singles) > 0.9 * len(words) and 5 * sum(map(str.isalpha, singles)) > len(words):
            return None
        top = self._top(body, floor, columns)
        above = self.rows[top : body.start]
        return top, Boxed([heading_cells(row, columns, self.size) for row in above], cells)

    def blocks(self) -> Iterator[Boxed | Sequence[Row]]:
        floor = 0
        for body in self._bodies():
            if found := self._table(body, floor):
                top, table = found
                yield from [self.rows[floor:top]] * (top > floor)
                yield table
                floor = body.stop
        yield from [self.rows[floor:]] * (floor < len(self.rows))


def _as_stated(words: Sequence[Placed], size: float) -> Boxed:
    cells: dict[tuple[int, int], list[Placed]] = {}
    for each in words:
        cells.setdefault(each.word.cell or (0, 0), []).append(each)
    columns = sorted({column for _, column in cells})[: limits.TABLE_COLUMNS]
    body = [
        [[each for line in rows_of(cells.get((i, j), ()), size) for each in line] for j in columns]
        for i in sorted({row for row, _ in cells})
    ]
    count = next((i for i, row in enumerate(body) if any(w.is_figure for c in row for w in c)), 0)
    return Boxed(body[:count], body[count:])


def stated_tables(words: Sequence[Placed], size: float) -> list[tuple[Placed, Boxed]]:
    """Those whose cells the file names, each with its first word."""
    inside = sorted((w for w in words if w.word.cell), key=lambda each: each.word.block or 0)
    blocks = (list(own) for _, own in groupby(inside, lambda each: each.word.block or 0))
    return [(own[0], _as_stated(own, size)) for own in blocks]


def tables_and_text(
    rows: Sequence[Row], size: float, content: str
) -> Iterator[Boxed | Sequence[Row]]:
    return _Finder(rows, size, content).blocks()
