"""A scan as a library holds it: the formats of OCR, books of pages, and their guards."""

import gzip
import re
from importlib.util import find_spec

import pytest

from derive.basics import limits
from derive.basics.places import engine_digest
from derive.errors import DeriveError
from derive.reading.formats import open_document, read_document
from derive.running.cache import Entry
from derive.running.jobs import Job
from derive.running.perform import perform
from tests.ocr_files import (
    abbyy,
    abbyy_table,
    alto,
    alto_table,
    coords,
    djvu,
    equiv,
    hocr,
    hocr_table,
    mets,
    page_of,
    page_table,
    page_xml,
    pdf,
    typed,
)

pytestmark = pytest.mark.usefixtures("in_process")
needs_pdfium = pytest.mark.skipif(not find_spec("pypdfium2"), reason="needs the extra `scans`")

#: 48 × 25 = 1200.
RIGHT, WRONG = "The load is 48 × 25 = 1200 pounds.", "The load is 48 × 25 = 1300 pounds."
POWER = "The plate has 12^2 = 144 square inches."
LOCK = b"/Encrypt<</Filter/Standard/V 1/R 2/P -4/O<%s>/U<%s>>>/Root" % (b"1" * 64, b"2" * 64)


def words(content, name="p.xml"):
    return [word for page in read_document(content, name).scan.pages for word in page.words]


def places(folder, *arguments):
    return [(c["file"], c["scan_page"], c["verdict"]) for c in folder.claims(*arguments)]


def images(path):
    pages = open_document(path, "b").scan.pages
    return [page.image and (page.image.name, page.frame) for page in pages]


@pytest.mark.parametrize(
    ("name", "write"),
    [
        ("p.xml", alto),
        ("p.xml", page_xml),
        ("p.hocr", hocr),
        ("p.html", hocr),
        ("p.xml", abbyy),
        ("p_abbyy.gz", lambda text: gzip.compress(abbyy(text).encode())),
        ("p_djvu.xml", djvu),
        pytest.param("p.pdf", pdf, marks=needs_pdfium),
        pytest.param("p.pdf", lambda text: pdf(text, is_turned=True), marks=needs_pdfium),
    ],
)
def test_each_format_gives_the_same_claims_in_the_same_place(folder, name, write):
    folder.write(name, write(f"{POWER}\n\n{WRONG}"))
    power, product = folder.claims(name)
    assert (power["verdict"], product["verdict"]) == ("proved", "erratum")
    left, top, right, bottom = product["box"]
    assert left < 360 / 2400 < right and top < 220 / 3000 < bottom < 0.1


def test_alto_joins_a_divided_word_and_keeps_a_minus():
    text = alto("multi\nplied 12\n5").replace("/></TextLine>", '/><HYP CONTENT="-"/></TextLine>', 2)
    assert [word.text for word in words(text)] == ["multiplied", "12", "-", "5"]


def test_page_follows_the_reading_order_the_main_reading_and_the_cells():
    def region(name, text, inner=""):
        return f'<TextRegion id="{name}">{coords(1, 1, 90, 30)}{inner}{text}</TextRegion>'

    readings = equiv("no").replace("v>", 'v index="2">', 1) + equiv("one").replace(
        "v>", 'v index="1">', 1
    )
    role = '<Roles><TableCellRole rowIndex="1" columnIndex="2"/></Roles>'
    order = "".join(
        f'<RegionRefIndexed index="{index}" regionRef="{name}"/>'
        for index, name in ((10, "t"), (2, "b"), (1, "a"))
    )
    found = words(
        page_of(
            f"<ReadingOrder><OrderedGroup>{order}</OrderedGroup></ReadingOrder>"
            f'<TableRegion id="t">{region("c", equiv("7"), role)}'
            f'<TableCell row="1" col="3">{coords(99, 1, 120, 30)}{equiv("8")}</TableCell>'
            f"</TableRegion>{region('b', equiv('two'))}{region('a', readings)}"
        )
    )
    assert [(w.text, w.cell) for w in found] == [
        ("one", None),
        ("two", None),
        ("7", (1, 2)),
        ("8", (1, 3)),
    ]
    assert found[2].block == found[3].block


def test_a_line_that_was_corrected_outranks_its_words(folder):
    folder.write("p.xml", page_xml(WRONG).replace("= 1300", "= 1200"))
    assert folder.verdicts("p.xml") == ["proved"]


def test_hocr_takes_the_chosen_reading_and_the_boxes_of_characters():
    signs = "\n ".join(
        f"<span class='ocrx_cinfo' title='x_bboxes {x} 1 {x + 9} 9'>{x // 10}</span>"
        for x in (10, 20)
    )
    text = hocr("A B").replace(">A<", f">\n {signs}\n<")
    text = text.replace(">B<", "><span class='alternatives'><ins>5</ins><del>S</del></span><")
    assert [(w.text, len(w.glyphs)) for w in words(text, "p.hocr")] == [("12", 2), ("5", 0)]


