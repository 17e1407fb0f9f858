"""Operators, differentials, figures, proportions and the look of old books."""

import pytest
import sympy
from sympy import Rational as R

from derive.reading.conventions import other_readings
from derive.reading.to_sympy import from_sympy, to_sympy
from derive.reports.typeset import Typesetter
from tests.helpers import read, relations

a, b, c, d, n, u, x, y = sympy.symbols("a b c d n u x y", real=True)


def named(name):
    return sympy.Symbol(name, real=True)


def unknown(name):
    return sympy.Function(name, real=True)


def last_side(content, name="test.md"):
    return read(content, name).statements[-1].sides[-1]


def book(body, preamble=""):
    return f"\\documentclass{{book}}\n{preamble}\n\\begin{{document}}\n{body}\n\\end{{document}}"


VALUES = [
    # The look of the page.
    (r"\phantomsection\hypertarget{eq}{}\index[names]{Euler} a + b", a + b),
    (r"a \kern-2.5ptb \hskip 1em plus 1fil + \penalty-100 c \mspace{3mu}", a * b + c),
    (r"\arraycolsep=0.5\tabcolsep a \raise.3ex\hbox{$b$}", a * b),
    # Scripts and roots.
    (r"a'{}^2 b + x_1{}^2", named("a'") ** 2 * b + named("x_1") ** 2),
    (r"{}_1U_t + {}_2U_t", named("_1U_t") + named("_2U_t")),
    (r"\surd\{a(b + c)\} + \surd 4", sympy.sqrt(a * (b + c)) + 2),
    (r"\underline{|n} + \genfrac{(}{)}{0pt}{}{5}{2}", sympy.factorial(n) + 10),
    (r"\frac{\begin{vmatrix} a & b \\ c & d \end{vmatrix}}{x}", (a * d - b * c) / x),
    # Numbers.
    (r"23°.5 + 1^\circ 30' 36''.36", R(250101, 10000)),
    (r".16\frac{2}{3}", R(1, 6)),
    (r"4½ × 6 + 1\frac14 + 1{\frac{1}{4}}", R(59, 2)),
    # Figures.
    (r"\angle ABC + 2\angle A'", named("angle_ABC") + 2 * named("angle_A'")),
    (r"\triangle ABC - \overline{AB}^2", named("triangle_ABC") - named("AB") ** 2),
    (r"\operatorname{arc} AB + \overset{\frown}{AB}", 2 * named("arc_AB")),
    (r"\sin RQP", sympy.sin(named("angle_RQP"))),
    # Functions that are not known.
    (r"\operatorname{cn} u \, \mathrm{sn}\,u", unknown("cn")(u) * unknown("sn")(u)),
    (r"\text{am}\,u + {\rm dn}\,2u", unknown("am")(u) + unknown("dn")(2 * u)),
    (r"\mathop{\rm sn}\nolimits^2 u", unknown("sn")(u) ** 2),
    (r"\max(a, b) + \Re(a + b)", unknown("max")(a, b) + unknown("Re")(a + b)),
    (r"\operatorname{sg}|x|", unknown("sg")(abs(x))),
    (r"\Gamma(n + 1)", unknown("Gamma")(n + 1)),
    # Functions that are.
    (r"\operatorname{erf}(a + b) + \operatorname{cosech} x", sympy.erf(a + b) + sympy.csch(x)),
    (r"a \operatorname{sec} x", a * sympy.sec(x)),
    (r"\operatorname{vers} x + 2\operatorname{hav} y", 2 - sympy.cos(x) - sympy.cos(y)),
    (r"\operatorname{covers} x + \operatorname{colog} y", 1 - sympy.sin(x) - sympy.log(y)),
    (r"\operatorname{ch} x + \mathfrak{Tg}\, y + ch", sympy.cosh(x) + sympy.tanh(y) + c * named("h")),
    (r"\sinh^{-1} x + \operatorname{argsh} x + \mathfrak{Ar}\,\mathfrak{Sin}\,x", 3 * sympy.asinh(x)),
    (r"\sec^{-1} x + \operatorname{arc}\sec x + \text{arc}\,\sec x", 3 * sympy.asec(x)),
    # Where an argument ends.
    (r"{\sin x}\, y", sympy.sin(x) * y),
    (r"\sin(x)^2 + \log(1 + x)^2", sympy.sin(x) ** 2 + sympy.log((1 + x) ** 2)),
    (r"\sin. x", sympy.sin(x)),
    # Differentials.
    (r"\frac{\delta U}{\delta v}", named("delta_U") / named("delta_v")),
    (r"\mathrm{e}^x \mathrm{d}t^2", sympy.exp(x) * named("dt") ** 2),
    (r"dx\,d^2y + dy\,dz", named("dx") * named("d2y") + named("dy") * named("dz")),
    (r"a\,\partial x", a * named("partial_x")),
    (r"\pi d^2 a + d b", sympy.pi * d**2 * a + d * b),
]  # fmt: skip


@pytest.mark.parametrize(("latex", "expected"), VALUES)
def test_value(latex, expected):
    (found,) = relations(latex, decimal="point")
    assert sympy.expand(found - expected) == 0


@pytest.mark.parametrize("latex", [latex for latex, _ in VALUES])
def test_typeset_form_reads_the_same(latex):
    statement = read(f"$${latex}$$", decimal="point").statements[0]
    again = " ".join(Typesetter().chain(statement))
    assert relations(again, decimal="point") == relations(latex, decimal="point")


