"""Which cell of a broken tie is wrong.

Each is weighed by how readily the value that would mend the tie turns into the printed one, by what
that value does to the cell's other ties, and by how well it suits its neighbours.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from derive.computing.slips.confusions import digit_slip, numbers_within
from derive.computing.tables.figures import HAIR, SLACK, Strength, Tie
from derive.reading.tables.entries import Entry

#: How likely the commonest slip of one digit is, beside a result that is simply reckoned wrong and
#: an operand that is simply copied wrong. The last two are spread over all sizes of error.
_SLIP, _MISRECKONED, _MISCOPIED = 0.05, 0.03, 0.003
#: For a value that breaks a tie which held, or mends one more.
_BREAKS, _CARRIED_ON, _MENDS = 1e-4, 0.2, 1e3
_MOST_SUSPECTS = 60


@dataclass(frozen=True)
class Suspect:
    cell: int
    value: float
    weight: float
    #: The broken ties that the value mends.
    mends: tuple[Tie, ...]
    breaks: bool
    #: The slip that it undoes; none if the value is only recomputed.
    cause: str = ""
    #: Which run of the entry's digits changes, and to what. -1 stands for its sign.
    part: int = 0
    plain: str = ""
    #: No other value for this cell is nearly as likely.
    is_only_value: bool = False
    #: Something that holds was computed from the printed value.
    is_carried_on: bool = False

    @property
    def is_crossed(self) -> bool:
        """Two broken ties have only this cell in common."""
        firm = [set(tie.cells) for tie in self.mends if tie.relation.strength != Strength.ROUGH]
        return len(firm) > 1 and len(set.intersection(*firm)) == 1


@dataclass(frozen=True, eq=False)
class Break:
    tie: Tie
    #: The likeliest first, with weights that add up to 1.
    suspects: list[Suspect]
    #: How many times better they explain the miss than an error in reckoning would.
    odds: float


def _slips(entry: Entry, low: float, high: float) -> Iterator[tuple[float, str, float, int, str]]:
    """The values in the range that one slip turns into the entry's: with cause, cost and digits."""
    if entry.value and not entry.is_complement and low <= -entry.value <= high:
        yield -entry.value, "the sign is wrong", 1.3, -1, ""
    sign = -1 if entry.is_negative else 1
    low, high = sorted((sign * low, sign * high))
    for part, digits in enumerate(entry.digits):
        rest = abs(entry.value) - float(digits.plain) * digits.weight
        margin = SLACK * entry.step
        ends = (low - rest - margin) / digits.weight, (high - rest + margin) / digits.weight
        within = max(min(ends), 0), max(ends)
        printed = "0" * (digits.plain[0] == ".") + digits.plain
        places, centre = len(printed.partition(".")[2]), max(sum(within), 0) / 2
        nearest = [f"{centre:.{decimals}f}" for decimals in (places, places + 1)]
        fitting = [plain for plain in nearest if within[0] <= float(plain) <= within[1]]
        for plain in dict.fromkeys(fitting + numbers_within(printed, [within])):
            is_overfull = part and float(plain) * digits.weight >= entry.digits[part - 1].weight
            if not is_overfull and (slip := digit_slip(printed, plain)):
                yield sign * (rest + float(plain) * digits.weight), *slip, part, plain


def _roundness(value: float, step: float) -> int:
    """A number that ends in several zeros, as 100,00 does, is seldom so by accident."""
    units = round(abs(value) / step) if step else 0
    return 30 if units and units % 1000 == 0 else 1


