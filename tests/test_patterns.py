"""What looks odd in print is queried, with its repair, and what is meant so is left alone."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from derive.context.patterns.formulas import Formulas
from derive.judging.patterns import PATTERN_RULES
from tests.helpers import claims, outcomes, read

TRIPLES = "$(u, v, w)$ and $(x, y, z)$, then $u x + v y + w z$. " * 4
QUOTED = r"$u = \sqrt{1 - k^2 \sin^2 a \cos b}$ and " * 3
SERIES = r"$b_1 + b_2 + \ldots + b_n$ and " * 4


def queried(content, **options):
    return [claim for claim in claims(content, **options) if claim.query]


@pytest.mark.parametrize(
    ("before", "printed", "rule", "repair"),
    [
        ("", r"u = \frac{\partial^2 z}{\partial y}", "derivative-form", r"{\partial y^2}"),
        ("", r"u = \frac{\partial z}{d y}", "derivative-form", r"{\partial y}"),
        ("", r"x = a l' + l, y = a m' + m, z = a n + n", "parallel", "a n' + n"),
        (TRIPLES, r"p = a x^2 + b y^2 + c x^2", "parallel", "c z^2"),
        ("", r"S = P_2 Q_2 x^2 + P_4 Q_4 x^4 + P_6 Q_6 x^2 + \dots", "parallel", "Q_6 x^6"),
        (
            "",
            r"w = a x M_1' (M_1' + c_1) + a x M_2' (M_2 + c_2) + \text{etc.}",
            "parallel",
            "(M'_2",
        ),
        (QUOTED, r"v = \sqrt{1 - k_2 \sin^2 a \cos b}", "requoted", "k^2"),
        ("The line $Ob + Oa$, " * 6, "b = Oc + oa", "requoted", "+ Oa"),
        ("", r"p a + q b + = r", "lost-sign", "q b  = r"),
        (SERIES, r"s = a_1 + a_2 + \ldots a_n", "lost-sign", r"\ldots + a_n"),
        ("$F(p, q)$ is given.", r"z = F(p. q) + r", "lost-sign", "F(p, q)"),
        ("", r"y = f(x) + f'(x) + f''x + c", "lost-sign", "f''(x)"),
        ("", r"\sum a x' x + \sum b x x'' + c x x = k", "parallel", r"\sum c x x"),
    ],
)
def test_a_misprint_is_queried_with_its_repair(before, printed, rule, repair):
    (claim,) = queried(f"{before}\n\n$${printed}$$")
    assert (claim.rule, claim.verdict in ("unchecked", "unread")) == (rule, True)
    assert repair in claim.suggestions[0].latex
    assert not queried(
        f"{before}\n\n$${printed.replace(claim.printed, claim.suggestions[0].latex)}$$"
    )


@pytest.mark.parametrize(
    ("content", "rule"),
    [
        ("$z| < 1$", "bracket"),
        (r"$$y = \int_0^1 f\,dx + \int^1 g\,dx$$", "integral-form"),
        (TRIPLES + r"$$x\,du + v\,dy + w\,dz = 0$$", "parallel"),
        (r"$$w = a \frac{\partial u}{\partial u} + b$$", "repetition"),
        (r"$$w = p\,dx + q\,dy + r\,dz$$", "differential-order"),
        (r"$$S = \int H\,dv\,dv$$", "repetition"),
        (r"$$\frac{da}{ds} = \frac{ds\,d^2x - dx\,d^2s}{ds^2}$$", "differential-order"),
        (
            "$$y = (a x + c)/(A x + C)$$ so $$y = (a x + c)/(A x + C)$$ or $$y = (a x + c)/(A x + c)$$",
            "requoted",
        ),
    ],
)
def test_a_misprint_is_queried(content, rule):
    assert [claim.rule for claim in queried(content)] == [rule]


@pytest.mark.parametrize(
    "content",
    [
        r"$$II) \quad 0 = M - s z$$",
        r"[This holds, since $$a = b + c.]$$",
        r"$y = (a + b$ and so on$)$",
        r"$$\left\{ \begin{aligned} x &= a \\ y &= b \end{aligned} \right.$$",
        r"$$c = \frac{n_0}{n_0} = 1, \quad m = \frac{m_0}{m_0'}$$",
        r"$$c = \frac{q}{dT} = \frac{du}{dT} + p \frac{dv}{dT}$$",
        r"$$\frac{d^2x}{dt^2} + d x + e y = 0$$",
        r"$$y = dx + a\,dx^2 + b\,dx^2$$",
        r"$$x = a + b t + c t^2 \tag{3}$$ and $$x = a + b t + k t^2 \tag{3'}$$",
        r"$$E = a u u, \quad F = a u v, \quad G = a v v$$",
        r"$$s = a_1 x + a_2 x^2 + a_3 x^3 + \dots + a_n x^n$$",
        r"$$w = p\,dx + q\,dy + r\,dz$$ and at rest $$w = p\,dx$$",
        QUOTED + r"$$v = \sqrt{1 - k^2 \sin^2 t \cos b}$$",
        r"$$\frac{m - n}{mn} + \frac{p - m}{mp} + \frac{n - p}{np}$$",
        r"$$dW\,ds = g\,dx\,dy\,dz\,dt$$",
        r"With $V/V_0$ and $c/V$, " * 12 + r"$$s = v/V$$",
    ],
)
def test_what_is_meant_so_is_not_queried(content):
    assert Formulas(read(content)).aligned and not queried(content)


def test_a_claim_that_holds_is_not_queried():
    assert outcomes("$$(x - x) + (y - y_0) = y - y_0$$") == ["proved"]


def test_an_expression_gets_a_claim_that_shifts_no_other_id():
    odd, sound = (claims(f"$a = b$, $\\log (a + n b{end}$, $c = d$") for end in ("", ")"))
    assert [claim.rule for claim in odd] == [None, "bracket", None]
    assert [claim.id for claim in odd[::2]] == [claim.id for claim in sound]


def test_the_patterns_can_be_distrusted():
    assert queried("$$y = a (b + c$$") and not queried("$$y = a (b + c$$", distrust="pattern")


SIGNS = (
    r"d x y f ' ( ) [ | , . = + - 0 \sum \int \partial \ldots ^2 _0 _{} \\ & \frac{dx}{d} \frac{}{}"
)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(SIGNS.split()), max_size=24))
def test_an_irregularity_lies_in_its_formula(signs):
    found = Formulas(read(f"$${' '.join(signs)}$$"))
    for odd in (odd for rule in PATTERN_RULES for odd in rule.decide(found)):
        assert odd.printed.formula.start <= odd.glyph.start <= odd.printed.formula.end


@pytest.mark.parametrize("content", ["$$T = a_1 b_2 - a_2 a_2$$", "the points $M, M$ correspond"])
def test_a_letter_that_lost_its_difference_is_queried(content):
    assert [claim.rule for claim in queried(content)] == ["repetition"]


def test_a_derivative_that_is_odd_in_print_is_not_proved_by_differentiating():
    text = r"$$z = x^2 y^3$$ Hence $$\frac{\partial^2 z}{\partial x \, %s y} = 6 x y^2$$"
    assert outcomes(text % r"\partial")[-1] == "proved"
    assert outcomes(text % "d")[-1] == "query"


@pytest.mark.parametrize(
    "struck", [r"\cancel{6}^2 = 2", r"2\cancel{0} = 2", r"2 \cancel{=} 1 + 2 = 3"]
)
def test_what_is_struck_out_to_be_replaced_is_not_read_as_printed(struck):
    assert outcomes(f"$${struck}$$")[0] == "unread"


def test_chains_side_by_side_are_read_by_columns():
    rows = r"P &= 1 + 2 & Q &= 2 \cdot 4 \\ &= 3 & &= %d"
    assert outcomes(rf"$$\begin{{aligned}} {rows % 8} \end{{aligned}}$$")[1::2] == ["proved"] * 2
    assert outcomes(rf"$$\begin{{aligned}} {rows % 9} \end{{aligned}}$$")[-1] == "erratum"


def test_a_lone_limit_that_recurs_is_notation():
    def queries(count):
        text = "".join(rf"We have $$S_{n} = \int_0 P_{n}\, dS$$" + "\n\n" for n in range(count))
        return [claim.rule for claim in claims(text) if claim.query]

    assert (queries(1), queries(3)) == (["integral-form"], [])
