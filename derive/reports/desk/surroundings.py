"""A finding in its place: the prose and formulas around it, or its table, as plain data.

A piece is {"words": …}, {"source": …} for a formula that was not read, or {"tex": …} with its
`number`, whether it is a `display`, and whether it is `marked` as the finding's own.
"""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from derive.claims import Claim
from derive.context.judged import Judged
from derive.reading.document import Cell, Formula, Heading, Item, Table
from derive.reading.statements import Run, Statement
from derive.reading.text import Text, read_cell
from derive.reading.tokens import Splice, Token
from derive.reports.typeset import Typesetter

Piece = dict[str, Any]

#: How much is shown on either side, in characters of prose. A formula counts by its kind.
_BEFORE, _AFTER, _INLINE, _DISPLAY = 420, 220, 20, 130
#: The lines of one display that are shown on either side of the finding's.
_NEAR_LINES = 3
_WHOLE_TABLE, _NEAR_ROWS, _HEADING_ROWS = 14, 3, 4
_LONGEST_SOURCE = 300
_CUT = {"words": "…"}
_SENTENCE_END = re.compile(r"(?<=\w{3}[.?!])\s+(?=[A-ZÀ-Þ])")
_MARKUP = re.compile(r"<!--.*?-->|!\[[^\]]*\]\([^)]*\)|</?\w+[^<>]*>|\*\*|[$¶]|\\[][()]", re.S)
_NUMBER = re.compile(r"[-+−–±]?[\d\s.,·]*\d[\d\s.,·]*")


def _words(prose: str) -> str:
    return re.sub(r"\s+", " ", _MARKUP.sub("", prose))


def _spelled(tokens: Sequence[Token]) -> str:
    """The words of a cell, without its commands."""
    kept = (" " if t.text[0] == "\\" and t.text != "\\%" else t.text.lstrip("\\") for t in tokens)
    return _words(re.sub(r"[{}]", "", "".join(kept)))


def _prose(lead_in: Sequence[str | Heading | Item], backwards: bool) -> tuple[str, bool]:
    """Up to the nearest heading, and whether there is one."""
    parts: list[str] = []
    step = -1 if backwards else 1
    for part in lead_in[::step]:
        if isinstance(part, Heading):
            return _words("".join(parts[::step])), True
        if isinstance(part, str):
            parts.append(part[-4000:] if backwards else part[:4000])
    return _words("".join(parts[::step])), False


def _shortened(prose: str, room: int, backwards: bool) -> str:
    """Whole sentences if any fits, otherwise whole words."""
    room = max(room, 60)
    if len(prose) <= room:
        return prose
    if backwards:
        end = _SENTENCE_END.search(prose, len(prose) - room, len(prose) - 20)
        return prose[end.end() :] if end else "… " + prose[-room:].split(" ", 1)[-1]
    ends = list(_SENTENCE_END.finditer(prose, 0, room))
    return prose[: ends[-1].start()] if ends else prose[:room].rsplit(" ", 1)[0] + " …"


def _cost(pieces: list[Piece]) -> int:
    return sum(_DISPLAY if piece.get("display") else _INLINE for piece in pieces)


