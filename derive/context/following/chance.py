"""One measure of whether a line that fails is a misprint, or just another equation.

It is the odds for a misprint, in bits. Some slip will mend an unrelated line the sooner, the rarer
the slips admitted and the more sets of premises tried. The weights are rounded
from a logistic fit of planted misprints against the failures in clean text.
"""

from __future__ import annotations

import math

from derive.computing.slips.catalogue import Cause
from derive.computing.slips.edits import Slip
from derive.context import cues
from derive.context.following.attempts import Attempt
from derive.context.following.derivations import Way
from derive.context.following.lines import Line
from derive.context.questions import Question

_BITS = {
    "any line": 3.8,
    "short line": -1,
    "doubling of the premise sets tried": -1,
    "doubling of the distance to them": -0.8,
    "premise of another passage": -0.5,
    "letter that stands only once": -1.3,
    "cited": 1,
    "offered as a consequence": 1,
    "displayed": 1.3,
    "in one unknown, like the next exercise": -1.5,
    "supposed, or printed so before": -2,
    "cost of the slip": -1.5,
    "slip that would mend almost anything": -2,
    "letter that is new, or a side of its own": -2,
    "side of a premise": -1,
    "same formula as a premise": -3,
}
_SHORT = 4


def _bits(counts: dict[str, float]) -> float:
    return sum(_BITS[name] * count for name, count in counts.items())


def is_offered(question: Question, attempt: Attempt) -> bool:
    statement = question.statement
    is_solution = attempt.derivation.way != Way.FOLLOWS and cues.gives_solution(statement)
    return is_solution or cues.is_consequence(statement)


def odds_of_line(question: Question, attempt: Attempt, tried: int) -> float:
    """Before any slip is known. `tried` counts the sets of premises, with this one."""
    target, lines, statement = attempt.target, attempt.derivation.premises, question.statement
    distance = min((target.position - line.position for line in lines), default=0)
    earlier = question.premises.equations.with_letter(min(target.letters, default=""), target)
    is_supposed = question.index == 0 and not attempt.is_cited and cues.is_hypothesis(statement)
    return _bits(
        {
            "any line": 1,
            "short line": target.size <= _SHORT,
            "doubling of the premise sets tried": math.log2(tried),
            "doubling of the distance to them": 0 if attempt.is_cited else math.log2(1 + distance),
            "premise of another passage": any(
                e.scope.passage != target.scope.passage for e in lines
            ),
            "side of a premise": any(line.form & target.form for line in lines),
            "cited": attempt.is_cited,
            "offered as a consequence": is_offered(question, attempt),
            "displayed": statement.formula.display,
            "in one unknown, like the next exercise": len(target.letters) == 1,
            "supposed, or printed so before": is_supposed
            or question.book.restricted_later(statement)
            or any(line.form == target.form for _, line in earlier),
        }
    )


def dearest_slip(odds: float) -> float:
    """The cost at which a slip uses these odds up."""
    return -odds / _BITS["cost of the slip"]


def _is_same_formula(attempt: Attempt, mended: Line | None) -> bool:
    """But for one sign it repeats a line near it, as the formula for another case does."""
    target, lines = attempt.target, attempt.derivation.premises
    if mended and any(mended.form == line.form for line in lines):
        return True
    if len(lines) != 1 or attempt.derivation.way != Way.FOLLOWS:
        return False
    is_restated = bool(target.form & lines[0].form) and not target.notes.operators
    return is_restated and not attempt.is_cited and not cues.is_consequence(target.statement)


def odds_of_slip(attempt: Attempt, slip: Slip, mended: Line | None = None) -> float:
    """What the slip adds to the odds of the line: at the most, until the mended line is known."""
    target = attempt.target
    known = (mended or target).letters.union(
        *(line.letters for line in attempt.derivation.premises)
    )
    is_side = slip.kind == "symbol" and slip.node in target.trees
    is_alike = slip.kind == "symbol" and slip.cost <= Cause.PRIME_OR_INDEX.cost
    is_new = bool(target.letters - known) and not is_alike
    return _bits(
        {
            "cost of the slip": slip.cost,
            "letter that stands only once": 0 if is_alike else len(attempt.derivation.passed_over),
            "slip that would mend almost anything": slip.cost > Cause.FACTOR_LOST.cost,
            "letter that is new, or a side of its own": is_side + is_new,
            "same formula as a premise": _is_same_formula(attempt, mended),
        }
    )
