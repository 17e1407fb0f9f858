"""A section in symbols gives what the same section in numbers gives, or refuses."""

import random

import pytest
import sympy
from scipy.optimize import brentq

from derive.mechanics import Bars, MechanicsError, NoTension, Parabolic, Rectangle, Section

B, t, b, h, A, d, x, c = sympy.symbols("B t b h A d x c", positive=True)
BEAM = {B: 100, t: 8, b: 25, h: 47, A: 30, d: 50}


def tee(B, t, b, h, A, d):
    return Rectangle(B, t, NoTension()), Rectangle(b, h, NoTension(), top=t), Bars(A, d, 15)


def same(first, second):
    return float(first.expr) == pytest.approx(float(second.expr), rel=1e-9)


@pytest.fixture(scope="module")
def general():
    return Section(*tee(*BEAM)).in_bending(1000)


def test_the_axis_of_a_t_beam_may_lie_in_the_web(general):
    assert float(general.neutral_axis.subs(BEAM).expr) == pytest.approx(19.29, abs=0.005)


@pytest.mark.parametrize("steel", [2, 30])
def test_every_result_holds_in_flange_and_web(general, steel):
    values = BEAM | {A: steel}
    plain = Section(*tee(*values.values())).in_bending(1000)
    for name in ("neutral_axis", "lever_arm", "steel_stress", "concrete_stress"):
        assert same(getattr(general, name).subs(values), getattr(plain, name))


@pytest.mark.parametrize("seed", range(6))
def test_random_t_beams_against_a_numerical_root(general, seed):
    chance = random.Random(seed)
    wide, thick, web, steel = (chance.randint(*r) for r in ((40, 150), (4, 20), (10, 35), (1, 40)))

    def force(x):
        return (wide * x**2 - (wide - web) * max(x - thick, 0) ** 2) / 2 - 15 * steel * (45 - x)

    values = {B: wide, t: thick, b: web, h: 47, A: steel, d: 45}
    overhang, stem = Rectangle(wide - web, thick, NoTension()), Rectangle(web, 50, NoTension())
    side_by_side = Section(stem, overhang, Bars(steel, 45, 15)).in_bending()
    for axis in (general.neutral_axis.subs(values), side_by_side.neutral_axis):
        assert float(axis.expr) == pytest.approx(brentq(force, 0, 45))


def test_one_case_carries_its_condition():
    flange, web, bars = tee(*BEAM)
    section = Section(flange, web, bars)
    in_web = section.in_bending(axis_in=web).neutral_axis
    assert not in_web.expr.has(sympy.Piecewise)
    assert float(in_web.subs(BEAM).expr) == pytest.approx(19.29, abs=0.005)
    for ratio in (None, 30):
        with pytest.raises(MechanicsError, match="chosen rectangle"):
            section.in_bending(stress_ratio=ratio, axis_in=flange).steel_area.subs(BEAM)


@pytest.mark.parametrize("ratio", [30, 200])
def test_design_holds_in_flange_and_web(ratio):
    general = Section(*tee(*BEAM)).in_bending(stress_ratio=c).steel_area.subs(BEAM | {c: ratio})
    built = Section(*tee(*(BEAM | {A: general.expr}).values())).in_bending()
    assert float((built.steel_stress / built.concrete_stress).expr) == pytest.approx(ratio)


@pytest.mark.parametrize("axis", [5, 20, 70])
def test_a_strained_t_beam_holds_wherever_its_axis_lies(axis):
    general = Section(*tee(*BEAM)).strained(x, 1).moment.subs(BEAM | {x: axis})
    assert same(general, Section(*tee(*BEAM.values())).strained(axis, 1).moment)


def test_upper_bars_count_on_the_side_where_they_lie():
    def beam(cover):
        return Section(Rectangle(20, 50, NoTension()), Bars(3, cover, 15), Bars(6, 45, 15))

    for cover in (4, 30):
        assert same(
            beam(c).in_bending().lever_arm.subs({c: cover}), beam(cover).in_bending().lever_arm
        )


def test_the_order_of_the_parts_does_not_matter():
    parts = [
        Rectangle(60, 8, modular_ratio=2),
        Rectangle(20, 40, top=8),
        Bars(3, 4, 9),
        Bars(6, 45, 9),
    ]
    first, second = (Section(*each).in_bending() for each in (parts, parts[::-1]))
    assert same(first.steel_stress, second.steel_stress)
    assert same(first.concrete_stress, second.concrete_stress)


def test_what_a_single_rectangle_takes_for_granted_is_a_condition():
    state = Section(Rectangle(10, 20, NoTension())).strained(x, 1)
    with pytest.raises(MechanicsError, match="neutral axis lies in the section"):
        state.normal_force.subs({x: 30})
    with pytest.raises(MechanicsError, match="in compression"):
        state.stress_at(15).subs({x: 10})
    cracking = Section(Rectangle(10, 20, Parabolic(1, 2, cracked=True))).strained(10, c)
    with pytest.raises(MechanicsError, match="tip of the crack"):
        cracking.moment.subs({c: 0.01})
    with pytest.raises(MechanicsError, match="more compressed face"):
        Section(*tee(*BEAM.values())).in_bending(-1).steel_stress  # noqa: B018


def test_no_case_is_left_open_that_the_symbols_settle():
    girder = Section(Rectangle(b, h), Bars(A, 0, 1), Bars(B, h, 1)).in_bending()
    assert girder.lever_arm.limit(b, 0).expr == h
