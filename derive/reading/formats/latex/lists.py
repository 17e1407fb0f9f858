"""The numbers that LaTeX gives to the items of its lists."""

from __future__ import annotations

import re
from collections.abc import Mapping

from derive.basics.regexes import regex
from derive.reading.document import Item
from derive.reading.formats.latex.meanings import Macro, Meaning
from derive.reading.tokens import Token, TokenStream, spell

_NUMBERED = regex(r"\w*enum(?:erate)?\*?|exercises|problems")
_UNNUMBERED = ("itemize", "description")


class Lists:
    def __init__(self, stream: TokenStream, meanings: Mapping[str, Meaning]) -> None:
        self._stream, self._meanings = stream, meanings
        #: For each open list, its last number; None if it has no numbers.
        self._open: list[int | None] = []
        self._ended_at = 0

    def _option(self) -> str | None:
        """It stays in the stream, to be read as prose."""
        ahead: list[Token] = []
        while len(ahead) < 60 and (token := self._stream.take()):
            ahead.append(token)
            if token.text == "]" or (len(ahead) > 1 and "[" not in (ahead[0].text, ahead[1].text)):
                break
        self._stream.push(ahead)
        text = spell(ahead).strip()
        return text.strip("[]") if text.startswith("[") else None

    def _is_numbered(self, name: str) -> bool:
        """Also an environment of the document's own that opens such a list."""
        opening = self._meanings.get(f"\\@ begin {name}")
        code = spell(opening.body) if isinstance(opening, Macro) else ""
        return bool(_NUMBERED.fullmatch(name) or re.search(r"enumerate|\\usecounter", code))

    def begin(self, name: str) -> None:
        if name in _UNNUMBERED:
            self._open.append(None)
        elif self._is_numbered(name):
            option = self._option() or ""
            start = re.search(r"start *= *(\d{1,4})", option)
            self._open.append(int(start[1]) - 1 if start else self._ended_at * ("resume" in option))

    def end(self, name: str) -> None:
        if self._open and (name in _UNNUMBERED or self._is_numbered(name)):
            self._ended_at = self._open.pop() or self._ended_at

    def count_from(self, number: int) -> None:
        if self._open:
            self._open[0] = number

    def item(self, token: Token) -> Item | None:
        """None for one that has no number, or prints a label of its own."""
        last = self._open[-1] if self._open else None
        if last is None or self._option() is not None:
            return None
        self._open[-1] = last + 1
        return Item(last + 1, token.end, is_part=any(self._open[:-1]))
