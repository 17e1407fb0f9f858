"""What the editor types: how it is judged, and how it reaches a file of each format."""

# ruff: noqa: F811

import csv
import io
import json
from pathlib import Path

import pytest

import derive
from derive.decisions.entries import parse
from derive.errors import DeriveError
from tests.helpers import is_raised
from tests.test_decisions import BOOK, FILE, SUM, book, command  # noqa: F401

WRONG = "140 + 12 = 125"
SQUARES = "".join(f"| {n} | {n * n if n != 13 else 196} |\n" for n in range(11, 19))


def rule(document="book.md", printed=None, version=2, **fields):
    """Save a decision on the finding with this print, or else on the last."""
    findings = filter(is_raised, derive.check(document))
    *_, claim = (each for each in findings if printed in (None, each.printed))
    entry = {key: getattr(claim, key) for key in ("work", "id", "line", "printed")}
    decisions = [entry | {"decision": "accept"} | fields]
    Path(FILE).write_text(json.dumps({"format": version, "decisions": decisions}))
    return claim


def chosen(document="book.md"):
    (repair,) = (claim.chosen for claim in derive.check(document) if claim.decision)
    return repair


def test_a_true_correction_is_borne_out_and_made_once(book, command):
    rule(correction="20+19=39")
    assert (chosen().latex, chosen().typed, chosen().doubt) == ("20 + 19 = 39", True, "")
    assert r"\corrected{20} + \corrected{19}" in command("latex", "book.md")[1]
    for _ in range(2):
        status, _, notes = command("fix", "book.md", "--write")
        assert (status, book.read_text()) == (0, BOOK.replace(SUM, "20 + 19 = 39"))
        assert "bear it out" not in notes and "no longer fits" not in notes


def test_a_false_correction_counts_and_every_command_says_so(book, command):
    claim = rule(correction="25 + 13 = 93", note="So in the\nmanuscript & the <b>proofs</b>")
    shown = {
        name: "".join(command(name, *more, "book.md")[1:])
        for name, *more in (["check"], ["explain", claim.id], ["report"], ["latex"], ["fix"])
    }
    assert all("“25 + 13 = 93” counts, though Derive cannot bear" in s for s in shown.values())
    for name in ("check", "explain"):
        assert "decided: 25 + 13 = 93" in shown[name]
        assert "editor's note: So in the manuscript &" in shown[name]
    assert "<b>proofs" not in shown["report"] and "proofs" in shown["report"]
    assert r"\corrected{93}" in shown["latex"]
    rows = csv.DictReader(io.StringIO(command("check", "book.md", "--format", "csv")[1]))
    (row,) = (each for each in rows if each["note"])
    assert row["correction"] == "25 + 13 = 93" and "not borne out" in row["cause"]
    command("fix", "book.md", "--write")
    assert book.read_text() == BOOK.replace(SUM, "25 + 13 = 93")


@pytest.mark.parametrize(
    ("content", "right", "wrong"),
    [
        ("$$2x + 3 = 7$$\n\nHence\n\n$$2x = 10$$\n", "4x = 8", "2x = 11"),
        (r"$$6.5 \cdot 0.297 = 1.935$$", r"6.5 \cdot 0.297 = 1.9305", r"6.5 \cdot 0.297 = 7"),
        (f"| $x$ | $x^2$ |\n| --- | --- |\n{SQUARES}", "169.0", "171"),
        ("$$140 + 12 = 125 = 100 + 25$$", "113 + 12 = 125", "140 + 13 = 153"),
        ("$$(a + b)^2 = a^2 + 3ab + b^2$$", "(a+b)^2 = a^2 + ab + ba + b^2", "(a + b)^2"),
    ],
    ids=["query", "imprecise", "cell", "chain", "identity"],
)
def test_any_finding_can_be_corrected(book, command, content, right, wrong):
    book.write_text(content)
    rule(correction=wrong)
    assert chosen().doubt
    rule(correction=right)
    assert (chosen().typed, chosen().doubt) == (True, "")
    assert r"\corrected" in command("latex", "book.md")[1].partition(r"\begin{document}")[2]
    command("fix", "book.md", "--write")
    assert right.replace(" ", "") in book.read_text().replace(" ", "")
    assert not any(map(is_raised, derive.check("book.md")))


def tei(body):
    return f"<TEI><text><body><p>{body}</p></body></text></TEI>"


def layout(tex):
    return json.dumps([{"type": "equation", "text": f"$${tex}$$", "page_idx": 0}])


def mathml(number):
    sum_ = "<mn>140</mn><mo>+</mo><mn>12</mn>"
    return f"<html><p><math>{sum_}<mo>=</mo><mn>{number}</mn></math></p></html>"


def aligned(line):
    return rf"\begin{{align}} {line} \\ 1 + 1 &= 2 \end{{align}}"


