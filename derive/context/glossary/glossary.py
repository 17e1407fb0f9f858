"""The entries of a text, and which of them holds at a place."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from dataclasses import replace
from functools import cached_property

from derive.context.glossary.declarations import declarations
from derive.context.glossary.entries import Entry
from derive.context.glossary.prose import Prose
from derive.languages.quantities import names_of
from derive.reading.text import Text

#: In characters of prose. A letter that has not been named for so long may be another by now.
_MEMORY = 20_000


def stem_of(letter: str) -> str:
    """The l of l_1 and l'."""
    return letter if letter.startswith("Delta_") else letter.partition("_")[0].rstrip("'")


def _merged(entry: Entry, earlier: Entry) -> Entry:
    """With what it leaves open taken from another entry for the same quantity."""
    named = entry if entry.kinds or not earlier.words else earlier
    measured = entry if entry.unit else earlier
    return replace(
        named,
        since=entry.since,
        kinds=(entry.kinds & earlier.kinds) or named.kinds,
        unit=measured.unit,
        unit_words=measured.unit_words,
        value=entry.value,
    )


class Glossary:
    def __init__(self, text: Text) -> None:
        self._text, self._names = text, names_of(text.style.language)

    @cached_property
    def prose(self) -> Prose:
        return Prose(self._text)

    @cached_property
    def stated(self) -> dict[str, Entry]:
        """What the front matter says."""
        found = {}
        for letter, each in self._text.document.notation.symbols.items():
            if each.meaning or each.unit:
                kinds = self._names.kinds_of(each.meaning.split())
                found[letter] = Entry(letter, 0, 0, each.meaning, kinds, each.unit, is_stated=True)
        return found

    @cached_property
    def entries(self) -> dict[str, list[Entry]]:
        """For each letter, in order. Each includes what earlier ones say of the same quantity."""
        found: defaultdict[str, list[Entry]] = defaultdict(list)
        for entry in sorted(declarations(self.prose, self._text, self._names), key=_since):
            own = found[entry.letter]
            is_same = own and entry.since - own[-1].since < _MEMORY and entry.agrees_with(own[-1])
            own.append(_merged(entry, own[-1]) if is_same else entry)
        return dict(found)

    def at(self, letter: str, offset: int) -> Entry | None:
        """What holds for the letter in the formula at that place of the sources."""
        if letter in self.stated:
            return self.stated[letter]
        own, position = self.entries.get(letter, []), self.prose.position(offset)
        count = bisect_right(own, position, key=_since)
        entry = own[count - 1] if count else None
        return entry if entry and position - entry.since < _MEMORY else None

    def kinds_at(self, letter: str, offset: int) -> frozenset[str]:
        """An l_1 or l' of which nothing is said is what l is."""
        entries = (self.at(name, offset) for name in (letter, stem_of(letter)))
        return next((each.kinds for each in entries if each and each.kinds), frozenset())


def _since(entry: Entry) -> int:
    return entry.since
