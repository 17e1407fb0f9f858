"""Exact linear algebra and polynomial integrals, quick enough for symbolic structures."""

from __future__ import annotations

from collections.abc import Sequence

import sympy
from sympy.polys.matrices import DomainMatrix


def reduce(rows: Sequence[Sequence[sympy.Expr]]) -> tuple[sympy.Matrix, tuple[int, ...]]:
    """The reduced row echelon form and its pivots. Roots and functions count as symbols."""
    matrix = sympy.Matrix(rows)
    awkward = {part for part in matrix.atoms(sympy.Pow) if not part.exp.is_Integer} | matrix.atoms(
        sympy.Function, sympy.NumberSymbol
    )
    stand_ins = {part: sympy.Dummy() for part in awkward}
    reduced, pivots = DomainMatrix.from_Matrix(matrix.xreplace(stand_ins)).to_field().rref()
    return reduced.to_Matrix().xreplace({dummy: part for part, dummy in stand_ins.items()}), pivots


def coefficients(form: sympy.Expr, unknowns: Sequence[sympy.Symbol]) -> list[sympy.Expr]:
    """Of a form that is linear in `unknowns`: one for each, and then the constant."""
    if not unknowns:
        return [form]
    matrix, constant = sympy.linear_eq_to_matrix([form], list(unknowns))
    return [*matrix, -constant[0]]


def integrate(
    integrand: sympy.Expr, variable: sympy.Symbol, low: sympy.Expr, high: sympy.Expr
) -> sympy.Expr:
    if not integrand.is_polynomial(variable):
        return sympy.integrate(integrand, (variable, low, high))
    terms = (
        term.as_coeff_exponent(variable) for term in sympy.Add.make_args(sympy.expand(integrand))
    )
    return sympy.Add(*(c * (high ** (n + 1) - low ** (n + 1)) / (n + 1) for c, n in terms))
