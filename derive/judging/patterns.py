"""Query what looks odd in print. Nothing is computed, so nothing is accused."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from functools import partial

from derive.claims import UNDECIDED, Verdict
from derive.computing.comparing.findings import Finding
from derive.computing.consequence.unknowns import has_differentials
from derive.computing.slips.edits import Slip
from derive.context.assumptions import PATTERN
from derive.context.book import Book
from derive.context.judged import Judged
from derive.context.patterns.formulas import Formulas, Irregularity
from derive.context.patterns.glyphs import clauses
from derive.errors import Undecidable
from derive.judging.asking import name_of
from derive.judging.guards import Guard
from derive.rules.patterns import (
    bracket,
    derivative_form,
    differential_order,
    integral_form,
    lost_sign,
    parallel,
    repetition,
    requoted,
    stray_letter,
)

#: The first that speaks of a claim has the word.
PATTERN_RULES = (
    bracket,
    lost_sign,
    derivative_form,
    integral_form,
    repetition,
    parallel,
    requoted,
    differential_order,
)

_OPEN = (*UNDECIDED, Verdict.GIVEN)


def irregularities(book: Book, guard: Guard) -> list[tuple[str, Irregularity]]:
    """Each with the name of its rule."""
    if PATTERN.name in book.text.stated("distrust"):
        return []
    formulas, found = Formulas(book.text, book.glossary), []
    searches = {rule: rule.decide(formulas) for rule in PATTERN_RULES}
    searches[stray_letter] = stray_letter.decide(formulas, book)
    for rule, search in searches.items():
        name = name_of(rule)
        with suppress(Undecidable):
            odd: list[Irregularity] = guard(f"pattern {name}", partial(list, search))
            found += [(name, each) for each in odd]
    return found


def _new_claim(odd: Irregularity, name: str) -> Judged:
    """For an expression that asserts nothing."""
    glyphs = odd.printed.glyphs if odd.printed else [odd.glyph]
    own = (row for row in clauses(glyphs) if row[0].start <= odd.glyph.start <= row[-1].end)
    row = next(own, glyphs)
    start, end = min(glyph.start for glyph in row), max(glyph.end for glyph in row)
    return Judged(name, start, end, Finding(Verdict.UNCHECKED, ""))


def _repair(places: list[Irregularity]) -> Slip | None:
    """Of all the places, or of none."""
    slips = [each.repair for each in places if each.repair]
    splices = tuple(sorted(splice for slip in slips for splice in slip.splices))
    return replace(slips[0], splices=splices) if len(slips) == len(places) else None


def _query(each: Judged, rule: str, places: list[Irregularity]) -> None:
    odd = places[0]
    if places[1:]:
        each.places = tuple(sorted((place.glyph.start, place.glyph.end) for place in places))
    each.query = Finding(Verdict.ERRATUM, odd.reason)
    if each.finding.verdict != Verdict.UNREAD:
        each.finding = Finding(Verdict.UNCHECKED, f"it may be misprinted: {odd.reason}")
    each.rule, each.remedy, each.assumptions = rule, _repair(places), (PATTERN,)
    each.case = each.true = each.posed = None


def _is_open(each: Judged) -> bool:
    """A proof by differentiating takes the letters that vary from the print, misprints and all,
    and a standard result takes any letter for the one that it needs.
    """
    if each.finding.verdict in _OPEN or each.rule == "standard-formula":
        return not each.query
    statement = each.statement
    if not statement or not each.finding.holds or not each.premises:
        return False
    return any(side.node and has_differentials(side.node) for side in statement.sides)


def query_irregularities(
    found: list[tuple[str, Irregularity]], judged: list[Judged]
) -> list[Judged]:
    """All the claims. One that is decided or queried already stays as it is."""
    ordered = sorted(judged, key=lambda each: each.start)
    claims, counts = list(judged), Counter[str]()

    def claims_at(odd: Irregularity) -> list[Judged]:
        last = bisect_right(ordered, odd.glyph.start, key=lambda each: each.start)
        # A side of a chain belongs to two links.
        return [each for each in ordered[max(last - 3, 0) : last] if odd.glyph.start < each.end]

    for rule, first in found:
        places = [odd for odd in (first, *first.also) if all(map(_is_open, claims_at(odd)))]
        # The other places are less sure. They stand or fall with the first.
        if not places or any(each.finding.holds for each in claims_at(first) if not _is_open(each)):
            continue
        odd = places[0]
        # A later line that follows only because it has the same slip must change with it.
        places += [
            other
            for other in first.also
            if other not in places and all(each.finding.holds for each in claims_at(other))
        ]
        place, own = odd.glyph.start, claims_at(odd)
        if not own:
            counts[rule] += 1
            own = [_new_claim(odd, f"{rule}:print:{counts[rule]}")]
            ordered.insert(bisect_right(ordered, own[0].start, key=lambda each: each.start), own[0])
            after = next((at for at, each in enumerate(claims) if each.start > place), len(claims))
            claims.insert(after, own[0])
        _query(own[0], rule, places)
    return claims
