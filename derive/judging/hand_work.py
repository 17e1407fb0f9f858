"""Engineers reckon with a slide rule, round to the safe side, and leave changes of unit unsaid."""

from __future__ import annotations

import math
import re
from dataclasses import replace

from derive.claims import Verdict
from derive.computing.comparing.findings import Finding
from derive.computing.slips.cases import Case
from derive.computing.trees import numbers_in
from derive.context.book import Book
from derive.context.judged import Evidence, Judged
from derive.exact import Fraction
from derive.reading.formulas.nodes import Node, is_bare_number, unsigned
from derive.reading.units import raised_unit, unit_at_start

#: Three figures, lost a little at each setting.
_SLIDE_RULE = Fraction(2, 100)
_ON_THE_RULE = frozenset(["mul", "frac", "pow", "root", "call"])
_MEASURE = re.compile(r"\d ?(\^\{)?([^\W\d_]{1,5})\b")
#: A text measures things if it has so many quantities with units, and one for so many statements.
_QUANTITIES, _STATEMENTS = 2, 12


def _measures(book: Book) -> bool:
    count = sum(any(side.unit for side in each.sides) for each in book.statements)
    for formula in book.text.document.formulas:
        for raised, name in _MEASURE.findall(formula.before):
            count += bool(
                raised_unit(name) if raised else len(name) > 1 and unit_at_start(name + " x")
            )
    return count >= max(_QUANTITIES, len(book.statements) / _STATEMENTS)


def _rounds_to_fraction(side: Node, true: Fraction, printed: Fraction) -> bool:
    """15½ may stand for 15.67."""
    inner = unsigned(side)[1]
    numbers = [number.value for number in numbers_in(inner)]
    if inner.kind not in ("mixed", "frac", "mul") or not inner.kinds & {"frac", "inv"}:
        return False
    is_simple = len(numbers) <= 3 and all(number.whole for number in numbers)
    below = numbers[-1].value if is_simple else 0
    return 1 < below <= 8 and abs(true - printed) * below <= Fraction(1, 2)


def _is_rough(case: Case, judged: Judged) -> bool:
    found, left, right = judged.finding, case.link.left.node, case.link.right.node
    if not found.values or not left or not right or not (left.kinds | right.kinds) & _ON_THE_RULE:
        return False
    true, printed = found.values
    number = found.result.node.value if found.result else None
    is_rounded_up = bool(number and case.link.right.unit and number.digits > 1) and (
        0 < printed - true < number.step  # type: ignore[union-attr]
    )
    # Nobody sets a slide rule to more than four figures.
    is_readable = not number or len(number.plain.replace(".", "").strip("0")) <= 5
    return (
        (is_readable and abs(true - printed) <= _SLIDE_RULE * abs(true))
        or is_rounded_up
        or _rounds_to_fraction(right, true, printed)
    )


def _is_large_scale(ratio: float) -> bool:
    power = math.log10(ratio) if ratio > 0 else 0.5
    return abs(power) > 1.5 and abs(power - round(power)) < 0.01


def _may_change_unit(case: Case, judged: Judged, book: Book) -> bool:
    """A factor of ten is a misplaced mark more often than a change of unit; a hundred is not."""
    true, printed = judged.finding.values or (0, 0)
    if true and printed and _is_large_scale(float(printed / true)):
        return True
    return any(
        slip.kind == "digit"
        and slip.node is not None
        and bool(slip.node.value.value)
        and slip.node.value.plain[0] != "0"
        and _is_large_scale(slip.value / float(slip.node.value.value))
        for slip, _, _ in case.explanations(book.source, factors=False)
    )


def _only_corresponds(case: Case) -> bool:
    """9 calories = 1,75 per cent, of something that the words name."""
    left, right = case.link.left.node, case.link.right.node
    if not left or not right:
        return False
    is_share = right.kind == "percent" and not left.kinds & {"frac", "inv", "mul", "percent"}
    return is_share or (case.link.left.unit is not None and is_bare_number(left))


def allow_for(judged: Judged, book: Book) -> None:
    """Soften an erratum between numbers, in a text that measures things."""
    case = judged.case
    if judged.finding.verdict != Verdict.ERRATUM or not case:
        return
    is_share = case.link.right.node is not None and case.link.right.node.kind == "percent"
    if not is_share and not book.once(_measures):
        return
    if _is_rough(case, judged):
        judged.finding = replace(judged.finding, verdict=Verdict.IMPRECISE)
    elif _only_corresponds(case):
        judged.doubt = "the sign may say only that they correspond"
        if judged.evidence == Evidence.NONE:
            judged.finding = Finding(Verdict.UNCHECKED, judged.doubt)
    elif not judged.finding.symbolic and _may_change_unit(case, judged, book):
        judged.doubt = judged.doubt or "a change of unit may be left unsaid"
