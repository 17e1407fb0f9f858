"""Read a page, or one line of it. Call `require_engine` before this is imported."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TYPE_CHECKING

import cv2
import numpy as np

from derive.reading.formats.boxes.words import Word
from derive.reading.scans.images import BadScan, turned
from derive.reading.scans.ink import cleaned, skew
from derive.reading.scans.network import read_signs, read_together, steps_for
from derive.reading.scans.runs import Run, find_runs
from derive.reading.scans.spelling import with_figures, words_of

if TYPE_CHECKING:
    from PIL.Image import Image

# Derive has threads of its own, and forks later.
cv2.setNumThreads(0)
#: Print that is narrowed so is read as well, and sooner.
_STRETCH = 0.8
#: Short runs are read side by side, in strips of about this length.
_STRIP_STEPS = 90
#: Each needs memory of its own, and the worker's is limited.
_MOST_THREADS = 16
#: About six times the densest page of tables.
_MOST_STEPS = 150_000


def straightened(image: Image) -> tuple[Image, float]:
    """And the degrees by which it was turned anticlockwise."""
    turn = skew(np.asarray(image.convert("L")))
    return turned(image, turn), turn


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


def _read(strip: list[Run]) -> list[Word]:
    read = read_together([run.grey for run in strip], _STRETCH)
    return [word for run, signs in zip(strip, read, strict=True) for word in words_of(run, signs)]


def read_page(image: Image, cores: int = 1) -> list[Word]:
    """Of a straight page. Each word and each of its characters has the box of its ink."""
    page = cleaned(np.asarray(image.convert("L")))
    if page is None:
        return []
    runs = find_runs(page)
    if sum(steps_for(run.grey) for run in runs) > _MOST_STEPS:
        raise BadScan("it has more marks than any page of print; is it a picture?")
    with ThreadPoolExecutor(min(cores, _MOST_THREADS)) as pool:
        return with_figures([word for words in pool.map(_read, _strips(runs)) for word in words])


def read_line(crop: Image) -> str:
    """Just as the network reads it. It does best with a margin of a quarter of the line's height."""
    return "".join(sign.text for sign in read_signs(np.asarray(crop.convert("L")))).strip()
