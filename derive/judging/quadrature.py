"""Definite integrals by mpmath's quadrature. The result is an estimate, so it never proves."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import mpmath
import sympy

from derive.errors import Undecidable, Undefined
from derive.judging.evaluate import Valuation, evaluate, substitute
from derive.judging.intervals import Interval, Value, middle
from derive.reading.nodes import Node, exact, unsigned
from derive.reading.to_sympy import from_sympy, to_sympy

_NAMES = {"ln": "log", "abs": "fabs"}


def _value(node: Node, x: Any) -> Any:
    """Evaluate a tree that came from sympy and has one symbol left."""
    if node.kind in ("sym", "exact", "const"):
        if node.kind == "const":
            return {"pi": mpmath.pi, "e": mpmath.e, "i": mpmath.j}[node.value]
        return x if node.kind == "sym" else mpmath.mpf(node.value.numerator) / node.value.denominator
    args = [_value(arg, x) for arg in node.args]
    if node.kind == "call":
        return getattr(mpmath, _NAMES.get(node.value, node.value))(*args)
    if node.kind == "apply":
        raise Undecidable("it integrates a function that is not known here")
    return {"add": mpmath.fsum, "mul": mpmath.fprod}[node.kind](args) if node.kind != "pow" else args[0] ** args[1]


def _limit(node: Node, valuation: Valuation) -> Any:
    sign, inner = unsigned(node)
    if inner.kind == "opaque" and inner.value == "infinity":
        return sign * mpmath.inf
    return _value(exact(middle(evaluate(node, valuation))), None)


def integrate(node: Node, valuation: Valuation) -> Value:
    """Trusted only where two different subdivisions agree to ten digits."""
    body = node.args[0]
    if not body.kinds.isdisjoint(("opaque", "int", "deriv", "sum", "prod")):
        raise Undecidable("its integrand has no value that Derive can compute")
    values = {name: exact(middle(valuation.symbol(name))) for name in body.symbols - {node.value}}
    expression = to_sympy(substitute(body, values))
    if expression.has(sympy.zoo, sympy.nan):
        raise Undefined("it divides by zero")
    integrand = from_sympy(expression)
    with mpmath.workdps(25):
        low, high = (_limit(limit, valuation) for limit in node.args[1:])
        finite = [end for end in (low, high) if mpmath.isfinite(end)]
        inner = low + (high - low) * 0.37 if len(finite) == 2 else sum(finite) + mpmath.sign(low + high or 1) * 1.37
        inner = inner if finite else 0.37
        try:
            first, second = (
                mpmath.quad(lambda x: _value(integrand, x), points, maxdegree=5)
                for points in ([low, high], [low, inner, high])
            )
        except (ArithmeticError, ValueError, MemoryError):
            raise Undefined("its integrand has a pole") from None
        error = 1e-10 * max(abs(first), 1e-6)
        if mpmath.im(first) or not abs(first - second) < error or abs(first) > 1e12:
            raise Undefined("its integral does not converge numerically")
        centre, radius = Fraction(float(mpmath.re(first))), Fraction(float(error)) * 10
    return Interval(centre - radius, centre + radius)
