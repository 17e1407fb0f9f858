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
from derive.context.assumptions import STEP, Assumption
from derive.context.judged import Evidence, Judged
from derive.judging.record import Misreading, Record

#: So many links must need another reading, for that to be the book's own.
_CUSTOM = 3


def _undecide(each: Judged, reason: str) -> None:
    each.finding = Finding(Verdict.UNCHECKED, reason)
    each.true = None


def _query(each: Judged, doubt: str) -> None:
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
            if each.evidence < Evidence.TELLING and uses[each.other_reading] < _CUSTOM:
                _undecide(each, f"it holds only if read so: {each.other_reading}")


def _credit_what_goes_on(judged: list[Judged]) -> None:
    """A step is surely the wrong one if the next follows from the lines before it instead."""
    for each, following in pairwise(judged):
        if STEP in each.assumptions and STEP in following.assumptions and following.finding.holds:
            if each.evidence == Evidence.SLIP:
                each.evidence = Evidence.TELLING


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
        if assumption.name in self.trusted or each.evidence == Evidence.TELLING:
            return True
        if each.finding.verdict == Verdict.IMPRECISE:
            return True
        # That the notation is read rightly does not show that a line is meant as a consequence.
        is_enough = assumption.is_notation or assumption.has_credit or assumption.subject
        return bool(is_enough) and self.record.vouches(assumption, each)

    def doubt(self, each: Judged) -> str:
        """Why a link that is false as read is only queried; "" if it is accused."""
        if each.doubt or not each.assumptions:
            return each.doubt
        if self._false_forms[_printed_form(each)] > 1:
            return "the text prints it so more than once, and may mean it"
        open_points = [a for a in each.assumptions if not self._is_granted(a, each)]
        return f"nothing shows that {open_points[0]}" if open_points else ""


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
    bench = _Bench(judged, trusted)
    notes = [_give_up(each, place_of) for each in bench.record.misreadings(trusted)]
    doubts = {each: bench.doubt(each) for each in judged if each.finding.verdict in FLAGGED}
    for each, doubt in doubts.items():
        if doubt:
            _query(each, doubt)
    accused = {each.name for each in judged if each.finding.verdict == Verdict.ERRATUM}
    for each in judged:
        if each.finding.verdict == Verdict.INHERITED and each.assumptions:
            if each.finding.inherits not in accused:
                _undecide(each, "it stands or falls with a claim that is in doubt")
    return notes
