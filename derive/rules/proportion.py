r"""In a continued proportion, each term on the left is the same multiple of its term on the right.

Fails:
    $$12 : 8 : 4 = 3 : 7 : 1$$

Passes:
    $$12 : 8 : 4 = 3 : 2 : 1$$
"""

from __future__ import annotations

from derive.claims import FLAGGED
from derive.computing.comparing.links import judge_link
from derive.context.questions import Answer, Question


def decide(question: Question) -> Answer | None:
    if not question.is_equation or any(side.kind != "ratio" for side in question.sides):
        return None
    found = judge_link(question.link, question.setting)
    # In letters, it is more often a condition than an identity.
    is_decided = found.holds or (found.verdict in FLAGGED and not question.symbols)
    return Answer(found, question.setting) if is_decided else None
