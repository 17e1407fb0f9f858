"""The second look at a page image, on pages that the tests draw."""

import csv
import io
import json
from dataclasses import replace
from html import escape
from importlib.util import find_spec
from pathlib import Path

import pytest

from derive.claims import Verdict
from derive.looking.figures import Figures, figures_in, is_bare, respelled, with_digits_of
from derive.pipeline import audit_text
from derive.reading.text import interpret, load
from derive.reports.desk.scans import crop_scans
from derive.reports.html import page
from derive.reports.listings.terminal import diagnostic
from derive.reports.saved_tables import files_of

SIZE = 30
SCALES = [["Celsius", "Reaumur", "Fahrenheit"]] + [
    [str(c), str(c * 4 // 5), str(c * 9 // 5 + 32)]
    for c in (100, 95, 90, 80, 70, 60, 50, 40, 35, 30, 25, 20, 15)
]
TERMS = [("May", 4172, 311), ("June", 3958, 20), ("July", 5236, 467), ("August", 4811, 589)]


def changed(rows, old, new):
    assert sum(row.count(old) for row in rows) == 1
    return [[new if text == old else text for text in row] for row in rows]


def boxes(rows):
    """Each word with its edges. The words of a cell stand side by side."""
    for i, row in enumerate(rows):
        for j, cell in enumerate(row):
            left = 60 + 260 * j
            for text in cell.split():
                width = round(0.6 * SIZE * len(text))
                yield text, (left, 60 + 44 * i, left + width, 64 + 44 * i + SIZE)
                left += width + SIZE // 2


def scan(folder, printed, read=None, smudge=None):
    """ALTO that says `read`, beside an image that shows `printed`."""
    if not all(map(find_spec, ("rapidocr", "onnxruntime", "cv2", "PIL"))):
        pytest.skip("needs the extra `ocr`")
    from PIL import Image, ImageDraw, ImageFont

    image = Image.new("L", (900, 760), 255)
    draw, font = ImageDraw.Draw(image), ImageFont.load_default(SIZE)
    for text, (left, top, right, bottom) in boxes(printed):
        draw.text((left, top), text, 0, font)
        if text == smudge:
            draw.ellipse((left + 16, top + 6, right - 16, bottom - 4), 0)
    image.save(folder.path / "p.png")
    words = "\n".join(
        f'<TextLine><String CONTENT="{escape(text)}" HPOS="{left}" VPOS="{top}" '
        f'WIDTH="{right - left}" HEIGHT="{bottom - top}"/></TextLine>'
        for text, (left, top, right, bottom) in boxes(read or printed)
    )
    return folder.write(
        "p.xml",
        '<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#"><Layout>'
        f'<Page WIDTH="900" HEIGHT="760"><PrintSpace><TextBlock>\n{words}\n'
        "</TextBlock></PrintSpace></Page></Layout></alto>",
    )


def as_own(path):
    """As if Derive's own OCR had read those words."""
    found = load(path).document.scan
    pages = [replace(each, is_own_reading=True) for each in found.pages]
    return interpret(found.with_pages(pages), "p", {})


def findings(work):
    return [claim for claim in work.claims if claim.query or claim.verdict == Verdict.ERRATUM]


def saved(work):
    files = files_of([work]).items()
    return {name: list(csv.reader(io.StringIO(data.decode("utf-8-sig")))) for name, data in files}


@pytest.mark.parametrize(
    ("text", "figures"),
    [
        ("9·093", Figures("9093", (1,))),
        ("9-093", Figures("9093", (1,))),
        ("— 17,8", Figures("178", (2,), True)),
        ("·3", Figures("3", (0,))),
        ("I·O", Figures("10", (1,))),
        ("80 Siedep.", Figures("80")),
        ("12 × 4", None),
        ("Total", None),
    ],
)
def test_a_number_is_known_whatever_its_spelling(text, figures):
    assert figures_in(text) == figures


def test_a_new_reading_keeps_the_spelling_of_the_old():
    assert respelled("(14,6)", Figures("142", (2,)), ".") == "(14,2)"
    assert respelled("+ 178", Figures("178", (2,), True), ",") == "-17,8"
    assert with_digits_of("48 × 25 = 1300", "48×25=1200") == "48 × 25 = 1200"
    assert with_digits_of("48 × 25 = 1300", "48+25=1200") == "48 × 25 = 1300"
    assert is_bare("+ 1·5") and not is_bare("C·082")


def test_a_misprint_is_in_the_print_and_is_not_written_into_the_ocr(folder):
    path = scan(folder, changed(SCALES, "158", "138"))
    work = audit_text(load(path), details=True)
    (claim,) = findings(work)
    assert (claim.verdict, claim.origin, claim.expected) == ("erratum", "print", "158")
    assert not claim.repairs[0].certain and claim.repairs[0].cause == "3 printed for 5"
    assert "origin: in the print: the image shows 138" in diagnostic(claim)
    crops = crop_scans([work]).crops
    assert crops[claim.id].address in (report := page([work], crops)) and "in the print" in report
    files = saved(work)
    assert files["p-table-1.csv"][5] == ["70", "56", "138"]
    assert files["findings.csv"][1][1:7] == [
        *("row 6, column 3", "138", "erratum", "print", "as printed", "158")
    ]


@pytest.mark.parametrize("misread", ["138", "l58"])
def test_a_misreading_in_a_file_is_its_erratum(folder, misread):
    path = scan(folder, SCALES, changed(SCALES, "158", misread))
    work = audit_text(load(path), details=True)
    (claim,) = findings(work)
    assert (claim.verdict, claim.origin, claim.printed) == ("erratum", "ocr", misread)
    ((start, end, new),), content = claim.repairs[0].edits, path.read_text()
    assert claim.repairs[0].certain
    assert content[:start] + new + content[end:] == content.replace(f'"{misread}"', '"158"')
    assert saved(work)["p-table-1.csv"] == SCALES
    assert json.loads(json.dumps(claim.to_json()))["origin"] == "ocr"


def test_the_misread_number_need_not_be_the_suspect(folder):
    printed = [["487 + 258 = 745"], ["175 + 269 = 494"]]
    work = audit_text(load(scan(folder, printed, [["437 + 258 = 745"], printed[1]])))
    misread, misprinted = findings(work)
    assert (misread.origin, misread.repairs[0].latex) == ("ocr", "487 + 258 = 745")
    assert misprinted.origin == "print"


def test_own_misreadings_are_mended_and_may_uncover_a_misprint(folder):
    printed = changed(SCALES, "158", "138")
    # The first reading happens to have the value that fits.
    work = audit_text(as_own(scan(folder, printed, changed(SCALES, "194", "794"))))
    (claim,) = findings(work)
    assert (claim.printed, claim.origin) == ("138", "print")
    assert "mended 2 misreadings" in work.notes[-1]


def test_a_smudge_is_a_query_though_one_value_fits(folder):
    path = scan(folder, SCALES, changed(SCALES, "158", "138"), smudge="158")
    (claim,) = findings(audit_text(as_own(path)))
    assert claim.query and (claim.printed, claim.origin) == ("138", "unsettled")


def test_a_term_that_the_ocr_lost_is_no_misprint(folder):
    rows = [[name, *map(str, (a, b, a * 7 % 997))] for name, a, b in TERMS]
    totals = ["Total", *(str(sum(int(row[j]) for row in rows)) for j in (1, 2, 3))]
    printed = [["Year", "Coal", "Coke", "Peat"], *rows, totals]
    (claim,) = findings(audit_text(as_own(scan(folder, printed, changed(printed, "20", "")))))
    assert claim.query and "lost" in claim.seen


def test_a_faulty_image_costs_only_the_second_look(folder):
    path = scan(folder, changed(SCALES, "158", "138"))
    (folder.path / "p.png").write_text("no image")
    work = audit_text(load(path))
    (claim,) = findings(work)
    assert (claim.verdict, claim.origin) == ("erratum", None)
    assert "no second look was taken: it is damaged" in work.notes[-1]


def markdown(rows):
    lines = ["| " + " | ".join(row) + " |" for row in rows]
    return "\n".join([lines[0], "|---" * len(rows[0]) + "|", *lines[1:]])


def test_saved_tables_hold_numbers_and_no_formula(folder, monkeypatch, capsys):
    from derive.cli import main

    rows = [["=1+1", "@a", "Load"], ["-2+3", "−1,50", "12 kg"], ["b", "+2,25", "1/2"]]
    monkeypatch.chdir(folder.path)
    folder.write("t.md", markdown(rows))
    command = ["tables", "--jobs", "1", "--decimal", "comma", "t.md", "-o", "out"]
    assert main(command) == 0
    path = Path("out/t-table-1.csv")
    assert list(csv.reader(io.StringIO(path.read_text("utf-8-sig")))) == [
        ["'=1+1", "'@a", "Load"],
        ["'-2+3", "-1.50", "12 kg"],
        ["b", "2.25", "'1/2"],
    ]
    path.write_text("edited by hand")
    assert main(command) == 2 and path.read_text() == "edited by hand"
    assert "is there already" in capsys.readouterr().err


@pytest.mark.parametrize("rule", [["", "----", "--"], ["", "", ""]])
def test_a_rule_or_its_space_marks_a_total_below_rows_of_traces(folder, rule):
    terms = [["Lime", "1,53", "1,55"], ["Gypsum", "5,15", "0,12"], ["Soda", "0,20", "0,23"]]
    traces = [[name, "Spur", "Spur"] for name in ("Eisen", "Mangan")]
    rest = [["Ton", "0,07", "2,02"], ["Sand", "3,41", "1,16"], ["Salz", "0,62", "0,74"]]
    path = scan(folder, [*terms, *traces, *rest, rule, ["", "5,98", "5,82"]])
    (folder.path / "p.png").unlink()
    (claim,) = findings(audit_text(load(path)))
    assert (claim.printed, claim.suggestions[0].latex) == ("5,15", "0,15")
