"""Fit the signs that the network read to the ink of a run, and make words of them.

The ink knows better than the network where a word ends, and whether a point is there and raised.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import cv2
import numpy as np

from derive.basics.regexes import regex
from derive.reading.formats.boxes.words import Word
from derive.reading.scans.ink import blots
from derive.reading.scans.network import Sign
from derive.reading.scans.runs import Run

#: Old-style figures look like these letters.
_FIGURES = str.maketrans("IilıoO", "111100")
_FIGURE = "0123456789IilıoO"
_POINTS = ".·•∙⋅-–:'’‘`*°\"˙"
_DASHES = "-–—−_"
_NUMBER = regex(r"[-+−–—(]*[·.]?[\dIilıoO]+(?:[·.,][\dIilıoO]+)*[.,;)]*")


@dataclass(frozen=True)
class _Glyph:
    text: str
    left: int
    top: int
    right: int
    bottom: int
    follows_space: bool = False
    confidence: float = 1


def _boxed(run: Run, start: int, end: int) -> tuple[int, int, int, int] | None:
    ink = run.ink[:, start:end]
    columns, rows = np.flatnonzero(ink.any(axis=0)), np.flatnonzero(ink.any(axis=1))
    if not len(columns):
        return None
    return start + int(columns[0]), int(rows[0]), start + int(columns[-1]) + 1, int(rows[-1]) + 1


def _marks(run: Run) -> list[_Glyph]:
    """The points and dashes that have their columns of pixels to themselves."""
    stats = blots(run.ink)[1][1:]
    amounts, found = run.ink.sum(axis=0), []
    left, top, width, height, area = stats.T
    is_letter = height >= 0.5 * run.size
    for i in np.flatnonzero(height < 0.36 * run.size):
        middle = left[i] + width[i] // 2
        if amounts[middle] > height[i]:
            continue
        edges = int(left[i]), int(top[i]), int(left[i] + width[i]), int(top[i] + height[i])
        if width[i] >= 0.5 * run.size and width[i] > 2.5 * height[i]:
            found.append(_Glyph("-", *edges))
        elif (
            is_letter.any()
            and max(width[i], height[i]) <= 1.6 * min(width[i], height[i])
            and area[i] >= max((0.12 * run.size) ** 2, 0.6 * width[i] * height[i])
        ):
            near = np.flatnonzero(is_letter)
            near = near[abs(left[near] + width[near] / 2 - middle).argsort()[:2]]
            foot, head = (top[near] + height[near]).min(), top[near].min()
            if top[i] + height[i] / 2 > head:
                found.append(_Glyph("·" if edges[3] < foot - 0.15 * run.size else ".", *edges))
    return sorted(found, key=lambda mark: mark.left)


def _glyphs(run: Run, signs: Sequence[Sign]) -> list[_Glyph]:
    """Two signs part where there is least ink between them."""
    marks, reach = _marks(run), 0.45 * run.size
    placed = [(s, i > 0 and signs[i - 1].text == " ") for i, s in enumerate(signs) if s.text != " "]
    found = []
    for mark in marks:
        middle, kinds = (mark.left + mark.right) / 2, _DASHES if mark.text == "-" else _POINTS + ","
        near = [
            each
            for each in placed
            if each[0].text in kinds and mark.left - reach < each[0].at < mark.right + reach
        ]
        if near:
            sign, follows_space = chosen = min(near, key=lambda each: abs(each[0].at - middle))
            placed.remove(chosen)
            found.append((replace(mark, follows_space=follows_space), sign.text))
        else:
            found.append((mark, ""))
    ink = run.ink.copy()
    for mark, _ in found:
        ink[mark.top : mark.bottom, mark.left : mark.right] = False
    rest = replace(run, ink=ink)
    amounts = ink.sum(axis=0)
    # Of several gaps, the widest.
    room = cv2.distanceTransform((amounts == 0).view(np.uint8)[None], cv2.DIST_L1, 3)[0]
    cuts = [0]
    for (first, _), (second, _) in zip(placed, placed[1:], strict=False):
        span = np.arange(int(first.at), max(int(second.at), int(first.at) + 1))
        cost = amounts[span] - room[span] + 0.3 * abs(span - (first.at + second.at) / 2)
        cuts.append(int(span[cost.argmin()]))
    glyphs = []
    for (sign, follows_space), start, end in zip(
        placed, cuts, [*cuts[1:], len(amounts)], strict=False
    ):
        if edges := _boxed(rest, start, end):
            glyphs.append(_Glyph(sign.text, *edges, follows_space, sign.confidence))
        elif sign.text.isalnum():
            middle = len(ink) // 2
            glyphs.append(
                _Glyph(
                    sign.text,
                    start,
                    middle,
                    max(end, start + 1),
                    middle + 1,
                    follows_space,
                    sign.confidence,
                )
            )
    if not placed:
        return [replace(mark, text="—") for mark, _ in found if mark.text == "-"]
    letters = list(glyphs)
    for mark, read in found:
        if text := _mark_as(mark, read, letters, run.size):
            glyphs.append(replace(mark, text=text))
    return sorted(glyphs, key=lambda glyph: glyph.left + glyph.right)


def _mark_as(mark: _Glyph, read: str, letters: Sequence[_Glyph], size: float) -> str:
    """What a point or dash stands for, given what the network made of it; "" for a speck."""
    before = next((g for g in letters[::-1] if g.left < mark.left), None)
    after = next((g for g in letters if g.left >= mark.left), None)
    if mark.text == "-":
        return read.replace("_", "-") or "-"
    is_led = bool(before and before.text in _FIGURE and mark.left - before.right < 0.5 * size)
    leads = bool(after and after.text in _FIGURE and after.left - mark.right < 0.5 * size)
    if read == "," or not leads:
        return read
    if read:
        return mark.text
    is_free = not before or mark.left - before.right >= 0.5 * size
    return mark.text if is_led or (is_free and mark.text == "·") else ""


def _is_apart(first: _Glyph, second: _Glyph, size: float) -> bool:
    gap = (second.left - first.right) / size
    if first.text in _FIGURE + "·" and second.text in _FIGURE + "·":
        if "·" in (first.text, second.text):
            return gap > 0.55
        if first.text.isdigit() and second.text.isdigit():
            return gap > (0.28 if second.follows_space else 0.62)
    return second.follows_space or gap > 0.75


def words_of(run: Run, signs: Sequence[Sign]) -> list[Word]:
    groups: list[list[_Glyph]] = []
    for glyph in _glyphs(run, signs):
        if not groups or _is_apart(groups[-1][-1], glyph, run.size):
            groups.append([])
        groups[-1].append(glyph)
    words = []
    for group in groups:
        text = "".join(glyph.text for glyph in group)
        if _NUMBER.fullmatch(text) and any(sign.isdigit() or sign == "·" for sign in text):
            text = text.translate(_FIGURES)
        boxes = [
            (g.left + run.left, g.top + run.top, g.right + run.left, g.bottom + run.top)
            for g in group
        ]
        lefts, tops, rights, bottoms = zip(*boxes, strict=True)
        words.append(Word(text, (min(lefts), min(tops), max(rights), max(bottoms)), glyphs=boxes))
    return words


def with_figures(words: Sequence[Word]) -> list[Word]:
    """An "I" or "IO" in a column of numbers is a number too."""
    edges = np.array([word.edges for word in words]).reshape(-1, 4)
    is_like = np.array([bool(_NUMBER.fullmatch(word.text)) for word in words])
    is_number = is_like & np.array([any(map(str.isdigit, word.text)) for word in words])
    found = list(words)
    for i in np.flatnonzero(is_like & ~is_number):
        left, top, right, _ = edges[i]
        column = np.flatnonzero(
            (edges[:, 0] < right) & (edges[:, 2] > left) & (is_number | ~is_like)
        )
        nearest = column[abs(edges[column, 1] - top).argsort()[:3]]
        if is_number[nearest].sum() >= 2:
            found[i] = replace(words[i], text=words[i].text.translate(_FIGURES))
    return found
