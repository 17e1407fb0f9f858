"""One slip is one erratum: settle the links of a chain among themselves, and note its results."""

from __future__ import annotations

from dataclasses import replace

from derive.claims import FLAGGED, Verdict
from derive.computing.comparing import rounding
from derive.computing.comparing.findings import Finding
from derive.computing.comparing.ledger import Earlier, Ledger
from derive.computing.comparing.links import Link, judge_link
from derive.computing.comparing.rounding import SURE_DIGITS
from derive.computing.intervals import absolute, hull, middle
from derive.computing.slips.cases import Case
from derive.computing.slips.edits import Print
from derive.context.judged import Judged
from derive.reading.numerals import fixed, numeral
from derive.reading.statements import Statement


def share_slip(judged: Judged, origin: Judged) -> None:
    which = "the next" if origin.start > judged.start and origin.statement else "an earlier"
    reason = f"it fails only through the slip that {which} claim reports"
    judged.finding = replace(judged.finding.inheriting(origin.name, reason), shares_slip=True)


def _blames_left(judged: Judged, source: Print) -> bool:
    """Whether a small slip explains the link on its left side, and none on its right."""
    case = judged.case
    if case is None or case.link.left.node is None or case.link.left.node.kind == "sym":
        return False
    starts = [slip.splices[0].start for slip, _, _ in case.explanations(source)]
    return bool(starts) and max(starts) < case.link.right.start


def _only_drifts(bridge: Finding, current: Judged) -> bool:
    """The result is near its true value, and far nearer to that than to the side before it."""
    if bridge.values is None or current.finding.values is None or bridge.basis != "mechanics":
        return False
    drift, error = (
        abs(first - second) / (abs(second) or 1)
        for first, second in (bridge.values, current.finding.values)
    )
    return drift < rounding.OUTER_TOLERANCE and 4 * drift < error


def _is_arithmetic(case: Case) -> bool:
    return all(side.closed for side in case.sides)


def settle(statement: Statement, judged: list[Judged], source: Print) -> None:
    sound, origin = 0, None
    for index, current in enumerate(judged):
        verdict, previous = current.finding.verdict, judged[index - 1]
        if current.case is None or verdict in (Verdict.GIVEN, Verdict.UNCHECKED, Verdict.UNREAD):
            sound, origin = index + 1, None
            continue
        fails = verdict in FLAGGED
        if index > sound and (origin or fails):
            assert previous.case
            setting = (
                current.case.setting if current.case.setting.definitions else previous.case.setting
            )
            first = sound if origin else index - 1
            bridge = judge_link(Link.of(statement, first, index + 1), setting)
            agrees = (
                bridge.holds or bridge.verdict == Verdict.INHERITED or _only_drifts(bridge, current)
            )
            if origin and fails and agrees:
                # The side between two false links is the one slip. Plain arithmetic is the better
                # witness.
                is_witness = origin is previous and verdict == Verdict.ERRATUM
                is_plainer = _is_arithmetic(current.case) and not _is_arithmetic(previous.case)
                if (is_witness and is_plainer) or origin.finding.verdict == Verdict.IMPRECISE:
                    share_slip(origin, current)
                else:
                    share_slip(current, origin)
                sound, origin = index + 1, None
                for later in judged[sound : sound + 1]:
                    later.case = later.case and replace(later.case, right_only=True)
                continue
            if origin and origin.finding.verdict == Verdict.ERRATUM and not fails:
                if bridge.verdict in FLAGGED and (sound > 0 or not _blames_left(origin, source)):
                    reason = f"it follows from a side that is wrong; {bridge.reason}"
                    found = replace(bridge, basis=bridge.basis or current.finding.basis)
                    current.finding = found.inheriting(origin.name, reason)
                    current.case = Case.of(statement, sound, index + 1, setting)
                    continue
            before = previous.finding
            is_rounded = before.verdict == Verdict.CONFIRMED and before.basis == "arithmetic"
            is_shared = not (before.result and before.result.node.end < current.start)
            if not origin and bridge.holds and not bridge.symbolic and is_rounded and is_shared:
                reason = "it follows from the unrounded values before it"
                current.finding = replace(bridge, verdict=Verdict.CONFIRMED, reason=reason)
                continue
        if fails:
            sound, origin = (sound if origin else index), current
        elif origin:
            sound, origin = index, None


def record(
    statement: Statement | None, judged: list[Judged], ledger: Ledger, source: Print
) -> None:
    """Enter the results in the ledger, each with its value from the givens."""
    for index, each in enumerate(judged):
        result, case = each.finding.result, each.case
        if result is None or case is None:
            continue
        number, true = result.node.value, result.carried
        if number.digits < SURE_DIGITS and case.link.right.node and case.link.right.node.symbols:
            continue
        modelled = each.finding.basis == "mechanics" or bool(case.setting.mechanical)
        if statement and index and case.setting.definitions and not statement.sides[0].error:
            carrying = replace(case.setting, results=max(case.setting.results, 1))
            whole = judge_link(Link.of(statement, 0, index + 1), carrying)
            if whole.result and whole.result.node is result.node:
                true = whole.result.carried
        right = rounding.gives_digits(true, number)
        # A side that a slip has spoiled does not equal the number after it, true as that is.
        found = each.finding
        if (
            right
            and found.verdict == Verdict.INHERITED
            and found.expected
            and not found.shares_slip
        ):
            found = replace(found, verdict=Verdict.CONFIRMED, reason="it is the true value")
            each.finding = replace(found, inherits=None, expected=None)
        if each.finding.verdict == Verdict.PROVED and true == number.value:
            continue
        each.true = true
        origin = each.name if each.finding.verdict == Verdict.ERRATUM else each.finding.inherits
        each.result_is_sound = any(
            j.finding.shares_slip for j in judged[max(index - 1, 0) : index + 1]
        )
        if each.result_is_sound:
            origin = None
        if origin == each.name and not modelled:
            if middle(true) <= 0 or _blames_left(each, source):
                each.true = None
                continue
        unrounded = rounding.rounds_to(number)
        if each.finding.holds and rounding.gives_digits(result.local, number):
            unrounded = hull(unrounded, absolute(result.local))
        passage = case.setting.passage
        ledger.add(Earlier(number, unrounded, absolute(true), None if right else origin, passage))
        if origin and not right and number.places < 30 and abs(middle(true)) < 10**30:
            corrected = numeral(fixed(abs(middle(true)), number.places))
            ledger.add(
                Earlier(corrected, rounding.rounds_to(corrected), absolute(true), None, passage)
            )
