"""Signs that an equation's letters are not numbers that are multiplied."""

from __future__ import annotations

from itertools import pairwise

from derive.reading.formulas.nodes import Node, unsigned
from derive.reading.statements import Side, Statement

_VECTOR_MARKS = {"\\mathbf", "\\boldsymbol", "\\bm", "\\vec"}


def _names_segments(sides: list[Side]) -> bool:
    """AB and PQ are lines between points."""
    letters = [lexeme for side in sides for lexeme in side.lexemes if lexeme.kind == "letter"]
    return any(a.end == b.start for a, b in pairwise(letters)) and all(
        lexeme.text.isupper() for lexeme in letters
    )


def _spells_digits(side: Side) -> bool:
    """2bc8 is a numeral, and a_11 has lost the braces of its subscript."""
    before = ("letter",) if any(x.text == "log" for x in side.lexemes) else ("letter", "sub")
    return any(
        a.kind in before and b.kind == "num" and a.end == b.start for a, b in pairwise(side.lexemes)
    )


def _minds_order(left: Node, right: Node) -> bool:
    """ab = -ba and ab - ba = 1 are of quaternions or matrices."""
    pair = left.args if left.kind == "add" and len(left.args) == 2 else (left, right)
    first, second = (
        [arg.key for arg in term.args if arg.kind in ("sym", "const")] if term.kind == "mul" else []
        for term in (unsigned(each)[1] for each in pair)
    )
    return len(first) > 1 and first == second[::-1] != second


def _takes_values(left: Node, right: Node) -> bool:
    """E(1/2) and f(0) are values of a function."""
    return ("apply" in left.kinds | right.kinds and not left.symbols | right.symbols) or any(
        a.kind == "sym"
        and b.kind == "group"
        and b.args[0].kind in ("num", "frac", "mul")
        and b.closed
        for side in (left, right)
        for part in side.walk()
        if part.kind == "mul"
        for a, b in pairwise(part.args)
    )


def _multiplies_vectors(statement: Statement) -> bool:
    printed = {token.text for token in statement.formula.tokens}
    return bool(printed & _VECTOR_MARKS and printed & {"\\cdot", "\\times"})


def is_other_notation(statement: Statement, index: int) -> bool:
    sides = statement.sides[index : index + 2]
    left, right = sides[0].node, sides[1].node
    assert left and right
    return (
        _names_segments(sides)
        or any(map(_spells_digits, sides))
        or _minds_order(left, right)
        or _takes_values(left, right)
        or _multiplies_vectors(statement)
    )
