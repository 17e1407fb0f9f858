"""Round shafts, whose sections stay plane and turn as a whole, and springs wound from them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy

from derive.mechanics.derived import Derived, Number, expression, to_float
from derive.mechanics.factoring import tidy
from derive.mechanics.inputs import require_constant
from derive.mechanics.linear import integrate
from derive.mechanics.solids.drawings import rings
from derive.mechanics.solids.radial import RADIUS, between, granted


@dataclass(frozen=True, eq=False)
class Shaft:
    """`bore` is the inner diameter.

    >>> d, T = sympy.symbols("d T", positive=True)
    >>> Shaft(d).stress(T).expr
    16*T/(pi*d**3)
    """

    diameter: Number
    bore: Number = 0
    length: Number = 1
    shear_modulus: Number = 1

    def __post_init__(self) -> None:
        self._torque(sympy.S.One, "")

    @property
    def _radii(self) -> tuple[sympy.Expr, sympy.Expr]:
        return expression(self.bore) / 2, expression(self.diameter) / 2

    def _torque(self, stress: sympy.Expr, title: str) -> Derived:
        inner, outer = self._radii
        data = granted(
            self.bore,
            Derived(inner, sources=(self,)),
            diameter=self.diameter,
            wall=outer - inner,
            length=self.length,
            shear_modulus=self.shear_modulus,
        ).provided("the bore is not negative", inner >= 0)
        torque = integrate(stress * RADIUS * 2 * sympy.pi * RADIUS, RADIUS, inner, outer)
        return Derived.of(tidy(torque), data, step=title)

    @cached_property
    def polar_moment(self) -> Derived:
        title = "Sections turn as a whole, so the stress grows with r: integrate r² over the rings"
        return self._torque(RADIUS, title)

    def stress(self, torque: Number, radius: Number | None = None) -> Derived:
        """The shear stress, by default at the surface."""
        at = self._radii[1] if radius is None else radius
        stress = between(torque / self.polar_moment * at, at, *self._radii)
        return Derived.of(stress.expr, stress, step="The stresses balance the torque")

    def twist(self, torque: Number) -> Derived:
        """Of one end against the other, in radians."""
        require_constant(torque=torque, **vars(self))
        angle = self.stress(torque) / self.shear_modulus * self.length / self._radii[1]
        title = "Hooke's law: the shear strain at the surface, over the length and the radius"
        return Derived.of(angle.expr, angle, step=title)

    def strain_energy(self, torque: Number) -> Derived:
        work = self.twist(torque) * torque / 2
        return Derived.of(work.expr, work, step="The work of the torque as it grows from nothing")

    def plastic_torque(self, yield_stress: Number) -> Derived:
        title = "Integrate the moment of the yield stress in shear over the rings"
        found = self._torque(expression(yield_stress), title)
        return Derived.of(found.expr, granted(yield_stress=yield_stress), found)

    def figure(self, values: Mapping[str, sympy.Expr]) -> dict[str, Any]:
        inner, outer = (to_float(each, values) for each in self._radii)
        return rings("The shaft, and its elastic shear stress", inner, outer, (inner, outer))


@dataclass(frozen=True, eq=False)
class HelicalSpring:
    """Close-coiled, of round wire that is thin beside the coil's mean `radius`."""

    wire_diameter: Number
    radius: Number
    turns: Number
    shear_modulus: Number = 1

    def __post_init__(self) -> None:
        require_constant(**vars(self))
        self._torque(1)

    @cached_property
    def _wire(self) -> Shaft:
        length = 2 * sympy.pi * expression(self.radius) * expression(self.turns)
        return Shaft(self.wire_diameter, 0, length, self.shear_modulus)

    def _torque(self, load: Number) -> Derived:
        require_constant(load=load)
        clearance = 2 * expression(self.radius) - expression(self.wire_diameter)
        data = granted(load, radius=self.radius, number_of_turns=self.turns, clearance=clearance)
        torque = expression(load) * expression(self.radius)
        return Derived.of(torque, data, step="The axial load twists every section of the wire")

    def stress(self, load: Number) -> Derived:
        return self._wire.stress(self._torque(load))

    def deflection(self, load: Number) -> Derived:
        travel = self._wire.twist(self._torque(load)) * self.radius
        return Derived.of(travel.expr, travel, step="The load's work is that of the torque")

    @property
    def stiffness(self) -> Derived:
        return 1 / self.deflection(1)
