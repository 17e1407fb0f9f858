"""What an ellipsis leaves out, as a sum or product with an index."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache

from flint import acb, ctx

from derive.basics.exact import Fraction
from derive.computing.analysis.sampling import BITS, place
from derive.computing.analysis.values import INFINITY, Place, has_value, value
from derive.computing.trees import substitute
from derive.errors import Undecidable, Undefined
from derive.reading.formulas.nodes import Node, difference, exact, is_ellipsis, product, unsigned

_NO_LAW = "the law of its terms is not evident"
#: The letters that a sum with no printed index may run over.
_INDICES = frozenset(("n", "r", "k", "m", "nu", "j", "s", "p"))
_OPENED = 7
ELLIPSIS = Node("opaque", (), "an ellipsis")
Progression = Callable[[Fraction, Fraction, Node], Node]


def has_ellipsis(node: Node) -> bool:
    return "opaque" in node.kinds and any(map(is_ellipsis, node.walk()))


def is_open(node: Node) -> bool:
    """A sum whose only ellipsis is at its end."""
    return (
        node.kind == "add"
        and is_ellipsis(node.args[-1])
        and not any(map(is_ellipsis, node.args[:-1]))
    )


def _somewhere(*nodes: Node) -> Place:
    if not all(map(has_value, nodes)):
        raise Undecidable("it has a part that has no value here")
    names = frozenset().union(*(node.symbols for node in nodes))
    counting = (p.args[2].symbols for n in nodes for p in n.walk() if p.kind in ("sum", "prod"))
    return place(names, frozenset().union(*counting))


def _matcher(terms: Sequence[Node], law: Node, name: str, at: Place) -> Callable[[int, int], int]:
    """How many terms, counted from the end, the law gives, by its last index and its step."""
    printed = cache(lambda term: value(term, at))
    by_law = cache(lambda index: value(law, {**at, name: acb(index)}))

    def matching(last: int, step: int) -> int:
        for count, term in enumerate(reversed(terms)):
            try:
                gap = printed(term) - by_law(last - count * step)
            except Undefined:
                return count
            if not abs(gap) < 1e-18:
                return count
        return len(terms)

    return matching


def _linear(start: Node, step: Node, index: Node) -> Node:
    return Node("add", (start, product(step, index)))


def _by_general_term(
    kind: str, head: Sequence[Node], general: Node, is_endless: bool
) -> list[Node] | None:
    """1 + 4 + 9 + ... + n² names its own law."""
    at, index = _somewhere(*head, general), Node("sym", (), f"the index at {general.start}")
    for name in sorted(general.symbols - head[-1].symbols):
        matching = _matcher(head, general, name, at)
        for step, last in ((s, k) for s in (1, 2) for k in range(s * len(head) + 4)):
            if (count := matching(last, step)) < 2:
                continue
            first, letter = exact(last - (count - 1) * step), Node("sym", (), name)
            running = _linear(first, exact(step), index)
            body = general.rewrite(lambda p: running if p.key == letter.key else None)  # noqa: B023
            high = Node("frac", (difference(letter, first), exact(step)))
            limits = exact(0), INFINITY if is_endless else high
            return [*head[:-count], Node(kind, (body, *limits), index.value)]
    return None


def _by_common_difference(kind: str, head: Sequence[Node], last: Node) -> list[Node] | None:
    """(n + 1)(n + 2)...2n, or a sum of the reciprocals of such numbers."""
    at, index = _somewhere(*head, last), Node("sym", (), f"the index at {last.start}")
    for turn in ("group", "inv"):
        terms = [Node(turn, (term,)) for term in (*head, last)]
        step = difference(terms[-2], terms[-3])
        size = value(step, at)
        if not size.is_finite() or size.is_zero() or not size.contains_integer():
            continue
        law = _linear(terms[-2], step, index)
        count = _matcher(terms[:-1], law, index.value, at)(0, 1)
        # Two terms of a longer sum have a common difference whatever their law.
        if kind == "sum" and count < min(len(head), 3):
            continue
        high = Node("frac", (difference(terms[-1], terms[-2]), step))
        body = Node(turn, (law,))
        return [*head[:-count], Node(kind, (body, exact(1 - count), high), index.value)]
    return None


def _closed(node: Node) -> Node:
    """A sum or product with an ellipsis between printed terms."""
    kind, args = "sum" if node.kind == "add" else "prod", list(node.args)
    while (at := next((k for k, arg in enumerate(args) if is_ellipsis(arg)), None)) is not None:
        head, rest = args[:at], args[at + 1 :]
        if len(head) < 2 or not rest:
            raise Undecidable(_NO_LAW)
        last, rest = rest[0], rest[1:]
        # Among terms of one sign, the ellipsis has that sign too.
        if {unsigned(term)[0] for term in (*head[-2:], last)} == {-unsigned(args[at])[0]}:
            raise Undecidable(_NO_LAW)
        if kind == "prod" and last.kind == "num" and rest and rest[0].start == last.end:
            if rest[0].kind == "sym":
                last, rest = Node("mul", (last, rest[0]), None, last.start, rest[0].end), rest[1:]
        is_endless = len(rest) == 1 and is_ellipsis(rest[0])
        found = _by_general_term(kind, head, last, is_endless)
        if not found and not is_endless:
            found = _by_common_difference(kind, head, last)
        if not found:
            raise Undecidable(_NO_LAW)
        args = found + rest[is_endless:]
    return node.with_args(tuple(args))


def filled(side: Node) -> Node:
    """With each ellipsis that has a term after it written out."""
    if "opaque" not in side.kinds or not side.args:
        return side
    side = side.with_args(tuple(map(filled, side.args)))
    if side.kind in ("add", "mul") and any(map(is_ellipsis, side.args)) and not is_open(side):
        with ctx.workprec(BITS):
            return _closed(side)
    return side


def opened(side: Node) -> Node:
    """With the first few terms in place of each endless sum that a general term stood for."""

    def rule(node: Node) -> Node | None:
        last = node.args[-1] if node.kind == "add" else node
        if last.kind != "sum" or last.args[2] is not INFINITY or last is node:
            return None
        terms = (substitute(last.args[0], {last.value: exact(k)}) for k in range(_OPENED))
        return node.with_args((*node.args[:-1], *terms, ELLIPSIS))

    return side.rewrite(rule)


def is_unindexed(node: Node) -> bool:
    """A sum or product with two limits and no index."""
    return node.kind == "opaque" and len(node.args) == 4 and node.args[3].value in ("sum", "prod")


def indexed(side: Node, outside: frozenset[str]) -> Node:
    """Give a sum with two limits and no index the one letter that can be its index."""

    def rule(node: Node) -> Node | None:
        if not is_unindexed(node):
            return None
        body, low, high = (indexed(arg, outside) for arg in node.args[:3])
        names = (body.symbols & _INDICES) - low.symbols - high.symbols - outside
        if len(names) != 1:
            raise Undecidable("it has a sum or product without its index")
        return Node(node.args[3].value, (body, low, high), min(names), node.start, node.end)

    return side.rewrite(rule) if "opaque" in side.kinds else side


def _arithmetic(first: Fraction, second: Fraction, index: Node) -> Node:
    return _linear(exact(second), exact(second - first), index)


def _geometric(first: Fraction, second: Fraction, index: Node) -> Node:
    if not first or second % first:
        return _arithmetic(first, second, index)
    return product(exact(second), Node("pow", (exact(second / first), index)))


def _squares(first: Fraction, second: Fraction, index: Node) -> Node:
    roots = [Fraction(math.isqrt(int(each))) for each in (first, second)]
    if [root**2 for root in roots] != [first, second]:
        return _arithmetic(first, second, index)
    return Node("pow", (_arithmetic(roots[0], roots[1], index), exact(2)))


def _pattern(first: Node, second: Node, index: Node, progression: Progression) -> Node:
    """Of two terms that differ only in their numbers. It is the second at index 0."""
    if first.key == second.key:
        return second
    if first.kind == second.kind == "num" and first.value.whole and second.value.whole:
        return progression(first.value.value, second.value.value, index)
    if (first.kind, first.value, len(first.args)) != (second.kind, second.value, len(second.args)):
        raise Undecidable(_NO_LAW)
    pairs = zip(first.args, second.args, strict=True)
    return second.with_args(tuple(_pattern(a, b, index, progression) for a, b in pairs))


def _laws(terms: Sequence[Node], index: Node) -> Iterator[Node]:
    (sign_before, before), (sign, last) = map(unsigned, terms[-2:])
    turning = [Node("pow", (exact(-1), index))] if sign != sign_before else []
    for progression in (_arithmetic, _geometric, _squares):
        yield product(exact(sign), *turning, _pattern(before, last, index, progression))


def continued(side: Node) -> Node:
    """With each open sum carried on for ever, by a law that three terms or more bear out."""
    if "opaque" not in side.kinds or not side.args:
        return side
    side = side.with_args(tuple(map(continued, side.args)))
    if not is_open(side):
        return side
    terms, index = side.args[:-1], Node("sym", (), f"the index at {side.start}")
    at = _somewhere(*terms)
    with ctx.workprec(BITS):
        for law in _laws(terms, index) if len(terms) > 2 else ():
            if _matcher(terms, law, index.value, at)(0, 1) >= max(3, len(terms) - 1):
                return side.with_args((*terms, Node("sum", (law, exact(1), INFINITY), index.value)))
    raise Undecidable(_NO_LAW)
