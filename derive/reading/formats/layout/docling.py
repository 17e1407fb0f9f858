"""Docling's JSON: lists of texts, tables and groups, and a tree of references that orders them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from derive.basics import limits
from derive.basics.regexes import regex
from derive.reading.formats.layout.blocks import (
    Block,
    Grid,
    Holding,
    Kind,
    Part,
    box_of,
    each_alone,
)
from derive.reading.formats.layout.located_json import Malformed, Record, numbers, record_of
from derive.reading.places.landmarks import Box

_LABELS = {
    Kind.HEADING: "title section_header",
    Kind.DISPLAY: "formula",
    Kind.ITEM: "list_item",
    Kind.MARGIN: "page_header page_footer",
    Kind.FOOTNOTE: "footnote",
    Kind.FLOAT: "caption",
}
_KINDS = {label: kind for kind, labels in _LABELS.items() for label in labels.split()}
_REFERENCE = regex(r"#/(\w+)/([0-9]{1,8})")
_SCRIPTS = {"super": "^", "sub": "_"}
_UNTRANSCRIBED = "the formula is not transcribed; run Docling with --enrich-formula"


def wrote(root: object) -> bool:
    return isinstance(root, Record) and root.get("schema_name") == "DoclingDocument"


class _Tree:
    def __init__(self, root: Record) -> None:
        self.root = root
        #: By their place in the file. An item that two references name is read once.
        self.seen: set[int] = set()
        self.depth = 0

    def box(self, place: Record) -> Box:
        number, bbox = place.count("page_no", 1), place.record("bbox")
        page = self.root.record("pages").record(str(number)).record("size")
        size = numbers([page.get("width"), page.get("height")], 2)
        edges = numbers([bbox.get(edge) for edge in "ltrb"], 4)
        if edges and size and bbox.get("coord_origin") == "BOTTOMLEFT":
            edges = [edges[0], size[1] - edges[1], edges[2], size[1] - edges[3]]
        return box_of(number, edges, size)

    def follow(self, reference: Record) -> Iterator[Block]:
        match = _REFERENCE.fullmatch(reference.string("$ref") or reference.string("cref"))
        items = self.root.entries(match[1]) if match else []
        if not match or int(match[2]) >= len(items):
            raise Malformed("its reference leads nowhere")
        return each_alone([items[int(match[2])]], reference.start, self.item)

    def below(self, item: Record, key: str) -> list[Block]:
        references = item.entries(key)
        if self.depth >= limits.NESTING:
            raise Malformed(f"it is nested more than {limits.NESTING} deep")
        self.depth += 1
        found = list(islice(each_alone(references, item.start, self.follow), limits.BLOCKS + 1))
        self.depth -= 1
        return found

    def parts(self, item: Record) -> list[Part]:
        text, label = item.string("text"), item.get("label")
        if label == "formula":
            return [Part(text, Holding.TEX)]
        script = _SCRIPTS.get(item.record("formatting").string("script"), "")
        # A paragraph that runs over a column or a page has a box for each piece.
        starts = {0: None} | {
            min(int(span[0]), len(text)): self.box(place)
            for place in item.records("prov")[1:100]
            if (span := numbers(place.get("charspan"), 2)) and span[0] > 0
        }
        lows = sorted(starts)
        return [
            Part(text, Holding.TEXT, starts[low], script, low, high)
            for low, high in zip(lows, [*lows[1:], len(text)], strict=True)
            if label != "code"
        ]

    def grid(self, table: Record) -> Grid:
        rows: dict[int, dict[int, list[Part]]] = {}
        for cell in table.record("data").records("table_cells"):
            inner = list(self.follow(cell.record("ref"))) if cell.get("ref") else []
            parts = [part for block in inner for part in block.parts] or self.parts(cell)
            row, column = cell.count("start_row_offset_idx"), cell.count("start_col_offset_idx")
            rows.setdefault(row, {}).setdefault(column, parts)
        # Docling lists neither empty cells nor those that a larger one covers.
        columns = sorted({column for row in rows.values() for column in row})
        if len(columns) > limits.TABLE_COLUMNS:
            raise Malformed(f"the table has more than {limits.TABLE_COLUMNS} columns")
        if len(rows) * len(columns) > limits.BLOCKS:
            raise Malformed(f"the table has more than {limits.BLOCKS:,} cells")
        return [[rows[row].get(column, []) for column in columns] for row in sorted(rows)]

    def item(self, item: Record) -> Iterator[Block]:
        if item.start in self.seen:
            return
        self.seen.add(item.start)
        label = item.string("label")
        box = next(map(self.box, item.records("prov")), None)
        kind = _KINDS.get(label, Kind.PROSE)
        if item.get("content_layer") == "furniture" and kind == Kind.PROSE and box:
            kind = Kind.MARGIN
        if label in ("table", "document_index"):
            grid = self.grid(item)
            yield Block(
                Kind.FLOAT if grid else Kind.UNTRANSCRIBED_TABLE, item.start, box, grid=grid
            )
        elif "text" in item:
            level = item.count("level") + 1
            start = item.string("text").start
            block = Block(kind, start, box, self.parts(item), level, fault=_UNTRANSCRIBED)
            marker = re.fullmatch(r"\(?([0-9]{1,4})[.)]", str(item.get("marker")))
            is_apart = marker and not block.words.startswith(marker[0])
            yield replace(block, item_number=int(marker[1])) if marker and is_apart else block
        inner = self.below(item, "children") + self.below(item, "captions")
        if label == "inline" and all(b.kind in (Kind.PROSE, Kind.DISPLAY) for b in inner):
            parts = [replace(p, box=p.box or block.box) for block in inner for p in block.parts]
            inner = [Block(Kind.PROSE, item.start, box, parts)]
        elif label in ("picture", "chart"):
            inner = [replace(b, kind=Kind.FLOAT) if b.kind == Kind.PROSE else b for b in inner]
        yield from inner

    def all(self, root: Record) -> Iterator[Block]:
        yield from each_alone([root.get("body")], root.start, self.item)
        # Older versions keep running heads outside the body, and a damaged tree may lose others.
        for key in ("tables", "texts"):
            yield from each_alone(root.entries(key), root.start, self.item)


def blocks(root: object) -> Iterator[Block]:
    return each_alone([root], 0, _Tree(record_of(root)).all)
