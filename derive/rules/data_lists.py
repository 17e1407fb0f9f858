"""The data of an example, listed with no word between: do they agree, and which one is wrong?

Of data that disagree, one that the text prints again elsewhere is taken to be right.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property

from derive.claims import UNDECIDED, Verdict
from derive.computing.comparing.findings import Finding
from derive.computing.comparing.links import judge_link
from derive.computing.slips.cases import Case, Judged
from derive.computing.solutions import solutions
from derive.context import cues
from derive.context.chains import SHARED_SLIP
from derive.context.neighbourhood import Neighbourhood, sides_of
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node, is_bare_number
from derive.reading.statements import Statement

_LONGEST = 12


@dataclass(frozen=True)
class _Datum:
    """`name = value`, `name = other name`, or the worked datum `name = formula = value`."""

    statement: Statement
    judged: list[Judged]
    name: str
    #: The sides of its last link.
    left: Node
    right: Node

    @property
    def is_worked(self) -> bool:
        return len(self.judged) == 2

    @property
    def is_open(self) -> bool:
        return all(each.finding.verdict in (Verdict.GIVEN, *UNDECIDED) for each in self.judged)


def _datum(statement: Statement, judged: list[Judged]) -> _Datum | None:
    head, sides = statement.sides[0].node, sides_of(statement, len(judged) - 1)
    if not head or head.kind != "sym" or not sides or statement.is_doubted or len(judged) > 2:
        return None
    if any(relation.sign != "=" or relation.approximate for relation in statement.relations):
        return None
    is_datum = (is_bare_number(sides[1]) and bool(sides[0].symbols)) or (
        sides[1].kind == "sym" and len(judged) == 1
    )
    return _Datum(statement, judged, head.value, *sides) if is_datum else None


class DataLists:
    def __init__(self, near: Neighbourhood) -> None:
        self.near = near
        self._data: list[_Datum] = []

    @cached_property
    def _printed(self) -> Counter[tuple[str, str]]:
        """How often each link is printed, other than as the assumption of a case."""
        return Counter(
            (sides[0].key, sides[1].key)
            for statement in self.near.statements
            for index in range(len(statement.relations))
            if (sides := sides_of(statement, index)) and not cues.is_hypothesis(statement)
        )

    def _is_echoed(self, datum: _Datum) -> bool:
        return self._printed[datum.left.key, datum.right.key] > 1

    def observe(self, statement: Statement, judged: list[Judged]) -> None:
        if not statement.formula.display or not cues.is_wordless(statement):
            self._data = []
        datum = _datum(statement, judged) if statement.formula.display else None
        if datum is None:
            return
        if datum.is_worked and judged[1].finding.verdict == Verdict.ERRATUM:
            self._shift_blame(datum)
        for earlier in self._data[-_LONGEST:]:
            if earlier.is_worked and earlier.is_open and datum.is_open:
                self._compare(earlier, datum)
        self._data.append(datum)

    def _against(
        self, datum: _Datum, other: _Datum, known: dict[str, Node]
    ) -> tuple[Finding, Case] | None:
        """The datum's last link, if it is false where the other datum and `known` are true."""
        try:
            settings = solutions(other.left, other.right, known)
        except Undecidable:
            return None
        if len(settings) != 1:
            return None
        last = len(datum.judged)
        setting = replace(self.near.bare, definitions=settings[0])
        case = Case.of(datum.statement, last - 1, last, setting)
        found = judge_link(case.link, setting)
        if found.verdict != Verdict.ERRATUM:
            return None
        reason = f"it contradicts the value of {other.name} that is listed with it"
        return replace(found, reason=reason), case

    def _shift_blame(self, worked: _Datum) -> None:
        """From a result that does not follow, to the one value in it that is not borne out."""
        values = {d.name: d for d in self._data if d.right.closed and d.name in worked.left.symbols}
        suspects = [datum for datum in values.values() if not self._is_echoed(datum)]
        if (
            values.keys() != worked.left.symbols
            or len(suspects) != 1
            or not self._is_echoed(worked)
        ):
            return
        suspect = suspects[0]
        known = {name: datum.right for name, datum in values.items() if datum is not suspect}
        fault = self._against(suspect, worked, known) if not suspect.is_worked else None
        if fault and any(fault[1].explanations(self.near.source)):
            culprit, result = suspect.judged[0], worked.judged[1]
            culprit.finding, culprit.case = fault
            result.finding = replace(
                result.finding,
                verdict=Verdict.INHERITED,
                inherits=culprit.name,
                reason=SHARED_SLIP[1],
                result=None,
            )

    def _compare(self, worked: _Datum, later: _Datum) -> None:
        if later.is_worked:
            # One formula with two values may be meant for two cases, unless only one is borne out.
            pair = sorted((worked, later), key=self._is_echoed)
            if worked.left.key != later.left.key or list(map(self._is_echoed, pair)) != [
                False,
                True,
            ]:
                return
            suspect, other = pair
        elif later.right.kind == "sym" and {later.name, later.right.value} == worked.left.symbols:
            suspect, other = later, worked
        else:
            return
        fault = self._against(suspect, other, {})
        if fault is None:
            return
        # A name that the text defines otherwise elsewhere has the wrong formula here.
        renamed = suspect.is_worked and any(
            left == f"<{suspect.name}>" and "<" in right and right != suspect.left.key
            for left, right in self._printed
        )
        culprit = suspect.judged[0 if renamed else -1]
        culprit.finding, culprit.case = fault
        if renamed or not suspect.is_worked:
            # The other datum shows that a letter is wrong, but not which letter is right.
            witness = {other.name: self.near.source.text(other.right.start, other.right.end)}
            culprit.finding = Finding(Verdict.ERRATUM, fault[0].reason, "algebra", witness=witness)
            culprit.case = None
