"""Buckling and beam-columns, against finite elements and numerical solutions."""

import math
import random

import numpy as np
import pytest
import sympy
from scipy.integrate import quad, solve_bvp
from scipy.linalg import eigh, null_space
from sympy import oo, pi

from derive.mechanics import (
    AssumedCylinder,
    AssumedLine,
    AssumedRing,
    CircularArch,
    Column,
    End,
    MechanicsError,
    Ring,
)

L, EJ, P, e, c = sympy.symbols("l EJ P e c", positive=True)


def elements(length, stiffness, springs, count=40):
    """Elastic and geometric stiffness of cubic elements, and the movements that are free."""
    h = length / count
    scale = np.diag([1, h, 1, h])
    bending = [[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]
    tilting = [[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]]
    elastic, geometric = np.zeros((2, 2 * count + 2, 2 * count + 2))
    for i in range(0, 2 * count, 2):
        elastic[i : i + 4, i : i + 4] += scale @ bending @ scale * stiffness / h**3
        geometric[i : i + 4, i : i + 4] += scale @ tilting @ scale / (30 * h)
    free = np.ones(2 * count + 2, bool)
    for place, spring in zip((0, 1, -2, -1), springs, strict=True):
        free[place] = spring != oo
        elastic[place, place] += spring if free[place] else 0
    return elastic[free][:, free], geometric[free][:, free], free


def random_column(seed):
    draw = random.Random(seed)
    while True:
        springs = [draw.choice([0, oo, oo, draw.randint(1, 40)]) for _ in range(4)]
        try:
            return Column(2, 3, End(*springs[:2]), End(*springs[2:])), springs
        except MechanicsError:
            continue


@pytest.mark.parametrize(
    ("foot", "head", "length"),
    [
        ("pinned", "pinned", L),
        ("fixed", "fixed", L / 2),
        ("free", "fixed", 2 * L),
        ("fixed", "guided", L),
        ("guided", "pinned", 2 * L),
    ],
)
def test_euler_cases_are_exact(foot, head, length):
    assert Column(L, EJ, foot, head).effective_length().expr == length


@pytest.mark.parametrize("seed", range(8))
def test_buckling_loads_agree_with_finite_elements(seed):
    column, springs = random_column(seed)
    elastic, geometric, _ = elements(2, 3, springs)
    expected = 1 / eigh(geometric, elastic, eigvals_only=True)[::-1][:3]
    found = [float(column.buckling_load(mode).expr) for mode in (1, 2, 3)]
    assert found == pytest.approx(expected, rel=1e-4)


def test_a_double_root_counts_twice_and_has_no_one_shape():
    column = Column(L, EJ, head=End(lateral=pi**2 * EJ / L**3))
    assert [column.buckling_load(mode).expr * L**2 / EJ / pi**2 for mode in (1, 2, 3)] == [1, 1, 4]
    with pytest.raises(MechanicsError, match="two shapes"):
        column.buckled_shape(L / 3, L / 2)


def test_buckled_shape_agrees_with_finite_elements():
    elastic, geometric, free = elements(1, 1, (oo, oo, oo, 0))
    shape = np.zeros(len(free))
    shape[free] = eigh(geometric, elastic)[1][:, -1]
    found = Column(1, 1, "fixed").buckled_shape(0.25, unit_at=0.5)
    assert float(found.expr) == pytest.approx(shape[20] / shape[40], rel=1e-5)


@pytest.mark.parametrize("seed", range(4))
def test_beam_columns_agree_with_finite_elements(seed):
    column, springs = random_column(seed)
    thrust = round(0.6 * float(column.buckling_load().expr), 2)
    elastic, geometric, free = elements(2, 3, springs)
    x, h = np.linspace(0, 2, 41), 0.05
    loads = np.zeros(82)
    loads[::2] = 3 * h
    loads[[0, -2]] /= 2
    loads[[1, -1]] = 3 * h**2 / 12 + 0.1 * thrust + 1, -3 * h**2 / 12 + 0.2 * thrust - 2
    loads[20] += 5
    bow = 0.3 * np.column_stack([np.sin(np.pi * x / 2), np.pi / 2 * np.cos(np.pi * x / 2)]).ravel()
    loads += thrust * elements(2, 3, (0,) * 4)[1] @ bow
    line = np.zeros(82)
    line[free] = np.linalg.solve(elastic - thrust * geometric, loads[free])
    bent = column.loaded(
        thrust, eccentricity=(0.1, -0.2), bow=0.3, uniform=3, forces=[(5, 0.5)], moments=(1, 2)
    )
    found = [bent.deflection(0.2), bent.deflection(1.5), bent.rotation(1.5)]
    assert [float(each.expr) for each in found] == pytest.approx(line[[8, 60, 61]], rel=1e-4)


def test_the_secant_formula_and_its_condition():
    moment = Column(L, EJ).loaded(P, eccentricity=e).moment(L / 2)
    assert moment.expr == P * e / sympy.cos(L * sympy.sqrt(P / EJ) / 2)
    with pytest.raises(MechanicsError, match="below the buckling load"):
        moment.subs({L: 1, EJ: 1, P: 10})


def test_a_symbolic_spring_is_held_to_its_buckling_load_once_it_is_known():
    sway = Column(1, 1, End(rotational=c), "free").loaded(1, forces=[(1, 1)]).deflection(1)
    assert sway.subs({c: 5}).expr > 0
    with pytest.raises(MechanicsError, match="below the buckling load"):
        sway.subs({c: 1})


def test_limit_load_brings_the_edge_to_its_strength():
    load = float(Column(3, 2).limit_load(strength=5, area=2, modulus=0.3, bow=0.1).expr)
    solution = solve_bvp(
        lambda x, w: [w[1], -load / 2 * (w[0] + 0.1 * np.sin(np.pi * x / 3))],
        lambda foot, head: [foot[0], head[0]],
        np.linspace(0, 3, 60),
        np.zeros((2, 60)),
    )
    assert load / 2 + load * (solution.sol(1.5)[0] + 0.1) / 0.3 == pytest.approx(5, rel=1e-4)


def ritz_pressure(half, ends):
    """By the energy of polynomial movements along the axis, for r = EJ = 1."""
    x, weights = np.polynomial.legendre.leggauss(40)
    basis = [np.polynomial.Legendre.basis(n, [-half, half]) for n in range(18)]

    def at(order, places):
        return np.array([each.deriv(order)(places) for each in basis]).T

    def square(rows):
        return rows.T @ (weights[:, None] * rows)

    tips, inside = np.array([-half, half]), x * half
    third = [at(2, tips)] if ends == "fixed" else []
    free = null_space(np.vstack([at(0, tips), at(1, tips), *third]))
    bending = square((at(1, inside) + at(3, inside)) @ free)
    work = square(at(2, inside) @ free) - square(at(1, inside) @ free)
    return 1 / eigh(work, bending, eigvals_only=True)[-1]


@pytest.mark.parametrize("ends", ["pinned", "fixed"])
@pytest.mark.parametrize("angle", [0.4, 1.7, pi, 4.5, 6])
def test_arches_agree_with_the_energy_method(angle, ends):
    found = CircularArch(2, 5, angle, ends).buckling_pressure()
    assert float(found.expr) == pytest.approx(5 / 8 * ritz_pressure(float(angle) / 2, ends), 1e-5)


def test_rings_and_tubes():
    for mode in (1, 2):
        between_nodes = ritz_pressure(math.pi / (mode + 1), "pinned")
        assert float(Ring(1, 1).buckling_pressure(mode).expr) == pytest.approx(between_nodes)
    assert CircularArch(L, EJ, e).buckling_pressure().subs({e: pi}).expr == 3 * EJ / L**3
    assert Ring.of_tube(L, e, c, 0.5).buckling_pressure().expr == c * e**3 / (3 * L**3)


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda: Column(1, 1, "pinned", "free"), "without bending"),
        (lambda: Column(1, 1, "guided", "guided"), "without bending"),
        (lambda: Column(1, 1, "hinged"), "an end is"),
        (lambda: Column(-1, 1), "positive"),
        (lambda: Column(1, 1, End(-1)), "negative"),
        (lambda: Column(1, 1).buckling_load(0), "whole number"),
        (lambda: Column(1, 1, End(rotational=c)).buckling_load(), "characteristic"),
        (lambda: Column(1, 1).loaded(10), "below the buckling load"),
        (lambda: Column(1, 1).loaded(1, uniform=1).moment(2), "lies on the column"),
        (lambda: Column(1, 1).buckled_shape(0.2, 0.5, mode=2), "does not move"),
        (lambda: Column(1, 1, "fixed").limit_load(1, 1, 1, 1), "pinned"),
        (lambda: CircularArch(1, 1, 180), "radians"),
        (lambda: CircularArch(1, 1, e, "fixed").buckling_pressure(), "as a number"),
        (lambda: Ring.of_tube(1, 1, 1, 0.7), "Poisson"),
    ],
)
def test_refusals(ask, message):
    with pytest.raises(MechanicsError, match=message):
        ask()


