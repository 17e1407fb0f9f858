"""TeX's view of a text: commands, runs of letters or digits, spaces and single signs."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import accumulate, compress, repeat
from operator import itemgetter
from typing import NamedTuple

from derive.basics.regexes import regex

SPACE = " "
PARAGRAPH = "\\par"
# Control sequences that no document can spell, for the reader's own use.
JOINT = "\\@ joint"
FAULT = "\\@ fault "
BOUNDARY = "\\@ boundary"

#: As OCR sets them in 1 2 . 5.
SPACE_IN_NUMBER = regex(
    r"(?<=\d) (?=\d|[.,] ?\d|\{ ?[.,])|(?<=\d[.,]) (?=\d)|(?<=\d [.,]) (?=\d)|(?<=[.,]\}) (?=\d)"
)

_PIECES = r"\\[A-Za-z]+|\\(?:\r\n|.)|[A-Za-z]+|[0-9]+|[\s\u200b\ufeff]+|."
_PLAIN = regex(_PIECES, re.S)
_LATEX = regex(
    r"%[^\r\n]*(?:(?:\r\n?|\n)[ \t]*(?![\r\n \t]))?|\\[A-Za-z]*@[A-Za-z@]*|" + _PIECES, re.S
)
_BLANK_LINE = regex(r"(?:\r\n|\r(?!\n)|\n)[^\S\r\n]*[\r\n]")
_LENGTH_UNIT = regex(r"(?:true)?(?:pt|pc|in|bp|cm|mm|dd|cc|sp|em|ex|mu)|fil{1,3}")
_LENGTH_NAME = regex(
    r"\\\w*(?:len|length|width|height|depth|skip|sep|size|indent|dim|dimen|jot|fill)\w?", re.I
)
_SPACING = regex(r" ?(?:(?<!\\)\\[,;: ] ?)+")
_SMALL_SPACE = regex(r"\\[,;: ]")
_TEXT = itemgetter(0)
_THIN_SPACES = frozenset("\u2009\u202f")


class Token(NamedTuple):
    text: str
    start: int
    end: int
    #: The token stands in the file as it is here, rather than coming out of a macro's body.
    literal: bool = True


class Splice(NamedTuple):
    """Replace the file's text from `start` to `end`."""

    start: int
    end: int
    text: str


def is_digits(text: str) -> bool:
    """str.isdigit alone also takes ² and the digits of other scripts."""
    return text.isascii() and text.isdigit()


def _spelled(latex: bool, piece: str) -> str:
    """Empty for a comment."""
    first = piece[0]
    if piece in _THIN_SPACES:
        return "\\,"
    if first.isspace() or first in "\u200b\ufeff":
        return PARAGRAPH if latex and _BLANK_LINE.search(piece) else SPACE
    if first == "\\" and piece[1:2].isspace():
        return "\\ "
    return "" if latex and first == "%" else piece


_SPELLINGS = [lru_cache(maxsize=16384)(partial(_spelled, latex)) for latex in (False, True)]


def tokenize(text: str, base: int = 0, *, latex: bool = False) -> Iterator[Token]:
    """Only LaTeX has comments and paragraphs: in Markdown formulas % is per cent."""
    # A book has half a million tokens, so no line of Python runs for each.
    pieces = (_LATEX if latex else _PLAIN).findall(text)
    texts = list(map(_SPELLINGS[latex], pieces))
    places = list(accumulate(map(len, pieces), initial=base))
    fields = zip(texts, places, places[1:], repeat(True), strict=False)
    return map(tuple.__new__, repeat(Token), compress(fields, texts))


def pinned(text: str, start: int, end: int) -> list[Token]:
    """Tokens for text that is not in the file, all placed at one stretch of it."""
    return [Token(token.text, start, end, False) for token in tokenize(text)]


def texts_of(tokens: Iterable[Token]) -> Iterator[str]:
    return map(_TEXT, tokens)


def spell(tokens: Iterable[Token]) -> str:
    return "".join(map(_TEXT, tokens))


def spell_plainly(tokens: Iterable[Token]) -> str:
    """With each of TeX's small spaces as a plain one, for patterns that look for a usage."""
    text = spell(tokens)
    return _SPACING.sub(" ", text) if _SMALL_SPACE.search(text) else text


def spliced(tokens: Sequence[Token], splices: Iterable[Splice]) -> list[Token]:
    """The tokens as they would be if the file were edited. New ones are not `literal`."""
    result = list(tokens)
    for start, end, text in sorted(splices, reverse=True):
        # A macro's own tokens span its whole call, so only those from the file tell where the edit
        # is.
        at = next(
            (i for i, t in enumerate(result) if t.end > start and (t.literal or t.start >= start)),
            len(result),
        )
        if start == end:
            at = next((i + 1 for i in range(at - 1, -1, -1) if result[i].end == start), at)
        head, tail = result[:at], []
        for token in result[at:]:
            if token.start >= end or (
                not token.literal and (token.start < start or token.end > end)
            ):
                tail.append(token)
            elif token.literal and token.text.isalnum():
                if token.start < start:
                    head.append(Token(token.text[: start - token.start], token.start, start))
                if token.end > end:
                    tail.append(Token(token.text[end - token.start :], end, token.end))
        result = head + pinned(text, start, end) + tail
    return result


