"""The manual's examples do what it says."""

import doctest
import inspect
import re
from pathlib import Path

import pytest

from derive import mechanics
from tests.helpers import claims

ROOT = Path(__file__).parent.parent


def block(page, language):
    return re.search(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"), re.S)[
        1
    ]


def test_the_guide_to_check_files(folder):
    folder.write("transcriptions/beam.md", block("check-files.md", "markdown"))
    folder.write("checks/beam.py", block("check-files.md", "python"))
    found = folder.claims()
    (erratum,) = [claim for claim in found if claim["verdict"] not in ("proved", "given")]
    assert erratum["repairs"][0]["latex"] == r"M_A = -\frac{p l^2}{8}"
    assert sum(claim["basis"] == "mechanics" for claim in found) >= 3


@pytest.mark.parametrize("page", ["api.md", "mechanics.md"])
def test_python_examples(page):
    result = doctest.testfile(str(ROOT / "docs" / page), module_relative=False, encoding="utf-8")
    assert result.attempted and not result.failed


@pytest.mark.parametrize(
    "text",
    [
        r"$$2,3^2 \cdot 1000 = 529$$",
        r"$$\frac{d}{dx} x^3 = 3x^3$$",
        "$$(a+b)^2 = a^2 + 3ab + b^2$$",
    ],
)
def test_the_examples_of_evidence_are_accused(text):
    assert claims(text)[-1].verdict == "erratum"


def test_links_between_pages():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for target in re.findall(r"\]\(([\w/.-]+\.(?:md|png))", page.read_text("utf-8")):
            assert (page.parent / target).is_file(), f"{page.name} links to {target}"


def test_the_mechanics_page_has_every_public_name_and_argument():
    page = (ROOT / "docs" / "mechanics.md").read_text("utf-8")
    words = set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", page))))
    missing = {}
    for name in mechanics.__all__:
        owner = getattr(mechanics, name)
        members = {n: m for n, m in inspect.getmembers(owner) if not n.startswith("_")}
        if issubclass(owner, Exception):
            members = {}
        functions = [m for m in (owner.__init__, *members.values()) if callable(m)]
        arguments = {a for f in functions for a in inspect.signature(f).parameters}
        # The reports call `figure` and `branches`; users do not.
        internal = {"self", "args", "kwargs", "figure", "branches"}
        if absent := {name, *members, *arguments} - words - internal:
            missing[name] = sorted(absent)
    assert not missing, str(missing)
