"""Plane beams, frames, trusses, arches and rings.

x points right and y up. A bending moment is positive when it stretches the side to the right of
someone who walks from the member's start to its end. Only bending deforms, unless a member is given
an axial or a shear stiffness. Curved members are slender.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from derive.errors import MechanicsError
from derive.mechanics.factoring import tidy
from derive.mechanics.framing.influence import Effect, InfluenceLine
from derive.mechanics.framing.loading import reaction
from derive.mechanics.framing.parts import (
    Arc,
    LineLoad,
    Load,
    Member,
    Parabola,
    PointLoad,
    Settlement,
    Spring,
    TrussBar,
    Warming,
)
from derive.mechanics.framing.solution import FrameSolution
from derive.mechanics.framing.structure import HELD, Structure

__all__ = [
    "Arc",
    "Frame",
    "FrameSolution",
    "LineLoad",
    "Load",
    "Member",
    "Parabola",
    "PointLoad",
    "Settlement",
    "Spring",
    "TrussBar",
    "Warming",
]


class Frame(Structure):
    """Supports are "fixed", "pinned", "roller" or "side roller", and the rollers that cannot turn,
    "sliding" and "side sliding". At a hinge no member takes a moment. `assuming` holds inequalities
    such as a < l, which become conditions of every result.

    >>> beam = Frame({"A": (0, 0), "B": (6, 0)}, [Member("A", "B")], {"A": "fixed", "B": "roller"})
    >>> beam.solve(LineLoad("A-B", y=-2)).moment("A").expr
    -9
    """

    def solve(
        self, *loads: Load, release: Sequence[tuple[str, str]] | None = None
    ) -> FrameSolution:
        """`release` names the redundants: reactions such as ("A", "x"), and normal forces such as
        ("A-B", "n"). Any will do if it is left out.
        """
        for load in loads:
            if isinstance(load, LineLoad | PointLoad):
                name = load.member if isinstance(load, LineLoad) else load.joint
                if isinstance(self.members.get(name), TrussBar):
                    raise MechanicsError(f"the truss bar {name} takes loads only at its joints")
        return FrameSolution(self, loads, release)

    def influence_line(
        self, effect: Effect, path: Sequence[str], indirect: bool = False
    ) -> InfluenceLine:
        """Of `effect(solution)`, as a unit load travels over the joints `path`.

        With `indirect`, and over truss bars, stringers bring the load to the joints.
        """
        return InfluenceLine(self, effect, path, indirect)

    def solve_at_elastic_centre(
        self, *loads: Load, foot: str, primary: Mapping[str, str]
    ) -> FrameSolution:
        """A frame fixed at two feet. `primary` are the supports of the primary system.

        The redundants are the forces along x and y, and the clockwise moment, on a rigid arm from
        `foot` to the elastic centre.
        """
        if self.supports.get(foot) != "fixed":
            raise MechanicsError(f"the foot {foot} is not fixed")
        released = Frame(
            self.joints,
            list(self.members.values()),
            primary,
            self.hinges,
            self.springs,
            self.assuming,
        ).solve(*(load for load in loads if not isinstance(load, Settlement)))
        held = HELD.get(primary.get(foot, ""), "")
        push, lift, turn = (
            reaction(foot, k) - (released.reaction(foot, k).expr if k in held else 0) for k in "xym"
        )
        arm_x, arm_y = (
            tidy(centre.expr - at)
            for centre, at in zip(self.elastic_centre, self.joints[foot], strict=True)
        )
        return FrameSolution(self, loads, forms=[push, lift, -turn + lift * arm_x - push * arm_y])
