"""A PDF's text layer. It has only characters, so words and scripts come from where they stand."""

from __future__ import annotations

import ctypes
import math
import unicodedata
from bisect import bisect
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path
from typing import Any

from derive.basics import limits
from derive.reading.formats.boxes.elements import joined
from derive.reading.formats.boxes.words import Edges, Page, Word
from derive.reading.scans.images import count_frames, opened_pdf

#: As shares of the size of the type: the gap that parts words, and the shift that makes a script.
_GAP, _RAISED, _LOWERED = 0.2, 0.2, 0.1
#: A scan with no more words than this has only a library's stamp for text.
_STAMP_WORDS = 12
_UNKNOWN = "\ufffd"
_MOST_STROKES = 2_000
_VULGAR = {unicodedata.normalize("NFKC", sign): sign for sign in "¼½¾⅐⅑⅒⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"}
#: What PDFium gives for a hyphen at a line's end.
_HYPHENS = (2, 0xFFFE)


@dataclass(frozen=True, eq=False, slots=True)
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


def _shown(page: Any) -> Callable[..., Edges]:
    """From a box in the PDF's own coordinates to that on the page as it is shown."""
    (low_x, low_y, high_x, high_y), turn = page.get_bbox(), page.get_rotation()

    def box(left: float, bottom: float, right: float, top: float) -> Edges:
        if turn == 90:
            return bottom - low_y, left - low_x, top - low_y, right - low_x
        if turn == 180:
            return high_x - right, bottom - low_y, high_x - left, top - low_y
        if turn == 270:
            return high_y - top, high_x - right, high_y - bottom, high_x - left
        return left - low_x, high_y - top, right - low_x, high_y - bottom

    return box


def _signs(page: Any, text: Any) -> Iterator[_Sign]:
    from pypdfium2 import raw

    shown = _shown(page)
    x, y, matrix, follows_space = ctypes.c_double(), ctypes.c_double(), raw.FS_MATRIX(), True
    for index in range(text.count_chars()):
        if (sign := _character(text, index)) == " ":
            # PDFium makes up spaces and line ends of its own, also around scripts.
            follows_space |= not raw.FPDFText_IsGenerated(text, index)
            continue
        raw.FPDFText_GetCharOrigin(text, index, x, y)
        raw.FPDFText_GetMatrix(text, index, matrix)
        (left, top, right, bottom), room = (
            shown(*text.get_charbox(index, loose)) for loose in (False, True)
        )
        size = abs(raw.FPDFText_GetFontSize(text, index)) * math.hypot(matrix.c, matrix.d)
        # Bitmap fonts state no true size.
        size = size if size > (bottom - top) / 4 else max(room[3] - room[1], bottom - top)
        baseline = shown(x.value, y.value, x.value, y.value)[1]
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
    # OCR gives each word a size and a baseline of its own, so a script must touch its base.
    is_close = sign.left - last.right < (_GAP if last is base else 0.5) * base.size
    if sign.size < 0.9 * base.size and is_close:
        if _RAISED < rise < 0.9 or _LOWERED < -rise < 0.6:
            return "^" if rise > 0 else "_"
    return "" if abs(rise) < _RAISED else None


def _bars(page: Any) -> list[Edges]:
    """Thin level strokes. Ghostscript draws them as images."""
    from pypdfium2.raw import FPDF_PAGEOBJ_IMAGE, FPDF_PAGEOBJ_PATH

    shown, width = _shown(page), page.get_width()
    drawn = page.get_objects([FPDF_PAGEOBJ_PATH, FPDF_PAGEOBJ_IMAGE], max_depth=1)
    boxes = (shown(*each.get_bounds()) for each in islice(drawn, _MOST_STROKES))
    return [box for box in boxes if box[3] - box[1] < min((box[2] - box[0]) / 2, width / 300)]


