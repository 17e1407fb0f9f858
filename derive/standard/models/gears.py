"""Toothed wheels and their trains."""

from __future__ import annotations

import sympy

from derive.mechanics import Shape
from derive.mechanics.derived import Derived
from derive.mechanics.equations import equation
from derive.mechanics.machines.friction import lead_angle
from derive.mechanics.machines.gears import Gear, driven, touching
from derive.mechanics.machines.levers import effort, lever, tackle
from derive.mechanics.machines.motion import Rotation, component
from derive.mechanics.solids.bars import Bar
from derive.standard.models.cases import Results, case, symbols

z, z_a, z_b, z_c, z_d, pitch, d, D, rpm = symbols("z z_a z_b z_c z_d pitch d D rpm")
z_e, z_f, ratio, r, R, b, h, t, v, beta = symbols("z_e z_f ratio r R b h t v beta")
F, Q, T, sigma, eta = symbols("F Q T sigma eta")
_DRIVE = "gear|worm|pulley"


def through(speed: sympy.Expr, *teeth: sympy.Expr) -> Derived:
    """The last speed of a train. The teeth are those of each driver and its follower in turn."""
    before = through(speed, *teeth[:-2]) if teeth[:-2] else speed
    return Gear(teeth[-2]).drives(teeth[-1], before)


def tooth_strength(thickness: sympy.Expr, height: sympy.Expr) -> Derived:
    """The force on its tip that bends its root to the stress sigma."""
    root = Bar(inertia=Shape.rectangle(b, thickness).second_moment())
    stress = root.fibre_stress(F * height, thickness / 2)
    return equation("The root has that stress", stress, sigma).solve(F)


@case("gear|worm? circle?", "Toothed wheel", "Zahnrad")
def wheel() -> Results:
    gear = Gear(z, pitch)
    yield "diameter", gear.diameter
    yield "module", gear.module
    yield "diametral_pitch", 1 / gear.module


@case(
    "gear circle?",
    "Wheel with teeth one module high",
    "Zahnrad mit Kopfhöhe gleich Modul",
    pitch_diameter=lambda: Gear(z, pitch).diameter,
)
def over_the_teeth() -> Results:
    yield "outside_diameter", Gear(z, pitch).outside_diameter()


@case("gear|worm?", "Pair of toothed wheels", "Zahnräderpaar")
def pair() -> Results:
    yield "centre_distance", Gear(z_a, pitch).centre_distance(z_b)
    yield "revolutions", Gear(z_a).drives(z_b, rpm)
    yield "ratio", Gear(z_a).drives(z_b, rpm) / rpm


@case("gear|belt|pulley", "Wheels of one rim speed", "Räder gleicher Umfangsgeschwindigkeit")
def by_diameters() -> Results:
    yield "revolutions", driven(rpm, d, D)
    yield "ratio", driven(rpm, d, D) / rpm


@case("gear", "Wheels that touch", "Einander berührende Räder")
def in_touch() -> Results:
    yield "centre_distance", touching(d, D)


@case("gear|worm?", "Train of two pairs", "Doppeltes Vorgelege")
def train() -> Results:
    last = through(rpm, z_a, z_b, z_c, z_d)
    yield "revolutions", last
    yield "ratio", last / rpm
    yield "speed", Rotation.a_minute(last).rim_speed(D / 2)


@case("gear|worm?", "Train of three pairs", "Dreifaches Vorgelege")
def longer_train() -> Results:
    last = through(rpm, z_a, z_b, z_c, z_d, z_e, z_f)
    yield "revolutions", last
    yield "speed", Rotation.a_minute(last).rim_speed(D / 2)


@case(f"{_DRIVE}?", "Wheel driven through one pair", "Rad hinter einem Räderpaar")
def geared_wheel() -> Results:
    yield "speed", Rotation.a_minute(through(rpm, z_a, z_b)).rim_speed(D / 2)
    yield "torque", T / effort(1, through(1, z_a, z_b))
    yield "effort", effort(Q, lever(through(1, z_a, z_b), R, r))


@case(_DRIVE, "Wheel geared down", "Rad hinter einer Übersetzung")
def geared_down() -> Results:
    yield "speed", Rotation.a_minute(through(rpm, 1, ratio)).rim_speed(D / 2)
    yield "torque", effort(T, through(1, 1, ratio), eta)


@case(f"{_DRIVE} cable?", "Hoist with one pair and a loose pulley", "Winde mit loser Rolle")
def hoist() -> Results:
    yield "speed", tackle(Rotation.a_minute(through(rpm, z_a, z_b)).rim_speed(D / 2), 2)


@case(f"{_DRIVE} cable?", "Hoist with two pairs and a loose pulley", "Doppelwinde mit loser Rolle")
def double_hoist() -> Results:
    drum = Rotation.a_minute(through(rpm, z_a, z_b, z_c, z_d))
    yield "speed", tackle(drum.rim_speed(D / 2), 2)


@case("worm|screw gear?", "Thread with z starts", "Gewinde mit z Gängen")
def worm() -> Results:
    yield "angle", lead_angle(z * pitch, d / 2)


@case("worm gear?", "Sliding along a worm's thread", "Gleiten am Schneckengang")
def sliding() -> Results:
    yield "speed", v / component(1, beta)


@case("gear", "Tooth as a cantilever", "Zahn als Freiträger")
def tooth() -> Results:
    yield "effort", tooth_strength(t, h)


@case(
    "gear|worm",
    "Tooth in proportion to its pitch",
    "Zahn im Verhältnis zur Teilung",
    tooth_load=lambda: tooth_strength(pitch / 2, 7 * pitch / 10) / (b * pitch),
)
def usual_tooth() -> Results:
    yield "effort", tooth_strength(pitch / 2, 7 * pitch / 10)
