"""Misprints in modelled formulas that could pass as undecided, rough or true."""

from fractions import Fraction

import pytest
import sympy

from derive import Audit
from derive.errors import DeriveError
from derive.mechanics import Derived
from derive.pipeline import audit_text

M, q, L, m, n, x, y, P, h = sympy.symbols("M q l m n x y P h_max")


@pytest.fixture
def held(tmp_path):
    def claims(latex, given, **options):
        (path := tmp_path / "book.md").write_text(f"$${latex} \\tag{{1}}$$")
        audit = Audit(path)
        audit.follows("1", given=given, **options)
        return audit_text(audit._text, audit._plan).claims

    return claims


@pytest.mark.parametrize(
    ("right", "wrong", "given"),
    [
        (r"h_{\mbox{max}} = q l^2", r"q_{\mbox{max}} = q l^2", {h: q * L**2}),
        (r"\frac{d^2 y}{d x^2} = 6 q x", r"\frac{d^2 y}{d x^4} = 6 q x", {y: q * x**3}),
        (r"\frac{d y}{d x} = 3 q x^2", r"\frac{d q}{d x} = 3 q x^2", {y: q * x**3}),
        (r"M = 1 + 2 + 3 + \ldots + n", r"M = 1 + 2 - 3 + \ldots + n", {M: n * (n + 1) / 2}),
        (r"M = 1 + 2 + 3 + \ldots + n", r"M = 1 + 2 + 3 - \ldots + n", {M: n * (n + 1) / 2}),
        (r"M = q \overset{+}{(-)} l", r"M = q \overset{+}{(+)} l", {M: q + L}),
    ],
)
def test_a_misprint_that_takes_the_value_away(held, right, wrong, given):
    assert held(right, given)[0].verdict in ("proved", "confirmed")
    (claim,) = held(wrong, given)
    assert claim.verdict == "erratum" and claim.repairs


def test_a_sum_that_no_sign_restores_stays_unchecked(held):
    assert held(r"M = 1 + 7 + 8 + \ldots + n", {M: n**3})[0].verdict == "unchecked"


def test_a_false_link_is_not_confirmed_by_its_true_result(held):
    claims = held(r"M = \frac{P}{5} = 0.333", {M: P / 3, P: 1})
    assert sorted(claim.verdict for claim in claims) == ["erratum", "inherited"]


def test_the_accuracy_of_a_rounded_value(held):
    given = {M: sympy.Rational(2, 3)}
    assert held("M = 0.670", given, rounded="a graph")[0].verdict == "confirmed"
    assert held("M = 0.670", given, rounded=("a slide rule", 0.0025))[0].verdict == "imprecise"
    assert held("M = 0.668", given, rounded=("a slide rule", 0.0025))[0].verdict == "confirmed"
    with pytest.raises(DeriveError, match="a share up to"):
        held("M = 0.668", given, rounded=("a slide rule", 0.2))


def test_a_witness_keeps_to_the_conditions(held):
    moment = Derived(q * m * (L - m)).provided("the section is near the end", 20 * m < L)
    (claim,) = held("M = q m (l + m)", {M: moment})
    at = {name: Fraction(value) for name, value in claim.witness.items()}
    assert 20 * at["m"] < at["l"]
    assert at["left side"] == pytest.approx(at["q"] * at["m"] * (at["l"] - at["m"]), rel=1e-5)
