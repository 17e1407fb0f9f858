"""A PDF's text layer. It has only characters, so words and scripts come from where they stand."""

from __future__ import annotations

import ctypes
import math
import unicodedata
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from derive.basics import limits
from derive.reading.formats.boxes.elements import around, joined
from derive.reading.formats.boxes.words import Edges, Page, Word
from derive.reading.scans.images import count_frames, opened_pdf

#: As shares of the size of the type: the gap that parts words, and the shift that makes a script.
_GAP, _RAISED, _LOWERED = 0.2, 0.2, 0.1
#: A scan with no more words than this has only a library's stamp for text.
_STAMP_WORDS = 12
_UNKNOWN = "\ufffd"
#: What PDFium gives for a hyphen at a line's end.
_HYPHENS = (2, 0xFFFE)


@dataclass(frozen=True)
class _Sign:
    text: str
    edges: Edges
    baseline: float
    size: float
    #: Where the pen stands before and after it.
    left: float
    right: float
    follows_space: bool


def _character(text: Any, index: int) -> str:
    from pypdfium2 import raw

    code = raw.FPDFText_GetUnicode(text, index)
    if code in _HYPHENS and raw.FPDFText_IsHyphen(text, index):
        return "-"
    sign = chr(code) if code < 0x110000 else _UNKNOWN
    if raw.FPDFText_HasUnicodeMapError(text, index) > 0 and not sign.isalnum() and sign != " ":
        return _UNKNOWN
    if sign in " \r\n" or unicodedata.category(sign) == "Zs":
        return " "
    return _UNKNOWN if unicodedata.category(sign) in ("Cc", "Co", "Cs", "Cn") else sign


def _signs(page: Any, text: Any) -> Iterator[_Sign]:
    from pypdfium2 import raw

    (low_x, low_y, high_x, high_y), turn = page.get_bbox(), page.get_rotation()

    def shown(x: float, y: float) -> tuple[float, float]:
        return {
            0: (x - low_x, high_y - y),
            90: (y - low_y, x - low_x),
            180: (high_x - x, y - low_y),
            270: (high_y - y, high_x - x),
        }[turn]

    def box(index: int, loose: bool) -> Edges:
        left, bottom, right, top = text.get_charbox(index, loose)
        return around([*shown(left, bottom), *shown(right, top)]) or (0, 0, 0, 0)

    x, y, matrix, follows_space = ctypes.c_double(), ctypes.c_double(), raw.FS_MATRIX(), True
    for index in range(text.count_chars()):
        if (sign := _character(text, index)) == " ":
            # PDFium makes up spaces and line ends of its own, also around scripts.
            follows_space |= not raw.FPDFText_IsGenerated(text, index)
            continue
        raw.FPDFText_GetCharOrigin(text, index, x, y)
        raw.FPDFText_GetMatrix(text, index, matrix)
        (left, top, right, bottom), room = box(index, False), box(index, True)
        size = abs(raw.FPDFText_GetFontSize(text, index)) * math.hypot(matrix.c, matrix.d)
        # Bitmap fonts state no true size.
        size = size if size > (bottom - top) / 4 else max(room[3] - room[1], bottom - top)
        baseline = shown(x.value, y.value)[1]
        if right <= left or bottom <= top:
            left, top, right, bottom = room
        edges = left, min(top, baseline - size / 2), right, max(bottom, baseline)
        yield _Sign(sign, edges, baseline, size, room[0], room[2], follows_space)
        follows_space = False


def _script(sign: _Sign, base: _Sign | None, last: _Sign) -> str | None:
    """None if it is not on the line of `base`."""
    if base is None or sign.left < base.left - base.size / 2:
        return None
    rise = (base.baseline - sign.baseline) / (base.size or 1)
    if sign.size < 0.9 * base.size and sign.left - last.right < base.size / 2:
        if _RAISED < rise < 0.9 or _LOWERED < -rise < 0.6:
            return "^" if rise > 0 else "_"
    return "" if abs(rise) < _RAISED else None


def _words(signs: list[_Sign]) -> list[Word]:
    groups: list[tuple[list[_Sign], str]] = []
    base = None
    for last, sign in zip([*signs[:1], *signs], signs, strict=False):
        script = _script(sign, base, last)
        is_near = -sign.size < sign.left - last.right < _GAP * sign.size
        is_level = abs(sign.baseline - last.baseline) < _LOWERED * sign.size
        if groups and script == groups[-1][1] and is_near and is_level and not sign.follows_space:
            groups[-1][0].append(sign)
        else:
            groups.append(([sign], script or ""))
        base = base if script else sign
    words: list[Word] = []
    for group, script in groups:
        glyphs = [sign.edges for sign in group]
        edges = joined(glyphs) or glyphs[0]
        word = Word("".join(sign.text for sign in group), edges, glyphs=glyphs, script=script)
        if words and _is_small_fraction(words[-1], word):
            word = Word(_UNKNOWN, joined([words.pop().edges, edges]) or edges)
        words.append(word)
    return words


def _is_small_fraction(upper: Word, lower: Word) -> bool:
    """Or a letter with both scripts. Only the bar would tell, and that is no text."""
    is_stacked = lower.edges[0] < upper.edges[2] and upper.edges[0] < lower.edges[2]
    return is_stacked and (upper.script, lower.script) == ("^", "_")


def _is_scan(page: Any) -> bool:
    from pypdfium2.raw import FPDF_PAGEOBJ_IMAGE

    boxes = (image.get_bounds() for image in page.get_objects([FPDF_PAGEOBJ_IMAGE]))
    return any((c - a) * (d - b) > math.prod(page.get_size()) / 2 for a, b, c, d in boxes)


def _page(document: Any, blank: Page) -> Page:
    with closing(document[blank.frame]) as page, closing(page.get_textpage()) as text:
        if text.count_chars() > limits.PAGE_CHARACTERS:
            return replace(blank, fault=f"it has more than {limits.PAGE_CHARACTERS:,} characters")
        words, (width, height) = _words(list(_signs(page, text))), page.get_size()
        # What lies outside the page is not in the print.
        words = [
            w
            for w in words
            if w.edges[2] > 0 < w.edges[3] and w.edges[0] < width and w.edges[1] < height
        ]
        is_garbled = 2 * sum(_UNKNOWN in word.text for word in words) > len(words)
        if is_garbled or (len(words) <= _STAMP_WORDS and _is_scan(page)):
            words = []
        return replace(blank, width=width, height=height, words=words)


def text_pages(path: Path) -> Iterator[Page]:
    """A page that has no text of use has no words."""
    count = count_frames(path)
    with opened_pdf(path) as document:
        from pypdfium2 import PdfiumError

        for frame in range(count):
            blank = Page(frame + 1, 1, 1, (), path, frame)
            try:
                yield _page(document, blank)
            except PdfiumError:
                yield replace(blank, fault="it is damaged")
