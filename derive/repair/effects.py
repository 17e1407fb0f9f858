"""What an erratum does to the results that the text prints."""

from __future__ import annotations

from derive.basics.exact import Fraction
from derive.claims import Claim, Verdict
from derive.computing.comparing.rounding import gives_digits
from derive.computing.intervals import middle
from derive.context.judged import Judged
from derive.reading.numerals import significant
from derive.repair.ranking import Evidence, Ranked, mends_working

_UNLESS = ", unless the slip is in the working"


def _spoils_own_result(judged: Judged) -> bool:
    if judged.derived:
        return True
    left = judged.case.link.left.node if judged.case else None
    return judged.finding.basis != "mechanics" and left is not None and left.closed


def _is_recomputed(judged: Judged, repairs: dict[Judged, list[Ranked]]) -> bool:
    result = judged.finding.result
    if result is None or repairs[judged][0].splices[0].start != result.node.start:
        return False
    return 1e-100 < middle(result.local) / (result.node.value.value or 1) < 1e100


def add_effects(
    claims: list[Claim],
    judged: list[Judged],
    evidence: Evidence,
    repairs: dict[Judged, list[Ranked]],
) -> None:
    """An erratum changes a result if a number computed at it, or from it, is not the true one."""
    by_judged = dict(zip(judged, claims, strict=True))
    for each, claim in by_judged.items():
        if claim.verdict != Verdict.ERRATUM:
            continue
        in_working = [mends_working(each, ranked.splices) for ranked in repairs.get(each, [])]
        if in_working and in_working[0]:
            continue  # The printed result stands, and so does all that is computed from it.
        wrong = [
            by_judged[other]
            for other in (each, *evidence.heirs.get(each.name, []))
            if other.finding.result
            and other.true is not None
            and not other.result_is_sound
            and not gives_digits(other.true, other.finding.result.node.value)
            and (other is not each or _spoils_own_result(each))
            and by_judged[other].drift is not None
        ]
        if wrong:
            worst = max(wrong, key=lambda other: abs(other.drift or 0))
            claim.change = worst.drift
            where = "the result" if worst is claim else f"the result in line {worst.line}"
            claim.effect = f"{where} is off by {_percent(worst.drift or 0)}; its true value is {worst.true_value}"
            if len(wrong) > 1:
                claim.effect += f" ({len(wrong)} results are affected)"
            if any(in_working) and not repairs[each][0].unique:
                claim.effect += _UNLESS
        elif any(in_working) and (result := each.finding.result) and _is_recomputed(each, repairs):
            # The first repair recomputes the result, though a slip in the working would fit too.
            claim.change = float(significant(result.node.value.value / middle(result.local) - 1, 3))
            claim.effect = f"the result is off by {_percent(claim.change)}{_UNLESS}"
        elif each.finding.ratio and each.finding.ratio != Fraction(1):
            claim.effect = f"no printed number changes, but the formula gives {significant(each.finding.ratio, 4)} times the true value"


def _percent(change: float) -> str:
    places = 0 if abs(change) >= 0.1 else 1 if abs(change) >= 0.001 else 3
    return f"{change:+.{places}%}"
