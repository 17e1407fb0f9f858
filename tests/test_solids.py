"""Outlines, shafts, vessels, plates and earth, each against a second method."""

import math
import random

import numpy as np
import pytest
import shapely
import sympy
from scipy.integrate import quad, solve_bvp
from scipy.optimize import brentq, minimize_scalar

from derive.mechanics import (
    CircularPlate,
    EarthWedge,
    HelicalSpring,
    MechanicsError,
    RotatingDisc,
    Shaft,
    Shape,
    ThickCylinder,
    ThickSphere,
    ThinCylinder,
    ThinSphere,
)
from derive.reports.drawings import draw

B, b, h, t = sympy.symbols("B b h t", positive=True)


def near(results, expected, rel=1e-6):
    found = [float(each.expr) for each in results]
    return found == pytest.approx(list(expected), rel=rel, abs=1e-7)


def strip(outline, low, high):
    return outline & shapely.box(-99, low, 99, high)


@pytest.mark.parametrize("seed", range(3))
def test_random_polygons_with_a_hole_against_shapely(seed):
    chance = random.Random(seed)
    radii = [chance.uniform(6, 12) for _ in range(6)]
    corners = [(round(r * math.cos(i)), round(r * math.sin(i))) for i, r in enumerate(radii)]
    shape = Shape.polygon(*corners[:: (-1) ** seed]) - Shape.rectangle(2, 3)
    other = shapely.Polygon(corners) - shapely.box(-1, -1.5, 1, 1.5)
    x, y = other.centroid.coords[0]
    axis = brentq(lambda level: strip(other, level, 99).area - other.area / 2, -12, 12)
    plastic = (
        other.area / 2 * (strip(other, axis, 99).centroid.y - strip(other, -99, axis).centroid.y)
    )

    def first_moment(level):
        part = strip(other, level, 99)
        return part.area * (part.centroid.y - y)

    levels = sorted({-1.5, 1.5, *(corner[1] for corner in corners)})
    second = quad(first_moment, levels[0], levels[-1], points=levels)[0]
    assert near(
        [shape.area, *shape.centroid, shape.second_moment(), shape.first_moment(1)],
        [other.area, x, y, second, first_moment(1)],
    )
    assert near([shape.plastic_axis, shape.plastic_modulus], [axis, plastic])


def test_skew_bending_balances_its_loads_and_the_kern_frees_a_corner():
    corners = [(0, 0), (7, 1), (2, 5)]
    shape = Shape.polygon(*corners)
    # The middles of the sides integrate a quadratic over a triangle exactly.
    middles = np.array([(3.5, 0.5), (4.5, 3), (1, 2.5)])
    stresses = [
        shape.normal_stress(tuple(p), force=3, moment=5, side_moment=2) for p in middles.tolist()
    ]
    forces = np.array([float(each.expr) for each in stresses]) * 16.5 / 3
    assert [forces.sum(), *forces @ (middles - (3, 2))] == pytest.approx([3, 2, 5])
    assert shape.normal_stress((7, 1), force=1, eccentricity=shape.kern_point(0)).expr == 0
    assert near(
        [shape.second_moment(shape.principal_angle)], [float(shape.principal_moments[0].expr)]
    )


def test_curved_outlines_against_quadrature():
    def width(y):
        return 2 * math.sqrt(4 - y * y)

    half = Shape.segment(2, sympy.pi)
    assert near([half.moment(0, 2)], [quad(lambda y: width(y) * y * y, 0, 2)[0]])
    above = quad(lambda y: width(y) * y, 1, 2)[0]
    assert near([Shape.circle(4).shear_stress(1, 1)], [above / (4 * math.pi) / width(1)])
    yielded = 2 * quad(lambda y: width(y) * y * min(y, 1), 0, 2, points=[1])[0]
    assert near([Shape.circle(4).plastic_moment(1, elastic_core=2)], [yielded])
    parabola = Shape.of_width(4 - Shape.Y**2, 0, 2)
    assert near([parabola.moment(0, 2)], [quad(lambda y: (4 - y * y) * y * y, 0, 2)[0]])


def test_a_case_in_symbols_is_a_condition():
    def tee(B, t, b, h):
        return Shape.rectangle(B, t).moved(up=h + t / 2) + Shape.rectangle(b, h).moved(up=h / 2)

    in_web = {B: 6, t: 2, b: 2, h: 20}
    modulus = tee(B, t, b, h).like(in_web).plastic_modulus
    assert modulus.subs(in_web).expr == tee(*in_web.values()).plastic_modulus.expr
    with pytest.raises(MechanicsError, match="holds only if"):
        modulus.subs(in_web | {B: 60})


def test_shafts_and_springs_against_their_strain_energy():
    shaft = Shaft(4, 2, length=30, shear_modulus=7)
    polar = quad(lambda r: 2 * math.pi * r**3, 1, 2)[0]
    energy = quad(lambda r: (5 * r / polar) ** 2 / 14 * 2 * math.pi * r * 30, 1, 2)[0]
    assert near([shaft.stress(5), shaft.twist(5)], [10 / polar, 2 * energy / 5])
    energy = float(Shaft(1, 0, 2 * sympy.pi * 6 * 9, 7).strain_energy(5 * 6).expr)
    assert near([HelicalSpring(1, 6, 9, 7).deflection(5)], [2 * energy / 5])


