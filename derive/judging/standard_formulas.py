"""Hold the formulas of a text against the standard results of mechanics."""

from __future__ import annotations

from contextlib import suppress
from functools import partial

from derive.claims import Verdict
from derive.context.assumptions import STANDARD
from derive.context.book import Book, sides_of
from derive.context.judged import Judged
from derive.context.structures import may_be_mechanics
from derive.errors import Undecidable
from derive.judging.guards import Guard
from derive.reading.statements import Statement

#: A text that names a letter as one of these is about mechanics, at least near that letter.
_MECHANICAL = frozenset(
    """force strength modulus couple work power mass velocity acceleration angular_velocity
    revolutions teeth pitch inertia spring_rate gyration friction""".split()
)
#: In characters of prose.
_NEAR = 3000


def _places(book: Book) -> set[int]:
    """The stretches of the prose in or after which such a letter is named."""
    entries = (each for own in book.glossary.entries.values() for each in own)
    return {e.since // _NEAR + later for e in entries if e.kinds & _MECHANICAL for later in (0, 1)}


def _is_mechanics(statement: Statement, book: Book) -> bool:
    """A cheap test, which spares other texts all the rest."""
    place = book.glossary.prose.position(statement.start) // _NEAR
    return place in book.once(_places) or may_be_mechanics(statement)


def _is_open(each: Judged) -> bool:
    """What follows from the text's own premises may still be borne out without them."""
    if each.finding.holds:
        return each.rule == "consequence" and not each.other_reading
    is_undecided = each.finding.verdict in (Verdict.GIVEN, Verdict.UNCHECKED)
    return is_undecided and not each.query and each.rule != "model"


def recognise(book: Book, judged: list[Judged], guard: Guard) -> None:
    """In place. A claim that is false or queried already stays as it is."""
    if STANDARD.name in book.text.stated("distrust"):
        return
    links: dict[Statement, list[Judged]] = {}
    for each in judged:
        if each.statement:
            links.setdefault(each.statement, []).append(each)
    # The names of the claims that rest on the mechanics alone.
    borne_out: set[str] = set()
    for statement, own in links.items():
        for index, (each, relation) in enumerate(zip(own, statement.relations, strict=False)):
            sides = sides_of(statement, index)
            is_clear = not any(side.unclear for side in statement.sides[index : index + 2])
            follows = each.finding.holds and borne_out.issuperset(each.premises)
            if not follows and relation.sign == "=" and _is_open(each) and is_clear:
                if sides and any(s.symbols for s in sides) and _is_mechanics(statement, book):
                    from derive.judging.standard_links import judge_link

                    with suppress(Undecidable):
                        guard(f"standard {each.name}", partial(judge_link, each, index, book))
            if follows or (each.finding.holds and each.finding.basis == "mechanics"):
                borne_out.add(each.name)
