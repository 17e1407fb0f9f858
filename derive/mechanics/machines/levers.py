"""Machines without friction: their parts' travels give their forces, by virtual work."""

from __future__ import annotations

import sympy

from derive.mechanics.derived import Derived, Number
from derive.mechanics.equations import equation, solved
from derive.mechanics.machines.motion import rolling

_EFFORT, _LIFT = sympy.symbols("F s", cls=sympy.Dummy, positive=True)


def effort(load: Number, lift: Number, efficiency: Number = 1) -> Derived:
    """That holds a load which rises by `lift` for each unit of the effort's own travel."""
    title = "Virtual work: the load takes up the useful work of the effort"
    return solved(_EFFORT, equation(title, _EFFORT * efficiency, sympy.S.One * load * lift))


def lever(travel: Number, arm: Number, other_arm: Number) -> Derived:
    """The travel at the other arm of a rigid body that turns a little."""
    return rolling(travel, arm).rim_speed(other_arm)


def tackle(hauled: Number, falls: Number) -> Derived:
    """The lift of a block that hangs in so many parts of one rope."""
    return solved(_LIFT, equation("The rope keeps its length", _LIFT * falls, hauled))
