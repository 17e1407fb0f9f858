import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.helpers import claims, outcomes, verdicts


@pytest.mark.parametrize(
    ("latex", "verdict"),
    [
        (r"\frac{2}{3} = 0.67", "confirmed"),
        (r"\frac{2}{3} = 0.66", "confirmed"),
        (r"\frac{2}{3} = 0.68", "imprecise"),
        (r"\frac{2}{3} = 0.69", "erratum"),
        (r"1000 + 2345 = 3346", "erratum"),
        (r"123 \cdot 456 = 56089", "imprecise"),
        (r"10 \cdot 12 = 100", "erratum"),
        (r"\frac12 + \frac13 = \frac57", "erratum"),
        (r"(1.2346 - 1.2345) \cdot 10000 = 1.6", "confirmed"),
        (r"(1.23 - 1.22) \cdot 100 = 1.6", "erratum"),
        (r"\sqrt{8} = 2\sqrt{2}", "proved"),
        (r"(\sqrt{10^{120} + 1} - 10^{60}) \cdot 10^{61} = 5.0", "confirmed"),
        (r"(\sqrt{10^{120} + 1} - 10^{60}) \cdot 10^{61} = 7.0", "erratum"),
        (r"\sqrt{2}^2 = 1", "erratum"),
        (r"\pi \approx \frac{22}{7}", "confirmed"),
        (r"\frac{1}{3} > \frac{1}{2}", "erratum"),
        (r"2 \text{ ft} \; 6 \text{ in} = 30 \text{ in}", "proved"),
        (r"1.2 \text{ m} = 12 \text{ cm}", "erratum"),
        (r"\frac{3}{4} = 75\%", "proved"),
        (r"\sin 35^\circ 16' = 0.5774", "confirmed"),
        (r"\sin^2 x + \cos^2 x = 1", "proved"),
        (r"\sqrt{x^2} = x", "unchecked"),
        (r"\sum_{k=1}^{n} k = \frac{n(n+1)}{2}", "proved"),
        (r"\sum_{k=1}^{10} k^2 = 358", "query"),
        (r"\int x \cos x \, dx = x \sin x + \cos x + C", "proved"),
        (r"\int x \cos x \, dx = x \sin x - \cos x + C", "erratum"),
        (r"\int_0^\infty \frac{dx}{1 + x^2} = \frac{\pi}{2}", "confirmed"),
        (r"(a + b)^2 = a^2 + 2ab + b^3", "erratum"),
        (r"(x + 7)(x - 3) = (x - 5)(x - 15)", "given"),
        (r"17 : 5 = 2 \text{ Rest } 7", "unchecked"),
        (r"\frac{1}{2} \text{ of } 8 + 2 = 6", "unchecked"),
    ],
)
def test_verdict(latex, verdict):
    assert outcomes(f"$${latex}$$") == [verdict]


def test_agreement_at_points_is_no_proof():
    assert verdicts(r"$$\arctan x + \arctan \frac{1}{x} = \frac{\pi}{2} \cdot \frac{|x|}{x}$$") == [
        "confirmed"
    ]


def test_a_polynomial_that_vanishes_at_many_points_is_not_proved():
    roots = "".join(f"(x - {k})" for k in range(1, 20))
    assert verdicts(f"$$x + {roots} = x$$")[0] not in ("proved", "confirmed")


def test_one_slip_is_one_erratum():
    first, second = claims("$$6,5 \\cdot 0,297 = 1,39$$\n\nDann ist\n\n$$1,39 \\cdot 2 = 2,78$$")
    assert (second.verdict, second.inherits, second.expected) == ("inherited", first.id, "3.86")
    assert "author" in first.repairs[0].origin


def test_later_lines_with_the_right_value_blame_the_print():
    first, second = claims("$$6,5 \\cdot 0,297 = 1,39$$\n\nDann ist\n\n$$1,93 \\cdot 2 = 3,86$$")
    assert second.verdict in ("proved", "confirmed") and "printer or OCR" in first.repairs[0].origin


def test_a_wrong_side_in_the_middle_is_reported_once():
    assert sorted(verdicts(r"$$3 \cdot 4 + 5 = 12 + 6 = 17$$")) == ["erratum", "inherited"]


