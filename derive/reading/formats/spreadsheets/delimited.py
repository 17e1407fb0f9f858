"""CSV and TSV, read where they lie, so that `fix` changes only the digits of a cell."""

from __future__ import annotations

import re
from collections import Counter

from derive.basics.regexes import regex
from derive.errors import DeriveError
from derive.languages import words_of
from derive.reading.document import Document
from derive.reading.formats.sheet import Sheet
from derive.reading.formats.spreadsheets.cells import (
    UNKNOWN,
    Budget,
    Kind,
    Shown,
    Worksheet,
    general,
    in_ascii,
    scientific,
    stored_number,
)
from derive.reading.formats.spreadsheets.dialects import Dialect, decimal_mark, dialect_of
from derive.reading.formats.spreadsheets.setting import NO_VALUE, finished, set_down

_OWN_OUTPUT = regex(r'"?id"?([,;\t])"?kind"?\1"?file"?\1"?line"?\1.*\bprinted"?\1"?correction\b')
#: The ways to keep a spreadsheet from converting a number.
_AS_TEXT = regex(r"""=""?([^"]*)""?|'([-+]?[\d.,]+)""")
_FORMULA = regex(r"=(?:[A-Za-z][\w.]*\(.*|.*\b\$?[A-Z]{1,3}\$?\d+\b.*|[\d(].*[-+*/^].*)", re.S)
_DATE = words_of().pattern(
    r"\d{1,4}([-/.])\d\d?\1\d{1,4}(?:[ T].*)?|\d\d?\.\d\d?\."
    r"|\d\d?\.?[- /]?(?:<month>)\.?(?:[- /]\d{2,4})?"
)
_SCIENTIFIC = regex(r"[-+]?(\d+(?:[.,]\d+)?)[Ee][-+]?\d{1,3}")
_LONG = regex(r"-?\d+[.,]\d+")
#: Accountants write a negative number so, and printers one that is estimated.
_BRACKETED = regex(r"[$£€]? ?\( ?[$£€]? ?\d[\d.,' ]*[%€]? ?\)|\d[\d.,]*[-−]")
_MISSING = regex(r"#[A-Z/0]+[!?]?|#+|N/?A|n/a|NaN|nan|NULL|null|None|-?[Ii]nf")
_UNSEEN = " \t\r\n\xa0\ufeff\u200b\u200e\u200f\x1a"
_IN_DOUBT = "brackets or a minus after a number may or may not make it negative, so it is not read"
#: With more, a number shows the noise of floating point.
_MOST_DIGITS = 13


def _cell(content: str, start: int, end: int) -> Shown:
    raw = content[start:end]
    text = in_ascii(raw.strip(_UNSEEN))
    start += len(raw) - len(raw.lstrip(_UNSEEN))
    if wrapped := _AS_TEXT.fullmatch(text):
        text, start = wrapped[wrapped.lastindex or 0], start + wrapped.start(wrapped.lastindex or 0)
    cell = Shown(text, Kind.TEXT, start, start + len(text))
    if _FORMULA.fullmatch(text[:200]):
        return cell._replace(text=UNKNOWN.text, kind=Kind.NO_NUMBER)
    if len(text) > 40:
        return cell
    if _DATE.fullmatch(text) or _BRACKETED.fullmatch(text) or _MISSING.fullmatch(text):
        return cell._replace(kind=Kind.NO_NUMBER)
    power = _SCIENTIFIC.fullmatch(text)
    is_long = _LONG.fullmatch(text) and len(re.sub(r"\D", "", text).lstrip("0")) > _MOST_DIGITS
    if (power or is_long) and (value := stored_number(text.replace(",", "."))) is not None:
        digits = len(re.sub(r"\D", "", power[1]).lstrip("0")) if power else _MOST_DIGITS + 1
        is_short = digits <= _MOST_DIGITS
        plain = scientific(value, digits or 1) if is_short else Shown(general(value), Kind.NUMBER)
        return plain._replace(start=cell.start, end=cell.end)
    return cell


def _set_aside_torn_rows(worksheet: Worksheet, delimiter: str) -> None:
    """A delimiter that lacks its quotation marks moves the cells after it into other columns."""
    widths = {row: max(cells) for row, cells in worksheet.rows.items() if len(cells) > 1}
    if not widths or delimiter not in ",;":
        return
    heading = next(iter(widths.values()))
    usual, count = Counter(widths.values()).most_common(1)[0]
    if usual != heading or 2 * count <= len(widths):
        return
    remark = (
        "a row is longer than its heading, so its numbers are not read; is a quotation mark lost?"
    )
    for row in (row for row, width in widths.items() if width > usual):
        cells = worksheet.rows[row]
        if re.fullmatch(r"[-+]?[\d.,]+", cells[widths[row]].text):
            worksheet.remark(remark, row, widths[row])
            cells |= {at: cell._replace(kind=Kind.NO_NUMBER) for at, cell in cells.items()}


def _worksheet(content: str, budget: Budget, dialect: Dialect, sheet: Sheet) -> Worksheet:
    worksheet = Worksheet()
    for field in dialect.fields(content):
        cell = _cell(content, field.start, field.end)
        budget.put(worksheet, field.row, field.column, cell)
        if cell.kind == Kind.NO_NUMBER and cell.text == UNKNOWN.text:
            worksheet.remark(NO_VALUE, field.row, field.column)
        elif _BRACKETED.fullmatch(cell.text):
            worksheet.remark(_IN_DOUBT, field.row, field.column)
        elif not field.is_quoted and re.fullmatch(r'"[^"]+', cell.text) and dialect.quote == '"':
            remark = "a quotation mark is never closed, and is read as a sign of its cell"
            worksheet.remark(remark, field.row, field.column)
        if not field.is_quoted:
            sheet.bar_edits(field.start, field.end, re.escape(dialect.delimiter))
    _set_aside_torn_rows(worksheet, dialect.delimiter)
    return worksheet


def read(content: str, name: str) -> Document:
    if _OWN_OUTPUT.match(content[:300]):
        raise DeriveError(f"{name}: this is Derive's own list of findings, and no document")
    dialect, sheet = dialect_of(content, name.lower().endswith((".tsv", ".tab"))), Sheet(name)
    sheet.begin(content, str)
    sheet.bar_edits(0, len(content), rf"[{dialect.quote}\r\n]")
    if dialect.is_in_doubt:
        taken, other = (
            ("part cells", ";") if dialect.delimiter == "," else ("stand in numbers", ",")
        )
        sheet.note(0, f"its commas are taken to {taken}; if not, put a line `sep={other}` first")
    budget = Budget(name)
    worksheet = _worksheet(content, budget, dialect, sheet)
    cells = [cell for row in worksheet.rows.values() for cell in row.values()]
    mark, doubt = decimal_mark((c.text for c in cells if c.kind == Kind.TEXT), dialect.delimiter)
    if doubt:
        read_as = doubt.replace(mark, ".") if mark in doubt else re.sub(r"\D", "", doubt)
        other = "point" if mark == "," else "comma"
        sheet.note(
            next(cell.start for cell in cells if doubt in cell.text),
            f"nothing shows the decimal mark, so {doubt} is read as {read_as} unless one is set; "
            f"if that is wrong, give --decimal {other}",
        )
    sheet.document.decimal = mark
    set_down(worksheet, content, sheet, budget, mark)
    return finished(sheet)
