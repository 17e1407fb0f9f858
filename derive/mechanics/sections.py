"""Sections of rectangles and bars, from plane sections, a stress-strain law and equilibrium.

Depth is measured down from the compressed face. Forces and stresses are positive in compression.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import sympy

from derive.errors import MechanicsError
from derive.mechanics.derived import Derived, Number, Step, expression, require_positive, to_float
from derive.mechanics.factoring import tidy
from derive.mechanics.laws import STRAIN, Law, Linear, Parabolic
from derive.mechanics.linear import integrate
from derive.mechanics.nonlinear import equilibrium

_LEVER = sympy.Dummy("y", real=True)


@dataclass(frozen=True)
class Rectangle:
    width: Number
    height: Number
    law: Law = field(default_factory=Linear)
    top: Number = 0
    #: Its initial modulus over the section's.
    modular_ratio: Number = 1

    @property
    def edges(self) -> tuple[sympy.Expr, sympy.Expr]:
        return expression(self.top), expression(self.top) + expression(self.height)


@dataclass(frozen=True)
class Bars:
    """A layer of elastic bars. The concrete that they displace is not deducted."""

    area: Number
    depth: Number
    modular_ratio: Number


class Section:
    """Rectangles and layers of bars. `modulus` is the initial modulus of ratio 1.

    >>> from derive.mechanics import NoTension
    >>> slab = Section(Rectangle(100, 12, NoTension()), Bars(6, depth=10, modular_ratio=15))
    >>> slab.in_bending().neutral_axis.expr.round(3)
    3.437
    """

    def __init__(self, *parts: Rectangle | Bars, modulus: Number = 1) -> None:
        self.rectangles = [part for part in parts if isinstance(part, Rectangle)]
        self.bars = [part for part in parts if isinstance(part, Bars)]
        self.modulus = expression(modulus)
        if not self.rectangles:
            raise MechanicsError("a section needs at least one rectangle")
        require_positive(modulus, "the modulus")
        for rectangle in self.rectangles:
            require_positive(rectangle.width, "a rectangle's width")
            require_positive(rectangle.height, "a rectangle's height")
        for layer in self.bars:
            require_positive(layer.area, "the area of the bars")
            depth = expression(layer.depth)
            if all(
                (depth - r.edges[0]).is_negative or (depth - r.edges[1]).is_positive
                for r in self.rectangles
            ):
                raise MechanicsError(f"the bars at depth {depth} lie outside the section")
        for part in parts:
            require_positive(part.modular_ratio, "a modular ratio")

    def strained(self, neutral_axis: Number, edge_strain: Number) -> State:
        """The state with this plane of strain, whatever forces that takes.

        Where symbols leave it open, the neutral axis and any crack tip are taken to lie inside the
        rectangle.
        """
        axis = expression(neutral_axis)
        return State(
            self,
            axis,
            expression(edge_strain) / axis,
            Derived.of(axis, neutral_axis, edge_strain).steps,
        )

    def in_bending(self, moment: Number = 1, *, stress_ratio: Number | None = None) -> State:
        """Pure bending under Hooke's law.

        With `stress_ratio` (steel over concrete) the area of the lowest bars is the unknown, and
        `steel_area` gives it; without, the neutral axis is.
        """
        if any(isinstance(rectangle.law, Parabolic) for rectangle in self.rectangles):
            raise MechanicsError(
                "with a parabolic law the neutral axis moves with the load; use under()"
            )
        section, axis = (
            (self, self._balance()) if stress_ratio is None else self._design(stress_ratio)
        )
        stiffness = State(section, axis.expr, sympy.S.One).moment.expr
        if stiffness.is_zero:
            raise MechanicsError("the section cannot carry a moment: nothing in it takes tension")
        curvature = tidy(expression(moment) / stiffness)
        steps = (*axis.steps, Step("Equilibrium of moments gives the curvature", curvature))
        return State(section, axis.expr, curvature, steps)

    def _balance(self) -> Derived:
        axis = sympy.Dummy("x", positive=True)
        for rectangle in self.rectangles:
            top, bottom = rectangle.edges
            force = State(self, axis, sympy.S.One, sample=(top + bottom) / 2).normal_force
            if not self.bars and all(len(each.law.branches()) == 1 for each in self.rectangles):
                break
            try:
                found = force.solve(axis)
            except MechanicsError:
                continue
            if not (found.expr - top).is_negative and not (found.expr - bottom).is_positive:
                return replace(
                    found,
                    steps=(
                        *force.steps,
                        Step("The forces balance at the neutral axis", found.expr),
                    ),
                )
        raise MechanicsError(
            "the section cannot carry a moment: no neutral axis inside it balances the forces"
        )

    def _design(self, stress_ratio: Number) -> tuple[Section, Derived]:
        if not self.bars:
            raise MechanicsError("a ratio of steel to concrete stress needs bars")
        require_positive(stress_ratio, "the stress ratio")
        depth, area = sympy.Dummy("x", positive=True), sympy.Dummy("A", positive=True)
        trial = State(self, depth, sympy.S.One)
        axis = (trial.steel_stress - trial.concrete_stress * stress_ratio).solve(depth)

        def with_area(value: Number) -> Section:
            return Section(
                *self.rectangles,
                *self.bars[:-1],
                replace(self.bars[-1], area=value),
                modulus=self.modulus,
            )

        needed = State(with_area(area), axis.expr, sympy.S.One).normal_force.solve(area)
        steps = (
            Step("Plane sections: the ratio of the stresses fixes the neutral axis", axis.expr),
            Step("The forces balance with this area of steel", needed.expr),
        )
        return with_area(needed), Derived(axis.expr, steps)

    def under(self, force: Number, depth: Number, *, or_failure: bool = False) -> State:
        """The exact state under a compressive force at `depth` (negative: outside the face).

        It needs numbers throughout. A force that is too great is an error, or with `or_failure`
        gives the state under the greatest force that the section carries.
        """
        axis, strain = equilibrium(self, expression(force), expression(depth), or_failure)
        step = Step(
            "Solve the equilibrium of forces and moments numerically, for the neutral axis",
            sympy.Float(axis, 12),
        )
        return State(self, axis, strain / axis, (step,))


@dataclass(frozen=True, eq=False)
class State:
    """A section with a plane of strain."""

    section: Section
    axis: sympy.Expr
    curvature: sympy.Expr
    steps: tuple[Step, ...] = ()
    #: Where a symbolic axis is taken to be, to tell which rectangles it cuts.
    sample: sympy.Expr | None = None

    def _result(self, title: str, value: sympy.Expr) -> Derived:
        plane = Step(
            "Plane sections: the strain at a height y above the neutral axis",
            self.curvature * _LEVER,
        )
        return Derived(value, (*self.steps, plane, Step(title, value)), (self,))

    def _is_beyond(self, first: sympy.Expr, second: sympy.Expr) -> bool:
        excess = first - second
        return bool(
            (
                excess if self.sample is None else excess.xreplace({self.axis: self.sample})
            ).is_nonnegative
        )

    def _strips(self) -> Iterator[tuple[sympy.Expr, sympy.Expr, sympy.Expr, bool]]:
        """Force per unit of height between two heights above the axis, and whether it is
        compression.
        """
        for rectangle in self.section.rectangles:
            upper, lower = (self.axis - edge for edge in rectangle.edges)
            scale = (
                expression(rectangle.width)
                * expression(rectangle.modular_ratio)
                * self.section.modulus
            )
            for branch in rectangle.law.branches():
                low, high = (
                    edge if end is None else end / self.curvature
                    for end, edge in ((branch.least, lower), (branch.most, upper))
                )
                if self._is_beyond(low, upper) or self._is_beyond(lower, high):
                    continue
                low, high = (
                    lower if self._is_beyond(lower, low) else low,
                    upper if self._is_beyond(high, upper) else high,
                )
                yield (
                    scale * branch.stress.xreplace({STRAIN: self.curvature * _LEVER}),
                    low,
                    high,
                    branch.most is None,
                )

    def _bar_forces(self) -> list[tuple[sympy.Expr, sympy.Expr]]:
        levers = [self.axis - expression(layer.depth) for layer in self.section.bars]
        return [
            (
                expression(layer.area)
                * expression(layer.modular_ratio)
                * self.section.modulus
                * self.curvature
                * lever,
                lever,
            )
            for layer, lever in zip(self.section.bars, levers, strict=True)
        ]

    def _resultant(self, power: int) -> sympy.Expr:
        total = sum(
            integrate(force * _LEVER**power, _LEVER, low, high)
            for force, low, high, _ in self._strips()
        )
        return sympy.Add(total, *(force * lever**power for force, lever in self._bar_forces()))

    @property
    def neutral_axis(self) -> Derived:
        return Derived(self.axis, self.steps, (self,))

    @property
    def steel_area(self) -> Derived:
        return Derived(expression(self._lowest.area), self.steps, (self,))

    @property
    def _lowest(self) -> Bars:
        if not self.section.bars:
            raise MechanicsError("the section has no bars")
        return self.section.bars[-1]

    @cached_property
    def normal_force(self) -> Derived:
        return self._result("Integrate the stresses for the normal force", self._resultant(0))

    @cached_property
    def moment(self) -> Derived:
        """About the neutral axis."""
        return self._result("Integrate their moments about the neutral axis", self._resultant(1))

    @property
    def _stress_gradient(self) -> Derived:
        return Derived(self.section.modulus * self.curvature)

    @property
    def first_moment(self) -> Derived:
        """Of the area that acts, weighted by its secant modulus, about the neutral axis."""
        return self.normal_force / self._stress_gradient

    @property
    def second_moment(self) -> Derived:
        return self.moment / self._stress_gradient

    @cached_property
    def compression(self) -> Derived:
        """The resultant of the concrete in compression, and of any bars known to lie in it."""
        total = sum(
            integrate(force, _LEVER, low, high)
            for force, low, high, pressed in self._strips()
            if pressed
        )
        total += sum(force for force, lever in self._bar_forces() if lever.is_positive)
        return self._result("Integrate the compressive stresses", tidy(total))

    @property
    def tension(self) -> Derived:
        return self.compression - self.normal_force

    @cached_property
    def lever_arm(self) -> Derived:
        """Between compression and tension, in pure bending."""
        arm = self.moment / self.compression
        return Derived.of(
            tidy(arm.expr), arm, step="The moment over the compression is the lever arm"
        )

    def shear_flow(self, shear_force: Number) -> Derived:
        """At the neutral axis, per unit of length: the rate at which the compression grows along
        the beam.
        """
        flow = self.compression / self.moment * shear_force
        return Derived.of(
            tidy(flow.expr),
            flow,
            step="Equilibrium of the compressed part of a slice, with dM/dx = V",
        )

    def strain_at(self, depth: Number) -> Derived:
        return self._result(
            "The strain at the fibre", self.curvature * (self.axis - expression(depth))
        )

    def stress_at(self, depth: Number, tension: bool | None = None) -> Derived:
        """In the concrete. Give `tension` where symbols leave open on which side of the axis the
        fibre lies.
        """
        at, strain = expression(depth), self.strain_at(depth).expr
        rectangle = next(
            (r for r in self.section.rectangles if not (at - r.edges[1]).is_positive),
            self.section.rectangles[-1],
        )
        tension = bool(strain.is_negative) if tension is None else tension
        stress = sympy.S.Zero
        for branch in rectangle.law.branches():
            if (branch.most is not None) == tension and not (
                branch.least is not None and (strain - branch.least).is_negative
            ):
                stress = branch.stress.xreplace({STRAIN: strain})
        return self._result(
            "The stress-strain law at the fibre",
            stress * self.section.modulus * expression(rectangle.modular_ratio),
        )

    @property
    def concrete_stress(self) -> Derived:
        """At the compressed face."""
        return self.stress_at(0, tension=False)

    @property
    def steel_stress(self) -> Derived:
        """In the last layer of bars, positive in tension."""
        stress = (
            -self.strain_at(self._lowest.depth) * self.section.modulus * self._lowest.modular_ratio
        )
        return Derived.of(stress.expr, stress, step="Hooke's law in the bars")

    def figure(self, values: Mapping[str, sympy.Expr]) -> dict[str, Any]:
        """Plain numbers to draw from. Raises TypeError while symbols remain."""
        if self.curvature * self.axis == 1:
            raise TypeError("a unit strain has a shape but no size")
        rectangles = [
            [to_float(each, values) for each in (r.width, *r.edges)]
            for r in self.section.rectangles
        ]
        axis, height = to_float(self.axis, values), max(r[2] for r in rectangles)
        bars = [
            [to_float(each, values) for each in (b.depth, force)]
            for b, (force, _) in zip(self.section.bars, self._bar_forces(), strict=True)
        ]

        def known(value: Number) -> float:
            return to_float(value, values)

        laws = [
            replace(r.law, compression=known(r.law.compression), tension=known(r.law.tension))
            if isinstance(r.law, Parabolic)
            else r.law
            for r in self.section.rectangles
        ]
        parts = [
            Rectangle(w, bottom - top, law, top, known(r.modular_ratio))
            for (w, top, bottom), law, r in zip(
                rectangles, laws, self.section.rectangles, strict=True
            )
        ]
        state = State(
            Section(*parts, modulus=known(self.section.modulus)),
            expression(axis),
            expression(known(self.curvature)),
        )
        depths = sorted(
            {*(height * step / 32 for step in range(33)), *([axis] if 0 < axis < height else [])}
        )
        stresses = [[depth, float(state.stress_at(depth).expr)] for depth in depths]
        return {
            "kind": "section",
            "rectangles": rectangles,
            "axis": axis,
            "stresses": stresses,
            "bars": bars,
        }
