"""What `fix` writes and leaves, how it keeps the print, and what the errata sheet then has."""

import json
import shlex
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

from derive.cli import main

pytestmark = pytest.mark.usefixtures("in_process")

needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
#: The text gives 273, and the working has one wrong glyph.
PLAIN = "Let $a = 273$ and $b = 448$. Then\n\n$$a + b = 278 + 448 = 721$$\n"
GUESS = "\nAlso\n\n$$25 + 13 = 39$$\n"
TEI = (
    '<TEI xmlns="http://www.tei-c.org/ns/1.0"><teiHeader><fileDesc><titleStmt><title>Hebezeuge'
    '</title></titleStmt></fileDesc></teiHeader><text><body>\n<pb n="17"/>%s\n</body></text></TEI>\n'
)
LATEX = "\\documentclass{article}\n%s\\begin{document}\n%s\n\\end{document}\n"
MATHML = "<math%s><mn>273</mn><mo>+</mo><mn>448</mn><mo>=</mo><mn>%d</mn></math>"
DEL_INS = '<del class="sic">%s</del><ins class="corr">%s</ins>'
CHOICE = "<choice><sic>%s</sic><corr>%s</corr></choice>"
UNDER = r"\underset{\text{sic }712}{721}"


@pytest.fixture
def derive(folder, monkeypatch, capfd):
    monkeypatch.chdir(folder.path)

    def run(*arguments):
        status = main([*arguments, "--jobs", "1"])
        return status, *capfd.readouterr()

    return run


def claims_of(derive, name):
    return json.loads(derive("check", name, "--format", "json")[1])["claims"]


def accept(derive, name, reading="721"):
    """Of each erratum, the repair that has this reading."""
    entries = [
        {key: claim[key] for key in ("work", "id", "line", "printed")}
        | {"decision": "accept", "repair": repairs[0]}
        for claim in claims_of(derive, name)
        if (repairs := [each["latex"] for each in claim["repairs"] if reading in each["latex"]])
    ]
    assert entries
    Path("derive-decisions.json").write_text(json.dumps({"format": 1, "decisions": entries}))


def compiles(name):
    command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", name]
    return not subprocess.run(command, capture_output=True).returncode


def test_only_what_is_beyond_doubt_is_written_and_the_diff_shows_just_that(folder, derive):
    book, copy = folder.write("my book.md", PLAIN + GUESS), PLAIN.replace("278", "273") + GUESS
    _, shown, notes = derive("fix", book.name)
    assert "# line 7: for 25 + 13 = 39 perhaps read" in shown
    subprocess.run(["patch", "-p1", "-f", "-s"], input=shown.encode(), check=True)
    assert book.read_text() == copy
    book.write_text(PLAIN + GUESS)
    assert derive("fix", book.name, "--write")[1] == shown and book.read_text() == copy
    folder.write("report.html", "<p>Mine</p>")
    advice = shlex.split(derive("fix", book.name)[2].split("`")[1])
    assert "derive report" in notes and derive(*advice[1:])[0] == 0
    assert "39" in Path(advice[-1]).read_text() and Path("report.html").read_text() == "<p>Mine</p>"


def test_an_edit_is_not_written_if_a_claim_that_held_would_fail(folder, derive):
    from derive.fixing.gathering import Findings
    from derive.fixing.planning import plans
    from derive.running.api import audit, audit_drafts
    from derive.running.config import Options

    folder.write("a.md", "$$273 + 448 = 712 = 700 + 12$$\n\n$$325 + 316 = 614$$\n")
    jobs, findings = {}, Findings()
    (work,) = audit(["a.md"], False, Options(jobs=1), jobs=jobs)
    for claim in work.claims:
        claim.repairs = [r for r in claim.repairs if r.latex.endswith(("721", "641"))]
        for repair in claim.repairs:
            repair.certain = True
    findings.add(work, Path())
    (plan,) = plans(
        findings, lambda *each: audit_drafts(jobs, Options(jobs=1), *each), False, False
    )
    assert plan.text == "$$273 + 448 = 712 = 700 + 12$$\n\n$$325 + 316 = 641$$\n"
    assert [why for _, why in plan.left] == [
        "after this edit a claim at a.md:1 would no longer hold"
    ]


def test_the_editor_has_the_last_word_and_is_told_what_it_spoils(folder, derive):
    book = folder.write("a.md", "$$273 + 448 = 712 = 700 + 12$$\n")
    accept(derive, "a.md")
    assert "a.md:1: a claim that held no longer does" in derive("fix", "a.md", "--write")[2]
    assert "= 721 = 700" in book.read_text()


