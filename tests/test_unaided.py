"""What a text with no check file shows against itself, and what must be left alone."""

import pytest

from tests.helpers import claims, is_raised

FLAGGED = ("erratum", "imprecise")


def flagged(text):
    return [claim for claim in claims(text) if claim.verdict in FLAGGED]


def table(rows):
    lines = ["| " + " | ".join(map(str, row)) + " |" for row in rows]
    return "\n".join([lines[0], "|" + "---|" * len(rows[0]), *lines[1:]]) + "\n\n"


#: A text with a gap, what is right there, and a misprint of it.
MISPRINTS = {
    "rearranged": (
        r"$$T = 2 \pi \sqrt{\frac{J}{m g s}}$$ hence $$J = \frac{m g s T^2}{%s \pi^2}$$",
        "4",
        "2",
    ),
    "rearranged, 1 for l": (r"$$f = \frac{P l}{E F}$$ und $$P = \frac{f E F}{%s}$$", "l", "1"),
    "cited": (
        "$$s = u t + \\frac{a t^2}{2} \\quad (4)$$\n\nSo much for the law.\n\n"
        "From (4) we have $$a = \\frac{2 (s %s u t)}{t^2}$$",
        "-",
        "+",
    ),
    "definition put in": (
        "Here $Q = a b c$.\n\nThe weight is $$G = \\frac{Q g}{3} = \\frac{a b c g}{%s}$$",
        "3",
        "8",
    ),
    "value after its formula": (r"Let $y = x^2 - 4x + 7$; when $x = 5$, $y = %s$.", "12", "17"),
    "angle given in degrees": (r"Given $B = 35^\circ 16'$. $$\sin B = %s$$", "0.5774", "0.5714"),
    "arc in degrees": (r"$$\tan^{-1} 1 = %s^\circ$$", "45", "48"),
    "derivative further on": (
        r"Differentiate $y = (x + 1)(x + 3)$. Since $1 + 3 = 4$, the answer is easy. "
        r"Now $$\frac{dy}{dx} = 2x + %s$$",
        "4",
        "3",
    ),
    "bracket between limits": (
        r"$$\int_{x=1}^{x=2} x^2\,dx = \left[\frac{x^3}{%s}\right]_1^2$$",
        "3",
        "2",
    ),
    "divergent integral": (r"$$\int_0^\infty x^2 e^{%sx}\,dx = 2$$", "-", "+"),
    "integral over a pole": (r"$$\int_0^\infty \frac{dx}{4 %s x^2} = \frac{\pi}{4}$$", "+", "-"),
    "integral with a parameter": (
        r"$$\int_0^\infty \frac{dt}{\cosh t + a} = 2\int_1^\infty \frac{du}{u^2 + 2au + %s}$$",
        "1",
        "4",
    ),
    "division by zero": (r"$$\frac{p^2 - q^2}{p - %s} = p + q$$", "q", "p"),
    "imaginary roots": (r"$$(2 + \sqrt{-3})(2 - \sqrt{-3}) = %s$$", "7", "1"),
    "a letter twice": (r"$$u + v = v + %s$$", "u", "v"),
    "bound letter set free": (r"$$\int_0^x 2 t\,dt = %s^2$$", "x", "t"),
    "one function for another": (
        r"$$f(x) + g(x) - \{f(x) - g(x)\} = 2 %s(x)$$",
        "g",
        "f",
    ),
    "equal sides": (r"We know that $\sqrt{%s} < 3$.", "8", "9"),
    "foot-pounds": (r"$$7200 \text{ ft.-lbs.} = %s \text{ in.-lbs.}$$", "86400", "68400"),
    "unit's exponent": (
        r"Let $b = 12$ cm and $h = 20$ cm. $$J = \frac{b h^3}{12} = 8000 \text{ cm}^%s$$",
        "4",
        "3",
    ),
    "function in a heading": (
        table([["Angle", "Sine"], [10, ".1736"], [20, "%s"], [30, ".5000"], [40, ".6428"]]),
        ".3420",
        ".3920",
    ),
    "word in a heading": (
        table([["No.", "Cubes"], [11, 1331], [12, "%s"], [13, 2197], [14, 2744]]),
        "1728",
        "1278",
    ),
}


@pytest.mark.parametrize(("text", "right", "wrong"), MISPRINTS.values(), ids=MISPRINTS)
def test_the_right_form_holds_and_the_misprint_is_raised_once(text, right, wrong):
    at = text.index("%s")
    sound = claims(text % right)
    covering = [c for c in sound if c.offset <= at < c.offset + len(c.printed)]
    assert not any(map(is_raised, sound))
    assert any(claim.verdict in ("proved", "confirmed") for claim in covering)
    (claim,) = filter(is_raised, claims(text % wrong))
    assert claim.offset <= at < claim.offset + len(claim.printed)


