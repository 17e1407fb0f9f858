"""The XML of ABBYY FineReader, which has a box for each character and none for words."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import count, groupby

from derive.reading.formats.boxes.elements import (
    UNPLACED,
    around,
    cells_of,
    joined,
    measures,
    page_of,
    word_of,
)
from derive.reading.formats.boxes.words import Edges, Page, Word
from derive.reading.formats.marked_up.tree import Element, spelled

_VARIANTS = ("charrecvariants", "wordrecvariants")


def _edges(element: Element) -> Edges | None:
    return around(measures(element, "l", "t", "r", "b"))


def _is_blank(character: Element) -> bool:
    return not spelled(character.characters(_VARIANTS)).strip()


def _line(line: Element, like: Word) -> Iterator[Word]:
    signs: list[tuple[Element, Word]] = []
    for run in (each for each in line.elements if each.tag == "formatting"):
        looks = {key for key, value in run.attributes.items() if value in ("true", "1")}
        script = "^" if "superscript" in looks else "_" * ("subscript" in looks)
        style = replace(like, script=script, is_italic="italic" in looks)
        signs += [(each, style) for each in run.elements if each.tag == "charparams"]
    if not signs:
        yield from word_of(list(line.characters(_VARIANTS)), _edges(line), like)
    for (is_blank, _), found in groupby(signs, lambda each: (_is_blank(each[0]), each[1].script)):
        if not is_blank:
            group = list(found)
            glyphs = [box for sign, _ in group if (box := _edges(sign))]
            parts = [p for s, _ in group for p in s.characters(_VARIANTS) if p.text.strip()]
            parts = [part._replace(text=part.text.strip()) for part in parts]
            style = replace(group[0][1], glyphs=glyphs)
            yield from word_of(parts, joined(glyphs) or _edges(line), style)


def _words(page: Element) -> list[Word]:
    blocks, lines, words = count(), count(), list[Word]()
    for block in page.find("block"):
        number, cells = next(blocks), cells_of(block.find("row"), "cell")
        parts = [(cell, replace(UNPLACED, block=number, cell=at)) for cell, at in cells]
        parts = parts or [(par, replace(UNPLACED, block=next(blocks))) for par in block.find("par")]
        for part, like in parts:
            for line in part.find("line"):
                words += _line(line, replace(like, line=next(lines)))
    return words


def pages(content: str, root: Element) -> Iterator[tuple[int, Page]]:
    for number, page in enumerate(root.find("page"), 1):
        size = measures(page, "width", "height")
        yield page.start, page_of(number, size, partial(_words, page), "")
