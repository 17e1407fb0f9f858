"""What the audit holds against the Britannica's "Bridges", found again in plain numbers."""

import numpy as np
import pytest
from anastruct import SystemElements
from scipy.optimize import brentq, minimize_scalar

from derive import Audit

WORK = "britannica-1911-bridges"


@pytest.fixture(scope="module")
def printed():
    """A printed expression, or a formula's left side less its right, at these values."""
    audit = Audit(WORK)

    def value(name, **values):
        found = audit.formula(name)
        found = found.lhs - found.rhs if found.is_Relational else found
        return float(found.subs({each: values[each.name] for each in found.free_symbols}))

    return value


def girder(places, forces=(), covered=0):
    """By finite elements: the moments at the places. A unit load covers the first elements."""
    system = SystemElements()
    for ends in zip(places, places[1:], strict=False):
        system.add_element([[x, 0] for x in ends])
    system.add_support_hinged(1)
    system.add_support_roll(len(places))
    for place, force in dict(forces).items():
        system.point_load(places.index(place) + 1, Fy=force)
    for element in range(covered):
        system.q_load(1, element + 1)
    system.solve()
    return {x: abs(system.element_map[i].bending_moment[-1]) for i, x in enumerate(places[1:], 1)}


def test_the_errata_are_those_confirmed_here(bundled):
    assert {
        name.removeprefix(f"{WORK}/")
        for name, claim in bundled.items()
        if claim["work"] == WORK and claim["verdict"] == "erratum"
    } == {
        *("engines:r2c4", "impact:r8c3", "weight-by-stress", "weight-by-example", "no-end"),
        *("stress-ratio", "two-tables", "about-O", "train-moment", "moment-gain", "bay-moment"),
        "parabola",
    }


def test_a_train_short_of_the_section(printed):
    moment = girder([0, 4, 7, 10], covered=1)[7]
    assert moment == pytest.approx(2 * 2**2 * (10 - 7) / 10, rel=1e-4)
    assert printed("train-moment", w=1, x=2, m=7, l=10) == pytest.approx(moment / 9, rel=1e-4)


def test_the_moment_under_a_uniform_load_is_half_the_printed_one(printed):
    moment = girder([0, 7, 10], covered=2)[7]
    assert printed("parabola", M=2 * moment, w=1, a=5, x=2) == pytest.approx(0, abs=1e-2)


def test_the_moment_in_a_floored_bay(printed):
    """The bay runs from 4 to 8, with the section at 5 and the load at 7."""
    moment = girder([0, 4, 5, 8, 12], {4: 0.25, 8: 0.75})[5]
    assert moment == pytest.approx(7 * (12 - 5) / 12 - 3 * (8 - 5) / 4, rel=1e-4)
    line = [printed("bay-moment", m=4 + n, n=n, p=4, x=5, l=12) for n in (1, 2, 3)]
    assert line[2] > 1.8 * moment
    assert np.diff(line, 2)[0] == pytest.approx(0.5)  # So it is no straight line.


def test_moving_two_loads_changes_the_moment_and_not_the_section(printed):
    here, moved = (girder([0, x, 5, x + 5, 10], {x: 3, x + 5: 2})[5] for x in (2, 3))
    values = {"W_1": 3, "W_2": 2, "Delta_x": 1, "l": 10, "m": 5}
    assert printed("moment-gain", Delta_m=moved - here, **values) == pytest.approx(0, abs=1e-4)
    assert printed("moment-grows", **values) > 0 < moved - here


def test_the_ratio_of_stresses_is_the_least_over_the_greatest(printed):
    t, u, least = 30, 18, 10
    greatest = brentq(lambda f: f - (t - u) / (t - f) * (f - least), u, t - 1e-9)
    values = {"f_max": greatest, "t": t, "u": u}
    assert printed("same-sign", phi=least / greatest, **values) == pytest.approx(0, abs=1e-9)
    assert abs(printed("same-sign", phi=greatest / least, **values)) > 10


def test_the_two_tables_meet_only_with_the_ratio_inverted():
    audit = Audit(WORK)
    steel, phi = audit.formula("steel").rhs, audit.symbols("phi")
    at_rest = audit.cells("fatigue")[1][3]
    for rho, *_ in audit.cells("unwin")[2:-1]:
        # A live load cannot raise the working stress.
        assert steel.subs(phi, 1 / (1 + rho)) < at_rest < steel.subs(phi, 1 + rho)


def test_the_moments_about_the_meeting_of_the_chords(printed):
    """O is at the origin and the support at 3. The diagonal runs from (7, 0) to (9, 4.5)."""
    slope, diagonal = np.array([2, 1]) / np.hypot(2, 1), np.array([2, 4.5]) / np.hypot(2, 4.5)
    balance = [[slope[0], diagonal[0], 1], [slope[1], diagonal[1], 0]]
    about_b = [-3.5 * slope[0], 0, 0]
    tensions = np.linalg.solve([*balance, about_b], [0, -(5 - 1 - 2), 5 * 4 - 1 * 2])
    known = {"W_1": 1, "W_2": 2, "x": 3, "a": 2, "S": -tensions[1], "s": 7 * diagonal[1]}
    assert printed("about-O", R_x=5 * 3, **known) == pytest.approx(0, abs=1e-9)


def test_the_girder_carries_itself(printed):
    weight = 0.0
    for _ in range(200):
        weight = (1.5 + weight) * 200**2 / (7200 * 20)
    known = {"w_1": 1, "w_2": 0.5, "l": 200, "r": 10}
    assert printed("weight-again", w_3=weight, K=7200, **known) == pytest.approx(0)
    assert printed("weight-by-example", w=weight, K=7200, **known) == pytest.approx(0)
    assert abs(printed("weight-by-example", w=1, K=7200, **known)) > 0.4
    assert printed("no-end", k=7200, l=720, r=10) == 0
    whole = Audit(WORK).links("weight-by-stress")[0]
    values = known | {"C": 1440, "s": 5, "d": 20, "l_2": 200**2}
    found = whole.rhs.subs({each: values[each.name] for each in whole.rhs.free_symbols})
    assert float(found) == pytest.approx(weight)


def test_the_cheapest_span(printed):
    def cost(span):
        return (1000 / span - 1) * 400 + 1000 / span * 0.04 * span**2

    best = minimize_scalar(cost, bounds=(10, 500)).x
    assert printed("molesworth", l=best, P=400, G=400) == pytest.approx(0, abs=1e-3)


def test_the_engine_is_not_that_heavy_in_any_tons():
    _, weight, length, load = Audit(WORK).cells("engines")[1]
    assert all(weight * tons / length < load - 0.05 for tons in (1, 2240 / 2000, 2000 / 2240))


def test_the_last_ratio_of_live_to_dead_load():
    dead, live, ratio, _ = Audit(WORK).cells("impact")[-1]
    assert round(100 * live / dead) == 100 * ratio + 1
