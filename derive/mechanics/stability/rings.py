"""Rings, long tubes and circular arches that buckle in their plane under outer pressure.

The axis does not stretch, and the pressure stays normal to it, as that of a fluid does.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import sympy

from derive.errors import MechanicsError
from derive.mechanics.derived import Derived, Number, Step, expression, require_positive, to_float
from derive.mechanics.inputs import require_constant
from derive.mechanics.sketches import sketch
from derive.mechanics.stability.eigenvalues import bisect, exact_root, fraction_near

_PHI, _K, _ALPHA = sympy.symbols("phi k alpha", positive=True)


@cache
def _pressure() -> Derived:
    """The pressure that holds a bending of k waves to the full circle, for r = EJ = 1."""
    p, small = sympy.symbols("p epsilon")
    change, extra = sympy.Function("chi")(_PHI), sympy.Function("n")(_PHI)
    curvature, thrust, shear = 1 + small * change, p + small * extra, small * change.diff(_PHI)
    along, across = (
        balance.diff(small).subs(small, 0)
        for balance in (
            thrust.diff(_PHI) - curvature * shear,
            shear.diff(_PHI) + curvature * thrust - p,
        )
    )
    equation = sympy.expand(across.diff(_PHI) - along)
    wave = equation.subs(change, sympy.sin(_K * _PHI)).doit().subs(_PHI, 0)
    steps = (
        Step("Equilibrium along the bent axis, for r = EJ = 1 and M = EJ χ", sympy.Eq(along, 0)),
        Step("Equilibrium across it", sympy.Eq(across, 0)),
        Step("Without the change n of the thrust", sympy.Eq(equation, 0)),
    )
    pressure = sympy.expand(Derived(wave).solve(p).expr)
    return Derived.of(pressure, Derived(wave, steps), step="χ is a wave in kφ under the pressure")


def _buckling(waves: sympy.Expr, why: Step, bar: Ring | CircularArch, source: object) -> Derived:
    value = _pressure().expr.xreplace({_K: waves})
    value *= expression(bar.stiffness) / expression(bar.radius) ** 3
    root = Derived(waves, (why,), (source,))
    return Derived.of(
        value, bar.radius, bar.stiffness, _pressure(), root, step="The buckling pressure"
    )


def _drawing(caption: str, half: float, inward: Callable[[float], float]) -> dict[str, Any]:
    angles = [half * (i / 48 - 1) for i in range(97)]
    size = max(abs(inward(angle)) for angle in angles) * 8 / min(half, 1)
    circle = [(math.sin(angle), math.cos(angle)) for angle in angles]
    radii = [1 - inward(angle) / size for angle in angles]
    bent = [(x * radius, y * radius) for (x, y), radius in zip(circle, radii, strict=True)]
    feet = [circle[0], circle[-1]] if half < math.pi else []
    return sketch(
        caption, [("axis", circle), ("member", bent), *(("support", [foot]) for foot in feet)]
    )


@dataclass(frozen=True)
class _Lobes:
    count: int

    def figure(self, values: Mapping[str, sympy.Expr]) -> dict[str, Any]:
        return _drawing("The buckled ring", math.pi, lambda angle: math.cos(self.count * angle))


@dataclass(frozen=True)
class Ring:
    """A thin closed ring. Its pressure is a force per length of the axis.

    >>> r, EJ = sympy.symbols("r EJ", positive=True)
    >>> Ring(r, EJ).buckling_pressure().expr
    3*EJ/r**3
    """

    radius: Number
    stiffness: Number

    def __post_init__(self) -> None:
        require_constant(**vars(self))
        require_positive(self.radius, "the radius")
        require_positive(self.stiffness, "the stiffness")

    @classmethod
    def of_tube(cls, radius: Number, thickness: Number, modulus: Number, poisson: Number) -> Ring:
        """A unit length of a long tube, whose wall cannot strain along the tube."""
        require_positive(thickness, "the thickness")
        require_positive(modulus, "the modulus")
        z, t, nu = sympy.Dummy(), expression(thickness), expression(poisson)
        # No strain along the tube takes a stress there of ν times that round it.
        stress_per_strain = expression(modulus) / (1 - nu * nu)
        inertia = sympy.Poly(z**2, z).integrate().as_expr()
        value = stress_per_strain * (inertia.subs(z, t / 2) - inertia.subs(z, -t / 2))
        stiffness = Derived.of(
            value, thickness, modulus, poisson, step="The wall's stiffness in plane strain"
        ).provided("Poisson's ratio lies between -1 and 1/2", sympy.And(nu > -1, 2 * nu <= 1))
        return cls(radius, stiffness)

    def buckling_pressure(self, mode: int = 1) -> Derived:
        """Mode 1 is the oval, mode 2 has three lobes."""
        if not isinstance(mode, int) or mode < 1:
            raise MechanicsError(f"a mode is a whole number from 1 on, not {mode!r}")
        waves = sympy.Integer(mode + 1)
        why = Step(
            "The ring closes only if k is whole, and k = 1 moves it without bending",
            sympy.Eq(_K, waves),
        )
        return _buckling(waves, why, self, _Lobes(mode + 1))


#: Movements along the axis that are in equilibrium: the antisymmetric, then the symmetric ones.
_MOVEMENTS = (
    (sympy.Integer(1), sympy.cos(_PHI), sympy.cos(_K * _PHI)),
    (_PHI, sympy.sin(_PHI), sympy.sin(_K * _PHI)),
)


@cache
def _end_conditions(ends: str, family: int) -> tuple[sympy.Matrix, sympy.Expr]:
    """And their determinant. As the axis does not stretch, v' is the movement inwards."""
    columns = []
    for v in _MOVEMENTS[family]:
        rotation = v + v.diff(_PHI, 2)
        columns.append([v, v.diff(_PHI), rotation if ends == "fixed" else rotation.diff(_PHI)])
    matrix = sympy.Matrix(columns).T.xreplace({_PHI: _ALPHA})
    return matrix, sympy.factor(matrix.det(method="berkowitz"))


