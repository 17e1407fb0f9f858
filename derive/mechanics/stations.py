"""Which of two places along a line comes first, when both may be symbols."""

from __future__ import annotations

from typing import Literal, TypeAlias

import sympy

from derive.errors import MechanicsError

#: Where a force or a couple acts, a result has one value just left of it and one just right.
Side: TypeAlias = Literal["left", "right"]


def is_past(
    x: sympy.Expr, place: sympy.Expr, side: Side, ends: tuple[sympy.Expr, sympy.Expr]
) -> sympy.Basic:
    """True, false, or the relation that decides. Both are taken to lie between the `ends`."""
    if side not in ("left", "right"):
        raise MechanicsError(f"a side is 'left' or 'right', not {side!r}")
    if place.is_infinite:
        return sympy.true if place.is_extended_negative else sympy.false
    gap = sympy.factor(x - place)
    if gap == 0:
        return sympy.true if side == "right" else sympy.false
    for measure in (gap, sympy.factor(gap / (ends[1] - ends[0]))):
        if measure.is_positive or measure.is_negative:
            return sympy.true if measure.is_positive else sympy.false
    if side == "right" and (place == ends[0] or x == ends[1]):
        return sympy.true
    if side == "left" and (place == ends[1] or x == ends[0]):
        return sympy.false
    return x >= place if side == "right" else x > place


def either(relation: sympy.Basic, if_so: sympy.Expr, if_not: sympy.Expr) -> sympy.Expr:
    return sympy.Piecewise((if_so, relation), (if_not, True))


def within(x: sympy.Expr, ends: tuple[sympy.Expr, sympy.Expr]) -> sympy.Basic:
    gaps = (sympy.factor(gap) for gap in (x - ends[0], ends[1] - x))
    return sympy.And(*(gap >= 0 for gap in gaps if not gap.has(sympy.oo)))
