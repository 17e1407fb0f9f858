"""The HTML report: each finding in its place, the index, the scan, and the round in a browser."""

import base64
import io
import json
import re
from html import unescape
from pathlib import Path

import pytest

from derive.cli import main
from derive.pipeline import audit_articles, audit_text
from derive.reading.formats import read_document
from derive.reading.text import interpret, interpret_articles
from derive.reports.desk import scans
from derive.reports.html import page
from tests import browser as driving
from tests.browser import eventually

pytestmark = pytest.mark.usefixtures("in_process")

BOOK = r"""# Loads

The dead load of the slab, with $g = 0,297$, is

$$6,5 \cdot 0,297 = 1,39$$

tonnes. Twice that is

$$1,39 \cdot 2 = 2,78$$

# Sums

$$19330 - 2000 = 17333$$

# Areas

$$14 \cdot 12 = 186$$

and $2 + 2 = 4$.
"""


def work_of(content, name="book.md"):
    return audit_text(interpret(read_document(content, name), Path(name).stem, {}), details=True)


def shown(markup):
    """The signs that a reader sees, with brackets around what is marked and bars between cells."""
    markup = re.sub(r"<mark>(.*?)</mark>", r"[\1]", markup, flags=re.S)
    markup = re.sub(r'<td class="marked[^>]*>(.*?)</td>', r"[\1]|", markup, flags=re.S)
    return "".join(unescape(re.sub(r"<[^>]*>", "", re.sub("</t[dh]>", "|", markup))).split())


def places(*works):
    """Without the numbers of a table's rows and columns."""
    found = re.findall(r'<div class="page"[^>]*>(.*?)</div>', page(list(works)), re.S)
    counts = r'<tr class="count">.*?</tr>|<th class="count">.*?</th>'
    return [shown(re.sub(counts, "", each)) for each in found]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.md", "# Far\n\nOther things.\n\n# Loads\n\nWith *two* spans $n = 2, 3$ it is\n\n$$14 \\cdot 12 = 186$$\n\ntonnes.\n\n# Next\n\nMore."),
        ("a.tex", r"\section{Far} Other things. \section{Loads} With \emph{two} spans $n = 2, 3$ it is \[14 \cdot 12 = 186\] tonnes. \section{Next} More."),
        ("a.html", "<h1>Far</h1><p>Other things.<h1>Loads</h1><p>With <b>two</b> spans <i>n</i> = 2, 3 it is<p>14 · 12 = 186<p>tonnes.<h1>Next</h1><p>More."),
    ],
)  # fmt: skip
def test_a_finding_stands_in_its_sentence(name, content):
    (place,) = places(work_of(content, name))
    assert (
        place.removeprefix("Loads").replace("⋅", "·") == "Withtwospansn=2,3itis[14·12=186]tonnes."
    )


def test_only_the_faulty_line_of_a_display_is_marked():
    lines = r"2 + 3 &= 5 \text{ and } 1 + 1 = 2 \\ 140 + 12 &= 125 \tag{7}"
    (place,) = places(work_of(rf"$$\begin{{aligned}} {lines} \end{{aligned}}$$"))
    assert place == "2+3=5and1+1=2[140+12=125](7)"


def test_a_cell_is_marked_under_its_headings():
    rows = "".join(f"| {n} | {n * n if n != 131 else 17611} |\n" for n in range(101, 161))
    (place,) = places(work_of(f"| $x$ | $x^2$ |\n| --- | --- |\n{rows}"))
    assert place.startswith("x|x2|101|10201|102|10404|103|10609|24rowsleftout|128|")
    assert "134|17956|23rowsleftout|158|" in place
    assert "|131|[17611]|" in place


def test_a_table_of_latex_is_neither_markup_nor_prose():
    rows = r" \\ ".join(f"{n} & {n * n if n != 13 else 196}" for n in range(11, 17))
    table = rf"\begin{{tabular}}{{rr}} \textbf{{$x$}} & $x^2$ \\ {rows} \end{{tabular}}"
    cell, passage = sorted(places(work_of(table + "\n\nSo $140 + 12 = 125$.", "a.tex")))[::-1]
    assert cell.startswith("x|x2|11|121|12|144|13|[196]|") and passage == "So[140+12=125]."