@pytest.mark.parametrize(
    "text",
    [
        # An equation is applied to other letters, or has a twin for another case.
        r"$$\sigma = \frac{M e}{J}$$ also $$J = \frac{M e}{k}$$",
        r"$$A = \frac{P b}{l}$$ und $$B l = P b$$",
        r"$$x + y + z = a$$ $$x + y = a + z$$",
        r"$$\sigma = \frac{P}{F} + \frac{M}{W}$$ und $$\sigma = \frac{P}{F} - \frac{M}{W}$$",
        "$$v = u + a t \\quad (1)$$\n\nLet it be retarded. From (1) we have $$v = u - a t$$",
        "$$2x + 3y = 12 \\quad (1)$$\n\nSubtracting this from (1), $$2x + y = 12$$",
        "$$y = x^3$$\n\nA second curve lies below the axis, and there $$\\frac{dy}{dx} = -3x^2$$",
        r"$$\int b\,dy = \frac{b y}{2}$$",
        # It is to be solved.
        r"Solve $2(x + 3) = 2x + 5$.",
        r"Find $\theta$ if $\cos^2\theta - \sin^2\theta = 1$.",
        r"$$\frac{x}{x} = 0$$ has no solution.",
        r"$$(x + 1)(x + 2) = x^2 + 2x + 2$$ gives $x = 0$.",
        "Solve these equations:\n\n1. $3(x - 2) = 2x - 6$\n2. $4(x + 1) = 4x + 3$",
        # Only a repair that makes a side vanish would make it an identity.
        r"$$a + b = b + a$$ $$u - v = 0$$ $$a b = b a$$",
        r"$$a_n = a_n + 2 c_n$$",
        r"It is satisfied by $$x = 1, y = \frac{8}{7} x = 2, y = \frac{17}{7}$$",
        # Its letters are no numbers.
        r"For quaternions $i j = -j i$, and $a b - b a = 1$.",
        r"The number is such that $4 \times abcd = dcba$.",
        r"$$E_n = 2^n E_n(1/2)$$",
        r"$$T(7) = T(6) + T(5)$$",
        # It is right in a usage of its own.
        r"The principal value is $\int_{-1}^{2} \frac{dx}{x} = \log 2$.",
        r"$$\int_0^\infty \frac{\sin x}{x} dx = \frac{\pi}{2}$$",
        r"$$\int_0^\infty \frac{x^{a-1}}{1 - x} dx = \pi \cot a\pi$$",
        r"If $a$ and $b$ are negative, $\sqrt{-a}\sqrt{-b} = \sqrt{a b}$.",
        r"$$\sqrt[4]{-1} = \frac{1 - \sqrt{-1}}{\sqrt{2}}$$",
        r"$$\sin^{-1} \tfrac12 = 150^\circ$$",
        r"$$\log 456 = 2.65896$$ $$\log 0.0456 = 8.65896$$",
        r"$$\int e^x dx = e^x$$ For the parabola $e = 1$.",
        r"$$d < \frac{4 \cdot 5 f}{V} < \frac{20 f}{V}$$",
        r"We should have $1 < 0$. This is impossible.",
        r"$$4 \times 25 = 100 + 20 = 120$$",
        r"$$F = 2 \cdot 12/18 = 432 \text{ cm}^2$$",
        r"$$[x \log x]_0^1 = 0$$ $$[A]_i^j = [B]_j^i$$",
        # Units change on the way.
        r"Let $\theta = 30^\circ$ and $r = 2$. Then $s = r\theta = 1.047$.",
        r"$$l = 50 \text{ m}, \quad h = 2 \text{ m}, \quad i = \frac{h}{l} = 4$$ per cent",
        r"Let $b = 2$ ft. and $h = 3$ in. Then $$F = b h = 72$$",
        r"Let $h = 10$ cm. $$W = \frac{h^2}{6} = 16.7 \text{ cm}^3$$",
        r"$$m = \frac{a}{b} = 2.$$ $$n = \frac{a}{b} = 3.$$",
    ],
)
def test_what_may_be_meant_as_printed_is_not_accused(text):
    assert not flagged(text)


@pytest.mark.parametrize(
    "text",
    [
        r"$f(t)$ is odd if $$f(x) = -f(-x)$$",
        r"$f(t)$ is additive: $$f(x + y) = f(x) + f(y)$$",
        r"$F(t)$ is such that $$\sqrt{F(0)} = 1$$",
        r"Dividing by $7 = 7$ changes nothing.",
    ],
)
def test_what_is_no_identity_or_cannot_fail_is_not_proved(text):
    assert claims(text)[-1].verdict in ("given", "unchecked")


def matrices(first="4.000", inner="0.28571"):
    # The inverse of the tridiagonal matrix (4, 1) of order 3 is (15, -4, 1; 16, -4; 15) / 56.
    matrix = [
        ["a", "b", "c"],
        [first, "1.000", ""],
        ["1.000", "4.000", "1.000"],
        ["", "1.000", "4.000"],
    ]
    inverse = [
        ["p", "q", "r"],
        ["0.26786", "-0.07143", "0.01786"],
        ["-0.07143", inner, "-0.07143"],
        ["0.01786", "-0.07143", "0.26786"],
    ]
    return table(matrix) + "Its inverse:\n\n" + table(inverse)


def test_a_matrix_and_its_inverse():
    assert not flagged(matrices())
    (claim,) = flagged(matrices(inner="0.23571"))
    assert (claim.printed, claim.expected) == ("0.23571", "0.28571")


def test_a_wrong_cell_of_the_matrix_is_not_blamed_on_its_inverse():
    assert [claim.printed for claim in flagged(matrices(first="4.600"))] == ["4.600"]


def test_a_heading_may_be_indented():
    text = "Let $x = 2$.\n\n # Next\n\nThen $x^2 = 9$."
    assert claims(text)[-1].verdict == "given"


def test_an_empty_subscript_stops_no_claim():
    (claim,) = claims(r"$$\sin(180^\circ - x) = \sin x_\quad \cos(90^\circ + x)$$")
    assert claim.verdict == "given"
