"""One measure for a leaf that departs from its pattern: how much likelier a slip is than a variant.

Authors vary their formulas far oftener than printers do. So the evidence is counted in bits, and
must outweigh the odds that the change is meant.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from math import inf, log2
from operator import itemgetter
from typing import NamedTuple

from derive.computing.slips.confusions import look_alikes
from derive.computing.slips.edits import Slip
from derive.context.patterns.formulas import Formulas, Irregularity, Printed
from derive.context.patterns.glyphs import Glyph
from derive.context.patterns.trees import TERMS, Name

#: With so many bits, about half of the departures in proofread books are misprints.
_ENOUGH = 4.8
#: What a tie is worth, and what a slip costs that is seldom made.
_TIE, _SELDOM = 2, 3
_DIFFERENTIALS = ({"d", "partial"}, {"delta", "partial"})
#: The passage, in leaves to each side.
_REACH = 600


class Departure(NamedTuple):
    printed: Printed
    at: int
    right: Name
    #: Where the book has it right, or in words what its siblings show.
    model: Glyph | str
    #: The leaves that align, and how often the book prints the pattern.
    agreeing: int
    witnesses: int
    #: What else the pattern keeps in step or apart, less the other exceptions to it.
    ties: int
    #: The right leaf is missing before this one.
    is_lost: bool = False


@lru_cache(maxsize=4096)
def _cost(wrong: Name, right: Name) -> float:
    """Infinite where no one slip turns a name into the other. Lost marks are the commonest slips."""
    changed, pair = [a != b for a, b in zip(wrong, right, strict=True)], {wrong.text, right.text}
    if sum(changed) > 1:
        return 0 if str(wrong).replace("^", "_") == str(right).replace("^", "_") else inf
    if pair != {")"} and not all(map(str.isalpha, pair)):
        return inf
    # F for f is an author's usual way to name another function, while C and c look the same.
    is_alike = right.text in look_alikes(wrong.text) or pair in _DIFFERENTIALS
    is_alike &= len({text.lower() for text in pair}) > 1 or not pair.isdisjoint("cosuvwxz")
    return 0 if is_alike or not wrong[changed.index(True)] else _SELDOM


def _custom(found: Formulas, each: Departure) -> float:
    """How much oftener the passage has the right name than the printed, alone and so placed."""
    book, at = found.leaves, found.starts[each.printed] + each.at
    passage, right = book[max(at - _REACH, 0) : at + _REACH], found.codes.get(each.right, "\0")
    settings = (("", ""), (book[at - 1 : at], book[at + 1 : at + 2]))
    count = passage.count
    return sum(log2((count(a + right + b) + 1) / count(a + book[at] + b)) for a, b in settings) / 2


def _would_repeat(each: Departure) -> bool:
    """Mended, (y - x)(y - z) would have one factor twice, and so would m p."""
    tree, at = each.printed.tree, each.at
    names = [*tree.names[:at], each.right, *tree.names[at + 1 :]]
    near = [(i, i + 1) for i in (at - 1, at, at + 1) if tree.shape[i : i + 1] == "a"]
    rows = (near, *(spans for level, spans in tree.siblings if level >= TERMS))
    parts = ((names[a:b], row) for row in rows for a, b in row if a <= at < b)
    return any([names[a:b] for a, b in row].count(own) > 1 for own, row in parts)


def _bits(found: Formulas, each: Departure) -> float:
    tree = each.printed.tree
    bits = log2(max(each.agreeing, 1)) + log2(each.witnesses) / 2 + _TIE * each.ties
    cost = 0 if each.is_lost else _cost(tree.names[each.at], each.right)
    is_operand = each.is_lost or tree.shape[each.at] in "ad)"
    if bits - cost < _TIE or each.agreeing < 2 + each.is_lost or not is_operand:
        return 0
    if each.is_lost or _would_repeat(each):
        return bits * each.is_lost
    custom = _custom(found, each)
    # That a name is common in its passage is less of an excuse where the pattern itself repeats it.
    is_repeated = each.ties > (1 if cost or each.right.text == tree.names[each.at].text else 0)
    return bits - cost + max(custom, min(custom + _TIE * is_repeated, 0))


def _repair(found: Formulas, each: Departure) -> Slip | None:
    glyph, wrong = each.printed.tree.glyphs[each.at], each.printed.tree.names[each.at]
    old, new = found.spelling(glyph), found.spelling_of(each.right, each.printed)
    if each.is_lost:
        return found.edit(glyph.start, glyph.start, f"{new} ", "a sign lost")
    if old == str(wrong) and re.fullmatch(r".'*(_.)?(\^.)?", str(each.right), re.A):
        new = str(each.right)
    repair = found.edit(glyph.start, glyph.end, new, f"{wrong} printed for {each.right}")
    return repair if new and glyph.kind == "letter" else None


def unlikely(found: Formulas, departures: Iterable[Departure]) -> Iterator[Irregularity]:
    """Those that are hardly meant, and of those from one pattern only the likeliest misprint."""
    weighed = [(bits, each) for each in departures if (bits := _bits(found, each)) >= _ENOUGH]
    best = {(each.printed, each.model): each for _, each in sorted(weighed, key=itemgetter(0))}
    for each in best.values():
        tree, reason = each.printed.tree, each.model
        if isinstance(reason, Glyph):
            reason = f"line {found.line_of(reason)} has the same with {each.right} for {tree.names[each.at]}"
        yield Irregularity(each.printed, tree.glyphs[each.at], reason, _repair(found, each))
