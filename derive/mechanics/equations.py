"""State a balance, a constraint or a law as an equation, and solve several together.

A model's own unknowns are dummies, so that they cannot be taken for a caller's symbols.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

import sympy

from derive.errors import MechanicsError
from derive.mechanics.derived import Derived, Number, Step, expression


def equation(title: str, left: Number, right: Number = 0) -> Derived:
    """Its value is what is left over, which must be zero."""
    sides = expression(left), expression(right)
    rest = Derived.of(sides[0] - sides[1], left, right)
    return replace(rest, steps=(*rest.steps, Step(title, sympy.Eq(*sides, evaluate=False))))


def solved(unknown: sympy.Symbol, *stated: Derived, others: Sequence[sympy.Symbol] = ()) -> Derived:
    """`others` are eliminated. An unknown that is declared positive takes no negative root.

    >>> x, y = sympy.symbols("x y", positive=True)
    >>> solved(x, equation("a", x * y, 8), equation("b", x, 2 * y), others=[y]).expr
    4
    """
    found = sympy.solve([each.expr for each in stated], [unknown, *others], dict=True, check=False)
    values = [each[unknown] for each in found if unknown in each]
    if len(values) > 1 and unknown.is_positive:
        values = [each for each in values if not each.could_extract_minus_sign()]
    if len(values) != 1 or values[0].has(*others):
        raise MechanicsError(f"the equations do not settle {unknown}")
    return Derived.of(sympy.factor(values[0]), *stated, step=f"Solve for {unknown}")


def stepped(title: str, value: Number) -> Derived:
    return Derived.of(expression(value), value, step=title)


def summed(title: str, part: Number, over: sympy.Symbol, low: Number, high: Number) -> Derived:
    """Of a part that is finite between the limits."""
    primitive = sympy.integrate(sympy.expand(expression(part)), over, conds="none")
    whole = primitive.subs(over, expression(high)) - primitive.subs(over, expression(low))
    return Derived.of(sympy.factor(whole), part, low, high, step=title)


def grown(title: str, value: sympy.Symbol, gain: Number, start: Number, span: Number) -> Derived:
    """`value` after `span`, if it grows from `start` by `gain`, which is in proportion to it."""
    factor = sympy.cancel(expression(gain) / value)
    if factor.has(value):
        raise MechanicsError(f"the gain is not in proportion to {value}")
    law = equation(title, sympy.Symbol(f"{value.name}'"), gain)
    end = expression(start) * sympy.exp(factor * expression(span))
    return Derived.of(end, law, start, span, step="Separate the variables, and integrate")


def elastic_work(movement: Callable[[sympy.Expr], Number], load: Number) -> Derived:
    """Of a load that grows slowly from nothing. `movement` is that of its point, along it."""
    part = sympy.Dummy("q", positive=True)
    moved = movement(part)
    rate = Derived.of(expression(moved).diff(part), moved)
    return summed("Sum the work of the load as it grows from nothing", part * rate, part, 0, load)
