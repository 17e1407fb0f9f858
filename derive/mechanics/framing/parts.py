"""What a plane structure is built of, and what acts on it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import sympy

from derive.mechanics.derived import Number


@dataclass(frozen=True)
class Arc:
    """Circular. With a positive `angle` it bulges to the left: up, if it runs to the right."""

    angle: Number


@dataclass(frozen=True)
class Parabola:
    """With a vertical axis, and its middle `rise` above the middle of the chord."""

    rise: Number


@dataclass(frozen=True)
class Member:
    """A stiffness may vary with Frame.X, Frame.Y and Frame.COSINE. An infinite one is rigid."""

    start: str
    end: str
    #: EJ.
    stiffness: Number = 1
    #: EF.
    axial: Number = sympy.oo
    #: GF, with the area that is effective in shear.
    shear: Number = sympy.oo
    #: Straight, unless this is an Arc, a Parabola, or the height y as an expression in Frame.X.
    shape: Arc | Parabola | Number | None = None
    #: The joints at which this member alone is hinged.
    hinges: Sequence[str] = ()

    @property
    def name(self) -> str:
        return f"{self.start}-{self.end}"


class TrussBar(Member):
    """Hinged at both ends and loaded only there. `axial` is EF."""

    def __init__(self, start: str, end: str, axial: Number = sympy.oo) -> None:
        super().__init__(start, end, sympy.oo, axial, hinges=(start, end))


@dataclass(frozen=True)
class Spring:
    """From a joint to the ground: force per displacement, and moment per angle."""

    joint: str
    x: Number = 0
    y: Number = 0
    rotation: Number = 0


@dataclass(frozen=True)
class PointLoad:
    """At a joint, or in the member "A-B" at the distance `at` from A.

    `moment` turns anticlockwise.
    """

    joint: str
    x: Number = 0
    y: Number = 0
    moment: Number = 0
    at: Number | None = None


@dataclass(frozen=True)
class LineLoad:
    """On the member "A-B": `x` per unit of its height and `y` per unit of its plan.

    With `projected` false, both are per unit of its length. Each may vary with Frame.X and Frame.Y.
    """

    member: str
    x: Number = 0
    y: Number = 0
    projected: bool = True
    #: The distances from A between which it lies.
    start: Number = 0
    end: Number | None = None
    #: Square to the member and towards its right, per unit of its length.
    pressure: Number = 0


@dataclass(frozen=True)
class Warming:
    """A free strain, expansion coefficient times change of temperature, in `members` or in all."""

    strain: Number = 0
    #: The free strain of the lower face less that of the upper, over the depth. The lower face
    #: carries on round corners; where there is none, it is the right side of each member.
    curvature: Number = 0
    members: Sequence[str] = ()


@dataclass(frozen=True)
class Settlement:
    """A support moves. `rotation` is anticlockwise."""

    joint: str
    x: Number = 0
    y: Number = 0
    rotation: Number = 0


Load = PointLoad | LineLoad | Warming | Settlement
