"""A text as one string, with a sign for each formula, heading and numbered item."""

from __future__ import annotations

import re
import unicodedata
from bisect import bisect_left
from dataclasses import dataclass
from functools import cached_property

from derive.basics.regexes import regex
from derive.reading.document import ANSWER, Document, Formula, Heading, Item

FORMULA, HEADING, ITEM, SOLUTION = "\ue000", "\ue001", "\ue002", "\ue003"
_BLANKED = regex(f"[*_#|\t\r\xa0{FORMULA}{HEADING}{ITEM}{SOLUTION}]")
_WORD = regex(r"[^\W_]+")


class Page:
    def __init__(self, document: Document) -> None:
        self.sources = document.sources
        self.marks: dict[int, Heading | Item] = {}
        self.formulas = document.formulas
        #: Of each formula's sign in the string.
        self.positions: list[int] = []
        parts, length = [], 0
        for formula in (*self.formulas, None):
            for piece in formula.lead_in if formula else document.ending:
                if isinstance(piece, str):
                    shown = _BLANKED.sub(" ", piece).replace("¶", "\n")
                    shown = unicodedata.normalize("NFC", shown)
                elif isinstance(piece, Item) and piece.number == ANSWER:
                    shown = SOLUTION
                else:
                    self.marks[length] = piece
                    shown = HEADING if isinstance(piece, Heading) else ITEM
                parts.append(shown)
                length += len(shown)
            if formula:
                self.positions.append(length)
                parts.append(FORMULA)
                length += 1
        self.text = "".join(parts)

    def gap_around(self, position: int) -> tuple[int, int]:
        """The stretch of the file between the formulas on either side of a position."""
        index = bisect_left(self.positions, position)
        low = self.formulas[index - 1].end if index else 0
        high = self.formulas[index].start if index < len(self.formulas) else None
        file = self.sources.file_at(low if high is None else high)
        end = file.base + len(file.text) if high is None else high
        return (low if file.base <= low <= end else file.base), end


@dataclass(frozen=True)
class Stretch:
    page: Page
    low: int
    high: int

    @property
    def words(self) -> str:
        return self.page.text[self.low : self.high]

    @property
    def formulas(self) -> list[Formula]:
        low, high = (bisect_left(self.page.positions, at) for at in (self.low, self.high))
        return self.page.formulas[low:high]

    def _in_file(self, word: re.Match[str]) -> tuple[int, int]:
        """Prose keeps no places, so a word is found by counting its like since the last formula."""
        page, pattern = self.page, re.compile(rf"(?<![^\W_]){re.escape(word[0])}(?![^\W_])")
        since = max(page.text.rfind(FORMULA, 0, word.start()), 0)
        low, high = page.gap_around(word.start())
        item = page.text.rfind(ITEM, since, word.start())
        if isinstance(mark := page.marks.get(item), Item) and low <= mark.offset <= high:
            since, low = item, mark.offset
        earlier = len(pattern.findall(page.text, since, word.start()))
        found = list(pattern.finditer(page.sources.text(low, min(high, low + 20_000))))
        if not found:
            return low, low
        start, end = found[min(earlier, len(found) - 1)].span()
        return low + start, low + end

    def place_of(self, position: int) -> int:
        """Where the word that begins at a position of the page stands in the file."""
        word = _WORD.match(self.page.text, position)
        return self._in_file(word)[0] if word else self.page.gap_around(position)[0]

    @cached_property
    def span(self) -> tuple[int, int]:
        """In the file, from its first word or formula to its last."""
        words = list(_WORD.finditer(self.page.text, self.low, self.high))
        spans = [self._in_file(word) for word in words[:1] + words[-1:]]
        spans = [span for span in spans if span[0] < span[1]]
        spans += [(formula.start, formula.end) for formula in self.formulas]
        spans = spans or [(self.page.gap_around(self.low)[0],) * 2]
        return min(low for low, _ in spans), max(high for _, high in spans)