@pytest.mark.parametrize("other", ["$700+12=#1$", "page #1"])
def test_an_argument_that_is_printed_twice_is_left(folder, derive, other):
    text = LATEX % (f"\\newcommand{{\\two}}[1]{{{other} and $273+448=#1$}}\n", "\\two{712}")
    book = folder.write("a.tex", text)
    accept(derive, "a.tex")
    assert "by hand" in derive("fix", "a.tex", "--write")[1] and book.read_text() == text


@pytest.mark.parametrize(
    ("name", "frame", "printed", "marked"),
    [
        ("a.xml", TEI % "<p>So 273 + 448 = %s in all.</p>", "712", CHOICE % (712, 721)),
        (
            "a.xml",
            TEI % "<p>%s</p>",
            '<formula xml:id="f">273 + 448 = 712</formula>',
            CHOICE
            % ("<formula>273 + 448 = 712</formula>", '<formula xml:id="f">273 + 448 = 721</formula>'),
        ),
        ("a.tex", LATEX % ("\\newcommand{\\DPtypo}[2]{#2}\n", "$273+448=%s$"), "712", r"\DPtypo{712}{721}"),
        ("a.wiki", "So 273 + 448 = %s in all.\n", "712", "{{SIC|712|721}}"),
        ("a.wiki", "So <math>273 + 448 = %s</math>.\n", "712", UNDER),
        ("a.html", "<p>So 273 + 448 = %s in all.</p>", "712", DEL_INS % (712, 721)),
        ("a.html", "<p>So \\(273 + 448 = %s\\).</p>", "712", UNDER),
        (
            "a.html",
            "<p>%s</p>",
            MATHML % (' id="m"', 712),
            DEL_INS % (MATHML % ("", 712), MATHML % (' id="m"', 721)),
        ),
        ("a.md", "So $273 + 448 = %s$.\n", "712", UNDER),
        ("a.md", "So 273 + 448 = %s in all.\n", "712", DEL_INS % (712, 721)),
    ],
)  # fmt: skip
def test_the_print_is_kept_in_the_format_s_own_way(folder, derive, name, frame, printed, marked):
    book = folder.write(name, frame % printed)
    accept(derive, name)
    for _ in range(2):
        assert derive("fix", name, "--write", "--keep-print")[0] == 0
        assert book.read_text() == frame % marked
    if name.endswith(".xml"):
        ElementTree.parse(book)
    Path("derive-decisions.json").unlink()
    assert [claim["verdict"] for claim in claims_of(derive, name)] == ["proved"]
    assert [path.name for path in folder.path.iterdir()] == [name]
    rows = dict(r.split(" & ") for r in derive("latex", name)[1].splitlines() if " & " in r)
    assert "712" in rows["Printed"] and "721" in rows["Corrected"]


@needs_tex
@pytest.mark.parametrize(
    ("printed", "reading", "marked"),
    [
        ("2{,}73 + 4{,}48 = 7{,}12", "7{,}21", r"= \misprint{7{,}12}{7{,}21}$"),
        ("(a+b)^2 = a^3 + 2ab + b^2", "a^2", r"a^{\misprint{3}{2}} +"),
        (r"\frac12 + \frac14 = \frac84", r"\frac34", r"\misprint{\frac12 + \frac14 = \frac84}"),
    ],
)
def test_a_book_without_a_macro_gets_one_and_still_compiles(
    folder, derive, printed, reading, marked
):
    folder.write("a.tex", LATEX % ("", "\\input{one}"))
    chapter = folder.write("one.tex", f"% !TEX root = a.tex\n${printed}$\n")
    accept(derive, "a.tex", reading)
    derive("fix", "a.tex", "--write", "--keep-print")
    assert chapter.read_text().startswith("% !TEX root = a.tex\n\\providecommand{\\misprint}")
    assert marked in chapter.read_text() and compiles("a.tex")
    assert [claim["verdict"] for claim in claims_of(derive, "a.tex")] == ["proved"]
    assert derive("latex", "a.tex", "-o", "sheet.tex")[0] == 0 and compiles("sheet.tex")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.txt", "So 273 + 448 = 712 in all.\n"),
        ("a.tex", LATEX % ("\\newcommand{\\Typo}[2]{#1}\n", "$273+448=712$")),
    ],
)
def test_with_no_way_to_keep_the_print_nothing_is_written(folder, derive, name, text):
    book = folder.write(name, text)
    accept(derive, name)
    listed = derive("fix", name, "--write", "--keep-print")[1]
    assert "721 (its format has no way" in listed and book.read_text() == text


