"""Whether a repair is beyond doubt, so that it may be written without an editor's decision.

That a repair makes its claim true is not enough, since some edit makes any claim true. It must undo
one slip of print, a second witness must bear it out, and nothing that held may break.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from derive.claims import Verdict
from derive.computing.comparing.findings import Finding
from derive.computing.slips.cases import Case
from derive.computing.trees import symbols_in
from derive.reading.numerals import Numeral
from derive.repair.search import Candidate

#: What a compositor or OCR does to one sign. A recomputed value or a new shape is none of these.
_SLIPS_OF_PRINT = ("digit", "sign", "exponent", "symbol", "function")
#: How often, at most, a number may stand nearby by chance and still be a witness.
_CHANCE = 0.02


@dataclass(frozen=True)
class Witnesses:
    """What the rest of the text says about one repair."""

    #: The other links of its chain, as they are judged before the edit and after it.
    chain: Sequence[tuple[Finding, Finding]]
    #: The number that it replaces and the new one, if it is of that kind.
    numbers: tuple[Numeral, Numeral] | None
    #: The numbers that stand near the claim, outside it.
    nearby: Sequence[Numeral]
    #: The side that it edits stands elsewhere as printed, and as corrected.
    old_form_recurs: bool
    new_form_recurs: bool
    #: Later lines go on from what it changes, or from the corrected form.
    has_heirs: bool
    next_line_follows: bool
    has_check_file: bool
    #: The sign that it replaces stands nowhere else in the equation, and its look-alike does.
    is_stray: bool


def is_stray(candidate: Candidate, case: Case) -> bool:
    slip, link = candidate.slips[0], candidate.links[0]
    if slip.kind != "symbol" or not slip.node or candidate.finding.verdict != Verdict.PROVED:
        return False
    printed, mended = symbols_in(*case.link.trees), symbols_in(*link.trees)
    is_alike = " read as " in slip.cause or slip.cause[0] == slip.cause[-1].swapcase()
    return is_alike and mended == printed - {slip.node.value} != printed


def _stands_nearby(number: Numeral, nearby: Sequence[Numeral]) -> bool:
    digits = len(number.figures)
    alike = {each.value for each in nearby if len(each.figures) == digits}
    return number.value in alike and len(alike) <= _CHANCE * 0.9 * 10**digits


def is_certain(candidate: Candidate, seen: Witnesses) -> bool:
    (slip, *more), mends_chain = candidate.slips, False
    if more or slip.kind not in _SLIPS_OF_PRINT or not candidate.finding.holds or seen.has_heirs:
        return False
    for before, after in seen.chain:
        if before.holds and not after.holds:
            return False
        mends_chain |= after.holds and not before.holds
    if seen.has_check_file:
        return True
    if seen.old_form_recurs:
        return False
    if not seen.numbers or candidate.finding.symbolic:
        return mends_chain or seen.new_form_recurs or seen.next_line_follows or seen.is_stray
    old, new = seen.numbers
    # The same digits may be the same quantity in another unit.
    if old.figures == new.figures or _stands_nearby(old, seen.nearby):
        return False
    return mends_chain or _stands_nearby(new, seen.nearby)
