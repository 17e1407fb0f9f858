"""A standard result is known by what its letters mean, in the form that its author gives it."""

import pytest

from tests.helpers import claims

ROD = "A rod of length $l$, area $A$ and modulus of elasticity $E$ carries the force $P$. "
STRESS = "Let $k$ be the stress, $P$ the force and $F$ the area. "
DRUM = "The drum has a diameter 500 mm and makes 40 revolutions a minute. The velocity is"
CONFIRMED = [
    (ROD + "Let $s$ be the extension.", r"s = \frac{P l}{E A}", "Bar under an axial force"),
    (ROD + "Let $s$ be the extension.", "E A s - P l = 0", "Bar under an axial force"),
    (ROD + "Let $s$ be the extension.", r"P_1 = \frac{E A_1 s_1}{l_1}", "Bar under an axial"),
    (
        "Es sei $l$ die Länge, $F$ der Querschnitt, $P$ die Kraft, $\\alpha$ die Dehnungszahl und "
        "$\\lambda$ die Verlängerung.",
        r"\lambda = \frac{\alpha P l}{F}",
        "Bar under an axial force",
    ),
    (STRESS + "Let $m$ be the factor of safety.", "m P = k F", "apart from the author's factor m"),
    (STRESS, r"k = \frac{P \cos \beta}{F}", "apart from the author's factor"),
    (ROD + "Let $U$ be the work.", r"U = \Sigma \frac{P^2 l}{2 E A}", "summed over the members"),
    (
        "Es sei $M$ das Drehmoment, $N$ die Leistung und $n$ die Drehzahl.",
        r"M = 716{,}2 \frac{N}{n}",
        "rounded coefficient",
    ),
    (
        "Let $v$ be the velocity, $r$ the radius and $n$ the number of revolutions.",
        r"v = \frac{2 \pi r n}{60}",
        "speed",
    ),
    (DRUM, r"v = \frac{0.5 \pi \cdot 40}{60}", "0.5 for the diameter, 40 for the revolutions"),
    ("Let $F$ be the force and $m$ the mass.", r"F = m \frac{d^2 x}{d t^2}", "Moving mass"),
    ("The deflection is", r"f = \frac{5 p l^4}{384 E J}", "do not name that case"),
    (
        "A beam carries a uniform load. The moment is",
        r"M = \frac{w l^2}{8}",
        "leaves open of which model",
    ),
]
QUERIED = [
    (
        "Let $v$ be the velocity and $r$ the radius, at $n$ revolutions.",
        r"v = \frac{\pi r n}{60}",
        "{30}",
    ),
    (ROD + "Let $s$ be the extension.", r"s = P \frac{1}{A E}", r"\frac{l}{A E}"),
    (ROD + "Let $U$ be the work.", r"U = \frac{P^3 l}{2 E A}", "P^2"),
    (
        "Es sei $N$ die Leistung, $P$ die Kraft und $v$ die Geschwindigkeit.",
        r"N = \frac{P v}{57}",
        "{75}",
    ),
    (STRESS + "A second rod has the area $F'$.", r"k' = \frac{P'}{F}", "{F'}"),
]
SILENT = [
    (
        "Let $S$ be the force in a rod, $W$ the weight and $\\theta$ the angle.",
        r"S = W \tan \theta",
    ),
    ("Hence, under the load,", r"k = \frac{P}{F}"),
    ("Let $k$ be the price, $P$ the force and $F$ the area.", r"k = \frac{P}{F}"),
    ("Let $P$ be the force and $Q$ the weight.", "P + Q = 0"),
    (STRESS, r"k = \frac{P}{3 F}"),
    (STRESS, r"k = \frac{\xi P}{F}"),
    (DRUM, r"v = \frac{0.7 \pi \cdot 40}{60}"),
    ("A fixed beam has a uniform load. In practice the moment is", r"M = \frac{w l^2}{8}"),
]


def last(words, formula):
    return claims(f"{words}\n\n$${formula}$$\n")[-1]


@pytest.mark.parametrize(("words", "formula", "reason"), CONFIRMED)
def test_a_result_is_known_by_its_letters(words, formula, reason):
    claim = last(words, formula)
    assert (claim.verdict, claim.basis) == ("confirmed", "mechanics")
    assert reason in claim.reason


@pytest.mark.parametrize(("words", "formula", "mended"), QUERIED)
def test_a_slip_from_what_the_letters_mean_is_queried(words, formula, mended):
    repair = last(words, formula).query.repairs[0]
    assert mended in repair.latex
    assert last(words, repair.latex).basis == "mechanics"


@pytest.mark.parametrize(("words", "formula"), SILENT)
def test_a_shape_alone_proves_nothing(words, formula):
    claim = last(words, formula)
    assert claim.printed == formula and claim.verdict == "given"
