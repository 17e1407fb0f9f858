"""No command destroys a file, and no file of a folder is lost in silence or judged twice."""

import io
import json
import os
import shutil
import subprocess
import sys
from types import SimpleNamespace

import pytest

from derive import cli
from derive.basics import files
from derive.claims import Claim, Repair, Verdict, Work
from derive.fixing.gathering import Findings
from derive.fixing.mending import mend
from derive.fixing.planning import plans
from derive.reports.listings import github, junit, sarif
from derive.reports.listings.fingerprints import line_hashes
from derive.reports.totals import Totals
from derive.running.config import Options
from derive.running.outputs import refuse_to_destroy
from derive.running.perform import perform
from derive.running.project import select
from derive.running.supervisor import Supervisor

WRONG, OTHER = "$6,5 \\cdot 0,297 = 1,39$\n", "$6 \\times 7 = 52$\n"
#: The right number stands beside it, so that `fix` needs no decision.
PLAIN = f"{WRONG.strip()} (see 1,93)\n"
BOOK = "\\documentclass{book}\n\\begin{document}\n\\input{ch/one}\n\\end{document}\n"
TEI = (
    '<TEI><text><body><div><head>Beams</head><pb n="17"/>\n'
    '<p><formula notation="TeX">6,5 \\cdot 0,297 &#61; 1,39</formula> (see 1,93)</p>'
    "</div></body></text></TEI>"
)


@pytest.fixture
def run(folder, monkeypatch, capfd):
    """The command line with its jobs in this process, which is quick."""

    def reply(_, job):
        outcome = perform(job)
        works = json.loads(json.dumps([work.to_json() for work in outcome.works]))
        return {"works": works, "inputs": {"read": outcome.inputs}, "repeatable": False}

    monkeypatch.setattr(Supervisor, "run", reply)
    monkeypatch.chdir(folder.path)

    def run(*arguments):
        status = cli.main(arguments)
        return SimpleNamespace(status=status, **capfd.readouterr()._asdict())

    return run


def works(*paths):
    return {job.shown: job.work for job in select(paths, False, Options()).jobs}


def test_output_replaces_no_input_under_any_name(folder, run):
    folder.write("main.tex", BOOK)
    chapter = folder.write("ch/one.tex", WRONG)
    os.link(chapter, "hard.tex")
    os.symlink(chapter, "soft.tex")
    for command, output in (("latex", "hard.tex"), ("report", "soft.tex"), ("transcribe", chapter)):
        done = run(command, "main.tex", "-o", str(output))
        assert done.status == 2 and "name another output file" in done.err
    assert chapter.read_text() == WRONG


@pytest.mark.parametrize(
    "name", ["checks/a.py", "checks/a.accepted.toml", "pyproject.toml", "transcriptions/b.md"]
)
def test_output_replaces_no_part_of_a_project(folder, run, name):
    os.link(folder.write(name, "mine"), "link")
    for output in (name, "link"):
        with pytest.raises(cli.DeriveError):
            refuse_to_destroy(output, [], [])


def test_own_output_is_replaced_and_not_audited(folder, run):
    folder.write("book.md", WRONG)
    for command, output in [("latex", "out.tex"), ("report", "out.html")] * 2:
        assert run(command, ".", "-o", output).status == 0
    selection = select(["."], False, Options())
    assert [job.shown for job in selection.jobs] == ["book.md"]
    assert selection.notes == ["passed over 2 files: out.html, out.tex (Derive's own output)"]


def test_writing_keeps_links_owner_and_mode(folder):
    for links in (0, 1):
        path = folder.write(f"{links}.md", "the old text")
        path.chmod(0o640)
        if os.geteuid() == 0:
            os.chown(path, 1234, 5678)
        names = [path, *[folder.path / "link"] * links]
        for name in names[1:]:
            os.link(path, name)
        before = path.stat()
        files.save(path, b"new")
        assert {name.read_text() for name in names} == {"new"}
        assert path.stat()[0] == before[0] and path.stat()[3:6] == before[3:6]
    assert len(list(folder.path.iterdir())) == 3


