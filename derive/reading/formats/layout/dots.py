"""The cells of dots.ocr: a list for a page, or a list of such. It does not give the page's size."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from derive.reading.formats.layout.blocks import Block, Kind, each_alone, labelled
from derive.reading.formats.layout.located_json import Record, listed
from derive.reading.places.landmarks import Box

_TYPES = {
    Kind.HEADING: "Title Section-header",
    Kind.DISPLAY: "Formula",
    Kind.ITEM: "List-item",
    Kind.MARGIN: "Page-header Page-footer",
    Kind.FOOTNOTE: "Footnote",
    Kind.FLOAT: "Table Caption",
}
_KINDS = {name: kind for kind, names in _TYPES.items() for name in names.split()}


def _pages(root: object) -> list[list[object]]:
    entries = listed(root)
    return [*map(listed, entries)] if entries and isinstance(entries[0], list) else [entries]


def wrote(root: object) -> bool:
    cells = (cell for page in _pages(root) for cell in page if isinstance(cell, Record))
    return any("category" in cell and "bbox" in cell and "type" not in cell for cell in cells)


def _block(box: Box | None, record: Record) -> Iterator[Block]:
    if (name := record.string("category")) != "Picture":
        yield labelled(_KINDS.get(name, Kind.PROSE), record.string("text"), box, name == "Table")


def blocks(root: object) -> Iterator[Block]:
    pages = _pages(root)
    for number, page in enumerate(pages, 1):
        # A page on its own does not tell which one it is.
        yield from each_alone(page, 0, partial(_block, Box(number) if len(pages) > 1 else None))
