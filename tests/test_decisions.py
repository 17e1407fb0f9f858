"""The decisions file from saving to printing, and the export for spreadsheets."""

import csv
import io
import json
import os
import re
import shlex
from html import unescape
from pathlib import Path
from xml.etree import ElementTree

import pytest

import derive
from derive.cli import main
from derive.decisions.entries import parse
from derive.errors import DeriveError
from derive.reports.listings.spreadsheet import cell
from derive.running import api
from derive.running.perform import perform
from tests.conftest import ROOT

TWIN, MENDED = r"12 \cdot 12 = 154", r"12 \cdot 12 = 144"
SUM, SWAP = "25 + 13 = 39", r"6.5 \cdot 0.297 = 1.39"
BOOK = "".join(f"So ${each}$.\n\n" for each in (SWAP, TWIN, "3 + 4 = 7", TWIN, SUM))
FILE = "derive-decisions.json"


@pytest.fixture(autouse=True)
def book(folder, monkeypatch):
    """Judged in this process, since starting a worker would take most of each test's time."""

    def run(jobs, _options):
        yield from ((job, perform(job).works, []) for job in jobs)

    monkeypatch.setattr(api, "run", run)
    monkeypatch.chdir(folder.path)
    return folder.write("book.md", BOOK)


@pytest.fixture
def command(capsys):
    def run(*arguments):
        return main(arguments), *capsys.readouterr()

    return run


def decide(choices, document="book.md", name=FILE):
    """By line: the repair to accept, or None to dismiss."""
    entries = [
        {key: getattr(claim, key) for key in ("work", "id", "line", "printed")}
        | {"decision": "accept" if choices[claim.line] else "dismiss"}
        | ({"repair": choices[claim.line]} if choices[claim.line] else {})
        for claim in derive.check(document)
        if claim.line in choices
    ]
    Path(name).write_text(json.dumps({"format": 1, "decisions": entries}, indent=1))


def decided(document="book.md"):
    return {claim.line: claim.decision for claim in derive.check(document) if claim.decision}


def test_fix_makes_exactly_the_accepted_repairs_and_only_once(book, command):
    decide({3: None, 7: MENDED, 9: "26 + 13 = 39"})
    expected = BOOK.replace(f"7$.\n\nSo ${TWIN}", f"7$.\n\nSo ${MENDED}").replace("25 +", "26 +")
    for _ in range(2):
        status, _, notes = command("fix", "book.md", "--write")
        assert (status, book.read_text()) == (0, expected)
        assert f"following the decisions in {FILE}" in notes
        assert "1 erratum has no decision" in notes
        assert "no longer fits" not in notes


@pytest.mark.parametrize("before", ["", "Words.\n\n" * 2, "So $1 + 1 = 2$.\n\n" * 2])
def test_a_repair_that_was_made_does_not_pass_to_its_twin(book, command, before):
    decide({1: None, 3: MENDED})
    command("fix", "book.md", "--write")
    book.write_text(before + book.read_text())
    command("fix", "book.md", "--write")
    assert book.read_text() == before + BOOK.replace(TWIN, MENDED, 1)


@pytest.mark.parametrize("before", ["Words.\n\n" * 2, "So $1 + 1 = 2$.\n\n" * 2])
def test_equal_prints_are_told_apart_after_one_takes_the_line_of_the_other(book, before):
    decide({7: None, 9: None})
    book.write_text(before + BOOK)
    assert decided() == {11: "dismiss", 13: "dismiss"}


def test_a_decision_that_could_be_about_either_twin_is_about_neither(book, command):
    decide({7: MENDED})
    book.write_text(moved := "# A heading changes every id\n" + BOOK)
    notes = command("fix", "book.md", "--write")[2]
    assert "cannot be told whether it is about line 4, 8" in notes
    assert book.read_text() == moved


