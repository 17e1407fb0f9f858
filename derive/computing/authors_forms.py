"""Take from a printed formula what an author adds to a standard result."""

from __future__ import annotations

from collections.abc import Iterator

from derive.reading.formulas.nodes import Node, exact, is_ellipsis, join, product, unsigned

_SUMMING = "Sigma"
_FACTORS = ("mul", "frac", "inv", "group", "pos", "neg", "root")


def factors(side: Node) -> Iterator[Node]:
    """Those of its numerator and its denominator, also under a root."""
    if side.kind in _FACTORS:
        for each in side.args[:1] if side.kind == "root" else side.args:
            yield from factors(each)
    else:
        yield side


def replacing(side: Node, new: dict[Node, Node]) -> Node:
    return side.rewrite(new.get)


def with_exponentials(side: Node) -> Node:
    """The letter e with letters in its exponent is the base of the natural logarithms."""

    def rule(node: Node) -> Node | None:
        if node.kind == "pow" and node.args[0].key == "<e>" and node.args[1].symbols:
            return node.with_args((Node("const", (), "e"), node.args[1]))
        return None

    return side.rewrite(rule)


def balanced(left: Node, right: Node) -> tuple[Node, Node]:
    """a - b = 0 as a = b."""
    if right.key == "0" and left.kind == "add":
        return left.args[0], join("add", list(left.args[1:]))
    return left, right


def _member(term: Node) -> Node:
    """One member of a sum over members, or one element of an integral."""

    def rule(node: Node) -> Node | None:
        if node.kind == "int":
            return product(node.args[0], Node("sym", (), node.value))
        if node.kind == "sum":
            return node.args[0]
        return exact(1) if node.kind == "sym" and node.value == _SUMMING else None

    return term.rewrite(rule)


def summands(side: Node) -> list[Node]:
    """What it adds up. Nothing, if it is no sum or it takes something away."""
    terms = side.args if side.kind == "add" else (side,)
    found = [_member(each) for each in terms if not is_ellipsis(each)]
    is_sum = found != [side] and all(unsigned(each)[0] > 0 for each in terms)
    return found if is_sum else []
