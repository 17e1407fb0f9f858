"""Tell ink from paper, find how the page is turned, and take out the rules of its tables."""

from __future__ import annotations

from dataclasses import dataclass

import cv2
import numpy as np

from derive.reading.scans.network import Pixels

#: In degrees.
_MOST_SKEW, _LEAST_SKEW = 10, 0.15


@dataclass(frozen=True)
class Print:
    #: White paper and black ink, without the rules.
    grey: Pixels
    ink: Pixels
    #: Where upright rules run, with their gaps closed.
    rules: Pixels
    #: The height of a usual letter or digit, in pixels.
    size: float


def _block(width: float, height: float) -> Pixels:
    return np.ones((int(height) | 1, int(width) | 1), np.uint8)


def _whitened(grey: Pixels) -> tuple[Pixels, float]:
    """With even, white paper, whatever its tint and shadows; and the shade at which ink begins."""
    reach = max(max(grey.shape) / 80, 25)
    paper = cv2.morphologyEx(cv2.blur(grey, (5, 5)), cv2.MORPH_CLOSE, _block(reach, reach))
    # The dark around a book is no paper, and its grain is no print.
    floor = int(np.percentile(paper[::8, ::8], 90) * 0.45) + 1
    even = cv2.divide(grey, cv2.max(paper, np.full_like(paper, floor)), scale=255)
    even[paper < floor] = 255
    middle = min(cv2.threshold(even, 0, 1, cv2.THRESH_OTSU)[0], 215)
    counts = np.bincount(even[::2, ::2].ravel(), minlength=256).cumsum()
    black = int(np.searchsorted(counts, counts[int(middle)] * 0.1))
    white = max(int(np.searchsorted(counts, counts[-1] * 0.5)), middle + 20)
    shades = np.interp(np.arange(256), (black, white), (0, 255))
    return cv2.LUT(even, shades.astype(np.uint8)), float(np.clip(shades[int(middle)], 128, 170))


