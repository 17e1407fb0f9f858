"""The slips that change a term's dimension, listed without a value to sift them by."""

from __future__ import annotations

from collections.abc import Iterator

from derive.basics.regexes import regex
from derive.computing.slips.catalogue import Cause
from derive.computing.slips.confusions import letter_slip
from derive.computing.slips.edits import Print, Slip, Slips
from derive.computing.slips.shapes import body_of, reshapings
from derive.computing.slips.terms import lost_factor
from derive.computing.trees import of_kind, symbols_in, with_parents
from derive.reading.formulas.nodes import Node, product

_SCRIPT = regex(r"\\?[^\W\d_]+([_^])\{?([2-4])\}?")
#: No higher exponent is tried.
_HIGHEST = 6


def _marks(node: Node, source: Print, pool: list[str]) -> Iterator[Slip]:
    """l₂ for l² and the reverse, and a dot, where the text has the letter both with and without one."""
    stem, bar, index = node.value.partition("_") if node.kind == "sym" else ("", "", "")
    if found := _SCRIPT.fullmatch(source.of(node)):
        place = node.start + found.start(1), node.start + found.end(1)
        if stem in pool:
            yield Slip.of(Cause.EXPONENT_AS_INDEX, (*place, "^"))
        elif node.kind == "pow" and f"{node.args[0].value}_{found[2]}" in pool:
            yield Slip.of(Cause.INDEX_AS_EXPONENT, (*place, "_"))
    for other, cause in (
        (f"{stem}dot", Cause.DOT_LOST),
        (stem.removesuffix("dot"), Cause.DOT_ADDED),
    ):
        if stem not in ("", other) and (name := other + bar + index) in source.spellings:
            slip = Slip.of(cause, (node.start, node.end, f" {source.spellings[name]}"))
            yield slip.making(node, 0, Node("sym", (), name))


def _lost_factors(node: Node, source: Print, pool: list[str]) -> Iterator[Slip]:
    for name in (name for name in pool if name in source.spellings and name not in node.symbols):
        for slip in lost_factor(node, source.spellings[name], False):
            yield slip.making(node, 0, product(node, Node("sym", (), name)))


def of_degree(
    sides: tuple[Node, ...],
    terms: tuple[Node, ...],
    source: Print,
    pool: list[str],
    factors: list[str],
) -> Iterator[Slip]:
    """Those in some `terms` of the sides. The `pool` may have been meant, and the `factors` lost.

    Some letter or other would give any dimension, so only those that look alike are exchanged.
    """
    printed = symbols_in(*terms)
    costs = ((name, letter_slip(own, name)[1]) for name in pool for own in printed if own != name)
    alike = [name for name, cost in costs if cost <= Cause.LETTER_MISREAD.cost]
    alike += ["l"] * ("l" in factors)
    for slip in Slips(terms, source, list(dict.fromkeys(alike)), None):
        is_misread = slip.kind == "symbol" and slip.cost <= Cause.LETTER_MISREAD.cost and slip.tree
        if is_misread or (slip.kind == "exponent" and not slip.value > _HIGHEST):
            yield slip
    if of_kind("root", *sides):
        yield from (slip for slip in reshapings(sides, source) if slip.cause == Cause.ROOT.words)
    for node, parent in with_parents(*terms):
        if 0 <= node.start < node.end:
            yield from _marks(node, source, pool)
            is_whole = parent is None or parent.kind in ("add", "frac", "root", "call")
            if is_whole and body_of(node).kind not in ("add", "frac", "call"):
                yield from _lost_factors(body_of(node), source, factors)
