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
    "any line": 8,
    "doubling of the premise sets tried": -1.2,
    "doubling of the distance to them": -1.3,
    "premise of another passage": -2,
    "premises of several statements": 1,
    "premise as bare as a datum": -2,
    "cited, or offered as a consequence": 0.5,
    "displayed": 0.5,
    "next in a list": -2.2,
    "in one unknown, like the next exercise": -2.5,
    "side of a premise": -2.3,
    "cost of the slip": -3.1,
    "slip that would mend almost anything": -2,
    "sign, index or cofunction, as between cases": -2.5,
    "letter that is new, or a side of its own": -2.7,
    "same formula as a premise": -2.5,
}
_OF_CASES = (Cause.SIGN.kind, Cause.COFUNCTION.kind)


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
    is_first, passages = question.index == 0, {line.scope.passage for line in lines}
    return _bits(
        {
            "any line": 1,
            "doubling of the premise sets tried": math.log2(tried),
            "doubling of the distance to them": 0 if attempt.is_cited else math.log2(1 + distance),
            "premise of another passage": bool(passages - {target.scope.passage}),
            "side of a premise": is_first and any(line.form & target.form for line in lines),
            "premises of several statements": len({line.statement for line in lines}) > 1,
            "premise as bare as a datum": any(line.size <= 2 for line in lines),
            "cited, or offered as a consequence": attempt.is_cited or is_offered(question, attempt),
            "next in a list": is_first and statement.before.strip() in (",", ";"),
            "displayed": statement.formula.display,
            "in one unknown, like the next exercise": len(target.letters) == 1,
        }
    )


def dearest_slip(odds: float) -> float:
    """The cost at which a slip uses these odds up."""
    return -odds / _BITS["cost of the slip"]


def _is_same_formula(attempt: Attempt, mended: Line | None) -> bool:
    """But for one sign it repeats a line near it, as the formula for another case does."""
    target, *lines = attempt.derivation.lines(attempt.target)
    is_first = target.sides[0] is target.statement.sides[0]
    if is_first and mended and any(mended.form == line.form for line in lines):
        return True
    if not is_first or len(lines) != 1 or attempt.derivation.way != Way.FOLLOWS:
        return False
    is_restated = bool(target.form & lines[0].form) and not target.notes.operators
    return is_restated and not attempt.is_cited and not cues.is_consequence(target.statement)


def odds_of_slip(attempt: Attempt, slip: Slip, mended: Line | None = None) -> float:
    """What the slip adds to the odds of the line: at the most, until the mended line is known."""
    target, lines = attempt.target, attempt.derivation.premises
    known = (mended or target).letters.union(*(line.letters for line in lines))
    # Another letter for a side names another quantity, unless it also stands on the other side.
    is_side = slip.kind == "symbol" and slip.node in target.trees and bool(target.equation.subject)
    is_alike = slip.kind == "symbol" and slip.cost <= Cause.PRIME_OR_INDEX.cost
    is_new = bool(target.letters - known) and not is_alike
    return _bits(
        {
            "cost of the slip": slip.cost,
            "sign, index or cofunction, as between cases": is_alike or slip.kind in _OF_CASES,
            "slip that would mend almost anything": slip.cost > Cause.FACTOR_LOST.cost,
            "letter that is new, or a side of its own": is_side + is_new,
            "same formula as a premise": _is_same_formula(attempt, mended),
        }
    )
