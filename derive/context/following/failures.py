"""What is made of a line that does not follow: a slip explains it, or its failure is shown."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from derive.computing.slips.catalogue import Cause
from derive.computing.slips.edits import Slip
from derive.context import cues
from derive.context.assumptions import CONSEQUENCE
from derive.context.following.attempts import Attempt
from derive.context.following.chance import dearest_slip, is_offered, odds_of_line, odds_of_slip
from derive.context.following.derivations import Way
from derive.context.following.lines import Line
from derive.context.following.slips import explanations, premise_at_fault
from derive.context.questions import Answer, Question
from derive.reading.formulas.nodes import CALCULUS, all_whole

_OTHER_SOURCE = "it may come from another equation"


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


def _is_closed_step(question: Question, attempt: Attempt) -> bool:
    """It is drawn from just the equations that it cites, in their letters, and all is plain algebra."""
    target, lines = attempt.target, attempt.derivation.premises
    if (
        not attempt.is_cited
        or attempt.derivation.passed_over
        or attempt.derivation.way != Way.FOLLOWS
    ):
        return False
    cited = question.premises.equations.cited(question.statement, False)
    trees = [tree for line in (target, *lines) for tree in line.trees]
    return (
        {line.statement for line in cited} == {line.statement for line in lines}
        and target.letters <= frozenset().union(*(line.letters for line in lines))
        and is_offered(question, attempt)
        and not any(line.notes.operators for line in (target, *lines))
        and not any(tree.kinds & {*CALCULUS, "opaque", "apply"} for tree in trees)
        and all_whole(*trees)
        and not cues.sets_case(question.statement)
        and not cues.is_approximate(question.statement)
    )


def _failure(question: Question, attempt: Attempt, doubt: str = "") -> Answer:
    setting, lines = attempt.setting(question.setting), attempt.derivation.premises
    rivals = tuple(premise_at_fault(attempt, question.setting, question.book.source))
    return Answer(attempt.finding, setting, (CONSEQUENCE,), doubt, lines, rivals=rivals)


def _one_slip_away(question: Question, attempt: Attempt, odds: float) -> Answer | None:
    case = question.case(attempt.setting(question.setting))

    def is_likely(slip: Slip, mended: Line | None = None) -> bool:
        return odds + odds_of_slip(attempt, slip, mended) >= 0

    source = question.book.source
    for slip, mended in explanations(attempt, case, source, dearest_slip(odds), is_likely):
        if is_likely(slip, mended):
            return replace(_failure(question, attempt), setting=case.setting, mended=mended)
    return None


def explain(question: Question) -> Answer | None:
    for attempt in question.attempts:
        if _wrong_value(question, attempt):
            setting, lines = attempt.setting(question.setting), attempt.derivation.premises
            return Answer(attempt.finding, setting, doubt=_OTHER_SOURCE, lines=lines)
    tried = 0
    for attempt in question.attempts:
        tried += bool(attempt.derivation.premises)
        odds = odds_of_line(question, attempt, max(tried, 1))
        if dearest_slip(odds) >= Cause.LETTER_MISREAD.cost:
            key = "slips", attempt.derivation.key(attempt.target), odds
            work = partial(_one_slip_away, question, attempt, odds)
            if answer := question.book.shared.get(key, work, lambda answer: answer is None):
                return answer
    for attempt in question.attempts:
        if _is_closed_step(question, attempt):
            answer = _failure(
                question, attempt, "no one slip explains it, so a premise may be unsaid"
            )
            return (
                replace(answer, doubt="the slip may be in a premise") if answer.rivals else answer
            )
    return None
