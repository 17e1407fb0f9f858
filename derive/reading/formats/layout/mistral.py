"""Mistral OCR's response, alone or as the lines of a batch: the Markdown of each page."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from derive.reading.formats.layout.blocks import box_of
from derive.reading.formats.layout.located_json import (
    Malformed,
    Record,
    holding,
    numbers,
    record_of,
)
from derive.reading.formats.layout.passages import Loss, Passage, closing
from derive.reading.formats.page_ends import printed_numbers
from derive.reading.places.landmarks import Article, Box

_CORNERS = ("top_left_x", "top_left_y", "bottom_right_x", "bottom_right_y")


def _responses(root: object) -> list[list[object]]:
    found = (each["pages"] for each in holding("pages", root, ("response", "body")))
    return [pages for pages in found if isinstance(pages, list)]


def wrote(root: object) -> bool:
    return any(isinstance(p, Record) and "markdown" in p for each in _responses(root) for p in each)


def _boxes(page: Record, number: int) -> dict[int, Box]:
    """By their places in the Markdown, where the response lists the blocks."""
    text, position, boxes = page.string("markdown"), 0, {0: Box(number)}
    size = numbers([page.record("dimensions").get(key) for key in ("width", "height")], 2)
    for block in page.records("blocks"):
        content = block.string("content").strip()
        if (
            content
            and (start := text.find(content, position, position + 20_000 + len(content))) >= 0
        ):
            position = start + len(content)
            boxes[start] = box_of(number, numbers([*map(block.get, _CORNERS)], 4), size)
            boxes[position] = Box(number)
    return boxes


def _page(page: Record, number: int) -> Iterator[Passage]:
    text, boxes = page.string("markdown"), _boxes(page, number)
    # Tables that are given apart leave a link in their place.
    tables = {str(each.string("id")): each.string("content") for each in page.records("tables")}
    links = {m.start(): m for m in re.finditer(r"\[([^][]{1,80})\]\(\1\)", text) if m[1] in tables}
    edges, box, position = sorted({*boxes, *links}), boxes[0], 0
    for low, high in zip(edges, [*edges[1:], len(text)], strict=True):
        box, position = boxes.get(low, box), max(position, low)
        if low in links and links[low][1] in tables:
            yield Passage(tables.pop(links[low][1]), box=box)
            position = links[low].end()
        yield Passage(text, min(position, high), high, box, ending="")
    yield Passage(text, len(text), box=box, ending=closing(text))
    yield from (Passage(table, box=Box(number)) for table in tables.values())


def passages(root: object) -> Iterator[Passage | Loss]:
    responses = _responses(root)
    for count, entries in enumerate(responses, 1):
        pages: dict[int, list[Passage]] = {}
        margins: dict[int, list[str]] = {}
        for index, entry in enumerate(entries):
            try:
                page = record_of(entry)
                number = page.count("index", index) + 1
                margins[number] = [page.string("header"), page.string("footer")]
                pages.setdefault(number, []).extend([*_page(page, number)])
            except Malformed as fault:
                yield Loss(getattr(entry, "start", 0), f"this page is left out: {fault}")
        printed = {page: found[0] for page, found in printed_numbers(margins).items()}
        article = Article(f"document-{count}") if len(responses) > 1 else None
        for number, found in pages.items():
            for passage in found:
                yield replace(passage, page=printed.get(number), article=article)
                article = None
