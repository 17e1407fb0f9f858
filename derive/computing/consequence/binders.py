"""Sums and integrals that cannot be worked out are still linear.

Each becomes a few terms with unknown weights, in which whatever changes from term to term is a new
unknown. What holds of all such sums holds of the printed one.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache

from derive.computing.consequence.differentials import (
    BOUND,
    Calculus,
    letter_of,
    operators_of,
    unknown,
)
from derive.computing.consequence.equations import Equation
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node, product

_TERMS = 2


def _outside(node: Node) -> set[str]:
    if BOUND not in node.kinds:
        return set(node.symbols)
    return set() if node.kind == BOUND else set().union(*map(_outside, node.args))


def _bound_in(equation: Equation) -> list[Node]:
    sides = (side for side in (equation.left, equation.right) if BOUND in side.kinds)
    return [part for side in sides for part in side.walk() if part.kind == BOUND]


def _depends(name: str, variable: str, calculus: Calculus) -> bool:
    letter = letter_of(name)
    letters = calculus.atoms[letter].letters if letter in calculus.atoms else {letter}
    return variable in letters or any(
        variable in re.split(r"\W|_|\d", each)[1:]
        or (each in calculus.atoms and _depends(each, variable, calculus))
        for each in (*letters, *operators_of(name))
    )


def _changing(equations: Sequence[Equation], calculus: Calculus) -> frozenset[str]:
    """The unknowns that differ from term to term."""
    summing = [each for each in equations if _bound_in(each)]
    fixed = set().union(*(_outside(side) for each in summing for side in (each.left, each.right)))
    # So is the ds of da/ds.
    below = (
        p.args[1]
        for each in summing
        for part in _bound_in(each)
        for p in part.walk()
        if p.kind == "frac"
    )
    fixed |= {part.value for part in below if part.kind == "sym" and operators_of(part.value)}
    names = frozenset().union(*(each.unknowns for each in equations))
    variables = {part.value[0] for each in summing for part in _bound_in(each)}
    found = {n for n in names for v in variables if v and _depends(n, v, calculus)}
    for part in (part for each in summing for part in _bound_in(each)):
        # With no index to go by, whatever never stands outside the sign may change under it.
        if not part.value[0] or found.isdisjoint(part.symbols):
            if not part.symbols - fixed:
                raise Undecidable("it is not known what changes under its sum")
            found |= part.symbols - fixed
    for each in [each for each in equations if each not in summing] * 2:
        if each.subject and not found.isdisjoint(each.value.symbols):
            found.add(each.subject)
        elif each.subject in found and found.isdisjoint(each.value.symbols):
            found |= each.value.symbols - fixed if "" in variables else set()
    return frozenset(found)


def _term(node: Node, number: int, changing: frozenset[str]) -> Node:
    return node.rewrite(
        lambda part: (
            unknown(f"{number}:{part.value}")
            if part.kind == "sym" and part.value in changing
            else None
        )
    )


@lru_cache(maxsize=256)
def _written_out(node: Node, changing: frozenset[str]) -> Node:
    def rule(part: Node) -> Node | None:
        if part.kind != BOUND:
            return None
        body = part.args[0].rewrite(rule)
        terms = (
            product(unknown(f"{k}:{part.value}"), _term(body, k, changing)) for k in range(_TERMS)
        )
        return Node("add", tuple(terms))

    return node.rewrite(rule) if BOUND in node.kinds else node


def without_binders(
    goal: Equation, known: list[Equation], calculus: Calculus
) -> tuple[Equation, list[Equation]]:
    """An equation in what changes holds for each term."""
    if not any(BOUND in side.kinds for each in (goal, *known) for side in (each.left, each.right)):
        return goal, known
    changing = _changing([goal, *known], calculus)
    written = []
    for each in (goal, *known):
        if _bound_in(each):
            written.append(
                Equation(*(_written_out(side, changing) for side in (each.left, each.right)))
            )
            continue
        written.append(each)
        is_value = len(each.unknowns) == 1 and each.subject not in calculus.atoms
        if each is not goal and not is_value and not changing.isdisjoint(each.unknowns):
            written += [
                Equation(_term(each.left, k, changing), _term(each.right, k, changing))
                for k in range(_TERMS)
            ]
    return written[0], written[1:]
