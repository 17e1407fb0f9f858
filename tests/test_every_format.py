"""One small book gets the same verdicts in every format, and its errata their own file's places."""

import html
import json
import re
import zipfile
from functools import partial

import pytest

from derive.pipeline import audit_articles
from derive.reading.formats import open_document
from derive.reading.text import interpret_articles
from derive.reading.tokens import Splice, apply_splices
from tests.ocr_files import alto, hocr

TITLE = "Floors and beams"
#: 14 × 12 = 168, 6.5 × 4.2 = 27.3 and 17² = 289.
MISPRINTS = {"186": "168", "23.7": "27.3", "298": "289"}
#: Prose, a formula in which a/b is a fraction and a^b a power, and its verdict.
BOOK = [
    ("The loads on the first beam add up to", "125 + 240 + 35 = 400", "proved"),
    ("The floor of the hall has the area", "14 × 12 = 186", "erratum"),
    ("Two of the spans take up the share", "1/2 + 1/3 = 5/6", "proved"),
    ("The number of the tiles is", "2^10 = 1024", "proved"),
    ("The yard has the area", "6.5 × 4.2 = 23.7", "erratum"),
    ("For any two lengths we have the identity", "( a + b ) ( a − b ) = a^2 − b^2", "proved"),
]
TABLE = [["Number", "Square"], *([str(n), str(n * n)] for n in range(11, 23))]
TABLE[7][1] = "298"


def spelled(formula, fraction, power, sign=str, joint=" "):
    def part(word):
        shape = fraction if "/" in word else power if "^" in word else "{}"
        return shape.format(*map(sign, re.split("[/^]", word)))

    return joint.join(map(part, formula.split()))


def tex(formula):
    formula = formula.replace("×", r"\times").replace("−", "-")
    return spelled(formula, r"\frac{{{}}}{{{}}}", "{}^{{{}}}")


def mathml(formula, prefix=""):
    def token(word):
        tag = "mn" if word[0].isdigit() else "mi" if word.isalpha() else "mo"
        return f"<{tag}>{word}</{tag}>"

    body = spelled(formula, "<mfrac>{}{}</mfrac>", "<msup>{}{}</msup>", token, "")
    return re.sub("(</?)", rf"\1{prefix}", f'<math display="block">{body}</math>')


def word_maths(formula):
    fraction = "<m:f><m:num>{}</m:num><m:den>{}</m:den></m:f>"
    power = "<m:sSup><m:e>{}</m:e><m:sup>{}</m:sup></m:sSup>"
    body = spelled(formula, fraction, power, "<m:r><m:t>{}</m:t></m:r>".format, "")
    return f"<m:oMathPara><m:oMath>{body}</m:oMath></m:oMathPara>"


def html_text(formula):
    return spelled(
        formula, "{}/{}", "{}<sup>{}</sup>", lambda w: f"<i>{w}</i>" if w.isalpha() else w
    )


def typed(formula):
    """Wrapped after its first sign."""
    text = spelled(formula.replace("×", "x").replace("−", "-"), "{}/{}", "{}^{}")
    return re.sub(r"(?<= [+x]) ", "\n", text, count=1)


def templates(formula):
    return spelled(formula, "{{{{sfrac|{}|{}}}}}", "{}{{{{sup|{}}}}}")


def body(shape, spell):
    return "\n".join(shape % (prose, spell(formula)) for prose, formula, _ in BOOK)


def rows(row="<tr>%s</tr>", cell="<td>%s</td>", joint="\n"):
    return joint.join(row % "".join(cell % each for each in cells) for cells in TABLE)


def markdown():
    head, rest = rows("|%s", " %s |").split("\n", 1)
    return f"# {TITLE}\n\n" + body("%s\n\n$$%s$$\n", tex) + f"\n{head}\n|---|---|\n{rest}\n"


def latex():
    table = " \\\\\n".join(map(" & ".join, TABLE))
    return (
        f"\\documentclass{{book}}\n\\begin{{document}}\n\\chapter{{{TITLE}}}\n"
        + body("%s\n\\[ %s \\]\n", tex)
        + f"\\begin{{tabular}}{{rr}}\n{table}\n\\end{{tabular}}\n\\end{{document}}\n"
    )


