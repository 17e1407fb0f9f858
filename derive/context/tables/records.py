"""Small tables that a text repeats for one specimen after another, as the rows of one table."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator

from derive.computing.tables.figures import Line
from derive.context.tables.quotations import numbers_between
from derive.context.tables.views import Tables, View
from derive.reading.tables.entries import Entry, Kind
from derive.reading.tables.grid import Grid

_MOST_NUMBERS, _FEWEST_TABLES = 12, 4


def _record(tables: Tables, grid: Grid) -> list[tuple[int, str, Entry]]:
    """Its numbers, with those in the words before a row, such as the 50 of "weight at 50°"."""
    found = []
    for index, row in enumerate(grid.rows[grid.first_row :], grid.first_row):
        for entry in row if any(each.kind == Kind.NUMBER for each in row) else ():
            if entry.kind == Kind.NUMBER:
                found.append((index, grid.place(index, entry.address[1]), entry))
            elif len(entry.digits) == 1:
                within = numbers_between(tables.text, grid.table, *entry.span)
                found += [
                    (index, f"the number in the words of {grid.row_name(index)}", e) for e in within
                ]
    return found


def records(tables: Tables) -> Iterator[View]:
    alike = defaultdict[object, list[tuple[Grid, list[tuple[int, str, Entry]]]]](list)
    for grid in (view.grid for view in tables.views.values()):
        if 3 <= len(grid.numbers) <= _MOST_NUMBERS:
            words = "".join(e.text for e in grid.rows[grid.first_row] if e.kind == Kind.WORDS)
            record = _record(tables, grid)
            rows = tuple(row - grid.first_row for row, _, _ in record)
            if (label := re.sub(r"[\W\d_]", "", words)) and len(set(rows)) < len(rows):
                alike[label, rows].append((grid, record))
    for family in (each for each in alike.values() if len(each) >= _FEWEST_TABLES):
        for grid, record in family:
            for _, _, entry in record:
                tables.number(entry, grid)
        table = [[entry for _, _, entry in record] for _, record in family]
        grid, first = family[0]
        lines = [Line("")] * len(table), [Line(name) for _, name, _ in first]
        yield View(tables.figures(grid, table, *lines), grid, (), (), True, True)
