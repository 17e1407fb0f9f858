"""Make words of the glyphs of a run, and tell figures from the letters that look like them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from math import inf
from statistics import median

import numpy as np

from derive.basics.regexes import regex
from derive.reading.formats.boxes.words import Word
from derive.reading.scans.glyphs import FIGURES, Glyph
from derive.reading.scans.runs import Run

_AS_FIGURES = str.maketrans("IilırJoOC", "111111000")
_SHAPE = r"[-+−–—(]*[·.]?{0}+(?:[·.,–-]{0}+)*[.,;)]*"
_NUMBER, _LIKE_NUMBER = (regex(_SHAPE.format(each)) for each in (r"\d", r"[\dIilırJoOC]"))
#: Algebra has 2l and 2r, but no letter before a digit with a raised point, and none of these.
_NO_ALGEBRA = regex(r"\d·\w|\w·\d|I·I|^\(?·|\d[oO]|\d\w\d|\dI|I\d\d|I0|O\d\d")
#: A bar beside numbers only, or a stop between two numbers that have raised points.
_BIT_OF_RULE = regex(r"(?<![^\d·.,])\|(?![^\d·.,])|·\d+([.,:;'])(?=\d+·)")
_DECIMAL = regex(r"[-+−–—(]*\d+([·.,:'])(\d+)\)?")
_SPECKLED = regex(r"[.,·']?(\d+)[.']?(·)[.·']?(\d+)'?([.,]?)")


def _stride(first: Glyph, second: Glyph) -> float:
    return (second.left + second.right - first.left - first.right) / 2


def _pitch(glyphs: Sequence[Glyph]) -> float:
    """Figures are all of one width, so a longer stride parts numbers though a speck is between."""
    strides = [_stride(a, b) for a, b in pairwise(glyphs) if (a.text + b.text).isdigit()]
    return median(strides) if len(strides) >= 4 else inf


def _is_apart(first: Glyph, second: Glyph, size: float, pitch: float) -> bool:
    gap, pair = (second.left - first.right) / size, (first.text, second.text)
    if "·" in pair and FIGURES.intersection(pair):
        return gap > 0.8
    if first.text.isdigit() and second.text.isdigit():
        if _stride(first, second) > 1.4 * pitch:
            return True
        # A 1 is narrow, but has the room of any figure.
        return gap - 0.1 * pair.count("1") > (0.25 if second.follows_space else 0.55)
    return (second.follows_space and gap > 0.1) or gap > 0.75


def _without_specks(group: list[Glyph]) -> list[Glyph]:
    """A number has one raised point, and a stop or a comma does not lead it."""
    text = "".join(glyph.text[0] for glyph in group)
    if found := _SPECKLED.fullmatch(text):
        return [group[i] for part in found.regs[1:] for i in range(*part)]
    return group


def words_of(run: Run, glyphs: Sequence[Glyph]) -> list[Word]:
    groups: list[list[Glyph]] = [[]]
    line, pitch = "".join(glyph.text[0] for glyph in glyphs), _pitch(glyphs)
    bits = {found.start(found.lastindex or 0) for found in _BIT_OF_RULE.finditer(line)}
    for index, glyph in enumerate(glyphs):
        if index in bits:
            groups.append([])
        elif groups[-1] and _is_apart(groups[-1][-1], glyph, run.size, pitch):
            groups.append([glyph])
        else:
            groups[-1].append(glyph)
    words = []
    for group in map(_without_specks, filter(None, groups)):
        text = "".join(glyph.text for glyph in group)
        if _LIKE_NUMBER.fullmatch(text) and _NO_ALGEBRA.search(text) and text[-1] != "C":
            text = text.translate(_AS_FIGURES)
        boxes = tuple(
            (g.left + run.left, g.top + run.top, g.right + run.left, g.bottom + run.top)
            for g in group
        )
        lefts, tops, rights, bottoms = zip(*boxes, strict=True)
        words.append(Word(text, (min(lefts), min(tops), max(rights), max(bottoms)), glyphs=boxes))
    return words


def with_figures(words: Sequence[Word]) -> list[Word]:
    """An "IO" or "9r" among the numbers of a column is a number too.

    A lone letter may head a column, so it counts only if it is an I.
    """
    edges = np.array([word.edges for word in words]).reshape(-1, 4)
    is_like = np.array([bool(_LIKE_NUMBER.fullmatch(word.text)) for word in words], bool)
    is_number = np.array([bool(_NUMBER.fullmatch(word.text)) for word in words], bool)
    found = list(words)
    for i in np.flatnonzero(is_like & ~is_number).tolist():
        text, (left, top, right, bottom) = words[i].text, edges[i]
        if not any(map(str.isdigit, text)) and set(text) - set("IO·o"):
            continue
        is_in_line = (edges[:, 0] < right) & (edges[:, 2] > left)
        is_near = abs(edges[:, 1] - top) < 12 * (bottom - top)
        column = np.flatnonzero(is_in_line & is_near & (is_number | ~is_like))
        nearest = column[abs(edges[column, 1] - top).argsort()[:4]]
        if is_number[nearest].sum() >= max(len(nearest) - 1, 2):
            found[i] = replace(words[i], text=text.translate(_AS_FIGURES))
    return found


def with_marks(words: Sequence[Word]) -> list[Word]:
    """A comma loses its tail, so a number takes the mark of those like it in its column."""
    decimals = {i: found for i, w in enumerate(words) if (found := _DECIMAL.fullmatch(w.text))}
    marks = np.array([found[1] for found in decimals.values()])
    places = np.array([len(found[2]) for found in decimals.values()])
    edges = np.array([words[i].edges for i in decimals])
    mended = list(words)
    for i, found in decimals.items():
        left, top, right, _ = words[i].edges
        alike = (edges[:, 0] < right) & (edges[:, 2] > left) & (places == len(found[2]))
        nearest = marks[alike][abs(edges[alike, 1] - top).argsort()[:9]].tolist()
        mark, count = Counter(nearest).most_common(1)[0]
        if nearest.count(",") >= max(len(nearest) / 3, 2):
            mark, count = ",", len(nearest)
        if count >= max(0.6 * len(nearest), 3):
            text = found[0][: found.start(1)] + mark + found[0][found.end(1) :]
            mended[i] = replace(words[i], text=text)
    return mended
