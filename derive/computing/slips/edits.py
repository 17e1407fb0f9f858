"""The small slips of OCR, printer and pen: one digit, sign, exponent, symbol or factor.

Judging asks whether such a slip explains a false equation, as evidence; repair ranks them.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from derive.basics.exact import Fraction
from derive.basics.regexes import regex
from derive.computing.programs import NOISE
from derive.computing.slips.catalogue import Cause
from derive.computing.slips.confusions import (
    digit_slip,
    letter_slip,
    near_numbers,
    numbers_within,
    respell,
)
from derive.computing.slips.probe import NEGATED, Probe
from derive.computing.trees import of_kind
from derive.reading.formulas.nodes import Node, exact, product
from derive.reading.numerals import numeral
from derive.reading.tokens import Splice

_NUMERAL = regex(r"(?:0|[1-9]\d*)(?:\.\d+)?")
_INDEXED = regex(r"(.*)_\{?(\\?\w+)\}?")
_ANGLE = regex(r"(\\?(?:sin|cos|tan|cot)h?)\s*(?:\^\{?([23])\}?|([23]))(?=\s*\\?[^\W\d])")


def _number(value: float) -> Node:
    """A whole one as it would be read, so that f(2) is the f(2) that is printed elsewhere."""
    is_whole = value >= 0 and value % 1 == 0
    return Node("num", (), numeral(str(int(value)))) if is_whole else exact(Fraction(value))


@dataclass(frozen=True)
class Slip:
    """An edit that undoes a slip. The cost says how unlikely the slip is."""

    splices: tuple[Splice, ...]
    cause: str
    cost: float
    kind: str
    node: Node | None = None
    #: The node's value after the edit, or NEGATED.
    value: float = field(default=math.nan, compare=False)
    #: What takes the node's place, where that is not simply `value`.
    tree: Node | None = field(default=None, compare=False)

    @classmethod
    def of(cls, cause: Cause, *splices: tuple[int, int, str], detail: object = "") -> Slip:
        return cls(tuple(Splice(*each) for each in splices), *cause.of(detail), cause.kind)

    @property
    def only_scales(self) -> bool:
        """It is a power of ten, as a change of unit is."""
        if self.kind != "digit" or not self.node or not self.node.value.value or self.value <= 0:
            return False
        power = math.log10(self.value / self.node.value.value)
        return abs(power - round(power)) < NOISE

    def making(self, node: Node, value: float, tree: Node | None = None) -> Slip:
        return Slip(self.splices, self.cause, self.cost, self.kind, node, value, tree)

    def undone_in(self, side: Node) -> Node | None:
        """The tree after the edit, where that is known without reading the formula again."""
        old = self.node
        if old is None or (self.tree is None and math.isnan(self.value)):
            return None
        if self.tree:
            new = self.tree
        elif self.value != NEGATED:
            new = _number(self.value)
        else:
            new = old.args[0] if old.kind == "neg" else Node("neg", (old,))
        return side.rewrite(lambda part: new if part is old else None)


@dataclass(frozen=True, eq=False)
class Print:
    """The document's text, and how it spells each symbol."""

    text: Callable[[int, int], str]
    spellings: Mapping[str, str]
    decimal: str = "."

    def of(self, node: Node) -> str:
        return self.text(node.start, node.end)


def _may_take_sign(node: Node, parent: Node | None) -> bool:
    """It begins a side, a bracket or a sum, or is an exponent."""
    if parent is None or (parent.start < 0 and parent.kind != "frac") or parent.kind == "group":
        return True
    return parent.kind in ("add", "pow") and parent.args[parent.kind == "pow"] is node


