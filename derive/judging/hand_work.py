"""Engineers reckon with a slide rule, round to the safe side, and leave changes of unit unsaid."""

from __future__ import annotations

import math
import re
from dataclasses import replace

from derive.basics.exact import Fraction
from derive.basics.regexes import regex
from derive.claims import FLAGGED, Verdict
from derive.computing.comparing.findings import Finding
from derive.computing.comparing.links import Link, judge_link
from derive.computing.comparing.rounding import OUTER_TOLERANCE, gives_digits, rounds_to
from derive.computing.evaluate import Valuation, evaluate
from derive.computing.intervals import middle, overlap
from derive.computing.slips.cases import Case
from derive.computing.trees import numbers_in
from derive.context import neighbours
from derive.context.book import Book
from derive.context.judged import Evidence, Judged
from derive.errors import Undecidable
from derive.reading.formulas.nodes import (
    Node,
    all_whole,
    exact,
    is_bare_number,
    is_vulgar_fraction,
    product,
    unsigned,
)
from derive.reading.units import Unit, raised_unit, unit_at_start

#: Three figures, lost a little at each setting.
_SLIDE_RULE = Fraction(2, 100)
_ON_THE_RULE = frozenset(["mul", "frac", "pow", "root", "call"])
_MEASURE = regex(r"\d ?(\^\{)?([^\W\d_]{1,5})\b")
#: A text measures things if it has so many quantities with units, and one for so many statements.
_QUANTITIES, _STATEMENTS = 2, 12
#: In signs: how far back an operand may have been given.
_ABOVE = 1_500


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
    is_rounded_up = number and number.digits > 1 and 0 < printed - true < number.step
    # Nobody sets a slide rule to more than four figures.
    is_readable = not number or len(number.plain.replace(".", "").strip("0")) <= 5
    return (
        (is_readable and abs(true - printed) <= _SLIDE_RULE * abs(true))
        or bool(is_rounded_up and case.link.right.unit)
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


def _printed_unit(number: Node, above: str, book: Book) -> Unit | None:
    """The unit with which that number last stood in the text above."""
    spelled = re.escape(book.source.of(number))
    found = re.findall(
        rf"(?<![\d.,]){spelled}(?!\d)(?:[$\s~{{]|\\[,; ]|\\\w+\{{)*(?=(.{{1,12}}))", above
    )
    units = (unit_at_start(after) for after in reversed(found))
    return next((each[0] for each in units if each), None)


def _is_right_in_units(case: Case, found: Finding, book: Book) -> bool:
    """Its operands were given in cm, say, and its result is in mm."""
    left, unit = case.link.left.node, case.link.unit
    if not left or not left.closed or not unit or case.link.left.unit or not found.result:
        return False
    above = book.source.text(max(left.start - _ABOVE, 0), left.start)
    units = {number: _printed_unit(number, above, book) for number in numbers_in(left)}
    if not any(units.values()):
        return False

    def measured(part: Node) -> Node | None:
        its = units.get(part)
        return product(part, exact(its.scale)) if its else None

    converted = product(left.rewrite(measured), exact(1 / unit.scale))
    link = replace(case.link, left=replace(case.link.left, node=converted))
    return judge_link(link, case.setting).holds


def _is_nearest_fraction(link: Link) -> bool:
    """0,1385 = 1/7, or 940 : 130 = 7 : 1. One term is chosen, and the other rounded to suit it."""
    true, side = link.left.node, link.right.node
    if not side or side.kind == "mixed" or not is_vulgar_fraction(side):
        return False
    if not true or not true.closed or link.sign not in "=~":
        return False
    try:
        value = middle(evaluate(true, Valuation()))
    except Undecidable:
        return False
    above, below = (number.value for number in numbers_in(side))
    if value <= 0 or not below.value:
        return False
    is_unit = 1 in (above.value, below.value)
    error = abs(above.value / below.value / value - 1)
    return error < OUTER_TOLERANCE * (1 + is_unit) and (
        gives_digits(above.value / value, below, is_unit)
        or gives_digits(below.value * value, above, is_unit)
    )


def _is_nearest_ratio(link: Link) -> bool:
    """57 : 31 : 12 = 5 : 3 : 1, likewise."""
    sides = link.trees
    if [side.kind for side in sides] != ["ratio"] * 2 or len(sides[0].args) != len(sides[1].args):
        return False
    if any(term.kind != "num" or not term.value.value for side in sides for term in side.args):
        return False
    pairs = [(a.value.value, b.value) for a, b in zip(sides[0].args, sides[1].args, strict=True)]
    return any(
        all(overlap(true * chosen.value / its, rounds_to(printed)) for true, printed in pairs)
        for its, chosen in pairs
    )


def _only_corresponds(judged: Judged) -> bool:
    """9 calories = 1,75 per cent, or ½ lb = 3 pence: the sides measure different things."""
    assert judged.case
    link, statement = judged.case.link, judged.statement
    left, right = link.left.node, link.right.node
    if not left or not right:
        return False
    if right.kind == "percent":
        return not left.kinds & {"frac", "inv", "mul", "percent"}
    is_measured = link.left.unit is not None or left.kind in ("percent", "angle")
    if is_measured and (is_bare_number(left) or unsigned(left)[1].kind == "mixed"):
        return link.left.unit is not None or "angle" not in right.kinds
    index = statement.sides.index(link.right) - 1 if statement else 0
    return bool(is_measured and statement and neighbours.word_after(statement, index))


def _may_convert(judged: Judged) -> bool:
    """It is near, or one slip mends it and both sides are in units that Derive can convert."""
    assert judged.case
    left, right = judged.case.link.left, judged.case.link.right
    is_share = right.node is not None and right.node.kind == "percent"
    is_label = left.node is not None and left.node.kind == "num" and left.node.value.whole
    is_known = (left.unit and right.unit) or (is_share and not is_label)
    enough = Evidence.SLIP if is_known else Evidence.TELLING
    return judged.evidence >= enough or (judged.finding.is_near and not is_label)


def is_practical(link: Link, book: Book) -> bool:
    """It reckons with measured things, and is no school's sum in whole numbers."""
    return not all_whole(*link.trees) or book.once(_measures)


def allow_for(judged: Judged, book: Book) -> None:
    """Soften a fault between numbers, in a text that measures things."""
    case = judged.case
    if judged.finding.verdict not in FLAGGED or not case:
        return
    left, right = case.link.left, case.link.right
    is_nearest = _is_nearest_fraction(case.link) or _is_nearest_ratio(case.link)
    if judged.statement and is_nearest and is_practical(case.link, book):
        judged.finding = Finding(Verdict.UNCHECKED, "it is right as the nearest simple fraction")
    if judged.finding.verdict != Verdict.ERRATUM:
        return
    if _is_right_in_units(case, judged.finding, book):
        reason = "it is right with the units in which its numbers were given"
        judged.finding = Finding(Verdict.UNCHECKED, reason)
        return
    is_share = right.node is not None and right.node.kind == "percent"
    is_measured = is_share or book.once(_measures)
    if is_measured and _is_rough(case, judged):
        judged.finding = replace(judged.finding, verdict=Verdict.IMPRECISE)
    elif (is_measured or not (left.unit and right.unit)) and _only_corresponds(judged):
        judged.doubt = "the sign may say only that they correspond"
        if not _may_convert(judged):
            judged.finding = Finding(Verdict.UNCHECKED, judged.doubt)
    elif is_measured and not judged.finding.symbolic and _may_change_unit(case, judged, book):
        judged.doubt = judged.doubt or "a change of unit may be left unsaid"
