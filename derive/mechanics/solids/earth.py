"""The thrust of earth without cohesion on a wall, from the wedge that slides on a plane."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any

import sympy
from sympy import cos, sin
from sympy.simplify.fu import TR8, TR9

from derive.mechanics.derived import Derived, Number, Step, expression, to_float
from derive.mechanics.factoring import tidy
from derive.mechanics.inputs import require_constant
from derive.mechanics.linear import integrate
from derive.mechanics.sketches import sketch
from derive.mechanics.solids.radial import granted

_PLANE, _FRICTION, _WALL, _SLOPE, _BATTER = (
    sympy.Dummy(name, real=True) for name in ("theta", "phi", "delta", "beta", "alpha")
)
_ROOT = sympy.Dummy("R", positive=True)


@cache
def _stationary(passive: bool) -> tuple[sympy.Expr, sympy.Expr, sympy.Expr]:
    """Where and how great the extreme of cos(θ−α)/sin(θ−β) · sin(θ−φ)/cos(θ−φ−δ−α) is, and R².

    In z = sin(θ−φ)/sin(θ−β) that function is rational, since each cosine in it is a sum of those
    two sines.
    """
    z, a, b, c = sympy.symbols("z a b c", cls=sympy.Dummy, positive=True)
    known = {a: cos(_FRICTION - _BATTER), b: cos(_SLOPE - _BATTER), c: cos(_WALL + _BATTER)}
    last = cos(_FRICTION + _WALL + _BATTER - _SLOPE)
    # With that last coefficient in terms of R, the derivative falls into linear factors.
    thrust = z * (a - b * z) / (c - b * c * (1 - _ROOT**2) / a * z)
    square = TR9(sympy.expand(TR8((b * c - a * last).xreplace(known)))) / known[b] / known[c]
    (place,) = (
        root
        for root in sympy.roots(tidy(thrust.diff(z)).as_numer_denom()[0], z)
        if tidy(thrust.diff(z, 2).xreplace({z: root})).is_positive == passive
    )
    return tidy(place).xreplace(known), tidy(thrust.xreplace({z: place})).xreplace(known), square


@dataclass(frozen=True, eq=False)
class EarthWedge:
    """Behind a unit length of wall. Angles are in radians.

    `slope` is that of the surface, rising from the wall. `batter` is the lean of the wall's back
    from upright, positive where the earth lies on it. `surcharge` is per unit of level area. A
    `passive` wedge is pushed up by the wall.

    >>> EarthWedge(6, 2, friction=sympy.pi / 6).thrust.expr
    12
    """

    height: Number
    unit_weight: Number
    friction: Number
    wall_friction: Number = 0
    slope: Number = 0
    batter: Number = 0
    surcharge: Number = 0
    passive: bool = False

    def __post_init__(self) -> None:
        require_constant(**vars(self))
        self._data()

    @property
    def _sense(self) -> int:
        """Friction opposes the sliding."""
        return -1 if self.passive else 1

    @cached_property
    def _angles(self) -> dict[sympy.Symbol, sympy.Expr]:
        return {
            _FRICTION: self._sense * expression(self.friction),
            _WALL: self._sense * expression(self.wall_friction),
            _SLOPE: expression(self.slope),
            _BATTER: expression(self.batter),
        }

    def _data(self) -> Derived:
        friction, right = expression(self.friction), sympy.pi / 2
        limits = [
            ("the angle of friction is not negative", friction >= 0),
            ("the angle of friction, in radians, is below a right angle", friction < right),
            (
                "the wall's friction is at most the earth's",
                abs(expression(self.wall_friction)) <= friction,
            ),
            (
                "the surface is no steeper than the angle of friction",
                abs(expression(self.slope)) <= friction,
            ),
            ("the unit weight is not negative", expression(self.unit_weight) >= 0),
            ("the surcharge is not negative", expression(self.surcharge) >= 0),
        ]
        leans = [_FRICTION - _BATTER, _SLOPE - _BATTER, _WALL + _BATTER, _BATTER]
        leans += [_FRICTION + _WALL + _BATTER - _SLOPE] * self.passive
        limits += [
            ("a plane wedge can slide at these angles", abs(lean.xreplace(self._angles)) < right)
            for lean in leans
        ]
        data = granted(*vars(self).values(), Derived(friction, sources=(self,)), height=self.height)
        for words, relation in limits:
            data = data.provided(words, relation)
        return data

    def _load(self, weight: Number, surcharge: Number) -> sympy.Expr:
        """On a wedge whose surface is as long as the wall's back."""
        back = expression(self.height) / cos(_BATTER)
        area = back**2 * cos(_SLOPE - _BATTER) / 2
        load = expression(weight) * area + expression(surcharge) * back * cos(_SLOPE)
        return load.xreplace(self._angles)

    def thrust_on(self, plane: Number) -> Derived:
        """That which holds the wedge above a plane at this angle from level."""
        at = {**self._angles, _PLANE: expression(plane)}
        surface = cos(_PLANE - _BATTER) / sin(_PLANE - _SLOPE)
        load = self._load(self.unit_weight, self.surcharge) * surface.xreplace(at)
        title = "The weight of the wedge, with what lies on it"
        data = Derived.of(load, self._data(), plane, step=title)
        across = cos(_PLANE - _FRICTION - _WALL - _BATTER).xreplace(at)
        for room in (_PLANE - _SLOPE, sympy.pi / 2 + _BATTER - _PLANE, across):
            data = data.provided("the plane cuts off a wedge that can slide", room.xreplace(at) > 0)
        return Derived.of(
            load * sin(_PLANE - _FRICTION).xreplace(at) / across,
            data,
            step="Equilibrium across the reaction of the plane, which leans by the angle of friction",
        )

    def _specific(self, value: sympy.Expr) -> sympy.Expr:
        # Each factor keeps its sign, so it has its own root, and that of a square needs no Abs.
        root = sympy.S.One
        for factor in sympy.Mul.make_args(_stationary(self.passive)[2]):
            base, power = factor.as_base_exp()
            example = {_FRICTION: self._sense, _WALL: 0, _SLOPE: 0, _BATTER: 0}
            size = sympy.sign(base.subs(example)) * base.xreplace(self._angles)
            root *= size ** (power / 2)
        return value.xreplace({**self._angles, _ROOT: root})

    def _extreme(self, title: str, weight: Number, surcharge: Number) -> Derived:
        wedge = self.thrust_on(_PLANE)
        found = self._load(weight, surcharge) * self._specific(_stationary(self.passive)[1])
        which = "least" if self.passive else "greatest"
        steps = (
            *wedge.steps,
            Step(f"Its derivative by θ vanishes, and it is {which}, on the plane", self._plane),
        )
        return Derived.of(found, self._data(), Derived(found, steps), step=title)

    @cached_property
    def _plane(self) -> sympy.Expr:
        spread = (_FRICTION - _SLOPE).xreplace(self._angles)
        place = self._specific(_stationary(self.passive)[0])
        rise, run = self._sense * sin(spread), self._sense * (cos(spread) - place)
        return expression(self.slope) + sympy.atan2(rise, run)

    @property
    def thrust(self) -> Derived:
        """It leans from the wall's normal by the wall's friction."""
        return self._extreme("The thrust of that wedge", self.unit_weight, self.surcharge)

    @property
    def horizontal_thrust(self) -> Derived:
        part = self.thrust * cos(_WALL + _BATTER).xreplace(self._angles)
        return Derived.of(part.expr, part, step="Its horizontal part")

    @property
    def coefficient(self) -> Derived:
        """The thrust of the earth alone, over that of a liquid as heavy on an upright wall."""
        return self._extreme("Its thrust over γh²/2", 2 / expression(self.height) ** 2, 0)

    @property
    def sliding_plane(self) -> Derived:
        """Its angle from level."""
        spread = self._sense * (_FRICTION - _SLOPE).xreplace(self._angles)
        data = self.thrust.provided("the surface is flatter than the angle of friction", spread > 0)
        return Derived.of(self._plane, data)

    def pressure(self, depth: Number) -> Derived:
        """Per unit of height, at a depth below the top of the wall."""
        level = sympy.Dummy("z", positive=True)
        found = replace(self, height=level).thrust.expr.diff(level)
        data, at = self.thrust, expression(depth)
        for room in (at, expression(self.height) - at):
            data = data.provided("the depth lies on the wall", room >= 0)
        title = "The pressure is the rate at which the thrust grows with the depth"
        return Derived.of(found.xreplace({level: at}), data, depth, step=title)

    @property
    def height_of_thrust(self) -> Derived:
        """Above the foot of the wall."""
        level, height = sympy.Dummy("z", positive=True), expression(self.height)
        load = replace(self, height=level)._load(self.unit_weight, self.surcharge)
        arm = integrate(load.diff(level) * (height - level), level, sympy.S.Zero, height)
        arm /= load.xreplace({level: height})
        return Derived.of(tidy(arm), self.thrust, step="The centroid of the pressures")

    def figure(self, values: Mapping[str, sympy.Expr]) -> dict[str, Any]:
        height, slope, batter, plane = (
            to_float(each, values) for each in (self.height, self.slope, self.batter, self._plane)
        )
        if not plane - slope > 1e-3:
            raise TypeError("the wedge has no end")
        top = (-height * math.tan(batter), height)
        surface = height / math.cos(batter) * math.cos(plane - batter) / math.sin(plane - slope)
        end, beyond = (
            (top[0] + length * math.cos(slope), height + length * math.sin(slope))
            for length in (surface, 1.3 * surface)
        )
        return sketch(
            f"The wall, and the wedge that slides at {math.degrees(plane):.1f}°",
            [
                ("concrete", [(0, 0), top, end]),
                ("member", [(0, 0), top, beyond]),
                ("axis", [(0, 0), end]),
            ],
        )