def test_a_repair_that_is_not_derives_own_is_never_written(book, command):
    decide({9: r"25 + 13 = \input{secret}"})
    notes = command("fix", "book.md", "--write")[2]
    assert f"{FILE}:4: the decision on “{SUM}” no longer fits: its repair is none" in notes
    assert book.read_text() == BOOK
    assert "secret" not in command("latex", "book.md")[1]


def test_an_entry_whose_print_has_gone_is_noted(book, command):
    decide({9: None})
    book.write_text(BOOK.replace(SUM, "25 + 13 = 48"))
    status, output, _ = command("check", "book.md")
    assert status == 1
    assert "no longer fits: book.md has no such finding now" in output


def test_what_is_dismissed_fails_in_no_format(command):
    decide(dict.fromkeys((1, 3, 7, 9)), name="mine.json")
    assert command("check", "book.md")[0] == 1
    output = {}
    for name in ("text", "json", "sarif", "junit", "github", "csv"):
        status, output[name], _ = command(
            "check", "book.md", "--decisions", "mine.json", "--format", name
        )
        assert status == 0
    for name in ("text", "github"):
        assert "4 dismissed as no error" in output[name]
        assert "154" not in output[name]
    assert json.loads(output["json"])["dismissed"] == 4
    results = json.loads(output["sarif"])["runs"][0]["results"]
    assert [(each["level"], len(each["suppressions"])) for each in results] == [("note", 1)] * 4
    suite = ElementTree.fromstring(output["junit"])[0]
    assert (suite.get("failures"), suite.get("skipped")) == ("0", "4")
    assert output["csv"].count("not an error") == 4
    assert sum(claim.is_dismissed for claim in derive.check("book.md", decisions="mine.json")) == 4


def test_the_edition_has_the_chosen_repair_and_none_of_what_is_dismissed(command):
    decide({1: None, 9: "26 + 13 = 39"})
    free, bound = (command("latex", "book.md", *more)[1] for more in (["--no-decisions"], []))
    for repair in ("1.93", "38"):
        assert f"{{{repair}}}" in free
        assert rf"\corrected{{{repair}}}" not in bound
    assert r"\corrected{26}" in bound
    assert "book/formula-1" in free
    assert "book/formula-1" not in bound


def test_the_repair_of_a_query_can_be_accepted(book, command):
    book.write_text(steps := "$$2x + 3 = 7$$\n\nHence\n\n$$2x = 10$$\n")
    assert derive.check("book.md")[-1].query
    decide({5: "2x = 4"})
    assert r"\corrected{4}" in command("latex", "book.md")[1]
    command("fix", "book.md", "--write")
    assert book.read_text() == steps.replace("10", "4")


def test_a_file_beside_a_document_is_not_that_of_its_namesake(folder):
    for name in ("a/ch.md", "b/ch.md"):
        folder.write(name, BOOK)
    decide({9: None}, "a/ch.md", f"a/{FILE}")
    assert [c.file for c in derive.check("a/ch.md", "b/ch.md") if c.decision] == ["a/ch.md"]


def test_decisions_on_a_collection_hold_for_one_of_its_files(folder):
    folder.write("shelf/a/ch.md", BOOK)
    folder.write("shelf/b/ch.md", "\n" + BOOK)
    decide({9: None}, "shelf")
    assert (decided("shelf/a/ch.md"), decided("shelf/b/ch.md")) == ({9: "dismiss"}, {})


def test_a_faulty_file_stops_fix_but_not_check(folder, book, command):
    folder.write(FILE, "{")
    status, output, error = command("check", "book.md")
    assert (status, "4 errata" in output, f"{FILE}:1: not valid JSON" in error) == (2, True, True)
    assert (command("fix", "book.md", "--write")[0], book.read_text()) == (2, BOOK)


def test_output_does_not_replace_the_decisions(command):
    decide({9: None}, name="mine.json")
    assert command("latex", "book.md", "--decisions", "mine.json", "-o", "mine.json")[0] == 2
    assert len(parse(Path("mine.json").read_text(), "mine.json")) == 1