def tei(spell):
    return (
        f"<TEI><text><body><div><head>{TITLE}</head>\n"
        + body("<p>%s</p>\n<p><formula>%s</formula></p>", spell)
        + f"<table>{rows('<row>%s</row>', '<cell>%s</cell>')}</table></div></body></text></TEI>"
    )


def page(spell):
    return (
        f'<html xmlns="http://www.w3.org/1999/xhtml"><body><h1>{TITLE}</h1>\n'
        + body("<p>%s</p>\n<p>%s</p>", spell)
        + f"<table>{rows()}</table></body></html>"
    )


def jats():
    return (
        f"<article><body><sec><title>{TITLE}</title>\n"
        + body("<p>%s</p>\n<disp-formula>%s</disp-formula>", partial(mathml, prefix="mml:"))
        + f"<table-wrap><table>{rows()}</table></table-wrap></sec></body></article>"
    )


def cnxml():
    table = rows("<row>%s</row>", "<entry>%s</entry>")
    return (
        f'<document xmlns="http://cnx.rice.edu/cnxml"><title>{TITLE}</title><content>\n'
        + body("<para>%s</para>\n<equation>%s</equation>", partial(mathml, prefix="m:"))
        + f'<table><tgroup cols="2"><tbody>{table}</tbody></tgroup></table></content></document>'
    )


def epub():
    return {
        "mimetype": "application/epub+zip",
        "META-INF/container.xml": '<container><rootfiles><rootfile full-path="book/content.opf" '
        'media-type="application/oebps-package+xml"/></rootfiles></container>',
        "book/content.opf": '<package><manifest><item id="a" href="one.xhtml" media-type='
        '"application/xhtml+xml"/></manifest><spine><itemref idref="a"/></spine></package>',
        "book/one.xhtml": page(mathml),
    }


def word():
    run = "<w:r><w:t>%s</w:t></w:r>"
    table = rows("<w:tr>%s</w:tr>", f"<w:tc><w:p>{run}</w:p></w:tc>")
    return {
        "word/document.xml": '<w:document><w:body><w:p><w:pPr><w:pStyle w:val="Heading1"/></w:pPr>'
        + f"{run % TITLE}</w:p>\n"
        + body(f"<w:p>{run}</w:p>\n<w:p>%s</w:p>", word_maths)
        + f"<w:tbl>{table}</w:tbl></w:body></w:document>"
    }


def wikitext(shape, spell):
    table = rows("|-%s", "\n| %s")
    return f"== {TITLE} ==\n" + body(f"%s\n:{shape}\n", spell) + f"{{|\n{table}\n|}}\n"


def plain_text():
    return f"{TITLE.upper()}\n\n" + body("%s %s.\n", typed) + "\n" + rows("%s", "%10s") + "\n"


def blocks(heading, prose, formula, table):
    pairs = [(prose(words), formula(tex(maths))) for words, maths, _ in BOOK]
    return [heading, *(block for pair in pairs for block in pair), table]


def grid():
    return f"<table>{rows(joint='')}</table>"


def content_list():
    found = blocks(
        {"type": "text", "text": TITLE, "text_level": 1},
        lambda words: {"type": "text", "text": words},
        lambda maths: {"type": "equation", "text": f"$$\n{maths}\n$$"},
        {"type": "table", "table_body": grid()},
    )
    return [block | {"page_idx": 0} for block in found]


def content_list_v2():
    def prose(words, kind="paragraph"):
        return {"type": kind, "content": {f"{kind}_content": [{"type": "text", "content": words}]}}

    def formula(maths):
        return {"type": "equation_interline", "content": {"math_content": maths}}

    table = {"type": "table", "content": {"html": grid()}}
    return [blocks(prose(TITLE, "title"), prose, formula, table)]


def middle():
    def block(kind, span, content, key="content"):
        return {"type": kind, "lines": [{"spans": [{"type": span, key: content}]}]}

    found = blocks(
        block("title", "text", TITLE),
        partial(block, "text", "text"),
        partial(block, "interline_equation", "interline_equation"),
        {"type": "table", "blocks": [block("table_body", "table", grid(), "html")]},
    )
    return {"pdf_info": [{"page_idx": 0, "page_size": [600, 800], "para_blocks": found}]}


