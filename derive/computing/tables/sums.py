"""Totals, subtotals and means of the rows before them."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import compress

import numpy as np

from derive.computing.slips.confusions import digit_slip
from derive.computing.tables.figures import (
    HAIR,
    STRONG,
    Figures,
    Flags,
    Floats,
    Relation,
    Tie,
    bits_of,
    stands_out,
)
from derive.computing.tables.search import MARGIN

#: A total with no word or rule to mark it is sought over at most so many rows, or over all.
_REACH = 40
#: Most totals are those of the terms as printed, and need little of the room that rounding has.
_ADDED_AS_PRINTED = 0.3
_FEWEST_PERIODS = 8


def _mean(values: Sequence[float]) -> float:
    return math.fsum(values) / len(values)


def _difference(values: Sequence[float]) -> float:
    return values[0] - math.fsum(values[1:])


def _mean_between(values: Sequence[float]) -> float:
    """Of readings at both ends of a period and in between, as from midnight to midnight."""
    return (math.fsum(values) - (values[0] + values[-1]) / 2) / (len(values) - 1)


_KINDS: dict[object, str] = {
    math.fsum: "sum",
    _mean: "mean",
    _difference: "difference",
    _mean_between: "mean",
}


def room_for_rounding(count: Floats, step: Floats) -> Floats:
    """What the rounding of so many terms may add up to, short of a freak."""
    return np.minimum(count / 2, 0.9 * np.sqrt(count)) * step


@dataclass(frozen=True)
class _Trial:
    """One row against the sum or mean of the last few rows: by their number, and by column."""

    expected: Floats
    tolerance: Floats
    bits: Floats
    is_tried: Flags
    holds: Flags


@dataclass(frozen=True)
class _Total:
    row: int
    terms: list[int]
    #: For each column that it is tried in.
    columns: list[int]
    are_means: list[bool]
    tolerances: list[float]
    holds: list[bool]
    stand_out: list[bool]
    bits: float
    #: It takes all the rows that a reader would, so no search has chosen them.
    is_natural: bool


class _Adder:
    def __init__(self, figures: Figures, cost: float) -> None:
        self.figures, self.cost = figures, cost
        self.has = (figures.ids >= 0) & ~figures.is_shared
        self.terms = np.where(figures.is_opaque, np.nan, np.where(self.has, figures.values, 0))
        self.found: list[_Total] = []
        self._closed: set[int] = set()

    def _is_marked(self, row: int) -> bool:
        line = self.figures.rows[row]
        return line.is_total or line.is_mean or bool(self.figures.is_ruled[row].any())

    def _trials(self, row: int, above: list[int]) -> tuple[_Trial, _Trial]:
        y, step = self.figures.values[row], self.figures.steps[row] + HAIR
        terms, has = self.terms[above], self.has[above]
        total, count = terms.cumsum(axis=0), has.cumsum(axis=0).astype(float)
        is_tried = (count > 1) & np.isfinite(total + y) & self.has[row]
        # Beside 3,25 a term printed as 12 is 12,00.
        finest = np.minimum.accumulate(np.where(has, self.figures.steps[above], np.inf))
        own = np.minimum(finest, step)
        off, hair = np.abs(total - y), np.abs(y) * HAIR * 1e3 + HAIR
        tolerance = step / np.where(own < 0.9 * step, 1, 2) + room_for_rounding(count, own) + hair
        tolerance = np.where(finest > 1.1 * step, tolerance + finest / 2, tolerance)
        rest = np.abs(terms).cumsum(axis=0) - np.maximum.accumulate(np.abs(terms))
        width = np.where(off <= hair, step, 2 * tolerance)
        bits = bits_of(rest / width)
        sums = _Trial(total, tolerance, bits, is_tried, is_tried & (off <= tolerance))
        mean, reach = total / count, step + np.minimum(finest, step) / 2 + hair
        high, low = (
            sign * np.maximum.accumulate(np.where(has, sign * terms, -np.inf)) for sign in (1, -1)
        )
        off = np.abs(mean - y)
        width = np.where(off <= step / 2 + hair, step, 2 * reach)
        bits = bits_of((high - low) / width)
        return sums, _Trial(mean, reach + 0 * mean, bits, is_tried, is_tried & (off <= reach))

    def _is_worth_trying(self, row: int, above: list[int]) -> bool:
        """For a row that nothing marks: half of its numbers are near some sum or mean."""
        y, step = self.figures.values[row], self.figures.steps[row]
        total, count = self.terms[above].cumsum(axis=0), self.has[above].cumsum(axis=0)
        is_near = (np.abs(total - y) <= 4 * step) | (np.abs(total - y * count) <= count * step)
        return bool(2 * (is_near & (count > 1)).sum(axis=1).max() >= max(self.has[row].sum(), 1))

    def _natural(self, above: list[int]) -> Flags:
        """The sums that begin where a reader would begin: after a heading or another total."""
        rows, closed = self.figures.rows, self._closed
        return np.array(
            [
                before < 0
                or rows[first].opens_section
                or rows[before].is_stub
                or (first in closed) != (before in closed)
                for first, before in zip(above, [*above[1:], -1], strict=True)
            ]
        )

    def attempt(self, row: int, rows: list[int]) -> _Total | None:
        """`rows` are those that it may sum up, the nearest last."""
        line, is_last = self.figures.rows[row], row == len(self.figures.rows) - 1
        is_marked = self._is_marked(row)
        above = rows[::-1] if is_marked or is_last else rows[: -_REACH - 1 : -1]
        if len(above) < 2 or not (is_marked or self._is_worth_trying(row, above)):
            return None
        sums, means = self._trials(row, above)
        natural = self._natural(above)
        search = 0 if is_marked else MARGIN + (1 if is_last else math.log2(len(self.figures.rows)))
        cost = self.cost + search + np.where(natural, 0, 2 + math.log2(len(above)))
        sum_bits = np.where(sums.holds, sums.bits + is_marked * (not line.is_mean), -np.inf)
        mean_bits = np.where(means.holds, means.bits + (2 if line.is_mean else -1.5), -np.inf)
        best = np.maximum(sum_bits, mean_bits)
        holds = best > -np.inf
        misses = (sums.is_tried & ~holds).sum(axis=1)
        scores = np.where(holds, best, 0).sum(axis=1) - cost - misses * (0.5 if is_marked else 2)
        scores[holds.sum(axis=1) < np.maximum(misses * (0.2 if is_marked else 1.5), 1)] = -np.inf
        at = len(scores) - 1 - int(np.argmax(scores[::-1]))
        if scores[at] > 0:
            is_mean = (mean_bits[at] > sum_bits[at]).sum() > (mean_bits[at] < sum_bits[at]).sum()
        elif is_marked and sums.is_tried[natural].any():
            is_mean = line.is_mean
            trial = means if is_mean else sums
            off = np.abs(trial.expected / self.figures.values[row] - 1)
            off = np.where(trial.is_tried & natural[:, None] & (off == off), off, np.inf)
            at = int(np.argmin(np.where(np.isfinite(off), np.minimum(off, 1), 2).sum(axis=1)))
        else:
            return None
        columns = np.flatnonzero(sums.is_tried[at])
        is_clear = holds[at] & ~(sums.holds[at] & means.holds[at])
        are_means = np.where(is_clear, means.holds[at], is_mean)
        tolerances = np.where(are_means, means.tolerance[at], sums.tolerance[at])
        expected = np.where(are_means, means.expected[at], sums.expected[at])
        errors = expected - self.figures.values[row]
        # Counts add up exactly. Only several small misses show that whole numbers are rounded.
        is_rough = holds[at] & ~are_means & (np.abs(errors) > 0.5) & (self.figures.steps[row] == 1)
        if is_rough.sum() == 1 and not (self.terms[above[: at + 1]][:, is_rough] % 1).any():
            holds[at, is_rough], tolerances[is_rough] = False, 0.5
        is_clear = stands_out(errors[columns], tolerances[columns])
        return _Total(
            row,
            above[at::-1],
            columns.tolist(),
            are_means[columns].tolist(),
            tolerances[columns].tolist(),
            holds[at, columns].tolist(),
            is_clear.tolist(),
            max(float(scores[at]), 0),
            bool(natural[at]),
        )

    def run(self) -> None:
        """A total takes the place of its terms, so that a later one may add up subtotals."""
        pending: list[int] = []
        items: list[int] = []
        for row in range(len(self.figures.rows)):
            total = self.attempt(row, pending)
            if self.found and self._is_marked(row) and not (total and all(total.holds)):
                # A mean beside the sum, or a mean of all items rather than of the means.
                others = (self.attempt(row, each) for each in (items, self.found[-1].terms))
                total = max(filter(None, (total, *others)), key=lambda t: t.bits, default=None)
            if total:
                self.found.append(total)
                self._closed.add(row)
                taken = set(total.terms)
                pending = [each for each in pending if each not in taken]
            else:
                items.append(row)
            pending.append(row)

    def _own_terms(self, total: _Total, column: int) -> tuple[list[int], bool]:
        """Where a sum fails: the terms of another reading that holds, and whether it subtracts."""
        y, step = (a[total.row, column] for a in (self.figures.values, self.figures.steps))
        rows = [i for i in range(max(total.row - 200, 0), total.row) if self.has[i, column]]
        values = self.terms[rows, column]
        sums = values[::-1].cumsum()[::-1]
        for is_difference, results in ((False, sums), (True, 2 * values - sums)):
            for first in np.flatnonzero(np.abs(np.abs(results[:-1]) - abs(y)) < step / 2)[::-1]:
                if abs(y) >= 8 * step * (len(rows) - first):
                    return rows[first:], is_difference
        return [], False

    def _has_other_reading(self, total: _Total, column: int, expected: float) -> bool:
        """It adds logarithms, leaves a term out, or takes a carry from the column to its right."""
        y, step = (a[total.row, column] for a in (self.figures.values, self.figures.steps))
        terms = self.terms[total.terms, column]
        if _may_be_logarithms(terms, expected - y, step):
            return True
        left_out = np.concatenate([terms, 2 * terms])
        if (np.abs(expected - y - left_out) < step / 2).any() and abs(expected - y) >= 20 * step:
            return True
        beside = slice(column + 1, column + 2)
        minor = self.terms[total.terms, beside]
        is_minor = minor.size and self.has[total.terms, beside].any() and not (minor % 1).any()
        is_short = np.nansum(self.figures.values[total.row, beside]) < minor.sum()
        return bool(step == 1 and 0 < y - expected < len(terms) and is_minor and is_short)

    def _from_end_to_end(self, total: _Total) -> set[int]:
        """The columns whose mean begins with the last term of the column before, if that gives the
        printed digits much more often than a plain mean does.
        """
        is_data = np.array([not column.is_stub for column in self.figures.columns])
        is_full = self.has[total.terms].all(axis=0) & is_data
        means = compress(total.columns, total.are_means)
        columns = [j for j in means if j and is_full[j - 1] and is_full[j]]
        if len(columns) < _FEWEST_PERIODS:
            return set()
        terms, before = self.terms[total.terms][:, columns], self.terms[total.terms[-1]]
        y, step = (a[total.row, columns] for a in (self.figures.values, self.figures.steps))
        shift = (before[np.array(columns) - 1] - terms[-1]) / 2 / len(terms)
        plain, halved = (np.abs(terms.mean(axis=0) + s - y) > 0.6 * step for s in (0, shift))
        return set(columns) if plain.sum() >= 3 * halved.sum() + 2 else set()

    def ties(self) -> Iterator[Tie]:
        tried, held = Counter[tuple[int, bool]](), Counter[tuple[int, bool]]()
        for total in self.found:
            kinds = list(zip(total.columns, total.are_means, strict=True))
            tried.update(kinds)
            held.update(compress(kinds, total.holds) if total.bits else ())
        for total in self.found:
            yield from self._ties_of(total, tried, held)

    def _ties_of(
        self, total: _Total, tried: Counter[tuple[int, bool]], held: Counter[tuple[int, bool]]
    ) -> Iterator[Tie]:
        figures, row = self.figures, total.row
        record = (sum(total.holds) + 1) / (len(total.holds) + 1)
        relations: dict[tuple[object, ...], Relation] = {}
        between = self._from_end_to_end(total)
        lists = total.columns, total.are_means, total.tolerances, total.holds, total.stand_out
        for column, is_mean, tolerance, holds, is_clear in zip(*lists, strict=True):
            # The first of such means begins with a number that the table does not have.
            if not (holds or (is_clear and not between) or column in between):
                continue
            terms, predict = total.terms, _mean if is_mean else math.fsum
            if not holds and (own := self._own_terms(total, column))[0]:
                terms, predict, holds = own[0], _difference if own[1] else math.fsum, True
            used = [i for i in terms if self.has[i, column]]
            ids, values = figures.ids[used, column].tolist(), figures.values[used, column].tolist()
            if column in between:
                predict, at = _mean_between, (used[-1], column - 1)
                ids, values = [int(figures.ids[at]), *ids], [float(figures.values[at]), *values]
                holds = bool(abs(predict(values) - figures.values[row, column]) <= tolerance)
            expected = predict(values)
            if holds and expected * figures.values[row, column] < 0:
                continue
            if not (holds or is_mean) and self._has_other_reading(total, column, expected):
                continue
            alike = held[column, is_mean]
            if not (
                holds or total.bits or alike or _is_near(figures, [row, *used], column, expected)
            ):
                continue
            share = max(record, (alike + 1) / (tried[column, is_mean] + 1) if alike else 0)
            if share < 0.4 and total.bits:
                continue  # In so many columns, a few agree by chance.
            key = predict, terms[0], share, alike
            if key not in relations:
                kind = _KINDS[predict]
                words = f"{figures.rows[row].name} = the {kind} of {names_of(figures, terms)}"
                words += " and the number before them, both ends halved" * (column in between)
                relations[key] = Relation(
                    words,
                    total.bits + 4 * alike,
                    share,
                    is_sum=not is_mean,
                    is_mean=is_mean,
                    is_stated=self._is_marked(row),
                    credit=STRONG * (self._is_marked(row) and total.is_natural),
                    closeness=1 if is_mean else _ADDED_AS_PRINTED,
                )
            cells = int(figures.ids[row, column]), *ids
            yield Tie(relations[key], cells, predict, tolerance, expected, holds)


def _may_be_logarithms(terms: Floats, miss: float, step: float) -> bool:
    """Their sum drops its tens, and a characteristic may be negative with no sign that is read."""
    if step > 1.1e-3 or np.abs(terms).max() >= (100 if step < 1.1e-5 else 20):
        return False
    dropped = 2 if step < 1.1e-5 else 10
    return abs(miss) > 1 and abs(miss - round(miss / dropped) * dropped) <= len(terms) * step


def _is_near(figures: Figures, rows: list[int], column: int, expected: float) -> bool:
    """In its value, or but for a slip in the total or in one term."""
    printed, step = figures.values[rows, column], figures.steps[rows, column].min() or 1
    miss = expected - printed[0]
    if abs(miss) < 0.5 * abs(printed[0]):
        return True
    for at, (value, own) in enumerate(zip(printed, figures.steps[rows, column], strict=True)):
        right = value - miss if at else expected
        spelled = [
            f"{abs(x):.{max(round(-math.log10(s or 1)), 0)}f}"
            for x, s in ((value, own), (right, step))
        ]
        if right * value > 0 and abs(printed[0]) >= 100 * step and digit_slip(*spelled):
            return True
    return False


def names_of(figures: Figures, rows: Sequence[int]) -> str:
    ordered = sorted((figures.rows[i].name for i in rows), key=lambda name: (len(name), name))
    kind, numbers = ordered[0].split()[0], [name.split()[-1] for name in ordered]
    if len(rows) > 2 and rows[-1] - rows[0] == len(rows) - 1 and _count_on(numbers):
        return f"{kind}s {numbers[0]} to {numbers[-1]}"
    shown = numbers if len(numbers) < 8 else [*numbers[:3], "…", *numbers[-2:]]
    return f"{kind}s {', '.join(shown[:-1])} and {shown[-1]}"


def _count_on(numbers: Sequence[str]) -> bool:
    """A spreadsheet counts its columns by letters."""
    first, last = (
        int(name) if name.isdigit() else reduce(lambda n, sign: 26 * n + ord(sign) - 64, name, 0)
        for name in (numbers[0], numbers[-1])
    )
    return last - first < 2 * len(numbers)


def totals(figures: Figures, cost: float = 0) -> list[Tie]:
    """`cost` is what an unusual order of the rows must explain besides."""
    if len(figures.rows) < 3:
        return []
    adder = _Adder(figures, cost)
    adder.run()
    return list(adder.ties())


def stack_totals(figures: Figures, stacks: Sequence[Sequence[int]]) -> Iterator[Tie]:
    """A number that is printed once beside a stack may be the sum or the mean of that stack."""
    values, width = figures.values, len(figures.columns)
    for result in np.flatnonzero(figures.is_shared.any(axis=0)).tolist():
        own = [
            list(rows) for rows in stacks if len(rows) > 1 and figures.is_shared[rows[1], result]
        ]
        for source in (j for j in (result - 1, result - 2, result + 1) if 0 <= j < width):
            groups = [r for r in own if np.isfinite(values[r, source]).all()]
            groups = [r for r in groups if not figures.is_shared[r, source].any()]
            for name, predict in (("sum", math.fsum), ("mean", _mean)):
                words = f"{figures.columns[result].name} = the {name} of each group in "
                relation = Relation(words + figures.columns[source].name, -MARGIN - 2)
                ties = []
                for rows in groups:
                    terms, y = values[rows, source], values[rows[0], result]
                    step, expected = figures.steps[rows[0], result] + HAIR, predict(terms.tolist())
                    holds = bool(abs(expected - y) <= step)
                    room = np.ptp(terms) if predict is _mean else np.abs(terms).min()
                    relation.bits += math.log2(1 + room / step) if holds else -4
                    cells = (int(figures.ids[rows[0], result]), *figures.ids[rows, source].tolist())
                    ties.append(Tie(relation, cells, predict, float(step), expected, holds))
                if relation.bits > 0:
                    relation.record = sum(tie.holds for tie in ties) / len(ties)
                    yield from ties
