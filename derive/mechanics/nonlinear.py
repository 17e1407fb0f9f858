"""The exact equilibrium of a section under an eccentric force, with mpmath."""

from __future__ import annotations

from fractions import Fraction
from typing import Any, Protocol

import mpmath
import sympy

from derive.errors import MechanicsError
from derive.mechanics.derived import expression, require_positive
from derive.mechanics.laws import STRAIN

_LOAD_STEPS = 4


class Parts(Protocol):
    """What the equilibrium needs of a section."""

    rectangles: list[Any]
    bars: list[Any]
    modulus: sympy.Expr


def _number(value: Any) -> Any:
    value = expression(value)
    if value.free_symbols:
        raise MechanicsError(f"the exact equilibrium needs numbers, but {value} has symbols")
    return mpmath.mpf(value.evalf(mpmath.mp.dps))


class _Resultants:
    def __init__(self, section: Parts) -> None:
        self.bars = [
            (_number(b.area) * _number(b.modular_ratio), _number(b.depth)) for b in section.bars
        ]
        self.strips = [
            (
                _number(r.width) * _number(r.modular_ratio),
                [_number(edge) for edge in r.edges],
                [
                    default if end is None else _number(end)
                    for end, default in ((b.least, -mpmath.inf), (b.most, mpmath.inf))
                ],
                [_number(c) for c in sympy.Poly(b.stress, STRAIN).all_coeffs()[::-1]],
            )
            for r in section.rectangles
            for b in r.law.branches()
        ]
        self.height = max(strip[1][1] for strip in self.strips)

    def __call__(self, axis: Any, curvature: Any, power: int) -> Any:
        """The force (power 0) or its moment about the neutral axis (1), over the modulus."""
        total = sum(area * curvature * (axis - depth) ** (power + 1) for area, depth in self.bars)
        for width, (top, bottom), (least, most), law in self.strips:
            low, high = max(axis - bottom, least / curvature), min(axis - top, most / curvature)
            if low < high:
                orders = range(power + 1, power + 1 + len(law))
                total += width * sum(
                    c * curvature ** (n - power - 1) * (high**n - low**n) / n
                    for c, n in zip(law, orders, strict=True)
                )
        return total


class _Path:
    """The states that a force at one depth passes through as the edge strain grows."""

    def __init__(self, section: Parts, depth: sympy.Expr) -> None:
        self.resultant, self.depth = _Resultants(section), _number(depth)

    def axis(self, strain: Any) -> Any:
        def excess(axis: Any) -> Any:
            return (axis - self.depth) * self.resultant(axis, strain / axis, 0) - self.resultant(
                axis, strain / axis, 1
            )

        height = high = self.resultant.height
        while excess(high) <= 0:
            high *= 1.5
            if high > 1e6 * height:
                raise MechanicsError(
                    "the force does not compress the top face more than the bottom"
                )
        low = high * 0.9
        while excess(low) > 0:
            high, low = low, low * 0.9
            if low < 1e-6 * height:
                raise MechanicsError(
                    "the section cannot carry a force so far out: nothing takes the tension"
                )
        return _root(excess, low, high)

    def force(self, strain: Any) -> Any:
        axis = self.axis(strain)
        return self.resultant(axis, strain / axis, 0)

    def peak(self, low: Any, high: Any) -> Any:
        """The strain of the greatest force between two strains, by golden section."""
        for _ in range(30):
            first, second = high - (high - low) / mpmath.phi, low + (high - low) / mpmath.phi
            low, high = (first, high) if self.force(first) < self.force(second) else (low, second)
        return (low + high) / 2


def _root(function: Any, low: Any, high: Any) -> Any:
    return mpmath.findroot(function, (low, high), solver="anderson", verify=False, maxsteps=200)


def equilibrium(
    section: Parts, force: sympy.Expr, depth: sympy.Expr, or_failure: bool
) -> tuple[sympy.Expr, sympy.Expr]:
    """The neutral axis and the edge strain, on the rising part of the load's path."""
    require_positive(force, "the compressive force")
    with mpmath.workdps(40):
        path, load = _Path(section, depth), _number(force) / _number(section.modulus)
        before = low = mpmath.mpf(10) ** -12
        reached = path.force(low)
        bend = max(abs(c) for strip in path.resultant.strips for c in [0, *strip[3][2:]])
        step = min(low * load / reached / _LOAD_STEPS, 1 / (4 * bend) if bend else mpmath.inf)
        while reached < (now := path.force(low + step)) < load:
            before, low, reached, step = low, low + step, now, step * 1.1
        high = low + step if now >= load else path.peak(before, low + step)
        if path.force(high) >= load:
            strain = _root(lambda each: path.force(each) / load - 1, before, high)
        elif or_failure:
            strain = high
        else:
            raise MechanicsError(
                f"the section fails under {float(path.force(high) / load):.1%} of the force"
            )
        axis, strain = (
            expression(Fraction(mpmath.nstr(value, 30))) for value in (path.axis(strain), strain)
        )
    return axis, strain
