"""A number's blots of ink, and how they compare with the page's own digits.

No network has a say here, so this is a witness of another kind than a reading.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np

from derive.reading.formats.boxes.words import Edges
from derive.reading.scans.ink import Print, blots
from derive.reading.scans.network import Pixels

#: Digits are compared at this width and height.
_FRAME = (16, 20)
#: In correlation: what another digit must lead by to speak against one; a good likeness; and none.
_LEAD, _ALIKE, _UNLIKE = 0.03, 0.8, 0.55
_NEAREST = 3


class Blot(NamedTuple):
    left: int
    top: int
    right: int
    bottom: int
    labels: tuple[int, ...] = ()

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top

    def joined(self, other: Blot) -> Blot:
        low = min(self.left, other.left), min(self.top, other.top)
        high = max(self.right, other.right), max(self.bottom, other.bottom)
        return Blot(*low, *high, self.labels + other.labels)


@dataclass(frozen=True)
class Ink:
    """All that is printed at one place, from left to right."""

    parts: Sequence[Blot]
    #: Of its tallest digit.
    height: int
    #: It runs on into another word, or is only a stroke or a fragment.
    is_doubtful: bool = False

    def is_digit(self, blot: Blot) -> bool:
        """Old-style figures differ in height, and a comma hangs below them."""
        foot = max(each.top for each in self.parts if each.height == self.height)
        is_comma = blot.top > foot + 0.55 * self.height and blot.width < 0.4 * self.height
        return blot.height >= 0.52 * self.height and not is_comma

    @property
    def has_dash(self) -> bool:
        return _is_dash(self.parts[0], self.height)

    def digits(self, count: int) -> list[Blot] | None:
        """None unless it can be cut into so many. Digits that touch are cut in equal parts."""
        found = list(filter(self.is_digit, self.parts))
        shares = [1] * len(found)
        for _ in range(count - len(found)):
            at = max(range(len(found)), key=lambda i: found[i].width / shares[i])
            shares[at] += 1
            if found[at].width / shares[at] < 0.45 * self.height:
                return None
        cut = [
            each._replace(
                left=each.left + each.width * i // n, right=each.left + each.width * (i + 1) // n
            )
            for each, n in zip(found, shares, strict=True)
            for i in range(n)
        ]
        is_single = all(each.width < 1.15 * self.height for each in cut)
        return cut if len(cut) == count and is_single else None

    def marks(self, digits: Sequence[Blot]) -> tuple[int, ...]:
        """For each dot or comma that stands before a digit, the number of digits before it."""
        small = [each for each in self.parts[self.has_dash :] if not self.is_digit(each)]
        small = [m for m in small if not -0.1 * self.height < m.right - digits[0].left < m.width]
        places = {sum(d.left + d.right < m.left + m.right for d in digits) for m in small}
        # With no room of its own, it is a piece of a broken digit.
        return tuple(sorted(places & {0, *self.gaps(digits)}))

    def gaps(self, digits: Sequence[Blot]) -> tuple[int, ...]:
        """Likewise for each gap that has room for a mark."""
        pairs = enumerate(pairwise(digits), 1)
        return tuple(
            at
            for at, (a, b) in pairs
            if b.left - a.right > 0.28 * self.height
            and b.left + b.right - a.left - a.right > 2 * 0.92 * self.height
        )

    def without_first(self) -> Ink:
        rest = self.parts[1:] or self.parts
        return Ink(rest, max(each.height for each in rest), self.is_doubtful)


def _is_dash(blot: Blot, height: float) -> bool:
    return blot.width > 0.4 * height and blot.height < min(0.3 * height, blot.width / 2)


def _stacked(parts: Iterable[Blot]) -> list[Blot]:
    """The pieces of a broken digit lie one above the other."""
    found: list[Blot] = []
    for each in sorted(parts):
        if found and found[-1].right - each.left > 0.5 * min(each.width, found[-1].width):
            found[-1] = found[-1].joined(each)
        else:
            found.append(each)
    return found


class Blots:
    """Of one page. Places are in its pixels."""

    def __init__(self, page: Print, words: Iterable[Edges]) -> None:
        self.grey, self.size = page.grey, page.size
        self._labels, stats = blots(page.ink)
        left, top, self._width, self._height, area = stats.T
        self._edges = np.column_stack([left, top, left + self._width, top + self._height])
        self._x, self._y = left + self._width / 2, top + self._height / 2
        self._is_print = (area >= max(0.014 * page.size**2, 3)) & (self._height < 3 * page.size)
        self._is_print[0] = False
        self._is_unread = self._is_print.copy()
        for edges in words:
            self._is_unread &= ~self._within(edges)

    def _within(self, edges: Edges) -> Pixels:
        left, top, right, bottom = edges
        found: Pixels = (
            (left <= self._x) & (self._x <= right) & (top <= self._y) & (self._y <= bottom)
        )
        return found

    def _blots(self, chosen: Pixels) -> list[Blot]:
        rows = zip(np.flatnonzero(chosen).tolist(), self._edges[chosen].tolist(), strict=True)
        return [Blot._make([*edges, (label,)]) for label, edges in rows]

    def has_unread_digit(self, edges: Edges) -> bool:
        is_tall = (self._height > 0.6 * self.size) & (self._height < 1.7 * self.size)
        is_digit = is_tall & (self._width > 0.25 * self._height)
        return bool((self._is_unread & is_digit & self._within(edges)).any())

    def ink_at(self, edges: Edges) -> Ink | None:
        """With a sign, a mark or a digit beside it that no word has taken."""
        parts = self._blots(self._is_print & self._within(edges))
        tallest = max(parts, key=lambda each: each.height, default=None)
        if tallest is None or tallest.height < 0.45 * self.size:
            return None
        height = max(tallest.height, 0.8 * self.size)
        band = (edges[0] - 3 * height, tallest.top, edges[2] + 3 * height, tallest.bottom)
        beside = _stacked(self._blots(self._is_unread & self._within(band) & ~self._within(edges)))
        reach = tallest.bottom - 1.3 * height, tallest.top + 1.4 * height
        parts = _stacked(b for b in parts if reach[0] < (b.top + b.bottom) / 2 < reach[1])
        before = [each for each in beside if each.left < parts[0].left]
        while before and not _is_dash(parts[0], height):
            blot, gap = before.pop(), parts[0].left
            gap -= blot.right
            is_dot = blot.height < 0.5 * height and not _is_dash(blot, height)
            # The last of a row of dots is no decimal point.
            is_leader = is_dot and before and blot.left - before[-1].right < height
            is_leader = is_leader and before[-1].height < 0.5 * height
            if is_leader or gap > height * (1.3 if _is_dash(blot, height) else 0.45):
                break
            parts.insert(0, blot)
        for blot in (each for each in beside if each.left > parts[-1].left):
            if blot.left - parts[-1].right > 0.45 * height or _is_dash(blot, height):
                break
            parts.append(blot)
        near = self._blots(self._is_print & self._within(band) & (self._height > 0.6 * height))
        own = {label for each in parts for label in each.labels}
        gaps = (
            max(parts[0].left - each.right, each.left - parts[-1].right)
            for each in near
            if each.labels[0] not in own and each.width > 0.25 * height
        )
        is_stroke = len(parts) == 1 and parts[0].width < 0.25 * parts[0].height
        is_stroke |= max(each.height for each in parts) < 0.65 * self.size
        is_doubtful = is_stroke or any(gap < 0.3 * height for gap in gaps)
        return Ink(parts, max(each.height for each in parts), is_doubtful)

    def cut_out(self, parts: Sequence[Blot]) -> Pixels:
        """In grey, on white paper with nothing else on it."""
        whole = parts[0]
        for each in parts[1:]:
            whole = whole.joined(each)
        window = np.s_[
            max(whole.top - 2, 0) : whole.bottom + 2, max(whole.left - 2, 0) : whole.right + 2
        ]
        labels = self._labels[window]
        own = np.isin(labels, whole.labels).view(np.uint8)
        is_foreign = (
            cv2.dilate((self._is_print[labels] & (own == 0)).view(np.uint8), np.ones((3, 3))) > own
        )
        return np.where(is_foreign, 255, self.grey[window]).astype(np.uint8)

    def shape(self, digit: Blot) -> Pixels:
        """As a vector of length 1, so that the product of two is their correlation."""
        dark = 255 - self.grey[digit.top : digit.bottom, digit.left : digit.right]
        side = max(round(0.8 * digit.height) - digit.width, 0)
        dark = np.pad(dark, ((1, 1), (side // 2 + 1, side - side // 2 + 1)))
        small = cv2.resize(dark, _FRAME, interpolation=cv2.INTER_AREA).astype(np.float32)
        vector: Pixels = cv2.GaussianBlur(small, (0, 0), 0.8).ravel()
        vector -= vector.mean()
        vector /= np.sqrt((vector**2).sum()) or 1
        return vector


class Specimens:
    """Digits of the page whose values are known, each with the place of its number."""

    def __init__(self, known: Iterable[tuple[str, Pixels, Edges]]) -> None:
        found = list(known)
        self._digits = np.array([int(digit) for digit, _, _ in found])
        self._shapes = np.array([shape for _, shape, _ in found]).reshape(-1, np.prod(_FRAME))
        self._places = np.array([edges[:2] for _, _, edges in found]).reshape(-1, 2)

    def likeness(self, shape: Pixels, place: Edges) -> Pixels:
        """To each of the ten digits; NaN where there is none. No number is its own witness."""
        is_other = (self._places != place[:2]).any(axis=1)
        # Unlike a matrix product, this starts no threads.
        scores = np.einsum("ij,j", self._shapes, shape)[is_other]
        digits = self._digits[is_other]
        # One specimen may itself be misread.
        nearest = (np.sort(scores[digits == digit])[-_NEAREST:] for digit in range(10))
        return np.array([each.sum() / each.size if each.size else np.nan for each in nearest])

    def digit_like(self, shape: Pixels, place: Edges) -> str:
        """The digit that it plainly is, or ""."""
        likeness = np.nan_to_num(self.likeness(shape, place))
        second, best = np.sort(likeness)[-2:]
        return str(likeness.argmax()) if best > max(_ALIKE, second + _LEAD) else ""

    def is_strange(self, digit: str, shape: Pixels, place: Edges) -> bool:
        """The page has that digit elsewhere, and this is no good likeness of it."""
        likeness = self.likeness(shape, place)
        return bool(likeness[int(digit)] < max(_ALIKE, np.nan_to_num(likeness).max()))

    def bear_out(self, digits: str, shapes: Sequence[Pixels], place: Edges) -> bool | None:
        """False if one of them is not like that digit. None if the page cannot tell."""
        verdicts: list[bool | None] = []
        for digit, shape in zip(map(int, digits), shapes, strict=True):
            likeness = self.likeness(shape, place)
            own, rival = likeness[digit], np.nan_to_num(np.delete(likeness, digit)).max()
            if own < _UNLIKE or (rival > _ALIKE and rival - own > _LEAD):
                return False
            verdicts.append(True if own > max(rival, _ALIKE) else None)
        return True if all(verdicts) else None
