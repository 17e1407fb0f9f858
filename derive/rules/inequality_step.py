r"""An inequality follows from one or two just before it, by adding, transposing or substituting.

Its margin must be a sum of theirs with positive constants, so nothing is assumed of any letter's
sign. The same inequality with its sign turned round is raised.

Fails:
    From $$3x + 2a < x + 8b$$ it follows that $$x > 4b - a$$

Passes:
    From $$3x + 2a < x + 8b$$ it follows that $$x < 4b - a$$
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from derive.claims import Verdict
from derive.computing.comparing.findings import Finding
from derive.computing.consequence.equations import Equation
from derive.computing.consequence.margins import weights
from derive.context import cues
from derive.context.following.lines import Line
from derive.context.questions import Answer, Question
from derive.reading.statements import Statement

_ORDERS = "<≤>≥"
_REACH, _MOST = 6, 4


def _lesser_first(question: Question, statement: Statement, index: int) -> Line | None:
    sign = statement.relations[index].sign
    if sign not in _ORDERS or statement.doubt(index) or statement.is_case:
        return None
    first, second = (index, index + 1) if sign in "<≤" else (index + 1, index)
    line = question.premises.line(statement, first, second)
    return line if line and not (line.has_binder or line.is_double or line.notes.is_open) else None


def _earlier(question: Question, target: Line) -> Iterator[tuple[Line, bool]]:
    """The latest first, each with whether it is strict."""
    book, passage = question.book, question.statement.formula.passage
    for statement in book.statements[max(target.position - _REACH, 0) : target.position][::-1]:
        if statement.formula.passage != passage or cues.is_to_be_proved(statement):
            continue
        for index, relation in enumerate(statement.relations):
            line = _lesser_first(question, statement, index)
            if line and line.letters & target.letters and line.holds_in(target.scope):
                yield line, relation.sign in "<>"


def decide(question: Question) -> Answer | None:
    statement = question.statement
    if question.link.sign not in _ORDERS or (not question.index and cues.is_hypothesis(statement)):
        return None
    target = _lesser_first(question, statement, question.index)
    bounds = dict(list(_earlier(question, target))[:_MOST]) if target else {}
    if not target or not bounds or any(line.form == target.form for line in bounds):
        return None
    equal = [
        line
        for line in question.premises.equations.in_passage(target.scope)
        if target.position - line.position <= _REACH
    ]
    for lines in (*combinations(bounds, 1), *combinations(bounds, 2)):
        letters = frozenset().union(*(line.letters for line in lines))
        differing = letters ^ target.letters
        known = [line for line in equal if line.letters & differing and not line.has_binder][:2]
        if not target.letters <= letters.union(*(line.letters for line in known)):
            continue
        margins: list[Equation] = [line.equation for line in lines]
        found = weights(target.equation, margins, [line.equation for line in known])
        if found is None:
            continue
        *factors, rest = found
        is_strict = any(bounds[line] for line in lines)
        if min(factors) > 0 and rest == 0 and (is_strict or question.link.sign in "≤≥"):
            reason = "it follows from the inequalities before it, at random points"
            holds = Finding(Verdict.CONFIRMED, reason, "algebra", symbolic=True)
            return Answer(
                holds, question.setting, statements=tuple(x.statement for x in (*lines, *known))
            )
        is_offered = cues.is_consequence(statement) and not cues.is_alternative(statement)
        is_next = all(target.position - line.position <= len(lines) for line in lines)
        is_long = len(target.letters) > 1 and target.size > 3
        if max(factors) < 0 and rest == 0 and is_offered and is_next and is_long:
            reason = "the inequalities before it give the opposite"
            fails = Finding(Verdict.ERRATUM, reason, "algebra", symbolic=True)
            used, doubt = tuple(x.statement for x in lines), "it may be of another case"
            return Answer(fails, question.setting, doubt=doubt, statements=used)
    return None
