r"""An equation follows from the one that it cites, or solves one just before it for another letter.

Fails:
    $$s = u t + \frac{a t^2}{2} \quad (4)$$

    That is the law. From (4) we have $$a = \frac{2 (s + u t)}{t^2}$$

Passes:
    $$s = u t + \frac{a t^2}{2} \quad (4)$$

    That is the law. From (4) we have $$a = \frac{2 (s - u t)}{t^2}$$
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from derive.claims import Verdict
from derive.computing.comparing.findings import Finding, Setting
from derive.computing.comparing.links import Link, judge_link
from derive.computing.normal_form import same_normal_form
from derive.computing.oddities import idle_parts
from derive.computing.slips.cases import Case
from derive.computing.slips.edits import Slip
from derive.computing.solutions import solutions
from derive.context import cues
from derive.context.assumptions import STEP
from derive.context.book import Book
from derive.context.letters import may_be_no_product
from derive.context.questions import Answer, Question
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node
from derive.reading.statements import Statement

_REACH = 8
#: With fewer letters, two equations are a slip apart by chance. After "hence", one fewer will do.
_MANY_LETTERS = 5


@dataclass(frozen=True)
class _Equation:
    """The first side of a chain, set equal to a later one."""

    statement: Statement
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


def _given(equation: _Equation, others: frozenset[str], setting: Setting) -> Setting | None:
    """The setting in which the equation holds."""
    try:
        known = solutions(equation.left, equation.right, {})
    except Undecidable:
        return None
    if len(known) != 1 or not known[0] or len(others - equation.symbols) > 1:
        return None
    positive = setting.positive | equation.symbols | others
    return replace(setting, definitions=known[0], positive=positive)


def _is_digit_for_letter(slip: Slip) -> bool:
    return slip.kind == "symbol" and slip.node is not None and slip.node.kind == "num"


def _equations(statement: Statement) -> Iterator[_Equation]:
    left = statement.sides[0].node
    if left and not statement.is_doubted and statement.is_equation:
        for side in statement.sides[1:]:
            if side.node and side.node.symbols:
                yield _Equation(statement, left, side.node)


def _run_before(statement: Statement, book: Book) -> Iterator[Statement]:
    """Back to the last words that say more than "and", "or" or "hence"."""
    position = book.positions[statement]
    if statement.index and statement.lead.strip() in (",", ";"):
        return  # It is one of a list.
    for earlier in book.statements[max(position - _REACH, 0) : position][::-1]:
        if not cues.only_connects(statement) or not earlier.formula.display:
            return
        yield earlier
        statement = earlier


def _is_other_letter(slip: Slip, attempt: _Attempt) -> bool:
    """Whether the equation may be applied to that letter on purpose, as to k for a stress."""
    if slip.kind != "symbol" or not slip.node or not slip.tree or _is_digit_for_letter(slip):
        return False
    printed = str(slip.node.value)
    is_akin = _stem(printed) == _stem(str(slip.tree.value))
    return attempt.is_cited or is_akin or printed not in attempt.equation.symbols


def _is_fault(slip: Slip, mended: Link, attempt: _Attempt) -> bool:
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
        or _is_other_letter(slip, attempt)
    )


def _attempts(question: Question) -> Iterator[_Attempt]:
    statement, own, premises = question.statement, question.symbols, question.premises
    cited = premises.numbered.get(cues.citation(statement))
    fewest = 0 if cited else _MANY_LETTERS - cues.is_consequence(statement)
    for source in [cited] if cited else _run_before(statement, question.book):
        for equation in _equations(source) if source in premises.sound else ():
            if (
                max(len(own), len(equation.symbols)) >= fewest
                and max(len(equation.symbols - own), len(own - equation.symbols)) <= 2
                and (given := _given(equation, own, question.setting))
            ):
                case = question.case(given)
                yield _Attempt(equation, case, judge_link(case.link, given), bool(cited))


def decide(question: Question) -> Answer | None:
    statement = question.statement
    if question.index or not question.is_equation or statement.is_case:
        return None
    if not all(side.symbols for side in question.sides) or "opaque" in question.kinds:
        return None
    failed = []
    for attempt in _attempts(question):
        if may_be_no_product(statement, 0):
            return None
        if attempt.finding.holds:
            # A copy proves nothing, since a copy with a change is taken for a twin.
            if not attempt.is_cited and same_normal_form(question.left, attempt.equation.left):
                return None
            reason = f"it follows from {attempt.equation.title}"
            return Answer(replace(attempt.finding, reason=reason), attempt.case.setting, (STEP,))
        if attempt.finding.verdict == Verdict.ERRATUM:
            failed.append(attempt)
    for attempt in failed:
        explanations = attempt.case.explanations(question.book.source, factors=False)
        if any(_is_fault(slip, link, attempt) for slip, _, link in explanations):
            reason = f"it does not follow from {attempt.equation.title}: {attempt.finding.reason}"
            return Answer(replace(attempt.finding, reason=reason), attempt.case.setting, (STEP,))
    return None
