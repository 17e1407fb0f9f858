"""Every place at which a text prints a letter, in a formula or among words."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import log2
from operator import attrgetter, itemgetter
from typing import NamedTuple

from derive.basics.regexes import regex
from derive.context.glossary.entries import Entry
from derive.context.glossary.prose import Mention
from derive.context.patterns.formulas import Formulas, Printed
from derive.reading.vocabulary import GREEK

#: In characters to each side. Further off, a letter may be another.
_REACH = 15_000
_PHRASE, _FORMULA = 60, 200
_NAME = regex(r"((?:Delta_)?[A-Za-z]+)(.*)")
#: They are signs of operations, or constants that need no introduction.
_SIGNS = frozenset(["partial", "pi", "Sigma", "Delta"])
#: In a shape: a 1 that is a numerator, a factor or a limit, as a letter might be.
_LIKE_A_LETTER = regex(r"Fa,|[F,=+(*]a[*a]|[a*]a[,=+)\]]")
_SHOWN = {name: sign for sign, name in reversed(GREEK.items()) if len(sign) == 1}
_CALL = regex(r"a\([a,]+\),?")
_COMPOUND = regex(r"[A-Z][a-z]?(?:[HO]|Cl)_[2-9]|[A-Z][a-z]?_[2-9][CHOS]")
_START = attrgetter("start")


class Letter(NamedTuple):
    base: str
    #: Its index and primes.
    mark: str = ""

    def __str__(self) -> str:
        return self.base + self.mark

    @property
    def sign(self) -> str:
        """The l of Δl."""
        return self.base.removeprefix("Delta_")

    @property
    def shown(self) -> str:
        return "Δ" * (self.sign != self.base) + _SHOWN.get(self.sign, self.sign) + self.mark


ONE = Letter("1")


@lru_cache(maxsize=4096)
def _letter(name: str) -> Letter:
    """The two forms of φ or ρ are one letter."""
    found = _NAME.match(name)
    return Letter(found[1].replace("var", ""), found[2]) if found else Letter(name)


@dataclass(frozen=True, eq=False)
class Part:
    """A term or an equation. It is itself only at its own place."""

    letters: frozenset[Letter] = frozenset()


@dataclass(frozen=True, eq=False)
class Use:
    letter: Letter
    #: As the reader and the glossary call it.
    name: str
    start: int
    end: int
    #: Counts the formulas, and the letters that stand alone.
    turn: int
    #: In a formula that the file marks as one, and not in ordinary text.
    is_typeset: bool
    #: What the words at this very place say of it.
    entry: Entry | None
    #: Its formula and its leaf there. A letter that stands alone among words is in none.
    printed: Printed | None = None
    at: int = 0
    #: It is a whole side of an equation.
    is_subject: bool = False
    term: Part = Part()
    equation: Part = Part()

    @property
    def introduces(self) -> bool:
        """It stands alone, or heads an equation, or is named with its arguments as f(x, y) is."""
        if self.is_subject or not self.printed:
            return True
        return not self.at and bool(_CALL.fullmatch(self.printed.tree.shape))

    @cached_property
    def is_quantity(self) -> bool:
        return bool(self.entry and self.entry.kinds - {"point"})

    @cached_property
    def is_thing(self) -> bool:
        """Words name it, and as no quantity: a point, or a part of a figure."""
        is_latin = len(self.letter.sign) == 1 and not self.printed
        return is_latin and bool(self.entry and self.entry.words) and not self.is_quantity

    @property
    def is_point(self) -> bool:
        return bool(self.entry and self.entry.kinds == {"point"})


def _names(printed: Printed) -> dict[int, str]:
    """By leaf."""
    tree, found = printed.tree, {}
    for at, glyph in enumerate(tree.glyphs):
        if tree.shape[at + 1 : at + 2] == "_":
            continue  # Its index is a formula, so its name is not known.
        is_exponential = glyph.name == "e" and (
            not glyph.power or tree.shape[at + 1 : at + 2] == "^"
        )
        if glyph.kind == "letter" and glyph.text not in _SIGNS and not is_exponential:
            if glyph.name != "d" or tree.shape[at + 1 : at + 2] not in ("a", "d", "("):
                is_change, name = at > 0 and tree.glyphs[at - 1].name == "Delta", tree.names[at]
                found[at] = "Delta_" * is_change + name.text + name.subscript + name.primes
        elif glyph.text == "1" and _LIKE_A_LETTER.fullmatch(tree.shape, max(at - 1, 0), at + 2):
            found[at] = "1"
    return found


def _parts(printed: Printed, letters: dict[int, Letter], cuts: str) -> dict[int, Part]:
    """For each letter, those between the same cuts outside all brackets."""
    groups: list[list[int]] = [[]]
    depth, tree = 0, printed.tree
    for at, sign in enumerate(tree.shape):
        depth = max(depth + (sign in "([F^_") - (sign in ")]"), 0)
        if at in letters:
            groups[-1].append(at)
        elif not depth and (sign in cuts or tree.names[at].text == ":" == cuts[-1]):
            groups.append([])
    parts = [Part(frozenset([letters[at] for at in group]) - {ONE}) for group in groups]
    return {at: part for group, part in zip(groups, parts, strict=True) for at in group}


def _is_chemical(printed: Printed) -> bool:
    """H₂O and CO₂ are no products."""
    if "F" in printed.tree.shape or printed.formula.is_marked:
        return False
    return bool(_COMPOUND.search("".join([glyph.name for glyph in printed.glyphs])))


def _is_item(mention: Mention, words: str) -> bool:
    """The a) of a list."""
    before = words[max(mention.at - _PHRASE, 0) : mention.at]
    return words.startswith(")", mention.at + 1) and before.count("(") <= before.count(")")


def _in_formula(printed: Printed, turn: int, entries: dict[int, Entry]) -> Iterator[Use]:
    names, glyphs, shape = _names(printed), printed.tree.glyphs, f",{printed.tree.shape},"
    letters = {at: _letter(name) for at, name in names.items()}
    terms, equations = _parts(printed, letters, ";,=+:"), _parts(printed, letters, ";,")
    for at, letter in letters.items():
        first = at - letter.base.startswith("Delta_")
        is_subject = shape[first] + shape[at + 2] in (",=", ";=", "=,", "=;")
        yield Use(
            letter, names[at], glyphs[at].start, glyphs[at].end, turn, printed.formula.is_marked,
            entries.get(glyphs[first].start), printed, at, is_subject, terms[at], equations[at],
        )  # fmt: skip


def _alone(mention: Mention, turn: int, entries: dict[int, Entry]) -> Use:
    start, end, formula = mention.start, mention.end, mention.formula
    entry = entries.get(start) if start < end else None
    if formula and (signs := [each for each in formula.tokens if each.text.strip(" .,;")]):
        start, end = signs[0].start, signs[-1].end
    is_typeset = bool(formula and formula.is_marked)
    return Use(_letter(mention.letter), mention.letter, start, end, turn, is_typeset, entry)


def _within_reach(row: list[Use], use: Use, reach: int = _REACH) -> list[Use]:
    low, high = (bisect_left(row, use.start + way * reach, key=_START) for way in (-1, 1))
    return row[low:high]


class Uses:
    def __init__(self, formulas: Formulas) -> None:
        self.formulas, self.glossary = formulas, formulas.glossary
        self.all = list(self._gather())
        self.of: defaultdict[Letter, list[Use]] = defaultdict(list)
        for use in self.all:
            self.of[use.letter].append(use)
        self.stated = frozenset(map(_letter, self.glossary.stated))

    def _gather(self) -> Iterator[Use]:
        alone = [each for each in self.glossary.prose.mentions if not each.statement]
        single = {each.formula for each in alone}
        printed = [each for each in self.formulas.aligned if each.formula not in single]
        printed = [each for each in printed if not _is_chemical(each)]
        entries = {each.start: each for each in self.glossary.declared}
        places: list[tuple[int, Printed | Mention]] = [(e.formula.start, e) for e in printed]
        words = self.glossary.prose.words
        places += [(each.start, each) for each in alone if not _is_item(each, words)]
        for turn, (_, each) in enumerate(sorted(places, key=itemgetter(0))):
            if isinstance(each, Printed):
                yield from _in_formula(each, turn, entries)
            else:
                yield _alone(each, turn, entries)

    def near(self, letter: Letter, use: Use) -> list[Use]:
        """The other uses of a letter within reach of this one."""
        return [
            each for each in _within_reach(self.of.get(letter, []), use) if each.start != use.start
        ]

    def beside(self, use: Use) -> set[Letter]:
        """Those of its formula; or if it stands alone, those that do so in the same phrase."""
        near = _within_reach(self.all, use, _FORMULA if use.printed else _PHRASE)
        return {each.letter for each in near if each.printed is use.printed}

    def count_near(self, use: Use) -> int:
        """Of its letter, with itself."""
        starts = self._starts[use.letter]
        return bisect_left(starts, use.start + _REACH) - bisect_left(starts, use.start - _REACH)

    @cached_property
    def _starts(self) -> dict[Letter, list[int]]:
        return {letter: [each.start for each in own] for letter, own in self.of.items()}

    def are_near(self, one: Use, other: Use) -> bool:
        return abs(one.start - other.start) < _REACH

    @cached_property
    def rarity(self) -> dict[str, float]:
        """Of each leaf, in bits."""
        leaves = self.formulas.leaves
        return {leaf: log2(len(leaves) / count) for leaf, count in Counter(leaves).items()}

    def is_introduced(self, letter: Letter, use: Use) -> bool:
        """By words or by an equation of its own, elsewhere. So is l₁ where l is."""
        own = self._introductions.get(letter, []), self._introductions.get(Letter(letter.base), [])
        return letter in self.stated or any(
            each.start != use.start for row in own for each in _within_reach(row, use)[:2]
        )

    @cached_property
    def _introductions(self) -> dict[Letter, list[Use]]:
        return {letter: [e for e in own if e.introduces] for letter, own in self.of.items()}
