"""Trees in unknowns and elementary functions alone.

A derivative, a function's value, or any part that has no value becomes a further unknown. That can
miss a consequence, but it cannot make a wrong one.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from math import factorial

from derive.basics.exact import Fraction
from derive.basics.regexes import regex
from derive.computing.consequence.differentials import (
    BOUND,
    CONSTANTS,
    ELEMENTARY,
    INDEX,
    TOTAL,
    Calculus,
    jet,
    unknown,
)
from derive.computing.consequence.general_terms import with_general_terms
from derive.computing.trees import as_integer, determinant
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node, exact, join, product, unsigned
from derive.reading.vocabulary import GREEK

_PLAIN = frozenset("add mixed mul pos neg inv frac group pow root".split())
_LEAVES = frozenset(["num", "exact", "const"])
#: Two of these that are printed alike need not be equal.
_NO_QUANTITY = regex("the words|infinity|list|signs with|geometrical|operation|matrix|set ")
_CONSTANT = regex(r"the words '(?:[ck]onst|cte)", re.I)
_NAME = "|".join(sorted({*GREEK.values()} - {"partial"}, key=len, reverse=True))
_DIFFERENTIAL = regex(rf"d(\d?)((?:{_NAME}|[A-Za-z])(?:[_'].*)?)")
_OPERATOR = regex(rf"D_({_NAME}|[a-z])")
_POINT = r"[A-Z](?:'|_\w)*"
_FIGURE = regex(rf"(angle_|arc_|triangle_|)((?:{_POINT}){{2,}})")
_WIDE_SPACE = regex(r"\\\s|quad|~")
_ELLIPSIS = "…"
_LARGEST_FACTORIAL = 30
_DEGREE = Node("frac", (Node("const", (), "pi"), exact(180)))


def _whole(node: Node) -> int:
    value = as_integer(node) or 0
    return value if 1 <= value <= 4 else 0


def _unordered(name: str) -> str:
    """The line AB is the line BA, and the angle ABC is the angle CBA."""
    if figure := _FIGURE.fullmatch(name):
        points = re.findall(_POINT, figure[2])
        return figure[1] + "".join(min(points, points[::-1]))
    return name


def has_differentials(node: Node) -> bool:
    names = node.symbols.difference(GREEK.values())
    return "deriv" in node.kinds or any(map(_DIFFERENTIAL.fullmatch, names))


@dataclass
class Flattener:
    """Flattens the trees of one equation, and notes what it meets."""

    #: The print of a stretch, which tells parts without a value apart.
    text: Callable[[int, int], str]
    #: Where the fractions begin that are partial derivatives.
    partials: Collection[int]
    calculus: Calculus
    #: The letters that are seen to be differentiated, and the operators that do so.
    varying: set[str] = field(default_factory=set)
    operators: set[str] = field(default_factory=set)
    #: It differentiates an expression, so its meaning depends on which letters vary.
    is_open: bool = False
    #: a/b is taken for one unknown, whatever the stroke means.
    strokes_bind: bool = False

    def flat(self, node: Node) -> Node:
        kind = node.kind
        if kind == "mul" and self.strokes_bind and any(arg.kind == "inv" for arg in node.args):
            return product(*self._around_strokes(node.args))
        if kind == "sym":
            return self._symbol(node)
        if kind in _LEAVES:
            return node
        if kind == "add" and "opaque" in node.kinds:
            node = with_general_terms(node)
        if kind in _PLAIN or (kind == "call" and node.value in ELEMENTARY):
            args = self._factors(node.args) if kind == "mul" else tuple(map(self.flat, node.args))
            if "opaque" in node.kinds and kind in ("add", "mul"):
                args = tuple(self._with_ellipses(node, args))
            return node if args == node.args else node.with_args(args)
        return self._rare(node)

    def _around_strokes(self, factors: tuple[Node, ...]) -> Iterator[Node]:
        """Each stroke, with the factors that touch it, as one unknown."""
        group: list[Node] = []
        for factor, following in zip(factors, [*factors[1:], None], strict=True):
            group.append(factor)
            gap = self.text(factor.end, following.start) if following else "·"
            if re.search(r"[·×.]|\\cdot|\\times", gap) or factor.kind == "num":
                is_stroke = any(each.kind == "inv" for each in group)
                yield self._atom(product(*group)) if is_stroke else product(*map(self.flat, group))
                group = []

    def _with_ellipses(self, node: Node, flat: tuple[Node, ...]) -> Iterator[Node]:
        """What an ellipsis leaves out depends on the terms around it."""
        for index, part in enumerate(flat):
            inner = unsigned(part)[1]
            if inner.kind == "sym" and inner.value == _ELLIPSIS:
                around = [*flat[max(index - 2, 0) : index], part, *flat[index + 1 : index + 2]]
                key = node.kind + " ".join(each.key for each in around)
                letters = frozenset().union(*(each.symbols for each in around))
                # Among numbered terms, a slip may be all that hides the general one.
                is_numbered = node.kind == "add" and any("_" in name for name in letters)
                part = self.calculus.atom(key + INDEX * is_numbered, letters)
            yield part

    def _symbol(self, node: Node) -> Node:
        name = node.value
        if len(name) > 1 and name not in GREEK.values():
            if differential := _DIFFERENTIAL.fullmatch(name):
                self.varying.add(differential[2])
                self.operators.add(TOTAL)
                return unknown(jet(differential[2], *[TOTAL] * int(differential[1] or 1)))
            if (other := _unordered(name)) != name:
                return Node("sym", (), other, node.start, node.end)
        return node

    def _require_product(self, factors: tuple[Node, ...]) -> None:
        last = factors[-1]
        if last.kind == "group" and last.args[0].kind == "sym":
            if _WIDE_SPACE.search(self.text(factors[-2].end, last.start)):
                raise Undecidable("a letter in brackets may be a remark, not a factor")
        if len(factors) > 2 and factors[0].kind == "sym" and factors[0].key == factors[2].key:
            gap = self.text(factors[1].end, factors[2].start)
            if factors[1].symbols - factors[0].symbols and not gap.strip(" {}"):
                raise Undecidable("the order of its factors may matter")

    def _factors(self, factors: tuple[Node, ...]) -> tuple[Node, ...]:
        """In D_x u the first factor differentiates those after it."""
        if len(factors) > 1:
            self._require_product(factors)
        for index, factor in enumerate(factors[:-1]):
            sign, order = (
                (factor.args[0], _whole(factor.args[1])) if factor.kind == "pow" else (factor, 1)
            )
            if sign.kind == "sym" and order and (operator := _OPERATOR.fullmatch(sign.value)):
                rest = factors[index + 1 :]
                is_named = rest[0].kind in ("sym", "apply") and not _OPERATOR.fullmatch(
                    rest[0].value
                )
                body, after = (
                    (rest[0], rest[1:]) if is_named or len(rest) == 1 else (product(*rest), ())
                )
                derivative = self._derivative(body, operator[1], order, is_partial=True)
                return (*map(self.flat, factors[:index]), derivative, *self._factors(after))
        return tuple(map(self.flat, factors))

    def _derivative(self, body: Node, variable: str, order: int, is_partial: bool) -> Node:
        """With no `variable`, the differential."""
        value = self.flat(body)
        operator = variable if is_partial else TOTAL
        letters = self.calculus.letters(value)
        self.operators.add(operator)
        self.varying.update([variable] if variable and not is_partial else [])
        if value.kind == "sym" and value.value not in self.calculus.atoms:
            self.varying |= letters
        elif value.kind != "sym":
            self.is_open = True
            if letters.isdisjoint({variable, *self.calculus.varying} - self.varying & letters):
                self.varying |= letters - CONSTANTS
        calculus = self.calculus.with_varying(self.varying)
        for _ in range(order):
            value = calculus.derivative(value, operator) or exact(0)
            if variable and not is_partial:
                value = Node("frac", (value, unknown(jet(variable, TOTAL))))
        return value

    def _rare(self, node: Node) -> Node:
        kind, args = node.kind, node.args
        if kind in ("angle", "percent"):
            return product(
                self.flat(args[0]), _DEGREE if kind == "angle" else exact(Fraction(1, 100))
            )
        if kind == "deriv" and (order := _whole(args[1])):
            return self._derivative(args[0], node.value, order, node.start in self.partials)
        if kind == "call" and node.value == "det" and len(args) <= 16:
            return determinant(tuple(map(self.flat, args)))
        if kind == "call" and node.value == "factorial":
            return self._factorial(self.flat(args[0]))
        if kind == "apply":
            return self.calculus.value_of(node.value, tuple(map(self.flat, args)))
        if kind == "int" and len(args) == 1:
            self.varying.add(node.value)
            return self.calculus.integral(self.flat(args[0]), node.value)
        if kind in ("int", "sum") and len(args) == 3:
            limits = " ".join(limit.key for limit in args[1:])
            moves = node.value != INDEX and not (args[1].symbols | args[2].symbols) <= CONSTANTS
            return Node(BOUND, (self.flat(args[0]),), (node.value, f"{kind} {limits}", moves))
        if kind == "opaque" and node.value == "a sum or product without its index":
            sign = self.text(node.start, args[0].start)
            if re.fullmatch(r"(?:\\[Ss]um|∑)[^=]*", sign) and "opaque" not in args[0].kinds:
                return Node(
                    BOUND,
                    (self.flat(args[0]),),
                    ("", re.sub(r"[\s{}]|\\limits|\\,", "", sign), False),
                )
        if kind == "opaque" and node.value == "the differential of an expression":
            if re.match(r"d(?![\^_])", self.text(node.start, node.start + 2)):
                return self._derivative(args[0], "", 1, is_partial=False)
        if kind == "opaque" and node.value == "an ellipsis":
            return unknown(_ELLIPSIS)
        if kind == "opaque" and _CONSTANT.match(node.value):
            return unknown(f"C_{node.start}")
        return self._atom(node)

    def _factorial(self, argument: Node) -> Node:
        """(n + 2)! is n! (n + 1)(n + 2), so that all of them share one unknown."""
        while argument.kind == "group":
            argument = argument.args[0]
        terms = argument.args if argument.kind == "add" else (argument,)
        numbers = [t for t in terms if as_integer(t) is not None]
        others = [t for t in terms if t not in numbers]
        shift = sum(as_integer(each) or 0 for each in numbers)
        if abs(shift) > _LARGEST_FACTORIAL or (shift < 0 and not others):
            others, shift = list(terms), 0
        if not others:
            return exact(factorial(shift))
        rest = join("add", others)
        steps = range(1, shift + 1) if shift > 0 else range(shift + 1, 1)
        factors = (Node("add", (rest, exact(step))) for step in steps)
        return join(
            "mul",
            [
                self.calculus.atom(f"{rest.key}!", self.calculus.letters(rest)),
                *(each if shift > 0 else Node("inv", (each,)) for each in factors),
            ],
        )

    def _atom(self, node: Node) -> Node:
        for part in node.walk():
            if part.kind in ("unit", "about", "ratio") or (
                part.kind == "opaque" and part is node and _NO_QUANTITY.search(part.value)
            ):
                raise Undecidable("it is no equation between quantities")
        printed = self.text(node.start, node.end) if "opaque" in node.kinds else ""
        return self.calculus.atom(node.key + re.sub(r"\s|\\[,;!]|[{}]", "", printed), node.symbols)
