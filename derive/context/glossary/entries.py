"""One thing that a text, or its user, says of a letter."""

from __future__ import annotations

import sys
from dataclasses import dataclass
from functools import cache

from derive.languages.quantities import units_of_kinds
from derive.reading.formulas.nodes import Node
from derive.reading.units import Dimension, Unit, parse_unit

_POSITIVE = frozenset(
    """length half_span width side diameter radius thickness gyration perimeter area volume
    section_modulus inertia mass_inertia modulus shear_modulus mass gravity teeth safety
    slenderness""".split()
)


def stem_of(letter: str) -> str:
    """The l of l_1 and l'."""
    return letter if letter.startswith("Delta_") else letter.partition("_")[0].rstrip("'")


@cache
def dimension_of(kind: str) -> Dimension | None:
    unit = parse_unit(units_of_kinds()[kind])
    return unit.dimension if unit else None


@dataclass(frozen=True)
class Entry:
    letter: str
    #: The place in the sources that shows it.
    start: int
    #: The place in the running prose from which it holds. A "where" clause reaches back.
    since: int
    #: Its name, as printed.
    words: str = ""
    #: Those of languages/quantities/kinds.toml that the words may mean.
    kinds: frozenset[str] = frozenset()
    unit: Unit | None = None
    #: The unit as printed.
    unit_words: str = ""
    #: The number that it is given there.
    value: Node | None = None
    #: The user has said so, which outranks the text.
    is_stated: bool = False
    #: The place in the running prose at which it ends.
    until: int = sys.maxsize
    #: It only stands after a noun, as the letters of a figure do.
    is_label: bool = False
    #: It is an item of a list of notation.
    is_listed: bool = False
    #: The user or the text says so.
    is_called_positive: bool = False

    @property
    def is_positive(self) -> bool:
        """A diameter is so by nature; a force or a distance may have a sign."""
        by_nature = bool(self.kinds) and self.kinds <= _POSITIVE and not self.is_stated
        return self.is_called_positive or by_nature

    @property
    def dimensions(self) -> frozenset[Dimension] | None:
        """Those that it may have; None if they are not known."""
        if self.unit:
            return frozenset([self.unit.dimension])
        found = [dimension_of(kind) for kind in self.kinds]
        known = frozenset(each for each in found if each is not None)
        return known if found and None not in found else None

    def agrees_with(self, other: Entry) -> bool:
        """Both may speak of one quantity."""
        if self.kinds and other.kinds and not self.kinds & other.kinds:
            return False
        own, theirs = self.dimensions, other.dimensions
        return not own or not theirs or bool(own & theirs)
