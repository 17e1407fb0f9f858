"""The way back from a document's text to the words on its pages."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field

from derive.reading.formats.boxes.words import Page, Word


@dataclass
class Scan:
    """Offsets are those of the document's `Sources`. It is empty unless boxes were read."""

    pages: list[Page] = field(default_factory=list)
    _starts: list[int] = field(default_factory=list)
    _ends: list[int] = field(default_factory=list)
    _words: list[tuple[Page, Word]] = field(default_factory=list)

    def add(self, start: int, end: int, page: Page, word: Word) -> None:
        self._starts.append(start)
        self._ends.append(end)
        self._words.append((page, word))

    def words_at(self, start: int, end: int) -> list[tuple[Page, Word]]:
        """Of a line, or of cells that were run together, each word is only the part in question."""
        return self._words[bisect_right(self._ends, start) : bisect_left(self._starts, end)]
