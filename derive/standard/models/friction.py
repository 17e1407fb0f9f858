"""Slopes, wedges, screws, belts and bearings."""

from __future__ import annotations

import sympy

from derive.mechanics import Derived
from derive.mechanics.machines.friction import (
    Belt,
    Incline,
    Pivot,
    drag,
    lead_angle,
    projected_pressure,
)
from derive.mechanics.machines.levers import effort
from derive.mechanics.machines.motion import Rotation, component, horsepower
from derive.standard.models.cases import Results, case, symbols

F, N, Q, S, mu, beta, wrap, pitch = symbols("F N Q S mu beta wrap pitch")
r, R, b, d, l, g, x, rpm = symbols("r R b d l g x rpm")
_SLOPE, _THREAD = "incline|wedge|screw|worm", "screw|worm gear?"
_BELT, _PIVOT = "law? belt? pulley? cable?", "pivot journal? shaft?"


@case("law?", "Sliding friction", "Gleitende Reibung")
def sliding() -> Results:
    yield "friction", drag(mu, N)


@case("law?", "Slope on which a load just rests", "Neigung, auf der eine Last eben ruht")
def repose() -> Results:
    slope = Incline(Q, sympy.atan(x), -mu).force().solve(x)
    yield "angle", Derived.of(sympy.atan(slope.expr), slope)


@case("incline", "Smooth inclined plane", "Glatte schiefe Ebene")
def smooth() -> Results:
    yield "effort", Incline(Q, beta).force()
    yield "acceleration", Incline(g, beta).force()


@case(_SLOPE, "Smooth slope, level force", "Glatte Steigung, waagerechte Kraft")
def smooth_and_level() -> Results:
    yield "effort", Incline(Q, beta).level_force


@case("law? incline?", "Hauling up an inclined plane", "Aufwärts auf der schiefen Ebene")
def upwards() -> Results:
    yield "effort", Incline(Q, beta, mu).force()


@case("law? incline?", "Sliding down an inclined plane", "Abwärts auf der schiefen Ebene")
def downwards() -> Results:
    yield "effort", Incline(Q, beta, -mu).force()
    yield "acceleration", Incline(g, beta, -mu).force()


@case(_SLOPE, "Slope or thread, raising", "Steigung oder Gewinde, Heben")
def raising() -> Results:
    slope = Incline(Q, beta, mu)
    yield "effort", slope.level_force
    yield "torque", slope.level_force * r
    yield "efficiency", slope.efficiency


@case(_SLOPE, "Slope or thread, lowering", "Steigung oder Gewinde, Senken")
def lowering() -> Results:
    slope = Incline(Q, beta, -mu)
    yield "effort", slope.level_force
    yield "torque", slope.level_force * r
    yield "efficiency", 1 / slope.efficiency


@case("wedge", "Wedge with two faces at that angle", "Keil mit zwei geneigten Flanken")
def wedge() -> Results:
    yield "effort", 2 * Incline(Q, beta, mu).level_force


@case("wedge", "Wedge, by the force on its faces", "Keil, nach dem Flankendruck")
def wedge_by_its_faces() -> Results:
    yield "effort", 2 * (component(N, sympy.pi / 2 - beta) + component(drag(mu, N), beta))


@case(_THREAD, "Screw of a given lead", "Schraube gegebener Ganghöhe")
def screw() -> Results:
    yield "angle", lead_angle(pitch, r)
    thread = Incline(Q, lead_angle(pitch, r), mu)
    yield "effort", thread.level_force
    yield "torque", thread.level_force * r


@case(_THREAD, "Screw without friction", "Schraube ohne Reibung")
def smooth_screw() -> Results:
    yield "effort", effort(Q, pitch / (Rotation(1).rim_speed(r) * Rotation(1).period))


@case(_BELT, "Band slipping on a drum", "Auf der Scheibe gleitendes Band")
def band() -> Results:
    yield "tension", Belt(mu, wrap).tight(S)


@case(_BELT, "Tight side of a band that passes on F", "Straffes Trum bei der Umfangskraft F")
def tight_side() -> Results:
    belt = Belt(mu, wrap)
    yield "tension", belt.tight(belt.slack(F))


@case(_BELT, "Slack side of a band that passes on F", "Loses Trum bei der Umfangskraft F")
def slack_side() -> Results:
    yield "tension", Belt(mu, wrap).slack(F)


@case("law? belt?", "Band pressing on a drum", "Auf die Scheibe drückendes Band")
def band_pressure() -> Results:
    yield "pressure", Belt.normal_force(S) / (b * r)


@case("journal shaft?", "Journal", "Tragzapfen")
def journal() -> Results:
    yield "pressure", projected_pressure(F, d, l)
    yield "torque", drag(mu, F) * r
    yield "power", Rotation.a_minute(rpm).power(drag(mu, F) * r)
    yield "horsepower", horsepower(Rotation.a_minute(rpm).power(drag(mu, F) * r))


@case(_PIVOT, "New flat pivot", "Neuer ebener Spurzapfen")
def pivot() -> Results:
    yield "pressure", Pivot(F, r).pressure
    yield "torque", Pivot(F, r).torque(mu)


@case(_PIVOT, "Worn flat pivot", "Eingelaufener Spurzapfen")
def worn_pivot() -> Results:
    yield "torque", Pivot(F, r, worn=True).torque(mu)


@case(f"{_PIVOT} ring? hollow?", "New collar or clutch", "Neuer Ringzapfen")
def collar() -> Results:
    yield "pressure", Pivot(F, R, r).pressure
    yield "torque", Pivot(F, R, r).torque(mu)


@case(f"{_PIVOT} ring? hollow?", "Worn collar or clutch", "Eingelaufener Ringzapfen")
def worn_collar() -> Results:
    yield "torque", Pivot(F, R, r, worn=True).torque(mu)


@case(f"{_PIVOT} wedge?", "Worn cone, or cone clutch", "Kegelkupplung")
def cone() -> Results:
    normal = (component(N, sympy.pi / 2 - beta) - F).solve(N)
    yield "torque", drag(mu, normal) * r
