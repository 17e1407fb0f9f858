"""Which repairs are beyond doubt, and so are written without a decision."""

import re
import shlex
import subprocess
import sys

import pytest

from derive.cli import main
from tests.conftest import ROOT
from tests.helpers import claims

pytestmark = pytest.mark.usefixtures("in_process")

PLAIN = {
    "an operand that stands above": (
        "The spans are 4126 and 538 mm.\n\n$$4176 + 538 = 4664$$",
        "4126 + 538 = 4664",
    ),
    "a result that the prose repeats": (
        "$$317 \\cdot 26 = 8342$$\n\nThese 8242 bricks are carted.",
        "317 \\cdot 26 = 8242",
    ),
    "a stray look-alike": (
        "$$(a + c)(a + b) = a^2 + ab + ac + be$$",
        "(a + c)(a + b) = a^2 + ab + ac + bc",
    ),
}
DOUBTFUL = {
    "nothing else speaks": "$$317 \\cdot 26 = 8342$$",
    "a recomputed result": "$$317 \\cdot 26 = 5109$$\n\nThese 8242 bricks are carted.",
    "both numbers stand nearby": "Of 8342 and 8242 bricks:\n\n$$317 \\cdot 26 = 8342$$",
    "it would break a link": "$$365 + 418 = 738 = 700 + 38$$\n\nSo there are 783.",
    "later lines go on with it": "$$317 \\cdot 26 = 8342$$\n\n$$8342 \\cdot 2 = 16684$$\n\nOr 8242.",
    "another unit may be meant": "It is 4,126 m long.\n\n$$41,26 \\cdot 3,5 = 14,441$$",
}


def errata(text, name="test.md"):
    return [claim for claim in claims(text, name) if claim.verdict == "erratum"]


@pytest.mark.parametrize(("text", "right"), PLAIN.values(), ids=PLAIN)
def test_a_slip_that_the_text_bears_out_is_certain(text, right):
    (claim,) = errata(text)
    assert (claim.repairs[0].latex, claim.repairs[0].certain) == (right, True)


@pytest.mark.parametrize("text", DOUBTFUL.values(), ids=DOUBTFUL)
def test_a_guess_is_offered_but_not_certain(text):
    repairs = [repair for claim in errata(text) for repair in claim.repairs]
    assert repairs and not any(repair.certain for repair in repairs)


def test_an_argument_that_a_macro_prints_twice_is_not_certain():
    body = "\\newcommand{\\both}[1]{$800+42=#1$ and $317+507=#1$}\n\\begin{document}\n\\both{842}\n"
    (claim,) = errata(f"\\documentclass{{article}}\n{body}\\end{{document}}", "test.tex")
    assert claim.repairs and not claim.repairs[0].certain


def test_the_commands_of_the_readme_work_in_their_order(folder, monkeypatch):
    text = PLAIN["an operand that stands above"][0]
    folder.write(
        "book.tex", f"\\documentclass{{article}}\n\\begin{{document}}\n{text}\n\\end{{document}}\n"
    )
    monkeypatch.chdir(folder.path)
    lines = re.findall(r"^derive (.*?) +#", (ROOT / "README.md").read_text("utf-8"), re.M)
    statuses = [main(shlex.split(line)) for line in lines if "--bundled" not in line]
    assert statuses == [1] + [0] * (len(lines) - 2)
    assert "{4176}{4126}" in (folder.path / "book.tex").read_text()
    assert "4126" in (folder.path / "corrected.tex").read_text()


def test_reading_a_one_digit_number_spoils_no_constant_of_python():
    code = "import derive.reading.units; print(bytes([0])[0])"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).stdout.strip() == b"0"
