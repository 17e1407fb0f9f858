"""A premise holds only in its scope, and a proof only if a slip would have shown."""

import pytest

from derive.pipeline import audit_text
from derive.reading.formats import read_document
from derive.reading.text import interpret
from tests.helpers import is_raised


def claims(content):
    """As in a real run, which does not parse the letters that stand alone in the prose."""
    return audit_text(interpret(read_document(content, "test.md"), "test", {})).claims


def last(text):
    return claims(text)[-1]


def holds(claim):
    return claim.verdict in ("proved", "confirmed")


CASES = "{} $$p = a + b.$$ {} $$q = p c,$$ and hence $$q = {} c + b c.$$"


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("In the first case", "In the second case"),
        ("Im ersten Falle ist", "Im zweiten Falle ist"),
        ("Dans le premier cas", "Dans le second cas"),
    ],
)
def test_a_premise_of_another_case_neither_proves_nor_accuses(first, second):
    assert holds(last(CASES.format("Always", second, "a")))
    assert not holds(last(CASES.format(first, second, "a")))
    assert not is_raised(last(CASES.format(first, second, "2 a")))


def test_a_value_ends_with_its_instant():
    text = r"We have $s = 5 t^2$. When $t = 2$, $$s = 20.$$ {} $$\frac{{s}}{{4}} = \frac{{20}}{{4}} = 5$$"
    assert holds(claims(text.format("Then"))[-2])
    assert not holds(claims(text.format("When $t = 3$, then"))[-2])


def test_a_definition_is_not_proved_from_its_use():
    text = "We have $$y = a x + b x + c,$$ or $$y = k x + c,$$ {} $$k = a + b.$$"
    assert holds(last(text.format("whence")))
    assert not holds(last(text.format("where")))


def test_a_definition_is_not_proved_by_the_number_of_the_equation_before_it():
    text = r"We have $$y = a x + b x + c,$$ or $$y = k x + c$$ (9) {} $$k = a + b.$$"
    assert holds(last(text.format("whence")))
    assert not holds(last(text.format("where")))


def test_two_curves_are_equated_only_where_the_text_concludes():
    text = "Consider $y = x^2 + a$. Now turn to $y = b x$. {} $x^2 + a = b x$ of course."
    assert holds(last(text.format("Hence")))
    assert not holds(last(text.format("A student may meet")))


def test_a_point_that_is_only_named_proves_no_circle():
    text = "There is a point $z = R$. {} $z^3 + z = R^3 + R$ here."
    assert holds(last(text.format("Hence")))
    assert not holds(last(text.format("It lies inside the curve")))


def test_a_derivative_at_one_point_is_not_differentiated():
    text = r"We have $$\frac{{dy}}{{dx}} = {}.$$ Hence $$\frac{{d^2y}}{{dx^2}} = {}.$$"
    assert holds(last(text.format("3 x", "3")))
    assert not holds(last(text.format("3", "0")))


def test_what_varies_is_not_held_constant():
    text = r"Here $e$ and $h$ {}. We have $$F = e + T h.$$ Hence $$\frac{{dF}}{{dT}} = h.$$"
    assert holds(last(text.format("are given")))
    assert not holds(last(text.format("are functions of $T$")))


def test_premises_that_make_a_term_vanish_prove_nothing():
    text = r"We have $$u = v.$$ Hence $$\sinh(u+v) {} = 2 \sinh u \cosh v.$$"
    assert holds(last(text.format("")))
    assert not holds(last(text.format(r"- \sinh(u-v)")))


def test_a_solution_whose_exponent_is_free_is_not_proved():
    text = r"A solution of $$\frac{{\partial u}}{{\partial r}} = 2 r$$ is $$u = r^2 + {}.$$"
    assert holds(last(text.format("C")))
    assert not holds(last(text.format(r"\theta^3")))


def test_a_term_that_a_value_removes_is_named():
    claim = claims(r"Let $a = 0$ and $b = 4$. Then $$F = 2 b + 3 a = 2 \cdot 4 = 8$$")[-2]
    assert holds(claim)
    assert claim.untested == ["+ 3 a"]
    assert "not tested" in claim.reason


def test_two_values_of_one_list_are_not_equated():
    text = r"It vanishes for {}. We have $$\frac{{a k + b}}{{c k + d}} = \frac{{a m + b}}{{c m + d}}.$$"
    assert holds(last(text.format("$x = k$. But $x = m$")))
    assert not holds(last(text.format("$x = k$ and $x = m$")))


def test_the_same_formula_with_primes_is_no_derivative():
    text = "We have $$A = 3 k V.$$ {} $$A' = 3 k V'.$$"
    assert holds(last(text.format("Differentiating,")))
    assert not holds(last(text.format("For a similar vessel we have")))


@pytest.mark.parametrize(
    ("words", "is_result"),
    [("wenn d die Dicke bedeutet:", True), ("wenn wir für q kurz setzen:", False), ("wenn", False)],
)
def test_a_line_after_a_finished_condition_is_its_result(words, is_result):
    text = f"Es ist $$p = a b + c$$ und $$q = p d.$$ Das gilt, {words} $$q = a b d + c d$$"
    assert holds(last(text)) == is_result


@pytest.mark.parametrize(
    ("premise", "line", "slipped"),
    [
        ("2(a + b)x = a^2 + 2ab + b^2", "2x = a + b", "2x = a - b"),
        ("x(a - c) = 3(a - c)", r"x = \frac{3(a - c)}{a - c}", r"x = \frac{3(a - b)}{a - b}"),
        ("x^4 - 13x^2 + 36 = 0", "(x^2 - 4)(x^2 - 9) = 0", "(x^2 - 4)(x^2 - 8) = 0"),
        ("x^4 - 5x^2 + 4 = 0", "(x^2 - 1)(x - 2)(x + 2) = 0", "(x^2 - 1)(x - 2)(x + 3) = 0"),
    ],
)
def test_cancelling_and_factoring_are_proved(premise, line, slipped):
    assert holds(last(f"$${premise}$$ Hence $${line}$$"))
    assert not holds(last(f"$${premise}$$ Hence $${slipped}$$"))
