"""A statement with its errata repaired and its inherited numbers recomputed."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import replace

from derive.claims import Verdict
from derive.computing.comparing.links import Link, judge_link
from derive.computing.intervals import middle
from derive.computing.slips.cases import Case
from derive.computing.slips.confusions import respell
from derive.computing.slips.edits import Print
from derive.context.judged import Judged
from derive.reading.formulas.nodes import Node
from derive.reading.numerals import fixed
from derive.reading.statements import Statement
from derive.reading.tokens import Splice
from derive.repair.ranking import Ranked
from derive.repair.search import recomputed


def _added(chosen: list[Splice], new: list[Splice]) -> list[Splice]:
    """With the new splices, unless one would touch text that is already changed."""
    clashes = any(a == b or (a.start < b.end and b.start < a.end) for a in new for b in chosen)
    return chosen if clashes else sorted([*chosen, *new])


def settled(judged: list[Judged], repairs: dict[Judged, list[Ranked]]) -> set[str]:
    """The names of the claims whose correction is no guess: it is beyond doubt, or the editor's,
    or borne out by the mechanics.
    """
    return {
        each.name
        for each in judged
        if each.derived
        or each.finding.basis == "mechanics"
        or any(ranked.certain for ranked in repairs.get(each, [])[:1])
    }


def _spoiled_operands(
    side: Node, case: Case, source: Print, origins: Container[str | None]
) -> list[Splice]:
    splices = []
    for node in (part for part in side.walk() if part.kind == "num"):
        earlier = case.setting.earlier(node)
        if earlier and earlier.origin in origins and "°" not in node.value.plain:
            text = respell(
                source.text(node.start, node.end),
                fixed(middle(earlier.true), node.value.places),
                source.decimal,
            )
            splices.append(Splice(node.start, node.end, text))
    return splices


def _holds(judged: Judged, splices: list[Splice]) -> bool:
    if judged.statement is None or judged.case is None:
        return False
    again = judged.case.reread(splices)
    return bool(again and judge_link(again[0], judged.case.setting).holds)


def corrections(
    statement: Statement | None,
    links: list[Judged],
    repairs: dict[Judged, list[Ranked]],
    source: Print,
    origins: Container[str | None],
) -> list[Splice]:
    """Only of the errata named in `origins`, and of what inherits from these."""
    errata = [
        each
        for each in links
        if repairs.get(each) and each.finding.verdict == Verdict.ERRATUM and each.name in origins
    ]
    heirs = [
        each
        for each in links
        if each.finding.verdict == Verdict.INHERITED and each.finding.inherits in origins
    ]
    splices: list[Splice] = []
    for each in errata:
        splices = _added(splices, repairs[each][0].splices)
    for each in heirs:
        if repairs.get(each) and (each.finding.symbolic or statement is None):
            more = _added(splices, repairs[each][0].splices)
            # An erratum was repaired against its neighbour as printed, which must then stay so.
            if not any(
                _holds(erratum, splices) and not _holds(erratum, more) for erratum in errata
            ):
                splices = more
    if statement is None or not heirs:
        return splices
    for index, each in enumerate(links):
        case = each.case
        if case is None or index >= len(statement.relations):
            continue
        for side in statement.sides[index : index + 2]:
            if side.node and not (each.finding.result and side is statement.sides[index + 1]):
                for splice in _spoiled_operands(side.node, case, source, origins):
                    splices = _added(splices, [splice])
        again = statement.reread(splices) if each in heirs and each.finding.result else None
        if again:
            # From the corrected operands, so that the line holds as it is then printed.
            found = judge_link(
                Link.of(again, index, index + 1),
                replace(case.setting, printed={}, spoiled={}, results=0),
            )
            slip = recomputed(case, found, source) if not found.holds else None
            splices = _added(splices, list(slip.splices)) if slip else splices
    return splices