class Surroundings:
    def __init__(self, text: Text) -> None:
        self._text = text
        self._sources = text.document.sources
        self._formulas = text.document.formulas

    @cached_property
    def _runs(self) -> dict[Formula, Run]:
        runs = {*self._text.idle_runs, *(statement.run for statement in self._text.statements)}
        return {formula: run for run in runs for formula in run.formulas}

    @cached_property
    def _positions(self) -> dict[Formula, int]:
        return {formula: index for index, formula in enumerate(self._formulas)}

    @cached_property
    def _in_order(self) -> list[Formula]:
        return sorted(self._formulas, key=lambda formula: formula.start)

    def of(self, judged: Judged, claim: Claim) -> dict[str, Any]:
        """{"passage": pieces}, {"table": rows}, or nothing."""
        start = self._sources.balanced(judged.start, judged.end)[0]
        fault = [Splice(start + claim.fault[0], start + claim.fault[1], "?")] if claim.fault else []
        table, statement = self._text.table_at(judged.start), judged.statement
        # Equations that a table only lines up are a passage.
        if table and not (statement and self._spans_cells(table, statement)):
            return {"table": self._table(table, judged)}
        if statement and statement.formula in self._positions:
            return {"passage": self._passage(statement, fault)}
        return {}

    @staticmethod
    def _spans_cells(table: Table, statement: Statement) -> bool:
        return not statement.formula.in_table or not any(
            cell.start <= statement.start and statement.end <= cell.end
            for row in table.rows
            for cell in row
        )

    def _source(self, start: int, end: int) -> Piece:
        source = self._sources.text(start, end).strip("$ \n")
        return {"source": source[:_LONGEST_SOURCE] + "…" * (len(source) > _LONGEST_SOURCE)}

    def _statement(self, statement: Statement, fault: Sequence[Splice] = ()) -> Piece:
        is_read = all(side.lexemes or not side.error for side in statement.sides)
        parts = Typesetter(fault).chain(statement)
        return ({"tex": parts} if is_read else self._source(statement.start, statement.end)) | {
            "display": statement.formula.display or statement.formula.in_table,
            "lead": statement.lead,
            "number": "" if statement.is_numbered_beside else statement.number,
        }

    def _formula(self, formula: Formula) -> list[Piece]:
        """All of a run stands at its first formula."""
        run = self._runs.get(formula)
        if run and run.formulas[0] is not formula:
            return []
        pieces = [self._statement(each) for each in run.read()] if run and run.tokens else []
        return pieces or [self._source(formula.start, formula.end)]

    def _passage(self, statement: Statement, fault: list[Splice]) -> list[Piece]:
        run = statement.run
        lines = run.read()
        own = next((i for i, line in enumerate(lines) if line.start == statement.start), 0)
        above, below = lines[:own], lines[own + 1 :]
        before = [self._statement(each) for each in above[-_NEAR_LINES:]]
        after = [self._statement(each) for each in below[:_NEAR_LINES]]
        first, last = (self._positions[run.formulas[i]] for i in (0, -1))
        earlier = [_CUT] if above[_NEAR_LINES:] else list(self._before(first, _cost(before)))
        later = [_CUT] if below[_NEAR_LINES:] else list(self._after(last, _cost(after)))
        marked = self._statement(statement, fault) | {"marked": True}
        return [*earlier[::-1], *before, marked, *after, *later]

    def _before(self, index: int, used: int) -> Iterator[Piece]:
        """The nearest first."""
        room = _BEFORE - used
        while True:
            formula = self._formulas[index]
            prose, is_last = _prose(formula.lead_in, backwards=True)
            if formula not in self._runs or self._runs[formula].formulas[0] is formula:
                yield {"words": _shortened(prose, room, backwards=True)}
            room, index = room - len(prose), index - 1
            if is_last or room <= 0 or index < 0:
                return
            pieces = self._formula(self._formulas[index])
            yield from pieces[::-1][:_NEAR_LINES]
            room -= _cost(pieces)
            if pieces[_NEAR_LINES:]:
                return

    def _after(self, index: int, used: int) -> Iterator[Piece]:
        room = _AFTER - used
        for following in (*self._formulas[index + 1 : index + 40], None):
            lead_in = following.lead_in if following else self._text.document.ending
            prose, is_last = _prose(lead_in, backwards=False)
            pieces = self._formula(following) if following else []
            if pieces or not following:
                yield {"words": _shortened(prose, room, backwards=False)}
            room -= len(prose)
            if is_last or room <= 0:
                return
            yield from pieces[:_NEAR_LINES]
            room -= _cost(pieces)
            if pieces[_NEAR_LINES:]:
                return

    def _cell(self, cell: Cell) -> list[Piece]:
        low = bisect_left(self._in_order, cell.start, key=lambda formula: formula.start)
        high = bisect_right(self._in_order, cell.end - 1, key=lambda formula: formula.start)
        formulas = [each for each in self._in_order[low:high] if each.in_table]
        source = self._sources.text(cell.start, cell.end)
        if not formulas and re.search(r"[\\^_]", source):
            side = read_cell(cell, self._text.style)
            if side.node:
                return [{"tex": [Typesetter().signs(side.lexemes)]}]
        # A cell of several lines has no tokens of its own.
        is_literal = any(token.literal for token in cell.tokens)

        def words(start: int, end: int) -> Piece:
            if is_literal and "\\" in source:
                return {"words": _spelled([t for t in cell.tokens if start <= t.start < end])}
            return {"words": _words(self._sources.text(start, max(start, end)))[:_LONGEST_SOURCE]}

        pieces, position = [], cell.start
        for formula in formulas:
            pieces.append(words(position, formula.start))
            pieces += [piece | {"display": False} for piece in self._formula(formula)]
            position = formula.end
        return [*pieces, words(position, cell.end)]

    def _table(self, table: Table, judged: Judged) -> list[dict[str, Any]]:
        """Its headings and the rows near the finding. A row without cells stands for those left out."""

        def is_marked(cell: Cell) -> bool:
            return cell.start < max(judged.end, judged.start + 1) and judged.start < cell.end

        def has_number(row: list[Cell]) -> bool:
            return any(_NUMBER.fullmatch(_spelled(cell.tokens)) for cell in row)

        rows = table.rows
        own = next((i for i, row in enumerate(rows) if any(map(is_marked, row))), 0)
        headings = min(own, _HEADING_ROWS, next((i for i, r in enumerate(rows) if has_number(r)), 0))
        shown: list[dict[str, Any]] = []
        for index, row in enumerate(rows):
            is_near = index < max(headings, 1) or abs(index - own) <= _NEAR_ROWS
            if is_near or len(rows) <= _WHOLE_TABLE:
                cells = [{"pieces": self._cell(cell), "marked": is_marked(cell)} for cell in row]
                shown.append({"cells": cells, "heading": index < headings})
            elif shown[-1]["cells"]:
                shown.append({"cells": [], "heading": False})
        return shown
