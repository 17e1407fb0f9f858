"""A text as one running string, in which each letter that is named is a single sign."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import groupby

from derive.basics.regexes import regex
from derive.errors import Unreadable
from derive.languages.quantities import names_of
from derive.reading.document import Formula, Heading, Item
from derive.reading.formulas.lexer import lex
from derive.reading.statements import Statement, read_side
from derive.reading.text import Text
from derive.reading.tokens import Token, spell, tokenize

#: In the running string: a letter, and any other formula.
LETTER, FORMULA = "◊", "∎"
_SCRIPTS = r"(?:_\{[^{}\n]{1,12}\}|_\w|\^\{['′]+\}|['′″]+|[₀-₉]+)*"
#: A letter alone among words. One after a number is a unit, and "z. B." is short for words.
_BARE = regex(
    rf"(?<![\w'’/^{{&.\\-])(?<!\d )(?<!\b\w\. )[*_]?(Δ ?)?([A-Za-zΑ-ϵ]{_SCRIPTS})[*_]?"
    r"(?![\w'’/}-]|\. ?[A-Za-z]\.|\. [a-zäöü]|(?<=\n.)\))"
)
#: An initial, a page or an item: "von A. Wilson", "S. 215", "(b) Steel".
_ABBREVIATION = regex(
    r"(?<=[A-Z])\. (?:&|[A-Z]\w+(?:[,:]| \(| in\b|\.))|(?<=[SpJ])\. ?\d|(?<=v)\. [A-Z]"
    r"|(?<=[\s.]\([a-h])\) [A-Z]|(?<=° [CFR])"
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
        self._names = names_of(text.style.language)
        self._parts: list[str] = []
        self._length = 0
        #: The unit that the last equation has taken from the words after it.
        self._unit = ""
        self._starts: list[int] = []
        self._places: list[int] = []
        self.mentions: list[Mention] = []
        #: How each letter is printed.
        self.spellings: dict[str, str] = {}
        #: Each with its place in the running string.
        self.headings: list[tuple[int, Heading]] = []
        heads: defaultdict[Formula, list[Statement]] = defaultdict(list)
        for statement in text.statements:
            if statement.relations:
                heads[statement.formula].append(statement)
        formulas, cursor = text.document.formulas, 0
        for formula in formulas:
            self._add_words(formula.lead_in, cursor, formula.start)
            self._add_formula(formula, heads.get(formula, []))
            cursor = formula.end
        if formulas:
            self._add_words(text.document.ending or [formulas[-1].after], cursor, None)
        self.words = "".join(self._parts)

    def position(self, offset: int) -> int:
        """In the running string, of the last formula or letter that begins at or before the offset."""
        before = bisect_right(self._starts, offset)
        return self._places[before - 1] if before else 0

    def before(self, mention: Mention, length: int) -> str:
        return self.words[max(mention.at - length, 0) : mention.at]

    def spelled(self, start: int, end: int) -> str:
        """That stretch with its plain letters put back, since the m of "in m" is a unit."""
        signs = list(self.words[start:end])
        for each in self.mentions[self._count(start) : self._count(end)]:
            if len(each.letter) == 1 and not each.formula:
                signs[each.at - start] = each.letter
        return "".join(signs)

    def last_equation(self, position: int) -> int:
        """The place of the last letter before that position, if it heads an equation; else 0."""
        count = self._count(position)
        last = self.mentions[count - 1] if count else None
        return last.at if last and last.statement else 0

    def _count(self, position: int) -> int:
        return bisect_left(self.mentions, position, key=lambda each: each.at)

    @cached_property
    def groups(self) -> list[list[Mention]]:
        """The mentions, with those together that make a list: "a, b and c"."""
        joint = self._names.pattern(r"\s?,? ?(?:(?:\.\.\.|…),? )?\n?(?:(?<=[ \n])<conjunction>\s)?")
        found: list[list[Mention]] = []
        for each in self.mentions:
            last = found[-1][-1] if found else None
            between = self.words[last.at + 1 : each.at] if last and each.at - last.at < 24 else ""
            if last and between.strip() and joint.fullmatch(between):
                found[-1].append(each)
            else:
                found.append([each])
        return found

    def _add(self, words: str) -> None:
        self._parts.append(words)
        self._length += len(words)

    def _read_name(self, printed: str) -> str:
        style = self._text.style
        try:
            node = read_side(lex(list(tokenize(printed)), style), style).node
        except Unreadable:
            return ""
        if not node or node.kind != "sym":
            return ""
        self.spellings.setdefault(node.value, printed)
        return str(node.value)

    def _mention(
        self,
        letter: str,
        span: tuple[int, int],
        formula: Formula | None = None,
        statement: Statement | None = None,
    ) -> None:
        self.mentions.append(Mention(letter, self._length, *span, formula, statement))
        self._add(LETTER)

    def _add_formula(self, formula: Formula, statements: Sequence[Statement]) -> None:
        """One sign for each equation in it, or for each letter of a list."""
        self._starts.append(formula.start)
        self._places.append(self._length)
        printed = spell(formula.tokens).strip()
        unit = statements[-1].sides[-1].unit if statements else None
        self._unit = unit.text if unit and unit.start >= formula.end else ""
        listed = [] if statements else self._listed(formula)
        for count, (letter, span) in enumerate(listed):
            self._add(", " * bool(count))
            self._mention(letter, span, formula)
        for count, statement in enumerate(statements):
            self._add("; " * bool(count))
            head = statement.sides[0].node
            if head and head.kind == "sym":
                if head.value not in self.spellings:
                    own = [t for t in formula.tokens if t.start >= statement.start]
                    self._name(spell(own).partition("=")[0].strip(" &")[:_LONGEST_NAME])
                # In "l = the span" the words are the other side.
                is_open = len(statement.sides) == 2 and not statement.sides[1].lexemes
                is_open = is_open and statement.is_equation and not statement.sides[1].error
                self._mention(
                    head.value, (head.start, head.end), formula, None if is_open else statement
                )
                self._add(" =" * is_open)
            else:
                self._add(FORMULA)
        self._add(FORMULA * (not listed and not statements))
        self._add(printed[len(printed.rstrip(".,;")) :][:1])

    def _listed(self, formula: Formula) -> list[tuple[str, tuple[int, int]]]:
        """The letters of "l" and of "a, b, c"; none if it holds anything else."""
        if len(formula.tokens) > 3 * _LONGEST_NAME:
            return []
        found = []
        runs = [list(run) for is_mark, run in groupby(formula.tokens, _is_mark) if not is_mark]
        runs = [run for run in runs if spell(run).strip(" .")]
        is_one = any(spell(run).count("{") != spell(run).count("}") for run in runs)
        runs = [formula.tokens] if is_one else runs
        for run in runs:
            printed = spell(run).strip().rstrip(".,;")
            letter = self._name(printed) if len(printed) <= _LONGEST_NAME else ""
            if not letter:
                return []
            shown = [token for token in run if token.text.strip()]
            whole = formula.start, formula.end
            found.append((letter, (shown[0].start, shown[-1].end) if len(runs) > 1 else whole))
        return found

    def _add_words(
        self, lead_in: Sequence[str | Heading | Item], start: int, end: int | None
    ) -> None:
        file = self._text.document.sources.file_at(start if end is None else end)
        cursor = max(start - file.base, 0)
        last = len(file.text) if end is None else end - file.base
        for piece in _pieces(lead_in):
            if isinstance(piece, Heading):
                self.headings.append((self._length, piece))
                continue
            found = file.text.find(piece, cursor, last) if len(piece) > 2 else -1
            cursor, done = max(cursor, found + len(piece)) if found >= 0 else cursor, 0
            if self._unit and piece[1:].startswith(self._unit):
                done = len(self._unit) + 1
            self._unit = ""
            for match in _BARE.finditer(piece, done):
                printed = (match[1] or "") + match[2]
                spellings = {printed, piece[match.start() : match.end() + 1]}
                if spellings & self._names.words or _ABBREVIATION.match(piece, match.end()):
                    continue
                if letter := self._name(printed):
                    self._add(piece[done : match.start()])
                    span = match.start(1 if match[1] else 2), match.end(2)
                    low, high = (file.base + (found + at if found >= 0 else last) for at in span)
                    if found >= 0 and low > max(self._starts[-1:], default=-1):
                        self._starts.append(low)
                        self._places.append(self._length)
                    self._mention(letter, (low, high))
                    done = match.end()
            self._add(piece[done:])


def _is_mark(token: Token) -> bool:
    return token.text in (",", ";")


def _pieces(lead_in: Sequence[str | Heading | Item]) -> Iterator[str | Heading]:
    """The headings and stretches of words, without those that end the article before."""
    articles = (at for at, e in enumerate(lead_in) if isinstance(e, Heading) and not e.level)
    for each in lead_in[max(articles, default=0) :]:
        if isinstance(each, Heading):
            yield each
        elif isinstance(each, str):
            first, *others = each.split("\n¶ ")
            yield first
            for other in others:
                yield from ("\n¶ ", other)
