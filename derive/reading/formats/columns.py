"""Columns of figures that nothing but spaces sets out, as in plain text or a verbatim block."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from derive.basics import limits
from derive.basics.regexes import regex
from derive.reading.document import Cell, Table

Span = tuple[int, int]
#: Stands for text that is something else, and so ends a table.
NO_ROW = "\0"
_RULE = regex(r"[\s|+*:]*+[-=_─━—]{2}[-=_─━—\s|+*:]*+")
_FEWEST_ROWS, _MOST_HEADING_LINES, _LONGEST_LINE = 3, 6, 2000
_START = r"[-+−–(\[£$]?[.,·]?\d"
_MAY_BE_A_ROW = regex(rf"(?:[ .\d] |\t|\|){_START}")
_LEADER = regex(r"(?<=[^\W\d_])(?: ?\.){3,}+|(?: ?\.){5,}+|\|")
_FIELD, _WORD = regex(r"\S++(?: \S++)*+"), regex(r"\S+")
_NUMBER = regex(r"[-+−–]?[.,·]?\d+(?:[.,·]\d+)*")
_FIGURE = regex(rf"{_START}(?:(?![^\W\d_]{{9}}).){{0,28}}")
_GROUPED = regex(r"[-+−–]?(?:\d{1,3}(?: \d{3})+(?:[.,]\d+)?|\d+[.,·]\d{3,5}(?: \d{2,5})+)")


class _Field(NamedTuple):
    """By its places in its line."""

    left: int
    right: int

    def overlap(self, other: _Field) -> int:
        return min(self.right, other.right) - max(self.left, other.left)


@dataclass(frozen=True)
class _Line:
    text: str
    start: int
    fields: Sequence[_Field]

    @property
    def figures(self) -> int:
        return sum(bool(_FIGURE.fullmatch(self.text, *field)) for field in self.fields)

    @property
    def is_rule(self) -> bool:
        return bool(_RULE.fullmatch(self.text))

    @property
    def is_other(self) -> bool:
        return "=" in self.text or NO_ROW in self.text

    @property
    def is_row(self) -> bool:
        has_figure = any(_FIGURE.fullmatch(self.text, *field) for field in self.fields[1:])
        return has_figure and not self.is_other

    @property
    def may_stand_between(self) -> bool:
        """As a rule, a total with no label, a row of dashes or the title of a few rows does."""
        is_short = len(self.fields) > 1 or len(self.text.split()) <= 4
        return self.is_rule or (is_short and not self.is_other)


@dataclass(frozen=True)
class Columns:
    rows: list[list[Span]]
    ruled: frozenset[int]

    def moved(self, places: Sequence[Span]) -> Columns:
        """`places` has the stretch of another text for each character of this one."""

        def move(start: int, end: int) -> Span:
            first = places[min(start, len(places) - 1)][0]
            return first, places[end - 1][1] if start < end else first

        return Columns([[move(*span) for span in row] for row in self.rows], self.ruled)

    def table(self, cell: Callable[[int, int], Cell]) -> Table:
        rows = [[cell(*span) for span in row] for row in self.rows]
        filled = [each for row in rows for each in row if each.tokens] or rows[0]
        return Table(rows, filled[0].start, filled[-1].end, ruled=self.ruled, is_spaced=True)


def _words(text: str, field: _Field) -> list[_Field]:
    return [_Field(*word.span()) for word in _WORD.finditer(text, *field)]


def _fields(text: str) -> Iterator[_Field]:
    """Two spaces part any cells, and one parts numbers."""
    wide = [_Field(*each.span()) for each in _FIELD.finditer(text)]
    for field in wide:
        words = _words(text, field)
        label = len(words)
        while label and _NUMBER.fullmatch(text, *words[label - 1]):
            label -= 1
        is_grouped = len(wide) > 1 and _GROUPED.fullmatch(text, *field)
        if is_grouped or len(words) - label < 2 or (label and len(wide) > 1):
            yield field
        else:
            yield from [_Field(field.left, words[label - 1].right)] if label else []
            yield from words[label:]


def _lines(text: str, start: int, end: int) -> Iterator[_Line]:
    for line in text[start:end].split("\n"):
        plain = _LEADER.sub(lambda leader: " " * len(leader[0]), line[:_LONGEST_LINE])
        yield _Line(plain, start, list(_fields(plain)))
        start += len(line) + 1


def _columns(rows: Sequence[_Line]) -> tuple[list[_Field], bool]:
    """Their extents, and whether all rows keep to them. If not, the fullest rows set them."""
    merged: list[_Field] = []
    for field in sorted({field for row in rows for field in row.fields}):
        if merged and field.left < merged[-1].right:
            merged[-1] = _Field(merged[-1].left, max(merged[-1].right, field.right))
        else:
            merged.append(field)
    if all(len({_nearest(f, merged) for f in row.fields}) == len(row.fields) for row in rows):
        return merged, True
    width, count = max(Counter(len(row.fields) for row in rows).items(), key=lambda n: n[::-1])
    full = [row.fields for row in rows if len(row.fields) == width]
    extents = [
        _Field(min(f.left for f in each), max(f.right for f in each))
        for each in zip(*full, strict=True)
    ]
    return (extents if count >= 0.6 * len(rows) else []), False


def _nearest(field: _Field, columns: Sequence[_Field]) -> int:
    return max(range(len(columns)), key=lambda index: field.overlap(columns[index]))


def _placed(line: _Line, columns: Sequence[_Field], is_aligned: bool) -> list[Span]:
    """A heading over several columns stands in the first of them, as it does in markup."""
    cells: dict[int, _Field] = {}
    if len(line.fields) == len(columns) and not (is_aligned and line.is_row):
        cells = dict(enumerate(line.fields))
    for field in () if cells else line.fields:
        under = [index for index, column in enumerate(columns) if field.overlap(column) > 0]
        words = _words(line.text, field)
        if len(under) > 1 and (line.is_row or len(words) == len(under)):
            parts = [(_nearest(word, columns), word) for word in words]
        else:
            parts = [(under[0] if under else _nearest(field, columns), field)]
        for index, part in parts:
            cells[index] = _Field(cells.get(index, part).left, part.right)
    spans, end = [], line.start + line.fields[0].left
    for index in range(min(len(columns), limits.TABLE_COLUMNS)):
        own = cells.get(index)
        spans.append((line.start + own.left, line.start + own.right) if own else (end, end))
        end = spans[-1][1]
    return spans


def _heads(line: _Line, columns: Sequence[_Field]) -> bool:
    if line.is_rule or not line.fields:
        return True
    if NO_ROW in line.text:
        return False
    is_parted = len(line.fields) > 1 or line.fields[0].left >= columns[0].right
    words = _words(line.text, _Field(0, len(line.text)))
    return is_parted or [_nearest(word, columns) for word in words] == list(range(len(columns)))


def _set_out(lines: Sequence[_Line], body: range, floor: int) -> Columns | None:
    rows = [lines[at] for at in body if lines[at].is_row]
    columns, is_aligned = _columns(rows) if len(rows) >= _FEWEST_ROWS else ([], False)
    if len(columns) < 2:
        return None
    first = body.start
    while first > max(floor, body.start - _MOST_HEADING_LINES) and _heads(
        lines[first - 1], columns
    ):
        first -= 1
    spans: list[list[Span]] = []
    ruled = set()
    for at in range(first, body.stop):
        if lines[at].is_rule:
            ruled |= {len(spans)} if at > body.start else set()
        elif lines[at].fields:
            spans.append(_placed(lines[at], columns, is_aligned))
    # Rules that part the rows into equal groups only guide the eye.
    groups = {b - a for a, b in pairwise([*sorted(ruled), len(spans)])}
    is_guide = len(ruled) > 1 and len(groups) == 1
    return Columns(spans, frozenset(() if is_guide or 2 * len(ruled) >= len(spans) else ruled))


def _goes_on(above: _Line, gap: Sequence[_Line], line: _Line) -> bool:
    """After an empty line, only a row in the same columns does, and none under a new heading."""
    if all(each.fields for each in gap):
        return True
    is_headed = any(len(each.fields) > 1 and not (each.is_rule or each.figures) for each in gap)
    is_under = all(any(f.overlap(other) > 0 for other in above.fields) for f in line.fields[1:])
    return is_under and not is_headed and sum(not each.fields for each in gap) <= 2


def _bodies(lines: Sequence[_Line]) -> Iterator[range]:
    first = last = row = -1
    for at, line in enumerate(lines):
        gap = lines[last + 1 : at] if first >= 0 else []
        is_total = first >= 0 and line.figures == len(line.fields) == 1 and lines[at - 1].is_rule
        is_row = line.is_row or is_total
        is_over = not _goes_on(lines[row], gap, line) if is_row else not line.may_stand_between
        if first >= 0 and (is_over or len(gap) > 4):
            yield range(first, last + 1)
            first = -1
        if is_row:
            first, last, row = at if first < 0 else first, at, row if is_total else at
    if first >= 0:
        yield range(first, last + 1)


def _stretches(text: str, start: int, end: int) -> Iterator[Span]:
    """Where several lines look like rows, with some lines around them. Most of a book is spared."""
    clusters: list[list[int]] = []
    while found := _MAY_BE_A_ROW.search(text, start, end):
        if (
            not clusters
            or text.count("\n", clusters[-1][-1], found.start()) > 2 * _MOST_HEADING_LINES
        ):
            clusters.append([])
        clusters[-1].append(found.start())
        start = text.find("\n", found.start(), end) + 1 or end
    for cluster in (each for each in clusters if len(each) >= _FEWEST_ROWS):
        low, high = cluster[0], cluster[-1]
        for _ in range(_MOST_HEADING_LINES + 1):
            low = max(text.rfind("\n", 0, low), 0)
        for _ in range(4):
            high = text.find("\n", high, end) + 1 or end
        yield low, high


def find_columns(text: str, start: int = 0, end: int | None = None) -> Iterator[Columns]:
    for low, high in _stretches(text, start, len(text) if end is None else end):
        lines, floor = list(_lines(text, max(low, start), high)), 0
        for body in _bodies(lines):
            if found := _set_out(lines, body, floor):
                yield found
                floor = body.stop
