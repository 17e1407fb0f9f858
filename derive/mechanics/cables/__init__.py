"""Lines that carry tension only. x runs from the left support, y is up, and loads act down."""

from derive.mechanics.cables.chains import Catenary, UniformStrengthChain
from derive.mechanics.cables.loaded import Cable
from derive.mechanics.cables.trains import LoadTrain

__all__ = ["Cable", "Catenary", "LoadTrain", "UniformStrengthChain"]
