"""One program gives the same value in every arithmetic, and one solver serves every system."""

import math

import pytest
from flint import acb

from derive.basics.exact import Fraction
from derive.computing.analysis.values import value
from derive.computing.evaluate import Valuation, evaluate
from derive.computing.floats import floating
from derive.computing.linear import combination, least_change
from derive.computing.normal_form import same_normal_form
from derive.computing.programs import Program, finite_difference, take
from derive.computing.trees import substitute
from derive.reading.formulas.nodes import Node, difference, exact, product
from derive.reading.text import load

X = Node("sym", (), "x")
SQUARE = Node("pow", (Node("group", (difference(X, exact(1)),)), exact(2)))
#: (x - 1)² + 2·x·x + 3/x, which is 4 + 18 + 1 at x = 3.
TREE = Node("add", (SQUARE, product(exact(2), X, X), Node("frac", (exact(3), X))))


def test_every_arithmetic_gives_the_same_value():
    assert evaluate(TREE, Valuation(known={"x": Fraction(3)})) == 23
    assert Program((TREE,), floating).fold()({"x": 3.0}) == 23
    assert value(TREE, {"x": acb(3)}).contains(23)
    assert same_normal_form(substitute(TREE, {"x": exact(3)}), exact(23))
    assert not same_normal_form(TREE, exact(23))


def test_a_change_reaches_what_stands_above_it_and_lasts_for_one_run():
    steps = Program((TREE,), floating)
    assert steps.changed({SQUARE: lambda old: -old})({"x": 3.0}) == 15
    assert steps({"x": 3.0}) == 23


def test_only_the_steps_above_a_node_are_taken_again():
    steps = Program((TREE,), floating)
    values = steps.run({"x": 3.0})
    values[steps.slots[SQUARE]] = 100
    assert len(steps.after(SQUARE)) == 2
    assert take(steps.after(SQUARE), values, ())[steps.results[0]] == 119


@pytest.mark.parametrize(
    ("formula", "is_true"),
    [
        (r"\sin(a + b) = \sin a \cos b + \cos a \sin b", True),
        (r"\sin(a + b) = \sin a \cos b - \cos a \sin b", False),
        (r"\tan \frac{a}{2} = \csc a - \cot a", True),
        (r"\sec(\frac{\pi}{2} - a) \sin a = 1", True),
        (r"\cos(\pi - a) = \cos a", False),
        (r"\cos(\frac{\pi}{3} + a) = \cos a", False),
        (r"\sin \frac{a}{b} = \sin a", False),
        (r"\frac{1 - \sin^2 a - \cos^2 a}{\sin^2 b + \cos^2 b - 1} = 0", False),
    ],
)
def test_the_normal_form_knows_the_circular_functions(formula, is_true, tmp_path):
    (path := tmp_path / "text.md").write_text(f"$${formula}$$")
    left, right = (side.node for side in load(path).statements[0].sides)
    assert same_normal_form(left, right, circular=True) == is_true
    assert not same_normal_form(left, right)


def test_a_tolerated_failure_spoils_only_what_depends_on_it():
    steps = Program((TREE, SQUARE), floating)
    found = steps.run({"x": 0.0}, tolerated=(ZeroDivisionError,))
    assert math.isnan(found[steps.results[0]]) and found[steps.results[1]] == 1
    with pytest.raises(ZeroDivisionError):
        steps({"x": 0.0})


def test_finite_difference():
    assert finite_difference(lambda x: x**3, 2.0, 2, 1e-3) == pytest.approx(12)


def test_linear_systems():
    assert combination([[1, 0, 1], [1, 1, 0]], [5, 3, 2]) == pytest.approx([2, 3])
    assert combination([[1, 0, 1], [1, 1, 0]], [5, 3, 1]) is None
    # The second row repeats the first, and x + iy = -2 is nearest to 0 at (-1, i).
    assert least_change([[1, 1j], [2, 2j]], [2, 4], 1e-9) == pytest.approx([-1, 1j])
