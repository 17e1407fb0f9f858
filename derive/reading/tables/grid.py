"""A table with its stacked cells set out as rows, and a value for each of its numbers."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

from derive.basics.regexes import regex
from derive.reading.document import Cell, Table
from derive.reading.places.landmarks import column_letters
from derive.reading.tables import spans
from derive.reading.tables.entries import Entry, Kind, read_entry
from derive.reading.tables.marks import (
    carry_signs,
    restore_leading_digits,
    restore_wrapped,
    set_values,
)
from derive.reading.tables.zeros import discount_padding, restore_zeros

Row = list[Entry]
_IN_A_STACK = (Kind.NUMBER, Kind.NIL, Kind.DITTO, Kind.OTHER, Kind.RULE)
_HEADING_ROWS = 6
_MOST_READINGS = 4
_LETTER = regex(r"[^\W\d_]")


@dataclass(eq=False)
class Grid:
    """Every row is as wide as the widest. An entry that holds for several rows stands in each."""

    table: Table
    rows: list[Row]
    #: The rows that were stacked in one row of the markup, as ranges.
    stacks: list[range] = field(default_factory=list)
    #: By row and column, the ditto marks in whose place the number above them stands.
    dittos: dict[tuple[int, int], Entry] = field(default_factory=dict)

    @property
    def columns(self) -> list[Sequence[Entry]]:
        return list(zip(*self.rows, strict=True))

    @cached_property
    def first_row(self) -> int:
        """The rows before it are headings, though they may hold numbers."""
        counts = [sum(e.kind == Kind.NUMBER for e in row) for row in self.rows[: _HEADING_ROWS + 9]]
        first = next((index for index, count in enumerate(counts) if count), 0)
        for index in range(first, min(first + 2, len(self.rows) - 2)):
            if counts[index] and self._is_heading(index):
                first = next((i for i in range(index + 1, len(counts)) if counts[i]), first)
        # OCR reads a sign for a unit as a digit now and then.
        while self.table.is_scanned and 3 * counts[first] < max(counts[first:]):
            row = self.rows[first]
            if row[0].text and sum(entry.kind == Kind.WORDS for entry in row[1:]) < counts[first]:
                break
            first += 1
        return first

    def _is_heading(self, index: int) -> bool:
        row, below = self.rows[index], self.rows[index + 1 : index + 5]
        places = [j for j, entry in enumerate(row) if entry.kind == Kind.NUMBER]
        values = [row[j].value for j in places]
        if all(below[0][j].kind in (Kind.WORDS, Kind.EMPTY) for j in places):
            return index < _HEADING_ROWS and any(below[0][j].text for j in places)
        if len(values) > 2 and values[0] <= 2 and all(b == a + 1 for a, b in pairwise(values)):
            return True
        if all(row[j].text[0] == "=" != below[0][j].text[:1] for j in places):
            return True
        stub = [each[0].kind for each in below]
        if row[0].kind != Kind.NUMBER and set(stub) == {Kind.NUMBER}:
            return len(places) > 1
        is_dated = all(1500 < value < 2100 and value % 1 == 0 for value in values)
        is_rising = len(values) > 2 and values == sorted(set(values))
        return index == 0 and not row[0].text and Kind.EMPTY not in stub and (is_dated or is_rising)

    @cached_property
    def headings(self) -> list[list[Entry]]:
        """For each column, what stands above its numbers, from the top down."""
        top = self.rows[: self.first_row]
        return [[row[j] for row in top if row[j].text] for j in range(len(self.rows[0]))]

    def row_name(self, row: int) -> str:
        """As the user counts: in a spreadsheet, from the top of the sheet."""
        own = self.table.spreadsheet
        return f"row {(own.rows[self.rows[row][0].address[0]] if own else row) + 1}"

    def column_name(self, column: int) -> str:
        own = self.table.spreadsheet
        return f"column {column_letters(own.columns[column]) if own else column + 1}"

    def place(self, row: int, column: int) -> str:
        """As "row 7, column 2", or "B7" in a spreadsheet."""
        names = self.row_name(row), self.column_name(column)
        if self.table.spreadsheet:
            return "".join(name.split()[1] for name in reversed(names))
        return ", ".join(names)

    def heading(self, column: int) -> str:
        return " ".join(entry.text for entry in self.headings[column])

    @cached_property
    def numbers(self) -> list[Entry]:
        return list(dict.fromkeys(e for row in self.rows for e in row if e.kind == Kind.NUMBER))

    @cached_property
    def row_of(self) -> dict[Entry, int]:
        return {e: i for i in reversed(range(len(self.rows))) for e in self.rows[i] if e.text}

    def readings(self) -> list[Grid]:
        """With compound quantities joined. There are several where the radix is in doubt."""
        body = self.rows[self.first_row :]
        headings = [self.heading(j) for j in range(len(self.rows[0]))]
        found_spans = spans.find_spans(list(zip(*body, strict=True)), headings)
        options = [(span, list(spans.readings(span, body))) for span in found_spans]
        options = [(span, found) for span, found in options if found]
        count = min(max((len(found) for _, found in options), default=0), _MOST_READINGS)
        grids = []
        for choice in range(count):
            rows = [list(row) for row in self.rows]
            for span, found in options:
                for row, joined in zip(
                    rows[self.first_row :], found[choice % len(found)], strict=True
                ):
                    _put(row, span, joined)
            grids.append(replace(self, rows=rows))
        return grids or [self]


def _put(row: Row, span: spans.Span, joined: Entry | None) -> None:
    for position, (column, _) in enumerate(span.columns):
        if joined:
            row[column] = _blank(row[column]) if position else joined
        elif row[column].kind == Kind.NUMBER:
            row[column] = replace(row[column], kind=Kind.OTHER)


def _blank(beside: Entry) -> Entry:
    return Entry(beside.cell, beside.address, "", Kind.EMPTY)


def _lines(cell: Cell, row: int, column: int) -> Row:
    return [read_entry(line, (row, column, i)) for i, line in enumerate(cell.stack or [cell])]


def _as_one(lines: Row) -> Entry:
    if len(lines) == 1:
        return lines[0]
    text = re.sub(r"(?<=[a-zäöü])- (?=[a-zäöü])", "", " ".join(line.text for line in lines))
    return replace(lines[0], text=text.strip(), kind=Kind.WORDS, digits=())


def _holds_figures(lines: Row) -> bool:
    words = sum(line.kind == Kind.WORDS for line in lines)
    figures = [line for line in lines if line.kind in _IN_A_STACK]
    if len(figures) == 1 and words:
        # One number under its unit, or over a remark; not the end of a long heading.
        return words == 1 and figures[0].kind == Kind.NUMBER and not _LETTER.search(figures[0].text)
    return len(figures) > words


def _unstacked(cells: list[Row]) -> Iterator[Row]:
    """One row of the markup as the rows that it shows."""
    if all(len(lines) == 1 for lines in cells):
        yield [lines[0] for lines in cells]
        return
    stacks, above = {}, [_blank(lines[0]) for lines in cells]
    for column, lines in enumerate(cells):
        if _holds_figures(lines):
            kept = [i for i, line in enumerate(lines) if line.kind in _IN_A_STACK]
            for rule, line in pairwise(lines):
                line.is_ruled = rule.kind == Kind.RULE
            body = lines[kept[0] : kept[-1] + 1]
            stacks[column] = [line for line in body if line.kind != Kind.RULE] or body[:1]
            above[column] = _as_one(lines[: kept[0]]) if kept[0] else above[column]
    depth = max(map(len, stacks.values()), default=1)
    if any(entry.text for entry in above):
        yield above
    columns = []
    for column, lines in enumerate(cells):
        own = stacks.get(column) or (lines if len(lines) == depth else [_as_one(lines)])
        for line in own if len(own) < depth else ():
            line.is_loose = True
        if len(own) == 1 and own[0].kind == Kind.NUMBER:
            own = own * depth
        columns.append(own + [_blank(own[0])] * (depth - len(own)))
    yield from map(list, zip(*columns, strict=True))


def _mark_rules(rows: list[Row]) -> None:
    pending: set[int] = set()
    for row in rows:
        rules = {j for j, entry in enumerate(row) if entry.kind == Kind.RULE}
        if not any(entry.kind in (Kind.NUMBER, Kind.OTHER) for entry in row):
            pending |= set(range(len(row))) if rules else set()
            continue
        for column in pending:
            row[column].is_ruled = True
        pending = rules


def _follow_dittos(grid: Grid) -> None:
    for index, (above, row) in enumerate(pairwise(grid.rows), 1):
        for column, entry in enumerate(row):
            if entry.kind == Kind.DITTO and above[column].kind == Kind.NUMBER:
                row[column], grid.dittos[index, column] = above[column], entry


def _mark_illegible(grid: Grid) -> None:
    """Letters, or nothing, amid numbers on all sides are a number that OCR could not read."""
    body = grid.rows[grid.first_row :]
    rows = [row for row in body if 2 * sum(e.kind == Kind.NUMBER for e in row) >= len(row) - 1 > 0]
    for column in zip(*rows, strict=True):
        share = sum(entry.kind == Kind.NUMBER for entry in column) / len(column)
        for entry in column:
            is_garbled = entry.kind == Kind.WORDS and share > 0.6 and entry.address[1] > 0
            if is_garbled or (entry.kind == Kind.EMPTY and share >= 0.9):
                entry.kind = Kind.OTHER


def lay_out(table: Table, decimal: str) -> Grid:
    width = max(map(len, table.rows), default=0)
    grid = Grid(table, [])
    for index, row in enumerate(table.rows):
        padded = [*row, *[Cell([], row[-1].end, row[-1].end)] * (width - len(row))]
        first = len(grid.rows)
        grid.rows += _unstacked([_lines(cell, index, j) for j, cell in enumerate(padded)])
        for entry in grid.rows[first] if index in table.ruled else ():
            entry.is_ruled = True
        if len(grid.rows) > first + 1:
            grid.stacks.append(range(first, len(grid.rows)))
    own = table.spreadsheet
    set_values(grid.columns, (own and own.decimal) or decimal, is_certain=bool(own))
    if own:
        restore_zeros(grid.rows[grid.first_row :])
    _mark_rules(grid.rows)
    if table.is_scanned:
        _mark_illegible(grid)
    for column in grid.columns:
        restore_leading_digits(column[grid.first_row :], drops_zeros=bool(own))
        carry_signs(column[grid.first_row :])
        if own:
            discount_padding(column[grid.first_row :])
    for line in grid.rows[grid.first_row :] if width > 5 else ():
        restore_leading_digits(line[1:], drops_zeros=bool(own))
    restore_wrapped(grid.numbers)
    _follow_dittos(grid)
    return grid
