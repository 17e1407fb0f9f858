"""LaTeX and HTML, and that a document's text stays text in every output."""

import json
import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from tests.helpers import claims

pytestmark = pytest.mark.usefixtures("in_process")

needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
HOSTILE = (
    '---\ntitle: "<script>alert(1)</script> \\\\input{/etc/passwd} \\e[31m"\n---\n'
    "# \\write18{id} <img src=x onerror=alert(1)>\n\n"
    "$$2 + 2 = 5 \\text{ kg </math><script>alert(2)</script> \\input{x} \x1b[2J ^^5cinput ##[error]x}\n::error::forged\n$$\n\n"
    "$$\\def\\x{1} \\write18{ls} a_{\\input{y}} = \\mathcal{\\openin1} \\tag{\\input z}$$\n\n$$3 "
    "+ 3 = 7$$\n"
)


def compile_pdf(folder, name):
    done = subprocess.run(
        ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", name],
        cwd=folder.path,
        capture_output=True,
        text=True,
        errors="replace",
    )
    assert done.returncode == 0, done.stdout[-1500:]


#: An erratum with a repair, so that `explain` and `fix` must show the hostile text around it.
REPAIRABLE = "\n::error::forged\n$$6,5 \\cdot 0,297 \\hspace{\x1b[2J ##[error]x} = 1,39$$\n"


@pytest.mark.parametrize(
    ("command", "status"),
    [
        (["check"], 1),
        (["check", "--format", "github"], 1),
        (["check", "--format", "json"], 1),
        (["fix"], 0),
        (["explain"], 0),
    ],
)
def test_no_escape_or_annotation_gets_through(folder, command, status):
    folder.write("book.md", HOSTILE + REPAIRABLE)
    if command == ["explain"]:
        hostile = next(c for c in folder.claims("book.md") if "\x1b" in c["printed"])
        command = ["explain", hostile["id"]]
    done = folder.run(*command, "book.md")
    assert done.returncode == status
    assert re.search(r"\\(x1b|u001b)\[2J", done.stdout), "the hostile text is not in the output"
    output = done.stdout + done.stderr
    assert "\x1b" not in output and "Traceback" not in output
    assert not re.search(r"^\s*::error::forged", output, re.M)
    assert "##[" not in output or "json" in command


def test_junit_stays_well_formed(folder):
    folder.write("book.md", HOSTILE)
    assert (
        ElementTree.fromstring(folder.run("check", "book.md", "--format", "junit").stdout).find(
            "*/*/failure"
        )
        is not None
    )


def test_markup_does_not_become_html(folder):
    folder.write("book.md", HOSTILE)
    page = folder.run("report", "book.md").stdout
    assert page.count("<script") == 1 and "<img" not in page and "&lt;script&gt;" in page


@needs_tex
def test_commands_do_not_reach_the_latex(folder):
    folder.write("book.md", HOSTILE)
    assert not re.search(r"\\(input|write|def|openin)|\^\^", folder.run("latex", "book.md").stdout)
    folder.run("latex", "book.md", "-o", "out.tex")
    compile_pdf(folder, "out.tex")


def test_corrected_and_inherited_numbers_read_back_true(folder):
    folder.write(
        "book.md", "$$l = 6,5 \\cdot 0,297 = 1,39 \\quad (4)$$\n\nDann\n\n$$1,39 \\cdot 2 = 2,78$$"
    )
    printed = "6,5 \\cdot 0,297 = 1,39"
    accepted = {"work": "book", "printed": printed, "decision": "accept"}
    accepted["repair"] = printed.replace("1,39", "1,93")
    folder.write("derive-decisions.json", json.dumps({"format": 1, "decisions": [accepted]}))
    latex = folder.run("latex", "book.md").stdout
    assert (
        r"= \corrected{1{,}93} \tag{4}" in latex
        and r"\corrected{1{,}93} \cdot 2 = \corrected{3{,}86}" in latex
    )
    assert {claim.verdict for claim in claims(latex, "out.tex")} <= {"given", "proved", "confirmed"}
    assert "equation*" not in folder.run("latex", "book.md", "--errata-only").stdout
