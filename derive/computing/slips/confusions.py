"""How one number or name turns into another in print, and how likely each way is."""

from __future__ import annotations

import math
import re
from enum import Enum
from functools import lru_cache

from derive.basics.regexes import regex
from derive.computing.slips.catalogue import Cause

_CONFUSED_DIGITS = "06 08 09 17 14 35 38 56 58 68 89 27 23 49".split()
_CONFUSED_LETTERS = (
    {"l", "I", "1"}, {"kappa", "z", "alpha", "x", "k"}, {"v", "nu"}, {"a", "alpha"}, {"c", "e"},
    {"q", "Q", "rho", "p"}, {"J", "I", "Delta"}, {"o", "O", "0"}, {"u", "n", "mu"}, {"b", "h", "6"},
    {"w", "omega"}, {"e", "epsilon"}, {"beta", "B", "rho"}, {"S", "s", "5"}, {"k", "h"},
)  # fmt: skip
_SAME_SHAPE = (
    {"a", "alpha"}, {"v", "nu"}, {"w", "omega"}, {"e", "epsilon"}, {"p", "rho"}, {"x", "chi"},
    {"o", "0"}, {"n", "u"}, {"phi", "psi"}, {"varphi", "psi"}, {"xi", "zeta"},
)  # fmt: skip
#: Whoever copies a page takes these for one another too. As slips in algebra they are too rare to try.
_MISCOPIED = (
    {"y", "gamma"}, {"x", "kappa", "chi"}, {"l", "1"}, {"u", "mu"}, {"n", "eta"}, {"i", "iota"},
)  # fmt: skip
_HALF_ALIKE = (
    {"r", "v", "nu"}, {"t", "f"}, {"t", "tau", "r"}, {"y", "v"}, {"u", "v"}, {"u", "a", "alpha"},
    {"g", "q", "rho"}, {"d", "delta"}, {"o", "sigma"}, {"c", "e"}, {"b", "h"}, {"k", "h"},
    {"k", "kappa"}, {"l", "t", "i"}, {"l", "I"}, {"I", "J"}, {"G", "O", "C"}, {"O", "Q"},
    {"O", "Theta", "Phi"}, {"F", "P"}, {"R", "K"}, {"R", "B"}, {"B", "beta"}, {"gamma", "nu"},
)  # fmt: skip
#: In the small type of an index: what is printed, and what it stands for.
_MISREAD_INDICES = frozenset(["l1", "i1", "1I", "o0", "O0", "0o"])
_ALIKE_INDICES = ({"1", "l", "i", "I"}, {"1", "t"}, {"1", "x"}, {"2", "z"})
_SAME_IN_BOTH_CASES = "ckopsuvwxz"
#: The unit stands before the decimal mark: 9^k,20.
_RAISED_UNIT = regex(r"\d+(\^(?:[A-Za-z]|\{.*[A-Za-z].*\}))(\{?[.,]\}?)\d+")
_NAME_PARTS = regex(r"[A-Za-z]+|\d")


@lru_cache(maxsize=4096)
def digit_slip(printed: str, right: str) -> tuple[str, float] | None:
    """How the digits `right` could have become `printed`, and what that costs."""
    if len(printed) == len(right):
        places = [
            i for i, pair in enumerate(zip(printed, right, strict=True)) if pair[0] != pair[1]
        ]
        if len(places) == 1 and "." not in printed[places[0]] + right[places[0]]:
            wrong, true = printed[places[0]], right[places[0]]
            if "".join(sorted(wrong + true)) in _CONFUSED_DIGITS:
                return Cause.DIGIT_MISREAD.of(true, wrong)
            return Cause.DIGIT.of(wrong, true)
        bare, bare_right = printed.replace(".", ""), right.replace(".", "")
        swaps = (bare[:i] + bare[i + 1] + bare[i] + bare[i + 2 :] for i in range(len(bare) - 1))
        if len(places) == 2 and printed.find(".") == right.find(".") and bare_right in swaps:
            return Cause.DIGITS_SWAPPED.of()
    count = "too many" if len(printed) > len(right) else "lost"
    if (
        printed != right
        and len({each.replace(".", "").strip("0") for each in (printed, right)}) < 2
    ):
        if "." in printed + right:
            return Cause.DECIMAL_MARK.of()
        if abs(len(printed) - len(right)) == 1:
            # A long run of zeros is easily miscounted.
            is_run = printed.endswith("000") and right.endswith("000")
            return (Cause.ZERO_OF_MANY if is_run else Cause.ZERO_COUNT).of(count)
    short, long = sorted((printed, right), key=len)
    if any(long[:i] + long[i + 1 :] == short for i in range(len(long)) if long[i] != "."):
        return Cause.DIGIT_COUNT.of(count)
    return None


