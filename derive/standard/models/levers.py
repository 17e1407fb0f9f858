"""Levers, wheels and pulleys, and forces resolved."""

from __future__ import annotations

import sympy

from derive.mechanics.equations import stepped
from derive.mechanics.machines.levers import effort, lever, tackle
from derive.mechanics.machines.motion import Motion, Rotation, component
from derive.standard.models.cases import Results, case, symbols

F, Q, arm_a, arm_b, way, r, R, n, beta, eta = symbols("F Q arm_a arm_b way r R n beta eta")
_TACKLE = "pulley cable?"


@case("law? lever?", "Lever", "Hebel")
def simple_lever() -> Results:
    yield "effort", effort(Q, lever(1, arm_a, arm_b))
    yield "torque", effort(F, Rotation(1).rim_speed(arm_a))


@case("lever", "Lever that turns a little", "Wenig gedrehter Hebel")
def small_turn() -> Results:
    yield "travel", lever(way, arm_a, arm_b)


@case("lever", "Lever turned through an angle", "Um einen Winkel gedrehter Hebel")
def turned() -> Results:
    yield "travel", component(arm_a, sympy.pi / 2 - beta)
    yield "torque", effort(F, component(arm_a, sympy.pi / 2 - beta).diff(beta))


@case("law?", "Arc of a turning wheel", "Bogen eines gedrehten Rades")
def arc() -> Results:
    yield "travel", Motion(start=Rotation(beta).rim_speed(r)).travel(1)


@case("pulley|gear", "Wheel that makes n turns", "Rad bei n Umdrehungen")
def turns() -> Results:
    yield "travel", Motion(start=Rotation(1).rim_speed(r)).travel(n * Rotation(1).period)


@case("pulley|lever|gear shaft? cable?", "Wheel and axle", "Wellrad")
def wheel_and_axle() -> Results:
    yield "effort", effort(Q, lever(1, R, r))


@case("pulley|lever|gear shaft? cable?", "Wheel and axle with losses", "Wellrad mit Verlusten")
def with_losses() -> Results:
    yield "effort", effort(Q, lever(1, R, r), eta)


@case(_TACKLE, "Loose pulley", "Lose Rolle")
def loose_pulley() -> Results:
    yield "effort", effort(Q, tackle(1, 2))


@case(_TACKLE, "Tackle of n falls", "Flaschenzug mit n Strängen")
def block_and_tackle() -> Results:
    yield "effort", effort(Q, tackle(1, n))
    yield "travel", tackle(way, n)


@case(_TACKLE, "Tackle with losses", "Flaschenzug mit Verlusten")
def real_tackle() -> Results:
    yield "effort", effort(Q, tackle(1, n), eta)


@case(_TACKLE, "Differential pulley", "Differentialflaschenzug")
def differential() -> Results:
    yield "effort", effort(Q, tackle(1 - lever(1, R, r), 2))


@case("law?", "Force resolved along a line", "Kraft, längs einer Richtung zerlegt")
def along() -> Results:
    yield "effort", component(F, beta)


@case("law?", "Force resolved across a line", "Kraft, quer zu einer Richtung zerlegt")
def across() -> Results:
    yield "effort", component(F, sympy.pi / 2 - beta)


@case("law?", "Resultant of two forces", "Mittelkraft zweier Kräfte")
def resultant() -> Results:
    square = (F + component(Q, beta)) ** 2 + component(Q, sympy.pi / 2 - beta) ** 2
    yield "effort", stepped("Add the components", square) ** sympy.S.Half
