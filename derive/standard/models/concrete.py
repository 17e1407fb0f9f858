"""Reinforced concrete, elastic and cracked."""

from __future__ import annotations

from derive.mechanics import Bars, NoTension, Rectangle, Section
from derive.standard.models.cases import Results, case, symbols

b, h, A, n, M, x, e = symbols("b h A n M x e")
_TAGS = "concrete beam? plate? rectangle?"


@case(_TAGS, "Reinforced concrete rectangle", "Eisenbetonrechteck")
def singly_reinforced() -> Results:
    section = Section(Rectangle(b, h, NoTension()), Bars(A, h, modular_ratio=n))
    yield "neutral_axis", section.in_bending(M).neutral_axis


@case(_TAGS, "Reinforced concrete, neutral axis at x", "Eisenbetonrechteck mit Nullinie bei x")
def with_known_axis() -> Results:
    state = Section(Rectangle(b, h, NoTension()), Bars(A, h, modular_ratio=n)).strained(x, e)
    arm = (state.moment / state.compression).subs({A: state.normal_force.solve(A)})
    yield "lever_arm", arm
    yield "stress greatest in_concrete", M / arm * state.concrete_stress / state.compression
    yield "stress greatest steel", M / arm / A
