"""Single words on a level page, cut from the lines and words that a format gives."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from derive.basics.regexes import regex
from derive.reading.formats.boxes.words import Edges, Word

#: A table's rule may be read as a bar, and a leader may touch the number that it leads to.
_WORD = regex(r"(?:\.{3,}+|…++)(?=\d)|[^\s|¦│]++")
_SPELLED_SIGN = regex(r"&#?\w{1,30};|.|\n")
_LETTERS = regex(r"[^\W\d_]{2}")
#: Old-style figures are often read as letters.
_FIGURE = regex(
    r"[-+−–—±(\[£$]{0,3}(?:(?=\D{0,5}[\d¼-¾⅐-⅞])[\dIlOo¼-¾⅐-⅞.,·•:'’°/–-]++[^\W\d_]{0,2}"
    r"|(?=[Io.·]*I)[Io.·]{2,5})[^\w=]{0,3}"
)
_NARROW = frozenset(".,·:;'’|!il ")


@dataclass(frozen=True, eq=False, slots=True)
class Placed:
    """Its edges are those that it would have if the page were not skewed."""

    word: Word
    left: float
    top: float
    right: float
    bottom: float
    #: Words with different numbers are in different lines, by the file. None if it does not say.
    line: object = None

    @property
    def text(self) -> str:
        return self.word.text

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def is_figure(self) -> bool:
        return len(self.text) < 200 and bool(_FIGURE.fullmatch(self.text))

    @property
    def is_word(self) -> bool:
        return bool(_LETTERS.search(self.text)) and not self.is_figure

    def moved(self, across: float, down: float) -> Placed:
        edges = self.left + across, self.top + down, self.right + across, self.bottom + down
        return Placed(self.word, *edges, self.line)

    def cut(self, spans: Iterable[tuple[int, int]], content: str) -> Iterator[Placed]:
        """Its parts, each with its own box and its own stretch of the file, if that can be told."""
        word, boxes, places = self.word, glyphs_of(self.word), places_of(self.word, content)
        for low, high in spans:
            edges = around(boxes[low:high])
            start, end = (places[low], places[high]) if places else (word.start, word.start)
            glyphs = boxes[low:high] if boxes is word.glyphs else ()
            part = replace(
                word, text=word.text[low:high], edges=edges, start=start, end=end, glyphs=glyphs
            )
            shift = self.left - word.edges[0], self.top - word.edges[1]
            yield Placed(part, *edges, self.line).moved(*shift)


Row = Sequence[Placed]


def around(boxes: Iterable[Edges]) -> Edges:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def glyphs_of(word: Word) -> Sequence[Edges]:
    """Where the format has no box for each character, they share out the word's."""
    if len(word.glyphs) == len(word.text):
        return word.glyphs
    left, top, right, bottom = word.edges
    ends = list(accumulate((0.5 if sign in _NARROW else 1 for sign in word.text), initial=0.0))
    xs = [left + (right - left) * end / ends[-1] for end in ends]
    return [(xs[i], top, xs[i + 1], bottom) for i in range(len(word.text))]


def places_of(word: Word, content: str) -> Sequence[int]:
    """Where in the file each character begins, and the last ends. Empty if markup lies between."""
    if word.end - word.start == len(word.text):
        return range(word.start, word.end + 1)
    if word.end - word.start > 32 * len(word.text):
        return ()
    places = [sign.start() for sign in _SPELLED_SIGN.finditer(content, word.start, word.end)]
    return [*places, word.end] if len(places) == len(word.text) else ()


def single_words(words: Iterable[Word], content: str) -> Iterator[Placed]:
    for index, word in enumerate(words):
        spans = [each.span() for each in _WORD.finditer(word.text)]
        line = index if len(spans) > 1 else None
        placed = Placed(word, *word.edges, line if word.line is None else (word.block, word.line))
        if spans == [(0, len(word.text))]:
            yield placed
        elif spans:
            yield from placed.cut(spans, content)


def text_of(row: Row) -> str:
    return " ".join(each.text for each in row)


def middle(values: Iterable[float], default: float = 0) -> float:
    ordered = sorted(values)
    return ordered[len(ordered) // 2] if ordered else default


def level_of(row: Row) -> float:
    return middle(each.y for each in row)


def type_size(words: Iterable[Placed]) -> float:
    """The usual height of a word: the unit of all distances on its page."""
    return middle(each.height for each in words if any(map(str.isalnum, each.text))) or 1


def phrases(row: Row, gap: float) -> list[list[Placed]]:
    """The runs of words that no wider gap parts."""
    found: list[list[Placed]] = []
    for each in row:
        if not found or each.left - found[-1][-1].right > gap:
            found.append([])
        found[-1].append(each)
    return found