def test_sections_and_grillages_are_drawn():
    work = work_of("$$2 + 2 = 4$$")
    shares = {"kind": "shares", "loaded": 0, "shares": [0.75, 0.25], "printed": {"0": 0.57}}
    section = {"kind": "section", "rectangles": [[3, 0, 6]], "axis": 2, "bars": [[5, -1]]}
    section["stresses"] = [[0, 40], [2, 0]]
    work.details["figures"] = [each | {"title": ""} for each in (shares, section)]
    first, second = re.findall(r"<figure>(.*?)</figure>", page([work]), re.S)
    assert "0.570" in first and "Load shares as printed" in first
    assert "axis at 2" in second and "Stresses as derived" in second


def test_the_premise_is_typeset_beside_the_line_that_contradicts_it():
    work = work_of(
        "Solve\n\n$$3x + 5 = 20$$\n\nhence\n\n$$3x = 15$$\n\nhence\n\n$$x = 5$$\n\n"
        "2. Solve\n\n$$7y + 14 = 105$$\n\nhence\n\n$$7y = 19$$\n\nhence\n\n$$y = 13$$"
    )
    premises = re.findall(r'class="row premise">(.*?)</div>', page([work]), re.S)
    assert shown(premises[0]) == "heldagainstline15" + "7y+14=105" and "<math" in premises[0]


def test_a_volume_is_indexed_by_article_with_the_worst_first():
    sums = {"Sound": "2 + 2 = 4", "Slight": "19330 - 2000 = 17333", "Grave": r"14 \cdot 12 = 1680"}
    body = "".join(
        f'<text type="art_undef" xml:id="a{n}"><front><titlePart type="main">{title}</titlePart></front>'
        f'<body><pb n="4{n}"/><p><formula notation="TeX">{formula}</formula></p></body></text>'
        for n, (title, formula) in enumerate(sums.items())
    )
    document = read_document(f"<TEI><text><group>{body}</group></text></TEI>", "v.xml")
    report = page([audit_articles(interpret_articles(document, "v", {}), details=True)])
    assert re.findall(r'<td><a href="#v/a\d">(\w+)', report) == ["Grave", "Slight", "Sound"]
    assert re.findall(r"<b>p\. (\d+)</b>", report) == ["42", "41"]


@pytest.fixture
def layout(folder, monkeypatch):
    """Layout JSON with an erratum on the second page of a scan, where the scan is black."""
    pytest.importorskip("pypdfium2")
    image = pytest.importorskip("PIL.Image")
    pages = [image.new("L", (100, 200), 255) for _ in range(2)]
    pages[1].paste(0, (60, 40, 80, 50))
    pages[0].save(folder.path / "x.pdf", save_all=True, append_images=pages[1:])
    block = {"type": "equation", "text": "$$14 \\cdot 12 = 186$$", "page_idx": 1}
    path = folder.write("x_content_list.json", json.dumps([block | {"bbox": [600, 200, 800, 250]}]))
    monkeypatch.chdir(folder.path)
    return work_of(path.read_text(), path.name)


