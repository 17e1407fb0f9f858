"""Blame the line that the rest of the text contradicts."""

from __future__ import annotations

from collections import Counter, defaultdict
from itertools import pairwise

from derive.claims import Verdict
from derive.computing.comparing.findings import Finding
from derive.computing.slips.cases import Case
from derive.context.judged import Evidence, Judged


def _blame_premises(judged: list[Judged], as_printed: Counter[str]) -> None:
    """One line is likelier wrong than two that each contradict it in the same way."""
    witnesses: defaultdict[tuple[str, frozenset[str]], dict[Judged, Case]] = defaultdict(dict)
    for each in judged:
        for line, case, mended in each.rivals:
            witnesses[line.names[-1], mended.form][each] = case
    by_name = {each.name: each for each in judged} if witnesses else {}
    for (name, _), cases in witnesses.items():
        premise = by_name[name]
        if len({each.statement for each in cases}) < 2 or as_printed[name] or premise.finding.basis:
            continue
        reason = f"{len(cases)} later lines follow only if it has a slip"
        premise.finding = Finding(Verdict.ERRATUM, reason, "algebra", symbolic=True)
        premise.case, premise.rule = next(iter(cases.values())), next(iter(cases)).rule
        premise.evidence, premise.doubt = Evidence.TELLING, "they may have the same slip"
        premise.premises = tuple(each.name for each in cases)
        for each in cases:
            each.finding = Finding(
                Verdict.UNCHECKED, "it stands or falls with a claim that is in doubt"
            )


def _restates(each: Judged, before: Judged) -> bool:
    """It gives again the letter of its one premise, or of the line just before it."""
    subject = each.mended and each.mended.equation.subject
    if not subject:
        return False
    first = before.statement.sides[0].node if before.statement else None
    is_beside = before.statement is not each.statement and first and first.value == subject
    return bool(is_beside) or [line.equation.subject for line in each.lines] == [subject]


def weigh_by_later_lines(judged: list[Judged]) -> None:
    """A line that would follow but for a slip is surely wrong if later ones go on from its repair."""
    as_repaired: Counter[str] = Counter()
    as_printed: Counter[str] = Counter()
    for each in judged:
        for line in each.lines if each.finding.holds else ():
            (as_repaired if line.corrects else as_printed).update(line.names)
    _blame_premises(judged, as_printed)
    for before, each in pairwise(judged):
        if each.mended and each.finding.verdict == Verdict.ERRATUM:
            if _restates(each, before):
                each.doubt = "it may give the same letter for another case"
            elif as_repaired[each.name] and not as_printed[each.name]:
                each.evidence = Evidence.BORNE_OUT
            elif as_printed[each.name]:
                each.doubt = "later lines go on from it as printed, so the fault may lie before it"
