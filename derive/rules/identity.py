r"""An equation in letters is the same on both sides, or one slip away from that.

Most equations in a book are no identities, so a false one is raised only where one slip restores
it, and its form and its neighbours show that it is meant as an identity.

Fails:
    $$(a + b)^2 = a^2 + 3ab + b^2$$

Passes:
    $$(a + b)^2 = a^2 + 2ab + b^2$$
"""

from __future__ import annotations

from derive.claims import Verdict
from derive.computing.comparing.findings import Finding
from derive.computing.comparing.links import Link, judge_link
from derive.computing.degenerate import degenerate_parts
from derive.computing.trees import defines
from derive.context.letters import may_be_no_product
from derive.context.near_identity import misprinted_identity
from derive.context.questions import Answer, Question
from derive.reading.formulas.nodes import CALCULUS


def _applies(question: Question) -> bool:
    is_definition = defines(*question.sides) and not degenerate_parts(*question.sides)
    return (
        question.is_equation and not is_definition and not question.kinds & (CALCULUS | {"opaque"})
    )


def _may_name_figures(question: Question) -> bool:
    """ABB' = B'BA may speak of angles, and KC1 = ½ KC2 of numbered points."""
    are_capitals = len(question.symbols) > 1 and all(name[0].isupper() for name in question.symbols)
    if not are_capitals or not question.kinds <= {"sym", "mul", "num", "frac"}:
        return False
    repeats_letter = len(question.left.args) > len(question.symbols)
    return (
        repeats_letter
        if "num" not in question.kinds
        else may_be_no_product(question.statement, question.index)
    )


def decide(question: Question) -> Answer | None:
    if question.link.repeats and question.left.kind == question.right.kind == "sym":
        return Answer(
            Finding(Verdict.GIVEN, "the same letter stands on both sides"), question.setting
        )
    holds = _applies(question) and question.plain.holds and not _may_name_figures(question)
    return Answer(question.plain, question.setting) if holds else None


def suspect(question: Question, follows: bool) -> Answer | None:
    statement, last, right = question.statement, question.index + 2, question.right
    following = statement.sides[last].node if last < len(statement.sides) else None
    if following and degenerate_parts(following, following) < degenerate_parts(right, right):
        if judge_link(Link.of(statement, last - 1, last), question.book.bare).holds:
            return None  # Terms that cancel are meant so where the chain goes on to cancel them.
    return misprinted_identity(question, follows) if _applies(question) else None
