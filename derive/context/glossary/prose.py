"""A text as one running string, in which each letter that is named is a single sign."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from derive.basics.regexes import regex
from derive.errors import Unreadable
from derive.languages.quantities import names_of
from derive.reading.document import Formula, Heading, Item
from derive.reading.formulas.lexer import lex
from derive.reading.statements import Statement, read_side
from derive.reading.text import Text
from derive.reading.tokens import spell, tokenize

#: In the running string: a letter, and any other formula.
LETTER, FORMULA = "◊", "∎"
_SCRIPTS = r"(?:_\{[^{}\n]{1,12}\}|_\w|\^\{['′]+\}|['′″]+|[₀-₉]+)*"
#: A letter alone among words. One after a number is a unit, and "z. B." is short for words.
_BARE = regex(
    rf"(?<![\w'’/^{{&.\\-])(?<!\d )(?<!\b\w\. )[*_]?(Δ ?)?([A-Za-zΑ-ϵ]{_SCRIPTS})[*_]?"
    r"(?![\w'’/}-]|\. ?[A-Za-z]\.|\. [a-zäöü]|(?<=\n.)\))"
)
_LONGEST_NAME = 24


@dataclass(frozen=True)
class Mention:
    """A letter that stands alone, or at the head of an equation."""

    letter: str
    #: In the running string.
    at: int
    #: In the sources. Where the prose does not stand there as it is, both are the next formula's start.
    start: int
    end: int
    #: None if it is set as ordinary text.
    formula: Formula | None = None
    #: The equation that it heads.
    statement: Statement | None = None


class Prose:
    def __init__(self, text: Text) -> None:
        self._text, self._name = text, cache(self._read_name)
        self._words = names_of(text.style.language).words
        self._parts: list[str] = []
        self._length = 0
        self._starts: list[int] = []
        self._places: list[int] = []
        self.mentions: list[Mention] = []
        heads = {s.run.formulas[0]: s for s in reversed(text.statements) if s.relations}
        formulas, cursor = text.document.formulas, 0
        for formula in formulas:
            self._add_words(formula.lead_in, cursor, formula.start)
            self._add_formula(formula, heads.get(formula))
            cursor = formula.end
        if formulas:
            self._add_words(text.document.ending or [formulas[-1].after], cursor, None)
        self.words = "".join(self._parts)

    def position(self, offset: int) -> int:
        """In the running string, of the last formula that begins at or before the offset."""
        before = bisect_right(self._starts, offset)
        return self._places[before - 1] if before else 0

    def _add(self, words: str) -> None:
        self._parts.append(words)
        self._length += len(words)

    def _read_name(self, printed: str) -> str:
        style = self._text.style
        try:
            node = read_side(lex(list(tokenize(printed)), style), style).node
        except Unreadable:
            return ""
        return node.value if node and node.kind == "sym" else ""

    def _add_formula(self, formula: Formula, statement: Statement | None) -> None:
        self._starts.append(formula.start)
        self._places.append(self._length)
        printed = spell(formula.tokens).strip()
        stop = printed[len(printed.rstrip(".,;")) :][:1]
        head = statement.sides[0].node if statement else None
        if head and head.kind == "sym":
            mention = Mention(head.value, self._length, head.start, head.end, formula, statement)
        elif not statement and len(printed) <= _LONGEST_NAME:
            letter = self._name(printed.rstrip(".,;"))
            mention = Mention(letter, self._length, formula.start, formula.end, formula)
        else:
            mention = Mention("", 0, 0, 0)
        self.mentions += [mention] * bool(mention.letter)
        self._add((LETTER if mention.letter else FORMULA) + stop)

    def _add_words(
        self, lead_in: Sequence[str | Heading | Item], start: int, end: int | None
    ) -> None:
        file = self._text.document.sources.file_at(start if end is None else end)
        cursor = max(start - file.base, 0)
        last = len(file.text) if end is None else end - file.base
        for piece in _pieces(lead_in):
            found = file.text.find(piece, cursor, last) if len(piece) > 2 else -1
            cursor, done = max(cursor, found + len(piece)) if found >= 0 else cursor, 0
            for match in _BARE.finditer(piece):
                printed = (match[1] or "") + match[2]
                if printed not in self._words and (letter := self._name(printed)):
                    self._add(piece[done : match.start()])
                    span = match.start(1 if match[1] else 2), match.end(2)
                    low, high = (file.base + (found + at if found >= 0 else last) for at in span)
                    self.mentions.append(Mention(letter, self._length, low, high))
                    self._add(LETTER)
                    done = match.end()
            self._add(piece[done:])


def _pieces(lead_in: Sequence[str | Heading | Item]) -> Iterator[str]:
    """The stretches of words, without those that end the article before."""
    articles = (at for at, e in enumerate(lead_in) if isinstance(e, Heading) and not e.level)
    for each in lead_in[max(articles, default=0) :]:
        if isinstance(each, str):
            first, *others = each.split("\n¶ ")
            yield first
            for other in others:
                yield from ("\n¶ ", other)