class Slips:
    """The single slips of one equation: with a probe those that may make it true, without one all."""

    def __init__(
        self, sides: tuple[Node, ...], source: Print, pool: list[str], probe: Probe | None
    ) -> None:
        self.sides, self.source, self.probe = sides, source, probe
        self.names = frozenset(pool)
        self.constants = {part.value for part in of_kind("const", *sides)}
        self.pool = tuple(name for name in pool if name in source.spellings)

    def __iter__(self) -> Iterator[Slip]:
        pending: list[tuple[Node, Node | None]] = [(side, None) for side in self.sides[::-1]]
        while pending:
            node, parent = pending.pop()
            if self.probe and (
                (node in self.probe.changes and not node.args) or node not in self.probe.values
            ):
                continue
            pending += [(arg, node) for arg in node.args[::-1]]
            if 0 <= node.start < node.end:
                yield from self._at(node, parent)

    def by_cost(self) -> list[Slip]:
        return sorted(self, key=lambda slip: slip.cost)

    def _fits(self, node: Node, value: float) -> bool:
        return self.probe is None or self.probe.fits(node, value)

    def _value(self, node: Node) -> float:
        return self.probe.values.get(node, math.nan) if self.probe else math.nan

    def _symbol(self, name: str) -> float:
        return self.probe.scene.symbol(name) if self.probe else math.nan

    def _slip(
        self,
        node: Node,
        text: str,
        cause: tuple[str, float],
        kind: str,
        value: float,
        tree: Node | None = None,
    ) -> Slip:
        following = self.source.text(node.end, node.end + 1)
        previous = self.source.text(max(node.start - 12, 0), node.start)
        if previous.endswith(("^", "_")) and len(text) > 1:
            text = f"{{{text}}}"
        text = " " * bool(text[:1].isalpha() and re.search(r"\\[A-Za-z]+$", previous)) + text
        text += " " * bool(following.isalpha() and re.search(r"\\[A-Za-z]+$", text))
        return Slip((Splice(node.start, node.end, text),), *cause, kind, node, value, tree)

    def _at(self, node: Node, parent: Node | None) -> Iterator[Slip]:
        kind = node.kind
        value = self._value(node)
        is_exponent = parent is not None and parent.kind == "pow" and parent.args[1] is node
        if kind == "num":
            yield from self._digits(node, is_exponent)
        if kind in ("sym", "const") or (kind == "num" and len(node.value.plain) == 1):
            yield from self._symbols(node)
        if kind == "apply":
            yield from self._functions(node)
        if kind in ("call", "pow"):
            yield from self._multiple_angles(node)
        if kind == "mul" and all(arg.start >= 0 for arg in node.args):
            yield from self._factors(node)
        if kind in ("pos", "neg", "pm", "mp"):
            yield from self._sign(node, parent, value)
        elif kind != "add" and _may_take_sign(node, parent) and self._fits(node, -value):
            text = "-" + self.source.of(node)
            yield self._slip(node, text, Cause.MINUS_LOST.of(), "sign", NEGATED)
        if kind in ("sym", "group", "num") and not (parent and parent.kind == "pow"):
            yield from self._lost_exponents(node, value)
        if kind == "pow":
            base, exponent = node.args
            is_raised = base.start == node.start and node.end > base.end <= exponent.start
            if is_raised and self._fits(node, self._value(base)):
                slip = Slip.of(Cause.EXPONENT_ADDED, (base.end, node.end, ""))
                yield slip.making(node, self._value(base), base)

    def _lost_exponents(self, node: Node, value: float) -> Iterator[Slip]:
        is_number = node.kind == "num"
        cause = Cause.EXPONENT_OF_NUMBER_LOST if is_number else Cause.EXPONENT_LOST
        for power in (2, 3):
            fits = abs(value) < 1e99 and value != 1 and self._fits(node, value**power)
            if fits or not (self.probe or is_number):
                slip = Slip.of(cause, (node.end, node.end, f"^{power}"), detail=power)
                yield slip.making(node, value**power, Node("pow", (node, _number(power))))

    def _factors(self, node: Node) -> Iterator[Slip]:
        for index, factor in enumerate(node.args):
            other, text = node.args[abs(index - 1)], self.source.of(factor)
            if (self.probe or factor.kind == "sym") and (index or other.kind != "inv"):
                if self._fits(factor, 1):
                    span = (other.end, factor.end) if index else (factor.start, other.start)
                    slip = Slip.of(Cause.FACTOR_ADDED, (*span, ""), detail=text[:40])
                    yield slip.making(factor, 1)
            if index and text in tuple("2345") and other.kind in ("sym", "group"):
                rest = math.prod([self._value(other)] * (int(text) - 1))
                if other.end == factor.start and self._fits(factor, rest):
                    yield Slip.of(Cause.EXPONENT_AS_FACTOR, (factor.start, factor.start, "^"))
            if index and factor.kind == other.kind == "sym":
                if (joined := f"{other.value}_{factor.value}") in self.names:
                    value = self._symbol(joined) / (self._symbol(other.value) or math.nan)
                    if self._fits(factor, value):
                        slip = Slip.of(Cause.INDEX_AS_FACTOR, (other.end, factor.end, f"_{text}"))
                        yield slip.making(factor, value)

    def _multiple_angles(self, node: Node) -> Iterator[Slip]:
        """cos 2t for cos² t, and the reverse."""
        found = _ANGLE.match(self.source.of(node))
        call = node.args[0] if node.kind == "pow" else node
        if not found or call.kind != "call" or bool(found[2]) != (node.kind == "pow"):
            return
        digit, angle = found[2] or found[3], call.args[0]
        if found[2]:
            tree = call.with_args((product(exact(int(digit)), angle),))
            text, cause = f" {digit}", Cause.FACTOR_AS_EXPONENT
        else:
            rest = call.with_args((Node("frac", (angle, exact(int(digit)))),))
            tree = Node("pow", (rest, exact(int(digit))))
            text, cause = f"^{digit} ", Cause.EXPONENT_AS_FACTOR
        value = self.probe.scene.value(tree) if self.probe else math.nan
        if self._fits(node, value):
            splice = node.start + found.end(1), node.start + found.end(), text
            yield Slip.of(cause, splice).making(node, value, tree)

    def _digits(self, node: Node, is_exponent: bool) -> Iterator[Slip]:
        plain = node.value.plain
        if len(plain) > 15 or "°" in plain:
            return
        plain = "0" * plain.startswith(".") + plain
        ranges = self.probe.wanted(node) if self.probe else None
        for text in near_numbers(plain) if ranges is None else numbers_within(plain, ranges):
            cause = digit_slip(plain, text) if _NUMERAL.fullmatch(text) else None
            if not cause or float(text) == float(plain) or (is_exponent and text in "01"):
                continue
            if self._fits(node, float(text)):
                if is_exponent:
                    words, cost = Cause.EXPONENT.of(plain, text)
                    cause = words, min(cause[1], cost) + (len(text) > 1)
                printed, kind = self.source.of(node), "exponent" if is_exponent else "digit"
                spelled = respell(printed, text, self.source.decimal)
                if not printed[0].isdigit() and text.startswith("0."):
                    spelled = spelled.removeprefix("0")
                yield self._slip(node, spelled, cause, kind, float(text))

    def _symbols(self, node: Node) -> Iterator[Slip]:
        printed = node.value.plain if node.kind == "num" else node.value
        names: Sequence[str] = self.pool
        if self.probe and (ranges := self.probe.wanted(node)) is not None:
            names = self.probe.scene.symbols_in(self.pool, ranges)
        for name in names:
            if name != printed and self._fits(node, value := self._symbol(name)):
                cause, tree = letter_slip(printed, name), Node("sym", (), name)
                if node.kind != "num" or cause[1] == Cause.LETTER_MISREAD.cost:
                    yield self._slip(
                        node, self.source.spellings[name], cause, "symbol", value, tree
                    )
        if node.kind != "sym":
            return
        for name, value in (("e", math.e), ("i", math.nan)):
            if name in self.constants and self._fits(node, value):
                tree = Node("const", (), name)
                yield self._slip(node, name, letter_slip(printed, name), "symbol", value, tree)
        if printed in ("l", "I") and self._fits(node, 1):
            yield self._slip(node, "1", Cause.LETTER_MISREAD.of(1, printed), "symbol", 1)
        stem, _, index = printed.rpartition("_")
        if stem in self.names and (spelled := _INDEXED.fullmatch(self.source.of(node))):
            base = self._symbol(stem)
            if index in self.pool:
                text, value = f"{spelled[1]} {spelled[2]}", base * self._symbol(index)
                if self._fits(node, value):
                    yield self._slip(node, text, Cause.FACTOR_AS_INDEX.of(), "symbol", value)
            elif index in tuple("23456789") and abs(base) < 1e30:
                text, value = f"{spelled[1]}^{index}", base ** int(index)
                if self._fits(node, value):
                    yield self._slip(node, text, Cause.EXPONENT_AS_INDEX.of(), "exponent", value)

    def _functions(self, node: Node) -> Iterator[Slip]:
        """One function's name for that of another in the same equation."""
        printed = self.source.text(node.start, node.args[0].start).partition("(")[0]
        names = {
            part.value: self.source.text(part.start, part.args[0].start).partition("(")[0]
            for part in of_kind("apply", *self.sides)
            if part.value != node.value and part.start >= 0
        }
        for name, spelling in names.items():
            tree = Node("apply", node.args, name)
            value = self.probe.scene.value(tree) if self.probe else math.nan
            if self._fits(node, value):
                splice = Splice(node.start, node.start + len(printed), spelling)
                yield Slip((splice,), *letter_slip(node.value, name), "symbol", node, value, tree)

    def _sign(self, node: Node, parent: Node | None, value: float) -> Iterator[Slip]:
        if self._fits(node, -value) and (
            sign := re.match(r"[-+−–±∓]|\\pm|\\mp", self.source.text(node.start, node.start + 3))
        ):
            leading = parent is None or parent.kind != "add" or parent.args[0] is node
            turned = {"+": "-", "\\pm": "\\mp", "\\mp": "\\pm", "±": "∓", "∓": "±"}.get(
                sign[0], "" if leading else "+"
            )
            cause = Cause.SIGN if turned else Cause.MINUS_ADDED
            yield Slip.of(cause, (node.start, node.start + sign.end(), turned)).making(
                node, NEGATED
            )
