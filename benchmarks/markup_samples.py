"""Turn arbitrary bytes into documents of each marked-up format, and read them."""

import io
import json
from contextlib import suppress
from zipfile import ZIP_DEFLATED, ZipFile

from derive.errors import DeriveError
from derive.reading.document import Document
from derive.reading.formats import read_document
from derive.reading.formats.marked_up.archive import Archive
from derive.reading.formats.marked_up.epub import read_book
from derive.reading.formats.marked_up.word import read_package
from derive.reading.text import interpret, read_cell

_MATHML = """math mi mn mo mtext mrow mfrac msqrt mroot msup msubsup mover munderover mfenced mtable
mtr mlabeledtr mtd mmultiscripts mprescripts menclose semantics annotation~encoding="TeX" apply cn
ci plus eq root bvar sep mi~mathvariant="normal" mspace~width="1em" mfrac~linethickness="0" """
_HTML = """p i sup sub table tr td td~rowspan="2" td~class="denom" span~class="ov" span~class="frac"
span~class="pagenum" span~class="katex" h2 pre br hr img~alt="x=1" img~data-tex="1=2" a~href="#n"
script~type="math/tex" div~class="footnote" style """
_TAGS = {
    "tei": 'text div p head formula hi~rend="sup" hi~rend="italic" note table row cell~rows="2" '
    'pb~n="3" lb choice corr g ' + _MATHML,
    "html": _HTML + _MATHML,
    "nxml": "article front sec title p disp-formula inline-formula alternatives tex-math label "
    "graphic table tr td xref sup fn " + _MATHML,
    "cnxml": "para equation title emphasis tgroup row entry example link footnote " + _MATHML,
    "epub": _HTML,
    "wiki": "math ref nowiki noinclude sup sub br pre table tr td",
    "txt": "i",
    "json": _HTML + " math",
    "docx": """p r t rPr vertAlign~val="subscript" i ins del tbl tr tc sym object oMath oMathPara f
    num den e sSup sup sub rad deg d nary acc bar eqArr m mr limLow sPre nor""",
}
KINDS = (*_TAGS, "zip")
_SIGNS = """<!-- --> <![CDATA[ ]]> <!DOCTYPE~a~[ <!ENTITY~e~"<b>1&f;"> ]> &e; &lt; &#x2062; $ $$ \\(
\\) ~=~ ~+~ × √ ½ ² 12 3,5 ~kg sin \u0307 ⁄ ′ {{sfrac| }} {| |- |} '' [[ == ----""".split()
_ROOTS = {"tei": "TEI", "nxml": "article", "cnxml": "document", "docx": "document"}


def markup_from(kind: str, data: bytes) -> str:
    """Bytes from 128 up open elements or stand for signs, and those below 9 close an element."""
    words = _TAGS[kind].split()
    parts, opened = [], [_ROOTS.get(kind, "html")]
    for byte in data:
        if byte < 9 and len(opened) > 1:
            name = opened.pop()
            parts.append(f"</{name}>" if byte else "")
        elif byte < 128:
            parts.append(chr(byte))
        elif byte - 128 < len(_SIGNS):
            parts.append(_SIGNS[byte - 128].replace("~", " "))
        else:
            tag = words[byte % len(words)].replace("~", " ")
            parts.append(f"<{tag}>")
            opened.append(tag.split()[0])
    return f"<{opened[0]}>" + "".join(parts) + "".join(f"</{name}>" for name in reversed(opened))


def zipped(members: dict[str, str | bytes], method: int = ZIP_DEFLATED) -> bytes:
    buffer = io.BytesIO()
    with ZipFile(buffer, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def epub_members(pages: dict[str, str]) -> dict[str, str | bytes]:
    items = "".join(f'<item id="p{i}" href="{name}"/>' for i, name in enumerate(pages))
    spine = "".join(f'<itemref idref="p{i}"/>' for i in range(len(pages)))
    return {
        "META-INF/container.xml": '<container><rootfile full-path="book/a.opf"/></container>',
        "book/a.opf": f"<package><manifest>{items}</manifest><spine>{spine}</spine></package>",
        **{f"book/{name}": pages[name] for name in sorted(pages) if ".." not in name},
    }


def _layout(text: str, tool: int) -> object:
    block = {"id": "/page/0/Text/0", "block_type": "Text", "html": text}
    return [
        [{"type": "text", "text": text, "page_idx": 0}, {"type": "table", "table_body": text}],
        {"block_type": "Document", "children": [{"block_type": "Page", "children": [block]}]},
        {
            "schema_name": "DoclingDocument",
            "body": {"children": [{"$ref": "#/texts/0"}]},
            "texts": [{"label": "text", "text": text}],
        },
    ][tool]


def _document(kind: str, data: bytes) -> Document:
    if kind == "zip":
        archive = bytearray(zipped({"word/document.xml": "<p><r><t>1 = 1</t></r></p>"}))
        for place, byte in zip(data[::2], data[1::2], strict=False):
            archive[place % len(archive)] = byte
        return read_package(Archive(bytes(archive), "fuzz.docx"))
    content = markup_from(kind, data)
    if kind in ("wiki", "txt", "json"):
        content = content.removeprefix("<html>").removesuffix("</html>")
    if kind == "json":
        content = json.dumps(_layout(content, len(data) % 3))
    if kind == "docx":
        return read_package(Archive(zipped({"word/document.xml": content}), "fuzz.docx"))
    if kind == "epub":
        return read_book(Archive(zipped(epub_members({"a.html": content})), "fuzz.epub"))
    return read_document(content, f"fuzz.{kind}")


def exercise(kind: str, data: bytes) -> None:
    """It may be refused. If not, each formula must have its place within the file."""
    with suppress(DeriveError):
        document = _document(kind, data)
        for formula in document.formulas:
            file = document.sources.file_at(formula.start)
            start, end = file.stretch(formula.start, formula.end)
            assert 0 <= start <= end <= len((file.origin or file).text)
        found = interpret(document, "fuzz", {}, everything=True)
        for cell in (cell for table in found.tables for row in table.rows for cell in row):
            read_cell(cell, found.style)
