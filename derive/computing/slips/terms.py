"""Slips of a whole factor, term or function. There are many, so a probe must point to them."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

from derive.basics.exact import Fraction
from derive.basics.regexes import regex
from derive.computing.slips.catalogue import Cause
from derive.computing.slips.confusions import respell
from derive.computing.slips.edits import Print, Slip, Slips
from derive.computing.slips.probe import Probe
from derive.computing.slips.shapes import body_of, factors_of
from derive.computing.trees import of_kind
from derive.reading.formulas.nodes import Node
from derive.reading.numerals import fixed
from derive.reading.tokens import Splice

_FIRST_DERIVATIVE = regex(r"(\\[dt]?frac\s*\{\s*(?:d|\\partial))[^^]*(\})")
_DIFFERENTIAL = regex(r"\\partial|(?<![A-Za-z\\])d")
_PAIRS = ("sin", "cos"), ("tan", "cot"), ("sinh", "cosh")
_COFUNCTIONS = {name: other for pair in _PAIRS for name, other in (pair, pair[::-1])}
_COMMON_FACTORS = (2, 3, 4, 5, 6, 8, 10, 12, 100, 1000)


def _parts(sides: tuple[Node, ...]) -> Iterator[Node]:
    return (part for side in sides for part in side.walk() if part.start >= 0)


def exchanges(sides: tuple[Node, ...], source: Print, probe: Probe) -> Iterator[Slip]:
    """A sine for a cosine, and l/i for i/l."""
    for node in (part for part in _parts(sides) if part in probe.values):
        if node.kind == "call" and (other := _COFUNCTIONS.get(node.value)):
            value = probe.scene.value(Node("call", node.args, other))
            at = source.text(node.start, node.args[0].start).find(node.value)
            if at >= 0 and probe.fits(node, value):
                splice = Splice(node.start + at, node.start + at + len(node.value), other)
                cause = Cause.COFUNCTION.of(node.value, other)
                yield Slip((splice,), *cause, "function", node, value)
        if node.kind == "frac" and all(arg.kind == "sym" and arg.start >= 0 for arg in node.args):
            if probe.values[node] and probe.fits(node, value := 1 / probe.values[node]):
                above, below = ((arg.start, arg.end) for arg in node.args)
                swapped = (*above, source.text(*below)), (*below, source.text(*above))
                yield Slip.of(Cause.LETTERS_UPSIDE_DOWN, *swapped).making(node, value)


def unknown_factors(side: Node, source: Print, probe: Probe) -> Iterator[Slip]:
    """The value of what may have been lost from the end of a term, or of the whole side."""
    terms = [term for part in of_kind("add", side) for term in part.args]
    for node in (body_of(term) for term in (side, *terms) if body_of(term).kind == "mul"):
        for low, high in (probe.wanted(node) or []) if probe.values.get(node) else []:
            if node.start >= 0 and 1.5 < (ratio := (low + high) / 2 / probe.values[node]) < 1e6:
                number = fixed(Fraction(ratio), max(3 - len(str(int(ratio))), 0))
                text = " \\cdot " + number.replace(".", source.decimal)
                slip = Slip.of(Cause.VALUE_LOST, (node.end, node.end, text))
                yield replace(slip, cost=slip.cost + 0.2 * (node is side))


def _added_terms(node: Node, probe: Probe) -> Iterator[Slip]:
    for index, term in enumerate(node.args if all(a.start >= 0 for a in node.args) else ()):
        if probe.fits(term, 0):
            second = node.args[1].args[0] if node.args[1].kind == "pos" else node.args[1]
            span = (node.args[index - 1].end, term.end) if index else (term.start, second.start)
            yield Slip.of(Cause.TERM_ADDED, (*span, ""))


def lost_factor(node: Node, spelling: str, is_pi: bool) -> Iterator[Slip]:
    first = factors_of(node)[0]
    if is_pi and first.kind in ("num", "frac"):
        yield Slip.of(Cause.PI_LOST, (first.end, first.end, f" {spelling} "), detail=spelling)
    elif not spelling.isdigit():
        yield Slip.of(Cause.FACTOR_LOST, (node.end, node.end, f" {spelling}"), detail=spelling)
    elif node.kind != "num":
        text = spelling + (" " if first.kind in ("sym", "group") else " \\cdot ")
        yield Slip.of(Cause.FACTOR_LOST, (node.start, node.start, text), detail=spelling)


def factors(
    sides: tuple[Node, ...], source: Print, pool: list[str], probe: Probe
) -> Iterator[Slip]:
    """A term too many, or a lost factor or divisor."""
    lost = {source.spellings[n]: probe.scene.symbol(n) for n in pool if n in source.spellings}
    lost |= {str(number): float(number) for number in _COMMON_FACTORS}
    both = _parts((probe.scene.left, probe.scene.right))
    if pi := next((part for part in both if part.key == "const[pi]()"), None):
        lost[source.of(pi)] = math.pi
    wholes = [*sides]
    for node in (part for side in sides for part in side.walk() if part in probe.values):
        if node.kind in ("add", "frac", "root", "group", "call"):
            wholes += node.args
        if node.kind == "pow" and not node.args[1].closed:
            wholes.append(node.args[1])
        if node.kind == "add" and node.start >= 0:
            yield from _added_terms(node, probe)
    for node in (body_of(w) for w in wholes if w.start >= 0 and w.kind != "add"):
        if node not in probe.values or probe.wanted(node) == []:
            continue
        for spelling, value in lost.items():
            if value not in (0, 1) and probe.fits(node, probe.values[node] / value):
                bar = (node.start, node.start, "\\frac{"), (node.end, node.end, f"}}{{{spelling}}}")
                stroke = ((node.end, node.end, f"/{spelling}"),)
                # A formula that is set without any command stays on one line.
                is_plain = "\\" not in source.text(sides[-1].start, sides[-1].end)
                splices = stroke if is_plain and node.kind == "mul" else bar
                yield Slip.of(Cause.DIVISOR_LOST, *splices, detail=spelling)
            if value not in (0, 1) and probe.fits(node, probe.values[node] * value):
                yield from lost_factor(node, spelling, value == math.pi)


def coefficients(sides: tuple[Node, ...], source: Print, probe: Probe) -> Iterator[Slip]:
    """Another whole number in place of one, however unlike it: a slip in working it out."""
    for node in (part for part in _parts(sides) if part.kind == "num" and part.value.whole):
        for low, high in probe.wanted(node) or []:
            if 0 < low < 1e12 and high - low < 1e-3 and low <= (new := round(high)) <= high:
                text = respell(source.of(node), str(new), source.decimal)
                yield Slip.of(Cause.COEFFICIENT, (node.start, node.end, text)).making(node, new)


def higher_derivatives(sides: tuple[Node, ...], source: Print) -> Iterator[Slip]:
    for node in (part for part in _parts(sides) if part.kind == "deriv"):
        if parts := _FIRST_DERIVATIVE.fullmatch(source.of(node)):
            places = node.start + parts.end(1), node.start + parts.start(2)
            yield Slip.of(Cause.ORDER_LOST, *((at, at, "^2") for at in places))


def lost_differentials(sides: tuple[Node, ...], source: Print) -> Iterator[Slip]:
    """x for dx, with the sign that the equation uses elsewhere."""
    if sign := _DIFFERENTIAL.search(source.text(sides[0].start, sides[-1].end)):
        for node in (part for part in _parts(sides) if part.kind == "sym" and part.value != "d"):
            yield Slip.of(Cause.DIFFERENTIAL_LOST, (node.start, node.start, f" {sign[0]} "))


def sifted(source: Print, pool: list[str], probe: Probe) -> list[Slip]:
    """All single slips that may make the probe's equation true, the likeliest first."""
    sides = probe.scene.left, probe.scene.right
    found = [*Slips(sides, source, pool, probe), *factors(sides, source, pool, probe)]
    found += [*exchanges(sides, source, probe), *coefficients(sides, source, probe)]
    return sorted(found, key=lambda slip: slip.cost)


def unsifted(sides: tuple[Node, ...], source: Print, pool: list[str]) -> list[Slip]:
    """Where no probe reaches: the single slips that can be listed, the likeliest first."""
    found = [*Slips(sides, source, pool, None), *higher_derivatives(sides, source)]
    found += lost_differentials(sides, source)
    # There are as many slips of a letter as there are letters, so each is less likely.
    return sorted(
        found,
        key=lambda slip: (slip.cost == Cause.LETTER.cost and slip.kind == "symbol", slip.cost),
    )
