"""Throws, collisions and flywheels."""

from __future__ import annotations

import sympy

from derive.mechanics import Derived, Shape
from derive.mechanics.equations import equation, grown, solved, stepped, summed
from derive.mechanics.machines.friction import Belt
from derive.mechanics.machines.motion import (
    TIME,
    Motion,
    Rotation,
    component,
    inertia_force,
    kinetic_energy,
    rolling,
)
from derive.standard.models.cases import Results, case, symbols

v, v_o, v_a, v_b, beta, g, x, way, drag, time = symbols("v v_o v_a v_b beta g x way drag time")
mass, m_a, m_b, Theta, omega, spin_up, r, a = symbols("mass m_a m_b Theta omega spin_up r a")
gamma, sigma, fluctuation = symbols("gamma sigma fluctuation")


def momentum(moved: sympy.Expr, speed: sympy.Expr | Derived) -> Derived:
    """The impulse that gives it that speed."""
    return summed("Sum the force over the time", inertia_force(moved, speed / time), TIME, 0, time)


def after_the_blow() -> Derived:
    """The common speed of two bodies that do not rebound."""
    before = momentum(m_a, v_a) + momentum(m_b, v_b)
    return solved(v, equation("The impulses are opposite", momentum(m_a + m_b, v), before))


def braking() -> Derived:
    return stepped("The air slows it as the square of its speed", -drag * v**2)


def turning_mass(radius: sympy.Expr) -> Derived:
    """The moment of inertia of a mass at that radius."""
    return kinetic_energy(mass, Rotation(1).rim_speed(radius)) / Rotation(1).energy(1)


@case("law?", "Speed resolved along a line", "Geschwindigkeit, längs einer Richtung zerlegt")
def along() -> Results:
    yield "speed", component(v, beta)


@case("law?", "Speed resolved across a line", "Geschwindigkeit, quer zu einer Richtung zerlegt")
def across() -> Results:
    yield "speed", component(v, sympy.pi / 2 - beta)


@case("projectile", "Throw with no air", "Schiefer Wurf im leeren Raum")
def throw() -> Results:
    on, up = Motion(0, component(v_o, beta)), Motion(-g, component(v_o, sympy.pi / 2 - beta))
    yield "height anywhere", up.travel(on.time_over(x))
    yield "height greatest", up.travel(up.time_to(0))
    yield "time", up.time_to(-up.start)
    yield "range", on.travel(up.time_to(-up.start))


@case("law? projectile?", "Drag as the square of the speed", "Quadratischer Widerstand")
def with_drag() -> Results:
    yield "speed", grown("The speed lost for each length", v, braking() / v, v_o, way)


@case("projectile", "Level speed under quadratic drag", "Waagerechte Bewegung mit Luftwiderstand")
def level_with_drag() -> Results:
    start = component(v_o, beta)
    yield "speed", grown("The drag acts against the path", v, braking() / v, start, way)
    yield "acceleration", component(braking(), beta)


@case("projectile", "Climb under quadratic drag", "Lotrechte Bewegung mit Luftwiderstand")
def climb_with_drag() -> Results:
    yield "acceleration", component(braking(), sympy.pi / 2 - beta) - g


@case("law?", "Point sliding on a turning spoke", "Auf drehender Speiche gleitender Punkt")
def coriolis() -> Results:
    yield "acceleration", Rotation(omega).coriolis(v)
    yield "effort", inertia_force(mass, Rotation(omega).coriolis(v))


@case("law?", "Mass in motion", "Masse in Bewegung")
def moving() -> Results:
    yield "momentum", momentum(mass, v)
    yield "effort", inertia_force(mass, v / Motion(1).speed(time))


@case("law?", "Collision with no rebound", "Unelastischer Stoß")
def collision() -> Results:
    before = kinetic_energy(m_a, v_a) + kinetic_energy(m_b, v_b)
    yield "speed", after_the_blow()
    yield "work", before - kinetic_energy(m_a + m_b, after_the_blow())


@case("law?", "Elastic collision", "Elastischer Stoß")
def rebound() -> Results:
    yield "speed", v_a + 2 * (after_the_blow() - v_a)


@case("law?", "Body that turns", "Sich drehender Körper")
def turning() -> Results:
    yield "torque", inertia_force(Theta, spin_up)
    yield "angular_momentum", momentum(Theta, Rotation(omega).rim_speed(1))


@case("law?", "Mass at a radius", "Masse am Halbmesser")
def at_a_radius() -> Results:
    yield "mass_inertia", turning_mass(r)
    yield "angular_momentum", momentum(mass, Rotation(omega).rim_speed(r)) * r
    yield "work", kinetic_energy(mass, Rotation(omega).rim_speed(r))


@case("law?", "Body off its axis", "Körper außerhalb der Achse")
def off_its_axis() -> Results:
    yield "mass_inertia", turning_mass(a) + Theta
    yield "angular_momentum", momentum(turning_mass(a) + Theta, omega)


@case("law?", "Body that moves and turns", "Fortschreitender und sich drehender Körper")
def moving_and_turning() -> Results:
    yield "work", kinetic_energy(mass, v) + Rotation(omega).energy(Theta)


@case("plate|cylinder|rotor circle?", "Solid disc", "Volle Scheibe")
def disc() -> Results:
    face = Shape.circle(2 * r)
    yield "mass_inertia", turning_mass(1) * face.polar_moment / face.area


@case("rotor", "Flywheel between its extreme speeds", "Schwungrad zwischen den Grenzdrehzahlen")
def flywheel() -> Results:
    fast, slow = (Rotation(omega * (1 + sign * fluctuation / 2)) for sign in (1, -1))
    yield "work", fast.energy(Theta) - slow.energy(Theta)


@case("rotor|ring|belt", "Thin revolving rim", "Dünner umlaufender Ring")
def rim() -> Results:
    flung = rolling(v, r).centrifugal_force(gamma / g * r, r)
    yield "stress hoop?", (Belt.normal_force(sigma) - flung).solve(sigma)
