"""Give the conversions in the prose their claims. The factor is only learned, so none is accused."""

from __future__ import annotations

from heapq import merge

from derive.claims import FLAGGED, Verdict
from derive.context.assumptions import FACTOR_OF_UNITS
from derive.context.book import Book
from derive.context.judged import Judged
from derive.errors import Undecidable
from derive.judging.asking import name_of
from derive.judging.guards import Guard
from derive.judging.verdicts import make_query
from derive.rules import conversion


def with_conversions(book: Book, judged: list[Judged], guard: Guard) -> list[Judged]:
    """All the claims. A place that is in question already is not raised twice."""
    if FACTOR_OF_UNITS.name in book.text.stated("distrust"):
        return judged
    try:
        found: list[Judged] = guard("conversions", lambda: list(conversion.decide(book)))
    except Undecidable:
        return judged
    raised = [each for each in judged if each.fault.verdict in FLAGGED]
    new = [e for e in found if not any(r.start < e.end and e.start < r.end for r in raised)]
    for each in new:
        each.rule = name_of(conversion)
        if each.finding.verdict == Verdict.ERRATUM:
            make_query(each, "either number may be the wrong one")
    return list(merge(judged, new, key=lambda each: each.start))