@lru_cache(maxsize=4096)
def respell(printed: str, plain: str, decimal: str, read: str = "") -> str:
    """The digits `plain`, with the decimal mark and the grouping of `printed`. `read` is how that
    was read, where its neighbours may have shown its marks to be other than the text's.
    """
    shown = printed.replace("\\,", "")
    # A spreadsheet shows 1180.00 with no decimals, and then none of its marks is the decimal one.
    if "." in read and sum(map(str.isdigit, shown)) > read.index("."):
        decimal = next((sign for sign in reversed(shown) if sign in ",.·"), decimal)
    elif read and "." not in plain and decimal in shown:
        decimal = ",."[decimal == ","]  # Here the text's decimal mark parts thousands.
    if re.fullmatch(r"\d(?: \d| ?[.,] \d| \{ ?[.,] ?\} \d)+", printed):
        # OCR's spelling, with a space after every sign.
        tight = respell(printed.replace(" ", ""), plain, decimal)
        return " ".join(re.findall(r"\{.\}|.", tight))
    if raised := _RAISED_UNIT.fullmatch(printed):
        whole, _, fraction = plain.partition(".")
        return whole + raised[1] + (raised[2] + fraction if fraction else "")
    old = re.findall(r"\d", printed)
    new = plain.replace(".", "")
    runs = re.findall(r"\d+|\D+", printed)
    marks = [
        run
        for run in runs
        if re.fullmatch(r"\{?(?:[.,·]|\\cdot) ?\}?", run)
        and (decimal in run or "cdot" in run or (len(runs) < 4 and len(runs[-1]) != 3))
    ]
    decimals = sum(map(str.isdigit, printed.rpartition(marks[-1])[2])) if marks else 0
    if len(old) == len(new) and decimals == len(plain.partition(".")[2]):
        digits = iter(new)
        return re.sub(r"\d", lambda _: next(digits), printed)
    whole, _, fraction = plain.partition(".")
    group = next((run for run in runs[1:] if not run.isdigit() and run not in marks), "")
    if group and len(whole) > 3:
        whole = f"{int(whole):,}".replace(",", group)
    return whole + ((marks[-1] if marks else decimal) + fraction if fraction else "")


def confused_with(digit: str) -> list[str]:
    return [pair.replace(digit, "") for pair in _CONFUSED_DIGITS if digit in pair]


def near_numbers(plain: str) -> list[str]:
    digits = [
        plain[:i] + d + plain[i + 1 :]
        for i in range(len(plain))
        if plain[i] != "."
        for d in "0123456789"
    ]
    swapped = [
        plain[:i] + plain[i + 1] + plain[i] + plain[i + 2 :]
        for i in range(len(plain) - 1)
        if plain[i : i + 2].isdigit()
    ]
    return [*digits, *swapped, plain + "0", plain[:-1], plain[1:]]


