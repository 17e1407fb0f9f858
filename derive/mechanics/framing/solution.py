"""The forces and displacements of a loaded plane structure."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import sympy

from derive.errors import MechanicsError
from derive.mechanics.derived import Derived, Number, expression
from derive.mechanics.factoring import tidy
from derive.mechanics.force_method import ForceMethod, Statics
from derive.mechanics.framing import pictures
from derive.mechanics.framing.courses import carries_on
from derive.mechanics.framing.extremes import Extreme, Stretch, branches, greatest
from derive.mechanics.framing.integrals import T
from derive.mechanics.framing.loading import (
    MOMENT,
    NORMAL,
    ONE,
    SHEAR,
    ZERO,
    Loading,
    Resultant,
    at_start,
    unit_load,
    within,
)
from derive.mechanics.framing.ordering import Ordering
from derive.mechanics.framing.parts import Load, TrussBar
from derive.mechanics.framing.structure import Structure, require_known
from derive.mechanics.inputs import tuples

#: A place that is anywhere on a member.
_ANYWHERE = sympy.Dummy("along", positive=True)


def _either(
    order: Ordering,
    place: sympy.Expr,
    mark: sympy.Expr,
    cases: tuple[sympy.Expr, sympy.Expr],
    before: bool = False,
) -> sympy.Expr:
    """The first case if the place is before the mark, and the second if it is past."""
    sign = order.sign(place - mark)
    if sign is None:
        return sympy.Piecewise(
            (cases[0], place <= mark if before else place < mark), (cases[1], True)
        )
    return cases[sign > 0 or (sign == 0 and not before)]


class FrameSolution:
    """A place in a member is the fraction `along` of it, or the distance `at` from its start.

    A result has cases (a Piecewise) if it is not known on which side of a load its place lies.
    """

    def __init__(
        self,
        frame: Structure,
        loads: Sequence[Load],
        release: Sequence[tuple[str, str]] | None = None,
        forms: Sequence[sympy.Expr] | None = None,
    ) -> None:
        self.frame = frame
        self._loading = Loading(frame, loads)
        if release is not None:
            forms = [
                self._redundant(*each)
                for each in tuples(release, 2, "a release is (place, direction)")
            ]
        self.method = ForceMethod(
            self._loading.statics, forms, self, self._loading.order.conditions
        )

    def _redundant(self, place: str, direction: str) -> sympy.Expr:
        if place in self.frame.members and direction == "n":
            return at_start(place).section(self.frame.axes[place])[NORMAL].xreplace({T: ZERO})
        return self._loading.support(place, direction)

    def redundant(self, index: int) -> Derived:
        return self.method.redundant(index)

    def reaction(self, joint: str, direction: str, primary: bool = False) -> Derived:
        """Along "x" or "y", or "m" for the anticlockwise moment."""
        return self.method.value(
            self._loading.support(joint, direction), f"The reaction at {joint}", primary
        )

    def _place(self, member: str, along: Number, at: Number | None) -> tuple[sympy.Expr, Ordering]:
        length = self.frame.axis(member).measure
        if at is not None and expression(along) != 0:
            raise MechanicsError("give the fraction `along` or the distance `at`, not both")
        place = expression(along) if at is None else tidy(expression(at) / length)
        return place, within(self._loading.order, "the place", tidy(place * length), length)

    def _force(
        self, kind: int, member: str, place: sympy.Expr, order: Ordering, before: bool = False
    ) -> sympy.Expr:
        axis = self.frame.axes[member]
        if kind == MOMENT and place == 1:
            # The curve ends there too, but only up to rounding or an identity of its sines.
            axis = replace(axis, x=axis.run, y=axis.rise)
        form = at_start(member).section(axis)[kind].xreplace({T: place})
        for each in self._loading.resultants[member]:
            value = each.section(axis)[kind].xreplace({T: place})
            if each.high != 1:
                value = _either(order, place, each.high, (value, ZERO), before)
            is_everywhere = each.low == 0 and not before
            form += (
                value if is_everywhere else _either(order, place, each.low, (ZERO, value), before)
            )
        return form

    def _section(
        self,
        kind: int,
        title: str,
        where: tuple[str, Number, Number | None],
        before: bool,
        primary: bool = False,
    ) -> Derived:
        place, order = self._place(*where)
        found = self.method.value(self._force(kind, where[0], place, order, before), title, primary)
        return Derived.of(found.expr, found, order.carrier)

    def moment(
        self,
        place: str,
        along: Number = 0,
        primary: bool = False,
        at: Number | None = None,
        before: bool = False,
    ) -> Derived:
        """In the member "A-B", or at a joint whose members agree on it, with the first's sign.

        Under a point load or couple a force is that just past it, or with `before` just before.
        """
        title = f"The moment at {place}"
        if place not in self.frame.joints:
            require_known(place, self.frame.members, "joint or member")
            return self._section(MOMENT, title, (place, along, at), before, primary)
        order = list(self.frame.members)
        joined = sorted(self.frame.rigidly_joined(place), key=lambda m: order.index(m.name))
        found = [
            self._section(
                MOMENT, title, (m.name, int(place == m.end), None), place != m.end, primary
            )
            for m in joined
        ] or [self.method.value(ZERO, title, primary)]
        sense = carries_on(joined[0], joined[1], place) if len(joined) == 2 else 1
        if any(self._loading.order.sign(sense * m.expr - found[0].expr) != 0 for m in found[1:]):
            raise MechanicsError(
                f"the members at {place} have different moments there; ask for that of a member"
            )
        return found[0]

    def shear(
        self, member: str, along: Number = 0, at: Number | None = None, before: bool = False
    ) -> Derived:
        """dM/ds."""
        return self._section(SHEAR, f"The shear in {member}", (member, along, at), before)

    def normal_force(
        self, member: str, along: Number = 0, at: Number | None = None, before: bool = False
    ) -> Derived:
        """Tension is positive."""
        return self._section(NORMAL, f"The normal force in {member}", (member, along, at), before)

    def deflection(
        self, place: str, direction: str = "y", along: Number = 0, at: Number | None = None
    ) -> Derived:
        """Of a joint or a place in a member, along "x" or "y": a sag is negative."""
        require_known(direction, ("x", "y"), "direction")
        return self._displacement(place, direction, along, at, f"The deflection at {place}")

    def rotation(self, place: str, along: Number = 0, at: Number | None = None) -> Derived:
        """Of the section, anticlockwise. At a hinge, ask for the end of a member."""
        if place in self.frame.joints and not self.frame.rigidly_joined(place):
            raise MechanicsError(f"each member turns by itself at the hinge {place}; ask for one")
        return self._displacement(place, "m", along, at, f"The rotation at {place}")

    def _displacement(
        self, name: str, direction: str, along: Number, at: Number | None, title: str
    ) -> Derived:
        """The work of a unit load, with any forces that balance it, on the real strains."""
        real, order, distance = self._loading, self._loading.order, None
        if name not in self.frame.joints:
            require_known(name, self.frame.members, "joint or member")
            place, order = self._place(name, along, at)
            distance = tidy(place * self.frame.axes[name].measure)
        virtual = Loading(self.frame, [unit_load(name, direction, distance)])
        form = real.statics.work_of(ForceMethod(Statics(*virtual.equilibrium, ())).primary)
        for unit in virtual.resultants.get(name, ()):
            form += real.free_work(name, unit) + real.work(
                name, unit, at_start(name), unit.low, ONE
            )
            form += sympy.Add(*(self._beyond(name, unit, r, order) for r in real.resultants[name]))
        found = self.method.value(form, title, how="by the virtual work of a unit load there")
        return Derived.of(tidy(found.expr), found, order.carrier)

    def _beyond(self, name: str, unit: Resultant, load: Resultant, order: Ordering) -> sympy.Expr:
        whole, part = (
            self._loading.work(name, unit, load, low, load.high) for low in (load.low, unit.low)
        )
        if load.high != 1:
            part = _either(order, unit.low, load.high, (part, ZERO))
        return _either(order, unit.low, load.low, (whole, part))

    def _stretches(self, result: Callable[[sympy.Expr], Derived]) -> list[Stretch]:
        value = result(_ANYWHERE).expr.xreplace({_ANYWHERE: T})
        return branches(value, ZERO, ONE, self._loading.order)

    def _greatest(
        self, member: str, result: Callable[[sympy.Expr], Derived], sign: int, what: str
    ) -> Extreme:
        value, place = greatest(self._stretches(result), sign, self._loading.order)
        there, distance = result(place), tidy(place * self.frame.axes[member].measure)
        found = Derived.of(
            distance, there, step=f"Compare the ends, the loads and where the {what} is stationary"
        )
        return Extreme(Derived.of(value, found, step=f"The extreme {what} in {member}"), found)

    def greatest_moment(self, member: str, sign: int = 1) -> Extreme:
        """Its `value`, and its `place` as a distance from the start. The sign -1 gives the least."""
        return self._greatest(member, lambda t: self.moment(member, t), sign, "moment")

    def greatest_deflection(self, member: str, direction: str = "y", sign: int = -1) -> Extreme:
        """The lowest point, or with the sign 1 the highest."""
        return self._greatest(
            member, lambda t: self.deflection(member, direction, t), sign, "deflection"
        )

    def _moments(self, member: str, primary: bool = False) -> list[Stretch]:
        return self._stretches(lambda t: self.moment(member, t, primary))

    def integral(self, integrand: Number, members: Sequence[str] = ()) -> Derived:
        """As Frame.integral; Frame.PRIMARY_MOMENT is the moment of the loads in the primary system."""
        moments = (
            {name: self._moments(name, primary=True) for name in members or self.frame.members}
            if expression(integrand).has(Structure.PRIMARY_MOMENT)
            else None
        )
        found = self.frame.integral(integrand, members, moments)
        own = Derived(ZERO, self.method.steps, (self,), conditions=self.method.conditions)
        return Derived.of(found.expr, own, found)

    def figure(self, values: Mapping[str, sympy.Expr]) -> dict[str, Any]:
        """Plain numbers to draw from. Raises TypeError while symbols remain."""
        frame = self.frame
        bars = [name for name, member in frame.members.items() if isinstance(member, TrussBar)]
        forces = {name: self.normal_force(name).expr for name in bars}
        moments = {
            name: self.moment(name, _ANYWHERE).expr.xreplace({_ANYWHERE: T})
            for name in frame.members
            if name not in bars
        }
        return pictures.loaded(frame, moments, forces, values)
