"""The zeros that a spreadsheet drops from the end of a number, and those that its formats add."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from derive.reading.tables.entries import Entry, Kind

#: So many zeros at the ends are no chance. Numbers with fewer digits than these are rather exact.
_PADDING, _FEWEST_KEPT = 8, 3


def _places(entry: Entry) -> int:
    return len(entry.digits[0].plain.partition(".")[2])


def _figures(entry: Entry) -> int:
    return len(entry.digits[0].plain.replace(".", "").lstrip("0"))


def _numbers(line: Sequence[Entry]) -> list[Entry]:
    return [e for e in line if e.kind == Kind.NUMBER and len(e.digits) == 1 and not e.implied]


def _unevenness(lines: Sequence[list[Entry]]) -> float:
    long = [line for line in lines if len(line) > 1]
    odd = sum(len(line) - max(Counter(map(_places, line)).values()) for line in long)
    return odd / sum(len(line) - 1 for line in long) if long else 1.0


def _restore(line: list[Entry]) -> None:
    decimals = [entry for entry in line if _places(entry)]
    if not decimals or any(entry.digits[0].plain[-1] == "0" for entry in decimals):
        return
    counts = Counter(map(_places, decimals))
    usual = max(counts, key=lambda places: (counts[places], places))
    # Beside 9.87 and 8.65 alone, 10.2 may be given to three digits.
    most = max(_figures(entry) for entry in decimals if _places(entry) == usual)
    for group in (line, decimals):
        if counts[usual] > len(group) / 2:
            for entry in (e for e in group if _places(e) < usual and _figures(e) < most):
                whole, _, part = entry.digits[0].plain.partition(".")
                entry.digits = (entry.digits[0]._replace(plain=f"{whole}.{part:0<{usual}}"),)
                entry.step = 10.0**-usual


def restore_zeros(rows: Sequence[Sequence[Entry]]) -> None:
    """Among 1.25, 1.37 and 1.62, a spreadsheet's 1.5 is 1.50. The number of places goes by
    columns or by rows, whichever keep to it better.
    """
    ways = ([*map(_numbers, lines)] for lines in (zip(*rows, strict=True), rows))
    for line in min(ways, key=_unevenness):
        _restore(line)


def discount_padding(column: Sequence[Entry]) -> None:
    """A spreadsheet's format fills 31100 and 98.5 up to 31100.00 and 98.50. Where all of a column
    ends in more zeros than chance allows, they are no digits that were reckoned.
    """
    numbers = [entry for entry in _numbers(column) if entry.value]
    plains = {entry.digits[0].plain for entry in numbers}
    if len({len(plain.partition(".")[2]) for plain in plains}) != 1 or "." not in min(plains):
        return
    figures = [plain.replace(".", "").lstrip("0") for plain in plains]
    kept = max(_FEWEST_KEPT, *(len(each.rstrip("0")) for each in figures))
    if sum(max(len(each) - kept, 0) for each in figures) >= _PADDING:
        for entry in numbers:
            entry.step *= 10 ** max(_figures(entry) - kept, 0)
