"""A result of the mechanics, with the steps that led to it."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, TypeAlias

import sympy

from derive.errors import MechanicsError
from derive.mechanics.factoring import tidy
from derive.mechanics.roots import choose

Number: TypeAlias = "Derived | sympy.Expr | Fraction | int | float"


@dataclass(frozen=True)
class Step:
    """What was done, and the expression or equation that came of it."""

    title: str
    result: sympy.Basic | None = None


@dataclass(frozen=True)
class Condition:
    """What a result takes for granted: in words, to follow "if", and as a sympy relation."""

    words: str
    relation: sympy.Basic

    def at(self, values: Mapping[sympy.Symbol, sympy.Expr]) -> Condition:
        try:
            return replace(self, relation=self.relation.xreplace(values))
        except TypeError:  # It compares what is not real there.
            return replace(self, relation=sympy.false)

    def towards(self, symbol: sympy.Symbol, goal: sympy.Expr) -> Condition:
        """A limit may lie on the edge of what an inequality allows."""
        if not self.relation.has(symbol):
            return self
        if hasattr(self.relation, "gts"):
            gap = _limit(self.relation.gts - self.relation.lts, symbol, goal)
            if not gap.has(sympy.zoo, sympy.nan):
                return replace(self, relation=gap >= 0)
        return self


def _limit(value: sympy.Expr, symbol: sympy.Symbol, goal: sympy.Expr) -> sympy.Expr:
    plain = tidy(value)
    if goal.is_infinite:
        if plain.is_rational_function(symbol):
            found = tidy(plain.xreplace({symbol: 1 / symbol})).xreplace({symbol: sympy.S.Zero})
            if not found.has(sympy.zoo, sympy.nan):
                return found
        return sympy.limit(plain, symbol, goal)
    found = plain.subs(symbol, goal)
    if plain.is_rational_function(symbol) or not found.has(sympy.zoo, sympy.nan):
        return found
    try:
        return sympy.limit(plain, symbol, goal, "+" if goal == 0 and symbol.is_positive else "+-")
    except ValueError:  # It differs on the two sides.
        return sympy.nan


def _open(conditions: Iterable[Condition]) -> tuple[Condition, ...]:
    """Those that are not known to hold. Raises MechanicsError if one is known not to."""
    found = tuple(each for each in dict.fromkeys(conditions) if each.relation is not sympy.true)
    for each in found:
        if each.relation is sympy.false:
            raise MechanicsError(f"the result holds only if {each.words}, which is not so here")
    return found


def expression(value: Number) -> sympy.Expr:
    """A float is taken as the decimal that was typed: 0.1 is 1/10."""
    if isinstance(value, Derived):
        return value.expr
    if isinstance(value, sympy.Basic):
        return value.xreplace(
            {each: sympy.Rational(str(each)) for each in value.atoms(sympy.Float)}
        )
    if isinstance(value, int | float | Fraction):
        return sympy.Rational(*Fraction(str(value)).as_integer_ratio())
    raise MechanicsError(f"{value!r} is neither a number nor a sympy expression")


def _by_name(value: sympy.Expr, values: Mapping[str, sympy.Expr]) -> sympy.Expr:
    return value.xreplace({s: values[s.name] for s in value.free_symbols if s.name in values})


def to_float(value: Number, values: Mapping[str, sympy.Expr]) -> float:
    """With `values` for its symbols, by name. Raises TypeError while symbols remain."""
    return float(_by_name(expression(value), values))


def require_positive(value: Number, what: str) -> None:
    if expression(value).is_positive is False:
        raise MechanicsError(f"{what} must be positive, but is {expression(value)}")


@dataclass(frozen=True, eq=False)
class _Bound:
    """A source with values for some of its symbols."""

    source: Any
    values: Mapping[sympy.Symbol, Number]

    def figure(self, values: Mapping[str, sympy.Expr]) -> dict[str, Any]:
        own = {
            symbol.name: _by_name(expression(value), values)
            for symbol, value in self.values.items()
        }
        figure: dict[str, Any] = self.source.figure({**values, **own})
        return figure


def _operation(
    function: Callable[[Any, Any], Any], reflected: bool = False
) -> Callable[[Derived, Number], Derived]:
    def apply(self: Derived, other: Number) -> Derived:
        operands = (self.expr, expression(other))
        return Derived.of(function(*(operands[::-1] if reflected else operands)), self, other)

    return apply


@dataclass(frozen=True, eq=False)
class Derived:
    """Arithmetic on it gives another Derived, so a check file keeps the steps without effort.

    >>> x = sympy.Symbol("x", positive=True)
    >>> (Derived(x**2) - 9).solve(x).expr
    3
    """

    expr: sympy.Expr
    steps: tuple[Step, ...] = ()
    #: The states and solutions that it came from, which reports can draw.
    sources: tuple[Any, ...] = ()
    #: Which part of its source it is, so that a drawing can set the printed value beside it.
    role: tuple[Any, ...] = ()
    #: It holds only under these. Values that break one are refused.
    conditions: tuple[Condition, ...] = ()

    @classmethod
    def of(cls, expr: sympy.Expr, *parents: object, step: str = "") -> Derived:
        if isinstance(expr, sympy.Basic) and expr.has(sympy.zoo, sympy.nan):
            raise MechanicsError("the result has no value here: it divides by zero")
        derived = [parent for parent in parents if isinstance(parent, Derived)]
        steps = {id(each): each for parent in derived for each in parent.steps}
        sources = {id(each): each for parent in derived for each in parent.sources}
        return cls(
            expr,
            (*steps.values(), *([Step(step, expr)] if step else [])),
            tuple(sources.values()),
            conditions=_open(each for parent in derived for each in parent.conditions),
        )

    def provided(self, words: str, relation: sympy.Basic | bool) -> Derived:
        """With one more condition."""
        known = {True: sympy.true, False: sympy.false}
        added = Condition(words, known[relation] if isinstance(relation, bool) else relation)
        return replace(self, conditions=_open((*self.conditions, added)))

    def _sympy_(self) -> sympy.Expr:
        """So that sympy's functions take it."""
        return self.expr

    #: Above that of sympy's expressions, so that `symbol * derived` keeps the steps.
    _op_priority = 20.0

    __add__ = _operation(operator.add)
    __sub__ = _operation(operator.sub)
    __mul__ = _operation(operator.mul)
    __truediv__ = _operation(operator.truediv)
    __pow__ = _operation(operator.pow)
    __radd__ = _operation(operator.add, reflected=True)
    __rsub__ = _operation(operator.sub, reflected=True)
    __rmul__ = _operation(operator.mul, reflected=True)
    __rtruediv__ = _operation(operator.truediv, reflected=True)

    def __neg__(self) -> Derived:
        return Derived.of(-self.expr, self)

    def subs(self, values: Mapping[sympy.Symbol, Number]) -> Derived:
        """With all the values put in at once."""
        plain = {symbol: expression(value) for symbol, value in values.items()}
        bound = replace(
            self,
            sources=tuple(_Bound(source, values) for source in self.sources),
            conditions=tuple(each.at(plain) for each in self.conditions),
        )
        found = self.expr.xreplace(plain)
        if found.has(sympy.zoo, sympy.nan, sympy.I):
            Derived.of(sympy.S.Zero, bound)  # A broken condition tells more.
            if found.has(sympy.zoo, sympy.nan) or found.is_extended_real is False:
                shown = ", ".join(f"{s} = {v}" for s, v in plain.items() if self.expr.has(s))
                raise MechanicsError(f"the result has no finite real value at {shown}")
        return Derived.of(found, bound, *values.values())

    def solve(
        self,
        unknown: sympy.Symbol,
        between: tuple[Number, Number] | None = None,
        which: str | None = None,
    ) -> Derived:
        """The value of `unknown` that makes this zero: the only one, or the only positive one.

        `between` gives other bounds. Of several, `which` takes the "least" or the "greatest".
        """
        numerator = tidy(self.expr).as_numer_denom()[0]
        if not numerator.has(unknown) or not numerator.is_polynomial(unknown):
            raise MechanicsError(f"{self.expr} = 0 is no polynomial equation in {unknown}")
        polynomial = sympy.Poly(numerator, unknown)
        if between and len(between) != 2:
            raise MechanicsError(f"`between` is (low, high), not {between!r}")
        low, high = map(expression, between or (0, sympy.oo))
        if polynomial.degree() == 1:
            root = tidy(-polynomial.nth(0) / polynomial.nth(1))
            meant = sympy.And(low < root, root < high) if between else sympy.true
        else:
            known = [each.relation for each in self.conditions if not each.relation.has(unknown)]
            root, meant = choose(polynomial, (low, high), which, known)
        solved = replace(self, conditions=tuple(c.at({unknown: root}) for c in self.conditions))
        return Derived.of(root, solved, *(between or ()), step=f"Solve for {unknown}").provided(
            f"{unknown} is the {which or 'only'} solution between {low} and {high}", meant
        )

    def limit(self, symbol: sympy.Symbol, value: Number) -> Derived:
        """As `symbol` goes to a value, which may be sympy.oo."""
        goal = expression(value)
        result = _limit(self.expr, symbol, goal)
        if result.has(sympy.zoo, sympy.nan, sympy.oo, -sympy.oo, sympy.AccumBounds, sympy.Limit):
            raise MechanicsError(f"there is no finite limit as {symbol} goes to {value}")
        near = replace(self, conditions=tuple(c.towards(symbol, goal) for c in self.conditions))
        return replace(
            Derived.of(tidy(result), near, step=f"Let {symbol} go to {value}"), role=self.role
        )

    def diff(self, symbol: sympy.Symbol) -> Derived:
        return Derived.of(
            self.expr.diff(symbol), self, step=f"Differentiate with respect to {symbol}"
        )

    def newton_step(self, unknown: sympy.Symbol) -> Derived:
        """The correction to `unknown` that one step of Newton's method towards zero gives."""
        return Derived.of(
            -self.expr / self.expr.diff(unknown), self, step=f"One Newton step in {unknown}"
        )
