"""The rectangles and bars of a section, and the neutral axis at which their forces balance."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product

import sympy

from derive.errors import MechanicsError
from derive.mechanics.derived import Condition, Derived, Number, Step, expression
from derive.mechanics.factoring import tidy
from derive.mechanics.laws import Law, Linear
from derive.mechanics.linear import integrate

_AXIS, _LEVER = sympy.Dummy("x", positive=True), sympy.Dummy("y", real=True)
#: Depths that the neutral axis lies below, and depths that it lies above.
Bounds = tuple[tuple[sympy.Expr, ...], tuple[sympy.Expr, ...]]


@dataclass(frozen=True)
class Rectangle:
    width: Number
    height: Number
    law: Law = field(default_factory=Linear)
    top: Number = 0
    #: Its initial modulus over the section's.
    modular_ratio: Number = 1

    @property
    def edges(self) -> tuple[sympy.Expr, sympy.Expr]:
        return expression(self.top), expression(self.top) + expression(self.height)


@dataclass(frozen=True)
class Bars:
    """A layer of elastic bars. The concrete that they displace is not deducted."""

    area: Number
    depth: Number
    modular_ratio: Number


def not_negative(value: sympy.Expr) -> sympy.Basic:
    known = value.is_nonnegative
    if known is None and value.free_symbols:
        return sympy.Ge(value, 0, evaluate=False)
    return sympy.S(value.evalf(30, chop=True) >= 0 if known is None else known)


def _cases(
    rectangles: Sequence[Rectangle], bars: Sequence[Bars], axis_in: Rectangle | None
) -> Iterator[tuple[sympy.Expr, Bounds]]:
    """The normal force at unit curvature, for each way in which the rectangles may be cracked."""
    ways: list[list[tuple[sympy.Expr, tuple[sympy.Expr, ...], tuple[sympy.Expr, ...]]]] = []
    for each in rectangles:
        top, bottom = each.edges
        # The depth down to which it acts, and the bounds on the axis that go with that.
        if each == axis_in:
            ways.append([(bottom if isinstance(each.law, Linear) else _AXIS, (top,), (bottom,))])
        elif isinstance(each.law, Linear):
            ways.append([(bottom, (), ())])
        else:
            ways.append([(top, (), (top,)), (_AXIS, (top,), (bottom,)), (bottom, (bottom,), ())])
    for way in product(*ways):
        below = tuple(depth for _, depths, _ in way for depth in depths)
        above = tuple(depth for _, _, depths in way for depth in depths)
        if len(below) == len(rectangles) and not above:
            continue  # Below the whole section, where nothing is left to pull.
        if any((low - high).is_nonnegative for low in (sympy.S.Zero, *below) for high in above):
            continue
        force = sum(
            expression(b.area) * expression(b.modular_ratio) * (_AXIS - expression(b.depth))
            for b in bars
        )
        for each, (end, _, _) in zip(rectangles, way, strict=True):
            stress = expression(each.width) * expression(each.modular_ratio) * _LEVER
            force += integrate(stress, _LEVER, _AXIS - end, _AXIS - each.edges[0])
        yield sympy.expand(force), (below, above)


def _rising_root(force: sympy.Expr) -> sympy.Expr:
    constant, slope, bend = (force.coeff(_AXIS, power) for power in range(3))
    if bend == 0:
        return tidy(-constant / slope)
    return (sympy.sqrt(tidy(slope**2 - 4 * bend * constant)) - slope) / (2 * bend)


def balance(
    rectangles: Sequence[Rectangle], bars: Sequence[Bars], axis_in: Rectangle | None
) -> tuple[Derived, Bounds]:
    """The neutral axis in pure bending, with every case that the symbols leave open."""
    found = []
    for force, (below, above) in _cases(rectangles, bars, axis_in):
        # The force grows with the depth of the axis, so its signs at the bounds tell the case.
        rooms = [high - low for low in below for high in above]
        rooms += [-force.xreplace({_AXIS: depth}) for depth in below]
        rooms += [force.xreplace({_AXIS: depth}) for depth in above]
        applies = sympy.And(*(not_negative(sympy.expand(room)) for room in rooms))
        if applies is not sympy.false and force.has(_AXIS):
            found.append((force, applies, (below, above)))
    if not found:
        raise MechanicsError(
            "the neutral axis does not lie in that rectangle"
            if axis_in
            else "the section cannot carry a moment: no neutral axis inside it balances the forces"
        )
    found.sort(key=lambda case: sympy.default_sort_key(case[0]))
    found = [case for case in found if case[1] is sympy.true][:1] or found
    roots = [(_rising_root(force), applies) for force, applies, _ in found]
    axis = sympy.Piecewise(*roots[:-1], (roots[-1][0], True))
    steps = (
        *(
            Step("Plane sections: integrate the stresses for the normal force", force)
            for force, _, _ in found
        ),
        Step("The forces balance at the neutral axis", axis),
    )
    words = f"the neutral axis lies in {'the chosen rectangle' if axis_in else 'the section'}"
    condition = Condition(words, sympy.Or(*(applies for _, applies in roots)))
    result = Derived.of(axis, Derived(axis, steps, conditions=(condition,)))
    return result, found[0][2] if len(found) == 1 else ((), ())
