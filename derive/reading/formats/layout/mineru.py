"""MinerU's content lists and middle JSON. Their versions nest the same blocks under other keys."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from derive.reading.formats.layout.blocks import Block, Holding, Kind, Part, box_of, each_alone
from derive.reading.formats.layout.located_json import Malformed, Record, String, numbers
from derive.reading.places.landmarks import Box

_TYPES = {
    Kind.HEADING: "title doc_title paragraph_title",
    Kind.DISPLAY: "equation interline_equation equation_interline",
    Kind.MARGIN: "header footer page_header page_footer page_number discarded",
    Kind.FOOTNOTE: "page_footnote aside_text page_aside_text footnote",
}
_KINDS = {name: kind for kind, names in _TYPES.items() for name in names.split()}
_FORMULAS = ("inline_equation", "equation_inline", *_TYPES[Kind.DISPLAY].split())
#: What they hold is a program, or a model's description of a picture. Their captions are read.
_NOT_PROSE = ("image", "chart", "code", "algorithm")
_SCRIPTS = {"superscript": "^", "subscript": "_"}
_THOUSANDTHS = (1000.0, 1000.0)


@dataclass(frozen=True)
class _Page:
    number: int
    size: Sequence[float]

    def box(self, record: Record) -> Box:
        # A paragraph that runs over is listed whole on the page where it begins.
        number = self.number + (record.get("cross_page") is True)
        return box_of(number, numbers(record.get("bbox"), 4), self.size)


def wrote(root: object) -> bool:
    if isinstance(root, Record):
        return any(isinstance(root.get(key), list) for key in ("pdf_info", "pages"))
    return isinstance(root, list) and any(
        isinstance(each, list) or (isinstance(each, Record) and "type" in each) for each in root
    )


def _parts(value: object, page: _Page, holding: Holding = Holding.TEXT) -> Iterator[Part]:
    """Of a string, a span, a line, a block or a list of such."""
    if isinstance(value, String):
        yield Part(value, holding)
    elif isinstance(value, list):
        for each in value:
            yield from _parts(each, page, holding)
    elif isinstance(record := value, Record):
        holding = Holding.TEX if record.string("type") in _FORMULAS else holding
        styles = record.get("styles") or record.get("style")
        script = next((s for n, s in _SCRIPTS.items() if n in str(styles)), "")
        for key, inner in record.items():
            if key in ("text", "content", "lines", "spans", "html", "table_body") or key.endswith(
                "_content"
            ):
                inner_holding = Holding.HTML if key in ("html", "table_body") else holding
                for part in _parts(inner, page, inner_holding):
                    box = part.box or (page.box(record) if "bbox" in record else None)
                    yield replace(part, box=box, script=part.script or script)
    elif value is not None:
        raise Malformed("its text is neither a string nor a list")


def _block(page: _Page, record: Record) -> Iterator[Block]:
    if "page_idx" in record:
        page = replace(page, number=record.count("page_idx") + 1)
    name, box, content = record.string("type"), page.box(record), record.get("content")
    if not name:
        raise Malformed('it has no "type"')
    fields = content if isinstance(content, Record) else record
    family, _, role = name.partition("_")
    is_float = family in (*_NOT_PROSE, "table")
    holds_blocks = (is_float or name in ("list", "index")) and role == ""
    inner = record.entries("blocks") or (content if holds_blocks else None)
    if isinstance(inner, list) and inner:
        for block in each_alone(inner, record.start, partial(_block, page)):
            yield replace(block, kind=Kind.ITEM) if block.kind == Kind.PROSE else block
        return
    for item in fields.entries("list_items"):
        yield Block(Kind.ITEM, record.start, box, list(_parts(item, page)))
    for key, value in fields.items():
        if key.endswith(("_caption", "_footnote")):
            yield Block(Kind.FLOAT, record.start, box, list(_parts(value, page)))
    is_body = is_float and role in ("", "body")
    if is_body and family != "table":
        return
    parts = list(_parts(record, page, Holding.HTML if is_body else Holding.TEXT))
    level = fields.count("text_level") or fields.count("level")
    kind = Kind.FLOAT if is_float else _KINDS.get(name, Kind.HEADING if level else Kind.PROSE)
    if is_body and not any(part.string for part in parts):
        kind = Kind.UNTRANSCRIBED_TABLE
    if name == "list" and "lines" in record:
        yield from _items(record, page)
    else:
        yield Block(kind, record.start, box, parts, level or 1)


def _items(record: Record, page: _Page) -> Iterator[Block]:
    items: list[list[Part]] = []
    for line in record.records("lines"):
        if line.get("is_list_start_line") or not items:
            items.append([])
        items[-1] += _parts(line, page)
    return (Block(Kind.ITEM, record.start, page.box(record), parts) for parts in items)


def _page(record: Record) -> Iterator[Block]:
    # The newest middle JSON gives no size, and its boxes as fractions.
    size = numbers(record.get("page_size"), 2) if "blocks" not in record else (1.0, 1.0)
    page = _Page(record.count("page_idx") + 1, size)
    main = next((key for key in ("blocks", "para_blocks") if key in record), "preproc_blocks")
    for key in (main, "discarded_blocks"):
        yield from each_alone(record.entries(key), record.start, partial(_block, page))


def blocks(root: object) -> Iterator[Block]:
    if isinstance(root, Record):
        pages = root.get("pdf_info") if isinstance(root.get("pdf_info"), list) else root["pages"]
        yield from each_alone(pages if isinstance(pages, list) else [], root.start, _page)
    elif isinstance(root, list):
        is_by_page = any(isinstance(each, list) for each in root[:1])
        for number, page in enumerate(root if is_by_page else [root], 1):
            entries = page if isinstance(page, list) else [page]
            yield from each_alone(entries, 0, partial(_block, _Page(number, _THOUSANDTHS)))
