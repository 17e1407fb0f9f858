"""The greatest value of a function that is given in stretches."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import mpmath
import sympy

from derive.errors import MechanicsError
from derive.mechanics.derived import Derived
from derive.mechanics.factoring import tidy
from derive.mechanics.framing.integrals import T
from derive.mechanics.framing.ordering import Ordering

#: From, to, and an expression in T.
Stretch = tuple[sympy.Expr, sympy.Expr, sympy.Expr]
_STEPS = 96


class Extreme(NamedTuple):
    value: Derived
    #: Of several with that value, the first.
    place: Derived


def _crossings(value: sympy.Expr, low: sympy.Expr, high: sympy.Expr) -> list[sympy.Expr]:
    with mpmath.workdps(45):
        function = sympy.lambdify(T, value, "mpmath")
        grid = mpmath.linspace(*(mpmath.mpf(str(end.evalf(45))) for end in (low, high)), _STEPS)
        points = [(t, function(t)) for t in grid]
        return [
            sympy.Rational(mpmath.nstr(mpmath.findroot(function, (a, b), solver="anderson"), 40))
            for (a, first), (b, second) in zip(points, points[1:], strict=False)
            if first * second < 0
        ]


def zeros(stretch: Stretch, order: Ordering) -> list[sympy.Expr]:
    """The places inside a stretch where it may change sign."""
    low, high, value = stretch
    found = []
    for factor in sympy.Mul.make_args(tidy(value)):
        base, power = factor.as_base_exp()
        if not base.has(T) or power.is_negative:
            continue
        polynomial = base.as_poly(T) if base.is_polynomial(T) else None
        if polynomial is not None and polynomial.degree() <= 2:
            found += [root for root in sympy.roots(polynomial) if root.is_real is not False]
        elif polynomial is not None and polynomial.domain.is_ZZ:
            found += [sympy.Rational(str(root.evalf(40))) for root in polynomial.real_roots()]
        elif base.free_symbols | (low + high).free_symbols == {T}:
            found += _crossings(base, low, high)
        else:
            raise MechanicsError("the place cannot be found in symbols; give numbers")
    return [
        root
        for root in found
        if order.sign(root - low) not in (0, -1)
        and order.sign(high - root) not in (0, -1)
        and order.compare(root, low) == order.compare(high, root)
    ]


def greatest(
    stretches: Sequence[Stretch], sign: int, order: Ordering
) -> tuple[sympy.Expr, sympy.Expr]:
    """The value and its place; with the sign -1, the least."""
    if sign not in (1, -1):
        raise MechanicsError(f"the sign is 1 for the greatest or -1 for the least, not {sign!r}")
    candidates, beaten = [], set()
    for low, high, value in stretches:
        slope = value.diff(T)
        places = [low, *order.sorted(zeros((low, high, slope), order)), high]
        rises = [
            order.sign(sign * slope.xreplace({T: (first + last) / 2}))
            for first, last in zip(places, places[1:], strict=False)
        ]
        # A place is out if the value grows on leaving it, forwards or backwards.
        for place, before, after in zip(places, [0, *rises], [*rises, 0], strict=True):
            candidates.append((tidy(value.xreplace({T: place})), place))
            if before == -1 or after == 1:
                beaten.add(candidates[-1])
    candidates = [each for each in candidates if each not in beaten]
    for value, place in candidates:
        if all(order.sign(sign * (value - other)) in (0, 1) for other, _ in candidates):
            return value, place
    raise MechanicsError(
        "which value is the greatest depends on the symbols; give numbers, or say more in the "
        "frame's `assuming`"
    )


def branches(
    value: sympy.Expr, low: sympy.Expr, high: sympy.Expr, order: Ordering
) -> list[Stretch]:
    """A value whose cases are linear inequalities in T, as stretches that have no cases."""
    tests = {r: r.gts - r.lts for r in value.atoms(sympy.Rel) if r.has(T)}
    cuts = [cut for gap in tests.values() for cut in zeros((low, high, gap), order)]
    places, found = order.sorted([low, high, *cuts]), []
    for first, last in zip(places, places[1:], strict=False):
        middle = {T: (first + last) / 2}
        truth = {
            test: sympy.true
            if order.compare(gap.xreplace(middle), sympy.S.Zero) > 0
            else sympy.false
            for test, gap in tests.items()
        }
        found.append((first, last, value.xreplace(truth)))
    return found
