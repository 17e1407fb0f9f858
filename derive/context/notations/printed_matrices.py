"""The matrices that a side prints, and those that the text has just given a letter."""

from __future__ import annotations

from collections.abc import Iterator

from derive.computing.numbers.matrices import TRANSPOSED, Matrix
from derive.context.book import Book
from derive.errors import Undecidable, Unreadable
from derive.reading.formulas.grammar import parse
from derive.reading.formulas.lexemes import Lexeme
from derive.reading.formulas.nodes import Node
from derive.reading.notation import Style
from derive.reading.statements import Side, Statement

_PRINTED = "printed matrix"
#: A letter stands for its matrix for so many statements.
_REACH = 12
_MOST_ENTRIES = 64


def _arrays(lexemes: list[Lexeme]) -> Iterator[tuple[Lexeme, bool]]:
    """Each with whether it has brackets. One without any only sets things above one another."""
    for at, lexeme in enumerate(lexemes):
        if lexeme.kind == "matrix":
            before = lexemes[at - 1].text if at else ""
            is_bare = lexeme.spelling == "matrix"
            yield lexeme, before in ("(", "[", "|") if is_bare else lexeme.spelling[0] in "pb"


def _entries(array: Lexeme, style: Style) -> Matrix:
    width, doubts = array.value, list[str]()
    if not width or len(array.args) > _MOST_ENTRIES:
        raise Undecidable("its matrix is large, or has rows of different lengths")
    try:
        cells = [parse(cell, style, doubts) for cell in array.args]
    except Unreadable as error:
        raise Undecidable(f"an entry of its matrix was not read: {error}") from None
    if doubts or any(cell.kinds & {"opaque", "pm", "mp"} for cell in cells):
        raise Undecidable("an entry of its matrix has no single value")
    return Matrix(tuple(tuple(cells[at : at + width]) for at in range(0, len(cells), width)))


def has_matrix(side: Side) -> bool:
    return any(lexeme.kind == "matrix" for lexeme in side.lexemes)


def with_matrices(side: Side, style: Style) -> Node:
    """The side's tree, in which `matrix_at` finds the entries. Raises Undecidable."""
    arrays = {lexeme.start: lexeme for lexeme, is_fenced in _arrays(side.lexemes) if is_fenced}
    scripts = {x.end: x.args[0] for x in side.lexemes if x.kind == "sup"}

    def rule(node: Node) -> Node | None:
        if node.kind != "opaque":
            return None
        if not node.args and node.start in arrays:
            return Node(_PRINTED, (), _entries(arrays[node.start], style))
        if [x.spelling for x in scripts.get(node.end, [])] == ["\\top"] and len(node.args) == 1:
            return Node("opaque", (node.args[0].rewrite(rule),), TRANSPOSED)
        raise Undecidable(f"it contains {node.value}")

    if side.node is None or side.unit:
        raise Undecidable("one of its sides is no plain expression")
    return side.node.rewrite(rule)


def matrix_at(node: Node) -> Matrix | None:
    return node.value if node.kind == _PRINTED else None


def prints_matrices(book: Book) -> list[int]:
    """The positions of the statements that begin by giving a matrix a letter."""
    return [
        position
        for position, each in enumerate(book.statements)
        if each.sides[0].node and each.sides[0].node.kind == "sym" and has_matrix(each.sides[1])
    ]


def named_before(statement: Statement, book: Book) -> dict[str, Matrix]:
    """The last word on each letter counts, even if that is no matrix."""
    position, named = book.positions[statement], dict[str, Matrix]()
    if not any(position - _REACH <= at < position for at in book.once(prints_matrices)):
        return named
    for each in book.statements[max(position - _REACH, 0) : position]:
        head = each.sides[0].node
        if head and head.kind == "sym" and each.formula.passage == statement.formula.passage:
            named.pop(head.value, None)
            try:
                value = with_matrices(each.sides[-1], each.run.style)
            except Undecidable:
                continue
            matrix = matrix_at(value.args[0] if value.kind == "group" else value)
            if matrix and each.is_equation and not each.is_case:
                named[head.value] = matrix
    return named
