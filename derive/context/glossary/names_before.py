"""A name before its letter: "the span l", "the diameter of the piston is D"."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from derive.basics.regexes import regex
from derive.context.glossary import measures
from derive.context.glossary.phrases import Name, Phrase, name_of, phrases_in, tokens_of
from derive.context.glossary.places import Place, are_alike
from derive.context.glossary.prose import FORMULA, LETTER
from derive.languages.quantities import Names

_CLAUSE_START = regex(
    rf"(?s).*(?:[,;¶{FORMULA}]|\w{{3}}[.?!]\s|[{LETTER})]\.\s|\t\n|[:\n]\s*\n(?=\s*\w)|:(?=\s*\w)"
    r"|\t(?=[^\t]*\w{3}[^\t]*\Z))"
)
#: The letter is only part of an expression that is set as ordinary text.
_OPERATOR = regex(
    rf"(?:\s*[-+–−·•×/:]\s?|\.| \. ?)[{LETTER}\d(]|\^\{{?\d|[(²³]| ?{LETTER}|\s*[+·×]| : "
    r"| (?:sin|cos|tg|tan|log|ln)\b"
)
_SET_OFF = regex(r"[:=\t]\s*\Z|\n\s*\n\s*\Z")
_CAPTION = regex(r"\n\s*\n[A-Z][^\W\d]+(?: [^\W\d]+){0,4}, \Z")


def _is_quantity(name: Name | Phrase) -> bool:
    return bool(name.kinds - {"point"})


def _clause(place: Place) -> str:
    """The words that lead up to the letter. In "the span, l, is" the comma ends nothing."""
    before, first = place.before, place.group[0]
    is_apposed = len(place.group) == 1 and not first.statement and place.after[:1] == ","
    if (is_apposed and before.endswith(", ")) or (first.statement and _CAPTION.search(before)):
        before = before[:-2] + " "
    start = _CLAUSE_START.match(before)
    return before[start.end() if start else 0 :]


def _completes(first: Phrase, second: Phrase, names: Names) -> bool:
    """They are one term, as "coefficient of resistance" is and "arm of the force" is not."""
    is_bare = names.head != "capital" and not second.has_article and first.end + 1 == second.start
    return is_bare and names.is_a("valuing", second.governor) and _is_quantity(first)


def _beside_letter(phrases: Sequence[Phrase], tokens: Sequence[str], names: Names) -> Name | None:
    """After any noun but a quantity's, it is the label of a thing."""
    last = phrases[-1]
    if len(phrases) > 1 and _completes(phrases[-2], last, names):
        return name_of(phrases[-2:], tokens, names)
    if names.head == "capital":
        is_noun = last.has_article or last.start > 0
    else:
        is_noun = last.has_article and last.end - last.start <= 2
    name = replace(name_of([last], tokens, names), is_label=not _is_quantity(last))
    return name if name.kinds or is_noun else None


def _beside_equation(
    place: Place, phrases: Sequence[Phrase], tokens: Sequence[str], is_set_off: bool
) -> Name | None:
    """The last name, unless it only qualifies another: "the speed of the load: v = …"."""
    last, names, mention = phrases[-1], place.names, place.group[0]
    if not _is_quantity(last):
        return None
    name, unit = name_of([last], tokens, names), place.unit(mention)[0]
    if not last.governor or (unit and measures.measured_in(name.kinds, unit)):
        return name
    qualifies = len(phrases) > 1 and _is_quantity(phrases[-2]) and phrases[-2].end + 2 >= last.start
    if qualifies and (is_set_off or unit or not place.value(mention)):
        return None
    return None if is_set_off and names.is_a("things", last.noun) else name


def _partner(phrases: Sequence[Phrase], tokens: Sequence[str], names: Names) -> list[Name]:
    """The width of "width and depth b and h"."""
    if len(phrases) < 2 or not phrases[-2].kinds or not phrases[-1].kinds:
        return []
    between = tokens[phrases[-2].end : phrases[-1].start - phrases[-1].has_article]
    is_joined = [names.role(word) for word in between] == ["conjunction"]
    return [name_of(phrases[-2:-1], tokens, names)] if is_joined else []