@pytest.mark.parametrize(
    ("name", "frame", "printed", "marked"),
    [
        ("a.xml", TEI % "<p>So 273 + 448 = %s in all.</p>", "<sic>712</sic>", CHOICE % (712, 721)),
        ("a.wiki", "So 273 + 448 = %s in all.\n", "{{SIC|712}}", "{{SIC|712|721}}"),
        ("a.wiki", "So 273 + 448 = %s in all.\n", "{{SIC|112|712}}", "{{SIC|112|721}}"),
    ],
)
def test_a_sic_is_never_overwritten(folder, derive, name, frame, printed, marked):
    book = folder.write(name, frame % printed)
    accept(derive, name)
    derive("fix", name, "--write")
    assert book.read_text() == frame % marked


def test_the_sheet_can_be_made_after_the_file_is_fixed(folder, derive):
    book = folder.write("vol/a.md", PLAIN)
    derive("fix", "vol", "--write")
    status, sheet, notes = derive("latex", "vol", "--errata-only")
    assert (status, notes) == (0, "") and "Printed & \\quoted{278 + 448 = 721}" in sheet
    book.write_text(PLAIN)
    assert "already corrected" not in derive("latex", "vol")[1]
    folder.write("vol/a.md.corrections.json", '{"format": 1,\n"corrections": [}')
    status, _, error = derive("fix", "vol", "--write")
    assert status == 2 and "a.md.corrections.json:2: " in error and book.read_text() == PLAIN


@needs_tex
def test_a_sheet_of_open_and_of_corrected_errata_compiles(folder, derive):
    folder.write("a.md", f"$273 + 448 = {UNDER}$\n{GUESS}")
    derive("latex", "a.md", "-o", "a.tex")
    sheet = Path("a.tex").read_text()
    assert "Perhaps &" in sheet and "already corrected" in sheet and compiles("a.tex")


def test_the_sheet_has_an_accepted_repair_that_was_made_by_hand(folder, derive):
    book = folder.write("a.md", "$273 + 448 = 712$\n")
    accept(derive, "a.md")
    book.write_text("$273 + 448 = 721$\n")
    assert "Printed & \\quoted{273 + 448 = 712}" in derive("latex", "a.md")[1]


def test_the_sheet_has_the_title_the_page_and_the_author_s_decimal_mark(folder, derive):
    folder.write("a.xml", TEI % "<p><formula>2,5 \\cdot 4,05 = 17,875</formula></p>")
    sheet = derive("latex", "a.xml", "--errata-only")[1]
    assert "\\section*{Hebezeuge}" in sheet and "Place & {\\bfseries p. 17}" in sheet
    assert "10,125" in sheet and "10.125" not in sheet
    folder.write("b.tex", LATEX % ("\\title{On \\emph{Cranes}}\n", "$2 + 3 = 5$"))
    assert "\\section*{On Cranes}" in derive("latex", "b.tex", "--errata-only")[1]


def test_the_edition_leaves_a_guess_and_its_heirs_as_printed(folder, derive):
    folder.write("a.md", "$$x = 25 + 13 = 39$$\n\n$$y = 2 x = 2 \\cdot 39 = 78$$\n")
    body = derive("latex", "a.md")[1].partition("not be read")[2]
    assert "Perhaps read" in body and "= 78" in body
    assert "orrected" not in body and "76" not in body
    accept(derive, "a.md", "38")
    body = derive("latex", "a.md")[1]
    assert "\\corrected{76}" in body and "Corrected &" in body and "Perhaps" not in body


@needs_tex
def test_signs_and_tags_are_set_as_printed(folder, derive):
    formulas = [
        r"\cosh u \nless 1 \tag{3.1}",
        r"a \not< b \tag*{[Art.~5.]}",
        r"c \ll d \tag{2'}",
        r"t = \frac{4\,.\,125}{2,5} = 200",
    ]
    folder.write("a.md", "".join(f"$${formula}$$\n\n" for formula in formulas))
    derive("latex", "a.md", "-o", "a.tex")
    edition = Path("a.tex").read_text()
    for part in (
        r"\nless 1 \tag{3.1}",
        r"\not<} b \tag*{",
        "Art. 5.",
        r"\ll d \tag{2'}",
        r"4 \,.\, 125",
    ):
        assert part in edition
    assert compiles("a.tex")
