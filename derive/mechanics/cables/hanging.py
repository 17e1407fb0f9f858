"""What holds for every hanging line, once its shape and its horizontal pull are known."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import mpmath
import sympy

from derive.errors import MechanicsError
from derive.mechanics.derived import Derived, Number, expression, to_float
from derive.mechanics.inputs import SPAN_X
from derive.mechanics.sketches import sketch
from derive.mechanics.stations import Side, within

X = SPAN_X


def root(falling: Callable[[Any], Any], what: str) -> sympy.Expr:
    """The positive zero, to 30 digits, of a function that passes from positive to negative."""
    with mpmath.workdps(80):
        low, high = mpmath.mpf(10) ** -20, mpmath.mpf(10) ** 20
        if not falling(low) > 0 > falling(high):
            raise MechanicsError(f"no pull gives {what}")
        for _ in range(120):
            middle = mpmath.sqrt(low * high)
            low, high = (middle, high) if falling(middle) > 0 else (low, middle)
        return sympy.Rational(mpmath.nstr(low, 30))


class Hanging(ABC):
    span: Number
    rise: Number

    @property
    @abstractmethod
    def horizontal_pull(self) -> Derived:
        """With the steps and conditions that every other result shares."""

    @abstractmethod
    def _height(self, x: sympy.Expr) -> sympy.Expr: ...

    @abstractmethod
    def _slope(self, x: sympy.Expr, side: Side) -> sympy.Expr: ...

    @property
    def _ends(self) -> tuple[sympy.Expr, sympy.Expr]:
        return sympy.S.Zero, expression(self.span)

    def _result(self, value: sympy.Expr, step: str, x: Number = 0) -> Derived:
        result = Derived.of(value, self.horizontal_pull, x, step=step)
        return replace(result, sources=(self,)).provided(
            "the point lies between the supports", within(expression(x), self._ends)
        )

    def height(self, x: Number) -> Derived:
        """Above the left support."""
        return self._result(self._height(expression(x)), "The height above the left support", x)

    def sag_at(self, x: Number | None = None) -> Derived:
        """Measured vertically from the chord, at mid-span unless told."""
        span = expression(self.span)
        at = span / 2 if x is None else expression(x)
        depth = expression(self.rise) * at / span - self._height(at)
        return self._result(sympy.factor_terms(depth), "The sag below the chord", at)

    def slope(self, x: Number, side: Side | None = None) -> Derived:
        """dy/dx. Under a point load it is that to the right, unless told or at the right end."""
        at = expression(x)
        side = side or ("left" if at == self._ends[1] else "right")
        return self._result(self._slope(at, side), "The slope dy/dx", x)

    def _secant(self, slope: sympy.Expr) -> sympy.Expr:
        return sympy.sqrt(1 + slope**2)

    def tension(self, x: Number, side: Side | None = None) -> Derived:
        slope = self.slope(x, side)
        return Derived.of(
            self.horizontal_pull.expr * self._secant(slope.expr),
            slope,
            step="The tension lies along the line, and its horizontal part is the pull",
        )

    @property
    def reactions(self) -> tuple[Derived, Derived]:
        """The upward forces at the left and at the right support."""
        pull, step = self.horizontal_pull.expr, "Vertical equilibrium of the support"
        return (
            self._result(sympy.expand_mul(-pull * self._slope(self._ends[0], "left")), step),
            self._result(sympy.expand_mul(pull * self._slope(self._ends[1], "right")), step),
        )

    def _kinks(self) -> list[sympy.Expr]:
        return []

    def figure(self, values: Mapping[str, sympy.Expr]) -> dict[str, Any]:
        """Plain numbers to draw from. Raises TypeError while symbols remain."""
        span, rise = to_float(self.span, values), to_float(self.rise, values)
        places = [self._ends[1] * step / 24 for step in range(25)] + self._kinks()
        line = sorted((to_float(x, values), to_float(self._height(x), values)) for x in places)
        sag = to_float(self.sag_at(), values)
        return sketch(
            f"The hanging line, under a pull of {to_float(self.horizontal_pull, values):.5g}",
            [
                ("axis", [(0, 0), (span, rise)]),
                ("member", line),
                ("support", [(0, 0)]),
                ("support", [(span, rise)]),
            ],
            [(span / 2, rise / 2 - sag, f"sag {sag:.4g}")],
            to_scale=abs(sag) > span / 15,
        )
