"""The numbers in the prose around a table, which may quote its cells."""

from __future__ import annotations

from bisect import bisect_left

from derive.basics.regexes import regex
from derive.reading.document import Cell, Table
from derive.reading.numerals import read_numeral
from derive.reading.tables.entries import Digits, Entry, Kind
from derive.reading.text import Text

#: The row of an entry that stands in the prose. Its column counts the characters from the table.
IN_PROSE = -1
_REACH = 1_500
_NUMBER = regex(r"(?<![\w.,^_{/])\d{1,12}(?:(?:[.,]|\{,\})\d{1,9})?(?![\w/]|[.,]\d)")


def numbers_in_prose(text: Text, table: Table) -> list[Entry]:
    """Up to the tables on either side."""
    sources, tables = text.document.sources, text.tables
    at, file = bisect_left(tables, table.start, key=lambda t: t.start), sources.file_at(table.start)
    low = max(table.start - _REACH, file.base, tables[at - 1].end if at else 0)
    high = min([table.end + _REACH, *(each.start for each in tables[at + 1 : at + 2])])
    return [
        *numbers_between(text, table, low, table.start),
        *numbers_between(text, table, table.end, high),
    ]


def numbers_between(text: Text, table: Table, start: int, end: int) -> list[Entry]:
    file, found = text.document.sources.file_at(table.start), []
    # The stretch may begin or end inside a number.
    for match in _NUMBER.finditer(file.text, start - file.base, max(end - file.base, 0) + 1):
        first, last = match.start() + file.base, match.end() + file.base
        read = read_numeral(match[0].replace("{,}", ","), text.style.decimal)
        if read and last <= end:
            digits = Digits(match[0], first, last, read[0].plain)
            address = IN_PROSE, abs(first - table.start), 0
            value, step = float(read[0].value), float(read[0].step)
            cell = Cell([], first, last)
            found.append(Entry(cell, address, match[0], Kind.NUMBER, (digits,), value, step))
    return found
