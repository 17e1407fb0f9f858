"""Split values that have cases, as a T-beam's neutral axis has, into one set for each case.

Random points show which cases can occur, so that none is made of conditions that contradict.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import sympy

from derive.errors import MechanicsError

_POINTS = 4000
_MOST_CASES = 32
_SWITCHES = (sympy.Piecewise, sympy.Max, sympy.Min)
_Point = tuple[float, ...]


@dataclass(frozen=True)
class Split:
    values: sympy.Tuple
    #: The relations that tell this case from the others.
    where: tuple[sympy.Basic, ...] = ()


def has_cases(value: sympy.Basic) -> bool:
    return bool(value.has(*_SWITCHES))


def _points(symbols: Sequence[sympy.Symbol]) -> Iterator[_Point]:
    """Of like and of very unlike sizes. A symbol with no stated sign is mostly positive."""
    draw = random.Random(0)
    for number in range(_POINTS if symbols else 1):
        spread = (1, 4)[number % 2]
        yield tuple(
            10 ** draw.uniform(-spread, spread)
            * (-1 if s.is_nonpositive or (not s.is_nonnegative and draw.random() < 0.2) else 1)
            for s in symbols
        )


def _truth(
    relation: sympy.Basic, symbols: Sequence[sympy.Symbol]
) -> Callable[[_Point], bool | None]:
    function = sympy.lambdify(symbols, relation, "math", dummify=True)

    def at(point: _Point) -> bool | None:
        try:
            return bool(function(*point))
        except (ArithmeticError, ValueError, TypeError, NameError):
            return None

    return at


def _fork(switch: sympy.Expr) -> tuple[sympy.Basic, sympy.Expr, sympy.Expr]:
    """A relation, and what the switch is if that holds and if not."""
    first, *rest = switch.args
    if isinstance(switch, sympy.Piecewise):
        return first.cond, first.expr, sympy.Piecewise(*rest) if rest else sympy.nan
    other = switch.func(*rest, evaluate=False)
    compare = sympy.Ge if isinstance(switch, sympy.Max) else sympy.Le
    return compare(first, other, evaluate=False), first, other


def _put(value: sympy.Basic, switch: sympy.Expr, branch: sympy.Expr) -> sympy.Basic:
    """As xreplace, but sympy is very slow to compare the arguments of Max and Min again."""
    if value == switch:
        return branch
    if not value.has(switch):
        return value
    args = (_put(arg, switch, branch) for arg in value.args)
    is_extreme = isinstance(value, sympy.Max | sympy.Min)
    return value.func(*args, evaluate=False) if is_extreme else value.func(*args)


def _split(case: Split, symbols: Sequence[sympy.Symbol], points: list[_Point]) -> Iterator[Split]:
    innermost = [s for s in case.values.atoms(*_SWITCHES) if not any(map(has_cases, s.args))]
    if not innermost:
        yield case
        return
    switch = min(innermost, key=sympy.default_sort_key)
    relation, if_so, if_not = _fork(switch)
    truths = list(map(_truth(relation, symbols), points))
    for truth, branch in ((True, if_so), (False, if_not)):
        if inside := [p for p, found in zip(points, truths, strict=True) if found is truth]:
            stated = (relation if truth else ~relation,) if (not truth) in truths else ()
            narrower = Split(_put(case.values, switch, branch), (*case.where, *stated))
            yield from _split(narrower, symbols, inside)


def split(values: sympy.Tuple, conditions: Sequence[sympy.Basic]) -> list[Split]:
    """The cases that occur where the conditions hold."""
    symbols = sorted(sympy.Tuple(values, *conditions).free_symbols, key=str)
    points = list(_points(symbols))
    for condition in conditions:
        holds = _truth(condition, symbols)
        # Random points meet no equation.
        points = [point for point in points if holds(point) is not False] or points
    found = []
    for case in _split(Split(values), symbols, points):
        found.append(case)
        if len(found) > _MOST_CASES:
            raise MechanicsError(
                f"the values have over {_MOST_CASES} cases; give numbers or an order"
            )
    if not found:
        raise MechanicsError("the values have cases, and none was found to occur; give numbers")
    return found
