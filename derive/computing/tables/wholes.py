"""Parts that add up to a whole which the table does not print, as those of an analysis do."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from derive.computing.tables.figures import HAIR, SLACK, Figures, Relation, Tie, bits_of
from derive.computing.tables.search import MARGIN
from derive.computing.tables.sums import names_of, room_for_rounding

_WHOLES = (100, 1000, 1)
#: A run that is not a whole section must begin within so many rows.
_REACH = 40


def _rest(whole: float, values: Sequence[float]) -> float:
    return whole - math.fsum(values)


def wholes(figures: Figures, taken: set[int]) -> Iterator[Tie]:
    """Runs of rows that add up to 100, or to 1000 or 1, in most columns. `taken` are the cells
    that a printed total ties already.
    """
    has = (figures.ids >= 0) & ~figures.is_shared
    terms = np.where(figures.is_opaque, np.nan, np.where(has, figures.values, 0))
    sums, counts = (np.vstack([0 * a[:1], a.cumsum(axis=0)]) for a in (np.nan_to_num(terms), has))
    faults = np.vstack([0 * has[:1], (~(terms >= 0)).cumsum(axis=0)])
    step = np.where(has, figures.steps, np.inf)
    height, found = len(terms), []
    sections = {(rows.start, rows.stop) for rows in figures.sections()} | {(0, height)}
    runs = {
        (a, b) for a in range(min(height, _REACH)) for b in range(a + 2, min(a + 20, height) + 1)
    }
    starts, ends = np.array(sorted(sections | runs)).T
    total, count = sums[ends] - sums[starts], counts[ends] - counts[starts]
    is_tried = (count > 1) & (faults[ends] == faults[starts])
    for whole in _WHOLES:
        offs = np.abs(total - whole)
        # A sum that is off by a round number has a wrong digit.
        is_round = (
            is_tried & (count > 2) & (offs < 0.9 * whole) & (np.abs(offs - offs.round()) < SLACK)
        )
        is_round &= (offs > 0.5) & (whole == _WHOLES[0])
        is_near = is_round | (is_tried & (offs <= 0.02 * whole))
        for at in np.flatnonzero(is_near.sum(axis=1) >= np.maximum(0.6 * is_tried.sum(axis=1), 1)):
            rows, off = slice(starts[at], ends[at]), offs[at]
            finest = step[rows].min(axis=0) + HAIR
            tolerance = room_for_rounding(count[at], finest) + SLACK
            holds = is_tried[at] & (off <= tolerance)
            rest = whole - terms[rows].max(axis=0)
            bits = bits_of(rest / np.where(off < SLACK, finest, 2 * tolerance))[holds].sum()
            has_slip = is_round[at] & ~holds & (finest < 0.05) & (off < 10.5)
            has_slip &= (terms[rows] % 1 > SLACK).sum(axis=0) > 2
            bits += bits_of(1 / finest)[has_slip].sum()
            is_natural = (starts[at], ends[at]) in sections
            bits -= 3 * ((is_tried[at] & ~holds & ~has_slip).sum() + (whole != _WHOLES[0])) + MARGIN
            bits -= 0 if is_natural else 2 * math.log2(height)
            record = (holds.sum() + 0.75 * has_slip.sum()) / is_tried[at].sum()
            if bits > 0 and record >= 0.6:
                span = range(starts[at], ends[at])
                found.append((bits, span, whole, is_tried[at], holds, tolerance, record))
    used: set[int] = set()
    found.sort(key=lambda each: -each[0])
    for bits, span, whole, tried, holds, tolerance, record in found:
        if used.isdisjoint(span):
            used.update(span)
            words = f"{names_of(figures, span)} add up to {whole}"
            relation = Relation(words, float(bits), float(record), is_sum=True)
            for column in np.flatnonzero(tried):
                own = [i for i in span if has[i, column]][::-1]
                cells, predict = tuple(figures.ids[own, column].tolist()), partial(_rest, whole)
                expected = predict(figures.values[own[1:], column].tolist())
                if not taken.issuperset(cells):
                    room = float(tolerance[column])
                    yield Tie(relation, cells, predict, room, expected, bool(holds[column]))
