"""Square tables of numbers, as matrices."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, product

from flint import fmpq, fmpq_mat

from derive.basics.exact import Fraction
from derive.claims import FLAGGED, Verdict
from derive.computing.comparing.findings import Finding, Setting
from derive.computing.comparing.links import judge_link
from derive.computing.comparing.rounding import DEFAULT_TOLERANCE
from derive.context.assumptions import TABLE
from derive.context.judged import Judged
from derive.context.tables.cells import cell_case, cell_name, first_side
from derive.reading.document import Cell
from derive.reading.formulas.nodes import Node, is_bare_number, unsigned
from derive.reading.notation import Style
from derive.reading.numerals import Numeral
from derive.reading.tables.entries import Kind
from derive.reading.tables.grid import Grid
from derive.reading.tokens import spell

Place = tuple[int, int]
_LARGEST = 60


class Square:
    """The plain numbers of a grid, by row and column from 0, where they fill a square."""

    def __init__(self, grid: Grid, style: Style, setting: Setting) -> None:
        self.table, self._style, self._setting = grid.table, style, setting
        rows = [row for row in grid.rows if any(entry.kind == Kind.NUMBER for entry in row)]
        columns = sorted({j for row in rows for j, e in enumerate(row) if e.kind == Kind.NUMBER})
        self.size = len(rows) if 3 <= len(rows) == len(columns) <= _LARGEST else 0
        self._entries = [[row[j] for j in columns] for row in rows[: self.size]]
        self.nodes: dict[Place, Node] = {}
        self.numerals: dict[Place, Numeral] = {}
        self.values: dict[Place, Fraction] = {}
        for place in self.places:
            is_number = self._entries[place[0]][place[1]].kind == Kind.NUMBER
            node = first_side(self.cell(place), style).node if is_number else None
            if node and is_bare_number(node) and unsigned(node)[1].kind == "num":
                sign, number = unsigned(node)
                self.nodes[place] = node
                self.numerals[place], self.values[place] = number.value, sign * number.value.value
        self.counts = Counter(self.values.values())

    @property
    def places(self) -> Iterator[Place]:
        return product(range(self.size), range(self.size))

    def cell(self, place: Place) -> Cell:
        return self._entries[place[0]][place[1]].cell

    def judged(self, place: Place, expected: Node, source: str) -> Judged:
        entry = self._entries[place[0]][place[1]]
        case = cell_case(expected, entry.cell, self._style, self._setting)
        found, side = judge_link(case.link, self._setting), case.link.right
        found = replace(
            found, basis="table" if found.basis else None, reason=f"{source}: {found.reason}"
        )
        if found.verdict in FLAGGED and side.doubt:
            found = Finding(Verdict.UNCHECKED, side.doubt)
        name, rule = cell_name(self.table, *entry.address), TABLE.of(self.table.label)
        return Judged(name, side.start, side.end, found, case, assumptions=(rule,))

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
