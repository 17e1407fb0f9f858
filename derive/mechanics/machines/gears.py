"""Toothed wheels, which roll on their pitch circles, and trains of wheels."""

from __future__ import annotations

from dataclasses import dataclass

import sympy

from derive.mechanics.derived import Derived, Number
from derive.mechanics.equations import equation, solved, stepped
from derive.mechanics.machines.motion import Rotation, rolling

_DIAMETER = sympy.Dummy("D", positive=True)


@dataclass(frozen=True, eq=False)
class Gear:
    """`pitch` is measured along the pitch circle."""

    teeth: Number
    pitch: Number = 1

    @property
    def diameter(self) -> Derived:
        arcs = sympy.S.One * self.teeth * self.pitch
        return solved(_DIAMETER, equation("The teeth fill the circle", arcs, sympy.pi * _DIAMETER))

    @property
    def module(self) -> Derived:
        return stepped("The module is the diameter for each tooth", self.diameter / self.teeth)

    def outside_diameter(self, addendum: Number = 1) -> Derived:
        """The teeth stand out by `addendum` modules."""
        title = "The teeth stand out on both sides"
        return stepped(title, self.diameter + 2 * self.module * addendum)

    def centre_distance(self, teeth: Number) -> Derived:
        return touching(self.diameter, Gear(teeth, self.pitch).diameter)

    def drives(self, teeth: Number, speed: Number) -> Derived:
        """The speed of the wheel that meshes with it, in the unit of its own."""
        return driven(speed, self.diameter, Gear(teeth, self.pitch).diameter)


def touching(first: Number, second: Number) -> Derived:
    """The distance of the centres of two wheels with these diameters."""
    return stepped("The pitch circles touch", sympy.S.Half * first + sympy.S.Half * second)


def driven(speed: Number, driver: Number, follower: Number) -> Derived:
    """The follower's speed, where wheels of these sizes roll together or share a belt."""
    return stepped(
        "Both rims move alike", rolling(Rotation(speed).rim_speed(driver), follower).speed
    )
