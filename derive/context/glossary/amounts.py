"""The values that the prose gives to a named quantity, with no letter: "a diameter of 18 cm"."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from derive.basics.exact import Fraction
from derive.basics.regexes import regex
from derive.context.glossary import measures
from derive.context.glossary.glossary import Glossary
from derive.context.glossary.prose import Prose
from derive.languages.quantities import Names, names_of
from derive.reading.notation import Style
from derive.reading.numerals import Numeral, read_numeral
from derive.reading.units import Unit

_NUMBER = regex(r"(?<![\w.,/^_{])(?<![Ff]ig\. )(\d{1,9})(\^\{\w{1,4}\})?([.,]\d{1,6})?(?![\d/])\s?")
#: "2 : 36" gives the teeth of two wheels.
_IN_PAIR = regex(r"(?<![\w.,])(\d{1,3})\s*:\s*(\d{1,3})(?!\d|[.,]\d)")
_WORD = r"[^\W\d_]+"
#: In signs of prose.
_NAME, _REACH = 60, 4000


@dataclass(frozen=True)
class Amount:
    number: Numeral
    unit: Unit | None = None
    #: Its name, if it has one that fits its unit.
    words: str = ""
    kinds: frozenset[str] = frozenset()

    @property
    def sizes(self) -> set[Fraction]:
        """As printed, and in metres and kilograms."""
        return {self.number.value, self.number.value * (self.unit.scale if self.unit else 1)}


def _words_beside(before: str, after: str, names: Names) -> Iterator[str]:
    """As in "a span of 30 ft", "the span is 30 ft", "span: 30 ft" and "30 ft span"."""
    link = r"(?:\s*[:=]|\s+(?:<valuing>|<then_letter>))"
    yield from names.pattern(rf"({_WORD}){link}\s+\Z").findall(before)
    yield from names.pattern(rf"\A\.?\s+(?:<valuing>\s+)?({_WORD})").findall(after)
    yield from names.pattern(rf"({_WORD})\s+\Z").findall(before)


def amounts(prose: Prose, start: int, end: int, style: Style) -> Iterator[Amount]:
    """Each number in that stretch of the running prose, in order."""
    names, start = names_of(style.language), max(start, 0)
    pairs = {pair.start(n) for pair in _IN_PAIR.finditer(prose.words, start, end) for n in (1, 2)}
    for match in _NUMBER.finditer(prose.words, start, end):
        if not (read := read_numeral(match[1] + (match[3] or ""), style.decimal)):
            continue
        before = prose.words[max(match.start() - _NAME, 0) : match.start()]
        after = prose.spelled(match.end(), match.end() + _NAME)
        unit, printed = measures.unit_at(match[2] or after, names, style.si)
        rest = after[len(printed) :] if unit and not match[2] else " " + after
        for word in _words_beside(before, rest, names):
            kinds = names.kinds_of([word])
            if kinds := measures.measured_in(kinds, unit) if unit else kinds:
                yield Amount(read[0], unit, word, kinds)
                break
        else:
            yield Amount(read[0], unit, "", frozenset(["teeth"] * (match.start() in pairs)))


def amounts_before(glossary: Glossary, offset: int, style: Style) -> list[Amount]:
    """In the words shortly before a formula, and as the values of letters."""
    end = glossary.prose.position(offset)
    return [
        *amounts(glossary.prose, end - _REACH, end, style),
        *(
            Amount(each.value.value, each.unit, each.words, each.kinds)
            for entries in glossary.entries.values()
            for each in entries
            if each.value and each.value.kind == "num" and each.value.start < offset
            if 0 <= end - each.since < _REACH
        ),
    ]
