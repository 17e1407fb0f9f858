"""Straighten a page and read its words. Call `require_engine` before this is imported."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import islice
from math import ceil, isqrt
from typing import TYPE_CHECKING

import cv2
import numpy as np

from derive.basics import limits
from derive.reading.formats.boxes.words import Edges, Word
from derive.reading.scans.glyphs import Glyph, count_misfits, glyphs_of
from derive.reading.scans.images import WORKING_PIXELS, BadScan, turned
from derive.reading.scans.ink import blots, cleaned, letters_in, sample, skew
from derive.reading.scans.network import Pixels, Sign, read_signs, read_together, steps_for
from derive.reading.scans.runs import TOO_MANY_MARKS, Run, find_runs
from derive.reading.scans.spelling import with_figures, with_marks, words_of

if TYPE_CHECKING:
    from PIL.Image import Image

# Derive has threads of its own, and forks later.
cv2.setNumThreads(0)
#: Print that is narrowed so is read as well, and sooner.
_STRETCH, _OTHER_STRETCHES = 0.8, (1.0, 1.3)
#: In pixels. Smaller print is enlarged, or its points and gaps would be lost.
_LEAST_SIZE = 18
#: With fewer, there is no telling how a page is turned.
_FEW_LETTERS = 12
#: A run with no sign surer than the first is a smudge. More doubt than the second is worth a look.
_GUESS, _DOUBT = 0.5, 0.25
#: Short runs are read side by side, in strips of about this length.
_STRIP_STEPS = 90
#: Each needs memory of its own, and the worker's is limited.
_MOST_THREADS = 16


def _strips(runs: Sequence[Run]) -> Iterator[list[Run]]:
    strip: list[Run] = []
    taken = 0
    for run in runs:
        steps = steps_for(run.grey, _STRETCH)
        if strip and taken + steps > _STRIP_STEPS:
            yield strip
            strip, taken = [], 0
        strip.append(run)
        taken += steps
    yield from filter(None, [strip])


def _legibility(grey: Pixels) -> float:
    """Roughly the share of the letters that are read for sure."""
    page = cleaned(np.ascontiguousarray(grey))
    runs = sorted(find_runs(page) if page else [], key=lambda run: -run.grey.shape[1])
    runs = [run for strip in islice(_strips(runs), 2) for run in strip]
    if not runs:
        return 0
    read = read_together([run.grey for run in runs], _STRETCH)
    sure = sum(sign.confidence > 0.9 and sign.text.isalnum() for signs in read for sign in signs)
    return sure / sum((blots(run.ink)[1][1:, 3] > run.size / 2).sum() + 1 for run in runs)


def _quarter_turn(grey: Pixels, letters: Pixels) -> int:
    """Wide tables are printed sideways. In doubt, a page stays as it is."""
    part, tallness = sample(grey, letters), float(np.median(letters[:, 3] / letters[:, 2]))

    def score(quarters: int) -> float:
        # The network reads digits that lie on their sides, but those are wider than tall.
        shape = 1 / tallness if quarters % 2 else tallness
        return _legibility(np.rot90(part, quarters)) * min(shape, 1) ** 2

    if (upright := score(0)) > 0.65:
        return 0
    best, quarters = max((score(quarters), quarters) for quarters in (1, 2, 3))
    return 90 * quarters if best > max(upright + 0.2, 0.4) else 0


def straightened(image: Image) -> tuple[Image, float]:
    """And the degrees by which it was turned anticlockwise."""
    grey = np.asarray(image.convert("L"))
    letters = letters_in(grey)
    if len(letters) < _FEW_LETTERS:
        return image, 0
    if quarter := _quarter_turn(grey, letters):
        letters = letters_in(np.ascontiguousarray(np.rot90(grey, quarter // 90)))
    turn = quarter + (skew(letters) if len(letters) else 0)
    return turned(image, turn), turn


def _best_glyphs(run: Run, signs: list[Sign]) -> list[Glyph]:
    """A run that does not fit its ink, or a number that is unsure, is read again on its own."""

    def weighed(signs: list[Sign]) -> tuple[float, list[Glyph]]:
        glyphs, sure = glyphs_of(run, signs), [s.confidence for s in signs if s.text.isalnum()]
        if sure and max(sure) < _GUESS:
            return 1, []
        is_number = 2 * sum(sign.text.isdigit() for sign in signs) >= len(sure)
        doubt = count_misfits(run, glyphs) + (1 - min(sure, default=1)) * is_number
        return doubt, [glyph for glyph in glyphs if glyph.text]

    best = weighed(signs)
    for stretch in _OTHER_STRETCHES:
        if best[0] > _DOUBT:
            best = min(best, weighed(read_signs(run.grey, stretch)), key=lambda each: each[0])
    return best[1]


def _read(strip: list[Run]) -> list[Word]:
    read = zip(strip, read_together([run.grey for run in strip], _STRETCH), strict=True)
    return [word for run, signs in read for word in words_of(run, _best_glyphs(run, signs))]


def _shrunk(word: Word, zoom: int) -> Word:
    def box(edges: Edges) -> Edges:
        left, top, right, bottom = edges
        return left // zoom, top // zoom, -(-right // zoom), -(-bottom // zoom)

    return replace(word, edges=box(word.edges), glyphs=tuple(map(box, word.glyphs)))


def read_page(image: Image, cores: int = 1) -> list[Word]:
    """Of a straight page. Each word and each of its characters has the box of its ink."""
    grey, zoom = np.asarray(image.convert("L")), 1
    page = cleaned(grey)
    if page and page.size < _LEAST_SIZE:
        zoom = max(min(ceil(_LEAST_SIZE / page.size), isqrt(WORKING_PIXELS // grey.size)), 1)
        page = cleaned(cv2.resize(grey, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_CUBIC))
    runs = find_runs(page) if page else []
    # A letter takes two or three steps.
    if sum(steps_for(run.grey) for run in runs) > 3 * limits.PAGE_LETTERS:
        raise BadScan(TOO_MANY_MARKS)
    with ThreadPoolExecutor(min(cores, _MOST_THREADS)) as pool:
        words = [word for words in pool.map(_read, _strips(runs)) for word in words]
    return with_marks(with_figures([_shrunk(word, zoom) for word in words]))
