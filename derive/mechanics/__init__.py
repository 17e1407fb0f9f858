"""Equilibrium, compatibility and a material law, to sympy. Knows no text."""

from derive.errors import MechanicsError
from derive.mechanics.derived import Derived
from derive.mechanics.diagrams import MomentDiagram
from derive.mechanics.frames import (
    Arc,
    Frame,
    LineLoad,
    Member,
    Parabola,
    PointLoad,
    Settlement,
    Spring,
    TrussBar,
    Warming,
)
from derive.mechanics.grillages import Grillage
from derive.mechanics.laws import Linear, NoTension, Parabolic
from derive.mechanics.regions import GeneralSection, Region
from derive.mechanics.sections import Bars, Rectangle, Section

__all__ = [
    "Arc",
    "Bars",
    "Derived",
    "Frame",
    "GeneralSection",
    "Grillage",
    "LineLoad",
    "Linear",
    "MechanicsError",
    "Member",
    "MomentDiagram",
    "NoTension",
    "Parabola",
    "Parabolic",
    "PointLoad",
    "Rectangle",
    "Region",
    "Section",
    "Settlement",
    "Spring",
    "TrussBar",
    "Warming",
]