def test_each_result_can_be_drawn():
    results = [
        Column(L, EJ, "fixed").buckling_load(2),
        Column(L, EJ).loaded(P, bow=e).moment(L / 2).subs({L: 1, EJ: 1, P: 5, e: 1}),
        Ring(L, EJ).buckling_pressure(),
        CircularArch(L, EJ, 2, "fixed").buckling_pressure(),
    ]
    for result in results:
        (source,) = result.sources
        (bent,) = [points for style, points in source.figure({})["lines"] if style == "member"]
        assert np.ptp(bent, axis=0).min() > 0.1


@pytest.mark.parametrize("seed", range(3))
def test_the_energy_of_an_assumed_line_agrees_with_quadrature(seed):
    a, b, k = random.Random(seed).sample(range(1, 6), 3)
    shape = a * e**2 * sympy.cos(k * e + 1) + b * sympy.sin(e) ** 2
    slope, curvature = (sympy.lambdify(e, shape.diff(e, n), "math") for n in (1, 2))
    expected = (
        3 * quad(lambda x: curvature(x) ** 2, 0, 2)[0] / quad(lambda x: slope(x) ** 2, 0, 2)[0]
    )
    line = AssumedLine(shape, e, 2, 3)
    assert float(line.energy().expr) / float(line.shortening().expr) == pytest.approx(expected)


