r"""A derivative, an integral, or a finite sum or product is worked out.

An integral with no limits is tested by differentiating both sides.

Fails:
    $$\frac{d}{dx} x^3 = 3x^3$$

Passes:
    $$\int x \cos x \, dx = x \sin x + \cos x + C$$
"""

from __future__ import annotations

from dataclasses import replace

from derive.claims import FLAGGED
from derive.computing.degenerate import degenerate_parts
from derive.computing.trees import defines, has_limits, of_kind
from derive.context import cues
from derive.context.near_identity import misprinted_identity
from derive.context.questions import Answer, Question
from derive.reading.formulas.nodes import CALCULUS


def _applies(question: Question) -> bool:
    is_definition = defines(*question.sides) and not degenerate_parts(*question.sides)
    has_value = "opaque" not in question.kinds or "int" in question.kinds
    return (
        question.is_equation and bool(question.kinds & CALCULUS) and has_value and not is_definition
    )


def _is_worked_out(question: Question) -> bool:
    """Of a function in print, set against its value."""
    left, right = question.sides
    return (left.closed and right.closed) or (
        not right.kinds & CALCULUS
        and "apply" not in question.kinds
        and len(left.symbols) <= 1
        and right.symbols <= left.symbols | {"C", "c"}
        and not (left.symbols and ("int" in left.kinds or right.key == "0"))
        and not question.is_assumed
        and not cues.speaks_of_equations(question.statement)
    )


def decide(question: Question) -> Answer | None:
    holds = _applies(question) and question.plain.holds
    return Answer(question.plain, question.setting) if holds else None


def suspect(question: Question, follows: bool) -> Answer | None:
    if not _applies(question):
        return None
    if question.plain.verdict in FLAGGED and not follows and _is_worked_out(question):
        return Answer(question.plain, question.book.bare)
    definite = sum(map(has_limits, of_kind("int", *question.sides)))
    # Each slip would cost a quadrature for each, and the words seldom leave so many letters free.
    if definite > 2 or (definite and len(question.symbols) > 4):
        return None
    if not (definite and question.symbols):
        return misprinted_identity(question, follows)
    # An integral that vanishes does so for whole or special values of its letters.
    answer = misprinted_identity(question, follows) if question.right.key != "0" else None
    return answer and replace(answer, doubt="the words may restrict the letters of the integral")
