"""A structure under loads: its equilibrium, and the work that its forces do on its strains.

The unknowns are the reactions, and the force and the bending moment at each member's start.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import sympy

from derive.errors import MechanicsError
from derive.mechanics.derived import Number, expression, require_positive
from derive.mechanics.factoring import tidy
from derive.mechanics.force_method import Statics, Yielding
from derive.mechanics.framing.axes import COSINE, Axis, X, Y
from derive.mechanics.framing.integrals import T, along
from derive.mechanics.framing.ordering import Ordering
from derive.mechanics.framing.parts import LineLoad, Load, PointLoad, Warming
from derive.mechanics.framing.structure import HELD, Structure, require_known
from derive.mechanics.inputs import require_constant

ZERO, ONE = sympy.S.Zero, sympy.S.One
#: Indices of the forces in a section, and of the strains that they work on.
MOMENT, NORMAL, SHEAR = range(3)


@dataclass(frozen=True)
class Resultant:
    """Of what acts on a member before the place T, while T is between `low` and `high`."""

    low: sympy.Expr
    high: sympy.Expr
    x: sympy.Expr
    y: sympy.Expr
    #: Anticlockwise about the member's start.
    turn: sympy.Expr

    def section(self, axis: Axis) -> tuple[sympy.Expr, sympy.Expr, sympy.Expr]:
        """The moment, the normal force and the shear that it causes at T."""
        cosine, sine = axis.x.diff(T) / axis.speed, axis.y.diff(T) / axis.speed
        return (
            self.y * axis.x - self.x * axis.y - self.turn,
            -self.x * cosine - self.y * sine,
            self.y * cosine - self.x * sine,
        )


_UNITS = [
    Resultant(ZERO, ONE, *forces)
    for forces in ((ONE, ZERO, ZERO), (ZERO, ONE, ZERO), (ZERO, ZERO, -ONE))
]


def reaction(joint: str, direction: str) -> sympy.Symbol:
    return sympy.Symbol(f"{direction} reaction at {joint}", real=True)


def _end_forces(member: str) -> tuple[sympy.Symbol, ...]:
    return tuple(sympy.Symbol(f"{k} in {member}", real=True) for k in "xym")


def at_start(member: str) -> Resultant:
    push, lift, moment = _end_forces(member)
    return Resultant(ZERO, ONE, push, lift, -moment)


def within(order: Ordering, what: str, distance: sympy.Expr, length: sympy.Expr) -> Ordering:
    words = f"{what} lies within the member, 0 ≤ {distance} ≤ {length}"
    return order.given(words, distance, ZERO).given(words, length, distance)


class Loading:
    def __init__(self, frame: Structure, loads: Sequence[Load]) -> None:
        self.frame, self.order = frame, frame.order
        self.resultants: dict[str, list[Resultant]] = {name: [] for name in frame.members}
        #: The free curvature, stretch and slide of each member.
        self.free = {name: [ZERO, ZERO, ZERO] for name in frame.members}
        self._applied = {(joint, k): ZERO for joint in sorted(frame.joints) for k in "xym"}
        self._settling = ZERO
        #: The give of each reaction: none, but for a spring.
        self._supports = self._find_supports()
        for load in loads:
            if not isinstance(load, Load):
                raise MechanicsError(f"{load!r} is no load")
            require_constant(X, Y, COSINE, **vars(load))
            self._mark(load)
        for load in loads:
            if isinstance(load, PointLoad):
                self._point(load)
            elif isinstance(load, LineLoad):
                self._line(load)
            elif isinstance(load, Warming):
                self._warm(load)
            else:
                for k, value in self._at_joint(load.joint, load.x, load.y, load.rotation):
                    self._settling -= self.support(load.joint, k) * value

    def _at_joint(self, joint: str, *values: Number) -> list[tuple[str, sympy.Expr]]:
        """Those of the values along x, y and m that are not zero at that place."""
        require_known(joint, self.frame.joints, "joint")
        require_constant(X, Y, **{f"what acts at {joint}": values})
        place = dict(zip((X, Y), self.frame.joints[joint], strict=True))
        found = (expression(value).xreplace(place) for value in values)
        return [(k, value) for k, value in zip("xym", found, strict=True) if value != 0]

    def _find_supports(self) -> dict[tuple[str, str], sympy.Expr]:
        frame = self.frame
        held = {(joint, k): ZERO for joint, kind in frame.supports.items() for k in HELD[kind]}
        springs: dict[tuple[str, str], sympy.Expr] = {}
        for spring in frame.springs:
            for k, value in self._at_joint(spring.joint, spring.x, spring.y, spring.rotation):
                require_positive(value, f"the stiffness of the spring at {spring.joint}")
                if (spring.joint, k) in held:
                    raise MechanicsError(f"{spring.joint} is held along {k!r}, and needs no spring")
                springs[spring.joint, k] = springs.get((spring.joint, k), ZERO) + value
        held |= {key: 1 / stiffness for key, stiffness in springs.items()}
        return {
            (joint, k): held[joint, k]
            for joint in sorted(frame.joints)
            for k in "xym"
            if (joint, k) in held and (k != "m" or frame.rigidly_joined(joint))
        }

    def support(self, joint: str, direction: str) -> sympy.Symbol:
        if (joint, direction) not in self._supports:
            raise MechanicsError(f"{joint} has no reaction {direction!r}; a reaction is x, y or m")
        return reaction(joint, direction)

    def _mark(self, load: Load) -> None:
        """That a load lies on its member is a condition of every result."""
        if isinstance(load, PointLoad) and load.at is not None:
            length = self.frame.axis(load.joint).measure
            self.order = within(self.order, "the load", expression(load.at), length)
        elif isinstance(load, LineLoad) and (load.start != 0 or load.end is not None):
            length = self.frame.axis(load.member).measure
            start, end = (
                expression(load.start),
                expression(length if load.end is None else load.end),
            )
            self.order = self.order.given("the load starts before it ends", end, start)
            for distance in (start, end):
                self.order = within(self.order, "the load", distance, length)

    def _point(self, load: PointLoad) -> None:
        forces = [expression(value) for value in (load.x, load.y, load.moment)]
        if load.at is not None:
            axis = self.frame.axis(load.joint)
            here = {T: tidy(expression(load.at) / axis.measure)}
            x, y, couple = (axis.local(value, self.order).xreplace(here) for value in forces)
            turn = couple + (y * axis.x - x * axis.y).xreplace(here)
            self.resultants[load.joint].append(Resultant(here[T], ONE, x, y, turn))
            return
        if load.joint in self.frame.members:
            raise MechanicsError(f"a load in the member {load.joint} needs its distance `at`")
        for k, force in self._at_joint(load.joint, *forces):
            if k == "m" and not self.frame.rigidly_joined(load.joint):
                raise MechanicsError(f"the hinge {load.joint} cannot take a moment")
            self._applied[load.joint, k] += force

    def _line(self, load: LineLoad) -> None:
        axis, order = self.frame.axis(load.member), self.order
        low = tidy(expression(load.start) / axis.measure)
        high = ONE if load.end is None else tidy(expression(load.end) / axis.measure)
        x, y, pressure = (axis.local(value, order) for value in (load.x, load.y, load.pressure))
        dx, dy = axis.x.diff(T), axis.y.diff(T)
        self._spread(load.member, low, high, pressure * dy, -pressure * dx)
        if not load.projected:
            self._spread(load.member, low, high, x * axis.speed, y * axis.speed)
            return
        for coordinate, wind, weight in ((axis.y, x * dy, ZERO), (axis.x, ZERO, y * dx)):
            for first, last, sign in axis.one_way(coordinate, order) if wind + weight != 0 else ():
                first = low if first == 0 else order.sorted([first, low])[-1]
                last = high if last == 1 else order.sorted([last, high])[0]
                if order.compare(last, first) > 0:
                    self._spread(load.member, first, last, sign * wind, sign * weight)

    def _spread(
        self, name: str, low: sympy.Expr, high: sympy.Expr, x: sympy.Expr, y: sympy.Expr
    ) -> None:
        """`x` and `y` are per unit of T."""
        if x == 0 and y == 0:
            return
        axis = self.frame.axes[name]
        parts = (x, y, y * axis.x - x * axis.y)
        self.resultants[name].append(Resultant(low, high, *(along(q, low, T) for q in parts)))
        if high != 1:
            self.resultants[name].append(
                Resultant(high, ONE, *(along(q, low, high) for q in parts))
            )

    def _warm(self, load: Warming) -> None:
        names = dict.fromkeys(load.members or self.frame.members)
        for name in names:
            axis, course = self.frame.axis(name), self.frame.courses[name]
            curvature = axis.local(load.curvature, self.order)
            opposed = [n for n in names if course.senses.get(n) == -course.senses[name]]
            if curvature != 0 and course.is_upright and opposed:
                raise MechanicsError(
                    f"{name} and {opposed[0]} run against each other and have no known lower face, "
                    "so it is open which face is warmer; let them run one way"
                )
            self.free[name][MOMENT] += course.sense(name) * curvature
            self.free[name][NORMAL] += axis.local(load.strain, self.order)

    @cached_property
    def equilibrium(self) -> tuple[tuple[sympy.Symbol, ...], tuple[sympy.Expr, ...]]:
        """The unknowns and the equations, in an order that is not that of the input."""
        frame, balance = self.frame, dict(self._applied)
        unknowns: list[sympy.Symbol] = []
        hinged = []
        for name, member in sorted(frame.members.items()):
            first, axis = at_start(name), frame.axes[name]
            last = [first, *(each for each in self.resultants[name] if each.high == 1)]
            x, y, turn = (
                sympy.Add(*parts).xreplace({T: ONE})
                for parts in zip(*((each.x, each.y, each.turn) for each in last), strict=True)
            )
            for joint, *forces in (
                (member.start, -first.x, -first.y, -first.turn),
                (member.end, x, y, turn - y * axis.run + x * axis.rise),
            ):
                for k, force in zip("xym", forces, strict=True):
                    balance[joint, k] += force
                hinged += [forces[2]] if joint in (*frame.hinges, *member.hinges) else []
            unknowns += _end_forces(name)
        for joint, k in self._supports:
            unknowns.append(reaction(joint, k))
            balance[joint, k] += unknowns[-1]
        equations = [
            form for (joint, k), form in balance.items() if k != "m" or frame.rigidly_joined(joint)
        ]
        return tuple(unknowns), (*equations, *hinged)

    def work(
        self, name: str, virtual: Resultant, real: Resultant, low: sympy.Expr, high: sympy.Expr
    ) -> sympy.Expr:
        """∫ (m·M/EJ + n·N/EF + q·Q/GF) ds."""
        axis = self.frame.axes[name]
        rows = zip(
            virtual.section(axis), real.section(axis), self.frame.stiffnesses[name], strict=True
        )
        return sympy.Add(
            *(along(a * b * axis.speed / k, low, high) for a, b, k in rows if k != sympy.oo)
        )

    def free_work(self, name: str, virtual: Resultant) -> sympy.Expr:
        """On the strains that no force causes."""
        axis = self.frame.axes[name]
        rows = zip(virtual.section(axis), self.free[name], strict=True)
        return sympy.Add(*(along(a * e * axis.speed, virtual.low) for a, e in rows if e != 0))

    @cached_property
    def statics(self) -> Statics:
        yielding, rigid, imposed = [], [], self._settling
        for name in sorted(self.frame.members):
            forces, loads, axis = _end_forces(name), self.resultants[name], self.frame.axes[name]
            half = {
                (i, k): self.work(name, _UNITS[i], _UNITS[k], ZERO, ONE)
                for k in range(3)
                for i in range(k + 1)
            }
            rows = [[half[min(i, k), max(i, k)] for k in range(3)] for i in range(3)]
            yielding.append(Yielding(forces, sympy.ImmutableMatrix(rows)))
            for force, unit in zip(forces, _UNITS, strict=True):
                works = (self.work(name, unit, each, each.low, each.high) for each in loads)
                imposed += force * sympy.Add(self.free_work(name, unit), *works)
            sections = [each.section(axis) for each in (at_start(name), *loads)]
            for kind in (MOMENT, NORMAL):
                if self.frame.stiffnesses[name][kind] == sympy.oo:
                    own, *others = (section[kind] for section in sections)
                    places = (ZERO, ONE / 2, ONE) if own.has(T) else (ZERO,)
                    rigid.append((*(own.xreplace({T: t}) for t in places), *others))
        yielding += [
            Yielding((reaction(*key),), sympy.ImmutableMatrix([give]))
            for key, give in self._supports.items()
            if give != 0
        ]
        return Statics(*self.equilibrium, tuple(yielding), imposed, tuple(rigid))


def unit_load(place: str, direction: str, at: Number | None) -> PointLoad:
    require_known(direction, ("x", "y", "m"), "direction")
    x, y, moment = (int(k == direction) for k in "xym")
    return PointLoad(place, x, y, moment, at)
