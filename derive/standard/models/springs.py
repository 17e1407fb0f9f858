"""Springs of each kind, twisted shafts, springs together, and blows on them."""

from __future__ import annotations

from derive.mechanics import HelicalSpring, Shaft, Shape
from derive.mechanics.equations import elastic_work
from derive.mechanics.machines.motion import Rotation, horsepower
from derive.mechanics.machines.vibrations import resisting, spring_energy, struck, yielding
from derive.mechanics.solids.bars import ALONG, Bar
from derive.standard.models.cases import Results, case, symbols

c, c_a, c_b, F, Q, M, T, u, l, b, h, n, d, r = symbols("c c_a c_b F Q M T u l b h n d r")
A, E, G, sigma, tau, hp, rpm = symbols("A E G sigma tau hp rpm")


@case("law? spring?", "Spring", "Feder")
def spring() -> Results:
    yield "deflection", yielding(c, F)
    yield "work", spring_energy(c, u)


@case("law? spring? series?", "Springs in series", "Federn hintereinander")
def in_series() -> Results:
    yield "stiffness", F / (yielding(c_a, F) + yielding(c_b, F))


@case("spring parallel", "Springs in parallel", "Federn nebeneinander")
def in_parallel() -> Results:
    yield "stiffness", (resisting(c_a, u) + resisting(c_b, u)) / u


@case("spring helical circle? point? torsion?", "Loaded helical spring", "Gespannte Schraubenfeder")
def helical() -> Results:
    yield "work", elastic_work(HelicalSpring(d, r, n, G).deflection, F)


@case(
    "spring helical circle? torsion?", "Helical spring at a stress", "Beanspruchte Schraubenfeder"
)
def stressed_helical() -> Results:
    spring = HelicalSpring(d, r, n, G)
    yield "deflection", spring.deflection((spring.stress(F) - tau).solve(F))


@case("leaf spring? triangle?", "Laminated spring at a stress", "Beanspruchte Blattfeder")
def stressed_leaf() -> Results:
    leaf = Bar(l, modulus=E, inertia=ALONG)
    yield "deflection", leaf.tip_deflection((leaf.fibre_stress(F * ALONG, h / 2) - sigma).solve(F))


@case("leaf|spring rectangle? cantilever? tip?", "Rectangular leaf spring", "Rechteckfeder")
def leaf() -> Results:
    leaf = Bar(l, modulus=E, inertia=Shape.rectangle(b, h).second_moment())
    yield "stress greatest bending?", leaf.fibre_stress(F * l, h / 2)
    yield "deflection", leaf.tip_deflection(F)


@case("leaf|spring triangle? cantilever? tip?", "Triangular leaf spring", "Dreieckfeder")
def triangular_leaf() -> Results:
    leaf = Bar(l, modulus=E, inertia=Shape.rectangle(b, h).second_moment() * ALONG / l)
    yield "deflection", leaf.tip_deflection(F)


@case("leaf spring? cantilever? tip?", "Arm of a laminated spring", "Arm einer geschichteten Feder")
def laminated() -> Results:
    leaves = Bar(l, modulus=E, inertia=n * Shape.rectangle(b, h).second_moment() * ALONG / l)
    yield "stress greatest bending?", leaves.fibre_stress(F * ALONG, h / 2)
    yield "deflection", leaves.tip_deflection(F)


@case("leaf spring? simple? central?", "Laminated spring of span l", "Blattfederwerk der Länge l")
def semi_elliptic() -> Results:
    arm = Bar(l / 2, modulus=E, inertia=n * Shape.rectangle(b, h).second_moment() * 2 * ALONG / l)
    yield "stress greatest bending?", arm.fibre_stress(F / 2 * ALONG, h / 2)
    yield "deflection", arm.tip_deflection(F / 2)


@case("spring helical? rectangle? torsion?", "Wound spring of flat strip", "Gewundene Flachfeder")
def wound_strip() -> Results:
    strip = Bar(l, modulus=E, inertia=Shape.rectangle(b, h).second_moment())
    yield "twist", strip.rotation(M)


@case("spring helical? circle? torsion?", "Torsion spring of round wire", "Gewundene Drehfeder")
def wound_wire() -> Results:
    wire = Bar(l, modulus=E, inertia=Shape.circle(d).second_moment())
    yield "twist", wire.rotation(M)
    yield "stress greatest bending?", wire.fibre_stress(M, d / 2)


@case("torsion|shaft spring? circle?", "Round torsion bar", "Runder Drehstab")
def torsion_bar() -> Results:
    yield "work", Shaft(d, length=l, shear_modulus=G).strain_energy(T)


@case("torsion|shaft spring? circle?", "Round shaft at a stress", "Beanspruchte Vollwelle")
def stressed_shaft() -> Results:
    shaft = Shaft(d, length=l, shear_modulus=G)
    yield "twist", shaft.twist((shaft.stress(T) - tau).solve(T))


@case("shaft torsion? circle?", "Driving shaft, in kg and cm", "Triebwelle, in kg und cm")
def driving_shaft() -> Results:
    torque = (horsepower(Rotation.a_minute(rpm).power(T / 100)) - hp).solve(T)
    yield "stress greatest shearing?", Shaft(d).stress(torque)


@case("law?", "Blow of a falling weight on a bar", "Stoß eines fallenden Gewichts auf einen Stab")
def blow_on_a_bar() -> Results:
    bar = Bar(l, A, E)
    yield "effort", struck(Q, h, 1 / bar.extension(1), sinks=False)
    yield "stress", bar.stress(struck(Q, h, 1 / bar.extension(1), sinks=False))


@case("law?", "Blow that is stopped within u", "Auf dem Weg u aufgefangener Stoß")
def blow_by_its_travel() -> Results:
    yield "effort", (spring_energy(F / u, u) - Q * h).solve(F)


@case("law?", "Blow on a spring of static travel u", "Stoß auf eine Feder der ruhenden Senkung u")
def blow_on_a_spring() -> Results:
    yield "effort", struck(Q, h, Q / u, sinks=True)
    yield "deflection", yielding(Q / u, struck(Q, h, Q / u, sinks=True))