def apply_splices(text: str, splices: Iterable[Splice], base: int = 0) -> str:
    for start, end, new in sorted(splices, reverse=True):
        text = text[: start - base] + new + text[end - base :]
    return text


class TokenStream:
    """Tokens to take one by one, with TeX's rules for arguments."""

    def __init__(self, tokens: Iterable[Token]) -> None:
        self._rest = iter(tokens)
        self.pending: list[Token] = []
        self.last_end = 0

    def take(self) -> Token | None:
        token = self.pending.pop() if self.pending else next(self._rest, None)
        if token is not None:
            self.last_end = token.end
        return token

    def push(self, tokens: Sequence[Token]) -> None:
        self.pending.extend(reversed(tokens))

    def accept(self, text: str) -> Token | None:
        """Take `text` if it comes next, after any spaces; otherwise take nothing."""
        if self.pending and self.pending[-1].text not in (text, SPACE):
            return None
        end, seen = self.last_end, []
        while (token := self.take()) is not None:
            if token.text == text:
                return token
            seen.append(token)
            if token.text != SPACE:
                break
        self.push(seen)
        self.last_end = end
        return None

    def until(self, closer: str, most: int = 200_000) -> list[Token] | None:
        """The tokens before `closer` outside braces, or None (taking nothing) if it never comes."""
        body: list[Token] = []
        depth, pending = 0, self.pending
        for _ in range(most):
            if (token := pending.pop() if pending else next(self._rest, None)) is None:
                break
            text, _, self.last_end, _ = token
            if depth == 0 and text == closer:
                return body
            body.append(token)
            if text == "{":
                depth += 1
            elif text == "}":
                depth -= 1
                if depth < 0:
                    break
        self.push(body)
        return None

    def optional(self) -> list[Token] | None:
        opener = self.accept("[")
        if opener is None:
            return None
        body = self.until("]", 2_000)
        if body is None:
            self.push([opener])
        return body

    def bracketed(self) -> list[Token] | None:
        """What stands in the bracket that comes next, or None (taking nothing) if there is none."""
        seen: list[Token] = []
        depth, end = 0, self.last_end
        while (token := self.take()) is not None:
            seen.append(token)
            depth += (token.text in ("(", "[", "\\{")) - (token.text in (")", "]", "\\}"))
            if depth <= 0:
                break
        if len(seen) > 1 and not depth:
            return seen[1:-1]
        self.push(seen)
        self.last_end = end
        return None

    def argument(self) -> list[Token] | None:
        """A braced group or one character. None if there is neither, or the brace stays open."""
        token = self.take()
        while token is not None and token.text == SPACE:
            token = self.take()
        if token is None:
            return None
        text, start, end, literal = token
        if text == "{":
            body = self.until("}", 20_000)
            if body is None:
                self.push([token])
            return body
        if text in ("}", "$", PARAGRAPH):
            self.push([token])
            return None
        if len(text) > 1 and text[0] != "\\":
            cut = start + 1 if literal else end
            self.push([Token(text[1:], cut if literal else start, end, literal)])
            self.last_end = cut
            return [Token(text[0], start, cut, literal)]
        return [token]

    def skip(self, signature: str) -> None:
        """Pass over arguments: `m` is a mandatory one, `o` an optional one, `s` a star,
        `n` a number and `d` a length, both as plain TeX writes them.
        """
        for kind in signature:
            if kind == "m":
                self.argument()
            elif kind == "o":
                self.optional()
            elif kind == "s":
                self.accept("*")
            elif kind == "n":
                self._skip_number()
            else:
                self._skip_length()
                for stretch in ("plus", "minus"):
                    if self.accept(stretch):
                        self._skip_length()

    def _skip_number(self) -> bool:
        """Whether there were digits."""
        for sign in "=+-":
            self.accept(sign)
        self.accept(SPACE)
        found = False
        while (token := self.take()) is not None:
            if not is_digits(token.text) and token.text not in (".", ","):
                self.push([token])
                break
            found = True
        return found

    def _skip_length(self) -> None:
        has_digits = self._skip_number()
        self.accept(SPACE)
        token = self.take()
        if token is None or _LENGTH_NAME.fullmatch(token.text):
            return
        unit = _LENGTH_UNIT.match(token.text) if has_digits else None
        cut = unit.end() if unit else 0
        if cut < len(token.text):
            start = token.start + cut * token.literal
            self.push([token._replace(text=token.text[cut:], start=start)])
