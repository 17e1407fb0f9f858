"""Combined and principal stresses, and the ideal moments of shafts."""

from __future__ import annotations

import sympy

from derive.mechanics import Derived, Shaft, Shape
from derive.mechanics.solids.bars import Bar
from derive.mechanics.solids.elements import Element
from derive.standard.models.cases import Results, case, symbols

sigma, sigma_x, sigma_y, sigma_z, tau = symbols("sigma sigma_x sigma_y sigma_z tau")
E, nu, beta, volume, M, T, alpha, theta, l = symbols("E nu beta volume M T alpha theta l")
_SHAFT = "law? shaft? torsion?"


def in_a_shaft(poisson: sympy.Expr = nu) -> Element:
    """At the surface of a round shaft, times its section modulus: stresses become moments."""
    bending = Bar(inertia=Shape.circle(1).second_moment()).fibre_stress(1, sympy.S.Half)
    return Element(M, shear=Shaft(1).stress(T) / bending, poisson=poisson)


def warmed() -> Derived:
    return Derived.of(alpha * theta, step="The strain of warming is in proportion to it")


@case("law?", "Normal stress with shear", "Normalspannung mit Schub")
def with_shear() -> Results:
    point = Element(sigma, shear=tau)
    yield "stress greatest", point.principal()[0]
    yield "stress least", point.principal()[1]
    yield "stress greatest shearing", point.greatest_shear
    yield "angle", point.principal_angle


@case("law?", "Plane stress", "Ebener Spannungszustand")
def plane() -> Results:
    point = Element(sigma_x, sigma_y, shear=tau)
    yield "stress greatest", point.principal()[0]
    yield "stress least", point.principal()[1]
    yield "stress greatest shearing", point.greatest_shear
    yield "angle", point.principal_angle


@case("law?", "Oblique cut in plane stress", "Schräger Schnitt bei ebener Spannung")
def oblique() -> Results:
    point = Element(sigma_x, sigma_y, shear=tau)
    yield "stress", point.normal_stress(beta)
    yield "stress shearing?", point.shear_stress(beta)


@case("law?", "Oblique cut in simple tension", "Schräger Schnitt bei einfachem Zug")
def oblique_in_tension() -> Results:
    yield "stress", Element(sigma).normal_stress(beta)
    yield "stress shearing?", Element(sigma).shear_stress(beta)


@case("law?", "Two principal stresses", "Zwei Hauptspannungen")
def two_stresses() -> Results:
    point = Element(sigma_x, sigma_y, modulus=E, poisson=nu)
    yield "strain", point.strain()
    yield "work_density", point.energy
    yield "stress greatest shearing", -point.shear_stress(sympy.pi / 4)


@case("law?", "Three principal stresses", "Drei Hauptspannungen")
def three_stresses() -> Results:
    point = Element(sigma_x, sigma_y, sigma_z, modulus=E, poisson=nu)
    yield "strain", point.strain()
    yield "work_density", point.energy
    yield "work", point.energy * volume


@case("law?", "Equal stress on all sides", "Allseitig gleiche Spannung")
def hydrostatic() -> Results:
    point = Element(sigma, sigma, sigma, modulus=E, poisson=nu)
    yield "strain", point.strain()
    yield "work_density", point.energy
    yield "work", point.energy * volume


@case("law?", "Contraction across a pull", "Querzusammenziehung")
def across() -> Results:
    yield "strain", Element(sigma, modulus=E, poisson=nu).strain(1)


@case(_SHAFT, "Equal greatest strain", "Gleiche größte Dehnung")
def by_strain() -> Results:
    yield "stress", Element(sigma, shear=tau, poisson=nu).stress_of_equal_strain
    yield "moment", in_a_shaft().stress_of_equal_strain


@case(_SHAFT, "Equal greatest strain, m = 4", "Gleiche größte Dehnung, m = 4")
def by_strain_at_a_quarter() -> Results:
    yield "stress", Element(sigma, shear=tau, poisson=0.25).stress_of_equal_strain
    yield "moment", in_a_shaft(0.25).stress_of_equal_strain


@case(_SHAFT, "Equal greatest strain, m = 10/3", "Gleiche größte Dehnung, m = 10/3")
def by_strain_in_steel() -> Results:
    yield "stress", Element(sigma, shear=tau, poisson=0.3).stress_of_equal_strain
    yield "moment", in_a_shaft(0.3).stress_of_equal_strain


@case(_SHAFT, "Equal greatest stress", "Gleiche größte Spannung")
def by_stress() -> Results:
    yield "moment", in_a_shaft().principal()[0]
    yield "torque", in_a_shaft().principal()[0] * T / in_a_shaft().shear


@case(_SHAFT, "Equal greatest shear", "Gleiche größte Schubspannung")
def by_shear() -> Results:
    yield "stress", Element(sigma, shear=tau).stress_of_equal_shear
    yield "moment", in_a_shaft().stress_of_equal_shear


@case(_SHAFT, "Equal work of distortion", "Gleiche Gestaltänderungsarbeit")
def by_distortion() -> Results:
    yield "stress", Element(sigma, shear=tau).stress_of_equal_distortion
    yield "moment", in_a_shaft().stress_of_equal_distortion


@case("law? warming?", "Warmed bar that is held", "Erwärmter, festgehaltener Stab")
def held() -> Results:
    yield "stress", (Element(sigma, modulus=E).strain() - warmed()).solve(sigma)


@case("law? warming?", "Warmed bar that is free", "Erwärmter, freier Stab")
def free() -> Results:
    yield "extension", warmed() * l
