"""What was written for commit 4114e5b keeps working. That commit made the stored results."""

import json
import runpy
import shlex
import shutil
from pathlib import Path

import pytest

from derive.cli import parser

RELEASE = Path(__file__).parent / "data" / "release-2"
#: Words for people, which may be put better.
WORDING = {"reason", "origin", "cause", "effect", "notes"}


def stored(name):
    return json.loads((RELEASE / name).read_text("utf-8"))


@pytest.fixture
def project(folder):
    shutil.copytree(RELEASE, folder.path, dirs_exist_ok=True)
    return folder


def assert_kept(old, new, path=""):
    """Every stored field has its value still. There may be more fields."""
    if isinstance(old, dict):
        assert old.keys() <= new.keys(), path
        for key in old.keys() - WORDING:
            assert_kept(old[key], new[key], f"{path}/{key}")
    elif isinstance(old, list):
        assert len(old) == len(new), path
        for index, pair in enumerate(zip(old, new, strict=True)):
            assert_kept(*pair, f"{path}/{index}")
    else:
        assert new == (pytest.approx(old, rel=1e-9) if isinstance(old, float) else old), path


@pytest.mark.parametrize(
    ("name", "arguments", "status"),
    [("output.json", [], 0), ("decided.json", ["sums.md", "--decisions", "decisions.json"], 1)],
)
def test_the_json_keeps_its_claims_and_fields(project, name, arguments, status):
    done = project.run("check", "--format", "json", *arguments)
    old, new = stored(name), json.loads(done.stdout)
    assert done.returncode == status
    known = {claim["id"] for claim in old["claims"]}
    new["claims"] = [claim for claim in new["claims"] if claim["id"] in known]
    counts = old.pop("summary")
    assert all(new["summary"][verdict] >= count for verdict, count in counts.items())
    assert_kept(old, new)


def test_the_accepted_errata_still_guard_the_project(project):
    book = project.path / "transcriptions" / "beam.md"
    book.write_text(book.read_text("utf-8").replace("| 3,00 |", "| 8,00 |"), "utf-8")
    assert project.run("check").returncode == 1


def test_the_decisions_are_followed(project):
    assert project.run("fix", "sums.md", "--decisions", "decisions.json", "--write").returncode == 0
    assert (project.path / "sums.md").read_bytes() == (RELEASE / "sums.fixed.txt").read_bytes()


@pytest.mark.parametrize("part", stored("program.json"))
def test_the_program_gives_what_it_gave(project, monkeypatch, part):
    monkeypatch.chdir(project.path)
    program = runpy.run_path("program.py")
    found = json.loads(json.dumps(program["plain"](program[part]())))
    assert_kept(stored("program.json")[part], found)


@pytest.mark.parametrize("each", stored("commands.json"), ids=lambda each: each["command"][:40])
def test_a_command_does_what_it_did(project, each):
    """One with no status is too slow to run, or needs a cluster."""
    arguments = shlex.split(each["command"])
    if "status" not in each:
        assert parser().parse_args(arguments).command == arguments[0]
        return
    done = project.run(*arguments)
    output = (project.path / each["file"]).read_text("utf-8") if "file" in each else done.stdout
    assert done.returncode == each["status"] and each["shows"] in output
