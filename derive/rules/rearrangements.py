"""An equation against the one that it cites, or one that it solves for another letter."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from derive.claims import FLAGGED, Verdict
from derive.computing.comparing.findings import Finding, Setting
from derive.computing.comparing.links import Link, judge_link
from derive.computing.normal_form import same_normal_form
from derive.computing.oddities import idle_parts
from derive.computing.slips.cases import Case, Judged
from derive.computing.slips.edits import Slip
from derive.computing.solutions import solutions
from derive.context import cues
from derive.context.neighbourhood import Neighbourhood, sides_of
from derive.context.other_notations import is_other_notation
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node
from derive.reading.statements import Statement

_REACH = 8
#: With fewer letters, two equations are a slip apart by chance. After "hence", one fewer will do.
_MANY_LETTERS = 5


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


@dataclass(frozen=True)
class _Attempt:
    """A link, judged where an earlier equation holds."""

    equation: _Equation
    case: Case
    finding: Finding
    is_cited: bool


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
            and statement.is_equation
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

    @cached_property
    def _defined(self) -> set[str]:
        """The letters that have a formula of their own."""
        sides = (sides_of(statement, 0) for statement in self.near.statements)
        return {
            pair[0].value for pair in sides if pair and pair[0].kind == "sym" and pair[1].symbols
        }

    def _is_other_letter(self, slip: Slip, attempt: _Attempt) -> bool:
        """Whether the equation may be applied to that letter on purpose, as to k for a stress."""
        if slip.kind != "symbol" or not slip.node or not slip.tree or _is_digit_for_letter(slip):
            return False
        printed, known = str(slip.node.value), attempt.equation.symbols
        stems = frozenset((_stem(printed), _stem(str(slip.tree.value))))
        if attempt.is_cited or len(stems) == 1 or stems in self._equated:
            return True
        means_something_else = printed in self._defined and len(known) >= _MANY_LETTERS
        return printed not in known and not means_something_else

    def _is_fault(self, slip: Slip, mended: Link, attempt: _Attempt) -> bool:
        assert mended.left.node and mended.right.node
        equation, printed = attempt.equation, attempt.case.sides
        # With the same subject, it may be the equation's twin for another case.
        is_twin = not attempt.is_cited and any(
            same_normal_form(subject, side)
            for subject in (mended.left.node, printed[0])
            for side in (equation.left, equation.right)
        )
        return not (
            is_twin
            or idle_parts(mended.left.node, mended.right.node) > idle_parts(*printed)
            or self._is_other_letter(slip, attempt)
        )

    def _attempts(
        self, statement: Statement, own: frozenset[str], setting: Setting
    ) -> Iterator[_Attempt]:
        cited = self._numbered.get(cues.citation(statement))
        fewest = 0 if cited else _MANY_LETTERS - cues.is_consequence(statement)
        for source in [cited] if cited else self._run_before(statement):
            for equation in self._says.get(source, []):
                if (
                    max(len(own), len(equation.symbols)) >= fewest
                    and max(len(equation.symbols - own), len(own - equation.symbols)) <= 2
                    and equation.first.finding.verdict not in FLAGGED
                    and (given := _given(equation.left, equation.right, own, setting))
                ):
                    case = Case.of(statement, 0, 1, given)
                    yield _Attempt(equation, case, judge_link(case.link, given), bool(cited))

    def decide(self, statement: Statement, setting: Setting) -> tuple[Finding, Setting] | None:
        """The verdict on a statement's first link."""
        sides = sides_of(statement, 0)
        if not sides or statement.is_case or not all(side.symbols for side in sides):
            return None
        failed = []
        for attempt in self._attempts(statement, sides[0].symbols | sides[1].symbols, setting):
            if is_other_notation(statement, 0):
                return None
            if attempt.finding.holds:
                # A copy proves nothing, since a copy with a change is taken for a twin.
                if not attempt.is_cited and same_normal_form(sides[0], attempt.equation.left):
                    return None
                reason = f"it follows from {attempt.equation.title}"
                return replace(attempt.finding, reason=reason), attempt.case.setting
            if attempt.finding.verdict == Verdict.ERRATUM:
                failed.append(attempt)
        for attempt in failed:
            explanations = attempt.case.explanations(self.near.source, factors=False)
            if any(self._is_fault(slip, link, attempt) for slip, _, link in explanations):
                self._says[statement] = [attempt.equation]
                reason = (
                    f"it does not follow from {attempt.equation.title}: {attempt.finding.reason}"
                )
                return replace(attempt.finding, reason=reason), attempt.case.setting
        for attempt in failed:
            self._blame_if_misread(attempt.equation, sides, setting)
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
