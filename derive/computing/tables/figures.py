"""A table's numbers as arrays, and the ties between them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]
#: Floating point must not turn an exact agreement into a miss.
HAIR, SLACK = 1e-12, 1e-9
#: In bits: the most that one cell counts for, and a wide margin beyond the cost of a search.
MOST_BITS, STRONG = 16, 8
#: What is held against a relation for each constant or curve that is fitted to its own cells.
FITTED = 2 * MOST_BITS
#: In tolerances.
_NEAR_MISS, _CARRIED = 3.5, 10


class Line(NamedTuple):
    """A row or a column, with what its words hint at."""

    name: str
    is_total: bool = False
    is_mean: bool = False
    #: A heading or a new table stands before it.
    opens_section: bool = False
    #: It holds headings or numbers the rows, so its figures need not be data.
    is_stub: bool = False


@dataclass(frozen=True)
class Figures:
    """The rules look for relations between columns and for totals of rows, and then transpose."""

    rows: tuple[Line, ...]
    columns: tuple[Line, ...]
    #: Each number's place in the text's list of them, and -1 where there is none.
    ids: Indices
    #: NaN where there is no number.
    values: Floats
    steps: Floats
    #: It holds figures that are not one number.
    is_opaque: Flags
    is_loose: Flags
    is_ruled: Flags
    #: It is printed once for several rows of a stack, and this is not the first of them.
    is_shared: Flags

    def rearranged(self, rows: Any, columns: Any, change: Callable[[Any], Any]) -> Figures:
        arrays = (change(getattr(self, each.name)) for each in fields(self)[2:])
        return Figures(tuple(rows), tuple(columns), *arrays)

    def transposed(self) -> Figures:
        other = self.rearranged(self.columns, self.rows, lambda array: array.T.copy())
        other.is_ruled[:] = other.is_shared[:] = False
        return other

    def take(self, rows: Sequence[int]) -> Figures:
        chosen = np.asarray(rows, dtype=np.intp)
        return self.rearranged(
            (self.rows[i] for i in rows), self.columns, lambda array: array[chosen]
        )

    @staticmethod
    def one_after_another(parts: Sequence[Figures]) -> Figures:
        arrays = (np.vstack([getattr(p, each.name) for p in parts]) for each in fields(Figures)[2:])
        return Figures(tuple(row for part in parts for row in part.rows), parts[0].columns, *arrays)

    def sections(self) -> list[range]:
        starts = [i for i, row in enumerate(self.rows) if row.opens_section or not i]
        return list(map(range, starts, [*starts[1:], len(self.rows)]))


class Strength(Enum):
    #: It is arithmetic, so a cell that breaks it is wrong, or another of its cells is.
    RECKONED = auto()
    #: The table keeps to a curve within its last digits.
    SMOOTH = auto()
    #: Only a gross slip shows against it, and it confirms nothing.
    ROUGH = auto()
    #: The text prints the number twice, which shows a slip but does not make it true.
    REPEATED = auto()
    #: A whole column is at odds with the text. The tie has all its cells.
    THROUGHOUT = auto()


@dataclass(eq=False)
class Relation:
    #: As "column 4 = column 2 × 0.785".
    words: str
    #: What speaks for it, in bits, after the cost of finding it.
    bits: float
    #: Of the places where it was tried, the share at which it holds.
    record: float = 1.0
    strength: Strength = Strength.RECKONED
    #: It adds up a run of cells, or takes their mean.
    is_sum: bool = False
    is_mean: bool = False
    #: The print asserts it, by a word, a rule or a formula. So where it holds exactly, it is proved.
    is_stated: bool = False
    #: In bits: what the print's words add to that, less what a mere likeness of numbers would earn.
    credit: float = 0
    #: The share of its tolerance within which it holds as a rule.
    closeness: float = 1.0
    #: In many rows and nearly all, it gives the printed digits to the last.
    is_exact: bool = False
    rule: str = ""

    @property
    def is_law(self) -> bool:
        return self.bits + self.credit >= STRONG


@dataclass(eq=False, slots=True)
class Tie:
    """A relation at one place: the first cell follows from the others."""

    relation: Relation
    cells: tuple[int, ...]
    #: From the values of the other cells.
    predict: Callable[[Sequence[float]], float]
    tolerance: float
    expected: float
    holds: bool


def constant(value: float) -> Callable[[Sequence[float]], float]:
    return lambda _: value


def _typical_gap(lines: Floats, with_zeros: bool) -> Floats:
    """For each column, the median difference between numbers that follow one another."""
    order = np.argsort(lines != lines, axis=0, kind="stable")
    gaps = np.abs(np.diff(np.take_along_axis(lines, order, axis=0), axis=0))
    gaps = np.sort(gaps if with_zeros else np.where(gaps > 0, gaps, np.nan), axis=0)
    counts = (gaps == gaps).sum(axis=0)
    medians = gaps[np.maximum(counts - 1 + with_zeros, 0) // 2, np.arange(lines.shape[1])]
    return np.asarray(np.where(counts >= 1 + 2 * with_zeros, medians, np.inf if with_zeros else 0))


class Spread(NamedTuple):
    """How wide a guess at a cell would have to be, from the cell above it or the one beside it.

    A relation earns bits only for doing better than both.
    """

    of_columns: Floats
    of_rows: Floats

    @classmethod
    def of(cls, values: Floats) -> Spread:
        return cls(2 * _typical_gap(values, False), 4 * _typical_gap(values.T, True))


def bend(values: Floats, column: int) -> float:
    """As `Spread`, for a guess along a straight line through two neighbours, down or across."""
    own, near = values[:, column], values[:, max(column - 2, 0) : column + 3]
    lines = (line[line == line] for line in (np.diff(own[own == own], 2), *np.diff(near, 2).T))
    return min((2 * middle(np.abs(line)) for line in lines if line.size > 1), default=np.inf)


def bits_of(ratio: Floats) -> Floats:
    return np.clip(np.log2(np.nan_to_num(ratio) + HAIR), 0, MOST_BITS)


def middle(values: Floats) -> float:
    """The median, without numpy's overhead on short arrays."""
    return float(np.sort(values)[values.size // 2])


def carried_on(errors: Floats, tolerances: Floats) -> Flags:
    """A column that is built up by differences keeps a slip until its maker next checks a value.
    That shows as a run of rows which are all off by the same, between rows that hold.
    """
    is_miss, found = np.abs(errors) > tolerances, np.zeros(errors.size, bool)
    edges = np.flatnonzero(np.diff(np.pad(is_miss, 1)))
    for low, high in zip(edges[::2], edges[1::2], strict=True):
        is_enclosed = (
            low >= 2 and high + 2 <= errors.size and not is_miss[[low - 2, high + 1]].any()
        )
        run, room = errors[low:high], tolerances[low:high].max()
        is_level = np.ptp(run) <= 2 * room and np.abs(run).min() > _CARRIED * room
        found[low:high] = is_enclosed and is_level
    return found


def stands_out(errors: Floats, tolerances: Floats) -> Flags:
    """The misses of one relation that may be misprints. Those are rare and apart. Many near misses
    show that the relation is only an approximation, and a run of misses that it ends there.
    """
    sizes = np.abs(errors) / tolerances
    is_miss = sizes > 1
    near = sizes[is_miss & (sizes <= _NEAR_MISS)]
    sides = np.pad(np.sign(errors) * is_miss, 1)
    threes = np.pad((sides[:-2] == sides[1:-1]) & (sides[1:-1] == sides[2:]) & is_miss, 1)
    is_in_run = threes[:-2] | threes[1:-1] | threes[2:]
    least = _NEAR_MISS * near.max() if near.size >= max(2, sizes.size / 12) else 1
    return np.asarray((sizes > least) & ~is_in_run)
