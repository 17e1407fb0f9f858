"""The results that a text has printed so far, so that a later operand can be recognised as one."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from dataclasses import dataclass

from derive.basics.exact import Fraction
from derive.computing.comparing.rounding import SURE_DIGITS
from derive.computing.intervals import Value
from derive.reading.numerals import Numeral


@dataclass(frozen=True)
class Earlier:
    """A printed result. All three values are magnitudes, because signs are printed apart."""

    number: Numeral
    #: The values that it may have been rounded or cut from.
    unrounded: Value
    #: Its value with no rounding and no erratum on the way.
    true: Value
    #: The id of the erratum that made it wrong.
    origin: str | None
    passage: int


class Ledger:
    def __init__(self, reach: int | None = None) -> None:
        """`reach` is how many passages back a result of three or more digits is recognised."""
        self._entries: defaultdict[Fraction, list[tuple[int, Earlier]]] = defaultdict(list)
        self._reach = reach
        self.count = 0

    def add(self, earlier: Earlier) -> None:
        self._entries[earlier.number.value].append((self.count, earlier))
        self.count += 1

    def misquoted(self, number: Numeral, before: int, passage: int) -> Earlier | None:
        """An earlier result of three digits or more from which `number` differs in its last digit
        alone.
        """
        if number.digits < SURE_DIGITS or self.find(number, before, passage):
            return None
        tens = number.value - number.value % (10 * number.step)
        others = (
            self.find(number._replace(value=tens + digit * number.step), before, passage)
            for digit in range(10)
        )
        return next((other for other in others if other and other.number.step == number.step), None)

    def find(self, number: Numeral, before: int, passage: int) -> Earlier | None:
        """The latest of the first `before` results that was printed as `number`."""
        entries = self._entries.get(number.value) if number.digits > 1 or not number.whole else None
        index = bisect_left(entries, before, key=lambda entry: entry[0]) if entries else 0
        if not entries or not index:
            return None
        earlier = entries[index - 1][1]
        reach = self._reach if len(number.plain.replace(".", "").strip("0")) >= SURE_DIGITS else 0
        if self._reach is not None and passage - earlier.passage > (reach or 0):
            return None
        return earlier if number.step <= earlier.number.step or not number.whole else None
