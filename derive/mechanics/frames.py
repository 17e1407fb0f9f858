"""Plane frames and beams of straight members.

x points right and y up. A bending moment is positive when it stretches the side to the right of
someone who walks from the member's start to its end. Only bending deforms.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import sympy

from derive.errors import MechanicsError
from derive.mechanics.derived import Derived, Number, expression, require_positive, to_float
from derive.mechanics.factoring import tidy
from derive.mechanics.force_method import Bar, ForceMethod, Statics
from derive.mechanics.linear import integrate

_HELD = {"fixed": "xym", "pinned": "xy", "roller": "y", "side roller": "x"}
_ALONG = sympy.Dummy("t", real=True)


@dataclass(frozen=True)
class Member:
    start: str
    end: str
    #: EJ.
    stiffness: Number = 1

    @property
    def name(self) -> str:
        return f"{self.start}-{self.end}"


@dataclass(frozen=True)
class PointLoad:
    """At a joint. `moment` turns anticlockwise."""

    joint: str
    x: Number = 0
    y: Number = 0
    moment: Number = 0


@dataclass(frozen=True)
class LineLoad:
    """Uniform on the member "A-B": `x` per unit of its height and `y` per unit of its plan.

    With `projected` false, both are per unit of its length.
    """

    member: str
    x: Number = 0
    y: Number = 0
    projected: bool = True


@dataclass(frozen=True)
class Warming:
    """The same free strain in every member: expansion coefficient times change of temperature."""

    strain: Number


Load = PointLoad | LineLoad | Warming


def _length(run: sympy.Expr, rise: sympy.Expr) -> sympy.Expr:
    """An irrational number is taken to 60 digits, which keeps the algebra rational."""
    length = sympy.sqrt(tidy(run**2 + rise**2))
    return (
        length
        if length.is_Rational or length.free_symbols
        else expression(Fraction(str(length.evalf(60))))
    )


class Frame:
    """Supports are "fixed", "pinned", "roller" or "side roller". At a hinge no member takes a
    moment.

    >>> beam = Frame({"A": (0, 0), "B": (6, 0)}, [Member("A", "B")], {"A": "fixed", "B": "roller"})
    >>> beam.solve(LineLoad("A-B", y=-2)).moment("A").expr
    -9
    """

    #: In an integrand these stand for the place on the frame, and for what is found there.
    X, Y, STIFFNESS, COSINE, PRIMARY_MOMENT = sympy.symbols(
        "x_frame y_frame EJ_frame cos_frame M_primary", real=True
    )

    def __init__(
        self,
        joints: Mapping[str, tuple[Number, Number]],
        members: Sequence[Member],
        supports: Mapping[str, str],
        hinges: Sequence[str] = (),
    ) -> None:
        self.joints = {name: (expression(x), expression(y)) for name, (x, y) in joints.items()}
        self.members = {member.name: member for member in members}
        self.supports, self.hinges = dict(supports), tuple(hinges)
        for name in (*supports, *hinges, *(end for m in members for end in (m.start, m.end))):
            self._known(name, self.joints, "joint")
        for kind in supports.values():
            self._known(kind, _HELD, "kind of support")
        for member in members:
            require_positive(member.stiffness, f"the stiffness of {member.name}")
            require_positive(self.length(member.name), f"the length of {member.name}")

    @staticmethod
    def _known(name: str, among: Mapping[str, Any], what: str) -> None:
        if name not in among:
            raise MechanicsError(f"there is no {what} {name!r}; there are {', '.join(among)}")

    def _course(self, name: str) -> tuple[sympy.Expr, sympy.Expr]:
        self._known(name, self.members, "member")
        (x0, y0), (x1, y1) = (
            self.joints[end] for end in (self.members[name].start, self.members[name].end)
        )
        return x1 - x0, y1 - y0

    def length(self, member: str) -> Derived:
        return Derived.of(_length(*self._course(member)), step=f"The length of {member}")

    def integral(
        self,
        integrand: Number,
        members: Sequence[str] = (),
        moments: Mapping[str, sympy.Expr] | None = None,
    ) -> Derived:
        """∫ integrand ds over some members or all. See Frame.X and its companions."""
        total = sympy.S.Zero
        for name in members or self.members:
            (run, rise), member, length = (
                self._course(name),
                self.members[name],
                self.length(name).expr,
            )
            x, y = self.joints[member.start]
            here = {self.X: x + run * _ALONG, self.Y: y + rise * _ALONG, self.COSINE: run / length}
            here |= {self.STIFFNESS: expression(member.stiffness)} | (
                {self.PRIMARY_MOMENT: moments[name]} if moments else {}
            )
            total += length * integrate(
                expression(integrand).xreplace(here), _ALONG, sympy.S.Zero, sympy.S.One
            )
        return Derived.of(
            total, integrand, step=f"Integrate along {', '.join(members) or 'the frame'}"
        )

    @property
    def elastic_centre(self) -> tuple[Derived, Derived]:
        """The centroid of the weights ds/EJ."""
        weight, x, y = (self.integral(arm / self.STIFFNESS) for arm in (1, self.X, self.Y))
        return x / weight, y / weight

    def solve(
        self, *loads: Load, release: Sequence[tuple[str, str]] | None = None
    ) -> FrameSolution:
        """`release` names the redundant reactions, such as [("A", "x")]; any will do if it is left
        out.
        """
        return FrameSolution(self, loads, release)

    def solve_at_elastic_centre(
        self, *loads: Load, foot: str, primary: Mapping[str, str]
    ) -> FrameSolution:
        """A frame fixed at two feet. `primary` are the supports of the primary system.

        The redundants are the forces along x and y, and the clockwise moment, on a rigid arm from
        `foot` to the elastic centre.
        """
        if self.supports.get(foot) != "fixed":
            raise MechanicsError(f"the foot {foot} is not fixed")
        released = Frame(self.joints, list(self.members.values()), primary, self.hinges).solve(
            *loads
        )
        held = _HELD.get(primary.get(foot, ""), "")
        push, lift, turn = (
            _reaction(foot, k) - (released.reaction(foot, k).expr if k in held else 0)
            for k in "xym"
        )
        arm_x, arm_y = (
            tidy(centre.expr - at)
            for centre, at in zip(self.elastic_centre, self.joints[foot], strict=True)
        )
        return FrameSolution(self, loads, forms=[push, lift, -turn + lift * arm_x - push * arm_y])


def _reaction(joint: str, direction: str) -> sympy.Symbol:
    return sympy.Symbol(f"{direction} reaction at {joint}", real=True)


def _line_load(frame: Frame, name: str, loads: Sequence[Load]) -> tuple[sympy.Expr, sympy.Expr]:
    """The resultant of the line loads on a member."""
    (run, rise), length = frame._course(name), frame.length(name).expr
    mine = [load for load in loads if isinstance(load, LineLoad) and load.member == name]
    return (
        sympy.Add(
            *(expression(load.x) * (abs(rise) if load.projected else length) for load in mine)
        ),
        sympy.Add(
            *(expression(load.y) * (abs(run) if load.projected else length) for load in mine)
        ),
    )


def _statics(frame: Frame, loads: Sequence[Load]) -> Statics:
    """The unknowns are the force and the bending moment at each member's start, and the reactions."""
    balance = {(joint, k): sympy.S.Zero for joint in frame.joints for k in "xym"}
    for load in loads:
        if isinstance(load, LineLoad):
            frame._known(load.member, frame.members, "member")
        elif isinstance(load, PointLoad):
            frame._known(load.joint, frame.joints, "joint")
            if load.moment and load.joint in frame.hinges:
                raise MechanicsError(f"the hinge {load.joint} cannot take a moment")
            for k, value in zip("xym", (load.x, load.y, load.moment), strict=True):
                balance[load.joint, k] += expression(value)
    strain = sympy.Add(*(expression(load.strain) for load in loads if isinstance(load, Warming)))
    unknowns, bars, hinged, imposed = [], [], [], sympy.S.Zero
    for name, member in frame.members.items():
        push, lift, moment = (sympy.Symbol(f"{k} in {name}", real=True) for k in "xym")
        (run, rise), (wind, weight) = frame._course(name), _line_load(frame, name, loads)
        diagram = (moment, lift * run - push * rise, (weight * run - wind * rise) / 2)
        ends = (
            (member.start, -push, -lift, moment),
            (member.end, push + wind, lift + weight, -sum(diagram)),
        )
        for joint, *forces in ends:
            for k, force in zip("xym", forces, strict=True):
                balance[joint, k] += force
            hinged += [forces[2]] if joint in frame.hinges else []
        unknowns += [push, lift, moment]
        bars.append(Bar(frame.length(name).expr, expression(member.stiffness), diagram))
        imposed -= strain * (push * run + lift * rise)
    for joint, kind in frame.supports.items():
        for k in _HELD[kind].replace("m", "" if joint in frame.hinges else "m"):
            unknowns.append(_reaction(joint, k))
            balance[joint, k] += unknowns[-1]
    equations = [
        form for (joint, k), form in balance.items() if k != "m" or joint not in frame.hinges
    ]
    return Statics(tuple(unknowns), (*equations, *hinged), tuple(bars), imposed)


