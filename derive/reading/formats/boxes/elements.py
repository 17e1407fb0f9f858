"""What the readers of OCR in XML share: numbers, boxes and words out of elements."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from derive.basics import limits
from derive.reading.formats.boxes.words import Edges, Page, Word
from derive.reading.formats.marked_up.parsing import attribute_span
from derive.reading.formats.marked_up.tree import (
    Characters,
    Element,
    characters_of,
    letters_of,
    spelled,
)

_FARTHEST = 1e7
_WIDEST_SPAN = 50


class BadPage(Exception):
    """The message is the cause."""


@dataclass(frozen=True)
class Copy:
    """A text that a file holds twice, so that an edit of the one must be made in the other too."""

    read: Sequence[Characters]
    #: Empty where the file only counts on the number of characters.
    other: Sequence[Characters] = ()
    #: Something is recorded for each character, so none may come or go.
    is_counted: bool = False


def numbers(text: str) -> list[float]:
    """Empty if any is no measure of a page."""
    try:
        found = [float(each) for each in text.replace(",", " ").split()]
    except ValueError:
        return []
    return found if all(math.fabs(each) < _FARTHEST for each in found) else []


def measures(element: Element, *names: str) -> list[float]:
    """All of these attributes, or none."""
    found = numbers(" ".join(map(element.get, names)))
    return found if len(found) == len(names) else []


def around(points: Sequence[float]) -> Edges | None:
    """The box of points that are given as x, y, x, y..."""
    xs, ys = points[::2], points[1::2]
    return (min(xs), min(ys), max(xs), max(ys)) if len(ys) > 1 else None


def joined(boxes: Iterable[Edges]) -> Edges | None:
    return around([edge for box in boxes for edge in box])


def attribute(content: str, element: Element, name: str) -> list[Characters]:
    return list(characters_of(content, *attribute_span(content, element, name)))


def trimmed(parts: Iterable[Characters]) -> list[Characters]:
    """Its letters, without the space around them."""
    letters = letters_of(parts)
    filled = [index for index, letter in enumerate(letters) if not letter.text.isspace()]
    return letters[filled[0] : filled[-1] + 1] if filled else []


def word_of(parts: Sequence[Characters], edges: Edges | None, like: Word) -> list[Word]:
    """None or one. Without `edges` it has those of `like`, which has its line, block and style."""
    if len(parts) != 1 or parts[0].text != parts[0].text.strip():
        parts = trimmed(parts)
    if not (text := spelled(parts)):
        return []
    start, end = parts[0].start, max(parts[0].start, parts[-1].end)
    glyphs = like.glyphs if len(like.glyphs) == len(text) else ()
    edges = edges or like.edges
    return [replace(like, text=text, edges=edges, start=start, end=end, glyphs=glyphs)]


#: What a word has from the elements around it, before any has said something.
UNPLACED = Word("", (0, 0, 0, 0))


def lines_of(parts: Iterable[Characters], like: Word, lines: Iterator[int]) -> list[Word]:
    """A text that has only one box for all its lines, which share it evenly."""
    rows: list[list[Characters]] = [[]]
    for letter in trimmed(parts):
        if letter.text != "\n":
            rows[-1].append(letter)
        else:
            rows.append([])
    left, top, right, bottom = like.edges
    step = (bottom - top) / len(rows)
    return [
        word
        for index, row in enumerate(rows)
        for word in word_of(
            row,
            (left, top + index * step, right, top + (index + 1) * step),
            replace(like, line=next(lines)),
        )
    ]


def cells_of(rows: Iterable[Element], *tags: str) -> Iterator[tuple[Element, tuple[int, int]]]:
    """Each with its row and column, in a table whose cells may span several."""
    covered = set[tuple[int, int]]()
    for row, element in enumerate(rows):
        column = 0
        for cell in (each for each in element.elements if each.tag in tags):
            while (row, column) in covered:
                column += 1
            high, wide = (
                int(min(max([1, *measures(cell, key)]), _WIDEST_SPAN))
                for key in ("rowspan", "colspan")
            )
            if column >= limits.TABLE_COLUMNS:
                raise BadPage(f"a table has more than {limits.TABLE_COLUMNS} columns")
            yield cell, (row, column)
            covered |= {(row + i, column + j) for i in range(high) for j in range(wide)}


def page_of(
    number: int, size: Sequence[float], words: Callable[[], list[Word]], image: str, label: str = ""
) -> Page:
    """`image` is as the file names it. A page that states no size ends where its words do."""
    try:
        found = words()
        if len(found) > limits.PAGE_WORDS:
            raise BadPage(f"it has more than {limits.PAGE_WORDS:,} words")
        if not (has_boxes := all(word.edges != UNPLACED.edges for word in found)):
            found = _placed(found)
    except BadPage as cause:
        return Page(number, 1, 1, (), fault=str(cause))
    if not (is_measured := len(size) == 2 and min(size) > 0 and has_boxes):
        size = (joined(word.edges for word in found) or UNPLACED.edges)[2:]
    named = Path(image.replace("\\", "/").replace("\0", "")) if image else None
    width, height = max(size[0], 1), max(size[1], 1)
    return Page(number, width, height, found, named, label=label, is_measured=is_measured)


def _placed(words: list[Word]) -> list[Word]:
    """Boxes are optional in these formats. If no word has one, they are set as lines of prose."""
    if any(word.edges != UNPLACED.edges for word in words):
        lost = next(word for word in words if word.edges == UNPLACED.edges)
        raise BadPage(f"the word {lost.text[:40]!r} has no box")
    placed, left, top = [], 0, 0
    for before, word in zip([words[0], *words], words, strict=False):
        left, top = (left, top) if word.line == before.line else (0, top + 30)
        placed.append(replace(word, edges=(left, top, left + 10 * len(word.text), top + 20)))
        left += 10 * len(word.text) + 8
    return placed
