"""Cross-sections: their moments, their stresses, and what they carry once they yield."""

from __future__ import annotations

import sympy

from derive.mechanics import Shape
from derive.standard.models.cases import Results, case, symbols

b, h, b_i, h_i, s, d, D, r, M, V, P, e, sigma = symbols("b h b_i h_i s d D r M V P e sigma")


@case("section? rectangle", "Rectangle", "Rechteck")
def rectangle() -> Results:
    shape = Shape.rectangle(b, h)
    yield "inertia axial?", shape.second_moment()
    yield "inertia base", shape.second_moment(through=(0, -h / 2))
    yield "inertia polar", shape.polar_moment
    yield "section_modulus axial?", shape.section_modulus()
    yield "gyration axial?", shape.radius_of_gyration()
    yield "kern", shape.kern()
    yield "stress greatest bending", shape.normal_stress(moment=M)
    yield "stress greatest shearing middle", shape.shear_stress(V)
    yield "plastic_modulus", shape.plastic_modulus
    yield "plastic_moment", shape.plastic_moment(sigma)


@case("section? eccentric rectangle point?", "Rectangle, eccentric force", "Rechteck, außermittig")
def eccentric_force() -> Results:
    shape = Shape.rectangle(b, h)
    yield "stress greatest edge", shape.normal_stress(force=P, eccentricity=(0, e))
    yield "stress least edge", shape.normal_stress("bottom", force=P, eccentricity=(0, e))


@case("section? square", "Square", "Quadrat")
def square() -> Results:
    shape = Shape.rectangle(s, s)
    yield "inertia axial?", shape.second_moment()
    yield "inertia base", shape.second_moment(through=(0, -s / 2))
    yield "inertia polar", shape.polar_moment
    yield "section_modulus axial?", shape.section_modulus()


@case("section? circle|shaft", "Circle", "Kreis")
def circle() -> Results:
    shape = Shape.circle(d)
    yield "inertia axial?", shape.second_moment()
    yield "inertia polar", shape.polar_moment
    yield "section_modulus axial?", shape.section_modulus()
    yield "section_modulus polar", shape.polar_moment / shape.extreme_fibre()
    yield "gyration axial?", shape.radius_of_gyration()
    yield "gyration polar", (shape.polar_moment / shape.area) ** 0.5
    yield "kern", shape.kern()
    yield "stress greatest bending", shape.normal_stress(moment=M)
    yield "stress greatest shearing middle", shape.shear_stress(V)
    yield "plastic_modulus", shape.plastic_modulus
    yield "plastic_moment", shape.plastic_moment(sigma)


@case("section? hollow circle? shaft?", "Hollow circle", "Kreisring")
def hollow_circle() -> Results:
    shape = Shape.circle(D) - Shape.circle(d)
    yield "inertia axial?", shape.second_moment()
    yield "inertia polar", shape.polar_moment
    yield "section_modulus axial?", shape.section_modulus()
    yield "section_modulus polar", shape.polar_moment / shape.extreme_fibre()
    yield "gyration axial?", shape.radius_of_gyration()
    yield "kern", shape.kern()
    yield "plastic_modulus", shape.plastic_modulus


@case("section? hollow rectangle flanged?", "Hollow rectangle", "Hohles Rechteck")
def hollow_rectangle() -> Results:
    shape = Shape.rectangle(b, h) - Shape.rectangle(b_i, h_i)
    yield "inertia axial?", shape.second_moment()
    yield "section_modulus axial?", shape.section_modulus()
    yield "plastic_modulus", shape.plastic_modulus


@case("section? triangle", "Triangle", "Dreieck")
def triangle() -> Results:
    shape = Shape.polygon((-b / 2, 0), (b / 2, 0), (0, h))
    yield "centroid base?", shape.extreme_fibre("bottom")
    yield "centroid apex", shape.extreme_fibre("top")
    yield "inertia axial?", shape.second_moment()
    yield "inertia base", shape.second_moment(through=(0, 0))
    yield "inertia apex", shape.second_moment(through=(0, h))
    yield "section_modulus axial?", shape.section_modulus()


@case("section? semicircle circle?", "Semicircle", "Halbkreis")
def semicircle() -> Results:
    shape = Shape.sector(r, sympy.pi)
    yield "centroid base? axial?", shape.extreme_fibre("bottom")
    yield "inertia axial?", shape.second_moment()
    yield "inertia base", shape.second_moment(through=(0, 0))


@case("section? ellipse", "Ellipse with the whole axes b and h", "Ellipse mit den Achsen b und h")
def ellipse() -> Results:
    shape = Shape.ellipse(b, h)
    yield "inertia axial?", shape.second_moment()
    yield "section_modulus axial?", shape.section_modulus()


@case(
    "section? ellipse", "Ellipse with the half axes b and h", "Ellipse mit den Halbachsen b und h"
)
def ellipse_by_half_axes() -> Results:
    shape = Shape.ellipse(2 * b, 2 * h)
    yield "inertia axial?", shape.second_moment()
    yield "inertia polar", shape.polar_moment
    yield "section_modulus axial?", shape.section_modulus()
