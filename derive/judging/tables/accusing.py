"""What a broken tie amounts to: an erratum, a query, a last digit, or a row of another kind."""

from __future__ import annotations

import math
from collections.abc import Sequence
from enum import Enum, auto

from derive.computing.tables.blame import Break
from derive.computing.tables.figures import FITTED, STRONG, Strength, Tie
from derive.reading.tables.entries import Entry

#: The share of the suspicion that singles a cell out.
SINGLED_OUT = 0.9
#: A slip is telling if it explains a miss so many times better than a plain error does.
_TELLING = 5
#: What must speak for a relation, in bits, before it may query a cell and before it may accuse one.
_TO_QUERY, _TO_ACCUSE = 4, 18
_GOOD_RECORD = 0.75


class Charge(Enum):
    NONE = auto()
    LAST_DIGIT = auto()
    QUERY = auto()
    ERRATUM = auto()


def _is_last_digit(entry: Entry, value: float, is_slip: bool = False) -> bool:
    """Not where a slip has cost the entry a digit."""
    if not entry.step or (is_slip and abs(value / entry.step - round(value / entry.step)) > 1e-6):
        return False
    printed, right = round(abs(entry.value) / entry.step), round(abs(value) / entry.step)
    is_near = abs(value - entry.value) <= 3.5 * entry.step
    return is_near or (printed // 10 == right // 10 and value * entry.value > 0)


def credit_lone_totals(ties: Sequence[Tie], breaks: Sequence[Break]) -> None:
    """Where nothing in its table speaks for a total, the other totals of the text do: those that
    hold, and those that miss by one plain slip.
    """
    stated = [tie for tie in ties if tie.relation.is_sum and tie.relation.is_stated]
    slipped = {tie for each in breaks if _is_telling(each) for tie in each.suspects[0].mends}
    record = (sum(tie.holds or tie in slipped for tie in stated) + 0.5) / (len(stated) + 0.5)
    for tie in (each for each in stated if not each.relation.bits):
        tie.relation.record = min(record, 0.85)


def _is_telling(found: Break) -> bool:
    return bool(found.suspects[0].cause) and found.odds >= _TELLING


def charge(found: Break, entries: Sequence[Entry], tolerance: float, misses: int) -> Charge:
    """`tolerance` is the share by which the text's results may be imprecise. `misses` counts the
    cells that break the same relation.
    """
    tie, best = found.tie, found.suspects[0]
    relation, result = tie.relation, entries[tie.cells[0]]
    size = max(abs(entries[cell].value) for cell in tie.cells) if relation.is_sum else 0
    error = abs(tie.expected - result.value)
    share = error / max(abs(tie.expected), abs(result.value), size)
    # Two weak relations may cross by chance.
    is_crossed = best.is_crossed and any(
        each.relation.bits >= STRONG or (each.relation.is_sum and each.relation.is_stated)
        for each in best.mends
    )
    is_telling = _is_telling(found)
    is_last_digit = _is_last_digit(entries[best.cell], best.value, bool(best.cause))
    # Written sums with a digit in each cell carry and borrow.
    is_digits = all(entries[cell].step == 1 and entries[cell].value < 10 for cell in tie.cells)
    # A mere likeness of two lines is off here and there, with no slip to explain it.
    mended = (each.relation for each in best.mends)
    is_likeness = all(r.credit < -FITTED and r.strength == Strength.RECKONED for r in mended)
    is_usual = is_last_digit or (not best.cause and misses > 2)
    is_off = is_likeness and relation.bits <= 2 * _TO_ACCUSE and is_usual
    if is_off or (best.breaks and not is_crossed) or (relation.is_sum and is_digits):
        return Charge.NONE
    if relation.strength in (Strength.ROUGH, Strength.REPEATED):
        is_slip = best.cause and not is_last_digit and relation.record >= _GOOD_RECORD
        return Charge.QUERY if is_slip else Charge.NONE
    # That it nearly holds, or holds but for a slip, speaks for the relation too.
    nearness = -math.log2(2 * share) - 3 * (not relation.is_sum)
    slip = math.log2(max(found.odds, 1)) if best.cause else 0
    bits = relation.bits + max(nearness, slip, 0) + _TO_ACCUSE * is_crossed
    record = max(relation.record, _GOOD_RECORD * (is_crossed and bool(relation.bits)))
    if relation.is_sum and not relation.bits and share < 0.002:
        record = max(record, 0.5)  # So near, it is a sum whatever the others are.
    if bits < _TO_QUERY or record < (0.5 if relation.is_stated else 0.6):
        return Charge.NONE
    is_explained = is_telling or is_crossed
    is_slight = is_last_digit and (is_crossed or error < 10 * result.step)
    is_slight |= _is_last_digit(result, tie.expected) and not is_crossed
    # In a table that needs no rounding, none explains a last digit that is well out.
    is_far = error > 1.9 * max(tie.tolerance, result.step)
    if is_slight and is_far and relation.is_exact and best.cause and best.weight >= SINGLED_OUT:
        is_slight, is_explained = False, True
    if is_slight or (
        not is_explained and error <= max(2 * tie.tolerance, tolerance * error / share)
    ):
        is_clear = error > 1.2 * tie.tolerance and record >= 0.5
        # A short curve may have a kink as large as that.
        is_short = relation.strength == Strength.SMOOTH and relation.bits <= 2 * _TO_ACCUSE
        is_clear &= is_crossed or not is_short
        return Charge.LAST_DIGIT if is_clear else Charge.NONE
    if not is_explained:
        is_strong = relation.bits >= STRONG and record >= _GOOD_RECORD
        is_near = share < (0.25 if is_strong else 0.05) and record >= _GOOD_RECORD
        is_near |= relation.is_stated and bool(relation.bits) and share < 0.02 and record > 0.6
        is_firm = (bool(best.cause) and is_strong) or (bits >= 2 * _TO_ACCUSE and record >= 0.9)
        return Charge.QUERY if is_near or is_firm else Charge.NONE
    is_sure = (
        bits >= _TO_ACCUSE or (relation.is_stated and slip > _TO_QUERY)
    ) and record >= _GOOD_RECORD
    is_sure &= bool(best.cause) and not best.is_carried_on
    return Charge.ERRATUM if is_sure and best.weight >= SINGLED_OUT else Charge.QUERY
