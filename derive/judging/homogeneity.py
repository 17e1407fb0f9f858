"""Query the equations that nothing has decided, if their dimensions do not agree."""

from __future__ import annotations

from contextlib import suppress
from functools import partial

from derive.claims import Verdict
from derive.computing.comparing.findings import Finding
from derive.context.assumptions import UNITS
from derive.context.book import Book
from derive.context.dimensions import is_physical, trees_of
from derive.context.inhomogeneous import breach
from derive.context.judged import Judged
from derive.errors import Undecidable
from derive.judging.asking import name_of
from derive.judging.guards import Guard
from derive.reading.statements import Statement
from derive.rules import dimension


def _is_open(each: Judged) -> bool:
    return each.finding.verdict in (Verdict.GIVEN, Verdict.UNCHECKED) and each.rule != "model"


def _lacks_repair(each: Judged) -> bool:
    """The front matter's units have accused it, but they know no slip."""
    return each.rule == name_of(dimension) and not each.remedy


def _judge(statement: Statement, links: list[Judged], book: Book) -> None:
    found = breach(statement, book) if book.once(is_physical) else None
    if not found or book.is_in_fallacy(statement):
        return
    place = found.slip.splices[0].start
    # A side of a chain belongs to two links, and one of them may well hold.
    for each in (each for each in links if each.start <= place <= each.end):
        if _lacks_repair(each):
            # With an assumption, the repair waits for an editor's decision.
            each.remedy, each.assumptions = found.slip, (UNITS,)
            return
        if _is_open(each) and not any(map(_lacks_repair, links)):
            reason = dimension.reason(found, book)
            each.query = Finding(Verdict.ERRATUM, reason, "dimension")
            each.finding = Finding(Verdict.UNCHECKED, f"it may be misprinted: {reason}")
            each.rule, each.remedy, each.assumptions = name_of(dimension), found.slip, (UNITS,)
            each.case = each.true = each.posed = None
            each.lines = each.premises = ()
            return


def query_inhomogeneous(book: Book, judged: list[Judged], guard: Guard) -> None:
    """In place. A statement that another rule has raised stays as it is."""
    if UNITS.name in book.text.stated("distrust"):
        return
    links: dict[Statement, list[Judged]] = {}
    for each in judged:
        if each.statement:
            links.setdefault(each.statement, []).append(each)
    for statement, own in links.items():
        raised = (each for each in own if each.query or each.finding.verdict == Verdict.ERRATUM)
        is_free = all(map(_lacks_repair, raised)) and statement in book.positions
        if is_free and trees_of(statement) and any(_is_open(e) or _lacks_repair(e) for e in own):
            with suppress(Undecidable):
                guard(f"dimensions {own[0].name}", partial(_judge, statement, own, book))
    guard("", lambda: None)
