"""Exact rationals, and rational intervals that are certain to hold an irrational value."""

from __future__ import annotations

from functools import cache
from math import isqrt
from typing import Any, TypeAlias

from flint import arb, ctx, fmpq, fmpz

from derive.basics import limits
from derive.basics.exact import Fraction
from derive.errors import NotReal, Singular, Undecidable, Undefined

#: sech x is 1 / cosh x, and asec x is acos(1 / x).
RECIPROCAL_OF = {
    "cot": "tan",
    "sec": "cos",
    "csc": "sin",
    "coth": "tanh",
    "sech": "cosh",
    "csch": "sinh",
}
OF_RECIPROCAL = {f"a{name}": f"a{other}" for name, other in RECIPROCAL_OF.items()}
_MONOTONIC = frozenset(("ln", "asin", "acos", "acosh", "atanh"))


class Interval:
    __slots__ = ("high", "low")

    def __init__(self, low: Fraction, high: Fraction) -> None:
        self.low, self.high = low, high

    def __repr__(self) -> str:
        return f"[{float(self.low)}, {float(self.high)}]"

    def __neg__(self) -> Interval:
        return Interval(-self.high, -self.low)

    def __add__(self, other: Value) -> Interval:
        low, high = bounds(other)
        return Interval(self.low + low, self.high + high)

    def __sub__(self, other: Value) -> Interval:
        return self + -other

    def __rsub__(self, other: Value) -> Interval:
        return -self + other

    def __mul__(self, other: Value) -> Interval:
        low, high = bounds(other)
        if self.low.numerator >= 0 and low.numerator >= 0:
            return Interval(self.low * low, self.high * high)
        corners = [
            mine * theirs
            for mine in (self.low, self.high)
            for theirs in ((low,) if low is high else (low, high))
        ]
        return Interval(min(corners), max(corners))

    __radd__ = __add__
    __rmul__ = __mul__


Value: TypeAlias = Fraction | Interval


def bounds(value: Value) -> tuple[Fraction, Fraction]:
    return (value.low, value.high) if isinstance(value, Interval) else (value, value)


def middle(value: Value) -> Fraction:
    return (value.low + value.high) / 2 if isinstance(value, Interval) else value


def hull(*values: Value) -> Interval:
    return Interval(min(bounds(v)[0] for v in values), max(bounds(v)[1] for v in values))


def gap(first: Value, second: Value) -> Fraction:
    """How far apart they are at the least."""
    (low, high), (other_low, other_high) = bounds(first), bounds(second)
    return max(low - other_high, other_low - high, Fraction(0))


def overlap(first: Value, second: Value) -> bool:
    if isinstance(first, Interval) or isinstance(second, Interval):
        (low, high), (other_low, other_high) = bounds(first), bounds(second)
        return low <= other_high and other_low <= high
    return first == second


def absolute(value: Value) -> Value:
    if not isinstance(value, Interval):
        return abs(value)
    ends = abs(value.low), abs(value.high)
    return Interval(Fraction(0) if value.low <= 0 <= value.high else min(ends), max(ends))


def reciprocal(value: Value) -> Value:
    if isinstance(value, Interval):
        if not value.low <= 0 <= value.high:
            return Interval(1 / value.high, 1 / value.low)
    elif value:
        return 1 / value
    raise Singular("it divides by zero")


def bits(value: Value) -> int:
    if isinstance(value, Interval):
        return max(bits(value.low), bits(value.high))
    return max(value.numerator.bit_length(), value.denominator.bit_length())


def too_large() -> Undecidable:
    return Undecidable(f"a number in it has more than {limits.NUMBER_BITS * 3 // 10} digits")


def _whole_root(number: int, index: int) -> int:
    if index == 2:
        return isqrt(number)
    return int(fmpz(number).root(index))


def _root(value: Value, index: int, digits: int) -> Value:
    """Exact where the root is rational, and otherwise enclosed by whole roots of scaled numbers."""
    if isinstance(value, Fraction):
        root = Fraction(_whole_root(value.numerator, index), _whole_root(value.denominator, index))
        if root**index == value:
            return root
    low, high = bounds(value)
    shift = (
        digits * 10 // 3
        + max(high.denominator.bit_length() - high.numerator.bit_length(), 0) // index
    )
    first, last = (
        _whole_root((end.numerator << shift * index) // end.denominator, index)
        for end in (low, high)
    )
    return Interval(Fraction(first, 1 << shift), Fraction(last + 1, 1 << shift))


def power(base: Value, exponent: Value, digits: int) -> Value:
    low, high = bounds(base)
    if isinstance(exponent, Fraction):
        count, index = exponent.numerator, exponent.denominator
        if low <= 0 <= high and count <= 0:
            raise Undefined("it raises zero to a power that is not positive")
        if index == 1 and (bits(base) - 1) * abs(count) <= limits.NUMBER_BITS:
            if isinstance(base, Fraction):
                return base**count
            ends = bounds(absolute(base)) if count % 2 == 0 else (low, high)
            return hull(ends[0] ** count, ends[1] ** count)
        if high < 0 and index % 2:
            size = power(-base, exponent, digits)
            return -size if count % 2 else size
        if low >= 0 and 1 < index <= 12:
            return power(_root(base, index, digits), Fraction(count), digits)
    if low <= 0:
        raise NotReal("it takes a root of a number that is not positive")
    return function("exp", exponent * function("ln", base, digits), digits)


def to_ball(value: Value, digits: int) -> Any:
    """As a ball of FLINT's, whose later operations keep so many digits."""
    ctx.prec = digits * 10 // 3 + 10
    low, high = bounds(value)
    ball = arb(fmpq(low.numerator, low.denominator))
    return ball if low is high else ball.union(arb(fmpq(high.numerator, high.denominator)))


def from_ball(ball: Any) -> Interval:
    if not ball.is_finite():
        raise Undefined("it has no finite value")
    ends = []
    for end in (ball.lower(), ball.upper()):
        mantissa, exponent = map(int, end.man_exp())
        if abs(exponent) > limits.NUMBER_BITS:
            raise too_large()
        ends.append(Fraction(mantissa << max(exponent, 0), 1 << max(-exponent, 0)))
    return Interval(*ends)


@cache
def constant(name: str, digits: int) -> Value:
    if name == "i":
        raise Undecidable("it is a complex number")
    one = to_ball(Fraction(1), digits)
    return from_ball(arb.pi() if name == "pi" else one.exp())


def function(name: str, value: Value, digits: int) -> Value:
    """A known function of one argument, enclosed with FLINT's ball arithmetic."""
    if name in OF_RECIPROCAL:
        return function(OF_RECIPROCAL[name], reciprocal(value), digits)
    low, high = bounds(value)
    grows = name == "exp" or (name.endswith("h") and not name.startswith("a"))
    if name != "ln" and max(-low, high) > (limits.NUMBER_BITS if grows else 2**1000):
        raise too_large()
    if name == "ln" and low == high == 0:
        raise Singular("it takes the logarithm of zero")
    if (
        (name == "ln" and low <= 0)
        or (name in ("asin", "acos", "atanh") and (low < -1 or high > 1))
        or (name == "acosh" and low < 1)
    ):
        raise NotReal(f"{name} has no real value there")
    method = "log" if name == "ln" else name
    if name in _MONOTONIC and low is not high:
        # A ball around both ends could reach outside the function's domain.
        return hull(*(from_ball(getattr(to_ball(end, digits), method)()) for end in (low, high)))
    return from_ball(getattr(to_ball(value, digits), method)())