def test_a_folder_of_pages_is_one_book_in_natural_order(folder):
    folder.write("book/p10.xml", alto(WRONG, "scan 7.tif"))
    folder.write("book/scan 7.tif", b"")
    folder.write("book/p2.xml", page_xml(RIGHT))
    folder.write("book/p2.hocr", hocr(WRONG))
    folder.write("book/p2.png", b"")
    folder.write("book/cover.png", b"")
    assert places(folder, "book") == [("book/p2.xml", 1, "proved"), ("book/p10.xml", 2, "erratum")]
    assert {claim["work"] for claim in folder.claims(".")} == {"book"}
    said = folder.run("check", "book").stdout
    assert "p2.hocr (the same pages" in said and "cover.png" in said and "p2.png" not in said
    assert images(folder.path / "book") == [("p2.png", 0), ("scan 7.tif", 0)]


def test_mets_gives_the_order_the_printed_numbers_and_the_images(folder):
    folder.write("b/text/z.xml", alto(RIGHT))
    folder.write("b/text/a b.xml", alto(WRONG))
    folder.write("b/scans/first.tif", b"")
    path = folder.write("b/mets.xml", mets(["scans/first.tif", "text/z.xml"], ["text/a%20b.xml"]))
    expected = [("b/text/z.xml", 1, "proved"), ("b/text/a b.xml", 2, "erratum")]
    assert places(folder, "b") == places(folder, "b/mets.xml") == expected
    assert [claim["page"] for claim in folder.claims("b")] == ["41", "42"]
    assert images(path) == [("first.tif", 0), None]


@needs_pdfium
def test_a_page_finds_its_image(folder):
    for name in ("scan.jpg", "b.png", "frames.tif"):
        folder.write(name, b"")
    for name in ("whole.pdf", "other.pdf"):
        folder.write(name, pdf(RIGHT, RIGHT))
    assert images(folder.write("a.xml", alto(RIGHT, r"C:\in\scan.jpg"))) == [("scan.jpg", 0)]
    assert images(folder.write("b.alto.xml", alto(RIGHT))) == [("b.png", 0)]
    whole = folder.write("whole_djvu.xml", djvu(RIGHT, RIGHT))
    assert images(whole) == [("whole.pdf", 0), ("whole.pdf", 1)]
    assert images(folder.write("other_djvu.xml", djvu(*[RIGHT] * 3))) == [None] * 3
    assert images(folder.write("b.xml", alto(RIGHT).replace(' WIDTH="2400"', ""))) == [None]
    frames = folder.write("c.hocr", hocr(RIGHT, RIGHT, image="frames.tif"))
    assert images(frames) == [("frames.tif", 0), ("frames.tif", 1)]


def test_nothing_outside_the_folder_is_opened(folder):
    outside, image = folder.write("out.xml", alto(WRONG)), folder.write("out.png", b"")
    for name in ("../out.png", image, "link.png"):
        page = folder.write("b/p.xml", alto(RIGHT, name))
        if name == "link.png":
            (page.parent / name).symlink_to(image)
        assert images(page) == [None]
    (page.parent / "link.xml").symlink_to(outside)
    names = ("../out.xml", outside, outside.as_uri(), "link.xml", "p.xml")
    folder.write("b/mets.xml", mets(*([name] for name in names)))
    assert places(folder, "b/mets.xml") == [("b/p.xml", 5, "proved")]
    assert folder.run("check", "b/mets.xml").stderr.count("is not in this folder") == 4


def test_a_bad_page_costs_only_itself(folder, monkeypatch):
    monkeypatch.setattr(limits, "PAGE_WORDS", 20)
    folder.write("b/1.xml", alto(RIGHT)[:150])
    folder.write("b/2.xml", alto("word " * 21))
    folder.write("b/3.xml", b"")
    folder.write("b/4.xml", alto(WRONG))
    done = folder.run("check", "b")
    assert done.returncode == 2 and places(folder, "b") == [("b/4.xml", 4, "erratum")]
    assert "b/1.xml:1: the file is cut off" in done.stderr and "b/3.xml" in done.stderr
    assert "b/2.xml:1: page 2 is not read: it has more than 20 words" in done.stderr


@pytest.mark.parametrize(
    ("limit", "name", "content", "cause"),
    [
        ("PAGES", "b.xml", djvu(*[RIGHT] * 3), "more than 2 pages"),
        ("BOOK_WORDS", "b.xml", djvu(RIGHT), "more than 2 words"),
        ("", "b_abbyy.gz", gzip.compress(abbyy(RIGHT).encode())[:90], "damaged"),
        pytest.param("", "b.pdf", b"%PDF-1.4", "damaged", marks=needs_pdfium),
        pytest.param(
            "", "b.pdf", pdf(RIGHT).replace(b"/Root", LOCK), "encrypted", marks=needs_pdfium
        ),
    ],
    ids=["pages", "words", "gzip", "pdf", "locked"],
)
def test_a_book_is_refused_with_the_cause(folder, monkeypatch, limit, name, content, cause):
    if limit:
        monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(DeriveError, match=f"^{name}.*{cause}"):
        open_document(folder.write(name, content), name)


