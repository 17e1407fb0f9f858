"""A flat equation, ready to be evaluated many times in floating point."""

from __future__ import annotations

from functools import cached_property, lru_cache

from derive.computing.floats import floating
from derive.computing.programs import Program, program
from derive.computing.trees import as_integer
from derive.reading.formulas.nodes import Node

Point = dict[str, complex]
_SINGLE_VALUED = frozenset("sin cos tan cot sec csc sinh cosh tanh coth sech csch exp".split())
_TRANSPARENT = ("pos", "group")


def _terms(side: Node) -> tuple[Node, ...]:
    return side.args if side.kind == "add" else (side,)


@lru_cache(maxsize=4096)
def _term_by_term(left: Node, right: Node) -> Program:
    return Program((*_terms(left), *(Node("neg", (term,)) for term in _terms(right))), floating)


@lru_cache(maxsize=4096)
def _linear_in(node: Node) -> tuple[frozenset[str], frozenset[str]]:
    """The unknowns in which it is of the first degree, and all the others."""
    linear = others = frozenset[str]()
    if node.kind == "sym":
        return frozenset((node.value,)), others
    if node.kind not in ("add", "neg", "mul", "frac", *_TRANSPARENT):
        return linear, node.symbols
    for index, arg in enumerate(node.args):
        first, rest = _linear_in(arg)
        others |= rest
        if node.kind == "mul":
            others |= first & linear
        elif node.kind == "frac" and index:
            others |= first
        linear |= first
    return linear - others, others


def canonical(node: Node) -> str:
    """Like its key, but whatever the order of terms and factors."""
    if node.kind in _TRANSPARENT:
        return canonical(node.args[0])
    if not node.args:
        return node.key
    parts = [canonical(arg) for arg in node.args]
    if node.kind in ("add", "mul"):
        parts.sort()
    return f"{node.kind}{node.value or ''}({' '.join(parts)})"


def _may_branch(base: Node, exponent: Node) -> bool:
    return base.kind != "const" and as_integer(exponent) is None


class Equation:
    def __init__(self, left: Node, right: Node) -> None:
        self.left, self.right = left, right
        self.unknowns = left.symbols | right.symbols
        #: The unknown that it gives outright, or "".
        self.subject = next(
            (
                one.value
                for one, other in ((left, right), (right, left))
                if one.kind == "sym" and one.value not in other.symbols
            ),
            "",
        )

    @property
    def value(self) -> Node:
        """What the subject is equal to."""
        return (
            self.right if self.left.kind == "sym" and self.left.value == self.subject else self.left
        )

    @cached_property
    def linear(self) -> frozenset[str]:
        return _linear_in(Node("add", (self.left, self.right)))[0]

    @cached_property
    def has_branches(self) -> bool:
        """It has a root, a logarithm or the like, which is meant for positive values."""
        kinds = self.left.kinds | self.right.kinds
        return "root" in kinds or any(
            (part.kind == "call" and part.value not in _SINGLE_VALUED)
            or (part.kind == "pow" and _may_branch(*part.args))
            for side in (self.left, self.right)
            for part in (side.walk() if kinds & {"call", "pow"} else ())
        )

    def subject_at(self, point: Point) -> complex:
        value: complex = program(self.value, floating)(point)
        return value

    def residual(self, point: Point) -> tuple[complex, float]:
        """Its left side less its right, and the size of its terms."""
        terms = _term_by_term(self.left, self.right)
        values = list(map(terms.run(point).__getitem__, terms.results))
        return sum(values), sum(map(abs, values))
