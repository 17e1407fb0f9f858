"""Beams on an elastic bed, against the matrix exponential of their differential equation."""

import random

import numpy as np
import pytest
import sympy
from scipy.linalg import expm

from derive.mechanics import FoundationBeam, MechanicsError

P, EJ, beta, x, L, q = sympy.symbols("P EJ beta x L q", positive=True)
k = 4 * EJ * beta**4
#: Of deflection, slope, moment and shear.
ZERO = {"free": [2, 3], "pinned": [0, 2], "fixed": [0, 1], "guided": [1, 3]}


def results(beam, at):
    found = (each(at).expr for each in (beam.deflection, beam.slope, beam.moment, beam.shear))
    return sympy.lambdify([], list(found), "math", cse=True)()


def transfer(beam, at):
    """The state is deflection, slope, moment, shear and load."""
    rates = np.diag([1, -1 / beam.stiffness, 1, -1], 1)
    rates[3, 0] = beam.modulus
    jumps = [(place, 3, -force) for place, force in beam.forces]
    jumps += [(place, 2, couple) for place, couple in beam.couples]
    for start, end, load in beam.patches:
        jumps += [(start, 4, load), (end, 4, -load)]

    def loaded(end):
        return sum(expm(rates * (end - a))[:4, i] * size for a, i, size in jumps if a <= end)

    across = expm(rates * beam.length)[:4, :4]
    start = np.linalg.solve(
        np.vstack([np.eye(4)[ZERO[beam.left]], across[ZERO[beam.right]]]),
        [0, 0, *-loaded(beam.length)[ZERO[beam.right]]],
    )
    return expm(rates * at)[:4, :4] @ start + loaded(at)


@pytest.mark.parametrize("seed", range(4))
def test_random_finite_beam(seed):
    chance = random.Random(seed)
    pick = chance.randint
    beam = FoundationBeam(
        pick(20, 90),
        pick(1, 9),
        8,
        [(chance.choice([0, 8, 3]), pick(1, 9))],
        [(pick(0, 8), pick(-9, 9))],
        [(pick(0, 3), pick(4, 8), pick(1, 5))],
        *chance.choices(list(ZERO), k=2),
    )
    assert results(beam, 4.5) == pytest.approx(transfer(beam, 4.5), rel=1e-7)


@pytest.mark.parametrize(("length", "shift", "left"), [(None, 16, "free"), (sympy.oo, 0, "pinned")])
def test_an_endless_beam_is_a_long_one(length, shift, left):
    def beam(length, at):
        loads = [(at + 1, 3)], [(at + 2, 5)], [(at, at + 3, 2)]
        return FoundationBeam(4, 1, length, *loads, left=left)

    long = transfer(beam(18 + shift, shift), shift + 1.5)
    assert results(beam(length, 0), 1.5) == pytest.approx(long, rel=1e-4)


def test_a_very_long_beam_loses_no_digits():
    long = FoundationBeam(1, 4, 2000, [(1000, 1)])
    assert results(long, 1001) == pytest.approx(results(FoundationBeam(1, 4, forces=[(0, 1)]), 1))


def test_symbols():
    end = FoundationBeam(EJ, k, sympy.oo, [(0, P)])
    assert end.deflection(0).expr == 2 * P * beta / k
    assert end.moment(x).expr == -P * sympy.exp(-beta * x) * sympy.sin(beta * x) / beta
    assert FoundationBeam(EJ, k, patches=[(-sympy.oo, sympy.oo, q)]).pressure(x).expr == q
    middle = FoundationBeam(EJ, k, L, [(L / 2, P)]).deflection(x)
    found = middle.subs({EJ: 4, beta: 0.5, L: 6, P: 1, x: 4})
    assert float(found.expr) == pytest.approx(transfer(FoundationBeam(4, 1, 6, [(3, 1)]), 4)[0])
    assert found.sources[0].figure({})["kind"] == "sketch"


def test_the_two_sides_of_a_force():
    beam = FoundationBeam(EJ, k, forces=[(0, P)])
    assert (beam.shear(0, "left").expr, beam.shear(0).expr) == (P / 2, -P / 2)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: FoundationBeam(1, 0), "positive"),
        (lambda: FoundationBeam(1, 1, 5, [(6, 1)]), "on the beam"),
        (lambda: FoundationBeam(1, 1, sympy.oo).moment(-1), "on the beam"),
        (lambda: FoundationBeam(1, 1, sympy.oo, patches=[(-sympy.oo, 1, 1)]), "on the beam"),
        (lambda: FoundationBeam(1, 1, left="fixed"), "infinity"),
        (lambda: FoundationBeam(1, 1, 5, left="glued"), "one of"),
        (lambda: FoundationBeam(1, 1, patches=[(3, 1, 1)]), "ends after"),
    ],
)
def test_refusals(build, message):
    with pytest.raises(MechanicsError, match=message):
        build()
