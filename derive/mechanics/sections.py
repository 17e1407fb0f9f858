"""Sections of rectangles and bars, from plane sections, a stress-strain law and equilibrium.

Depth is measured down from the compressed face. Forces and stresses are positive in compression.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import sympy

from derive.errors import MechanicsError
from derive.mechanics.derived import (
    Condition,
    Derived,
    Number,
    Step,
    expression,
    require_positive,
    to_float,
)
from derive.mechanics.factoring import tidy
from derive.mechanics.inputs import SHAPE_Y, require_free_of
from derive.mechanics.laws import STRAIN, Branch, Law, Linear, Parabolic
from derive.mechanics.linear import integrate
from derive.mechanics.nonlinear import equilibrium
from derive.mechanics.solids.layers import Bars, Bounds, Rectangle, balance, not_negative

__all__ = ["Bars", "Rectangle", "Section", "State"]

_LEVER, _CURVATURE, _LOW, _HIGH = (sympy.Dummy(name, real=True) for name in "yklh")
_DEEPEST = "the last bars lie deepest"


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
            require_free_of([SHAPE_Y], **vars(part))
            require_positive(part.modular_ratio, "a modular ratio")

    def _lowest(self) -> tuple[list[Bars], list[sympy.Expr]]:
        """All bars at the greatest depth, and how far below each other layer they lie. Where
        symbols leave it open, that depth is the last one's.
        """
        if not self.bars:
            raise MechanicsError("the section has no bars")
        depth = expression(self.bars[-1].depth)
        for layer in self.bars:
            if (expression(layer.depth) - depth).is_positive:
                depth = expression(layer.depth)
        gaps = [(layer, depth - expression(layer.depth)) for layer in self.bars]
        lowest = [layer for layer, gap in gaps if tidy(gap) == 0]
        return lowest, [gap for layer, gap in gaps if layer not in lowest]

    def strained(self, neutral_axis: Number, edge_strain: Number) -> State:
        """The state with this plane of strain, whatever forces that takes.

        Where symbols leave it open, the neutral axis and any crack tip are taken to lie inside a
        single rectangle, as a condition. With several rectangles the results hold in every case.
        """
        axis = Derived.of(expression(neutral_axis), neutral_axis, edge_strain)
        curvature = expression(edge_strain) / axis.expr
        return State(self, axis.expr, curvature, axis.steps, conditions=axis.conditions)

    def in_bending(
        self,
        moment: Number = 1,
        *,
        stress_ratio: Number | None = None,
        axis_in: Rectangle | None = None,
    ) -> State:
        """Pure bending under Hooke's law.

        With `stress_ratio` (steel over concrete) the area of the lowest bars is the unknown, and
        `steel_area` gives it; without, the neutral axis is. In symbols the results hold wherever
        the axis lies; `axis_in` gives the shorter ones for one rectangle, as a condition.
        """
        if any(isinstance(rectangle.law, Parabolic) for rectangle in self.rectangles):
            raise MechanicsError(
                "with a parabolic law the neutral axis moves with the load; use under()"
            )
        if axis_in is not None and axis_in not in self.rectangles:
            raise MechanicsError("axis_in must be one of the section's rectangles")
        if stress_ratio is None:
            section, (axis, bounds) = self, balance(self.rectangles, self.bars, axis_in)
        else:
            bounds = (axis_in.edges[:1], axis_in.edges[1:]) if axis_in else ((), ())
            section, axis = self._design(stress_ratio, bounds)
        unit = State(section, axis.expr, sympy.S.One, conditions=axis.conditions, bounds=bounds)
        if unit.moment.expr.is_zero:
            raise MechanicsError("the section cannot carry a moment: nothing in it takes tension")
        curvature = tidy(expression(moment) / unit.moment.expr)
        steps = (*axis.steps, Step("Equilibrium of moments gives the curvature", curvature))
        conditions = Derived.of(curvature, axis, moment).conditions
        return State(section, axis.expr, curvature, steps, conditions=conditions, bounds=bounds)

    def _design(self, stress_ratio: Number, bounds: Bounds) -> tuple[Section, Derived]:
        if not self.bars:
            raise MechanicsError("a ratio of steel to concrete stress needs bars")
        require_positive(stress_ratio, "the stress ratio")
        depth, area = sympy.Dummy("x", positive=True), sympy.Dummy("A", positive=True)
        trial = State(self, depth, sympy.S.One)
        axis = (trial.steel_stress - trial.concrete_stress * stress_ratio).solve(depth)
        lowest = self._lowest()[0]
        others = [layer for layer in self.bars if layer not in lowest]

        def with_area(value: Number) -> Section:
            layer = replace(lowest[0], area=value)
            return Section(*self.rectangles, *others, layer, modulus=self.modulus)

        state = State(with_area(area), axis.expr, sympy.S.One, bounds=bounds)
        needed = state.normal_force.solve(area)
        steps = (
            Step("Plane sections: the ratio of the stresses fixes the neutral axis", axis.expr),
            Step("The forces balance with this area of steel", needed.expr),
        )
        rooms = [axis.expr - top for top in bounds[0]] + [end - axis.expr for end in bounds[1]]
        words = "the neutral axis lies in the chosen rectangle"
        conditions = tuple(Condition(words, not_negative(tidy(room))) for room in rooms)
        return with_area(needed), Derived(axis.expr, steps, conditions=conditions)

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


def _stress(law: Law, strain: sympy.Expr, tension: bool, assumed: list[Condition]) -> sympy.Expr:
    """Over the initial modulus."""
    if isinstance(law, Linear):
        return strain
    words = f"the fibre is in {'tension' if tension else 'compression'}"
    assumed.append(Condition(words, not_negative(-strain if tension else strain)))
    for branch in law.branches():
        if (branch.most is not None) == tension:
            if tension and branch.least is not None:
                if (strain - branch.least).is_negative:
                    break
                assumed.append(Condition("it is uncracked", not_negative(strain - branch.least)))
            return branch.stress.xreplace({STRAIN: strain})
    return sympy.S.Zero


@dataclass(frozen=True, eq=False)
class State:
    """A section with a plane of strain."""

    section: Section
    axis: sympy.Expr
    curvature: sympy.Expr
    steps: tuple[Step, ...] = ()
    conditions: tuple[Condition, ...] = ()
    #: What is known of a symbolic axis, to tell which rectangles it cuts.
    bounds: Bounds = ((), ())

    def _given(self, value: sympy.Expr, assumed: Iterable[Condition] = ()) -> Derived:
        """With the conditions of the state, and those of the results that went into its parts."""
        parts = (*self.section.rectangles, *self.section.bars)
        data = Derived.of(value, *(each for part in parts for each in vars(part).values()))
        conditions = [*self.conditions, *data.conditions, *assumed]
        if not all(isinstance(each.law, Linear) for each in self.section.rectangles):
            conditions.append(self._sags)
        return Derived.of(value, Derived(value, self.steps, (self,), conditions=tuple(conditions)))

    @cached_property
    def _sags(self) -> Condition:
        return Condition("the top is the more compressed face", not_negative(self.curvature))

    def _result(self, title: str, value: sympy.Expr, assumed: Iterable[Condition] = ()) -> Derived:
        plane = Step(
            "Plane sections: the strain at a height y above the neutral axis",
            self.curvature * _LEVER,
        )
        return replace(self._given(value, assumed), steps=(*self.steps, plane, Step(title, value)))

    def _lies_below(self, height: sympy.Expr, depth: sympy.Expr) -> bool | None:
        """Whether the fibre at a height above the axis lies below a depth. None if that is open."""
        if height == 0 and any((known - depth).is_nonnegative for known in self.bounds[0]):
            return True
        if height == 0 and any((depth - known).is_nonnegative for known in self.bounds[1]):
            return False
        excess = tidy(self.axis - height - depth)
        return True if excess.is_nonnegative else False if excess.is_nonpositive else None

    def _clipped(
        self, strain: sympy.Expr, rectangle: Rectangle, assumed: list[Condition]
    ) -> sympy.Expr:
        """The height above the axis at which a strain is met, or the rectangle's nearest edge."""
        height, (top, bottom) = strain / self.curvature, rectangle.edges
        upper, lower = self.axis - top, self.axis - bottom
        past_top, past_bottom = (self._lies_below(height, edge) for edge in (top, bottom))
        if past_bottom or past_top is False:
            return lower if past_bottom else upper
        if len(self.section.rectangles) > 1:
            if past_bottom is None:
                height = sympy.Max(height, lower, evaluate=False)
            return height if past_top else sympy.Min(height, upper, evaluate=False)
        words = f"the {'neutral axis' if strain == 0 else 'tip of the crack'} lies in the section"
        for is_past, room in ((past_top, upper - height), (past_bottom, height - lower)):
            if is_past is None:
                assumed.append(Condition(words, not_negative(room)))
        return height

    def _integral(self, power: int, assumed: list[Condition], pressed: bool = False) -> sympy.Expr:
        """Of the rectangles' stresses times a power of the height; or of the compressive ones."""
        total = sympy.S.Zero
        for rectangle in self.section.rectangles:
            upper, lower = (self.axis - edge for edge in rectangle.edges)
            scale = expression(rectangle.width) * expression(rectangle.modular_ratio)
            branches = rectangle.law.branches()
            if pressed:
                branches = [branch for branch in branches if branch.most is None]
            elif isinstance(rectangle.law, Linear):
                branches = [Branch(None, None, STRAIN)]
            for branch in branches:
                low, high = (
                    edge if end is None else self._clipped(end, rectangle, assumed)
                    for end, edge in ((branch.least, lower), (branch.most, upper))
                )
                stress = branch.stress.xreplace({STRAIN: _CURVATURE * _LEVER})
                found = integrate(scale * stress * _LEVER**power, _LEVER, _LOW, _HIGH)
                total += found.xreplace({_CURVATURE: self.curvature, _LOW: low, _HIGH: high})
        return total * self.section.modulus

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

    def _resultant(self, title: str, power: int) -> Derived:
        assumed: list[Condition] = []
        bars = (force * lever**power for force, lever in self._bar_forces())
        return self._result(title, sympy.Add(self._integral(power, assumed), *bars), assumed)

    @property
    def neutral_axis(self) -> Derived:
        return self._given(self.axis)

    @property
    def steel_area(self) -> Derived:
        lowest, gaps = self.section._lowest()
        # Another layer that came to lie at their depth would count too.
        assumed = [Condition(_DEEPEST, gap > 0) for gap in gaps]
        return self._given(sympy.Add(*(expression(layer.area) for layer in lowest)), assumed)

    @cached_property
    def normal_force(self) -> Derived:
        return self._resultant("Integrate the stresses for the normal force", 0)

    @cached_property
    def moment(self) -> Derived:
        """About the neutral axis."""
        return self._resultant("Integrate their moments about the neutral axis", 1)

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
        """The resultant of the concrete and the bars above the neutral axis."""
        assumed: list[Condition] = []
        total = self._integral(0, assumed, pressed=True)
        for force, lever in self._bar_forces():
            side = tidy(lever)  # Its sign shows in the factors.
            if side.is_positive:
                total += force
            elif len({expression(layer.depth) for layer in self.section.bars}) == 1:
                assumed.append(Condition("the bars lie below the axis", not_negative(-lever)))
            elif not side.is_nonpositive:
                total += force / lever * sympy.Max(lever, 0, evaluate=False)
        return self._result("Integrate the compressive stresses", tidy(total), assumed)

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
        tension = bool(strain.is_negative) if tension is None else tension
        assumed: list[Condition] = []
        found = []
        # Where two rectangles meet, the upper one counts.
        for each in sorted(self.section.rectangles, key=lambda r: sympy.default_sort_key(r.edges)):
            inside = not_negative(at - each.edges[0]) & not_negative(each.edges[1] - at)
            if inside is not sympy.false:
                stress = _stress(each.law, strain, tension, assumed)
                found.append((stress * expression(each.modular_ratio), inside))
            if inside is sympy.true:
                break
        assumed.append(
            Condition("the fibre lies in the section", sympy.Or(*(where for _, where in found)))
        )
        if len({stress for stress, _ in found}) > 1:
            found = [(sympy.Piecewise(*found[:-1], (found[-1][0], True)), sympy.true)]
        stress = found[0][0] * self.section.modulus if found else sympy.S.Zero
        return self._result("The stress-strain law at the fibre", stress, assumed)

    @property
    def concrete_stress(self) -> Derived:
        """At the compressed face."""
        return self.stress_at(0, tension=False)

    @property
    def steel_stress(self) -> Derived:
        """In the lowest layer of bars, positive in tension."""
        (lowest, *beside), gaps = self.section._lowest()
        if any(
            tidy(expression(b.modular_ratio) - expression(lowest.modular_ratio)) != 0
            for b in beside
        ):
            raise MechanicsError(
                "the deepest bars differ in modular ratio, so they have no one stress"
            )
        assumed = [Condition(_DEEPEST, not_negative(gap)) for gap in gaps]
        stress = -self.strain_at(lowest.depth) * self.section.modulus * lowest.modular_ratio
        stress = replace(stress, conditions=(*stress.conditions, *assumed))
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
        stresses = [
            [depth, float(state.stress_at(depth).expr)]
            for depth in depths
            if any(r.edges[0] <= expression(depth) <= r.edges[1] for r in parts)
        ]
        return {
            "kind": "section",
            "rectangles": rectangles,
            "axis": axis,
            "stresses": stresses,
            "bars": bars,
        }
