"""Equilibrium, compatibility and a material law, to sympy. Knows no text."""

from derive.errors import MechanicsError
from derive.mechanics.cables import Cable, Catenary, LoadTrain, UniformStrengthChain
from derive.mechanics.derived import Derived
from derive.mechanics.diagrams import MomentDiagram
from derive.mechanics.foundations import FoundationBeam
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
from derive.mechanics.solids.earth import EarthWedge
from derive.mechanics.solids.plates import CircularPlate
from derive.mechanics.solids.shapes import Shape
from derive.mechanics.solids.torsion import HelicalSpring, Shaft
from derive.mechanics.solids.vessels import (
    RotatingDisc,
    ThickCylinder,
    ThickSphere,
    ThinCylinder,
    ThinSphere,
)
from derive.mechanics.stability.columns import Column, End
from derive.mechanics.stability.energy import AssumedCylinder, AssumedLine, AssumedRing
from derive.mechanics.stability.rings import CircularArch, Ring

__all__ = [
    "Arc",
    "AssumedCylinder",
    "AssumedLine",
    "AssumedRing",
    "Bars",
    "Cable",
    "Catenary",
    "CircularArch",
    "CircularPlate",
    "Column",
    "Derived",
    "EarthWedge",
    "End",
    "FoundationBeam",
    "Frame",
    "GeneralSection",
    "Grillage",
    "HelicalSpring",
    "LineLoad",
    "Linear",
    "LoadTrain",
    "MechanicsError",
    "Member",
    "MomentDiagram",
    "NoTension",
    "Parabola",
    "Parabolic",
    "PointLoad",
    "Rectangle",
    "Region",
    "Ring",
    "RotatingDisc",
    "Section",
    "Settlement",
    "Shaft",
    "Shape",
    "Spring",
    "ThickCylinder",
    "ThickSphere",
    "ThinCylinder",
    "ThinSphere",
    "TrussBar",
    "UniformStrengthChain",
    "Warming",
]
