"""Find the noun phrases among the words beside a letter, and the quantity that each names."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from derive.basics.regexes import regex
from derive.context.glossary import measures
from derive.context.glossary.prose import LETTER
from derive.languages.quantities import Names

#: A word, an elided article, a number or a single sign.
_TOKEN = regex(r"\b[dlDL]['’](?=\w)|[^\W\d_]+(?:['’-][^\W\d_]+)*|\d+(?:[.,]\d+)*|\S")
_BROKEN_WORD = regex(r"(?<=[a-zäöü])-\n\s*(?=[a-zäöü])")
_LONGEST_PHRASE, _LONGEST_INSERTION = 4, 10
_GOVERNING = ("genitive", "preposition")


def tokens_of(prose: str) -> list[str]:
    return _TOKEN.findall(_BROKEN_WORD.sub("", prose) if "-\n" in prose else prose)


def spelled(tokens: Sequence[str]) -> str:
    return " ".join(each for each in tokens if each != LETTER).replace("' ", "'").replace("’ ", "’")


@dataclass(frozen=True)
class Phrase:
    """Its places count tokens. It begins after its article."""

    start: int
    end: int
    noun: str
    kinds: frozenset[str]
    has_article: bool
    #: The preposition before it, or the article that makes it a genitive.
    governor: str = ""


@dataclass(frozen=True)
class Name:
    words: str
    kinds: frozenset[str]
    #: All that is said of it, which may hold a unit or a rate.
    clause: str = ""
    is_plural: bool = False
    is_label: bool = False


def _capital_head(tokens: Sequence[str], start: int, names: Names, may_insert: bool) -> int | None:
    """In "die vom Kessel zugeführte Wärme" the first noun belongs to the preposition."""
    owed = 0
    for at in range(start, min(start + _LONGEST_INSERTION, len(tokens))):
        word, role = tokens[at], names.role(tokens[at])
        is_noun = word[0].isupper() and len(word) > 2 and not role
        if is_noun and not at and tokens[1:2] and word.endswith(("e", "er", "es")):
            # An adjective has a capital too at the start of a line.
            is_noun = bool(names.kinds_of([word])) or not tokens[1][0].isupper()
        if is_noun and not owed:
            return at
        is_genitive = at > start and tokens[at - 1][0].isupper() and names.is_a("genitive", word)
        if is_noun:
            owed -= 1
        elif role == "preposition" and names.is_a("trailing", " ".join(tokens[at : at + 2])):
            continue
        elif role == "conjunction" and at > start and may_insert and tokens[at - 1].islower():
            continue  # It joins two adjectives.
        elif is_genitive or (role == "preposition" and may_insert):
            owed += 1
        elif role:
            if not (role == "filler" and may_insert) and not (owed and role == "article"):
                return None
        elif not word[0].isalnum() and not (word == LETTER and at > start):
            return None
    return None


def _head(tokens: Sequence[str], start: int, names: Names, has_article: bool) -> tuple[int, int]:
    """The place of the phrase's noun, and of its end; they are equal if there is no phrase."""
    if names.head == "capital":
        head = _capital_head(tokens, start, names, has_article)
        return (start, start) if head is None else (head, head + 1)
    end = start
    while end < min(len(tokens), start + _LONGEST_PHRASE) and tokens[end][0].isalpha():
        # A footnote may begin right after the name.
        is_new = end > start and tokens[end].istitle() and tokens[end - 1].islower()
        if names.role(tokens[end]) or (is_new and names.kinds_of([tokens[end - 1]])):
            break
        end += 1
    places = range(start, end) if names.head == "first" else range(end - 1, start - 1, -1)
    return next((at for at in places if not names.is_a("trailing", tokens[at])), end), end


def phrase_at(tokens: Sequence[str], at: int, names: Names) -> Phrase | None:
    has_article = at < len(tokens) and names.role(tokens[at]) == "article"
    start = at + has_article
    head, end = _head(tokens, start, names, has_article)
    if head == end:
        return None
    spans = [
        (low, high)
        for low in range(max(start, head - 2), head + 1)
        for high in range(head + 1, min(low + names.longest, len(tokens)) + 1)
        if names.may_begin(tokens[low])
    ]
    for low, high in sorted(spans, key=lambda span: span[0] - span[1]):
        if kinds := names.kinds_of(tokens[low:high]):
            others = (*tokens[start:low], *tokens[high:end])
            if any(names.is_a("altering", word) for word in others):
                kinds = _altered(kinds)
            return Phrase(start, max(end, high), tokens[head], kinds, has_article)
    return Phrase(start, end, tokens[head], frozenset(), has_article)


def _altered(kinds: frozenset[str]) -> frozenset[str]:
    """A specific pressure is a pressure and a relative velocity a velocity, but few others stay."""
    staying = "pressure strength strain velocity angular_velocity revolutions acceleration distance"
    return kinds.intersection(staying.split()) or frozenset(["amount"])


def phrases_in(tokens: Sequence[str], names: Names, at: int = 0) -> list[Phrase]:
    found: list[Phrase] = []
    while at < len(tokens):
        word, role = tokens[at], names.role(tokens[at])
        follows = bool(found) and all(each == LETTER for each in tokens[found[-1].end : at])
        is_genitive = role == "article" and follows and names.is_a("genitive", word)
        phrase = phrase_at(tokens, at + (role in _GOVERNING), names)
        if phrase:
            found.append(replace(phrase, governor=word * (is_genitive or role in _GOVERNING)))
        at = phrase.end if phrase else at + 1
    return found


def _qualified(
    phrases: Sequence[Phrase], tokens: Sequence[str], names: Names
) -> tuple[Phrase, str]:
    """The first phrase with those that qualify it, and its words.

    In "the value of the load" it is the second that tells the kind.
    """
    first, end = phrases[0], phrases[0].end
    kinds, is_open = first.kinds, names.is_a("empty", first.noun)
    for each in phrases[1:3]:
        between = tokens[end : each.start]
        if not each.governor or len(between) > 2 or not all(map(names.role, between)):
            break
        rest = spelled(tokens[each.start - each.has_article :])
        if names.is_a("before_unit", each.governor) and measures.unit_at(rest, names, False)[0]:
            break
        if is_open and names.is_a("genitive", each.governor) and each.kinds != {"point"}:
            kinds, is_open = each.kinds, names.is_a("empty", each.noun)
        end = each.end
    if kinds == {"number"} and names.is_a("counting", first.noun):
        kinds |= set() if end > first.end else {"coefficient"}
    return replace(first, kinds=kinds, end=end), spelled(tokens[first.start : end])


def name_of(
    phrases: Sequence[Phrase], tokens: Sequence[str], names: Names, clause: str = ""
) -> Name:
    """That of the first phrase. "The value" alone is none, and has no words."""
    phrase, words = _qualified(phrases, tokens, names)
    is_empty = (
        not phrase.kinds and phrase.end == phrases[0].end and names.is_a("empty", phrase.noun)
    )
    return Name("" if is_empty else words, phrase.kinds, clause, names.is_a("plural", phrase.noun))


def meant(description: str, names: Names) -> tuple[str, frozenset[str]]:
    """The name that a description such as "load per unit of length" begins with, and its kinds."""
    tokens = tokens_of(description)
    if not (phrases := phrases_in(tokens, names)):
        return "", frozenset()
    phrase, words = _qualified(phrases, tokens, names)
    return words, measures.at_rate(phrase.kinds, measures.rate_in(description, names))
