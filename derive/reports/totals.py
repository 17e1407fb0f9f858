"""What a run adds up to, and its exit status."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

from derive.claims import UNDECIDED, Claim, TableSummary, Verdict, Work
from derive.reading.formats import format_of


def fails(claim: Claim) -> bool:
    is_new = claim.verdict == Verdict.ERRATUM and not claim.accepted
    return (is_new or claim.regression is not None) and not claim.is_dismissed


def lines_in_file(claim: Claim) -> tuple[int, int]:
    """The lines of an archive's member are no lines of the file that a CI system can show."""
    return (1, 1) if claim.member else (claim.line, claim.end_line)


def message(claim: Claim) -> str:
    """A claim in one sentence, for the formats of CI systems."""
    # In Markdown and LaTeX the line is place enough.
    is_plain = format_of("", claim.file) in ("markdown", "latex")
    places = [
        claim.printed_place if claim.page or claim.scan_page or not is_plain else "",
        f"{claim.member}:{claim.line}" if claim.member else "",
    ]
    place = claim.sheet_place or ", ".join(filter(None, places))
    return f"{_finding(claim)}; in {place}" if place else _finding(claim)


def _finding(claim: Claim) -> str:
    best = (claim.suggestions if claim.is_dismissed else claim.offers)[:1]
    if claim.query:
        offers = [f"perhaps {each.wording} ({each.cause})" for each in best]
        origin = filter(None, [claim.origin_words])
        return "; ".join([f"query: {claim.printed}: {claim.query.reason}", *offers, *origin])
    parts = [f"{claim.verdict}: {claim.printed}: {claim.reason}", claim.regression]
    parts += [
        f"{'perhaps' if best[0].place and not claim.chosen else 'should be'} {best[0].wording} ({best[0].cause})"
        if best
        else None,
        claim.origin_words,
        claim.effect,
    ]
    return "; ".join(filter(None, parts))


def counts_line(summary: dict[str, int], queries: int) -> str:
    total = sum(summary.values())
    listed = ", ".join(
        f"{count} {'errata' if verdict == 'erratum' and count > 1 else verdict}"
        for verdict, count in summary.items()
    )
    queried = f"; {queries} {'query' if queries == 1 else 'queries'}" if queries else ""
    return f"{total} claim{'s' * (total != 1)}{': ' * bool(total)}{listed}{queried}"


def _by_verdict(counts: Counter[Verdict]) -> dict[str, int]:
    return {verdict.value: counts[verdict] for verdict in Verdict if counts[verdict]}


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def ties_line(numbers: int, tied: int) -> str:
    return f"{counted(numbers, 'number')}, {tied} tied, {numbers - tied} that nothing ties"


@dataclass
class Totals:
    verdicts: Counter[Verdict] = field(default_factory=Counter)
    accepted: int = 0
    dismissed: int = 0
    queries: int = 0
    failures: int = 0
    problems: int = 0
    notes: list[str] = field(default_factory=list)
    #: Those of `verdicts` and `queries` that are about cells.
    cells: Counter[Verdict] = field(default_factory=Counter)
    cell_queries: int = 0
    tables: list[TableSummary] = field(default_factory=list)
    #: The claims that rest on the mechanics, and those of them that need nothing else.
    on_mechanics: int = 0
    on_mechanics_alone: int = 0

    def add(self, work: Work) -> None:
        self.verdicts.update(claim.verdict for claim in work.claims)
        self.accepted += sum(claim.accepted for claim in work.claims)
        self.dismissed += sum(claim.is_dismissed for claim in work.claims)
        self.failures += sum(map(fails, work.claims))
        self.problems += len(work.problems)
        self.queries += sum(claim.query is not None for claim in work.claims)
        self.notes += work.notes + work.stale
        self.cells.update(claim.verdict for claim in work.claims if claim.table)
        self.cell_queries += sum(bool(claim.table and claim.query) for claim in work.claims)
        self.tables += [table for table in work.tables if table.numbers]
        footings = [c.rests_on for c in work.claims if c.rests_on and c.rests_on.mechanics]
        self.on_mechanics += len(footings)
        self.on_mechanics_alone += sum(not each.assumed for each in footings)

    @property
    def summary(self) -> dict[str, int]:
        return _by_verdict(self.verdicts)

    @property
    def numbers(self) -> int:
        return sum(table.numbers for table in self.tables)

    @property
    def tied(self) -> int:
        return sum(table.tied for table in self.tables)

    def of_tables(self) -> dict[str, object]:
        return {
            "numbers": self.numbers,
            "tied": self.tied,
            "untied": self.numbers - self.tied,
            "cells": _by_verdict(self.cells),
            "queries": self.cell_queries,
            "each": [vars(table) for table in self.tables],
        }

    def parts(self) -> list[str]:
        return self._formulas_and_cells() + self._mechanics()

    def _mechanics(self) -> list[str]:
        count, others = self.on_mechanics, self.on_mechanics - self.on_mechanics_alone
        line = f"{counted(count, 'claim')} rest{'s' * (count == 1)} on the mechanics"
        also = f", {others} of them also on what the text only gives" * bool(others)
        return [line + also] * bool(count)

    def _formulas_and_cells(self) -> list[str]:
        """Formulas and cells apart. Nothing, if there is no table."""
        if not self.tables and not self.cells:
            return []
        formulas = _by_verdict(self.verdicts - self.cells)
        return [
            f"formulas: {counts_line(formulas, self.queries - self.cell_queries)}",
            f"cells: {counts_line(_by_verdict(self.cells), self.cell_queries)}",
            f"{counted(len(self.tables), 'table')}: {ties_line(self.numbers, self.tied)}",
        ]

    def line(self, hint: str = "") -> str:
        """As `check` and the report give them."""
        accepted = f" ({self.accepted} of the errata accepted)" if self.accepted else ""
        dismissed = f"; {self.dismissed} dismissed as no error" if self.dismissed else ""
        return f"{counts_line(self.summary, self.queries)}{accepted}{hint}{dismissed}"

    @property
    def decided(self) -> int:
        return sum(
            count
            for verdict, count in self.verdicts.items()
            if verdict not in (*UNDECIDED, Verdict.GIVEN)
        )

    @property
    def checked_nothing(self) -> bool:
        """A query is no verdict, but it is a result, and never fails a run."""
        return not (self.decided or self.queries or self.problems)

    def why_nothing(self) -> str:
        count = self.verdicts.total()
        reasons = [f"none of the {count} claims could be decided; -v says why"] * bool(count)
        if self.tables:
            holds = "the table holds" if len(self.tables) == 1 else "the tables hold"
            but = "none of which could be tested" if self.tied else "which nothing ties"
            reasons.append(f"{holds} {counted(self.numbers, 'number')}, {but}")
        return "; ".join(reasons) or "no formula with a relation sign was found"

    @property
    def status(self) -> int:
        return 2 if self.problems else 1 if self.failures else 2 if self.checked_nothing else 0
