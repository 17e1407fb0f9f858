"""ALTO, versions 2 to 4. Its measures are all in one unit, so it does not matter which."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import count

from derive.reading.formats.boxes.elements import (
    UNPLACED,
    Copy,
    attribute,
    joined,
    measures,
    page_of,
    word_of,
)
from derive.reading.formats.boxes.words import Edges, Page, Word
from derive.reading.formats.marked_up.tree import Characters, Element

_SCRIPTS = {"superscript": "^", "subscript": "_"}


def _edges(element: Element) -> Edges | None:
    if not (found := measures(element, "hpos", "vpos", "width", "height")):
        return None
    left, top, width, height = found
    return left, top, left + abs(width), top + abs(height)


def _within(element: Element, like: Word, styles: dict[str, str]) -> Word:
    looks = element.get("style").split()
    looks += [
        look for name in element.get("stylerefs").split() for look in styles.get(name, "").split()
    ]
    script = next((_SCRIPTS[look] for look in looks if look in _SCRIPTS), like.script)
    is_italic = like.is_italic or "italics" in looks
    return replace(like, edges=_edges(element) or like.edges, script=script, is_italic=is_italic)


def _halves(page: Element) -> dict[Element, Element]:
    """The first part of each word that a line's end divides, with the second."""
    marks = list(page.find("string", "hyp"))
    pairs = {}
    for index, first in enumerate(marks):
        following = marks[index + 1 : index + 3]
        second = next((each for each in following if each.tag == "string"), None)
        if first.tag == "string" and second:
            kinds = first.get("subs_type"), second.get("subs_type")
            # After a digit, what is marked as a hyphen may well be a minus.
            is_divided = following[0].tag == "hyp" and first.get("content")[-1:].isalpha()
            if kinds == ("HypPart1", "HypPart2") or is_divided:
                pairs[first] = second
    return pairs


def _spelling(content: str, string: Element, second: Element | None) -> list[Characters]:
    if second and string.get("subs_content"):
        return attribute(content, string, "subs_content")
    return attribute(content, string, "content") + (
        attribute(content, second, "content") if second else []
    )


def _words(content: str, page: Element, styles: dict[str, str]) -> list[Word]:
    halves, lines, words = _halves(page), count(), list[Word]()
    seconds, is_joined = set(halves.values()) - halves.keys(), True
    for number, block in enumerate(page.find("textblock")):
        in_block = _within(block, replace(UNPLACED, block=number), styles)
        for line in block.find("textline"):
            in_line = replace(_within(line, in_block, styles), line=next(lines))
            for string in line.find("string", "hyp"):
                if string.tag == "hyp":
                    if words and not is_joined:
                        _, top, right, bottom = words[-1].edges
                        sign = Characters("-", string.start, string.start)
                        words += word_of([sign], (right, top, right, bottom), in_line)
                    continue
                is_joined = string in halves
                if string not in seconds:
                    glyphs = [box for each in string.find("glyph") if (box := _edges(each))]
                    like = replace(_within(string, in_line, styles), glyphs=glyphs)
                    spelling = _spelling(content, string, halves.get(string))
                    words += word_of(spelling, _edges(string) or joined(glyphs), like)
    return words


def pages(content: str, root: Element) -> Iterator[tuple[int, Page]]:
    styles = {each.get("id"): each.get("fontstyle") for each in root.find("textstyle")}
    source = next(root.find("sourceimageinformation"), None)
    image = next((each.words() for each in source.find("filename")), "") if source else ""
    for number, page in enumerate(root.find("page"), 1):
        size, words = measures(page, "width", "height"), partial(_words, content, page, styles)
        yield page.start, page_of(number, size, words, image, page.get("printed_img_nr"))


def copies(content: str, root: Element) -> Iterator[Copy]:
    def own(string: Element) -> list[Characters]:
        return attribute(content, string, "content")

    for page in root.find("page"):
        halves = _halves(page)
        seconds = set(halves.values())
        for string in (each for each in page.find("string") if each not in seconds):
            parts = [string, *filter(None, [halves.get(string)])]
            read = _spelling(content, string, halves.get(string))
            if len(parts) > 1:
                yield Copy(read, [each for part in parts for each in own(part)])
            for part in parts:
                if part.get("subs_content"):
                    yield Copy(read, attribute(content, part, "subs_content"))
                if part.get("cc"):
                    yield Copy(read, is_counted=True)
            if glyphs := [glyph for part in parts for glyph in part.find("glyph")]:
                yield Copy(read, [each for glyph in glyphs for each in own(glyph)], is_counted=True)
