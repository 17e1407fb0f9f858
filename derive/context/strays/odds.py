"""One measure of whether a letter stands for another: the odds for a slip, in bits.

The weights were set by reason, and then moved by a logistic fit of the stray letters that
proofreading found in some articles against all their other letters.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from math import log2

from derive.computing.slips.confusions import Likeness, likeness
from derive.context.book import Book
from derive.context.dimensions import is_homogeneous, trees_of
from derive.context.strays import evidence
from derive.context.strays.evidence import Counts
from derive.context.strays.uses import ONE, Letter, Use, Uses
from derive.reading.formulas.nodes import Node

_BITS: dict[str, float] = {
    "in a formula": -5.4,
    "in a series": -3.2,
    "in a word, or among points": -2.7,
    "it is a digit": -3.4,
    "nothing introduces it": 0.2,
    "but its fellows are introduced": 2,
    "doubling of its formulas": -0.3,
    "doubling of the way to its introduction": 0.2,
    "it names a thing": 1.8,
    "it has the same neighbours": -0.8,
    "it has the same term": -2.2,
    "its exponent is the other's index": 2,
    "only it is introduced": -1.2,
    "doubling of the way to the other": -0.8,
    "the words have the other, and no formula has": 4.2,
    "the other is used next, undefined": 3,
    "the other has the same neighbours": 1.8,
    "the other has the same term": 1.1,
    "the other has the same equation": 0.3,
    "that is the formula of another case": -3.1,
    "its term has the other's mark": 3.1,
    "the other is in its term": -1.7,
    "both belong to this equation": -2,
    "it would define itself": -2.7,
    "the other has an equation already": -0.7,
    "the line becomes homogeneous": 3,
    "the line would be inhomogeneous": -3,
    "among words": -5.4,
    "it is explained for a formula that lacks it": 1.5,
    "it names a quantity here": 0.9,
    "it names a thing here": -1.2,
    "doubling of the way to a formula with it": 0.2,
    "doubling of its mentions": -0.6,
    "it is another quantity elsewhere": 1.1,
    "it has the same noun elsewhere": -2,
    "doubling of the way to a formula with the other": -0.5,
    "that formula wants the other explained": 0.9,
    "doubling of the places where the other has its noun": 1.2,
    "the other is of its kind": 1.4,
    "the other is of another kind": -2.6,
    "the other is named beside it": -0.6,
    Likeness.SHAPE.value: 3.7,
    Likeness.ROUGH.value: 2,
    Likeness.SIZE.value: 2.7,
    Likeness.CASE.value: 1,
    Likeness.MARK_LOST.value: 1.6,
    Likeness.INDEX.value: 5.4,
    "doubling of the other equations that have both": -0.7,
    "Greek for Latin": -2.4,
    "Latin for Greek in ordinary text": 2.1,
    "doubling of a long text": -1.4,
    "other letters have its index": -3,
    "its equation has its kin": -1.2,
    "it continues an alphabet": -2.5,
    "the text names both, and alike": -2.5,
    "it is new, and a formula takes it up": -3.3,
}
#: The odds that make a finding, and those that make another place of it.
ENOUGH, ALSO = 0, -1.5
#: A text with more uses of letters than this has more coincidences, and no more slips. Past twice
#: as many, only a letter that is rare in its passage has a chance, and no other is tried.
_LONG, _RARE = 1000, 2


def _bits(counts: Counts) -> float:
    return sum([_BITS[name] * count for name, count in counts.items() if count])


@dataclass(frozen=True)
class Suspicion:
    use: Use
    #: The use of the other letter that speaks most for it.
    witness: Use
    counts: Counts

    @property
    def bits(self) -> float:
        return _bits(self.counts)


def _dimensions(book: Book, suspicion: Suspicion) -> Counts:
    use, statements = suspicion.use, book.text.statements
    last = bisect_right(statements, use.start, key=lambda each: each.start)
    # An equation may give a letter a new meaning, for which another index would fit as well.
    is_defined = use.is_subject and use.letter.base == suspicion.witness.letter.base
    if not last or is_defined or use.start >= (statement := statements[last - 1]).end:
        return {}

    def mend(node: Node) -> Node | None:
        is_it = node.kind in ("sym", "num") and node.start <= use.start < node.end
        return Node("sym", (), suspicion.witness.name, node.start, node.end) if is_it else None

    before = is_homogeneous(book, statement)
    if before is not False and suspicion.bits < ALSO:
        return {}
    after = is_homogeneous(book, statement, [tree.rewrite(mend) for tree in trees_of(statement)])
    return {
        "the line becomes homogeneous": before is False and after is True,
        "the line would be inhomogeneous": before is not False and after is False,
    }


class Odds:
    def __init__(self, uses: Uses, book: Book) -> None:
        self._uses, self._book = uses, book
        self._length = log2(max(len(uses.all) / _LONG, 1))
        self._alike = cache(self._find_alike)

    def _find_alike(self, letter: Letter) -> list[Letter]:
        others = self._uses.of
        close = (e for e in others if (e.base == letter.base) != (e.mark == letter.mark))
        return [e for e in close if e != ONE and likeness(letter, e)]

    def _is_usual_index(self, use: Use) -> bool:
        """As the i of a general term is."""
        kin = (e for e in self._uses.of if e.mark == use.letter.mark and e != use.letter)
        turns = {other.turn for each in kin for other in self._uses.near(each, use)}
        return use.letter.mark[1:].isalpha() and bool(turns - {use.turn})

    def _against(self, use: Use, own: list[Use], others: list[Use], counts: Counts) -> Suspicion:
        weigh = evidence.other_in_formula if use.printed else evidence.other_among_words
        (theirs, witness), right = weigh(self._uses, use, others), others[0].letter
        is_greek, would_be = (len(each.sign) > 1 for each in (use.letter, right))
        like = likeness(use.letter, right)
        assert like
        both = {e.equation for e in own if right in e.equation.letters} - {use.equation}
        theirs |= {
            like.value: 1,
            "doubling of the other equations that have both": log2(1 + min(len(both), 3)),
            "other letters have its index": like == Likeness.INDEX and self._is_usual_index(use),
            "Greek for Latin": is_greek and not would_be,
            "Latin for Greek in ordinary text": would_be and not is_greek and not use.is_typeset,
        }
        return Suspicion(use, witness or evidence.nearest(use, others) or use, counts | theirs)

    def suspicions(self, use: Use) -> Iterator[Suspicion]:
        """One for each letter that it may stand for, by the print alone."""
        uses = self._uses
        if use.start == use.end or not self._alike(use.letter):
            return
        if self._length > 1 and uses.count_near(use) > _RARE:
            return
        own = [] if use.letter == ONE else uses.near(use.letter, use)
        counts = (evidence.in_formula if use.printed else evidence.among_words)(uses, use, own)
        counts["doubling of a long text"] = self._length
        for right in self._alike(use.letter):
            if others := uses.near(right, use):
                yield self._against(use, own, others, counts)

    def likeliest(self, use: Use) -> Suspicion | None:
        """None if even that is below `ALSO`. Dimensions are dear, so only it is held to them."""
        found = max(self.suspicions(use), key=lambda each: each.bits, default=None)
        if found and use.printed and found.bits >= ENOUGH - _BITS["the line becomes homogeneous"]:
            found = replace(found, counts=found.counts | _dimensions(self._book, found))
        return found if found and found.bits >= ALSO else None
