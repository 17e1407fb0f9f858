"""The small slips of OCR, printer and pen: one digit, sign, exponent, symbol or factor.

Judging asks whether such a slip explains a false equation, as evidence; repair ranks them.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache

from derive.judging.probe import NEGATED, Probe
from derive.reading.nodes import Node, exact
from derive.reading.tokens import Splice

_CONFUSED_DIGITS = (
    "06",
    "08",
    "09",
    "17",
    "14",
    "35",
    "38",
    "56",
    "58",
    "68",
    "89",
    "27",
    "23",
    "49",
)
_CONFUSED_LETTERS = (
    {"l", "I", "1"}, {"kappa", "z", "alpha", "x", "k"}, {"v", "nu"}, {"a", "alpha"}, {"c", "e"},
    {"q", "Q", "rho", "p"}, {"J", "I", "Delta"}, {"o", "O", "0"}, {"u", "n", "mu"}, {"b", "h", "6"},
    {"w", "omega"}, {"e", "epsilon"}, {"beta", "B", "rho"}, {"S", "s", "5"}, {"k", "h"},
)  # fmt: skip
_NAME_PARTS = re.compile(r"[A-Za-z]+|\d")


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


@dataclass(frozen=True)
class Print:
    """The document's text, and how it spells each symbol."""

    text: Callable[[int, int], str]
    spellings: Mapping[str, str]
    decimal: str = "."


@lru_cache(maxsize=4096)
def digit_slip(printed: str, right: str) -> tuple[str, float] | None:
    """How the digits `right` could have become `printed`, and what that costs."""
    if len(printed) == len(right):
        places = [
            i for i, pair in enumerate(zip(printed, right, strict=True)) if pair[0] != pair[1]
        ]
        if len(places) == 1 and "." not in printed[places[0]] + right[places[0]]:
            wrong, true = printed[places[0]], right[places[0]]
            if "".join(sorted(wrong + true)) in _CONFUSED_DIGITS:
                return f"{true} read as {wrong}", 1.2
            return f"{wrong} printed for {true}", 1.5
        bare, bare_right = printed.replace(".", ""), right.replace(".", "")
        swaps = (bare[:i] + bare[i + 1] + bare[i] + bare[i + 2 :] for i in range(len(bare) - 1))
        if len(places) == 2 and printed.find(".") == right.find(".") and bare_right in swaps:
            return "two digits swapped", 1.3
    if printed != right and printed.replace(".", "").strip("0") == right.replace(".", "").strip(
        "0"
    ):
        if "." in printed + right:
            return "decimal mark lost or misplaced", 1.4
        if abs(len(printed) - len(right)) == 1:
            return "a zero too many" if len(printed) > len(right) else "a zero lost", 1.4
    short, long = sorted((printed, right), key=len)
    if any(long[:i] + long[i + 1 :] == short for i in range(len(long)) if long[i] != "."):
        return "a digit too many" if long is printed else "a digit lost", 1.9
    return None


def respell(printed: str, plain: str, decimal: str) -> str:
    """The digits `plain`, with the decimal mark and the grouping of `printed`."""
    old = re.findall(r"\d", printed)
    new = plain.replace(".", "")
    runs = re.findall(r"\d+|\D+", printed)
    marks = [
        run
        for run in runs
        if re.fullmatch(r"\{?(?:[.,·]|\\cdot) ?\}?", run)
        and (decimal in run or "cdot" in run or len(runs) < 4 and len(runs[-1]) != 3)
    ]
    decimals = sum(map(str.isdigit, printed.rpartition(marks[-1])[2])) if marks else 0
    if len(old) == len(new) and decimals == len(plain.partition(".")[2]):
        digits = iter(new)
        return re.sub(r"\d", lambda _: next(digits), printed)
    whole, _, fraction = plain.partition(".")
    group = next((run for run in runs[1:] if not run.isdigit() and run not in marks), "")
    if group and len(whole) > 3:
        whole = f"{int(whole):,}".replace(",", group)
    return whole + ((marks[-1] if marks else decimal) + fraction if fraction else "")


def _neighbours(plain: str) -> list[str]:
    digits = [
        plain[:i] + d + plain[i + 1 :]
        for i in range(len(plain))
        if plain[i] != "."
        for d in "0123456789"
    ]
    return [*digits, plain + "0", plain[:-1], plain[1:]]


def _numbers_in(plain: str, ranges: list[tuple[float, float]]) -> list[str]:
    """The numbers like `plain` that lie in the ranges, those nearest the middle first."""
    places, found = len(plain.partition(".")[2]), []
    for low, high in ranges:
        if not 0 <= high < 1e15 or math.isnan(low):
            continue
        # Most ranges are narrow, and hold no number of about as many digits.
        scale = 10 ** min(len(plain) + 2, 15)
        if math.ceil(low * scale) > high * scale:
            continue
        low, centre = max(low, 0), (low + high) / 2
        near = []
        for decimals in (places, places + 1, places - 1)[: 3 if places else 1]:
            scale = 10**decimals
            first, last = math.ceil(low * scale), math.floor(high * scale)
            if last - first < 12:
                near += [f"{count / scale:.{decimals}f}" for count in range(first, last + 1)]
            elif decimals == places:
                near += _neighbours(plain)
        if centre > 0 and (digits := plain.replace(".", "").lstrip("0")):
            shift = round(math.log10(centre / int(digits)))
            near.append(f"{int(digits) * 10.0**shift:.{min(max(-shift, 0), 30)}f}")
        near = [
            text for text in dict.fromkeys(near) if text.strip(".") and low <= float(text) <= high
        ]
        found += sorted(near, key=lambda text: abs(float(text) - centre))
    return found


def _letter_slip(printed: str, right: str) -> tuple[str, float]:
    old, new = _NAME_PARTS.findall(printed), _NAME_PARTS.findall(right)
    changed = [set(pair) for pair in zip(old, new, strict=False) if pair[0] != pair[1]]
    if printed.swapcase() == right and right.lower() in "ckopsuvwxz":
        return f"{right} read as {printed}", 1.0
    if (
        len(old) == len(new)
        and len(changed) == 1
        and any(changed[0] <= group for group in _CONFUSED_LETTERS)
    ):
        return f"{right} read as {printed}", 1.0
    return f"{printed} printed for {right}", 2.4 if printed.isdigit() else 1.5 if len(
        changed
    ) <= 1 else 1.7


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
                node in self.probe.changes and not node.args or node not in self.probe.values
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
        if kind in ("sym", "const") or kind == "num" and len(node.value.plain) == 1:
            yield from self._symbols(node)
        if kind == "mul" and all(arg.start >= 0 for arg in node.args):
            yield from self._factors(node, value)
        if kind in ("pos", "neg", "pm", "mp"):
            yield from self._sign(node, parent, value)
        elif (
            parent is None
            or parent.start < 0
            or is_exponent
            or parent.kind in ("group", "frac")
            or parent.kind == "add"
            and parent.args[0] is node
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
                if (
                    abs(value) < 1e99
                    and value != 1
                    and self._fits(node, value**power)
                    or not self.probe
                    and kind != "num"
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
        for text in _neighbours(plain) if ranges is None else _numbers_in(plain, ranges):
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
                cause = _letter_slip(printed, name)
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
                    _letter_slip(printed, name),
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
                subscript in "23456789"
                and abs(base) < 1e30
                and self._fits(node, base ** int(subscript[0]))
            ):
                cause = "an exponent read as a subscript", 1.1
                yield self._slip(
                    node, f"{spelled[1]}^{subscript}", cause, "exponent", base ** int(subscript[0])
                )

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
