"""A finding in its place: the prose and formulas around it, or its table."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import takewhile
from typing import Any

from derive.context.judged import Judged
from derive.reading.document import Cell, Formula, Heading, Item, Table
from derive.reading.text import Text
from derive.reading.tokens import Splice, Token
from derive.reports.desk.pieces import Mark, Piece, formula_pieces, prose_pieces, tidied, with_stops

#: How much is shown on either side, in characters of prose. A formula counts by its kind.
_BEFORE, _AFTER, _INLINE, _DISPLAY, _SEARCHED = 400, 200, 20, 200, 4000
#: The lines of one display that are shown on either side of the finding's.
_NEAR_LINES = 2
_PARAGRAPHS = 4
_WHOLE_TABLE, _WHOLE_SUM, _NEAR_ROWS, _HEADING_ROWS, _LONGEST_CELL = 14, 60, 3, 4, 300
_SENTENCE_END = re.compile(r"(?<=\w{3}[.?!]) (?=[A-ZÀ-Þ])|\n")
_NUMBER = re.compile(r"\s*[-+−–±]?[\s.,·]*\d[\d\s.,·]*")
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

    def of(self, judged: Judged, faults: Sequence[Splice]) -> dict[str, Any]:
        """{"passage": pieces}, {"table": rows}, or nothing."""
        mark = Mark(judged.start, max(judged.end, judged.start + 1), faults)
        table, own = self._text.table_at(judged.start), self._within(mark.start, mark.end)
        # The equations of an array are a passage, though its cells make a table too.
        is_array = judged.statement and not judged.statement.formula.in_table
        if table and not is_array:
            most = _WHOLE_SUM if judged.rule == "total" else _WHOLE_TABLE
            return {"table": self._table(table, mark, len(table.rows) <= most)}
        return {"passage": self._passage(own, mark)} if own else {}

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

    def _cell(self, cell: Cell) -> list[Piece]:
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

    def _table(self, table: Table, mark: Mark, is_whole: bool) -> list[dict[str, Any]]:
        """Its headings and the rows near the finding. A row without cells stands for those left out."""

        def is_marked(cell: Cell) -> bool:
            return mark.touches(cell.start, cell.end)

        def has_number(row: list[Cell]) -> bool:
            return any(_NUMBER.fullmatch(_spelled(cell.tokens)) for cell in row)

        rows = table.rows
        own = next((i for i, row in enumerate(rows) if any(map(is_marked, row))), 0)
        # A first row may hold numbers, as the values of a second argument.
        first = next((i for i, row in enumerate(rows) if has_number(row)), 0)
        headings = min(own, _HEADING_ROWS, first)
        shown: list[dict[str, Any]] = []
        for index, row in enumerate(rows):
            is_near = index <= headings or abs(index - own) <= _NEAR_ROWS
            if is_near or is_whole:
                cells = [{"pieces": self._cell(cell), "marked": is_marked(cell)} for cell in row]
                shown.append({"cells": cells, "heading": index < headings})
            elif shown[-1]["cells"]:
                shown.append({"cells": [], "heading": False})
        return shown
