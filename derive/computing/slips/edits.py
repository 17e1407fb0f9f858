"""The small slips of OCR, printer and pen: one digit, sign, exponent, symbol or factor.

Judging asks whether such a slip explains a false equation, as evidence; repair ranks them.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from derive.computing.slips.confusions import (
    digit_slip,
    letter_slip,
    near_numbers,
    numbers_within,
    respell,
)
from derive.computing.slips.probe import NEGATED, Probe
from derive.reading.formulas.nodes import Node, exact
from derive.reading.tokens import Splice


@dataclass(frozen=True)
class Slip:
    """An edit that undoes a slip. The cost says how unlikely the slip is."""

    splices: tuple[Splice, ...]
    cause: str
    cost: float
    kind: str
    node: Node | None = None
    #: The node's value after the edit, or NEGATED.
    value: float = math.nan
    #: What takes the node's place, where that is not simply `value`.
    tree: Node | None = None


@dataclass(frozen=True, eq=False)
class Print:
    """The document's text, and how it spells each symbol."""

    text: Callable[[int, int], str]
    spellings: Mapping[str, str]
    decimal: str = "."


class Slips:
    """The single slips of one equation: with a probe those that may make it true, without one all."""

    def __init__(
        self, sides: tuple[Node, ...], source: Print, pool: list[str], probe: Probe | None
    ) -> None:
        self.sides, self.source, self.probe = sides, source, probe
        self.names = frozenset(pool)
        self.constants = {
            p.value
            for side in sides
            if "const" in side.kinds
            for p in side.walk()
            if p.kind == "const"
        }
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

    def _fits(self, node: Node, value: float) -> bool:
        return self.probe is None or self.probe.fits(node, value)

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
        value = self.probe.values[node] if self.probe else math.nan
        is_exponent = parent is not None and parent.kind == "pow" and parent.args[1] is node
        if kind == "num":
            yield from self._digits(node, is_exponent)
        if kind in ("sym", "const") or (kind == "num" and len(node.value.plain) == 1):
            yield from self._symbols(node)
        if kind == "apply":
            yield from self._functions(node)
        if kind == "mul" and all(arg.start >= 0 for arg in node.args):
            yield from self._factors(node, value)
        if kind in ("pos", "neg", "pm", "mp"):
            yield from self._sign(node, parent, value)
        elif (
            parent is None
            or parent.start < 0
            or is_exponent
            or parent.kind in ("group", "frac")
            or (parent.kind == "add" and parent.args[0] is node)
        ):
            if (
                kind != "add"
                and self._fits(node, -value)
                and not (parent and parent.kind == "frac")
            ):
                sign = self._slip(
                    node,
                    "-" + self.source.text(node.start, node.end),
                    ("minus sign lost", 1.5),
                    "sign",
                    NEGATED,
                )
                yield sign
        if (
            kind in ("sym", "group", "num")
            and not is_exponent
            and not (parent and parent.kind == "pow")
        ):
            for power in (2, 3):
                if (abs(value) < 1e99 and value != 1 and self._fits(node, value**power)) or (
                    not self.probe and kind != "num"
                ):
                    splice = Splice(node.end, node.end, f"^{power}")
                    yield Slip(
                        (splice,),
                        f"exponent {power} lost",
                        1.7 + (kind == "num") * 0.4,
                        "exponent",
                        node,
                        value**power,
                        Node("pow", (node, exact(power))),
                    )
        if (
            kind == "pow"
            and node.args[0].start == node.start
            and node.args[0].end < node.end
            and node.args[0].end <= node.args[1].start
        ):
            base = self.probe.values.get(node.args[0], math.nan) if self.probe else math.nan
            if self._fits(node, base):
                yield Slip(
                    (Splice(node.args[0].end, node.end, ""),),
                    "an exponent too many",
                    1.7,
                    "exponent",
                    node,
                    base,
                    node.args[0],
                )

    def _factors(self, node: Node, value: float) -> Iterator[Slip]:
        for index, (factor, other) in enumerate(
            zip(node.args, (node.args[1], *node.args), strict=False)
        ):
            if (
                (self.probe or factor.kind == "sym")
                and self._fits(factor, 1)
                and (index or other.kind != "inv")
            ):
                splice = (
                    Splice(other.end, factor.end, "")
                    if index
                    else Splice(factor.start, other.start, "")
                )
                yield Slip(
                    (splice,),
                    f"the factor {self.source.text(factor.start, factor.end)[:40]} does not belong",
                    2.1,
                    "factor",
                    factor,
                    1,
                )
            if (
                index
                and factor.kind == other.kind == "sym"
                and (joined := f"{other.value}_{factor.value}") in self.names
            ):
                if self.probe:
                    symbol = self.probe.scene.symbol
                    value = symbol(joined) / (symbol(other.value) or math.nan)
                if self._fits(factor, value):
                    splice = Splice(
                        other.end, factor.end, f"_{self.source.text(factor.start, factor.end)}"
                    )
                    yield Slip(
                        (splice,), "a subscript read as a factor", 1.1, "symbol", factor, value
                    )

    def _digits(self, node: Node, is_exponent: bool) -> Iterator[Slip]:
        plain = node.value.plain
        if len(plain) > 15 or "°" in plain:
            return
        plain = "0" * plain.startswith(".") + plain
        ranges = self.probe.wanted(node) if self.probe else None
        for text in near_numbers(plain) if ranges is None else numbers_within(plain, ranges):
            cause = (
                digit_slip(plain, text) if re.fullmatch(r"(?:0|[1-9]\d*)(?:\.\d+)?", text) else None
            )
            if (
                cause
                and float(text) != float(plain)
                and self._fits(node, float(text))
                and not (is_exponent and text in "01")
            ):
                if is_exponent:
                    cause = f"exponent {plain} for {text}", min(cause[1], 1.3) + (len(text) > 1)
                printed = self.source.text(node.start, node.end)
                spelled = respell(printed, text, self.source.decimal)
                spelled = (
                    spelled[1:]
                    if not printed[0].isdigit() and text.startswith("0.") and spelled[0] == "0"
                    else spelled
                )
                yield self._slip(
                    node, spelled, cause, "exponent" if is_exponent else "digit", float(text)
                )

    def _symbols(self, node: Node) -> Iterator[Slip]:
        printed = node.value.plain if node.kind == "num" else node.value
        ranges = self.probe.wanted(node) if self.probe else None
        for name in (
            self.probe.scene.symbols_in(self.pool, ranges)
            if self.probe and ranges is not None
            else self.pool
        ):
            value = self.probe.scene.symbol(name) if self.probe else math.nan
            if name != printed and self._fits(node, value):
                cause = letter_slip(printed, name)
                if node.kind != "num" or cause[1] == 1:
                    yield self._slip(
                        node,
                        self.source.spellings[name],
                        cause,
                        "symbol",
                        value,
                        Node("sym", (), name),
                    )
        if node.kind != "sym":
            return
        for name, value in (("e", math.e), ("i", math.nan)):
            if name in self.constants and self._fits(node, value):
                yield self._slip(
                    node,
                    name,
                    letter_slip(printed, name),
                    "symbol",
                    value,
                    Node("const", (), name),
                )
        if printed in ("l", "I") and self._fits(node, 1):
            yield self._slip(node, "1", (f"1 read as {printed}", 1.0), "symbol", 1)
        stem, _, subscript = printed.rpartition("_")
        if stem in self.names and (
            spelled := re.fullmatch(r"(.*)_\{?(\\?\w+)\}?", self.source.text(node.start, node.end))
        ):
            base = self.probe.scene.symbol(stem) if self.probe else math.nan
            if subscript in self.pool:
                value = base * self.probe.scene.symbol(subscript) if self.probe else math.nan
                if self._fits(node, value):
                    yield self._slip(
                        node,
                        f"{spelled[1]} {spelled[2]}",
                        ("a product read as a subscript", 1.1),
                        "symbol",
                        value,
                    )
            elif (
                subscript in tuple("23456789")
                and abs(base) < 1e30
                and self._fits(node, base ** int(subscript))
            ):
                cause = "an exponent read as a subscript", 1.1
                yield self._slip(
                    node, f"{spelled[1]}^{subscript}", cause, "exponent", base ** int(subscript)
                )

    def _functions(self, node: Node) -> Iterator[Slip]:
        """One function's name for that of another in the same equation."""
        printed = self.source.text(node.start, node.args[0].start).partition("(")[0]
        names = {
            part.value: self.source.text(part.start, part.args[0].start).partition("(")[0]
            for side in self.sides
            for part in side.walk()
            if part.kind == "apply" and part.value != node.value and part.start >= 0
        }
        for name, spelling in names.items():
            tree = Node("apply", node.args, name)
            value = self.probe.scene.value(tree, {}, {}) if self.probe else math.nan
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
            splice = Splice(node.start, node.start + sign.end(), turned)
            yield Slip(
                (splice,),
                *(("wrong sign", 1.4) if turned else ("a minus sign too many", 1.45)),
                "sign",
                node,
                NEGATED,
            )
