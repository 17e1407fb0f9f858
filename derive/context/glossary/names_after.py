"""A name after its letter: "l is the span", "b and h width and depth", a list of notation."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from derive.basics.regexes import regex
from derive.context.glossary.phrases import Name, Phrase, name_of, phrases_in, spelled, tokens_of
from derive.context.glossary.places import Place, are_alike
from derive.context.glossary.prose import FORMULA, LETTER, Mention
from derive.languages.quantities import Names

_LEAD = (
    r"(?:\^\{\w+\}|\s*[(\[][^()\n]{1,12}[)\]]|,? ?(?:\. ?){3,4}(?= <then_name> ))?"
    r"(?:(?P<sign>\s*(?:[=:—–|…]|-(?=\s)|\.(?: ?\.)+))"
    r"|,?\s+(?:<filler>\s+)?(?P<verb><then_name>)(?=\s))?"
    r"\s*(?:(?:<filler>|<respectively>)\s+)*"
)
_CLAUSE_END = regex(rf"[;¶{FORMULA}]|\n\s*\n|\t|(?<=\w{{3}})\.\s+[A-ZÄÖÜÉ]")
_NEXT_ITEM = rf"(?:,|\b<conjunction>(?!\w)|\n)\s*(?:\w+\s+)?{LETTER}"
_OPERATOR = regex(rf"(?:[{LETTER}\d)] ?[-+–−·•×/:] ?|[{LETTER}\d}}]|{LETTER} )\Z")
_ITEM = rf"{LETTER}\s+<article>\b"
_LONGEST_CLAUSE = 20


def _is_free(place: Place) -> bool:
    """No noun, sign or preposition has a claim on the first letter."""
    if _OPERATOR.search(place.before[-6:]):
        return False
    word, names = "".join(tokens_of(place.before[-30:])[-1:]), place.names
    if not word[:1].isalpha() or names.is_a("naming", word) or names.is_a("declaring", word):
        return True
    return names.role(word) in ("conjunction", "then_letter", "filler")


def _is_in_series(place: Place) -> bool:
    """In "l the span, w the load" the verb may never come."""
    pattern = place.names.pattern
    return bool(
        pattern(rf"[^{LETTER}.]*[,;]\s*{_ITEM}").match(place.after)
        or pattern(rf"{_ITEM}(?:[^.]|\. [a-z])*(?:[,;]|\s<conjunction>)\s*\Z").search(place.before)
    )


def _clause(place: Place, lead: re.Match[str]) -> str:
    """The words that may speak of the letter, and of nothing else."""
    is_equation, gap = bool(place.group[-1].statement), lead[0]
    fills_cell = place.is_listed or place.before.rstrip(" \n").endswith("\t")
    if "\t\n" in gap or ("\t" in gap and not fills_cell):
        return ""
    if "\n\n" in gap and not is_equation and "=" not in gap:
        return ""
    clause = _CLAUSE_END.split(place.after[lead.end() :], maxsplit=1)[0]
    if is_equation and (lead["verb"] or lead["sign"] or ("\n" in gap and not clause[:1].islower())):
        return ""
    return clause if clause[:1].isalpha() else ""


def _declares(place: Place, lead: re.Match[str], tokens: Sequence[str], first: Phrase) -> bool:
    names, group = place.names, place.group
    if names.is_a("oblique", tokens[0]) and not names.is_a("filler", lead["verb"] or ""):
        is_after_verb = names.pattern(r"\b<then_name>\s+\Z").search(place.before[-14:])
        if not is_after_verb or names.is_a("genitive", tokens[0]):
            return False
    if place.is_listed:
        return (
            first.has_article
            or bool(lead[0].strip())
            or not names.is_a("counted", spelled(tokens[:2]))
        )
    if tokens[first.end : first.end + 1] == [LETTER]:
        return False  # It has its own letter.
    if lead["sign"]:
        return True
    if not first.has_article:
        is_list = len(group) > 1 and not any(each.statement for each in group[-2:])
        return is_list and place.has_verb("declaring")
    return bool(lead["verb"]) or place.has_verb("declaring") or _is_in_series(place)


def _items(phrases: Sequence[Phrase], tokens: Sequence[str], names: Names) -> list[int]:
    """The phrases that begin a further name, as "depth" does in "width and depth"."""
    found = []
    for at, (last, each) in enumerate(pairwise(phrases), 1):
        joint = tokens[last.end : each.start - each.has_article]
        roles = {names.role(word) or word for word in joint}
        if roles and roles <= {",", "conjunction"} and not each.governor:
            if not each.kinds and "conjunction" not in roles:
                break  # The comma begins another clause.
            found.append(at)
    return found


def _names(place: Place) -> list[Name]:
    names = place.names
    lead = names.pattern(_LEAD).match(place.after)
    assert lead
    clause = _clause(place, lead)
    tokens = tokens_of(re.split(r"[:(]", clause)[0])[:_LONGEST_CLAUSE]
    if not tokens or names.role(tokens[0]) not in ("", "article"):
        return []
    is_bare = not (names.role(tokens[0]) or lead["sign"] or place.is_listed or place.group[1:])
    phrases = [] if is_bare else phrases_in(tokens, names)
    if not phrases or phrases[0].start > 1 or not _declares(place, lead, tokens, phrases[0]):
        return []
    own = names.pattern(_NEXT_ITEM).split(clause)[0]
    starts = [0, *_items(phrases, tokens, names)][: len(place.group)]
    found = [name_of(phrases[at:], tokens, names, own) for at in starts]
    if not (phrases[0].has_article or lead["sign"] or place.is_listed or found[0].is_plural):
        return found if len(found) > 1 and found[0].kinds else []  # Not "x and y are constant".
    is_evident = phrases[0].has_article or (place.is_listed and lead["sign"])
    is_evident = is_evident and found[0].words
    return found if found[0].kinds or (is_evident and not place.group[-1].statement) else []


def names_after(place: Place) -> dict[Mention, Name]:
    found, group = _names(place), place.group
    if not found:
        return {}
    # In "at the pressure p, x the dryness" the list is none.
    own = group
    if not place.is_listed and not _is_free(place):
        own = [] if are_alike(group) else group[max(len(group) - len(found), 1) :]
    if len(found) != len(own):
        if found[0].is_plural or are_alike(own):
            found = found[:1] * len(own)
        else:
            own = own[-1:] if len(found) == 1 else []
    return dict(zip(own, found, strict=False))