def test_decisions_named_as_a_document_stop_the_run(book, command):
    decide({1: None}, name="mine.json")
    status, _, error = command("fix", "book.md", "mine.json", "--write")
    assert (status, "give it as --decisions" in error, book.read_text()) == (2, True, BOOK)


def test_a_newer_download_is_pointed_out(command):
    decide({9: None})
    decide({1: None}, name="derive-decisions (1).json")
    assert decided() == {9: "dismiss"}
    os.utime(FILE, (0, 0))
    assert "derive-decisions (1).json is newer" in command("check", "book.md")[1]
    os.utime(FILE)
    assert "is newer" not in command("check", "book.md")[1]


@pytest.mark.parametrize("has_older", [False, True])
def test_nothing_is_written_while_a_download_may_be_meant(book, command, has_older):
    copy = "derive-decisions (1).json"
    if has_older:
        decide({1: r"6.5 \cdot 0.297 = 1.93"})
        os.utime(FILE, (0, 0))
    decide({1: None}, name=copy)
    for arguments in (["fix", "--write"], ["latex", "-o", "out.tex"]):
        status, _, error = command(*arguments, "book.md")
        assert status == 2 and copy in error and "nothing was written" in error
    assert book.read_text() == BOOK and not Path("out.tex").exists()
    status, output, _ = command("check", "book.md")
    assert status == 1 and copy in output
    assert command("fix", "book.md", "--decisions", copy)[0] == 0
    Path(FILE).write_bytes(Path(copy).read_bytes())
    os.utime(FILE, (0, 0))
    assert command("fix", "book.md")[0] == 0


@pytest.mark.parametrize("place", ["vol", "vol/part", "vol/part/ch"])
@pytest.mark.parametrize("start", [".", "elsewhere"])
def test_a_file_on_the_way_to_the_document_is_followed(folder, command, monkeypatch, place, start):
    chapter = folder.write("vol/part/ch/a.md", BOOK)
    folder.write("elsewhere/empty", "")
    decide({1: None, 7: MENDED}, "vol", f"{place}/{FILE}")
    monkeypatch.chdir(start)
    assert command("fix", os.path.relpath(folder.path / "vol"), "--write")[0] == 0
    assert chapter.read_text() == MENDED.join(BOOK.rsplit(TWIN, 1))


def test_the_nearest_file_counts_and_none_above_the_named_folder(folder, monkeypatch):
    folder.write("shelf/vol/ch/a.md", BOOK)
    decide({1: None}, "shelf", f"shelf/{FILE}")
    assert decided("shelf/vol/ch/a.md") == {1: "dismiss"}
    decide({9: None}, "shelf/vol", f"shelf/vol/{FILE}")
    assert decided("shelf") == {9: "dismiss"}
    monkeypatch.chdir("shelf/vol/ch")
    assert decided("a.md") == {}


@pytest.mark.parametrize(
    ("arguments", "place"),
    [
        (["my shelf/a/ch.md", "--decimal", "point"], f"my shelf/a/{FILE}"),
        (["my shelf"], f"my shelf/{FILE}"),
        (["my shelf/a/ch.md", "book.md"], FILE),
    ],
)
def test_the_reports_advice_works_as_it_stands(folder, command, arguments, place):
    chapter = folder.write("my shelf/a/ch.md", BOOK)
    folder.write("my shelf/b/other.md", BOOK)
    report = command("report", *arguments)[1]
    advice = {k: unescape(v) for k, v in re.findall(r'<code id="(\w+)">(.*?)</code>', report)}
    assert advice["place"] == place
    assert ("--decimal=point" in advice["command"]) == ("--decimal" in arguments)
    decide({7: MENDED}, arguments[0], place)
    assert command(*shlex.split(advice["command"])[1:])[0] == 0
    assert chapter.read_text() == MENDED.join(BOOK.rsplit(TWIN, 1))


