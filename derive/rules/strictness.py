"""A strict inequality between equal sides: a misprint, or an author's way to say "that is"."""

from __future__ import annotations

from functools import cached_property

from derive.claims import Verdict
from derive.computing.comparing.compare import compare
from derive.computing.comparing.findings import Finding, Setting
from derive.computing.comparing.links import Link
from derive.computing.normal_form import same_normal_form
from derive.context import cues
from derive.context.neighbourhood import sides_of
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node, all_whole
from derive.reading.statements import Statement

#: So many chains must go on from a bound with "=", to show that the author writes it so.
_TELLING = 3


def _are_equal(left: Node, right: Node) -> bool:
    try:
        return (
            "int" not in left.kinds | right.kinds
            and compare(left, right, Setting()).verdict == Verdict.PROVED
        )
    except Undecidable:
        return False


def _has_equal_sides(statement: Statement, index: int) -> bool:
    sides = sides_of(statement, index)
    return (
        statement.relations[index].sign in "<>"
        and sides is not None
        and sides[0].symbols == sides[1].symbols
        and "opaque" not in sides[0].kinds | sides[1].kinds
        and statement.sides[index].unit is statement.sides[index + 1].unit is None
        and (same_normal_form(*sides) or (sides[0].closed and _are_equal(*sides)))
    )


class Strictness:
    def __init__(self, statements: list[Statement]) -> None:
        self.statements = statements

    @cached_property
    def _is_strict_author(self) -> bool:
        """Whether a bound is carried on with "=" as a rule, and at most once with "<"."""
        links = [
            (statement, index)
            for statement in self.statements
            for index in range(1, len(statement.relations))
            if statement.relations[index - 1].sign in "<>≤≥"
        ]
        usual = sum(statement.relations[index].sign == "=" for statement, index in links)
        return usual >= _TELLING and sum(_has_equal_sides(*link) for link in links) <= 1

    def decide(self, statement: Statement, index: int) -> Finding | None:
        if not _has_equal_sides(statement, index):
            return None
        link = Link.of(statement, index, index + 1)
        left, right = link.left.node, link.right.node
        assert left and right
        # a < a is how a proof by contradiction ends, and decimals may be rounded.
        if (link.repeats and (left.symbols or cues.is_consequence(statement))) or not all_whole(
            left, right
        ):
            return None
        if index and not link.repeats and not self._is_strict_author:
            return None
        return Finding(
            Verdict.ERRATUM,
            f"the sides are equal, so {link.sign} does not hold",
            "algebra" if left.symbols else "arithmetic",
            witness={"difference of the sides": "0"},
        )
