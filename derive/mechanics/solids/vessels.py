"""Cylinders and spheres under pressure, and spinning discs. Stresses are positive in tension."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, Literal

import sympy

from derive.errors import MechanicsError
from derive.mechanics.derived import Derived, Number, Step, expression, to_float
from derive.mechanics.factoring import tidy
from derive.mechanics.inputs import require_constant
from derive.mechanics.solids.drawings import rings
from derive.mechanics.solids.radial import (
    RADIUS,
    at_radius,
    between,
    fitted,
    general_solution,
    granted,
)


@dataclass(frozen=True, eq=False)
class _Thick:
    """A body whose points move along the radius only."""

    #: In how many directions it is curved.
    _HOOPS: ClassVar[int] = 1

    inner_radius: Number
    outer_radius: Number
    inner_pressure: Number = 0
    outer_pressure: Number = 0
    modulus: Number = 1
    poisson: Number = 0

    def __post_init__(self) -> None:
        require_constant(**vars(self))
        self._data()

    def _data(self) -> Derived:
        inner = expression(self.inner_radius)
        data = granted(
            *vars(self).values(),
            Derived(inner, sources=(self,)),
            poisson=self.poisson,
            wall=expression(self.outer_radius) - inner,
            modulus=self.modulus,
        )
        if inner == 0 and expression(self.inner_pressure) != 0:
            raise MechanicsError("an inner pressure needs a bore")
        # The smallest bore doubles the stress, so a solid body is no limit of a hollow one.
        return data.provided("the inner radius is positive", inner == 0 or inner > 0)

    def _body_force(self) -> sympy.Expr:
        return sympy.S.Zero

    def _hoop_strain(self, radial: sympy.Expr, hoop: sympy.Expr) -> sympy.Expr:
        """Times the modulus, without an axial stress."""
        return hoop - expression(self.poisson) * (radial + (self._HOOPS - 1) * hoop)

    def _hoop(self, radial: sympy.Expr, force: sympy.Expr) -> sympy.Expr:
        """From the equilibrium of an element along the radius."""
        return radial + RADIUS * (radial.diff(RADIUS) + force) / self._HOOPS

    def _misfit(self, radial: sympy.Expr, force: sympy.Expr) -> sympy.Expr:
        """Both strains come from one displacement u: they are du/dr and u/r."""
        hoop = self._hoop(radial, force)
        radial_strain = radial - expression(self.poisson) * self._HOOPS * hoop
        return (RADIUS * self._hoop_strain(radial, hoop)).diff(RADIUS) - radial_strain

    @cached_property
    def _radial(self) -> Derived:
        zero, inner = sympy.S.Zero, expression(self.inner_radius)
        # The unknown is r·σ, so that what is finite at the centre has a positive power.
        general = general_solution(
            lambda each: self._misfit(each / RADIUS, zero),
            -self._misfit(zero, self._body_force()),
            solid=inner == 0,
        )
        general = sympy.expand(general / RADIUS)
        faces = [(self.outer_radius, self.outer_pressure), (inner, self.inner_pressure)]
        edges = [
            general.xreplace({RADIUS: expression(radius)}) + expression(pressure)
            for radius, pressure in faces[: 1 + (inner != 0)]
        ]
        unknown = sympy.Function("sigma_r")(RADIUS)
        steps = (
            Step("Equilibrium gives the hoop stress", self._hoop(unknown, self._body_force())),
            Step(
                "Hooke's law, and the compatibility of the radial and the hoop strain",
                sympy.Eq(tidy(self._misfit(unknown, self._body_force())), 0),
            ),
            Step("Its solution for the radial stress", general),
        )
        radial = tidy(fitted(general, edges))
        title = "The radial stress meets the pressure at each face"
        return Derived.of(radial, self._data(), Derived(radial, steps), step=title)

    def _at(self, title: str, value: sympy.Expr, radius: Number) -> Derived:
        inside = between(self._radial, radius, self.inner_radius, self.outer_radius)
        return Derived.of(at_radius(value, expression(radius)), inside, radius, step=title)

    def radial_stress(self, radius: Number) -> Derived:
        return self._at("The radial stress at the radius", self._radial.expr, radius)

    def hoop_stress(self, radius: Number) -> Derived:
        hoop = self._hoop(self._radial.expr, self._body_force())
        return self._at("The hoop stress at the radius", hoop, radius)

    def _axial(self) -> sympy.Expr:
        return sympy.S.Zero

    def displacement(self, radius: Number) -> Derived:
        """Outwards."""
        radial = self._radial.expr
        strain = self._hoop_strain(radial, self._hoop(radial, self._body_force()))
        strain -= expression(self.poisson) * self._axial()
        moved = RADIUS * strain / expression(self.modulus)
        return self._at("Hooke's law: the hoop strain times the radius", moved, radius)

    def figure(self, values: Mapping[str, sympy.Expr]) -> dict[str, Any]:
        inner, outer = (to_float(each, values) for each in (self.inner_radius, self.outer_radius))
        hoop = tidy(self._hoop(self._radial.expr, self._body_force()))
        radii = (sympy.Float(inner + (outer - inner) * step / 16) for step in range(17))
        stresses = [to_float(hoop.xreplace({RADIUS: radius}), values) for radius in radii]
        return rings("The hoop stress through the wall", inner, outer, stresses)


@dataclass(frozen=True, eq=False)
class ThickCylinder(_Thick):
    """Its ends are open, closed by lids that carry the pressures, or held from moving.

    >>> ThickCylinder(1, 2, inner_pressure=3).hoop_stress(1).expr
    5
    """

    ends: Literal["open", "closed", "held"] = "open"

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.ends not in ("open", "closed", "held"):
            raise MechanicsError(f"the ends are open, closed or held, not {self.ends!r}")

    def _axial(self) -> sympy.Expr:
        # It is the same at every radius, so it leaves the compatibility of the others alone.
        if self.ends == "held":
            radial = self._radial.expr
            return tidy(expression(self.poisson) * (radial + self._hoop(radial, sympy.S.Zero)))
        inner, outer = expression(self.inner_radius) ** 2, expression(self.outer_radius) ** 2
        on_lid = expression(self.inner_pressure) * inner - expression(self.outer_pressure) * outer
        return on_lid / (outer - inner) if self.ends == "closed" else sympy.S.Zero

    @property
    def axial_stress(self) -> Derived:
        title = "No axial strain" if self.ends == "held" else "Equilibrium of an end"
        return Derived.of(tidy(self._axial()), self._radial, step=title)


@dataclass(frozen=True, eq=False)
class ThickSphere(_Thick):
    """A hollow sphere under pressure."""

    _HOOPS: ClassVar[int] = 2


@dataclass(frozen=True, eq=False, kw_only=True)
class RotatingDisc(_Thick):
    """Thin and of one thickness; solid with an inner radius of 0. `density` is mass per volume."""

    density: Number
    angular_speed: Number

    def _body_force(self) -> sympy.Expr:
        return expression(self.density) * expression(self.angular_speed) ** 2 * RADIUS


@dataclass(frozen=True, eq=False)
class _Thin:
    """A wall so thin that the stress is the same throughout it. `pressure` acts from inside."""

    radius: Number
    thickness: Number
    pressure: Number = 0
    modulus: Number = 1
    poisson: Number = 0

    def __post_init__(self) -> None:
        # The rings of an open cylinder stand each by itself, so its pressure may vary along it.
        require_constant(
            **vars(self) | ({"pressure": 0} if vars(self).get("ends") == "open" else {})
        )
        self._result("", 0)

    def _result(self, title: str, value: Number) -> Derived:
        data = granted(
            *vars(self).values(),
            Derived(sympy.S.Zero, sources=(self,)),
            poisson=self.poisson,
            radius=self.radius,
            thickness=self.thickness,
            modulus=self.modulus,
        )
        return Derived.of(tidy(expression(value)), data, value, step=title)

    def _across_a_circle(self) -> Derived:
        radius = expression(self.radius)
        load = expression(self.pressure) * sympy.pi * radius**2
        wall = 2 * sympy.pi * radius * expression(self.thickness)
        return self._result("The wall round a circular cut carries the pressure on it", load / wall)

    def _growth(self, hoop: Derived, across: Derived) -> Derived:
        strain = (hoop - across * self.poisson) / self.modulus
        return self._result("Hooke's law: the hoop strain times the radius", strain * self.radius)

    def figure(self, values: Mapping[str, sympy.Expr]) -> dict[str, Any]:
        radius, thickness = to_float(self.radius, values), to_float(self.thickness, values)
        return rings("The wall, under one hoop stress", radius, radius + thickness, (1, 1))


@dataclass(frozen=True, eq=False)
class ThinCylinder(_Thin):
    """With open or closed ends. With a `density` and an `angular_speed` it is a spinning ring."""

    ends: Literal["open", "closed"] = "closed"
    density: Number = 0
    angular_speed: Number = 0

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.ends not in ("open", "closed"):
            raise MechanicsError(f"the ends are open or closed, not {self.ends!r}")

    @property
    def hoop_stress(self) -> Derived:
        radius, thickness = expression(self.radius), expression(self.thickness)
        spin = expression(self.density) * thickness * expression(self.angular_speed) ** 2 * radius
        load = (expression(self.pressure) + spin) * 2 * radius
        title = "Equilibrium of one half: two walls carry the outward load on a diameter"
        return self._result(title, load / (2 * thickness))

    @property
    def axial_stress(self) -> Derived:
        if self.ends == "open":
            return self._result("Nothing pulls at an open end", 0)
        return self._across_a_circle()

    @property
    def displacement(self) -> Derived:
        return self._growth(self.hoop_stress, self.axial_stress)


@dataclass(frozen=True, eq=False)
class ThinSphere(_Thin):
    """A spherical shell under pressure."""

    @property
    def hoop_stress(self) -> Derived:
        return self._across_a_circle()

    @property
    def displacement(self) -> Derived:
        return self._growth(self.hoop_stress, self.hoop_stress)
