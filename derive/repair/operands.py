"""The numbers that stand a few lines above a claim, from which its operands were copied."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import repeat

from derive.basics.regexes import regex
from derive.computing.comparing.findings import Finding
from derive.computing.comparing.rounding import SURE_DIGITS
from derive.computing.slips.catalogue import Cause
from derive.computing.slips.confusions import digit_slip, respell
from derive.computing.slips.edits import Print, Slip
from derive.computing.slips.probe import Probe, Scene
from derive.computing.trees import numbers_in
from derive.reading.formulas.nodes import Node
from derive.reading.numerals import Numeral, read_numeral
from derive.reading.places.source import Sources
from derive.reading.tokens import Splice

_REACH = 1_500
_NUMBER = regex(r"\d(?<![\d_^]\d)\d{0,14}(?:[.,]\d{1,15})*")


def figures(number: Numeral) -> str:
    """Its digits, wherever the decimal mark stands."""
    return number.plain.replace(".", "").strip("0")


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
        return cls(tuple(dict.fromkeys(_numbers_in(text, decimal)[::-1])))

    def support(self, number: Numeral) -> float:
        """1 where it stands there, and less where only its digits do, as in another unit."""
        if number.digits > 1 and any(each.value == number.value for each in self.numbers):
            return 1
        if number.places > 1 and number in self.numbers:
            return 1
        digits = figures(number)
        return 0.8 * (len(digits) >= SURE_DIGITS and digits in map(figures, self.numbers))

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
                unlike = Cause.OTHER_NUMBER.of() if is_telling else None
                if cause := digit_slip(node.value.plain, number.plain) or unlike:
                    text = respell(source.of(node), number.plain, source.decimal)
                    yield Slip((Splice(node.start, node.end, text),), *cause, "digit", node, value)
