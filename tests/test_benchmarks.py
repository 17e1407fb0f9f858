"""The benchmark on books, held against tiny books whose counts are known."""

import json
import re
import shutil
import subprocess
from dataclasses import replace

import pytest

from benchmarks import books, cells, library, marks, results, revisions, unaided
from benchmarks.labels import LABELS, read_labels
from benchmarks.planting import Misprint, trial
from benchmarks.subject import Subject
from derive.context.plan import Plan
from derive.reading.tokens import Splice
from tests.conftest import ROOT
from tests.test_exercises import MISPRINTED
from tests.test_exercises import book as exercise_book
from tests.test_stray_letters import RUNNING

SUMS = """# Sums

$$12 + 30 = 42$$

$$25 \\cdot 4 = 700$$

$$11 + 12 = 93$$ and $$40 + 41 = 21$$

$$x = 5$$

$$6 \\cdot 7 = 42$$
"""
MARKED = r"""\documentclass{book}
\newcommand{\DPtypo}[2]{#2}
\newcommand{\Err}[2]{#1}
\newcommand{\Typo}[2]{\DPtypo{#1}{#2}}
\begin{document}
A \DPtypo{wrod}{word}. % $\DPtypo{1}{2}$
\[ 120 + \DPtypo{\frac{90}{3}}{\frac{60}{3}
} = 140 \]
\[ 25 \cdot 4 = \Err{100}{700} \]
Then \Typo{$11 + 12 = 93$}{$11 + 12 = 23$}.
\[ y = \DPtypo{a}{b} \]
\[ 40 + 41 = 2\DPtypo{2}{1} \]
\end{document}
"""


@pytest.fixture
def run(capsys):
    def run(*arguments):
        books.main([*map(str, arguments), "--jobs", "1"])
        return capsys.readouterr().out

    return run


def row(output, name, table=0):
    head, *rows = [re.split(r"  +", line) for line in output.split("\n\n")[table].split("\n")]
    return dict(zip(head, next(cells for cells in rows if cells[0] == name), strict=True))


def write_labels(folder, *labels):
    lines = (json.dumps({"file": "sums.md", "why": "a reason", **label}) for label in labels)
    return folder.write("labels.jsonl", "\n".join(lines))


def claim(line, verdict, **fields):
    place = {"file": "sums.md", "line": line, "end_line": line, "offset": 10 * line}
    return place | {"printed": "a = b", "verdict": verdict, "basis": None, "reason": ""} | fields


def test_reports_are_counted_against_the_labels(folder, run):
    folder.write("sums.md", SUMS)
    labels = write_labels(
        folder,
        {"line": 5, "label": "real"},
        {"line": 7, "label": "false", "printed": "11+12"},
        {"line": 11, "label": "real"},
        {"line": 1, "label": "real", "file": "another.md"},
    )
    output = run(folder.path, "--labels", labels, "--list", "unlabelled", "--context", 2)
    expected = {"claims": "6", "decided": "5", "e:r/f/u": "1/1/1", "false/1k": "200.0"}
    assert row(output, "sums").items() >= (expected | {"faults": "2", "as errata": "1"}).items()
    assert "real fault not raised: sums.md:11" in output
    assert "unlabelled: 1\nsums.md:7: erratum" in output
    assert "9 | $$x = 5$$" in output


def test_queries_and_rules_are_counted_from_a_saved_run(folder, run):
    query = {"reason": "it looks false", "repairs": []}
    claims = [claim(1, "given", rule="steps", query=query), claim(2, "unread"), claim(3, "proved")]
    results.save([results.Book("sums.md", claims, 1.0)], folder.path / "run.json")
    labels = write_labels(folder, {"line": 1, "label": "real"})
    output = run("--load", folder.path / "run.json", "--labels", labels, "--list", "queries")
    expected = {"decided": "1", "unread%": "33.3", "raised": "1", "as errata": "0"}
    assert row(output, "total").items() >= expected.items()
    assert row(output, "steps", table=1)["q:r/f/u"] == "1/0/0"
    assert "it looks false" in output