class FrameSolution:
    def __init__(
        self,
        frame: Frame,
        loads: Sequence[Load],
        release: Sequence[tuple[str, str]] | None = None,
        forms: Sequence[sympy.Expr] | None = None,
    ) -> None:
        self.frame = frame
        self._statics = _statics(frame, loads)
        self._bars = dict(zip(frame.members, self._statics.bars, strict=True))
        if release is not None:
            forms = [self._support(*each) for each in release]
        self.method = ForceMethod(self._statics, forms, self)

    def _support(self, joint: str, direction: str) -> sympy.Symbol:
        if _reaction(joint, direction) not in self._statics.unknowns:
            raise MechanicsError(f"{joint} has no reaction {direction!r}; a reaction is x, y or m")
        return _reaction(joint, direction)

    def redundant(self, index: int) -> Derived:
        return self.method.redundant(index)

    def reaction(self, joint: str, direction: str, primary: bool = False) -> Derived:
        """Along "x" or "y", or "m" for the anticlockwise moment."""
        return self.method.value(
            self._support(joint, direction), f"The reaction at {joint}", primary
        )

    def moment(self, place: str, along: Number = 0, primary: bool = False) -> Derived:
        """At a joint (in the first member that meets it), or at the fraction `along` of the member
        "A-B".
        """
        name = place
        if place in self.frame.joints:
            name, member = next(
                (n, m) for n, m in self.frame.members.items() if place in (m.start, m.end)
            )
            along = int(place == member.end)
        self.frame._known(name, self._bars, "joint or member")
        form = sum(
            c * expression(along) ** power for power, c in enumerate(self._bars[name].moment)
        )
        return self.method.value(form, f"The moment at {place}", primary)

    def shear(self, member: str, along: Number = 0) -> Derived:
        """dM/ds at the fraction `along` of a member."""
        self.frame._known(member, self._bars, "member")
        bar = self._bars[member]
        return self.method.value(
            (bar.moment[1] + 2 * bar.moment[2] * expression(along)) / bar.length,
            f"The shear in {member}",
        )

    def integral(self, integrand: Number, members: Sequence[str] = ()) -> Derived:
        """As Frame.integral; Frame.PRIMARY_MOMENT is the moment of the loads in the primary system."""
        moments = (
            {name: self.moment(name, _ALONG, primary=True).expr for name in self._bars}
            if expression(integrand).has(Frame.PRIMARY_MOMENT)
            else None
        )
        found = self.frame.integral(integrand, members, moments)
        return Derived(found.expr, (*self.method.steps, *found.steps), (self,))

    def figure(self, values: Mapping[str, sympy.Expr]) -> dict[str, Any]:
        """Plain numbers to draw from. Raises TypeError while symbols remain."""
        frame = self.frame
        joints = {
            name: [to_float(x, values), to_float(y, values)]
            for name, (x, y) in frame.joints.items()
        }
        members = []
        for name, member in frame.members.items():
            diagram = self.moment(name, _ALONG).expr
            members.append(
                [
                    member.start,
                    member.end,
                    [
                        to_float(diagram.xreplace({_ALONG: sympy.Rational(step, 16)}), values)
                        for step in range(17)
                    ],
                ]
            )
        return {"kind": "frame", "joints": joints, "members": members, "supports": frame.supports}
