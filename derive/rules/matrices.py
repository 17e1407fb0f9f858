"""Square tables of numbers: a lone break in their symmetry, and a matrix beside its inverse."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product

from flint import fmpq, fmpq_mat

from derive.claims import FLAGGED, Verdict
from derive.computing.comparing.rounding import DEFAULT_TOLERANCE
from derive.computing.slips.cases import Judged
from derive.computing.slips.confusions import digit_slip
from derive.context.grids import Grid
from derive.reading.document import Cell
from derive.reading.formulas.nodes import exact, is_bare_number, unsigned
from derive.reading.numerals import Numeral
from derive.reading.tokens import spell

Place = tuple[int, int]
_LARGEST = 16
#: Inverting by hand may leave so many times the error that the rounding of the cells does.
_HAND_WORK = 3


class _Square:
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

    def misfits(self, other: _Square) -> dict[Place, tuple[Fraction, Fraction]] | None:
        """By cell: what the inverse of `other` has there, and by how many times the rounding of
        both tables this one is off. None unless most cells are near enough for hand work.
        """
        inverse = other.inverse()
        if inverse is None:
            return None
        step = max((n.step for n in other.numerals.values() if not n.whole), default=Fraction(0))
        rows = [sum(abs(inverse[i, k]) for k in range(self.size)) for i in range(self.size)]
        columns = [sum(abs(inverse[k, j]) for k in range(self.size)) for j in range(self.size)]
        found, near = {}, 0
        for (i, j), value in self.values.items():
            number, error = self.numerals[i, j], abs(value - inverse[i, j])
            reach = rows[i] * columns[j] * step / 2 + number.step / (100 if number.whole else 1)
            found[i, j] = inverse[i, j], error / reach
            near += error <= max(2 * reach, abs(value) * DEFAULT_TOLERANCE)
        return found if 3 * near >= 2 * len(found) else None


def symmetry(grid: Grid) -> Iterator[Judged]:
    square = _Square(grid)
    pairs, telling = square.mirrors()
    for sound, suspect in pairs:
        mirror = square.cell(sound)
        each = grid.judged(*square.at(suspect), grid.values[mirror], grid.setting, "by symmetry")
        if square.values[sound] != square.values[suspect]:
            plain = [square.numerals[place].plain for place in (sound, suspect)]
            if telling < 9 and plain[0] != plain[1] and not digit_slip(*plain):
                continue
            shown = spell(mirror.tokens).strip("$ ")
            reason = f"the matrix is otherwise symmetric, and the mirror cell is {shown}"
            if square.is_tied(sound, suspect):
                reason += "; nothing shows which of the two is wrong"
                each.start, each.case = mirror.start, None
            rounded = each.finding.holds and len(plain[0]) != len(plain[1])
            if not rounded:
                expected = str(float(square.values[sound])).removesuffix(".0")
                each.finding = replace(
                    each.finding, verdict=Verdict.ERRATUM, reason=reason, expected=expected
                )
        yield each


def _faults(misfits: dict[Place, tuple[Fraction, Fraction]] | None) -> float:
    return sum(off > _HAND_WORK for _, off in misfits.values()) if misfits else math.inf


def inversion(grid: Grid, other: Grid) -> Iterator[Judged]:
    """The cells of `grid`, if it is the inverse of `other` and is the one with the faults.

    One wrong cell spoils several of the inverse, so the table with fewer misfits is at fault. With
    no fault in either, the later is held against the earlier.
    """
    square, matrix = _Square(grid), _Square(other)
    if not 0 < square.size == matrix.size <= _LARGEST:
        return
    misfits, is_later = square.misfits(matrix), grid.table.start > other.table.start
    own, theirs = _faults(misfits), _faults(matrix.misfits(square))
    if not misfits or (0 < theirs < own if is_later else not 0 < own < theirs):
        return
    source = f"as the inverse of the matrix {'before' if is_later else 'after'} it"
    reported: dict[tuple[Fraction, str | None], str] = {}
    for place, (expected, off) in misfits.items():
        each = grid.judged(*square.at(place), exact(expected), grid.setting, source)
        found = each.finding
        if found.verdict in FLAGGED and off <= 1:
            reason = f"{source}: it follows from the rounded cells"
            each.finding = replace(found, verdict=Verdict.CONFIRMED, reason=reason, expected=None)
        elif found.verdict == Verdict.ERRATUM and off <= _HAND_WORK:
            each.finding = replace(found, verdict=Verdict.IMPRECISE)
        elif found.verdict == Verdict.ERRATUM:
            origin = reported.setdefault((square.values[place], found.expected), each.name)
            if origin != each.name:
                each.finding = replace(found, verdict=Verdict.INHERITED, inherits=origin)
        yield each
