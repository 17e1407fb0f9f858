"""A letter that stands for a look-alike is queried once, with all its places."""

import json

import pytest

from derive.cli import main
from derive.computing.slips.confusions import Likeness, likeness
from derive.context.patterns.formulas import Formulas
from derive.context.strays.uses import Uses
from derive.pipeline import audit_text
from derive.reading.tokens import Splice, apply_splices
from derive.reports.listings.terminal import diagnostic
from tests.helpers import claims, read

#: Each with the place of the letter, the slip, and what was meant.
SLIPS = {
    "a letter that nothing introduces": (
        r"A wheel with $z$ teeth has the diameter $D$ and the pitch $p$. Then"
        r"$$D_1 = \frac{z}{p} + 2 h$$ and without the height $h$, $$W = \frac{\pi z}{%s} D$$",
        "P",
        "p",
    ),
    "a clause that explains another letter": (
        r"Die Arbeit ist $$A = \frac{R T}{\kappa - 1}$$ worin %s das Verhältnis der Wärmen ist.",
        "x",
        "κ",
    ),
    "the same noun": (
        r"The wheel has the angular velocity ω, so that $$s = r \omega t$$ As the load falls, the "
        r"angular velocity %s must grow.",
        "w",
        "ω",
    ),
    "an index": (
        r"Es ist $$v = \sqrt{2 g H_1}$$ worin $H_%s$ die Höhe des Spiegels bedeutet.",
        "l",
        "1",
    ),
    "an index that is raised": (
        r"The modulus is $E_0$, the strain $e$ and the area $F$, so the force is $$P = E_0 e F$$ "
        r"and the stress $$s = E%s0 e$$",
        "^",
        "_",
    ),
    "a lost prime": (
        r"With the factor $m$ and the area $f$, $$w = 12 (k' + m) f t$$ in the time $t$. "
        r"So in an hour $$u = 12 (%s + m) f$$",
        "k",
        "k'",
    ),
}
RUNNING = r"""The pipe has the length $l$, the diameter $d$ and the resistance $\xi$.
The loss is
$$h = \frac{\xi l}{24 d} v^2$$
at the velocity $v$. For the weight $G$,
$$p = G \frac{\zeta l}{24 d}$$
and for the area $F$,
$$q = F \frac{\zeta l}{24 d} + G$$
"""


def strays(content, name="test.md", **settings):
    return [each for each in claims(content, name, **settings) if each.rule == "stray-letter"]


def mended(content, claim):
    return apply_splices(content, [Splice(*edit) for edit in claim.query.repairs[0].edits])


@pytest.mark.parametrize(("text", "wrong", "right"), SLIPS.values(), ids=SLIPS)
def test_a_stray_letter_is_queried_and_its_repair_restores_the_text(text, wrong, right):
    (claim,) = strays(text % wrong)
    assert claim.verdict == "unchecked" and not claim.query.repairs[0].certain
    assert mended(text % wrong, claim) == text % right
    assert claims(text % right) and not strays(text % right)


def test_one_confusion_is_one_finding_with_all_its_places():
    (claim,) = strays(RUNNING)
    assert [(each["line"], each["printed"]) for each in claim.places] == [
        (5, r"\zeta"),
        (7, r"\zeta"),
    ]
    assert mended(RUNNING, claim) == RUNNING.replace("zeta", "xi")
    assert "places: 5:15, 7:15" in diagnostic(claim)
    assert RUNNING[claim.offset :][slice(*claim.fault)] == r"\zeta"


def test_a_line_that_follows_from_the_slip_is_mended_with_it():
    text = RUNNING.partition("and for")[0] + r"Hence $$2 p = G \frac{\zeta l}{12 d}$$"
    assert claims(text)[-1].verdict == "proved"
    (claim,) = strays(text)
    assert mended(text, claim) == text.replace("zeta", "xi")


def test_a_letter_that_the_text_introduces_is_meant():
    text = RUNNING.replace("The loss", r"A valve has the resistance $\zeta$. The loss")
    assert len(claims(text)) == 3 and not strays(text)


