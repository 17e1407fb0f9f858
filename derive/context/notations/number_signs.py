"""Signs that may be functions of whole numbers, and whether the book's own use bears that out."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise

from derive.basics.exact import Fraction
from derive.basics.regexes import regex
from derive.computing.numbers.functions import FUNCTIONS
from derive.computing.numbers.residues import rational
from derive.computing.trees import of_kind
from derive.context.assumptions import BRACKETED_FRACTION, CUSTOM
from derive.context.book import Book, sides_of
from derive.errors import Undecidable
from derive.languages import words_of
from derive.reading.formulas.nodes import LIST, Node, exact

#: A sign that has other meanings too, and the function that it may be.
SIGNS = {"φ(n)": "totient", "(a/p)": "jacobi", "(a, b)": "gcd", "[a, b]": "lcm"}
_LISTS = ("(a, b)", "[a, b]")
_PHI = ("phi", "varphi")
_NAMES = {name: words_of()[name] for name in ("gcd", "lcm")}
_UNSPACED = regex(r"[^\d-]*(-?\d{1,40}(?:,-?\d{1,40})+)[^\d,]*")

_Text = Callable[[int, int], str]


@dataclass(frozen=True)
class Call:
    #: The sign or name as a reader would know it.
    sign: str
    function: str
    arguments: tuple[Node, ...]


def _listed(node: Node, text: _Text) -> tuple[Node, ...]:
    """The comma of max(3,8) is no decimal mark, for one number has no greatest."""
    printed = text(node.args[0].start, node.args[-1].end)
    if (bare := _UNSPACED.fullmatch(printed)) and all(a.kind in ("num", "neg") for a in node.args):
        return tuple(exact(int(digits)) for digits in bare[1].split(","))
    is_unclear = re.search(r"\d,\d", printed) and not re.search(r"; ?|,[ \\~]", printed)
    return () if is_unclear else node.args


def _named(name: str) -> str:
    if name.lower() in ("max", "min"):
        return name.lower()
    return next((function for function, words in _NAMES.items() if words.fullmatch(name)), "")


def read_calls(side: Node, text: _Text, signs: Iterable[str]) -> Node:
    """The side with its named functions, and those of `signs`, as nodes that `value_of` knows."""

    def call(sign: str, arguments: Iterable[Node], function: str = "") -> Node:
        read = tuple(arg.rewrite(rule) for arg in arguments)
        return Node("number function", (), Call(sign, function or SIGNS[sign], read))

    def rule(node: Node) -> Node | None:
        kind, args = node.kind, node.args
        if kind == "apply" and node.value in _PHI and "φ(n)" in signs:
            return call("φ(n)", args)
        if kind == "apply" and (name := _named(node.value)) and len(_listed(node, text)) > 1:
            return call(node.value, _listed(node, text), name)
        if kind == "mul" and "φ(n)" in signs and not node.symbols.isdisjoint(_PHI):
            factors = [arg.rewrite(rule) if arg.kind != "group" else arg for arg in args]
            for at, (letter, bracket) in enumerate(pairwise(args)):
                if letter.kind == "sym" and letter.value in _PHI and bracket.kind == "group":
                    factors[at : at + 2] = exact(1), call("φ(n)", bracket.args)
            return node.with_args(tuple(f.rewrite(rule) for f in factors))
        is_symbol = kind == "group" and args[0].kind == "frac" and "(a/p)" in signs
        if is_symbol or (kind == "opaque" and node.value == LIST):
            opener = re.search(r"[(\[{]", text(node.start, node.start + 12))
            if is_symbol:
                return call("(a/p)", args[0].args) if opener and opener[0] == "(" else None
            sign = {"(": "(a, b)", "[": "[a, b]"}.get(opener[0] if opener else "", "")
            return (
                call(sign, _listed(node, text)) if sign in signs and _listed(node, text) else None
            )
        return None

    return side.rewrite(rule)


def calls_in(*sides: Node) -> list[Call]:
    outer = [part.value for part in of_kind("number function", *sides)]
    return outer + [inner for call in outer for inner in calls_in(*call.arguments)]


def value_of(side: Node, known: dict[str, Fraction]) -> Fraction:
    """Raises Undecidable."""

    def worked(node: Node) -> Node | None:
        if node.kind != "number function":
            return None
        values = [value_of(argument, known) for argument in node.value.arguments]
        if node.value.sign in _LISTS and min(map(abs, values)) < 2:
            raise Undecidable("a list with 0 or 1 in it is more likely one of coordinates")
        return exact(FUNCTIONS[node.value.function](values))

    return rational(side.rewrite(worked), known)


def says_something(left: Node, right: Node) -> bool:
    """Not where the sides are the same, nor where two lists may be equal term by term."""
    return left.key != right.key and not left.value == right.value == LIST


def shown_signs(book: Book) -> frozenset[str]:
    """Those that make links between numbers true, which are not true as ordinarily read."""
    holds, fails = Counter[str](), Counter[str]()
    for statement in book.statements:
        for index, relation in enumerate(statement.relations):
            sides = sides_of(statement, index)
            if not sides or relation.sign != "=" or any(s.symbols.difference(_PHI) for s in sides):
                continue
            if all(side.kinds.isdisjoint(("group", "apply", "opaque")) for side in sides):
                continue
            left, right = (read_calls(side, book.source.text, SIGNS) for side in sides)
            used = {call.sign for call in calls_in(left, right)}
            try:
                if used and says_something(*sides):
                    is_true = value_of(left, {}) == value_of(right, {})
                    if not book.plain(statement, index).holds:
                        (holds if is_true else fails).update(used)
            except Undecidable:
                continue
    # So many must hold for each one that fails.
    shown = frozenset(sign for sign in SIGNS if holds[sign] >= CUSTOM * max(fails[sign], 1))
    return shown - {"(a/p)"} if BRACKETED_FRACTION.name in book.text.stated("trust") else shown
