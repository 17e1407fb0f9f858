"""The errata of Natalis and Usinger, each found again in plain numbers, without the mechanics."""

from math import cos, pi, sin

import numpy as np
import pytest
import sympy
from scipy.integrate import dblquad, quad, solve_bvp
from scipy.optimize import brentq, fsolve

from derive import Audit

X = sympy.Symbol("x")


def misfit(work, name, **values):
    """Of the printed formula's sides, relative."""
    formula = Audit(work).formula(name)
    known = {s: values[s.name] for s in formula.free_symbols}
    return abs(float((formula.lhs / formula.rhs).subs(known).doit()) - 1)


def added_deflection(load, stiffness, length, bow):
    """At midspan, from the differential equation."""
    solution = solve_bvp(
        lambda x, w: [w[1], -load * length**2 / stiffness * (w[0] + bow * np.sin(pi * x))],
        lambda foot, head: [foot[0], head[0]],
        [i / 30 for i in range(31)],
        [[0] * 31] * 2,
    )
    return solution.sol(0.5)[0]


def test_natalis_example_and_test_load():
    def excess(load):
        arm = 1.27 + added_deflection(load, 2e6 * 37.3, 294, 1.27)
        return load / 4.9 + load * arm * 4 / 37.3 - 5200

    load = brentq(excess, 1000, 8000, xtol=0.1)
    assert load == pytest.approx(6550, abs=2)
    assert added_deflection(load, 2e6 * 37.3, 294, 1.27) == pytest.approx(4.23, abs=0.01)
    assert round(pi**2 * 2150000 * 37.3 / 303**2) == 8621


def test_natalis_bowed_bar():
    a = added_deflection(0.6 * pi**2, 1, 1, 0.1)
    assert misfit("natalis-1919", "15", a=a, b=0.1, P=0.6 * pi**2, l=1, E=1, J=1) < 1e-4
    assert misfit("natalis-1919", "16", a=a, b=0.1, gamma=0.6) == pytest.approx(2, rel=1e-4)
    assert misfit("natalis-1919", "initial", y_1=0.1, b=0.1, a=a, l=1) > 1


def test_natalis_formula():
    euler, n, length = 2 * pi**2 / 3, 2, 1.7
    (a,) = fsolve(
        lambda a: (1 + a * n**2 * euler) / (1 + a * euler * (n**2 + n**4)) - 1 / n**2, [0.1]
    )
    k = 3 * (1 + a * length**2) / (1 + a * length**2 + a / euler * length**4)
    values = {"E": 2, "k_0": 3, "i": 1, "l": length, "n": n, "a": a, "b": a, "c": a / euler}
    assert misfit("natalis-1919", "5", k=k, **values) < 1e-9
    for name in ("6", "tangent", "asymptote"):
        assert misfit("natalis-1919", name, k=k, **values) > 0.1
    assert misfit("natalis-1919", "euler-curve", k=3 * euler / length**2, **values) > 0.1


@pytest.mark.parametrize(
    ("line", "plain", "holds", "with_tension"),
    [
        (sympy.sin(pi * X / 2), "25", False, "28-pinned"),
        ((1 - sympy.cos(pi * X)) / 2, "27", True, "28-fixed"),
    ],
)
def test_usinger_cylinders(line, plain, holds, with_tension):
    r, stiffness, q = 3, 5, 7
    y, slope, curvature = (sympy.lambdify(X, line.diff(X, n), "math") for n in range(3))

    def total(density):
        return dblquad(lambda x, phi: density(x) * sin(2 * phi) ** 2, 0, pi, 0, 2)[0]

    energy = total(lambda x: stiffness / 2 * (curvature(x) ** 2 * r + 9 * y(x) ** 2 / r**3))
    work, pull = total(lambda x: 1.5 * y(x) ** 2), total(lambda x: q * r * slope(x) ** 2 / 4)
    values = {"E": stiffness, "J": 1, "r": r, "l": 2, "q": q}
    assert (misfit("usinger-1917", plain, p=energy / work, **values) < 1e-8) == holds
    assert misfit("usinger-1917", with_tension, p=(energy + pull) / work, **values) > 0.01


def test_usinger_ring():
    """The pressure's work is the loss of the area that the half ring encloses."""
    f = 1e-4

    def swept(phi):
        w, v = f * sin(2 * phi), f * (1 - cos(2 * phi)) / 2
        return (w - v * (v + 2 * f * cos(2 * phi))) / 2

    assert quad(swept, 0, pi)[0] / f**2 == pytest.approx(pi / 16, rel=1e-4)
    # His balance has bending positive, and so the works that drive it negative.
    works = [Audit("usinger-1917").formula(name).rhs for name in ("19", "21")]
    assert float(sum(works).subs(dict.fromkeys(works[0].free_symbols, 1))) == pytest.approx(
        -3 * pi / 4
    )
    assert misfit("usinger-1917", "21", A_a=-pi / 16, p=1, f=1) == pytest.approx(0)
    ring = {"p": 3, "E": 8, "J": 1, "r": 2, "f": 1}
    assert misfit("usinger-1917", "23", **ring) == 0
    assert misfit("usinger-1917", "sum", **ring) == pytest.approx(pi - 1)
    assert misfit("usinger-1917", "lower-decimal", **ring | {"p": 27 / 8}) > 10
    assert quad(lambda x: sin(pi * x) ** 2, 0, 1)[0] == pytest.approx(1 / 2)


def test_usinger_general_formulas_contradict_his_own_results():
    audit = Audit("usinger-1917")
    phi, x, w, v, eta, y = audit.symbols("varphi x w v eta y")
    oval, along = sympy.sin(2 * phi), (1 - sympy.cos(2 * phi)) / 2

    def value(side, shapes, **numbers):
        side = side.subs(shapes).replace(
            lambda e: isinstance(e, sympy.Derivative), lambda e: e.doit()
        )
        return side.subs({s: numbers.get(s.name, 1) for s in side.free_symbols - {phi, x}})

    def over_half(side, shapes):
        (integral,) = value(side, shapes).atoms(sympy.Integral)
        area = quad(sympy.lambdify(phi, integral.function, "math"), 0, pi)[0]
        return abs(float(value(side, shapes).subs(integral, area)))

    energy = float(value(audit.formula("13").rhs, {}))
    assert over_half(audit.formula("ring-energy").rhs, {eta: oval}) == pytest.approx(energy)
    assert over_half(audit.formula("unsquared").rhs, {eta: oval}) < energy / 2
    bending = audit.formula("bending").subs(audit.symbols("A_B"), 0)
    assert over_half(bending, {w: oval}) == pytest.approx(energy * 5 / 9)

    excess = value(audit.formula("excess").rhs, {y: sympy.sin(pi * x / 2)}).evalf()
    assert excess == pytest.approx(value(audit.formula("approach").rhs, {}, l=2).evalf() / 2)

    # The parts must add up to the integrand of (20), and each has one term that does not.
    parts = [audit.formula(name).rhs for name in ("horizontal", "vertical")]
    (whole,) = audit.formula("outer-work").atoms(sympy.Integral)
    gap = value(sum(parts) - whole.function, {w: oval, v: along})
    first = oval * (oval.diff(phi) - along.diff(phi)) * sympy.sin(2 * phi) / 4
    second = along * (along + oval.diff(phi)) * sympy.cos(2 * phi) / 2
    assert float(gap.subs(phi, 0.4)) == pytest.approx(float((first + second).subs(phi, 0.4)))
