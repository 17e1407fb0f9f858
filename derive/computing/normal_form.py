"""Exact proof: both sides as quotients of polynomials, with FLINT.

Whatever is not rational (a root, a sine, an unknown function) counts as a variable of its own.
That can miss a proof, but it cannot make a wrong one.
"""

from __future__ import annotations

from functools import lru_cache, partial
from math import comb, lcm
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx

from derive.basics import limits
from derive.basics.exact import Fraction
from derive.computing.programs import PLACE, TRANSPARENT, Operation, Program, Step
from derive.computing.trees import as_fraction, as_integer, of_kind
from derive.errors import Singular, Undecidable
from derive.reading.formulas.nodes import Node, difference, exact, product

RATIONAL = frozenset("num exact add mixed mul pos neg inv frac group about angle".split())
_Quotient = tuple[Any, Any]
_I = Node("const", (), "i")
#: Each is a quotient of two among the sine, the cosine and 1.
_CIRCULAR = {"sin": "s1", "cos": "c1", "tan": "sc", "cot": "cs", "sec": "1c", "csc": "1s"}


def _inverse(quotient: _Quotient) -> _Quotient:
    above, below = quotient
    if above.is_zero():
        raise Singular("it divides by zero")
    return (below / above, above / above) if above.is_constant() else (below, above)


def _combined(is_sum: bool, first: _Quotient, second: _Quotient) -> _Quotient:
    (above, below), (top, bottom) = first, second
    if (len(above) + len(below)) * (len(top) + len(bottom)) > 100 * limits.POLYNOMIAL_TERMS:
        raise Undecidable("its expansion is too large")
    if below.is_one() and bottom.is_one():
        return above + top if is_sum else above * top, below
    above, below = above * bottom + top * below if is_sum else above * top, below * bottom
    common = above.gcd(below)
    return above / common, below / common


def _raised(base: Any, count: int) -> Any:
    terms, width = len(base), base.context().nvars()
    if base.is_one() and count < 5_000:
        return base
    if count >= 5_000 or (
        count > 3
        and terms > 1
        and min(
            comb(terms + count - 1, count), comb(int(base.total_degree()) * count + width, width)
        )
        > limits.POLYNOMIAL_TERMS
    ):
        raise Undecidable("its expansion is too large")
    return base**count


def _power(count: int, base: _Quotient) -> _Quotient:
    above, below = _inverse(base) if count < 0 else base
    return _raised(above, abs(count)), _raised(below, abs(count))


_OPERATIONS = {
    **dict.fromkeys(TRANSPARENT),
    **dict.fromkeys(("add", "mixed"), partial(_combined, True)),
    "mul": partial(_combined, False),
    "neg": lambda quotient: (-quotient[0], quotient[1]),
    "inv": _inverse,
    "frac": lambda above, below: _combined(False, above, _inverse(below)),
}


@lru_cache(maxsize=4096)
def _constant(above: int, below: int) -> Operation:
    value = fmpq(above, below)
    return lambda ring: (ring._one * value, ring._one)


class Ring:
    """The polynomials in the variables of one tree."""

    def __init__(self, tree: Node) -> None:
        atoms: dict[str, Node] = {}

        def step(node: Node) -> Step:
            kind = node.kind
            if kind in _OPERATIONS:
                return _OPERATIONS[kind], node.args
            if kind in ("num", "exact"):
                return _constant(*as_fraction(node).as_integer_ratio()), PLACE
            if kind == "pow" and (count := as_integer(node.args[1])) is not None:
                return partial(_power, count), node.args[:1]
            atoms.setdefault(node.key, node)
            return lambda ring: (ring._variables[node.key], ring._one), PLACE

        steps = Program((tree,), step)
        self.atoms = dict(sorted(atoms.items()))
        self._context = fmpq_mpoly_ctx.get(("x", max(len(atoms), 1)), "lex")
        self._variables = dict(zip(self.atoms, self._context.gens(), strict=False))
        self._one = self._context.constant(1)
        self._slots, self._values = steps.slots, steps.run(self)
        self._values[0] = None
        self.numerator, self.denominator = self.quotient(tree)

    def quotient(self, node: Node) -> _Quotient:
        """Numerator and denominator of a part of the tree."""
        found: _Quotient = self._values[self._slots[node]]
        return found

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


def _in_exponentials(tree: Node) -> Node:
    """By Euler's formula, with a variable for e to the i times each term of an angle."""
    angles = {p: Ring(p.args[0]) for p in of_kind("call", tree) if p.value in _CIRCULAR}
    unit = lcm(*(int(share.q) for each in angles.values() for share in each.numerator.coeffs()))

    def rule(node: Node) -> Node | None:
        if not (angle := angles.get(node)) or not angle.denominator.is_one():
            return None
        turn = exact(1)
        for powers, share in angle.numerator.terms():
            term = [(key, n) for key, n in zip(angle.atoms, powers, strict=False) if n]
            is_right = term == [("const[pi]()", 1)] and share.q <= 2
            base, count = (
                (_I, 2 * share) if is_right else (Node("sym", (), str(term)), unit * share)
            )
            turn = product(turn, Node("pow", (base, exact(int(count)))))
        back = Node("inv", (turn,))
        twice = {"s": product(_I, difference(back, turn)), "c": Node("add", (turn, back))}
        return Node("frac", tuple(twice.get(part, exact(2)) for part in _CIRCULAR[node.value]))

    return tree.rewrite(rule)


def same_normal_form(left: Node, right: Node, *, circular: bool = False) -> bool:
    """With `circular`, the laws of the circular functions are used too."""
    try:
        ring = Ring(tree := difference(left, right))
        if ring.numerator.is_zero() or not circular or "call" not in tree.kinds:
            return bool(ring.numerator.is_zero())
        ring = Ring(product(_I, _in_exponentials(tree)))
        zero = ring.quotient(_I)[0] ** 2 + 1
        return bool((ring.numerator % zero).is_zero() and not (ring.denominator % zero).is_zero())
    except Undecidable:
        return False
