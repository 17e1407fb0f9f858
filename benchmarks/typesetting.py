"""A table as a worn page: set in type, then blurred, speckled, turned and perhaps thresholded."""

from __future__ import annotations

import math
import random
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageFont

from derive.reading.formats.boxes.words import Edges, Page

Rows = list[list[str]]


@dataclass(frozen=True)
class Proof:
    image: Image.Image
    #: Where the columns and the rows part, from the middle of the page before it was turned.
    columns: list[float]
    rows: list[float]
    turn: float

    def cell_at(self, page: Page, edges: Edges) -> tuple[int, int] | None:
        """Each turn is about the middle of the page."""
        x, y = (edges[0] + edges[2] - page.width) / 2, (edges[1] + edges[3] - page.height) / 2
        angle = math.radians(self.turn + page.turn)
        x, y = x * math.cos(angle) - y * math.sin(angle), x * math.sin(angle) + y * math.cos(angle)
        row, column = (
            int(np.searchsorted(at, to)) for at, to in ((self.rows, y), (self.columns, x))
        )
        is_inside = 0 < row < len(self.rows) and 0 < column < len(self.columns)
        return (row - 1, column - 1) if is_inside else None


def _worn(image: Image.Image, turn: float, rng: random.Random) -> Image.Image:
    image = image.rotate(turn, Image.Resampling.BICUBIC, expand=True, fillcolor=255)
    grey = np.asarray(image.filter(ImageFilter.GaussianBlur(rng.uniform(0.6, 1.5))), dtype=float)
    noise = np.random.default_rng(rng.getrandbits(32))
    # Ink takes unevenly, in patches smaller than a digit.
    patches = noise.integers(150, 256, (image.height // 6, image.width // 6), dtype=np.uint8)
    inking = np.asarray(Image.fromarray(patches).resize(image.size, Image.Resampling.BICUBIC)) / 255
    grey = 225 - (255 - grey) * 0.85 * inking + noise.normal(0, rng.uniform(4, 12), grey.shape)
    if rng.random() < 0.5:
        grey = np.where(grey < rng.uniform(165, 185), 0, 255)
    return Image.fromarray(grey.clip(0, 255).astype(np.uint8))


def typeset(rows: Rows, font: Path | None, rng: random.Random) -> Proof:
    """In type of 8 points at 200 to 325 dots to the inch, with rules between the columns or none."""
    size = rng.randint(22, 36)
    face = ImageFont.truetype(font, size) if font else ImageFont.load_default(size)
    widths = [max(map(face.getlength, column)) + 1.6 * size for column in zip(*rows, strict=True)]
    xs = list(accumulate(widths, initial=2.0 * size))
    ys = list(accumulate([rng.uniform(1.2, 1.5) * size] * len(rows), initial=2.0 * size))
    image = Image.new("L", (round(xs[-1] + 2 * size), round(ys[-1] + 2 * size)), 255)
    draw = ImageDraw.Draw(image)
    for row, top in zip(rows, ys, strict=False):
        for text, right in zip(row, xs[1:], strict=True):
            draw.text((right - 0.8 * size, top + size), text, 0, face, "rs")
    for x in xs[1:-1] if rng.random() < 0.5 else ():
        draw.line((x, ys[0], x, ys[-1]), 0, 2)
    turn = rng.uniform(-2, 2)
    columns, lines = [x - image.width / 2 for x in xs], [y - image.height / 2 for y in ys]
    return Proof(_worn(image, turn, rng), columns, lines, turn)
