"""The numbers that stand a few lines above a claim, from which its operands were copied."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import repeat

from derive.basics.regexes import regex
from derive.computing.comparing.findings import Finding
from derive.computing.comparing.rounding import SURE_DIGITS
from derive.computing.slips.catalogue import Cause
from derive.computing.slips.confusions import digit_slip, respell
from derive.computing.slips.edits import Print, Slip
from derive.computing.slips.probe import Probe, Scene
from derive.computing.trees import numbers_in
from derive.context.following.quoted import Operand
from derive.reading.formulas.nodes import Node
from derive.reading.numerals import Numeral, numeral, read_numeral
from derive.reading.places.source import Sources
from derive.reading.tokens import Splice

_REACH = 1_500
#: Every author has π, π/4 and g at hand.
_FAMILIAR = tuple(map(numeral, ("3.14", "3.1416", "3.14159", "0.785", "0.7854", "9.81")))
#: How much the value of its letter speaks for an operand.
_LETTER = 1.5
_NUMBER = regex(r"\d(?<![\d_^]\d)\d{0,14}(?:[.,]\d{1,15})*")


def corrections(operands: Iterable[Operand], source: Print) -> Iterator[Slip]:
    """The value of its letter in place of each operand, in its own unit or in another."""
    for each in operands:
        powers = (0,) if each.is_constant else (0, 1, -1, 2, -2, 3, -3)
        yield from filter(None, (each.correction(source, power) for power in powers))


def lost_zero(finding: Finding, source: Print) -> Iterator[Slip]:
    """13.8 for 13.08, which the nearer 13.1 would otherwise hide."""
    if finding.result and not (node := finding.result.node).value.whole:
        plain = node.value.plain.replace(".", ".0")
        if cause := digit_slip(node.value.plain, plain):
            text = respell(source.of(node), plain, source.decimal)
            yield Slip((Splice(node.start, node.end, text),), *cause, "digit", node, float(plain))


def against_letter(operand: Operand, number: Numeral) -> float:
    """What it costs, or saves, to put that number in its place."""
    mended = replace(operand, node=Node("num", (), number))
    if not mended.agrees:
        return _LETTER * operand.agrees
    if operand.agrees:
        # Only its mark moves, which is likelier towards the value as it was stated.
        return _LETTER * ((not operand.power) - (not mended.power))
    return -_LETTER


def _numbers_in(text: str, decimal: str) -> list[Numeral]:
    spelled = [each for each in _NUMBER.findall(text.replace("{,}", ",")) if len(each) < 30]
    return [found[0] for found in map(read_numeral, spelled, repeat(decimal)) if found]


def numbers_below(sources: Sources, end: int, decimal: str) -> list[Numeral]:
    return _numbers_in(sources.text(end, end + _REACH), decimal)


@dataclass(frozen=True)
class Above:
    """In formulas and in prose alike, the nearest first."""

    numbers: tuple[Numeral, ...]

    @classmethod
    def of(cls, sources: Sources, start: int, decimal: str) -> Above:
        text = sources.text(max(start - _REACH, sources.file_at(start).base), start)
        return cls(tuple(dict.fromkeys([*_numbers_in(text, decimal)[::-1], *_FAMILIAR])))

    def support(self, number: Numeral) -> float:
        """1 where it stands there, and less where only its digits do, as in another unit."""
        if number.digits > 1 and any(each.value == number.value for each in self.numbers):
            return 1
        if number.places > 1 and number in self.numbers:
            return 1
        digits = number.figures
        return 0.8 * (len(digits) >= SURE_DIGITS and any(digits == e.figures for e in self.numbers))

    def operands(
        self, sides: Sequence[Node], finding: Finding, source: Print, scene: Scene
    ) -> Iterator[Slip]:
        """Each of them in place of an operand, where that may give the printed result."""
        probe, result = Probe(scene), finding.result
        is_telling = result is not None and result.node.value.digits >= SURE_DIGITS
        for node in numbers_in(*sides):
            if node.start < 0 or node not in probe.values or (result and node is result.node):
                continue
            if not probe.wanted(node) or "°" in node.value.plain:
                continue
            for number in self.numbers:
                value = float(number.value)
                if number.digits < SURE_DIGITS or not probe.fits(node, value):
                    continue
                is_as_long = abs(number.digits - node.value.digits) < 2
                unlike = Cause.OTHER_NUMBER.of() if is_telling and is_as_long else None
                if cause := digit_slip(node.value.plain, number.plain) or unlike:
                    text = respell(source.of(node), number.plain, source.decimal)
                    yield Slip((Splice(node.start, node.end, text),), *cause, "digit", node, value)
