"""From the printed sides of a limit, a series or an approximation to an outcome."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from derive.computing.analysis import laws, special, terms
from derive.computing.analysis.sampling import Tested, sampled
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node, unsigned
from derive.reading.numerals import numeral


@dataclass(frozen=True)
class Approach:
    """x → a, from above (1), from below (-1) or from both sides (0)."""

    name: str
    target: Node
    side: int = 0

    @classmethod
    def of(cls, name: str, target: Node) -> Approach:
        """+0 and a + 0 name a side."""
        last = target.args[-1] if target.kind == "add" else target
        is_one_sided = last.kind in ("pos", "neg") and last.args[0].key == "0"
        return cls(name, target, unsigned(last)[0] if is_one_sided else 0)


def is_limit(node: Node) -> bool:
    return node.kind == "opaque" and node.value == "a limit"


def printed_approach(limit: Node) -> Approach | None:
    return Approach.of(limit.args[1].value, limit.args[2]) if len(limit.args) == 3 else None


def _written_out(side: Node, other: Node) -> Node:
    return laws.filled(laws.indexed(special.with_functions(side), other.symbols))


def tending(body: Node, approach: Approach) -> Node:
    name = approach.name
    inner = body.rewrite(lambda p: Node("bound", (), name) if p.key == f"<{name}>" else None)
    if name in inner.symbols or name in approach.target.symbols:
        raise Undecidable("its variable is bound twice")
    if any(name in re.findall("[a-z]+", other.partition("_")[2]) for other in inner.symbols):
        raise Undecidable("it has a sequence that is not known here")
    return Node("limit", (inner, approach.target), (name, approach.side))


def _with_limits(side: Node, unstated: Sequence[Approach]) -> Node:
    def rule(node: Node) -> Node | None:
        if not is_limit(node):
            return None
        body = node.args[0].rewrite(rule)
        fitting = (each for each in unstated if each.name in body.symbols)
        approach = printed_approach(node) or next(fitting, None)
        if approach is None or len(node.args) == 2:
            raise Undecidable("nothing says what tends to what")
        return tending(body, approach)

    return side.rewrite(rule)


def of_limits(left: Node, right: Node, is_arrow: bool, unstated: Sequence[Approach]) -> Tested:
    """`unstated` is what the text nearby lets its letters tend to, the likeliest first."""
    if is_arrow:
        left = Node("opaque", (left,), "a limit")
    left, right = _written_out(left, right), _written_out(right, Node("exact"))
    left, right = (_with_limits(laws.continued(side), unstated) for side in (left, right))
    bound = {p.value[0] for side in (left, right) for p in side.walk() if p.kind == "limit"}
    if bound & (left.symbols | right.symbols):
        raise Undecidable("it is not clear how far the limit reaches")
    return sampled(left, right)


def _has_waves(side: Node) -> bool:
    return any(
        wave.kind == "call" and wave.value in ("sin", "cos") and len(wave.symbols) > 1
        for part in side.walk()
        if part.kind == "sum" and "opaque" in part.args[2].kinds
        for wave in part.args[0].walk()
    )


def _points_multiply(node: Node) -> Node | None:
    """1.3 as 1·3, 2.4² as 2·4², and 5.2! as 5·2!."""
    base = node.args[0] if node.kind == "pow" or node.value == "factorial" else node
    if base.kind != "num" or not re.fullmatch(r"[1-9]\d?\.[1-9]\d?", base.value.plain):
        return None
    first, second = (Node("num", (), numeral(digits)) for digits in base.value.plain.split("."))
    last = second if base is node else node.with_args((second, *node.args[1:]))
    return Node("mul", (first, last), None, node.start, node.end)


def of_series(left: Node, right: Node) -> Tested:
    """Old books print the factors in a series with points between them."""
    first, second = (
        side.rewrite(_points_multiply) if laws.has_ellipsis(side) else side
        for side in (left, right)
    )
    if first is not left or second is not right:
        with suppress(Undecidable):
            if (found := _of_series(first, second)).holds or found.is_near:
                return replace(found, reason=f"{found.reason} (a point between digits multiplies)")
    return _of_series(left, right)


def _of_series(left: Node, right: Node) -> Tested:
    left, right = _written_out(left, right), _written_out(right, left)
    printed = laws.opened(left), laws.opened(right)
    by_terms = terms.by_orders(*printed) or terms.by_harmonics(*printed)
    if by_terms and (by_terms.holds or by_terms.is_near):
        return by_terms
    try:
        left, right = laws.continued(left), laws.continued(right)
        found = sampled(left, right, special.degrees_in(left, right))
    except Undecidable:
        if by_terms:
            return by_terms
        raise
    if not found.holds and (_has_waves(left) or _has_waves(right)):
        raise Undecidable("a series of sines or cosines may hold in some other interval")
    return found if found.holds else by_terms or found


def of_approximation(left: Node, right: Node) -> Tested:
    """The right side must be the first terms of the left, in a small or a large letter."""
    sums = [part for part in right.walk() if part.kind == "add"]
    body = sums[0] if sums else right
    opened = Node("add", (*(body.args if sums else (body,)), laws.ELLIPSIS))
    found = terms.by_orders(left, right.rewrite(lambda part: opened if part is body else None))
    if found is None:
        raise Undecidable("nothing shows which of its letters is small")
    return found
