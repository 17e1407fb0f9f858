"""Congruences, functions of whole numbers, matrices, old money and SI units."""

import pytest

from tests.helpers import claims, outcomes


def matrix(rows, kind="pmatrix"):
    body = r"\\".join("&".join(row.split()) for row in rows.split(";"))
    return rf"\begin{{{kind}}}{body}\end{{{kind}}}"


def last(text, name="test.md"):
    outcome = outcomes(text, name)[-1]
    if outcome in ("proved", "confirmed"):
        return "holds"
    return "raised" if outcome in ("erratum", "imprecise", "query") else "open"


A = matrix("1 2; 3 4")
EULER = r"$\phi(9) = 6$, $\phi(10) = 4$ and $\phi(12) = 4$. "
LEGENDRE = " and ".join(
    rf"$\left(\frac{{{a}}}{{{p}}}\right) = {value}$"
    for a, p, value in [(2, 7, 1), (3, 7, -1), (5, 11, 1)]
)
DIVISORS = "$(12, 18) = 6$ and $(35, 6) = 1$ and $(8, 20) = 4$. "
#: A text with ‹› for a gap, what makes it true, and what makes it false.
PAIRS = [
    (r"$$2^{10} \equiv ‹› \ (\text{mod}.~11)$$", "1", "2"),
    (r"$$2^{10} \equiv ‹› \quad (\text{mod. } 11)$$", "1", "2"),
    (r"$$2^{10} \equiv ‹› \quad \text{(mod 11)}$$", "1", "2"),
    (r"$$2^{10} \equiv ‹› \ (\mathrm{mod}\ 11)$$", "1", "2"),
    (r"$$2^{10} \equiv ‹› \ (mod. 11)$$", "1", "2"),
    (r"$$2^{10} \equiv ‹› \mod 11$$", "1", "2"),
    (r"$$2^{10} = ‹› \pmod{11}$$", "1", "2"),
    (r"So $2^{10} \equiv ‹›$ (mod 11).", "1", "2"),
    (r"So $2^{10} \equiv ‹›$ modulo $11$.", "1", "2"),
    (r"Reckon modulo $11$. Then $2^{10} \equiv ‹›$.", "1", "2"),
    (r"$$2^{10} \equiv 32^2 \equiv (-1)^2 \equiv ‹› \pmod{11}$$", "1", "2"),
    (r"$$3^{10^{12}} \equiv ‹› \pmod{11}$$", "1", "2"),
    (r"$$\frac{2}{3} \equiv ‹› \pmod{10}$$", "4", "6"),
    (r"$$(x + 1)(x + 2)(x + 3) \equiv x^3 + x^2 + x + ‹› \pmod{5}$$", "1", "2"),
    (r"$$\text{−}12\text{/}4 + 7 = ‹›$$", "4", "10"),
    (r"$$5.9\% \approx ‹›\%$$", "6", "8"),
    (r"$$17 \bmod 5 = ‹›$$", "2", "3"),
    (r"$$\max\{3,8\} - \min(2, -1) = ‹›$$", "9", "8"),
    (r"$$\operatorname{lcm}(4,6) = ‹›$$", "12", "24"),
    (EULER + r"$\phi(20) = ‹›$", "8", "6"),
    (LEGENDRE + r" and $\left(\frac{5}{17}\right) = ‹›$", "-1", "+1"),
    (DIVISORS + "$(1551, 984) = ‹›$", "3", "9"),
    (f"$${A} + 2{A} = {matrix('3 6; 9 ‹›')}$$", "12", "13"),
    (f"$${A}^T = {matrix('1 3; 2 ‹›', 'bmatrix')}$$", "4", "5"),
    (rf"$${A}^{{\top}} = {matrix('1 3; 2 ‹›')}$$", "4", "5"),
    (rf"$${A}^{{-1}} = -\frac{{1}}{{2}}{matrix('4 -2; -3 ‹›')}$$", "1", "2"),
    (rf"$$\det{A} = ‹›$$", "-2", "2"),
    (rf"$$\left|{matrix('1 2; 3 4', 'matrix')}\right| = ‹›$$", "-2", "2"),
    (f"$${matrix('1 a; 0 1')}{matrix('1 b; 0 1')} = {matrix('1 ‹›; 0 1')}$$", "a+b", "a-b"),
    (f"Let $A = {A}$. Then $A^2 = {matrix('7 10; 15 ‹›')}$.", "22", "23"),
    (r"$$\pounds 3\ 12s.\ 6d. \times 2 = \pounds 7\ ‹›s.$$", "5", "4"),
    ("So £10 ÷ 7 = £1 8s. ‹›d.", "6¾", "9"),
    ("So 2s. 6d. × 5 = 12s. ‹›d.", "6", "8"),
    (r"$$(12\ \text{N})(250\ \text{m}) = ‹›\ \text{kJ}$$", "3.00", "8.00"),
    (r"$$(2.0\,\mathrm{mA})(3.3\,\mathrm{k}\Omega) = ‹›\,\mathrm{V}$$", "6.6", "9.6"),
    (r"$$(4.0\ \mu\text{F})(12\ \text{V}) = ‹› \times 10^{-5}\ \text{C}$$", "4.8", "8.4"),
    (r"$$\frac{1}{2}(4.0\ \text{kg})(3.0\ \text{m/s})^2 = ‹›\ \text{J}$$", "18", "81"),
    (r"$$\frac{500\ \text{N}}{0.25\ \text{m}^2} = ‹›\ \text{kPa}$$", "2.0", "5.0"),
    (r"$$2 \cdot 50\ \text{kg} = ‹›\ \text{N}$$", "981", "891"),
]


