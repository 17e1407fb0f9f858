"""PAGE, as OCR-D and Transkribus write it. The text is taken from the finest level that has it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import count

from derive.basics import limits
from derive.reading.formats.boxes.elements import (
    UNPLACED,
    BadPage,
    Copy,
    around,
    joined,
    lines_of,
    measures,
    numbers,
    page_of,
    trimmed,
    word_of,
)
from derive.reading.formats.boxes.words import Edges, Page, Word
from derive.reading.formats.marked_up.tree import Characters, Element, letters_of, spelled

_REGIONS = ("textregion", "tablecell")


def _edges(element: Element) -> Edges | None:
    if not (coords := element.child("coords")):
        return joined(box for word in element.find("word") if (box := _edges(word)))
    points = (each for point in coords.find("point") for each in measures(point, "x", "y"))
    return around(numbers(coords.get("points")) or list(points))


def _inner(element: Element, tag: str) -> list[Element]:
    return [each for each in element.children if isinstance(each, Element) and each.tag == tag]


def _by_index(elements: list[Element]) -> list[Element]:
    if len(elements) < 2:
        return elements
    return sorted(elements, key=lambda each: measures(each, "index") or [0])


def _own(element: Element, tag: str = "unicode") -> list[Characters]:
    """Of several readings, that with the lowest index is the main one."""
    readings = _by_index(_inner(element, "textequiv"))
    text = readings[0].child(tag) if readings else None
    return list(text.characters()) if text else []


def _text(word: Element) -> list[Characters]:
    if spelled(own := _own(word)).strip():
        return own
    return [each for glyph in _inner(word, "glyph") for each in _own(glyph)]


def _spoken(line: Element) -> list[Element]:
    """Its words, or itself: an editor may have corrected the line and left the words behind."""
    words = [word for word in _inner(line, "word") if _text(word)]
    own, theirs = spelled(_own(line)), "".join(spelled(_text(word)) for word in words)
    return words if words and "".join(own.split()) in ("", "".join(theirs.split())) else [line]


def _order(group: Element) -> Iterator[str]:
    yield group.get("regionref")
    for member in _by_index(group.elements):
        yield from _order(member)


def _regions(parent: Element, ranks: dict[str, int]) -> Iterator[tuple[Element, Element]]:
    """Each with its parent, in reading order. One that the order omits follows its neighbour."""
    inner = [each for each in parent.elements if each.tag.endswith(("region", "tablecell"))]
    keys, rank = {}, -1
    for region in inner:
        listed = (ranks.get(each.get("id")) for each in (region, *region.find(*_REGIONS)))
        keys[region] = rank = next((each for each in listed if each is not None), rank)
    for region in sorted(inner, key=keys.__getitem__):
        yield region, parent
        yield from _regions(region, ranks)


def _cell(region: Element) -> tuple[int, int] | None:
    roles = region.child("roles")
    role = roles and roles.child("tablecellrole")
    place = measures(role, "rowindex", "columnindex") if role else measures(region, "row", "col")
    if place and not (0 <= place[0] < limits.PAGE_WORDS and 0 <= place[1] < limits.TABLE_COLUMNS):
        raise BadPage(f"a cell is said to be in row {place[0]:.0f}, column {place[1]:.0f}")
    return (int(place[0]), int(place[1])) if place else None


def _within(element: Element, like: Word) -> Word:
    like = replace(like, edges=_edges(element) or like.edges)
    if not (style := element.child("textstyle")):
        return like
    looks = {key for key, value in style.attributes.items() if value in ("true", "1")}
    script = "^" if "superscript" in looks else "_" * ("subscript" in looks)
    return replace(like, script=script, is_italic="italic" in looks)


def _is_leaf(region: Element) -> bool:
    return not any(trimmed(_own(each)) for each in region.find("textline", "word", *_REGIONS))


def _words(page: Element) -> list[Word]:
    order = page.child("readingorder")
    ranks = {name: rank for rank, name in enumerate(_order(order) if order else ()) if name}
    blocks, lines, words = dict[Element, int](), count(), list[Word]()
    for region, parent in _regions(page, ranks):
        if region.get("type") == "page-number":
            continue
        cell = _cell(region)
        block = blocks.setdefault(parent if cell else region, len(blocks))
        in_region = _within(region, replace(UNPLACED, block=block, cell=cell))
        if _is_leaf(region):
            words += lines_of(_own(region), in_region, lines)
        for line in _by_index(_inner(region, "textline")):
            in_line = replace(_within(line, in_region), line=next(lines))
            for word in _spoken(line):
                glyphs = [box for each in _inner(word, "glyph") if (box := _edges(each))]
                like = replace(_within(word, in_line), glyphs=glyphs)
                words += word_of(_text(word), None, like)
    return words


def pages(content: str, root: Element) -> Iterator[tuple[int, Page]]:
    for number, page in enumerate(root.find("page"), 1):
        labels = (
            spelled(_own(each)).strip()
            for region in page.find("textregion")
            if region.get("type") == "page-number"
            for each in (region, *region.find("textline"))
        )
        size, label = measures(page, "imagewidth", "imageheight"), next(filter(None, labels), "")
        image = page.get("imagefilename")
        yield page.start, page_of(number, size, partial(_words, page), image, label[:20])


def _read(element: Element) -> list[Characters]:
    """The letters that are read for it, at whichever level they stand."""
    if element.tag == "word":
        return _text(element)
    if element.tag == "textline":
        return [letter for word in _spoken(element) for letter in _text(word)]
    if _is_leaf(element):
        return letters_of(_own(element))
    inner = [each for each in element.elements if each.tag in ("textline", *_REGIONS)]
    return [letter for each in _by_index(inner) for letter in _read(each)]


def copies(content: str, root: Element) -> Iterator[Copy]:
    for element in root.find("word", "textline", *_REGIONS):
        read = _read(element)
        for tag in ("unicode", "plaintext"):
            if other := trimmed(_own(element, tag)):
                yield Copy(read, other)
        if "offset:" in element.get("custom"):
            yield Copy(read, is_counted=True)
        if element.tag == "word":
            if glyphs := [each for glyph in element.find("glyph") for each in _own(glyph)]:
                yield Copy(read, glyphs, is_counted=True)
        elif element.tag == "textline" and _spoken(element) == [element]:
            if stale := [letter for word in element.find("word") for letter in _text(word)]:
                yield Copy(read, stale)
