"""The force method, for any structure of straight bars in which only bending deforms.

A structure hands over its statics: unknown forces, the equations of equilibrium, and each bar's
bending moment as a linear form in the unknowns. Beams, frames and grillages all do just that.
"""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy
from sympy.polys.matrices import DomainMatrix

from derive.errors import MechanicsError
from derive.mechanics.derived import Derived, Step
from derive.mechanics.factoring import tidy
from derive.mechanics.linear import coefficients, reduce


@dataclass(frozen=True)
class Bar:
    length: sympy.Expr
    stiffness: sympy.Expr
    #: The bending moment is c₀ + c₁·t + c₂·t² …, as t runs from 0 to 1 along the bar.
    moment: tuple[sympy.Expr, ...]


@dataclass(frozen=True)
class Statics:
    unknowns: tuple[sympy.Symbol, ...]
    #: Linear forms that are zero in equilibrium.
    equations: tuple[sympy.Expr, ...]
    bars: tuple[Bar, ...]
    #: The work of the unknowns on deformations that no load causes, such as warming.
    imposed: sympy.Expr = sympy.S.Zero


class ForceMethod:
    """`redundants` are linear forms in the unknowns; without them, the last unknowns that will do."""

    def __init__(
        self, statics: Statics, redundants: Sequence[sympy.Expr] | None = None, source: Any = None
    ) -> None:
        self.statics, self.source = statics, source
        unknowns = statics.unknowns
        rows = [coefficients(equation, unknowns) for equation in statics.equations]
        pivots = reduce([row[:-1] for row in rows])[1]
        if len(pivots) < len(rows):
            raise MechanicsError(
                f"the structure is a mechanism: it can move in {len(rows) - len(pivots)} way(s) "
                f"without deforming"
            )
        self.degree = degree = len(unknowns) - len(rows)
        forms = (
            [u for i, u in enumerate(unknowns) if i not in pivots]
            if redundants is None
            else list(redundants)
        )
        if len(forms) != degree:
            raise MechanicsError(
                f"the structure has {degree} redundant(s), but {len(forms)} were named"
            )
        rows = [[*row[:-1], *[0] * degree, row[-1]] for row in rows]
        for index, form in enumerate(forms):
            row = coefficients(form, unknowns)
            rows.append([*row[:-1], *(-int(k == index) for k in range(degree)), row[-1]])
        reduced, pivots = reduce(rows)
        if pivots != tuple(range(len(unknowns))):
            raise MechanicsError("releasing these redundants leaves a mechanism; choose others")
        #: Each unknown in each unit state, and last in the primary system under the loads.
        self._states = -reduced[:, len(unknowns) :]
        self.steps = (
            Step(f"Equilibrium leaves {degree} redundant(s); release them for a primary system"),
        )

    def _in_states(self, forms: Sequence[sympy.Expr]) -> sympy.Matrix:
        matrix, constants = sympy.linear_eq_to_matrix(list(forms), list(self.statics.unknowns))
        states = _product(matrix, self._states)
        states[:, -1] -= constants
        return states

    @cached_property
    def _work(self) -> sympy.Matrix:
        """∫ mᵢ·mₖ/EJ ds for every pair of states."""
        bars = self.statics.bars
        moments = self._in_states([c for bar in bars for c in bar.moment])
        blocks = [
            sympy.Matrix(
                len(bar.moment),
                len(bar.moment),
                lambda i, j, bar=bar: bar.length / bar.stiffness / (i + j + 1),
            )
            for bar in bars
        ]
        work = _product(moments.T, sympy.diag(*blocks), moments)
        work[:, -1] += self._in_states([self.statics.imposed]).T
        return work

    @cached_property
    def _values(self) -> sympy.Matrix:
        values = sympy.Matrix([*[0] * self.degree, 1])
        if self.degree:
            reduced, pivots = reduce(self._work[: self.degree, :].tolist())
            if self.degree in pivots:
                raise MechanicsError(
                    "the system is singular: it restrains a change of length, but only bending "
                    "deforms"
                )
            # A redundant that bends nothing, such as the thrust of a straight beam, is left at
            # zero.
            for row, column in enumerate(pivots):
                values[column] = -reduced[row, -1]
        return values

    def assuming(self, redundants: Sequence[sympy.Expr], source: Any = None) -> ForceMethod:
        """The state in equilibrium with these redundants, compatible or not."""
        if len(redundants) != self.degree:
            raise MechanicsError(
                f"the structure has {self.degree} redundant(s), not {len(redundants)}"
            )
        other = copy(self)
        other.source, other._values = source, sympy.Matrix([*redundants, 1])
        return other

    def _result(self, value: sympy.Expr, *steps: Step) -> Derived:
        return Derived(value, (*self.steps, *steps), (self.source,) if self.source else ())

    def flexibility(self, first: int, second: int) -> Derived:
        """δᵢₖ, for redundants counted from 0."""
        value = tidy(self._work[first, second])
        return self._result(value, Step("Virtual work of two unit states, ∫ mᵢ mₖ / EJ ds", value))

    def load_term(self, index: int) -> Derived:
        """δᵢ₀, so that Σ δᵢₖ Xₖ + δᵢ₀ = 0."""
        value = tidy(self._work[index, -1])
        return self._result(
            value, Step("Virtual work of a unit state on the loaded primary system", value)
        )

    @cached_property
    def _inverse(self) -> sympy.Matrix:
        size = self.degree
        reduced, pivots = reduce(self._work[:size, :size].row_join(sympy.eye(size)).tolist())
        if pivots != tuple(range(size)):
            raise MechanicsError("the flexibility matrix is singular")
        return reduced[:, size:]

    def stiffness(self, first: int, second: int) -> Derived:
        """βᵢₖ, an entry of the inverse of the flexibility matrix."""
        return self._result(
            self._inverse[first, second],
            Step("Invert the flexibility matrix", self._inverse[first, second]),
        )

    @cached_property
    def _compatibility(self) -> Step:
        return Step(
            "Compatibility, Σ δᵢₖ Xₖ + δᵢ₀ = 0, gives the redundants",
            sympy.Tuple(*self._values[:-1]),
        )

    def redundant(self, index: int) -> Derived:
        return self._result(tidy(self._values[index]), self._compatibility)

    def value(self, form: sympy.Expr, title: str, primary: bool = False) -> Derived:
        """A linear form in the unknowns, in the real structure or in the loaded primary system."""
        states = self._in_states([form])
        if primary:
            return self._result(states[-1], Step(f"{title} in the primary system", states[-1]))
        value = _product(states, self._values)[0]
        return self._result(
            value,
            *([self._compatibility] if self.degree else []),
            Step(f"{title}, by superposition", value),
        )


def _product(*matrices: sympy.Matrix) -> sympy.Matrix:
    roots = {p: sympy.Dummy() for m in matrices for p in m.atoms(sympy.Pow) if not p.exp.is_Integer}
    result, *rest = (DomainMatrix.from_Matrix(matrix.xreplace(roots)) for matrix in matrices)
    for matrix in rest:
        result = result * matrix
    return result.to_Matrix().xreplace({dummy: root for root, dummy in roots.items()})
