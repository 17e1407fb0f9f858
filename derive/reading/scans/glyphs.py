"""Fit the signs that the network read to the ink of a run.

The ink knows better than the network whether a point or a dash is there, and how high it stands.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import cv2
import numpy as np

from derive.reading.scans.ink import blots
from derive.reading.scans.network import Pixels, Sign
from derive.reading.scans.runs import Run

#: With the letters that old-style figures look like.
FIGURES = frozenset("0123456789IilıoO")
#: What the network may make of a point, and of a dash.
_POINTS, _DASHES = frozenset(".,·•∙⋅-–:'’‘`*°\"˙"), frozenset("-–—−_")
#: The palest shade that is still ink.
_FAINT = 210


@dataclass(frozen=True)
class Glyph:
    text: str
    left: int
    top: int
    right: int
    bottom: int
    follows_space: bool = False
    #: Not even faint ink joins it to a letter, as it does a piece that broke off.
    is_alone: bool = True


def _marks(run: Run) -> Iterator[Glyph]:
    """The points and dashes that have their columns of pixels to themselves."""
    stats, amounts = blots(run.ink)[1][1:], run.ink.sum(axis=0)
    labels, faint = blots(run.grey < _FAINT)
    letters = stats[stats[:, 3] >= 0.5 * run.size]
    for left, top, width, height, area in stats[stats[:, 3] < 0.4 * run.size].tolist():
        middle, edges = left + width // 2, (left, top, left + width, top + height)
        if amounts[middle] > height:
            continue
        is_round = max(width, height) <= 2.2 * min(width, height) and area >= 0.55 * width * height
        if width >= 0.5 * run.size and width > 2.5 * height:
            yield Glyph("-", *edges)
        elif is_round and len(letters) and area >= (0.1 * run.size) ** 2:
            near = letters[abs(letters[:, 0] + letters[:, 2] / 2 - middle).argsort()[:2]]
            head, feet = near[:, 1].min(), near[:, 1] + near[:, 3]
            _, faint_top, _, faint_height, _ = faint[labels[top + height // 2, middle]]
            is_alone = faint_height < 0.6 * run.size
            if top + height <= head:
                continue
            if top + height < feet.min() - 0.15 * run.size:
                yield Glyph("·", *edges, is_alone=is_alone)
            else:
                has_tail = is_alone and faint_top + faint_height > feet.max() + 0.14 * run.size
                yield Glyph("," if has_tail else ".", *edges, is_alone=is_alone)


def _cuts(ink: Pixels, signs: Sequence[Sign]) -> Iterator[int]:
    """Two signs part in the widest gap between them, or else where there is least ink."""
    amounts = ink.sum(axis=0)
    room = cv2.distanceTransform((amounts == 0).view(np.uint8)[None], cv2.DIST_L1, 3)[0]
    yield 0
    for first, second in pairwise(signs):
        span = np.arange(int(first.at), max(int(second.at), int(first.at) + 1))
        cost = amounts[span] - room[span] + 0.3 * abs(span - (first.at + second.at) / 2)
        yield int(span[cost.argmin()])
    yield len(amounts)


def _boxed(ink: Pixels, signs: Sequence[Sign], spaced: set[Sign]) -> Iterator[Glyph]:
    for sign, (start, end) in zip(signs, pairwise(_cuts(ink, signs)), strict=False):
        columns, rows = (np.flatnonzero(ink[:, start:end].any(axis=a)).tolist() for a in (0, 1))
        if not rows and sign.text.isalnum():
            columns, rows = [0, max(end - start - 1, 0)], [len(ink) // 4, len(ink) * 3 // 4]
        if rows:
            edges = start + columns[0], rows[0], start + columns[-1] + 1, rows[-1] + 1
            yield Glyph(sign.text, *edges, sign in spaced)


def _point_as(mark: Glyph, read: str, letters: Sequence[Glyph], size: float) -> str:
    """What a point stands for, given what the network made of it; "" for a speck."""
    before = next((g for g in letters[::-1] if g.left < mark.left), None)
    after = next((g for g in letters if g.left >= mark.left), None)
    if not (after and after.text in FIGURES and after.left - mark.right < 0.6 * size):
        return read
    if read:
        return read if read == "," and mark.text == "." else mark.text
    if not mark.is_alone:
        return ""
    if not before or mark.left - before.right >= 0.7 * size:
        return mark.text if mark.text == "·" and after.text.isdigit() else ""
    is_clear = min(mark.left - before.right, after.left - mark.right) >= 0.06 * size
    is_between = before.text in FIGURES and (before.text.isdigit() or after.text.isdigit())
    is_full = (mark.right - mark.left) * (mark.bottom - mark.top) >= (0.14 * size) ** 2
    return mark.text if is_between and is_clear and is_full else ""


def count_misfits(run: Run, glyphs: Sequence[Glyph]) -> float:
    """How much ink among the digits the network skipped: a second sign in a box, or a point."""

    def signs_in(glyph: Glyph) -> int:
        ink = run.ink[:, glyph.left : glyph.right]
        bounds = np.flatnonzero(np.diff(ink.any(axis=0), prepend=False, append=False))
        parts = (ink[:, start:end] for start, end in bounds.reshape(-1, 2))
        return sum(max(part.any(axis=1).sum(), part.shape[1]) > 0.5 * run.size for part in parts)

    wide = (g for g in glyphs if g.text.isdigit() and g.right - g.left > 0.9 * run.size)
    points = sum(not point.text and after.text.isdigit() for point, after in pairwise(glyphs))
    return sum(signs_in(glyph) > 1 for glyph in wide) + 0.4 * points if glyphs else 1


def glyphs_of(run: Run, signs: Sequence[Sign]) -> list[Glyph]:
    """A point that is taken for a speck has no text."""
    spaced = {second for first, second in pairwise(signs) if first.text == " "}
    free = [sign for sign in signs if sign.text != " "]
    ink, marks, reach = run.ink.copy(), [], 0.45 * run.size
    for mark in _marks(run):
        kinds = _DASHES if mark.text == "-" else _POINTS
        near = [
            s for s in free if s.text in kinds and mark.left - reach < s.at < mark.right + reach
        ]
        sign = min(near, key=lambda s: abs(2 * s.at - mark.left - mark.right), default=None)
        if sign is None and any(s.text in "+=" and mark.left < s.at < mark.right for s in free):
            continue
        free = [each for each in free if each is not sign]
        marks.append((replace(mark, follows_space=sign in spaced), sign.text if sign else ""))
        ink[mark.top : mark.bottom, mark.left : mark.right] = False
    if ink.any(axis=1).sum() < 0.3 * run.size and not any(sign.text == "=" for sign in free):
        return [replace(mark, text="—") for mark, _ in marks if mark.text == "-"]
    letters = list(_boxed(ink, free, spaced))
    named = [
        replace(
            mark,
            text=(read.strip("_") or "-")
            if mark.text == "-"
            else _point_as(mark, read, letters, run.size),
        )
        for mark, read in marks
        # Beside a point that was read, another is a speck.
        if read
        or mark.text == "-"
        or not any(r and abs(m.left - mark.left) < 1.3 * reach for m, r in marks)
    ]
    return sorted([*letters, *named], key=lambda glyph: glyph.left + glyph.right)
