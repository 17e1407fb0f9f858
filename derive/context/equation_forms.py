"""What the form of a false equation says about whether it was meant as an identity."""

from __future__ import annotations

import math

from derive.computing.comparing.links import Link
from derive.computing.degenerate import degenerate_parts, idle_parts, roots
from derive.computing.identity import is_complex
from derive.computing.slips.edits import Slip
from derive.computing.solutions import is_linear
from derive.computing.trees import adjacent_factors, leaves, nodes_in, of_kind
from derive.reading.formulas.nodes import Node, unsigned

_ROOT_POINTS = {"none": 6, "zero": 2, "trivial": 1, "honest": 0}
#: For a slip whose repair takes a degenerate part away. No other slip earns more.
HEALS = 6


def weight(left: Node, right: Node) -> int:
    """How unlikely it is that an equation lies one slip from an identity by chance."""
    kinds = ("call", "root", "int", "deriv", "apply")
    functions = sum(part.kind in kinds for part in nodes_in(left, right))
    same_letters = len(left.symbols) > 1 and left.symbols == right.symbols
    plain = left.symbols != right.symbols and any(
        side.closed or (leaves(side) < 3 and not functions) for side in (left, right)
    )
    return leaves(left, right) + 2 * min(functions, 2) + same_letters - 3 * plain


def _multiplies_out(one: Node, other: Node) -> bool:
    """Brackets that are multiplied together, against a sum with no bracket left in it."""
    brackets = [arg for arg in one.args if arg.kind == "group" and arg.args[0].kind == "add"]
    is_product = len(brackets) >= {"mul": 2, "pow": 1}.get(one.kind, math.inf)
    return (
        is_product and other.kind == "add" and "pow" in other.kinds and "group" not in other.kinds
    )


def may_apply_a_letter(left: Node, right: Node) -> bool:
    """λ(nz) = λ(z + p): nobody brackets a product to multiply it by a letter of both sides."""

    def brackets(side: Node) -> list[tuple[str, Node]]:
        return [
            (letter.value, group.args[0])
            for letter, group in adjacent_factors(side)
            if letter.kind == "sym" and group.kind == "group"
        ]

    return any(
        name == other and inner.kinds == {"mul", "sym"} and "add" in argument.kinds
        for first, second in ((left, right), (right, left))
        for name, inner in brackets(first)
        for other, argument in brackets(second)
    )


def multiplies_out(left: Node, right: Node) -> bool:
    return _multiplies_out(left, right) or _multiplies_out(right, left)


def form_points(left: Node, right: Node) -> int:
    outcome, kinds = roots(left, right), left.kinds | right.kinds
    solvable = len(left.symbols | right.symbols) == 1 and kinds.isdisjoint(
        ("call", "const", "apply")
    )
    return (
        min(weight(left, right), 12)
        + _ROOT_POINTS[outcome]
        + 4 * multiplies_out(left, right)
        # Only the doubt whether i is the imaginary unit keeps this from being plain arithmetic.
        + 8 * (left.closed and right.closed)
        - 3 * (1 + ("0" in (left.key, right.key)))
        - solvable
        - 3 * (solvable and outcome != "none" and "add" in kinds and is_linear(left, right))
    )


def slip_points(left: Node, right: Node, slips: list[tuple[Slip, Node, Node]]) -> int:
    """Any equation is one slip from an identity, if the slip may put a factor 0 into it."""
    printed = degenerate_parts(left, right)
    odd, idle = min((degenerate_parts(*sides), idle_parts(*sides)) for _, *sides in slips)
    if odd < printed:
        return HEALS
    # A sign that lets two factors cancel does not make the claim empty.
    cancels = not (left.closed or right.closed) and any(slip.kind == "sign" for slip, _, _ in slips)
    points = 3 * bool(printed) if odd == printed else -3 if cancels else -8
    # With a letter of its own on each side, it may well put one for the other.
    own = bool(left.symbols - right.symbols) + bool(right.symbols - left.symbols)
    substitutes = (
        not printed
        and all(slip.kind == "symbol" for slip, _, _ in slips)
        and own > (odd == printed)
    )
    return points - 3 * (idle > idle_parts(left, right)) - 8 * substitutes


def can_be_suspected(left: Node, right: Node) -> bool:
    """Not (-x)^m = x^m, which the words may limit to even m, nor i^i = exp(-(2k + 1/2)π)."""
    powers = (part.args for part in of_kind("pow", left, right))
    alternates = any(unsigned(base)[0] < 0 and exponent.symbols for base, exponent in powers)
    many_valued = (is_complex(left) or is_complex(right)) and left.symbols != right.symbols
    # 0/0 = 5 and log(-1) = 0 are shown in order to be discussed.
    discussed = leaves(left, right) < 5 and all(
        "int" not in side.kinds and (side.closed or "call" not in side.kinds)
        for side in (left, right)
    )
    kinds = left.kinds | right.kinds
    # A bracket with no value at one of its limits stands for its limiting value there.
    return not (discussed or alternates or many_valued or "between" in kinds)


def is_vacuous(slip: Slip, printed: Link, mended: Link) -> bool:
    """An edit that puts in a factor 0, or a factor 1, mends anything by making it vanish."""
    if slip.kind != "digit" or slip.node in (printed.left.node, printed.right.node):
        return False
    before, after = printed.trees, mended.trees
    if before[0].symbols:
        return slip.value == 0 and degenerate_parts(*after) >= degenerate_parts(*before)
    return slip.value == 1 and idle_parts(*after) > idle_parts(*before)


def may_square_a_line(*sides: Node) -> bool:
    """PN² is the square of the line PN as often as it is P times the square of N, unless P is
    also a term on its own.
    """
    terms = (unsigned(term)[1] for part in of_kind("add", *sides) for term in part.args)
    alone = {term.value for term in terms if term.kind == "sym"}
    return any(
        first.kind == "sym"
        and first.value not in alone
        and second.kind == "pow"
        and second.args[0].kind == "sym"
        and first.end == second.start
        and (first.value + second.args[0].value).isupper()
        for first, second in adjacent_factors(*sides)
    )
