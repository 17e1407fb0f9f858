"""Slips of shape: a lost bracket or sign, and a fraction bar or root of the wrong length."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from derive.computing.slips.catalogue import Cause
from derive.computing.slips.edits import Print, Slip
from derive.computing.trees import nodes_in
from derive.reading.formulas.nodes import Node

_REACH = 5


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


def _bracketed(start: int, end: int, saving: float, source: Print) -> Slip:
    inside = source.text(start, end)
    # Brackets that grow with their content cannot span a break of the line.
    grows = "\\frac" in inside and not re.search(r"[$&]|\\\\", inside)
    opening, closing = ("\\left(", "\\right)") if grows else ("(", ")")
    slip = Slip.of(Cause.BRACKETS_LOST, (start, start, opening), (end, end, closing))
    return replace(slip, cost=slip.cost - saving)


def _bar_from(start: int, fraction: Node, source: Print) -> Slip:
    """Only the opening is moved where that will do, so that the terms can be edited further."""
    opening = fraction.start, fraction.args[0].start
    if source.text(*opening).rstrip().endswith("{"):
        return Slip.of(Cause.BAR_START, (start, start, source.text(*opening)), (*opening, ""))
    above, below = map(source.of, fraction.args)
    before = source.text(start, fraction.start)
    return Slip.of(Cause.BAR_START, (start, fraction.end, f"\\frac{{{before}{above}}}{{{below}}}"))


def _sums(node: Node, source: Print) -> Iterator[Slip]:
    terms = node.args
    for first, term in enumerate(terms):
        if first and term.kind == "pos":
            cause = "a plus for a sign of multiplication"
            splice = term.start, term.args[0].start, _times(node, source) + " "
            yield Slip.of(Cause.OPERATOR, splice, detail=cause)
        for last in range(first + 1, min(first + _REACH, len(terms))):
            end, factors, closing = terms[last].end, factors_of(term), factors_of(terms[last])
            # Of two brackets that fit, the one round more terms is less likely to do so by chance.
            saving = 0.01 * (last - first - 1)
            for factor in factors[term.kind != "neg" :]:
                if factor.kind != "inv":
                    yield _bracketed(factor.start, end, saving, source)
            start = term.start if first == 0 else body_of(term).start
            for factor in closing[:-1]:
                yield _bracketed(start, factor.end, saving, source)
            tail, head = factors[-1], closing[0]
            after, before = source.text(tail.end, end), source.text(start, head.start)
            if tail.kind == "frac":
                above, below = map(source.of, tail.args)
                yield Slip.of(Cause.BAR, (tail.start, end, f"\\frac{{{above}{after}}}{{{below}}}"))
                yield Slip.of(Cause.BAR, (tail.start, end, f"\\frac{{{above}}}{{{below}{after}}}"))
            if head.kind == "frac":
                above, below = map(source.of, head.args)
                yield Slip.of(Cause.BAR, (start, head.end, f"\\frac{{{before}{above}}}{{{below}}}"))
            if closing[-1].kind == "frac" and len(closing) > 1:
                yield _bar_from(start, closing[-1], source)
            if tail.kind == "group" and tail.args[0].kind == "add":
                bracket = tail.args[0].end, tail.end
                yield Slip.of(Cause.BRACKET, (*bracket, ""), (end, end, source.text(*bracket)))
            if tail.kind == "root":
                yield Slip.of(Cause.ROOT, (tail.args[0].end, end, after + "}"))


def _torn_numbers(node: Node) -> Iterator[Slip]:
    """The spaces between groups of digits can come out as signs of multiplication: 2·100·000."""
    plain = [arg.value.plain if arg.kind == "num" and arg.value.whole else "" for arg in node.args]
    for first in range(len(plain)):
        for last in range(first + 1, len(plain)):
            if not 0 < len(plain[first]) <= 3 or len(plain[last]) != 3:
                break
            if plain[last].startswith("0"):
                text = "\\,".join(plain[first : last + 1])
                yield Slip.of(
                    Cause.NUMBER_TORN, (node.args[first].start, node.args[last].end, text)
                )


def _strokes(node: Node, source: Print) -> Iterator[Slip]:
    for factor in node.args[1:]:
        if factor.kind == "inv":
            divisor = factor.args[0]
            joint = "" if divisor.kind == "group" else " \\cdot "
            splice = factor.start, divisor.start, joint
            yield Slip.of(Cause.OPERATOR, splice, detail="a sign of division too many")
            if len(node.args) == 2:
                above, below = (node.start, node.args[0].end), (divisor.start, divisor.end)
                swapped = (*above, source.text(*below)), (*below, source.text(*above))
                yield Slip.of(Cause.UPSIDE_DOWN, *swapped)


def _lost_numerators(sides: tuple[Node, ...], source: Print) -> Iterator[Slip]:
    """A bare number cannot equal a formula in one letter, but it may be its denominator."""
    if len(sides) == 2 and sides[1].kind == "num" and not sides[1].value.whole:
        start, end = sides[1].start, sides[1].end
        names = sides[0].symbols if len(sides[0].symbols) == 1 and sides[0].args else ()
        for letter in (source.spellings[name] for name in names if name in source.spellings):
            for above in (letter, f"\\sqrt{{{letter}}}"):
                opening = f"\\frac{{{above}}}{{"
                yield Slip.of(Cause.NUMERATOR_LOST, (start, start, opening), (end, end, "}"))


def _products(node: Node, source: Print) -> Iterator[Slip]:
    yield from _torn_numbers(node)
    yield from _strokes(node, source)
    last = node.args[-1]
    if last.kind == "group" and (inner := last.args[0]).kind == "add":
        bracket = inner.end, last.end
        for kept in inner.args[1:-1][-_REACH:]:
            yield Slip.of(
                Cause.BRACKET, (kept.end, kept.end, source.text(*bracket)), (*bracket, "")
            )
    for factor, following in pairwise(node.args):
        between = source.text(factor.end, following.start)
        if following.kind != "inv" and "{" not in between and "}" not in between:
            words = "a sign lost" if not between.strip() else "a sign of multiplication for another"
            for sign in "+-":
                yield Slip.of(
                    Cause.OPERATOR, (factor.end, following.start, f" {sign} "), detail=words
                )
        for end in dict.fromkeys((following.end, node.end)):
            if factor.kind in ("frac", "root"):
                inner = factor.args[1 if factor.kind == "frac" else 0]
                cause = Cause.BAR if factor.kind == "frac" else Cause.ROOT_OF_PART
                yield Slip.of(cause, (inner.end, end, source.text(factor.end, end) + "}"))


def _shortened(node: Node, source: Print) -> Iterator[Slip]:
    """Move the last or first part of a numerator, denominator or radicand out from under it."""
    cause = Cause.BAR if node.kind == "frac" else Cause.ROOT_OF_PART
    for position, inner in enumerate(node.args[: 2 if node.kind == "frac" else 1]):
        is_numerator = node.kind == "frac" and position == 0
        if inner.kind == "add" or (inner.kind == "mul" and not is_numerator):
            for kept in inner.args[-_REACH:-1]:
                moved = source.text(kept.end, inner.end)
                yield Slip.of(cause, (kept.end, inner.end, ""), (node.end, node.end, moved))
        if inner.kind == "add" and is_numerator:
            start = body_of(inner.args[1]).start
            moved = source.text(inner.start, start)
            yield Slip.of(cause, (node.start, node.start, moved), (inner.start, start, ""))
    parts = node.args[0].args if _is_square_root(node) and node.args[0].kind == "frac" else ()
    if parts:
        above, below = map(source.of, parts)
        yield Slip.of(Cause.ROOT, (node.start, node.end, f"\\frac{{{above}}}{{\\sqrt{{{below}}}}}"))
        yield Slip.of(Cause.ROOT, (node.start, node.end, f"\\frac{{\\sqrt{{{above}}}}}{{{below}}}"))
    if node.kind == "frac":
        above, below = map(source.of, node.args)
        yield Slip.of(Cause.UPSIDE_DOWN, (node.start, node.end, f"\\frac{{{below}}}{{{above}}}"))
        if _is_square_root(node.args[0]):
            radicand = source.of(node.args[0].args[0])
            yield Slip.of(
                Cause.ROOT, (node.start, node.end, f"\\sqrt{{\\frac{{{radicand}}}{{{below}}}}}")
            )


def reshapings(sides: tuple[Node, ...], source: Print) -> Iterator[Slip]:
    """Edits whose effect is known only once the formula is read again."""
    for node in nodes_in(*sides):
        if node.start < 0 or any(arg.start < 0 and arg.kind != "exact" for arg in node.args):
            continue
        if node.kind == "add":
            yield from _sums(node, source)
        elif node.kind == "mul":
            yield from _products(node, source)
        elif node.kind in ("frac", "root"):
            yield from _shortened(node, source)
    yield from _lost_numerators(sides, source)