def test_the_report_has_the_totals_of_check(book, command):
    book.write_text(f"{BOOK}$$2x + 3 = 7$$\n\nHence\n\n$$2x = 10$$\n")
    decide({1: None})
    last = command("check", "book.md", "-v")[1].splitlines()[-1]
    assert "1 query; 1 dismissed" in last
    assert f'<span id="totals">{last}</span>' in command("report", "book.md")[1]


def test_the_commands_for_ci_work_with_no_project(command):
    page = (ROOT / "docs/ci.md").read_text("utf-8")
    lines = re.findall(r"(?:^|run: )derive (check[^#\n]*)", page, re.M)
    assert [command(*shlex.split(line))[0] for line in lines] == [0, 0]


def test_a_whole_number_may_be_written_with_a_point():
    text = '{"format": 1.0, "decisions": [{"work": "", "printed": "", "decision": "accept", "line": 9.0}]}'
    assert parse(text, "d.json")[0].line == 9


def test_init_loses_no_claim(folder, command):
    folder.write(
        "w.md", r"Let $b = 12$ cm and $h = 20$ cm. $$J = \frac{b h^3}{12} = 8000 \text{ cm}^4$$"
    )
    before = [(claim.id, claim.verdict) for claim in derive.check("w.md")]
    command("init", "w.md")
    assert before[-1][0].endswith(":unit")
    assert [(claim.id, claim.verdict) for claim in derive.check("transcriptions/w.md")] == before


def listing(entry):
    good = '{"work": "w", "printed": "}, {", "decision": "dismiss"}'
    return f'{{"format": 1, "decisions": [\n{good},\n{entry}]}}'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "1: not valid JSON: it is empty"),
        ("[]", "1: not a decisions file"),
        ("[" * 100_000, "1: its JSON is too deep"),
        ('{\n"format": 3}', "2: its format is 3, and this Derive reads formats 1 to 2; upgrade"),
        ('{"format": true}', "1: its format is true"),
        ('{"format": 1,\n"decisions": {}}', "2: not a decisions file"),
        (listing(""), "3: not valid JSON: .*no comma may follow"),
        (listing("3"), "3: each decision must be an object"),
        (listing(r'{"printed": "\cdot"}'), "3: not valid JSON: .*each backslash twice"),
        (listing('{"work": "w"}'), "3: this decision needs `printed`"),
        (listing('{"work": "w", "printed": "", "decision": []}'), "3: `decision` must be"),
        (listing('{"work": "w", "printed": "", "decision": "accept", "line": "3"}'), "3: `line`"),
    ],
    ids=range(12),
)
def test_a_bad_file_is_told_by_line_and_cause(text, message):
    with pytest.raises(DeriveError, match=f"^d.json:{message}"):
        parse(text, "d.json")


@pytest.mark.parametrize(
    "text",
    ["=1+1", "+a", "-16,9948", "@SUM(A1)", "\t=1", "\r=1", "  =1", "\xa0-1", "＝1", "1,10", "1/2", "007", "3e5", "3:4"],
)  # fmt: skip
def test_a_spreadsheet_neither_computes_nor_converts_a_cell(text):
    assert cell(text) == f"'{text.strip()}"


def test_other_cells_stay_as_they_are():
    assert [cell(text) for text in ("a = -b", "12", "", "−x")] == ["a = -b", "12", "", "−x"]
    assert cell("a; =1+1") == "a;' =1+1"


def test_the_export_has_a_row_for_each_erratum(command):
    decide({9: "26 + 13 = 39"})
    output = command("check", "book.md", "--format", "csv")[1]
    assert output[0] == "\ufeff"
    rows = {row["line"]: row for row in csv.DictReader(io.StringIO(output[1:]))}
    assert rows.keys() == {"1", "3", "7", "9"}
    assert (rows["9"]["correction"], rows["9"]["decision"]) == ("26 + 13 = 39", "accepted")
    assert (rows["3"]["printed"], rows["3"]["correction"]) == (TWIN, MENDED)
