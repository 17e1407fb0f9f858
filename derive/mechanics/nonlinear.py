"""The exact equilibrium of a section under an eccentric force, with mpmath."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING, Any

import mpmath
import sympy

from derive.errors import MechanicsError
from derive.mechanics.derived import expression, require_positive
from derive.mechanics.laws import STRAIN

if TYPE_CHECKING:
    from derive.mechanics.sections import Section

_LOAD_STEPS = 4


def _number(value: Any) -> Any:
    value = expression(value)
    if value.free_symbols:
        raise MechanicsError(f"the exact equilibrium needs numbers, but {value} has symbols")
    return mpmath.mpf(value.evalf(mpmath.mp.dps))


class _Resultants:
    def __init__(self, section: Section) -> None:
        self.bars = [(_number(b.area) * _number(b.modular_ratio), _number(b.depth)) for b in section.bars]
        self.strips = [
            (
                _number(r.width) * _number(r.modular_ratio),
                [_number(edge) for edge in r.edges],
                [default if end is None else _number(end) for end, default in ((b.least, -mpmath.inf), (b.most, mpmath.inf))],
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
                total += width * sum(c * curvature ** (n - power - 1) * (high**n - low**n) / n for c, n in zip(law, orders, strict=True))
        return total


def equilibrium(section: Section, force: sympy.Expr, depth: sympy.Expr) -> tuple[sympy.Expr, sympy.Expr]:
    """The neutral axis and the edge strain, on the rising part of the load's path."""
    require_positive(force, "the compressive force")
    with mpmath.workdps(50):
        resultant, load, at = _Resultants(section), _number(force) / _number(section.modulus), _number(depth)

        def axis_for(strain: Any) -> Any:
            def excess(axis: Any) -> Any:
                return (axis - at) * resultant(axis, strain / axis, 0) - resultant(axis, strain / axis, 1)

            high = resultant.height / 8
            while excess(high) <= 0:
                high *= 1.5
                if high > 1e6 * resultant.height:
                    raise MechanicsError("the force does not compress the top face more than the bottom")
            low = high / 2
            while excess(low) > 0:
                low /= 2
                if low < 1e-9 * resultant.height:
                    raise MechanicsError("the section cannot carry a force so far out: nothing takes the tension")
            return mpmath.findroot(excess, (low, high), solver="anderson", verify=False, maxsteps=200)

        def carried(strain: Any) -> Any:
            axis = axis_for(strain)
            return resultant(axis, strain / axis, 0)

        tiny = mpmath.mpf(10) ** -12
        low, reached = tiny, carried(tiny)
        step = tiny * load / reached / _LOAD_STEPS
        while (now := carried(low + step)) < load:
            if now <= reached:
                raise MechanicsError(f"the section fails under about {float(reached / load):.0%} of the force")
            low, reached, step = low + step, now, step * 1.1
        strain = mpmath.findroot(lambda s: carried(s) / load - 1, (low, low + step), solver="anderson", verify=False, maxsteps=200)
        axis, strain = (expression(Fraction(mpmath.nstr(value, 40))) for value in (axis_for(strain), strain))
    return axis, strain
