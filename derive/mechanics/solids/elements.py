"""The stresses at a point of an isotropic body, and its strains. Tension is positive."""

from __future__ import annotations

from dataclasses import dataclass, replace

import sympy
from sympy.simplify.fu import TR8

from derive.mechanics.derived import Derived, Number, expression
from derive.mechanics.equations import equation, solved, stepped, summed


@dataclass(frozen=True, eq=False)
class Element:
    """Normal stresses along x, y and z, and a shear stress in the plane of x and y."""

    x: Number = 0
    y: Number = 0
    z: Number = 0
    shear: Number = 0
    modulus: Number = 1
    poisson: Number = 0

    def strain(self, axis: int = 0) -> Derived:
        normal = [Derived.of(expression(each), each) for each in (self.x, self.y, self.z)]
        own = normal.pop(axis)
        title = "Hooke's law: a stress stretches along itself, and contracts across"
        return stepped(title, (own - (normal[0] + normal[1]) * self.poisson) / self.modulus)

    @property
    def dilatation(self) -> Derived:
        swelling = self.strain(0) + self.strain(1) + self.strain(2)
        return Derived.of(
            sympy.factor(swelling.expr), swelling, step="Add the strains of the edges"
        )

    def _traction(self, angle: Number, along: Number, title: str) -> Derived:
        normal, wanted = (
            sympy.Matrix([sympy.cos(each), sympy.sin(each)])
            for each in map(expression, (angle, along))
        )
        x, y, shear = map(expression, (self.x, self.y, self.shear))
        part = wanted.dot(sympy.Matrix([[x, shear], [shear, y]]) * normal)
        return Derived.of(part, self.x, self.y, self.shear, step=title)

    def normal_stress(self, angle: Number) -> Derived:
        """On the cut whose normal makes this angle with x."""
        return self._traction(angle, angle, "Balance a wedge of the element across its cut")

    def shear_stress(self, angle: Number) -> Derived:
        along = expression(angle) + sympy.pi / 2
        return self._traction(angle, along, "Balance a wedge of the element along its cut")

    @property
    def principal_angle(self) -> Derived:
        """Of the cut that carries no shear."""
        twice, slope = sympy.symbols("psi tan_psi", cls=sympy.Dummy, real=True)
        cut = self.shear_stress(twice / 2)
        shear = sympy.expand(TR8(sympy.expand(cut.expr)) / sympy.cos(twice))
        sloped = Derived.of(shear.subs(sympy.sin(twice), slope * sympy.cos(twice)), cut)
        found = solved(slope, equation("The cut at half the angle ψ carries no shear", sloped))
        return Derived.of(sympy.atan(found.expr) / 2, found)

    def principal(self) -> tuple[Derived, Derived]:
        """In the plane of x and y, the greater first."""
        s = sympy.Dummy("s", real=True)
        x, y, shear = (Derived.of(expression(e), e) for e in (self.x, self.y, self.shear))
        free = equation("On a cut with no shear the stress is s", (x - s) * (y - s), shear**2)
        _, linear, constant = sympy.Poly(free.expr, s).all_coeffs()
        root = sympy.sqrt(sympy.factor(linear**2 - 4 * constant))
        greater, less = (
            Derived.of((sign * root - linear) / 2, free, step="Solve for s") for sign in (1, -1)
        )
        return greater, less

    @property
    def greatest_shear(self) -> Derived:
        """In the plane of x and y."""
        return -self.turned().shear_stress(sympy.pi / 4)

    def turned(self) -> Element:
        """To its principal axes."""
        greater, less = self.principal()
        return replace(self, x=greater, y=less, shear=0)

    @property
    def shear_modulus(self) -> Derived:
        pure = Element(shear=1, modulus=self.modulus, poisson=self.poisson).turned()
        slide = stepped("A square skews as its diagonals change", pure.strain(0) - pure.strain(1))
        return stepped("The shear stress over the angle of shear", 1 / slide)

    @property
    def energy(self) -> Derived:
        """Per volume."""
        share = sympy.Dummy("q", positive=True)
        full = self.strain(0) * self.x + self.strain(1) * self.y + self.strain(2) * self.z
        if expression(self.shear) != 0:
            full += 1 / self.shear_modulus * self.shear * self.shear
        return summed("Sum the work of the stresses as they grow", share * full, share, 0, 1)

    @property
    def stress_of_equal_strain(self) -> Derived:
        """The simple tension that stretches as much as the greatest strain."""
        title = "A simple tension with the same greatest strain"
        return stepped(title, self.turned().strain() * self.modulus)

    @property
    def stress_of_equal_shear(self) -> Derived:
        """For principal stresses of opposite signs, as in a shaft."""
        title = "A simple tension with the same greatest shear"
        return stepped(title, self.greatest_shear / Element(1).greatest_shear)

    @property
    def stress_of_equal_distortion(self) -> Derived:
        keeps_volume = replace(self, modulus=1, poisson=sympy.S.Half)
        ratio = keeps_volume.energy / Element(1).energy
        return stepped("A simple tension with the same work of distortion", ratio**sympy.S.Half)