def _built_up(bar: Edges, near: list[_Sign]) -> tuple[list[_Sign], _Sign] | None:
    """The signs of a fraction, a root or an overlined number, and one that stands for them all.

    Such a bar is just as wide as they are, which a table's rule is not.
    """
    left, y, right = bar[0], (bar[1] + bar[3]) / 2, bar[2]
    within = [s for s in near if left < (s.left + s.right) / 2 < right]
    under = [s for s in within if 0 < s.baseline - y < 1.2 * s.size and s.edges[1] > bar[1]]
    over = [s for s in within if 0 < y - s.baseline < 0.6 * s.size]
    beside = [
        s
        for s in near
        if s.edges[1] - s.size / 2 < y < s.baseline
        and 0 < max(left - (s.left + s.right) / 2, (s.left + s.right) / 2 - right) < 2 * s.size
    ]
    host = max(beside, key=lambda s: (s.text.isalnum() or s.text == "=", s.size), default=None)
    if not (under and host):
        return None
    is_fraction = host.baseline - y < host.size / 2
    parts = under + over * is_fraction
    slack = max(min(s.left for s in parts) - left, right - max(s.right for s in parts))
    if slack > 0.3 * host.size or (is_fraction and not over):
        return None
    spelled = "⁄".join("".join(s.text for s in each) for each in (over, under))
    edges = left, host.baseline - 0.7 * host.size, right, host.baseline
    text = _VULGAR.get(spelled, _UNKNOWN) if is_fraction else _UNKNOWN
    return parts, _Sign(text, edges, host.baseline, host.size, left, right, False)


def _without_bars(signs: list[_Sign], bars: list[Edges]) -> list[_Sign]:
    """A bar is no text, and without it a formula would be read as another."""
    levels = sorted(signs, key=lambda sign: sign.baseline)
    reach = 2 * max((sign.size for sign in signs), default=0)
    stands_for: dict[_Sign, _Sign] = {}
    # The widest comes last, so that it takes in those of its parts.
    for bar in sorted(bars, key=lambda bar: bar[2] - bar[0]):
        low, high = (bisect(levels, bar[1] + d, key=lambda s: s.baseline) for d in (-reach, reach))
        if found := _built_up(bar, levels[low:high]):
            stands_for |= dict.fromkeys(found[0], found[1])
    return list(dict.fromkeys(stands_for.get(sign, sign) for sign in signs))


def _words(signs: list[_Sign]) -> list[Word]:
    groups: list[tuple[list[_Sign], str, _Sign]] = []
    base = None
    for last, sign in zip([*signs[:1], *signs], signs, strict=False):
        script = _script(sign, base, last)
        is_near = -sign.size < sign.left - last.right < _GAP * sign.size
        is_level = abs(sign.baseline - last.baseline) < _LOWERED * sign.size
        base = base if script and base else sign
        if groups and script == groups[-1][1] and is_near and is_level and not sign.follows_space:
            groups[-1][0].append(sign)
        else:
            groups.append(([sign], script or "", base))
    words: list[Word] = []
    for group, script, base in groups:
        glyphs = [sign.edges for sign in group]
        left, top, right, bottom = joined(glyphs) or glyphs[0]
        # A script's box reaches into the line that it belongs to.
        edges = left, min(top, base.baseline - base.size / 2), right, max(bottom, base.baseline)
        word = Word("".join(sign.text for sign in group), edges, glyphs=glyphs, script=script)
        if words and _is_stacked(words[-1], word):
            word = Word(_UNKNOWN, joined([words.pop().edges, edges]) or edges)
        words.append(word)
    return words


def _is_stacked(upper: Word, lower: Word) -> bool:
    """Two numbers so may be a fraction whose bar was not found, or a binomial coefficient."""
    is_over = lower.edges[0] < upper.edges[2] and upper.edges[0] < lower.edges[2]
    return is_over and (upper.script, lower.script) == ("^", "_")


def _is_scan(page: Any) -> bool:
    from pypdfium2.raw import FPDF_PAGEOBJ_IMAGE

    boxes = (image.get_bounds() for image in page.get_objects([FPDF_PAGEOBJ_IMAGE]))
    return any((c - a) * (d - b) > math.prod(page.get_size()) / 2 for a, b, c, d in boxes)


def _page(document: Any, blank: Page) -> Page:
    with closing(document[blank.frame]) as page, closing(page.get_textpage()) as text:
        if text.count_chars() > limits.PAGE_CHARACTERS:
            return replace(blank, fault=f"it has more than {limits.PAGE_CHARACTERS:,} characters")
        words, (width, height) = (
            _words(_without_bars(list(_signs(page, text)), _bars(page))),
            page.get_size(),
        )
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
