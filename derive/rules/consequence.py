r"""An equation follows from earlier ones, near it or cited by number.

One test serves for substituting, rearranging, combining, eliminating, differentiating, integrating,
solving and comparing coefficients: the line must hold at random points that satisfy the premises.
If an exact reduction bears that out, it is proved. A line that follows only after one slip is raised.

Fails:
    $$v = u + a t \tag{5}$$ $$s = u t + \frac{a t^2}{2} \tag{6}$$

    Eliminating $t$ between (5) and (6), $$v^2 = u^2 + 3 a s$$

Passes:
    Differentiating $$x^2 + y^2 = r^2$$ we obtain $$\frac{dy}{dx} = -\frac{x}{y}$$
"""

from __future__ import annotations

from dataclasses import replace

from derive.claims import Verdict
from derive.context import cues
from derive.context.assumptions import CONSEQUENCE
from derive.context.following.attempts import Attempt
from derive.context.following.slips import explanations
from derive.context.questions import Answer, Question

_MOST_FAILURES = 3


def decide(question: Question) -> Answer | None:
    if not question.attempts or not (last := question.attempts[-1]).finding.holds:
        return None
    found, lines = last.finding, last.derivation.premises
    if origin := next(filter(None, (line.origin for line in lines)), None):
        reason = "it follows from a step that is wrong"
        found = replace(found, verdict=Verdict.INHERITED, reason=reason, inherits=origin)
    return Answer(found, last.setting(question.setting), (CONSEQUENCE,), lines=lines)


def _is_offered(question: Question, attempt: Attempt) -> bool:
    return attempt.is_cited or question.index > 0 or cues.is_consequence(question.statement)


def suspect(question: Question, follows: bool) -> Answer | None:
    for attempt in question.attempts[:_MOST_FAILURES] if not follows else ():
        if attempt.target.size < (5 if _is_offered(question, attempt) else 7):
            continue
        case = question.case(attempt.setting(question.setting))
        for slip, mended in explanations(attempt, case, question.book.source):
            lines = attempt.derivation.premises
            dbg = f" |{slip.cause}|size{attempt.target.size} off{int(_is_offered(question, attempt))} cit{int(attempt.is_cited)} n{len(lines)} copy{int(mended.form in question.premises.equations.forms)} dist{[attempt.target.position - k.position for k in lines]} hyp{int(cues.is_hypothesis(question.statement))}"
            return Answer(
                replace(attempt.finding, reason=attempt.finding.reason + dbg),
                case.setting,
                (CONSEQUENCE,),
                lines=lines,
                mended=mended,
            )
    return None
