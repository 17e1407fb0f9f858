r"""An approximation in letters is right to the order printed, for a small or a large letter.

It may be fitted to a range instead, so one that fails is no more than a query.

Fails:
    $$\sqrt{1 + x} \approx 1 + \frac{x}{2} - \frac{x^2}{6}$$

Passes:
    $$\sqrt{1 + x} \approx 1 + \frac{x}{2} - \frac{x^2}{8}$$
"""

from __future__ import annotations

from dataclasses import replace

from derive.computing.analysis.deciding import of_approximation
from derive.context import cues
from derive.context.notations.analysis import tested
from derive.context.questions import Answer, Question

_FITTED = "it may be fitted to some range of its letters"


def decide(question: Question) -> Answer | None:
    (left, right), has_sign = question.sides, question.link.approximate
    if not question.is_equation or not question.kinds.isdisjoint(("opaque", "apply")):
        return None
    if left.kind == "sym" or not right.symbols or left.symbols != right.symbols:
        return None
    # Without the sign, a short equation among such words is as likely one to be solved.
    if not has_sign and not ("add" in right.kinds and cues.is_approximate(question.statement)):
        return None
    answer = tested(question, of_approximation, has_sign)
    if not answer or answer.finding.holds:
        return answer
    return replace(answer, doubt=_FITTED) if has_sign else None
