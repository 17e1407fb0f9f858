"""Tables in the summary, the listings, the report and the edition, and decisions on their cells."""

import csv
import io
import json
import re

import pytest

from derive.cli import main
from derive.pipeline import audit_text
from derive.reports.html import page
from derive.reports.latex import document
from derive.reports.layout import layout_of
from derive.reports.listings import json_report, sarif, spreadsheet, terminal
from derive.reports.totals import Totals
from tests import browser as driving
from tests.helpers import read

pytestmark = pytest.mark.usefixtures("in_process")


def table(head, rows):
    lines = [head, ["---"] * len(head), *rows]
    return "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)


#: The first two terms are alike, and either of them may have a 3 for an 8.
TERMS = [("Iron", 4317, 2764), ("Lead", 4317, 1952), ("Tin", 1296, 7421), ("Zinc", 2651, 3178)]
SUMS = table(["Metal", "Raised", "Sold"], [*TERMS, ("Total", 13081, 15315)])
OTHER = "4817 for 4317 in row 3, column 2"
SIDES = [12.4, 31.7, 18.9, 44.2, 27.3, 53.6, 38.1, 21.5, 47.8, 15.2, 35.9, 58.3]
SIDES += [round(side * 1.37 + 0.4, 1) for side in SIDES[::-1]]


def products(wrong):
    rows = [(f"{side:.1f}", f"{side * 0.785 + wrong.get(side, 0):.2f}") for side in SIDES]
    return table(["Side", "Area"], rows).replace(".", ",")


def listed(writer, content, *more):
    work, totals, stream = audit_text(read(content)), Totals(), io.StringIO()
    totals.add(work)
    writer.write([work], totals, stream, *more)
    return stream.getvalue()


def query():
    (claim,) = (claim for claim in audit_text(read(SUMS)).claims if claim.query)
    return claim


def test_the_summary_counts_cells_apart_and_what_nothing_ties():
    content = products({}) + "\n$$2 + 2 = 4$$\n\n" + table(["a", "b"], [("x", 17), ("y", 940)])
    assert listed(terminal, content, False).splitlines()[-4:] == [
        "formulas: 1 claim: 1 proved",
        "cells: 24 claims: 24 confirmed",
        "2 tables: 50 numbers, 48 tied, 2 that nothing ties",
        "25 claims: 1 proved, 24 confirmed",
    ]
    output = json.loads(listed(json_report, content))
    assert output["summary"] == {"proved": 1, "confirmed": 24}
    assert (output["tables"]["cells"], output["tables"]["untied"]) == ({"confirmed": 24}, 2)


def test_a_text_with_only_measurements_says_so():
    totals = Totals()
    totals.add(audit_text(read(table(["a", "b"], [("x", 17), ("y", 940)]))))
    assert totals.why_nothing() == "the table holds 2 numbers, which nothing ties"


def test_the_listings_name_the_other_cell():
    assert f"{OTHER}, line 4" in listed(terminal, SUMS, True)
    assert OTHER in list(csv.reader(io.StringIO(listed(spreadsheet, SUMS))))[1][8]
    (result,) = json.loads(listed(sarif, SUMS))["runs"][0]["results"]
    related = {e["message"]["text"]: e["physicalLocation"] for e in result["relatedLocations"]}
    assert related[OTHER]["region"] == {"startLine": 4}


def test_the_report_has_a_table_once_with_its_relation():
    shown = page([audit_text(read(products({44.2: 3, 21.5: 7})), details=True)])
    assert shown.count("<table") == 1 and shown.count('class="marked') == 2
    assert len(re.findall('class="(?:tied|candidate)', shown)) == 46
    assert 'data-fold="confirmed"' not in shown
    assert re.search(r"<li[^>]*>column 2 = column 1 × 0,785</li>", shown)


def test_a_cell_that_leaves_its_curve_is_plotted():
    values = [9.165, 9.792, 10.457, 11.162, 11.608, 12.699, 13.536, 14.421, 15.357]
    shown = page([audit_text(read(table(["t", "p"], enumerate(values, 10))), details=True)])
    heights = dict(re.findall(r'<circle class="(\w+)" cx="[\d.]+" cy="([\d.]+)"', shown))
    assert float(heights["stray"]) > float(heights["expected"]) + 8
    assert "Along column 2" in shown


