"""Prove exactly what sampling has found: solve the premises in turn, and put the results in."""

from __future__ import annotations

from collections.abc import Sequence

from derive.computing.consequence.equations import Equation
from derive.computing.consequence.sampling import System
from derive.computing.normal_form import same_normal_form
from derive.computing.solutions import Definitions, solutions
from derive.computing.trees import substitute
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node, exact


def solved(goal: Equation, premises: Sequence[Equation]) -> list[Definitions]:
    """Each solution of the premises. Raises Undecidable where they cannot be solved."""
    system = System(premises, goal.unknowns)
    found: list[Definitions] = [{}]
    for each in [*system.core, *(equation for equation, _ in system.order)]:
        sides = (each.right, each.left) if each.value is each.left else (each.left, each.right)
        found = [more for known in found for more in solutions(*sides, known)]
        if not found or len(found) > 4:
            raise Undecidable("the premises have no solution, or too many")
    return found


def reduces_to_zero(goal: Equation, premises: Sequence[Equation]) -> list[bool]:
    """For each solution of the premises, as far as they can be solved."""
    try:
        found = solved(goal, premises)
    except Undecidable:
        return []
    if len(found) > 1 and any("root" in value.kinds for known in found for value in known.values()):
        return []
    # Dividing through by a factor is an ordinary step, unless it is the one said to vanish.
    if goal.right.key != "0":
        found = [known for known in found if not _is_divided_out(known, premises)] or found
    return [
        same_normal_form(substitute(goal.left, known), substitute(goal.right, known))
        for known in found
    ]


def _is_divided_out(solution: Definitions, premises: Sequence[Equation]) -> bool:
    """It sets a letter to zero, or a coefficient that both sides of a premise have."""
    letters = frozenset(solution).union(*(value.symbols for value in solution.values()))
    return any(map(_vanishes, solution.values())) or any(
        len(solution) < len(letters) < len(each.unknowns)
        and not (each.left.closed or each.right.closed)
        and _vanishes(substitute(each.left, solution))
        for each in premises
    )


def _vanishes(value: Node) -> bool:
    return same_normal_form(value, exact(0))
