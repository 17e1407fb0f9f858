"""Cables and chains, against numerical solutions of their differential equations."""

import random

import numpy as np
import pytest
import sympy
from scipy.integrate import quad, solve_ivp
from scipy.optimize import brentq

from derive.mechanics import Cable, Catenary, LoadTrain, MechanicsError, UniformStrengthChain

w, L, f, H, P, a, EA = sympy.symbols("w L f H P a EA", positive=True)


def number(result):
    return float(result.expr)


def shoot(span, rise, curvature, kinks=()):
    """Height, slope, length and ∫ (1 + y'²) dx at any x, from y'' and the jumps in y'."""

    def rates(x, state):
        return [state[1], curvature(x, state[1]), np.hypot(1, state[1]), 1 + state[1] ** 2]

    def run(slope, end):
        state, x = np.array([0, slope, 0, 0.0]), 0
        for place, jump in [*sorted(each for each in kinks if each[0] < end), (end, 0)]:
            state = solve_ivp(rates, (x, place), state, "DOP853", rtol=1e-10, atol=1e-12).y[:, -1]
            state[1] += jump
            x = place
        return state

    slope = brentq(lambda slope: run(slope, span)[0] - rise, -6, rise / span)
    return lambda x: run(slope, x)


def agrees(line, state, span, pull):
    x = 0.37 * span
    height, slope, _, _ = state(x)
    found = [line.height(x), line.slope(x), line.tension(x), line.length, line.reactions[1]]
    expected = [height, slope, pull * np.hypot(1, slope), state(span)[2], pull * state(span)[1]]
    assert [number(each) for each in found] == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("seed", range(4))
def test_random_cable(seed):
    pick = random.Random(seed).randint
    span, rise, pull, load, growth = pick(20, 40), pick(-9, 9), pick(80, 200), pick(1, 3), seed % 2
    forces = [(pick(1, 19), pick(1, 20)) for _ in range(seed)]
    start, end = pick(1, 9), pick(10, 19)
    cable = Cable(span, load + growth * Cable.X / 10, forces, [(start, end, 2)], rise, pull)
    state = shoot(
        span,
        rise,
        lambda x, _: (load + growth * x / 10 + 2 * (start < x < end)) / pull,
        [(start, 0), (end, 0), *((at, force / pull) for at, force in forces)],
    )
    agrees(cable, state, span, pull)
    assert number(cable.stretch(1000)) == pytest.approx(pull * state(span)[3] / 1000, rel=1e-6)
    assert number(cable.length_series(5)) == pytest.approx(state(span)[2], rel=1e-4)


@pytest.mark.parametrize("rise", [0, 7, -12])
def test_chains(rise):
    state = shoot(30, rise, lambda _, slope: 2 * np.hypot(1, slope) / 50)
    chain = Catenary(30, 2, rise, pull=50)
    agrees(chain, state, 30, 50)
    assert number(chain.stretch(1000)) == pytest.approx(50 * state(30)[3] / 1000, rel=1e-6)
    assert state(number(chain.lowest_point))[1] == pytest.approx(0, abs=1e-7)
    for given in ({"chain": float(state(30)[2])}, {"sag": float(rise / 2 - state(15)[0])}):
        assert number(Catenary(30, 2, rise, **given).horizontal_pull) == pytest.approx(50)
    state = shoot(30, rise, lambda _, slope: (1 + slope**2) / 40)
    agrees(UniformStrengthChain(30, 2, 80, rise, pull=5), state, 30, 5)


def test_series_in_symbols():
    series = Cable(L, w, sag=f).length_series(3).expr
    assert sympy.expand(series - L - 8 * f**2 / (3 * L) + 32 * f**4 / (5 * L**3)) == 0
    assert Catenary(L, w, pull=H).length_series().expr == Cable(L, w, pull=H).length_series().expr


