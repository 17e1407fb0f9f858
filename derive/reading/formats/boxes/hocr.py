"""hOCR: HTML whose classes name the parts of a page, and whose titles hold their boxes."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import count

from derive.basics.regexes import regex
from derive.reading.formats.boxes.elements import (
    UNPLACED,
    Copy,
    around,
    cells_of,
    numbers,
    page_of,
    word_of,
)
from derive.reading.formats.boxes.words import Edges, Page, Word
from derive.reading.formats.marked_up.tree import Characters, Element

_PROPERTY = regex(r'(\w++)\s*+((?:"[^"]*+"|[^;])*+)')
_WORDS = frozenset(("ocrx_word", "ocr_word"))
#: Tesseract gives a line the class of the float that it is in.
_LINES = frozenset("ocr_line ocrx_line ocr_header ocr_footer ocr_caption ocr_textfloat".split())
_BLOCKS = frozenset("ocr_carea ocrx_block ocr_par ocr_table".split())
_SCRIPTS = {"sup": "^", "sub": "_"}
#: The readings that the engine rejected.
_UNREAD = ("del", "script", "style")


def _properties(element: Element) -> dict[str, str]:
    return {key: value.strip() for key, value in _PROPERTY.findall(element.get("title"))}


def _classes(element: Element) -> set[str]:
    return set(element.get("class").split())


def _edges(element: Element) -> Edges | None:
    return around(numbers(_properties(element).get("bbox", ""))[:4])


def _descendants(element: Element) -> Iterator[Element]:
    for child in element.elements:
        yield child
        yield from _descendants(child)


def _is_leaf(element: Element) -> bool:
    """A word, or a line or block that has no smaller parts."""
    parts = _WORDS | _LINES | _BLOCKS
    if _classes(element) & _WORDS:
        return True
    inner = (_classes(each) & parts or each.tag == "td" for each in _descendants(element))
    return bool(_classes(element) & parts or element.tag in ("td", "th")) and not any(inner)


def _runs(element: Element, like: Word) -> Iterator[tuple[Characters, Word]]:
    """Its text, each stretch with its style. Space between boxed characters is only indentation."""
    if element.tag in _SCRIPTS:
        like = replace(like, script=_SCRIPTS[element.tag])
    elif element.tag in ("i", "em"):
        like = replace(like, is_italic=True)
    is_spelled = any("cinfo" in each.get("class") for each in element.elements)
    for node in element.children:
        if isinstance(node, Characters):
            if node.text.strip() or not (is_spelled and _classes(element) & _WORDS):
                yield node, like
        elif node.tag in ("math", "img"):
            yield Characters("\ufffd", node.start, node.start), like
        # Tesseract lists its choices for each character in such a span.
        elif node.tag not in _UNREAD and not node.get("id").startswith(
            ("lstm_choices", "timestep")
        ):
            yield from _runs(node, like)


def _glyphs(element: Element) -> list[Edges]:
    boxes = (_properties(each).get("x_bboxes", "") for each in (element, *_descendants(element)))
    edges = numbers(" ".join(boxes))
    return [box for at in range(0, len(edges), 4) if (box := around(edges[at : at + 4]))]


def _leaf(element: Element, like: Word) -> list[Word]:
    """A raised part of a word is a word of its own, with its share of the box."""
    groups: list[tuple[list[Characters], Word]] = []
    for run, style in _runs(element, like):
        if groups and groups[-1][1].script == style.script:
            groups[-1][0].append(run)
        elif run.text.strip():
            groups.append(([run], style))
    if len(groups) == 1:
        return word_of(groups[0][0], None, replace(groups[0][1], glyphs=_glyphs(element)))
    lengths = [sum(len(run.text) for run in runs) for runs, _ in groups]
    (left, top, right, bottom), words = like.edges, []
    step = (right - left) / max(sum(lengths), 1)
    for (runs, style), length in zip(groups, lengths, strict=True):
        words += word_of(runs, (left, top, left + step * length, bottom), style)
        left += step * length
    return words


def _words(page: Element) -> list[Word]:
    blocks, lines, cells = count(), count(), dict[Element, tuple[int, int]]()

    def walk(element: Element, like: Word) -> Iterator[Word]:
        classes = _classes(element)
        if element.tag in _UNREAD or "ocr_pageno" in classes:
            return
        if element.tag == "table":
            cells.update(cells_of(element.find("tr"), "td", "th"))
        if (classes & _BLOCKS or element.tag == "table") and not like.cell:
            like = replace(like, block=next(blocks))
        is_leaf = _is_leaf(element)
        if classes & _LINES or (is_leaf and not classes & _WORDS):
            like = replace(like, line=next(lines))
        like = replace(
            like,
            edges=_edges(element) or like.edges,
            cell=cells.get(element, like.cell),
            script=_SCRIPTS.get(element.tag, like.script),
        )
        if is_leaf:
            yield from _leaf(element, like)
        else:
            yield from (word for child in element.elements for word in walk(child, like))

    return [word for child in page.elements for word in walk(child, UNPLACED)]


def _pages(element: Element) -> Iterator[Element]:
    """A page that was left open holds the next, which is taken out of it."""
    found = [each for each in _descendants(element) if "ocr_page" in _classes(each)]
    for parent in (each for page in found for each in [page, *_descendants(page)]):
        if any("ocr_page" in _classes(each) for each in parent.elements):
            parent.children = [each for each in parent.children if each not in found]
    yield from found


def pages(content: str, root: Element) -> Iterator[tuple[int, Page]]:
    for number, page in enumerate(_pages(root), 1):
        stated, size = _properties(page), (_edges(page) or UNPLACED.edges)[2:]
        printed = (each.words() for each in _descendants(page) if "ocr_pageno" in _classes(each))
        image, label = (stated.get(key, "").strip("\"'") for key in ("image", "lpageno"))
        label = (label or next(printed, ""))[:20]
        yield page.start, page_of(number, size, partial(_words, page), image, label)


def copies(content: str, root: Element) -> Iterator[Copy]:
    for element in _descendants(root):
        is_spelled = any("cinfo" in each.get("class") for each in element.elements)
        is_counted = is_spelled or _properties(element).keys() & {"x_bboxes", "x_confs", "cuts"}
        if is_counted:
            yield Copy([run for run, _ in _runs(element, UNPLACED)], is_counted=True)
