"""What the words around a formula say of a structure and its load."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache

from derive.basics.regexes import regex
from derive.languages import mechanical_words, words_of
from derive.reading.document import Formula
from derive.reading.statements import Statement
from derive.reading.text import Text
from derive.reading.tokens import spell

#: So many characters before a formula may describe it, and so many are near enough for a query.
_REACH, _NEAR = 1500, 700
#: Words as short as "Here we have" leave it to the heading to name the quantity.
_CONNECTIVE = 16
#: So many clauses, its own among them, may name its quantity.
_RECENT = 4
#: In the prose, a formula that asserts something.
_CLAIM = "∎"
_SENTENCE = regex(
    r"(?<!\b[A-Za-z])(?<!\b[Ff]ig)(?<!\b(?:ft|in|lb|sq|Gl|Nr))(?<!\bAbb)[.!?]\s+(?=[A-ZÄÖÜÉ$(\d])|¶"
)
_AFTER_CLAIM = regex(f"(?<={_CLAIM})")
_MARKUP = regex(r"[\\{}*]|\\(?:mathrm|mbox|text)")


@dataclass(frozen=True)
class Mention:
    facet: str
    concept: str
    start: int
    end: int


@lru_cache(maxsize=256)
def _mentions(prose: str) -> list[Mention]:
    """Of two that overlap the first counts, or the longer: a moment of inertia is no moment."""
    found = [
        Mention(facet, concept, *match.span())
        for facet, entries in mechanical_words().concepts.items()
        for concept, pattern in entries.items()
        for match in pattern.finditer(prose)
    ]
    # A compound may name the body and more, as "Parabelbogen" does.
    bodies, kept = [each for each in found if each.facet == "body"], list[Mention]()
    for each in sorted(
        (m for m in found if m.facet != "body"), key=lambda each: (each.start, -each.end)
    ):
        last = kept[-1] if kept else None
        if not last or each.start >= last.end or (each.start, each.end) == (last.start, last.end):
            kept.append(each)
    return bodies + kept


@lru_cache(maxsize=256)
def _has_quantity(prose: str) -> bool:
    """Most clauses have none, and are spared the search for all the other words."""
    return any(each.search(prose) for each in mechanical_words().concepts["quantity"].values())


def concepts_in(prose: str) -> frozenset[str]:
    return frozenset(each.concept for each in _mentions(prose))


def may_be_mechanics(statement: Statement) -> bool:
    """A cheap test, which spares other texts all the rest."""
    formula = statement.formula
    titles = " ".join(heading.title for heading in formula.headings[-2:])
    prose = f"{titles} {formula.run_up} {formula.before} {statement.lead} {formula.after}"
    return bool(words_of()["mechanical"].search(prose))


def _in_prose(formula: Formula) -> str:
    printed = _MARKUP.sub("", spell(formula.tokens)).strip()
    if "=" not in printed and len(printed) < 16:
        return f"${printed.rstrip('.,')}${printed[len(printed.rstrip('.,')) :]}"
    # "The span l = 6 m" still declares its letter.
    datum = re.match(r"(\w{1,8})\s*=\s*[\d.,]*\s*[A-Za-z/ ]{0,6}$", printed)
    return (f"${datum[1]}$" if datum else _CLAIM) + "." * formula.ends_sentence


def _plain(prose: str) -> str:
    return " ".join(re.sub(r"(?<!\w)[*_]+|[*_]+(?!\w)|[{}]", "", prose).split())


def _lead_in(formula: Formula) -> str:
    """The prose since the formula before it, of which `before` holds only the end."""
    whole = "".join(each for each in formula.lead_in if isinstance(each, str))[-_REACH:]
    return max(formula.before, whole, key=len)


def _before(formulas: list[Formula], position: int) -> str:
    prose = _lead_in(formulas[position])
    while position and len(prose) < _REACH and "¶" not in prose:
        position -= 1
        prose = _lead_in(formulas[position]) + _in_prose(formulas[position]) + prose
    return prose.rpartition("¶")[2][-_REACH:]


def _after(formulas: list[Formula], position: int) -> str:
    """The rest of its sentence, short of what leads up to another formula."""
    prose = "." * formulas[position].ends_sentence + formulas[position].after
    for following in formulas[position + 1 : position + 12]:
        if len(following.before) > 200:
            break
        prose += _in_prose(following) + following.after
    if re.match(r"\s*(?:\.|\n\s*\n\s*[A-ZÄÖÜ][a-zäöü ])", prose):
        return ""
    rest, claim, _ = _SENTENCE.split(_plain(prose))[0].partition(_CLAIM)
    return mechanical_words().cues["joint"].split(rest)[0] if claim else rest


class Description:
    """For each facet, such as the supports or the load, the nearest words that speak of it count."""

    def __init__(
        self, text: Text, statement: Statement, position: int, reach: int = _REACH
    ) -> None:
        self._place = text, statement, position
        formulas, run = text.document.formulas, statement.run.formulas
        before = _plain(f"{_before(formulas, position)} {statement.lead}")
        after = _after(formulas, position + len(run) - 1)
        self._prose = f"{before} {_CLAIM} {after}"
        *earlier, sentence = _SENTENCE.split(before[-reach:].rstrip(". "))
        *clauses, own = _AFTER_CLAIM.split(sentence)
        # What follows an earlier formula, up to an "and", may belong to that one.
        if clauses and len(parts := mechanical_words().cues["joint"].split(own, 1)) > 1:
            clauses[-1], own = clauses[-1] + parts[0], parts[1]
        self._own, self._lead = f"{own} {_CLAIM} {after}", len(own)
        pieces = [piece for each in earlier for piece in _AFTER_CLAIM.split(each)] + clauses
        self._titles = [heading.title for heading in statement.formula.headings[-2:]]
        self._pieces = [self._own, *pieces[::-1], *self._titles[::-1]]
        self._follows_on = _CLAIM not in pieces[-1] if pieces else len(own) < _CONNECTIVE

    @cached_property
    def _mentions(self) -> list[list[Mention]]:
        return [_mentions(piece) for piece in self._pieces]

    @cached_property
    def quantities(self) -> frozenset[str]:
        """Those that its clause, the three before it or a heading name."""
        pieces = [*self._pieces[:_RECENT], *self._titles]
        found = (each for piece in filter(_has_quantity, pieces) for each in _mentions(piece))
        return frozenset(each.concept for each in found if each.facet == "quantity")

    @cached_property
    def near(self) -> Description:
        """What only the words close to it say."""
        return Description(*self._place, _NEAR)

    @cached_property
    def _facets(self) -> dict[str, list[frozenset[str]]]:
        """What each clause names, the nearest first."""
        return {
            facet: [frozenset(e.concept for e in own if e.facet == facet) for own in self._mentions]
            for facet in mechanical_words().concepts
        }

    @cached_property
    def _nearest(self) -> dict[str, frozenset[str]]:
        return {facet: next(filter(None, own), frozenset()) for facet, own in self._facets.items()}

    def nearest(self, facet: str) -> frozenset[str]:
        return self._nearest[facet]

    def own(self, facet: str) -> frozenset[str]:
        """What the formula's own clause names."""
        return self._facets[facet][0]

    @cached_property
    def bodies(self) -> frozenset[str]:
        """All that the words name, near or far."""
        return frozenset().union(*self._facets["body"])

    @cached_property
    def subjects(self) -> frozenset[str]:
        """The quantities of its own clause, or else of one just before that has no formula."""
        own, before, *_ = *self._facets["quantity"], frozenset[str]()
        return own if own or not self._follows_on else before

    @cached_property
    def announced(self) -> frozenset[str]:
        """The quantity that its clause names last before it, or else first after it."""
        named = [each for each in self._mentions[0] if each.facet == "quantity"]
        chosen = [each for each in named if each.start < self._lead][-1:] or named[:1]
        return frozenset(each.concept for each in named if each.start == chosen[0].start)

    @cached_property
    def is_hedged(self) -> bool:
        """It is offered as a rule of practice, or with an effect that the models leave out."""
        return any(map(mechanical_words().cues["hedge"].search, self._pieces[:2]))
