"""Judge the tables of a text, and say how much of each is tied."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from derive.basics import limits
from derive.claims import FLAGGED, Verdict
from derive.computing.comparing.findings import Finding
from derive.computing.tables.figures import Relation, Strength
from derive.context.book import Book
from derive.context.judged import Judged
from derive.context.tables.squares import Square
from derive.context.tables.views import Tables
from derive.errors import Undecidable
from derive.judging import evidence, hand_work
from derive.judging.asking import name_of
from derive.judging.guards import Guard
from derive.judging.tables.claims import CellClaims
from derive.judging.tables.gathering import Gathering
from derive.judging.tables.surveys import Survey
from derive.reading.document import Table
from derive.reading.tables.entries import Entry
from derive.rules.tables import inverse, misread_digit, symmetry


def _squares(book: Book, tables: Tables, guard: Guard) -> Iterator[Judged]:
    def decide(square: Square, beside: list[Square]) -> list[Judged]:
        found = dict[str, Judged]()
        for rule in (inverse, symmetry):
            for each in rule.decide(square, beside):
                each.rule = name_of(rule)
                if each.case and each.finding.verdict in FLAGGED:
                    each.evidence = evidence.weigh(each.case, each.finding, book.source)
                    hand_work.allow_for(each, book)
                found.setdefault(each.name, each)
        return list(found.values())

    squares = [Square(view.grid, book.text.style, book.bare) for view in tables.views.values()]
    for at, square in enumerate(squares):
        beside = [other for other in squares[max(at - 1, 0) : at + 2] if other is not square]
        try:
            yield from (
                guard(square.table.label, partial(decide, square, beside)) if square.size else ()
            )
        except Undecidable as error:
            yield _unchecked(square.table, str(error))


def _unchecked(table: Table, reason: str) -> Judged:
    return Judged(table.label, table.start, table.end, Finding(Verdict.UNCHECKED, reason))


def _surveys(cells: CellClaims, squares: list[Judged]) -> list[Survey]:
    tables, entries = cells.tables, cells.tables.entries
    surveys = {table: Survey(view.grid) for table, view in tables.views.items()}
    by_relation = defaultdict[Relation, set[int]](set)
    for tie in cells.ties:
        is_raised = tie.relation.bits > 0 and not cells.raised.keys().isdisjoint(tie.cells)
        if tie.holds or is_raised:
            by_relation[tie.relation].update(tie.cells)
    for relation, tied in by_relation.items():
        for cell in tied if relation.strength != Strength.ROUGH else ():
            survey = surveys[tables.grid_of[cell].table]
            survey.relations.setdefault(relation, set()).add(entries[cell])
    for cell in tables.indices:
        surveys[tables.grid_of[cell].table].indices.add(entries[cell])
    for cell, tie in cells.raised.items():
        survey, name = surveys[tables.grid_of[cell].table], cells.name(cell)
        survey.raised[name] = entries[cell], tie
        survey.involved[name] = [entries[each] for each in dict.fromkeys((cell, *tie.cells))]
    starts = {each.start for each in squares if each.finding.verdict != Verdict.UNCHECKED}
    for survey in surveys.values():
        tied_here = set[Entry]().union(*survey.relations.values())
        data = (entry for entry in survey.grid.numbers if entry not in survey.indices)
        survey.tied = {entry for entry in data if entry in tied_here or entry.span[0] in starts}
    return list(surveys.values())


def judge_tables(
    book: Book, chosen: list[Table], guard: Guard, formulas: list[Judged]
) -> tuple[list[Judged], list[Survey]]:
    """A cell that is in question as a part of one of the `formulas` is not raised twice."""
    gathering = Gathering(book, guard)
    cells = CellClaims(book, gathering.tables, gathering.ties(chosen), gathering.views)
    squares = list(_squares(book, gathering.tables, guard))
    try:
        allowance = 1 + len(gathering.tables.entries) / limits.CELLS_PER_CLAIM
        tied = guard("cells", lambda: list(cells.judged()), allowance)
    except Undecidable as error:
        return [*squares, _unchecked(chosen[0], str(error))], []
    doubted = [each for each in formulas if each.fault.verdict in FLAGGED]
    tied = [
        cell
        for cell in tied
        if not any(each.start < cell.end and cell.start < each.end for each in doubted)
    ]
    misread = [
        replace(each, rule=name_of(misread_digit))
        for view in gathering.tables.views.values()
        for each in misread_digit.decide(view.grid, book.text.style)
    ]
    judged = {each.name: each for each in (*tied, *squares, *misread)}
    judged |= {table.label: _unchecked(table, why) for table, why in gathering.failures.items()}
    return sorted(judged.values(), key=lambda each: each.start), _surveys(cells, squares)
