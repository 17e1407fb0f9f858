"""The tree of a formula. Every node knows its stretch of the file.

| kind | value | args |
| --- | --- | --- |
| num | Numeral | |
| exact | Fraction, never a rounded one | |
| sym | name | |
| const | "pi", "e" or "i" | |
| add, mul | | terms, factors |
| pos, neg, pm, mp, inv | | what follows the sign + - ± ∓, or a sign of division |
| frac, pow, root | | numerator and denominator, base and exponent, radicand and index |
| group, about, angle, percent | | what stands in brackets, after "about", before ° or % |
| mixed | | the two parts of 2½ or .16⅔, whose sum it is |
| ratio | | the terms of a : b : c, three or more, in a continued proportion |
| call | name of a known function | its arguments |
| apply | name of an unknown function | its arguments |
| int, sum, prod, between | the bound variable | the body, then both limits if there are any |
| deriv | the variable | the body and the order |
| unit | Unit | |
| alt | | the alternatives of "8 bzw. 10" |
| opaque | why it has no value | |
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import chain
from typing import Any

from derive.basics.exact import Fraction

#: With both limits, these bind their variable. `between` is [F] from one limit to the other.
BINDERS = frozenset(("int", "sum", "prod", "between"))
CALCULUS = BINDERS | {"deriv"}
#: Why (a, b) is opaque.
LIST = "a list in brackets"
_NONE: frozenset[str] = frozenset()


class Node:
    """Immutable by convention. Nodes compare by identity; `key` compares their structure."""

    __slots__ = ("_key", "_kinds", "_parts", "_symbols", "args", "end", "kind", "start", "value")

    def __init__(
        self,
        kind: str,
        args: tuple[Node, ...] = (),
        value: Any = None,
        start: int = -1,
        end: int = -1,
    ) -> None:
        self.kind = kind
        self.args = args
        self.value = value
        self.start = start
        self.end = end
        self._key: str | None = None
        self._kinds: frozenset[str] | None = None
        self._symbols = _NONE
        self._parts: list[Node] | None = None

    def __repr__(self) -> str:
        return self.key

    @property
    def key(self) -> str:
        if self._key is None:
            if self.kind in ("group", "pos"):
                self._key = self.args[0].key
            elif self.kind == "num":
                self._key = self.value.plain
            elif self.kind == "sym":
                self._key = f"<{self.value}>"
            else:
                detail = "" if self.value is None else f"[{self.value}]"
                self._key = f"{self.kind}{detail}({' '.join([arg.key for arg in self.args])})"
        return self._key

    def _survey(self) -> frozenset[str]:
        kinds: set[str] = set()
        symbols: set[str] = set()
        pending = [self]
        for node in pending:
            kind = node.kind
            kinds.add(kind)
            if node._kinds:
                kinds |= node._kinds
                symbols |= node._symbols
            elif kind == "sym":
                symbols.add(node.value)
            elif kind in BINDERS and len(node.args) == 3:
                body, lower, upper = node.args
                kinds |= body.kinds | lower.kinds | upper.kinds
                symbols |= (body.symbols - {node.value}) | lower.symbols | upper.symbols
            else:
                if kind in ("int", "deriv"):
                    symbols.add(node.value)
                pending += node.args
        self._symbols, self._kinds = frozenset(symbols), frozenset(kinds)
        return self._kinds

    @property
    def kinds(self) -> frozenset[str]:
        """The kinds of all nodes in the tree."""
        return self._kinds or self._survey()

    @property
    def symbols(self) -> frozenset[str]:
        """The free symbols."""
        if self._kinds is None:
            self._survey()
        return self._symbols

    @property
    def closed(self) -> bool:
        """Made of numbers alone."""
        return not self.symbols and "opaque" not in self.kinds and "apply" not in self.kinds

    def walk(self) -> Iterator[Node]:
        """All nodes in reading order."""
        if self._parts is None:
            parts, pending = [], list(self.args[::-1])
            while pending:
                parts.append(node := pending.pop())
                if node.args:
                    pending += node.args[::-1]
            self._parts = parts
        # It is not among its own parts, or only the collector could free it.
        return chain((self,), self._parts)

    def with_args(self, args: tuple[Node, ...]) -> Node:
        return Node(self.kind, args, self.value, self.start, self.end)

    def rewrite(self, rule: Callable[[Node], Node | None]) -> Node:
        """Replace the outermost nodes for which `rule` gives a new one."""
        new = rule(self)
        if new is not None or not self.args:
            return new or self
        args = tuple([arg.rewrite(rule) for arg in self.args])
        return self if args == self.args else self.with_args(args)


def exact(value: Fraction | int) -> Node:
    return Node("exact", (), Fraction(value))


def product(*factors: Node) -> Node:
    return Node("mul", factors)


def difference(left: Node, right: Node) -> Node:
    return Node("add", (left, Node("neg", (right,))))


def unsigned(node: Node) -> tuple[int, Node]:
    """The sign in front of a node, and the node without it and without brackets."""
    sign = 1
    while node.kind in ("pos", "neg", "group", "about", "angle"):
        sign = -sign if node.kind == "neg" else sign
        node = node.args[0]
    return sign, node


def is_ellipsis(node: Node) -> bool:
    inner = unsigned(node)[1]
    return inner.kind == "opaque" and inner.value == "an ellipsis"


def is_bare_number(node: Node) -> bool:
    inner = unsigned(node)[1]
    return inner.kind == "num" or (inner.kind in ("pm", "mp") and is_bare_number(inner.args[0]))


def is_vulgar_fraction(node: Node) -> bool:
    """One whole number over another, as in ¾ or 3/4, or a mixed number."""
    if node.kind == "mixed":
        return all_whole(node)
    parts = [part.kind for part in node.walk()]
    return parts in (["frac", "num", "num"], ["mul", "num", "inv", "num"]) and all_whole(node)


def all_whole(*nodes: Node) -> bool:
    """No number in them has decimals."""
    return all(part.value.whole for node in nodes for part in node.walk() if part.kind == "num")


def branch(node: Node, second: bool) -> Node:
    """One of the two statements that ±, ∓ and "bzw." stand for."""

    def choose(part: Node) -> Node | None:
        if part.kind == "alt":
            return branch(part.args[second], second)
        if part.kind in ("pm", "mp"):
            kind = "neg" if (part.kind == "pm") == second else "pos"
            return Node(kind, (branch(part.args[0], second),), None, part.start, part.end)
        return None

    return node.rewrite(choose) if has_branches(node) else node


def has_branches(node: Node) -> bool:
    return not node.kinds.isdisjoint(("pm", "mp", "alt"))


def join(kind: str, parts: list[Node]) -> Node:
    return (
        parts[0]
        if len(parts) == 1
        else Node(kind, tuple(parts), None, parts[0].start, parts[-1].end)
    )