def test_the_true_shapes_give_the_eigenvalues():
    column = Column(L, EJ, "fixed", "fixed")
    line = AssumedLine(column.buckled_shape(e, L / 2), e, L, EJ)
    assert line.buckling_load().expr == column.buckling_load().expr
    lobes = AssumedRing(sympy.cos(3 * e), e, L, EJ)
    assert lobes.buckling_pressure().expr == Ring(L, EJ).buckling_pressure(2).expr
    wall = AssumedCylinder(sympy.sin(2 * e) * sympy.sin(pi * c / L), e, c, 1, L, EJ)
    assert sympy.limit(wall.buckling_pressure().expr, L, oo) == 3 * EJ


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda: AssumedLine(sympy.exp(e), e, 1, 1).energy(), "powers, sines"),
        (lambda: AssumedLine(1, e, 1, 1).buckling_load(), "no work"),
        (lambda: AssumedRing(1, e, 1, 1).buckling_pressure(), "does not close"),
        (lambda: AssumedRing(sympy.sin(e), e, 1, 1, along=0).buckling_pressure(), "stretches"),
        (lambda: AssumedCylinder(1 + c, e, c, 1, 1, 1).buckling_load(), "does not close"),
    ],
)
def test_assumed_shapes_that_are_refused(ask, message):
    with pytest.raises(MechanicsError, match=message):
        ask()