def test_a_load_of_any_shape():
    cable = Cable(L, w * sympy.sin(sympy.pi * Cable.X / L), sag=f)
    assert cable.horizontal_pull.expr == w * L**2 / (sympy.pi**2 * f)


def test_a_force_at_a_place_in_symbols():
    cable = Cable(L, forces=[(a, P)], pull=H)
    values = {L: 10, a: 4, P: 3, H: 6}
    assert number(cable.sag_at(a).subs(values)) == pytest.approx(1.2)
    assert number(cable.sag_at().subs(values)) == pytest.approx(1.0)
    assert number(cable.length.subs(values)) == pytest.approx(np.hypot(4, 1.2) + np.hypot(6, 1.2))
    with pytest.raises(MechanicsError, match="on the span"):
        cable.sag_at(a).subs(values | {a: 11})


@pytest.mark.parametrize("rise", [0, 60])
def test_change_of_state_keeps_the_unstressed_length(rise):
    def unstressed(load, pull):
        def element(x):
            secant = np.hypot(1, rise / 200 + load * (x - 100) / pull)
            return secant / (1 + pull * secant / 4e6)

        return quad(element, 0, 200)[0]

    exact = brentq(lambda pull: unstressed(2, pull) - unstressed(1, 2000) * 1.0004, 500, 9000)
    found = Cable(200, 1, rise=rise, pull=2000).pull_after(load=2, stiffness=4e6, strain=0.0004)
    assert number(found) == pytest.approx(exact, rel=3e-3)


@pytest.mark.parametrize("span", [8, 17, 18, 22, 23, 30, 37, 38, 64])
def test_a_train_against_rolling_it_across(span):
    places = np.linspace(0, 10, 401)[:, None] + 10 * np.arange(8)
    on = places <= span
    reactions = (on * (span - places) / span).sum(axis=1)
    levers = np.maximum(places[:, :, None] - places[:, None, :], 0).sum(axis=2)
    moments = on * (reactions[:, None] * places - levers)
    train = LoadTrain(span, 1, 10)
    assert number(train.greatest_moment()) == pytest.approx(moments.max())
    assert number(train.greatest_reaction) == pytest.approx(reactions.max())


@pytest.mark.parametrize("count", range(1, 6))
def test_the_span_at_which_one_more_load_governs(count):
    span = number(LoadTrain(1, 1, 10).span_of_change(count))
    around = [LoadTrain(span + step, 1, 10).worst_count.expr for step in (-0.01, 0.01)]
    assert around == [count, count + 1]


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Cable(10, 1), "either its pull or its sag"),
        (lambda: Cable(10, -1, sag=1), "in tension"),
        (lambda: Cable(10, Cable.X**-2, pull=1), "finite"),
        (lambda: Cable(10, 1, sag=0), "zero"),
        (lambda: Cable(10, forces=[(11, 1)], pull=1), "on the span"),
        (lambda: Cable(10, forces=[1], pull=1), "place, force"),
        (lambda: Cable(10, 1, pull=1).height(12), "between the supports"),
        (lambda: Cable(10, 1, rise=9, pull=100).lowest_point, "between the supports"),
        (lambda: Cable(L, forces=[(a, P), (f, P)], pull=H).length, "comes first"),
        (lambda: Cable(100, 1, sag=1).pull_after(strain=-0.1), "no pull"),
        (lambda: Catenary(L, w, sag=f), "needs its pull"),
        (lambda: Catenary(4, 1, rise=3, chain=5), "longer"),
        (lambda: UniformStrengthChain(32, 1, 10), "below π"),
        (lambda: LoadTrain(10, 1, 6).greatest_moment(3), "on the span"),
    ],
)
def test_refusals(build, message):
    with pytest.raises(MechanicsError, match=message):
        build()


def test_figure():
    (source,) = Cable(L, forces=[(L / 5, 1)], pull=2).sag_at().subs({L: 10}).sources
    assert [2, -0.8] in source.figure({})["lines"][1][1]
