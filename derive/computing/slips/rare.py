"""Rarer slips, and slips in pairs. They explain too much to be evidence, and serve only to repair."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise, product

from derive.basics.regexes import regex
from derive.computing.slips.catalogue import Cause
from derive.computing.slips.confusions import confused_with, letter_slip
from derive.computing.slips.edits import Print, Slip, Slips
from derive.computing.slips.probe import Probe, Scene
from derive.reading.formulas.nodes import Node, unsigned
from derive.reading.tokens import Splice

#: Slips of markup and of signs, which show in the spelling: the pattern, its repair and the cause.
_SPELLINGS = [
    (regex(pattern), repair, cause)
    for pattern, repair, cause in (
        (r"(?<=\^)\d{2,}", r"{\g<0>}", "only the first digit of an exponent is raised"),
        (r"(?<![A-Za-z\\])[A-Za-z](?=\{\d|\d(?!\d))", r"\g<0>^", "an exponent set on the line"),
        (r"(?<![A-Za-z\\])(?:div|times|cdot)\b", r"\\\g<0>", "a sign spelled out as letters"),
        (r"(?<![A-Za-z\\])ll(?![A-Za-z])", "11", "1 read as l"),
        (r"\\(?:cdot|times)(?![A-Za-z])|[×·]", ":", "a sign of multiplication for one of division"),
        (r"\\div(?![A-Za-z])|÷", r"\\times ", "a sign of division for one of multiplication"),
    )
]
_TIMES = regex(r"(?:\s|\\,)*(?:[.·∙×]|\\cdot|\\times)(?:\s|\\,)*")
_LARGEST_COEFFICIENT = 99


def _parts(sides: Sequence[Node]) -> Iterator[Node]:
    return (part for side in sides for part in side.walk() if 0 <= part.start < part.end)


def _each_and_all(splices: list[Splice], cause: str) -> Iterator[Slip]:
    for chosen in [splices] * (len(splices) > 1) + [[splice] for splice in splices[:3]]:
        yield Slip.of(Cause.SPELLING, *chosen, detail=cause)


def decimal_marks(sides: Sequence[Node], source: Print) -> Iterator[Slip]:
    """6 × 12 for 6,12."""
    splices = [
        Splice(first.end, second.start, source.decimal)
        for part in _parts(sides)
        for first, second in pairwise(part.args if part.kind == "mul" else ())
        if all(each.kind == "num" and each.value.whole for each in (first, second))
        and _TIMES.fullmatch(source.text(first.end, second.start))
    ]
    return _each_and_all(splices, "a decimal mark read as a sign of multiplication")


def _spellings(sides: Sequence[Node], source: Print) -> Iterator[Slip]:
    for pattern, repair, cause in _SPELLINGS:
        splices = [
            Splice(side.start + found.start(), side.start + found.end(), found.expand(repair))
            for side in sides
            for found in pattern.finditer(source.text(side.start, side.end))
        ]
        yield from _each_and_all(splices, cause)


def _lost_coefficients(sides: Sequence[Node], probe: Probe) -> Iterator[Slip]:
    terms = (term for part in _parts(sides) if part.kind == "add" for term in part.args)
    for body in (unsigned(term)[1] for term in terms):
        leading = body.args[0] if body.kind == "mul" else body
        if leading.closed or leading.kind == "frac" or not (value := probe.values.get(body)):
            continue
        for low, high in probe.wanted(body) or []:
            ratio = (low + high) / 2 / value
            if 1.5 < ratio < _LARGEST_COEFFICIENT and probe.fits(body, round(ratio) * value):
                splice = Splice(body.start, body.start, str(round(ratio)))
                yield Slip.of(Cause.COEFFICIENT_LOST, splice, detail=splice.text)


def single(sides: Sequence[Node], source: Print, scene: Scene | None) -> Iterator[Slip]:
    yield from _spellings(sides, source)
    # Brackets round a whole side are there for the sake of an exponent.
    for side, power in product((side for side in sides if side.kind == "group"), "23"):
        yield Slip.of(Cause.EXPONENT_LOST, (side.end, side.end, f"^{power}"), detail=power)
    if scene:
        yield from _lost_coefficients(sides, Probe(scene))


def _throughout(sides: Sequence[Node], source: Print, scene: Scene) -> Iterator[Slip]:
    """One digit or letter for another, wherever it stands."""
    alike: defaultdict[str, list[Node]] = defaultdict(list)
    for part in _parts(sides):
        if part.kind == "sym" or (part.kind == "num" and len(part.value.plain) == 1):
            alike[part.key].append(part)
    names = sorted((scene.left.symbols | scene.right.symbols) & source.spellings.keys())
    for nodes in (nodes for nodes in alike.values() if len(nodes) > 1):
        printed = source.of(nodes[0])
        others = (
            {source.spellings[name]: scene.symbol(name) for name in names}
            if nodes[0].kind == "sym"
            else {str(digit): float(digit) for digit in range(2, 10)}
        )
        for text, value in others.items():
            if text != printed and Probe(scene, dict.fromkeys(nodes, value)).balanced:
                splices = tuple(sorted(Splice(node.start, node.end, text) for node in nodes))
                yield Slip(splices, *Cause.THROUGHOUT.of(printed, text), "symbol")


def _misread(sides: Sequence[Node]) -> Iterator[tuple[Node, str, str]]:
    """Small glyphs that are easily taken for others: each with the other, and the cause."""
    for part in _parts(sides):
        if part.kind == "sym" and part.value == "l":
            yield part, "1", letter_slip("l", "1")[0]
        elif part.kind == "pow" and (power := part.args[1]).kind == "num":
            for digit in confused_with(power.value.plain) if len(power.value.plain) == 1 else ():
                if digit not in "01":
                    yield power, digit, f"exponent {power.value.plain} for {digit}"


def double(sides: Sequence[Node], source: Print, scene: Scene | None) -> Iterator[Slip]:
    """The same slip throughout, or a misread glyph and one other slip."""
    if scene is None:
        return
    yield from _throughout(sides, source, scene)
    for node, text, cause in _misread(sides):
        probe = Probe(scene, {node: float(text)})
        if not math.isfinite(probe.first - probe.second):
            continue
        for last in Slips(tuple(sides), source, [], probe):
            if last.splices[0].start > node.end or last.splices[0].end < node.start:
                splices = tuple(sorted((Splice(node.start, node.end, text), *last.splices)))
                cost = Cause.DIGIT_MISREAD.cost + last.cost
                yield Slip(splices, f"{cause}; {last.cause}", cost, "digit")
