"""A cell that fails only by its sign or its scale may follow a custom of the printer's."""

from __future__ import annotations

import math

from derive.basics.regexes import regex
from derive.computing.tables.blame import Break
from derive.computing.tables.figures import SLACK
from derive.context.tables.views import Tables
from derive.reading.tables.entries import Entry, Kind
from derive.reading.tables.grid import Grid

_OPEN_MARK = regex(r"[1-9]\d{0,2}[.,]\d{3}")


def _sign_stands_elsewhere(entry: Entry, grid: Grid, column: list[Entry]) -> bool:
    """At the head of the column for all of it, or at the end of the cell before."""
    row = grid.rows[grid.row_of[entry]]
    before = [each.text for each in row[: entry.address[1]] if each.text]
    return entry is column[0] if entry.sign else bool(before) and before[-1][-1] in "-–−"


def may_be_meant(found: Break, tables: Tables) -> bool:
    suspect = found.suspects[0]
    entry, grid = tables.entries[suspect.cell], tables.grid_of[suspect.cell]
    ratio = suspect.value / entry.value if entry.value else 0
    power = math.log10(abs(ratio)) if ratio else 0.5
    if entry not in grid.row_of or abs(power - round(power)) > SLACK:
        return False
    cells = (row[entry.address[1]] for row in grid.rows[grid.first_row :])
    column = [each for each in cells if each.kind == Kind.NUMBER] or [entry]
    if ratio < 0:
        return _sign_stands_elsewhere(entry, grid, column)
    if len({each.unit for each in column if each.unit[:1].isalpha()}) > 1:
        return True  # The unit changes on the way down.
    is_open = any(_OPEN_MARK.match(tables.entries[cell].text) for cell in found.tie.cells)
    may_part_thousands = _OPEN_MARK.match(entry.text) or (is_open and suspect.is_carried_on)
    return abs(round(power)) == 3 and bool(may_part_thousands)
