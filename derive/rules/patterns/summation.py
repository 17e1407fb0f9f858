r"""Among sums with a bare Σ, a term of the same form in the letter summed over has a Σ too.

Fails:
    $$\sum a\,x'\,x'' + \sum b\,x''\,x''' + c\,x\,x' = 0$$

Passes:
    $$\sum a\,x'\,x'' + \sum b\,x''\,x''' + \sum c\,x\,x' + k\,u\,v = 0$$
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from derive.context.patterns.formulas import Formulas, Oddity
from derive.context.patterns.glyphs import Row, shape, sides, terms


def _letters(row: Row) -> set[str]:
    return {glyph.text for glyph in row if glyph.kind == "letter"} - {"d", "partial"}


def decide(found: Formulas) -> Iterator[Oddity]:
    for printed in found.all:
        if sum(glyph.text == "sum" for glyph in printed.glyphs) < 2:
            continue
        every = [t for clause in printed.clauses for side in sides(clause) for t in terms(side)]
        sums = [
            t for t in every if t[0].text == "sum" and t[1:] and t[1].text not in ("sub", "sup")
        ]
        bare = [t for t in every if all(glyph.text != "sum" for glyph in t)]
        inside = Counter(letter for term in sums for letter in _letters(term))
        outside = Counter(letter for term in bare for letter in _letters(term))
        forms = {shape(term[1:]): term[0] for term in sums}
        shapes = Counter(map(shape, bare))
        # Several of one form are a sum that is written out.
        for term in (each for each in bare if shapes[shape(each)] == 1):
            summed = sorted(x for x in _letters(term) if inside[x] > 1 and outside[x] == 1)
            if summed and len(term) > 2 and (sign := forms.get(shape(term))):
                start = term[0].start
                repair = found.edit(start, start, found.spelling(sign) + " ", "a Σ lost")
                reason = f"all the other terms in {summed[0]} are summed"
                yield Oddity(printed, term[0], reason, repair)
