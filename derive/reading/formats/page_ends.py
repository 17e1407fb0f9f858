"""What the end of a page does to a text: it prints a number there, and may cut a formula in two."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from derive.basics.regexes import regex

_BARE = regex(r"[\s\[(—–-]*(\d{1,4}|(?=[ivxl])l?x{0,3}(?:i[xv]|v?i{0,3}))[\s\]).—–-]*")
_AT_AN_END = regex(r"^\W*(\d{1,4})\s|\s(\d{1,4})\W*$")
_SIGN = r"[=+−×·÷≈]|\\(?:times|cdot|div|pm|approx)\b"
_LOOSE_END = regex(rf"(?:{_SIGN}|(?<![^\W\d]{{2}})(?<!-)[-–/*]|[\d)] +x|[(\[])$")
_LOOSE_START = regex(rf"{_SIGN}|[-–/*] ?(?:[\d(\\]|[a-z]\b)|x +[\d(.]")


def bare_number(line: str) -> str | None:
    match = _BARE.fullmatch(line) if len(line) < 200 else None
    return match[1] if match else None


def printed_numbers(margins: Mapping[int, Sequence[str]]) -> dict[int, tuple[str, int]]:
    """For each page of the scan, its number and which of its running heads and feet has it.

    A number beside words counts only if a page nearby keeps step with it.

    >>> printed_numbers({1: ["Chapter 2", "40 Arches"], 2: ["Chapter 2", "Ties 41"], 9: ["- 7 -"]})
    {1: ('40', 1), 2: ('41', 1), 9: ('7', 0)}
    """
    found = [
        (page, index, bare_number(line) or (match[1] or match[2] if match else ""), line)
        for page, lines in margins.items()
        for index, line in enumerate(lines)
        for match in [_AT_AN_END.search(line) if len(line) < 200 else None]
    ]
    seen = {(page, int(number)) for page, _, number, _ in found if number.isdecimal()}
    numbers: dict[int, tuple[str, int]] = {}
    for page, index, number, line in found:
        if number.isdecimal() and any((page + i, int(number) + i) in seen for i in (-2, -1, 1, 2)):
            numbers[page] = number, index
        elif bare_number(line):
            numbers.setdefault(page, (number, index))
    return numbers


def ends_loose(text: str) -> bool:
    """Whether it stops at a sign that needs another operand."""
    return bool(_LOOSE_END.search(text.rstrip()[-12:]))


def starts_loose(text: str) -> bool:
    return bool(_LOOSE_START.match(text.lstrip()))