def blots(ink: Pixels) -> tuple[Pixels, Pixels]:
    """A label for each pixel; and left, top, width, height and area by label. 0 is the paper."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats(ink.view(np.uint8), connectivity=8)
    return labels, stats


def _letters(stats: Pixels) -> Pixels:
    _, _, width, height, area = stats[1:].T
    is_letter = (height >= 6) & (width < 3 * height) & (height < 5 * width)
    # Dots and specks are solid.
    letters: Pixels = stats[1:][is_letter & (area < 0.68 * width * height)]
    return letters


def _size(letters: Pixels) -> float:
    heights = np.sort(letters[:, 3])
    weights = np.minimum(heights, 3 * np.median(heights)).cumsum()
    return float(heights[np.searchsorted(weights, weights[-1] / 2)])


def letters_in(grey: Pixels) -> Pixels:
    """Left, top, width, height and area of each blot that looks like a letter."""
    even, edge = _whitened(grey)
    return _letters(blots(even < edge)[1])


def sample(grey: Pixels, letters: Pixels) -> Pixels:
    """The square of the page, a dozen lines high, that has most letters."""
    side = round(20 * _size(letters))
    squares, counts = np.unique(letters[:, :2] // side, axis=0, return_counts=True)
    left, top = squares[counts.argmax()] * side
    return grey[top : top + side, left : left + side]


def skew(letters: Pixels) -> float:
    """The turn, anticlockwise, that best brings the feet of the letters into rows."""
    size = _size(letters)
    letters = letters[(letters[:, 3] > size / 2) & (letters[:, 3] < size * 2)]
    x, y = letters[:, 0] + letters[:, 2] / 2, letters[:, 1] + letters[:, 3]
    blur = np.bartlett(11)

    def sharpness(degrees: float) -> float:
        rows = (y * np.cos(np.radians(degrees)) - x * np.sin(np.radians(degrees))) * 16 / size
        return float((np.convolve(np.bincount((rows - rows.min()).astype(int)), blur) ** 2).sum())

    steps = sorted(range(-20 * _MOST_SKEW, 20 * _MOST_SKEW + 1), key=abs)
    best = max((step / 20 for step in steps), key=sharpness)
    return best if abs(best) >= _LEAST_SKEW and sharpness(best) > 1.03 * sharpness(0) else 0


def _strokes(ink: Pixels, width: float, height: float) -> Pixels:
    """The ink that lies in straight strokes so long. They may waver by a pixel."""
    across = _block(3, 1) if height > width else _block(1, 3)
    return np.asarray(
        cv2.morphologyEx(cv2.dilate(ink, across), cv2.MORPH_OPEN, _block(width, height))
    )


def _remnants(ink: Pixels, rules: Pixels, size: float, longest: float) -> Pixels:
    """What is left of broken upright rules: thin blots that are too long, or in line with one."""
    labels, stats = blots(ink)
    _, _, width, height, area = stats.T
    is_thin = (width <= 0.25 * size + height / 25) & (area <= 0.25 * size * height)
    is_rule = is_thin & (height > longest * size) & (area < height**2 / 12)
    known = cv2.dilate(rules | is_rule[labels].view(np.uint8), _block(0.25 * size, 1))
    near = cv2.dilate(known, _block(1, 6 * size))
    between = cv2.erode(near, _block(1, 6 * size))
    is_near, is_between = (
        np.bincount(labels[(track > 0) & ink], minlength=len(area)) >= 0.8 * area
        for track in (near, between)
    )
    # Beyond a rule's end, a stroke of a letter's height may be an l or a 1.
    is_rule |= is_thin & np.where(abs(height - size) < 0.3 * size, is_between, is_near)
    found: Pixels = is_rule[labels].view(np.uint8)
    return found


def _without_crosses(upright: Pixels, bare: Pixels, size: float) -> Pixels:
    """Plus signs that touch those above and below make one stroke, with a short bar in each line."""
    labels, stats = blots(upright > 0)
    bars = blots(cv2.morphologyEx(bare, cv2.MORPH_OPEN, _block(0.6 * size, 1)) > 0)[1][1:]
    bars = bars[(bars[:, 2] < 1.8 * size) & (bars[:, 3] < 0.3 * size)]
    crossed = labels[bars[:, 1] + bars[:, 3] // 2, bars[:, 0] + bars[:, 2] // 2]
    is_rule = np.bincount(crossed, minlength=len(stats)) * 2.2 * size < stats[:, 3]
    kept: Pixels = upright & is_rule[labels]
    return kept


def _barriers(upright: Pixels, ink: Pixels, size: float) -> Pixels:
    """The upright rules, with those gaps closed that no word runs through."""
    strokes = cv2.morphologyEx(upright, cv2.MORPH_OPEN, _block(1, size / 2))
    gaps = cv2.morphologyEx(strokes, cv2.MORPH_CLOSE, _block(1, 4 * size)) > strokes
    labels, stats = blots(gaps)
    is_open = np.bincount(labels[ink], minlength=len(stats)) > size / 2
    found: Pixels = (strokes > 0) | (gaps & ~is_open[labels])
    return found


def cleaned(grey: Pixels, may_smooth: bool = True) -> Print | None:
    """None if the page is blank."""
    even, edge = _whitened(grey)
    ink = even < edge
    labels, stats = blots(ink)
    letters = _letters(stats)
    if not len(letters):
        return None
    size = _size(letters)
    is_grainy = (stats[:, 4] <= 4).sum() > 4 * len(letters)
    if is_grainy and may_smooth:
        return cleaned(cv2.GaussianBlur(grey, (0, 0), max(size / 30, 0.7)), may_smooth=False)
    _, _, width, height, area = stats.T
    # The letters of a heading have long strokes too.
    is_large = (height < 8 * size) & (width < 2 * height) & (height < 4 * width)
    is_large &= area > 0.25 * width * height
    is_large[0] = False
    dark = (ink & ~is_large[labels]).view(np.uint8)
    upright, level = _strokes(dark, 1, 3 * size), _strokes(dark, 4 * size, 1)
    # A faint rule breaks up into specks, unless the faintest ink counts.
    faint = (even < 225) & ~is_large[labels]
    upright |= _strokes(faint.view(np.uint8), 1, 5 * size) & ~cv2.dilate(dark, _block(3, 3))
    upright = _without_crosses(upright, dark & ~level, size)
    ink &= (upright | level) == 0
    upright |= _remnants(ink, upright, size, 1.7)
    level |= _remnants(np.ascontiguousarray(ink.T), np.ascontiguousarray(level.T), size, 2.6).T
    gone = upright | level
    ink &= gone == 0
    halo = cv2.dilate(gone, _block(5, 5)) > cv2.dilate(ink.view(np.uint8), _block(3, 3))
    even[halo | (gone > 0)] = 255
    return Print(even, ink, _barriers(upright, ink, size), size)
