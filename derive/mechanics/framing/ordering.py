"""Which of two expressions is the greater, given inequalities such as a < l."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cmp_to_key, lru_cache

import sympy

from derive.errors import MechanicsError
from derive.mechanics.derived import Condition, Derived, expression
from derive.mechanics.factoring import tidy

#: A sum of monomials by their coefficients, and whether it is positive or only not negative.
_Inequality = tuple[dict[sympy.Expr, sympy.Expr], bool]


def _terms(value: sympy.Expr) -> dict[sympy.Expr, sympy.Expr]:
    return dict(sympy.expand(value).as_coefficients_dict())


def _contradict(rows: list[_Inequality]) -> bool:
    """Fourier-Motzkin elimination, with each monomial as an unknown of its own."""
    monomials = sorted({m for terms, _ in rows for m in terms}, key=sympy.default_sort_key)
    rows = rows + [({m: sympy.S.One}, bool(m.is_positive)) for m in monomials if m.is_nonnegative]
    for m in monomials:
        above = [row for row in rows if row[0].get(m, 0) > 0]
        below = [row for row in rows if row[0].get(m, 0) < 0]
        if len(above) * len(below) > 400:
            return False
        rows = [row for row in rows if not row[0].get(m, 0)] + [
            ({k: a.get(k, 0) * -b[m] + b.get(k, 0) * a[m] for k in a | b}, strict or other)
            for a, strict in above
            for b, other in below
        ]
    return any(strict for _, strict in rows)


@lru_cache(maxsize=1024)
def _fact(relation: sympy.Rel) -> sympy.Expr:
    """What an inequality says is not negative, without the factors that are positive anyway."""
    factors = sympy.Mul.make_args(tidy(relation.gts - relation.lts))
    return sympy.Mul(*(factor for factor in factors if not factor.is_positive))


@lru_cache(maxsize=4096)
def _sign(value: sympy.Expr, facts: tuple[sympy.Expr, ...]) -> int | None:
    if value.is_number:
        number = value.evalf(50)
        if not number.is_comparable:
            return None
        # Lengths and integrals may have been rounded to more digits than this.
        return 0 if abs(number) < 1e-35 else 1 if number > 0 else -1
    if value.is_nonnegative or value.is_nonpositive:
        return 1 if value.is_nonnegative else -1
    if value.is_Pow:
        base = _sign(value.base, facts)
        if base is not None and value.exp.is_Integer:
            return abs(base) if value.exp.is_even else base
        return 1 if base == 1 else None
    if value.is_Mul:
        product = 1
        for factor in value.args:
            sign = _sign(factor, facts)
            if sign is None:
                return None
            product *= sign
        return product
    if isinstance(value, sympy.sin | sympy.cos):
        angle = value.args[0] + (sympy.pi / 2 if isinstance(value, sympy.cos) else 0)
        if _sign(angle, facts) == _sign(sympy.pi - angle, facts) == 1:
            return 1
    roots = [p for p in value.atoms(sympy.Pow) if p.exp is sympy.S.Half and p.free_symbols]
    if roots and value.is_Add:
        # Of two terms with opposite signs, that with the greater square decides.
        plain, rooted = value.as_independent(max(roots, key=sympy.default_sort_key), as_Add=True)
        first, second = (_sign(tidy(p), facts) if p != value else None for p in (plain, rooted))
        gap = tidy(sympy.expand(plain**2 - rooted**2))
        if first and second and len(gap.atoms(sympy.Pow) & set(roots)) < len(roots):
            larger = 1 if first == second else _sign(gap, facts)
            if larger is not None:
                return first * larger
    known = [(_terms(fact), False) for fact in facts]
    return next((s for s in (1, -1) if _contradict([*known, (_terms(-s * value), True)])), None)


@dataclass(frozen=True)
class Ordering:
    conditions: tuple[Condition, ...] = ()

    def sign(self, value: sympy.Expr) -> int | None:
        """1 if it is never negative, -1 if never positive, 0 if zero, and None if not known."""
        facts = tuple(_fact(c.relation) for c in self.conditions if hasattr(c.relation, "gts"))
        return _sign(tidy(expression(value)), facts)

    def compare(self, first: sympy.Expr, second: sympy.Expr) -> int:
        sign = self.sign(first - second)
        if sign is None:
            raise MechanicsError(
                f"it is not known which of {first} and {second} is greater; give numbers, or say "
                f"so in the frame's `assuming`"
            )
        return sign

    def sorted(self, values: Iterable[sympy.Expr]) -> list[sympy.Expr]:
        found = sorted(dict.fromkeys(map(tidy, values)), key=cmp_to_key(self.compare))
        return [v for i, v in enumerate(found) if not i or self.compare(v, found[i - 1])]

    def size(self, value: sympy.Expr) -> sympy.Expr:
        sign = self.sign(value)
        return abs(value) if sign is None else sign * value

    def root(self, square: sympy.Expr) -> sympy.Expr:
        """With no Abs where the sign is known."""
        outside, inside = sympy.S.One, sympy.S.One
        for factor in sympy.Mul.make_args(tidy(square)):
            base, power = factor.as_base_exp()
            if power.is_even and self.sign(base) is not None:
                outside *= self.size(base) ** (power / 2)
            else:
                inside *= factor
        return outside * sympy.sqrt(inside)

    def given(self, words: str, larger: sympy.Expr, smaller: sympy.Expr) -> Ordering:
        """With larger ≥ smaller as a condition, unless that is known. Refuses the opposite."""
        sign = self.sign(larger - smaller)
        if sign in (0, 1):
            return self
        relation = sympy.false if sign == -1 else larger >= smaller
        return Ordering(self.carrier.provided(words, relation).conditions)

    @property
    def carrier(self) -> Derived:
        """A parent for Derived.of that hands on the conditions."""
        return Derived(sympy.S.Zero, conditions=self.conditions)
