import struct
from zipfile import ZIP_BZIP2

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.markup_samples import KINDS, epub_members, exercise, zipped
from derive.basics import limits
from derive.errors import DeriveError
from derive.reading.formats import open_document, read_document
from tests.helpers import claims, verdicts

ROOTS = {"a.tei": "TEI", "a.html": "html", "a.nxml": "article", "a.cnxml": "document"}
LAUGHS = '<!ENTITY e0 "ha">' + "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(9))
GOOD = "<p><formula>2+2=4</formula></p>"


def document(name, body, subset=""):
    root = ROOTS[name]
    return f'<!DOCTYPE {root} SYSTEM "absent.dtd" [{subset}]>\n<{root}>{body}</{root}>\n'


@pytest.mark.parametrize("name", ROOTS)
@pytest.mark.parametrize(
    ("subset", "body", "cause"),
    [
        (LAUGHS, "&e9;", "expansion"),
        (f'<!ENTITY e "{"x" * 9000}">', "&e;" * 200, "expansion"),
        ('<!ENTITY a "&b;"><!ENTITY b "&a;">', "&a;", "contains itself"),
        ("", "<div>" * 300, "nested more than 200 deep"),
    ],
    ids=["laughs", "repeated", "circular", "deep"],
)
def test_a_refusal_names_file_line_and_cause(name, subset, body, cause):
    with pytest.raises(DeriveError, match=f"{name}:2: .*{cause}"):
        read_document(document(name, body, subset), name)


def test_too_many_tags_are_refused():
    with pytest.raises(DeriveError, match="tags and entities"):
        read_document("<a/>" * (limits.MARKUP_SIGNS + 1), "a.html")


@pytest.mark.parametrize("name", ROOTS)
@pytest.mark.parametrize(
    ("subset", "body"),
    [
        ('<!ENTITY e SYSTEM "{}">', "&e;"),
        ('<!ENTITY % e SYSTEM "{}"> %e;', ""),
        ("", '<xi:include href="{}" parse="text"/>'),
    ],
)
def test_another_file_is_not_opened(name, subset, body, tmp_path):
    (other := tmp_path / "other.txt").write_text("1 + 1 = 3")
    body = f"<p>{body.format(other.as_uri())} and 2 + 2 = 4</p>"
    content = document(name, body, subset.format(other.as_uri()))
    assert "is refused" in read_document(content, name).problems[0]
    assert verdicts(content, name) == ["proved"]


def test_internal_entities_work_but_are_not_edited():
    subset = '<!ENTITY x "&#215;"><!ENTITY n "186"><!ENTITY sq \'<hi rend="sup">2</hi>\'>'
    content = document("a.tei", "<p>3&sq; = 9</p><p>14 &x; 12 = &n;</p>", subset)
    square, product = claims(content, "a.tei")
    assert (square.verdict, product.verdict) == ("proved", "erratum")
    assert not product.repairs[0].edits
    assert not read_document(content, "a.tei").problems


@pytest.mark.parametrize(
    ("fault", "first"),
    [
        ("<p><formula>1<2</formula></p>", ["proved"]),
        ("<p><formula>a<b>c</formula></p>", None),
        ("<p><formula>1+1=3</p>", ["unread"]),
        ("<p><formula>1+1=3 and <formula>1+2=3</formula></p>", ["unread", "proved"]),
        ("<p><math><mn>1</mn><mo>=</mo><mn>2</mn> and 1 + 2 = 3</p>", ["unread", "proved"]),
        ('<p>100 = 10<hi rend="sup">2 and 1 + 2 = 3</p>', ["unread", "proved"]),
        ("<p><!-- a remark</p>", []),
        ("<p><!-- a remark</p><p>1 + 2 = 3</p><!-- another -->", ["proved"]),
        ("<p><![CDATA[ a</p>", []),
        ("<fw>12", []),
    ],
)
def test_malformed_markup_costs_its_own_part_and_is_reported(fault, first):
    content = document("a.tei", fault + GOOD)
    found, read = verdicts(content, "a.tei"), read_document(content, "a.tei")
    assert found[-1] == "proved" and first in (None, found[:-1])
    assert (read.problems + read.notes)[0].startswith("a.tei:2: ")


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.tei", f"<TEI>{GOOD}<p><formula>14 \\times 12 = 16"),
        ("a.html", "<html><body><p>2 + 2 = 4<p>14 × 12 = 16"),
    ],
)
def test_the_last_formula_of_a_file_that_is_cut_off_is_unread(name, content):
    assert verdicts(content, name) == ["proved", "unread"]
    assert any("cut off" in problem for problem in read_document(content, name).problems)


def lying(size):
    data = bytearray(zipped({"word/document.xml": "<p>" + " " * 3_000_000}))
    struct.pack_into("<I", data, data.rindex(b"PK\x01\x02") + 24, size)
    return bytes(data)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: lying(3_000_003), "200 times its size"),
        (lambda: lying(100), "not of the size that its header gives"),
        (lambda: zipped({str(i): "" for i in range(limits.ARCHIVE_MEMBERS + 1)}, 0), "members"),
        (lambda: zipped({"../a.xml": ""}), "leads out"),
        (lambda: zipped({"word/document.xml": "<p/>"}, ZIP_BZIP2), "another method"),
        (lambda: zipped({"word/document.xml": document("a.tei", "&e9;", LAUGHS)}), "expansion"),
        (lambda: lying(100)[:-30], "not a ZIP archive"),
    ],
)
def test_an_archive_is_refused(make, cause, tmp_path):
    (tmp_path / "a.docx").write_bytes(make())
    with pytest.raises(DeriveError, match=rf"a\.docx.*:\d: .*{cause}"):
        open_document(tmp_path / "a.docx", "a.docx")


def test_a_page_outside_the_epub_costs_only_itself(tmp_path):
    (tmp_path / "b.html").write_text("<p>1 + 1 = 3</p>")
    pages = {"../../b.html": "", "a.html": "<p>1 + 1 = 2</p>"}
    (tmp_path / "a.epub").write_bytes(zipped(epub_members(pages)))
    found = open_document(tmp_path / "a.epub", "a.epub")
    assert len(found.formulas) == 1 and "leads out of the archive" in found.problems[0]


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(data=st.binary(min_size=20, max_size=80))
def test_any_markup_is_read_or_refused(kind, data):
    exercise(kind, data)
