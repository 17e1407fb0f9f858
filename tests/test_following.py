"""A line follows from earlier ones, or is raised where one slip is in the way."""

import pytest

from tests.helpers import claims, outcomes

SYSTEM = r"$$x + y = a \tag{1}$$ $$x - y = b \tag{2}$$ "


def last(text):
    return claims(text)[-1]


@pytest.mark.parametrize(
    "text",
    [
        SYSTEM + r"Multiplying (1) by (2), $$x^2 - y^2 = a b$$",
        r"$$\frac{1}{f} = \frac{1}{u} + \frac{1}{v}$$ Hence $$f = \frac{u v}{u + v}$$",
        r"$$x = a \cos t$$ $$y = b \sin t$$ Hence $$\frac{dy}{dx} = -\frac{b}{a} \cot t$$",
        r"$$p v = R T$$ Differentiating, $$p \, dv + v \, dp = R \, dT$$ and $\frac{dp}{dv}$",
        r"$$y = x^3 + a x$$ Then $$y' = 3x^2 + a$$",
        r"$$\frac{d}{dx}(u v) = u \frac{dv}{dx} + v \frac{du}{dx}$$",
        r"$$z = x^2 y^3$$ Hence $$\frac{\partial^2 z}{\partial x \partial y} = 6 x y^2$$",
        r"$$F(x) + b = c y$$ Put $x = a$. Then $$F(a) + b = c y$$",
        r"$$\sum a^2 = 1$$ Differentiating, $$\sum a \frac{da}{ds} = 0$$",
        r"Let $f(x) = 3 k$ and $$a = \int_0^c f(x) g(x) dx$$ Hence $$a = 3 k \int_0^c g(x) dx$$",
        r"$$a_{n+2} = \frac{k a_n}{(n + 1)(n + 2)}$$ Hence $$a_4 = \frac{k^2}{4!} a_0$$",
        r"$$u_n = \frac{z^n}{n!}$$ Hence $$\frac{u_{n+1}}{u_n} = \frac{z}{n + 1}$$",
        r"$$y = 2x + 1$$ $$x^2 - 3x = 4$$ Hence $x_1 = 4$, $y_1 = 9$, $x_2 = -1$, $y_2 = -1$",
        r"$$u = x^3 y$$ Hence $$2 D_x u = 6 x^2 y$$",
        r"$$y = e^{k x}$$ Hence $$k x = \ln y$$",
        r"$$a + c < b$$ and $$b < d - c$$ Therefore $$a + 2c < d$$",
    ],
)
def test_it_follows(text):
    found = [claim for claim in claims(text) if claim.verdict not in ("given", "unchecked")]
    assert (
        found
        and found[-1].verdict in ("proved", "confirmed")
        and found[-1].offset >= last(text).offset - 40
    )


@pytest.mark.parametrize(
    "text",
    [
        "$$x + y = 1$$ $$x + y = 2$$ Hence $$x - y = 7 + z$$",
        "$$x + y = 1$$ $$x + y = 2$$ Hence $$3x + 3y = 9$$",
        r"$$M = \frac{p l^2}{8}$$ So much for that. Hence $$\frac{l^2 p}{8} = M$$",
        "$$x^2 = y^2$$ Hence $$x = y$$",
        "$$a b = 0$$ Hence $$a = 0$$",
        "Let $a = 1$. Now let $a = 2$. Then $$a + b = b + 1$$",
        r"$$\int_0^1 f(x) dx = \int_0^1 g(x) dx$$ Hence $$f(x) = g(x)$$",
        r"$$\sum a b = c$$ Hence $$\sum a \sum b = c$$",
        r"$$x = 1 + a + \dots$$ $$y = 1 + b + \dots$$ Hence $$x - y = a - b$$",
        "Trace the curves $y^2 = x$, $y^3 = x$, $y^2 = x^3$.",
        "To prove that $$a d = b c$$ we have $$a : b = c : d$$",
        r"$$a < b$$ Hence $$a c < b c$$",
    ],
)
def test_it_is_not_proved(text):
    assert last(text).verdict not in ("proved", "confirmed")


