"""The entries of a text, and which of them holds at a place."""

from __future__ import annotations

import sys
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property

from derive.context.glossary import measures
from derive.context.glossary.declarations import declared
from derive.context.glossary.entries import Entry
from derive.context.glossary.entries import stem_of as stem_of
from derive.context.glossary.phrases import meant
from derive.context.glossary.places import Place
from derive.context.glossary.prose import Prose
from derive.context.glossary.reach import MEMORY, Reach
from derive.context.glossary.tables import in_tables
from derive.context.glossary.traits import Said, Trait, said_to_be
from derive.languages import LANGUAGES
from derive.languages.quantities import names_of
from derive.reading.statements import Statement
from derive.reading.text import Text

#: In characters of prose: how far a letter may be used before it is first named, and how far
#: apart the items of a list of notation stand.
_AHEAD, _ITEMS_APART = 600, 300
#: A clause after a formula speaks of it; and a remark on a letter is soon out of date.
_CLAUSE, _PASSING = 60, 2000
#: A list of so many letters is the notation of the whole text.
_NOTATION = 5


def _continued(entry: Entry, earlier: Entry, is_near: bool) -> Entry:
    """With what it leaves open taken from the entry in force, if both are of one quantity."""
    if not entry.words:
        unit, kinds = entry.unit, earlier.kinds
        fitting = measures.measured_in(kinds, unit) if unit and kinds else kinds
        if unit and kinds and not fitting and is_near and measures.is_short_for(unit, kinds):
            entry = replace(entry, unit=None, unit_words="")
        elif (kinds and not fitting) or not (kinds or entry.agrees_with(earlier)):
            return entry
        source, kinds = (earlier if earlier.words else entry), fitting or kinds
    elif entry.kinds & earlier.kinds:
        kinds = entry.kinds & earlier.kinds
        # "The length l" only recalls "the length of the rod".
        source = earlier if entry.words.casefold() in earlier.words.casefold() else entry
    elif not earlier.words and is_near and entry.agrees_with(earlier):
        source, kinds = entry, entry.kinds
    elif entry.words == earlier.words and not entry.kinds:
        source, kinds = earlier, entry.kinds
    else:
        return entry
    measured = entry if entry.unit or not (is_near or source is earlier) else earlier
    if measured.unit and kinds:
        kinds = measures.measured_in(kinds, measured.unit) or kinds
    return replace(
        entry,
        start=source.start,
        words=source.words,
        kinds=kinds,
        is_called_positive=entry.is_called_positive or earlier.is_called_positive,
        unit=measured.unit,
        unit_words=measured.unit_words,
    )


def _completed(stated: Entry, found: Entry | None) -> Entry:
    """The text may add the name or the unit that the user has left out, if it fits."""
    if not found or found.is_label or not stated.agrees_with(found):
        return stated
    if stated.unit:
        kinds = measures.measured_in(found.kinds, stated.unit)
        return replace(stated, words=found.words, kinds=kinds) if kinds else stated
    is_same = found.unit and stated.kinds and stated.dimensions == found.dimensions
    return replace(stated, unit=found.unit, unit_words=found.unit_words) if is_same else stated


def _holding(own: Sequence[Entry], position: int) -> Entry | None:
    count = bisect_right(own, position, key=_since)
    return next((own[at] for at in range(count)[::-1] if position < own[at].until), None)


def _in_notation(entries: Sequence[Entry]) -> set[int]:
    """The places of the items of each list of notation."""
    runs: list[list[Entry]] = []
    for each in (entry for entry in entries if entry.is_listed):
        if not runs or each.start - runs[-1][-1].start > _ITEMS_APART:
            runs.append([])
        runs[-1].append(each)
    return {e.start for run in runs if len({e.letter for e in run}) >= _NOTATION for e in run}