@pytest.mark.skipif(not shutil.which("patch"), reason="needs patch")
@pytest.mark.parametrize("name", ["my book.md", 'a "b"\t.md', "Träger 2.md"])
def test_the_diff_applies(folder, run, name):
    path = folder.write(name, "page\f\n" + PLAIN)
    subprocess.run(["patch", "-p1", "-f"], input=run("fix", str(path)).out.encode(), check=True)
    assert path.read_text() == "page\f\n" + PLAIN.replace("1,39", "1,93")


def test_a_chapter_of_two_books_is_repaired_once(folder, run):
    folder.write("a.tex", BOOK)
    folder.write("b.tex", BOOK)
    chapter = folder.write("ch/one.tex", PLAIN)
    done = run("fix", "--write", "--jobs", "1", ".")
    assert (done.status, done.out.count("+++"), "= 1,93" in chapter.read_text()) == (0, 1, True)


def test_marked_up_claims_are_placed_in_the_file_and_in_print(folder, run):
    path = folder.write("a.xml", TEI)
    (result,) = json.loads(run("check", "a.xml", "--format", "sarif").out)["runs"][0]["results"]
    region = result["locations"][0]["physicalLocation"]["region"]
    stretch = TEI.splitlines()[1][region["startColumn"] - 1 : region["endColumn"] - 1]
    assert stretch == region["snippet"]["text"] == "6,5 \\cdot 0,297 &#61; 1,39"
    assert result["message"]["text"].endswith("in “Beams”, p. 17")
    assert run("fix", "--write", "a.xml").status == 0
    assert path.read_text() == TEI.replace("1,39", "1,93")


def test_an_archive_gets_a_list_by_page(folder, capsys):
    repair = Repair(r"2^{3} = 8", "a digit", certain=True)
    claim = Claim("a/1", "a.epub", 40, 40, "2^{3} = 3", Verdict.ERRATUM, repairs=[repair])
    claim.member, claim.page = "ch.xhtml", "12"
    work, found = Work("a", "a.epub", claims=[claim]), Findings()
    found.add(work, folder.path)
    mend(*plans(found, lambda *_: [], False, False), write=True)
    output = capsys.readouterr()
    assert "# p. 12 (ch.xhtml, line 40): for 2^{3} = 3 read 2^{3} = 8" in output.out
    assert "0 of 1 errata repaired" in output.err
    for writer, part in ((github, "line=1,"), (junit, 'line="1"'), (sarif, "2^{{3}} = 3")):
        writer.write([work], Totals(), stream := io.StringIO())
        assert part in stream.getvalue() and "in p. 12, ch.xhtml:40" in stream.getvalue()


def test_line_hashes_follow_githubs_rule():
    """The values are those that github/codeql-action is tested with."""
    expected = [
        "271789c17abda88f:1",
        "54703d4cd895b18:1",
        "180aee12dab6264:1",
        "a23a3dc5e078b07b:1",
    ]
    for end in (b"\n", b"\r\n", b"\r"):
        text = end.join([b" a", b"b", b"  \t\tc", b" d"])
        assert list(line_hashes(text, range(1, 5)).values()) == expected
    first, second = line_hashes((b"x" * 100 + b"\n") * 2, {1, 2}).values()
    assert (first[:-1], first[-1], second[-1]) == (second[:-1], "1", "2")


def test_errata_on_one_line_are_distinct_alerts(folder, run):
    folder.write("book.md", f"{WRONG.strip()} and {OTHER}")
    results = json.loads(run("check", "book.md", "--format", "sarif").out)["runs"][0]["results"]
    assert len({each["partialFingerprints"]["primaryLocationLineHash"] for each in results}) == 2


def test_a_folder_accounts_for_every_file(folder, run):
    folder.write("b/main.ltx", BOOK)
    folder.write("b/ch/one.tex", "\\input{ch/two}")
    for name in ("ch/two.tex", "ch/one.md", "x.md", "x.tex", "y.md", "y.txt", "z.txt", "p.png"):
        folder.write(f"b/{name}", WRONG)
    folder.write("b/package.json", "{}")
    folder.write("b/.old/a.md", WRONG)
    assert works("b") == {
        "b/main.ltx": "main",
        "b/ch/one.md": "b/ch/one.md",
        "b/x.md": "b/x.md",
        "b/x.tex": "b/x.tex",
        "b/y.md": "y",
        "b/y.txt": "b/y.txt",
        "b/z.txt": "z",
    }
    (note,) = select(["b"], False, Options()).notes
    assert note.startswith("passed over 2 files and 1 folder: ") and "package.json" in note
    assert list(works("b/ch/one.tex", "b/main.ltx")) == ["b/main.ltx"]


