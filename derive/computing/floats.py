"""Estimates in floating point, for what intervals cannot do: definite integrals and complex
numbers.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable
from operator import itemgetter
from typing import Any, Protocol

from derive.basics.exact import Fraction
from derive.computing.divergence import divergence
from derive.computing.intervals import OF_RECIPROCAL, RECIPROCAL_OF, Interval, Value, middle
from derive.computing.programs import (
    FAILURES,
    FIELD,
    PLACE,
    Program,
    Step,
    finite_difference,
    name_of,
)
from derive.computing.trees import as_fraction, at_limits
from derive.errors import Singular, Undecidable, Undefined
from derive.reading.formulas.nodes import Node

Place = dict[str, float]
Function = Callable[[Place], complex]
_STEP = 1e-3
_CONSTANTS = {"pi": math.pi, "e": math.e, "i": 1j}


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


def functions_of(library: object) -> dict[str, Callable[..., Any]]:
    """The circular and hyperbolic functions and exp as it has them, and sec, arcsec and their like."""
    names = "sin cos tan sinh cosh tanh asin acos atan asinh acosh atanh exp".split()
    known = {name: getattr(library, name) for name in names}
    outside = {name: lambda x, f=known[other]: 1 / f(x) for name, other in RECIPROCAL_OF.items()}
    inside = {name: lambda x, f=known[other]: f(1 / x) for name, other in OF_RECIPROCAL.items()}
    return known | outside | inside


_OPERATIONS = {
    **FIELD,
    **functions_of(cmath),
    "root": _root,
    "abs": abs,
    "ln": cmath.log,
    "log": cmath.log,
    "factorial": lambda value: math.gamma(value.real + 1),
    "erf": lambda value: math.erf(_real(value)),
    "erfc": lambda value: math.erfc(_real(value)),
}


def floating(node: Node) -> Step:
    """The arithmetic of real and complex floats. The place has a value for each symbol."""
    kind = node.kind
    if kind == "sym":
        return itemgetter(node.value), PLACE
    if kind in ("num", "exact"):
        return float(as_fraction(node)), ()
    if kind == "const":
        return _CONSTANTS[node.value], ()
    if (name := name_of(node)) not in _OPERATIONS:
        raise Undecidable("it has a part that Derive cannot estimate")
    return _OPERATIONS[name], node.args


def compiled(
    tree: Node, valuation: Leaves, bound: frozenset[str] = frozenset(), rough: bool = True
) -> Function:
    """The tree as a function of the variables in `bound`."""

    def step(node: Node) -> Step:
        kind = node.kind
        if kind == "sym" and node.value not in bound:
            return float(middle(valuation.symbol(node.value))), ()
        if kind == "opaque" and node.value == "infinity":
            return math.inf, ()
        if kind in ("unit", "opaque") and not node.args:
            return float(middle(valuation.value(node))), ()
        if kind == "between":
            return None, (at_limits(node),)
        if kind in ("int", "deriv"):
            return _calculus(node, valuation, bound, rough), PLACE
        return floating(node)

    # An integrand is called hundreds of times, and much of it never changes.
    found = Program((tree,), step)
    return found.fold() if any(bound) else found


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

    return lambda at: finite_difference(
        lambda x: body({**at, name: x}), at.get(name, own), round(rest[0](at).real), _STEP
    )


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
    except (*FAILURES, KeyError, Undefined):
        return complex(math.nan)
