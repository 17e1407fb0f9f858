"""Exact linear algebra and polynomial integrals, quick enough for symbolic structures."""

from __future__ import annotations

from collections.abc import Sequence

import mpmath
import sympy
from sympy.polys.matrices import DomainMatrix


def _stand_ins(*matrices: sympy.Matrix) -> dict[sympy.Expr, sympy.Dummy]:
    """A symbol for each root, function and integral."""
    parts = {p for m in matrices for p in m.atoms(sympy.Pow) if not p.exp.is_Integer}
    parts |= {
        p for m in matrices for p in m.atoms(sympy.Function, sympy.NumberSymbol, sympy.Integral)
    }
    return {part: sympy.Dummy() for part in sorted(parts, key=sympy.default_sort_key)}


def reduce(rows: Sequence[Sequence[sympy.Expr]]) -> tuple[sympy.Matrix, tuple[int, ...]]:
    """The reduced row echelon form and its pivots. Roots and functions count as symbols."""
    matrix = sympy.Matrix(rows)
    stand_ins = _stand_ins(matrix)
    reduced, pivots = DomainMatrix.from_Matrix(matrix.xreplace(stand_ins)).to_field().rref()
    return reduced.to_Matrix().xreplace({dummy: part for part, dummy in stand_ins.items()}), pivots


def hidden_defect(rows: Sequence[Sequence[sympy.Expr]]) -> int:
    """How many rows depend on the others by an identity such as √3·√3 = 3, which `reduce` misses."""
    matrix = sympy.Matrix(rows)
    if not _stand_ins(matrix):
        return 0
    symbols = sorted(matrix.free_symbols, key=str)
    sample = {s: sympy.Rational(37 + 11 * i * i, 101) for i, s in enumerate(symbols)}
    numbers = matrix.xreplace(sample).evalf(50)
    if not all(each.is_Number for each in numbers):
        return 0
    defect = 0
    with mpmath.workdps(50):
        left = [[mpmath.mpf(each) for each in row] for row in numbers.tolist()]
        while left:
            row = left.pop()
            k = row.index(max(row, key=abs))
            if abs(row[k]) < 1e-35:
                defect += 1
                continue
            left = [
                [a - other[k] / row[k] * b for a, b in zip(other, row, strict=True)]
                if other[k]
                else other
                for other in left
            ]
    return defect


def product(*matrices: sympy.Matrix) -> sympy.Matrix:
    stand_ins = _stand_ins(*matrices)
    result, *rest = (DomainMatrix.from_Matrix(matrix.xreplace(stand_ins)) for matrix in matrices)
    for matrix in rest:
        result = result * matrix
    return result.to_Matrix().xreplace({dummy: part for part, dummy in stand_ins.items()})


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
