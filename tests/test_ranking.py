"""Which repair comes first, which are never offered, and what is said of origin and effect."""

from dataclasses import asdict

import pytest

from benchmarks.first_repairs import report
from benchmarks.labels import Label
from benchmarks.results import Book
from derive.computing.comparing.findings import Setting
from derive.computing.slips.absurd import is_absurd
from derive.computing.slips.cases import Case
from derive.computing.slips.confusions import respell
from derive.computing.slips.edits import Slips
from derive.context.spellings import source_of
from tests.helpers import claims, is_raised, read


def wrong(text, **settings):
    return next(filter(is_raised, claims(text, **settings)))


def link(formula):
    return Case.of(read(f"$${formula}$$").statements[0], 0, 1, Setting()).link


@pytest.mark.parametrize(
    ("printed", "absurd", "sound"),
    [
        (r"a^{\frac{n}{m}} = b", r"a^{\frac{0}{m}} = b", r"a^{\frac{2}{m}} = b"),
        (r"\frac{1}{2} a = b", r"\frac{2}{2} a = b", r"\frac{3}{2} a = b"),
        (r"\frac{a}{2 p} = b", r"\frac{a}{1 p} = b", r"\frac{a}{p} = b"),
        ("6 y = b", "6 y y = b", "6 y^2 = b"),
        ("M = q l^2", "2 M = q l^2", r"M = \frac{q l^2}{2}"),
        ("x_2 = -4", "-x_2 = -4", "x_2 = 4"),
        ("a = 1780000", "a = 178.0000", "a = 178000"),
        (r"30 \approx 80°", r"80 \approx 80°", r"79 \approx 80°"),
    ],
)
def test_an_edit_may_not_leave_what_nobody_prints(printed, absurd, sound):
    source = source_of(read(f"$${printed}$$"))
    assert is_absurd(link(printed), link(absurd), (), source)
    assert not is_absurd(link(printed), link(sound), (), source)


def test_the_name_of_a_line_takes_no_exponent_inside():
    printed, source = link("OD = b"), source_of(read("$$OD = b$$"))
    squares = [s for s in Slips((printed.left.node,), source, [], None) if "2 lost" in s.cause]
    refused = {s.node.value: is_absurd(printed, printed, (s,), source) for s in squares}
    assert refused == {"O": True, "D": False}


def test_a_raised_unit_is_kept():
    assert respell("9^k,20", "92.0", ",") == "92^k,0"


QUOTIENT = r"$$\frac{0,422 \cdot 1400}{840} = 0,737$$"


def test_the_operand_that_stands_above_comes_first_and_the_result_stands():
    alone = wrong(QUOTIENT)
    assert alone.repairs[0].latex.endswith("0,703") and "the result is off" in alone.effect
    claim = wrong(f"Der Durchmesser ist 0,442 m.\n\n{QUOTIENT}\n\n$$0,737 \\cdot 2 = 1,474$$")
    assert "0,442" in claim.repairs[0].latex and "printer or OCR" in claim.repairs[0].origin
    assert claim.effect is None


def test_a_decimal_mark_read_as_a_sign():
    assert "6,12" in wrong(r"$$3,14 \times 6 \times 12 = 19,2$$").repairs[0].latex


def test_no_origin_is_named_without_evidence():
    repairs = wrong("$$7731 - 7078 = 633$$").repairs
    assert repairs and all(repair.origin.startswith("not known") for repair in repairs)


@pytest.mark.parametrize(
    ("exercise", "answer", "right"),
    [
        ("Expand $(x+2)^2$.", "x^2+x+4", "x^2+4x+4"),
        ("Expand $(x+2)$.", "x^2+4x+4", "(x+2)^2"),
        ("Expand $(2a+1)^2$.", "4a2+4a+1", "4a^2+4a+1"),
        ("Factor $x^5+y^5$.", "(x+y)(x^2-xy+y^2)", "x^3+y^3"),
        ("Factor $x^12-y^12$.", "(x^6+y^6)(x^6-y^6)", "x^{12}-y^{12}"),
        ("Factor $a^4b^8-l$.", "(a^4b^4+1)(a^4b^4-1)", "a^8b^8-1"),
    ],
)
def test_rarer_slips_in_an_exercise_or_its_answer(exercise, answer, right):
    claim = wrong(f"1. {exercise} *Ans.* ${answer}$.", trust="answer")
    assert f"${right}$" in (claim.repairs or claim.exercise.repairs)[0].latex


def test_the_benchmark_counts_first_repairs_against_the_labels():
    found = claims("$$6,5 \\cdot 0,297 = 1,39$$\n\n$$7731 - 7078 = 633$$")
    labels = [
        Label("test.md", 1, "real", "", corrected=[r"6,5\cdot 0,297=1,93"]),
        Label("test.md", 3, "real", "", corrected=["7711 - 7078 = 633"]),
    ]
    summary, missed = report([Book("test.md", list(map(asdict, found)), 0)], labels, True)
    assert "1 of 2" in summary and missed.startswith("test.md:3")
