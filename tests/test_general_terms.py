"""A sum with an ellipsis is read as its general term, where the print determines that."""

import pytest

from tests.helpers import is_raised
from tests.test_scopes import holds, last

SUM = r"S = a_1 x_1 + a_2 x_2 + \dots + a_n x_n"


def step(premise, line):
    return last(f"We have $${premise}.$$ Hence $${line}.$$")


@pytest.mark.parametrize(
    ("premise", "line"),
    [
        (SUM, r"c S = c a_1 x_1 + c a_2 x_2 + \dots + c a_n x_n"),
        (SUM, r"c S = c a_1 x_1 + \dots + c a_n x_n"),
        (SUM, r"S - a_n x_n = x_1 a_1 + x_2 a_2 + x_3 a_3 + \dots + x_{n-1} a_{n-1}"),
        (SUM, r"S - a_1 x_1 - a_2 x_2 - \dots - a_n x_n = 0"),
        (
            r"V = n_1 v_1 + n_2 v_2 + \dots",
            r"dV = (n_1 dv_1 + v_1 dn_1) + (n_2 dv_2 + v_2 dn_2) + \dots",
        ),
        (
            r"m_1 (x_1 - z) + m_2 (x_2 - z) + \text{etc.} = 0",
            r"z = \frac{m_1 x_1 + m_2 x_2 + \text{etc.}}{m_1 + m_2 + m_3 + \text{etc.}}",
        ),
        (
            r"y = a_2 x^2 + a_3 x^3 + \dots + a_n x^n",
            r"\frac{y}{x} = a_2 x + a_3 x^2 + a_4 x^3 + \dots + a_n x^{n-1}",
        ),
        (
            r"u = a_{11} x_1 + a_{12} x_2 + \dots + a_{1n} x_n",
            r"2 u = 2 a_{11} x_1 + \dots + 2 a_{1n} x_n",
        ),
    ],
)
def test_lines_with_such_sums_follow_from_one_another(premise, line):
    assert holds(step(premise, line))


def test_an_identity_needs_no_premise():
    assert holds(last(r"$$c (x_1 + x_2 + \dots + x_n) = c x_1 + c x_2 + \dots + c x_n$$"))


@pytest.mark.parametrize(
    "line",
    [
        r"c S = c a_1 x_1 + c a_2 x_1 + \dots + c a_n x_n",
        r"c S = c a_1 x_1 - c a_2 x_2 + \dots + c a_n x_n",
        r"2 S = 3 a_1 x_1 + 2 a_2 x_2 + \dots + 2 a_n x_n",
        r"3 S = 2 a_1 x_1 + 2 a_2 x_2 + \dots + 2 a_n x_n",
        r"S + a_n x_n = a_1 x_1 + a_2 x_2 + \dots + a_{n-1} x_{n-1}",
    ],
)
def test_a_slip_is_raised(line):
    assert is_raised(step(SUM, line))


@pytest.mark.parametrize(
    ("premise", "line"),
    [
        (SUM, r"c S = c a_1 x_1 + c a_2 x_2 + \dots + c a_m x_m"),
        (SUM, r"c S = c a_1 x_1 + c a_2 x_2 + \dots"),
        (SUM, r"c S = c a_1 x_1 + c a_2 x_2 + c a_n x_n"),
        (r"S = a_1 + a_3 + \dots", r"c S = c a_1 + c a_3 + c a_5 + \dots"),
        (r"S = 2 a_1 + 3 a_2 + \dots", r"S = 2 a_1 + 3 a_2 + 4 a_3 + \dots"),
        (r"S = a_1 - a_2 + a_3 + \dots + a_n", r"S = a_1 - a_2 + a_3 + a_4 + \dots + a_n"),
        (r"S = x_1 + x_2 + \dots", r"dS = dx_1 + dx_2"),
        (r"S = x_1^2 + x_2^2 + \dots", r"\frac{\partial S}{\partial x_3} + x_1 = x_1"),
    ],
)
def test_nothing_is_proved_that_the_print_leaves_open(premise, line):
    claim = step(premise, line)
    assert claim.verdict != "unreadable" and not holds(claim)
