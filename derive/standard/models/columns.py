"""Columns, rings and tubes that buckle."""

from __future__ import annotations

from derive.mechanics import Column, Ring
from derive.standard.models.cases import Results, case, symbols

l, E, J, A, P, e, r, t, nu = symbols("l E J A P e r t nu")


@case("column? beam? simple", "Column with pinned ends", "Beiderseits gelenkig gelagerter Stab")
def pinned() -> Results:
    yield "buckling", Column(l, E * J).buckling_load()
    yield "buckling per_area", Column(l, E * J).buckling_load() / A


@case(
    "column? beam? cantilever",
    "Column fixed at the foot, free at the top",
    "Einseitig eingespannter Stab",
)
def free_head() -> Results:
    yield "buckling", Column(l, E * J, foot="fixed", head="free").buckling_load()


@case("column? beam? fixed", "Column with fixed ends", "Beiderseits eingespannter Stab")
def fixed() -> Results:
    yield "buckling", Column(l, E * J, foot="fixed", head="fixed").buckling_load()


@case("column? beam? propped", "Column, fixed and pinned", "Stab, eingespannt und gelenkig")
def fixed_and_pinned() -> Results:
    yield "buckling", Column(l, E * J, foot="fixed", head="pinned").buckling_load()


@case("column? eccentric simple? point?", "Eccentric column", "Außermittig gedrückter Stab")
def eccentric() -> Results:
    column = Column(l, E * J).loaded(P, eccentricity=e)
    yield "moment greatest middle", column.moment(l / 2)
    yield "deflection greatest middle", column.deflection(l / 2)


@case(
    "ring external? uniform? circle? hollow? thin?", "Ring under pressure", "Ring unter Außendruck"
)
def ring() -> Results:
    yield "buckling", Ring(r, E * J).buckling_pressure()


@case("cylinder external? uniform? circle? thin?", "Tube under pressure", "Rohr unter Außendruck")
def tube() -> Results:
    yield "buckling", Ring.of_tube(r, t, E, nu).buckling_pressure()
