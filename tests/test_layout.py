"""The layout JSON of MinerU, Marker and Docling is read in place, with pages and boxes."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from derive.basics import limits
from derive.errors import DeriveError
from derive.reading.formats import read_document
from derive.reading.tokens import Splice, apply_splices
from tests.helpers import claims

FALSE = r"14 \times 12 = 186"
EDGES = [0.1, 0.25, 0.5, 0.3]
POINTS = [60, 200, 300, 240]
TABLE = "<table><tr><td>a</td><td>b</td></tr><tr><td>$1<2$</td><td>3</td></tr></table>"


def text(words, page=0, kind="text", **more):
    return {"type": kind, "text": words, "page_idx": page, **more}


def middle(kind, content, span="text", **more):
    spans = [{"type": span, "content": content, "bbox": POINTS, **more}]
    return {"type": kind, "bbox": POINTS, "lines": [{"spans": spans}]}


def marker(kind, html, page=1, **more):
    return {"id": f"/page/{page}/{kind}/1", "block_type": kind, "html": html, "bbox": POINTS} | more


def docling(*texts, tables=(), groups=(), body=None):
    place = {"l": 60, "t": 600, "r": 300, "b": 560, "coord_origin": "BOTTOMLEFT"}
    body = body or [f"#/texts/{i}" for i in range(len(texts))]
    return {
        "schema_name": "DoclingDocument",
        "body": {"children": [{"$ref": each} for each in body]},
        "texts": [
            {"label": label, "text": words, "prov": [{"page_no": 2, "bbox": place}]}
            for label, words in texts
        ],
        "tables": list(tables),
        "groups": list(groups),
        "pages": {"2": {"size": {"width": 600, "height": 800}}},
    }


MARKER = [
    marker("SectionHeader", "<h2>Arches</h2>"),
    marker("Equation", f'<p block-type="Equation"><math display="block">{FALSE}</math> (7)</p>'),
    marker("PageFooter", "<p>41</p>"),
]
PAGES = {
    "content list": [
        text("Arches", 1, text_level=1),
        text(f"$$\n{FALSE}\n$$", 1, "equation", bbox=[100, 250, 500, 300]),
        text("(7)", 1),
        text("41", 1, "page_number"),
    ],
    "content list v2": [
        [],
        [
            {
                "type": "title",
                "content": {"title_content": [{"type": "text", "content": "Arches"}], "level": 1},
            },
            {
                "type": "equation_interline",
                "content": {"math_content": FALSE + r" \tag{7}", "math_type": "latex"},
                "bbox": [100, 250, 500, 300],
            },
            {
                "type": "page_number",
                "content": {"page_number_content": [{"type": "text", "content": "41"}]},
            },
        ],
    ],
    "middle": {
        "pdf_info": [
            {
                "page_idx": 1,
                "page_size": [600, 800],
                "para_blocks": [
                    middle("title", "Arches"),
                    middle("interline_equation", FALSE + r"\tag{7}", "interline_equation"),
                ],
                "discarded_blocks": [middle("discarded", "41")],
            }
        ]
    },
    "middle of MinerU 4": {
        "pages": [
            {
                "page_idx": 1,
                "blocks": [
                    {"type": "paragraph_title", "content": [{"type": "text", "content": "Arches"}]},
                    {"type": "equation", "content": FALSE + r"\tag{7}", "bbox": EDGES},
                    {"type": "page_number", "content": [{"type": "text", "content": "41"}]},
                ],
            }
        ]
    },
    "marker": {
        "block_type": "Document",
        "children": [
            marker("Page", "<content-ref src='x'></content-ref>", children=MARKER)
            | {"bbox": [0, 0, 600, 800]}
        ],
    },
    "chunks": {"blocks": MARKER, "page_info": {"1": {"bbox": [0, 0, 600, 800]}}},
    "docling": docling(
        ("section_header", "Arches"), ("formula", FALSE + r"\quad (7)"), ("page_footer", "41")
    ),
}


def audit(value):
    return claims(json.dumps(value, indent=1), "a.json")


def verdicts(value):
    return [claim.verdict for claim in audit(value)]


def document(value):
    return read_document(json.dumps(value, indent=1), "a.json")


@pytest.mark.parametrize("kind", PAGES)
def test_a_claim_keeps_its_number_heading_page_and_box(kind):
    (claim,) = audit(PAGES[kind])
    assert (claim.id, claim.verdict, claim.title) == ("test/7", "erratum", "Arches")
    assert (claim.page, claim.scan_page, claim.box) == ("41", 2, EDGES)


@pytest.mark.parametrize("only_ascii", [True, False])
def test_a_repair_is_spelled_as_json_and_changes_nothing_else(only_ascii):
    def written(formula):
        return json.dumps([text(f'"Größe" 𝑥\n\\* ${formula}$ µ')], ensure_ascii=only_ascii)

    content = written(r"12 \times 13 + 17 \times 19 = 497")
    (claim,) = claims(content, "a.json")
    assert content[claim.column - 1 :].startswith(r"12 \\times")
    fixed = apply_splices(content, [Splice(*edit) for edit in claim.repairs[0].edits])
    assert fixed == written(r"12 \times 13 + 17 \times 19 = 479")
    escape = read_document(content, "a.json").sources.files[0].origin.escape
    assert escape('\\pi"µ') == json.dumps('\\pi"µ', ensure_ascii=only_ascii)[1:-1]


@pytest.mark.parametrize(
    "halves",
    [
        ("The load is 12 + 13 +", "14 = 39 in all."),
        ("The load is 12 + 13", "+ 14 = 39 in all."),
        ("The load is $12 + 13 +$", "$14 = 39$ in all."),
        ("$$12 + 13 + 14$$", "$$= 39$$"),
    ],
)
def test_a_formula_joins_up_across_the_end_of_a_page(halves):
    between = [
        text("See the next part.", 0, "page_footnote"),
        text("Arches and ties", 1, "header"),
        {"type": "image", "image_caption": ["Fig. 3. An arch."], "page_idx": 1},
    ]
    assert verdicts([text(halves[0]), *between, text(halves[1], 1)]) == ["proved"]


def test_the_part_of_a_paragraph_that_runs_over_has_the_next_page():
    block = middle("text", FALSE, "inline_equation", cross_page=True)
    (claim,) = audit({"pdf_info": [{"page_idx": 0, "para_blocks": [block]}]})
    assert (claim.scan_page, claim.box) == (2, None)


def test_footnotes_lists_and_formulas_taken_for_running_heads_are_read():
    items = {"type": "list", "list_items": ["$1 + 1 = 2$", "$2 + 2 = 4$"], "page_idx": 0}
    margins = [text("$3 + 3 = 6$", 0, "header"), text("$4 + 4 = 8$", 0, "page_footnote")]
    code = {"type": "code", "code_body": "$1 + 1 = 3$", "page_idx": 0}
    assert verdicts([items, *margins, code]) == ["proved"] * 4


def test_prices_are_no_formulas_and_html_is_read():
    words = "It costs $5 or even more, or $ 6, and 2<sup>3</sup> &lt; 9 since $a<b$ and $c>d$."
    assert [claim.printed for claim in audit([text(words)])] == [
        "2^{3} < 9",
        "a<b",
        "c>d",
    ]


CELLS = [
    {"text": words, "start_row_offset_idx": i // 2, "start_col_offset_idx": i % 2}
    for i, words in enumerate(["a", "b", "$1<2$", "3"])
]


@pytest.mark.parametrize(
    "value",
    [
        [{"type": "table", "table_body": f"<html><body>{TABLE}</body></html>", "page_idx": 0}],
        [[{"type": "table", "content": {"html": TABLE}}, *PAGES["content list v2"][1][:1]]],
        [marker("Table", TABLE, children=[marker("TableCell", "<td>$1<2$</td>")])],
        docling(tables=[{"label": "table", "data": {"table_cells": CELLS}}], body=["#/tables/0"]),
    ],
)
def test_tables_are_tables(value):
    (table,) = document(value).tables
    shown = [["".join(t.text for t in cell.tokens) for cell in row] for row in table.rows]
    assert shown == [["a", "b"], ["1<2", "3"]]
    assert verdicts(value) == ["proved"]


@pytest.mark.parametrize(
    "value",
    [
        [{"type": "equation", "img_path": "a.jpg", "page_idx": 0}],
        [text("$$\n$$", 0, "equation")],
        [marker("Equation", "<p>a 2 + 8 = 12</p>")],
        docling(("formula", "")),
    ],
)
def test_a_formula_that_the_tool_did_not_transcribe_is_unread(value):
    (claim,) = audit(value)
    assert claim.verdict == "unread" and "not transcribed" in claim.reason


def test_a_table_that_is_only_a_picture_gets_a_note():
    (note,) = document([{"type": "table", "img_path": "a.jpg", "page_idx": 0}]).notes
    assert note == "a.json:2: tables that are only pictures, and so not checked: 1"


def test_an_inline_group_of_docling_is_one_line_and_a_circle_of_references_ends():
    children = [{"$ref": each} for each in ("#/texts/0", "#/texts/1", "#/groups/0")]
    group = {"label": "inline", "children": children}
    value = docling(("text", "So 3 +"), ("formula", "4 = 7"), groups=[group], body=["#/groups/0"])
    assert verdicts(value) == ["proved"]


@pytest.mark.parametrize(
    ("block", "cause"),
    [
        (text(7), "its text is neither a string nor a list"),
        ({"type": 3}, '"type" is not a string'),
        ("words", "it is not an object"),
        (text("<b>" * 300 + "a"), "elements are nested more than"),
        (text("a" * (limits.BLOCK_CHARACTERS + 1)), "it is longer than"),
    ],
    ids=range(5),
)
def test_a_malformed_block_costs_only_itself(block, cause):
    value = [text("$1 + 1 = 2$"), block, text("$2 + 2 = 4$", 1e300, bbox=[0, "a", 10**400, None])]
    (problem,) = document(value).problems
    assert problem.split(":")[1] in "789" and f"this block is left out: {cause}" in problem
    assert verdicts(value) == ["proved"] * 2


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('[{"page_idx": 0,\n "text": "1 + ', "a.json:2: .* cut short"),
        ('[{"page_idx": 0},\n\n', "a.json:3: .* cut short"),
        ('[{"page_idx": 0,\n "text": "\\sum"}]', "a.json:2: .* invalid .escape"),
        ('[{"page_idx": 0},\n' + "[" * 100_000, "a.json:2: .* nested more than"),
        ('[{"page_idx": 0}' + ",0" * limits.JSON_VALUES + "]", "a.json:1: .* split it"),
        ('{"page_idx": ' + "9" * 100_000 + "}", "a.json:1: .* no pages or blocks"),
        (
            '[{"page_idx": 0, "type": "a"}' + ",0" * limits.BLOCKS + "]",
            "a.json:1: .* blocks; split",
        ),
    ],
    ids=range(7),
)
def test_json_that_cannot_be_read_is_refused_with_line_and_cause(content, message):
    with pytest.raises(DeriveError, match=message):
        read_document(content, "a.json")


FRAGMENTS = r"$ $$ \( \) \ <math> </math> <sup> <td> <table> <![ &lt; 1+1 = a é".split()
STRINGS = st.lists(st.sampled_from([*FRAGMENTS, "\n", " ", "\ud800"]), max_size=12).map("".join)
JUNK = st.one_of(STRINGS, st.floats(), st.sampled_from([None, True, [], {}, [[1]], [{}], -1]))


def damaged(value, data):
    """With one value replaced."""
    if not value or not isinstance(value, dict | list) or data.draw(st.integers(0, 9)) == 9:
        return data.draw(JUNK)
    key = data.draw(st.sampled_from(list(value if isinstance(value, dict) else range(len(value)))))
    result = value.copy()
    result[key] = damaged(value[key], data)
    return result


@given(st.sampled_from(list(PAGES)), STRINGS, st.data())
def test_a_damaged_file_is_read_or_refused(kind, string, data):
    content = json.dumps(damaged(PAGES[kind], data)).replace("Arches", json.dumps(string)[1:-1])
    try:
        found = claims(content, "a.json")
    except DeriveError as error:
        assert str(error).startswith("a.json:1: ")
        return
    for claim in found:
        assert 0 <= claim.offset <= claim.offset + claim.length <= len(content)
        for repair in claim.repairs:
            json.loads(apply_splices(content, [Splice(*edit) for edit in repair.edits]))
