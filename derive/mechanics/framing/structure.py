"""The joints, members and supports of a plane structure, and integrals over it."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence

import sympy

from derive.errors import MechanicsError
from derive.mechanics.derived import Derived, Number, expression, require_positive
from derive.mechanics.factoring import tidy
from derive.mechanics.framing import axes
from derive.mechanics.framing.courses import courses
from derive.mechanics.framing.integrals import T, along
from derive.mechanics.framing.ordering import Ordering
from derive.mechanics.framing.parts import Member, Spring
from derive.mechanics.inputs import require_constant, tuples

#: What each kind of support holds.
HELD = {
    "fixed": "xym",
    "pinned": "xy",
    "roller": "y",
    "side roller": "x",
    "sliding": "ym",
    "side sliding": "xm",
}


def require_known(name: str, among: Collection[str], what: str) -> None:
    if name not in among:
        raise MechanicsError(f"there is no {what} {name!r}; there are {', '.join(among)}")


class Structure:
    #: In an integrand these stand for the place on the frame, and for what is found there.
    X, Y, COSINE = axes.X, axes.Y, axes.COSINE
    STIFFNESS, PRIMARY_MOMENT = sympy.symbols("EJ_frame M_primary", real=True)

    def __init__(
        self,
        joints: Mapping[str, tuple[Number, Number]],
        members: Sequence[Member],
        supports: Mapping[str, str],
        hinges: Sequence[str] = (),
        springs: Sequence[Spring] = (),
        assuming: Sequence[sympy.Basic | bool] = (),
    ) -> None:
        places = tuples(joints.values(), 2, "a frame is plane, so a joint is (x, y)")
        require_constant(joints=places)
        self.joints = {
            name: (expression(x), expression(y))
            for name, (x, y) in zip(joints, places, strict=True)
        }
        self.members = {member.name: member for member in members}
        self.supports, self.hinges = dict(supports), tuple(hinges)
        self.springs, self.assuming = tuple(springs), tuple(assuming)
        if len(self.members) < len(members):
            raise MechanicsError("two members have the same start and end; reverse or divide one")
        ends = (end for m in members for end in (m.start, m.end))
        for name in (*supports, *hinges, *ends, *(spring.joint for spring in springs)):
            require_known(name, self.joints, "joint")
        for kind in supports.values():
            require_known(kind, HELD, "kind of support")
        stated = Derived(sympy.S.Zero)
        for relation in assuming:
            for each in relation.args if isinstance(relation, sympy.And) else [relation]:
                stated = stated.provided(str(each), each)
        self.order = Ordering(stated.conditions)
        self.axes = {
            m.name: axes.axis_of(m, self.joints[m.start], self.joints[m.end], self.order)
            for m in members
        }
        self.courses = courses(members, {n: self.order.sign(a.run) for n, a in self.axes.items()})
        for member in members:
            require_constant(self.X, self.Y, self.COSINE, **vars(member))
            for joint in member.hinges:
                require_known(joint, (member.start, member.end), f"end of {member.name} named")
        #: EJ, EF and GF of each member, in T.
        self.stiffnesses = {
            m.name: [self._stiffness(m.name, each) for each in (m.stiffness, m.axial, m.shear)]
            for m in members
        }

    def _stiffness(self, name: str, value: Number) -> sympy.Expr:
        if expression(value) == sympy.oo:
            return sympy.oo
        found, what = self.axes[name].local(value, self.order), f"the stiffness of {name}"
        if not found.has(T):
            require_positive(found, what)
            return found
        for step in range(9):
            here = tidy(found.xreplace({T: sympy.Rational(step, 8)}))
            require_positive(here, f"{what}, all along it,")
            if step in (0, 8):
                self.order = self.order.given(f"{what} is positive", here, sympy.S.Zero)
        for factor in sympy.Mul.make_args(tidy(found)):
            base = factor.as_base_exp()[0]
            is_plain = base.free_symbols == {T} and base.is_polynomial(T)
            if is_plain and base.as_poly(T).domain.is_ZZ and base.as_poly(T).count_roots(0, 1):
                raise MechanicsError(f"{what} must be positive and finite all along it")
        return found

    def axis(self, member: str) -> axes.Axis:
        require_known(member, self.members, "member")
        return self.axes[member]

    def rigidly_joined(self, joint: str) -> list[Member]:
        """The members that can take a moment from a joint."""
        return [
            member
            for _, member in sorted(self.members.items())
            if joint in (member.start, member.end) and joint not in (*self.hinges, *member.hinges)
        ]

    def length(self, member: str) -> Derived:
        return Derived.of(
            along(self.axis(member).speed), self.order.carrier, step=f"The length of {member}"
        )

    def integral(
        self,
        integrand: Number,
        members: Sequence[str] = (),
        moments: Mapping[str, Sequence[tuple[sympy.Expr, sympy.Expr, sympy.Expr]]] | None = None,
    ) -> Derived:
        """∫ integrand ds over some members or all. See Frame.X and its companions."""
        require_constant(self.X, self.Y, self.COSINE, integrand=integrand)
        total, whole = sympy.S.Zero, [(sympy.S.Zero, sympy.S.One, self.PRIMARY_MOMENT)]
        for name in members or self.members:
            axis = self.axis(name)
            place = axis.place
            place[self.COSINE] *= self.courses[name].sense(name)
            for low, high, moment in moments[name] if moments else whole:
                here = {self.STIFFNESS: self.stiffnesses[name][0], self.PRIMARY_MOMENT: moment}
                total += along(axis.speed * expression(integrand).xreplace(place | here), low, high)
        step = f"Integrate along {', '.join(members) or 'the frame'}"
        return Derived.of(total, integrand, self.order.carrier, step=step)

    @property
    def elastic_centre(self) -> tuple[Derived, Derived]:
        """The centroid of the weights ds/EJ."""
        weight, x, y = (self.integral(arm / self.STIFFNESS) for arm in (1, self.X, self.Y))
        return x / weight, y / weight
