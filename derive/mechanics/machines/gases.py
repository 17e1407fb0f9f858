"""A perfect gas behind a piston."""

from __future__ import annotations

from dataclasses import dataclass

import sympy

from derive.mechanics.derived import Derived, Number, expression
from derive.mechanics.equations import equation, grown, solved, stepped, summed

_LOG, _PRESSURE, _SLOPE = sympy.symbols("u p p'", cls=sympy.Dummy, positive=True)


def temperature(pressure: Number, volume: Number, constant: Number) -> Derived:
    """Absolute."""
    unknown = sympy.Dummy("T", positive=True)
    state = equation(
        "The law of a perfect gas", sympy.S.One * pressure * volume, unknown * constant
    )
    return solved(unknown, state)


@dataclass(frozen=True, eq=False)
class Expansion:
    """With no heat passing, if `exponent` is the ratio of the specific heats. With 1, isothermal."""

    pressure: Number
    volume: Number
    exponent: Number = 1

    def _pressure(self, log: Number) -> Derived:
        """`log` is the logarithm of the ratio of the volumes."""
        title = "The temperature goes as p V, and this is its rate with u = log V"
        warming = stepped(title, (_PRESSURE + _SLOPE) * self.volume)
        work = _PRESSURE * self.volume * (expression(self.exponent) - 1)
        title = "The gas cools by the work that it does, times the exponent less 1"
        slope = solved(_SLOPE, equation(title, warming, -work))
        return grown("The pressure falls with u", _PRESSURE, slope, self.pressure, log)

    def pressure_at(self, volume: Number) -> Derived:
        found = self._pressure(_LOG)
        power = (expression(volume) / expression(self.volume)) ** sympy.factor(
            found.expr.diff(_LOG) / found.expr
        )
        return Derived.of(found.expr.subs(_LOG, 0) * power, found, step="Put in the volumes")

    def warming(self, volume: Number) -> Derived:
        """The ratio of the absolute temperatures, the new to the old."""
        new = temperature(self.pressure_at(volume), volume, 1)
        return new / temperature(self.pressure, self.volume, 1)

    def work(self, volume: Number) -> Derived:
        """That the gas does."""
        swept = sympy.Dummy("V", positive=True)
        force = stepped("The pressure on the piston", self.pressure_at(swept))
        return summed("Sum its work over the stroke", force, swept, self.volume, volume)
