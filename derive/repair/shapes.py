"""Slips of shape: a lost bracket, factor or sign, and a fraction bar or root of the wrong length."""

from __future__ import annotations

from collections.abc import Iterator

from derive.computing.slips.confusions import respell
from derive.computing.slips.edits import Print, Slip
from derive.computing.slips.probe import Probe
from derive.reading.formulas.nodes import Node
from derive.reading.tokens import Splice

_BAR = "a fraction bar of the wrong length"
_ROOT = "a root of the wrong length"
_REACH = 5


def _slip(cause: str, cost: float, *splices: tuple[int, int, str]) -> Slip:
    return Slip(tuple(Splice(*splice) for splice in splices), cause, cost, "shape")


def _body(term: Node) -> Node:
    return term.args[0] if term.kind in ("pos", "neg") else term


def _factors(term: Node) -> tuple[Node, ...]:
    body = _body(term)
    return body.args if body.kind == "mul" else (body,)


def _is_square_root(node: Node) -> bool:
    return node.kind == "root" and node.args[1].kind == "exact"


def _sums(node: Node, source: Print) -> Iterator[Slip]:
    terms = node.args
    for first, term in enumerate(terms):
        for last in range(first + 1, min(first + _REACH, len(terms))):
            end, factors, closing = terms[last].end, _factors(term), _factors(terms[last])
            for factor in factors[term.kind != "neg" :]:
                if factor.kind != "inv":
                    yield _slip(
                        "brackets lost", 1.8, (factor.start, factor.start, "("), (end, end, ")")
                    )
            start = term.start if first == 0 else _body(term).start
            for factor in closing[:-1]:
                yield _slip(
                    "brackets lost", 1.8, (start, start, "("), (factor.end, factor.end, ")")
                )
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
                above, below = (source.text(arg.start, arg.end) for arg in closing[-1].args)
                yield _slip(
                    _BAR,
                    1.9,
                    (
                        start,
                        end,
                        f"\\frac{{{source.text(start, closing[-1].start)}{above}}}{{{below}}}",
                    ),
                )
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


def _products(node: Node, source: Print) -> Iterator[Slip]:
    yield from _torn_numbers(node)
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
            start = _body(inner.args[1]).start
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
        yield _slip(
            "a fraction upside down", 2.2, (node.start, node.end, f"\\frac{{{below}}}{{{above}}}")
        )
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
    wholes = [*sides]
    for node in (part for side in sides for part in side.walk() if part in probe.values):
        if node.kind in ("add", "frac", "root"):
            wholes += [_body(arg) for arg in node.args if arg.kind != "add"]
        if node.start < 0 or any(arg.start < 0 for arg in node.args):
            continue
        for index, arg in enumerate(node.args if node.kind == "add" else ()):
            if probe.fits(arg, 0):
                end = (
                    arg.end
                    if index
                    else _body(node.args[1]).start
                    if node.args[1].kind == "pos"
                    else node.args[1].start
                )
                yield _slip(
                    "a term too many",
                    2.3,
                    (node.args[index - 1].end if index else arg.start, end, ""),
                )
    for node in (
        _body(whole)
        for whole in wholes
        if whole.start >= 0 and whole.kind != "add" and whole in probe.values
    ):
        for spelling, value in lost.items() if probe.wanted(node) != [] else ():
            if value not in (0, 1) and probe.fits(node, probe.values[node] / value):
                yield _slip(
                    f"divisor {spelling} lost",
                    2.6,
                    (node.start, node.start, "\\frac{"),
                    (node.end, node.end, f"}}{{{spelling}}}"),
                )
            if value not in (0, 1) and probe.fits(node, probe.values[node] * value):
                cause = f"factor {spelling} lost"
                if not spelling.isdigit():
                    yield _slip(cause, 2.0, (node.end, node.end, f" {spelling}"))
                elif node.kind != "num":
                    joint = " " if _factors(node)[0].kind in ("sym", "group") else " \\cdot "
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
