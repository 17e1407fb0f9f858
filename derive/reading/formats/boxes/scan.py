"""The way back from a document's text to the words on its pages."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from derive.reading.formats.boxes.words import Page, Word


@dataclass
class Scan:
    """Offsets are those of the document's `Sources`. It is empty unless boxes were read."""

    pages: list[Page] = field(default_factory=list)
    #: Gives the document as it is with these pages in place of those with the same numbers.
    with_pages: Callable[[Sequence[Page]], Any] | None = None
    _starts: list[int] = field(default_factory=list)
    _ends: list[int] = field(default_factory=list)
    _words: list[tuple[Page, Word]] = field(default_factory=list)

    def add(self, start: int, end: int, page: Page, word: Word) -> None:
        self._starts.append(start)
        self._ends.append(end)
        self._words.append((page, word))

    def extent(self, start: int, end: int) -> tuple[int, int]:
        """Of the words that a stretch touches. There must be one."""
        first, last = bisect_right(self._ends, start), bisect_left(self._starts, end) - 1
        return self._starts[first], self._ends[last]

    def words_at(self, start: int, end: int) -> list[tuple[Page, Word]]:
        """Of a line, or of cells that were run together, each word is only the part in question."""
        return self._words[bisect_right(self._ends, start) : bisect_left(self._starts, end)]
