"""The values of a table's numbers, which only their neighbours settle: whether a mark parts
thousands, and which leading digits are left out.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise, takewhile

from derive.basics.regexes import regex
from derive.reading.numerals import read_numeral
from derive.reading.tables.entries import Entry, Kind

_EITHER = regex(r"[1-9]\d{0,2}([.,])\d{3}")
_SURELY_GROUPED = regex(r"[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})+")
_DECIMAL = regex(r"\d*([.,])\d+")
#: More than floating point holds.
_MOST_DIGITS = 15


def _uses(entries: Iterable[Entry]) -> tuple[set[str], set[str]]:
    """The marks that are seen to be decimal, and those that are seen to part thousands."""
    texts = [entry.digits[0].text for entry in entries if entry.digits]
    open_marks = [match[1] for text in texts if (match := _EITHER.fullmatch(text))]
    decimal = {m[1] for t in texts if (m := _DECIMAL.fullmatch(t)) and not _EITHER.fullmatch(t)}
    grouping = {match[1] for text in texts if (match := _SURELY_GROUPED.fullmatch(text))}
    # Beside decimals, 950 would be printed 0,950, and 1900 would not stand beside 1,950.
    lengths = Counter(len(text) for text in texts if text.isdigit())
    if lengths[3] > sum(count for length, count in lengths.items() if length > 3):
        grouping |= set(open_marks)
    return decimal, grouping


def _set_value(entry: Entry, grouping: set[str]) -> None:
    digits = entry.digits[0] if entry.digits else None
    value = 0.0
    if digits:
        text = digits.text.replace("'", " ").replace("’", " ")
        last = next((sign for sign in reversed(text) if sign in ".,·"), ".")
        is_grouped = last in grouping and _EITHER.fullmatch(text)
        read = read_numeral(text.replace(last, "") if is_grouped else text, last)
        if not read or read[0].digits > _MOST_DIGITS:
            entry.kind = Kind.OTHER
            return
        entry.digits = (digits._replace(plain=read[0].plain),)
        value = float(read[0].plain) * digits.weight
        entry.step = entry.step or 10.0 ** -read[0].places
    entry.value = (value + entry.implied) * (-1 if entry.is_negative else 1)


def set_values(columns: Sequence[Sequence[Entry]], decimal: str, is_certain: bool = False) -> None:
    """A mark that `is_certain` to be the decimal one parts no thousands."""
    numbers = [[entry for entry in column if entry.kind == Kind.NUMBER] for column in columns]
    uses = [_uses(column) for column in numbers]
    decimals = {mark for seen, _ in uses for mark in seen}
    groupings = {mark for _, seen in uses for mark in seen} | ({".", ","} - {decimal})
    for column, (own_decimals, own_groupings) in zip(numbers, uses, strict=True):
        grouping = (groupings - decimals) | (own_groupings - own_decimals)
        for entry in column:
            _set_value(entry, grouping - {decimal} if is_certain else grouping)


def _completed(short: Entry, full: Entry, last: float) -> float:
    """What to add to `short` so that it comes nearest to the number before it."""
    plain = short.digits[0].plain
    unit = 10 ** len(plain.lstrip(".")) * full.step if plain[0] != "." else 1.0
    own = short.value if plain[0] == "." else short.value * full.step
    return round((last - own) / unit) * unit


def restore_leading_digits(line: Sequence[Entry], drops_zeros: bool = False) -> None:
    """In 0,4771 4914 5051 5185, the later numbers are 0,4914 and so on. Where the file
    `drops_zeros`, the 11 below 10,25 is rather 11,00.
    """
    numbers = [e for e in line if e.kind == Kind.NUMBER and len(e.digits) == 1 and not e.implied]
    if len(numbers) < 5 or any(entry.sign for entry in numbers):
        return
    full = numbers[0]
    lengths = [len(entry.digits[0].plain) for entry in numbers]
    length, count = Counter(lengths).most_common(1)[0]
    short = [entry for entry, own in zip(numbers, lengths, strict=True) if own == length]
    plains = [entry.digits[0].plain for entry in short]
    are_decimals = all(plain[0] == "." for plain in plains) and short[0].step == full.step
    are_tails = (
        all(map(str.isdigit, plains))
        and length >= (4 if drops_zeros else 2)
        and (
            (full.step < 1 and length <= round(-_exponent(full.step)))
            or any(plain[0] == "0" for plain in plains)
        )
    )
    is_headed = lengths[0] > length and all(own in (length, lengths[0]) for own in lengths)
    if not (is_headed and count >= 0.7 * len(numbers) and (are_decimals or are_tails)):
        return
    values, implied = [full.value], {}
    for entry, own in zip(numbers[1:], lengths[1:], strict=True):
        if own == length:
            implied[entry] = _completed(entry, full, values[-1])
            values.append(implied[entry] + entry.value * (1 if are_decimals else full.step))
        else:
            values.append(entry.value)
    rises = [b > a for a, b in pairwise(values) if a != b]
    if max(sum(rises), len(rises) - sum(rises)) >= 0.85 * len(rises):
        for entry, value in zip(numbers, values, strict=True):
            if entry in implied:
                weight = 1 if are_decimals else full.step
                entry.digits = (entry.digits[0]._replace(weight=weight),)
                entry.value, entry.step, entry.implied = value, full.step, implied[entry]


def _exponent(step: float) -> float:
    return float(f"{step:e}".partition("e")[2])


def restore_wrapped(entries: Sequence[Entry]) -> None:
    """Readings such as 9,87 and 0,12 stand for 29,87 and 30,12 where all keep near the turn."""
    numbers = [e for e in entries if e.kind == Kind.NUMBER and e.step < 0.05 and len(e.digits) == 1]
    high = [entry for entry in numbers if 8 <= entry.value < 10]
    low = [entry for entry in numbers if 0 <= entry.value < 1.5]
    if not high or not low or len(numbers) < 20 or len(high) + len(low) < 0.97 * len(numbers):
        return
    # Two columns of different quantities may look so too, but then no column holds both kinds.
    columns = [{entry.address[1] for entry in kind} for kind in (high, low)]
    if 2 * len(columns[0] & columns[1]) > len(columns[0] | columns[1]):
        # So does one that has lost its point, as 0240 has.
        width = len(low[0].digits[0].text) - 1
        lost = [
            e for e in entries if e.kind == Kind.NUMBER and e.text.isdigit() and e.text[0] == "0"
        ]
        for entry in low + [each for each in lost if len(each.text) == width]:
            entry.implied, entry.value = 10, entry.value + 10


def carry_signs(column: Sequence[Entry]) -> None:
    """In −2,59 above 2,63 and 2,66, the sign is printed once for all, up to the next sign."""
    numbers = [entry for entry in column if entry.kind == Kind.NUMBER]
    if len(numbers) < 6 or not numbers[0].is_negative or numbers[0].is_complement:
        return
    first, second, third = (abs(entry.value) for entry in numbers[:3])
    under = list(takewhile(lambda entry: not entry.sign and entry.value, numbers[1:]))
    if len(under) > 2 and abs(first - 2 * second + third) <= abs(third - second) / 2:
        for entry in under:
            entry.value, entry.is_under_minus = -entry.value, True
