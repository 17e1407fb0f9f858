"""A table as the report's template sets it, once: its relations, tied cells and findings."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from derive.context.judged import Judged
from derive.judging.tables.surveys import Survey
from derive.reading.document import Cell
from derive.reading.tables.entries import Entry
from derive.reports.decimals import with_mark
from derive.reports.desk.pieces import Piece
from derive.reports.layout import Layout, Position

#: A table of more rows is abridged: to its headings, its ends, and the rows near a finding.
_WHOLE, _ENDS, _NEAR, _HEADINGS = 60, 3, 3, 6


@dataclass(frozen=True)
class Sheet:
    survey: Survey
    layout: Layout

    def position(self, offset: int) -> Position | None:
        table = self.survey.grid.table
        return self.layout.position(offset) if table.start <= offset <= table.end else None

    def _positions(self, entry: Entry) -> set[Position]:
        """A compound quantity stands in several columns."""
        starts = [digits.start for digits in entry.digits] or [entry.cell.start]
        return set(filter(None, map(self.position, starts)))

    def _relations(self) -> dict[str, set[Position]]:
        found = defaultdict[str, set[Position]](set)
        for relation, entries in self.survey.relations.items():
            found[relation.words].update(*map(self._positions, entries))
        return found

    def _shown(self, marked: set[int]) -> Iterator[tuple[bool, list[int]]]:
        count = len(self.layout.rows)
        kept = {*range(min(self.layout.top, _HEADINGS) + _ENDS), *range(count - _ENDS, count)}
        kept.update(row + by for row in marked for by in range(-_NEAR, _NEAR + 1))
        for is_kept, rows in groupby(range(count), key=lambda i: count <= _WHOLE or i in kept):
            yield is_kept, list(rows)

    def marks(self, judged: Judged) -> dict[str, Any]:
        """The finding's cell, its other candidates, and the relation that it breaks."""
        raised = self.survey.raised.get(judged.name)
        others = (self.position(each.start) for each in judged.corrections)
        own = self.position(judged.start)
        return {
            "own": own,
            "others": [each for each in others if each and each != own],
            "relation": raised[1].relation.words if raised else "",
        }

    def data(
        self, findings: Mapping[str, Judged], pieces: Callable[[Cell], list[Piece]], decimal: str
    ) -> dict[str, Any]:
        """A cell names the relations and the findings that it is in by their numbers."""
        relations = self._relations()
        numbers = {words: number for number, words in enumerate(relations)}
        cells = defaultdict[Position, dict[str, Any]](dict)
        for position in set[Position]().union(*map(self._positions, self.survey.tied)):
            cells[position]["tied"] = True
        for number, positions in enumerate(relations.values()):
            for position in positions:
                cells[position].setdefault("relations", []).append(number)
        links, marked = {}, set()
        for number, (name, judged) in enumerate(findings.items()):
            marks = self.marks(judged)
            links[name] = {"number": number, "relation": numbers.get(marks["relation"], "")}
            for position in filter(None, (marks["own"], *marks["others"])):
                role = "finding" if position == marks["own"] else "candidate_of"
                cells[position].setdefault(role, name)
                cells[position].setdefault("findings", []).append(number)
                marked.add(position[0])

        def cell(position: Position, lines: list[Cell]) -> dict[str, Any]:
            parts = [piece for line in lines for piece in ({"words": " "}, *pieces(line))]
            return {"pieces": parts[1:]} | cells.get(position, {})

        rows: list[dict[str, Any]] = []
        for is_kept, run in self._shown(marked):
            rows += [] if is_kept else [{"left_out": len(run)}]
            for i in run if is_kept else ():
                row = [cell((i, j), lines) for j, lines in enumerate(self.layout.rows[i])]
                rows.append({"number": i + 1, "heading": i < self.layout.top, "cells": row})
        return {
            "rows": rows,
            "width": len(self.layout.rows[0]),
            "relations": [with_mark(words, decimal) for words in relations],
            "findings": links,
        }
