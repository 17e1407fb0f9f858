"""What a link is judged against, and what judging it finds."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from derive.basics.exact import Fraction
from derive.claims import HOLDS, Verdict
from derive.computing.comparing.ledger import Earlier, Ledger
from derive.computing.comparing.rounding import ABOUT, DEFAULT_TOLERANCE, OUTER_TOLERANCE
from derive.computing.intervals import Value
from derive.reading.formulas.nodes import Node
from derive.reading.notation import Notation
from derive.reading.units import Unit


@dataclass(frozen=True)
class Setting:
    """A snapshot of the context, so that a claim can be judged again later with the same result."""

    notation: Notation = field(default_factory=Notation)
    positive: frozenset[str] = frozenset()
    tolerance: Fraction = DEFAULT_TOLERANCE
    digits: int = 50
    whole: frozenset[str] = frozenset()
    #: The true value of each symbol, in terms of those that have none.
    definitions: Mapping[str, Node] = field(default_factory=dict)
    #: The symbols whose definitions came out of derive.mechanics.
    mechanical: frozenset[str] = frozenset()
    #: What the author had to go on: the values last printed for symbols, or worked from such.
    printed: Mapping[str, Node] = field(default_factory=dict)
    #: The erratum behind each symbol of `printed` that is wrong.
    spoiled: Mapping[str, str] = field(default_factory=dict)
    #: Symbols that a formula tailored to units measures in a unit of their own.
    units: Mapping[str, Unit] = field(default_factory=dict)
    #: Applies a check file's readings and works out integrals over its structures.
    interpret: Callable[[Node], Node] | None = None
    #: Judges a link in place of all else, by whether it follows from some premises.
    test: Callable[[Any], Finding] | None = None
    #: Nothing sifts slips for that test, so the likeliest are tried one by one.
    blind: bool = False
    #: It is asked only whether the link holds, and not how it fails.
    brief: bool = False
    approximate: bool = False
    #: The share by which an approximate value may be off and still be right.
    accuracy: Fraction = ABOUT
    #: Algebra in whole numbers, where nothing is rounded.
    exact: bool = False
    #: "<" or ">" where a chain of inequalities states one bound in several forms.
    bound: str = ""
    ledger: Ledger = field(default_factory=Ledger)
    results: int = 0
    passage: int = 0

    def earlier(self, number: Node) -> Earlier | None:
        return self.ledger.find(number.value, self.results, self.passage) if self.results else None


@dataclass(frozen=True)
class Result:
    """The printed number that a link computes, with the magnitudes that it should have."""

    node: Node
    #: From the printed operands.
    local: Value
    #: With no rounding and no erratum on the way.
    carried: Value
    #: The sign printed in front of it.
    sign: int = 1


@dataclass(frozen=True)
class Finding:
    verdict: Verdict
    reason: str
    basis: str | None = None
    expected: str | None = None
    witness: dict[str, str] | None = None
    inherits: str | None = None
    result: Result | None = None
    #: The sides still have free symbols when the context is put in.
    symbolic: bool = False
    #: Both sides, where they are numbers and differ.
    values: tuple[Fraction, Fraction] | None = None
    #: Right side over left side, where that is the same everywhere.
    ratio: Fraction | None = None
    #: The erratum that an undecided link is, if it is meant as an identity.
    suspected: Finding | None = None
    #: It fails only through a side that it shares with the claim that it inherits from.
    shares_slip: bool = False

    @property
    def holds(self) -> bool:
        return self.verdict in HOLDS

    def inheriting(self, origin: str, reason: str) -> Finding:
        return replace(self, verdict=Verdict.INHERITED, inherits=origin, reason=reason)

    @property
    def is_near(self) -> bool:
        """It holds, or its sides are numbers so close that they are meant to be the same."""
        first, second = self.values or (Fraction(0), Fraction(1))
        return self.holds or abs(first - second) < OUTER_TOLERANCE * abs(first)
