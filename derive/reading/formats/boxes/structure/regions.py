"""The columns of text on a page, in the order in which they are read.

A gutter has running text beside it. The gaps between a table's columns have not.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import inf
from typing import NamedTuple

from derive.reading.formats.boxes.structure.placed import Placed, Row, middle, phrases
from derive.reading.formats.boxes.structure.rows import rows_of

#: So many words make running text, and so many lines a column. More are needed of weaker evidence.
_WORDS, _LINES, _MANY_LINES = 3, 3, 8
#: In sizes of the type: a gap that is no space between words, and the narrowest column.
_WIDE, _NARROWEST = 1.5, 10
_DEEPEST = 12


class _Edge(NamedTuple):
    """Where running text may begin or end."""

    x: float
    y: float
    #: More than a somewhat wide space shows it.
    is_plain: bool


class _Gutter(NamedTuple):
    lines: int
    x: float
    top: float
    bottom: float


def _edges(rows: Sequence[Row], size: float) -> tuple[list[_Edge], list[_Edge]]:
    """The starts and the ends."""
    space = middle(b.left - a.right for row in rows for a, b in pairwise(row) if a.is_word)
    starts, ends = [], []
    for run in (run for row in rows for run in phrases(row, _WIDE * size)):
        are_words = [each.is_word for each in run]
        for at in range(len(run) + 1) if sum(are_words) >= _WORDS else ():
            is_plain = at in (0, len(run)) or run[at - 1].line != run[at].line
            if is_plain or run[at].left - run[at - 1].right > 1.1 * space:
                if sum(are_words[at : at + _WORDS + 2]) >= _WORDS:
                    starts.append(_Edge(run[at].left, run[at].y, is_plain))
                if sum(are_words[max(at - _WORDS - 2, 0) : at]) >= _WORDS and are_words[at - 1]:
                    ends.append(_Edge(run[at - 1].right, run[at - 1].y, is_plain))
    return starts, ends


def _is_column(edges: Sequence[_Edge]) -> bool:
    return len(edges) >= _MANY_LINES or sum(edge.is_plain for edge in edges) >= _LINES


def _flush(edges: Sequence[_Edge], size: float) -> Iterator[float]:
    """The places at which several lines begin, or end."""
    xs = sorted(edge.x for edge in edges)
    last = -inf
    for low, high in zip(xs, xs[_LINES - 1 :], strict=False):
        if high - low < 0.3 * size and low - last > 0.25 * size:
            yield (last := low)


def _gutters(words: Sequence[Placed], rows: Sequence[Row], size: float) -> Iterator[_Gutter]:
    starts, ends = _edges(rows, size)
    places = [x - 0.1 * size for x in _flush(starts, size)]
    places += [x + 0.4 * size for x in _flush(ends, size)]
    low, high = min(each.left for each in words), max(each.right for each in words)
    reach, slack = _NARROWEST * size, 0.3 * size
    for x in (x for x in places if low + 0.7 * reach < x < high - 0.7 * reach):
        crossing = sorted(each.y for each in words if each.left + slack < x < each.right - slack)
        left = [edge for edge in ends if -slack < x - edge.x < reach]
        right = [edge for edge in starts if -slack < edge.x - x < 0.4 * reach]
        for above, below in pairwise([-inf, *crossing, inf]):
            top, bottom = above + size / 2, below - size / 2
            if bottom - top < _LINES * size:
                continue
            sides = [[edge for edge in side if top < edge.y < bottom] for side in (left, right)]
            flush = [[e for e in side if e.is_plain and abs(e.x - x) < size] for side in sides]
            has_two = all(map(_is_column, sides)) and any(
                _is_column([e for e in side if abs(e.x - x) < size]) for side in sides
            )
            if has_two or any(_is_justified(side, rows, size) for side in flush):
                ys = [edge.y for side in sides for edge in side]
                top = min(ys) - size / 2 if _is_shared(words, x, top, min(ys), size) else top
                is_shared = _is_shared(words, x, max(ys), bottom, size)
                lines = sum(map(len, flush)) + len(ys)
                yield _Gutter(lines, x, top, max(ys) + size / 2 if is_shared else bottom)


def _is_justified(edges: Sequence[_Edge], rows: Sequence[Row], size: float) -> bool:
    """Many lines are flush at both ends, as the words in a table are not."""
    if len(edges) < _MANY_LINES:
        return False
    x, top, bottom = edges[0].x, min(e.y for e in edges), max(e.y for e in edges)
    widths = [
        run[-1].right - run[0].left
        for row in rows
        for run in phrases(row, _WIDE * size)
        if top <= run[0].y <= bottom and min(abs(run[0].left - x), abs(run[-1].right - x)) < size
    ]
    usual = middle(widths)
    alike = sum(abs(width - usual) < size / 2 for width in widths)
    return usual > _NARROWEST * size and alike >= max(_MANY_LINES, 0.6 * len(widths))


def _is_shared(words: Sequence[Placed], x: float, top: float, bottom: float, size: float) -> bool:
    """Beyond the running text, a table may lie across both columns."""
    beyond = [w for w in words if top + size / 2 < w.y < bottom - size / 2 and w.is_figure]
    return sum(row[0].x < x < row[-1].x for row in rows_of(beyond, size)) >= _LINES


def regions(words: Sequence[Placed], size: float, depth: int = 0) -> Iterator[list[Row]]:
    """Each as its rows."""
    if not words:
        return
    rows = rows_of(words, size)
    gutter = max(_gutters(words, rows, size), default=None) if depth < _DEEPEST else None
    parts: list[list[Placed]] = [[], [], [], []]
    for each in words if gutter else ():
        assert gutter
        side = 1 + (each.x > gutter.x)
        parts[0 if each.y < gutter.top else 3 if each.y > gutter.bottom else side].append(each)
    if parts[1] and parts[2]:
        for part in parts:
            yield from regions(part, size, depth + 1)
    else:
        yield rows
