"""Hold one column against a form in all rows: its constants, its accuracy and what it explains."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from derive.computing.tables.figures import (
    FITTED,
    HAIR,
    SLACK,
    STRONG,
    Figures,
    Flags,
    Floats,
    Indices,
    Relation,
    Spread,
    Strength,
    Tie,
    bend,
    bits_of,
    carried_on,
    middle,
    stands_out,
)
from derive.computing.tables.forms import Constant, Form

#: Reckoning by hand or on a slide rule may lose this share.
HAND_WORK = 0.003
#: Nobody prints more than a digit or two beyond what he has reckoned.
_MOST_STEPS = 30
#: A row that does not fit costs so many, as a misprint is about that rare.
_MISS = 3
#: With fewer bits a row, columns are only correlated, as measurements are.
_LEAST_BITS = 2.2
_LEAST_RECORD = 0.6
#: So many rows with no remainder show that a table is not rounded.
_EXACT_ROWS = 12


@dataclass(frozen=True)
class Fit:
    form: Form
    #: The result's column, then those of the operands.
    columns: tuple[int, ...]
    factor: float
    offset: float
    bits: float
    credit: float
    rows: Indices
    #: For each of those rows.
    cells: Indices
    expected: Floats
    tolerances: Floats
    holds: Flags
    #: It needs no more room than the rounding.
    is_close: bool
    closeness: float
    is_exact: bool

    @property
    def is_settled(self) -> bool:
        return bool(self.holds.mean() > 0.8)

    def predict(self, operands: Sequence[float]) -> float:
        return float(self.factor * self.form.value(*map(np.float64, operands)) + self.offset)

    def words(self, figures: Figures) -> str:
        result, *operands = (figures.columns[column].name for column in self.columns)
        text = self.form.words.format(*operands)
        if self.factor != 1:
            factor = f"{self.factor:.10g}"
            text = factor + text[1:] if text.startswith("1 / ") else f"{text} × {factor}"
        if self.offset and text[0] == "−":
            text = f"{self.offset:.10g} − {text[1:]}"
        elif self.offset:
            text += f" {'+' if self.offset > 0 else '−'} {abs(self.offset):.10g}"
        return f"{result} = {text}"

    def ties(self, figures: Figures, words: str = "") -> Iterator[Tie]:
        relation = Relation(words or self.words(figures), self.bits, float(self.holds.mean()))
        relation.is_stated, relation.closeness = bool(words), self.closeness
        relation.credit, relation.is_exact = self.credit, self.is_exact
        if self.form.words == "{0}" and (self.factor, self.offset) == (1, 0):
            relation.strength = Strength.REPEATED
        is_firm = ~figures.is_loose[self.rows][:, self.columns].any(axis=1)
        errors = figures.values[self.rows, self.columns[0]] - self.expected
        # In a sum, such a run may have a constant of its own.
        is_carried = carried_on(errors, self.tolerances) & (not self.form.is_additive)
        # Where most rows leave no remainder, near misses do not make it an approximation.
        misses = errors * ~self.holds * _MOST_STEPS if self.is_exact else errors
        is_firm &= stands_out(misses, self.tolerances) | is_carried
        if self.form.constant == Constant.BOTH:
            # Any curve is straight for a stretch, and bends away at its ends.
            is_firm[[self.expected.argmin(), self.expected.argmax()]] = False
        arrays = (self.cells, self.tolerances, self.expected, self.holds, is_firm)
        predict, lists = self.predict, (array.tolist() for array in arrays)
        for cells, tolerance, expected, holds, firm in zip(*lists, strict=True):
            if holds or firm:
                yield Tie(relation, tuple(cells), predict, tolerance, expected, holds)


def slopes(form: Form, operands: Floats, value: Floats) -> list[Floats]:
    """By how much the form's value changes with each operand, without the sign."""
    if form.is_additive:
        return [np.ones_like(value)] * len(operands)
    found = []
    for index, operand in enumerate(operands):
        nudge = np.abs(operand) * 1e-6 + HAIR
        moved = [*operands[:index], operand + nudge, *operands[index + 1 :]]
        found.append(np.abs(form.value(*moved) - value) / nudge)
    return found


def _common(centres: Floats, reaches: Floats) -> float:
    """The shortest number that lies within reach of nearly as many centres as any does."""
    lows, highs = np.sort(centres - reaches), np.sort(centres + reaches)
    ended = np.searchsorted(highs, lows)
    counts = np.arange(1, lows.size + 1) - ended
    best = int(np.argmax(counts))
    centre = float(lows[best] + highs[ended[best]]) / 2
    for digits in range(12):
        number = float(f"{centre:.{digits}g}") if digits else 0.0
        if lows.searchsorted(number, "right") - highs.searchsorted(number) >= 0.9 * counts[best]:
            return number
    return centre


def _is_plain(number: float) -> bool:
    """A power of ten, a half or nothing, which takes few bits to state."""
    return not number or abs(number) in (0.5, 2) or math.log10(abs(number)) % 1 == 0


def _constants(form: Form, y: Floats, value: Floats, reach: Floats) -> tuple[float, float]:
    if form.constant == Constant.FACTOR:
        known = value != 0
        return _common(y[known] / value[known], reach[known] / np.abs(value[known])), 0
    if form.constant == Constant.BOTH:
        order, half = np.argsort(value), (y.size + 1) // 2
        near, far = order[: y.size - half], order[half:]
        runs = value[far] - value[near]
        if not runs.all():
            return 0, 0
        factor = _common((y[far] - y[near]) / runs, (reach[far] + reach[near]) / runs / 2)
        return factor, _common(y - factor * value, reach)
    return 1, _common(y - value, reach) if form.constant == Constant.OFFSET else 0


