"""Printed numbers: exact rationals that remember their digits."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from derive.basics import limits
from derive.basics.exact import Fraction
from derive.basics.regexes import regex
from derive.errors import Unreadable

RAISED = "·"


class Numeral(NamedTuple):
    value: Fraction
    #: One unit of the last printed digit.
    step: Fraction
    #: The printed digits from the first that is not zero.
    digits: int
    #: The digits as printed, with "." for the decimal mark and no grouping.
    plain: str

    def __hash__(self) -> int:
        return hash(self.plain)

    @property
    def figures(self) -> str:
        """Its digits, wherever the decimal mark stands."""
        return self.plain.replace(".", "").strip("0")

    @property
    def whole(self) -> bool:
        return self.plain.isdigit()

    @property
    def places(self) -> int:
        return len(self.plain.partition(".")[2])


_ONE = Fraction(1)


@lru_cache(maxsize=8192)
def numeral(plain: str) -> Numeral:
    """From digits with "." as the decimal mark.

    >>> numeral("0.0820")[:3]
    (Fraction(41, 500), Fraction(1, 10000), 3)
    """
    if len(plain) > limits.LITERAL_DIGITS:
        raise Unreadable(f"a number of more than {limits.LITERAL_DIGITS} digits")
    whole, _, decimals = plain.partition(".")
    digits = len((whole + decimals).lstrip("0"))
    if not decimals:
        return Numeral(Fraction(int(whole)), _ONE, digits, plain)
    scale = 10 ** len(decimals)
    return Numeral(Fraction(int(whole + decimals), scale), Fraction(1, scale), digits, plain)


_GROUPED = regex(r"[1-9]\d{0,2}(?:([ ,.])\d{3})(?:\1\d{3})*")
_MAY_BE_GROUPED = regex(r"[1-9]\d*(?:[ ,.]\d{3})*[,.]\d{3}")
#: An apostrophe marks thousands, or millions beside a comma for thousands: 1'250,000.
_WITH_APOSTROPHE = regex(r"(?=.*['’])([1-9]\d{0,2}(?:['’,.]\d{3})+)([,.]\d\d?)?")


@lru_cache(maxsize=4096)
def read_numeral(text: str, decimal: str) -> tuple[Numeral, bool] | None:
    """Read digits with marks and spaces between them; None if they are a list, not one number.

    The flag is set where the mark is not the document's own, so that the reading is a guess.
    """
    if text.isdigit():
        return numeral(text), False
    if marked := _WITH_APOSTROPHE.fullmatch(text):
        whole = re.sub(r"\D", "", marked[1])
        return numeral(f"{whole}.{marked[2][1:]}" if marked[2] else whole), False
    marks = [sign for sign in text if sign in ",." + RAISED]
    grouped = _GROUPED.fullmatch(text)
    if grouped and (grouped[1] != decimal or len(marks) > 1):
        if grouped[1] == "." and decimal == RAISED and len(marks) == 1:
            return numeral(text), True
        return numeral(text.replace(grouped[1], "")), False
    if not marks:
        return None
    whole, mark, decimals = text.rpartition(marks[-1])
    if whole and not whole.isdigit():
        grouped = _GROUPED.fullmatch(whole)
        if not grouped or grouped[1] == mark:
            return None
        whole = whole.replace(grouped[1], "")
    return numeral(f"{whole}.{decimals.replace(' ', '')}"), mark != decimal and len(marks) == 1


def with_other_mark(text: str, decimal: str) -> Numeral | None:
    """The other value of 40,320 or 1.250,000, in a text whose marks may each have both uses.

    >>> [with_other_mark(text, ",").plain for text in ("40,320", "2.125", "1.250,000")]
    ['40320', '2.125', '1250000']
    """
    read = read_numeral(text, decimal) if _MAY_BE_GROUPED.fullmatch(text) else None
    if not read:
        return None
    digits = re.sub(r"\D", "", text)
    return numeral(f"{digits[:-3]}.{digits[-3:]}" if read[0].whole else digits)


def fixed(value: Fraction, places: int) -> str:
    """`value` rounded half away from zero, with exactly so many decimals."""
    scaled = (2 * abs(value.numerator) * 10**places + value.denominator) // (2 * value.denominator)
    digits = str(scaled).rjust(places + 1, "0")
    text = f"{digits[:-places]}.{digits[-places:]}" if places else digits
    return f"-{text}" if value < 0 and scaled else text


def significant(value: Fraction, digits: int = 6) -> str:
    """A short decimal for messages, exact where the value has no more digits."""
    if not value:
        return "0"
    magnitude = (value.numerator.bit_length() - value.denominator.bit_length()) * 30103 // 100000
    while abs(value) < Fraction(10) ** magnitude:
        magnitude -= 1
    while abs(value) >= Fraction(10) ** (magnitude + 1):
        magnitude += 1
    if not -12 < magnitude < 30:
        return f"{significant(value / Fraction(10) ** magnitude, digits)}e{magnitude}"
    text = fixed(value, max(digits - 1 - magnitude, 0))
    return text.rstrip("0").rstrip(".") if "." in text else text
