"""The words that stand side by side, on a page that may be skewed or bent."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from derive.reading.formats.boxes.structure.placed import Placed, Row, level_of, middle

#: In sizes of the type: how far a word may be off its row, and over what run a slope is measured.
_OFF, _RUN = 0.55, 8
_FEWEST_SLOPES = 6


@dataclass(eq=False)
class _Growing:
    words: list[Placed]
    #: Of its last few words, so that it follows a bend.
    y: float

    def distance(self, word: Placed, size: float) -> float:
        """In sizes of the type. A raised or lowered sign is near the word that it touches."""
        last = self.words[-1]
        off = abs(word.y - self.y) / max(size, min(word.height, last.height))
        if word.x < last.right and last.x > word.left and abs(word.y - last.y) > 0.4 * size:
            return 1
        shared = min(word.bottom, last.bottom) - max(word.top, last.top)
        is_small = word.height < 0.85 * last.height and shared > 0.25 * word.height
        # The letter that bears it may be no taller.
        is_short = last.text[-1].isalnum() and len(word.text) <= 2 and shared > 0
        is_script = (
            is_small or is_short or word.word.script
        ) and word.left - last.right < 0.4 * size
        return min(off, _OFF) if is_script else off

    def add(self, word: Placed, size: float) -> None:
        self.words.append(word)
        is_level = abs(word.y - self.y) <= _OFF * max(size, word.height)
        if word.height > 0.6 * size and is_level and not word.word.script:
            self.y += (word.y - self.y) / min(len(self.words), 3)


def rows_of(words: Iterable[Placed], size: float) -> list[Row]:
    """From the top down, each from left to right."""
    rows: list[_Growing] = []
    bands: defaultdict[float, list[_Growing]] = defaultdict(list)
    for word in sorted(words, key=lambda each: each.left):
        band = word.y // size
        near = (row for at in (band - 1, band, band + 1) for row in bands[at][-8:])
        row = min(near, key=lambda row: row.distance(word, size), default=None)
        if row and row.distance(word, size) <= _OFF:
            bands[row.y // size].remove(row)
        else:
            rows.append(row := _Growing([], word.y))
        row.add(word, size)
        bands[row.y // size].append(row)
    return sorted((row.words for row in rows), key=level_of)


def levelled(words: Sequence[Placed], size: float) -> Sequence[Placed]:
    slopes = []
    for row in rows_of(words, size):
        far = 0
        for word in row:
            while far < len(row) and row[far].x - word.x < _RUN * size:
                far += 1
            if far < len(row):
                slopes.append((row[far].y - word.y) / (row[far].x - word.x))
    slope = middle(slopes) if len(slopes) >= _FEWEST_SLOPES else 0
    return [each.moved(slope * each.y, -slope * each.x) for each in words] if slope else words


def pitch_of(rows: Sequence[Row], size: float) -> float:
    """The usual distance from one line to the next."""
    steps = (b - a for a, b in pairwise(map(level_of, rows)))
    return min(middle((step for step in steps if step > 0.7 * size), 1.4 * size), 2.5 * size)
