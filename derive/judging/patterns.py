"""Query what looks odd in print. Nothing is computed, so nothing is accused."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from contextlib import suppress
from functools import partial

from derive.claims import UNDECIDED, Verdict
from derive.computing.comparing.findings import Finding
from derive.computing.consequence.unknowns import has_differentials
from derive.context.assumptions import PATTERN
from derive.context.glossary.glossary import Glossary
from derive.context.judged import Judged
from derive.context.patterns.formulas import Formulas, Irregularity
from derive.context.patterns.glyphs import clauses
from derive.errors import Undecidable
from derive.judging.asking import name_of
from derive.judging.guards import Guard
from derive.reading.text import Text
from derive.rules.patterns import (
    bracket,
    derivative_form,
    differential_order,
    integral_form,
    lost_sign,
    parallel,
    repetition,
    requoted,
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


def irregularities(text: Text, glossary: Glossary, guard: Guard) -> list[tuple[str, Irregularity]]:
    """Each with the name of its rule."""
    if PATTERN.name in text.stated("distrust"):
        return []
    formulas, found = Formulas(text, glossary), []
    for rule in PATTERN_RULES:
        name = name_of(rule)
        with suppress(Undecidable):
            odd: list[Irregularity] = guard(f"pattern {name}", partial(list, rule.decide(formulas)))
            found += [(name, each) for each in odd]
    return found


def _new_claim(odd: Irregularity, name: str) -> Judged:
    """For an expression that asserts nothing."""
    own = (
        row for row in clauses(odd.printed.glyphs) if row[0].start <= odd.glyph.start <= row[-1].end
    )
    row = next(own, odd.printed.glyphs)
    start, end = min(glyph.start for glyph in row), max(glyph.end for glyph in row)
    return Judged(name, start, end, Finding(Verdict.UNCHECKED, ""))


def _query(each: Judged, rule: str, odd: Irregularity) -> None:
    each.query = Finding(Verdict.ERRATUM, odd.reason)
    if each.finding.verdict != Verdict.UNREAD:
        each.finding = Finding(Verdict.UNCHECKED, f"it may be misprinted: {odd.reason}")
    each.rule, each.remedy, each.assumptions = rule, odd.repair, (PATTERN,)
    each.case = each.true = each.posed = None


def _is_open(each: Judged) -> bool:
    """A proof by differentiating takes the letters that vary from the print, misprints and all."""
    if each.finding.verdict in _OPEN:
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
    for rule, odd in found:
        place = odd.glyph.start
        last = bisect_right(ordered, place, key=lambda each: each.start)
        # A side of a chain belongs to two links.
        own = [each for each in ordered[max(last - 3, 0) : last] if place < each.end]
        if not all(map(_is_open, own)):
            continue
        if not own:
            counts[rule] += 1
            own = [_new_claim(odd, f"{rule}:print:{counts[rule]}")]
            ordered.insert(bisect_right(ordered, own[0].start, key=lambda each: each.start), own[0])
            after = next((at for at, each in enumerate(claims) if each.start > place), len(claims))
            claims.insert(after, own[0])
        _query(own[0], rule, odd)
    return claims
