import json
import runpy
import subprocess
import sys

import pytest
import sympy

import derive

RIGHT, WRONG = "$$12 \\cdot 12 = 144$$\n\n", "$$6,5 \\cdot 0,297 = 1,39$$\n\n"


@pytest.mark.parametrize(
    ("content", "status"), [(RIGHT, 0), (WRONG, 1), ("No formula.", 2), ("$$x = 1$$", 2)]
)
def test_exit_status(folder, content, status):
    folder.write("book.md", content)
    done = folder.run("check", "book.md")
    assert done.returncode == status
    assert ("nothing could be checked" in done.stderr) == (status == 2)


def test_terminal_underlines_the_fault(folder):
    folder.write("book.md", RIGHT + WRONG)
    lines = folder.run("check", "book.md").stdout.splitlines()
    assert "book.md:3:3" in lines[1]
    assert lines[3].index("^^^^") == lines[2].index("1,39")
    assert "1,93" in lines[4] and lines[-1] == "2 claims: 1 proved, 1 erratum"


def test_json_has_the_promised_fields(folder):
    folder.write("book.md", WRONG)
    report = json.loads(folder.run("check", "book.md", "--format", "json").stdout)
    assert (report["format"], report["summary"]) == (1, {"erratum": 1})
    promised = {
        "id": "book/formula-1",
        "file": "book.md",
        "line": 1,
        "end_line": 1,
        "printed": WRONG.strip("$\n"),
        "basis": "arithmetic",
        "expected": "1.93",
    }
    assert promised.items() <= report["claims"][0].items()


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("scan.pdf", b"%PDF-1.4", "PDF"),
        ("junk.md", bytes(range(256)) * 9, "junk.md:1: this is binary"),
        ("front.md", "---\ntitle: a\ndecimal: semicolon\n---\n", "front.md:3: bad front matter"),
        ("newer.md", "---\nformat: 2\n---\n", "needs a newer Derive"),
        ("broken.py", "x = 1\n1 / 0", "broken.py:2: ZeroDivisionError"),
        ("syntax.py", "\ndef", "syntax.py:2: SyntaxError"),
        ("crash.py", "import os\nos._exit(9)", "crash.py:1: not checked: the worker crashed"),
        ("absent.md", None, "absent.md: cannot be read"),
    ],
)
def test_bad_input_is_named_and_the_rest_is_checked(folder, name, content, message):
    folder.write("book.md", WRONG)
    if content:
        folder.write(name, content)
    done = folder.run("check", name, "book.md", "--jobs", 1)
    assert done.returncode == 2 and message in done.stderr and "Traceback" not in done.stderr
    assert "1,93" in done.stdout


def test_bad_configuration_and_no_project(folder):
    assert "no project here" in folder.run("check").stderr
    folder.write("book.md", RIGHT)
    folder.write("pyproject.toml", "[tool.derive]\n\ndecimals = 'comma'\n")
    assert (
        "pyproject.toml:3: [tool.derive] has no setting 'decimals'"
        in folder.run("check", "book.md").stderr
    )


def test_a_folder_of_documents_runs_no_code(folder):
    folder.write("ocr/transcriptions/a.md", RIGHT)
    for name in ("ocr/checks/a.py", "flint.py", "ocr/sympy.py"):
        folder.write(name, "open('ran', 'w')")
    assert folder.verdicts("ocr") == ["proved"]
    assert not (folder.path / "ran").exists()


def test_an_unknown_symbol_is_the_check_files_oversight(folder):
    folder.write("transcriptions/book.md", "$$M = q w^2 \\quad (1)$$")
    folder.write(
        "checks/book.py",
        "from derive import Audit\nA = Audit('book')\nM, q, l = A.symbols('M q "
        "l')\nA.follows('1', given={M: q * l**2 / 8})",
    )
    (claim,) = folder.claims()
    assert (claim["verdict"], claim["reason"]) == (
        "unchecked",
        "the check file gives no value for w",
    )


def test_explain(folder):
    shown = folder.run("explain", "loeser-1918/18").stdout
    assert all(
        part in shown
        for part in ("Eq(Afrak^x, 2*X*l/3)", "virtual work", "witness:", r"\frac{1}{3}")
    )
    assert folder.run("explain", "loeser-1918/99").returncode == 2


def test_transcribe_gives_an_importable_module(folder):
    folder.write(
        "book.md",
        "$$\\lambda = \\frac{1}{2} + \\frac{1}{x} \\sqrt{e'} \\quad (3)$$\n\n$$y = "
        '\\text{"); import os #}$$\n\n$$z = \\bad$$',
    )
    module = runpy.run_path(str(folder.write("out.py", folder.run("transcribe", "book.md").stdout)))
    name, x, prime = (sympy.Symbol(each, real=True) for each in ("lambda", "x", "e'"))
    assert module["FORMULAS"]["3"] == [sympy.Eq(name, sympy.S.Half + sympy.sqrt(prime) / x)]
    assert len(module["UNREAD"]) == 1 and "os" not in module


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("book.md", "$$F = b h$$\n\n" + WRONG),
        ("book.tex", "\\def\\mal{\\cdot}\n$F = b h$ \\[6,5 \\mal 0,297 = 1,39\\]"),
    ],
)
def test_init_starts_a_project_and_overwrites_nothing(folder, name, content):
    folder.write(name, content)
    assert folder.run("init", name).returncode == 0
    (front_matter,) = (folder.path / "transcriptions").iterdir()
    assert '"F": {' in front_matter.read_text()
    assert folder.verdicts() == ["given", "erratum"]
    check = folder.write("checks/book.py", "mine")
    assert folder.run("init", name).returncode == 2 and check.read_text() == "mine"


def test_python_api(folder):
    (claim,) = derive.check(folder.write("book.md", WRONG))
    assert claim.verdict is derive.Verdict.ERRATUM
    with pytest.raises(derive.DeriveError):
        derive.check(folder.path / "absent.md")


def test_the_command_line_and_plain_arithmetic_need_no_sympy():
    code = "import sys, derive.cli, derive.commands, derive.running.worker; print('sympy' in sys.modules)"
    assert (
        subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
        == "False\n"
    )
