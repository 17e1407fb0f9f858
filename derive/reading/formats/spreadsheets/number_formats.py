"""The digits that one of Excel's number formats shows of a value.

Marks of thousands, currencies and padding are left out, and a negative number always has its minus.
"""

from __future__ import annotations

import operator
import re
from datetime import datetime, timedelta
from decimal import Decimal
from fractions import Fraction

from derive.basics.regexes import regex
from derive.reading.formats.spreadsheets.cells import Kind, Shown, general, scientific, with_places

_DATES = (*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59), *range(71, 82))
_CODES = {
    "0": (1, 3, 5, 6, 37, 38, 41, 42, 59, 61),
    "0.00": (2, 4, 7, 8, 39, 40, 43, 44, 60, 62),
    "0%": (9, 67),
    "0.00%": (10, 68),
    "0.00E+00": (11,),
    "# ?/?": (12, 69),
    "# ??/??": (13, 70),
    "##0.0E+0": (48,),
    "yyyy": _DATES,
}
#: By their ids, the formats that a workbook need not spell out, as far as their digits go.
BUILT_IN = {str(key): code for code, keys in _CODES.items() for key in keys}

_LITERAL = r'"[^"]*"|[\\_*].'
_SECTION = regex(rf"(?:^|;)((?:{_LITERAL}|\[[^\]]*\]|[^;])*)")
_NO_DIGITS = regex(rf"{_LITERAL}|\[(?![hms]+\])[^\]]*\]", re.I)
_CONDITION = regex(r"\[(<=|>=|<>|<|>|=) ?(-?\d+(?:\.\d+)?)\]")
_COMPARISONS = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
    "=": operator.eq, "<>": operator.ne,
}  # fmt: skip
_FRACTION = regex(r"[0#?] ?/ ?(?:([1-9]\d{0,3})|([0#?]{1,4}))")
_FIGURES = regex(r"[0#?,]*?(,*)(?:\.([0#?]*)(,*))?(?:(E)[+-][0#?]+)?(?![0#?,.]|E[+-])", re.I)
#: Words or signs between the digits, as in a telephone number.
_PARTED = regex(rf"[0#?](?:(?!\\[ ,.'])(?:{_LITERAL})|[-:])+[0#?]")
_FIRST_DAY = datetime(1899, 12, 30)
_LONGEST = 255


def _section(code: str, value: Decimal) -> str:
    sections = _SECTION.findall(code[:_LONGEST])[:3]
    if not any(map(_CONDITION.search, sections)):
        index = 1 if value < 0 else 0 if value else 2
        return str(sections[index if index < len(sections) and sections[index] != "@" else 0])
    for section in sections:
        test = _CONDITION.search(section)
        if not test or _COMPARISONS[test[1]](value, Decimal(test[2])):
            return str(section)
    return "General"


def _date(value: Decimal) -> Shown:
    """It serves only to be recognised in a report."""
    try:
        moment = _FIRST_DAY + timedelta(seconds=round(value * 86_400))
    except OverflowError:
        return Shown("date", Kind.NO_NUMBER)
    return Shown(moment.strftime("%H:%M" if 0 <= value < 1 else "%Y-%m-%d"), Kind.NO_NUMBER)


def _fraction(value: Decimal, found: re.Match[str]) -> str:
    size = abs(Fraction(value))
    if found[1]:
        size = Fraction(round(size * int(found[1])), int(found[1]))
    else:
        size = size.limit_denominator(10 ** len(found[2]) - 1)
    whole, part = divmod(size, 1)
    return "-" * (value < 0) + (" ".join(str(each) for each in (whole, part) if each) or "0")


def displayed(value: Decimal, code: str) -> Shown:
    """
    >>> [displayed(Decimal("-1234.5"), code).text for code in ("#,##0.00;(#,##0)", "0.0#", "0.0,")]
    ['-1235', '-1234.5', '-1.2']
    """
    section = _section(code, value)
    bare = _NO_DIGITS.sub("", section)
    if re.search("[ymdhs]", bare, re.I):
        return _date(value)
    if not (first := re.search(r"\.?[0#?]", bare)):
        return Shown(general(value), Kind.NUMBER)
    if fraction := _FRACTION.search(bare):
        return Shown(_fraction(value, fraction), Kind.NUMBER)
    figures = _FIGURES.match(bare.replace(" ", ""), len(bare[: first.start()].replace(" ", "")))
    if not figures or _PARTED.search(section):
        return Shown(general(value), Kind.NO_NUMBER)
    decimals, percent = figures[2] or "", "%" * ("%" in bare)
    if figures[4]:
        return scientific(value, len(decimals) + 1)
    value = value.scaleb(2 * len(percent) - 3 * len(figures[1] + (figures[3] or "")))
    text = with_places(value, len(decimals))
    if optional := len(decimals) - len(decimals.rstrip("#?")):
        text = (text[:-optional] + text[-optional:].rstrip("0")).rstrip(".")
    return Shown(text + percent, Kind.NUMBER)
