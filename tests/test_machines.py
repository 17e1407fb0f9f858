"""Each stored result for bars, machines and engines is what a second method gives."""

import inspect

import pytest
import sympy

from derive.errors import MechanicsError
from derive.mechanics.equations import equation, grown, solved
from derive.mechanics.machines.levers import effort
from derive.standard.models import CASES
from derive.standard.store import ITSELF, results
from tests import second_methods
from tests.helpers import claims

MODULES = "bars stresses springs joints motion dynamics vibrations levers gears friction engines"


def module(case):
    return case.model.__module__.rpartition(".")[2]


@pytest.mark.parametrize(
    "case",
    [each for each in CASES if module(each) in MODULES.split()],
    ids=lambda case: f"{module(case)}.{case.model.__name__}",
)
def test_a_second_method_gives_the_same(case):
    method = getattr(second_methods, module(case).upper())[case.model.__name__]
    stored = [each for each in results() if each.english.startswith(f"{case.english}: ")]
    for point in range(2):
        values = {name: row[point] for each in stored for name, row in each.samples.items()}
        found = method(*(values[name] for name in inspect.signature(method).parameters))
        expected = [abs(each.samples[ITSELF][point]) for each in stored]
        assert list(map(abs, found)) == pytest.approx(expected, rel=2e-6)


@pytest.mark.parametrize(
    ("words", "formula", "structure"),
    [
        (
            "A flat pivot of radius $r$ carries the load $W$, with the coefficient of friction $f$. "
            "The moment of friction is",
            "M = f W r / 2",
            "Worn flat pivot",
        ),
        (
            "Ein Tragzapfen vom Halbmesser $r$ trägt die Last $P$; $f$ ist der Reibungskoeffizient. "
            "Das Reibungsmoment ist",
            "M = f P r",
            "Journal",
        ),
        (
            r"Une vis d'inclinaison $\alpha$ élève la charge $Q$; $\varphi$ est l'angle de "
            "frottement. L'effort est",
            r"P = Q \tan(\alpha + \varphi)",
            "Slope or thread, raising",
        ),
        (
            "Two springs of stiffness $k_1$ and $k_2$ act in parallel. Their joint stiffness is",
            "k = k_1 + k_2",
            "Springs in parallel",
        ),
        ("The period of a pendulum of length $l$ is", r"T = 2 \pi \sqrt{l / g}", "Simple pendulum"),
        (
            "Eine Blattfeder hat $n$ Blätter der Breite $b$, Dicke $h$ und Länge $l$ und trägt die "
            "Last $P$. Die Durchbiegung ist",
            r"f = \frac{6 P l^3}{n b h^3 E}",
            "laminated spring",
        ),
    ],
)
def test_the_words_of_a_machine_lead_to_its_result(words, formula, structure):
    (claim,) = claims(f"{words}\n\n$${formula}$$\n")
    assert claim.verdict == "confirmed" and structure in claim.reason


def test_a_callers_symbol_is_not_taken_for_the_unknown():
    F, s = sympy.symbols("F s", positive=True)
    assert effort(F, s).expr == F * s


def test_equations_that_leave_the_unknown_open_are_refused():
    x, y = sympy.symbols("x y", real=True)
    with pytest.raises(MechanicsError, match="do not settle"):
        solved(x, equation("Two roots", x**2, 4))
    with pytest.raises(MechanicsError, match="do not settle"):
        solved(x, equation("One of two", x, y), others=[y])
    with pytest.raises(MechanicsError, match="not in proportion"):
        grown("Faster", x, x**2, 1, 1)