def test_a_packed_file_is_unpacked_only_up_to_the_limit(folder, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 2_000)
    with pytest.raises(DeriveError, match="unpacks to more than"):
        open_document(folder.write("b_abbyy.gz", gzip.compress(bytes(9_000))), "b")


@pytest.mark.parametrize("changed", ["b/2.xml", "b/3.xml", "b/1.png"])
def test_the_cache_notices_a_page_that_is_changed_or_added(folder, changed):
    for name in ("b/1.xml", "b/2.xml"):
        folder.write(name, alto(RIGHT))
    job = Job(str(folder.path / "b"), "b", "b", [])
    entry = Entry(job)
    entry.started += 60
    inputs = {"read": perform(job).inputs}
    entry.store({"repeatable": True, "engine": engine_digest(), "inputs": inputs})
    assert Entry(job).load()
    folder.write(changed, alto(WRONG))
    assert not Entry(job).load()


def test_images_beside_a_text_are_not_read(folder):
    folder.write("b/text.md", "$48 \\times 25 = 1200$")
    for name in ("b/figures/1.png", "b/figures/2.png", "b/text.pdf"):
        folder.write(name, b"")
    done = folder.run("check", "b")
    assert done.returncode == 0 and "passed over 3 files" in done.stdout


def squares(of_sixteen):
    rows = (f"{n}    {of_sixteen if n == 16 else n * n:>6}    {n**3}" for n in range(11, 21))
    return " n    square    cube\n" + "\n".join(rows)


@pytest.mark.parametrize("write", [alto_table, page_table, hocr_table, abbyy_table])
def test_a_table_that_the_file_marks_up_is_one_table(folder, write):
    folder.write("p.xml", write(typed(squares("265"))))
    assert sorted(folder.verdicts("p.xml")) == ["erratum"] + ["proved"] * 19


@needs_pdfium
def test_a_bar_in_a_pdf_makes_a_fraction_or_leaves_the_formula_unread(folder):
    def fraction(over, under):
        """In the place of the mark, which is at 340 from the left and 2870 from the foot."""
        size = f"BT/F {20 / 0.6 / len(under):.2f} Tf 340"
        return f"{size} 2883 Td({over})Tj ET {size} 2857 Td({under})Tj ET 340 2878 20 1 re f\n"

    text = "The load is   × 34 = 17 pounds."
    folder.write("half.pdf", pdf(text, drawn=fraction("1", "2")))
    folder.write("other.pdf", pdf(text, drawn=fraction("3", "6")))
    assert folder.verdicts("half.pdf", "other.pdf") == ["proved", "unread"]


def test_fix_mends_every_copy_in_every_page_and_nothing_else(folder):
    before = {}
    for name, write, wrong in (
        ("1.xml", alto, "265"),
        ("2.xml", page_xml, "2566"),
        ("3.hocr", hocr, "286"),
    ):
        text = "\ufeff" + write(f"Smith & Sons\n\n{squares(wrong)}").replace("\n", "\r\n")
        before[folder.write(f"b/{name}", text)] = text.replace(wrong, "256")
    assert folder.run("fix", "--write", "b").returncode == 0
    assert {path: path.read_bytes().decode() for path in before} == before


def with_glyphs(text, number, spelled=None):
    glyphs = "".join(f'<Glyph CONTENT="{sign}"/>' for sign in spelled or number)
    return re.sub(f'(CONTENT="{number}"[^>]*)/>', rf"\1>{glyphs}</String>", alto(text))


def test_fix_mends_the_glyphs_of_alto(folder):
    path = folder.write("p.xml", with_glyphs(squares("265"), "265"))
    folder.run("fix", "--write", "p.xml")
    assert path.read_text("utf-8") == with_glyphs(squares("256"), "256")


@pytest.mark.parametrize(
    ("content", "flags", "why"),
    [
        (with_glyphs(squares("265"), "265", "285"), [], "more than once, and not alike"),
        (with_glyphs(squares("2566"), "2566"), [], "number of characters"),
        (alto(squares("265")), ["--keep-print"], "cannot keep the print"),
        (djvu(squares("265")), [], "Derive edits no PDF, image, ABBYY XML or djvu.xml"),
    ],
    ids=["unlike", "counted", "keep-print", "djvu"],
)
def test_fix_says_why_it_leaves_a_file(folder, content, flags, why):
    path = folder.write("p.xml", content)
    assert why in folder.run("fix", "--write", *flags, "p.xml").stdout
    assert path.read_text("utf-8") == content


def test_pages_that_were_accepted_one_by_one_keep_their_ids(folder):
    for name, line in (("p1", WRONG), ("p2", RIGHT)):
        folder.write(f"book/{name}.html", hocr(line))
    assert {claim["work"] for claim in folder.claims("book")} == {"book"}
    folder.run("check", "book/p1.html", "--accept")
    assert [claim["work"] for claim in folder.claims("book")] == ["p1", "p2"]
    assert folder.run("check", "book").returncode == 0
