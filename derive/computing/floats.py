"""Estimates in floating point, for what intervals cannot do: definite integrals and complex
numbers.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any, Protocol

from derive.computing.divergence import divergence
from derive.computing.intervals import OF_RECIPROCAL, RECIPROCAL_OF, Interval, Value, middle
from derive.computing.trees import at_limits
from derive.errors import Singular, Undecidable, Undefined
from derive.exact import Fraction
from derive.reading.formulas.nodes import CALCULUS, Node

Place = dict[str, float]
Function = Callable[[Place], complex]
_STEP = 1e-3
#: Longer sums and products are not nested, for the depth of the stack.
_LONGEST_CHAIN = 6
CONSTANTS = {"pi": math.pi, "e": math.e, "i": 1j}


class Leaves(Protocol):
    """What the symbols and numbers of a tree stand for."""

    def symbol(self, name: str) -> Value: ...

    def value(self, node: Node) -> Value: ...


def _real(value: complex) -> float:
    if value.imag:
        raise ValueError(value)
    return value.real


def _root(radicand: complex, index: complex) -> complex:
    """The real root where there is one, else the principal one."""
    if radicand.imag:
        return radicand ** (1 / index)
    odd = radicand.real < 0 and index.real % 2 == 1
    return -((-radicand.real) ** (1 / index)) if odd else radicand.real ** (1 / index)


OPERATIONS: dict[str, Callable[..., complex]] = {
    **dict.fromkeys(("add", "mixed", "pos", "group", "about", "angle"), lambda *terms: sum(terms)),
    "mul": lambda *factors: math.prod(factors),
    "neg": lambda value: -value,
    "inv": lambda value: 1 / value,
    "frac": lambda above, below: above / below,
    "pow": lambda base, exponent: base**exponent,
    "root": _root,
    "abs": abs,
    "ln": cmath.log,
    "log": cmath.log,
    "factorial": lambda value: math.gamma(value.real + 1),
    "erf": lambda value: math.erf(_real(value)),
    "erfc": lambda value: math.erfc(_real(value)),
    **{
        name: getattr(cmath, name)
        for name in "sin cos tan sinh cosh tanh asin acos atan asinh acosh atanh exp".split()
    },
}


def reciprocals(known: Mapping[str, Callable[..., Any]]) -> dict[str, Callable[..., Any]]:
    """sec, cot, arcsec and their like, from the functions that are known."""
    outside = {name: lambda x, f=known[other]: 1 / f(x) for name, other in RECIPROCAL_OF.items()}
    inside = {name: lambda x, f=known[other]: f(1 / x) for name, other in OF_RECIPROCAL.items()}
    return outside | inside


OPERATIONS |= reciprocals(OPERATIONS)


def compiled(
    node: Node, valuation: Leaves, bound: frozenset[str] = frozenset(), rough: bool = True
) -> Function:
    """The tree as a function of the variables in `bound`."""
    kind, name = node.kind, node.value
    if kind == "sym" and name in bound:
        return lambda at: at[name]
    if kind == "opaque" and name == "infinity":
        return lambda _: math.inf
    if kind == "const" or not node.args:
        value = CONSTANTS[name] if kind == "const" else float(middle(valuation.value(node)))
        return lambda _: value
    if kind == "between":
        return compiled(at_limits(node), valuation, bound, rough)
    if kind in ("int", "deriv"):
        return _calculus(node, valuation, bound, rough)
    operation = OPERATIONS.get(name if kind == "call" else kind)
    if operation is None:
        raise Undecidable("it has a part that Derive cannot estimate")
    parts = [compiled(arg, valuation, bound, rough) for arg in node.args]
    if kind in ("group", "pos"):
        return parts[0]
    function = _applied(kind, operation, parts)
    # An integrand is called hundreds of times, and much of it never changes.
    if bound and bound.isdisjoint(node.symbols) and node.kinds.isdisjoint(CALCULUS):
        with suppress(ArithmeticError, ValueError, TypeError):
            constant = function({})
            return lambda _: constant
    return function


def _applied(kind: str, operation: Callable[..., complex], parts: list[Function]) -> Function:
    if len(parts) == 1:
        only = parts[0]
        return lambda at: operation(only(at))
    if len(parts) > (_LONGEST_CHAIN if kind in ("add", "mul") else 2):
        return lambda at: operation(*[part(at) for part in parts])
    first = parts[0] if len(parts) == 2 else _applied(kind, operation, parts[:-1])
    last = parts[-1]
    if kind == "add":
        return lambda at: first(at) + last(at)
    if kind == "mul":
        return lambda at: first(at) * last(at)
    if kind == "frac":
        return lambda at: first(at) / last(at)
    if kind == "pow":
        return lambda at: first(at) ** last(at)
    return lambda at: operation(first(at), last(at))


def _calculus(node: Node, valuation: Leaves, bound: frozenset[str], rough: bool) -> Function:
    """Only for sifting. An integral without limits runs from the variable's own value."""
    name = node.value
    body = compiled(node.args[0], valuation, bound | {name})
    rest = [compiled(arg, valuation, bound) for arg in node.args[1:]]
    if node.kind == "int" and rest:
        return lambda at: _quadrature(
            lambda x: body({**at, name: x}),
            [limit(at).real for limit in rest],
            3 if rough else None,
        )
    own = float(middle(valuation.symbol(name)))
    if node.kind == "int":
        return lambda at: body({**at, name: (own + at[name]) / 2}) * (at[name] - own)

    def derivative(at: Place) -> complex:
        order, x = round(rest[0](at).real), at.get(name, own)
        terms = (
            (-1) ** k * math.comb(order, k) * body({**at, name: x + (order / 2 - k) * _STEP})
            for k in range(order + 1)
        )
        return sum(terms) / _STEP**order

    return derivative


