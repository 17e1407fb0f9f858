"""Forms that nobody prints in an equation to be solved: a - a, x/x, a factor 0, an exponent +n.

They stand in a demonstration, or a misprint made them. An edit that makes one is no likely repair.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

from derive.computing.normal_form import Ring
from derive.computing.trees import has_limits, nodes_in
from derive.errors import Undecidable
from derive.reading.formulas.nodes import BINDERS, Node, difference, unsigned


def _operands(node: Node) -> Iterator[Node]:
    """The factors of a product or quotient, above and below the line."""
    if node.kind in ("mul", "frac", "inv"):
        for arg in node.args:
            yield from _operands(arg)
    else:
        yield node


def _repeats(parts: list[Node]) -> int:
    keys = [part.key for part in parts if not part.closed]
    return len(keys) - len(set(keys))


def _at(node: Node) -> int:
    kind, args = node.kind, node.args
    if kind == "add":
        return _repeats([unsigned(arg)[1] for arg in args])
    if kind in ("mul", "frac"):
        factors = list(_operands(node))
        return _repeats(factors) + any(unsigned(factor)[1].key == "0" for factor in factors)
    if kind == "pow":
        return (args[1].kind == "pos") + (args[1].key == "0") + (args[0].key in ("0", "1"))
    if kind in ("call", "neg") and args[0].kind == "group":
        return args[0].args[0].kind == "pos"
    if kind == "deriv":
        return args[0].key in (f"<{node.value}>", "0")
    return has_limits(node) and args[1].key == args[2].key


def _clashes(parts: list[Node], free: frozenset[str]) -> int:
    """Letters with two roles: a function or a bound variable here, a free variable there."""
    reserved = {part.value for part in parts if part.kind == "apply" or has_limits(part)}
    # The integral of dx up to x is old usage.
    ends = {name for p in parts if p.kind in BINDERS for arg in p.args[1:] for name in arg.symbols}
    return len((reserved - ends) & free)


@lru_cache(maxsize=8)
def degenerate_parts(left: Node, right: Node) -> int:
    parts = [part for side in (left, right) for part in side.walk() if part.args]
    return sum(map(_at, parts)) + _clashes(parts, left.symbols | right.symbols)


def idle_parts(left: Node, right: Node) -> int:
    """Terms 0, factors 1 and divisors 1, which only a law about 0 or 1 prints."""
    return sum(
        unsigned(arg)[1].key == ("0" if part.kind == "add" else "1")
        for part in nodes_in(left, right)
        if part.kind in ("add", "mul", "frac", "pow")
        for arg in part.args[part.kind in ("frac", "pow") or part.args[1].kind == "inv" :]
    )


@lru_cache(maxsize=8)
def roots(left: Node, right: Node) -> str:
    """What the equation says when it is solved.

    "none" where it is a contradiction, "zero" where only 0 satisfies it, "trivial" where it says
    that one letter or power is another, or is 1, apart from the sign. Otherwise "honest".
    """
    try:
        numerator = Ring(difference(left, right)).numerator
    except Undecidable:
        return "honest"
    sizes = [abs(coefficient) for coefficient in numerator.coeffs()]
    if len(sizes) == 1:
        return "none" if numerator.is_constant() else "zero"
    return "trivial" if len(sizes) == 2 and sizes[0] == sizes[1] else "honest"
