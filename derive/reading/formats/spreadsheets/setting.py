"""Set down a worksheet: its tables, with the titles and notes around them as prose."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from derive.basics import limits
from derive.basics.regexes import regex
from derive.errors import DeriveError
from derive.reading.document import Document, Spreadsheet
from derive.reading.formats.sheet import Sheet
from derive.reading.formats.spreadsheets.cells import Budget, Kind, Rows, Shown, Worksheet, in_ascii
from derive.reading.formats.spreadsheets.dialects import decimal_mark
from derive.reading.formats.spreadsheets.regions import regions
from derive.reading.places.landmarks import Address

HIDDEN = "a hidden cell is read like any other"
NO_VALUE = "a formula has no stored value, and is not read; open and save the file to store one"
_RESPELLED = regex(
    r"\$(?P<tex>(?![\s\d.,]*\$)(?=[^$]*[=\\^])[^$]*[^$\s])\$(?!\d)"
    # Neither two lines of figures nor a currency are part of one number.
    r"|(?P<lines>(?<=\d) *[\r\n]\s*(?=[-+]?\d))|^[-−+]?(?P<gone>[$£€¥] ?)(?=[-−]?[\d.,]+$)"
    r'|(?P<space>[\xa0\u2009\u202f])|(?P<quote>"")'
)


@dataclass(frozen=True)
class _Setter:
    rows: Rows
    content: str
    sheet: Sheet
    budget: Budget
    decimal: str

    def text(self, cell: Shown) -> None:
        sheet, position = self.sheet, 0
        if cell.kind == Kind.NUMBER or cell.text != self.content[cell.start : cell.end]:
            mark = self.decimal if cell.kind == Kind.NUMBER else "."
            sheet.markup(cell.text.replace(".", mark), cell.start, cell.end)
            return
        for found in _RESPELLED.finditer(cell.text):
            kind = found.lastgroup or ""
            low, high = found.span(0 if kind == "tex" else kind)
            sheet.text(cell.text[position:low], cell.start + position)
            if kind == "tex":
                with sheet.formula(start=cell.start + low):
                    sheet.tex(found[kind], cell.start + low + 1)
            elif kind == "space":
                sheet.text(" ", cell.start + low)
            elif kind != "gone":
                sheet.markup("; " if kind == "lines" else '"', cell.start + low, cell.start + high)
            position = high
        sheet.text(cell.text[position:], cell.start + position)

    def cell(self, row: int, column: int) -> None:
        cell = self.rows[row].get(column)
        self.sheet.address(Address(row, column, bool(cell and cell.kind == Kind.NO_NUMBER)))
        if cell:
            self.text(cell)

    def prose(self, rows: Sequence[int]) -> None:
        for row in rows:
            for column in self.rows[row]:
                self.sheet.paragraph()
                self.cell(row, column)

    def table(self, rows: Sequence[int]) -> None:
        columns = sorted({column for row in rows for column in self.rows[row]})
        start = next(iter(self.rows[rows[0]].values())).start
        if len(columns) > limits.TABLE_COLUMNS:
            cause = (
                f"only the first {limits.TABLE_COLUMNS} of its {len(columns):,} columns are read"
            )
            self.sheet.problem(start, f"this table is too wide: {cause}; split it")
            columns = columns[: limits.TABLE_COLUMNS]
        self.budget.span(len(rows) * len(columns))
        with self.sheet.table():
            for row in rows:
                self.sheet.row()
                for column in columns:
                    with self.sheet.cell():
                        self.cell(row, column)


def set_down(
    worksheet: Worksheet, content: str, sheet: Sheet, budget: Budget, decimal: str
) -> None:
    for words, (row, column, count) in worksheet.remarks.items():
        if cell := worksheet.rows.get(row, {}).get(column):
            more = f" and {count - 1:,} more" * (count > 1)
            sheet.note(cell.start, f"{Address(row, column).name}{more}: {words}")
    setter = _Setter(worksheet.rows, content, sheet, budget, decimal)
    for rows, is_table in regions(worksheet.rows):
        (setter.table if is_table else setter.prose)(rows)


def finished(sheet: Sheet, decimal: str = "") -> Document:
    """With its tables told where they lie. `decimal` is the mark, if no user can know better."""
    document = sheet.finish()
    for table in document.tables:
        places = [
            [document.landmarks.addresses.at(cell.start) or Address(0, 0) for cell in row]
            for row in table.rows
        ]
        for row, addresses in zip(table.rows, places, strict=True):
            for cell, address in zip(row, addresses, strict=True):
                cell.is_no_number = address.is_no_number
        rows, columns = [each[0].row for each in places], [each.column for each in places[0]]
        table.spreadsheet = Spreadsheet(tuple(rows), tuple(columns), decimal)
    return document


def _as_text(worksheet: Worksheet) -> str:
    """A line for each row, so that a claim's line is its row. The cells get their places in it."""
    parts, length, line = [], 0, 0
    for row, cells in sorted(worksheet.rows.items()):
        parts.append("\n" * (row - line))
        length, line = length + row - line, row
        for column, cell in sorted(cells.items()):
            text = " ".join(
                re.sub(r"(?<=\d) *[\r\n]\s*(?=[-+]?\d)", "; ", in_ascii(cell.text)).split()
            )
            cells[column] = Shown(text, cell.kind, length, length + len(text))
            parts.append(f"{text}\t")
            length += len(text) + 1
    return "".join(parts)


def read_workbook(worksheets: Sequence[Worksheet], name: str, problems: list[str]) -> Document:
    """Each of its sheets is an article."""
    filled = [each for each in worksheets if any(each.rows.values())]
    if not filled:
        raise DeriveError(next(iter(problems), f"{name}:1: all its cells are empty"))
    if sum(max(each.rows) for each in filled) > limits.SPREADSHEET_ROWS:
        raise DeriveError(f"{name}:1: it has more than {limits.SPREADSHEET_ROWS:,} rows; split it")
    sheet, budget = Sheet(name), Budget(name)
    sheet.document.problems += problems
    # Figures that were typed as text keep their own marks, and the numbers are shown with the same.
    cells = (cell for each in filled for row in each.rows.values() for cell in row.values())
    mark, doubt = decimal_mark((cell.text for cell in cells if cell.kind == Kind.TEXT), "")
    if doubt:
        sheet.document.notes.append(
            f"{name}: {doubt} is stored as text, and is read as {doubt.replace(',', '')}; if that "
            "is wrong, make such cells numbers"
        )
    sheet.document.decimal = mark
    for worksheet in filled:
        title, content = " ".join(worksheet.name.split())[:100] or "sheet", _as_text(worksheet)
        sheet.begin(content, None, title)
        sheet.article(title, title)
        set_down(worksheet, content, sheet, budget, mark)
    return finished(sheet, mark)
