"""How a typewriter spells mathematics: x for times, ^ for powers, underscores for italics."""

from __future__ import annotations

import re
from bisect import bisect_left

from derive.basics.regexes import regex
from derive.languages import words_of
from derive.reading.formats.plain_text.lines import PAGE_MARK, Line
from derive.reading.formats.sheet import Sheet
from derive.reading.places.landmarks import Box

_SCRIPT = r"""\{(?:[^{}]|\{[^{}]{0,80}\}){1,80}\}|\((?:[^()]|\([^()]{0,80}\)){1,80}\)
    |[-−]?(?:\d++(?:\.\d++)?|[^\W\d_])"""
_SQUARED, _CUBED = (words_of()[power].pattern for power in ("squared", "cubed"))
_SIGN = r"\-+−–=<>×·÷/*:"
_SPELLING = regex(
    rf"""(?P<mark>{PAGE_MARK})
    |(?<![^\W\d_])_(?P<italic>(?![\s{{])(?:[^_]|_\{{[^{{}}]{{1,20}}\}}){{1,200}}?)(?<!\s)_(?![^\W_]|\{{)
    |(?P<sign>\^\ ?|(?<=[\w)}}])_|(?<=[\w)])\*\*(?=[\w(-]))(?P<script>{_SCRIPT})
    |(?<=[\w)])\ (?:(?P<squared>(?-x:{_SQUARED}))|(?P<cubed>(?-x:{_CUBED})))
    |(?<!\S)=(?P<bold>(?:[A-Z][a-z]|\d+\.\ )[^=]{{1,80}})(?<!\s)=(?!\S)
    |(?P<times>(?<![^\W\d])[xX](?![^\W\d]))
    |(?<![\d.,/^])(?P<whole>\d{{1,9}}?)(?P<joint>[-\ ]|(?=(?:1/2|[13]/4)(?!\d)))
        (?P<top>\d{{1,3}})/(?P<bottom>\d{{1,3}})(?![\d/^]|[.,]\d)
    |(?P<dash>(?<!-)--(?!-))
    |(?P<stray>(?<!\w)_(?=\w)|(?<=[^\s_])_(?!\w))
    |(?<=[^\s{_SIGN}(])(?<![ \d)]x)(?P<gap>\ {{2,}}+|\ *+\t\s*+)(?![{_SIGN}]\s|[=×)]|x\s++[\d(])""",
    re.X,
)
_OPERAND = r"(?:\d|(?<![^\W\d])[b-zA-Z])"
_TIMES = regex(
    rf"(?:{_OPERAND}|[)}}_½¼¾²³─]|--|{_SQUARED}|{_CUBED})"
    r"\s{1,12}[xX]\s{1,12}(?=[\d(£$_√½¼¾─]|--|\.\d|[b-zA-Z](?![^\W\d]))"
)
_TIGHT_TIMES = regex(r"[\d)][xX]\.?\d|\)[xX]\(")
_LETTER_X = regex(r"(?<![^\W\d])x ?(?:[-+=^]|$)")
# Before a word, as in "2-1/2 inches" or "21/2 inches", these show how a text spells 2½.
_HYPHENATED = regex(r"(?<=\d-)\d/\d{1,2} [^\W\d]{2}")
_GLUED = regex(r"(?<=\d)(?:1/2|[13]/4) [^\W\d]{2}")
_HABIT = 5


class Typist:
    def __init__(self, content: str, sheet: Sheet) -> None:
        self.content, self.sheet = content, sheet
        self._line = Line("", 0, 0)
        self._spaced_times = _spaced_times(content)
        self._hyphenates_fractions = bool(_HYPHENATED.search(content))
        self._glues_fractions = len(_GLUED.findall(content)) >= _HABIT

    def turn_to(self, line: Line) -> None:
        if line.page != self._line.page:
            self.sheet.page(line.page)
        if line.scan_page and line.scan_page != self._line.scan_page:
            self.sheet.box(Box(line.scan_page))
        self._line = line

    def write(self, start: int, end: int) -> None:
        for match in _SPELLING.finditer(self.content, start, end):
            self.sheet.text(self.content[start : match.start()], start)
            self._spell(match)
            start = match.end()
        self.sheet.text(self.content[start:end], start)

    def fraction(self, top: Line, bottom: Line, start: int, end: int) -> None:
        with self.sheet.formula(start=start):
            self.sheet.markup("\\frac{", start)
            self.write(top.start, top.end)
            self.sheet.markup("}{")
            self.write(bottom.start, bottom.end)
            self.sheet.markup("}", end)

    def _around(self, match: re.Match[str]) -> str:
        low, high = self._line.start, self._line.end
        return self.content[max(match.start() - 60, low) : min(match.end() + 60, high)]

    def _is_times(self, match: re.Match[str]) -> bool:
        at = match.start()
        index = bisect_left(self._spaced_times, at)
        if self._spaced_times[index : index + 1] == [at]:
            return True
        # Beside another x, 3x2 is a square that has lost its height.
        is_tight = at and _TIGHT_TIMES.match(self.content, at - 1)
        return bool(is_tight and not _LETTER_X.search(self._around(match)))

    def _is_mixed_number(self, match: re.Match[str]) -> bool:
        """Whether 2 1/2, 2-1/2 or 21/2 is two and a half."""
        if not match["joint"]:
            return self._glues_fractions
        spaces_signs = re.search(r"\d [-+x×] \d", self._around(match))
        is_proper = int(match["top"]) < int(match["bottom"])
        return is_proper and bool(
            match["joint"] == " " or self._hyphenates_fractions or spaces_signs
        )

    def _spell(self, match: re.Match[str]) -> None:
        sheet, (start, end) = self.sheet, match.span()
        if match["mark"]:
            sheet.page(match["page"])
        elif match["italic"]:
            with sheet.italic():
                self.write(*match.span("italic"))
        elif match["script"]:
            brackets = match["script"][0] in "{("
            with sheet.script("_" if match["sign"] == "_" else "^", start):
                self.write(match.start("script") + brackets, end - brackets)
        elif match["squared"] or match["cubed"]:
            sheet.markup("^{2}" if match["squared"] else "^{3}", start, end)
        elif match["bold"]:
            self.write(*match.span("bold"))
        elif match["times"] and self._is_times(match):
            sheet.text("×", start)
        elif match["whole"] and self._is_mixed_number(match):
            sheet.text(match["whole"], start)
            top, bottom = (Line(match[part], match.start(part), 0) for part in ("top", "bottom"))
            self.fraction(top, bottom, top.start, end)
        elif match["dash"]:
            # Between numbers it may be a minus, a range or a move.
            is_unclear = self.content[max(start - 2, 0) : start].strip()[-1:].isdigit() and (
                self.content[end : end + 2].strip()[:1].isdigit()
            )
            sheet.markup("\ufffd" if is_unclear else "—", start, end)
        elif match["gap"]:
            sheet.markup("\t" if re.search(r"\d|=", self._around(match)) else " ", start, end)
        elif not match["stray"]:
            sheet.text(match[0], start)


def _spaced_times(content: str) -> list[int]:
    """The places of each x that stands between two operands, also at the end of a line."""
    return [match.start() + len(match[0].rstrip()) - 1 for match in _TIMES.finditer(content)]
