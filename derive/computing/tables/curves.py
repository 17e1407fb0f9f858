"""Columns that run smoothly, found by their differences as the makers of tables did."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from derive.computing.tables.figures import (
    FITTED,
    HAIR,
    Figures,
    Floats,
    Indices,
    Relation,
    Strength,
    Tie,
    constant,
    middle,
)

_SHORTEST, _SHORTEST_SMOOTH, _ORDERS = 5, 7, (2, 3, 4, 6)
#: The differences on either side of a cell's own that show how smooth its stretch is.
_AROUND = 4
#: The standard deviation of rounding, in steps.
_ROUNDING = 12**-0.5
#: In standard deviations, a cell keeps to its curve or leaves it; at more where few cells show them.
_KEEPS, _LEAVES, _FOR_FEW = 3.5, 6, 30
#: A measured value is out of order if it goes back by so many of its column's usual moves.
_FAR = 4


@dataclass(frozen=True)
class _Guess:
    """For each cell: by how much it lies off the curve through its neighbours, how uncertain that
    is, and how many differences show the uncertainty.
    """

    off: Floats
    doubt: Floats
    witnesses: Floats


def _weights(x: Floats, order: int) -> Floats:
    """Of the divided differences, each scaled to unit length."""
    windows = sliding_window_view(x, order + 1)
    gaps = (windows[:, :, None] - windows[:, None, :]) / (
        windows[:, -1:, None] - windows[:, :1, None]
    )
    weights = 1 / (gaps + np.eye(order + 1)).prod(axis=2)
    return np.asarray(weights / np.sqrt((weights**2).sum(axis=1, keepdims=True)))


def _guess(y: Floats, step: float, weights: list[Floats]) -> _Guess:
    best = None
    for own in weights:
        count, size = own.shape
        differences = (sliding_window_view(y, size) * own).sum(axis=1)
        pull, mass = np.zeros(y.size), np.zeros(y.size)
        for k in range(size):
            pull[k : k + count] += own[:, k] * differences
            mass[k : k + count] += own[:, k] ** 2
        near = np.ones(size + 2 * _AROUND)
        energy, seen = (
            np.convolve(a, near)[_AROUND:-_AROUND] for a in (differences**2, np.ones(count))
        )
        noise = np.sqrt(np.maximum(energy - pull**2 / mass, 0) / (seen - 1))
        # Neighbouring differences share cells, so the estimate is less sure than `mass` says.
        doubt = np.maximum(noise * (1 + 2 / seen), _ROUNDING * step) / np.sqrt(mass) * size**0.25
        doubt[noise < step * 1e-6] *= 0.25 if size == 3 else 1
        if best is None:
            best = _Guess(pull / mass, doubt, seen - 1)
        else:
            better = doubt < 0.8 * best.doubt
            pairs = zip((pull / mass, doubt, seen - 1), vars(best).values(), strict=True)
            best = _Guess(*(np.where(better, new, old) for new, old in pairs))
    assert best
    return best


def _strays(guess: _Guess) -> Indices:
    """The cells that leave the curve, and more than their neighbours seem to."""
    score = np.abs(guess.off) / guess.doubt
    peaks = sliding_window_view(np.pad(score, 2), 5).max(axis=1)
    return np.flatnonzero((score >= peaks) & (score > _LEAVES + _FOR_FEW / guess.witnesses**2))


def _is_monotone(y: Floats) -> bool:
    rises = np.diff(y)
    return bool((rises > 0).all() or (rises < 0).all())


def _out_of_order(y: Floats, x: Floats) -> Iterator[tuple[int, float, float]]:
    """One or two cells far outside a column that else only rises, or only falls: each with the
    value between its neighbours, and how far from that the right one may be.
    """
    rises = np.diff(y)
    sign, stride = np.sign(middle(rises)), middle(np.abs(rises))
    against = np.flatnonzero(rises * sign < -_FAR * stride)
    for turn in against.tolist() if (rises * sign <= 0).sum() <= 1 + y.size / 10 else ():
        for first, last in ((turn + a, turn + b) for a, b in ((0, 0), (1, 1), (-1, 0), (1, 2))):
            if first > 0 and last < y.size - 1 and y.size >= 4 * (1 + last - first):
                gap = (y[last + 1] - y[first - 1]) * sign
                if 0 < gap <= 2 * (2 + last - first) * stride:
                    for at in range(first, last + 1):
                        share = (x[at] - x[first - 1]) / (x[last + 1] - x[first - 1])
                        yield at, float(y[first - 1] + sign * gap * share), float(gap / 2)
                    break


def _run(figures: Figures, column: int, rows: Indices, x: Floats) -> Iterator[Tie]:
    y, ids = figures.values[rows, column], figures.ids[rows, column].tolist()
    step = middle(figures.steps[rows, column]) + HAIR
    rises = np.diff(y)
    turns = np.count_nonzero(rises[1:] * rises[:-1] < 0)
    if np.count_nonzero(rises) < 0.6 * rises.size or turns > 2 + y.size / 4:
        return
    name = figures.columns[column].name
    steady = Relation(f"{name} runs steadily", 0, 1, Strength.ROUGH)
    # A few numbers are in order by chance, unless something that was measured leads them.
    is_ordered = y.size > _SHORTEST_SMOOTH or bool((np.abs(np.diff(x)) != 1).all())
    for at, expected, reach in _out_of_order(y, x) if turns and is_ordered else ():
        yield Tie(steady, (ids[at],), constant(expected), max(reach, step), expected, False)
    if y.size < _SHORTEST:
        return
    weights = [_weights(x, order) for order in _ORDERS if y.size >= max(2 * order + 1, order + 3)]
    guess, mended = _guess(y, step, weights), y.copy()
    strays = _strays(guess)
    mended[strays] -= guess.off[strays]
    after = _guess(mended, step, weights) if strays.size else guess
    tolerance, reaches = (np.maximum(_KEEPS * each.doubt, 0.6 * step) for each in (guess, after))
    fits = np.abs(after.off) <= _KEEPS * after.doubt + HAIR
    stride = np.abs(np.gradient(mended))
    is_sharp = after.doubt <= stride / 64
    is_fine = fits & ((after.doubt <= step) | is_sharp)
    bits = float(np.log2(np.ptp(mended) / (8 * after.doubt[is_fine]) + 1).sum()) / 2 - 12
    is_smooth = y.size >= _SHORTEST_SMOOTH and is_fine.mean() >= 0.6 and bits > 0
    smooth = Relation(f"{name} runs smoothly", bits, 1 - strays.size / y.size, Strength.SMOOTH)
    # Measured values and sorted lists make curves too, but seldom in equal steps or so sharply,
    # and they scatter by more than their rounding.
    if np.ptp(np.diff(mended)) < step / 2 or is_sharp.all():
        smooth.credit = -FITTED / 2
    else:
        smooth.credit = -FITTED if middle(after.doubt) <= 2 * _ROUNDING * step else -np.inf
    is_fine &= is_smooth
    for at in strays.tolist():
        is_inner = 0 < at < y.size - 1
        near = slice(max(at - 3, 0), at + 4)
        # Beside an end, the end itself may be the wrong one.
        if is_fine[at] and is_inner and (1 < at < y.size - 2 or after.doubt[at] < step / 4):
            relation = smooth
        elif (is_fine[at] and is_inner) or (
            is_ordered and is_inner and _is_monotone(mended[near]) and not _is_monotone(y[near])
        ):
            relation = steady
        else:
            continue
        expected = float(mended[at])
        yield Tie(relation, (ids[at],), constant(expected), float(tolerance[at]), expected, False)
    is_fine[strays] = False
    for at in np.flatnonzero(is_fine).tolist():
        expected = float(mended[at] - after.off[at])
        yield Tie(smooth, (ids[at],), constant(expected), float(reaches[at]), expected, True)


def _runs(figures: Figures, column: int, argument: int | None) -> Iterator[tuple[Indices, Floats]]:
    """Stretches of a column, each with its arguments. One ends where these turn back."""
    is_own = (figures.ids[:, column] >= 0) & ~figures.is_shared[:, column]
    is_data = [not (r.is_total or r.is_mean or (r.is_stub and column)) for r in figures.rows]
    rows = np.flatnonzero(is_own & is_data & ~figures.is_ruled[:, column])
    if rows.size < _SHORTEST - 1:
        return
    x = rows.astype(float) if argument is None else figures.values[rows, argument]
    rows, x = rows[x == x], x[x == x]
    moves = np.sign(np.diff(x))
    sections = np.cumsum([row.opens_section for row in figures.rows])[rows]
    ends = np.flatnonzero((moves != np.sign(moves.sum())) | (np.diff(sections) > 0)) + 1
    for own, places in zip(np.split(rows, ends), np.split(x, ends), strict=True):
        if own.size >= _SHORTEST - (argument is not None) and places[0] != places[-1]:
            yield own, places


def _argument(figures: Figures) -> int | None:
    """The first column, if it rises or falls in uneven steps for the most part."""
    x = figures.values[:, 0]
    moves = np.diff(x[x == x])
    is_ordered = max((moves > 0).sum(), (moves < 0).sum()) >= 0.7 * max(moves.size, 4)
    return 0 if is_ordered and 2 * moves.size > x.size else None


def curves(figures: Figures) -> Iterator[Tie]:
    if len(figures.rows) < _SHORTEST:
        return
    argument = _argument(figures)
    own = [t for rows, x in _runs(figures, 0, None) for t in _run(figures, 0, rows, x)]
    yield from own
    if strays := {tie.cells[0]: tie.expected for tie in own if not tie.holds}:
        # One wrong argument would put its whole row off the curve.
        figures = figures.take(range(len(figures.rows)))
        for cell, expected in strays.items():
            figures.values[figures.ids == cell] = expected
    for column in range(1, len(figures.columns)):
        for rows, x in _runs(figures, column, argument):
            yield from _run(figures, column, rows, x)


def stray_marks(figures: Figures) -> Iterator[Tie]:
    """A number with other decimals than its neighbours, whose digits alone would fit among them."""
    for column in range(len(figures.columns)):
        rows = np.flatnonzero((figures.ids[:, column] >= 0) & ~figures.is_shared[:, column])
        if rows.size < _SHORTEST:
            continue
        y, steps = np.abs(figures.values[rows, column]), figures.steps[rows, column]
        step = middle(steps)
        odd = np.flatnonzero(steps != step)
        for at in odd.tolist() if 0 < step < 1 and 5 * odd.size <= rows.size else ():
            first = min(max(at - 2, 0), rows.size - _SHORTEST)
            others = np.delete(y[first : first + _SHORTEST], at - first)
            low, high, moved = others.min(), others.max(), y[at] * step / (steps[at] or np.inf)
            line = figures.rows[rows[at]]
            is_apart = not low / 4 < y[at] < 4 * high and not (line.is_total or line.is_stub)
            is_among = 0.9 * low <= moved <= 1.1 * high and moved > 50 * step
            if is_apart and is_among and high < 2 * low:
                words = f"the numbers of {figures.columns[column].name} are of one size"
                expected = float(np.copysign(moved, figures.values[rows[at], column]))
                cells = (int(figures.ids[rows[at], column]),)
                relation = Relation(words, 0, 1, Strength.ROUGH)
                yield Tie(relation, cells, constant(expected), step / 2, expected, False)
