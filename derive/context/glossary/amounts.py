"""The values that the prose gives to a named quantity, with no letter: "a diameter of 18 cm"."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from derive.basics.regexes import regex
from derive.context.glossary import measures
from derive.context.glossary.prose import Prose
from derive.languages.quantities import Names, names_of
from derive.reading.notation import Style
from derive.reading.numerals import Numeral, read_numeral
from derive.reading.units import Unit

_NUMBER = regex(r"(?<![\w.,/^_{])(\d{1,9})(\^\{\w{1,4}\})?([.,]\d{1,6})?(?![\d/])\s?")
_WORD = r"[^\W\d_]+"
#: In signs of prose.
_NAME = 60


@dataclass(frozen=True)
class Amount:
    words: str
    kinds: frozenset[str]
    number: Numeral
    unit: Unit


def _words_beside(before: str, after: str, names: Names) -> Iterator[str]:
    """As in "a span of 30 ft", "the span is 30 ft", "span: 30 ft" and "30 ft span"."""
    yield from names.pattern(rf"({_WORD})(?::|\s+(?:<valuing>|<then_letter>))\s+\Z").findall(before)
    yield from names.pattern(rf"\A\.?\s+(?:<valuing>\s+)?({_WORD})").findall(after)


def amounts(prose: Prose, start: int, end: int, style: Style) -> Iterator[Amount]:
    """In that stretch of the running prose, in order."""
    names = names_of(style.language)
    for match in _NUMBER.finditer(prose.words, max(start, 0), end):
        after = prose.spelled(match.end(), match.end() + _NAME)
        unit, printed = measures.unit_at(match[2] or after, names, style.si)
        read = unit and read_numeral(match[1] + (match[3] or ""), style.decimal)
        if not unit or not read:
            continue
        before = prose.words[max(match.start() - _NAME, 0) : match.start()]
        for word in _words_beside(
            before, " " + after if match[2] else after[len(printed) :], names
        ):
            if kinds := measures.measured_in(names.kinds_of([word]), unit):
                yield Amount(word, kinds, read[0], unit)
                break
