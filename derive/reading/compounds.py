"""Measures that are not decimal: 2 Thlr. 24 Sgr., 5 ft 3 in, 4 St. 20 Min., 35° 20'."""

from __future__ import annotations

import re
from dataclasses import dataclass

from derive.basics.exact import Fraction
from derive.basics.regexes import regex
from derive.languages import measures
from derive.reading.numerals import Numeral, read_numeral

_FRACTIONS = {"¼": Fraction(1, 4), "½": Fraction(1, 2), "¾": Fraction(3, 4)}
_NAME = r"""[^\W\d_¼½¾]+|[°″"]|['′’]{1,3}"""
_PART = regex(
    rf"(?=[\d¼½¾])(?P<number>\d+(?:[.,]\d+)*)? ?(?P<fraction>[¼½¾])? ?(?P<name>{_NAME})\.?,? *"
)
_MOST_PARTS = 112
_AT_START = regex(rf"\s*({_NAME})")


def _key(name: str) -> str:
    name = re.sub("[′’]", "'", re.sub('[″"]', "''", name))
    return name.casefold() if len(name) > 1 else name


def parts_in(name: str) -> tuple[int, ...]:
    """How many of a smaller measure make one of this. Countries differ, so there may be several.

    >>> parts_in("Gulden")
    (60, 100, 20, 240)
    """
    return measures().get(_key(name), ())


def measure_at_start(text: str) -> str:
    """The name of the measure that `text` begins with, or ""."""
    match = _AT_START.match(text)
    return match[1] if match and parts_in(match[1]) else ""


@dataclass(frozen=True)
class Compound:
    """One way to read a quantity that is printed in several measures."""

    #: In the largest of them, with the step of the smallest.
    number: Numeral
    names: tuple[str, ...]
    #: How many of each later measure make one of the measure before it.
    ratios: tuple[int, ...]


def read_compound(text: str, decimal: str) -> list[Compound]:
    """The readings of a text that is one such quantity, the most usual first; none if it is not.

    >>> [str(each.number.value) for each in read_compound("2 fl. 45 kr.", ",")]
    ['11/4', '49/20']
    """
    text, position = text.strip(), 0
    readings: list[Compound] = []
    while position < len(text):
        match = _PART.match(text, position)
        read = read_numeral(match["number"] or "0", decimal) if match else None
        if not match or not read or (position and not readings[0].number.whole):
            return []
        part = read[0]._replace(value=read[0].value + _FRACTIONS.get(match["fraction"], 0))
        readings = (
            [each for reading in readings for each in _extended(reading, part, match["name"])]
            if position
            else [Compound(part, (match["name"],), ())]
        )
        if not readings:
            return []
        position = match.end()
    return [
        Compound(each.number._replace(plain=text), each.names, each.ratios)
        for each in readings
        if each.ratios
    ]


def _extended(head: Compound, part: Numeral, name: str) -> list[Compound]:
    large, ratios = head.number, parts_in(head.names[-1])
    # The large ratios pass over a measure, as seconds to the hour do. They are no next part.
    ratios = tuple(ratio for ratio in ratios if ratio <= _MOST_PARTS or ratio == ratios[0])
    return [
        Compound(
            Numeral(
                large.value + part.value * large.step / ratio,
                part.step * large.step / ratio,
                large.digits + len(str(ratio - 1)) + part.places,
                part.plain,
            ),
            (*head.names, name),
            (*head.ratios, ratio),
        )
        for ratio in ratios
        if part.value < ratio and _key(name) != _key(head.names[-1])
    ]
