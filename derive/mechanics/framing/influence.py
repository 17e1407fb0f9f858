"""Influence lines: a result as a function of the place of a unit load that points down."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import sympy

from derive.errors import MechanicsError
from derive.mechanics.derived import Derived, Number, expression
from derive.mechanics.factoring import tidy
from derive.mechanics.framing import pictures
from derive.mechanics.framing.axes import X, smooth
from derive.mechanics.framing.extremes import Extreme, Stretch, branches, greatest, zeros
from derive.mechanics.framing.integrals import T, along
from derive.mechanics.framing.loading import ONE, ZERO
from derive.mechanics.framing.ordering import Ordering
from derive.mechanics.framing.parts import PointLoad, TrussBar
from derive.mechanics.framing.solution import FrameSolution
from derive.mechanics.framing.structure import Structure, require_known
from derive.mechanics.inputs import require_constant, tuples

Effect = Callable[[FrameSolution], Derived]
#: Each load with its distance to the right of the train's place.
Train = Sequence[tuple[Number, Number]]
_WHERE = sympy.Dummy("load", positive=True)


def _loads(train: Train) -> list[tuple[sympy.Expr, sympy.Expr]]:
    loads = tuples(train, 2, "a load of a train is (load, distance)")
    require_constant(train=loads)
    return [(expression(load), expression(distance)) for load, distance in loads]


class InfluenceLine:
    """Places are the frame's x. A load beyond the ends of the path has no effect."""

    def __init__(
        self, frame: Structure, effect: Effect, path: Sequence[str], indirect: bool = False
    ) -> None:
        for joint in path:
            require_known(joint, frame.joints, "joint")
        if len(path) < 2:
            raise MechanicsError("the path of the load needs at least two joints")
        places = [frame.joints[joint][0] for joint in path]
        if frame.order.compare(places[0], places[-1]) > 0:
            path, places = path[::-1], places[::-1]
        self._frame, self._effect, self._path = frame, effect, path
        self._results: list[Derived] = []
        #: In these T is x.
        self._stretches: list[Stretch] = []
        for left, right, x0, x1 in zip(path, path[1:], places, places[1:], strict=False):
            if frame.order.compare(x1, x0) <= 0:
                raise MechanicsError(f"the path must run one way, but not from {left} to {right}")
            names = sorted({f"{left}-{right}", f"{right}-{left}"} & frame.members.keys())
            if not indirect and len(names) != 1:
                raise MechanicsError(f"the path needs one member from {left} to {right}")
            if indirect or isinstance(frame.members[names[0]], TrussBar):
                y0, y1 = (self._result(PointLoad(joint, y=-1)).expr for joint in (left, right))
                self._stretches.append((x0, x1, y0 + (y1 - y0) * (T - x0) / (x1 - x0)))
            else:
                self._stretches += self._over(names[0])

    def _result(self, load: PointLoad) -> Derived:
        found = self._effect(FrameSolution(self._frame, [load]))
        if not isinstance(found, Derived):
            raise MechanicsError(f"the effect must be a result of the solution, not {found!r}")
        lasting = tuple(each for each in found.conditions if not each.relation.has(_WHERE))
        self._results.append(replace(found, conditions=lasting, sources=()))
        return found

    @property
    def _order(self) -> Ordering:
        return Ordering(Derived.of(ZERO, *self._results).conditions)

    def _over(self, member: str) -> list[Stretch]:
        axis = self._frame.axes[member]
        value = self._result(PointLoad(member, y=-1, at=_WHERE * axis.measure)).expr
        x = axis.place[X]
        place = (T - axis.start[0]) / axis.run
        if axis.angle is not None:
            if len(axis.one_way(axis.x, self._order)) > 1:
                raise MechanicsError(f"the path must run one way, but the arc {member} turns back")
            # The angle from the top of the circle is the arcsine of x from its centre.
            centre = tidy(axis.start[0] + axis.x.diff(T, 2).xreplace({T: 0}) / axis.angle**2)
            radius = axis.measure / axis.angle * self._order.compare(axis.run, ZERO)
            turned = sympy.asin((T - centre) / radius) - sympy.asin(
                (axis.start[0] - centre) / radius
            )
            place = turned / axis.angle
        found = [
            (
                *self._order.sorted(x.xreplace({T: t}) for t in (low, high)),
                each.xreplace({T: place}),
            )
            for low, high, each in branches(value.xreplace({_WHERE: T}), ZERO, ONE, self._order)
        ]
        return found[:: self._order.compare(axis.run, ZERO)]

    def _derived(self, value: sympy.Expr, step: str, order: Ordering | None = None) -> Derived:
        own = replace((order or self._order).carrier, sources=(self,))
        return Derived.of(value, *self._results, own, step=step)

    def _ordinate(self, x: sympy.Expr, before: bool = False) -> sympy.Expr:
        order, cases = self._order, []
        last = self._stretches[-1][1]
        marks = [(self._stretches[0][0], ZERO, False)]
        marks += [(high, value, before or high == last) for _, high, value in self._stretches]
        for mark, value, inclusive in marks:
            sign = order.sign(mark - x)
            here = tidy(value.xreplace({T: x}))
            if sign is None:
                cases.append((here, x <= mark if inclusive else x < mark))
            elif sign > 0 or (sign == 0 and inclusive):
                return sympy.Piecewise(*cases, (here, True))
        return sympy.Piecewise(*cases, (ZERO, True))

    def at(self, x: Number, before: bool = False) -> Derived:
        """The ordinate. At a step it is that to the right, or with `before` that to the left."""
        return self._derived(self._ordinate(expression(x), before), f"The unit load stands at {x}")

    def area(
        self,
        start: Number | None = None,
        end: Number | None = None,
        sign: int = 0,
        load: Number = 1,
    ) -> Derived:
        """∫ load·ordinate dx. The sign 1 or -1 counts only ordinates of that sign."""
        require_constant(X, load=load)
        order, total = self._order, ZERO
        if start is not None and end is not None:
            order = order.given(
                "the load starts before it ends", expression(end), expression(start)
            )
        for low, high, value in self._stretches:
            if end is not None and order.sign(low - expression(end)) in (0, 1):
                continue
            if start is not None and order.sign(expression(start) - high) in (0, 1):
                continue
            low = low if start is None else order.sorted([low, expression(start)])[-1]
            high = high if end is None else order.sorted([high, expression(end)])[0]
            # In a fraction of the stretch, roots are numbers more often.
            here = {T: low + (high - low) * T}
            shape, weight = value.xreplace(here), smooth(load).xreplace({X: here[T]})
            cuts = order.sorted([ZERO, ONE, *(zeros((ZERO, ONE, shape), order) if sign else ())])
            for first, last in zip(cuts, cuts[1:], strict=False):
                if not sign or sign * order.compare(along(shape, first, last), ZERO) > 0:
                    total += (high - low) * along(shape * weight, first, last)
        return self._derived(tidy(total), "The area of the influence line", order)

    def under(self, train: Train, at: Number = 0) -> Derived:
        """Σ load·ordinate, for loads (P, distance) that stand at `at` + distance."""
        terms = (p * self._ordinate(expression(at) + d) for p, d in _loads(train))
        return self._derived(tidy(sympy.Add(*terms)), "Add each load times its ordinate")

    def greatest(self, train: Train = ((1, 0),), sign: int = 1) -> Extreme:
        """As the train crosses: the `value`, and the `place` to pass to `under` as `at`."""
        order, loads = self._order, _loads(train)
        if not loads:
            raise MechanicsError("a train needs at least one load")
        marks = [self._stretches[0][0], *(high for _, high, _ in self._stretches)]
        places = order.sorted(mark - d for mark in marks for _, d in loads)
        stretches: list[Stretch] = []
        for first, last in zip(places, places[1:], strict=False):
            middle = (first + last) / 2
            terms = (
                p * value.xreplace({T: first + (last - first) * T + d})
                for p, d in loads
                for low, high, value in self._stretches
                if order.compare(middle + d, low) > 0 > order.compare(middle + d, high)
            )
            # Stretch number k runs from T = k to k + 1, so that roots are numbers more often.
            k = sympy.Integer(len(stretches))
            stretches.append((k, k + 1, sympy.Add(*terms).xreplace({T: T - k})))
        value, where = greatest(stretches, sign, order)
        k = next(k for k, (_, high, _) in enumerate(stretches) if order.compare(where, high) <= 0)
        place = self._derived(
            tidy(places[k] + (places[k + 1] - places[k]) * (where - k)),
            "Compare the places with a load on a corner of the line, and the stationary ones",
        )
        return Extreme(Derived.of(value, place, step="The extreme under the train"), place)

    def figure(self, values: Mapping[str, sympy.Expr]) -> dict[str, Any]:
        frame = self._frame
        supports = [frame.joints[joint][0] for joint in self._path if joint in frame.supports]
        return pictures.influence(self._stretches, supports, values)