@pytest.mark.parametrize(
    ("name", "content", "typed", "expected"),
    [
        ("a.xml", tei("140 + <hi>12</hi> = 125"), "141 + 13 > 125", tei("141 + <hi>13</hi> &gt; 125")),
        ("a.xml", tei(f'<formula notation="TeX">{WRONG}</formula>'), r"140 + 12 < 5^{4}", tei('<formula notation="TeX">140 + 12 &lt; 5^{4}</formula>')),
        ("a.html", "<p>140 + 12 = <b>1</b>25</p>", "140 + 12 = 153", "<p>140 + 12 = <b>1</b>53</p>"),
        ("a.html", mathml(125), "140+12=153", mathml(153)),
        ("a.json", layout(WRONG), r"140 + 12 = 8 \cdot 19", layout(r"140 + 12 = 8 \cdot 19")),
        ("a.wiki", f"<math>{WRONG}</math>", r"140 + 12 = \frac{304}{2}", r"<math>140 + 12 = \frac{304}{2}</math>"),
        ("a.tex", aligned("140 + 12\n &= 125"), "140 + 12 - 27 = 125", aligned("140 + 12 - 27\n &= 125")),
        ("a.tex", r"$14 \cdot12 = 186$", r"$14 \cdot x = 186$", r"$14 \cdot x = 186$"),
        ("a.md", "$140 + 12 + 7 = 125$", "140 + 12 = 152", "$140 + 12 = 152$"),
        ("a.txt", f"So {WRONG} in all.", "140 - 15 = 125", "So 140 - 15 = 125 in all."),
    ],
    ids=range(10),
)  # fmt: skip
def test_the_markup_around_and_inside_survives(command, name, content, typed, expected):
    Path(name).write_text(content)
    rule(name, correction=typed)
    assert command("fix", name, "--write")[0] == 0
    assert Path(name).read_text() == expected


@pytest.mark.parametrize(
    ("name", "content", "typed"),
    [
        ("a.tex", f"${WRONG}$", r"140 + 12 = \input{other}"),
        ("a.tex", f"${WRONG}$", r"140 + 12 = \frac{304}{2"),
        ("a.tex", f"${WRONG}$", r"140 + 12 = \left(152"),
        ("a.tex", f"${WRONG}$", "140 + 12 = 152 %"),
        ("a.tex", f"${WRONG}$", "140 + 12 = 152^"),
        ("a.tex", f"${WRONG}$", "140 − 15 = 125"),
        ("a.md", f"${WRONG}$", "140 + 12 = 152$ or $153"),
        ("a.tex", aligned("140 + 12 &= 125"), "{140 + 13 = 153}"),
        ("a.md", f"${WRONG}$", "140 + 12 = <b>152</b>"),
        ("a.md", f"| $x$ | $x^2$ |\n| --- | --- |\n{SQUARES}", "16 | 9"),
        ("a.wiki", f"<math>{WRONG}</math>", "140 + 12 = 152</math>"),
        ("a.wiki", f"So {WRONG} in all.", "140 + 12 = [[152]]"),
        ("a.xml", tei(WRONG), r"140 + 12 = \frac{304}{2}"),
        ("a.xml", tei(WRONG), "140 + 12 = 152\x01"),
    ],
    ids=range(14),
)
def test_what_could_spoil_the_file_is_listed(command, name, content, typed):
    Path(name).write_text(content)
    rule(name, correction=typed)
    status, listed, _ = command("fix", name, "--write")
    assert (status, "by hand" in listed, Path(name).read_text()) == (0, True, content)
    status, edition, _ = command("latex", name)
    assert status == 0 and r"\input{" not in edition


def test_none_of_these_leaves_the_print_and_offers_nothing(book, command):
    book.write_text(f"${WRONG}$")
    assert rule().repairs
    for name in ("text", "github", "csv"):
        status, output, _ = command("check", "book.md", "--format", name)
        assert status == 1 and "12 = 152" not in output
    command("fix", "book.md", "--write")
    assert book.read_text() == f"${WRONG}$"


def test_all_that_is_typed_must_hold():
    rule(correction="25 + 13 = 38 = x")
    assert "a part of it" in chosen().doubt


@pytest.mark.parametrize("typed", ["25+13=39", "$"])
def test_the_print_or_no_sign_at_all_corrects_nothing(command, typed):
    rule(correction=typed)
    assert chosen() is None
    assert "the same as the print" in command("check", "book.md")[1]


def test_a_note_alone_decides_nothing():
    rule(decision=None, note="Ask the archive.")
    assert [(c.decision, c.note) for c in derive.check("book.md") if c.note] == [
        (None, "Ask the archive.")
    ]


def test_format_1_has_no_typed_correction(book, command):
    rule(version=1, correction="20 + 19 = 39", note=3)
    command("fix", "book.md", "--write")
    assert (chosen(), book.read_text()) == (None, BOOK)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"decision": "dismiss", "correction": "1"}, "`correction` goes only with"),
        ({"decision": "accept", "correction": "1", "repair": "2"}, "either a `repair` or"),
        ({"decision": "accept", "correction": 1}, "`correction` must be a string"),
        ({"decision": "accept", "correction": "1" * 5001}, "may have 5000 characters"),
        ({"note": ""}, "`decision` must be"),
    ],
)
def test_a_faulty_entry_is_refused(fields, message):
    text = json.dumps({"format": 2, "decisions": [{"work": "w", "printed": ""} | fields]})
    with pytest.raises(DeriveError, match=f"d.json:1: .*{message}"):
        parse(text, "d.json")
