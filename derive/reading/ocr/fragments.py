"""Tell a formula that is only a piece of one. Its cut side is neither proved nor accused."""

from __future__ import annotations

import re

from derive.basics.regexes import regex
from derive.languages import words_of
from derive.reading.document import Formula
from derive.reading.ocr.edges import edge_signs, is_arithmetic, is_sign_of_number, kind, visible
from derive.reading.ocr.page_breaks import is_page_break
from derive.reading.statements import has_relation

BEGINS_EARLIER = "the formula begins before its first sign, and that part could not be joined to it"
GOES_ON = "the formula goes on after its last sign, and that part could not be joined to it"

_OPERAND = r"(?:[\d)½¼¾²³]|(?<![^\s(])[^\W\d_]|\d ?[a-z]{1,4}\.?)"
_SIGN_BEFORE = words_of().pattern(
    rf"(?:{_OPERAND} ?(?:[+×·÷−/]|<operator>)|\d x|\d ?[+×·÷−-] ?\d[\d.,]* ?-|[ \n][×÷]|√)\s*\Z"
)
_SIGN_AFTER = words_of().pattern(
    r" ?(?:[+×·÷−/]|x(?= \d)|<operator>)[ \n]{0,2}(?:[\d(]|[^\W\d_]\b)|[<]sup>\d|[²³]"
)
_ONLY_A_SIGN = regex(r" ?[+×·÷−] ?\n? ?")
_SENTENCE = regex(r"[a-z]{2}[,:]\s*$")


def is_unfinished(formula: Formula) -> bool:
    """It has no closing stop, and its last side is still a calculation."""
    signs = visible(formula.tokens)
    if not signs or kind(edge_signs(formula)[1]) in ("sep", "point") or "\\tag" in signs:
        return False
    cut = max((at for at, sign in enumerate(signs) if kind(sign) == "rel"), default=-1)
    return cut < 0 or any(map(is_arithmetic, signs[cut + 2 :]))


def _is_numeric(formula: Formula) -> bool:
    return not any(token.text.isalpha() and len(token.text) == 1 for token in formula.tokens)


def _is_carried_on(previous: Formula, formula: Formula) -> bool:
    """`formula` begins with a plus or a minus. Is that the sign of its first term, or more?"""
    gap = formula.before
    if not is_unfinished(previous) or _SENTENCE.search(gap):
        return False
    if gap.strip():
        is_cut = formula.display and previous.display and not has_relation(formula.tokens)
        return is_page_break(gap) or (is_cut and edge_signs(formula)[0] == "+")
    if formula.in_table or is_sign_of_number(edge_signs(previous)[0]):
        return False
    return (
        _is_numeric(formula) or edge_signs(formula)[0] == "+" or not has_relation(previous.tokens)
    )


def _is_left_open(previous: Formula, formula: Formula) -> bool:
    """`previous` ends with an operator."""
    if len(visible(previous.tokens)) < 2 or formula.in_table or _SENTENCE.search(formula.before):
        return False
    is_near = not formula.before.strip() or is_page_break(formula.before)
    # 3.14+ is a number with more digits to come.
    return is_near or (previous.display and formula.display and len(formula.before) < 600)


def begins_earlier(previous: Formula | None, formula: Formula) -> bool:
    first, before = edge_signs(formula)[0], formula.before[-40:]
    if is_arithmetic(first) and not is_sign_of_number(first):
        return first not in ("\\cdot", "·")  # That can be a raised decimal point.
    if previous and is_arithmetic(edge_signs(previous)[1]) and _is_left_open(previous, formula):
        return True
    if previous and is_sign_of_number(first) and _is_carried_on(previous, formula):
        return True
    if formula.in_table or not before.strip():
        return False
    if previous and not formula.display and _ONLY_A_SIGN.fullmatch(formula.before):
        return True
    if kind(first) == "script":
        return before[-1].isalnum() or before[-1] == ")"
    is_same_paragraph = formula.display or not re.search(r"\n\s*\n\s*\Z", before)
    return bool(is_same_paragraph and _SIGN_BEFORE.search(before))


def goes_on(formula: Formula, following: Formula | None) -> bool:
    last = edge_signs(formula)[1]
    if formula.in_table or kind(last) in ("sep", "point"):
        return False
    if not formula.display and _SIGN_AFTER.match(formula.after):
        return True
    if not following:
        return False
    first = edge_signs(following)[0]
    if is_arithmetic(last):
        return _is_left_open(formula, following)
    if not formula.display and _ONLY_A_SIGN.fullmatch(following.before):
        return True
    if is_sign_of_number(first):
        return _is_carried_on(formula, following)
    is_near = not following.before.strip() or is_page_break(following.before)
    return is_arithmetic(first) and is_near and len(visible(following.tokens)) > 1
