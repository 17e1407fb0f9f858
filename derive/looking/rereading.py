"""A scan, set down anew with better readings in place of Derive's own first ones."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

from derive.looking.spots import Spot
from derive.reading.formats.boxes.words import Page, Word
from derive.reading.text import Text, interpret


def _words(page: Page, readings: Mapping[Spot, str]) -> Iterator[Word]:
    """The words of one number become one. The layout may have cut a word into several."""
    parts = [(part, spot) for spot in readings for part in spot.words]
    for word in page.words:
        own = [(part, spot) for part, spot in parts if word.start <= part.start < word.end]
        text, edges = word.text, word.edges
        for part, spot in sorted(own, key=lambda each: -each[0].start):
            new = readings[spot] if part is spot.words[0] else ""
            if spot.is_line:
                new = _share(part, spot, readings[spot])
            elif part.text == word.text:
                edges = spot.edges
            text = text[: part.start - word.start] + new + text[part.end - word.start :]
        if text.strip():
            yield word if text == word.text else replace(word, text=text, edges=edges, glyphs=())


def _share(part: Word, line: Spot, reading: str) -> str:
    """In a line only digits change, each in its place."""
    before = sum(
        sign.isdigit() for word in line.words[: line.words.index(part)] for sign in word.text
    )
    digits = iter([sign for sign in reading if sign.isdigit()][before:])
    return "".join(next(digits, sign) if sign.isdigit() else sign for sign in part.text)


def reread(text: Text, readings: Mapping[Spot, str]) -> Text:
    old, by_page = text.document, defaultdict[int, dict[Spot, str]](dict)
    for spot, reading in readings.items():
        by_page[spot.page.number][spot] = reading
    pages = [
        replace(page, words=list(_words(page, by_page[page.number])))
        for page in old.scan.pages
        if page.number in by_page
    ]
    assert old.scan.with_pages
    document = replace(old.scan.with_pages(pages), notation=old.notation, inputs=old.inputs)
    return interpret(document, text.work, text.settings)
