"""Block structure, front matter, equation numbers, and places in what OCR spells out."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from derive.context.plan import Index
from derive.pipeline import audit_text
from derive.reading.tokens import Splice, apply_splices
from tests.conftest import ROOT
from tests.helpers import claims, is_raised, outcomes, read, verdicts

WRONG = r"$3 \times 4 = 13$"


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize(
    "before",
    [
        "1. ```python\n   x = '$1 = 2$'\n\n   y = 2\n   ```",
        "> ```\n> $1 = 2$",
        "- > ~~~\n  > $1 = 2$",
        "````\n```\n$1 = 2$\n````",
        "Text\n\n    echo $3 * 4 = 13$",
        "- item\n\n      echo $3 * 4 = 13$",
        "<pre>\n```\n</pre>",
        "<!--\n```\n-->",
        "```sh\necho $$\n```",
    ],
)
def test_code_ends_where_commonmark_ends_it(before, line_end):
    content = f"{before}\n\n{WRONG}\n".replace("\n", line_end)
    assert [(c.verdict, c.line) for c in claims(content)] == [("erratum", before.count("\n") + 3)]


@pytest.mark.parametrize(
    "shape",
    [
        "> $$\n> 12 + 30\n> = %s\n> $$",
        "> > $$\n> > 12 + 30 = %s\n> > $$",
        "- > ```math\n  > 12 + 30 = %s\n  > ```",
        "Hence\n$$\n12 + 30\n=\n%s\n$$",
        "Hence $$\n54\n-\n12 = %s\n$$",
        "$$\n54\n\n-\n\n12 = %s\n$$",
        "Hence\n\n    $$12 + 30 = %s$$",
        "1. Add them.\n\n    So $12 + 30 = %s$.",
        "!!! note\n\n    So $12 + 30 = %s$.",
        "---\n\nExample: $12 + 30 = %s$\n\n---\n",
        "---\nExample: $12 + 30 = %s$\n---\n",
        "The sum $12 + 30 = %s$\n---",
    ],
)
def test_formula_in_a_container_is_read_and_repaired_in_place(shape):
    assert verdicts(shape % 42) == ["proved"]
    assert fixed(shape % 24) == shape % 42


def fixed(content):
    (claim,) = claims(content)
    return apply_splices(content, [Splice(*edit) for edit in claim.repairs[0].edits])


def test_greater_than_at_the_start_of_a_line_is_no_quotation():
    assert verdicts("$$\n3\n> 2\n$$") == verdicts("> $$\n> 3\n> > 2\n> $$") == ["proved"]


@pytest.mark.parametrize("heading", ["Second\n------", "> ## Second", "- ## Second"])
def test_heading_ends_the_premises(heading):
    content = "$a = 3$, $b = 4$\n\n%s\n\n$c = a b = 5 \\cdot 6 = 30$"
    assert "query" in outcomes(content % "and")
    found = claims(content % heading)
    assert not any(map(is_raised, found))
    assert found[2].id == "test/second-1"


@pytest.mark.parametrize(
    ("content", "note"),
    [
        (f"Text\n\n    so {WRONG}", "test.md:3: a block with formulas is code, since it is ind"),
        (f"Text\n```\n\n{WRONG}", "test.md:2: a block with formulas is code, since its ``` is"),
        ("---\nunits: metric\n---\n", "test.md:1: `units` in the front matter"),
    ],
)
def test_what_is_passed_over_gets_a_note(content, note):
    work = audit_text(read(content))
    assert (work.claims, work.problems, [each[: len(note)] for each in work.notes]) == (
        [],
        [],
        [note],
    )


def test_ordinary_yaml():
    document = read(
        "---\nlast edited: today\nlen: &l {unit: m, meaning: length}\naliases: [/old]\n"
        "base: /docs/\ndecimal: ~\nsymbols:\n  y: {meaning: rise, <<: [*l], positive: yes}\n"
        "  n: ~\n  k: {unit: null, positive: off}\n  r: {unit: '1'}\n---\n"
    ).document
    symbols = document.notation.symbols
    assert (document.problems, document.notation.positive) == ([], {"y"})
    assert (symbols["y"].meaning, symbols["n"].meaning, symbols["k"].unit) == ("rise", "", None)
    assert symbols["y"].unit.scale == 1 and symbols["r"].unit.dimension == ()


@pytest.mark.parametrize("line", ["units: [kg, cn]", "log: comon", "symbols: {y: {positive: so}}"])
def test_slip_in_front_matter_is_still_refused(line):
    assert "test.md:2: bad front matter" in read(f"---\n{line}\n---\n").document.problems[0]


@pytest.mark.parametrize(
    ("shape", "number"),
    [
        ("%s (2)", "2"),
        ("%s . . . . 2a)", "2a"),
        ("1 . . . %s", "1"),
        ("$%s$\n\n(3.1)", "3.1"),
        ("This gives %s (2).", ""),
        ("%s (2) is the next case", ""),
        ("1. %s", ""),
    ],
)
def test_equation_number_in_the_prose(shape, number):
    first, second = read(shape % "$a = b$" + "\n\nAnd $c = d$").statements
    assert (first.number, first.name, second.name) == (number, number or "formula-1", "formula-2")


def test_number_in_the_prose_yields_to_a_tag():
    text = read("$a = b$ (2)\n\n$c = d$ (3)\n\n$$e = f \\tag{2}$$")
    index = Index(text.statements, text.tables)
    assert index.statements("2") + index.statements("3") == text.statements[:0:-1]


@pytest.mark.parametrize(
    ("shape", "wrong", "right"),
    [
        (r"$$1 2 . 5 \times 1 6 = %s$$", "2 6 0", "2 0 0"),
        (r"$$0 . 5 \times 0 . 5 = %s$$", "0 . 5 2", "0 . 2 5"),
        (r"$$1 2 . 5 \times 1 . 5 = %s$$", "1 8 7 . 5", "1 8 . 7 5"),
        (r"It is 14 \(\times\) 12 \(=\) %s in all.", "186", "168"),
    ],
)
def test_repair_keeps_the_spelling_of_the_ocr(shape, wrong, right):
    assert fixed(shape % wrong) == shape % right


def test_no_repair_takes_out_one_of_two_delimiters():
    content = r"It is 1400 $\times 12 - 3 = 1409$ in all."
    (claim,) = claims(content)
    edited = [apply_splices(content, [Splice(*e) for e in each.edits]) for each in claim.repairs]
    assert edited and all(text.count("$") == 2 for text in edited)


def test_pages():
    found = claims("$1+1=2$\n\n<!-- page 47 -->\n\n$2+2=4$\n\n{11}" + "-" * 48 + "\n\n$3+3=6$")
    assert [(c.page, c.scan_page) for c in found] == [(None, None), ("47", None), ("47", 12)]
    found = claims("$$1+1=2$$\n\n48 STRENGTH OF BEAMS\n\n$$2+2=4$$\n\nLater $3+3=6$")
    assert [claim.page for claim in found] == [None, "48", None]


def spelled_out(content):
    """Each display with a space after every sign, as MinerU and Docling write it."""
    piece = re.compile(r"\\(?:begin|end)\{\w+\*?\}|\\text\{[^{}]*\}|\\[A-Za-z]+|\\.|\S")
    return re.sub(r"\$\$(.+?)\$\$", lambda m: f"$${' '.join(piece.findall(m[1]))}$$", content)


def test_spelled_out_transcription_keeps_its_verdicts():
    content = (ROOT / "transcriptions" / "landsberg-1899-composite.md").read_text("utf-8")
    assert verdicts(spelled_out(content)) == verdicts(content)


PIECES = [
    *"$ $$ \\( \\) ``` > - = + . , { } ^ _ ( ) 1 2 0 x s i n \\_ \\mathrm \\times \\sqrt --- #".split(),
    *[" ", " ", "\n", "\n\n", "\r\n", "    ", "\t", "```math", "\\begin{array}", "\\end{array}"],
]


@settings(max_examples=200, derandomize=True, deadline=None, database=None)
@given(st.lists(st.sampled_from(PIECES), max_size=40).map("".join))
def test_any_text_is_read_with_its_places_in_order(content):
    places = [place for f in read(content).document.formulas for place in (f.start, f.end)]
    assert places == sorted(places) and all(0 <= place <= len(content) for place in places)


@pytest.mark.parametrize(
    "formula", [r"(U + V)^{\perp} = U^{\perp} + V^{\perp}", r"(A B)^\dagger = A^\dagger B^\dagger"]
)
def test_raised_sign_is_read_but_is_no_power(formula):
    assert verdicts(f"${formula}$") == ["unchecked"]
