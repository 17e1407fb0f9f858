"""Exact proof: both sides as quotients of polynomials, with FLINT.

Whatever is not rational (a root, a sine, an unknown function) counts as a variable of its own.
That can miss a proof, but it cannot make a wrong one.
"""

from __future__ import annotations

from math import comb
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx

from derive import limits
from derive.errors import Singular, Undecidable
from derive.exact import Fraction
from derive.reading.formulas.nodes import Node, difference, exact, unsigned

RATIONAL = frozenset("num exact add mixed mul pos neg inv frac group about angle".split())
_Quotient = tuple[Any, Any]


def _whole_exponent(node: Node) -> int | None:
    sign, inner = unsigned(node.args[1])
    value = (
        inner.value.value if inner.kind == "num" else inner.value if inner.kind == "exact" else None
    )
    return sign * value.numerator if value is not None and value.denominator == 1 else None


class Ring:
    """The polynomials in the variables of one tree."""

    def __init__(self, node: Node) -> None:
        self.atoms: dict[str, Node] = {}
        seen, pending = set(), [node]
        while pending:
            part = pending.pop()
            if part.kind in RATIONAL:
                if part.args and part not in seen:
                    seen.add(part)
                    pending += part.args
            elif part.kind == "pow" and _whole_exponent(part) is not None:
                pending.append(part.args[0])
            else:
                self.atoms[part.key] = part
        self.atoms = dict(sorted(self.atoms.items()))
        self._context = fmpq_mpoly_ctx.get(("x", max(len(self.atoms), 1)), "lex")
        self._variables = dict(zip(self.atoms, self._context.gens(), strict=False))
        self._one = self._context.constant(1)
        self._done: dict[Node, _Quotient] = {}
        self.numerator, self.denominator = self._quotient(node)

    def _quotient(self, node: Node) -> _Quotient:
        kind, one = node.kind, self._one
        if kind in ("num", "exact"):
            value = node.value.value if kind == "num" else node.value
            return self._context.constant(
                value.numerator
                if value.denominator == 1
                else fmpq(value.numerator, value.denominator)
            ), one
        if kind not in RATIONAL and (kind != "pow" or _whole_exponent(node) is None):
            return self._variables[node.key], one
        if node not in self._done:
            self._done[node] = self._combine(node)
        return self._done[node]

    def quotient(self, node: Node) -> _Quotient:
        """Numerator and denominator of a part of the tree."""
        return self._quotient(node)

    def _combine(self, node: Node) -> _Quotient:
        kind, one = node.kind, self._one
        above, below = self._quotient(node.args[0])
        if kind == "neg":
            return -above, below
        if kind == "inv":
            return self._inverse(above, below)
        if kind == "pow":
            count = _whole_exponent(node) or 0
            above, below = self._inverse(above, below) if count < 0 else (above, below)
            return self._power(above, abs(count)), one if below is one else self._power(
                below, abs(count)
            )
        for arg in node.args[1:]:
            top, bottom = (
                self._inverse(*self._quotient(arg)) if kind == "frac" else self._quotient(arg)
            )
            if (len(above) + len(below)) * (len(top) + len(bottom)) > 100 * limits.POLYNOMIAL_TERMS:
                raise Undecidable("its expansion is too large")
            if below is one and bottom is one:
                above = above + top if kind in ("add", "mixed") else above * top
                continue
            above = above * bottom + top * below if kind in ("add", "mixed") else above * top
            below = below * bottom
            common = above.gcd(below)
            above, below = above / common, below / common
        return above, below

    def _inverse(self, above: Any, below: Any) -> _Quotient:
        if above.is_zero():
            raise Singular("it divides by zero")
        return (below / above, self._one) if above.is_constant() else (below, above)

    @staticmethod
    def _power(base: Any, count: int) -> Any:
        terms = len(base)
        if count > 3:
            degree_bound = (
                comb(
                    int(base.total_degree()) * count + base.context().nvars(),
                    base.context().nvars(),
                )
                if terms > 0 and count < 5_000
                else 0
            )
            if count >= 5_000 or (
                terms > 1
                and min(comb(terms + count - 1, count), degree_bound) > limits.POLYNOMIAL_TERMS
            ):
                raise Undecidable("its expansion is too large")
        return base**count

    def tree(self, polynomial: Any) -> Node:
        terms = []
        for powers, coefficient in polynomial.terms():
            factors = [exact(Fraction(int(coefficient.p), int(coefficient.q)))]
            for atom, count in zip(self.atoms.values(), powers, strict=False):
                if count:
                    factors.append(atom if count == 1 else Node("pow", (atom, exact(int(count)))))
            terms.append(Node("mul", tuple(factors)) if len(factors) > 1 else factors[0])
        return Node("add", tuple(terms)) if len(terms) > 1 else terms[0] if terms else exact(0)

    def coefficients(self, polynomial: Any, key: str) -> list[Any]:
        """The polynomial by rising powers of one variable."""
        index = list(self.atoms).index(key)
        rows: list[dict[tuple[int, ...], Any]] = [
            {} for _ in range(int(polynomial.degrees()[index]) + 1)
        ]
        for powers, coefficient in polynomial.terms():
            rows[powers[index]][(*powers[:index], 0, *powers[index + 1 :])] = coefficient
        return [self._context.from_dict(row) for row in rows]


def same_normal_form(left: Node, right: Node) -> bool:
    try:
        return bool(Ring(difference(left, right)).numerator.is_zero())
    except Undecidable:
        return False
