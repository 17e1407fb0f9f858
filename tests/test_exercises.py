"""Exercises against their answers: the tasks, the ways of pairing, and who is blamed."""

import json

import pytest

from derive.claims import Claim
from derive.pipeline import audit_text
from derive.reports.listings.terminal import diagnostic
from tests.helpers import claims, read

PRODUCTS = ["(x+1)(x+2)", "(x+3)(x-3)", "(2x+1)^2", "x(x-7)", "(x-4)(x+6)"]
EXPANDED = ["x^2+3x+2", "x^2-9", "4x^2+4x+1", "x^2-7x", "x^2+2x-24"]
MISPRINTED = [*EXPANDED[:4], "x^2+2x-21"]


def answers(content, name="test.md", **settings):
    return [claim for claim in claims(content, name, **settings) if claim.rule == "exercise"]


def states(*arguments, **settings):
    return ["query" if c.query else c.verdict for c in answers(*arguments, **settings)]


def listed(formulas, shape="{n}. ${f}$.\n\n", first=1):
    return "".join(shape.format(n=n, f=f) for n, f in enumerate(formulas, first))


def book(key, exercises=PRODUCTS):
    return f"## Exercise 4\n\nExpand:\n\n{listed(exercises)}# Answers\n\n## Exercise 4\n\n{listed(key)}"


@pytest.mark.parametrize(
    ("exercise", "right", "wrong"),
    [
        ("Add $2a+b$, $a-3b$ and $b$.", "$3a-b$", "$3a+b$"),
        ("Subtract $a-b$ from $3a$.", "$2a+b$", "$-2a-b$"),
        ("From $3a$ take $a-b$.", "$2a+b$", "$2a-b$"),
        ("Divide $x^2+1$ by $x-1$.", "$x+1$, rem. $2$", "$x+1$, rem. $3$"),
        ("Square $a-2b$.", "$a^2-4ab+4b^2$", "$a^2-4ab+2b^2$"),
        ("Find the square root of $x^2-6x+9$.", "$x-3$", "$x+3$"),
        ("Find the square root of $2$.", "$1.4142$", "$1.4742$"),
        ("Find the H.C.F. of $6x^2-6$ and $4x+4$.", "$2(x+1)$", "$4(x+1)$"),
        ("Find the L.C.M. of 12 and 18.", "36", "72"),
        ("Solve $x^2-5x+6=0$.", "$2$ or $3$", "$2$ or $4$"),
        ("Solve $x^2=2$.", r"$x=\pm 1.414$", r"$x=\pm 1.441$"),
        ("Solve $x+y=5$, $x-y=1$.", "$x=3$, $y=2$", "$x=3$, $y=1$"),
        ("Solve $ay=b+y$ for $y$.", r"$\frac{b}{a-1}$", r"$\frac{b}{a+1}$"),
        ("Find the value of $a^2+b$ when $a=3$, $b=2$.", "11", "12"),
        (r"Differentiate $y=x^2\sin x$.", r"$2x\sin x+x^2\cos x$", r"$2x\sin x-x^2\cos x$"),
        ("Integrate $3x^2+1$.", "$x^3+x+C$", "$x^3+2x+C$"),
        (r"Evaluate $\int_0^1 x^2\,dx$.", r"$\frac{1}{3}$", r"$\frac{1}{2}$"),
        ("Löse $x+y=3$, $y+z=5$, $z+u=7$, $u=4x$.", "1, 2, 3 u. 4", "1, 2, 3 u. 5"),
        ("Subtrahiere $a-b$ von $3a$.", "$2a+b$", "$2a-b$"),
        ("Résoudre l'équation $3x+1=7$.", "$x=2$", "$x=3$"),
    ],
)
def test_each_task_tells_a_right_answer_from_a_wrong_one(exercise, right, wrong):
    assert set(states(f"1. {exercise} *Ans.* {right}.\n")) in ({"proved"}, {"confirmed"})
    assert states(f"1. {exercise} *Ans.* {wrong}.\n").count("query") == 1


def _latex(formulas):
    return "\\begin{enumerate}" + listed(formulas, "\\item ${f}$\n") + "\\end{enumerate}\n"


def _html(formulas):
    return "<ol>" + listed(formulas, "<li>\\({f}\\)</li>") + "</ol>"


def _wiki(formulas):
    return listed(formulas, "# <math>{f}</math>\n")


def _cnxml(exercise, answer):
    return (
        f"<exercise><problem><para>Expand <m:math>{exercise}</m:math></para></problem>"
        f"<solution><para><m:math>{answer}</m:math></para></solution></exercise>"
    )


