"""Edits that make a claim true, but leave something that no author would have written."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise

from derive.computing.comparing.links import Link
from derive.computing.slips.edits import Print, Slip
from derive.computing.trees import adjacent_factors, numbers_in
from derive.reading.formulas.nodes import Node, unsigned

_MOST_TRAILING_ZEROS = 2


def _bare(node: Node) -> Node:
    while node.kind in ("group", "angle", "about", "pos"):
        node = node.args[0]
    return node


def _is(node: Node, *digits: str) -> bool:
    node = _bare(unsigned(node)[1])
    return node.kind == "num" and node.value.plain in digits


def _factors(node: Node) -> tuple[Node, ...]:
    return node.args if node.kind == "mul" else (node,)


def _of_product(factors: Sequence[Node]) -> Iterator[bool]:
    for first, second in pairwise(factors):
        yield first.kind == second.kind == "sym" and first.key == second.key  # y y
        yield _is(first, "1") and second.kind == "sym"  # 1 p
        if first.kind == "num" and second.kind == "frac":  # 2 · 1/2p
            yield any(first.key == factor.key for factor in _factors(second.args[1]))
    yield any(_is(factor, "0") for factor in factors)


def _of_fraction(above: Node, below: Node) -> Iterator[bool]:
    yield _is(above, "0")
    yield _is(below, "1")
    yield above.key == below.key
    # 2/2p and b²/b. Numbers that are put into a formula are left to cancel.
    if above.kind != "mul" and not (above.closed and below.closed):
        base = above.args[0] if above.kind == "pow" else above
        yield any(factor.key in (above.key, base.key) for factor in _factors(below))
    yield above.kind == "frac" and below.kind == "num"


def _at(node: Node) -> Iterator[bool]:
    if node.kind == "mul":
        yield from _of_product(node.args)
    elif node.kind == "frac":
        yield from _of_fraction(*node.args)
    elif node.kind == "pow":
        yield _is(node.args[0], "0", "1") and node.args[0].kind == "num"
    elif node.kind == "add":
        yield any(_is(term, "0") for term in node.args[1:]) and not node.closed
    elif node.kind == "root":
        yield node.args[0].key in ("0", "1")


def blemishes(sides: Iterable[Node]) -> int:
    """Forms such as 0/m, 2/2, x/1, 1 p and y y. A repair may keep those of the print, but add none."""
    return sum(found for side in sides for part in side.walk() for found in _at(part))


def _pads_with_zeros(printed: Sequence[Node], mended: Sequence[Node]) -> bool:
    """1780000 is not 178,0000 with its decimal mark lost."""
    old, new = ({part.value.plain for part in numbers_in(*sides)} for sides in (printed, mended))
    places = {len(plain.partition(".")[2]) for plain in old}
    decimals = (plain.partition(".")[2] for plain in new - old)
    return any(
        len(each) not in places and len(each) - len(each.rstrip("0")) > _MOST_TRAILING_ZEROS
        for each in decimals
    )


def _unsolves(printed: Node, mended: Node, value: Node) -> bool:
    """A letter that the line is solved for gets no coefficient, nor a sign that its value can take."""
    if printed.kind != "sym" or printed.value not in mended.symbols:
        return False
    if mended.kind == "neg":
        return value.kind != "add"
    return mended.kind in ("mul", "frac") and mended.symbols == printed.symbols


def _splits_a_name(printed: Sequence[Node], slips: Sequence[Slip]) -> bool:
    """Two capitals set close name a line, so OD does not become O²D."""
    raised = [slip.node for slip in slips if slip.tree and slip.tree.kind == "pow"]
    return any(
        first in raised
        and first.end == second.start
        and all(
            n.kind == "sym" and len(n.value) == 1 and n.value.isupper() for n in (first, second)
        )
        for first, second in adjacent_factors(*printed)
    )


def _restates(printed: Sequence[Node], mended: Sequence[Node]) -> bool:
    """80 ∼ 80° is true, and says nothing."""
    (left, right), (old_left, old_right) = map(_bare, mended), map(_bare, printed)
    return left.kind == "num" and left.key == right.key and old_left.key != old_right.key


def _breaks_braces(slips: Sequence[Slip], text: Callable[[int, int], str]) -> bool:
    def depth(piece: str) -> int:
        return piece.count("{") - piece.count("}")

    splices = [splice for slip in slips for splice in slip.splices]
    return sum(depth(new) - depth(text(start, end)) for start, end, new in splices) != 0


def is_absurd(printed: Link, mended: Link, slips: Sequence[Slip], source: Print) -> bool:
    old, new = printed.trees, mended.trees
    if len(old) < 2 or len(new) < 2:
        return False
    # A table's cell is held against a side that is not printed, so nothing is said twice.
    is_printed = bool(printed.left.lexemes) and printed.left.end <= printed.right.start
    return (
        blemishes(new) > blemishes(old)
        or _pads_with_zeros(old, new)
        or _unsolves(old[0], *new)
        or _splits_a_name(old, slips)
        or (is_printed and printed.left.unit is None and _restates(old, new))
        or _breaks_braces(slips, source.text)
    )
