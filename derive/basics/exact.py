"""The engine's exact fractions: quicktions is the standard library's class, compiled."""

import fractions
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fractions import Fraction
else:
    from quicktions import Fraction

__all__ = ["Fraction", "from_digits"]


def from_digits(text: str) -> Fraction:
    """Given a string of one character, quicktions overwrites a constant that all of Python shares."""
    return Fraction(*fractions.Fraction(text).as_integer_ratio())