def test_a_saved_run_prints_the_same(folder, run):
    book, saved = folder.write("sums.md", SUMS), folder.path / "run.json"
    output = run(book, "--plant", 1, "--proofs", 1, "--save", saved)
    assert row(output, "total", table=3)["planted"] == "2"
    assert re.search(r"proofs: 1\nsums.md:(3|11): proved", output)
    assert run("--load", saved, "--proofs", 1) == output


def test_subfolders_are_entered_only_when_asked(folder, run):
    folder.write("sums.md", SUMS)
    folder.write("unseen/more.md", SUMS)
    assert row(run(folder.path), "total")["claims"] == "6"
    output = run(folder.path, "--recursive", "--totals")
    assert row(output, "total")["claims"] == "12"
    assert "sums" not in output


def test_a_part_is_counted_once(folder, run):
    folder.write("main.tex", r"\begin{document}\input{part}\end{document}")
    folder.write("part.tex", "$2 + 2 = 4$")
    assert row(run(folder.path), "total")["claims"] == "1"


def test_bad_input_is_named(folder, run):
    with pytest.raises(SystemExit, match="no book is there"):
        run(folder.path)
    with pytest.raises(SystemExit, match="labels.jsonl:1"):
        run(folder.path, "--labels", write_labels(folder, {"line": 1, "label": "maybe"}))
    with pytest.raises(SystemExit, match="faults.jsonl:1"):
        run(folder.path, "--known", write_list(folder, "faults.jsonl", {"line": 1}))


def test_every_kept_label_says_why():
    labels = read_labels(LABELS)
    assert len(set(map(repr, labels))) == len(labels) > 0
    assert all(label.why for label in labels)


def write_list(folder, name, *entries):
    return folder.write(name, "\n".join(json.dumps({"file": "sums.md"} | e) for e in entries))


def test_known_faults_are_counted_by_mechanism_and_by_file(folder, run):
    for name in ("sums.md", "more.md", "most.md"):
        folder.write(name, SUMS)
    faults = write_list(
        folder,
        "faults.jsonl",
        {"line": 5, "printed": "700", "mechanism": "product"},
        {"line": 7, "printed": "and", "mechanism": "word"},
        {"line": 11, "printed": "42", "mechanism": "product"},
        {"line": 6, "printed": "4=700", "mechanism": "product", "file": "more.md"},
        {"line": 9, "printed": "x", "mechanism": "word", "file": "most.md"},
        {"line": 5, "printed": "700", "mechanism": "product", "file": "absent.md"},
        {"clean": True, "file": "clean.md"},
    )
    output = run(folder.path, "--known", faults, "--list", "missed")
    assert row(output, "product", table=3).items() >= {"faults": "3", "raised": "2"}.items()
    assert row(output, "word", table=3)["raised"] == "0"
    assert row(output, "more.md", table=4)["as errata"] == "1"
    assert "median file: 33.3%; files with none raised: 1 of 3" in output
    assert re.findall(r"not raised: (\S+)", output) == ["sums.md:7:", "sums.md:11:", "most.md:9:"]


def test_any_cell_that_may_be_wrong_is_a_hit_unless_it_is_doubtful(folder, run):
    book = folder.write("sums.md", SUMS)
    faults = write_list(folder, "faults.jsonl", {"line": 3, "printed": "42", "lines": [3, 5]})
    doubtful = write_list(folder, "doubtful.jsonl", {"line": 5, "printed": "700"})
    output = run(book, "--known", faults)
    assert row(output, "total", table=3)["raised"] == "1"
    assert "0 at doubtful places, 2 at no listed place" in output
    output = run(book, "--known", faults, "--doubtful", doubtful)
    assert row(output, "total", table=3)["raised"] == "0"
    assert "1 at doubtful places, 2 at no listed place" in output


@pytest.mark.parametrize(("line", "printed", "raised"), [(2, "12", "0"), (6, "= 89", "1")])
def test_a_long_claim_counts_only_where_it_points(folder, run, line, printed, raised):
    book = folder.write("sums.md", "$$11\n+ 12\n+ 13\n+ 14\n+ 19\n= 89$$\n")
    faults = write_list(folder, "faults.jsonl", {"line": line, "printed": printed})
    output = run(book, "--known", faults)
    assert row(output, "total")["errata"] == "1"
    assert row(output, "total", table=3)["raised"] == raised


