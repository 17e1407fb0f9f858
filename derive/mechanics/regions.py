"""Sections of any shape, known only by their area and its moments."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import sympy

from derive.errors import MechanicsError
from derive.mechanics.derived import Derived, Number, Step, expression, require_positive
from derive.mechanics.factoring import tidy
from derive.mechanics.inputs import require_free_of, tuples
from derive.mechanics.linear import coefficients, reduce


@dataclass(frozen=True)
class Region:
    """One material's share of a section, with two coordinates of its own.

    `moments` gives ∫ monomial dA, such as {1: F, z**2: J}. Any other moment is a symbol, so what
    follows holds for every shape. `extents` are the coordinates' ranges, where a text prints them.
    """

    name: str
    coordinates: tuple[sympy.Symbol, sympy.Symbol]
    moments: Mapping[sympy.Expr | int, Number] = field(default_factory=dict)
    modular_ratio: Number = 1
    extents: tuple[tuple[sympy.Expr, sympy.Expr], ...] = ()

    def __post_init__(self) -> None:
        tuples([self.coordinates], 2, "a region has two coordinates")
        require_free_of(self.coordinates, modular_ratio=self.modular_ratio)

    def _moment(self, monomial: sympy.Expr) -> sympy.Expr:
        if monomial in self.moments:
            return expression(self.moments[monomial])
        return sympy.Symbol(
            f"∫{monomial} d{self.name}", positive=sympy.sqrt(monomial).has(sympy.Abs) or None
        )

    def integral(self, integrand: Number, *limits: sympy.Expr) -> Derived:
        """Over the region. Limits other than its extents make it an integral over some unknown
        part.
        """
        if limits and limits not in self.extents:
            return Region(
                f"{self.name} from {limits[0]} to {limits[1]}", self.coordinates
            ).integral(integrand)
        if not expression(integrand).is_polynomial(*self.coordinates):
            raise MechanicsError(f"{expression(integrand)} is no polynomial in the coordinates")
        first, second = self.coordinates
        terms = sympy.Poly(expression(integrand), first, second).terms()
        value = tidy(sympy.Add(*(c * self._moment(first**i * second**j) for (i, j), c in terms)))
        return Derived.of(
            value, integrand, step=f"Integrate {expression(integrand)} over {self.name}"
        )

    def shifted(self, origin: tuple[sympy.Expr, sympy.Expr]) -> Region:
        first, second = self.coordinates
        moments = {
            first**i * second**j: self.integral(
                (first - origin[0]) ** i * (second - origin[1]) ** j
            )
            for i in range(3)
            for j in range(3 - i)
        }
        return replace(self, moments=moments)


class GeneralSection:
    """One region, or several that strain together under Hooke's law."""

    def __init__(self, *regions: Region) -> None:
        self.regions = regions
        require_positive(self._weighted(0, 0), "the area of the section")

    def _weighted(self, i: int, j: int) -> sympy.Expr:
        return sympy.Add(
            *(
                (r.integral(r.coordinates[0] ** i * r.coordinates[1] ** j) * r.modular_ratio).expr
                for r in self.regions
            )
        )

    def centred(self, principal: bool = False) -> GeneralSection:
        """With the origin at the centroid; `principal` assumes that the axes there are principal or
        conjugate.
        """
        area = self._weighted(0, 0)
        centroid = self._weighted(1, 0) / area, self._weighted(0, 1) / area
        section = GeneralSection(*(r.shifted(centroid) for r in self.regions))
        if not principal:
            return section
        first, *others = section.regions
        mixed = first.coordinates[0] * first.coordinates[1]
        product = first.integral(mixed).expr - section._weighted(1, 1) / expression(
            first.modular_ratio
        )
        return GeneralSection(
            replace(first, moments={**first.moments, mixed: tidy(product)}), *others
        )

    def loaded(
        self, normal_force: Number = 0, moments: tuple[Number, Number] = (0, 0)
    ) -> PlaneStress:
        """`moments` are the resultants ∫ σ·u dA, one for each coordinate u."""
        powers = ((0, 0), (1, 0), (0, 1))
        unknowns = sympy.symbols("c_0:3", cls=sympy.Dummy)
        equations = [
            sympy.Add(
                *(
                    c * tidy(self._weighted(i + k, j + m))
                    for c, (k, m) in zip(unknowns, powers, strict=True)
                )
            )
            - expression(load)
            for (i, j), load in zip(powers, (normal_force, *moments), strict=True)
        ]
        reduced, pivots = reduce([coefficients(equation, unknowns) for equation in equations])
        if pivots != (0, 1, 2):
            raise MechanicsError(
                "the section has no stiffness in one direction, so it cannot carry the load"
            )
        steps = (
            Step("Plane sections and Hooke's law: the stress is linear in the coordinates"),
            *(
                Step(f"Equilibrium of {what}", sympy.Eq(e, 0))
                for what, e in zip(("forces", "moments", "moments"), equations, strict=True)
            ),
        )
        constant, *slopes = (Derived(tidy(-reduced[row, 3]), steps) for row in range(3))
        return PlaneStress(constant, (slopes[0], slopes[1]))


@dataclass(frozen=True)
class PlaneStress:
    """The stress in a material of modular ratio 1: its value at the origin, and its two slopes."""

    constant: Derived
    slopes: tuple[Derived, Derived]

    def at(self, first: Number, second: Number) -> Derived:
        stress = self.constant + self.slopes[0] * first + self.slopes[1] * second
        return Derived.of(stress.expr, stress, step="The stress at the point")

    def over(self, region: Region) -> Derived:
        """The stress in a region's own material, at its own coordinates."""
        return self.at(*region.coordinates) * region.modular_ratio
