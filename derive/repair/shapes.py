"""Slips of shape: a lost bracket, factor or sign, and a fraction bar or root of the wrong length."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from itertools import chain

from derive.computing.slips.confusions import respell
from derive.computing.slips.edits import Print, Slip
from derive.computing.slips.probe import Probe
from derive.exact import Fraction
from derive.reading.formulas.nodes import Node
from derive.reading.numerals import fixed
from derive.reading.tokens import Splice

LOST_BRACKETS = "brackets lost"
_BAR = "a fraction bar of the wrong length"
_ROOT = "a root of the wrong length"
_BRACKET = "a bracket closed in the wrong place"
_UPSIDE_DOWN = "a fraction upside down"
_REACH = 5
_FIRST_DERIVATIVE = re.compile(r"(\\[dt]?frac\s*\{\s*(?:d|\\partial))[^^]*(\})")
_PAIRS = ("sin", "cos"), ("tan", "cot"), ("sinh", "cosh")
_COFUNCTIONS = {name: other for pair in _PAIRS for name, other in (pair, pair[::-1])}


def _slip(cause: str, cost: float, *splices: tuple[int, int, str]) -> Slip:
    return Slip(tuple(Splice(*splice) for splice in splices), cause, cost, "shape")


def body_of(term: Node) -> Node:
    return term.args[0] if term.kind in ("pos", "neg") else term


def factors_of(term: Node) -> tuple[Node, ...]:
    body = body_of(term)
    return body.args if body.kind == "mul" else (body,)


def _is_square_root(node: Node) -> bool:
    return node.kind == "root" and node.args[1].kind == "exact"


def _times(node: Node, source: Print) -> str:
    """The sign of multiplication that the print uses in or just before the node."""
    signs = re.findall(r"[∙·⋅×]|\\times|\\cdot", source.text(max(node.start - 40, 0), node.end))
    return str(signs[-1]) if signs else "\\cdot"


def _bracketed(start: int, end: int, cost: float, source: Print) -> Slip:
    inside = source.text(start, end)
    # Brackets that grow with their content cannot span a break of the line.
    grows = "\\frac" in inside and not re.search(r"[$&]|\\\\", inside)
    opening, closing = ("\\left(", "\\right)") if grows else ("(", ")")
    return _slip(LOST_BRACKETS, cost, (start, start, opening), (end, end, closing))


def _bar_from(start: int, fraction: Node, source: Print) -> Slip:
    """Only the opening is moved where that will do, so that the terms can be edited further."""
    opening = fraction.start, fraction.args[0].start
    if source.text(*opening).rstrip().endswith("{"):
        return _slip(_BAR, 1.9, (start, start, source.text(*opening)), (*opening, ""))
    above, below = (source.text(arg.start, arg.end) for arg in fraction.args)
    before = source.text(start, fraction.start)
    return _slip(_BAR, 1.9, (start, fraction.end, f"\\frac{{{before}{above}}}{{{below}}}"))


def _sums(node: Node, source: Print) -> Iterator[Slip]:
    terms = node.args
    for first, term in enumerate(terms):
        if first and term.kind == "pos":
            cause = "a plus for a sign of multiplication"
            yield _slip(cause, 1.9, (term.start, term.args[0].start, _times(node, source) + " "))
        for last in range(first + 1, min(first + _REACH, len(terms))):
            end, factors, closing = terms[last].end, factors_of(term), factors_of(terms[last])
            # Of two brackets that fit, the one round more terms is less likely to do so by chance.
            cost = 1.8 - 0.01 * (last - first - 1)
            for factor in factors[term.kind != "neg" :]:
                if factor.kind != "inv":
                    yield _bracketed(factor.start, end, cost, source)
            start = term.start if first == 0 else body_of(term).start
            for factor in closing[:-1]:
                yield _bracketed(start, factor.end, cost, source)
            tail, head = factors[-1], closing[0]
            after, before = source.text(tail.end, end), source.text(start, head.start)
            if tail.kind == "frac":
                above, below = (source.text(arg.start, arg.end) for arg in tail.args)
                yield _slip(_BAR, 1.8, (tail.start, end, f"\\frac{{{above}{after}}}{{{below}}}"))
                yield _slip(_BAR, 1.8, (tail.start, end, f"\\frac{{{above}}}{{{below}{after}}}"))
            if head.kind == "frac":
                above, below = (source.text(arg.start, arg.end) for arg in head.args)
                yield _slip(_BAR, 1.8, (start, head.end, f"\\frac{{{before}{above}}}{{{below}}}"))
            if closing[-1].kind == "frac" and len(closing) > 1:
                yield _bar_from(start, closing[-1], source)
            if tail.kind == "group" and tail.args[0].kind == "add":
                bracket = tail.args[0].end, tail.end
                yield _slip(_BRACKET, 1.8, (*bracket, ""), (end, end, source.text(*bracket)))
            if tail.kind == "root":
                yield _slip(_ROOT, 1.6, (tail.args[0].end, end, after + "}"))


def _torn_numbers(node: Node) -> Iterator[Slip]:
    """The spaces between groups of digits can come out as signs of multiplication: 2·100·000."""
    plain = [arg.value.plain if arg.kind == "num" and arg.value.whole else "" for arg in node.args]
    for first in range(len(plain)):
        for last in range(first + 1, len(plain)):
            if not 0 < len(plain[first]) <= 3 or len(plain[last]) != 3:
                break
            if plain[last].startswith("0"):
                yield _slip(
                    "groups of digits read as factors",
                    1.0,
                    (
                        node.args[first].start,
                        node.args[last].end,
                        "\\,".join(plain[first : last + 1]),
                    ),
                )


def _strokes(node: Node, source: Print) -> Iterator[Slip]:
    for factor in node.args[1:]:
        if factor.kind == "inv":
            divisor = factor.args[0]
            joint = "" if divisor.kind == "group" else " \\cdot "
            yield _slip("a sign of division too many", 1.9, (factor.start, divisor.start, joint))
            if len(node.args) == 2:
                above, below = (node.start, node.args[0].end), (divisor.start, divisor.end)
                swapped = (*above, source.text(*below)), (*below, source.text(*above))
                yield _slip(_UPSIDE_DOWN, 2.2, *swapped)


def _lost_numerators(sides: tuple[Node, ...], source: Print) -> Iterator[Slip]:
    """A bare number cannot equal a formula in one letter, but it may be its denominator."""
    if len(sides) == 2 and sides[1].kind == "num" and not sides[1].value.whole:
        start, end = sides[1].start, sides[1].end
        names = sides[0].symbols if len(sides[0].symbols) == 1 and sides[0].args else ()
        for letter in (source.spellings[name] for name in names if name in source.spellings):
            for above in (letter, f"\\sqrt{{{letter}}}"):
                opening = f"\\frac{{{above}}}{{"
                yield _slip("a numerator lost", 2.6, (start, start, opening), (end, end, "}"))


def _products(node: Node, source: Print) -> Iterator[Slip]:
    yield from _torn_numbers(node)
    yield from _strokes(node, source)
    last = node.args[-1]
    if last.kind == "group" and (inner := last.args[0]).kind == "add":
        bracket = inner.end, last.end
        for kept in inner.args[1:-1][-_REACH:]:
            yield _slip(_BRACKET, 1.8, (kept.end, kept.end, source.text(*bracket)), (*bracket, ""))
    for factor, following in zip(node.args, node.args[1:], strict=False):
        between = source.text(factor.end, following.start)
        if following.kind != "inv" and "{" not in between and "}" not in between:
            cause = "a sign lost" if not between.strip() else "a sign of multiplication for another"
            for sign in "+-":
                yield _slip(cause, 1.9, (factor.end, following.start, f" {sign} "))
        for end in dict.fromkeys((following.end, node.end)):
            if factor.kind in ("frac", "root"):
                inner = factor.args[1 if factor.kind == "frac" else 0]
                cause = _BAR if factor.kind == "frac" else _ROOT
                yield _slip(cause, 1.8, (inner.end, end, source.text(factor.end, end) + "}"))


def _shortened(node: Node, source: Print) -> Iterator[Slip]:
    """Move the last or first part of a numerator, denominator or radicand out from under it."""
    cause = _BAR if node.kind == "frac" else _ROOT
    for position, inner in enumerate(node.args[: 2 if node.kind == "frac" else 1]):
        is_numerator = node.kind == "frac" and position == 0
        if inner.kind == "add" or (inner.kind == "mul" and not is_numerator):
            for kept in inner.args[-_REACH:-1]:
                moved = source.text(kept.end, inner.end)
                yield _slip(cause, 1.8, (kept.end, inner.end, ""), (node.end, node.end, moved))
        if inner.kind == "add" and is_numerator:
            start = body_of(inner.args[1]).start
            yield _slip(
                cause,
                1.8,
                (node.start, node.start, source.text(inner.start, start)),
                (inner.start, start, ""),
            )
    parts = node.args[0].args if _is_square_root(node) and node.args[0].kind == "frac" else ()
    if parts:
        above, below = (source.text(arg.start, arg.end) for arg in parts)
        yield _slip(_ROOT, 1.6, (node.start, node.end, f"\\frac{{{above}}}{{\\sqrt{{{below}}}}}"))
        yield _slip(_ROOT, 1.6, (node.start, node.end, f"\\frac{{\\sqrt{{{above}}}}}{{{below}}}"))
    if node.kind == "frac":
        above, below = (source.text(arg.start, arg.end) for arg in node.args)
        yield _slip(_UPSIDE_DOWN, 2.2, (node.start, node.end, f"\\frac{{{below}}}{{{above}}}"))
        if _is_square_root(node.args[0]):
            radicand = source.text(node.args[0].args[0].start, node.args[0].args[0].end)
            yield _slip(
                _ROOT, 1.6, (node.start, node.end, f"\\sqrt{{\\frac{{{radicand}}}{{{below}}}}}")
            )


def reshapings(sides: tuple[Node, ...], source: Print) -> Iterator[Slip]:
    """Edits whose effect is known only once the formula is read again."""
    for node in (
        part
        for side in sides
        for part in side.walk()
        if part.start >= 0 and all(a.start >= 0 or a.kind == "exact" for a in part.args)
    ):
        if node.kind == "add":
            yield from _sums(node, source)
        elif node.kind == "mul":
            yield from _products(node, source)
        elif node.kind in ("frac", "root"):
            yield from _shortened(node, source)
    yield from _lost_numerators(sides, source)


def cofunctions(sides: tuple[Node, ...], source: Print, probe: Probe) -> Iterator[Slip]:
    """A sine for a cosine, and the like."""
    for node in (part for side in sides for part in side.walk() if part in probe.values):
        if node.kind == "call" and node.start >= 0 and (other := _COFUNCTIONS.get(node.value)):
            value = probe.scene.value(Node("call", node.args, other), {}, {})
            at = source.text(node.start, node.args[0].start).find(node.value)
            if at >= 0 and probe.fits(node, value):
                splice = Splice(node.start + at, node.start + at + len(node.value), other)
                yield Slip((splice,), f"{node.value} for {other}", 1.4, "function", node, value)


def inverted(sides: tuple[Node, ...], source: Print, probe: Probe) -> Iterator[Slip]:
    """A ratio of two letters upside down: l/i for i/l."""
    for node in (part for side in sides for part in side.walk() if probe.values.get(part)):
        if node.kind == "frac" and all(arg.kind == "sym" and arg.start >= 0 for arg in node.args):
            if probe.fits(node, value := 1 / probe.values[node]):
                above, below = ((arg.start, arg.end) for arg in node.args)
                swapped = Splice(*above, source.text(*below)), Splice(*below, source.text(*above))
                yield Slip(swapped, _UPSIDE_DOWN, 1.2, "shape", node, value)


def unknown_factors(side: Node, source: Print, probe: Probe) -> Iterator[Slip]:
    """The value of what may have been lost from the end of a term, or of the whole side."""
    terms = [term for part in side.walk() if part.kind == "add" for term in part.args]
    for node in (body_of(term) for term in (side, *terms) if body_of(term).kind == "mul"):
        for low, high in (probe.wanted(node) or []) if probe.values.get(node) else []:
            if node.start >= 0 and 1.5 < (ratio := (low + high) / 2 / probe.values[node]) < 1e6:
                number = fixed(Fraction(ratio), max(3 - len(str(int(ratio))), 0))
                text = " \\cdot " + number.replace(".", source.decimal)
                cause = "a factor lost, of which only the value can be told"
                yield _slip(cause, 5 + 0.2 * (node is side), (node.end, node.end, text))


def factors(
    sides: tuple[Node, ...], source: Print, pool: list[str], probe: Probe
) -> Iterator[Slip]:
    """A term too many, or a lost factor or divisor."""
    lost = {
        source.spellings[name]: probe.scene.symbol(name)
        for name in pool
        if name in source.spellings
    }
    lost |= {str(number): float(number) for number in (2, 3, 4, 5, 6, 8, 10, 12, 100, 1000)}
    both = chain(probe.scene.left.walk(), probe.scene.right.walk())
    if pi := next((p for p in both if p.key == "const[pi]()" and p.start >= 0), None):
        lost[source.text(pi.start, pi.end)] = math.pi
    wholes = [*sides]
    for node in (part for side in sides for part in side.walk() if part in probe.values):
        if node.kind in ("add", "frac", "root"):
            wholes += [body_of(arg) for arg in node.args if arg.kind != "add"]
        if node.start < 0 or any(arg.start < 0 for arg in node.args):
            continue
        for index, arg in enumerate(node.args if node.kind == "add" else ()):
            if probe.fits(arg, 0):
                end = (
                    arg.end
                    if index
                    else body_of(node.args[1]).start
                    if node.args[1].kind == "pos"
                    else node.args[1].start
                )
                yield _slip(
                    "a term too many",
                    2.3,
                    (node.args[index - 1].end if index else arg.start, end, ""),
                )
    for node in (
        body_of(whole)
        for whole in wholes
        if whole.start >= 0 and whole.kind != "add" and whole in probe.values
    ):
        for spelling, value in lost.items() if probe.wanted(node) != [] else ():
            if value not in (0, 1) and probe.fits(node, probe.values[node] / value):
                bar = (node.start, node.start, "\\frac{"), (node.end, node.end, f"}}{{{spelling}}}")
                stroke = ((node.end, node.end, f"/{spelling}"),)
                # A formula that is set without any command stays on one line.
                is_plain = "\\" not in source.text(sides[-1].start, sides[-1].end)
                yield _slip(
                    f"divisor {spelling} lost",
                    2.6,
                    *(stroke if is_plain and node.kind == "mul" else bar),
                )
            if value not in (0, 1) and probe.fits(node, probe.values[node] * value):
                cause = f"factor {spelling} lost"
                if value == math.pi and (first := factors_of(node)[0]).kind in ("num", "frac"):
                    yield _slip(cause, 1.95, (first.end, first.end, f" {spelling} "))
                elif not spelling.isdigit():
                    yield _slip(cause, 2.0, (node.end, node.end, f" {spelling}"))
                elif node.kind != "num":
                    joint = " " if factors_of(node)[0].kind in ("sym", "group") else " \\cdot "
                    yield _slip(cause, 2.0, (node.start, node.start, spelling + joint))


def coefficients(sides: tuple[Node, ...], source: Print, probe: Probe) -> Iterator[Slip]:
    """Another whole number in place of one, however unlike it: a slip in working it out."""
    for node in (
        part for side in sides for part in side.walk() if part.kind == "num" and part.value.whole
    ):
        for low, high in probe.wanted(node) or []:
            if 0 < low < 1e12 and high - low < 1e-3 and low <= round(low) <= high:
                text = respell(source.text(node.start, node.end), str(round(low)), source.decimal)
                yield Slip(
                    (Splice(node.start, node.end, text),),
                    "miscalculated",
                    1.95,
                    "digit",
                    node,
                    round(low),
                )


def higher_derivatives(sides: tuple[Node, ...], source: Print) -> Iterator[Slip]:
    for node in (part for side in sides for part in side.walk() if part.kind == "deriv"):
        if parts := _FIRST_DERIVATIVE.fullmatch(source.text(node.start, node.end)):
            places = node.start + parts.end(1), node.start + parts.start(2)
            yield _slip("the order of a derivative lost", 1.7, *((at, at, "^2") for at in places))