def test_a_claim_names_its_premises_and_explain_shows_the_chain(folder):
    folder.write(
        "b.md", SYSTEM + r"Adding, $$2x = a + b \tag{3}$$ Hence $$x = \frac{a + b}{2} \tag{4}$$"
    )
    assert [claim["premises"] for claim in folder.claims("b.md")] == [
        [],
        [],
        ["b/1", "b/2"],
        ["b/3"],
    ]
    assert "  |   x - y = b   (line 1, given)" in folder.run("explain", "b/4", "b.md").stdout


STEPS = r"$$s = u t + \frac{a t^2}{2}$$ Hence $$2 s = 2 u t %s a t^2$$ and therefore $$a = \frac{2 s %s 2 u t}{t^2}$$"


def test_a_slip_is_an_erratum_if_the_next_line_goes_on_from_its_repair():
    assert outcomes(STEPS % ("-", "-")) == ["given", "erratum", "proved"]
    assert claims(STEPS % ("-", "-"))[1].repairs[0].latex == "2 s = 2 u t + a t^2"


def test_a_premise_that_two_lines_contradict_is_blamed():
    text = (
        r"$$W = \frac{b h^3}{6} \tag{1}$$ $$s = \frac{M}{W} \tag{2}$$ $$F = b h \tag{3}$$ "
        r"From (1) and (2), $$s = \frac{6 M}{b h^2}$$ From (1) and (3), $$6 W = F h$$"
    )
    found = claims(text)
    assert [bool(claim.query) for claim in found] == [True, False, False, False, False]
    assert found[0].query.repairs[0].latex == r"W = \frac{b h^2}{6}"


def test_a_wrong_root_or_term_of_a_recurrence_is_queried():
    assert outcomes("$$x^2 - 3x = 4$$ Hence $x_1 = 4$, $x_2 = -2$")[1:] == ["proved", "query"]
    law = r"$$a_{n+1} = \frac{(m - n)(m + n + 2)}{n + 1} a_n$$ Hence "
    assert outcomes(law + r"$$a_2 = \frac{m (m - 1)(m + 2)(m + 3)}{2} a_0$$")[-1] == "proved"
    assert outcomes(law + r"$$a_2 = \frac{m (m - 1)(m + 2)(m + 5)}{2} a_0$$")[-1] == "query"


@pytest.mark.parametrize(
    "text",
    [
        r"Take $g(t) = 2t$ from $t = 0$ to $t = 1$ and $g(t) = 3 - t$",
        r"$$g(t) = 0$$ $$g(t) = 3t$$ from $t = 0$",
        r"At the point $s = a$, and at the next, $s = a + ds$",
        r"$$g(x) = C \ln x$$ so that $C = 0$. Another is $$g(x) + g(y) = g(x + y + xy)$$",
        r"$$\frac{dp}{dt} = k$$ $$p q + r = 1$$ and $$p \frac{dq}{dt} + \frac{dr}{dt} = 0$$",
        r"$$x^2 - 1 = (x - 1)(x + 1) = (x + 1)(x - 1)$$ The root is $x_1 = 7$",
        r"$$p + s = q + t$$ $$p - s = q - t$$ Hence $$p s + q = q t + p$$",
        r"Here $g(0) = 1$. At $t = 0$ take the function $g(t) = 1 - t^2$",
        r"$$w = p + q - r$$ and for the other end $$w' = p' + q' - r'$$",
        r"Call the angle $PQR = Q$, and the angle $PSR = S$",
        r"$$p = q = r + 1$$ Hence $$q = r + 1$$",
        "$$s t s = t \\tag{1}$$\n\n# Next\n\nBy (1), $$s^2 t^2 = t^2$$",
    ],
)
def test_agreement_by_accident_is_no_proof(text):
    assert last(text).verdict in ("given", "unchecked")


def test_the_square_of_a_line_is_not_held_against_the_next_step():
    text = r"$$0 = 2PQ^2 - 2PR \cdot PS \cos a$$ Therefore $$\cos a = \frac{PQ}{PS} \cdot \frac{PQ}{PR}$$"
    assert outcomes(text)[-1] not in ("erratum", "query")


def test_another_value_of_one_letter_is_never_an_erratum():
    first = r"$$p = 3 \frac{E J}{r^3} \tag{1}$$ By (1), $$p = \frac{9}{4} \frac{E J}{r^3}$$"
    assert "erratum" not in outcomes(first + r" Hence $$p r^3 = 3 E J$$")
