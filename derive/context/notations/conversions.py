"""Quantities that the prose gives twice, as in "18 inches (457 mm)"."""

from __future__ import annotations

import re
import sys
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass

from derive.basics.regexes import regex
from derive.reading.numerals import Numeral, read_numeral
from derive.reading.text import Text

_QUANTITY = r"""(?P<number>(?P<whole>\d{1,9})
    (?:\^\{(?P<raised>[^\W\d_]{1,4})\})?(?P<decimals>[.,]\d{1,6})?(?P<fraction>[¼-¾⅓-⅞])?)
    (?(raised)|\ ?(?P<unit>['′″]{1,2}|[^\W\d_¼-¾⅓-⅞]{1,18}(?:[/ ][^\W\d_]{1,8})?)\.?)"""
_SECOND = regex(rf"(?P<sign>\(|=\ ){_QUANTITY}(?=\))", re.X)
#: Not the end of a longer number, of a product or of a compound measure. A table may add ditto marks.
_FIRST = regex(rf"(?<![\w.,/}}])(?<![\d'′×}}]\ ){_QUANTITY}(?:[\s„]|engl\.)*\Z", re.X)
_LONGEST = 50


@dataclass(frozen=True)
class Measure:
    start: int
    end: int
    size: float
    #: None if it ends in a fraction.
    number: Numeral | None
    unit: str


@dataclass(frozen=True)
class Conversion:
    first: Measure
    second: Measure
    #: With a sign between them it is a formula, and has a claim already.
    is_equation: bool

    @property
    def units(self) -> tuple[str, str]:
        return self.first.unit, self.second.unit


def _measure(match: re.Match[str], base: int, decimal: str) -> Measure | None:
    read = read_numeral(match["whole"] + (match["decimals"] or ""), decimal)
    if not read:
        return None
    size = float(read[0].value) + unicodedata.numeric(match["fraction"] or "0")
    start, end = (base + at for at in match.span("number"))
    unit = (match["raised"] or match["unit"]).removesuffix(" engl")
    return Measure(start, end, size, None if match["fraction"] else read[0], unit) if size else None


def conversions(text: Text) -> Iterator[Conversion]:
    document, decimal, extent = text.document, text.style.decimal, (0, sys.maxsize)
    if text.article:
        first_item = (document.formulas or document.tables)[0]
        extent = document.landmarks.articles.extent(first_item.start)
    for file in document.sources.files:
        low, high = (max(at - file.base, 0) for at in extent)
        for match in _SECOND.finditer(file.text, low, high):
            before = _FIRST.search(file.text, max(match.start() - _LONGEST, 0), match.start())
            first = before and _measure(before, file.base, decimal)
            second = _measure(match, file.base, decimal)
            if first and second and second.number and first.unit != second.unit:
                yield Conversion(first, second, match["sign"] != "(")
