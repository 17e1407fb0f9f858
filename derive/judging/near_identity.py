"""Is a false equation a misprinted identity? Only if one slip explains it, and hardly by chance."""

from __future__ import annotations

from itertools import pairwise

from derive.errors import Undecidable
from derive.judging import cues
from derive.judging.cases import Case
from derive.judging.links import Link, judge_link
from derive.judging.neighbourhood import (
    Neighbourhood,
    sides_of,
)
from derive.judging.normal_form import Ring
from derive.reading.nodes import CALCULUS, Node, difference
from derive.reading.statements import Statement


def _leaves(node: Node) -> int:
    return sum(not part.args for part in node.walk())


def _weight(left: Node, right: Node) -> int:
    """How unlikely it is that an equation lies one slip from an identity by chance."""
    functions = sum(
        part.kind in ("call", "root", "int", "deriv")
        for side in (left, right)
        for part in side.walk()
    )
    recurs = any(
        one.kind == "sym" and one.value in other.symbols
        for one, other in ((left, right), (right, left))
    )
    plain = not recurs and any(
        side.closed or (_leaves(side) < 3 and not functions) for side in (left, right)
    )
    return _leaves(left) + _leaves(right) + 2 * min(functions, 2) - 3 * plain


def _is_solvable(left: Node, right: Node) -> bool:
    return len(left.symbols | right.symbols) == 1 and (left.kinds | right.kinds).isdisjoint(
        ("call", "const", "apply")
    )


def _names_segments(statement: Statement, index: int) -> bool:
    """AB and PQ are lines between points, not products."""
    lexemes = [
        lexeme
        for side in statement.sides[index : index + 2]
        for lexeme in side.lexemes
        if lexeme.kind == "letter"
    ]
    return any(a.end == b.start for a, b in pairwise(lexemes)) and all(
        lexeme.text.isupper() for lexeme in lexemes
    )


def _has_no_honest_root(left: Node, right: Node) -> bool:
    """Nobody sets an equation whose only solution is 0, or that has none."""
    try:
        return len(Ring(difference(left, right)).numerator) == 1
    except Undecidable:
        return False


class NearIdentities:
    def __init__(self, near: Neighbourhood) -> None:
        self.near = near

    def is_misprinted(self, statement: Statement, index: int) -> bool:
        sides = sides_of(statement, index)
        assert sides
        left, right = sides
        if (
            min(len(left.symbols - right.symbols), len(right.symbols - left.symbols)) > 1
            and not left.kinds & CALCULUS
        ):
            return False
        assumed = (index == 0 and cues.is_hypothesis(statement)) or self.near.restricted_later(
            statement
        )
        if (
            assumed and _weight(left, right) < 8 and not _has_no_honest_root(left, right)
        ) or _names_segments(statement, index):
            return False
        # With a symbol of its own on each side, a short equation relates two different things.
        if (
            left.symbols - right.symbols
            and right.symbols - left.symbols
            and _weight(left, right) < 10
        ):
            return False
        integrals = (
            part
            for side in sides
            if "int" in side.kinds
            for part in side.walk()
            if part.kind == "int"
        )
        if any(
            part.value not in part.args[0].symbols and part.args[0].symbols for part in integrals
        ) and (left.closed or right.closed):
            return False
        works_out = (
            bool((left.kinds | right.kinds) & CALCULUS) and "apply" not in left.kinds | right.kinds
        )
        if (
            works_out
            and len(left.symbols) <= 1
            and right.symbols <= left.symbols | {"C", "c"}
            and not right.kinds & CALCULUS
        ):
            if (
                not assumed
                and not cues.speaks_of_equations(statement)
                and (right.key != "0" or not left.symbols)
                and ("int" not in left.kinds or not left.symbols)
            ):
                return True
        if not works_out and not self._stands_among_identities(statement, index):
            return False
        # Among identities, a long equation that no number satisfies is one that went wrong.
        if (
            _weight(left, right) >= 10
            and self.near.company(statement) >= 2
            and not assumed
            and _has_no_honest_root(left, right)
        ):
            return True
        if not self._is_one_slip_away(statement, index):
            return False
        is_alone = (
            len(statement.relations) == 1
            and not works_out
            and (_is_solvable(left, right) or _weight(left, right) < 12)
        )
        return not (is_alone and self.near.goes_on(statement))

    def _is_one_slip_away(self, statement: Statement, index: int) -> bool:
        """One slip away from an identity that says more than a = a."""
        case = Case.of(statement, index, index + 1, self.near.bare)
        explained = (
            link for slip, _, link in case.explanations(self.near.source) if slip.kind != "factor"
        )
        return any(
            link.left.node and link.right.node and link.left.node.key != link.right.node.key
            for link in explained
        )

    def is_beyond_chance(self, statement: Statement, index: int) -> bool:
        """So long, and so near an identity, that the reading must be the right one."""
        sides = sides_of(statement, index)
        return (
            sides is not None
            and bool(sides[0].symbols)
            and sum(map(_leaves, sides)) >= 10
            and self._is_one_slip_away(statement, index)
        )

    def _stands_among_identities(self, statement: Statement, index: int) -> bool:
        sides = sides_of(statement, index)
        assert sides
        left, right = sides
        leaves = _leaves(left) + _leaves(right)
        count = len(statement.relations)
        if count > 1:
            if any(
                self.near.kind(statement, other) > 0 for other in range(count) if other != index
            ):
                return not right.closed or self.near.company(statement) > 0
            bridged = any(
                a >= 0 and b <= count and judge_link(Link.of(statement, a, b), self.near.bare).holds
                for a, b in ((index - 1, index + 1), (index, index + 2))
            )
            if bridged:
                return True
        if statement.is_case:
            return False
        closed = left.closed or right.closed
        # An equation in one unknown can be a slip away from an identity by chance; others hardly
        # can.
        solvable, weight = _is_solvable(left, right), _weight(left, right)
        if not solvable and weight >= 8 and "0" not in (left.key, right.key):
            return True
        company = (
            self.near.company(statement)
            + 2 * cues.speaks_of_identities(statement)
            - 2 * cues.speaks_of_equations(statement)
        )
        if company >= 1 + closed and leaves >= 3:
            return True
        if cues.speaks_of_equations(statement) or (leaves < 4 and weight < 5):
            return False
        if _has_no_honest_root(left, right) and (company >= 0 or (not solvable and not closed)):
            return True
        return (
            weight >= 9 and company >= 0
            if solvable
            else weight >= (5 if company >= 0 else 6) and "0" not in (left.key, right.key)
        )