class Blame:
    def __init__(
        self, entries: Sequence[Entry], ties: Sequence[Tie], suits: Callable[[int, float], float]
    ) -> None:
        """`suits` says how much likelier than the printed one a value is for a cell."""
        self.entries, self.suits = entries, suits
        self.broken = [tie for tie in ties if not tie.holds]
        involved = {cell for tie in self.broken for cell in tie.cells}
        self.ties_of: defaultdict[int, list[Tie]] = defaultdict(list)
        for tie in ties if involved else ():
            for cell in involved.intersection(tie.cells):
                self.ties_of[cell].append(tie)
        self._mended: set[Tie] = set()

    def _gap(self, tie: Tie, cell: int, value: float) -> float:
        values = [value if each == cell else self.entries[each].value for each in tie.cells]
        return tie.predict(values[1:]) - values[0]

    def _range(self, tie: Tie, cell: int) -> tuple[float, float] | None:
        """The values of the cell with which the tie would hold, by Newton's method."""
        entry = self.entries[cell]
        value, slope = entry.value, 0.0
        for _ in range(12):
            gap, nudge = self._gap(tie, cell, value), abs(value) * 1e-6 + SLACK
            slope = (self._gap(tie, cell, value + nudge) - gap) / nudge
            if not slope or not math.isfinite(gap + slope):
                return None
            if abs(gap) <= tie.tolerance * 1e-3:
                break
            new = value - gap / slope
            value = (
                new if new * value > 0 or abs(self._gap(tie, cell, new)) < abs(gap) else value / 3
            )
        else:
            return None
        reach = tie.tolerance / abs(slope)
        return value - reach, value + reach

    def _suspect(self, tie: Tie, cell: int) -> Suspect | None:
        entry, within = self.entries[cell], self._range(tie, cell)
        if within is None:
            return None
        centre, reach = sum(within) / 2, (within[1] - within[0]) / 2
        step = entry.step or abs(centre) * 1e-6 + HAIR
        options = []
        for value, cause, cost, part, plain in _slips(entry, *within):
            chance = _SLIP * 100 ** (1.2 - cost) * _fit(value - centre, reach, tie)
            options.append((value, cause, chance, part, plain))
        prior = _MISRECKONED if cell == tie.cells[0] else _MISCOPIED
        nearest = round(centre / step) * step
        if abs(nearest - centre) <= max(reach, step / 2 * (cell == tie.cells[0])):
            chance = prior * _spread_thin(entry, nearest, reach)
            chance *= 1 if nearest * entry.value >= 0 else 0.01
            options.append((nearest, "", chance, 0, ""))
        found = []
        for value, cause, weight, part, plain in options:
            others = [each for each in self.ties_of[cell] if each is not tie]
            holding = [t for t in others if abs(self._gap(t, cell, value)) <= t.tolerance]
            mends = [t for t in holding if not t.holds and t not in self._mended]
            spoiled = [t for t in others if t.holds and t not in holding]
            # An author goes on with a wrong result, so what he computed from it does not clear it.
            breaks = any(cell != tie.cells[0] or cell == t.cells[0] for t in spoiled)
            weight *= _BREAKS if breaks else _CARRIED_ON if spoiled else 1
            weight *= _MENDS ** min(len(mends), 2) * self.suits(cell, value)
            weight *= _roundness(value, entry.step) / _roundness(entry.value, entry.step)
            suspect = Suspect(cell, value, weight, (tie, *mends), breaks, cause, part, plain)
            found.append(replace(suspect, is_carried_on=bool(spoiled)))
        best = max(found, key=lambda each: each.weight, default=None)
        total = sum(each.weight for each in found)
        return best and replace(best, weight=total, is_only_value=best.weight >= 0.9 * total)

    def _break(self, tie: Tie) -> Break | None:
        cells = list(dict.fromkeys(tie.cells))
        # In a long sum, first the cells that some other tie accuses too.
        cells[1:] = sorted(cells[1:], key=lambda c: -sum(not t.holds for t in self.ties_of[c]))
        suspects = [s for cell in cells[:_MOST_SUSPECTS] if (s := self._suspect(tie, cell))]
        total = sum(each.weight for each in suspects)
        ranked = sorted(suspects, key=lambda each: -each.weight)
        if not total:
            return None
        result = self.entries[tie.cells[0]]
        odds = total / (_MISRECKONED * _spread_thin(result, tie.expected, tie.tolerance))
        return Break(tie, [replace(s, weight=s.weight / total) for s in ranked], odds)

    def breaks(self) -> Iterator[Break]:
        """One for each wrong cell. Those that mend most come first, and account for their ties."""
        ordered = sorted(
            self.broken, key=lambda tie: (tie.relation.strength.value, -tie.relation.bits)
        )
        first = [found for tie in ordered if (found := self._break(tie))]
        for found in sorted(first, key=lambda each: -len(each.suspects[0].mends)):
            if found.tie in self._mended:
                continue
            is_stale = any(t in self._mended for s in found.suspects for t in s.mends)
            if again := self._break(found.tie) if is_stale else found:
                self._mended.update(again.suspects[0].mends)
                yield again


def _spread_thin(entry: Entry, value: float, reach: float) -> float:
    """Errors of all sizes are alike in number, so any one large error is rare."""
    return max(reach, entry.step, HAIR) / max(abs(value - entry.value), 10 * entry.step, HAIR)


def _fit(off: float, reach: float, tie: Tie) -> float:
    """A right value seldom needs all the room that the tie allows."""
    close = tie.relation.closeness
    near, far = (math.exp(-1.5 * (off / reach / share) ** 2) for share in (close, 1))
    return 0.9 * near + 0.1 * close * far