class Glossary:
    def __init__(self, text: Text) -> None:
        self._text, self._names = text, names_of(text.style.language)
        #: The letters that are said to have a trait, with their places.
        self.said = cache(self._said)

    @cached_property
    def prose(self) -> Prose:
        return Prose(self._text)

    @cached_property
    def _reach(self) -> Reach:
        return Reach(self.prose, self._names)

    @cached_property
    def stated(self) -> dict[str, Entry]:
        """What the front matter says, whose language need not be that of the text."""
        found = {}
        for letter, each in self._text.document.notation.symbols.items():
            if each.meaning or each.unit:
                kinds = _kinds_meant(each.meaning)
                kinds = measures.measured_in(kinds, each.unit) if each.unit else kinds
                entry = Entry(letter, 0, 0, each.meaning, kinds, each.unit, each.unit_words)
                found[letter] = replace(entry, is_stated=True, is_called_positive=each.positive)
        return found

    @cached_property
    def declared(self) -> list[Entry]:
        """What each place says by itself."""
        return list(self._declared())

    def _declared(self) -> Iterator[Entry]:
        language = self._text.style.language
        languages = [language] if language else LANGUAGES
        known, si = [names_of(each) for each in languages], self._text.style.si
        electrical = [
            e.start() for e in self._names.pattern("<electricity>").finditer(self.prose.words)
        ]
        tables = [in_tables(self._text, self.prose, names) for names in known]
        positive = {each.start for each in self.said(Trait.POSITIVE)}
        for group in self.prose.groups:
            readings = (list(declared(Place(group, self.prose, names, si))) for names in known)
            cells = ([each[e.at] for e in group if e.at in each] for each in tables)
            found = max(cells, key=_knowledge) or max(readings, key=_knowledge)
            low, high = (bisect_right(electrical, group[0].at + n) for n in (-MEMORY, MEMORY))
            for entry in found:
                kinds = entry.kinds if low < high else entry.kinds - {"electrical"}
                yield replace(
                    entry, kinds=kinds or entry.kinds, is_called_positive=entry.start in positive
                )

    @cached_property
    def entries(self) -> dict[str, list[Entry]]:
        """For each letter, in order. Each includes what earlier ones say of the same quantity."""
        found: defaultdict[str, list[Entry]] = defaultdict(list)
        entries, reach = self.declared, self._reach
        notation = _in_notation(entries)
        last: dict[str, int] = {}
        for entry in entries:
            own, position = found[entry.letter], self.prose.position(entry.start)
            # It reaches back no further than to the last word on that letter.
            since = max(
                entry.since, min(last.get(entry.letter, 0), position), *map(_since, own[-1:])
            )
            last[entry.letter] = position + 1
            earlier = _holding(own, since)
            is_near = bool(earlier and since < reach.end_of_part(earlier.since))
            # A figure may have a point P beside the force P.
            if entry.is_label and earlier and not earlier.is_label:
                if is_near or entry.kinds:
                    continue
            until = sys.maxsize if entry.start in notation else reach.end_of_memory(since + 1)
            if (
                earlier
                and reach.is_in_example(since)
                and (not is_near or earlier.until <= reach.end_of_part(since))
            ):
                until = min(until, reach.end_of_part(since))
            if earlier and not earlier.is_label:
                entry = _continued(entry, earlier, is_near)
            elif not own and entry.kinds and not entry.is_label and not entry.value:
                since = max(since - _AHEAD, reach.start_of_part(since))
            own.append(replace(entry, since=since, until=until))
        return dict(found)

    def at(self, letter: str, offset: int) -> Entry | None:
        """What holds for the letter in the formula at that place of the sources."""
        stated = self.stated.get(letter)
        if stated and stated.words and stated.unit:
            return stated
        position = self.prose.position(offset)
        entry = _holding(self.entries.get(letter, []), position)
        is_past = entry and entry.value and position >= self._reach.end_of_part(entry.since + 1)
        entry = replace(entry, value=None) if entry and is_past else entry
        return _completed(stated, entry) if stated else entry

    def _said(self, trait: Trait) -> list[Said]:
        return said_to_be(trait, self._text, self.prose, self._names)

    def having(self, trait: Trait, offset: int) -> frozenset[str]:
        """The letters that are said to have the trait at that place of the sources."""
        position, reach = self.prose.position(offset), self._reach
        ends: dict[Trait, Callable[[int], int]] = {
            Trait.UNBRACKETED: lambda at: sys.maxsize,
            Trait.FUNCTION: reach.end_of_memory,
        }
        end = ends.get(trait, lambda at: min(reach.end_of_part(at), at + _PASSING))
        said = self.said(trait)
        return frozenset(e.letter for e in said if e.at - _CLAUSE < position < end(e.at))

    def whole_in(self, statement: Statement) -> frozenset[str]:
        """Where its own sentence speaks of whole numbers, the usual letters for them count too."""
        words = f"{statement.formula.run_up[-160:]} {statement.run.formulas[-1].after[:80]}"
        is_about = self._names.pattern(r"\b<about_whole>\b").search(words)
        return self.having(Trait.WHOLE, statement.start).union("ijklmnpqrs" if is_about else "")

    def is_quantity(self, letter: str, offset: int) -> bool:
        """The user, or the same section of the text, has named it as one."""
        entry, position = self.at(letter, offset), self.prose.position(offset)
        if not entry or not entry.kinds or "point" in entry.kinds:
            return False
        return entry.is_stated or position < self._reach.end_of_part(entry.since + 1)

    def kinds_at(self, letter: str, offset: int) -> frozenset[str]:
        """An l_1 or l' of which nothing is said is what l is."""
        entries = (self.at(name, offset) for name in (letter, stem_of(letter)))
        return next((each.kinds for each in entries if each and each.kinds), frozenset())


def _since(entry: Entry) -> int:
    return entry.since


def _knowledge(entries: Sequence[Entry]) -> tuple[int, int, int]:
    """Where the language is in doubt, that one counts which makes most of the words."""
    return (
        sum(bool(each.kinds) for each in entries),
        sum(len(each.unit_words) for each in entries),
        sum(len(each.words) for each in entries if each.kinds),
    )


def _kinds_meant(meaning: str) -> frozenset[str]:
    """Those of a user's "load per unit of length"."""
    found = (meant(meaning, names_of(language))[1] for language in LANGUAGES)
    return next(filter(None, found), frozenset())
