import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import Rational as R

from derive.reading.tokens import Splice, spell, spliced, tokenize
from derive.reports.typeset import Typesetter
from tests.helpers import claims, read, relations

a, b, c, d, u, x, y = sympy.symbols("a b c d u x y", real=True)


def named(name):
    return sympy.Symbol(name, real=True)


@pytest.mark.parametrize(
    ("latex", "expected"),
    [
        (r"\frac{280\,000}{700}", 400),
        (r"6,5 \cdot 0,297", R(19305, 10000)),
        (r"1{,}5 + 12.500,5", 12502),
        (r"12,500 \times 1.5", 18750),
        (r"3{\cdot}05 + 0\cdot 25", R(33, 10)),
        (r"2\frac{1}{2} + 2½ + \frac13", R(16, 3)),
        (r"0.1\dot{6} + 0.\overline{3}", R(1, 2)),
        (r"24 : 4 : 2 - 10 - 4", -11),
        (r"a (b + c)^2 d", a * (b + c) ** 2 * d),
        (r"a/bc", a / (b * c)),
        (r"-a^2 b^{-1}", -(a**2) / b),
        (r"\frac{d u}{4}", d * u / 4),
        (r"{a + b \over c}", (a + b) / c),
        (r"\sqrt[3]{27} + √(16)", 7),
        (r"||a| - b|", abs(abs(a) - b)),
        (r"\sin 2x \cos y", sympy.sin(2 * x) * sympy.cos(y)),
        (r"\operatorname{tg} 45^\circ + \sin 30°", R(3, 2)),
        (r"\binom{5}{2} + 3!", 16),
        (r"\begin{vmatrix} a & b \\ c & d \end{vmatrix}", a * d - b * c),
        (
            r"y_0'^2 + \mathfrak{A}_1 + \Delta y",
            named("y_0'") ** 2 + named("Afrak_1") + named("Delta_y"),
        ),
        (r"{}^{(1)}\delta_{k(k-1)}", named("^(1)delta_k(k-1)")),
        (r"M^0 + M^x", named("M^0") + named("M^x")),
        (r"x \cdot \text{Wert IV}", x * named("Wert_IV")),
        (r"\int_0^a y^2 dy (1 - y)", sympy.Integral(y**2 * (1 - y), (y, 0, a))),
        (r"σ₁ × x² − 1", named("sigma_1") * x**2 - 1),
    ],
)
def test_value(latex, expected):
    assert relations(latex) == [expected]


@pytest.mark.parametrize(
    ("latex", "numbers", "links"),
    [
        (r"a = b \dots \dots 54.", ["54"], [1]),
        (r"(19a) \quad a = b = c", ["19a"], [2]),
        (r"a = b \quad (1 a)", ["1a"], [1]),
        (r"II) 0 = a - b", ["II"], [1]),
        (r"a = b \tag{7}", ["7"], [1]),
        (r"a = b \quad \text{und} \quad c < d", ["", ""], [1, 1]),
        (r"\begin{aligned} a &= b \\ &= c \\ x &= y \end{aligned}", ["", ""], [2, 1]),
        (
            r"\left. \begin{aligned} a &= b \\ c &= d \end{aligned} \right\} \dots (2a)",
            ["2a", "2a"],
            [1, 1],
        ),
        (r"a \leq \begin{cases} 4 \\ 5 \end{cases}", ["", ""], [1, 1]),
        ("a = b$$\n\n$$= c", [""], [2]),
        (r"a = 2 (3)", [""], [1]),
    ],
)
def test_statements(latex, numbers, links):
    statements = read(f"$${latex}$$").statements
    assert ([s.number for s in statements], [len(s.relations) for s in statements]) == (
        numbers,
        links,
    )


def test_double_signs_are_two_statements():
    assert [(r.lhs, r.rhs) for r in relations(r"\mp a = b \pm c")] == [(-a, b + c), (a, b - c)]


def test_ditto_mark_repeats_the_unit():
    first, second = read("$$a = 3 \\text{ tm}^2$$\n\n$$b = 4 \\text{ „}$$").statements
    assert first.sides[1].unit.value == second.sides[1].unit.value


