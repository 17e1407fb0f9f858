"""A measure that the prose repeats in another unit keeps the factor that the text uses elsewhere.

Feet and pounds differ from country to country, so the factor is learned from the text's other
conversions between the same two units. One that departs from it is queried.

Fails:
    Pipes of 12 inches (305 mm), 16 inches (406 mm), 14 inches (356 mm) and 18 inches (475 mm).

Passes:
    Pipes of 12 inches (305 mm), 16 inches (406 mm), 14 inches (356 mm) and 18 inches (457 mm).
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from derive.claims import Verdict
from derive.computing.comparing.findings import Finding
from derive.computing.comparing.rounding import DEFAULT_TOLERANCE, SURE_DIGITS
from derive.computing.slips.catalogue import Cause
from derive.computing.slips.confusions import digit_slip, numbers_within, respell
from derive.computing.slips.edits import Print, Slip
from derive.context.assumptions import CUSTOM, FACTOR_OF_UNITS
from derive.context.book import Book
from derive.context.judged import Judged
from derive.context.notations.conversions import Conversion, Measure, conversions
from derive.reading.tokens import Splice

#: In bits: what the other conversions must show, to query one and to confirm one.
_TO_QUERY, _TO_CONFIRM = 8, 12
#: With no slip to explain it, a smaller miss may be a rounder factor, and a larger another measure.
_MISS = 0.01, 0.4
#: As a share: how well a slip must mend it.
_CLOSE = 0.001
_MOST_WITNESSES = 40


def _step(measure: Measure) -> float:
    """The zeros that end a whole number may be rounding."""
    number = measure.number
    if not number or not number.whole:
        return float(number.step) if number else 0
    return 10.0 ** (len(number.plain) - len(number.plain.rstrip("0"))) / (
        1 + (number.plain[-1] == "0")
    )


def _slack(each: Conversion) -> float:
    """As a share. Whole numbers that are converted are exact, and decimals may be rounded."""
    first = each.first
    rounded = _step(first) / first.size / 2 if first.number and not first.number.whole else 0
    return max(_step(each.second) / each.second.size + rounded, float(DEFAULT_TOLERANCE))


def _factor(each: Conversion) -> float:
    return each.second.size / each.first.size


def _keeps(each: Conversion, factor: float) -> bool:
    return abs(factor / _factor(each) - 1) <= _slack(each)


def _customs(others: Sequence[Conversion]) -> list[tuple[float, float, int]]:
    """Each factor with the bits that speak for it, and how many keep it; the best first."""
    found = []
    for factor in map(_factor, sorted(others, key=_slack)):
        keeping = {each.first.size: each for each in others if _keeps(each, factor)}.values()
        bits = sorted(max(-math.log2(2 * _slack(each)), 0) for each in keeping)
        weights = [(each.second.size / _step(each.second)) ** 2 for each in keeping]
        mean = sum(w * _factor(e) for w, e in zip(weights, keeping, strict=True)) / sum(weights)
        # The one that gave the factor shows nothing.
        found.append((sum(bits[:-1]), mean, len(keeping)))
    return sorted(found, key=lambda custom: -custom[0])


def _edit(measure: Measure, plain: str, cause: tuple[str, float], source: Print) -> Slip:
    text = respell(source.text(measure.start, measure.end), plain, source.decimal)
    return Slip((Splice(measure.start, measure.end, text),), *cause, "digit")


def _slips(each: Conversion, factor: float, source: Print) -> Iterator[Slip]:
    for measure, right in (
        (each.second, each.first.size * factor),
        (each.first, each.second.size / factor),
    ):
        if number := measure.number:
            share = _step(each.second) * 0.6 / each.second.size if measure is each.first else 0
            room = max(right * max(share, _CLOSE), float(number.step) * 0.6 * (not share))
            nearest = [f"{right:.{number.places + more}f}" for more in (0, 1)]
            for plain in [*nearest, *numbers_within(number.plain, [(right - room, right + room)])]:
                cause = digit_slip(number.plain, plain)
                if cause and abs(float(plain) - right) <= min(room, 0.02 * right):
                    yield _edit(measure, plain, cause, source)


def _judged(
    each: Conversion, others: Sequence[Conversion], name: str, source: Print
) -> Judged | None:
    customs, number = _customs(others), each.second.number
    assert number
    claim = Judged(name, each.first.start, each.second.end, Finding(Verdict.UNCHECKED, ""))
    claim.assumptions = (FACTOR_OF_UNITS,)
    kept = next((custom for custom in customs if _keeps(each, custom[1])), None)
    bits, factor, count = kept or customs[0]
    words = f"{count} other conversions take 1 {each.first.unit} as {factor:.4g} {each.second.unit}"
    if kept:
        claim.finding = Finding(Verdict.CONFIRMED, words, "arithmetic")
        return claim if bits >= _TO_CONFIRM and len(number.figures) > 1 else None
    right = f"{each.first.size * factor:.{number.places}f}"
    slip = min(_slips(each, factor, source), key=lambda slip: slip.cost, default=None)
    miss = abs(_factor(each) / factor - 1)
    is_plain = count >= CUSTOM and _MISS[0] < miss < _MISS[1] and len(number.figures) >= SURE_DIGITS
    if (
        bits < _TO_QUERY
        or 2 * count < len({e.first.size for e in others})
        or not (slip or is_plain)
    ):
        return None
    claim.finding = Finding(Verdict.ERRATUM, f"{words}, which gives {right}", "arithmetic", right)
    claim.remedy = slip or _edit(each.second, right, Cause.OTHER_NUMBER.of(), source)
    return claim


def decide(book: Book) -> Iterator[Judged]:
    alike = defaultdict[tuple[str, str], list[Conversion]](list)
    found = list(conversions(book.text))
    for each in found:
        alike[each.units].append(each)
    for count, each in enumerate((e for e in found if not e.is_equation), 1):
        nearest = sorted(alike[each.units], key=lambda e: abs(e.first.start - each.first.start))
        # A repetition bears out nothing, though it may repeat the fault.
        others = [e for e in nearest[:_MOST_WITNESSES] if e.first.size != each.first.size]
        if others and (claim := _judged(each, others, f"conversion:prose:{count}", book.source)):
            yield claim
