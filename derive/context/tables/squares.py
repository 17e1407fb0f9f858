"""Square tables of numbers, as matrices."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import combinations, product

from flint import fmpq, fmpq_mat

from derive.computing.comparing.rounding import DEFAULT_TOLERANCE
from derive.context.tables.grids import Grid
from derive.exact import Fraction
from derive.reading.document import Cell
from derive.reading.formulas.nodes import is_bare_number, unsigned
from derive.reading.numerals import Numeral
from derive.reading.tokens import spell

Place = tuple[int, int]


class Square:
    """The plain numbers of a grid, by row and column from 0, where they fill a square."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.rows = [i for i, row in enumerate(grid.rows) if any(c in grid.values for c in row)]
        self.columns = sorted(
            {j for row in grid.rows for j, cell in enumerate(row) if cell in grid.values}
        )
        self.size = len(self.rows) if len(self.rows) == len(self.columns) >= 3 else 0
        self.numerals: dict[Place, Numeral] = {}
        self.values: dict[Place, Fraction] = {}
        for place in self.places:
            node = grid.values.get(self.cell(place))
            if node and is_bare_number(node) and unsigned(node)[1].kind == "num":
                sign, number = unsigned(node)
                self.numerals[place], self.values[place] = number.value, sign * number.value.value
        self.counts = Counter(self.values.values())

    @property
    def places(self) -> Iterator[Place]:
        return product(range(self.size), range(self.size))

    def at(self, place: Place) -> Place:
        return self.rows[place[0]], self.columns[place[1]]

    def cell(self, place: Place) -> Cell:
        row, column = self.at(place)
        return self.grid.rows[row][column]

    def mirrors(self) -> tuple[list[tuple[Place, Place]], int]:
        """Pairs of cells if it is symmetric but for a few, each with the commoner value first, and
        how many digits show the symmetry.
        """
        pairs = [
            (pair, pair[::-1])
            for pair in combinations(range(self.size), 2)
            if pair in self.values and pair[::-1] in self.values
        ]
        alike = [a for a, b in pairs if self.values[a] == self.values[b]]
        telling = sum(min(self.numerals[place].digits, 3) for place in alike)
        if telling < 4 or len(pairs) - len(alike) > max(1, len(pairs) // 5):
            return [], 0
        return [(b, a) if self._count(b) > self._count(a) else (a, b) for a, b in pairs], telling

    def _count(self, place: Place) -> int:
        return self.counts[self.values[place]]

    def is_tied(self, first: Place, second: Place) -> bool:
        return self._count(first) == self._count(second)

    def inverse(self) -> dict[Place, Fraction] | None:
        """Empty cells count as 0, and a break in the symmetry is mended first."""
        if any(
            place not in self.values and spell(self.cell(place).tokens).strip(" -–—.$")
            for place in self.places
        ):
            return None
        values = self.values | {b: self.values[a] for a, b in self.mirrors()[0]}
        entries = (values.get(place, Fraction(0)) for place in self.places)
        matrix = fmpq_mat(self.size, self.size, [fmpq(v.numerator, v.denominator) for v in entries])
        if not matrix.det():
            return None
        inverse = matrix.inv()
        return {at: Fraction(int(inverse[at].p), int(inverse[at].q)) for at in self.places}

    def misfits(self, other: Square) -> dict[Place, tuple[Fraction, Fraction]] | None:
        """By cell: what the inverse of `other` has there, and by how many times the rounding of
        both tables this one is off. None unless most cells are near enough for hand work.
        """
        inverse = other.inverse()
        if inverse is None:
            return None
        step = max((n.step for n in other.numerals.values() if not n.whole), default=Fraction(0))
        rows = [sum(abs(inverse[i, k]) for k in range(self.size)) for i in range(self.size)]
        columns = [sum(abs(inverse[k, j]) for k in range(self.size)) for j in range(self.size)]
        # The rounding of a matrix that is nearly singular would explain any table at all.
        found, near, largest = {}, 0, max(map(abs, inverse.values()))
        for (i, j), value in self.values.items():
            number, error = self.numerals[i, j], abs(value - inverse[i, j])
            reach = rows[i] * columns[j] * step / 2 + number.step / (100 if number.whole else 1)
            found[i, j] = inverse[i, j], error / reach
            near += error <= max(min(2 * reach, largest / 20), abs(value) * DEFAULT_TOLERANCE)
        return found if 3 * near >= 2 * len(found) else None
