"""Questions and rewritings that need a tree alone, and no value."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import pairwise, permutations
from math import isqrt

from derive.basics.exact import Fraction
from derive.reading.formulas.nodes import BINDERS, CALCULUS, Node, difference, product, unsigned
from derive.reading.vocabulary import TRIGONOMETRIC


def free_symbols(
    nodes: tuple[Node, ...], definitions: Mapping[str, Node]
) -> tuple[set[str], set[str]]:
    """The symbols left when the definitions are put in, and the defined ones met on the way."""
    free, used, pending = set(), set(), [name for node in nodes for name in node.symbols]
    while pending:
        name = pending.pop()
        if name not in definitions:
            free.add(name)
        elif name not in used:
            used.add(name)
            pending += definitions[name].symbols
    return free, used


def substitute(node: Node, definitions: Mapping[str, Node]) -> Node:
    done: dict[str, Node] = {}

    def put(part: Node) -> Node | None:
        if part.kind in CALCULUS and part.value in definitions:
            inner = {name: value for name, value in definitions.items() if name != part.value}
            return part.with_args(tuple(substitute(arg, inner) for arg in part.args))
        if part.kind != "sym" or part.value not in definitions:
            return None
        if part.value not in done:
            done[part.value] = definitions[part.value].rewrite(put)
        return done[part.value]

    return node if node.symbols.isdisjoint(definitions) else node.rewrite(put)


def whole_symbols(*nodes: Node) -> frozenset[str]:
    """Symbols that only make sense as whole numbers."""
    names: set[str] = set()
    for part in of_kind("sum", *nodes) + of_kind("prod", *nodes):
        names |= symbols_in(*part.args[1:])
    for part in of_kind("call", *nodes):
        if part.value in ("factorial", "binomial"):
            names |= part.args[-1].symbols
    for node in nodes:
        if not node.kinds.isdisjoint(("call", "sum", "prod", "neg", "pos")):
            for base, exponent in (part.args for part in of_kind("pow", node)):
                if base.key.startswith("neg") or base.key == "1":
                    names |= exponent.symbols
    return frozenset(names)


def at_limits(side: Node) -> Node:
    """Write out each bracket between limits as the difference of its two values."""

    def rule(node: Node) -> Node | None:
        if node.kind != "between":
            return None
        body, low, high = (arg.rewrite(rule) for arg in node.args)

        def at(end: Node) -> Node:
            return body.rewrite(lambda part: end if part.key == f"<{node.value}>" else None)

        return difference(at(high), at(low))

    return side.rewrite(rule)


def determinant(entries: tuple[Node, ...]) -> Node:
    size, terms = isqrt(len(entries)), []
    for order in permutations(range(size)):
        term = product(*(entries[row * size + column] for row, column in enumerate(order)))
        is_odd = sum(a > b for i, a in enumerate(order) for b in order[i + 1 :]) % 2
        terms.append(Node("neg", (term,)) if is_odd else term)
    return Node("add", tuple(terms))


def as_fraction(leaf: Node) -> Fraction:
    """Of a printed or an exact number."""
    number: Fraction = leaf.value.value if leaf.kind == "num" else leaf.value
    return number


def as_integer(node: Node) -> int | None:
    """If it is a whole number, perhaps with a sign or in brackets."""
    sign, leaf = unsigned(node)
    is_whole = leaf.kind in ("num", "exact") and as_fraction(leaf).denominator == 1
    return sign * as_fraction(leaf).numerator if is_whole else None


def nodes_in(*sides: Node) -> list[Node]:
    return [part for side in sides for part in side.walk()]


def of_kind(kind: str, *sides: Node) -> list[Node]:
    return [p for side in sides if kind in side.kinds for p in side.walk() if p.kind == kind]


def numbers_in(*sides: Node) -> list[Node]:
    return of_kind("num", *sides)


def symbols_in(*sides: Node) -> frozenset[str]:
    return frozenset().union(*(side.symbols for side in sides))


def adjacent_factors(*sides: Node) -> list[tuple[Node, Node]]:
    return [pair for part in of_kind("mul", *sides) for pair in pairwise(part.args)]


def with_parents(*sides: Node, parent: Node | None = None) -> Iterator[tuple[Node, Node | None]]:
    for node in sides:
        yield node, parent
        yield from with_parents(*node.args, parent=node)


def has_limits(node: Node) -> bool:
    return node.kind in BINDERS and len(node.args) == 3


def leaves(*sides: Node) -> int:
    return sum(not part.args for side in sides for part in side.walk())


def defines(left: Node, right: Node) -> bool:
    """One side is a lone symbol or function value that the other does not contain."""
    return any(
        (one.kind == "sym" and one.value not in other.symbols)
        or (one.kind == "apply" and "apply" not in other.kinds)
        or (one.kind == "const" and bool(other.symbols))
        for one, other in ((left, right), (right, left))
    )


def in_angles(*sides: Node) -> frozenset[str]:
    """The letters that multiply π in a circular function, or the variable where π is a limit."""
    parts = [part for side in sides if "call" in side.kinds for part in side.walk()]
    if not any(part.kind == "const" and part.value == "pi" for part in parts):
        return frozenset()
    names: set[str] = set()
    variables = {f"<{part.value}>" for part in parts if part.kind in BINDERS}
    for call in (part for part in parts if part.kind == "call" and part.value in TRIGONOMETRIC):
        for term in (part for part in call.walk() if part.kind == "mul"):
            if any(arg.key in variables or arg.key == "const[pi]()" for arg in term.args):
                names.update(*(arg.symbols for arg in term.args))
    return frozenset(names).intersection(sides[0].symbols | sides[-1].symbols)
