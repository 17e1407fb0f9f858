"""Factored form through FLINT: sympy's own factoring is randomised, and can take minutes."""

from __future__ import annotations

from functools import cache
from typing import Any

import sympy
from flint import fmpq, fmpq_mpoly_ctx


def _is_rational_operation(part: sympy.Expr) -> bool:
    return bool(part.is_Add or part.is_Mul or (part.is_Pow and part.exp.is_Integer))


def tidy(value: sympy.Expr) -> sympy.Expr:
    """As a product of irreducible factors. Roots and functions count as symbols.

    >>> x = sympy.Symbol("x")
    >>> tidy((x**2 - 1) / (2 * x + 2) + 1)
    (x + 1)/2
    """
    if value.is_Atom or value.has(sympy.zoo, sympy.nan):
        return value
    atoms, pending = set(), [value]
    while pending:
        part = pending.pop()
        if _is_rational_operation(part):
            pending += part.args
        elif not part.is_Rational:
            atoms.add(part)
    order = sorted(atoms, key=sympy.default_sort_key)
    ring = fmpq_mpoly_ctx.get(("x", max(len(order), 1)), "lex")
    variables, one = dict(zip(order, ring.gens(), strict=False)), ring.constant(1)

    @cache
    def quotient(part: sympy.Expr) -> tuple[Any, Any]:
        if part.is_Rational:
            return ring.constant(fmpq(part.p, part.q)), one
        if part in variables:
            return variables[part], one
        if part.is_Pow:
            above, below = quotient(part.base)[:: 1 if part.exp > 0 else -1]
            return above ** abs(int(part.exp)), below ** abs(int(part.exp))
        above, below = quotient(part.args[0])
        for top, bottom in map(quotient, part.args[1:]):
            above, below = (
                above * bottom + top * below if part.is_Add else above * top,
                below * bottom,
            )
            if below.is_zero():
                break
            common = above.gcd(below)
            above, below = above / common, below / common
        return above, below

    def number(rational: Any) -> sympy.Expr:
        return sympy.Rational(int(rational.p), int(rational.q))

    def polynomial(factor: Any) -> sympy.Expr:
        terms = (
            sympy.Mul(number(c), *(atom ** int(n) for atom, n in zip(order, powers, strict=False)))
            for powers, c in factor.terms()
        )
        return sympy.Add(*terms)

    (top, upper), (bottom, lower) = (each.factor() for each in quotient(value))
    if not bottom:
        return sympy.zoo
    factors = sympy.Mul(
        *(polynomial(f) ** int(n) for f, n in upper), *(polynomial(f) ** -int(n) for f, n in lower)
    )
    constant = number(top / bottom)
    return (
        sympy.Mul(constant, factors, evaluate=False)
        if factors.is_Add and abs(constant) != 1
        else constant * factors
    )