@pytest.mark.parametrize(
    "text",
    [
        r"Der Winkel ist $$\alpha = s / r$$ Das gilt in zwei Fällen: a) wenn die Last ruht.",
        r"With $$U = a x + b y + c z$$ the other is $$V = A x + B y + C z$$",
    ],
)
def test_items_and_alphabets_are_no_slips(text):
    assert read(text).document.formulas and not strays(text, language="german")


def test_a_chemical_formula_has_no_letters():
    def letters(formula):
        text = read(f"<p>Es ist {formula} hier.</p>".replace("_2", "<sub>2</sub>"), "test.html")
        assert text.document.formulas
        return {str(each.letter) for each in Uses(Formulas(text)).all}

    assert letters("x = 2 H_2 + y") == {"x", "H_2", "y"}
    assert not letters("2 H_2 + O_2 = 2 H_2O")


def test_a_letter_that_the_user_states_is_meant():
    assert not strays("---\nsymbols:\n  zeta: {meaning: resistance of a valve}\n---\n" + RUNNING)


def test_a_finding_among_words_shifts_no_id():
    text, wrong, right = SLIPS["the same noun"]
    more = " Also $$N = 2 V$$"
    before, after = (
        [each.id for each in claims(text % letter + more)] for letter in (right, wrong)
    )
    assert [each for each in after if "stray-letter" not in each] == before != after


def test_the_repair_of_tei_is_spelled_as_each_place_needs():
    text = (
        '<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body><p>Der Wirkungsgrad α ist '
        r'<formula notation="TeX">\alpha=\frac{N}{N+V}</formula>. Mit der Last steigt der '
        'Wirkungsgrad <hi rend="italic">%s</hi> ein wenig.</p></body></text></TEI>'
    )
    (claim,) = strays(text % "a", "test.xml", language="german")
    assert mended(text % "a", claim) == text % "α"


def test_the_report_shows_each_formula_with_its_own_edit():
    work = audit_text(read(RUNNING), details=True)
    (claim,) = [each for each in work.claims if each.places]
    assert work.details["claims"][claim.id]["repairs"][0].count(r"\xi") == 1


def test_the_report_shows_the_words_around_a_letter_that_is_in_no_formula():
    text, wrong, _ = SLIPS["the same noun"]
    work = audit_text(read(text % wrong), details=True)
    assert "must grow" in str(work.details["claims"][work.claims[-1].id]["passage"])


def test_fix_writes_nothing_unasked_and_every_place_once_accepted(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path, (claim,) = tmp_path / "pipe.md", strays(RUNNING)
    path.write_text(RUNNING, "utf-8")
    arguments = ["fix", "pipe.md", "--write", "--jobs", "1"]
    main(arguments)
    assert path.read_text("utf-8") == RUNNING
    entry = {"work": "pipe", "printed": claim.printed, "decision": "accept"}
    decisions = {"format": 2, "decisions": [entry | {"repair": claim.query.repairs[0].wording}]}
    (tmp_path / "derive-decisions.json").write_text(json.dumps(decisions), "utf-8")
    main([*arguments, "--keep-print"])
    marked = path.read_text("utf-8")
    assert marked == RUNNING.replace(r"\zeta", r"\underset{\text{sic }\zeta}{\xi}")
    assert len(claims(marked)) == 3 and not strays(marked)


@pytest.mark.parametrize(
    ("printed", "right", "expected"),
    [
        (("1", ""), ("l", ""), Likeness.SHAPE),
        (("S", "_1"), ("s", "_1"), Likeness.SIZE),
        (("r", ""), ("rdot", ""), Likeness.MARK_LOST),
        (("T", "_i"), ("T", "_1"), Likeness.INDEX),
        (("T", "_1"), ("T", "_2"), None),
        (("a", "_1"), ("alpha", "_2"), None),
    ],
)
def test_likeness(printed, right, expected):
    assert likeness(printed, right) == expected
