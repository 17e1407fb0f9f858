"""Estimates in floating point, for what intervals cannot do: definite integrals and complex numbers."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable
from fractions import Fraction

from derive.errors import Undecidable, Undefined
from derive.judging.evaluate import Valuation, evaluate
from derive.judging.intervals import Interval, Value, middle
from derive.reading.nodes import Node, unsigned

Function = Callable[[float], complex]
_CONSTANTS = {"pi": math.pi, "e": math.e, "i": 1j}
_RECIPROCALS = {"cot": "tan", "sec": "cos", "csc": "sin", "coth": "tanh"}
_OPERATIONS: dict[str, Callable[..., complex]] = {
    **dict.fromkeys(("add", "mixed", "pos", "group", "about", "angle"), lambda *terms: sum(terms)),
    "mul": lambda *factors: math.prod(factors),
    "neg": lambda value: -value,
    "inv": lambda value: 1 / value,
    "frac": lambda above, below: above / below,
    "pow": lambda base, exponent: base**exponent,
    "root": lambda radicand, index: radicand ** (1 / index),
    "abs": abs,
    "ln": cmath.log,
    "log": cmath.log,
    **{name: getattr(cmath, name) for name in "sin cos tan sinh cosh tanh asin acos atan exp".split()},
    **{name: lambda value, f=getattr(cmath, other): 1 / f(value) for name, other in _RECIPROCALS.items()},
}


def compiled(node: Node, valuation: Valuation, variable: str = "") -> Function:
    """The tree as a function of `variable`."""
    if node.kind == "sym" and node.value == variable:
        return lambda x: x
    if node.kind == "const" or not node.args:
        value = _CONSTANTS[node.value] if node.kind == "const" else float(middle(evaluate(node, valuation)))
        return lambda _: value
    operation = _OPERATIONS.get(node.value if node.kind == "call" else node.kind)
    if operation is None:
        raise Undecidable("it has a part that Derive cannot estimate")
    parts = [compiled(arg, valuation, variable) for arg in node.args]
    return lambda x: operation(*[part(x) for part in parts])


def _limit(node: Node, valuation: Valuation) -> float:
    sign, inner = unsigned(node)
    is_infinite = inner.kind == "opaque" and inner.value == "infinity"
    return sign * math.inf if is_infinite else float(middle(evaluate(node, valuation)))


def integrate(node: Node, valuation: Valuation) -> Value:
    """By mpmath's quadrature, trusted only where two subdivisions agree. It can confirm, never prove."""
    from mpmath import fp

    function = compiled(node.args[0], valuation, node.value)
    low, high = (_limit(limit, valuation) for limit in node.args[1:])
    finite = [end for end in (low, high) if math.isfinite(end)]
    inner = low + (high - low) * 0.37 if len(finite) == 2 else sum(finite) + math.copysign(1.37, low + high if finite else 1)

    def integrand(x: float) -> complex:
        try:
            return function(x)
        except ArithmeticError:
            # The outermost nodes fall on the ends, or far out, where they carry no weight.
            if abs(x) > 30 or any(abs(x - end) < 1e-12 for end in finite):
                return 0
            raise

    try:
        first, second = (complex(fp.quad(integrand, points)) for points in ([low, high], [low, inner, high]))
    except (ArithmeticError, ValueError):
        raise Undefined("its integrand has a pole") from None
    error = 1e-7 * max(abs(first), 1e-3)
    if not abs(first - second) + abs(first.imag) < error or abs(first) > 1e9:
        raise Undefined("its integral does not converge numerically")
    return Interval(Fraction(first.real - 10 * error), Fraction(first.real + 10 * error))


def may_be_equal(left: Node, right: Node, valuation: Valuation) -> bool:
    try:
        return cmath.isclose(compiled(left, valuation)(0), compiled(right, valuation)(0), rel_tol=1e-8, abs_tol=1e-10)
    except (ArithmeticError, ValueError):
        return False
