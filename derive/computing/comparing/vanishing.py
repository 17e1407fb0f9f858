"""The printed terms on which a link's truth does not depend, because they are zero in its context."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from derive.basics.exact import Fraction
from derive.computing.comparing.findings import Setting
from derive.computing.comparing.links import Link, on_branch, prepare
from derive.computing.evaluate import Valuation, evaluate
from derive.computing.identity import points
from derive.computing.intervals import Value, overlap
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node, branch, exact, is_bare_number, product, unsigned

_POINTS = 2


def _terms(node: Node) -> Iterator[Node]:
    """The outermost terms of the sums in it."""
    for arg in node.args:
        yield from [arg] if node.kind == "add" else _terms(arg)


def vanishing_terms(link: Link, setting: Setting) -> list[Node]:
    """Those that can be doubled with no effect on either side. That also finds one in an integral
    or a bracket. A side that is set equal to a printed 0 is the claim itself, and no such term,
    unless a letter that is zero hides its other factors.
    """
    left, right = link.left.node, link.right.node
    if not left or not right:
        return []
    definitions = on_branch(setting, False).definitions
    drawn = islice(points(left, right, setting.positive), _POINTS)
    valuations = [Valuation(definitions, point) for point in drawn]

    def values(first: Node, second: Node, count: int) -> list[Value]:
        sides = [branch(side, False) for side in prepare(link.with_trees(first, second), setting)]
        return [evaluate(side, valuation) for valuation in valuations[:count] for side in sides]

    def is_idle(term: Node) -> bool:
        first, second = (
            side.rewrite(lambda part: product(exact(2), term) if part is term else None)
            for side in (left, right)
        )
        return all(
            all(map(overlap, values(first, second, count), values(left, right, count)))
            for count in (1, _POINTS)
        )

    def is_zero(letter: Node) -> bool:
        return all(overlap(evaluate(letter, each), Fraction(0)) for each in valuations)

    def search(node: Node) -> Iterator[Node]:
        for term in _terms(node):
            if not is_bare_number(term) and is_idle(term):
                yield term
            else:
                yield from search(term)

    try:
        found = [*search(left), *search(right)]
        for side, other in ((left, right), (right, left)):
            factors = [arg for arg in side.args if arg.symbols] if side.kind == "mul" else []
            letters = [factor for factor in factors if factor.kind == "sym"]
            if other.closed and len(factors) > 1 and any(map(is_zero, letters)):
                return [side]
        if not found and not (left.closed or right.closed):
            if all(overlap(value, Fraction(0)) for value in values(left, right, _POINTS)):
                return [s for s in (left, right) if unsigned(s)[1].kind not in ("sym", "add")]
    except Undecidable:
        return []
    return found
