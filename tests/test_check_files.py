"""What a check file can say, and that it cannot pass while judging nothing."""

import re

import pytest

from derive.reading.text import load
from derive.reports.module import module_source
from derive.running.config import Options
from derive.running.perform import perform
from derive.running.project import select

HEAD = 'from derive import Audit\naudit = Audit("w")\n'
SYMBOLS = 'x, y, l, w, B, C = audit.symbols("x y l w B C")\n'


@pytest.fixture
def check(folder):
    """The calls begin in line 4."""

    def run(text, calls):
        folder.write("transcriptions/w.md", f"---\ndecimal: comma\n---\n{text}\n")
        path = folder.write("checks/w.py", HEAD + SYMBOLS + calls)
        (job,) = select([str(path)], False, Options()).jobs
        (work,) = perform(job).works
        return work

    return run


def verdicts(work):
    return [claim.verdict for claim in work.claims]


@pytest.mark.parametrize(
    ("text", "call", "why"),
    [
        ("Span $l$: $C = wl/4$ <!-- label: c -->", 'follows("c", given={C: w})', r"is \$l\$"),
        ("$B = w$, $C = l$ <!-- label: c -->", 'follows("c", given={C: w})', "none of its symbols"),
        ("Span $l$: $C = wl/4$ <!-- label: c -->", 'given("c", why="a datum")', "no relation"),
        ("Span $l$: $3,5$ <!-- label: c -->", 'equals("c", 3)', "letter l alone"),
        ("$C = wl/4$ <!-- label: c -->", 'follows("c:2", given={C: w})', "names no link"),
        ("|a|b|\n|-|-|\n|1|2|", 'table("table-1", [[None]])', "no value meets"),
    ],
)
def test_a_call_that_judges_nothing_is_an_error(check, text, call, why):
    work = check(
        f"{text}\n\n$$y = 2x \\tag{{9}}$$", f'audit.{call}\naudit.follows("9", given={{y: x}})'
    )
    (problem,) = work.problems
    assert re.search(rf"w\.py:4: nothing is .*{why}", problem)
    assert work.claims[-1].verdict == "erratum"


@pytest.mark.parametrize(
    ("call", "why"),
    [
        ('reads("9", symbols={w: y}, why="OCR")', "has no w"),
        ('follows("9", given={y: x})', "override"),
    ],
)
def test_a_call_without_effect_on_what_is_judged_is_a_note(check, call, why):
    work = check("$$y = 2x \\tag{9}$$", f'audit.{call}\naudit.follows("9", given={{y: 2 * x}})')
    (note,) = work.notes
    assert re.search(rf"w\.py:4: nothing is .*{why}", note)
    assert (verdicts(work), work.problems) == (["proved"], [])


TEE = """
import sympy
from derive.mechanics import *
b, c, d, h, F, z, a, P = sympy.symbols("b c d h F z a P", positive=True)
x, l = sympy.symbols("x l", positive=True)
flange, web = Rectangle(b, d, NoTension()), Rectangle(c, h, NoTension(), d)
tee = Section(flange, web, Bars(F, h, 1)).in_bending()
beam = Frame({"A": (0, 0), "B": (l, 0)}, [Member("A", "B")], {"A": "pinned", "B": "roller"})
moment = beam.solve(PointLoad("A-B", y=-P, at=a)).moment("A-B", at=x)
"""
IN_FLANGE = "in the case that F*d - F*h + b*d**2/2 >= 0"


@pytest.mark.parametrize(
    ("formula", "given", "ending"),
    [
        (r"x = \frac{F}{b} (\sqrt{1 + \frac{2 b h}{F}} - 1)", "{x: tee.neutral_axis}", IN_FLANGE),
        (r"b x^2 - (b - c) (x - d)^2 = 2 (h - x) F", "{x: tee.neutral_axis}", "b*d**2/2 < 0"),
        (r"z = h - \frac{x}{3}", "{x: tee.neutral_axis, z: tee.lever_arm}", IN_FLANGE),
        (r"C = P a \frac{l - x}{l}", "{C: moment}", "a/l <= x/l"),
        (r"C = 2 x - x", "{C: x, B: moment}", "it follows"),
    ],
)
def test_a_formula_of_one_case_is_proved_with_its_condition(check, formula, given, ending):
    work = check(f"$${formula} \\tag{{1}}$$", f'{TEE}audit.follows("1", given={given})')
    assert (verdicts(work), work.problems) == (["proved"], [])
    assert ending in work.claims[0].reason
    assert ("in the case" in work.claims[0].reason) == ("B:" not in given)


@pytest.mark.parametrize("right", [r"P a \frac{l - x}{l}", r"P x \frac{l - a}{l}"])
def test_a_formula_of_no_case_is_repaired_to_the_nearest(check, right):
    calls = f'{TEE}audit.follows("1", given={{C: moment}})\naudit.equals("e", moment)'
    wrong = right.replace("-", "+")
    text = f"$$C = {wrong} \\tag{{1}}$$\n\nSo ${right}$ <!-- label: e -->"
    first, second = check(text, calls).claims
    assert (first.verdict, first.repairs[0].latex) == ("erratum", f"C = {right}")
    assert second.verdict == "proved" and "in the case that" in second.reason


