"""Notebooks, the JSON of further OCR tools, and the formats that are only named."""

import json

import pytest

from derive.errors import DeriveError
from derive.reading.formats import open_document
from derive.running.folders import search
from tests.helpers import claims, read, verdicts

WRONG, RIGHT = "48 \\times 25 = 1300", "48 \\times 25 = 1200"
DISPLAY = f"$${WRONG}$$"
ROWS = [["a", "b"], ["1", "2.5"], ["3", "4.5"]]
HTML = "<table>" + "".join(f"<tr><td>{a}</td><td>{b}</td></tr>" for a, b in ROWS) + "</table>"
TABULAR = "\\begin{tabular}{|l|l|}\n\\hline \\multicolumn{1}{|c|}{a} & b \\\\\n1 & 2.5 \\\\\n\\hline 3 & \\multirow{2}{*}{4.5} \\\\\n\\hline\n\\end{tabular}"
BOX = [0.1, 0.2, 0.5, 0.25]
CORNERS = {"top_left_x": 100, "top_left_y": 400, "bottom_right_x": 500, "bottom_right_y": 500}


def notebook(*cells):
    return {"cells": [{"cell_type": kind, "source": source} for kind, source in cells]}


def olmocr(text, name="a.pdf"):
    spans = {"pdf_page_numbers": [[0, 4, 1], [4, 4, 2], [4, len(text) + 4, 3]]}
    return {"text": f"Für\n{text}", "metadata": {"Source-File": name}, "attributes": spans}


MISTRAL = {
    "index": 2,
    "markdown": f"Für\n\n{DISPLAY}\n\n[tbl-0.html](tbl-0.html)",
    "tables": [{"id": "tbl-0.html", "content": HTML}],
    "dimensions": {"width": 1000, "height": 2000},
    "blocks": [{"type": "equation", "content": DISPLAY, **CORNERS}],
}
PADDLE = {
    "page_index": 2,
    "width": 1000,
    "height": 2000,
    "parsing_res_list": [
        {"block_label": "formula", "block_content": WRONG, "block_bbox": [*CORNERS.values()]},
        {"block_label": "chart", "block_content": "1 + 1 = 3"},
        {"block_label": "table", "block_content": HTML},
    ],
}
DOTS = [
    {"bbox": [1, 2, 3, 4], "category": "Formula", "text": DISPLAY},
    {"bbox": [1, 2, 3, 4], "category": "Table", "text": HTML},
]
MATH = {"type": "math", "text": f"\\[\n{WRONG}\n\\]", "cnt": [[100, 400], [500, 400], [500, 500]]}
CELLS = [
    {"type": "simple_cell", "parent_id": "t", "cell_row": i, "cell_column": j, "text": text}
    for i, row in enumerate(ROWS)
    for j, text in enumerate(row)
]


def mathpix(*lines):
    return {"pages": [{"page": 3, "page_width": 1000, "page_height": 2000, "lines": lines}]}


@pytest.mark.parametrize(
    ("name", "data", "page", "box"),
    [
        (
            "a.ipynb",
            notebook(("markdown", f"é {DISPLAY}\n\n{HTML}"), ("code", "$1=2$")),
            None,
            None,
        ),
        ("a.ipynb", notebook(("markdown", ["$$\n", f"{WRONG}\n", "$$\n", HTML])), None, None),
        ("a.jsonl", olmocr(f"{DISPLAY}\n\n{HTML}"), 3, None),
        ("a.json", {"pages": [MISTRAL]}, 3, BOX),
        ("a.jsonl", {"response": {"body": {"pages": [MISTRAL]}}}, 3, BOX),
        ("a.json", PADDLE, 3, BOX),
        ("a.json", {"result": {"layoutParsingResults": [{"prunedResult": PADDLE}]}}, 3, BOX),
        ("a.json", DOTS, None, None),
        ("a.json", [[], DOTS], 2, None),
        ("a.json", mathpix(MATH, {"type": "table", "text_display": TABULAR}), 3, BOX),
        ("a.json", mathpix(MATH, {"type": "table", "id": "t", "text_display": ""}, *CELLS), 3, BOX),
        ("piped", {"confidence_rate": 1, "text": f"\\( {WRONG} \\)\n{TABULAR}"}, 1, None),
    ],
)
def test_formulas_and_tables_have_their_places(name, data, page, box):
    content = json.dumps(data)
    (claim,) = claims(content, name)
    assert (claim.verdict, claim.scan_page, claim.box) == ("erratum", page, box)
    (repair,) = (each for each in claim.repairs if "1200" in each.latex)
    ((start, end, new),) = repair.edits
    assert content[:start] + new + content[end:] == content.replace("1300", "1200", 1)
    text = read(content, name)
    (table,) = text.tables
    assert [[text.document.sources.text(c.start, c.end) for c in row] for row in table.rows] == ROWS


