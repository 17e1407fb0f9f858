"""A finding in its place: the prose and formulas around it."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import takewhile

from derive.context.judged import Judged
from derive.reading.document import Cell, Formula, Heading, Item
from derive.reading.text import Text
from derive.reading.tokens import Splice, Token
from derive.reports.desk.pieces import Mark, Piece, formula_pieces, prose_pieces, tidied, with_stops

#: How much is shown on either side, in characters of prose. A formula counts by its kind.
_BEFORE, _AFTER, _INLINE, _DISPLAY, _SEARCHED = 400, 200, 20, 200, 4000
#: The lines of one display that are shown on either side of the finding's.
_NEAR_LINES = 2
_PARAGRAPHS = 4
_LONGEST_CELL = 300
_SENTENCE_END = re.compile(r"(?<=\w{3}[.?!]) (?=[A-ZÀ-Þ])|\n")
#: A line whose cells are parted as in LaTeX, in Markdown or on a sheet.
_TABLE_ROW = re.compile(r"^(?:.*(?:\s&\s|\d&|\S\t).*|\|.*|.*\|[^\S\n]*)$", re.M)
_UNMARKED = Mark()


def _spelled(tokens: Sequence[Token]) -> str:
    """The words of a cell, without its commands."""
    kept = (" " if t.text[:1] == "\\" and t.text != "\\%" else t.text.lstrip("\\") for t in tokens)
    return re.sub(r"[{}$]", "", "".join(kept))


def _prose(lead_in: Sequence[str | Heading | Item], backwards: bool) -> tuple[str, bool]:
    """Up to the nearest heading or table, and whether there is one."""
    step = -1 if backwards else 1
    near = list(takewhile(lambda part: not isinstance(part, Heading), lead_in[::step]))
    prose = "".join(part for part in near[::step] if isinstance(part, str))
    stretches = _TABLE_ROW.split(prose[-_SEARCHED:] if backwards else prose[:_SEARCHED])
    return tidied(stretches[::step][0]), len(near) < len(lead_in) or len(stretches) > 1


def _shortened(prose: str, room: int, backwards: bool) -> str:
    """Whole sentences if any fits, otherwise whole words."""
    room = max(room, 60)
    paragraphs = prose.split("\n")
    prose = "\n".join(paragraphs[-_PARAGRAPHS:] if backwards else paragraphs[:_PARAGRAPHS])
    if len(prose) <= room:
        return prose
    if backwards:
        end = _SENTENCE_END.search(prose, len(prose) - room, len(prose) - 20)
        return prose[end.end() :] if end else "… " + prose[-room:].split(" ", 1)[-1]
    ends = list(_SENTENCE_END.finditer(prose, 2, room))
    return prose[: ends[-1].start()] if ends else prose[:room].rsplit(" ", 1)[0] + " …"


def _cost(pieces: list[Piece]) -> int:
    return sum(_DISPLAY if piece["display"] else _INLINE for piece in pieces if "spans" in piece)


class Surroundings:
    def __init__(self, text: Text) -> None:
        self._text = text
        self._formulas = text.document.formulas

    @cached_property
    def _by_place(self) -> list[tuple[int, int]]:
        """Each formula's start and index. An included file is read before what precedes it here."""
        return sorted((formula.start, index) for index, formula in enumerate(self._formulas))

    def _within(self, start: int, end: int) -> list[int]:
        """The indices of the formulas that touch the stretch."""
        low, high = (bisect_left(self._by_place, (at, 0)) for at in (start, end))
        near = self._by_place[max(low - 1, 0) : high]
        return sorted(index for _, index in near if start < self._formulas[index].end)

    def of(self, judged: Judged, faults: Sequence[Splice]) -> list[Piece]:
        mark = Mark(judged.start, max(judged.end, judged.start + 1), faults)
        own = self._within(mark.start, mark.end)
        return self._passage(own, mark) if own else []

    def words_around(self, start: int, end: int) -> list[Piece]:
        """For a number in the prose, which is in no formula."""
        file = self._text.document.sources.file_at(start)
        low, high = start - file.base, end - file.base
        before = _TABLE_ROW.split(file.text[max(low - _SEARCHED, 0) : low])[-1]
        after = _TABLE_ROW.split(file.text[high : high + _SEARCHED])[0]
        return [
            *prose_pieces(_shortened(tidied(before).split("\n")[-1], _AFTER, backwards=True)),
            {"spans": [{"source": file.text[low:high], "marked": True}], "display": False},
            *prose_pieces(_shortened(tidied(after).split("\n")[0], _AFTER, backwards=False)),
        ]

    def _passage(self, own: list[int], mark: Mark) -> list[Piece]:
        pieces: list[Piece] = []
        for formula in self._formulas[own[0] : own[-1] + 1]:
            pieces += prose_pieces(_prose(formula.lead_in, backwards=True)[0]) if pieces else []
            pieces += formula_pieces(self._text, formula, mark)
        marked = [
            index
            for index, piece in enumerate(pieces)
            if any(span["marked"] for span in piece.get("spans", ()))
        ] or [0]
        low, high = max(marked[0] - _NEAR_LINES, 0), marked[-1] + _NEAR_LINES + 1
        before = self._beside(own[0], -1, _BEFORE - _cost(pieces[: marked[0]]))
        after = self._beside(own[-1], 1, _AFTER - _cost(pieces[marked[-1] + 1 :]))
        cut = [{"words": "…"}]
        earlier, later = cut if low else list(before)[::-1], cut if pieces[high:] else after
        return with_stops([*earlier, *pieces[low:high], *later])

    def _beside(self, index: int, step: int, room: int) -> Iterator[Piece]:
        """What comes before or after a formula, the nearest first."""
        backwards, ending = step < 0, self._text.document.ending
        while True:
            following = index + (not backwards)
            lead_in = (
                self._formulas[following].lead_in if following < len(self._formulas) else ending
            )
            prose, is_last = _prose(lead_in, backwards)
            yield from prose_pieces(_shortened(prose, room, backwards))[::step]
            room, index = room - len(prose), index + step
            is_last |= prose.count("\n") >= _PARAGRAPHS
            if is_last or room <= 0 or not 0 <= index < len(self._formulas):
                return
            if self._formulas[index].in_table:
                return
            pieces = formula_pieces(self._text, self._formulas[index], _UNMARKED)[::step]
            yield from pieces[:_NEAR_LINES]
            room -= _cost(pieces)
            if pieces[_NEAR_LINES:]:
                return

    def cell(self, cell: Cell) -> list[Piece]:
        source = self._text.document.sources.text
        formulas = [self._formulas[index] for index in self._within(cell.start, cell.end)]
        if any(each.start < cell.start or cell.end < each.end for each in formulas):
            # The cell is a part of a formula: of an array, or of an equation that a row lines up.
            formulas = [Formula(cell.tokens, cell.start, cell.end, False)]

        def words(start: int, end: int) -> list[Piece]:
            prose = source(start, max(start, end))
            if "\\" in source(cell.start, cell.end):
                prose = _spelled([token for token in cell.tokens if start <= token.start < end])
            return prose_pieces(tidied(prose)[:_LONGEST_CELL])

        pieces, position = [], cell.start
        for formula in formulas:
            pieces += words(position, formula.start) + formula_pieces(
                self._text, formula, _UNMARKED
            )
            position = formula.end
        return pieces + words(position, cell.end)
