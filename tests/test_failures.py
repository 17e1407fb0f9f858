"""A line that does not follow is explained by a slip, or its failure is shown."""

import pytest

from tests.helpers import claims, outcomes

GAS = r"$$p v = R T \tag{1}$$ $$w = p v k + c \tag{2}$$ From (1) and (2) it follows that $$w = %s$$"


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [("R T + c", "factor k lost"), ("R T k^2 + c", "an exponent too many")],
)
def test_a_slip_in_a_derived_line_is_named(wrong, cause):
    assert outcomes(GAS % "R T k + c")[-1] == "proved"
    assert cause in [repair.cause for repair in claims(GAS % wrong)[-1].query.repairs]


def test_a_lost_prime_is_found():
    text = r"$$u = a x' + b x \tag{1}$$ $$x' = c t \tag{2}$$ Hence $$u - b x = a %s$$"
    assert outcomes(text % "x'")[-1] == "proved"
    assert outcomes(text % "x")[-1] == "query"


def test_a_lost_differential_is_found():
    text = r"$$p v = R T$$ $$dq = c \, dT + p \, dv$$ Differentiating the first, "
    text += r"$$p \, dv + v \, %s = R \, dT$$"
    assert outcomes(text % "dp")[-1] == "proved"
    assert claims(text % "p")[-1].query.repairs[0].cause == "the sign of a differential lost"


def test_a_cited_step_that_no_slip_explains_is_a_query():
    found = claims(GAS % r"\frac{R + T}{k} - 7 c^3")[-1]
    assert "does not follow from (1), (2)" in found.query.reason
    assert not found.query.repairs


def test_a_line_with_a_letter_of_its_own_is_another_equation():
    assert outcomes(GAS % r"\frac{R + T}{k} - 7 c^3 z") == ["given"] * 3


def test_the_same_formula_for_another_case_is_no_misprint():
    text = r"$$y = a x^2 + b x + c$$ The other curve is $$y = a x^2 - b x + c$$"
    assert outcomes(text) == ["given", "given"]


def test_a_factor_lost_from_an_exponent_is_found():
    text = r"$$y = a e^{k t} \tag{1}$$ $$z = y / a \tag{2}$$ By (1) and (2), $$z = e^{%s t}$$"
    assert outcomes(text % "k")[-1] in ("proved", "confirmed")
    assert claims(text % "")[-1].query.repairs[0].cause == "factor k lost"


def test_an_inner_link_is_no_formula_for_another_case():
    text = r"$$\frac{p}{2^n} = \frac{q}{2^{n-1}}$$ $$\frac{2 p}{2^{n+1}} = \frac{p}{2^n} = \frac{q}{2^n}$$"
    assert outcomes(text) == ["given", "proved", "query"]


def test_the_next_equation_of_a_list_is_no_misprint():
    text = "The three kinds are $$x^2 + b x = c$$, $$x^2 + c = b x$$, $$x^2 = b x + c$$"
    assert outcomes(text) == ["given"] * 3


def test_a_line_that_loses_every_term_to_its_values_is_not_proved():
    text = "For $x = 0$ it is least. Then $b = 0$. Next we have $$a x - x^2 = b$$ or $$%s + b = 0$$"
    assert outcomes(text % "x^2 - a x")[-1] == "proved"
    assert outcomes(text % "x^2 - x")[-1] == "query"


def test_a_power_that_is_written_out_wrongly_is_raised():
    text = r"$$b^5 \cdot b^%d = (b b b b b) (b b b) = b b b b b b b b$$"
    assert [outcomes(text % power)[0] for power in (3, 8)] == ["proved", "erratum"]


def test_a_supposed_equality_accuses_no_definition():
    assert outcomes(r"Were $p = q$, nothing would move. The ratio is $k = p/q$.") == ["given"] * 2