@pytest.mark.parametrize(
    "latex",
    [
        r"\nabla^2 V",
        r"\iint x\,dx\,dy",
        r"\int \sqrt{du^2 + dv^2}",
        r"\lim_{m=\infty} x^m",
        r"\operatorname*{limit}_{m=\infty} x^m",
        r"\left(\frac{a, b}{p}\right)",
        r"5\,\underline{/30^\circ}",
        r"\lfloor x \rfloor",
        r"\|x\|",
        r"A \cup B",
        r"f \circ g",
        r"x^2 \Big|_0^1",
        r"\overline{2x}",
        r"\mathrm{d}(uv)",
        r"1.0\,2\,11\,4 \dots",
        r"2\ \angle_s",
    ],
)
def test_understood_without_a_value(latex):
    assert "opaque" in last_side(f"$$y = {latex}$$").node.kinds


def test_both_limits_may_name_the_index():
    assert relations(r"\sum_{m=1}^{m=4} m")[0].doit() == 10
    assert last_side(r"$$\sum_{m=1}^{k=4} m$$").node.kind == "opaque"


@pytest.mark.parametrize(
    ("latex", "kinds"),
    [
        ("a : b + 1 : c = x : y : z", ["ratio", "ratio"]),
        ("a + 1 : b :: c : d", ["frac", "frac"]),
        ("24 : 4 : 2 = 3", ["mul", "num"]),
    ],
)
def test_proportions(latex, kinds):
    (statement,) = read(f"$${latex}$$").statements
    assert [side.node.kind for side in statement.sides] == kinds
    assert statement.is_equation


def test_a_proportion_shifts_no_id():
    statements = read("$a = b$, $a : b :: c : d$, $c = d$").statements
    assert [s.name for s in statements] == ["formula-1", "formula-proportion-1", "formula-2"]


@pytest.mark.parametrize("word", ["and", "or", "Hence", "so "])
def test_a_word_of_the_prose_is_no_function(word):
    assert len(read(f"$$a = b \\quad \\text{{{word}}}\\, x = y$$").statements) == 2


def test_a_marked_letter_is_a_function_apart_from_the_bare_one():
    uses = r"$P_m(x) = 1$, $P = 2$, $P + 1 = 3$. "
    assert last_side(uses + r"$y = P\,P_m(a + b)$").node.args[1].kind == "apply"
    assert last_side(uses + r"$y = P(a + b)$").node.kind == "mul"


def test_a_letter_that_is_mostly_a_number_multiplies():
    uses = "$a(b) = 1$, " + "$a + a = 2a$, " * 10
    assert last_side(uses + "$y = a(b + c)$").node.kind == "mul"


def test_d_follows_the_book_unless_the_formula_uses_it_as_a_number():
    calculus = r"$\frac{dy}{dx} = 1$, $d = 2$. "
    assert last_side(calculus + r"$y = a\,dx$").node.symbols == {"a", "dx"}
    assert last_side(calculus + "$x(c + d) = cx + dx$").node.symbols == {"c", "d", "x"}
    assert last_side("$y = a\\,dx$").node.symbols == {"a", "d", "x"}


@pytest.mark.parametrize(
    ("latex", "variant", "expected"),
    [
        (r"y = \sin(x)^2", "exponent is inside", sympy.sin(x**2)),
        (r"y = \log(x)^2", "exponent is outside", sympy.log(x) ** 2),
        (r"a : b : c = x : y : u", "colons divide", x / y / u),
        (r"y = \frac{da}{db}", "d is a factor", a / b),
    ],
)
def test_the_other_reading_is_kept(latex, variant, expected):
    text = read(f"$${latex}$$")
    (statement,) = text.statements
    style = dict(other_readings(latex, statement.run.style, text.conventions))[variant]
    assert to_sympy(statement.reread(style=style).sides[1].node) == expected


@pytest.mark.parametrize(
    "name", "sech csch asec acsc asinh acosh atanh acoth asech acsch erf erfc".split()
)
def test_functions_go_to_sympy_and_back(name):
    node = last_side(f"$$\\operatorname{{{name}}} x$$").node
    assert (node.kind, from_sympy(to_sympy(node)).key) == ("call", node.key)


def test_declared_operators():
    preamble = r"\DeclareMathOperator{\sg}{\mathit{sg}\,}\DeclareMathOperator{\at}{arc\,tan}"
    side = last_side(book(r"$y = \sg x + \at x$", preamble), "book.tex")
    assert to_sympy(side.node) == unknown("sg")(x) + sympy.atan(x)


@pytest.mark.parametrize(
    ("preamble", "printed", "expected"),
    [
        ("", r"d'o\`u, re\c{c}u, d\'{e}j\`a, conna\^\i t, c\oe ur", "d'où, reçu, déjà, connaît, cœur"),
        ("", r'gr\"o\ss er "als"', 'größer "als"'),
        (r"\usepackage[german]{babel}", 'f"ur gr"o"ser', "für größer"),
    ],
)  # fmt: skip
def test_accents_reach_the_prose(preamble, printed, expected):
    (formula,) = read(book(f"{printed} $a = b$", preamble), "book.tex").document.formulas
    assert formula.before.strip() == expected
