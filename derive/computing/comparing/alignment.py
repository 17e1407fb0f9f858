"""Lay a line of numbers over the formula in letters that they were put into."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import permutations

from derive.computing.comparing.rounding import factors_of
from derive.reading.formulas.nodes import Node, unsigned

#: A part of the formula, and what stands for it among the numbers.
Pair = tuple[Node, Node]
#: 1 if the two agree, -1 if they differ, and 0 if that is not known.
Agreement = Callable[[Node, Node], int]
_MOST_REORDERED = 4


def _score(pairs: Sequence[Pair], agreement: Agreement) -> int:
    return sum(agreement(*pair) for pair in pairs)


def _in_turn(
    parts: Sequence[Node], numbers: Sequence[Node], agreement: Agreement
) -> list[Pair] | None:
    pairs: list[Pair] = []
    for part, number in zip(parts, numbers, strict=True):
        if (found := aligned(part, number, agreement)) is None:
            return None
        pairs += found
    return pairs


def _in_any_order(
    parts: Sequence[Node], numbers: Sequence[Node], agreement: Agreement
) -> list[Pair] | None:
    """As printed, unless more agree in another order."""
    if len(parts) != len(numbers):
        return None
    orders = permutations(numbers) if len(parts) <= _MOST_REORDERED else [tuple(numbers)]
    found = (_in_turn(parts, order, agreement) for order in orders)
    fitting = [pairs for pairs in found if pairs is not None]
    return max(fitting, key=lambda pairs: _score(pairs, agreement), default=None)


def _is_power_of_ten(node: Node) -> bool:
    return node.kind == "num" and node.value.figures == "1"


def _as_products(formula: Node, numbers: Node, agreement: Agreement) -> list[Pair] | None:
    pairs: list[Pair] = []
    for power in (1, -1):
        parts, printed = (
            [factor for factor, its in factors_of(side, 1) if its == power]
            for side in (formula, numbers)
        )
        if len(parts) != len(printed):
            # A change of unit brings in a power of ten, and a 1 may be left out.
            parts, printed = ([e for e in s if not _is_power_of_ten(e)] for s in (parts, printed))
        if (found := _in_any_order(parts, printed, agreement)) is None:
            return None
        pairs += found
    return pairs


def aligned(formula: Node, numbers: Node, agreement: Agreement) -> list[Pair] | None:
    """None if they have different shapes. A part of the formula may be worked out to one number."""
    formula, numbers = unsigned(formula)[1], unsigned(numbers)[1]
    if not formula.args or not numbers.args:
        return [(formula, numbers)]
    if {formula.kind, numbers.kind} <= {"mul", "frac"}:
        return _as_products(formula, numbers, agreement)
    if (formula.kind, formula.value, len(formula.args)) != (
        numbers.kind,
        numbers.value,
        len(numbers.args),
    ):
        return None
    return (_in_any_order if formula.kind == "add" else _in_turn)(
        formula.args, numbers.args, agreement
    )
