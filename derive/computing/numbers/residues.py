"""Whether two trees leave the same remainder."""

from __future__ import annotations

from functools import partial
from itertools import product
from math import gcd

from derive.basics.exact import Fraction
from derive.claims import Verdict
from derive.computing.comparing.findings import Finding
from derive.computing.evaluate import Valuation, evaluate
from derive.computing.normal_form import Ring
from derive.computing.programs import FIELD, Program, Step
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node, all_whole, difference

_RING = frozenset("add mul neg pos group".split())
#: No more combinations of residues are tried than this.
_MOST_RESIDUES = 2_000


def rational(node: Node, known: dict[str, Fraction] | None = None) -> Fraction:
    value = evaluate(node, Valuation(known=dict(known or {})))
    if not isinstance(value, Fraction):
        raise Undecidable("it needs a rational number where there is none")
    return value


def _whole(node: Node) -> int:
    value = rational(node)
    if value.denominator != 1:
        raise Undecidable("it needs a whole number where there is none")
    return value.numerator


def _modular(modulus: int, node: Node) -> Step:
    """The arithmetic of residues. It stops at a division, which could bring back what it drops."""
    if node.kind in _RING:
        return FIELD[node.kind], node.args
    if node.kind == "pow" and (exponent := _whole(node.args[1])) >= 0:
        return lambda base: pow(base, exponent, modulus), node.args[:1]
    return _whole(node), ()


def _value(side: Node, modulus: int) -> Fraction:
    try:
        return rational(side)
    except Undecidable:
        return Fraction(Program((side,), partial(_modular, modulus))(None))


def _residue(value: Fraction, modulus: int) -> int:
    if gcd(value.denominator, modulus) != 1:
        raise Undecidable("a denominator has a factor in common with the modulus")
    return value.numerator * pow(value.denominator, -1, modulus) % modulus


def _between_numbers(left: Node, right: Node, modulus: int) -> Finding:
    first, second = _value(left, modulus), _value(right, modulus)
    if _residue(first - second, modulus) == 0:
        return Finding(Verdict.PROVED, f"the sides differ by a multiple of {modulus}", "arithmetic")
    residues = [str(_residue(value, modulus)) for value in (first, second)]
    return Finding(
        Verdict.ERRATUM,
        f"modulo {modulus}, the left side is {residues[0]} and the right side {residues[1]}",
        "arithmetic",
        residues[0],
        {"left side": residues[0], "right side": residues[1]},
    )


def _between_polynomials(left: Node, right: Node, modulus: Node) -> Finding:
    ring = Ring(Node("frac", (difference(left, right), modulus)))
    if any(atom.kind != "sym" for atom in ring.atoms.values()):
        raise Undecidable("its sides are not polynomials")
    top, bottom = ring.numerator, ring.denominator
    if bottom.is_constant():
        coefficients = (top / bottom).coeffs()
        # x^2 + 1/2 is a multiple of x^2 + 1/2, but p/2 is none of p.
        if all(each.q == 1 for each in coefficients):
            reason = "the difference of the sides is a multiple of the modulus, term by term"
            return Finding(Verdict.PROVED, reason, "algebra", symbolic=True)
    names, size = sorted(left.symbols | right.symbols), _size(modulus)
    if (left.kinds | right.kinds) & {"frac", "inv"} or size ** len(names) > _MOST_RESIDUES:
        raise Undecidable("it does not hold term by term")
    for residues in product(range(size), repeat=len(names)):
        known = dict(zip(names, map(Fraction, residues), strict=True))
        if _residue(rational(difference(left, right), known), size):
            witness = {name: str(value) for name, value in known.items()}
            reason = f"modulo {size}, the sides differ"
            return Finding(Verdict.ERRATUM, reason, "algebra", witness=witness, symbolic=True)
    reason = f"it holds for every residue modulo {size}"
    return Finding(Verdict.PROVED, reason, "algebra", symbolic=True)


def _size(modulus: Node) -> int:
    value = rational(modulus)
    if value.denominator != 1 or value < 2:
        raise Undecidable("its modulus is no whole number above 1")
    return value.numerator


def congruent(left: Node, right: Node, modulus: Node) -> Finding:
    """Letters stand for whole numbers. Raises Undecidable."""
    if not all_whole(left, right, modulus):
        raise Undecidable("it is a congruence between decimals")
    if left.closed and right.closed:
        return _between_numbers(left, right, _size(modulus))
    return _between_polynomials(left, right, modulus)