def fit(
    figures: Figures, spread: Spread, form: Form, columns: tuple[int, ...], cost: float
) -> Fit | None:
    """None unless it explains more than it costs."""
    ids = figures.ids[:, columns]
    values, steps = figures.values[:, columns], figures.steps[:, columns]
    if form.shift:
        for array, nothing in ((ids, -1), (values, np.nan), (steps, 0)):
            array[:, 1] = np.roll(array[:, 1], -form.shift)
            starts = [rows.start for rows in figures.sections()]
            array[np.array(starts) - (form.shift > 0), 1] = nothing
    value = form.value(*values.T[1:])
    is_shared = figures.is_shared[:, columns[0]] | (ids[:, :1] == ids[:, 1:]).any(axis=1)
    rows = np.flatnonzero(np.isfinite(value + values[:, 0]) & ~is_shared)
    if rows.size < 2 or not value[rows].any():
        return None
    ids, values, steps, value = ids[rows], values[rows], steps[rows], value[rows]
    y, step = values[:, 0], np.maximum(steps[:, 0], np.abs(values[:, 0]) * SLACK + HAIR)
    slope = np.array(slopes(form, values.T[1:], value)).T
    slope[~np.isfinite(slope)] = 0
    scale = 1.0
    if form.constant == Constant.FACTOR:
        scale = abs(middle(y[value != 0] / value[value != 0]))
    elif form.constant == Constant.BOTH:
        scale = float(np.ptp(y) / (np.ptp(value) or 1))
    roundings = scale * slope * steps[:, 1:] / 2
    own, *theirs = spread.of_columns[list(columns)]
    moves = np.where(np.array(theirs) > 0, scale * slope * theirs, np.inf).min(axis=1)
    moves = np.minimum(np.minimum(moves, own), spread.of_rows[rows])
    # A row that repeats an earlier one shows nothing new, and neither does 0 = 0.
    is_new = np.zeros(y.size, bool)
    is_new[np.unique(y + math.pi * value, return_index=True)[1]] = True
    is_new &= y != 0
    rounded = step + roundings.sum(axis=1)
    accuracies = [step / 2, step, rounded]
    if not form.is_additive:
        accuracies += [2 * rounded, step + np.minimum(HAND_WORK * np.abs(y), _MOST_STEPS * step)]
    best = None
    for level, reach in enumerate(accuracies):
        reach = reach * (1 + SLACK) + np.abs(y) * HAIR
        factor, offset = _constants(form, y, value, reach)
        holds = np.abs(factor * value + offset - y) <= reach
        bits = bits_of(moves / (2 * reach))[holds & is_new]
        # A constant that is fitted uses up the row that would have shown most.
        spent = (not _is_plain(factor)) + (not _is_plain(offset)) + (form.constant == Constant.BOTH)
        if factor and bits.size > spent and holds.mean() >= _LEAST_RECORD:
            shown = np.sort(bits)[: bits.size - min(spent, 2)]
            score = shown.sum() - _MISS * (holds.size - holds.sum()) - cost
            score -= 2 * (factor != 1 or offset != 0)
            if shown.mean() >= _LEAST_BITS and score > (best[0] if best else 0):
                best = score, factor, offset, reach, level, spent, bits, holds & is_new
        if holds.all():
            break
    if best is None:
        return None
    score, factor, offset, reach, level, spent, bits, shows = best
    is_close = level < 3
    # Lines that run evenly fit many a form, so only what their neighbours do not foretell counts.
    foretold = np.maximum(bits - bits_of(bend(figures.values, columns[0]) / (2 * reach[shows])), 0)
    credit = -float(foretold.sum()) - FITTED * spent
    if spent and not is_close:
        credit = -math.inf  # With a constant to choose and room to spare, it only approximates.
    elif form.words and form.arity == 1 and form.constant == Constant.FACTOR:
        credit = max(credit, -FITTED)  # Even runs are not in proportion as a rule.
    if not form.words and (factor == 1 or not cost):
        credit = 0 if cost else STRONG  # The text gives it, and the headings may name its columns.
    needed, is_rounded = reach, steps[:, 1:] < 1
    # Many rows that need no room for their operands' rounding show that these were taken as printed.
    is_as_printed = level < 2 and (np.abs(factor * value + offset - y) <= reach).sum() >= max(
        8, 0.8 * y.size
    )
    if is_rounded.any() or not form.is_additive:
        room = step + (roundings * is_rounded).sum(axis=1) * (not is_as_printed)
        reach = np.maximum(reach, room * (1 + SLACK))
    expected = factor * value + offset
    # Where nearly all rows add up exactly, one that is a last digit off does not hold.
    if form.is_additive and (np.abs(expected - y) < step / 1e3).sum() >= max(0.85 * y.size, 4):
        reach = needed = step / 2
    holds = np.abs(expected - y) <= reach
    is_exact = bool(
        (np.abs(expected - y) < step / 1e3)[shows].sum() >= max(_EXACT_ROWS, 0.75 * y.size)
    )
    found = rows, ids, expected, reach, holds, is_close, middle(needed / reach), is_exact
    return Fit(form, columns, factor, offset, float(score), credit, *found)
