"""olmOCR's results: a line for each document, with its Markdown and the stretch of each page."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from derive.reading.formats.layout.located_json import Malformed, Record, listed, numbers, record_of
from derive.reading.formats.layout.passages import Loss, Passage, closing
from derive.reading.places.landmarks import Article, Box


def wrote(root: object) -> bool:
    def is_document(each: Record) -> bool:
        attributes = each.get("attributes")
        has_pages = isinstance(attributes, Record) and "pdf_page_numbers" in attributes
        return "text" in each and (has_pages or each.get("source") == "olmocr")

    return any(isinstance(each, Record) and is_document(each) for each in listed(root))


def _pages(record: Record) -> list[Passage]:
    text = record.string("text")
    spans = (numbers(each, 3) for each in record.record("attributes").entries("pdf_page_numbers"))
    starts: dict[int, Box | None] = {0: None}
    for start, end, page in filter(None, spans):
        if 0 <= start < min(end, len(text)) and 0 < page < 10**6:
            starts[int(start)] = Box(int(page))
    edges = sorted(starts)
    return [
        Passage(text, low, high, starts[low], ending="" if high else closing(text))
        for low, high in zip(edges, [*edges[1:], None], strict=True)
    ]


def passages(root: object) -> Iterator[Passage | Loss]:
    names: set[str] = set()
    for number, entry in enumerate(listed(root), 1):
        try:
            record = record_of(entry)
            pages, source = _pages(record), record.record("metadata").string("Source-File")
        except Malformed as fault:
            yield Loss(getattr(entry, "start", 0), f"this document is left out: {fault}")
            continue
        title = re.split(r"[/\\]", source)[-1][:200]
        name = re.sub(r"[^\w.-]+", "-", title.removesuffix(".pdf"))
        name = name if name and name not in names else f"{name or 'document'}-{number}"
        names.add(name)
        yield from [replace(pages[0], article=Article(name, title)), *pages[1:]]
