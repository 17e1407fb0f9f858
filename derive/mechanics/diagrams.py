"""The moment diagram of one span: its area, its centroid, and the end rotations that it causes."""

from __future__ import annotations

from dataclasses import dataclass

import sympy

from derive.errors import MechanicsError
from derive.mechanics.derived import Derived, Number, expression, require_positive
from derive.mechanics.factoring import tidy
from derive.mechanics.frames import Frame, Member, PointLoad
from derive.mechanics.inputs import SPAN_X, require_constant
from derive.mechanics.linear import integrate


@dataclass(frozen=True)
class MomentDiagram:
    """`moment` is an expression in MomentDiagram.X, the distance from the left end.

    >>> MomentDiagram.linear(6, left=0, right=3).reactions[1].expr
    6
    """

    length: Number
    moment: Number
    X = SPAN_X

    def __post_init__(self) -> None:
        require_constant(length=self.length)
        require_constant(self.X, moment=self.moment)
        require_positive(self.length, "the span")

    @classmethod
    def linear(cls, length: Number, left: Number, right: Number) -> MomentDiagram:
        require_constant(left=left, right=right)
        share = cls.X / expression(length)
        return cls(length, expression(left) * (1 - share) + expression(right) * share)

    @classmethod
    def arbitrary(cls, length: Number, name: str) -> MomentDiagram:
        """Of any shape: its integrals are symbols, so what follows holds for every diagram."""
        return cls(length, sympy.Function(name, real=True)(cls.X))

    def __add__(self, other: MomentDiagram) -> MomentDiagram:
        if expression(other.length) != expression(self.length):
            raise MechanicsError("diagrams of different spans cannot be added")
        return MomentDiagram(self.length, expression(self.moment) + expression(other.moment))

    def integral(self, integrand: Number, *limits: sympy.Expr) -> Derived:
        """∫ integrand dx, over the span unless limits are given."""
        low, high = limits or (sympy.S.Zero, expression(self.length))
        total = sympy.S.Zero
        for term in sympy.Add.make_args(sympy.expand(expression(integrand))):
            factor, shape = term.as_independent(self.X, as_Add=False)
            is_arbitrary = shape.atoms(sympy.core.function.AppliedUndef)
            total += factor * (
                sympy.Symbol(f"∫{shape} from {low} to {high}", real=True)
                if is_arbitrary
                else integrate(shape, self.X, low, high)
            )
        return Derived.of(tidy(total), integrand, step="Integrate over the span")

    @property
    def ordinate(self) -> Derived:
        """The moment at X."""
        return Derived.of(
            expression(self.moment),
            self.moment,
            step="The moment at the distance x from the left end",
        )

    @property
    def area(self) -> Derived:
        return self.integral(self.moment)

    @property
    def centroid(self) -> tuple[Derived, Derived]:
        """Its distances from the left and from the right end."""
        area = self.area
        if area.expr == 0:
            raise MechanicsError("a diagram with no area has no centroid")
        left = self.integral(expression(self.moment) * self.X) / area
        return left, self.length - left

    @property
    def reactions(self) -> tuple[Derived, Derived]:
        """Of the simply supported span, loaded with the diagram."""
        right = self.integral(expression(self.moment) * self.X) / self.length
        right = Derived.of(right.expr, right, step="Equilibrium of moments about the left end")
        return self.area - right, right

    def end_rotations(self, stiffness: Number = 1) -> tuple[Derived, Derived]:
        """By compatibility: the virtual work of a unit moment at each end, positive when the span
        sags.
        """
        require_constant(self.X, stiffness=stiffness)
        span = Frame(
            {"A": (0, 0), "B": (self.length, 0)}, [Member("A", "B")], {"A": "pinned", "B": "roller"}
        )
        rotations = []
        for couple in (PointLoad("A", moment=-1), PointLoad("B", moment=1)):
            virtual = span.solve(couple).moment("A-B", self.X / expression(self.length))
            work = self.integral(Derived(virtual.expr, virtual.steps) * self.moment / stiffness)
            rotations.append(
                Derived.of(
                    work.expr,
                    work,
                    step=f"The virtual work ∫ m M / EJ dx is the rotation at {couple.joint}",
                )
            )
        return rotations[0], rotations[1]
