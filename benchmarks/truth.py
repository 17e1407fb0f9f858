"""Whether an edit left a claim true, decided with sympy and without Derive's rules or arithmetic.

Only the reading is Derive's, so an edit that the reader overlooks never counts as harmless.
Neither does one that needs the context: False means "not shown to be true".
"""

from __future__ import annotations

import operator
import random
from functools import partial
from typing import NamedTuple

import sympy

from benchmarks.results import ClaimData, end_of
from benchmarks.subject import time_limit
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node, branch
from derive.reading.text import Text
from derive.reading.to_sympy import to_sympy

_DIGITS = 50
_POINTS = 8
_NO_VALUE = {"opaque", "apply", "alt"}
_ORDERS = {"<": operator.lt, ">": operator.gt, "≤": operator.le, "≥": operator.ge, "≠": operator.ne}


class Link(NamedTuple):
    left: Node
    sign: str
    right: Node
    #: The sides carry different units, so that their numbers alone say nothing.
    converts: bool


def left_true(claim: ClaimData, at: int, before: Text, after: Text, strict: bool = False) -> bool:
    """Of the edit of one character at offset `at`, which made `after` out of `before`.

    With `strict`, an edit that changes no value, as in a term that vanishes, is a misprint too.
    """
    old, new = _links(before, claim, at), _links(after, claim, at)
    if not new or len(old) != len(new):
        return False
    try:
        return time_limit()("truth", partial(all, map(partial(_stays_true, strict), old, new)))
    except Undecidable:
        return False


def in_file(text: Text, start: int, end: int) -> range:
    """The reader counts only what a file shows, while claims and edits count its markup too."""
    file = text.document.sources.file_at(start)
    return range(*file.stretch(start, end)) if file is text.document.sources.files[0] else range(0)


def _links(text: Text, claim: ClaimData, at: int) -> list[Link]:
    return [
        Link(
            left.node,
            relation.sign,
            right.node,
            bool(left.unit and right.unit and left.unit.value != right.unit.value),
        )
        for statement in text.statements
        if at in in_file(text, statement.start, statement.end)
        for left, relation, right in zip(
            statement.sides, statement.relations, statement.sides[1:], strict=False
        )
        if left.node and right.node and at in in_file(text, left.start, right.end)
        if claim["offset"] < in_file(text, left.start, left.end).stop
        if in_file(text, right.start, right.end).start < end_of(claim)
    ]


def _stays_true(strict: bool, old: Link, new: Link) -> bool:
    changed = [(a, b) for a, b in ((old.left, new.left), (old.right, new.right)) if a.key != b.key]
    if not changed:
        return False
    if all(_equal(a, b) for a, b in changed):
        return not strict
    if new.converts:
        return False
    if new.sign in _ORDERS:
        left, right = _number(new.left), _number(new.right)
        if left is None or right is None:
            return False
        return bool(_ORDERS[new.sign](0 if _close(left, right) else left - right, 0))
    if new.sign != "=":
        return False
    if _equal(new.left, new.right):
        return True
    # 15 : 5 = 3 does not stay true as 16 : 5 = 3; a whole number is rounded only if it was before.
    rounded = not _equal(old.left, old.right)
    return _rounds_to(new.left, new.right, rounded) or _rounds_to(new.right, new.left, rounded)


def _close(a: sympy.Expr, b: sympy.Expr) -> bool:
    finite = a.is_number and b.is_number and a.is_finite and b.is_finite
    return bool(finite and abs(a - b) <= 1e-30 * max(abs(a), abs(b)) + 1e-100)


def _equal(first: Node, second: Node) -> bool:
    """At random points of either sign, and for both signs of a ±."""
    if (first.kinds | second.kinds) & _NO_VALUE:
        return False
    rng = random.Random(0)
    for lower in (False, True):
        a, b = (to_sympy(branch(side, lower)).doit() for side in (first, second))
        letters = sorted(a.free_symbols | b.free_symbols, key=str)
        for _ in range(_POINTS if letters else 1):
            point = {letter: sympy.Float(rng.uniform(-3, 3), 2 * _DIGITS) for letter in letters}
            if not _close(a.evalf(_DIGITS, subs=point), b.evalf(_DIGITS, subs=point)):
                return False
    return True


def _number(node: Node) -> sympy.Expr | None:
    if not node.closed or node.kinds & {*_NO_VALUE, "pm", "mp"}:
        return None
    value = to_sympy(node).doit()
    value = value if value.is_Rational else value.evalf(_DIGITS)
    return value if value.is_Number and value.is_finite else None


def _rounds_to(working: Node, result: Node, whole_too: bool) -> bool:
    """The result is the working's value rounded or cut off: 3,68 or 3,67 for 3.675."""
    true, sign = _number(working), 1
    while result.kind in ("neg", "pos", "group"):
        sign, result = -sign if result.kind == "neg" else sign, result.args[0]
    if true is None or result.kind != "num" or (result.value.whole and not whole_too):
        return False
    printed, step = (
        sympy.Rational(*each.as_integer_ratio()) for each in (result.value.value, result.value.step)
    )
    steps = (sign * true - printed) / step
    return bool(-0.5 <= steps < 1)
