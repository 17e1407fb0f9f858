"""Which rows of a worksheet are one table, and which are titles and notes."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from derive.basics.regexes import regex
from derive.reading.formats.spreadsheets.cells import Kind, Rows, Shown

_FIGURES = regex(r"\W{0,3}\d[\d.,'’/\s]*\W{0,3}")


class Region(NamedTuple):
    rows: list[int]
    is_table: bool


def _numbers(cells: dict[int, Shown]) -> set[int]:
    return {
        column
        for column, cell in cells.items()
        if cell.kind == Kind.NUMBER or _FIGURES.fullmatch(cell.text[:60])
    }


def _is_line(cells: dict[int, Shown]) -> bool:
    """Words that stand alone in their row."""
    return len(cells) == 1 and not _numbers(cells)


def _blocks(rows: Rows) -> Iterator[list[int]]:
    """Between empty rows."""
    block: list[int] = []
    for row in sorted(row for row, cells in rows.items() if cells):
        if block and row > block[-1] + 1:
            yield block
            block = []
        block.append(row)
    yield from [block] * bool(block)


def _goes_on(rows: Rows, table: list[int], columns: set[int], block: list[int]) -> bool:
    """Empty rows also set off a heading, a group of rows or a total. A new table has its own
    heading, or other columns. `columns` are those in which the table has numbers.
    """
    body = [row for row in block if not _is_line(rows[row])]
    if not body:
        return False
    first = rows[body[0]]
    if not columns:
        return True
    own = set[int]().union(*(_numbers(rows[row]) for row in body))
    head = next(rows[row] for row in table if not _is_line(rows[row]))
    texts = [{at: cell.text for at, cell in each.items()} for each in (head, first)]
    is_headed = not _numbers(first) or (len(body) > 1 and texts[0] == texts[1])
    lacks_stub = len(body) > 2 and all(min(rows[row]) < min(first) for row in body[1:])
    is_far = block[0] - table[-1] > 2 and len(body) > 1
    is_alike = len(body) == 1 or 2 * len(own & columns) > len(own | columns)
    return is_alike and not (is_headed or lacks_stub or is_far)


def _parted(rows: Rows, run: list[int]) -> Iterator[Region]:
    above = list(takewhile(lambda row: _is_line(rows[row]), run))
    rest = run[len(above) :]
    # The words over a single column, or over some of several, are their heading.
    if above and rest and above[-1] + 1 == rest[0]:
        is_column = all(len(rows[row]) == 1 for row in rest)
        if is_column or min(rows[above[-1]]) > min(min(rows[row]) for row in rest):
            rest.insert(0, above.pop())
    notes = len(list(takewhile(lambda row: _is_line(rows[row]), reversed(rest))))
    body, below = rest[: len(rest) - notes], rest[len(rest) - notes :]
    parts = (
        Region(above, False),
        Region(body, len(body) > 1 or bool(body and len(rows[body[0]]) > 1)),
    )
    return (each for each in (*parts, Region(below, False)) if each.rows)


def regions(rows: Rows) -> Iterator[Region]:
    run: list[int] = []
    columns: set[int] = set()
    for block in _blocks(rows):
        if run and not _goes_on(rows, run, columns, block):
            yield from _parted(rows, run)
            run, columns = [], set()
        run += block
        columns.update(*(_numbers(rows[row]) for row in block))
    yield from _parted(rows, run)
