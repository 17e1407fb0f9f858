"""Toothed wheels and their trains."""

from __future__ import annotations

from derive.mechanics.machines.gears import Gear, driven, touching
from derive.standard.models.cases import Results, case, symbols

z, z_a, z_b, z_c, z_d, pitch, d, D, rpm = symbols("z z_a z_b z_c z_d pitch d D rpm")


@case("gear|worm? circle?", "Toothed wheel", "Zahnrad")
def wheel() -> Results:
    gear = Gear(z, pitch)
    yield "diameter", gear.diameter
    yield "module", gear.module
    yield "diametral_pitch", 1 / gear.module


@case("gear circle?", "Wheel with teeth one module high", "Zahnrad mit Kopfhöhe gleich Modul")
def over_the_teeth() -> Results:
    yield "outside_diameter", Gear(z, pitch).outside_diameter()


@case("gear|worm?", "Pair of toothed wheels", "Zahnräderpaar")
def pair() -> Results:
    yield "centre_distance", Gear(z_a, pitch).centre_distance(z_b)
    yield "revolutions", Gear(z_a).drives(z_b, rpm)
    yield "ratio", Gear(z_a).drives(z_b, rpm) / rpm


@case("gear|belt|pulley", "Wheels that roll together", "Aufeinander rollende Räder")
def by_diameters() -> Results:
    yield "revolutions", driven(rpm, d, D)
    yield "ratio", driven(rpm, d, D) / rpm


@case("gear", "Wheels that touch", "Einander berührende Räder")
def in_touch() -> Results:
    yield "centre_distance", touching(d, D)


@case("gear|worm?", "Train of two pairs", "Doppeltes Vorgelege")
def train() -> Results:
    last = Gear(z_c).drives(z_d, Gear(z_a).drives(z_b, rpm))
    yield "revolutions", last
    yield "ratio", last / rpm