def test_the_bare_lines_of_paddle_are_words_with_boxes():
    lines = {"rec_texts": ["It is 48 × 25 = 1300 pounds."], "rec_polys": [[[9, 9], [600, 40]]]}
    (claim,) = claims(json.dumps({"page_index": 4, **lines}), "a.json")
    assert (claim.verdict, claim.scan_page, claim.box) == ("erratum", 5, None)


def test_a_cell_that_leaves_a_fence_open_or_is_malformed_hides_no_other():
    data = notebook(("markdown", "```\n$1=2$"), ("markdown", [7]), ("markdown", f"${RIGHT}$"))
    content = json.dumps(data, indent=1)
    assert verdicts(content, "a.ipynb") == ["proved"]
    assert read(content, "a.ipynb").document.problems[0].startswith("a.ipynb:7: this cell")


def test_each_line_is_a_document_and_a_broken_one_costs_only_itself():
    lines = [json.dumps(olmocr(DISPLAY, name)) for name in ("x/a.pdf", "b.pdf", "y/a.pdf")]
    document = read("\n".join([lines[0], lines[1][:20], lines[2]]), "a.jsonl").document
    assert list(document.articles()) == ["a", "a-2"]
    assert document.problems[0].startswith("a.jsonl:2: this JSON cannot be read")


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("a b.rst", b".. math::\n\n   a = 1\n", "reStructuredText.*pandoc -f rst .* 'a b.rst'"),
        ("a.adoc", b"stem:[a = 1]", "AsciiDoc.*asciidoctor"),
        ("a.typ", b"$ 2^10 = 1024 $", "Typst.*pandoc"),
        ("a.doc", b"{\\rtf1 1 + 1 = 3\\par}", "RTF"),
        ("a.xls", b"\xd0\xcf\x11\xe0\0\0\0", "spreadsheet.*xlsx"),
        ("a.odt", b"PK\x03\x04\0\0", "OpenDocument text.*pandoc"),
        ("a.pptx", b"PK\x03\x04\0\0", "presentation"),
        ("a.djvu", b"AT&TFORM\0\0", "DjVu.*ddjvu"),
        ("a.jsonl", b'{"q": "$1 = 2$"}\n{"q": 1}\n', "none of the kinds.*of JSON"),
        ("a.dat", b'[{"type": "$1 = 2$"}]', "none of the kinds.*of JSON"),
    ],
)
def test_a_format_that_is_not_read_is_named(tmp_path, name, data, message):
    (tmp_path / name).write_bytes(data)
    with pytest.raises(DeriveError, match=message):
        open_document(tmp_path / name, name)


@pytest.mark.parametrize("suffix", ".org .rst .typ .doc .xls .qmd .csv .tsv".split())
def test_tex_is_still_read_under_an_odd_suffix(tmp_path, suffix):
    (path := tmp_path / f"a{suffix}").write_text(f"It is ${RIGHT}$.\n")
    document = open_document(path, path.name)
    assert len(document.formulas) == 1
    assert bool(document.notes) == (suffix in (".org", ".rst", ".typ"))


def test_a_folder_gives_data_and_notebooks_only_if_it_has_no_other_document(tmp_path):
    files = {"a.csv": "1,2", "b.ipynb": "{}", "c.json": json.dumps(PADDLE)}
    own = "\ufeffid,kind,file,line,title,page,printed,correction,"
    for name, content in (files | {"own.csv": own, "d.rst": ""}).items():
        (tmp_path / name).write_text(content, "utf-8")
    assert [path.name for path in search(tmp_path).documents] == list(files)
    (tmp_path / "book.md").write_text(DISPLAY)
    found = search(tmp_path)
    assert [path.name for path in found.documents] == ["book.md"]
    assert "if you name them" in found.passed[tmp_path / "a.csv"]
    assert "reStructuredText" in found.passed[tmp_path / "d.rst"]