@pytest.mark.parametrize(("text", "right", "wrong"), PAIRS)
def test_the_true_one_holds_and_the_false_one_is_raised(text, right, wrong):
    assert [last(text.replace("‹›", each)) for each in (right, wrong)] == ["holds", "raised"]


@pytest.mark.parametrize(
    "text",
    [
        r"$$x^3 - x \equiv 0 \pmod{6}$$",
        r"$$(1 + p)^3 \equiv 1 + 3p \pmod{p^2}$$",
        EULER + r"$\phi(p^k) = p^k - p^{k-1}$",
        LEGENDRE + r" and $\left(\frac{-1}{p}\right) = (-1)^{\frac{p-1}{2}}$",
        LEGENDRE + r" and $\left(\frac{2}{3}\right) \left(\frac{3}{5}\right) = \frac{2}{5}$",
    ],
)
def test_what_holds(text):
    assert last(text) == "holds"


@pytest.mark.parametrize(
    "text",
    [
        r"$$x^2 \equiv 2 \pmod{7}$$",
        r"$$\frac{p}{2} \equiv 0 \pmod{p}$$",
        r"$$\frac{1}{2} \equiv 3 \pmod{4}$$",
        r"$$3^4 \equiv 4$$",
        r"$$7 \equiv 1 \pmod{2\pi}$$",
        r"$$17 \bmod 5 = 7$$",
        r"$\phi(9) = 6$",
        r"$(12, 18) = 6$",
        DIVISORS + "$(2^2, 5^2) = (4, 25)$",
        DIVISORS + "$1 = (0, 1)$",
        EULER + r"$\phi(ab) = \phi(a)\phi(b)$",
        LEGENDRE + r" and $\left(\frac{p}{q}\right) = \left(\frac{q}{p}\right)$",
        f"$${A} = {matrix('1 2; 0 -2')}$$",
        f"$${A}{matrix('x; y')} = {matrix('5; 6')}$$",
        f"$$B{A} = {A}B$$",
        f"$${matrix('5; 2')} + {matrix('5; 3')} = {matrix('6; 3')}$$",
        r"$$\pounds 20\ 10s. = \pounds 1\ 0s.\ 6d.$$",
    ],
)
def test_what_is_left_open(text):
    assert last(text) == "open"


def test_money_in_plain_text():
    text = "It is £3, 12s. 6d. + £1 9s. 8d. = £5 3s. 2d. in all.\n"
    [claim] = claims(text, "test.txt")
    assert claim.verdict == "erratum"
    assert "£5 2s. 2d." in claim.reason


def test_upright_capitals_stay_letters_where_the_text_uses_them_so():
    assert last(r"$$\mathrm{A} + \mathrm{A} = 2\,\mathrm{A}$$") == "holds"


def test_the_user_may_say_that_a_bracketed_fraction_is_only_a_fraction():
    assert outcomes(LEGENDRE) == ["proved"] * 3
    assert "proved" not in outcomes(LEGENDRE, trust="bracketed-fraction")
