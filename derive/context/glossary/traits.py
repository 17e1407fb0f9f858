"""What the words say of a letter's nature: that it is whole, or a function, or varies."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise

from derive.basics.regexes import regex
from derive.context.glossary.prose import LETTER, Prose
from derive.languages.quantities import Names
from derive.reading.text import Text
from derive.reading.tokens import spell
from derive.reading.vocabulary import GREEK


class Trait(StrEnum):
    """But for the last, each is an entry of the grammar."""

    WHOLE = "whole"
    POSITIVE = "positive"
    VARYING = "varying"
    FUNCTION = "function"
    #: A function whose argument follows with no brackets.
    UNBRACKETED = "unbracketed"


@dataclass(frozen=True)
class Said:
    letter: str
    #: In the running prose, and in the sources.
    at: int
    start: int


_APPLICATION = regex(r"(\\[A-Za-z]+|[A-Za-z])\((\\[A-Za-z]+|[A-Za-z])\)")
_SPACING = regex(r"\\[,;! ]|\\left|\\right|[ .,;]")
_PREDICATE = r",?\s+(?:<then_name>\s+|(?=<article>\b))(?:(?!<negation>\b)[^\W\d]+\s+){0,3}?"


def _unbracketed(text: Text, prose: Prose) -> Iterator[Said]:
    """One sentence sets su beside s(u)."""
    formulas = text.document.formulas
    short = [_SPACING.sub("", spell(f.tokens)) if len(f.tokens) < 12 else "" for f in formulas]
    for (first, second), formula in zip(pairwise(short), formulas[1:], strict=True):
        found = _APPLICATION.fullmatch(first) or _APPLICATION.fullmatch(second)
        is_near = len(formula.before) < 60 and "." not in formula.before
        if found and is_near and found[1] + found[2] in (first, second):
            yield Said(GREEK.get(found[1], found[1]), prose.position(formula.start), formula.start)


def said_to_be(trait: Trait, text: Text, prose: Prose, names: Names) -> list[Said]:
    """As in "the integers m and n", and "e and h are functions of T". In the order of the text."""
    if trait == Trait.UNBRACKETED:
        return list(_unbracketed(text, prose))
    lead = r"[\s,]*" if trait == Trait.VARYING else _PREDICATE
    # A function of something is only said to vary.
    end = r"\b(?!\s+(?:<genitive>|<valuing>)\b)" if trait == Trait.FUNCTION else r"\b"
    after = names.pattern(rf"{LETTER}(?={lead}<{trait}>{end})").finditer(prose.words)
    lasts = {each.start() for each in after}
    noun = r"(?:\w{4,}\s+)?" if trait == Trait.POSITIVE else ""
    before = names.pattern(rf"\b(?<!-)<{trait}>\s+{noun}\Z")
    found = []
    for group in prose.groups:
        is_named = trait != Trait.VARYING and before.search(prose.before(group[0], 24))
        if is_named or group[-1].at in lasts:
            alone = (each for each in group if is_named or not each.statement)
            found += [Said(each.letter, each.at, each.start) for each in alone]
    return found
