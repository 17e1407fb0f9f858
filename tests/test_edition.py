"""The printed edition: what it holds, and that it fits the page."""

import re
import shutil
import subprocess

import pytest

from derive.pipeline import audit_text
from derive.reports.edition.breaking import broken
from derive.reports.edition.contents import is_fit_to_print
from derive.reports.edition.measuring import width
from derive.reports.edition.prose import message, settable
from derive.reports.latex import document
from derive.reports.safe import tex_text
from derive.running.api import audit
from derive.running.config import Options
from tests.conftest import ROOT
from tests.helpers import claims, read

needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
#: Reports each formula that TeX has to shrink by more than a tenth.
PROBE = r"""\newsavebox\probed \let\shrink\resizebox
\renewcommand{\resizebox}[3]{\sbox\probed{#3}%
\ifdim\wd\probed>1.1\linewidth\typeout{Shrunk}\fi\shrink{#1}{#2}{\usebox\probed}}
\begin{document}"""
TERMS = " + ".join(rf"{n} \cdot {n + 1}" for n in range(101, 131))
TOTAL = sum(n * (n + 1) for n in range(101, 131))
MULTIPLES = (
    "| $x$ | " + " | ".join(f"${k}000 x$" for k in range(1, 21)) + " |\n" + "| --- " * 21 + "|\n"
)
MULTIPLES += "".join(
    f"| {n} | " + " | ".join(str(k * 1000 * n) for k in range(1, 21)) + " |\n"
    for n in range(101, 141)
)
AWKWARD = (
    f"# Čech, ϒ ≦ ½ cm₂, Ж {'x' * 200}\n\n$${TERMS} = {TOTAL + 100000} \\tag{{1}}$$\n\n"
    f"$$y = \\frac{{{TERMS}}}{{1 + \\sqrt{{{TERMS}}}}}$$\n\n{MULTIPLES}"
)


def work_of(content, name="test.md"):
    return audit_text(read(content, name), details=True)


def edition(content, name="test.md"):
    return document([work_of(content, name)], errata_only=False, fragment=False, steps=False)


def faults_in_print(tex, path):
    (path / "main.tex").write_text(tex.replace(r"\begin{document}", PROBE))
    command = ["pdflatex", "-draftmode", "-interaction=nonstopmode", "-halt-on-error", "main.tex"]
    done = subprocess.run(command, cwd=path, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-1500:]
    log = (path / "main.log").read_text(errors="replace")
    return re.findall(r"Overfull.*|Missing character.*|Shrunk", log) + re.findall(r"\(U\+\w+", tex)


@pytest.fixture(scope="module")
def works():
    """A bundled work that is quick to audit, and a text that is made to be hard to set."""
    check = str(ROOT / "checks" / "loeser-1918.py")
    return [*audit([check], False, Options(jobs=1, details=True)), work_of(AWKWARD)]


@needs_tex
def test_the_edition_fits_its_pages(works, tmp_path):
    assert faults_in_print(document(works, False, False, steps=True), tmp_path) == []


@needs_tex
def test_a_fragment_fits_a_standard_class(works, tmp_path):
    (tmp_path / "part.tex").write_text(document(works, False, fragment=True, steps=False))
    main = (
        r"\documentclass{article}\usepackage[T1]{fontenc}"
        r"\usepackage{lmodern,amsmath,amssymb,graphicx,xcolor,array,longtable}"
        r"\begin{document}\input{part}\end{document}"
    )
    assert faults_in_print(main, tmp_path) == []


def test_the_edition_reads_back_without_an_erratum(works):
    assert all(any(claim.verdict == "erratum" for claim in work.claims) for work in works)
    verdicts = [claim.verdict for claim in claims(document(works, False, False, False), "out.tex")]
    assert "erratum" not in verdicts and "proved" in verdicts


