"""What all formats share: the stretch around an edit is replaced by its two readings."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from derive.claims import Claim
from derive.reading.document import Document
from derive.reading.formats import read_document
from derive.reading.places.origins import Holds
from derive.reading.tokens import Splice, apply_splices

_NUMBER = re.compile(r"&#?\w+;|\\[A-Za-z]+|(\d+(?:(?:[.,·]|\{[.,]\}|\\,)\d+)*)")
_REACH = 60
NO_MARK = "its format has no way to keep the print at this place"


class Mark(NamedTuple):
    """A correction that stands in the file."""

    start: int
    end: int
    printed: str
    corrected: str


@dataclass(frozen=True)
class Stretch:
    start: int
    end: int
    #: From its printed and its corrected text to what is written. None if the edit is just made.
    form: Callable[[str, str], str] | None = None


def splices_of(claims: list[Claim]) -> list[Splice]:
    return sorted({Splice(*edit) for claim in claims for edit in claim.repairs[0].edits})


@dataclass
class Marker:
    """This one is for a format that has no way to keep the print."""

    text: str
    name: str
    book: list[str]
    keep_print: bool

    def marks(self) -> Iterator[Mark]:
        return iter(())

    def flagged(self, splice: Splice) -> Stretch | None:
        """Where the file itself says that this is the print, which no edit may then overwrite."""
        return None

    def stretch(self, splice: Splice, claim: Claim) -> Stretch | None:
        """For an edit at a place that has no mark yet."""
        return None

    def completed(self, text: str) -> str:
        """With whatever its new marks need."""
        return text

    @cached_property
    def _marks(self) -> list[Mark]:
        return list(self.marks())

    @cached_property
    def document(self) -> Document:
        return read_document(self.text, self.name)

    def is_tex(self, splice: Splice) -> bool:
        origin = self.document.sources.files[0].origin
        return any(
            piece.holds == Holds.TEX and piece.file_start <= splice.start <= piece.file_end
            for piece in (origin.pieces if origin else ())
        )

    def whole_numbers(self, splice: Splice) -> tuple[int, int]:
        """A mark holds all of a number, and not only the digit that changes."""
        start, end = splice.start, splice.end
        for found in _NUMBER.finditer(self.text, max(start - _REACH, 0), end + _REACH):
            if found[1] and found.start() <= splice.end and splice.start <= found.end():
                start, end = min(start, found.start()), max(end, found.end())
        return start, end

    def readings(self, start: int, end: int, splices: list[Splice]) -> tuple[str, str]:
        inside = [each for each in splices if start <= each.start and each.end <= end]
        return self.text[start:end], apply_splices(self.text[start:end], inside, start)

    def _is_in_mark(self, splice: Splice) -> bool:
        return any(mark.start < splice.start and splice.end < mark.end for mark in self._marks)

    def _stretches(self, claim: Claim) -> list[Stretch | None]:
        def around(splice: Splice) -> Stretch | None:
            bare = Stretch(splice.start, splice.end)
            if self._is_in_mark(splice):
                return bare
            return self.flagged(splice) or (
                self.stretch(splice, claim) if self.keep_print else bare
            )

        return [around(splice) for splice in splices_of([claim])]

    def obstacle(self, claim: Claim) -> str:
        """Why its repair cannot be made, if so."""
        return NO_MARK * (None in self._stretches(claim))

    def keeps_print(self, claim: Claim) -> bool:
        return self.keep_print or all(
            self._is_in_mark(splice) or self.flagged(splice) for splice in splices_of([claim])
        )

    def plain(self, claims: list[Claim]) -> str:
        return apply_splices(self.text, splices_of(claims))

    def marked(self, claims: list[Claim]) -> str:
        stretches = [each for claim in claims for each in self._stretches(claim) if each]
        joined: list[Stretch] = []
        for each in sorted(stretches, key=lambda each: (each.start, -each.end)):
            if joined and each.start <= joined[-1].end:
                joined[-1] = replace(joined[-1], end=max(joined[-1].end, each.end))
            else:
                joined.append(each)
        splices, edits = splices_of(claims), []
        for each in joined:
            printed, corrected = self.readings(each.start, each.end, splices)
            new = each.form(printed, corrected) if each.form else corrected
            edits.append(Splice(each.start, each.end, new))
        text = apply_splices(self.text, edits)
        return self.completed(text) if any(each.form for each in joined) else text
