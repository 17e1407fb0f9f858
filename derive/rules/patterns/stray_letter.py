r"""A letter stands where a look-alike belongs: a for α, P for p, k for k′.

The text does not introduce it, or gives it another meaning, while the look-alike is at home in such
a place. One confusion is one finding, with all its places.

Fails:
    The load $Q$ sinks by the deflection $y$, so the work is $A = Q y / 2$. The stiffness $Q/y$ is
    $$c = Q/v$$

Passes:
    The load $Q$ sinks by the deflection $y$, so the work is $A = Q y / 2$. The stiffness $Q/y$ is
    $$c = Q/y$$
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from derive.computing.slips.edits import Slip
from derive.context.book import Book
from derive.context.patterns.formulas import Formulas, Irregularity
from derive.context.patterns.glyphs import Glyph
from derive.context.strays.odds import ALSO, ENOUGH, Odds, Suspicion
from derive.context.strays.respelling import respelled
from derive.context.strays.uses import Letter, Uses

#: Evidence in words: the first that applies to the printed letter, and to the other.
_AGAINST = {
    "it is another quantity elsewhere": "the text gives {wrong} another meaning",
    "it names a thing": "{wrong} names a point or a part",
    "nothing introduces it": "nothing introduces {wrong}",
}
_FOR = {
    "the line becomes homogeneous": "with {right} the line is homogeneous",
    "the words have the other, and no formula has": "line {line} has {right}, which no formula uses",
    "doubling of the places where the other has its noun": "line {line} has {right} for “{words}”",
    "the other is used next, undefined": "line {line} goes on with {right}",
    "among words": "the formula in line {line} has {right}",
    "the other has the same neighbours": "line {line} has {right} in such a place",
}


def _reason(found: Formulas, each: Suspicion) -> str:
    against, support = (
        next((words for name, words in table.items() if each.counts.get(name)), default)
        for table, default in ((_AGAINST, ""), (_FOR, "line {line} has {right}"))
    )
    witness = each.witness
    return (
        "{wrong} may stand for {right}: " + ", and ".join(filter(None, (against, support)))
    ).format(
        wrong=each.use.letter.shown,
        right=witness.letter.shown,
        line=found.sources.file_at(witness.start).line_and_column(witness.start)[0],
        words=witness.entry.words if witness.entry else "",
    )


def _irregularity(uses: Uses, each: Suspicion) -> Irregularity:
    use, splice = each.use, respelled(uses, each.use, each.witness)
    cause = f"{use.letter.shown} printed for {each.witness.letter.shown}"
    glyph = Glyph("letter", use.letter.base, use.start, use.end, use.letter.mark)
    repair = Slip((splice,), cause, 1.0, "symbol") if splice else None
    return Irregularity(use.printed, glyph, _reason(uses.formulas, each), repair)


def decide(found: Formulas, book: Book) -> Iterator[Irregularity]:
    uses = Uses(found)
    # A repair edits one file, so a confusion is gathered in each.
    confusions = defaultdict[tuple[int, Letter, Letter], list[Suspicion]](list)
    for each in filter(None, map(Odds(uses, book).likeliest, uses.all)):
        file = found.sources.file_at(each.use.start).base
        confusions[file, each.use.letter, each.witness.letter].append(each)
    best = {key: max(each.bits for each in group) for key, group in confusions.items()}
    for (file, wrong, right), group in confusions.items():
        # Of two letters that accuse one another, only one is wrong.
        if ENOUGH <= best[file, wrong, right] > best.get((file, right, wrong), ALSO):
            sure = [each.use for each in group if each.bits >= ENOUGH]
            places = [each for each in group if any(uses.are_near(each.use, e) for e in sure)]
            first, *others = sorted(places, key=lambda each: (each.bits < ENOUGH, each.use.start))
            also = tuple(_irregularity(uses, each) for each in others)
            yield replace(_irregularity(uses, first), also=also)