def test_each_part_of_a_table_has_its_headings_and_no_cell_is_lost(works):
    parts = re.findall(
        r"\\begin\{array\}\{r+\}(.*?)\\end", document(works[-1:], False, False, False), re.S
    )
    cells = {}
    for part in parts:
        head, *rows = (line.strip("\\ ").split(" & ") for line in part.splitlines() if "&" in line)
        cells |= {
            (row[0], k): cell for row in rows for k, cell in zip(head[1:], row[1:], strict=True)
        }
    assert len(parts) >= 4
    assert cells == {
        (str(n), f"{k}000 x"): str(k * 1000 * n) for n in range(101, 141) for k in range(1, 21)
    }


def test_fragments_are_left_out():
    tex = edition(
        "For $e = 200$ mm, $e = 300$ mm and $n > m$ we have $F = b h$, so $F = b h$, "
        "and $q =$ the load.\n\n$$c = 7 \\tag{2}$$\n\n# Nothing\n\n$k = 3$"
    )
    assert re.findall(r"\\begin\{equation\*\} (.*) \\end", tex) == ["F = b h", r"c = 7 \tag{2}"]
    assert "Nothing" not in tex and "200" not in tex


def test_an_erratum_in_a_table_names_its_row_and_column():
    rows = "".join(f"| {n} | {n * n if n != 17 else 298} |\n" for n in range(11, 31))
    tex = edition(f"| $x$ | $x^2$ |\n| --- | --- |\n{rows}")
    assert r"row headed \quoted{17}, column \quoted{x^{2}}" in tex


def test_a_heading_of_several_lines_is_kept():
    rows = "".join(
        f"<tr><td>{n}</td><td>{n * n}</td><td>{n}<br>kg</td></tr>" for n in range(11, 31)
    )
    head = "<tr><th>n</th><th>n<sup>2</sup></th><th>Greatest<br>load</th></tr>"
    assert r"\text{Greatest load}" in edition(f"<table>{head}{rows}</table>", "test.html")


def test_a_table_of_braces_gives_way_to_its_formulas():
    brace = r"$2 \cdot \begin{cases} 3 = \\ 4 = \end{cases}$"
    tex = edition(f"| for | a | b |\n| --- | --- | --- |\n| {brace} | 6 | 8 |\n")
    assert "case" not in tex and r"2 \cdot 4 = 8" in tex


def test_a_break_falls_outside_brackets_and_loses_nothing():
    tex = r"a (b + c + d + e) + \corrected{f (g + h + k + n)} = p (q + r + s + u)"
    assert broken(tex, 100) == [tex]
    assert broken(tex, 14) == [
        "a ( b + c + d + e )",
        r"+ \corrected{f ( g + h + k + n )}",
        "= p ( q + r + s + u )",
    ]


def test_a_long_fraction_is_broken_above_its_bar():
    (row,) = broken(rf"\frac{{{TERMS}}}{{2}}", 30)
    assert width(row) <= 30 and re.findall(r"\d+", row) == [*re.findall(r"\d+", TERMS), "2"]


@pytest.mark.parametrize(
    ("derived", "is_fit"),
    [
        (r"y = \corrected{\frac{\pi {a}^{2}}{4 {b}}}", True),
        (r"y = \corrected{\frac{{a} \text{cover}}{b}}", False),
        (r"y = \corrected{\frac{{a} {t}}{b}}", False),
        (r"y = \corrected{\frac{13282513643442170167200000 a}{b}}", False),
        ("y = " + " + ".join(["a b"] * 40), False),
    ],
)
def test_a_derived_form_is_printed_only_in_the_authors_terms(derived, is_fit):
    assert is_fit_to_print(derived, r"y = \frac{a}{3 b}") is is_fit


def test_signs_are_set_and_a_code_in_the_text_gives_no_command():
    assert settable(tex_text("Č₂≦")) == r"\v{C}\textsubscript{2}\ensuremath{\leqq}"
    assert settable(tex_text("(U+005C)input")) == r"\textbackslash{}input"
    assert message("sigma_e for J_2") == r"\ensuremath{\sigma _{e}} for \ensuremath{J_{2}}"
