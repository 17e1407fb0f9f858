"""Gather the blots of a page into runs: stretches of one line, with no rule or wide gap in them.

A network that finds lines takes a column of figures for an upright line, and misses lone digits.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import cv2
import numpy as np

from derive.basics import limits
from derive.reading.scans.images import BadScan
from derive.reading.scans.ink import Print, blots
from derive.reading.scans.network import Pixels

#: In heights of a usual letter: the widest gap in a run, the least height of a blot that is more
#: than a mark, and the greatest of one that cannot be two lines' letters that touch.
_GAP, _BODY, _TALL = 1.2, 0.45, 1.55
#: Likewise: how far above or below a line's core a mark may be, and the longest run.
_REACH, _LONGEST = 0.6, 60
TOO_MANY_MARKS = "it has more marks than a page of print; is it a picture?"


@dataclass(frozen=True)
class Run:
    #: Where its pixels begin on the page.
    left: int
    top: int
    #: With a margin, and without the ink of its neighbours.
    grey: Pixels
    ink: Pixels
    #: The height of its letters.
    size: float


def _cores(page: Print, stats: Pixels) -> Pixels:
    """Labels for bands through the middles of these blots, which join where they are in a line."""
    bands = np.zeros(page.ink.shape, np.uint8)
    for left, top, width, height, _ in stats.tolist():
        middle, size = top + height // 2, max(height / 1.3, page.size)
        half, reach = round(0.2 * size), round(_GAP / 2 * size)
        bands[
            max(middle - half, 0) : middle + half + 1, max(left - reach, 0) : left + width + reach
        ] = 1
    bands[cv2.dilate(page.rules.view(np.uint8), np.ones((3, 3), np.uint8)) > 0] = 0
    return np.asarray(cv2.connectedComponents(bands, connectivity=4)[1])


def _parted(page: Print, labels: Pixels, stats: Pixels, is_body: Pixels) -> Pixels:
    """The ink, with each blot that reaches over several lines cut between them."""
    ink, size = page.ink.copy(), page.size
    is_tall = stats[:, 3] > _TALL * size
    usual = stats[is_body & ~is_tall & (stats[:, 3] > 0.6 * size)]
    x, y = usual[:, 0] + usual[:, 2] / 2, usual[:, 1] + usual[:, 3] / 2
    # Plus signs may touch all the way down a column.
    for label in np.flatnonzero(is_tall & (is_body | (stats[:, 2] < 2 * size))):
        left, top, width, height, _ = stats[label]
        is_beside = (
            (abs(x - left - width / 2) < width / 2 + 4 * size) & (y > top) & (y < top + height)
        )
        middles = np.sort(y[is_beside])
        lines = np.split(middles, np.flatnonzero(np.diff(middles) > 0.6 * size) + 1)
        own = labels[top : top + height, left : left + width] == label
        for upper, lower in zip(lines, lines[1:], strict=False):
            between = (np.median(upper) + np.median(lower)) / 2 - top
            cost = own.sum(axis=1) + abs(np.arange(height) - between) * 1.5
            cut = int(cost.argmin())
            ink[top + cut, left : left + width] &= ~own[cut]
    return ink


def _bodies(stats: Pixels, size: float) -> Pixels:
    """Which blots are letters or dashes, and not marks, specks or parts of a picture."""
    _, _, width, height, area = stats.T
    is_dash = (width >= 0.55 * size) & (width > 2.5 * height)
    found: Pixels = ((height >= _BODY * size) | is_dash) & (height < 8 * size) & (area > 0.4 * size)
    found[0] = False
    return found


def _nearest(cores: Pixels, stats: Pixels, size: float) -> tuple[int, int]:
    """The core that a blot belongs to, or 0; and how far below the blot's middle that is."""
    left, top, width, height, _ = stats.tolist()
    x, y, reach = left + width // 2, top + height // 2, round(_REACH * size)
    rows = np.flatnonzero(cores[max(y - reach, 0) : y + reach + 1, x]) - min(y, reach)
    below = int(rows[abs(rows).argmin()]) if len(rows) else 0
    return int(cores[y + below, x]), below


