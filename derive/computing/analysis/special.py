"""Letters that may name the higher functions."""

from __future__ import annotations

import re

from derive.basics.exact import Fraction
from derive.basics.regexes import regex
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node, exact

#: By letter: the function, whether it has an order below the line, and its number of arguments.
_FUNCTIONS = {
    "Gamma": ("Gamma", False, 1),
    "B": ("Beta", False, 2),
    "zeta": ("zeta", False, 1),
    "J": ("Bessel", True, 1),
    "P": ("Legendre", True, 1),
}
_UNMARKED = frozenset(("Gamma", "zeta"))
_TERM = regex(r"([+-]?)(?:frac\W*(\d)\W*([1-9])[)}]?|(\d{1,2})/([1-9])|(\d{0,2})([a-z]?))")


def _order(printed: str) -> Node:
    """From the name of a subscript such as 2k+1."""
    terms = []
    for part in re.findall(r"[+-]?[^+-]+", printed):
        if not (found := _TERM.fullmatch(part)):
            raise Undecidable("the order of its function is not clear")
        sign, *digits, count, letter = found.groups()
        above, below = [each for each in digits if each] or (count or "1", "1")
        size = exact(Fraction(int(sign + above), int(below)))
        terms.append(Node("mul", (size, Node("sym", (), letter))) if letter else size)
    return Node("add", tuple(terms) or (exact(0),))


def _named(node: Node) -> str:
    letter, _, order = str(node.value).partition("_")
    _, has_order, count = _FUNCTIONS.get(letter, ("", False, -1))
    is_call = node.kind == "apply" and len(node.args) == count and has_order == bool(order)
    return letter if is_call else ""


def _applied(node: Node) -> Node | None:
    """Γ(n + 1) has been read as a product, where nothing else shows Γ to be a function."""
    if node.kind != "mul" or _UNMARKED.isdisjoint(node.symbols):
        return None
    args: list[Node] = []
    for arg in (each.rewrite(_applied) for each in node.args):
        if args and args[-1].kind == "sym" and args[-1].value in _UNMARKED and arg.kind == "group":
            letter = args.pop()
            arg = Node("apply", arg.args, letter.value, letter.start, arg.end)
        args.append(arg)
    return node.with_args(tuple(args))


def letters_in(side: Node) -> frozenset[str]:
    if "apply" not in side.kinds and _UNMARKED.isdisjoint(side.symbols):
        return frozenset()
    return frozenset(map(_named, side.rewrite(_applied).walk())) - {""}


def with_functions(side: Node) -> Node:
    def rule(node: Node) -> Node | None:
        if node.kind == "pow" and _named(node.args[0]) == "P" and node.args[0].end == node.end:
            raise Undecidable("a raised index may mark an associated function")
        if not (letter := _named(node)):
            return None
        function, has_order, _ = _FUNCTIONS[letter]
        order = [_order(node.value.partition("_")[2])] if has_order else []
        args = (*order, *(arg.rewrite(rule) for arg in node.args))
        return Node("call", args, function, node.start, node.end)

    return side.rewrite(_applied).rewrite(rule)


def degrees_in(*sides: Node) -> frozenset[str]:
    """The letters that must be whole, as the degree of a polynomial or the order of a derivative."""
    counts = (
        part.args[part.kind == "deriv"]
        for side in sides
        for part in side.walk()
        if part.kind == "deriv" or (part.kind, part.value) == ("call", "Legendre")
    )
    return frozenset().union(*(count.symbols for count in counts))
