"""The one place that decides to accuse. A reading must earn that right from the book itself.

A link that is false as read becomes an erratum, a query, or part of a note on a misreading.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

from derive.claims import FLAGGED, Verdict
from derive.computing.comparing.findings import Finding
from derive.context.assumptions import CONSEQUENCE, CUSTOM, STEP, Assumption
from derive.context.judged import Evidence, Judged
from derive.judging.later_lines import weigh_by_later_lines
from derive.judging.record import Misreading, Record


def _undecide(each: Judged, reason: str) -> None:
    each.finding = Finding(Verdict.UNCHECKED, reason)
    each.true = None


def make_query(each: Judged, doubt: str) -> None:
    each.query = replace(each.finding, reason=f"{each.finding.reason}; but {doubt}")
    _undecide(each, f"it does not hold as read, but {doubt}")


def _give_up(misreading: Misreading, place_of: Callable[[Judged], str]) -> str:
    assumption, failures = misreading.assumption, misreading.failures
    for each in [*failures, *(misreading.holding if assumption.is_notation else [])]:
        _undecide(each, f"this text does not bear out that {assumption}")
    return (
        f"{place_of(failures[0])}: this text does not bear out that {assumption}: {len(failures)} "
        f"claims fail if so, and are left unchecked. --trust {assumption.name} reports them, and "
        f"--distrust {assumption.name} settles it"
    )


def _withdraw_lucky_readings(judged: list[Judged]) -> None:
    """A proof is of the reading that the book supports, not of any that happens to be true."""
    uses = Counter(each.other_reading for each in judged if each.other_reading)
    for each in judged:
        if each.other_reading and each.finding.holds:
            if each.evidence < Evidence.TELLING and uses[each.other_reading] < CUSTOM:
                _undecide(each, f"it holds only if read so: {each.other_reading}")


def _credit_what_goes_on(judged: list[Judged]) -> None:
    """A step is surely the wrong one if the next follows from the lines before it instead."""
    for each, following in pairwise(judged):
        if STEP in each.assumptions and STEP in following.assumptions and following.finding.holds:
            if each.evidence > Evidence.NONE and each.finding.verdict == Verdict.ERRATUM:
                each.evidence = Evidence.BORNE_OUT


def _printed_form(each: Judged) -> tuple[str, ...]:
    return tuple(side.key for side in each.case.sides) if each.case and each.statement else ()


class _Bench:
    def __init__(self, judged: list[Judged], trusted: frozenset[str]) -> None:
        self.record, self.trusted = Record(judged), trusted
        self._false_forms = Counter(
            _printed_form(each)
            for each in judged
            if each.finding.verdict == Verdict.ERRATUM and each.finding.symbolic
        )

    def _is_granted(self, assumption: Assumption, each: Judged) -> bool:
        if assumption.name in self.trusted or each.evidence == Evidence.BORNE_OUT:
            return True
        # Among all the equations before it, some are one slip from giving any line.
        if each.lines:
            return assumption != CONSEQUENCE
        # Nearly the right number hardly comes of a wrong reading.
        if each.finding.verdict == Verdict.IMPRECISE:
            return True
        is_telling = each.evidence >= Evidence.TELLING
        is_vouched = self.record.vouches(assumption, each)
        return is_telling and is_vouched if assumption.is_intent else is_telling or is_vouched

    def doubts(self, each: Judged) -> list[str]:
        """What stands between a link that is false as read and an accusation."""
        found = [each.doubt] if each.doubt else []
        found += [
            f"nothing shows that {a}" for a in each.assumptions if not self._is_granted(a, each)
        ]
        if each.assumptions and self._false_forms[_printed_form(each)] > 1:
            found.append("the text prints it so more than once, and may mean it")
        return found


def pronounce(
    judged: list[Judged],
    trusted: frozenset[str],
    distrusted: frozenset[str],
    place_of: Callable[[Judged], str],
) -> list[str]:
    """Turn findings into verdicts, in place. Gives the notes, each beginning with its place."""
    for each in judged if distrusted else ():
        for assumption in (a for a in each.assumptions if a.name in distrusted):
            if each.finding.verdict in FLAGGED or (assumption.is_notation and each.finding.holds):
                _undecide(each, f"it is not assumed that {assumption}")
    _withdraw_lucky_readings(judged)
    _credit_what_goes_on(judged)
    weigh_by_later_lines(judged)
    bench = _Bench(judged, trusted)
    misreadings = list(bench.record.misreadings(trusted))
    notes = [_give_up(each, place_of) for each in misreadings]
    misread = {each.assumption for each in misreadings if each.assumption.is_notation}
    for each in judged if misread else ():
        if each.lines and (shared := misread.intersection(each.assumptions)):
            _undecide(each, f"this text does not bear out that {min(map(str, shared))}")
    doubted = {each: bench.doubts(each) for each in judged if each.finding.verdict in FLAGGED}
    for each, doubts in doubted.items():
        # The more doubts, the better a slip must explain it to be worth the editor's time.
        if len(doubts) > 2 + each.evidence:
            _undecide(each, f"it does not hold as read, but {doubts[0]}")
        elif doubts:
            make_query(each, doubts[0])
    release_heirs(judged)
    return notes


def release_heirs(judged: list[Judged]) -> None:
    accused = {each.name for each in judged if each.finding.verdict == Verdict.ERRATUM}
    for each in judged:
        if each.finding.verdict == Verdict.INHERITED and each.assumptions:
            if each.finding.inherits not in accused:
                _undecide(each, "it stands or falls with a claim that is in doubt")
