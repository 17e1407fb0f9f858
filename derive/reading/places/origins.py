"""The way back from what a marked-up file shows to the file's own characters."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from derive.basics.regexes import regex

_LINE_END = regex(r"\r\n|\r|\n")
_ONLY_TEX = regex(r"[\\{}^_]")


def line_starts(text: str) -> list[int]:
    return [0, *(match.end() for match in _LINE_END.finditer(text))]


class Holds(Enum):
    """What the file has at a piece, and so what may be written in its place."""

    TEX = "any TeX"
    TEXT = "plain characters"
    MARKUP = "nothing"


class Piece(NamedTuple):
    """If it is as long as its stretch of the file, they correspond character by character."""

    start: int
    end: int
    file_start: int
    file_end: int
    holds: Holds

    @property
    def is_verbatim(self) -> bool:
        same_length = self.end - self.start == self.file_end - self.file_start
        return same_length and self.holds != Holds.MARKUP


@dataclass
class Origin:
    #: Of the file itself, or of the member of an archive.
    text: str
    #: Spells new text as the file must hold it. None if the file cannot be edited.
    escape: Callable[[str], str] | None
    member: str = ""
    pieces: list[Piece] = field(default_factory=list)
    #: Stretches of the file, each with a pattern for the new text that it cannot take.
    barred: list[tuple[int, int, str]] = field(default_factory=list)

    def _index(self, offset: int) -> int:
        return max(bisect_right(self.pieces, offset, key=lambda piece: piece.start) - 1, 0)

    def start_of(self, offset: int) -> int:
        """Where in the file the character at `offset` begins."""
        if not self.pieces:
            return 0
        piece = self.pieces[self._index(offset)]
        if offset >= piece.end:
            return piece.file_end
        return piece.file_start + (offset - piece.start) * piece.is_verbatim

    def end_of(self, offset: int) -> int:
        """Where in the file the character before `offset` ends."""
        if not self.pieces:
            return 0
        piece = self.pieces[self._index(offset - 1)]
        return piece.file_end - max(piece.end - offset, 0) * piece.is_verbatim

    def edit(self, start: int, end: int, new: str) -> tuple[int, int, str] | None:
        """The same edit in the file, or None if it would touch markup or need some."""
        if self.escape is None or not self.pieces:
            return None
        choices = (
            [self.pieces[self._index(start) : self._index(end - 1) + 1]]
            if start < end
            else [[self.pieces[self._index(at)]] for at in (start - 1, start)]
        )
        for pieces in choices:
            first, last = pieces[0], pieces[-1]
            kinds = {piece.holds for piece in pieces}
            if (
                (kinds == {Holds.TEX} or (kinds == {Holds.TEXT} and not _ONLY_TEX.search(new)))
                and all(
                    a.file_end == b.file_start for a, b in zip(pieces, pieces[1:], strict=False)
                )
                and (first.is_verbatim or start in (first.start, first.end))
                and (last.is_verbatim or end in (last.start, last.end))
            ):
                low = self.end_of(start) if start == first.end else self.start_of(start)
                high = self.end_of(end) if start < end else low
                if not any(a <= high and low <= b and re.search(p, new) for a, b, p in self.barred):
                    return low, high, self.escape(new)
        return None
