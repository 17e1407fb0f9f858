"""A table in parts that fit the page, each under the table's headings."""

from __future__ import annotations

import re
from collections.abc import Iterator
from math import ceil

from derive.reports.edition.breaking import broken, fitted, stacked
from derive.reports.edition.measuring import TEXT, width

_LINES_TO_A_PAGE = 32
#: In em: the space between columns, and the widths to which cells are wrapped, until all fit.
_GUTTER, _WRAPS = 1.0, (24, 14, 9, 6)
_NUMBER = re.compile(r"(?:\\corrected|\\infty|\\,|\\cdot|\\frac|[^\\a-zA-Z])*")

Rows = list[list[str]]


def _is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell) and re.search(r"\d", cell))


def heading_rows(rows: Rows) -> int:
    """The first row, unless it is all numbers, and those after it that hold no number."""
    if len(rows) < 2 or (rows[0][:1] != [""] and all(map(_is_number, filter(None, rows[0])))):
        return 0
    return next((i for i, row in enumerate(rows[1:4], 1) if any(map(_is_number, row))), 1)


def column_heading(rows: Rows, column: int) -> str:
    return next(
        (row[column] for row in rows[: heading_rows(rows)] if any(row[column : column + 1])), ""
    )


def _across(widths: list[float], room: float) -> Iterator[list[int]]:
    """The columns of each part. The first column names the rows, so each part has it."""
    rest = sum(widths[1:])
    even = rest / max(ceil(rest / max(room - widths[0], 1)), 1)
    part, used = [0], 0.0
    for column, size in enumerate(widths[1:], 1):
        if len(part) > 1 and (used >= even or widths[0] + used + size > room):
            yield part
            part, used = [0], 0.0
        part.append(column)
        used += size
    yield part


def _down(heights: list[float], top: int) -> Iterator[list[int]]:
    """The rows of each part, below the `top` rows of headings."""
    rest = sum(heights[top:])
    even = rest / ceil(rest / max(_LINES_TO_A_PAGE - sum(heights[:top]), 8))
    part: list[int] = []
    for row in range(top, len(heights)):
        if sum(heights[each] for each in part) >= even:
            yield part
            part = []
        part.append(row)
    yield part


def _cell(lines: list[str], align: str) -> str:
    """The lines of one cell stand closer than the rows do."""
    if len(lines) == 1:
        return lines[0]
    hanging = lines[:1] + ["\\quad " * (align == "l") + line for line in lines[1:]]
    stretch = 1.7 if "\\frac" in "".join(lines) else 1.1
    return f"\\renewcommand{{\\arraystretch}}{{{stretch}}}{stacked(hanging, align)}"


def _array(head: Rows, body: Rows, aligns: str) -> str:
    def lines(rows: Rows) -> str:
        # A bracket or a star would be taken for an argument of the \\ before it.
        return "".join(
            "{}" * row[0].startswith(("[", "*")) + " & ".join(row) + " \\\\\n" for row in rows
        )

    ruled = f"{lines(head)}\\hline\n" * bool(head) + lines(body)
    stretch = 1.9 if "\\frac" in lines(body) else 1.4
    array = f"\\begin{{array}}{{{aligns}}}\n\\hline\n{ruled}\\hline\n\\end{{array}}"
    return (
        "\\[ "
        + fitted(f"\\renewcommand{{\\arraystretch}}{{{stretch}}}{array}")
        + " \\]\\par\\smallskip"
    )


def table(rows: Rows, room: float) -> str:
    rows = [row for row in rows if any(row)]
    filled = sorted({column for row in rows for column, cell in enumerate(row) if cell})
    if not filled:
        return ""
    rows = [[row[column] if column < len(row) else "" for column in filled] for row in rows]
    for wrap in _WRAPS:
        # A formula is harder to read in pieces than words are.
        cells = [
            [broken(cell, wrap if "\\text" in cell else max(wrap, 12), TEXT) for cell in row]
            for row in rows
        ]
        widths = [
            _GUTTER + max(width(line, TEXT) for cell in column for line in cell)
            for column in zip(*cells, strict=True)
        ]
        if sum(widths) <= room:
            break
    top = heading_rows(rows)
    aligns = [
        "l" if 2 * sum("\\text" in cell for cell in column) > sum(map(bool, column)) else "r"
        for column in zip(*rows[top:], strict=True)
    ]

    def part(chosen: list[int], columns: list[int]) -> Rows:
        return [[_cell(cells[row][column], aligns[column]) for column in columns] for row in chosen]

    heights = [max(map(len, row)) + ("\\frac" in str(row)) / 2 for row in cells]
    return "\n".join(
        _array(
            part(list(range(top)), columns),
            part(chosen, columns),
            "".join(aligns[column] for column in columns),
        )
        for columns in _across(widths, 1.08 * room)
        for chosen in _down(heights, top)
    )