def test_a_case_that_the_conditions_rule_out_proves_nothing(check):
    value = "Derived(sympy.Piecewise((a, a > l), (l, True))).provided('a is short', 2 * a < l)"
    work = check("$$C = a \\tag{1}$$", f'{TEE}audit.follows("1", given={{C: {value}}})')
    assert verdicts(work) == ["erratum"]


def test_a_second_comment_labels_the_formulas_after_the_first(check):
    text = "$B = w$ <!-- label: b -->, and $C = l$ <!-- label: c -->"
    work = check(text, 'audit.follows("b", given={B: w})\naudit.follows("c", given={C: 2 * l})')
    assert (verdicts(work), work.problems) == (["proved", "erratum"], [])


@pytest.mark.parametrize("text", ["$C = wl/4$ (2)", "2 . . . $C = wl/4$"])
def test_a_number_beside_a_formula_names_it(check, text):
    assert verdicts(check(text, 'audit.follows("2", given={C: w * l / 5})')) == ["erratum"]


def test_one_name_everywhere(check, folder):
    text = "# Beam\n\nSpan $l$ and\n\n$$w l$$\n\n$$B = w l/2$$\n\nwith $w$, so $C = w l/4$"
    shown = [claim.id for claim in check(text, "").claims]
    source = module_source(load(folder.path / "transcriptions" / "w.md", everything=True))
    expression, *names = re.findall(r"'(.*)': \[", source)
    assert shown == [f"w/{name}" for name in names]
    calls = f"audit.follows({names[0]!r}, {shown[1]!r}, given={{B: w * l / 2, C: B}})\n"
    work = check(text, f"{calls}audit.equals({expression!r}, w * l)")
    assert (verdicts(work), work.problems) == (["proved", "proved", "erratum"], [])


def test_an_unknown_name_gets_the_nearest(check):
    work = check("$B = w$, $C = l$ <!-- label: left right -->", 'audit.follows("Rigth", given={})')
    assert "the nearest: 'right'" in work.problems[0]


SQUARES = "<!-- label: t -->\n\n|x|y|z|\n|-|-|-|\n" + "".join(
    f"|{n}|{n**2}|{n**3}|\n" for n in range(100, 106)
)


@pytest.mark.parametrize("at", [(1, 2), (3, 2), (2, 1), (2, 3), (3, 3)])
def test_a_table_one_cell_off_is_one_message(check, at):
    work = check(SQUARES, f'audit.table("t", [[n**2, n**3] for n in range(100, 106)], at={at})')
    (problem,) = work.problems
    assert "misaligned" in problem and "fit from (2, 2) on" in problem
    assert "erratum" not in verdicts(work)


def test_a_table_that_is_wrong_throughout_is_not_misaligned(check):
    work = check(SQUARES, 'audit.table("t", [[n**2] for n in range(100, 106)], at=(2, 2), times=2)')
    assert (verdicts(work), work.problems) == (["erratum"] * 6, [])


def test_letters_for_digits_in_a_table(check):
    text = "<!-- label: t -->\n\n|x|y|\n|-|-|\n|0,55|l,10|\n|l,5|3,0|\n|2,0|4,O|\n|3,0|l,0|"
    work = check(text, 'audit.tabulates("t", {2: 2 * x}, inputs={x: 1})')
    found = [
        (c.printed, [r.latex for r in c.repairs]) for c in work.claims if c.verdict == "erratum"
    ]
    assert found == [("l,10", ["1,10"]), ("l,5", ["1,5"]), ("4,O", ["4,0"]), ("l,0", [])]


def test_a_table_across_from_a_function(check):
    text = "<!-- label: t -->\n\n|x|1|2|3|\n|-|-|-|-|\n|y|1|4|8|"
    work = check(text, 'audit.tabulates("t", {2: lambda n: n * n}, inputs={x: 1}, across=True)')
    assert verdicts(work) == ["proved", "proved", "erratum"]


def test_stated_and_named_values(check):
    text = "$l = 4$, $w = 3$ <!-- label: d d -->\n\n$$X_1 = 12, \\quad X_2 = 29 \\tag{1}$$"
    calls = 'audit.follows("1", given=audit.stated("d") | audit.named("X_#", [l, 2 * l], times=w))'
    assert verdicts(check(text, calls)) == ["given", "given", "proved", "erratum"]


@pytest.mark.parametrize(
    ("formula", "given", "untested"),
    [
        ("C = w - B y", "{C: w, B: 0}", ["- B y"]),
        ("C = w - B y", "{C: w - B * y}", []),
        (r"C = \frac{w}{1 + 3 B}", "{C: w, B: 0}", ["+ 3 B"]),
        ("C = w + l (x - y)", "{C: w, x: y}", ["+ l (x - y)"]),
        ("C = 5 w B", "{C: 0, B: 0}", ["5 w B"]),
        ("0 = B w^2", "{B: 0}", ["B w^2"]),
        (r"C = 5 + 4 \cdot 0 + 0", "{C: 5}", [r"+ 4 \cdot 0"]),
        ("0 = x - y", "{x: y}", []),
    ],
)
def test_a_term_that_vanishes_is_named(check, formula, given, untested):
    (claim,) = check(f"$${formula} \\tag{{1}}$$", f'audit.follows("1", given={given})').claims
    assert (claim.verdict, claim.to_json()["untested"]) == ("proved", untested)
    assert all(term in claim.reason for term in untested)
    assert ("not tested" in claim.reason) == bool(untested)
