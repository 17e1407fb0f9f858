"""Shafts, springs, vessels, plates and earth."""

from __future__ import annotations

from derive.mechanics import (
    CircularPlate,
    EarthWedge,
    HelicalSpring,
    Shaft,
    ThickCylinder,
    ThinCylinder,
    ThinSphere,
)
from derive.standard.models.cases import Results, case, symbols

d, D, r, R, t, l, h, n, T, P, p = symbols("d D r R t l h n T P p")
E, G, nu, gamma, phi = symbols("E G nu gamma phi")
_PLATE = "plate circle"
_ROUND = "cylinder? circle? gear|pulley|journal|rotor|screw?"


@case(f"torsion|shaft {_ROUND}", "Round shaft in torsion", "Vollwelle unter Torsion")
def shaft() -> Results:
    shaft = Shaft(d, length=l, shear_modulus=G)
    yield "stress greatest shearing? outside", shaft.stress(T)
    yield "twist", shaft.twist(T)
    yield "twist per_length", shaft.twist(T) / l


@case(f"torsion|shaft hollow {_ROUND}", "Hollow shaft", "Hohlwelle unter Torsion")
def hollow_shaft() -> Results:
    shaft = Shaft(D, bore=d, length=l, shear_modulus=G)
    yield "stress greatest shearing? outside", shaft.stress(T)
    yield "twist", shaft.twist(T)


@case("spring helical circle? point? torsion?", "Helical spring", "Schraubenfeder")
def helical_spring() -> Results:
    spring = HelicalSpring(d, r, n, G)
    yield "stress greatest shearing?", spring.stress(P)
    yield "deflection", spring.deflection(P)
    yield "stiffness", spring.stiffness


@case(
    "cylinder internal|thin|hoop circle? hollow? rivet|piston|liquid?",
    "Thin cylinder",
    "Dünnwandiger Zylinder",
)
def thin_cylinder() -> Results:
    vessel = ThinCylinder(r, t, p)
    yield "stress greatest hoop?", vessel.hoop_stress
    yield "stress longitudinal", vessel.axial_stress


@case("sphere internal|thin hollow?", "Thin sphere", "Dünnwandige Hohlkugel")
def thin_sphere() -> Results:
    yield "stress", ThinSphere(r, t, p).hoop_stress


@case("cylinder internal? thick circle? hollow?", "Thick cylinder", "Dickwandiges Rohr")
def thick_cylinder() -> Results:
    vessel = ThickCylinder(r, R, inner_pressure=p, ends="closed")
    yield "stress greatest hoop? inside", vessel.hoop_stress(r)
    yield "stress hoop? outside", vessel.hoop_stress(R)
    yield "stress longitudinal", vessel.axial_stress


@case(
    "cylinder external thick circle? hollow?",
    "Thick cylinder, outer pressure",
    "Dickwandiges Rohr, Außendruck",
)
def thick_cylinder_from_outside() -> Results:
    vessel = ThickCylinder(r, R, outer_pressure=p)
    yield "stress greatest hoop? inside", vessel.hoop_stress(r)


@case(
    f"{_PLATE} fixed uniform thin?",
    "Clamped circular plate, uniform load",
    "Eingespannte Kreisplatte, Gleichlast",
)
def clamped_plate() -> Results:
    plate = CircularPlate(r, t, "clamped", pressure=p, modulus=E, poisson=nu)
    yield "deflection greatest middle", plate.deflection()
    yield "moment greatest edge support wall", plate.radial_moment(r)
    yield "moment middle", plate.radial_moment()
    yield "stress greatest edge support wall", plate.radial_stress(r)


@case(
    f"{_PLATE} simple uniform thin?",
    "Supported circular plate, uniform load",
    "Frei aufliegende Kreisplatte, Gleichlast",
)
def supported_plate() -> Results:
    plate = CircularPlate(r, t, "simply supported", pressure=p, modulus=E, poisson=nu)
    yield "deflection greatest middle", plate.deflection()
    yield "moment greatest middle", plate.radial_moment()
    yield "stress greatest middle", plate.radial_stress()


@case(
    f"{_PLATE} fixed central point? thin?",
    "Clamped circular plate, central load",
    "Eingespannte Kreisplatte, Einzellast",
)
def clamped_plate_with_central_load() -> Results:
    plate = CircularPlate(r, t, "clamped", central_load=P, modulus=E, poisson=nu)
    yield "deflection greatest middle at_load", plate.deflection()
    yield "moment edge support wall", plate.radial_moment(r)


@case(
    f"{_PLATE} simple central point? thin?",
    "Supported circular plate, central load",
    "Frei aufliegende Kreisplatte, Einzellast",
)
def supported_plate_with_central_load() -> Results:
    plate = CircularPlate(r, t, "simply supported", central_load=P, modulus=E, poisson=nu)
    yield "deflection greatest middle at_load", plate.deflection()


@case("earth? wedge? active?", "Smooth wall, active", "Glatte Wand, aktiv")
def active_earth() -> Results:
    wedge = EarthWedge(h, gamma, friction=phi)
    yield "earth_pressure", wedge.thrust
    yield "earth_pressure foot", wedge.pressure(h)
    yield "earth_coefficient", wedge.coefficient


@case("earth? wedge? passive", "Smooth wall, passive", "Glatte Wand, passiv")
def passive_earth() -> Results:
    wedge = EarthWedge(h, gamma, friction=phi, passive=True)
    yield "earth_pressure", wedge.thrust
    yield "earth_coefficient", wedge.coefficient
