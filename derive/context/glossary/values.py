"""The numbers that a text gives as the size of something: "a drum of 200 mm diameter"."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from derive.basics.exact import Fraction
from derive.basics.regexes import regex
from derive.context.glossary.glossary import Glossary
from derive.languages.quantities import Names
from derive.reading.units import Unit, unit_at_start

_NUMBER = regex(r"(?<![\w.,])(?<![Ff]ig\. )\d{1,9}(?:[.,]\d{1,9})?(?![\d/])")
_WORDS = regex(r"[^\W\d_]+")
_WORD_BEFORE = regex(r"((?:[^\W\d_]+ ){0,2}[^\W\d_]+)\s*[:=]?\s*\Z")
_WORDS_AFTER = regex(r"(?:[ -][^\W\d_]+){0,2}")
#: "2 : 36" gives the teeth of two wheels.
_PAIR = regex(r"(?<![\w.,])(\d{1,3})\s*:\s*(\d{1,3})(?![\d]|[.,]\d)")
#: In characters of prose.
_REACH, _PHRASE = 4000, 60


@dataclass(frozen=True)
class Datum:
    value: Fraction
    kinds: frozenset[str]
    unit: Unit | None

    @property
    def sizes(self) -> set[Fraction]:
        """As printed, and in metres and kilograms."""
        return {self.value, self.value * (self.unit.scale if self.unit else 1)}


def _in_words(prose: str, names: Names) -> Iterator[Datum]:
    for pair in _PAIR.findall(prose):
        yield from (Datum(Fraction(each), frozenset(["teeth"]), None) for each in pair)
    for match in _NUMBER.finditer(prose):
        after = prose[match.end() : match.end() + _PHRASE]
        unit, end = unit_at_start(after.lstrip()) or (None, 0)
        following = _WORDS_AFTER.match(after.lstrip()[end:] if unit else after)
        lead = _WORD_BEFORE.search(prose[max(match.start() - _PHRASE, 0) : match.start()])
        words = _WORDS.findall(following[0] if following else "")
        words += lead[1].split()[::-1] if lead else []
        kinds = next(filter(None, (names.kinds_of([word]) for word in words)), frozenset[str]())
        yield Datum(Fraction(match[0].replace(",", ".")), kinds, unit)


def data_before(glossary: Glossary, names: Names, offset: int) -> list[Datum]:
    """In the words shortly before a formula, and as the values of letters."""
    end = glossary.prose.position(offset)
    found = list(_in_words(glossary.prose.words[max(end - _REACH, 0) : end], names))
    for entries in glossary.entries.values():
        for each in entries:
            if each.value and each.value.kind == "num" and 0 <= end - each.since < _REACH:
                if each.value.start < offset:
                    found.append(Datum(each.value.value.value, each.kinds, each.unit))
    return found