def numbers_within(plain: str, ranges: list[tuple[float, float]]) -> list[str]:
    """The numbers like `plain` that lie in the ranges, those nearest the middle first."""
    places, found = len(plain.partition(".")[2]), []
    for low, high in ranges:
        if not 0 <= high < 1e15 or math.isnan(low):
            continue
        # Most ranges are narrow, and hold no number of about as many digits.
        scale = 10 ** min(len(plain) + 2, 15)
        if math.ceil(low * scale) > high * scale:
            continue
        low, centre = max(low, 0), (low + high) / 2
        near = []
        for decimals in (places, places + 1, places - 1)[: 3 if places else 1]:
            scale = 10**decimals
            first, last = math.ceil(low * scale), math.floor(high * scale)
            if last - first < 12:
                near += [f"{count / scale:.{decimals}f}" for count in range(first, last + 1)]
            elif decimals == places:
                near += near_numbers(plain)
        if centre > 0 and (digits := plain.replace(".", "").lstrip("0")):
            shift = round(math.log10(centre / int(digits)))
            near.append(f"{int(digits) * 10.0**shift:.{min(max(-shift, 0), 30)}f}")
        near = [
            text for text in dict.fromkeys(near) if text.strip(".") and low <= float(text) <= high
        ]
        found += sorted(near, key=lambda text: abs(float(text) - centre))
    return found


@lru_cache(maxsize=4096)
def letter_slip(printed: str, right: str) -> tuple[str, float]:
    old, new = _NAME_PARTS.findall(printed), _NAME_PARTS.findall(right)
    changed = [set(pair) for pair in zip(old, new, strict=False) if pair[0] != pair[1]]
    is_alike = len(changed) == 1 and any(changed[0] <= group for group in _CONFUSED_LETTERS)
    is_other_case = printed.swapcase() == right and right.lower() in _SAME_IN_BOTH_CASES
    if is_other_case or (is_alike and len(old) == len(new)):
        return Cause.LETTER_MISREAD.of(right, printed)
    if printed.isdigit():
        return Cause.DIGIT_FOR_LETTER.of(printed, right)
    if old[:1] == new[:1]:
        return Cause.PRIME_OR_INDEX.of(printed, right)
    return (Cause.LETTER if len(changed) <= 1 else Cause.NAME).of(printed, right)


def look_alikes(letter: str) -> list[str]:
    """The letters that a compositor may take for this one, its other case first."""
    confused = {other for group in _SAME_SHAPE if letter in group for other in group}
    return [letter[0].swapcase() + letter[1:], *sorted(confused - {letter})]


class Likeness(Enum):
    """How a name resembles the one that it may stand for."""

    SHAPE = "same shape"
    ROUGH = "like shape"
    SIZE = "same shape in the other case"
    CASE = "other case"
    MARK_LOST = "prime, dot or index lost"
    INDEX = "index of like shape"


def _among(groups: tuple[set[str], ...], *signs: str) -> bool:
    return any(group.issuperset(signs) for group in groups)


@lru_cache(maxsize=4096)
def likeness(printed: tuple[str, str], right: tuple[str, str]) -> Likeness | None:
    """Each is a letter, and its index and primes.

    >>> likeness(("y", "_0"), ("gamma", "_0")).value
    'same shape'
    """
    (old, old_mark), (new, new_mark) = printed, right
    if old == new:
        if new_mark == f"{old_mark}'" or (not old_mark and len(new_mark) == 2):
            return Likeness.MARK_LOST
        indices = old_mark[1:], new_mark[1:]
        if "".join(indices) in _MISREAD_INDICES:
            return Likeness.INDEX
        return Likeness.ROUGH if _among(_ALIKE_INDICES + _HALF_ALIKE, *indices) else None
    if old_mark != new_mark:
        return None
    if new in (f"{old}dot", f"{old}ddot", f"{old}bar"):
        return Likeness.MARK_LOST
    if old.lower() == new.lower():
        return Likeness.SIZE if old.lower() in {*_SAME_IN_BOTH_CASES, "psi"} else Likeness.CASE
    if _among(_SAME_SHAPE + _MISCOPIED, old, new):
        return Likeness.SHAPE
    return Likeness.ROUGH if _among(_HALF_ALIKE, old, new) else None