def chunks():
    def block(kind, shape, content):
        return {"id": f"/page/0/{kind}/0", "block_type": kind, "html": shape % content}

    return {
        "blocks": blocks(
            block("SectionHeader", "<h1>%s</h1>", TITLE),
            partial(block, "Text", "<p>%s</p>"),
            lambda maths: block("Equation", '<math display="block">%s</math>', html.escape(maths)),
            block("Table", "%s", grid()),
        )
    }


def marker():
    return {
        "block_type": "Document",
        "children": [
            {"id": "/page/0/Page/0", "block_type": "Page", "children": chunks()["blocks"]}
        ],
    }


def docling():
    cells = [
        {"text": text, "start_row_offset_idx": i, "start_col_offset_idx": j}
        for i, row in enumerate(TABLE)
        for j, text in enumerate(row)
    ]
    *texts, table = blocks(
        {"label": "section_header", "text": TITLE},
        lambda words: {"label": "text", "text": words},
        lambda maths: {"label": "formula", "text": maths},
        {"label": "table", "data": {"table_cells": cells}},
    )
    order = [*(f"#/texts/{i}" for i in range(len(texts))), "#/tables/0"]
    tree = {"children": [{"$ref": each} for each in order]}
    return {"schema_name": "DoclingDocument", "body": tree, "texts": texts, "tables": [table]}


def scanned(write):
    lines = (f"{prose} {maths}.\n" for prose, maths, _ in BOOK)
    return write(f"{TITLE.upper()}\n\n" + "\n".join(lines) + "\n" + rows("%s", "%10s"))


LAYOUTS = (content_list, content_list_v2, middle, marker, chunks, docling)
FILES = {
    "book.md": markdown(),
    "book.tex": latex(),
    "tei.xml": tei(tex),
    "tei-mathml.xml": tei(mathml),
    "text.html": page(html_text),
    "tex.html": page(lambda formula: f"\\[{tex(formula)}\\]"),
    "mathml.html": page(mathml),
    "jats.xml": jats(),
    "book.cnxml": cnxml(),
    "book.epub": epub(),
    "book.docx": word(),
    "math.wiki": wikitext("<math>%s</math>", tex),
    "templates.wiki": wikitext("{{math|1=%s}}", templates),
    "wikitext.txt": wikitext("<math>%s</math>", tex),
    "plain.txt": plain_text(),
    "alto.xml": scanned(alto),
    "book.hocr": scanned(hocr),
    **{f"{layout.__name__}.json": json.dumps(layout(), indent=1) for layout in LAYOUTS},
}


@pytest.fixture(scope="module", params=FILES)
def book(request, tmp_path_factory):
    """What the file holds, and its claims."""
    name, content = request.param, FILES[request.param]
    path = tmp_path_factory.mktemp("book") / name
    if isinstance(content, dict):
        with zipfile.ZipFile(path, "w") as archive:
            for member, text in content.items():
                archive.writestr(member, text)
    else:
        path.write_bytes(content.encode())
    return content, audit_articles(interpret_articles(open_document(path, name), "b", {})).claims


def test_the_verdicts_are_the_same(book):
    verdicts = [claim.verdict for claim in book[1]]
    assert verdicts[: len(BOOK)] == [verdict for *_, verdict in BOOK]
    assert sorted(verdicts[len(BOOK) :]) == ["erratum"] + ["proved"] * (len(TABLE) - 2)


def test_each_erratum_has_its_place_and_its_edit_in_the_file(book):
    content, claims = book
    errata = [claim for claim in claims if claim.verdict == "erratum"]
    for claim, (wrong, right) in zip(errata, MISPRINTS.items(), strict=True):
        text = content[claim.member] if claim.member else content
        at = text.index(wrong)
        assert claim.offset <= at < claim.offset + claim.length
        assert claim.end_line == text.count("\n", 0, at) + 1
        before = text[: claim.offset].split("\n")
        assert (claim.line, claim.column) == (len(before), len(before[-1]) + 1)
        repair = claim.suggestions[0]
        assert right in repair.latex
        fixed = apply_splices(text, [Splice(*edit) for edit in repair.edits])
        assert fixed == (text if claim.member else text.replace(wrong, right))
