"""Motion along a line and round an axis, with the force, work and power that go with it."""

from __future__ import annotations

from dataclasses import dataclass

import sympy

from derive.mechanics.derived import Derived, Number, expression
from derive.mechanics.equations import equation, solved, stepped, summed

TIME = sympy.Dummy("t", positive=True)
_SECONDS_A_MINUTE = 60
#: Kilogram-metres a second in a metric horsepower, and foot-pounds a second in a British one.
METRIC, BRITISH = 75, 550


def per_second(a_minute: Number) -> Derived:
    return stepped("A minute has 60 seconds", a_minute / sympy.Integer(_SECONDS_A_MINUTE))


def horsepower(power: Number, unit: int = METRIC) -> Derived:
    words = "kilogram-metres" if unit == METRIC else "foot-pounds"
    return stepped(f"A horsepower is {unit} {words} a second", power / sympy.Integer(unit))


def rate(title: str, value: Number) -> Derived:
    return Derived.of(expression(value).diff(TIME), value, step=title)


def component(size: Number, angle: Number) -> Derived:
    """Of a force or a speed, along a line at this angle to it."""
    return stepped("Project it on that direction", sympy.cos(expression(angle)) * size)


def inertia_force(mass: Number, acceleration: Number) -> Derived:
    force = Derived.of(expression(mass), mass) * acceleration
    return stepped("Newton's law: the force is mass times acceleration", force)


@dataclass(frozen=True, eq=False)
class Motion:
    """Along a line, uniformly accelerated from the speed `start`."""

    acceleration: Number = 0
    start: Number = 0

    def speed(self, time: Number = TIME) -> Derived:
        at = sympy.Dummy("u", positive=True)
        gained = summed("Sum the acceleration over the time", self.acceleration, at, 0, time)
        return gained + self.start

    def travel(self, time: Number = TIME) -> Derived:
        at = sympy.Dummy("w", positive=True)
        return summed("Sum the speed over the time", self.speed(at), at, 0, time)

    def time_to(self, speed: Number) -> Derived:
        return solved(TIME, equation("It has reached that speed", self.speed(), speed))

    def time_over(self, travel: Number) -> Derived:
        return solved(TIME, equation("It has come that far", self.travel(), travel))

    def work(self, force: Number, time: Number = TIME) -> Derived:
        return stepped("Work is force times travel", self.travel(time) * force)

    def power(self, force: Number) -> Derived:
        return rate("Power is the rate of work", self.work(force))


def kinetic_energy(mass: Number, speed: Number) -> Derived:
    """The work that brings it to that speed."""
    gain = sympy.Dummy("a", positive=True)
    run = Motion(gain)
    return run.work(inertia_force(mass, gain), run.time_to(speed))


@dataclass(frozen=True, eq=False)
class Rotation:
    """Steady, at `speed` radians a second."""

    speed: Number

    @classmethod
    def a_minute(cls, revolutions: Number) -> Rotation:
        return cls(stepped("A revolution is 2π", 2 * sympy.pi * per_second(revolutions)))

    @property
    def period(self) -> Derived:
        return solved(TIME, equation("One whole turn", TIME * self.speed, 2 * sympy.pi))

    @property
    def revolutions(self) -> Derived:
        """A minute."""
        return stepped("The turns in a minute", 1 / self.period / per_second(1))

    def _derivative(self, radius: Number, order: int, title: str) -> Derived:
        angle = expression(self.speed) * TIME
        place = expression(radius) * sympy.Matrix([sympy.cos(angle), sympy.sin(angle)])
        size = place.diff(TIME, order).subs(TIME, 0).norm()
        return Derived.of(size, self.speed, radius, step=title)

    def rim_speed(self, radius: Number) -> Derived:
        return self._derivative(radius, 1, "Differentiate the place of a point on the circle")

    def acceleration(self, radius: Number) -> Derived:
        """Towards the axis."""
        return self._derivative(radius, 2, "Differentiate the place on the circle twice")

    def coriolis(self, outward: Number) -> Derived:
        """The acceleration across a spoke, of a point that slides along it at this speed."""
        across = expression(outward) * TIME * sympy.sin(expression(self.speed) * TIME)
        title = "Differentiate the place on the turning spoke twice"
        return Derived.of(across.diff(TIME, 2).subs(TIME, 0), self.speed, outward, step=title)

    def centrifugal_force(self, mass: Number, radius: Number) -> Derived:
        return inertia_force(mass, self.acceleration(radius))

    def power(self, torque: Number) -> Derived:
        """The torque is a force of that size on the arm 1."""
        return Motion(start=self.rim_speed(1)).power(torque)

    def energy(self, mass_inertia: Number) -> Derived:
        """The body is a mass of that size at the radius 1."""
        return kinetic_energy(mass_inertia, self.rim_speed(1))


def rolling(rim_speed: Number, radius: Number) -> Rotation:
    """The rotation of a wheel whose rim has that speed."""
    speed = sympy.Dummy("omega", positive=True)
    title = "The rim does not slip"
    return Rotation(solved(speed, equation(title, Rotation(speed).rim_speed(radius), rim_speed)))
