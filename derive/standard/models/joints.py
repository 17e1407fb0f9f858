"""Boiler shells and their rivets."""

from __future__ import annotations

from derive.mechanics import Shape, ThinCylinder, ThinSphere
from derive.mechanics.machines.friction import projected_pressure
from derive.mechanics.solids.bars import Bar
from derive.standard.models.cases import Results, case, symbols

D, d, t, p, spacing, n, F, sigma, tau, seam = symbols("D d t p spacing n F sigma tau seam")
_RIVET = "rivet plate? cylinder?"


@case("cylinder rivet? plate? internal? thin?", "Boiler shell with a seam", "Kesselmantel mit Naht")
def shell() -> Results:
    yield "thickness", (ThinCylinder(D / 2, t, p).hoop_stress - seam * sigma).solve(t)


@case("sphere rivet? plate? internal? thin?", "Spherical shell with a seam", "Kugelschale mit Naht")
def sphere() -> Results:
    yield "thickness", (ThinSphere(D / 2, t, p).hoop_stress - seam * sigma).solve(t)


@case(_RIVET, "Rivet in single shear", "Einschnittiger Niet")
def single_shear() -> Results:
    yield "stress shearing?", Bar(area=Shape.circle(d).area).stress(F)
    yield "pressure", projected_pressure(F, d, t)


@case(_RIVET, "Rivet in double shear", "Zweischnittiger Niet")
def double_shear() -> Results:
    yield "stress shearing?", Bar(area=Shape.circle(d).area).stress(F / 2)


@case(_RIVET, "Joint of n rivets", "Verbindung mit n Nieten")
def several() -> Results:
    yield "stress shearing?", Bar(area=Shape.circle(d).area).stress(F / n)
    yield "pressure", projected_pressure(F / n, d, t)


@case(_RIVET, "Plate between rivets", "Blech zwischen den Nieten")
def net_section() -> Results:
    net = Bar(area=(spacing - d) * t)
    yield "stress", net.stress(F)
    yield "efficiency", Bar(area=spacing * t).stress(F) / net.stress(F)


@case(_RIVET, "Seam as strong in its rivets as in its plate", "Naht gleicher Festigkeit")
def balanced() -> Results:
    sheared = (Bar(area=Shape.circle(d).area).stress(F) - tau).solve(F)
    yield "pitch", (Bar(area=(spacing - d) * t).stress(sheared) - sigma).solve(spacing)
