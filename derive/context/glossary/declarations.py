"""Read what the words beside a letter declare it to be."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from derive.basics.regexes import regex
from derive.context.glossary.entries import Entry
from derive.context.glossary.prose import FORMULA, LETTER, Mention, Prose
from derive.languages.quantities import Names
from derive.reading.formulas.nodes import unsigned
from derive.reading.text import Text
from derive.reading.units import Unit, abbreviated_unit, unit_at_start

_WORD = r"[^\W\d_]+(?:['’-][^\W\d_]+)*"
_WORDS = regex(_WORD)
_ELISION = regex(r"\b[lL]['’]")
_WINDOW = 110
#: Between the letters of a list: "the radii r and R".
_LISTED = rf"(?:{LETTER}(?:\s*,\s*|\s*,?\s+<conjunction>\s+))*"
_REST_OF_LIST = rf"(?:(?:\s*,\s*|\s*,?\s+<conjunction>\s+){LETTER})*"
_BEFORE = rf"(?:\s+<then_letter>|\s*[=:,])?\s+\(?{_LISTED}\Z"
_QUALIFIER = rf"\s+<of>\s+(?:{_WORD}\s+){{0,2}}{_WORD}\Z"
_AFTER = (
    rf"{_REST_OF_LIST}(?P<verb>\s*[=:—–]|,?\s+<then_name>(?=\s))?\s*"
    rf"(?P<article><article>(?:(?<=['’])|\s+))?(?P<name>{_WORD}(?:\s+{_WORD}){{0,7}})"
)
_CLAUSE_END = regex(rf"[{LETTER}{FORMULA};¶]|\n\s*\n|\.\s+[A-ZÄÖÜ]|,\s*(?:\w+\s+)?{LETTER}")
_SENTENCE_END = regex(r"¶|(?<=\w{3})\.\s+(?=[A-ZÄÖÜÉ])")
_Name = tuple[str, frozenset[str]]
_NO_NAME: _Name = ("", frozenset())


def _ending(words: Sequence[str], names: Names) -> _Name:
    """The longest name that the words end in."""
    for count in range(min(names.longest, len(words)), 0, -1):
        if kinds := names.kinds_of(words[-count:]):
            return " ".join(words[-count:]), kinds
    return _NO_NAME


def _last_words(prose: str) -> list[str]:
    """Back to the nearest sign that is no word."""
    return _WORDS.findall(_ELISION.sub("", re.split(r"[^\w\s'’-]|\d|\n\s*\n|\t", prose)[-1]))


def _name_before(before: str, names: Names) -> _Name:
    """As in "the span l", and "the diameter of the piston is D"."""
    link = names.pattern(_BEFORE).search(before, max(len(before) - 48, 0))
    if not link or (link[0].lstrip()[:1] == "," and LETTER not in link[0]):
        return _NO_NAME
    phrase = before[: link.start()]
    name = _ending(_last_words(phrase), names)
    # In "the length of the rod l" the letter is the length's, and in "of the radius r" it is not.
    if name[1] <= {"point"} and (qualifier := names.pattern(_QUALIFIER).search(phrase)):
        head = _ending(_last_words(phrase[: qualifier.start()]), names)
        if head[1] and (link[0].strip() or not name[1]):
            return " ".join([head[0], *qualifier[0].split()]), head[1]
    if name[1] or link[0].strip():
        return name
    noun = names.pattern(r"\b<noun>\Z").search(phrase, max(len(phrase) - 40, 0))
    return (noun[0], frozenset()) if noun else _NO_NAME


def _name_after(before: str, after: str, names: Names) -> _Name:
    """As in "l is the span", and in a list of notation."""
    found = names.pattern(_AFTER).match(after)
    is_listed = bool(re.search(r"[\n\t]\s*\Z", before))
    if not found or not (found["article"] or found["verb"] or is_listed):
        return _NO_NAME
    words = found["name"].split()
    for start in range(min(len(words), 3)):
        for count in range(min(names.longest, len(words) - start), 0, -1):
            if kinds := names.kinds_of(words[start : start + count]):
                return " ".join(words[: start + count]), kinds
        if names.pattern("<of>|<conjunction>|<article>").fullmatch(words[start]):
            break
    return (" ".join(words[:3]), frozenset()) if found["article"] and found["verb"] else _NO_NAME


def _unit_at(prose: str, text: Text) -> tuple[Unit | None, str]:
    if found := unit_at_start(prose, text.style.si):
        is_whole = not re.match(r"\s*(?:/|per\b|pro\b)|[\w-]", prose[found[1] :])
        return (found[0], prose[: found[1]].strip()) if is_whole else (None, "")
    word = _WORDS.match(prose)
    unit = abbreviated_unit(word[0].removesuffix("n")) if word else None
    return unit, word[0] if word and unit else ""


def _unit_after(after: str, text: Text, names: Names) -> tuple[Unit | None, str]:
    """As in "the length in cm", and "l (cm)"."""
    clause = _CLAUSE_END.split(after)[0]
    found = names.pattern(r"\A\s*[(\[]|\b<before_unit>\s+").finditer(clause)
    units = (_unit_at(after[each.end() :], text) for each in found)
    return next((each for each in units if each[0]), (None, ""))


def _since(prose: Prose, mention: Mention, names: Names) -> int:
    """A clause that explains a formula holds from that formula on."""
    start = max(mention.at - 6 * _WINDOW, 0)
    sentence = _SENTENCE_END.split(prose.words[start : mention.at])[-1]
    clause = rf"[{FORMULA}{LETTER}][^\w{FORMULA}{LETTER}]*(?:\d+\w?\W+)?<where>\b[^{FORMULA}]*\Z"
    found = names.pattern(clause).search(prose.words, start, mention.at)
    return min(mention.at - len(sentence), found.start() if found else mention.at)


def _entry(mention: Mention, prose: Prose, text: Text, names: Names) -> Entry | None:
    before = prose.words[max(mention.at - _WINDOW, 0) : mention.at]
    after = prose.words[mention.at + 1 : mention.at + _WINDOW]
    statement = mention.statement
    name = _name_before(before, names)
    if not name[1] and not (statement and statement.formula.display):
        name = max(name, _name_after(before, after, names), key=lambda each: tuple(map(bool, each)))
    unit, unit_words, value = None, "", None
    if statement and statement.is_equation:
        last = statement.sides[-1]
        if last.node and unsigned(last.node)[1].kind == "num":
            value = last.node
        if last.unit and last.node:
            printed = text.document.sources.text(last.unit.start, last.unit.end)
            unit, unit_words = last.unit.value, re.sub(r"\\[a-z]+|[{}$\\,]", "", printed).strip()
    elif name[0] and not statement:
        unit, unit_words = _unit_after(after, text, names)
    if not (name[0] or unit or value):
        return None
    since = _since(prose, mention, names) if name[0] else mention.at
    return Entry(mention.letter, mention.start, since, *name, unit, unit_words, value)


def declarations(prose: Prose, text: Text, names: Names) -> Iterator[Entry]:
    """In the order of the text."""
    return filter(None, (_entry(each, prose, text, names) for each in prose.mentions))
