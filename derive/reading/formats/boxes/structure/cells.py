"""The columns of a table, and the words of each row shared out among them."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from math import inf
from typing import NamedTuple

from derive.basics import limits
from derive.basics.regexes import regex
from derive.reading.formats.boxes.structure.placed import (
    Placed,
    Row,
    glyphs_of,
    middle,
    phrases,
    text_of,
)

Cells = list[list[Placed]]
SIGN = regex(r"[-+−–—±_]{1,3}")
DOTS = regex(r"[.·…•]+")
_STROKES = regex(r"[-–—_1lIi!\[\]]+")
_NUMBER = regex(r"[-+−–]?\d*[.,·]?\d+")
_DECIMAL = regex(r"(\d+)[.,·](\d+)")
_MISREAD_POINT = regex(r"(?<=\d)[-:'’°*•](?=\d)")
_HALVES = regex(r"[-+−–]?\d+(?: [.,·]|[.,·] )\d+")
_THOUSANDS = regex(r"[-+−–]?\d{1,3} \d{3}(?:[.,·]\d+)?|\d*[.,·]\d{3,5} \d{2,5}|\d+ \d\d?/\d\d?")
#: A gap between columns may be bridged in this share of their rows.
_BRIDGED = 0.3


class Column(NamedTuple):
    left: float
    right: float

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    def overlap(self, left: float, right: float) -> float:
        return min(self.right, right) - max(self.left, left)


def is_mark(word: Placed) -> bool:
    """A sign, a dash or dots. Only the columns show whether it is a cell of its own."""
    return bool(SIGN.fullmatch(word.text) or DOTS.fullmatch(word.text))


def parted(rows: Sequence[Row], content: str) -> list[Row]:
    """With "9·3459·355" as two words, where most numbers look like 9·345."""
    decimals = (_DECIMAL.fullmatch(each.text) for row in rows for each in row)
    shapes = Counter((len(match[1]), len(match[2])) for match in decimals if match)
    if not shapes:
        return list(rows)
    ((before, after), count), *_ = shapes.most_common(1)
    whole = f"{{{before}}}" if count > 0.8 * shapes.total() else "+"
    one = re.compile(rf"[-−]?\d{whole}[.,·]\d{{{after}}}")

    def parts(word: Placed) -> Iterator[Placed]:
        found = list(one.finditer(word.text)) if len(word.text) > before + after + 2 else []
        if len(found) > 1 and "".join(each[0] for each in found) == word.text:
            yield from word.cut([each.span() for each in found], content)
        else:
            yield word

    return [[part for word in row for part in parts(word)] for row in rows]


def _fields(row: Row, size: float, usual_gap: float) -> Cells:
    """The runs of words that surely share a cell."""
    fields: Cells = []
    for word in (each for each in row if not is_mark(each)):
        last = fields[-1][-1] if fields else word
        gap, both = word.left - last.right, f"{last.text} {word.text}"
        if last.is_figure and word.is_figure:
            is_close = gap < min(0.5 * size, 0.6 * usual_gap)
            is_raised = word.word.script or word.bottom < last.y + 0.1 * size
            joins = bool(
                (is_close and (is_raised or _THOUSANDS.fullmatch(both)))
                or (gap < 0.35 * size and _HALVES.fullmatch(both))
            )
        else:
            joins = gap < 0.9 * size and not (last.is_figure or word.is_figure)
        if fields and joins:
            fields[-1].append(word)
        else:
            fields.append([word])
    return fields


def _hills(spans: Sequence[Column], size: float) -> list[Column]:
    """Where many spans lie over one another, between valleys in which few do."""
    events = []
    for left, right in spans:
        inset = min(0.2 * size, (right - left) / 4)
        events += [(left + inset, 1), (right - inset + size * 1e-6, -1)]
    events.sort()
    depths = list(accumulate(step for _, step in events))
    cuts, peak, floor, lowest = [], 0, 0, 0
    for at, depth in enumerate(depths):
        if depth > floor and peak and floor <= _BRIDGED * min(peak, depth):
            cuts.append((events[lowest][0] + events[lowest + 1][0]) / 2)
            peak = 0
        if depth >= peak:
            peak = floor = depth
        elif depth < floor:
            floor, lowest = depth, at
    members: list[list[Column]] = [[] for _ in range(len(cuts) + 1)]
    for span in spans:
        members[bisect_left(cuts, span.x)].append(span)
    # The widest few may be cells that were run together.
    return [
        Column(
            sorted(span.left for span in own)[len(own) // 5],
            sorted(span.right for span in own)[-1 - len(own) // 5],
        )
        for own in members
        if own
    ]


def columns_of(rows: Sequence[Row], size: float) -> list[Column]:
    gaps = (b.left - a.right for row in rows for a, b in pairwise(row) if a.is_figure)
    usual_gap = max(middle(gaps), middle(_widest_gap(row) for row in rows) / 3)
    spans = [[Column(f[0].left, f[-1].right) for f in _fields(r, size, usual_gap)] for r in rows]
    columns = _hills([span for row in spans for span in row], size)[: limits.TABLE_COLUMNS]
    filled: list[set[int]] = [set() for _ in columns]
    for index, row in enumerate(spans):
        for span in row:
            filled[nearest(columns, *span)].add(index)
    # Numbers that are set to the left in some rows and to the right in others are one column.
    for at in reversed(range(1, len(columns))):
        a, b = columns[at - 1 : at + 1]
        if b.left - a.right < 0.15 * size and not filled[at - 1] & filled[at]:
            columns[at - 1 : at + 1] = [Column(min(a.left, b.left), max(a.right, b.right))]
            filled[at - 1] |= filled.pop(at)
    return columns


def without_strokes(rows: Sequence[Row], size: float) -> list[Row]:
    """A few strokes that are squeezed between two columns are bits of a rule, and no column."""
    columns = columns_of(rows, size)
    members: list[list[Placed]] = [[] for _ in columns]
    for each in (each for row in rows for each in row if columns and not is_mark(each)):
        members[nearest(columns, each.left, each.right)].append(each)
    gaps = [inf, *(b.left - a.right for a, b in pairwise(columns)), inf]
    strays = {
        each
        for own, around in zip(members, pairwise(gaps), strict=False)
        if len(own) <= len(rows) / 10 and min(around) < 0.5 * size and is_strokes(own)
        for each in own
    }
    return [[each for each in row if each not in strays] for row in rows]


def _widest_gap(row: Row) -> float:
    return max((b.left - a.right for a, b in pairwise(row)), default=0)


def nearest(columns: Sequence[Column], left: float, right: float) -> int:
    at = bisect_left(columns, (left + right) / 2, key=lambda column: column.x)
    near = range(max(at - 1, 0), min(at + 1, len(columns)))
    return max(near, key=lambda index: columns[index].overlap(left, right))


def _covered(columns: Sequence[Column], left: float, right: float) -> range:
    return range(*(bisect_left(columns, x, key=lambda column: column.x) for x in (left, right)))


def _cut_apart(word: Placed, columns: Sequence[Column], content: str) -> Iterator[Placed]:
    """Figures that lie across several columns are cells that were run together."""
    under = _covered(columns, word.left, word.right)
    if len(under) < 2 or not word.is_figure or len(word.text) < len(under):
        yield word
        return
    shift = word.left - word.word.edges[0]
    centres = [(box[0] + box[2]) / 2 + shift for box in glyphs_of(word.word)]
    borders = ((columns[at].right + columns[at + 1].left) / 2 for at in under[:-1])
    cuts = sorted({0, *(bisect_left(centres, x) for x in borders), len(centres)})
    yield from word.cut(pairwise(cuts), content)


def body_cells(row: Row, columns: Sequence[Column], size: float, content: str) -> Cells:
    cells: Cells = [[] for _ in columns]
    words = [
        part for each in row if not is_mark(each) for part in _cut_apart(each, columns, content)
    ]
    at, last = 0, None
    for word in words:
        # A long label runs on into columns that its row leaves empty.
        goes_on = last and last.is_word and word.is_word and word.left - last.right < 0.6 * size
        if not (goes_on and at == 0):
            at = nearest(columns, word.left, word.right)
        cells[at].append(last := word)
    for mark in filter(is_mark, row):
        _place_mark(mark, cells, columns, size)
    return [sorted(cell, key=lambda each: each.left) for cell in cells]


def _place_mark(mark: Placed, cells: Cells, columns: Sequence[Column], size: float) -> None:
    """A cell of its own, the sign or the point of a number, or else a leader, which is dropped."""
    at = nearest(columns, mark.left, mark.right)
    own = [each for each in cells[at] if not is_mark(each)]
    if not own and columns[at].overlap(mark.left, mark.right) > -0.3 * size:
        cells[at] += [mark] * (not cells[at])
    elif DOTS.fullmatch(mark.text):
        is_point = len(mark.text) == 1 and any(
            each.text.isdigit() and -size < each.left - mark.right < 0.4 * size for each in own
        )
        cells[at] += [mark] * is_point
    elif own and own[0].left < mark.x < own[-1].right:
        cells[at].append(mark)
    else:
        ahead = (cell for cell in cells[at : at + 2] if cell and cell[-1].left > mark.left)
        cell = next(ahead, [])
        reach = 2.5 if "+" in mark.text else 1.5
        if cell and min(each.left for each in cell) - mark.right < reach * size:
            cell.insert(0, mark)


def heading_cells(row: Row, columns: Sequence[Column], size: float) -> Cells:
    """A heading over several columns stands in the first of them, as it does in markup."""
    cells: Cells = [[] for _ in columns]
    for phrase in phrases(row, 0.9 * size):
        under = _covered(columns, phrase[0].left, phrase[-1].right)
        homes = [nearest(columns, each.left, each.right) for each in phrase]
        is_each_alone = len(set(homes)) >= 0.75 * len(homes) and all(
            len(_covered(columns, each.left, each.right)) < 2 for each in phrase
        )
        first = under[0] if under else nearest(columns, phrase[0].left, phrase[-1].right)
        for home, each in zip(homes, phrase, strict=True):
            cells[home if is_each_alone and len(under) > 1 else first].append(each)
    return cells


def is_strokes(words: Row) -> bool:
    """As OCR reads the bits of a table's rules."""
    return bool(_STROKES.fullmatch("".join(each.text for each in words)))


def is_one_number(cell: Row, size: float) -> bool:
    """Whether its words are the parts of a number that was split."""
    is_close = all(b.left - a.right < 0.6 * size for a, b in pairwise(cell))
    has_fraction = any("/" in each.text for each in cell)
    return is_close and not has_fraction and bool(_NUMBER.fullmatch("".join(w.text for w in cell)))


def restore_points(rows: list[Cells]) -> None:
    """Among numbers like 80·4, a 79-9 is one too, unless its row is one of ranges."""
    body = [r for r in rows if 3 * sum("-" in text_of(cell)[1:] for cell in r) <= len(r)]
    for column in zip(*body, strict=True):
        cells = [cell for cell in column if len(cell) == 1]
        decimals = (cell[0].text for cell in cells if _DECIMAL.fullmatch(cell[0].text))
        for shape, count in Counter(re.sub(r"\d", "0", text) for text in decimals).most_common(1):
            for cell in cells if 3 * count > len(cells) else ():
                text = _MISREAD_POINT.sub(shape.strip("0"), cell[0].text)
                if text != cell[0].text and re.sub(r"\d", "0", text) == shape:
                    cell[0] = replace(cell[0], word=replace(cell[0].word, text=text))
