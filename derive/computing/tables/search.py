"""Find the columns that follow from others. A few rows sift the candidates, and all decide."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations, permutations

import numpy as np

from derive.basics import limits
from derive.computing.tables.figures import HAIR, MOST_BITS, Figures, Flags, Floats, Indices, Spread
from derive.computing.tables.fitting import HAND_WORK, Fit, fit, slopes
from derive.computing.tables.forms import DIFFERENCES, FORMS, RUNNING_SUM, Constant, Form

_SAMPLE = 9
#: By the number of columns in a relation: up to this width any may take part, and beyond it only
#: those within this distance, or in equal steps as in groups of columns.
_ANY_OF, _WITHIN = {2: limits.TABLE_SEARCH_WIDTH, 3: 14, 4: 8}, {2: 8, 3: 6, 4: 4}
#: What every relation must explain besides its cost, so that chance is some hundred times rarer.
MARGIN = 6
#: The forms that are tried on the same columns, and the failures in a row that end the search.
_RIVALS, _PATIENCE = 4, 8
_CONVERSIONS = [form for form in FORMS if form.words == "{0}"]
_MOST_SCALES = 5


def _sets(width: int, size: int) -> Iterator[tuple[int, ...]]:
    if width <= _ANY_OF[size]:
        yield from combinations(range(width), size)
        return
    for first in range(width):
        near = range(first + 1, min(first + 1 + _WITHIN[size], width))
        yield from ((first, *rest) for rest in combinations(near, size - 1))
        if size == 3 and width <= limits.TABLE_SEARCH_WIDTH:
            gaps = range(_WITHIN[3] // 2 + 1, (width - first + 1) // 2)
            yield from ((first, first + gap, first + 2 * gap) for gap in gaps)
            far = range(first + _WITHIN[3] + 1, width) if first < 3 else ()
            yield from ((first, last - 1, last) for last in far)


@lru_cache(maxsize=256)
def _choices(width: int, size: int, symmetric: int) -> tuple[Indices, Floats]:
    """Result and operands, with what it costs to name them: near ones, and the result last."""
    sets = np.array(list(_sets(width, size)), dtype=np.intp).reshape(-1, size)
    orders = [p for p in permutations(range(size)) if sorted(own := p[1 : 1 + symmetric]) == [*own]]
    place = np.log2(width) + 1.5 * np.log2(np.diff(sets, axis=1)).sum(axis=1) + size - 2
    costs = [place + 2 * (order[0] != size - 1) for order in orders]
    return np.concatenate([sets[:, order] for order in orders]), np.concatenate(costs)


def _sampled(values: Floats) -> Indices:
    """The fullest rows, from all over the table."""
    counts = (values == values).sum(axis=1)
    enough = np.sort(counts)[-min(_SAMPLE, counts.size)]
    rows = np.flatnonzero(counts >= max(enough, 2))
    return rows[np.linspace(0, rows.size - 1, min(rows.size, _SAMPLE)).astype(np.intp)]


class _Sieve:
    def __init__(self, figures: Figures, whole: Spread) -> None:
        spread, self.whole = whole.of_columns, whole
        rows = _sampled(figures.values)
        self.values, self.steps = figures.values[rows].T, figures.steps[rows].T
        self.beside = whole.of_rows[rows]
        self.shifted = {k: figures.values[(rows + k) % len(figures.rows)].T for k in (-1, 1)}
        self.spread, self.scale = spread, len(figures.rows) / max(rows.size, 1)
        self.roughness = self.steps / (np.abs(self.values) + self.steps + HAIR)
        # A result that varies by only a last digit or two cannot tell one form from another.
        self.tells = spread >= 4 * np.where(self.values == self.values, self.steps, np.inf).min(1)
        self._taken: dict[tuple[int, int], tuple[Indices, Floats, Floats, Floats]] = {}

    def _gathered(self, choices: Indices, costs: Floats) -> tuple[Indices, Floats, Floats, Floats]:
        kept = self.tells[choices[:, 0]] & (self.spread[choices] > 0).all(axis=1)
        columns = choices[kept].T
        return columns, costs[kept], self.values[columns], self.steps[columns]

    def candidates(self, form: Form) -> Iterator[tuple[float, tuple[int, ...], float]]:
        """Each with the bits that it promises, and its cost."""
        width = len(self.spread)
        if form.shift:
            pairs, costs = _choices(width, 2, 0)
            order = [0, 0, 1] if form is RUNNING_SUM else [0, 1, 1]
            columns, costs, values, steps = self._gathered(pairs[:, order], costs)
            values[1] = self.shifted[form.shift][columns[1]]
        else:
            key = form.arity + 1, form.symmetric
            if key not in self._taken:
                self._taken[key] = self._gathered(*_choices(width, *key))
            columns, costs, values, steps = self._taken[key]
        if not costs.size:
            return
        value = form.value(*values[1:])
        if form.constant == Constant.FACTOR:
            kept = self._may_be_proportional(values[0] / value, columns)
        else:
            kept = self._may_be_equal(form, values[0] - value, steps.sum(axis=0))
        if form.is_mean:
            # Any column of a gentle curve is near the mean of those on either side of it.
            result, left, right = columns[:, kept]
            kept = kept[(result < left) | (result > right)]
        if kept.size:
            bits = self._bits(form, columns[:, kept], values[:, kept], steps[:, kept], value[kept])
            costs = costs[kept] + form.cost + MARGIN
            promises = bits * self.scale - costs
            best = np.argsort(-promises, kind="stable")[: 2 * width]
            for at in best[promises[best] > 0].tolist():
                yield promises[at], tuple(columns[:, kept[at]].tolist()), float(costs[at])

    def solved(self, columns: list[int]) -> None:
        """They need no longer form."""
        self.tells[columns] = False

    def _may_be_proportional(self, ratio: Floats, columns: Indices) -> Indices:
        loose = 3 * self.roughness[columns].sum(axis=0) + 4 * HAND_WORK
        change = np.abs(ratio[:, 1:] / ratio[:, :-1] - 1)
        return _mostly(change <= loose[:, 1:], change == change, 0.3)

    def _may_be_equal(self, form: Form, gap: Floats, reach: Floats) -> Indices:
        if form.constant == Constant.BOTH:
            return np.arange(len(gap))
        if form.constant == Constant.OFFSET:
            gap, reach = np.diff(gap), reach[:, 1:]
        return _mostly(np.abs(gap) <= reach, gap == gap, 0.3 if form.constant else 0.5)

    def _bits(
        self, form: Form, columns: Indices, values: Floats, steps: Floats, value: Floats
    ) -> Floats:
        """Generously, by how well each row foretells the next."""
        y, slope = values[0], np.array(slopes(form, values[1:], value))
        scale, off = np.ones_like(y), np.abs(y - value)
        if form.constant == Constant.FACTOR:
            scale = np.roll(y / value, 1, axis=1)
            off, scale = np.abs(y - scale * value), np.abs(scale)
        elif form.constant == Constant.OFFSET:
            off = np.abs(y - value - np.roll(y - value, 1, axis=1))
        elif form.constant == Constant.BOTH:
            ends = [(np.roll(y, k, axis=1), np.roll(value, k, axis=1)) for k in (1, -1)]
            scale = (ends[0][0] - ends[1][0]) / (ends[0][1] - ends[1][1])
            off, scale = np.abs(y - ends[0][0] - scale * (value - ends[0][1])), np.abs(scale)
        moves = (scale * slope * self.spread[columns[1:], None]).min(axis=0)
        moves = np.minimum(np.minimum(moves, self.spread[columns[0], None]), self.beside)
        rounded = steps[0] + (scale * slope * steps[1:]).sum(axis=0) / 2
        is_near = off <= 4 * rounded + 2 * HAND_WORK * np.abs(y)
        bits = np.log2(moves / (np.maximum(off, steps[0]) + HAIR) + HAIR)
        bits = np.where(is_near & (bits >= 2), np.minimum(bits, MOST_BITS), 0)
        is_common = (bits > 0).sum(axis=1) >= 0.3 * (off == off).sum(axis=1)
        return np.asarray(1.3 * bits.sum(axis=1) * is_common, dtype=np.float64)


def _mostly(agrees: Flags, is_known: Flags, share: float) -> Indices:
    count = agrees.sum(axis=1)
    return np.flatnonzero((count > 0) & (count >= share * is_known.sum(axis=1)))


def _is_implied(columns: tuple[int, ...], found: list[Fit]) -> bool:
    """One of the columns follows from the others by what is known already."""
    relations = [set(each.columns) for each in found]
    for sought in set(columns).intersection(set().union(*relations)):
        known = set(columns) - {sought}
        while more := [rest for each in relations if len(rest := each - known) == 1]:
            known = known.union(*more)
            if sought in known:
                return True
    return False


def _fits(figures: Figures, sieve: _Sieve, forms: list[Form], earlier: list[Fit]) -> list[Fit]:
    sifted = [(*each, form) for form in forms for each in sieve.candidates(form)]
    sifted.sort(key=lambda each: -each[0])
    fits: list[Fit] = []
    failures, tries = 0, Counter[frozenset[int]]()
    for _, columns, cost, form in sifted[: 8 * len(figures.columns)]:
        # One that holds in nearly all rows needs no rival, but for the same columns.
        own = frozenset(columns)
        settled = [f for f in (*earlier, *fits) if f.is_settled and own != set(f.columns)]
        if tries[own] < _RIVALS and not _is_implied(columns, settled):
            tries[own] += 1
            found = fit(figures, sieve.whole, form, columns, cost)
            fits += filter(None, [found])
            failures = 0 if found else failures + 1
            if failures > _PATIENCE:
                break
    return fits


def _shortcuts(figures: Figures, spread: Spread, chosen: list[Fit]) -> Iterator[Fit]:
    """Two scales that are each converted from a third may be finer than it. So they are held against
    each other too, in the rows where the third hides a miss.
    """
    scales = [each for each in chosen if each.is_exact and each.form in _CONVERSIONS]
    for a, b in combinations(scales[:_MOST_SCALES], 2):
        ends = tuple(sorted(set(a.columns) ^ set(b.columns), reverse=True))
        for form in _CONVERSIONS if len(ends) == 2 else ():
            if (found := fit(figures, spread, form, ends, form.cost + MARGIN)) and found.is_exact:
                shown = np.concatenate([each.rows[~each.holds] for each in (a, b)])
                if not np.isin(found.rows[~found.holds], shown).all():
                    yield found
                break


def relations(figures: Figures) -> list[Fit]:
    """The strongest first, and none that the others imply."""
    height, width = figures.values.shape
    if height < 2 or width < 2:
        return []
    spread = Spread.of(figures.values)
    if np.count_nonzero(spread.of_columns) < 2 or not _sampled(figures.values).size:
        return []
    sieve = _Sieve(figures, spread)
    if not sieve.tells.any():
        return []
    fits: list[Fit] = []
    # A few rows cannot pay for a choice among many columns.
    for arity in range(1, min(width, 4 if width <= 4 * height else 2)):
        forms = [form for form in FORMS if form.arity == arity and height > form.cost / 3]
        forms += [*DIFFERENCES, RUNNING_SUM] * (height > 3 and arity == 1)
        fits += _fits(figures, sieve, forms, fits)
        sieve.solved([each.columns[0] for each in fits if each.is_settled and each.is_close])
    chosen: list[Fit] = []
    for each in sorted(fits, key=lambda each: -each.bits):
        if not _is_implied(each.columns, chosen):
            chosen.append(each)
    return chosen + list(_shortcuts(figures, spread, chosen))