def test_steps_of_working():
    working = "Solve\n\n$$14x - 11 = 5x + 70.$$\n\nTransposing,\n\n$$9x = %d.$$\n\nTherefore\n\n$$x = %d.$$"
    assert verdicts(working % (81, 9)) == ["given", "proved", "proved"]
    assert verdicts(working % (18, 9)) == ["given", "erratum", "proved"]
    assert outcomes(working % (18, 2)) == ["given", "query", "unchecked"]


@pytest.mark.parametrize(
    "content",
    [
        "1. $3x + 2 = 11$\n\n2. $3x + 2 = 14$",
        "$$x + y = 5$$\n\n$$x - y = 5$$",
        "Solve $x^2 - 5x + 6 = 0$. Hence $x = 2$ or $x = 3$.",
        "It is a mistake to write $(a + b)^2 = a^2 + 2ab + b^3$.",
        "Is $7 \\times 8 = 54$?",
        "$$\\sin x \\approx x - \\frac{x^3}{6}$$",
        "$$\\sqrt{1 + x} = 1 + \\frac{x}{2} - \\frac{x^2}{8}$$",
        "If $a = b$, then $$a^2 + ab = a^2 + b^2.$$",
    ],
)
def test_what_is_not_asserted_is_not_accused(content):
    assert not {"erratum", "imprecise"} & set(verdicts(content))


NOTATION = "---\nsymbols:\n  b h: {unit: cm}\n  W: {unit: cm^3}\n---\n"


def test_dimensions_of_equations_and_units():
    equation, _, unit = claims(NOTATION + "$$W = b h^3$$\n\n# Example\n\n$$W = 357 \\text{ cm}^2$$")
    assert (equation.verdict, equation.basis) == ("erratum", "dimension")
    assert unit.repairs[0].latex == "357 \\text{ cm}^3"


@given(st.integers(11, 9999), st.integers(11, 9999), st.integers(2, 5))
def test_a_rounded_quotient_holds_and_one_a_tenth_off_does_not(top, bottom, places):
    value = (top + 10 * bottom) / bottom
    quotient = rf"$$\frac{{{top + 10 * bottom}}}{{{bottom}}} = %.{places}f$$"
    assert verdicts(quotient % value, decimal="point")[0] in ("proved", "confirmed")
    assert verdicts(quotient % (value * 1.1), decimal="point") == ["erratum"]


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        (r"Let $y = x^3 + 2x$. Then $\frac{dy}{dx} = 3x^2 + 2$.", "proved"),
        (r"Let $y = x^3 + 2x$. Then $\frac{dy}{dx} = 3x^2 + 3$.", "query"),
        (r"Let $y = x^3 + 2x$. Then $\frac{dy}{dx} = 0$ has no root.", "unchecked"),
        (r"Let $f(x) = x^2 + 1$. Then $f(3) = 10$ and $f'(x) = 2x$.", "proved"),
        (r"Let $f(x) = x^2 + 1$. Then $f(3) = 11$.", "query"),
        (r"Let $f(x) = x^2 + a$. Then $f(3) = 11$ fixes it.", "given"),
        (r"Let $f(x) = x^2 + 1$. Now take another, with $f(3) = 11$.", "given"),
        (r"$$\log 347 = 2.54033$$ $$\frac{d}{dx}(x^2 \log x) = 2x \log x + x$$", "proved"),
        (r"$$\log 347 = 2.54033$$ $$\log 0.02 = \bar{2}.30103$$", "confirmed"),
        (r"$$\log 347 = 2.54033$$ $$\log 0.02 = \bar{3}.30103$$", "query"),
        (r"$$\log 347 = 2.54033$$ $$\log \cos 60^\circ = 9.69897$$", "confirmed"),
        (r"$$\log 347 = 2.54033$$ $$\log \cos 60^\circ = 9.39897$$", "erratum"),
        (r"$$\log \tan 50^\circ = 10.07619$$", "confirmed"),
        (r"$$\sqrt{16} = -4$$", "unchecked"),
        (r"$$\sqrt{16} = -5$$", "erratum"),
        (r"$\phi(x)$ is continuous: $$\phi(a + 0) = \phi(a)$$", "given"),
    ],
)
def test_what_the_context_makes_of_the_last_claim(text, verdict):
    assert outcomes(text)[-1] == verdict