def _quadrature(
    function: Callable[[float], complex], points: list[float], degree: int | None = None
) -> complex:
    from mpmath import fp

    def integrand(x: float) -> complex:
        try:
            return function(x)
        except (ArithmeticError, ValueError):
            # The outermost nodes fall on the ends, or far out, where they carry no weight.
            if abs(x) > 30 or min(abs(x - points[0]), abs(x - points[-1])) < 1e-12:
                return 0
            raise

    return complex(fp.quad(integrand, points, **({"maxdegree": degree} if degree else {})))


def integrate(node: Node, valuation: Leaves) -> Value:
    """By mpmath's quadrature, trusted only where two subdivisions agree. It can confirm, never
    prove.
    """
    if "int" in node.args[0].kinds:
        raise Undecidable("it has a double integral")
    body = compiled(node.args[0], valuation, frozenset([node.value]))
    try:
        low, high = (compiled(limit, valuation)({}).real for limit in node.args[1:])
    except (ArithmeticError, ValueError):
        raise Undefined("a limit of its integral has no value") from None
    try:
        finite = [end for end in (low, high) if math.isfinite(end)]
        inner = (
            low + (high - low) * 0.37
            if len(finite) == 2
            else sum(finite) + math.copysign(1.37, low + high if finite else 1)
        )
        first, second = (
            _quadrature(lambda x: body({node.value: x}), points)
            for points in ([low, high], [low, inner, high])
        )
        error = 1e-7 * max(abs(first), 1e-3)
        converges = abs(first - second) + abs(first.imag) < error and abs(first) <= 1e9
    except (ArithmeticError, ValueError):
        converges = False
    if not converges:
        if fault := divergence(lambda x: body({node.value: x}), *sorted((low, high))):
            raise Singular(f"its integrand {fault[0]} {node.value} = {fault[1]:.3g}")
        raise Undefined("its integral does not converge numerically")
    return Interval(Fraction(first.real - 10 * error), Fraction(first.real + 10 * error))


def estimate(side: Node, valuation: Leaves, variable: str = "", rough: bool = True) -> complex:
    """The side's value, or with `variable` its change over a small step. NaN where it has none."""
    try:
        function = compiled(side, valuation, frozenset([variable]), rough)
        if not variable:
            return complex(function({}))
        start = float(middle(valuation.symbol(variable)))
        return complex(function({variable: start + _STEP}) - function({variable: start}))
    except (ArithmeticError, ValueError, TypeError, KeyError, Undefined):
        return complex(math.nan)
