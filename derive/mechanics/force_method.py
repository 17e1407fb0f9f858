"""The force method, for any linear elastic structure.

A structure hands over its statics: unknown forces, the equations of equilibrium, and how each part
yields to forces that are linear forms in the unknowns. Frames and grillages both do just that.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy

from derive.errors import MechanicsError
from derive.mechanics.derived import Condition, Derived, Step
from derive.mechanics.factoring import plain, tidy
from derive.mechanics.linear import coefficients, hidden_defect, product, reduce


@dataclass(frozen=True)
class Yielding:
    """A part whose strain energy is ½ forces·flexibility·forces."""

    forces: tuple[sympy.Expr, ...]
    flexibility: sympy.ImmutableMatrix


@dataclass(frozen=True)
class Bar:
    """Straight and uniform; it only bends."""

    length: sympy.Expr
    stiffness: sympy.Expr
    #: The bending moment is c₀ + c₁·t + c₂·t² …, as t runs from 0 to 1 along the bar.
    moment: tuple[sympy.Expr, ...]

    @property
    def forces(self) -> tuple[sympy.Expr, ...]:
        return self.moment

    @property
    def flexibility(self) -> sympy.ImmutableMatrix:
        size, give = len(self.moment), self.length / self.stiffness
        return sympy.ImmutableMatrix(size, size, lambda i, j: give / (i + j + 1))


@dataclass(frozen=True)
class Statics:
    unknowns: tuple[sympy.Symbol, ...]
    #: Linear forms that are zero in equilibrium.
    equations: tuple[sympy.Expr, ...]
    bars: tuple[Bar | Yielding, ...]
    #: The work of the unknowns on what they do not cause: warming, settlement, loads in a part.
    imposed: sympy.Expr = sympy.S.Zero
    #: For each way in which a part is taken as rigid, forms that are zero if it is unstressed.
    rigid: tuple[tuple[sympy.Expr, ...], ...] = ()

    def work_of(self, virtual: Mapping[sympy.Symbol, sympy.Expr]) -> sympy.Expr:
        """Of virtual values of the unknowns on the real deformations, as a form in the unknowns."""
        terms = [self.imposed.xreplace(virtual)]
        for bar in self.bars:
            forces = sympy.Matrix(bar.forces)
            terms.append((forces.xreplace(virtual).T * bar.flexibility * forces)[0])
        return sympy.Add(*terms)


class ForceMethod:
    """`redundants` are linear forms in the unknowns; without them, the last unknowns that will do."""

    def __init__(
        self,
        statics: Statics,
        redundants: Sequence[sympy.Expr] | None = None,
        source: Any = None,
        conditions: tuple[Condition, ...] = (),
    ) -> None:
        self.statics, self.source, self.conditions = statics, source, conditions
        unknowns = statics.unknowns
        rows = [coefficients(equation, unknowns) for equation in statics.equations]
        pivots = reduce([row[:-1] for row in rows])[1]
        ways = len(rows) - len(pivots) or hidden_defect([row[:-1] for row in rows])
        if ways:
            raise MechanicsError(
                f"the structure is a mechanism: it can move in {ways} way(s) without deforming"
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

    @property
    def primary(self) -> dict[sympy.Symbol, sympy.Expr]:
        """The unknowns in the loaded primary system."""
        return dict(zip(self.statics.unknowns, self._states[:, -1], strict=True))

    def _in_states(self, forms: Sequence[sympy.Expr]) -> sympy.Matrix:
        matrix, constants = sympy.linear_eq_to_matrix(list(forms), list(self.statics.unknowns))
        states = product(matrix, self._states)
        states[:, -1] -= constants
        return states

    @cached_property
    def _work(self) -> sympy.Matrix:
        """∫ mᵢ·mₖ/EJ ds for every pair of states."""
        bars = self.statics.bars
        forces = self._in_states([force for bar in bars for force in bar.forces])
        work = product(forces.T, sympy.diag(*(bar.flexibility for bar in bars)), forces)
        work[:, -1] += self._in_states([self.statics.imposed]).T
        return work

    @cached_property
    def _solution(self) -> tuple[sympy.Matrix, sympy.Matrix]:
        """The redundants followed by 1; and, as columns, what could be added to them at will."""
        size = self.degree
        values, pivots = _solve(self._work[:size, :]) if size else (sympy.Matrix([1]), ())
        if size in pivots:
            raise MechanicsError(
                "the system is singular: it restrains a change of length, but only bending "
                "deforms; give the members their `axial` stiffness"
            )
        values, free = values[:, -1], values[:, :-1]
        if not free.cols:
            return values, free
        # These states strain nothing. If they can leave every rigid part that they pass through
        # unstressed, as in a straight beam without thrust, that holds whatever its stiffness.
        rows: list[list[sympy.Expr]] = []
        for forms in self.statics.rigid:
            states = product(self._in_states(forms), free.row_join(values))
            rows += states.tolist() if any(tidy(each) != 0 for each in states[:, :-1]) else []
        amounts, pivots = _solve(sympy.Matrix(rows)) if rows else (None, ())
        if pivots != tuple(range(free.cols)):
            return values, free
        return product(free.row_join(values), amounts), free[:, :0]

    def _decided(self, states: sympy.Matrix, what: str) -> sympy.Expr:
        values, free = self._solution
        if free.cols and any(tidy(each) != 0 for each in product(states, free)):
            raise MechanicsError(
                f"{what} depends on strains that are taken as nil; give the members their "
                f"`axial` stiffness"
            )
        return product(states, values)[0]

    def assuming(self, redundants: Sequence[sympy.Expr], source: Any = None) -> ForceMethod:
        """The state in equilibrium with these redundants, compatible or not."""
        if len(redundants) != self.degree:
            raise MechanicsError(
                f"the structure has {self.degree} redundant(s), not {len(redundants)}"
            )
        other = copy(self)
        values = sympy.Matrix([*redundants, 1])
        other.source, other._solution = source, (values, values[:, :0])
        return other

    def _result(self, value: sympy.Expr, *steps: Step) -> Derived:
        sources = (self.source,) if self.source else ()
        return Derived(value, (*self.steps, *steps), sources, conditions=self.conditions)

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
            sympy.Tuple(*self._solution[0][:-1]),
        )

    def redundant(self, index: int) -> Derived:
        if not 0 <= index < self.degree:
            raise MechanicsError(f"the structure has {self.degree} redundant(s), counted from 0")
        value = self._decided(sympy.eye(self.degree + 1)[index, :], "this redundant")
        return self._result(tidy(value), self._compatibility)

    def value(
        self, form: sympy.Expr, title: str, primary: bool = False, how: str = "by superposition"
    ) -> Derived:
        """A linear form in the unknowns, in the real structure or in the loaded primary system."""
        states = self._in_states([form])
        if primary:
            return self._result(states[-1], Step(f"{title} in the primary system", states[-1]))
        value = plain(self._decided(states, title[0].lower() + title[1:]))
        return self._result(
            value,
            *([self._compatibility] if self.degree else []),
            Step(f"{title}, {how}", value),
        )


def _solve(rows: sympy.Matrix) -> tuple[sympy.Matrix, tuple[int, ...]]:
    """The null space as columns, and the pivots. If the last column is no pivot, the last vector
    ends in 1, and so solves the equations whose constants that column holds.
    """
    reduced, pivots = reduce(rows.tolist())
    free = [column for column in range(rows.cols) if column not in pivots]
    vectors = sympy.zeros(rows.cols, len(free))
    for k, column in enumerate(free):
        vectors[column, k] = 1
        for row, pivot in enumerate(pivots):
            vectors[pivot, k] = -reduced[row, column]
    return vectors, pivots
