"""Hooke's law, and the stresses and the strain energy of a bar of any section."""

from __future__ import annotations

from derive.mechanics import Shape
from derive.mechanics.equations import elastic_work
from derive.mechanics.solids.bars import ALONG, Bar
from derive.mechanics.solids.elements import Element
from derive.standard.models.cases import Results, case, symbols

l, A, E, G, J, J_p, W, d, y, r, u, gamma = symbols("l A E G J J_p W d y r u gamma")
N, M, T, V, sigma, tau, nu, volume = symbols("N M T V sigma tau nu volume")


@case("law?", "Bar under an axial force", "Stab unter Längskraft")
def pulled() -> Results:
    bar = Bar(l, A, E)
    yield "stress", bar.stress(N)
    yield "strain", bar.strain(N)
    yield "extension", bar.extension(N)
    yield "stiffness", N / bar.extension(N)
    yield "work", bar.energy(N)


@case("law?", "Round bar under an axial force", "Rundstab unter Längskraft")
def round_bar() -> Results:
    bar = Bar(l, Shape.circle(d).area, E)
    yield "stress", bar.stress(N)
    yield "extension", bar.extension(N)


@case("law?", "Hooke's law", "Hookesches Gesetz")
def hooke() -> Results:
    yield "strain", Element(sigma, modulus=E).strain()
    yield "extension", Bar(l, A, E).extension(sigma * A)
    yield "work", Element(sigma, modulus=E).energy * volume
    yield "work_density", Element(sigma, modulus=E).energy


@case("law?", "Bar stretched by u", "Um u gedehnter Stab")
def stretched() -> Results:
    bar = Bar(l, A, E)
    yield "strain", bar.strain((bar.extension(N) - u).solve(N))
    yield "work", bar.energy((bar.extension(N) - u).solve(N))


@case("law?", "Force that grows with its travel", "Mit dem Weg wachsende Kraft")
def clapeyron() -> Results:
    yield "work", elastic_work(lambda load: u * load / N, N)


@case("law?", "Bar hanging by its own weight", "Stab unter Eigengewicht")
def hanging() -> Results:
    yield "extension", Bar(l, A, E).extension(gamma * A * ALONG)


@case("law?", "Bar under a bending moment", "Stab unter Biegemoment")
def bent() -> Results:
    bar = Bar(l, modulus=E, inertia=J)
    yield "stress bending?", bar.fibre_stress(M, y)
    yield "curvature", bar.curvature(M)
    yield "radius", 1 / bar.curvature(M)
    yield "work", bar.moment_energy(M)


@case("law?", "Bent bar of section modulus W", "Gebogener Stab vom Widerstandsmoment W")
def bent_by_modulus() -> Results:
    yield "stress greatest bending?", Bar(inertia=W * y).fibre_stress(M, y)


@case("law?", "Bar pulled and bent", "Stab unter Zug und Biegung")
def pulled_and_bent() -> Results:
    bar = Bar(l, A, E, J)
    yield "stress", bar.stress(N) + bar.fibre_stress(M, y)
    yield "stress least", bar.stress(N) - bar.fibre_stress(M, y)
    yield "work", bar.energy(N) + bar.moment_energy(M)


@case("law?", "Pull and bending, section modulus W", "Zug und Biegung, Widerstandsmoment W")
def pulled_and_bent_by_modulus() -> Results:
    bar = Bar(area=A, inertia=W * y)
    yield "stress greatest", bar.stress(N) + bar.fibre_stress(M, y)
    yield "stress least", bar.stress(N) - bar.fibre_stress(M, y)


@case("law? torsion?", "Bar under a torque", "Stab unter Drehmoment")
def twisted() -> Results:
    bar = Bar(l, modulus=G, inertia=J_p)
    yield "stress shearing?", bar.fibre_stress(T, r)
    yield "twist", bar.rotation(T)
    yield "work", bar.moment_energy(T)


@case("law?", "Bar in uniform shear", "Stab unter gleichmäßigem Schub")
def sheared() -> Results:
    bar = Bar(l, A, G)
    yield "stress shearing?", bar.stress(V)
    yield "strain", bar.strain(tau * A)
    yield "work", bar.energy(V)
    yield "work_density", bar.energy(tau * A) / (A * l)


@case("law?", "Isotropic material", "Isotroper Stoff")
def constants() -> Results:
    yield "shear_modulus", Element(modulus=E, poisson=nu).shear_modulus
    yield "bulk_modulus", sigma / Element(sigma, sigma, sigma, 0, E, nu).dilatation
