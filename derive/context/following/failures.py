"""What is made of a line that does not follow."""

from __future__ import annotations

from functools import partial

from derive.context import cues
from derive.context.assumptions import CONSEQUENCE
from derive.context.following.attempts import Attempt
from derive.context.following.derivations import Way
from derive.context.following.slips import explanations, is_twin, mixes_cases, premise_at_fault
from derive.context.questions import Answer, Question

_MOST_FAILURES = 3
_OTHER_SOURCE = "it may come from another equation"


def _is_offered(question: Question, attempt: Attempt) -> bool:
    """Its words, or its place in a chain, present it as a consequence."""
    if attempt.derivation.way != Way.FOLLOWS and cues.gives_solution(question.statement):
        return True
    statement = question.statement
    is_other_case = cues.is_alternative(statement) and not statement.formula.display
    return (
        attempt.is_cited
        or question.index > 0
        or (cues.is_consequence(statement) and not is_other_case)
    )


def _is_worth_trying(question: Question, attempt: Attempt) -> bool:
    target, lines = attempt.target, attempt.derivation.premises
    is_offered = _is_offered(question, attempt)
    if question.index == 0 and not attempt.is_cited and cues.is_hypothesis(question.statement):
        return False
    if question.book.restricted_later(question.statement) or (
        not is_offered and not cues.only_connects(question.statement)
    ):
        return False
    # An equation in one unknown is as often the next exercise as the next step.
    if len(target.letters) == 1 and not (is_offered and len(lines) == 1):
        return False
    is_apart = any(
        line.statement.formula.passage != target.statement.formula.passage for line in lines
    )
    nearest = min((target.position - line.position for line in lines), default=0)
    is_solved_anew = len(lines) == nearest == 1 and len(lines[0].letters) >= 5
    return (
        not mixes_cases(attempt)
        and (attempt.is_cited or (nearest <= 8 and (is_offered or not is_apart)))
        and target.size >= (4 if attempt.is_cited else 5 if is_offered or is_solved_anew else 7)
    )


def _wrong_value(question: Question, attempt: Attempt) -> bool:
    """Among roots or coefficients, one fails where the one before it has been borne out."""
    target, recent = attempt.target, question.premises.equations.recent
    if not target.is_value or not recent or not recent[-1].is_value or not recent[-1].ancestors:
        return False
    return (
        attempt.derivation.way != Way.FOLLOWS
        and attempt.derivation.premises[0].form in recent[-1].ancestors
        and target.position - recent[-1].position == 1
        and (cues.is_alternative(question.statement) or bool(attempt.derivation.cases))
    )


def _one_slip_away(question: Question, attempt: Attempt) -> Answer | None:
    case, source = question.case(attempt.setting(question.setting)), question.book.source
    for _, mended in explanations(attempt, case, source):
        if not is_twin(attempt, mended):
            return Answer(
                attempt.finding,
                case.setting,
                (CONSEQUENCE,),
                lines=attempt.derivation.premises,
                mended=mended,
                rivals=tuple(premise_at_fault(attempt, question.setting, source)),
            )
    return None


def explain(question: Question) -> Answer | None:
    attempts = question.attempts
    for attempt in attempts:
        if _wrong_value(question, attempt):
            setting, lines = attempt.setting(question.setting), attempt.derivation.premises
            return Answer(attempt.finding, setting, doubt=_OTHER_SOURCE, lines=lines)
    for attempt in [each for each in attempts if _is_worth_trying(question, each)][:_MOST_FAILURES]:
        key = "slips", attempt.derivation.key(attempt.target), attempt.is_cited
        work = partial(_one_slip_away, question, attempt)
        if answer := question.book.shared.get(key, work, lambda answer: answer is None):
            return answer
    return None
