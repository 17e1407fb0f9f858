"""Sums, products, transposes, powers and determinants of matrices, with a tree for each entry."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce

from derive.computing.numbers.residues import rational
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node, exact, product

#: The trees of a power double with each factor.
_HIGHEST_POWER, _MOST_ROWS = 4, 6
TRANSPOSED = "a transpose"


@dataclass(frozen=True)
class Matrix:
    rows: tuple[tuple[Node, ...], ...]

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.rows[0])

    @property
    def entries(self) -> tuple[Node, ...]:
        return tuple(entry for row in self.rows for entry in row)

    def each(self, change: Callable[[Node], Node]) -> Matrix:
        return Matrix(tuple(tuple(map(change, row)) for row in self.rows))

    def transposed(self) -> Matrix:
        return Matrix(tuple(zip(*self.rows, strict=True)))

    def order(self) -> int:
        if self.shape[0] != self.shape[1] or self.shape[0] > _MOST_ROWS:
            raise Undecidable("it needs a small square matrix where there is none")
        return self.shape[0]

    def determinant(self) -> Node:
        return Node("call", self.entries, "det") if self.order() > 1 else self.rows[0][0]

    def inverse(self) -> Matrix:
        def entry(column: int, row: int) -> Node:
            rest = tuple(r[:column] + r[column + 1 :] for i, r in enumerate(self.rows) if i != row)
            minor = Matrix(rest).determinant() if rest else exact(1)
            return Node("frac", (product(exact((-1) ** (row + column)), minor), self.determinant()))

        indices = range(self.order())
        return Matrix(tuple(tuple(entry(i, j) for j in indices) for i in indices))


Value = Matrix | Node


def _plus(first: Value, second: Value) -> Value:
    if isinstance(first, Node) and isinstance(second, Node):
        return Node("add", (first, second))
    if isinstance(first, Node) or isinstance(second, Node) or first.shape != second.shape:
        raise Undecidable("it adds matrices of different shapes")
    pairs = (zip(*rows, strict=True) for rows in zip(first.rows, second.rows, strict=True))
    return Matrix(tuple(tuple(Node("add", pair) for pair in row) for row in pairs))


def _times(first: Value, second: Value) -> Value:
    if isinstance(first, Node):
        if isinstance(second, Node):
            return product(first, second)
        return second.each(lambda entry: product(first, entry))
    if isinstance(second, Node):
        return _times(second, first)
    if first.shape[1] != second.shape[0]:
        raise Undecidable("it multiplies matrices whose shapes do not fit")
    columns = second.transposed().rows
    return Matrix(
        tuple(
            tuple(Node("add", tuple(map(product, row, column))) for column in columns)
            for row in first.rows
        )
    )


def _power(base: Matrix, exponent: Node) -> Value:
    if exponent.kind == "sym" and exponent.value in ("T", "t"):
        return base.transposed()
    count = rational(exponent)
    if count.denominator != 1 or not (0 < count <= _HIGHEST_POWER or count == -1):
        raise Undecidable("this power of a matrix is not worked out")
    factors: list[Value] = [base.inverse() if count < 0 else base] * abs(count.numerator)
    return reduce(_times, factors)


def _function(node: Node, matrix: Matrix) -> Value:
    if node.kind in ("group", "pos"):
        return matrix
    if node.kind == "neg":
        return matrix.each(lambda entry: Node("neg", (entry,)))
    if node.value == TRANSPOSED:
        return matrix.transposed()
    if node.value in ("det", "Det", "abs"):
        return matrix.determinant()
    if node.value in ("tr", "Tr", "trace"):
        return Node("add", tuple(matrix.rows[i][i] for i in range(matrix.order())))
    raise Undecidable("it does to a matrix what Derive does not work out")


def worked_out(node: Node, matrix_of: Callable[[Node], Matrix | None]) -> Value:
    """`matrix_of` knows the nodes that stand for a matrix. Raises Undecidable."""
    if matrix := matrix_of(node):
        return matrix
    parts = [worked_out(arg, matrix_of) for arg in node.args]
    scalars = tuple(part for part in parts if isinstance(part, Node))
    if len(scalars) == len(parts):
        return node.with_args(scalars) if scalars else node
    if node.kind in ("add", "mul"):
        return reduce(_plus if node.kind == "add" else _times, parts)
    first = parts[0]
    if isinstance(first, Matrix) and len(parts) == 1:
        return _function(node, first)
    if isinstance(first, Matrix) and len(parts) == 2 and scalars:
        if node.kind == "pow":
            return _power(first, scalars[0])
        if node.kind == "frac":
            return _times(Node("inv", scalars), first)
    raise Undecidable("it does to a matrix what Derive does not work out")
