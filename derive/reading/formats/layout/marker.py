"""Marker's JSON, a tree of blocks that hold HTML, and its chunks, which are the same tree flat."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial

from derive.basics.regexes import regex
from derive.reading.formats.layout.blocks import Block, Holding, Kind, Part, box_of, each_alone
from derive.reading.formats.layout.located_json import Record, numbers
from derive.reading.formats.layout.strings import has_formula
from derive.reading.places.landmarks import Box

_TYPES = {
    Kind.HEADING: "SectionHeader",
    Kind.DISPLAY: "Equation",
    Kind.ITEM: "ListItem",
    Kind.MARGIN: "PageHeader PageFooter",
    Kind.FOOTNOTE: "Footnote",
    Kind.FLOAT: "Table TableGroup TableOfContents Form Caption FigureGroup PictureGroup",
}
_KINDS = {name: kind for kind, names in _TYPES.items() for name in names.split()}
#: What they hold is a program, or a model's description of a picture.
_NOT_PROSE = ("Code", "Figure", "Picture")
_PAGE = regex(r"/page/([0-9]{1,6})/")


def _top(root: object) -> list[object]:
    """Its outermost blocks."""
    if not isinstance(root, Record):
        return root if isinstance(root, list) else []
    lists = [root.get(key) for key in ("blocks", "children") if "block_type" not in root]
    return next((each for each in lists if isinstance(each, list)), [root])


def wrote(root: object) -> bool:
    return any(isinstance(each, Record) and "block_type" in each for each in _top(root))


def _edges(record: object) -> list[float]:
    if not isinstance(record, Record):
        return []
    polygon = record.get("polygon")
    corners = polygon if isinstance(polygon, list) and len(polygon) == 4 else [None] * 4
    diagonal = numbers(corners[0], 2) + numbers(corners[2], 2)
    return numbers(record.get("bbox"), 4) or numbers(diagonal, 4)


def _box(record: Record, pages: dict[str, object]) -> Box | None:
    # The field "page" of a chunk is not its page in all versions.
    if not (index := _PAGE.match(record.string("id"))):
        return None
    if record.get("block_type") == "Page":
        pages[index[1]] = record
    page = _edges(pages.get(index[1]))
    edges = [edge - page[i % 2] for i, edge in enumerate(_edges(record))] if page else []
    return box_of(int(index[1]) + 1, edges, page and [page[2] - page[0], page[3] - page[1]])


def _block(pages: dict[str, object], record: Record) -> Iterator[Block]:
    name, html, box = record.string("block_type"), record.string("html"), _box(record, pages)
    if name in _NOT_PROSE:
        return
    kind, parts = _KINDS.get(name, Kind.PROSE), [Part(html, Holding.HTML)]
    if kind == Kind.DISPLAY and not has_formula(html):
        parts = []  # The PDF's own characters, with no fractions or powers.
    if name == "Table" and not html:
        kind = Kind.UNTRANSCRIBED_TABLE
    level = re.search(r"<h([1-6])", html) if kind == Kind.HEADING else None
    yield Block(kind, html.start, box, parts, int(level[1]) if level else 1)
    # The cells of a table are in its HTML already.
    if not html or "<content-ref" in html:
        yield from each_alone(record.entries("children"), record.start, partial(_block, pages))


def blocks(root: object) -> Iterator[Block]:
    known = root.get("page_info") if isinstance(root, Record) else None
    pages = dict(known) if isinstance(known, Record) else {}
    return each_alone(_top(root), 0, partial(_block, pages))