def test_the_crop_is_of_the_findings_box(layout):
    from PIL import Image

    found = scans.crop_scans([layout])
    (crop,) = found.crops.values()
    image = Image.open(io.BytesIO(base64.b64decode(crop.address.partition(",")[2]))).convert("L")
    assert image.getpixel((crop.width // 2, crop.height // 2)) < 30 < 220 < image.getpixel((5, 5))
    assert not found.notes and crop.address in page([layout], found.crops)


def test_the_report_does_not_overwrite_the_scan(layout, capfd):
    assert main(["report", "--jobs", "1", layout.file, "-o", "x.pdf"]) == 2
    assert Path("x.pdf").read_bytes().startswith(b"%PDF") and "x.pdf is" in capfd.readouterr().err


@pytest.mark.parametrize(
    "fault", ["extra `scans`", "as x.pdf", "cannot be shown", "no page 9", "leaves"]
)
def test_a_scan_that_cannot_be_shown_costs_only_a_note(layout, monkeypatch, fault):
    pdf = Path("x.pdf")
    if fault == "extra `scans`":
        monkeypatch.setattr("derive.reading.scans.images.find_spec", lambda name: None)
    elif fault == "as x.pdf":
        pdf.unlink()
    elif fault == "cannot be shown":
        pdf.write_text("no PDF")
    elif fault == "no page 9":
        layout.claims[0].scan_page = 9
    else:
        Path("other").mkdir()
        pdf.symlink_to(pdf.rename("other/x.pdf"))
    found = scans.crop_scans([layout])
    assert not found.crops and fault in found.notes[0]


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    if not (driving.CHROMIUM and driving.DRIVER):
        pytest.skip("needs Chromium and ChromeDriver")
    with driving.chromium(tmp_path_factory.mktemp("browser")) as browser:
        yield browser


@pytest.fixture
def browser(chromium):
    yield chromium
    assert chromium.value('performance.getEntriesByType("resource").length') == 0
    assert chromium.errors() == []


def decided(browser):
    return browser.each("[data-entry]", "dataset.decision")


def test_the_whole_round(folder, browser):
    book, report = folder.write("book.md", BOOK), folder.path / "report.html"
    assert folder.run("report", "book.md", "-o", report).returncode == 0
    browser.open(report)
    assert browser.each("#progress") == ["0 of 3 decided"]
    # In order of consequence: the product, the area, the difference.
    browser.press("aaux2")
    browser.reload_with(".state")
    assert decided(browser) == ["accept", "dismiss", "accept"]
    assert browser.each("#progress") == ["3 of 3 decided"]
    browser.press("s")
    folder.write("derive-decisions.json", browser.download("derive-decisions.json"))

    book.write_text(f"A new first line.\n\n{BOOK}")
    assert folder.run("fix", "--write", "book.md").returncode == 0
    assert all(s in book.read_text() for s in ("0,297 = 1,93", "19333 - 2000 = 17333", "12 = 186"))
    done = folder.run("check", "book.md")
    assert done.returncode == 0 and "186" not in done.stdout


def retype(browser, text):
    """Replace all that the field holds, and press Enter."""
    browser.value("document.activeElement.select()")
    browser.press(f"{text}\ue007")


def test_the_round_with_typed_corrections(folder, browser):
    book, report = folder.write("book.md", BOOK), folder.path / "typed.html"
    assert folder.run("report", "book.md", "-o", report).returncode == 0
    browser.open(report)
    browser.press("0c")
    assert browser.value("document.activeElement.value") == r"14 \cdot 12 = 186"
    retype(browser, r"15,5 \cdot 12 = 186")
    browser.press("mas in the <author's> copy\ue007jc")
    retype(browser, "19330 - 2000 = 17000")
    browser.press("c999\ue00c")  # Escape drops what was added.
    browser.reload_with(".state")
    assert browser.each(".state") == ["✓ an error", "✓ corrected", "✓ corrected"]
    browser.press("s")
    saved = browser.download("derive-decisions.json")
    folder.write("derive-decisions.json", saved)
    assert json.loads(saved)["format"] == 2

    assert folder.run("report", "book.md", "-o", "again.html").returncode == 0
    browser.open(folder.path / "again.html")
    true, false = browser.each(".judged:not([hidden]) small")
    assert true == "Derive bears it out." and "cannot bear it out" in false
    assert browser.each("[name=note]", "value") == ["", "as in the <author's> copy", ""]
    browser.press("s")
    assert browser.download("derive-decisions.json") == saved
    done = folder.run(*browser.each("#message")[0].rpartition("run: derive ")[2].split())
    assert done.returncode == 0 and done.stderr.count("cannot bear it out") == 1
    assert book.read_text() == BOOK.replace("$14 ", "$15,5 ").replace("17333", "17000")


def test_what_is_typed_is_kept_when_the_mouse_leaves_it(folder, browser):
    browser.open(folder.write("mouse.html", page([work_of("$$140 + 12 = 125$$")])))

    def saved():
        browser.click("[data-do=save]")
        data = json.loads(browser.download("derive-decisions.json"))
        (entry,) = data["decisions"]
        return data["format"], *map(entry.get, ("decision", "correction", "note"))

    browser.click("[data-do=note]")
    browser.press("ask")
    assert saved() == (2, None, None, "ask")
    browser.click("[data-do=correct]")
    browser.press(" + 27")
    assert saved() == (2, "accept", "140 + 12 = 125 + 27", "ask")
    browser.click("[data-do=dismiss]")
    assert saved() == (2, "dismiss", None, "ask")
    browser.press("m")
    retype(browser, " ")
    assert saved() == (1, "dismiss", None, None)


def test_the_index_shows_its_counts_on_a_phone(folder, browser):
    works = [work_of(BOOK, name) for name in ("one.md", "two.md")]
    browser.open(folder.write("phone.html", page(works)))
    metrics = {"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": False}
    browser.send("/goog/cdp/execute", cmd="Emulation.setDeviceMetricsOverride", params=metrics)
    edges = browser.each(".index td:not(:empty)", "getBoundingClientRect().right")
    browser.send("/goog/cdp/execute", cmd="Emulation.clearDeviceMetricsOverride", params={})
    assert len(edges) >= 14 and 0 < min(edges) <= max(edges) <= 360


def test_decisions_are_loaded_after_lines_move_and_none_is_lost(folder, browser):
    twins = "$$14 \\cdot 12 = 186$$\n\nAgain\n\n$$14 \\cdot 12 = 186$$\n\n$$19330 - 2000 = 17333$$"
    browser.open(folder.write("old.html", page([work_of(twins)])))
    browser.press("jx")
    browser.click("[data-entry]:last-of-type [data-do=accept]")
    browser.press("s")
    saved = json.loads(browser.download("derive-decisions.json"))
    other = {"work": "other", "id": "other/1", "line": 1, "printed": "1 = 2", "decision": "dismiss"}
    saved["decisions"].append(other)

    browser.open(folder.write("new.html", page([work_of(f"A new line.\n\n{twins}")])))
    browser.choose_file(folder.write("later.json", json.dumps(saved | {"format": 3})))
    assert eventually(lambda: "format is 3" in browser.each("#message")[0])
    assert decided(browser) == [None] * 3
    browser.choose_file(folder.write("saved.json", json.dumps(saved)))
    assert eventually(lambda: "Loaded 2 of 3" in browser.each("#message")[0])
    assert decided(browser) == [None, "dismiss", "accept"]
    browser.press("s")
    again = json.loads(browser.download("derive-decisions.json"))["decisions"]
    assert [each["line"] for each in again] == [7, 9, 1] and again[2] == other


def test_a_report_starts_from_the_decisions_that_it_was_made_with(folder, browser):
    work = work_of(BOOK)
    next(claim for claim in work.claims if "186" in claim.printed).decision = "dismiss"
    browser.open(folder.write("report.html", page([work])))
    assert decided(browser) == [None, "dismiss", None]
    browser.click("[data-decision] [data-do=undo]")
    browser.send("/refresh")
    assert decided(browser) == [None] * 3


BEAM = r"""---
format: 1
symbols:
  l: {meaning: span, positive: true}
  p: {meaning: load, positive: true}
  B: {meaning: reaction}
---

$l = 4$, $p = 2$ <!-- label: span load -->

$$B = \frac{3}{8} p l \tag{1}$$

$$B = 3 \tag{2}$$
"""
BEAM_CHECK = """
from derive import Audit
from derive.mechanics import Frame, LineLoad, Member

audit = Audit("beam")
l, p, B = audit.symbols("l p B")
beam = Frame({"A": (0, 0), "B": (l, 0)}, [Member("A", "B")], {"A": "fixed", "B": "roller"})
reaction = beam.solve(LineLoad("A-B", y=-p)).reaction("B", "y")
audit.follows("1", given={B: reaction})
audit.follows("2", given={B: reaction.subs({l: audit.data("span", l), p: audit.data("load", p)})})
"""


def test_other_claims_derivations_and_drawings_show(folder, browser):
    folder.write("transcriptions/beam.md", BEAM)
    folder.write("checks/beam.py", BEAM_CHECK)
    done = folder.run("report", "-o", "report.html")
    assert done.returncode == 0, done.stderr
    browser.open(folder.path / "report.html")
    assert browser.each("article") == [] and browser.each("svg", "clientWidth")[0] > 100
    assert "Bending moments as derived" in browser.each("figcaption")[0]
    browser.click("[data-fold=proved] > summary")
    assert (
        eventually(lambda: browser.each("article mfrac", "getBoundingClientRect().height"))[0] > 5
    )
    browser.click("article summary")
    assert eventually(lambda: browser.each("article li math"))
    browser.value('location.hash = "beam/span"')
    assert eventually(lambda: browser.value("document.activeElement.id") == "beam/span")


def test_markup_in_a_document_stays_text_when_it_is_unpacked(folder, browser):
    markup = "<img src=x>'"
    book = f"# A &lt;b&gt;\n\n$$2 + 2 \\hspace{{{markup}}} = 4$$\n\n$$14 \\cdot 12 \\hspace{{{markup}}} = 186$$"
    browser.open(folder.write("report.html", page([work_of(book)])))
    browser.each("[data-fold]", "open = true")
    assert eventually(lambda: markup in "".join(browser.each("[data-fold] code")))
    assert browser.each("img") == [] and markup in browser.value("findings[0].printed")
