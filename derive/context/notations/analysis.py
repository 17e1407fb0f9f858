"""What the rules of analysis share: when a numerical test may confirm, and when it may object."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from derive.claims import Verdict
from derive.computing.analysis.sampling import Tested
from derive.computing.comparing.findings import Finding
from derive.computing.comparing.links import Link
from derive.computing.programs import FAILURES
from derive.computing.trees import symbols_in
from derive.context import cues
from derive.context.questions import Answer, Question
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node

Test = Callable[[Node, Node], Tested]
#: Of more letters than this, some are likely to be bound together by the text.
_MOST_LETTERS = 2
_RESTRICTED = "the words may restrict its letters"


def outcome_of(test: Test, left: Node | None, right: Node | None) -> Tested | str:
    """Or why there is none."""
    try:
        return test(left, right) if left and right else "one of its sides is not in the formula"
    except Undecidable as error:
        return str(error)
    except FAILURES:
        return "it has no value that Derive can compute"


def _finding(outcome: Tested | str, link: Link) -> Finding:
    if isinstance(outcome, str):
        return Finding(Verdict.UNCHECKED, outcome)
    is_symbolic = bool(symbols_in(*link.trees))
    return Finding(
        Verdict.CONFIRMED if outcome.holds else Verdict.ERRATUM,
        outcome.reason,
        "algebra" if is_symbolic else "arithmetic",
        witness=outcome.witness,
        symbolic=is_symbolic,
    )


def _is_one_slip_away(question: Question, answer: Answer) -> bool:
    slips = question.case(answer.setting).explanations(question.book.source, factors=False)
    return any(not link.repeats for _, _, link in slips)


def tested(
    question: Question, test: Test, may_object: bool, is_plain: bool = False
) -> Answer | None:
    """A failure is raised only if most of the link agrees, or, with `may_object`, if one slip
    restores it. `is_plain` tells that it has no letters which the words could restrict.
    """
    link = question.link
    if link.sign == "≡" or link.repeats or link.left.unit or link.right.unit:
        return None
    outcome = outcome_of(test, *question.sides)
    if isinstance(outcome, str):
        return None

    def judge(other: Link) -> Finding:
        return _finding(outcome_of(test, other.left.node, other.right.node), other)

    answer = Answer(_finding(outcome, link), replace(question.book.bare, test=judge, blind=True))
    if outcome.holds:
        return answer
    if question.book.is_in_fallacy(question.statement):
        return None
    if outcome.is_near:
        return answer
    if not may_object:
        return None
    is_condition = question.is_assumed or cues.is_to_be_solved(question.statement)
    is_condition |= len(question.symbols) > _MOST_LETTERS
    if not is_plain and (is_condition or not _is_one_slip_away(question, answer)):
        return None
    return answer if is_plain else replace(answer, doubt=_RESTRICTED)
