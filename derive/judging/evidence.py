"""A repair, or an agreement, counts for as much as it is unlikely by chance."""

from __future__ import annotations

from derive.claims import Verdict
from derive.computing.comparing.findings import Finding
from derive.computing.comparing.links import Link
from derive.computing.comparing.rounding import SURE_DIGITS
from derive.computing.slips.cases import Case
from derive.computing.slips.edits import Print
from derive.computing.trees import leaves
from derive.context.equation_forms import is_vacuous, weight
from derive.context.judged import Evidence

#: The weight of an equation that rules out chance.
_WEIGHT = 7
#: A repair may be any of hundreds, so it must restore this much more.
_FOR_A_REPAIR = 2
#: Below this weight, most equations are one slip from an identity.
_TRIFLING = 6


def _size(link: Link, found: Finding) -> int:
    """By how much the agreement of its sides is beyond chance."""
    left, right = link.left.node, link.right.node
    if not left or not right or link.sign not in "=≡":
        return -_WEIGHT
    if found.result and not found.symbolic:
        return int(found.result.node.value.digits) - SURE_DIGITS
    # A side of one sign can be made anything by one slip.
    shorter = min(weight(side, side) for side in (left, right))
    return min(max(weight(left, right), leaves(left, right)) - _WEIGHT, shorter - 2)


def is_telling(link: Link, agreement: Finding) -> bool:
    return _size(link, agreement) >= 0


def weigh(case: Case, found: Finding, source: Print) -> Evidence:
    """For a link that is false as read."""
    size = _size(case.link, found)
    if found.verdict == Verdict.IMPRECISE:
        return Evidence.TELLING if size >= 0 else Evidence.SLIP
    if found.symbolic and size + _WEIGHT < _TRIFLING and not case.setting.definitions:
        return Evidence.NONE
    evidence = Evidence.NONE
    for slip, _, link in case.explanations(source, factors=False):
        if not link.repeats and not is_vacuous(slip, case.link, link):
            # A power of ten keeps every digit, whether it is a slip or a change of unit.
            if size >= _FOR_A_REPAIR and not slip.only_scales:
                return Evidence.TELLING
            evidence = Evidence.SLIP
    return evidence
