"""Natural frequencies, critical speeds and pendulums."""

from __future__ import annotations

import sympy

from derive.mechanics import Derived, PointLoad
from derive.mechanics.equations import stepped, summed
from derive.mechanics.machines.motion import Rotation, component, inertia_force
from derive.mechanics.machines.vibrations import (
    Vibration,
    damped_amplitude,
    damped_frequency,
    resisting,
    spring_energy,
    whirl,
    yielding,
)
from derive.mechanics.solids.bars import Bar
from derive.standard.models.beams import spans
from derive.standard.models.cases import Results, case, symbols

x, y, u, e, l, a, r, h, g, F, omega = symbols("x y u e l a r h g F omega")
c, c_a, c_b, mass, m_a, m_b = symbols("c c_a c_b mass m_a m_b")
Theta, Theta_a, Theta_b, E, G, J, J_p, w = symbols("Theta Theta_a Theta_b E G J J_p w")
damping, give_a, give_b, give_ab = symbols("damping give_a give_b give_ab")
_ROTOR = "shaft|rotor plate? eccentric?"


def on_a_spring(rate: sympy.Expr | Derived, moved: sympy.Expr = mass) -> Vibration:
    return Vibration({x: moved}, spring_energy(rate, x))


def raised(arm: sympy.Expr) -> Derived:
    """The work of swinging a mass on that arm through the angle x."""
    return stepped("The work of the weight", inertia_force(mass, g) * (arm - component(arm, x)))


@case("law?", "Mass on a spring or a shaft", "Masse an einer Feder oder Welle")
def one_mass() -> Results:
    swing = on_a_spring(c)
    yield "natural_speed", swing.frequency()
    yield "period", swing.rotation().period
    yield "frequency", 1 / swing.rotation().period
    yield "revolutions", swing.rotation().revolutions
    yield "acceleration", resisting(c, x) / inertia_force(mass, 1)
    yield "deflection", yielding(c, inertia_force(mass, g))
    yield "amplitude", swing.amplitude(F, omega)


@case("law?", "Mass whose weight deflects by u", "Masse mit der ruhenden Senkung u")
def by_its_sag() -> Results:
    swing = on_a_spring(inertia_force(mass, g) / u)
    yield "natural_speed", swing.frequency()
    yield "period", swing.rotation().period
    yield "frequency", 1 / swing.rotation().period
    yield "revolutions", swing.rotation().revolutions


@case("law?", "Damped mass on a spring", "Gedämpfte Masse an einer Feder")
def damped() -> Results:
    yield "natural_speed", damped_frequency(mass, c, damping)
    yield "amplitude", damped_amplitude(mass, c, damping, omega) * F


@case("shaft|rotor|beam plate?", "Two masses on a shaft", "Zwei Massen auf einer Welle")
def by_influence_numbers() -> Results:
    forces = sympy.Matrix([[give_a, give_ab], [give_ab, give_b]]).solve(sympy.Matrix([x, y]))
    swing = Vibration({x: m_a, y: m_b}, forces.dot([x, y]) / 2)
    yield "natural_speed least", swing.frequency(0)
    yield "natural_speed greatest", swing.frequency(1)


@case(_ROTOR, "Shaft bent by an eccentric disc", "Welle mit exzentrischer Scheibe")
def eccentric() -> Results:
    yield "deflection", whirl(mass, c, e, omega)


@case(_ROTOR, "Centre of mass of an eccentric disc", "Schwerpunkt einer exzentrischen Scheibe")
def centre_of_mass() -> Results:
    yield "amplitude", whirl(mass, c, e, omega) + e


@case("shaft|beam simple central? plate?", "Mass at mid-span", "Masse in Feldmitte")
def disc_at_the_middle() -> Results:
    beam = spans("pinned", "roller").solve(PointLoad("A-B", y=-1, at=l / 2))
    yield "natural_speed", on_a_spring(-1 / beam.deflection("A-B", along=0.5)).frequency()


@case("shaft|beam cantilever tip? plate?", "Mass on a cantilever", "Masse am Freiträger")
def overhung_disc() -> Results:
    yield "natural_speed", on_a_spring(1 / Bar(l, 1, E, J).tip_deflection(1)).frequency()


@case("shaft|beam simple uniform?", "Bare shaft on two bearings", "Glatte Welle auf zwei Lagern")
def bare_shaft() -> Results:
    line = sympy.sin(sympy.pi * y / l)
    moved = summed("The mass that moves with the sine line", w / g * line**2, y, 0, l)
    rate = summed("The stiffness of that line", E * J * line.diff(y, 2) ** 2, y, 0, l)
    yield "natural_speed", on_a_spring(rate, moved).frequency()


@case("law? torsion?", "Disc on a twisting shaft", "Scheibe an drehelastischer Welle")
def torsional() -> Results:
    swing = on_a_spring(1 / Bar(l, modulus=G, inertia=J_p).rotation(1), Theta)
    yield "natural_speed", swing.frequency()
    yield "period", swing.rotation().period


@case("law? torsion?", "Two discs on a twisting shaft", "Zwei Scheiben an drehelastischer Welle")
def two_discs() -> Results:
    energy = spring_energy(1 / Bar(l, modulus=G, inertia=J_p).rotation(1), x - y)
    yield "natural_speed", Vibration({x: Theta_a, y: Theta_b}, energy).frequency()


@case("law?", "Two free masses and a spring", "Zwei freie Massen mit Feder")
def two_free_masses() -> Results:
    yield "natural_speed", Vibration({x: m_a, y: m_b}, spring_energy(c, x - y)).frequency()


@case("law?", "Two masses on two springs", "Zwei Massen an zwei Federn")
def coupled() -> Results:
    swing = Vibration({x: m_a, y: m_b}, spring_energy(c_a, x) + spring_energy(c_b, y - x))
    yield "natural_speed least", swing.frequency(0)
    yield "natural_speed greatest", swing.frequency(1)
    yield "amplitude", swing.amplitude(F, omega)


@case("pendulum", "Simple pendulum", "Mathematisches Pendel")
def pendulum() -> Results:
    swing = Vibration({x: mass * l**2}, raised(l))
    yield "natural_speed", swing.frequency()
    yield "period", swing.rotation().period


@case("pendulum", "Single beat of a pendulum", "Einfache Schwingung des Pendels")
def beat() -> Results:
    yield "time", Vibration({x: mass * l**2}, raised(l)).rotation().period / 2


@case("pendulum", "Compound pendulum", "Physisches Pendel")
def compound() -> Results:
    yield "period", Vibration({x: Theta}, raised(a)).rotation().period


@case("pendulum", "Conical pendulum", "Kegelpendel")
def conical() -> Results:
    turning = Rotation(omega).centrifugal_force(mass, r) * h - inertia_force(mass, g) * r
    yield "height", turning.solve(h)
