"""Turn equations into values for their symbols, so that a later step can be tested on them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from derive.computing.normal_form import Ring
from derive.computing.trees import free_symbols, substitute, symbols_in
from derive.errors import Undecidable
from derive.reading.formulas.nodes import (
    CALCULUS,
    Node,
    branch,
    difference,
    exact,
    has_branches,
    product,
)

Definitions = dict[str, Node]
_MOST_SOLUTIONS = 8


def _roots(ring: Ring, factor: Any, unknowns: list[str]) -> list[tuple[str, Node]]:
    """Solve an irreducible factor for a symbol in which it is linear, or else quadratic."""
    rows = {name: ring.coefficients(factor, f"<{name}>") for name in unknowns}
    linear = sorted(
        (name for name in unknowns if len(rows[name]) == 2),
        key=lambda name: len(rows[name][1]) + rows[name][1].total_degree(),
    )
    if linear:
        rest, slope = rows[linear[0]]
        return [(linear[0], Node("frac", (ring.tree(-rest), ring.tree(slope))))]
    for name, row in rows.items():
        if len(row) == 3:
            root = Node("root", (ring.tree(row[1] ** 2 - 4 * row[2] * row[0]), exact(2)))
            tops = (
                Node("add", (ring.tree(-row[1]), product(exact(sign), root))) for sign in (1, -1)
            )
            return [(name, Node("frac", (top, ring.tree(2 * row[2])))) for top in tops]
    raise Undecidable("it cannot be solved")


def solutions(left: Node, right: Node, known: Mapping[str, Node]) -> list[Definitions]:
    """`known`, extended in each way that makes the equation true. Empty if there is none.

    Raises Undecidable where the equation cannot be solved.
    """
    if has_branches(left) or has_branches(right):
        return [
            each
            for second in (False, True)
            for each in solutions(branch(left, second), branch(right, second), known)
        ]
    if not (left.kinds | right.kinds).isdisjoint(CALCULUS | {"opaque", "apply", "unit"}):
        raise Undecidable("it cannot be solved")
    for one, other in ((left, right), (right, left)):
        is_new = one.kind == "sym" and one.value not in known
        if is_new and one.value not in free_symbols((other,), known)[0]:
            return [{**known, one.value: other}]
    ring = Ring(substitute(difference(left, right), known))
    if ring.numerator.is_zero():
        return [dict(known)]
    if len(ring.numerator) > 60 or ring.numerator.total_degree() > 12:
        raise Undecidable("it cannot be solved")
    hidden = symbols_in(*(atom for atom in ring.atoms.values() if atom.kind != "sym"))
    unknowns = [a.value for a in ring.atoms.values() if a.kind == "sym" and a.value not in hidden]
    if not unknowns and ring.atoms:
        raise Undecidable("it cannot be solved")
    factors = [factor for factor, _ in ring.numerator.factor()[1]]
    if len(unknowns) > 1:
        # Dividing through by a letter is an ordinary step.
        factors = [factor for factor in factors if len(factor) > 1] or factors
    found = [
        {**known, name: value}
        for factor in factors
        for name, value in _roots(ring, factor, unknowns)
    ]
    return found[:_MOST_SOLUTIONS]


def is_linear(left: Node, right: Node) -> bool:
    """Whether an equation can pick out just one root of the equation before it."""
    try:
        ring = Ring(difference(branch(left, False), branch(right, False)))
    except Undecidable:
        return True
    return left.kind == "sym" or 1 in ring.numerator.degrees()
