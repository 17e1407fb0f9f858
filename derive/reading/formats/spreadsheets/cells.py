"""What the cells of a worksheet show, whichever file they come from."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Context, Decimal, InvalidOperation
from enum import Enum, auto
from typing import NamedTuple

from derive.basics import limits
from derive.errors import DeriveError

#: A spreadsheet keeps 15 digits, and "General" shows 10 of them.
_KEPT = Context(prec=15, rounding=ROUND_HALF_UP, Emax=400, Emin=-400)
_GENERAL = Context(prec=10, rounding=ROUND_HALF_UP)
_WIDE = Context(prec=1_000, rounding=ROUND_HALF_UP)
_MARKS = str.maketrans("－＋．，٫٬％", "-+.,.,%")


class Kind(Enum):
    #: Words or figures, which are read as those of any printed table.
    TEXT = auto()
    #: The file holds it as a number, and its text has "." for the decimal mark.
    NUMBER = auto()
    #: A date, a time, an error or the like. No sum runs through it.
    NO_NUMBER = auto()


class Shown(NamedTuple):
    text: str
    kind: Kind = Kind.TEXT
    #: Its stretch of the file, within any quotation marks.
    start: int = 0
    end: int = 0


#: In the place of a value that the file does not hold.
UNKNOWN = Shown("?", Kind.NO_NUMBER)
#: By row and column, from 0. Empty cells are left out.
Rows = dict[int, dict[int, Shown]]


@dataclass
class Worksheet:
    name: str = ""
    rows: Rows = field(default_factory=dict)
    #: For each remark on its cells, the first cell of which it is true, and their count.
    remarks: dict[str, tuple[int, int, int]] = field(default_factory=dict)

    def remark(self, words: str, row: int, column: int) -> None:
        row, column, count = self.remarks.get(words, (row, column, 0))
        self.remarks[words] = row, column, count + 1


class Budget:
    """A small archive can repeat one cell, or one long text, without end."""

    def __init__(self, name: str) -> None:
        self._name, self._cells, self._characters = name, 0, 0
        self._spanned = 0

    def put(self, worksheet: Worksheet, row: int, column: int, cell: Shown) -> None:
        if not cell.text.strip():
            return
        self._cells += 1
        self._characters += len(cell.text)
        if self._cells > limits.SPREADSHEET_CELLS:
            raise self.refusal(f"{limits.SPREADSHEET_CELLS:,} cells that are not empty")
        if self._characters > limits.SPREADSHEET_CHARACTERS:
            raise self.refusal(f"{limits.SPREADSHEET_CHARACTERS:,} characters in its cells")
        worksheet.rows.setdefault(row, {})[column] = cell

    def span(self, cells: int) -> None:
        """Of a table, with the empty ones."""
        self._spanned += cells
        if self._spanned > 2 * limits.SPREADSHEET_CELLS:
            raise self.refusal(f"{2 * limits.SPREADSHEET_CELLS:,} cells in its tables")

    def refusal(self, limit: str) -> DeriveError:
        return DeriveError(f"{self._name}:1: it has more than {limit}; split it")


def in_ascii(text: str) -> str:
    """Figures of full width or of another script, sign for sign. Any other text stays.

    >>> in_ascii("－１２．５"), in_ascii("١٢٫٥"), in_ascii("１号")
    ('-12.5', '12.5', '１号')
    """
    if text.isascii() or not re.fullmatch(r"[-+－＋]?\d[\d.,．，٫٬]*[%％]?", text):
        return text
    return "".join(str(int(sign)) if sign.isdigit() else sign for sign in text).translate(_MARKS)


def stored_number(text: str) -> Decimal | None:
    try:
        value = _KEPT.create_decimal(text.strip()[:400])
    except (InvalidOperation, ArithmeticError):
        return None
    return value if value.is_finite() else None


def with_places(value: Decimal, places: int) -> str:
    """Rounded as a spreadsheet rounds.

    >>> with_places(Decimal("2.675"), 2), with_places(Decimal("-0.004"), 2)
    ('2.68', '0.00')
    """
    rounded = _WIDE.quantize(value, Decimal(1).scaleb(-places))
    return f"{rounded if rounded else abs(rounded):f}"


def general(value: Decimal) -> str:
    """Without a format: no zeros at the end, and no noise of floating point.

    >>> general(Decimal("0.30000000000000004")), general(Decimal("1.2E+3"))
    ('0.3', '1200')
    """
    if value.adjusted() >= _GENERAL.prec:
        return with_places(value, 0)
    return f"{_GENERAL.normalize(value) if value else Decimal(0):f}"


def scientific(value: Decimal, digits: int) -> Shown:
    """In plain figures, unless these would end in zeros that claim more digits than are shown."""
    places = digits - 1 - (value.adjusted() if value else 0)
    if places < 0:
        return Shown(f"{value:.{digits - 1}E}", Kind.NO_NUMBER)
    return Shown(with_places(value, places), Kind.NUMBER)
