"""The glossary as plain data, with the place of each entry."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from derive.claims import Meaning
from derive.context.glossary.entries import Entry
from derive.context.glossary.glossary import Glossary
from derive.context.glossary.traits import Trait
from derive.errors import Unreadable
from derive.reading.formulas.lexer import lex
from derive.reading.formulas.nodes import unsigned
from derive.reading.statements import Statement
from derive.reading.text import Text
from derive.reading.tokens import tokenize
from derive.reports.typeset import Typesetter

_NATURES = {
    Trait.WHOLE: "a whole number",
    Trait.FUNCTION: "a function",
    Trait.UNBRACKETED: "a function, written without brackets",
}


def _letters_of(statement: Statement) -> set[str]:
    return {name for side in statement.sides if side.node for name in side.node.symbols}


def _placed(text: Text, letter: str, start: int, words: str) -> Meaning:
    file = text.document.sources.file_at(start)
    line = file.line_and_column(start)[0]
    return Meaning(letter, words, file=file.name, line=line, article=text.article or None)


def _meaning(text: Text, entry: Entry) -> Meaning:
    found = _placed(text, entry.letter, entry.start, entry.words)
    found.kinds, found.unit = sorted(entry.kinds), entry.unit_words or None
    found.positive, found.stated = entry.is_positive, entry.is_stated
    if entry.is_stated:
        found.file = found.line = None
    return found


def _of_letter(text: Text, entries: list[Entry]) -> Iterator[Meaning]:
    """Entries that only repeat a meaning, or give it a value, are gathered into one."""
    found: list[Meaning] = []
    for entry in entries:
        if entry.is_label or entry.kinds == {"point"} or not (entry.words or entry.unit):
            continue
        new = _meaning(text, entry)
        same = (
            each
            for each in found[::-1]
            if (each.line == new.line or (each.meaning, each.kinds) == (new.meaning, new.kinds))
            and (each.unit == new.unit or not each.unit or not new.unit)
        )
        if old := next(same, None):
            old.unit, old.kinds = old.unit or new.unit, new.kinds
        else:
            found.append(new)
        if entry.value:
            sign, number = unsigned(entry.value)
            value, values = "-" * (sign < 0) + number.value.plain, (old or new).values
            values += [value] * (value not in values)
    return iter(found)


def listed(text: Text, glossary: Glossary) -> list[Meaning]:
    """Of the letters that its equations use. What the user states takes the place of the text's."""
    used = {name for statement in text.statements for name in _letters_of(statement)}
    used |= text.stated("functions")
    found = [_meaning(text, entry) for entry in glossary.stated.values()]
    for letter in sorted(used - glossary.stated.keys()):
        found += _of_letter(text, glossary.entries.get(letter, []))
    natures = {
        (said.letter, words): _placed(text, said.letter, said.start, words)
        for trait, words in _NATURES.items()
        for said in (glossary.said(trait) if used else [])[::-1]
        if said.letter in used - glossary.stated.keys()
    }
    places = {(each.letter, each.line) for each in found}
    found += [each for each in natures.values() if (each.letter, each.line) not in places]
    return sorted(found, key=lambda each: (each.letter.casefold(), each.letter, each.line or 0))


def cited(text: Text, glossary: Glossary, statement: Statement) -> list[Meaning]:
    """What holds for each letter of the statement."""
    entries = (glossary.at(name, statement.start) for name in sorted(_letters_of(statement)))
    return [_meaning(text, e) for e in entries if e and (e.words or e.unit) and not e.is_label]


def typeset(text: Text, glossary: Glossary) -> dict[str, str]:
    """The TeX of each letter that the prose mentions."""
    found = {}
    for letter, printed in glossary.prose.spellings.items():
        with suppress(Unreadable):
            found[letter] = Typesetter().signs(lex(list(tokenize(printed)), text.style))
    return found
