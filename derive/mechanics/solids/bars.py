"""A straight bar of any section, whose sections stay plane: pulled, bent, twisted or sheared."""

from __future__ import annotations

from dataclasses import dataclass

import sympy

from derive.mechanics.derived import Derived, Number
from derive.mechanics.equations import elastic_work, equation, solved, stepped, summed

#: The distance from the free end, with which a force or a moment may vary.
ALONG = sympy.Dummy("x", positive=True)
_STRESS, _RATE = sympy.symbols("sigma kappa", cls=sympy.Dummy, real=True)


@dataclass(frozen=True, eq=False)
class Bar:
    """In torsion and shear, `modulus` is that of shear, and `inertia` the polar one of a circle.

    >>> l, A, E, P = sympy.symbols("l A E P", positive=True)
    >>> Bar(l, A, E).extension(P).expr
    P*l/(A*E)
    """

    length: Number = 1
    area: Number = 1
    modulus: Number = 1
    inertia: Number = 1

    def stress(self, force: Number) -> Derived:
        title = "The stress, alike all over the section, balances the force"
        return solved(_STRESS, equation(title, _STRESS * self.area, force))

    def strain(self, force: Number) -> Derived:
        return stepped("Hooke's law", self.stress(force) / self.modulus)

    def extension(self, force: Number) -> Derived:
        return summed("Sum the strain along the bar", self.strain(force), ALONG, 0, self.length)

    def energy(self, force: Number) -> Derived:
        return elastic_work(self.extension, force)

    def curvature(self, moment: Number) -> Derived:
        """Under a torque, the twist per length."""
        at_one = stepped("Sections stay plane: the stress at the distance 1", _RATE * self.modulus)
        title = "Stress and arm both grow with the distance, and the stresses balance the moment"
        return solved(_RATE, equation(title, at_one * self.inertia, moment))

    def fibre_stress(self, moment: Number, distance: Number) -> Derived:
        title = "Hooke's law for the fibre at that distance"
        return stepped(title, self.curvature(moment) * distance * self.modulus)

    def rotation(self, moment: Number) -> Derived:
        """Of one end against the other."""
        title = "Sum the turning of the sections along the bar"
        return summed(title, self.curvature(moment), ALONG, 0, self.length)

    def tip_deflection(self, force: Number) -> Derived:
        """As a cantilever with the force at its free end."""
        swing = self.curvature(ALONG * force) * ALONG
        return summed("Each section's turning swings the tip", swing, ALONG, 0, self.length)

    def moment_energy(self, moment: Number) -> Derived:
        return elastic_work(self.rotation, moment)