def test_a_known_fault_counts_at_the_exercise_too(folder, run):
    book = folder.write("sums.md", exercise_book(MISPRINTED))
    entries = {"line": 13, "printed": "(x-4)(x+6)"}, {"line": 11, "printed": "x(x-7)"}
    output = run(book, "--known", write_list(folder, "faults.jsonl", *entries), "--list", "missed")
    assert re.findall("not raised: (.*)", output) == ["sums.md:11: x(x-7)"]


def test_a_known_fault_counts_only_at_a_place_that_the_finding_names(folder, run):
    book = folder.write("sums.md", RUNNING)
    entries = {"line": 7, "printed": r"\zeta l"}, {"line": 7, "printed": "+ G"}
    output = run(book, "--known", write_list(folder, "faults.jsonl", *entries), "--list", "missed")
    assert re.findall("not raised: (.*)", output) == ["sums.md:7: + G"]


def test_equations_count_if_they_rest_on_the_mechanics(folder, run):
    claims = [
        claim(1, "proved", id="a", basis="algebra", premises=["c"]),
        claim(2, "confirmed", id="b", basis="mechanics", premises=[]),
        claim(3, "proved", id="c", basis="algebra", premises=["b"]),
        claim(4, "unchecked", id="d", premises=["b"]),
        claim(5, "proved", id="e", basis="algebra", premises=["d"]),
    ]
    results.save([results.Book("sums.md", claims, 1.0)], folder.path / "run.json")
    entries = ({"line": line, "what": "a law"} for line in range(1, 6))
    equations = write_list(folder, "mechanics.jsonl", *entries)
    output = run("--load", folder.path / "run.json", "--known", equations, "--list", "missed")
    expected = {"equations": "5", "held against the mechanics": "1", "follow from one": "2"}
    assert row(output, "total", table=3).items() >= expected.items()
    assert re.findall("not reached: (.*)", output) == ["sums.md:4", "sums.md:5"]


def planted_in(subject, edited):
    (at,) = [
        at
        for at, pair in enumerate(zip(subject.content, edited, strict=True))
        if len(set(pair)) > 1
    ]
    misprint = Misprint(subject.clean.claims[0], "digit", Splice(at, at + 1, edited[at]))
    return trial(subject, [misprint])[0]


@pytest.mark.parametrize(
    ("formula", "edited", "true"),
    [
        (r"3 \cdot 0 + 5 = 5", r"7 \cdot 0 + 5 = 5", True),
        (r"(a - b)^2 - (b - a)^2 = 0", r"(a - b)^2 - (b - a)^2 = 1", False),
        (r"(-a)^2 = a^2", r"(+a)^2 = a^2", True),
        (r"\sqrt{a^4} = a^2", r"\sqrt{a^4} = a^3", False),
        (r"7.35 / 2 = 3.68", r"7.35 / 2 = 3.67", True),
        (r"7.35 / 2 = 3.68", r"7.35 / 2 = 3.69", False),
        (r"15 / 5 = 3", r"16 / 5 = 3", False),
        (r"2 + 3 < 7", r"2 + 3 < 8", True),
        (r"2 + 3 < 7", r"2 + 3 < 5", False),
    ],
)
def test_harmless_edits_are_told_from_misprints(folder, formula, edited, true):
    subject = Subject(folder.write("one.md", f"$${formula}$$"))
    assert planted_in(subject, f"$${edited}$$").left_true == true


def test_with_a_check_file_an_edit_in_a_vanishing_term_is_a_misprint(folder):
    subject = Subject(folder.write("one.md", r"$$3 \cdot 0 + 5 = 5$$"), Plan())
    assert not planted_in(subject, r"$$7 \cdot 0 + 5 = 5$$").left_true


def test_a_proof_is_no_evidence_that_an_edit_was_harmless(folder):
    class Credulous(Subject):
        def audit(self, content):
            audited = super().audit(content)
            return replace(audited, claims=[c | {"verdict": "proved"} for c in audited.claims])

    planted = planted_in(Credulous(folder.write("one.md", "$$12 + 30 = 42$$")), "$$12 + 30 = 72$$")
    assert (planted.left_true, planted.raised, planted.still_holds) == (False, False, True)


