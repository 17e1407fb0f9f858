"""What a broken tie amounts to: an erratum, a query, a last digit, or a row of another kind."""

from __future__ import annotations

import math
from collections.abc import Sequence
from enum import Enum, auto

from derive.computing.tables.blame import Break
from derive.computing.tables.figures import Strength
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


def _is_last_digit(entry: Entry, value: float) -> bool:
    if not entry.step:
        return False
    printed, right = round(abs(entry.value) / entry.step), round(abs(value) / entry.step)
    is_near = abs(value - entry.value) <= 3.5 * entry.step
    return is_near or (printed // 10 == right // 10 and value * entry.value > 0)


def charge(found: Break, entries: Sequence[Entry], tolerance: float) -> Charge:
    """`tolerance` is the share by which the text's results may be imprecise."""
    tie, best = found.tie, found.suspects[0]
    relation, result = tie.relation, entries[tie.cells[0]]
    size = max(abs(entries[cell].value) for cell in tie.cells) if relation.is_sum else 0
    error = abs(tie.expected - result.value)
    share = error / max(abs(tie.expected), abs(result.value), size)
    is_crossed, is_telling = best.is_crossed, bool(best.cause) and found.odds >= _TELLING
    is_last_digit = _is_last_digit(entries[best.cell], best.value)
    if best.breaks and not is_crossed:
        return Charge.NONE
    if relation.strength in (Strength.ROUGH, Strength.REPEATED):
        is_slip = best.cause and not is_last_digit and relation.record >= 0.8
        return Charge.QUERY if is_slip else Charge.NONE
    # That it nearly holds, or holds but for a slip, speaks for the relation too.
    nearness = -math.log2(2 * share) - 3 * (not relation.is_sum)
    slip = math.log2(max(found.odds, 1)) if best.cause else 0
    bits = relation.bits + max(nearness, slip, 0) + _TO_ACCUSE * is_crossed
    is_alone = relation.is_sum and not relation.bits
    record = max(relation.record, _GOOD_RECORD * (is_crossed or is_alone))
    if bits < _TO_QUERY or record < (0.5 if relation.is_stated else 0.6):
        return Charge.NONE
    is_explained = is_telling or is_crossed
    is_slight = is_last_digit and (is_crossed or error < 10 * result.step)
    is_slight |= _is_last_digit(result, tie.expected) and not is_crossed
    if is_slight or (
        not is_explained and error <= max(2 * tie.tolerance, tolerance * error / share)
    ):
        is_clear = error > 1.3 * tie.tolerance and record >= 0.5
        return Charge.LAST_DIGIT if is_clear else Charge.NONE
    if not is_explained:
        is_near = share < (0.25 if relation.bits >= 8 else 0.05) and record >= _GOOD_RECORD
        is_near |= relation.is_stated and share < 0.02 and record > 0.6
        return (
            Charge.QUERY if is_near or (bits >= 2 * _TO_ACCUSE and record >= 0.9) else Charge.NONE
        )
    is_sure = (
        bits >= _TO_ACCUSE or (relation.is_stated and slip > _TO_QUERY)
    ) and record >= _GOOD_RECORD
    return Charge.ERRATUM if is_sure and best.weight >= SINGLED_OUT else Charge.QUERY
