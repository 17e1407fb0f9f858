"""Derivatives and integrals carried out, and the proofs beyond rational functions that sympy makes."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from typing import Any

import sympy
from sympy.polys.polyerrors import BasePolynomialError

from derive.basics.factoring import tidy
from derive.computing.consequence.differentials import CONSTANTS, Calculus
from derive.computing.evaluate import Valuation, evaluate
from derive.computing.trees import substitute, whole_symbols
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node, exact, has_branches
from derive.reading.to_sympy import from_sympy, symbol, to_sympy

_FAILURES = (ArithmeticError, ValueError, TypeError, NotImplementedError, BasePolynomialError)
_WORKED_OUT: dict[str, Node] = {}
_TRIGONOMETRIC = (
    sympy.functions.elementary.trigonometric.TrigonometricFunction,
    sympy.functions.elementary.hyperbolic.HyperbolicFunction,
)


def _numerator(expression: sympy.Expr) -> sympy.Expr:
    return sympy.expand(tidy(expression).as_numer_denom()[0])


def _factored_roots(expression: sympy.Expr) -> sympy.Expr:
    def is_root(part: Any) -> bool:
        return bool(part.is_Pow and not part.exp.is_Integer and not part.base.is_Atom)

    def factored(root: Any) -> Any:
        return sympy.sqrtdenest(root) if root.is_number else tidy(root.base) ** root.exp

    return expression.replace(is_root, factored)


def _prime_logarithms(expression: sympy.Expr) -> sympy.Expr:
    def split(logarithm: Any) -> Any:
        return sympy.Add(
            *(n * sympy.log(p) for p, n in sympy.factorrat(logarithm.args[0], limit=1000).items())
        )

    return sympy.expand_log(expression).replace(
        lambda e: isinstance(e, sympy.log) and e.args[0].is_Rational and e.args[0] > 0, split
    )


def _rewritings(expression: sympy.Expr) -> list[Callable[[sympy.Expr], sympy.Expr]]:
    """Each is an exact rewriting that brings one family of functions to a normal form."""
    steps: list[Callable[[sympy.Expr], sympy.Expr]] = [_factored_roots]
    if expression.has(*_TRIGONOMETRIC):
        steps.append(lambda e: e.rewrite(sympy.exp))
    if expression.has(sympy.log):
        steps.append(_prime_logarithms)
    if expression.has(sympy.binomial, sympy.factorial):
        steps.append(lambda e: sympy.combsimp(sympy.expand_func(e)))
    if expression.has(sympy.Sum, sympy.Product):
        steps.append(lambda e: e.doit())
    return [*steps, lambda e: sympy.powsimp(sympy.powdenest(sympy.expand_power_base(e)))]


def proves(left: Node, right: Node, positive: Collection[str], whole: frozenset[str]) -> bool:
    try:
        expression = to_sympy(left, positive) - to_sympy(right, positive)
        integers = {
            symbol(n, positive): sympy.Symbol(n, integer=True, positive=True)
            for n in whole | whole_symbols(left, right)
        }
        expression = expression.xreplace(integers)
        if expression.has(sympy.Integral, sympy.nan, sympy.zoo):
            return False
        return any(_numerator(step(expression)) == 0 for step in _rewritings(expression))
    except _FAILURES:
        return False


def _work_out(node: Node) -> Node:
    body, variable = node.args[0], symbol(node.value)
    for part in (
        part
        for part in node.walk()
        if part.kind in ("pow", "call") and part.closed and "const" not in part.kinds
    ):
        evaluate(part, Valuation())  # Raises where a number is too large for sympy to be given.
    if "opaque" in body.kinds:
        raise Undecidable(f"it contains {next(p.value for p in body.walk() if p.kind == 'opaque')}")
    if has_branches(node):
        raise Undecidable("it has a double sign under an integral or derivative")
    # A mere factor under the integral may well be a width or a stress that varies.
    varying = (
        body.symbols - CONSTANTS if node.kind == "int" and "add" in body.kinds else body.symbols
    )
    if node.value not in body.symbols and varying and (node.kind == "deriv" or len(node.args) == 1):
        raise Undecidable(f"it is not known how {min(varying)} depends on {node.value}")
    if node.kind == "deriv":
        order = to_sympy(node.args[1])
        if not order.is_Integer or not 0 < order < 20:
            raise Undecidable("it has a derivative of no fixed order")
        return _derivative(body, node.value, int(order))
    integrand = to_sympy(body)
    if len(node.args) == 3 and "opaque" not in node.kinds and integrand.is_polynomial(variable):
        primitive = sympy.Poly(integrand, variable).integrate().as_expr()
        low, high = (primitive.xreplace({variable: to_sympy(limit)}) for limit in node.args[1:])
        return from_sympy(high - low)
    return node


def worked_out(side: Node, definitions: Mapping[str, Node]) -> Node:
    """With its derivatives and its definite integrals of polynomials carried out."""

    def rule(node: Node) -> Node | None:
        if node.kind not in ("deriv", "int"):
            return None
        node = substitute(
            node.with_args(tuple(arg.rewrite(rule) for arg in node.args)), definitions
        )
        if node.key not in _WORKED_OUT:
            if len(_WORKED_OUT) > 1000:
                _WORKED_OUT.clear()
            _WORKED_OUT[node.key] = _work_out(node)
        return _WORKED_OUT[node.key]

    try:
        return side.rewrite(rule)
    except _FAILURES as error:
        raise Undecidable(f"sympy cannot work out its calculus: {error}") from None


def _derivative(side: Node, variable: str, order: int = 1) -> Node:
    for step in range(order):
        # Like terms are collected between two steps, or their number would double at each.
        side = from_sympy(to_sympy(side)) if step else side
        side = Calculus().derivative(side, variable) or exact(0)
        if "int" in side.kinds:
            raise Undecidable("its integrals cannot be compared by differentiating")
    return side


def differentiated(left: Node, right: Node) -> tuple[Node, Node]:
    """Sides with an integral that has no limits are compared by their derivatives."""
    variables = {
        p.value
        for side in (left, right)
        for p in side.walk()
        if p.kind == "int" and len(p.args) == 1
    }
    if not variables:
        return left, right
    if len(variables) > 1 or "opaque" in left.kinds | right.kinds:
        raise Undecidable("its integrals cannot be compared by differentiating")
    variable = variables.pop()
    shared = left.symbols & right.symbols
    if any(
        variable not in side.symbols and not (shared and side.symbols <= shared & CONSTANTS)
        for side in (left, right)
    ):
        raise Undecidable(f"it is not known how both sides depend on {variable}")
    return _derivative(left, variable), _derivative(right, variable)
