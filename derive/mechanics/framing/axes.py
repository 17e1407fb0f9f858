"""The axis of a member, as a curve in T."""

from __future__ import annotations

from dataclasses import dataclass

import sympy

from derive.errors import MechanicsError
from derive.mechanics.derived import Number, expression, require_positive
from derive.mechanics.factoring import tidy
from derive.mechanics.framing.integrals import T, rounded
from derive.mechanics.framing.ordering import Ordering
from derive.mechanics.framing.parts import Arc, Member, Parabola
from derive.mechanics.inputs import FRAME_COSINE, FRAME_X, FRAME_Y, require_constant

X, Y, COSINE = FRAME_X, FRAME_Y, FRAME_COSINE
Point = tuple[sympy.Expr, sympy.Expr]
_BROKEN = (sympy.Piecewise, sympy.Abs, sympy.Heaviside, sympy.Max, sympy.Min, sympy.sign)


@dataclass(frozen=True)
class Axis:
    start: Point
    run: sympy.Expr
    rise: sympy.Expr
    #: From the start to the place T.
    x: sympy.Expr
    y: sympy.Expr
    #: ds/dT.
    speed: sympy.Expr
    #: The distance at T = 1. Distances run along a straight line or an arc, and else in plan.
    measure: sympy.Expr
    #: Of an arc.
    angle: sympy.Expr | None = None

    @property
    def place(self) -> dict[sympy.Symbol, sympy.Expr]:
        cosine = self.x.diff(T) / self.speed
        return {X: self.start[0] + self.x, Y: self.start[1] + self.y, COSINE: cosine}

    def local(self, value: Number, order: Ordering) -> sympy.Expr:
        """A load or stiffness in T. Here the cosine is positive whichever way the member runs."""
        found = smooth(value)
        if found.has(COSINE):
            stretches = self.one_way(self.x, order)
            if len(stretches) > 1:
                raise MechanicsError("Frame.COSINE needs a joint where the arc is vertical")
            found = found.xreplace({COSINE: stretches[0][2] * COSINE})
        return found.xreplace(self.place) if found.has(X, Y, COSINE) else found

    def one_way(
        self, coordinate: sympy.Expr, order: Ordering
    ) -> list[tuple[sympy.Expr, sympy.Expr, sympy.Expr]]:
        """The stretches of T on which x or y only grows (1) or only falls (-1)."""
        slope, ends = coordinate.diff(T), [sympy.S.Zero, sympy.S.One]
        if not slope.has(T):
            return [(ends[0], ends[1], order.size(slope) / slope if slope != 0 else sympy.S.One)]
        if self.angle is not None:
            first, bend = (each.xreplace({T: 0}) for each in (slope, slope.diff(T) / self.angle))
            phase = sympy.pi / 2 if bend == 0 else _arctangent(tidy(-first / bend))
            turns = [(phase + k * sympy.pi) / self.angle for k in range(-2, 3)]
        elif slope.is_polynomial(T) and sympy.degree(slope, T) == 1:
            turns = [tidy(-slope.xreplace({T: 0}) / slope.diff(T))]
        else:
            raise MechanicsError("on this curve a load cannot be given per unit of height")
        inside = [t for t in turns if order.compare(t, ends[0]) > 0 > order.compare(t, ends[1])]
        places = order.sorted([*ends, *inside])
        stretches = []
        for low, high in zip(places, places[1:], strict=False):
            middle = sympy.trigsimp(slope.xreplace({T: (low + high) / 2}))
            stretches.append((low, high, sympy.Integer(order.compare(middle, ends[0]))))
        return stretches


def _arctangent(ratio: sympy.Expr) -> sympy.Expr:
    """Up to a multiple of π."""
    plain = sympy.trigsimp(ratio)
    for sign in (1, -1):
        if isinstance(sign * plain, sympy.tan):
            return sign * (sign * plain).args[0]
        if isinstance(sign / plain, sympy.tan):
            return sympy.pi / 2 - sign * (sign / plain).args[0]
    return sympy.atan(plain)


def smooth(value: Number) -> sympy.Expr:
    found = expression(value)
    if any(part.has(X, Y, COSINE) for part in found.atoms(*_BROKEN)):
        raise MechanicsError(
            f"{found} has a kink or a step; put a joint there, or give a load its start and end"
        )
    return found


def _root(square: sympy.Expr, order: Ordering) -> sympy.Expr:
    """An irrational number is taken to 60 digits, which keeps the algebra rational."""
    if square.free_symbols and square.has(sympy.sin, sympy.cos):
        square = sympy.trigsimp(square)
    root = order.root(square)
    return root if root.is_Rational or root.free_symbols else rounded(root)


def _arc(start: Point, run: sympy.Expr, rise: sympy.Expr, arc: Arc, order: Ordering) -> Axis:
    angle = expression(arc.angle)
    require_positive(abs(angle) * (2 * sympy.pi - abs(angle)), "an arc's angle, less than 2π,")
    lean = sympy.expand_trig(sympy.sin(angle)) / (1 - sympy.expand_trig(sympy.cos(angle)))
    # From the centre to the start.
    x, y = (-(run + rise * lean) / 2, (run * lean - rise) / 2)
    if (x + y).is_number and (x + y).has(sympy.Function):
        x, y = rounded(x), rounded(y)
    else:
        x, y = (sympy.simplify(each) if each.has(sympy.Function) else tidy(each) for each in (x, y))
    length = _root(x**2 + y**2, order) * order.size(angle)
    cosine, sine = sympy.cos(angle * T), sympy.sin(angle * T)
    curve = (x * cosine + y * sine - x, y * cosine - x * sine - y)
    return Axis(start, run, rise, *curve, length, length, angle)


def axis_of(member: Member, start: Point, end: Point, order: Ordering) -> Axis:
    run, rise, shape = end[0] - start[0], end[1] - start[1], member.shape
    chord = _root(run**2 + rise**2, order)
    require_positive(chord, f"the length of {member.name}")
    if shape is None:
        return Axis(start, run, rise, run * T, rise * T, chord, chord)
    if isinstance(shape, Arc | Parabola):
        require_constant(**vars(shape))
    else:
        require_constant(X, shape=shape)
    if isinstance(shape, Arc):
        return _arc(start, run, rise, shape, order)
    plan = order.size(run)
    require_positive(plan, f"the span of the curve {member.name}")
    if isinstance(shape, Parabola):
        y = rise * T + 4 * expression(shape.rise) * T * (1 - T)
    else:
        y = smooth(shape).xreplace({X: start[0] + run * T}) - start[1]
        for t, joint in enumerate((member.start, member.end)):
            if order.sign(y.xreplace({T: t}) - t * rise) != 0:
                raise MechanicsError(f"the curve of {member.name} misses the joint {joint}")
    speed = plan * sympy.sqrt(1 + tidy(y.diff(T) / run) ** 2)
    return Axis(start, run, rise, run * T, y, speed, plan)
