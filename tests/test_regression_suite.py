import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import jsonschema
import pytest
import yaml

from derive.reading.formats import DOCUMENT_SUFFIXES
from tests.conftest import ROOT

pytestmark = pytest.mark.usefixtures("in_process")

BOOK = "# One\n\n$$12 \\cdot 12 = 144$$\n\n# Two\n\n$$6,5 \\cdot 0,297 = 1,39$$\n\n# Three\n\n$$a = \\odd$$\n"


@pytest.fixture
def project(folder):
    folder.write("transcriptions/book.md", BOOK)
    assert folder.run("check", "--accept").returncode == 0
    return folder


@pytest.mark.parametrize(
    ("edited", "status", "message"),
    [
        (BOOK, 0, "erratum (accepted)"),
        ("# New\n\n$$1 + 1 = 2$$\n\n" + BOOK.replace("= 1,39", "=  1,39"), 0, "erratum (accepted)"),
        (BOOK + "\n$$2 + 2 = 5$$\n", 1, "2 + 2 = 5"),
        (BOOK + "\n$$6,5 \\cdot 0,297 = 1,39$$\n", 1, "(1 of the errata accepted)"),
        (BOOK.replace("1,39", "1,29"), 1, "the accepted erratum has changed"),
        (
            BOOK.replace("12 \\cdot", "12 \\odd"),
            1,
            "it held when the errata were accepted, and is now unread",
        ),
        (BOOK + "\n$$b = \\odder$$\n", 0, "unread"),
        (BOOK.replace("1,39", "1,93"), 0, "is no longer needed"),
    ],
)
def test_what_fails_the_run(project, edited, status, message):
    project.write("transcriptions/book.md", edited)
    done = project.run("check")
    assert (done.returncode, message in done.stdout) == (status, True)


def test_notes_survive_and_newer_formats_are_refused(project):
    path = project.path / "checks/book.accepted.toml"
    path.write_text(path.read_text().replace("[[errata]]", "[[errata]]\nnote = 'seen in the scan'"))
    project.run("check", "--accept")
    assert "seen in the scan" in path.read_text()
    path.write_text("format = 2")
    assert project.run("check", "--accept").returncode == 2 and path.read_text() == "format = 2"


def test_format_1_stays_readable(folder):
    folder.write("transcriptions/book.md", BOOK)
    folder.write(
        "checks/book.accepted.toml",
        "format = 1\n[[errata]]\nprinted = '6,5 \\cdot 0,297 = 1,39'\nexpected = '1.93'\n",
    )
    assert folder.run("check").returncode == 0


def test_sarif(project):
    project.write("transcriptions/new book.md", "$$2 + 2 = 5$$")
    report = json.loads(project.run("check", "--format", "sarif").stdout)
    results = [
        (r["ruleId"], len(r["suppressions"]), r["level"]) for r in report["runs"][0]["results"]
    ]
    assert results == [("erratum", 1, "note"), ("unread", 0, "note"), ("erratum", 0, "error")]
    if "SARIF_SCHEMA" not in os.environ:
        pytest.skip("set SARIF_SCHEMA to the schema's file, as .ci/run does")
    jsonschema.validate(
        report, json.loads(Path(os.environ["SARIF_SCHEMA"]).read_text(encoding="utf-8-sig"))
    )


def test_junit_and_github(project):
    project.write("transcriptions/book.md", BOOK + "\n$$2 + 2 = 5$$\n")
    (suite,) = ElementTree.fromstring(project.run("check", "--format", "junit").stdout)
    assert [suite.get(key) for key in ("tests", "failures", "skipped")] == ["4", "1", "2"]
    assert (
        "::error file=transcriptions/book.md,line=13,endLine=13,"
        in project.run("check", "--format", "github").stdout
    )


def test_pytest_plugin(project):
    def run(*options):
        command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", *options]
        # Other plugins take longer to load than these runs take.
        alone = {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTEST_PLUGINS": "derive.pytest_plugin"}
        return subprocess.run(
            command, cwd=project.path, env=os.environ | alone, capture_output=True, text=True
        ).stdout

    assert "no tests ran" in run()
    assert "1 passed, 1 skipped, 1 xfailed" in run("--derive")
    (erratum,) = [claim for claim in project.claims() if claim["verdict"] == "erratum"]
    entry = {key: erratum[key] for key in ("work", "id", "line", "printed")}
    decided = {"format": 1, "decisions": [entry | {"decision": "dismiss"}]}
    project.write("mine.json", json.dumps(decided))
    assert "1 passed, 2 skipped" in run("--derive", "--derive-decisions", "mine.json")
    project.write("transcriptions/book.md", BOOK.replace("1,39", "1,93"))
    project.write("transcriptions/New [2].MD", "$$1 + 1 = 2$$\n\n$$3 \\cdot 4 = 13$$")
    output = run("--derive")
    assert "2 failed, 3 passed" in output
    printed = re.search(r"^FAILED (derive::New.*?-2)", output, re.M)[1]
    assert run(printed).splitlines()[-1].startswith("1 failed in")


def test_pre_commit_runs_for_every_kind_of_input():
    (hook,) = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())
    for suffix in (*DOCUMENT_SUFFIXES, ".sty", ".py", ".toml"):
        assert re.search(hook["files"], f"a{suffix}") and re.search(
            hook["files"], f"A{suffix.upper()}"
        )
    assert not re.search(hook["files"], "figure.png")


RELEASE = Path(__file__).parent / "data" / "release-1"


def test_an_upgrade_alone_fails_no_project_of_the_first_release(folder):
    """Its text has proofs that are now withdrawn, and an erratum that is now a query."""
    shutil.copytree(RELEASE, folder.path, dirs_exist_ok=True)
    done = folder.run("check")
    assert done.returncode == 0 and "--accept" in done.stdout
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", "--derive"]
    assert subprocess.run(command, cwd=folder.path, capture_output=True).returncode == 0
    book = folder.path / "transcriptions" / "book.md"
    text = book.read_text()
    for old, new in (("= 144", "= 194"), ("12 \\cdot", "12 \\odd"), ("= 1.39", "= 1.29")):
        book.write_text(text.replace(old, new))
        assert folder.run("check").returncode == 1


def test_the_json_of_the_first_release_keeps_its_fields_and_ids(folder):
    shutil.copytree(RELEASE, folder.path, dirs_exist_ok=True)
    old = json.loads((RELEASE / "output.json").read_text())
    new = json.loads(folder.run("check", "--format", "json").stdout)
    assert old.keys() <= new.keys() and old["format"] == new["format"]
    assert [claim["id"] for claim in old["claims"]] == [claim["id"] for claim in new["claims"]]
    before, after = (output["claims"][1] for output in (old, new))
    # The origin is a guess in words, which may be put better.
    for repair in (*before["repairs"], *after["repairs"]):
        assert repair.pop("origin")
    for was, now in zip(before.pop("repairs"), after["repairs"], strict=True):
        assert was == {name: now[name] for name in was}
    assert before == {name: after[name] for name in before}
