"""The hidden text of a DjVu file as XML, which the Internet Archive has for each of its books."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import count

from derive.reading.formats.boxes.elements import (
    UNPLACED,
    around,
    measures,
    numbers,
    page_of,
    word_of,
)
from derive.reading.formats.boxes.words import Page, Word
from derive.reading.formats.marked_up.tree import Element


def _words(page: Element) -> list[Word]:
    lines, words = count(), list[Word]()
    for block, paragraph in enumerate(list(page.find("paragraph")) or [page]):
        for line in list(paragraph.find("line")) or [paragraph]:
            like = replace(UNPLACED, block=block, line=next(lines))
            for word in list(line.find("word")) or [line] * (line.tag == "line"):
                # Left, bottom, right and top, from the top of the page. A fifth is the baseline.
                edges = around(numbers(word.get("coords"))[:4])
                words += word_of(list(word.characters()), edges, like)
    return words


def pages(content: str, root: Element) -> Iterator[tuple[int, Page]]:
    for number, page in enumerate(root.find("object"), 1):
        names = (each.get("value") for each in page.find("param") if each.get("name") == "PAGE")
        size = measures(page, "width", "height")
        yield page.start, page_of(number, size, partial(_words, page), next(names, ""))