@pytest.mark.parametrize("kind", [ThickCylinder, ThickSphere, RotatingDisc])
def test_thick_walls_against_the_differential_equation(kind):
    chance = random.Random(kind.__name__)
    outer, inside, outside = (chance.randint(2, 6) for _ in range(3))
    spin = {"density": 2, "angular_speed": 1} if kind is RotatingDisc else {}
    body, hoops = kind(1, outer, inside, outside, 10, 0.3, **spin), 1 + (kind is ThickSphere)

    def hoop(r, u, radial):
        return (10 * u / r + 0.3 * radial) / (1 - 0.3 * (hoops - 1))

    def rates(r, y):
        strain = (y[1] - 0.3 * hoops * hoop(r, *y)) / 10
        return [strain, hoops * (hoop(r, *y) - y[1]) / r - 2 * r * bool(spin)]

    def faces(first, last):
        return [first[1] + inside, last[1] + outside]

    u, radial = solve_bvp(rates, faces, np.linspace(1, outer), np.zeros((2, 50)), tol=1e-7).sol(1.5)
    found = body.displacement(1.5), body.radial_stress(1.5), body.hoop_stress(1.5)
    assert near(found, [u, radial, hoop(1.5, u, radial)])


def test_thin_walls_are_the_limit_of_thick_ones():
    for thin, thick in (
        (ThinCylinder(1, 1e-6, 2, 9, 0.3), ThickCylinder(1, 1.000001, 2, 0, 9, 0.3, "closed")),
        (ThinSphere(1, 1e-6, 2, 9, 0.3), ThickSphere(1, 1.000001, 2, 0, 9, 0.3)),
    ):
        expected = [float(each.expr) for each in (thick.hoop_stress(1), thick.displacement(1))]
        assert near([thin.hoop_stress, thin.displacement], expected, rel=1e-5)


@pytest.mark.parametrize("edge", ["clamped", "simply supported"])
def test_plates_against_the_least_potential_energy(edge):
    plate, rigidity = CircularPlate(1, 1, edge, 3, 2, 12, 0.3), 1 / 0.91
    nodes, weights = np.polynomial.legendre.leggauss(200)
    r, weights = (nodes + 1) / 2, weights * math.pi * (nodes + 1) / 2
    square = np.polynomial.Polynomial([1, 0, -1])
    legendre = (np.polynomial.Legendre.basis(n)(square * 2 - 1) for n in range(12))
    trials = [each * square ** (1 + (edge == "clamped")) for each in legendre]
    radial = np.array([w.deriv(2)(r) for w in trials])
    hoop = np.array([w.deriv()(r) / r for w in trials])
    stiffness = (radial + 0.3 * hoop) * weights @ radial.T + (
        hoop + 0.3 * radial
    ) * weights @ hoop.T
    sizes = np.linalg.solve(rigidity * stiffness, [3 * w(r) @ weights + 2 * w(0) for w in trials])
    expected = [sizes @ [w(at) for w in trials] for at in (0, 0.5)]
    assert near([plate.deflection(), plate.deflection(0.5)], expected, rel=3e-3)


@pytest.mark.parametrize("seed", range(8))
def test_the_wedge_against_a_numerical_search(seed):
    chance, sense = random.Random(seed), (-1) ** seed
    ranges = (0.45, 0.65), (0, 0.3), (-0.3, 0.3), (-0.15, 0.15)
    friction, rough, slope, batter = (round(chance.uniform(*each), 2) for each in ranges)

    def thrust(plane):
        top, along = (
            np.array([-5 * math.tan(batter), 5]),
            np.array([math.cos(plane), math.sin(plane)]),
        )
        end = along * np.linalg.solve(np.c_[along, [-math.cos(slope), -math.sin(slope)]], top)[0]
        weight = 2 * shapely.Polygon([(0, 0), top, end]).area + 3 * (end[0] - top[0])
        leans = batter + sense * rough, plane + math.pi / 2 - sense * friction
        return np.linalg.solve([np.cos(leans), np.sin(leans)], [0, weight])[0]

    bounds = (friction, 1.4) if sense > 0 else (slope + 1e-3, 1.55 - friction - rough + batter)
    best = minimize_scalar(lambda p: -sense * thrust(p), bounds=bounds, options={"xatol": 1e-9})
    wedge = EarthWedge(5, 2, friction, rough, slope, batter, 3, passive=sense < 0)
    assert near([wedge.thrust, wedge.sliding_plane], [thrust(best.x), best.x])


@pytest.mark.parametrize(
    "impossible",
    [
        lambda: Shape.circle(2) - Shape.circle(1).moved(1),
        lambda: Shape.rectangle(2, 2) + Shape.rectangle(2, 2).moved(1),
        lambda: Shape.polygon((0, 0), (4, 4), (4, 0), (0, 2)),
        lambda: Shape.polygon((0, 0), (4, 0), (0, 2)).shear_stress(1),
        lambda: Shape.rectangle(2, 2).shear_stress(1, 3),
        lambda: Shaft(b, t).stress(1).subs({b: 1, t: 2}),
        lambda: ThickCylinder(1, 2, 1).hoop_stress(3),
        lambda: CircularPlate(1, 1, "clamped", central_load=1).radial_moment(0),
        lambda: EarthWedge(1, 1, 30),
        lambda: EarthWedge(1, 1, 0.5, slope=0.6),
    ],
)
def test_what_is_impossible_is_refused(impossible):
    with pytest.raises(MechanicsError):
        impossible()


def test_results_are_drawn():
    for result in (
        (Shape.rectangle(b, 6) - Shape.circle(2)).area,
        Shaft(b, 2).stress(1),
        ThickCylinder(2, b, 1).hoop_stress(2),
        CircularPlate(b, 1, "clamped", 1, 1).deflection(),
        EarthWedge(b, 2, 0.5, 0.2, 0.1, 0.1).thrust,
    ):
        figure = result.subs({b: 4}).sources[0].figure({})
        assert any("<polygon" in part for part in draw(figure | {"title": "A solid"}))
