"""Stresses in a section of any outline: elastic bending, shear across the depth, and yielding.

Normal forces and stresses are positive in compression, and a positive moment compresses the top.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

import mpmath
import sympy

from derive.errors import MechanicsError
from derive.mechanics.derived import Condition, Derived, Number, expression, require_positive
from derive.mechanics.factoring import tidy
from derive.mechanics.inputs import tuples
from derive.mechanics.regions import GeneralSection, Region
from derive.mechanics.solids.cases import Case, hold, typical
from derive.mechanics.solids.edges import Point
from derive.mechanics.solids.outlines import Outline, Side, integral, outward

_AXIS = sympy.Dummy("y_0", real=True)


class Shape(Outline):
    """A section of one material. Join parts with +, and cut holes with −.

    >>> d = sympy.Symbol("d", positive=True)
    >>> Shape.circle(d).section_modulus().expr
    pi*d**3/32
    """

    def normal_stress(
        self,
        at: Side | tuple[Number, Number] = "top",
        *,
        force: Number = 0,
        eccentricity: tuple[Number, Number] = (0, 0),
        moment: Number = 0,
        side_moment: Number = 0,
    ) -> Derived:
        """At an extreme fibre or a point. `eccentricity` counts from the centroid, and a positive
        `side_moment` compresses the right.
        """
        tuples([eccentricity], 2, "an eccentricity is (x, y)")
        tuples([] if isinstance(at, str) else [at], 2, "a point is (x, y)")
        x, y = sympy.Dummy("x"), sympy.Dummy("y")
        moments = {x**i * y**j: self._central(i, j) for i, j in ((2, 0), (1, 1), (0, 2))}
        region = Region("the section", (x, y), {1: self.area, x: 0, y: 0, **moments})
        turning = [
            expression(own) + expression(force) * expression(arm)
            for own, arm in zip((side_moment, moment), eccentricity, strict=True)
        ]
        plane = GeneralSection(region).loaded(force, (turning[0], turning[1]))
        if isinstance(at, str):
            across, up = outward(at)
            stress = plane.at(across * self.extreme_fibre(at), up * self.extreme_fibre(at))
            stress = stress.provided(
                f"the stress is the same all along the {at} (else name a point)",
                sympy.Eq(plane.slopes[across != 0].expr, 0),
            )
        else:
            stress = plane.at(at[0] - self.centroid[0], at[1] - self.centroid[1])
        loads = force, moment, side_moment, *eccentricity
        return Derived.of(tidy(stress.expr), *moments.values(), *loads, stress)

    def kern_point(self, angle: Number) -> tuple[Derived, Derived]:
        """Where, from the centroid, a force leaves no stress in the fibre that lies farthest in the
        direction `angle`. As the angle goes round, it traces the kern.
        """
        return self._kern_point((sympy.cos(expression(angle)), sympy.sin(expression(angle))))

    def _kern_point(self, direction: Point) -> tuple[Derived, Derived]:
        # The stress is 1 − (distance along the direction)/(that of the extreme fibre).
        across, up = direction
        force = -self.area * self._distance(direction)
        x, y = (
            self._result(
                "The resultant of a linear stress that vanishes at the extreme fibre lies here",
                (self._central(i + 1, j) * across + self._central(i, j + 1) * up) / force,
            )
            for i, j in ((1, 0), (0, 1))
        )
        return x, y

    def kern(self, side: Side = "top") -> Derived:
        """How far towards a side a force may leave the centroid before tension arises."""
        across, up = outward(side)
        x, y = self._kern_point((-across, -up))
        return self._upright(x * across + y * up)

    def _upright(self, result: Derived) -> Derived:
        return result.provided(
            "the level axis is a principal axis", sympy.Eq(self.product_moment.expr, 0)
        )

    def _faces(self, case: Case) -> Point:
        return -self._reach(outward("bottom"), case), self._reach(outward("top"), case)

    def _case_with(self, *levels: sympy.Expr) -> Case:
        """One in which the levels cut the section."""
        case = self._case()
        bottom, top = self._faces(case)
        inside = [
            Condition(f"the level {level} lies within the section", tidy(room) >= 0)
            for level in levels
            for room in (top - level, level - bottom)
        ]
        symbols = self._symbols.union(*(level.free_symbols for level in levels))
        values = typical(
            symbols,
            self.example,
            lambda values: hold((*inside, *case.assumed), values) and self._is_sound(values),
            "the level lies within the section",
        )
        return Case(values, [*case.assumed, *inside])

    def _above(self, level: sympy.Expr, power: int, origin: sympy.Expr, case: Case) -> sympy.Expr:
        """∫ (y − origin)^power dA over what lies above the level."""
        parts = [part for edge in self.edges for part in edge.above(level, case)]
        return integral((replace(part, y=part.y - origin) for part in parts), 0, power)

    def first_moment(self, level: Number | None = None) -> Derived:
        """Of the part above a level (by default the centroid's), about the centroid."""
        middle = self.centroid[1]
        cut = expression(middle if level is None else level)
        case = self._case_with(cut)
        found = self._above(cut, 1, middle.expr, case)
        title = "The first moment of the part above the cut"
        return case.qualify(self._result(title, found, middle, level))

    def _width(self, cut: sympy.Expr, case: Case) -> sympy.Expr:
        widths = {1: sympy.S.Zero, -1: sympy.S.Zero}
        for edge in self.edges:
            first, last = edge.sides(cut, case)
            if first != last:
                place = (
                    edge.place_of(cut, case) if first * last else (edge.start, edge.end)[not last]
                )
                for side in widths.keys() & {first, last}:
                    widths[side] += edge.at(place)[0] * (1 if last > first else -1)
        present = [-tidy(width) for width in widths.values() if case.number(width) > 0]
        return -case.greatest(present) if present else sympy.S.Zero

    def width_at(self, level: Number) -> Derived:
        """Of the material. Where it changes by a step, the narrower."""
        cut = expression(level)
        case = self._case_with(cut)
        width = self._width(cut, case)
        found = case.qualify(self._result("The width at the cut", width, level))
        # Unlike an integral, the width may jump where the cut comes to a level edge.
        faces = self._faces(case)
        for level_edge in (edge for edge in self.edges if not edge.y.has(self.Y)):
            gap = tidy(level_edge.y - cut)
            if (
                gap.free_symbols
                and case.number(gap)
                and all(case.number(level_edge.y - face) for face in faces)
            ):
                beside = self._width(level_edge.y, Case(case.values))
                found = found.provided(
                    f"the cut is not at the step at {level_edge.y}, or has its narrower width",
                    sympy.Ne(gap, 0) | sympy.Eq(width, beside),
                )
        return found

    def shear_stress(self, force: Number, level: Number | None = None) -> Derived:
        """The mean over the width at a level (by default the centroid's), under an upright shear."""
        width = self.width_at(self.centroid[1] if level is None else level)
        flow = force * self.first_moment(level) / self.second_moment()
        if flow.expr != 0:
            flow = flow.provided("there is material at the cut", sympy.Ne(width.expr, 0)) / width
        title = "Equilibrium of the part of a slice above the cut, with dM/dx = V"
        return self._upright(self._result(title, flow))

    def _yielded(self, core: sympy.Expr, power: int, case: Case) -> sympy.Expr:
        """The force (power 0) or moment (1) about _AXIS, for a yield stress of 1."""
        whole = integral((replace(e, y=e.y - _AXIS) for e in self.edges), 0, power)
        upper, lower = _AXIS + core / 2, _AXIS - core / 2
        found = self._above(upper, power, _AXIS, case) + self._above(lower, power, _AXIS, case)
        if core != 0:
            elastic = [self._above(level, power + 1, _AXIS, case) for level in (lower, upper)]
            found += (elastic[0] - elastic[1]) * 2 / core
        return found - whole

    def _plastic(self, core: sympy.Expr) -> tuple[Derived, Derived]:
        """The neutral axis, and the moment for a yield stress of 1."""
        middle = self.centroid[1].expr
        start = self._case()
        if core.free_symbols:
            start = Case(
                self._case_with(middle + core / 2, middle - core / 2).values, start.assumed
            )

        def resultant(axis: sympy.Expr, power: int) -> tuple[sympy.Expr, Case]:
            case = Case({**start.values, _AXIS: axis.xreplace(start.values)})
            return self._yielded(core, power, case), case

        axis = middle
        if tidy(sympy.expand(resultant(middle, 0)[0].xreplace({_AXIS: middle}))) != 0:
            ends = [start.number(face) for face in self._faces(start)]
            axis = _balance(lambda level: resultant(level, 0), ends)
        moment, case = resultant(axis, 1)
        assumed = [
            replace(each.at({_AXIS: axis}), words=each.words.replace(str(_AXIS), "the axis"))
            for each in case.assumed
        ]
        within = Case(start.values, [*start.assumed, *assumed])
        found = self._result("The yielded section has no normal force with its axis here", axis)
        found = within.qualify(found)
        title = "Integrate the moments of the stresses, which stop at the yield stress"
        return found, self._result(title, moment.xreplace({_AXIS: axis}), found)

    @property
    def plastic_axis(self) -> Derived:
        """The level of the neutral axis once all has yielded. The axis is held level."""
        return self._plastic(sympy.S.Zero)[0]

    @property
    def plastic_modulus(self) -> Derived:
        return self._plastic(sympy.S.Zero)[1]

    @property
    def shape_factor(self) -> Derived:
        """The fully plastic moment over that at which the farthest fibre first yields."""
        case, fibres = self._case(), (self.extreme_fibre("top"), self.extreme_fibre("bottom"))
        farthest = case.greatest(fibre.expr for fibre in fibres)
        ratio = self.plastic_modulus * farthest / self.second_moment()
        return case.qualify(self._result("Over the moment at first yield", ratio, *fibres))

    def plastic_moment(self, yield_stress: Number, elastic_core: Number = 0) -> Derived:
        """`elastic_core` is the depth between the two levels at which the yield strain is met."""
        require_positive(yield_stress, "the yield stress")
        core = Derived.of(expression(elastic_core), elastic_core)
        core = core.provided("the elastic core is not negative", core.expr >= 0)
        moment = self._plastic(core.expr)[1] * yield_stress
        return Derived.of(moment.expr, core, moment)


def _balance(
    force: Callable[[sympy.Expr], tuple[sympy.Expr, Case]], ends: list[float]
) -> sympy.Expr:
    """Finds the case by numbers, and then the axis exactly if its equation allows."""

    def size(level: float) -> float:
        value, case = force(expression(float(level)))
        return case.number(value)

    with mpmath.workdps(13):
        near = float(mpmath.findroot(size, ends, solver="anderson", verify=False, maxsteps=60))
    value, case = force(expression(near))
    equation = tidy(value).as_numer_denom()[0]
    if equation.is_polynomial(_AXIS) and sympy.degree(equation, _AXIS) <= 2:
        for root in sympy.roots(equation, _AXIS):
            if abs(complex(root.xreplace(case.values)) - near) < 1e-7 * (ends[1] - ends[0]):
                return tidy(root)
    if value.free_symbols - {_AXIS}:
        raise MechanicsError("the neutral axis of this section has no closed form; give numbers")
    if abs(size(near)) > 1e-9 * abs(size(ends[0])):
        raise MechanicsError("the neutral axis of the yielded section was not found")
    return expression(Fraction(f"{near:.13g}"))
