"""Functions of whole numbers, and the greatest and least of several numbers."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import gcd, lcm

from flint import fmpz

from derive.basics.exact import Fraction
from derive.errors import Undecidable

#: Beyond this, factoring takes too long.
_FACTORABLE = 10**24


def _whole(values: Sequence[Fraction]) -> list[int]:
    if any(value.denominator != 1 for value in values):
        raise Undecidable("it needs a whole number where there is none")
    return [value.numerator for value in values]


def _totient(values: Sequence[Fraction]) -> int:
    numbers = _whole(values)
    if len(numbers) != 1 or not 0 < numbers[0] < _FACTORABLE:
        raise Undecidable("Euler's function is not computed for this argument")
    return int(fmpz(numbers[0]).euler_phi())


def _jacobi(values: Sequence[Fraction]) -> int:
    """Authors differ on an even or negative denominator."""
    above, below = _whole(values)
    if below < 3 or below % 2 == 0 or gcd(above, below) != 1:
        raise Undecidable("Legendre's symbol is not defined for these numbers")
    return int(fmpz(above).jacobi(below))


FUNCTIONS: dict[str, Callable[[Sequence[Fraction]], Fraction | int]] = {
    "max": max,
    "min": min,
    "gcd": lambda values: gcd(*_whole(values)),
    "lcm": lambda values: lcm(*_whole(values)),
    "totient": _totient,
    "jacobi": _jacobi,
}