def _first_root(ends: str, family: int, half: float) -> float:
    determinant = sympy.lambdify((_K, _ALPHA), _end_conditions(ends, family)[1], "mpmath")
    # k = 1 is no pressure. Roots of one family lie about π/α apart.
    low, stride = 1 + min(1e-3, (math.pi - half) / 100), math.pi / half / 16
    sign = determinant(low, half) > 0
    while (determinant(low + stride, half) > 0) == sign:
        low += stride
    return bisect(lambda k: bool((determinant(k, half) > 0) != sign), low, low + stride)


@dataclass(frozen=True)
class CircularArch:
    """It subtends `angle`, in radians, and both its `ends` are "pinned" or "fixed"."""

    radius: Number
    stiffness: Number
    angle: Number
    ends: str = "pinned"

    def __post_init__(self) -> None:
        require_constant(**vars(self))
        require_positive(self.radius, "the radius")
        require_positive(self.stiffness, "the stiffness")
        if self.ends not in ("pinned", "fixed"):
            raise MechanicsError(f"an arch's ends are pinned or fixed, not {self.ends!r}")
        angle = expression(self.angle)
        if angle.is_positive is False or (angle.is_number and not 0.05 <= float(angle) <= 6.25):
            raise MechanicsError(f"an arch subtends from 0.05 to 6.25 radians, not {angle}")

    def _lowest(self, half: float) -> tuple[float, int]:
        return min((_first_root(self.ends, family, half), family) for family in (0, 1))

    def buckling_pressure(self) -> Derived:
        """The least, of symmetric and antisymmetric shapes."""
        half = expression(self.angle) / 2
        sample = float(half) if half.is_number else 1.0
        near, family = self._lowest(sample)
        determinant = _end_conditions(self.ends, family)[1]
        candidates = [fraction_near(near * sample / math.pi) * sympy.pi / half]
        function = determinant.xreplace({_ALPHA: half})
        if half.is_number:
            waves = exact_root(function, _K, near, [*candidates, fraction_near(near)])
        elif sympy.expand(function.xreplace({_K: candidates[0]})) == 0:
            waves = candidates[0]
        else:
            raise MechanicsError("this arch's buckling pressure needs its angle as a number")
        why = Step(
            "The ends at ±α allow a bent shape first at the least root k > 1 of",
            sympy.Eq(determinant, 0),
        )
        return _buckling(waves, why, self, self).provided(
            "the arch is less than a full circle", sympy.And(half > 0, half < sympy.pi)
        )

    def figure(self, values: Mapping[str, sympy.Expr]) -> dict[str, Any]:
        """Raises TypeError while the angle is a symbol."""
        half = to_float(self.angle, values) / 2
        waves, family = self._lowest(half)
        matrix = _end_conditions(self.ends, family)[0].xreplace({_K: waves, _ALPHA: half})
        weights = max(matrix.adjugate().T.tolist(), key=lambda each: sum(map(abs, each)))
        v = sympy.Matrix(weights).dot(_MOVEMENTS[family])
        inward = sympy.lambdify(_PHI, v.diff(_PHI).xreplace({_K: waves}), "math")
        return _drawing("The buckled arch", half, inward)
