"""Coulomb's friction on the point of slipping: on slopes and threads, round drums, and in bearings."""

from __future__ import annotations

from dataclasses import dataclass

import sympy

from derive.mechanics.derived import Derived, Number, expression
from derive.mechanics.equations import equation, grown, solved, stepped, summed

_FORCE, _NORMAL, _PRESSURE = sympy.symbols("F N p", cls=sympy.Dummy, real=True)
_RADIUS = sympy.Dummy("rho", positive=True)


def drag(friction: Number, normal: Number) -> Derived:
    title = "Coulomb's law: friction is in proportion to the normal force"
    return stepped(title, sympy.S.One * friction * normal)


def lead_angle(lead: Number, radius: Number) -> Derived:
    """Of a square thread, at its mean radius."""
    angle = sympy.atan(expression(lead) / (2 * sympy.pi * expression(radius)))
    title = "Unrolled, the thread is a slope that rises by the lead in one turn"
    return Derived.of(angle, lead, radius, step=title)


@dataclass(frozen=True, eq=False)
class Incline:
    """A load that slides up a slope. With a negative `friction` it slides down."""

    load: Number
    angle: Number
    friction: Number = 0

    def force(self, direction: Number = 0) -> Derived:
        """That pulls at this angle above the slope."""
        angle, direction = expression(self.angle), expression(direction)
        load = Derived.of(expression(self.load), self.load, self.angle)
        resistance = load * sympy.sin(angle) + drag(self.friction, _NORMAL)
        along = equation("Equilibrium along the slope", _FORCE * sympy.cos(direction), resistance)
        lifted = _NORMAL + _FORCE * sympy.sin(direction)
        across = equation("Equilibrium across the slope", lifted, load * sympy.cos(angle))
        return solved(_FORCE, along, across, others=[_NORMAL])

    @property
    def level_force(self) -> Derived:
        return self.force(-self.angle)

    @property
    def efficiency(self) -> Derived:
        """Under a level force."""
        useful = sympy.tan(expression(self.angle)) * self.load
        return stepped("The work of lifting over that of the force", useful / self.level_force)


@dataclass(frozen=True, eq=False)
class Belt:
    """A band with no stiffness, which slips round a drum."""

    friction: Number = 0
    wrap: Number = 0

    @staticmethod
    def normal_force(tension: Number) -> Derived:
        """For each radian of the drum."""
        angle = sympy.Dummy("phi", positive=True)
        inward = 2 * expression(tension) * sympy.sin(angle / 2)
        title = "The tensions at the ends of a short arc press it on the drum"
        return Derived.of(inward.diff(angle).subs(angle, 0), tension, step=title)

    def tight(self, slack: Number) -> Derived:
        tension = sympy.Dummy("S", positive=True)
        gain = drag(self.friction, self.normal_force(tension))
        return grown("The friction adds to the tension", tension, gain, slack, self.wrap)

    def slack(self, pull: Number) -> Derived:
        """When it passes on the force `pull`."""
        title = "The drum takes the difference of the tensions"
        return solved(_FORCE, equation(title, self.tight(_FORCE) - _FORCE, pull))


@dataclass(frozen=True, eq=False)
class Pivot:
    """A flat ring under an axial load. Once `worn`, pressure times radius is alike all over."""

    load: Number
    radius: Number
    bore: Number = 0
    worn: bool = False

    def _over_rings(self, title: str, value: Number) -> Derived:
        return summed(title, 2 * sympy.pi * _RADIUS * value, _RADIUS, self.bore, self.radius)

    @property
    def pressure(self) -> Derived:
        law = 1 / _RADIUS if self.worn else sympy.S.One
        carried = self._over_rings("Sum the pressure over the rings", _PRESSURE * law)
        size = solved(_PRESSURE, equation("It carries the load", carried, self.load))
        return Derived.of(size.expr * law, size)

    def torque(self, friction: Number) -> Derived:
        moment = drag(friction, self.pressure) * _RADIUS
        return self._over_rings("Sum the moment of the friction over the rings", moment)


def projected_pressure(load: Number, diameter: Number, length: Number) -> Derived:
    """The uniform pressure on half of a pin that carries this load."""
    angle = sympy.Dummy("phi", real=True)
    strip = _PRESSURE * sympy.sin(angle) * diameter / 2 * length
    carried = summed("Sum the pressure's part along the load", strip, angle, 0, sympy.pi)
    return solved(_PRESSURE, equation("It carries the load", carried, load))
