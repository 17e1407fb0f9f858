"""What the image shows at one place. Nothing here knows what value would fit."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from hashlib import sha256

import cv2
import numpy as np

from derive.looking.figures import Figures, figures_in, is_bare, is_range, signs_of
from derive.looking.shapes import Blot, Blots, Ink, Specimens
from derive.looking.spots import READINGS, Sight, Spot
from derive.reading.formats.boxes.words import Edges, Page
from derive.reading.scans.images import BadScan, picture
from derive.reading.scans.ink import cleaned
from derive.reading.scans.kept import Kept
from derive.reading.scans.means import MEANS, Means
from derive.reading.scans.network import Pixels, read_signs

#: Each way to read a crop: its margin in heights, its stretch, and the shade below which all is
#: black, if it is to have no grey. The first few are enough where all agrees.
_WAYS = (
    (0.2, 1.0, 0), (0.4, 1.4, 150), (0.1, 1.25, 0),
    (0.55, 1.1, 0), (0.25, 0.85, 190), (0.3, 1.7, 0), (0.15, 1.1, 110),
)  # fmt: skip
_FIRST_WAYS = 3
#: The share of the readings that settles the digits: alone, and with the page's own digits.
_ALONE, _WITH_SHAPES = 0.7, 0.28
_ENOUGH_SPECIMENS, _MOST_SPECIMENS = 4, 60


def _prepared(crop: Pixels, margin: float, stretch: float, shade: int) -> Pixels:
    large = cv2.resize(crop, None, fx=2 * stretch, fy=2, interpolation=cv2.INTER_CUBIC)
    large = np.where(large < shade, 0, 255).astype(np.uint8) if shade else large
    above, beside = (round(share * len(large)) for share in (margin, margin + 0.2))
    return np.pad(large, ((above, above), (beside, beside)), constant_values=255)


@dataclass(frozen=True)
class _Place:
    """The ink of one number, and what speaks for each way to take it."""

    ink: Ink
    #: Most readings find nothing in it but the number.
    is_bare: bool
    edges: Edges
    shape: Callable[[Blot], Pixels]
    specimens: Callable[[], Specimens]

    def is_blemished(self, digits: str) -> bool:
        """A blot can make one digit read as another in every way, but seldom quite like it."""
        if not self.is_bare or not (cut := self.ink.digits(len(digits))):
            return self.is_bare
        pairs = zip(digits, map(self.shape, cut), strict=True)
        return any(self.specimens().is_strange(*pair, self.edges) for pair in pairs)

    def shapes_say(self, digits: str) -> bool | None:
        if cut := self.ink.digits(len(digits)):
            said = self.specimens().bear_out(digits, list(map(self.shape, cut)), self.edges)
            return said if self.is_bare or said else None
        # A broken digit falls into narrow pieces. Whole ones are too many or too few.
        widths = (each.width for each in self.ink.parts if self.ink.is_digit(each))
        return False if self.is_bare and min(widths) > 0.3 * self.ink.height else None

    def marks(self, digits: str) -> tuple[set[int], set[int]]:
        """Where the ink has a mark, and where it has room for one."""
        cut = self.ink.digits(len(digits)) if self.is_bare else None
        return (set(self.ink.marks(cut)), set(self.ink.gaps(cut))) if cut else (set(), set())


def _marks(
    spot: Spot, digits: str, read: Sequence[Figures], place: _Place
) -> tuple[tuple[int, ...], bool]:
    """And whether they are beyond doubt. OCR often loses a point, or takes a speck for one, so
    the ink and the column's custom have a say.
    """
    first, usual = figures_in(spot.text), spot.usual_marks(len(digits))
    given, (inked, gaps) = [each.marks for each in read], place.marks(digits)
    marks, votes = Counter(given).most_common(1)[0]
    was_usual = first is not None and first.marks == usual
    if usual and (was_usual or usual in given or usual[0] in inked):
        if usual[0] in inked | gaps or (was_usual and not place.ink.digits(len(digits))):
            return usual, True
    if first and first.digits == digits and (first.marks in given or set(first.marks) & inked):
        marks = first.marks if len(first.marks) < 2 and marks != usual else marks
    is_faint = bool(usual) and not marks and usual[0] in gaps
    is_agreed = given.count(marks) >= max(votes, _ALONE * len(given))
    return marks, is_agreed and inked <= set(marks) and not is_faint


def _weighed(spot: Spot, texts: Sequence[str], place: _Place) -> Sight:
    first, readings, count = figures_in(spot.text), list(map(figures_in, texts)), len(texts)
    old, votes = first.digits if first else "", Counter(each.digits for each in readings if each)
    said = {digits: place.shapes_say(digits) for digits in votes}

    def is_settled(digits: str) -> bool:
        if digits != old and (said[digits] is False or place.ink.is_doubtful):
            return False
        return votes[digits] >= count * (_WITH_SHAPES if said[digits] else _ALONE)

    settled = [digits for digits, _ in votes.most_common() if is_settled(digits)]
    if not settled or 2 * sum(map(is_range, (spot.text, *texts))) > count:
        return Sight(None, False, votes[old], count)
    digits = max(settled, key=lambda each: bool(said[each]))
    alike, has_likeness = [e for e in readings if e and e.digits == digits], bool(said[digits])
    marks, is_clear = _marks(spot, digits, alike, place)
    signs = [each.is_negative for each in (*alike, first) if each]
    is_negative = 2 * sum(signs) > len(signs) or (place.ink.has_dash and any(signs))
    is_clear &= is_negative >= place.ink.has_dash and not place.ink.is_doubtful
    is_clear &= has_likeness or not place.is_blemished(digits)
    if old in ("", digits):
        is_clear &= said[digits] is not False and len(alike) >= count - has_likeness * (count // 4)
    else:
        # To overrule the first reading beyond doubt takes every witness.
        is_clear &= has_likeness and len(alike) == count
    found = Figures(digits, marks, is_negative)
    return Sight(found, is_clear, len(alike), count, has_likeness, has_likeness or place.is_bare)


def _of_line(spot: Spot, readings: Sequence[str]) -> Sight:
    (signs, votes), count = Counter(map(signs_of, readings)).most_common(1)[0], len(readings)
    found = Sight(None, False, votes, count, signs=signs * (votes >= _ALONE * count))
    is_known = signs_of(spot.as_seen(found)) == signs
    return replace(found, is_clear=is_known and votes == count)


class PageImage:
    def __init__(self, page: Page, confirmed: Iterable[Spot], others: Iterable[Spot]) -> None:
        """The page's digits are known from the numbers that a relation confirms, and from the
        `others` as far as those are too few.
        """
        image = picture(page)
        self._scale = (image.width / page.width, image.height / page.height) * 2
        if (printed := cleaned(np.array(image))) is None:
            raise BadScan("the image is blank")
        self._blots = Blots(printed, (self._in_pixels(word.edges) for word in page.words))
        self._known = list(confirmed), list(others)
        self._inks: dict[Edges, Ink | None] = {}
        cache = MEANS.get(Means()).cache
        self._kept = Kept(cache, image) if cache else None
        self._readings = self._kept.load_readings() if self._kept else {}

    def keep_readings(self) -> None:
        if self._kept:
            self._kept.store_readings(self._readings)

    def _read(self, crop: Pixels, ways: Sequence[tuple[float, float, int]]) -> list[str]:
        texts = []
        for line in (_prepared(crop, *way) for way in ways):
            key = sha256(repr(line.shape).encode() + line.tobytes()).hexdigest()[:20]
            if key not in self._readings:
                self._readings[key] = "".join(sign.text for sign in read_signs(line)).strip()
            texts.append(self._readings[key])
        return texts

    def _in_pixels(self, edges: Edges) -> Edges:
        left, top, right, bottom = (a * b for a, b in zip(edges, self._scale, strict=True))
        return left, top, right, bottom

    def _ink(self, spot: Spot) -> Ink | None:
        if spot.edges not in self._inks:
            self._inks[spot.edges] = self._blots.ink_at(self._in_pixels(spot.edges))
        return self._inks[spot.edges]

    def _place(self, spot: Spot, readings: Sequence[str] = ()) -> _Place | None:
        if (ink := self._ink(spot)) is None:
            return None
        texts = [spot.text, *readings]
        has_plus = 2 * sum(text.startswith("+") for text in texts) >= len(texts)
        is_plain = 2 * sum(map(is_bare, texts)) > len(texts)
        ink = ink.without_first() if has_plus else ink
        return _Place(ink, is_plain, spot.edges, self._blots.shape, lambda: self._specimens)

    def _digits(self, spots: Iterable[Spot]) -> Iterator[tuple[str, Blot, Edges]]:
        for spot in spots:
            figures, place = figures_in(spot.text), self._place(spot)
            if figures and place and place.is_bare:
                cut = place.ink.digits(len(figures.digits)) or ()
                yield from ((d, b, spot.edges) for d, b in zip(figures.digits, cut, strict=False))

    @cached_property
    def _specimens(self) -> Specimens:
        known, counts = [], Counter[str]()
        for spots in self._known:
            wanted = {digit for digit in "0123456789" if counts[digit] < _ENOUGH_SPECIMENS}
            for digit, blot, edges in self._digits(spots) if wanted else ():
                if digit in wanted and counts[digit] < _MOST_SPECIMENS:
                    counts[digit] += 1
                    known.append((digit, self._blots.shape(blot), edges))
        return Specimens(known)

    def looks_wrong(self, spot: Spot) -> bool:
        """By the shapes alone, which cost next to nothing."""
        figures, place = figures_in(spot.text), self._place(spot)
        if not figures or not place or is_range(spot.text):
            return False
        if not place.is_bare:
            # Its last letter may be a digit.
            return spot.text[-1].isalpha() and len(figures.digits) + 1 == sum(
                map(str.isalnum, spot.text)
            )
        is_unsigned = place.ink.has_dash and not figures.is_negative
        inked, usual = place.marks(figures.digits)[0], spot.usual_marks(len(figures.digits))
        is_marked = inked == set(figures.marks) or (figures.marks == usual and not inked)
        is_marked &= figures.marks == usual or figures.marks[:1] != (0,)
        return is_unsigned or not is_marked or place.shapes_say(figures.digits) is False

    def _without_letter(self, reading: str, spot: Spot, ink: Ink) -> str:
        """Among decimals, the shapes say what digit a lone letter stands for."""
        signs = [sign for sign in reading if sign.isalnum()]
        letters = [at for at, sign in enumerate(signs) if sign.isalpha()]
        if len(letters) != 1 or not (cut := ink.digits(len(signs))):
            return reading
        if not spot.decimals or ink.marks(cut) != spot.usual_marks(len(signs)):
            return reading
        digit = self._specimens.digit_like(self._blots.shape(cut[letters[0]]), spot.edges)
        return reading.replace(signs[letters[0]], digit) if digit else reading

    def has_unread_digit(self, edges: Edges) -> bool:
        return self._blots.has_unread_digit(self._in_pixels(edges))

    def sight(self, spot: Spot, is_suspect: bool) -> Sight:
        """Any other number needs only one more reading, if its shapes agree."""
        if (ink := self._ink(spot)) is None:
            return Sight(None, False, 0, 0)
        if spot.is_line:
            return _of_line(spot, self._read(self._blots.cut_out(ink.parts), _WAYS))
        first, texts = figures_in(spot.text), list[str]()
        # The network may read a long dash as a 1, and the ink shows it plainly.
        sign = "-" * bool(first and first.is_negative and ink.has_dash)
        crop = self._blots.cut_out(ink.parts[len(sign) :])
        for count in (1, _FIRST_WAYS, READINGS)[2 * is_suspect :]:
            new = self._read(crop, _WAYS[len(texts) : count])
            texts += [self._without_letter(sign + text, spot, ink) for text in new]
            place = self._place(spot, texts)
            assert place
            found = _weighed(spot, texts, place)
            if found.is_clear and found.has_likeness and spot.as_seen(found) == spot.text:
                break
        return found
