"""The entries that a letter, or a list of letters, gets from its sentence."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from derive.basics.regexes import regex
from derive.context.glossary import measures
from derive.context.glossary.entries import Entry
from derive.context.glossary.names_after import names_after
from derive.context.glossary.names_before import names_before
from derive.context.glossary.phrases import Name
from derive.context.glossary.places import WINDOW, Place
from derive.context.glossary.prose import FORMULA, LETTER, Mention
from derive.reading.units import Unit

_PHRASE_END = regex(rf"[,;.:¶\t]\s|[{LETTER}{FORMULA}]|\n\s*\n")
_RATE_END = regex(rf"[,;{LETTER}{FORMULA}]|\n\n")
_WORD = regex(r"[ \n]([^\W\d_]+)([^,;.]{0,20})")
_SECOND_WORD = regex(r"[ \n]\S+ ([^\W\d_]+)()")


def _counted(place: Place, mention: Mention, unit: Unit | None) -> Name | None:
    """As in "z teeth", "n revolutions a minute" and "b = 3 cm wide"."""
    names, after = place.names, place.following(mention)
    found = _WORD.match(after)
    if found and unit and not names.kinds_of([found[1]]):
        found = _SECOND_WORD.match(after)
    if not found or found[2].lstrip().startswith(LETTER):
        return None
    kinds = names.kinds_of([found[1]])
    if unit and mention.statement:
        kinds = measures.measured_in(kinds, unit)
    elif "teeth" in kinds or (kinds and names.is_a("plural", found[1])):
        kinds &= {"teeth", "revolutions", "number"}
    else:
        return None
    return Name(found[1], kinds, found[0]) if kinds else None


def _unit_nearby(place: Place, name: Name | None) -> tuple[Unit | None, str]:
    """As in "b and h in cm", and "l the length of the rod in cm"."""
    prose, names, end = place.prose, place.names, place.group[-1].at + 1
    if not name and not names.pattern(r"\s+<before_unit>\s+\w\w").match(place.after):
        return None, ""
    rest = _PHRASE_END.split(prose.spelled(end, end + 60) + " ")[0]
    found = measures.unit_in(rest[: 40 if name else 16], names, place.si)
    if found[0] or not name or not name.clause:
        return found
    at = prose.words.find(name.clause, max(place.group[0].at - WINDOW, 0))
    clause = prose.spelled(at, at + len(name.clause) + 2) if at >= 0 else name.clause
    return measures.unit_in(clause.rstrip(",; \n\t"), names, place.si)


def _entry(place: Place, mention: Mention, name: Name | None) -> Entry | None:
    unit, printed = place.unit(mention)
    is_listed = place.is_listed and name is not None
    name = name if name and name.words else _counted(place, mention, unit)
    if not unit and not mention.statement:
        unit, printed = _unit_nearby(place, name)
    letter, start, value = mention.letter, mention.start, place.value(mention)
    if not name:
        is_said = unit or value
        return (
            Entry(letter, start, mention.at, "", frozenset(), unit, printed, value)
            if is_said
            else None
        )
    if "number" in name.kinds and not unit:
        unit, printed = measures.unit_counted(name.clause, place.names, place.si)
        name = (
            replace(name, kinds=measures.measured_in(name.kinds - {"coefficient"}, unit))
            if unit
            else name
        )
    said = name.clause or _RATE_END.split(place.following(mention)[:28])[0]
    kinds = measures.at_rate(name.kinds, measures.rate_in(said, place.names))
    fields = letter, start, place.since(mention), name.words, kinds, unit, printed, value
    return measures.reconciled(
        Entry(*fields, is_label=name.is_label and not unit, is_listed=is_listed)
    )


def declared(place: Place) -> Iterator[Entry]:
    names = dict(zip(place.group, names_before(place), strict=False)) | names_after(place)
    return filter(None, (_entry(place, each, names.get(each)) for each in place.group))