@pytest.mark.parametrize(
    "latex", [r"a = \frac{1}{2", r"a = (b", r"a = \mystery b", r"a = 2 \; 3", r"\frac{a = b}{c}"]
)
def test_unread_says_why_and_costs_only_itself(latex):
    first, second = claims(f"$${latex}$$\n\n$$1 + 1 = 2$$")
    assert (first.verdict, first.line, second.verdict) == ("unread", 1, "proved")
    assert first.reason


def trees():
    """Pairs of LaTeX and its meaning, written without the reader."""
    leaves = st.one_of(
        st.sampled_from(
            [("a", a), ("b", b), ("x_{1}", named("x_1")), (r"\sigma'", named("sigma'"))]
        ),
        st.integers(1, 9999).map(lambda n: (f"{n // 100},{n % 100:02}", R(n, 100))),
    )

    def grow(parts):
        def joined(shape, operation):
            return st.tuples(parts, parts).map(
                lambda p: (shape % (p[0][0], p[1][0]), operation(p[0][1], p[1][1]))
            )

        return st.one_of(
            joined("(%s + %s)", lambda p, q: p + q),
            joined(r"\left[%s - (%s)\right]", lambda p, q: p - q),
            joined(r"%s \cdot %s", lambda p, q: p * q),
            joined(r"%s \left(1 + %s\right)", lambda p, q: p * (1 + q)),
            joined(r"\frac{%s}{1 + (%s)^2}", lambda p, q: p / (1 + q**2)),
        )

    return st.recursive(leaves, grow, max_leaves=7)


@given(trees())
def test_round_trip(tree):
    latex, meaning = tree
    (read_back,) = relations(latex, decimal="comma", functions="")
    typeset = " ".join(Typesetter().chain(read(f"$${latex}$$", decimal="comma").statements[0]))
    assert sympy.cancel(read_back - meaning) == 0
    assert relations(typeset, decimal="comma") == [read_back]


@given(trees())
def test_every_node_knows_its_place(tree):
    content = f"Text.\n\n$${tree[0]}$$"
    for node in read(content, decimal="comma").statements[0].sides[0].node.walk():
        if node.kind in ("num", "sym", "frac", "group"):
            (again,) = read(f"$${content[node.start : node.end]}$$", decimal="comma").statements
            assert again.sides[0].node.key == node.key


@given(
    st.text("ab12 +{}", max_size=12),
    st.integers(0, 12),
    st.integers(0, 12),
    st.text("xy3-", max_size=3),
)
def test_splicing_tokens_is_editing_the_text(text, start, end, new):
    text = " ".join(text.split())
    start, end = sorted((min(start, len(text)), min(end, len(text))))
    assert (
        spell(spliced(list(tokenize(text)), [Splice(start, end, new)]))
        == text[:start] + new + text[end:]
    )


def test_limits_that_name_their_variable_keep_to_it():
    (relation,) = relations(r"a = \int_{x=0}^1 \int_{y=0}^2 x \, dx \, dy")
    assert relation.rhs.doit() == 1


def test_a_sum_of_differentials_over_one_is_no_derivative():
    (relation,) = relations(r"a = \frac{d y - d x}{d x}")
    assert not relation.has(sympy.Derivative)


@pytest.mark.parametrize(
    ("content", "goes_on"),
    [
        (r"$h=\frac{M}{H}\ .\ .\ .$ (1)", False),
        (r"$h=\frac{M}{H}\ .\ .\ .\ .\ .\ .$", False),
        (r"$l=\frac{a}{2}\,[m+\sqrt{m\,(m+1)}]\ .\ .$ (5)", False),
        (r"$$h=\frac{M}{H} \ .\ .\ .\ (1)$$", False),
        (r"$A=b+c+d\ .\ .\ .\ .\ .\ .$ (2)", False),
        (r"$s=1+x+x^2+\ .\ .\ .\ .\ .$ (2)", True),
        (r"$s=1+x+x^2\ .\ .\ .$ (2)", True),
        (r"$p=(1-x)(1-x^2)\ldots$ (3)", True),
        (r"$p=n(n-1)\ldots$ (3)", True),
        (r"$p=a_1 a_2\ldots$ (3)", True),
        (r"$p=2^a 3^b\ldots$ (3)", True),
        (r"$p=a b\ldots$", True),
    ],
)
def test_leaders_are_no_ellipsis(content, goes_on):
    (statement,) = read(content).statements
    assert ("opaque" in statement.sides[-1].node.kinds) == goes_on
