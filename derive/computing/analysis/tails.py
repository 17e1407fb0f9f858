"""Where a sequence is going, from some of its members. The radius of a result is an estimate."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import cache
from itertools import accumulate

from flint import acb, arb

from derive.errors import Undefined

_TERMS = 128
#: The members at these multiples of one index are extrapolated.
MULTIPLES = range(1, 9)


def blurred(value: acb, error: arb | float) -> acb:
    return value + acb(arb(0, error), 0 if value.imag.is_zero() else arb(0, error))


def extrapolated(members: Sequence[complex]) -> tuple[complex, float]:
    """The limit and its error, if the members at MULTIPLES are a power series in 1/n."""
    row, last = list(members), members[-1]
    for gap in range(1, len(members)):
        last = row[-1]
        row = [((k + 1 + gap) * row[k + 1] - (k + 1) * row[k]) / gap for k in range(len(row) - 1)]
    return row[0], 10 * abs(row[0] - last) + 1e-10 * abs(members[-1])


@cache
def _fading(count: int) -> list[float]:
    return [math.erfc(10 * k / count - 5) / 2 for k in range(count)]


def _faded(terms: list[complex]) -> tuple[complex, float]:
    """Terms that oscillate are summed fast by fading them out smoothly."""
    first, second = (
        sum(term * weight for term, weight in zip(terms, _fading(count), strict=False))
        for count in (_TERMS, _TERMS * 7 // 8)
    )
    return first, 4 * abs(first - second) + 1e-10 * max(map(abs, terms))


def infinite_sum(term: Callable[[int], acb]) -> acb:
    """Of term(0), term(1) and so on. Raises Undefined unless it plainly converges."""
    terms: list[complex] = []
    largest, negligible = 0.0, 0
    for index in range(_TERMS):
        value = term(index)
        if not value.is_finite() or not abs(value) < 1e12 or value.rad() > 1e-12:
            raise Undefined("its series does not converge numerically")
        terms.append(complex(value))
        largest = max(largest, abs(terms[-1]))
        negligible = negligible + 1 if abs(terms[-1]) <= 1e-15 * largest else 0
        if negligible > 7 and (largest or index > 30):
            return blurred(acb(sum(terms)), 1e-12 * largest)
    early, late = (max(map(abs, terms[at : at + 24])) for at in (24, _TERMS - 24))
    # Fading would give 1 - 1 + 1 - ... a sum too.
    if late > 0.8 * early:
        raise Undefined("the terms of its series do not die away")
    sums = list(accumulate(terms))
    steady = extrapolated([sums[_TERMS // len(MULTIPLES) * k - 1] for k in MULTIPLES])
    total, error = min(steady, _faded(terms), key=lambda found: found[1])
    return blurred(acb(total), error)


def limit_of(members: Sequence[acb]) -> acb:
    """From three members, each very much further out than the one before."""
    if not all(member.is_finite() for member in members):
        raise Undefined("it has no value near its limit")
    first, second, third = members
    if all(member.imag.is_zero() for member in members):
        for sign in (1, -1):
            a, b, c = (sign * member.real for member in members)
            if b > a + 1 > 2 and c - b > (b - a) * 0.9:
                return acb(sign * math.inf)
    error = abs(first - third).upper() + abs(second - third).upper()
    return blurred(third, error + 1e-25)