def test_files_that_include_each_other_are_not_both_lost(folder, run):
    folder.write("a.tex", "\\input{b}")
    folder.write("b.tex", "\\input{a}")
    assert list(works(".")) == ["a.tex"]


def test_a_check_file_covers_only_its_own_transcription(folder, run):
    for name in ("transcriptions/a.md", "transcriptions/a.tex", "checks/a.py"):
        folder.write(name, "")
    assert works() == {"checks/a.py": "a", "transcriptions/a.tex": "transcriptions/a.tex"}


def test_a_layout_file_is_passed_over_only_if_it_repeats_the_markdown(folder, run):
    folder.write("x.md", f"Es ist\n\n{WRONG}")
    layout = [{"type": "equation", "text": "$$\n6,5\\cdot 0,297=1,39\n$$", "page_idx": 0}]
    folder.write("x_content_list.json", json.dumps(layout))
    assert (
        list(works(".")) == ["x.md"] and "the same text" in select(["."], False, Options()).notes[0]
    )
    layout.append({"type": "equation", "text": OTHER, "page_idx": 0})
    folder.write("x_content_list.json", json.dumps(layout))
    assert list(works(".")) == ["x.md", "x_content_list.json"]


@pytest.mark.parametrize("content", [WRONG, BOOK, TEI], ids=["markdown", "latex", "tei"])
def test_standard_input(folder, run, monkeypatch, content):
    folder.write("ch/one.tex", WRONG)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content.encode())))
    files.standard_input.cache_clear()
    (claim,) = json.loads(run("check", "-", "--format", "json").out)["claims"]
    assert (claim["verdict"], claim["work"]) == ("erratum", "stdin")
    assert claim["file"] == ("ch/one.tex" if content == BOOK else "<stdin>")
    assert "1,93" in run("fix", "-").out and run("fix", "--write", "-").status == 2


@pytest.mark.parametrize(
    "names",
    [
        ("../a/ch.md", "../b/ch.md"),
        ("a-b/c.md", "a/b-c.md"),
        ("transcriptions/a.md", "transcriptions/a.tex"),
        (f"{'d' * 150}/{'e' * 150}/a.md", f"{'d' * 150}/{'e' * 150}/b.md"),
    ],
    ids=["outside", "hyphens", "suffixes", "long"],
)
def test_accepted_errata_of_namesakes_are_kept_apart(folder, run, monkeypatch, names):
    monkeypatch.chdir(folder.write("here/empty", "").parent)
    for name, content in zip(names, (WRONG, OTHER), strict=True):
        folder.write(f"here/{name}", content)
        assert run("check", name, "--accept").status == 0
    done = run("check", *names)
    assert done.status == 0 and "no longer needed" not in done.out
    folder.write(f"here/{names[1]}", WRONG)
    assert run("check", names[1]).status == 1


def test_a_file_of_the_first_release_is_left_to_its_own_work(folder, run):
    folder.write("a-b/c.md", WRONG)
    folder.write("a/b-c.md", OTHER)
    entry = f"format = 1\n[[errata]]\nprinted = '{WRONG.strip()[1:-1]}'\nnote = 'mine'\n"
    old = folder.write("checks/a-b-c.md.accepted.toml", entry)
    assert run("check", "a-b/c.md").status == 0
    assert run("check", "a/b-c.md", "a-b/c.md", "--accept").status == 0
    assert "mine" in old.read_text() and "a-b/c.md" in old.read_text()
    assert run("check", "a/b-c.md", "a-b/c.md").status == 0


def test_a_named_encoding_reaches_fix_and_sarif(folder, run):
    path = folder.write("book.md", f"Größe {PLAIN}".encode("cp850"))
    report = json.loads(run("check", "book.md", "--encoding", "cp850", "--format", "sarif").out)
    (result,) = report["runs"][0]["results"]
    expected = line_hashes(path.read_bytes(), {1})[1]
    assert result["partialFingerprints"]["primaryLocationLineHash"] == expected
    assert run("fix", "--write", "book.md", "--encoding", "cp850").status == 0
    assert path.read_bytes() == f"Größe {PLAIN}".replace("1,39", "1,93").encode("cp850")
