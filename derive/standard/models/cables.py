"""Cables, and beams on an elastic bed."""

from __future__ import annotations

from derive.mechanics import Cable, FoundationBeam
from derive.standard.models.cases import Results, case, symbols

l, f, w, P, E, J, k, x = symbols("l f w P E J k x")


@case("cable uniform? parabolic?", "Parabolic cable", "Seil unter Gleichlast")
def parabolic() -> Results:
    cable = Cable(l, w, sag=f)
    yield "thrust", cable.horizontal_pull
    yield "force middle", cable.tension(l / 2)
    yield "force greatest support", cable.tension(0)
    yield "slope greatest support", cable.slope(0)
    yield "length", cable.length_series(2)


@case("cable uniform? parabolic?", "Cable of half span x", "Seil der halben Spannweite x")
def from_the_vertex() -> Results:
    yield "thrust", Cable(2 * x, w, sag=f).horizontal_pull


@case("cable central point?", "Cable with a central load", "Seil mit Einzellast in der Mitte")
def central_load() -> Results:
    cable = Cable(l, forces=[(l / 2, P)], sag=f)
    yield "thrust", cable.horizontal_pull
    yield "force greatest support", cable.tension(0, "right")


@case(
    "foundation beam? point? central?",
    "Long beam on an elastic bed, point load",
    "Langer Balken auf elastischer Bettung, Einzellast",
)
def on_a_bed() -> Results:
    beam = FoundationBeam(E * J, k, forces=[(0, P)])
    yield "deflection greatest at_load", beam.deflection(0)
    yield "moment greatest at_load", beam.moment(0)
    yield "pressure greatest at_load", beam.pressure(0)