def test_stacked_cells_are_set_out_as_rows_and_lose_no_line():
    cells = "<td>a<br>b<br>c</td><td>kg<br>12<br>„<br>14<br>about</td>"
    text = read(f"<table><tr>{cells}</tr></table>", "a.html")
    rows = layout_of(text.tables[0], ".").rows
    source = text.document.sources.text
    shown = [[" ".join(source(c.start, c.end).strip() for c in cell) for cell in r] for r in rows]
    assert shown == [["", "kg"], ["a", "12"], ["b", "„"], ["c", "14 about"]]


def test_the_edition_corrects_the_cell_that_was_accepted_and_no_guess():
    assert "\\corrected{48" not in document([audit_text(read(SUMS), details=True)], 0, 0, 0)
    work = audit_text(read(SUMS), details=True, choices={query().id: OTHER})
    body, sheet = document([work], False, False, False).split("{Errata}")
    assert "Iron} & 4317" in body and "Lead} & \\corrected{4817}" in body
    assert "line 4, row \\quoted{\\text{Lead}}" in sheet and "row 2" not in sheet


def decide(folder, **choice):
    claim = query()
    entry = {"work": "test", "id": claim.id, "line": claim.line, "printed": claim.printed}
    decisions = {"format": 2, "decisions": [entry | {"decision": "accept"} | choice]}
    (folder / "derive-decisions.json").write_text(json.dumps(decisions))
    (folder / "test.md").write_text(SUMS)


def test_fix_mends_the_other_cell_and_the_sheet_then_names_it(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    decide(tmp_path, repair=OTHER)
    main(["fix", "test.md", "--write"])
    assert (tmp_path / "test.md").read_text() == SUMS.replace("Lead | 4317", "Lead | 4817")
    main(["latex", "test.md", "-o", "out.tex"])
    sheet = (tmp_path / "out.tex").read_text().split("{Errata}")[1]
    assert "line 4, row 3, column 2" in sheet and sheet.count("Printed") == 1
    assert "no longer" not in capfd.readouterr().err


@pytest.mark.parametrize(("typed", "is_doubted"), [("1796.0", False), ("1896", True)])
def test_a_typed_term_is_held_against_its_sum(typed, is_doubted):
    name = query().id
    work = audit_text(read(SUMS), choices={name: typed})
    (repair,) = next(claim.repairs for claim in work.claims if claim.id == name)
    assert repair.typed and bool(repair.doubt) == is_doubted


@pytest.mark.skipif(not (driving.CHROMIUM and driving.DRIVER), reason="needs Chromium")
def test_another_cell_is_chosen_in_a_browser(tmp_path):
    report = tmp_path / "report.html"
    work = audit_text(read(f"{SUMS}\nAreas:\n\n{products({})}"), details=True)
    report.write_text(page([work]), "utf-8")
    with driving.chromium(tmp_path) as browser:
        browser.open(report)
        assert browser.each(".in-hand")[:2] == ["4317", "4317"]
        browser.press(f"{[each.wording for each in query().suggestions].index(OTHER) + 1}s")
        (entry,) = json.loads(browser.download("derive-decisions.json"))["decisions"]
        assert entry["repair"] == OTHER
        browser.click("[data-fold=tables] summary")
        driving.eventually(lambda: browser.each("[data-fold=tables] li"))
        browser.click("[data-fold=tables] li")
        assert len(browser.each("[data-fold=tables] td.lit")) == 48
        assert not browser.errors()


def test_a_number_that_the_prose_quotes_is_shown_with_its_table():
    loads = table(["Bar", "Load"], [("a", 4127), ("b", 3958), ("c", 5216)])
    text = read(f"{loads}\nThe bars broke under 4127, 3658 and 5216 lbs.\n")
    work = audit_text(text, details=True)
    (claim,) = work.claims
    shown = page([work])
    assert claim.table == "test/table-1" and shown.count('class="tabled"') == 1
    assert "broke under 4127, <span" in shown and re.search(r">3958</a></td>", shown)
    for repair in claim.suggestions:
        decided = audit_text(text, details=True, choices={claim.id: repair.wording})
        sheet = document([decided], True, False, False)
        assert f"Printed & \\quoted{{\\text{{{repair.printed or claim.printed}}}}}" in sheet
        assert ("line 4" in sheet) == (repair.latex == "3658")
