r"""Both sides are numbers, so they are recomputed.

Two plain numbers that differ are never accused: the text then means more than the formula says.
A value that an author adopts for π is at most queried.

Fails:
    $$6.5 \cdot 0.297 = 1.39$$

Passes:
    $$6.5 \cdot 0.297 = 1.93$$
"""

from __future__ import annotations

from derive.claims import FLAGGED, Verdict
from derive.computing.comparing.findings import Finding
from derive.computing.comparing.links import judge_link
from derive.computing.identity import is_complex
from derive.context import cues
from derive.context.near_identity import misprinted_identity
from derive.context.questions import Answer, Question
from derive.reading.formulas.nodes import CALCULUS, is_bare_number, is_vulgar_fraction

_ADOPTED = "it may be a value that the text adopts for the constant, or another use of its letter"


def _are_plain_numbers(question: Question) -> bool:
    left, right = question.link.left.unit, question.link.right.unit
    if left and question.right.kind == "percent":
        return is_bare_number(question.left)
    if question.left.kind == "num" and question.left.value.whole and question.right.kind == "mixed":
        return not (left and right)
    # 3½ = 3,6 is a slip, but 3½ = 1,7 is in two measures.
    if question.left.kind == "mixed" and question.right.kind == "num" and not (left and right):
        whole = question.left.args[0]
        return whole.kind == "num" and not 0 <= question.right.value.value - whole.value.value <= 1
    if question.link.sign == "~":  # 60 ~ 70 is a range.
        is_fraction = all(map(is_vulgar_fraction, question.sides))
        return is_fraction or all(map(is_bare_number, question.sides))
    converts = left and right and left.value != right.value
    return all(map(is_bare_number, question.sides)) and not converts


def decide(question: Question) -> Answer | None:
    link, setting = question.link, question.setting
    if not all(side.closed and not is_complex(side) for side in question.sides):
        return None
    if link.sign not in "=~" or question.kinds & CALCULUS:
        return None
    # Two plain numbers that differ are not accused, so two that agree have passed no check.
    if link.repeats and _are_plain_numbers(question) and link.left.unit is link.right.unit is None:
        if not question.book.stands_alone(question.statement):
            return Answer(Finding(Verdict.GIVEN, "the same number stands on both sides"), setting)
    found = judge_link(link, setting)
    if found.verdict in FLAGGED and _are_plain_numbers(question):
        reason = "two plain numbers are compared, so the text means more than the formula says"
        return Answer(Finding(Verdict.UNCHECKED, reason), setting)
    if found.suspected and (answer := misprinted_identity(question)):
        return answer
    if not any(side.kind == "const" for side in question.sides):
        is_near = found.verdict == Verdict.ERRATUM and found.is_near
        has_constant = "const" in question.kinds and not found.result
        is_rough = is_near and (has_constant or cues.is_approximate(question.statement))
        return Answer(found, setting, doubt="it may be meant as an approximation" * is_rough)
    digits = found.result.node.value.digits if found.result else 0
    # One digit agrees by chance, and a value of a few digits may be adopted or measured.
    if (found.result and digits < 2) or (found.verdict in FLAGGED and digits < 5):
        return Answer(Finding(Verdict.UNCHECKED, _ADOPTED), setting)
    return Answer(found, setting, doubt=_ADOPTED)