def _in_stretches(stats: Pixels, members: list[int], size: float) -> Iterator[list[int]]:
    """A long run is cut at its widest gaps, which bounds the memory that reading it takes."""
    members = sorted(members, key=lambda label: stats[label, 0])
    lefts = stats[members, 0]
    rights = np.maximum.accumulate(lefts + stats[members, 2])
    if rights[-1] - lefts[0] <= _LONGEST * size or len(members) < 8:
        yield members
        return
    quarter = len(members) // 4
    cut = 1 + quarter + int((lefts[1:] - rights[:-1])[quarter:-quarter].argmax())
    yield from _in_stretches(stats, members[:cut], size)
    yield from _in_stretches(stats, members[cut:], size)


def _cut_out(page: Print, labels: Pixels, stats: Pixels, members: list[int]) -> Run:
    own = stats[members]
    left, top = own[:, :2].min(axis=0).tolist()
    right, bottom = (own[:, :2] + own[:, 2:4]).max(axis=0).tolist()
    size = max(float(np.percentile(own[:, 3], 75)), 0.8 * page.size)
    above = round(max(bottom - top, 0.9 * page.size) * 0.72 - (bottom - top) / 2)
    beside = round(0.3 * size)
    window = np.s_[max(top - 2, 0) : bottom + 2, max(left - 2, 0) : right + 2]
    ink = np.isin(labels[window], members)
    near = cv2.dilate(ink.view(np.uint8), np.ones((int(size / 3) | 1,) * 2, np.uint8))
    foreign = cv2.dilate(((labels[window] > 0) & ~ink).view(np.uint8), np.ones((3, 3), np.uint8))
    grey = np.where((near > foreign) | ink, page.grey[window], 255).astype(np.uint8)
    above, beside = max(above - 2, 0), max(beside - 2, 0)
    margins = ((above, above), (beside, beside))
    return Run(
        window[1].start - beside,
        window[0].start - above,
        np.pad(grey, margins, constant_values=255),
        np.pad(ink, margins),
        size,
    )


def _is_text(stats: Pixels, size: float) -> bool:
    """Bare strokes on their own are pieces of a rule, and no 1 or dash."""
    left, _, width, height, area = stats.T
    is_flat = (height < _BODY * size) | ((width > 2 * size) & (area < 0.25 * size * width))
    if is_flat.all():
        return bool((left + width).max() - left.min() < 2.8 * size)
    return bool((~is_flat & (width > 0.26 * height) & (width > 0.2 * size)).any())


def find_runs(page: Print) -> list[Run]:
    size = page.size
    labels, stats = blots(page.ink)
    is_body = _bodies(stats, size)
    if is_body.sum() > limits.PAGE_LETTERS:
        raise BadScan(TOO_MANY_MARKS)
    labels, stats = blots(_parted(page, labels, stats, is_body))
    _, _, width, height, area = stats.T
    is_body = _bodies(stats, size)
    # Commas and raised digits join the line beside them, and must not join it to the next.
    is_slight = is_body & (height < 0.8 * size) & (width < 0.42 * size)
    cores, levelled = _cores(page, stats[is_body & ~is_slight]), stats.copy()
    for label in np.flatnonzero(is_slight).tolist():
        below = _nearest(cores, stats[label], size)[1]
        levelled[label, 1] += below + np.sign(below) * round(0.2 * size)
    cores, groups = _cores(page, levelled[is_body]), defaultdict(list)
    is_mark = (height < _BODY * size) & (area >= (size / 12) ** 2)
    for label in np.flatnonzero(is_body | is_mark).tolist():
        groups[_nearest(cores, levelled[label], size)[0]].append(label)
    groups.pop(0, None)
    return [
        _cut_out(page, labels, stats, stretch)
        for _, group in sorted(groups.items())
        for stretch in _in_stretches(stats, group, size)
        if _is_text(stats[stretch], size)
    ]
