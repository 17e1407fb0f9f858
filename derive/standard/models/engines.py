"""Pistons, gases, water power and efficiency."""

from __future__ import annotations

import sympy

from derive.mechanics import Derived, Shape
from derive.mechanics.equations import equation, stepped
from derive.mechanics.machines.gases import Expansion, temperature
from derive.mechanics.machines.motion import (
    BRITISH,
    Motion,
    horsepower,
    inertia_force,
    kinetic_energy,
    per_second,
)
from derive.mechanics.solids.bars import Bar
from derive.standard.models.cases import Results, case, symbols

p, A, d, D, way, rpm, hp, supplied, eta, eta_a = symbols("p A d D way rpm hp supplied eta eta_a")
p_a, V_a, V_b, T_a, T_b, gas, kappa, volume = symbols("p_a V_a V_b T_a T_b gas kappa volume")
gamma, h, flow, v, g, mass, l = symbols("gamma h flow v g mass l")
roughness, dryness = symbols("roughness dryness")


def useful(put_in: Derived, efficiency: Derived) -> Derived:
    return stepped("The efficiency is the share that is not lost", put_in * efficiency)


def wall_shear() -> Derived:
    title = "The coefficient gives the shear at the wall, in quarters of the energy per volume"
    return stepped(title, kinetic_energy(gamma / g, v) * roughness / 4)


def from_its_temperature() -> Expansion:
    return Expansion((temperature(p_a, V_a, gas) - T_a).solve(p_a), V_a, kappa)


@case("law?", "Machine with losses", "Maschine mit Verlusten")
def machine() -> Results:
    yield "efficiency", (useful(supplied, eta) - hp).solve(eta)


@case("law?", "Two stages in a row", "Zwei Stufen hintereinander")
def in_a_row() -> Results:
    yield "efficiency", useful(useful(supplied, eta), eta_a) / supplied


@case("law?", "Round section", "Kreisquerschnitt")
def round_section() -> Results:
    yield "area", Shape.circle(d).area


@case("law?", "Ring between two circles", "Ring zwischen zwei Kreisen")
def ring() -> Results:
    yield "area", (Shape.circle(D) - Shape.circle(d)).area


@case("piston cylinder?", "Piston", "Kolben")
def piston() -> Results:
    yield "effort", p / Bar(area=Shape.circle(d).area).stress(1)
    yield "speed", 2 * way * per_second(rpm)


@case("piston cylinder?", "Single-acting engine", "Einfach wirkende Maschine")
def single_acting() -> Results:
    power = Motion(start=way).work(p * A, 1) * per_second(rpm)
    yield "horsepower", horsepower(power)
    yield "british_horsepower", horsepower(power, BRITISH)


@case("piston cylinder?", "Double-acting engine", "Doppelt wirkende Maschine")
def double_acting() -> Results:
    power = Motion(start=way).work(p * A, 2) * per_second(rpm)
    yield "horsepower", horsepower(power)
    yield "british_horsepower", horsepower(power, BRITISH)


@case("piston cylinder?", "Engine, by its piston speed", "Maschine, nach der Kolbengeschwindigkeit")
def by_piston_speed() -> Results:
    yield "horsepower", horsepower(Motion(start=v).power(p * A))


@case("law?", "Gas at constant pressure", "Gas bei gleichem Druck")
def isobaric() -> Results:
    yield "work", Motion(start=1).work(p * A, (V_b - V_a) / A)
    yield "temperature", temperature(p, volume, gas)


@case("law?", "Gas at constant temperature", "Gas bei gleicher Temperatur")
def isothermal() -> Results:
    yield "pressure", Expansion(p_a, V_a).pressure_at(V_b)
    yield "work", Expansion(p_a, V_a).work(V_b)


@case(
    "law?",
    "Adiabatic or polytropic change",
    "Adiabatische oder polytropische Zustandsänderung",
    p_b=lambda: Expansion(p_a, V_a, kappa).pressure_at(V_b),
)
def adiabatic() -> Results:
    yield "pressure", Expansion(p_a, V_a, kappa).pressure_at(V_b)
    yield "work", Expansion(p_a, V_a, kappa).work(V_b)


@case(
    "law?",
    "Adiabatic or polytropic change from a temperature",
    "Adiabatische oder polytropische Änderung von einer Temperatur aus",
    p_a=lambda: from_its_temperature().pressure,
    p_b=lambda: from_its_temperature().pressure_at(V_b),
    T_end=lambda: from_its_temperature().warming(V_b) * T_a,
)
def adiabatic_by_temperature() -> Results:
    yield "temperature", from_its_temperature().warming(V_b) * T_a
    yield "work", from_its_temperature().work(V_b)


@case("law?", "Carnot's cycle", "Carnotscher Kreisprozess")
def carnot() -> Results:
    # Each adiabat changes the volume by the same factor, so both isotherms have one ratio.
    hot, cold = (Expansion(gas * each / V_a, V_a).work(V_b) for each in (T_a, T_b))
    yield "efficiency", (hot - cold) / hot


@case("liquid cylinder?", "Water under a head", "Wasser unter einer Druckhöhe")
def head() -> Results:
    yield "pressure", Bar(area=A).stress(gamma * A * h)
    yield "speed", (kinetic_energy(mass, v) - inertia_force(mass, g) * h).solve(v)
    yield "horsepower", horsepower(Motion(start=flow / A).power(gamma * A * h))


@case("law?", "Steady stream", "Gleichförmiger Strom")
def stream() -> Results:
    yield "flow", Motion(start=v).travel(1) * A


@case("liquid|cylinder", "Friction in a pipe", "Reibung in einem Rohr")
def pipe() -> Results:
    wall = wall_shear() * sympy.pi * d * l
    balance = equation("The lost pressure balances it", Shape.circle(d).area * p, wall)
    yield "pressure", balance.solve(p)
    yield "height", balance.solve(p) / gamma


@case("law?", "Wet steam", "Nasser Dampf")
def wet_steam() -> Results:
    yield "volume", stepped("Add the volumes of its two parts", dryness * V_b + (1 - dryness) * V_a)
