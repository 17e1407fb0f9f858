"""Springs, and the small vibrations of masses that they hold."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import sympy

from derive.mechanics.derived import Derived, Number, expression
from derive.mechanics.equations import elastic_work, equation, solved, stepped
from derive.mechanics.machines.motion import TIME, Rotation, inertia_force

_FORCE, _TRAVEL = sympy.symbols("F u", cls=sympy.Dummy, real=True)


def yielding(rate: Number, force: Number) -> Derived:
    """The travel of a spring."""
    return solved(_TRAVEL, equation("Hooke's law for the spring", force, _TRAVEL * rate))


def resisting(rate: Number, travel: Number) -> Derived:
    """The force of a spring."""
    return solved(_FORCE, equation("The spring has that travel", yielding(rate, _FORCE), travel))


def spring_energy(rate: Number, travel: Number) -> Derived:
    return elastic_work(lambda force: yielding(rate, force), resisting(rate, travel))


@dataclass(frozen=True, eq=False)
class Vibration:
    """`masses` by their coordinates, and the potential `energy`, which is least where all are 0.

    >>> c, m, x = sympy.symbols("c m x", positive=True)
    >>> Vibration({x: m}, spring_energy(c, x)).frequency().expr ** 2
    c/m
    """

    masses: Mapping[sympy.Symbol, Number]
    energy: Number

    def _forces(self, square: Number) -> tuple[sympy.Matrix, Derived]:
        """For each amplitude, the forces that keep up a harmonic motion."""
        places = list(self.masses)
        stiffness = sympy.hessian(expression(self.energy), places).subs(dict.fromkeys(places, 0))
        wave = sympy.cos(sympy.sqrt(expression(square)) * TIME)
        inertia = [inertia_force(m, wave.diff(TIME, 2) / wave) for m in self.masses.values()]
        matrix = stiffness + sympy.diag(*map(expression, inertia))
        title = "In a harmonic motion the inertia forces balance the slope of the energy"
        return matrix, Derived.of(sympy.factor(matrix.det()), self.energy, *inertia, step=title)

    def frequency(self, mode: int = 0) -> Derived:
        """In radians a second, of one or two masses. The lowest is 0; a rigid motion is none."""
        square = sympy.Dummy("s", positive=True)
        free = equation("It swings with no force", self._forces(square)[1])
        terms = sympy.Poly(free.expr, square).terms_gcd()[1].all_coeffs()
        if len(terms) == 2:
            root = sympy.factor(-terms[1] / terms[0])
        else:
            mean, product = map(sympy.factor, (-terms[1] / terms[0] / 2, terms[2] / terms[0]))
            root = mean + (-1, 1)[mode] * sympy.sqrt(mean**2 - product)
        return Derived.of(sympy.sqrt(root), free, step="Solve for s, the square of the frequency")

    def rotation(self) -> Rotation:
        """That keeps time with it."""
        return Rotation(self.frequency())

    def amplitude(self, force: Number, frequency: Number, at: int = 0) -> Derived:
        """Of one mass, under a harmonic force on the first."""
        matrix, balance = self._forces(expression(frequency) ** 2)
        share = sympy.factor(matrix.inv()[at, 0])
        return Derived.of(share * expression(force), balance, force, step="Solve for the amplitude")


def _damped(mass: Number, rate: Number, damping: Number, growth: sympy.Expr) -> Derived:
    """The force that keeps up the motion exp(growth · t), over that motion."""
    force = inertia_force(mass, growth**2) + growth * expression(damping) + resisting(rate, 1)
    return stepped("Add the forces of inertia, of the damper and of the spring", force)


def damped_frequency(mass: Number, rate: Number, damping: Number) -> Derived:
    decay, frequency = sympy.symbols("delta omega", cls=sympy.Dummy, positive=True)
    force = _damped(mass, rate, damping, sympy.I * frequency - decay)
    in_phase, ahead = force.expr.as_real_imag()
    fading = equation("No force is ahead of the motion", Derived.of(ahead, force)).solve(decay)
    rest = Derived(in_phase).subs({decay: fading})
    found = solved(frequency, equation("Nor is any in phase with it", rest))
    return found.provided("the damping is less than critical", rest.expr.subs(frequency, 0) > 0)


def damped_amplitude(mass: Number, rate: Number, damping: Number, frequency: Number) -> Derived:
    """Under a harmonic force of size 1."""
    force = _damped(mass, rate, damping, sympy.I * expression(frequency))
    size = sympy.sqrt(sum(part**2 for part in force.expr.as_real_imag()))
    return Derived.of(1 / size, force, step="Their resultant is the force that drives it")


def whirl(mass: Number, rate: Number, eccentricity: Number, speed: Number) -> Derived:
    """The deflection of a shaft with one disc, towards the disc's centre of mass."""
    flung = Rotation(speed).centrifugal_force(mass, 1) * (_TRAVEL + eccentricity)
    title = "The bent shaft holds the centrifugal force"
    return solved(_TRAVEL, equation(title, resisting(rate, _TRAVEL), flung))


def struck(weight: Number, fall: Number, rate: Number, sinks: bool) -> Derived:
    """The greatest force in a light spring. If the weight `sinks`, it works on the travel too."""
    force = sympy.Dummy("F", positive=True)
    travel = yielding(rate, force)
    work = stepped("The work of the weight", (travel * int(sinks) + fall) * weight)
    rest = equation("At the turn all of it is in the spring", spring_energy(rate, travel), work)
    return rest.solve(force, which="greatest")
