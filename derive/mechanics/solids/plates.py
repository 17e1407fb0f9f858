"""Thin circular plates under loads that are the same all round. Normals stay straight."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import sympy

from derive.errors import MechanicsError
from derive.mechanics.derived import Derived, Number, Step, expression, to_float
from derive.mechanics.factoring import tidy
from derive.mechanics.inputs import require_constant
from derive.mechanics.linear import integrate
from derive.mechanics.sketches import sketch
from derive.mechanics.solids.radial import (
    RADIUS,
    at_radius,
    between,
    fitted,
    general_solution,
    granted,
)


@dataclass(frozen=True, eq=False)
class CircularPlate:
    """Loads and deflections point down. Moments are per unit of length, and positive in sagging.

    >>> CircularPlate(4, 1, "clamped", pressure=1).radial_moment(4).expr
    -2
    """

    radius: Number
    thickness: Number
    edge: Literal["clamped", "simply supported"]
    pressure: Number = 0
    central_load: Number = 0
    modulus: Number = 1
    poisson: Number = 0

    def __post_init__(self) -> None:
        require_constant(**vars(self))
        if self.edge not in ("clamped", "simply supported"):
            raise MechanicsError(f"the edge is clamped or simply supported, not {self.edge!r}")
        self._data()

    def _data(self) -> Derived:
        return granted(
            self.pressure,
            self.central_load,
            Derived(sympy.S.Zero, sources=(self,)),
            poisson=self.poisson,
            radius=self.radius,
            thickness=self.thickness,
            modulus=self.modulus,
        )

    @cached_property
    def rigidity(self) -> Derived:
        depth, half = sympy.Dummy("z"), expression(self.thickness) / 2
        stress = expression(self.modulus) / (1 - expression(self.poisson) ** 2) * depth
        return Derived.of(
            tidy(integrate(stress * depth, depth, -half, half)),
            self._data(),
            step="Hooke's law in plane stress, integrated over the thickness, gives the rigidity",
        )

    def _moments(self, turn: sympy.Expr) -> tuple[sympy.Expr, sympy.Expr]:
        """Radial and hoop, from the slope times the rigidity."""
        radial, hoop, poisson = turn.diff(RADIUS), turn / RADIUS, expression(self.poisson)
        return radial + poisson * hoop, hoop + poisson * radial

    def _shear(self, turn: sympy.Expr) -> sympy.Expr:
        radial, hoop = self._moments(turn)
        return (hoop - (RADIUS * radial).diff(RADIUS)) / RADIUS

    @cached_property
    def _turn(self) -> Derived:
        load = expression(self.central_load) + expression(self.pressure) * sympy.pi * RADIUS**2
        shear, rim = load / (2 * sympy.pi * RADIUS), expression(self.radius)
        general = general_solution(self._shear, shear, solid=True)
        held = general if self.edge == "clamped" else self._moments(general)[0]
        unknown = sympy.Function("psi")(RADIUS)
        steps = (
            Step("The shear round a circle carries the load within it", shear),
            Step(
                "Equilibrium of the moments on an element, with ψ the slope times the rigidity",
                sympy.Eq(tidy(self._shear(unknown)), shear),
            ),
            Step("Its solution that is level at the centre", general),
        )
        turn = fitted(general, [held.xreplace({RADIUS: rim})])
        title = f"The edge has no {'slope' if self.edge == 'clamped' else 'radial moment'}"
        return Derived.of(turn, self.rigidity, Derived(turn, steps), step=title)

    @cached_property
    def _sag(self) -> sympy.Expr:
        whole = sympy.S.Zero
        logarithm = sympy.log(RADIUS)
        for (power, logs), size in sympy.Poly(self._turn.expr, RADIUS, logarithm).terms():
            by_parts = logarithm - sympy.Rational(1, power + 1) if logs else 1
            whole += size * RADIUS ** (power + 1) / (power + 1) * by_parts
        return (whole.xreplace({RADIUS: expression(self.radius)}) - whole) / self.rigidity.expr

    def _at(self, title: str, value: sympy.Expr, radius: Number) -> Derived:
        inside = between(self._turn, radius, 0, self.radius)
        found = at_radius(value, expression(radius))
        if expression(radius) != 0 and value.has(sympy.log(RADIUS)):
            inside = inside.provided("the place is off the centre", expression(radius) > 0)
        return Derived.of(found, inside, radius, step=title)

    def deflection(self, radius: Number = 0) -> Derived:
        return self._at("Integrate the slope inwards from the edge", self._sag, radius)

    def slope(self, radius: Number) -> Derived:
        """Positive where the plate rises towards its edge."""
        return self._at("The slope at the radius", self._turn.expr / self.rigidity.expr, radius)

    def radial_moment(self, radius: Number = 0) -> Derived:
        return self._at("The radial moment", self._moments(self._turn.expr)[0], radius)

    def hoop_moment(self, radius: Number = 0) -> Derived:
        return self._at("The hoop moment", self._moments(self._turn.expr)[1], radius)

    def _stress(self, moment: Derived) -> Derived:
        depth, half = sympy.Dummy("z"), expression(self.thickness) / 2
        stress = moment * half / integrate(depth**2, depth, -half, half)
        return Derived.of(tidy(stress.expr), stress, step="The stress is linear in the depth")

    def radial_stress(self, radius: Number = 0) -> Derived:
        """In the lower face, positive in tension."""
        return self._stress(self.radial_moment(radius))

    def hoop_stress(self, radius: Number = 0) -> Derived:
        return self._stress(self.hoop_moment(radius))

    def figure(self, values: Mapping[str, sympy.Expr]) -> dict[str, Any]:
        rim = to_float(self.radius, values)
        radii = [rim * max(step, 1e-6) / 16 for step in range(17)]
        sags = [to_float(self._sag.xreplace({RADIUS: sympy.Float(r)}), values) for r in radii]
        scale = rim / 4 / (max(map(abs, sags)) or 1)
        half = [(r, -sag * scale) for r, sag in zip(radii, sags, strict=True)]
        return sketch(
            f"A diameter of the {self.edge} plate, and its deflection, enlarged",
            [
                ("diagram", [*((-r, sag) for r, sag in half[::-1]), *half]),
                ("member", [(-rim, 0), (rim, 0)]),
                *(
                    ("member", [(x, -rim / 10), (x, rim / 10)])
                    if self.edge == "clamped"
                    else ("support", [(x, 0.0)])
                    for x in (-rim, rim)
                ),
            ],
        )
