"""The value of a tree: exact where it is rational, enclosed in an interval where it is not."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache, partial
from hashlib import blake2b
from math import factorial, isqrt, prod
from operator import methodcaller

from derive.basics import limits
from derive.basics.exact import Fraction
from derive.computing import intervals
from derive.computing.floats import integrate
from derive.computing.intervals import Interval, Value
from derive.computing.programs import FIELD, PLACE, Arithmetic, Operation, Step, program
from derive.computing.trees import determinant, has_limits, substitute
from derive.errors import Undecidable, Undefined
from derive.reading.formulas.nodes import Node, exact

_MOST_DIGITS = 4_000


@lru_cache(maxsize=4096)
def _draw(*keys: object) -> int:
    return int.from_bytes(
        blake2b(repr(keys).encode(errors="replace"), digest_size=8).digest(), "big"
    )


@dataclass(frozen=True)
class Point:
    """Random values for symbols, drawn from a seed that depends on the claim.

    Points take turns: between 0 and 1, between 1 and 9, and then twice of either sign.
    """

    seed: str
    number: int
    positive: frozenset[str] = frozenset()
    whole: frozenset[str] = frozenset()

    @property
    def signed(self) -> bool:
        return self.number % 4 >= 2

    def value(self, name: str) -> Fraction:
        draw = _draw(self.seed, self.number, name)
        if name in self.whole:
            return Fraction(1 + draw % 9)
        small = self.number % 2 == 0
        value = Fraction(1009 + draw % 7993, 10007 if small else 1009)
        negative = (
            self.signed and name not in self.positive and (draw >> 20 & 1 or self.number == 2)
        )
        return -value if negative else value


@dataclass
class Valuation:
    """What symbols and printed numbers stand for."""

    definitions: Mapping[str, Node] = field(default_factory=dict)
    point: Point | None = None
    #: The value of a printed number, where that is not simply what its digits say.
    literal: Callable[[Node], Value] | None = None
    digits: int = 50
    known: dict[str, Value] = field(default_factory=dict)

    def symbol(self, name: str) -> Value:
        if name not in self.known:
            if name in self.definitions:
                self.known[name] = evaluate(self.definitions[name], self)
            elif self.point:
                self.known[name] = self.point.value(name)
            else:
                raise Undecidable(f"{name} has no value here")
        return self.known[name]

    def value(self, node: Node) -> Value:
        return evaluate(node, self)


def evaluate(node: Node, valuation: Valuation) -> Value:
    value: Value = program(node, _enclosing(valuation.digits))(valuation)
    return value


def _within_limit(operation: Operation | None, first: Value, second: Value) -> Value:
    assert operation
    value: Value = operation(first, second)
    if intervals.bits(value) > limits.NUMBER_BITS:
        raise intervals.too_large()
    return value


@cache
def _enclosing(digits: int) -> Arithmetic:
    """The arithmetic of fractions, and of intervals that keep so many digits."""
    operations: dict[str, Operation | None] = {
        **FIELD,
        "inv": intervals.reciprocal,
        "frac": lambda above, below: above * intervals.reciprocal(below),
        "percent": lambda value: value * Fraction(1, 100),
        "pow": lambda base, exponent: intervals.power(base, exponent, digits),
        "root": lambda base, index: intervals.power(base, intervals.reciprocal(index), digits),
    }

    def step(node: Node) -> Step:
        kind, args = node.kind, node.args
        if kind == "num":
            return lambda at: at.literal(node) if at.literal else node.value.value, PLACE
        if kind == "sym":
            return methodcaller("symbol", node.value), PLACE
        if kind in ("pow", "root") and args[1].kind == "num":  # It is never a rounded number.
            return operations[kind], (args[0], exact(args[1].value.value))
        if kind in operations:
            operation = operations[kind]
            return partial(_within_limit, operation) if len(args) > 8 else operation, args
        if kind == "exact":
            return node.value, ()
        if kind == "call" and node.value != "det":
            return lambda *values: _call(node.value, values, digits), args
        return partial(_rare, node), PLACE

    return step


def _rare(node: Node, valuation: Valuation) -> Value:
    match node.kind:
        case "unit":
            return Fraction(node.value.scale)
        case "const":
            return intervals.constant(node.value, valuation.digits)
        case "call" if isqrt(len(node.args)) > 6:
            raise Undecidable("it has a determinant of more than six rows")
        case "call":
            return evaluate(determinant(node.args), valuation)
        case "apply" if valuation.point:
            return _unknown_function(node, valuation, valuation.point)
        case "apply":
            raise Undecidable(f"the function {node.value} is not known here")
        case "sum" | "prod":
            return _series(node, valuation)
        case "int" if has_limits(node):
            return integrate(node, valuation)
        case "opaque":
            raise Undecidable(f"it contains {node.value}")
    raise Undecidable("it contains an integral, derivative or double sign that has no single value")


def _unknown_function(node: Node, valuation: Valuation, point: Point) -> Value:
    """A random rational function stands in, so that only what holds for every function holds."""
    total: Value = Fraction(1)
    for index, arg in enumerate(node.args):
        value, draw = evaluate(arg, valuation), _draw(node.value, index, point.number)
        shifted = value + Fraction(draw % 997, 499)
        total += value * Fraction(1 + draw % 991, 503) + intervals.reciprocal(
            shifted * shifted + Fraction(1)
        )
    return total


def _whole(value: Value) -> int:
    if not isinstance(value, Fraction) or value.denominator != 1:
        raise Undefined("it needs a whole number where there is none")
    if abs(value) > limits.SERIES_TERMS:
        raise Undecidable(f"it has more than {limits.SERIES_TERMS} terms or factors")
    return value.numerator


@lru_cache(maxsize=64)
def _call(name: str, values: tuple[Value, ...], digits: int) -> Value:
    first = values[0]
    if name == "abs":
        return intervals.absolute(first)
    if name == "sign":
        return first * intervals.reciprocal(intervals.absolute(first))
    if name in ("factorial", "binomial"):
        count = _whole(values[-1])
        if count < 0:
            raise Undefined("it takes the factorial of a negative number")
        if name == "factorial":
            return Fraction(factorial(count))
        if intervals.bits(first) * count > limits.NUMBER_BITS:
            raise intervals.too_large()
        return prod(
            (first - Fraction(k) for k in range(count)), start=Fraction(1, factorial(count))
        )
    if name == "log":
        above, below = (intervals.function("ln", value, digits) for value in values)
        return above * intervals.reciprocal(below)
    return intervals.function(name, first, digits)


def _series(node: Node, valuation: Valuation) -> Value:
    body, first, last = node.args
    low, high = _whole(evaluate(first, valuation)), _whole(evaluate(last, valuation))
    total: Value = Fraction(node.kind == "prod")
    for index in range(low, high + 1):
        bound = {node.value: Fraction(index)}
        term = evaluate(body, replace(valuation, known=valuation.known | bound))
        total = _within_limit(FIELD["mul" if node.kind == "prod" else "add"], total, term)
    return total


def certain(node: Node, valuation: Valuation) -> Value:
    """Evaluate, raising the precision until cancellation leaves at least twenty good digits."""
    while True:
        value = evaluate(node, valuation)
        if not isinstance(value, Interval) or valuation.literal or "int" in node.kinds:
            return value
        width = value.high - value.low
        if (
            width * 10**20 <= abs(value.high)
            or width * 10**150 < 1
            or valuation.digits > _MOST_DIGITS
        ):
            return value
        valuation = replace(valuation, digits=valuation.digits * 4, known={})


def unrolled(side: Node, definitions: Mapping[str, Node]) -> Node:
    """Write out each sum or product whose terms carry its index as a subscript, as a_k does."""

    def rule(node: Node) -> Node | None:
        if node.kind not in ("sum", "prod"):
            return None
        body, first, last = node.args
        indexed = [name for name in body.symbols if node.value in name.partition("_")[2]]
        if not indexed:
            return None
        if any(name.partition("_")[2] != node.value for name in indexed):
            raise Undecidable("its terms have subscripts that Derive cannot count through")
        low, high = (_whole(evaluate(limit, Valuation(definitions))) for limit in (first, last))
        terms = []
        for index in range(low, high + 1):
            names = {name: Node("sym", (), f"{name.partition('_')[0]}_{index}") for name in indexed}
            terms.append(substitute(body, {**names, node.value: exact(index)}).rewrite(rule))
        return Node("add" if node.kind == "sum" else "mul", (exact(node.kind == "prod"), *terms))

    return side.rewrite(rule)
