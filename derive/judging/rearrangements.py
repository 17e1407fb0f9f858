"""An equation against the one that it cites, or one that it solves for another letter."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from derive.claims import FLAGGED, Verdict
from derive.errors import Undecidable
from derive.judging import cues
from derive.judging.cases import Case, Judged
from derive.judging.findings import Finding, Setting
from derive.judging.links import Link, judge_link
from derive.judging.neighbourhood import Neighbourhood, sides_of
from derive.judging.normal_form import same_normal_form
from derive.judging.oddities import idle_parts
from derive.judging.premises import solutions
from derive.judging.slips import Slip
from derive.reading.nodes import Node
from derive.reading.statements import Statement

_REACH = 8
#: With fewer letters, two equations are a slip apart by chance.
_FEWEST_LETTERS = 4


@dataclass(frozen=True)
class _Equation:
    """The first side of a chain, set equal to a later one."""

    first: Judged
    statement: Statement
    last: int
    left: Node
    right: Node

    @property
    def symbols(self) -> frozenset[str]:
        return self.left.symbols | self.right.symbols

    @property
    def title(self) -> str:
        return f"({self.statement.number})" if self.statement.number else "an equation before it"


def _stem(name: str) -> str:
    return re.split(r"[_'^]", name)[0]


def _given(left: Node, right: Node, others: frozenset[str], setting: Setting) -> Setting | None:
    """The setting in which the equation holds. A text may shorten "Wert IV" to "IV"."""
    own = left.symbols | right.symbols
    try:
        known = solutions(left, right, {})
    except Undecidable:
        return None
    short = {
        name.partition("_")[2]: Node("sym", (), name)
        for name in own
        if re.match(r"[A-Z][a-z]+_[IVX]+$", name) and name.partition("_")[2] in others - own
    }
    if len(known) != 1 or not known[0] or len(others - own - short.keys()) > 1:
        return None
    return replace(setting, definitions=known[0] | short, positive=setting.positive | own | others)


def _is_digit_for_letter(slip: Slip) -> bool:
    return slip.kind == "symbol" and slip.node is not None and slip.node.kind == "num"


class Rearrangements:
    def __init__(self, near: Neighbourhood) -> None:
        self.near = near
        #: What each statement says. For an erratum, it is what the statement should have said.
        self._says: dict[Statement, list[_Equation]] = {}
        self._numbered: dict[str, Statement] = {}

    def observe(self, statement: Statement, judged: list[Judged]) -> None:
        if statement.number:
            self._numbered[statement.number] = statement
        left = statement.sides[0].node
        if (
            left
            and not statement.is_doubted
            and all(relation.sign == "=" for relation in statement.relations)
            and not any(each.finding.verdict in (*FLAGGED, Verdict.INHERITED) for each in judged)
        ):
            self._says[statement] = [
                _Equation(judged[0], statement, last, left, side.node)
                for last, side in enumerate(statement.sides)
                if last and side.node and side.node.symbols
            ]

    def _run_before(self, statement: Statement) -> Iterator[Statement]:
        """Back to the last words that say more than "and", "or" or "hence"."""
        position = self.near.positions[statement]
        for earlier in self.near.statements[max(position - _REACH, 0) : position][::-1]:
            if not cues.only_connects(statement) or not earlier.formula.display:
                return
            yield earlier
            statement = earlier

    @cached_property
    def _equated(self) -> set[frozenset[str]]:
        """Pairs of letters that the text sets against each other, and so may put for each other."""
        return {
            frozenset(_stem(side.value) for side in sides)
            for statement in self.near.statements
            for index in range(len(statement.relations))
            if (sides := sides_of(statement, index)) and sides[0].kind == sides[1].kind == "sym"
        }

    def _is_fault(
        self, slip: Slip, case: Case, link: Link, equation: _Equation, is_cited: bool
    ) -> bool:
        """Not where the equation is applied to other letters, or has a twin for another case."""
        assert link.left.node and link.right.node
        if slip.kind == "factor" or idle_parts(link.left.node, link.right.node) > idle_parts(
            *case.sides
        ):
            return False
        if slip.kind == "symbol" and slip.node and slip.tree and not _is_digit_for_letter(slip):
            stems = frozenset(_stem(str(node.value)) for node in (slip.node, slip.tree))
            if is_cited or len(stems) == 1 or stems in self._equated:
                return False
        return is_cited or not any(
            same_normal_form(subject, side)
            for subject in (link.left.node, case.sides[0])
            for side in (equation.left, equation.right)
        )

    def decide(self, statement: Statement, setting: Setting) -> tuple[Finding, Setting] | None:
        """The verdict on a statement's first link."""
        sides = sides_of(statement, 0)
        if not sides or statement.is_case or not all(side.symbols for side in sides):
            return None
        own = sides[0].symbols | sides[1].symbols
        cited = self._numbered.get(cues.citation(statement))
        failed = []
        for source in [cited] if cited else self._run_before(statement):
            for equation in self._says.get(source, []):
                enough = cited or len(own | equation.symbols) >= _FEWEST_LETTERS
                if equation.first.finding.verdict in FLAGGED:
                    continue
                if not enough or len(equation.symbols - own) > 2 or len(own - equation.symbols) > 2:
                    continue
                if given := _given(equation.left, equation.right, own, setting):
                    case = Case.of(statement, 0, 1, given)
                    found = judge_link(case.link, given)
                    if found.holds:
                        # A copy proves nothing, since a copy with a change is taken for a twin.
                        is_copy = not cited and same_normal_form(sides[0], equation.left)
                        reason = f"it follows from {equation.title}"
                        return None if is_copy else (replace(found, reason=reason), given)
                    if found.verdict == Verdict.ERRATUM:
                        failed.append((equation, case, found))
        for equation, case, found in failed:
            if any(
                self._is_fault(slip, case, link, equation, bool(cited))
                for slip, _, link in case.explanations(self.near.source)
            ):
                self._says[statement] = [equation]
                reason = f"it does not follow from {equation.title}: {found.reason}"
                return replace(found, reason=reason), case.setting
        for equation, _, _ in failed:
            self._blame_if_misread(equation, sides, setting)
        return None

    def _blame_if_misread(
        self, equation: _Equation, sides: tuple[Node, Node], setting: Setting
    ) -> None:
        """The earlier equation is the wrong one if it has a digit for a letter, as 1 for l."""
        first, lost = equation.first, (sides[0].symbols | sides[1].symbols) - equation.symbols
        given = _given(*sides, equation.symbols, setting) if lost else None
        if given is None or first.finding.verdict != Verdict.GIVEN:
            return
        whole = Case.of(equation.statement, 0, equation.last, given)
        case = Case.of(equation.statement, 0, 1, given)
        found = judge_link(case.link, given)
        if found.verdict == Verdict.ERRATUM and any(
            _is_digit_for_letter(slip) for slip, _, _ in whole.explanations(self.near.source)
        ):
            first.finding = replace(found, reason="it disagrees with the step after it")
            first.case = case