def test_marks_are_put_back_as_printed(folder):
    found = marks.try_marks(Subject(folder.write("marked.tex", MARKED)))
    assert [(mark.place, mark.printed, mark.caught) for mark in found] == [
        ("marked.tex:7", r"\frac{90}{3}", True),
        ("marked.tex:9", "700", True),
        ("marked.tex:10", "$11 + 12 = 93$", True),
        ("marked.tex:11", "a", False),
        ("marked.tex:12", "2", False),
    ]


def test_a_lost_comma_is_punctuation_unless_in_a_number():
    assert results.Marked("", "", ",", False, False).is_punctuation
    assert not results.Marked("", "35", "3,5", False, False).is_punctuation


def test_a_mark_inside_a_mark_is_put_back():
    content = r"\Err{a\DPtypo{bb}{c}}{d} e"
    assert marks.as_printed(content, marks.find_marks(content)) == r"\Err{d}{a\DPtypo{c}{bb}} e"


def test_changes_are_matched_by_place():
    old = [claim(2, "erratum"), claim(3, "proved"), claim(4, "unread")]
    query = {"reason": "it looks false", "repairs": []}
    new = [claim(2, "given", query=query), claim(3, "proved", offset=31), claim(5, "given")]
    assert [change.step for change in revisions.changes(old, new)] == [
        "erratum -> given+query",
        "unread -> no claim",
        "no claim -> given",
    ]


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_another_commit_runs_its_own_code_once(folder, monkeypatch):
    monkeypatch.setenv("DERIVE_CACHE_DIR", str(folder.path / "cache"))
    repository = folder.path / "repository"
    shutil.copytree(ROOT / "derive", repository / "derive", ignore=shutil.ignore_patterns("*.pyc"))
    verdicts = repository / "derive" / "claims.py"
    verdicts.write_text(verdicts.read_text().replace('= "proved"', '= "shown"'))
    author = ["-c", "user.name=Test", "-c", "user.email=test@example.org"]
    for command in (["init"], ["add", "."], [*author, "commit", "-m", "Start"]):
        subprocess.run(["git", *command], cwd=repository, check=True, capture_output=True)
    now = library.audit(library.Trials(), folder.write("sums.md", SUMS))
    (old,) = revisions.audit_at("HEAD", [now], 1, repository)
    assert [c.step for c in revisions.changes(old.claims, now.claims)] == ["shown -> proved"] * 2
    assert old.seconds > 0
    assert revisions.audit_at("HEAD", [now], 1, repository) == [old]


def test_cells_are_tied_until_they_are_jittered_and_a_planted_one_is_named(tmp_path):
    path = tmp_path / "table.md"
    path.write_text(cells.generated(200, seed=1), encoding="utf-8")
    measured = cells.measure(path, jitter=True, passes=4)
    assert measured.clean["tied"] > 150
    assert measured.jittered["tied"] < 20
    assert measured.jittered["numbers"] == measured.clean["numbers"]
    assert len(measured.trials) == 4
    assert any(trial.is_first for trial in measured.trials)


@pytest.mark.parametrize(("name", "markup"), [("step.md", ""), ("step.html", "<p class='line'>")])
def test_derived_lines_get_the_five_kinds_in_equal_shares(folder, run, name, markup):
    lines = r"$$y = 3 a x^2 + b \tag{1}$$", "Hence", r"$$2 y - 2 b = 6 a x^2$$"
    step = "".join(f"{markup}{line}\n\n" for line in lines)
    output = run(folder.write(name, step), "--plant", 5, "--derived")
    kinds = ("digit", "sign", "exponent", "symbol", "factor")
    assert [row(output, kind, table=5)["planted"] for kind in kinds] == ["1"] * 5


def test_errata_are_counted_as_raised_with_the_symbols_and_missed_without(folder):
    symbols = "---\nsymbols:\n  b h: {unit: cm}\n\n  W: {unit: cm^3}\ndecimal: point\n---\n"
    work = Subject(folder.write("one.md", symbols + "$$W = b h^3$$\n\n$$12 + 30 = 72$$\n"))
    assert unaided.count([unaided.unaided(work, True)]) == {"errata": 2, "raised": 2, "others": 0}
    assert unaided.count([unaided.unaided(work, False)]) == {"errata": 2, "raised": 1, "others": 0}
