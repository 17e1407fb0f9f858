"""ALTO, hOCR and PAGE. They may hold a word several times, and an edit is made in all or none."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from html import escape, unescape
from importlib import import_module

from derive.claims import Claim
from derive.fixing.marking.marker import Marker, splices_of
from derive.reading.formats import format_of
from derive.reading.formats.boxes.elements import Copy
from derive.reading.formats.marked_up.parsing import parse
from derive.reading.formats.marked_up.remarks import Remarks
from derive.reading.formats.marked_up.tree import Characters, letters_of, spelled
from derive.reading.tokens import Splice, apply_splices

_NO_MARK = "ALTO, hOCR and PAGE cannot keep the print beside a correction; omit --keep-print"
_COUNTED = "it changes the number of characters, and the file has data for each of them"
_DIFFERS = "the file holds this text more than once, and not alike"
#: So many characters on either side must agree.
_CONTEXT = 6


class _Refused(Exception):
    pass


def _solid(parts: Sequence[Characters]) -> list[Characters]:
    """Copies differ in their spaces and line ends."""
    return [letter for letter in letters_of(parts) if not letter.text.isspace()]


def _shift(read: str, other: str, low: int, high: int) -> int:
    """How much later the stretch stands in the other text, which may differ elsewhere."""
    if read == other:
        return 0
    around = read[max(low - _CONTEXT, 0) : high + _CONTEXT]
    if read.find(around) != read.rfind(around) or not 0 <= other.find(around) == other.rfind(
        around
    ):
        raise _Refused(_DIFFERS)
    return other.find(around) - read.find(around)


def _echo(copy: Copy, splice: Splice, text: str) -> list[Splice]:
    """The same edit in the copy."""
    old, new = unescape(text[splice.start : splice.end]), unescape(splice.text)
    if copy.is_counted and len(old) != len(new):
        raise _Refused(_COUNTED)
    if not copy.other:
        return []
    read, other = _solid(copy.read), _solid(copy.other)
    low = sum(letter.end <= splice.start for letter in read)
    high = sum(letter.start < splice.end for letter in read)
    shift = _shift(spelled(read), spelled(other), low, high)
    letters = other[low + shift : high + shift]
    if len(letters) == len(new) == len(old):
        return [
            Splice(letter.start, letter.end, escape(sign))
            for letter, sign in zip(letters, new, strict=True)
            if letter.text != sign
        ]
    if not letters:
        if old:
            raise _Refused(_DIFFERS)
        is_after = low > 0 and read[low - 1].end == splice.start
        at = other[low + shift - 1].end if is_after else other[low + shift].start
        return [Splice(at, at, splice.text)]
    if unescape(text[letters[0].start : letters[-1].end]) != old:
        raise _Refused(_DIFFERS)
    return [Splice(letters[0].start, letters[-1].end, splice.text)]


@dataclass
class Ocr(Marker):
    @cached_property
    def _copies(self) -> list[Copy]:
        kind = format_of(self.text, self.name)
        root = parse(self.text, self.name, Remarks(), is_html=kind == "boxes.hocr")
        reader = import_module(f"derive.reading.formats.{kind}")
        return [copy for copy in reader.copies(self.text, root) if copy.read]

    def _with_echoes(self, claims: list[Claim]) -> list[Splice]:
        splices = splices_of(claims)
        echoes = {
            echo
            for splice in splices
            for copy in self._copies
            if any(part.start <= splice.end and splice.start <= part.end for part in copy.read)
            for echo in _echo(copy, splice, self.text)
            if not splice.start <= echo.start <= echo.end <= splice.end
        }
        return sorted({*splices, *echoes})

    def obstacle(self, claim: Claim) -> str:
        try:
            self._with_echoes([claim])
        except _Refused as why:
            return str(why)
        return _NO_MARK * self.keep_print

    def plain(self, claims: list[Claim]) -> str:
        return apply_splices(self.text, self._with_echoes(claims))

    def marked(self, claims: list[Claim]) -> str:
        return self.plain(claims)
