"""Where symbols leave an order open, work one case and remember what it takes for granted."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

import sympy

from derive.errors import MechanicsError
from derive.mechanics.derived import Condition, Derived
from derive.mechanics.factoring import tidy

Values = Mapping[sympy.Symbol, sympy.Expr]
_TRIALS = 600


def typical(
    symbols: Iterable[sympy.Symbol], known: Values, suits: Callable[[Values], bool], wanted: str
) -> Values:
    """Values that suit. They depend on the symbols' names alone, so the case is always the same."""
    missing = sorted(set(symbols) - set(known), key=str)
    chance = random.Random(0)
    for _ in range(_TRIALS if missing else 1):
        values = dict(known)
        for symbol in missing:
            size = sympy.Rational(round(1009 * 2 ** chance.uniform(-3, 3)), 1009)
            values[symbol] = -size if symbol.is_nonpositive else size
        if suits(values):
            return values
    raise MechanicsError(
        f"no values were found for which {wanted}; give some with like()"
        if missing
        else f"it is not so that {wanted}"
    )


def hold(conditions: Iterable[Condition], values: Values) -> bool:
    return all(each.at(values).relation is not sympy.false for each in conditions)


@dataclass
class Case:
    """The case in which `values` lie. `assumed` gathers the comparisons that they settled."""

    values: Values
    assumed: list[Condition] = field(default_factory=list)

    def number(self, value: sympy.Expr) -> float:
        return float(sympy.S(value).xreplace(self.values).evalf(20, chop=True))

    def sign(self, first: sympy.Expr, second: sympy.Expr) -> int:
        """Of first − second. The condition admits equality, where what is integrated agrees."""
        excess = sympy.expand(first - second)
        size = self.number(excess)
        sign = (size > 0) - (size < 0)
        if excess.free_symbols:
            excess = tidy(excess)
            relation = sympy.Ge(sign * excess, 0) if sign else sympy.Eq(excess, 0)
            words = f"{first} {'=≥≤'[sign]} {second}"
            self.assumed.append(Condition(words, relation))
        return sign

    def greatest(self, values: Iterable[sympy.Expr]) -> sympy.Expr:
        candidates = sorted(set(values), key=sympy.default_sort_key)
        best = max(candidates, key=self.number)
        for other in candidates:
            self.sign(best, other)
        return best

    def qualify(self, result: Derived) -> Derived:
        once = {each.relation: each for each in self.assumed}
        return Derived.of(result.expr, result, Derived(result.expr, conditions=(*once.values(),)))