RUN_IN, BRACKETED, LAZY = "{n}. ${f}$. ", "({n}) ${f}$\n\n", "1. ${f}$\n"
LAYOUTS = {
    "markdown.md": book(MISPRINTED),
    "lazy.md": f"Expand:\n\n{listed(PRODUCTS, LAZY)}\n## Answers\n\n{listed(MISPRINTED, LAZY)}",
    "run-in.md": f"EXAMPLES XII.\n\nSimplify\n\n{listed(PRODUCTS, BRACKETED)}"
    f"ANSWERS.\n\n**XII.** {listed(MISPRINTED, RUN_IN)}\n",
    "german.md": f"## § 3. Produkte\n\nBerechne:\n\n{listed(PRODUCTS, first=41)}"
    f"# Auflösungen\n\nZu § 3.\n\n{listed(MISPRINTED, RUN_IN, 41)}\n",
    "french.md": f"## Exercices\n\nDévelopper :\n\n{listed(PRODUCTS)}## Réponses\n\n{listed(MISPRINTED)}",
    "dotted.md": "# Products\n\nExpand:\n\n"
    + listed(PRODUCTS, "**2.{n}** ${f}$\n\n")
    + "# Answers to the exercises\n\n"
    + listed(MISPRINTED, "**2.{n}** ${f}$\n\n"),
    "titled.md": listed(PRODUCTS, "**Exercise {n}.** Expand ${f}$.\n\n")
    + "# Solutions\n\n"
    + listed(MISPRINTED, "**Exercise {n}.** ${f}$.\n\n"),
    "parts.md": "1. Expand: "
    + " ".join(f"({n}) ${f}$" for n, f in zip("abcde", PRODUCTS, strict=True))
    + "\n\n# Answers\n\n1. "
    + " ".join(f"({n}) ${f}$" for n, f in zip("abcde", MISPRINTED, strict=True)),
    "items.tex": f"\\section{{Exercise 1}}Expand:{_latex(PRODUCTS)}"
    f"\\chapter{{Answers}}\\section{{Exercise 1}}{_latex(MISPRINTED)}",
    "counter.tex": f"Expand:{_latex(PRODUCTS[:2])}\n\nSimplify:"
    + _latex(PRODUCTS[2:]).replace("\\item", "\\setcounter{enumi}{2}\\item", 1)
    + "\\section{Answers}\\begin{description}"
    + listed(MISPRINTED, "\\item[{n}.] ${f}$\n")
    + "\\end{description}",
    "references.tex": "\\newenvironment{tasks}{\\begin{enumerate}}{\\end{enumerate}}"
    + "".join(
        f"\\section{{{title} §~\\ref{{ch:a}}}}" + _latex(formulas).replace("enumerate", "tasks")
        for title, formulas in (("Übungen zu", PRODUCTS), ("Lösungen zu", MISPRINTED))
    ),
    "list.html": f"<h2>Exercise 1</h2><p>Expand:</p>{_html(PRODUCTS)}"
    f"<h1>Answers</h1><h2>Exercise 1</h2>{_html(MISPRINTED)}",
    "list.wiki": f"== Exercise 1 ==\nExpand:\n{_wiki(PRODUCTS)}\n== Answers ==\n{_wiki(MISPRINTED)}",
    "module.cnxml": '<document xmlns="http://cnx.rice.edu/cnxml"><content>'
    + "".join(map(_cnxml, PRODUCTS, MISPRINTED))
    + "</content></document>",
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_ways_of_numbering(name):
    assert states(LAYOUTS[name], name) == ["proved"] * 4 + ["erratum"]


def test_a_key_may_give_only_the_odd_answers():
    key = "".join(f"{n}. ${EXPANDED[n - 1]}$. " for n in (1, 3, 5))
    assert states(f"Expand:\n\n{listed(PRODUCTS)}# Answers\n\n{key}\n") == ["proved"] * 3


def test_sets_without_titles_are_paired_by_what_holds():
    others = [f"{n}(a+b)" for n in range(2, 7)]
    text = (
        f"Expand:\n\n{listed(others)}Expand:\n\n{listed(PRODUCTS)}# Answers\n\n{listed(EXPANDED)}"
    )
    assert [c.exercise.printed for c in answers(text)] == [f"${each}$" for each in PRODUCTS]


def test_both_places_are_shown_and_neither_is_fixed():
    claim = answers(book([*EXPANDED[:3], "x^2-1x", EXPANDED[4]]))[3]
    assert "either could be" in claim.reason
    assert (claim.exercise.line, claim.exercise.printed) == (11, "$x(x-7)$")
    assert "$x(x-1)$" in [repair.latex for repair in claim.exercise.repairs]
    assert "$x^2-7x$" in [repair.latex for repair in claim.repairs]
    assert not any(repair.unique for repair in claim.repairs + claim.exercise.repairs)
    assert "exercise: $x(x-7)$   (test.md:11:4)" in diagnostic(claim)
    assert Claim.from_json(json.loads(json.dumps(claim.to_json()))) == claim


def test_a_key_out_of_step_gives_one_note():
    work = audit_text(read(book([EXPANDED[0], *EXPANDED[2:], "x^3"])))
    assert [claim.verdict for claim in work.claims] == ["proved"] + ["unchecked"] * 4
    assert not any(claim.query for claim in work.claims)
    assert ["out of step" in note for note in work.notes] == [True]


def test_a_key_that_mostly_fails_accuses_only_if_trusted():
    text = book([f"x^2+{n}" for n in range(1, 6)])
    assert states(text) == ["unchecked"] * 5
    assert states(text, trust="answer") == ["erratum"] * 5
    assert states(book(MISPRINTED), distrust="answer")[-1] == "unchecked"


def test_a_word_problem_is_unchecked():
    assert states("1. Divide $20$ apples among $4$ boys. *Ans.* $6$.\n") == ["unchecked"]


def test_one_root_twice_is_not_proved():
    assert states("1. Solve $x^2-5x+6=0$. *Ans.* $3$, $3$.\n") == ["unchecked"]
    assert states("1. Solve $x^2-6x+9=0$. *Ans.* $3$, $3$.\n") == ["proved"]


def test_an_answer_that_is_a_claim_keeps_its_id():
    text = "1. Solve $2x+1=7$. {} $x=3$.\n"
    found = claims(text.format("*Ans.*"))
    assert [c.id for c in found] == [c.id for c in claims(text.format("Try"))]
    assert (found[1].rule, found[1].verdict, found[1].premises) == (
        "exercise",
        "proved",
        [found[0].id],
    )


def test_the_reports_show_the_exercise(folder):
    folder.write("book.md", book(MISPRINTED))
    sarif = json.loads(folder.run("check", "book.md", "--format", "sarif").stdout)
    (related,) = sarif["runs"][0]["results"][0]["relatedLocations"]
    assert related["physicalLocation"]["region"]["startLine"] == 13