def _links(tail: Sequence[str], place: Place) -> bool:
    """The words lead from a name to its letter."""
    names, mention = place.names, place.group[0]
    if len(tail) == 1 and names.is_a("valuing", tail[0]):
        return place.value(mention) is not None
    is_naming = bool(tail) and names.is_a("naming", tail[-1])
    roles = {names.role(word) for word in tail[: len(tail) - is_naming]}
    if not roles <= {"then_letter", "filler"}:
        return False
    if mention.statement:
        is_result = is_naming and names.is_a("resulting", tail[-1])
        return "then_letter" in roles or not tail or is_result
    # "The force is P times as great" and "the force acts with P" name nothing.
    ending = names.pattern(r"\s*(?:[,.;)]|\Z|<conjunction>\s|<declaring>\b)")
    if not ending.match(place.following(mention)):
        return False
    return "then_letter" in roles or (is_naming and place.has_verb("calling"))


def _only_qualify(phrases: Sequence[Phrase], tokens: Sequence[str], names: Names) -> bool:
    """Nothing but small words and letters stands between the phrases."""
    between = (word for a, b in pairwise(phrases) for word in tokens[a.end : b.start])
    return all(
        word == LETTER or word[0].isdigit() or names.role(word) not in ("", "conjunction")
        for word in between
    )


def _subject(
    phrases: Sequence[Phrase], tail: Sequence[str], names: Names, heads: bool
) -> int | None:
    """Which phrase the clause is about. `heads` if it heads an equation that is set off."""
    if tail and names.is_a("valuing", tail[-1]):
        return len(phrases) - 1
    free = [at for at, each in enumerate(phrases) if not each.governor]
    aimed = [
        at
        for at, each in enumerate(phrases if heads and not tail else ())
        if names.is_a("aiming", each.governor) and not names.is_a("things", each.noun)
    ]
    return next(iter(free[-1:] + aimed), None)


def _names(place: Place) -> list[Name]:
    names, mention = place.names, place.group[0]
    if not mention.statement and _OPERATOR.match(place.following(mention)):
        return []
    tokens = tokens_of(clause := _clause(place))
    while tokens and tokens[-1] in ":=(.…":
        tokens.pop()
    if not tokens or names.role(tokens[-1]) in ("conjunction", "article"):
        return []
    is_label = names.pattern(r"(?<!\w)<label>\s*\Z").search(place.before[-16:])
    if is_label or not (phrases := phrases_in(tokens, names)):
        return []
    rest, is_set_off = tokens[phrases[-1].end :], bool(_SET_OFF.search(clause))
    tail = [word for word in rest if word != LETTER or not mention.statement]
    if rest and not _links(tail, place):
        return []
    if not rest:
        is_plain = not mention.statement and not is_set_off
        name = (
            _beside_letter(phrases, tokens, names)
            if is_plain
            else _beside_equation(place, phrases, tokens, is_set_off)
        )
        if name or is_plain:
            partner = _partner(phrases, tokens, names) if len(place.group) == 2 else []
            return [*partner, name] if name else []
    at = _subject(phrases, tail, names, is_set_off and bool(mention.statement))
    if at is None or not _only_qualify(phrases[at:], tokens, names):
        return []
    subject = phrases[at]
    if len(phrases) - at > 2 and not (rest or is_set_off or place.value(mention)):
        return []  # As in "the ordinate of the end of the line y = ax".
    if tokens[subject.end : subject.end + 1] == [LETTER]:
        return []  # It has its letter already.
    name = name_of(phrases[at:], tokens, names, clause[clause.rfind(subject.noun) :])
    is_declared = bool(tail) and not mention.statement and subject.has_article
    return [name] if _is_quantity(name) or (is_declared and not name.kinds) else []


def names_before(place: Place) -> list[Name]:
    """For the first letters in turn. One serves "the radii r and R", but not "the load P, l = 3"."""
    found, group = [] if place.is_listed else _names(place), place.group
    count = 1
    while len(found) == 1 and count < len(group):
        is_same_form = bool(group[count].statement) == bool(group[0].statement)
        if not are_alike(group[: count + 1]) and not (found[0].is_plural and is_same_form):
            break
        count += 1
    return found * count
