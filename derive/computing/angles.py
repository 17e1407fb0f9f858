"""Angles and their logarithms, as the tables and the books of trigonometry have them."""

from __future__ import annotations

from collections.abc import Mapping

from derive.basics.exact import Fraction
from derive.reading.formulas.nodes import Node, exact, product, unsigned
from derive.reading.vocabulary import TRIGONOMETRIC

_PI = Node("const", (), "pi")
INVERSES = {"asin": "sin", "acos": "cos", "atan": "tan", "acot": "cot"}


def in_radians(degrees: Node) -> Node:
    return product(degrees, _PI, exact(Fraction(1, 180)))


def in_degrees(radians: Node) -> Node:
    return product(radians, exact(180), Node("inv", (_PI,)))


def with_given_angles(side: Node, definitions: Mapping[str, Node]) -> Node:
    """A letter that was given in degrees is turned into radians under a sine or its like."""
    kinds = {name: definitions[name].kinds for name in side.symbols & definitions.keys()}
    names = {name for name in kinds if "angle" in kinds[name] and "call" not in kinds[name]}

    def convert(part: Node) -> Node | None:
        return in_radians(part) if part.kind == "sym" and part.value in names else None

    def rule(part: Node) -> Node | None:
        if part.kind == "call" and part.value in TRIGONOMETRIC:
            return part.with_args((part.args[0].rewrite(convert),))
        return None

    return side.rewrite(rule) if names else side


def _is_circular_logarithm(node: Node) -> bool:
    if node.kind != "call" or node.value != "log":
        return False
    inner = unsigned(node.args[0])[1]
    return inner.kind == "call" and inner.value in TRIGONOMETRIC


def in_terms_of(left: Node, right: Node) -> Node:
    """The left side as the right one gives it: an arc in degrees, a log sine with 10 added."""
    if _is_circular_logarithm(left) and right.kind == "num" and right.value.value > 5:
        return Node("add", (left, exact(10)))
    is_arc = left.kind == "call" and left.value in INVERSES
    return (
        in_degrees(left)
        if is_arc and unsigned(right)[1].kind == "num" and "angle" in right.kinds
        else left
    )
