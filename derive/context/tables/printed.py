"""A table's cells by the rows and columns that a check file names."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction

from derive.computing.evaluate import Valuation
from derive.computing.floats import estimate
from derive.context.tables.cells import first_side, letters_as_digits
from derive.errors import Undecidable
from derive.reading.document import Cell, Table
from derive.reading.notation import Style
from derive.reading.tables.entries import Entry, Kind
from derive.reading.tables.grid import Grid, lay_out
from derive.reading.text import Text
from derive.reading.tokens import pinned


@dataclass(frozen=True)
class Printed:
    """A cell as the reader of formulas can take it."""

    cell: Cell
    #: Its row and column in the markup, and its line in that cell.
    address: tuple[int, int, int]
    #: What the cell counts: 1/60 where 2 h 30 min is given as 150.
    unit: Fraction = Fraction(1)
    #: Its tokens spell its value and are not the print, so no edit may be made from them.
    is_spelled: bool = False


def _value(cell: Cell, style: Style) -> complex | None:
    node = first_side(cell, style).node
    try:
        return estimate(node, Valuation()) if node and node.closed else None
    except Undecidable:
        return None


def _spelled(entry: Entry, place: Entry, style: Style) -> Printed:
    """The value of `entry`, which stands at `place` or is repeated there by a ditto mark."""
    start, end = place.span
    digits = Cell([t for t in entry.cell.tokens if start <= t.start and t.end <= end], start, end)
    for cell in (entry.cell, digits) if entry is place else ():
        value = _value(cell, style)
        if value is not None and (not entry.digits or math.isclose(value.real, entry.value)):
            return Printed(cell, place.address)
    places = -math.log10(entry.step or 1e-12)
    if math.isclose(places, round(places), abs_tol=1e-9):
        text, unit = f"{entry.value:.{max(round(places), 0)}f}", Fraction(1)
    else:
        text, unit = f"{entry.value / entry.step:.0f}", Fraction(1, round(1 / entry.step))
    tokens = pinned(text.replace(".", style.decimal), start, end)
    return Printed(Cell(tokens, start, end), place.address, unit, is_spelled=True)


def _grid(table: Table, text: Text) -> Grid:
    # A check file with no table need not wait for numpy.
    from derive.context.tables.views import Tables

    tables = Tables(text)
    tables.add(table)
    return tables.views[table].grid if tables.views else lay_out(table, text.style.decimal)


def printed_rows(table: Table, text: Text, as_grid: bool) -> list[list[Printed]]:
    """Unless `as_grid`, the rows are those of the markup, and a cell that is a number as it stands
    keeps that value. Stored check files count on both.
    """
    style = text.style
    rows = [
        [Printed(cell, (i, j, 0)) for j, cell in enumerate(row)] for i, row in enumerate(table.rows)
    ]
    grid, laid_out = _grid(table, text), []
    for i, row in enumerate(grid.rows):
        laid_out.append([Printed(entry.cell, entry.address) for entry in row])
        is_plain = i >= grid.first_row and not any(i in stack for stack in grid.stacks)
        for j, entry in enumerate(row):
            place = grid.dittos.get((i, j), entry)
            r, c, _ = place.address
            if as_grid and entry.kind == Kind.EMPTY:
                laid_out[i][j] = Printed(Cell([], *entry.span), entry.address)
            elif entry.kind != Kind.NUMBER or letters_as_digits(entry.cell, style):
                continue
            elif as_grid:
                laid_out[i][j] = _spelled(entry, place, style)
            elif is_plain and _value(rows[r][c].cell, style) is None:
                rows[r][c] = _spelled(entry, place, style)
    return laid_out if as_grid else rows
