"""Customs of old books under which a link between numbers is right, though false as read."""

from __future__ import annotations

from dataclasses import replace

from derive.basics.exact import Fraction
from derive.claims import Verdict
from derive.computing.angles import INVERSES, in_radians
from derive.computing.comparing.findings import Finding, Setting
from derive.computing.comparing.links import Link, judge_link
from derive.computing.comparing.rounding import (
    DEFAULT_TOLERANCE,
    SURE_DIGITS,
    gives_digits,
    within_tolerance,
)
from derive.computing.evaluate import Valuation, evaluate
from derive.computing.identity import is_complex
from derive.computing.intervals import middle
from derive.computing.trees import numbers_in, of_kind
from derive.context import cues, neighbours
from derive.languages import words_of
from derive.reading.formulas.nodes import Node, exact, is_bare_number, is_vulgar_fraction
from derive.reading.statements import Statement
from derive.reading.units import UNITS, abbreviated_unit

_PER_MILLE = words_of().pattern(" ?(?:‰|<per_mille>)")
_USUAL_RATIOS = {
    Fraction(n) ** s
    for n in (3, 12, 16, 36, 60, 144, 1728, 3600, *(10**k for k in range(2, 10)))
    for s in (1, -1)
}


def holds_with(link: Link, left: Node, right: Node, setting: Setting) -> bool:
    """With these trees for its sides, and not merely to a digit or two."""
    found = judge_link(link.with_trees(left, right), setting)
    is_coarse = found.result is not None and found.result.node.value.digits < SURE_DIGITS
    return found.verdict == Verdict.PROVED or (found.holds and not is_coarse)


def _is_other_root(link: Link, left: Node, right: Node, setting: Setting) -> bool:
    if left.kind != "root":
        return False
    if is_complex(left) or is_complex(right):
        return holds_with(link, Node("pow", (right, left.args[1])), left.args[0], setting)
    is_even = left.args[1].key in ("2", "4", exact(2).key)
    return is_even and right.kind == "neg" and holds_with(link, left, right.args[0], setting)


def _is_other_arc(link: Link, left: Node, right: Node, setting: Setting) -> bool:
    if left.kind != "call" or left.value not in INVERSES:
        return False
    arc = in_radians(right) if "angle" in right.kinds else right
    return holds_with(link, Node("call", (arc,), INVERSES[left.value]), left.args[0], setting)


def _is_from_log_table(left: Node, found: Finding) -> bool:
    """Its characteristic has 10 added, has no bar, or is left off with the decimal mark."""
    if left.kind != "call" or left.value != "log" or not found.result or found.result.sign < 0:
        return False
    number, true = found.result.node.value, middle(found.result.local)
    mantissa = true % 1 * 10 ** len(number.plain)
    return number.digits >= 4 and (
        (true < 0 and any(gives_digits(true + n, number) for n in (10, -2 * (true // 1))))
        or (number.whole and abs(mantissa - number.value) < 1)
    )


def _is_in_other_unit(link: Link, left: Node, found: Finding, word: str) -> bool:
    """12·3 = 1 yd leaves the unit of its left side unsaid."""
    unit = link.right.unit.value if link.right.unit else abbreviated_unit(word)
    if not unit or link.left.unit or "unit" in left.kinds or not found.result:
        return False
    number = found.result.node.value
    ratios = {
        each.scale / unit.scale for each in UNITS.values() if each.dimension == unit.dimension
    }
    return bool(number.value) and any(
        abs(middle(found.result.local) * ratio - number.value) < number.step
        for ratio in ratios & _USUAL_RATIOS
    )


def _is_in_parts_of(left: Node, found: Finding, whole: int) -> bool:
    is_share = found.result and abs(middle(found.result.local)) <= 2
    if not found.result or not is_share or left.kinds.isdisjoint(("frac", "inv")):
        return False
    number = found.result.node.value
    return within_tolerance(found.result.local * Fraction(whole), number, DEFAULT_TOLERANCE)


def _names_both_signs(link: Link, left: Node, right: Node, setting: Setting) -> bool:
    """±a = ±b may say only that each side has two values."""
    return left.kind == right.kind == "pm" and holds_with(
        link, left, Node("mp", right.args), setting
    )


def _runs_on(link: Link, left: Node, right: Node, setting: Setting) -> bool:
    """4 × 25 = 100 + 20 = 120 goes on reckoning from its result."""
    is_carried = right.kind in ("add", "mul") and right.args[0].kind == "num"
    return (
        is_carried and not is_bare_number(left) and holds_with(link, left, right.args[0], setting)
    )


def _goes_on_in_other_unit(link: Link, left: Node, right: Node) -> bool:
    """3081 hours = 3081/24 = 128 days reckons on from the number before it."""
    is_quantity = link.left.unit is not None and is_bare_number(left)
    return is_quantity and right.kind in ("frac", "mul") and right.args[0].key == left.key


def _is_scale(link: Link, left: Node, right: Node) -> bool:
    """In ½ in = 1 ft a small round measure on a drawing stands for a far larger one."""
    if not (link.left.unit and link.right.unit):
        return False
    if any(side.kind != "num" and not is_vulgar_fraction(side) for side in (left, right)):
        return False
    (small, drawn), (large, real) = sorted(
        (unit.value.scale, middle(evaluate(side, Valuation())))
        for unit, side in ((link.left.unit, left), (link.right.unit, right))
    )
    if not 0 < drawn < 100 or small == large:
        return False
    ratio = real * large / (drawn * small)
    digits = [len(numbers_in(side)[0].value.plain.strip("0.")) for side in (left, right)]
    # A small ratio may as well come of a lost digit.
    is_stated_for_one = ratio > 1 and ratio.denominator == 1 and 1 in (drawn, real)
    return is_stated_for_one or (ratio > 20 and min(digits) == 1)


def _leaves_remainder(left: Node, right: Node) -> bool:
    """224 : 62 = 3 + 38 names the quotient and what is left."""
    is_division = left.kind == "frac" or (left.kind == "mul" and left.args[-1].kind == "inv")
    numbers = [number.value.value for number in numbers_in(left, right)]
    if not is_division or right.kind != "add" or len(numbers) != 4 or "neg" in right.kinds:
        return False
    return bool(numbers[0] == numbers[1] * numbers[2] + numbers[3])


def _carries_sign(
    statement: Statement, link: Link, left: Node, right: Node, setting: Setting
) -> bool:
    """-e = 5/12 = -0,416 works with the magnitude, and puts the sign back at the end."""
    head = statement.sides[0].node
    is_negated = head is not None and head.kind == right.kind == "neg" and head is not left
    return is_negated and judge_link(link.with_trees(left, right.args[0]), setting).holds


def _names_section(link: Link, left: Node, right: Node, setting: Setting) -> bool:
    """A timber of 12/18 has 216 cm²."""
    if not link.unit or link.unit.dimension != UNITS["qcm"].dimension or "inv" not in left.kinds:
        return False
    return holds_with(
        link, left.rewrite(lambda p: p.args[0] if p.kind == "inv" else None), right, setting
    )


def _raises_no_power(right: Node, found: Finding) -> bool:
    """A result is not left as a long decimal to a high power. Those are spare digits, or a note."""
    if right.kind != "pow" or [arg.kind for arg in right.args] != ["num", "num"]:
        return False
    base, raised = (arg.value for arg in right.args)
    true, printed = found.values or (Fraction(1), Fraction(1))
    is_odd = not base.whole and base.digits > 3 and raised.value > 4
    return is_odd and not 1e-3 < abs(true / (printed or 1)) < 1e3


def _may_use_e_as_variable(left: Node, right: Node) -> bool:
    """A book of analysis has eccentricities too: e = 1, or 1 - e^2 = 3/4."""
    return (
        any(part.value == "e" for part in of_kind("const", left, right))
        and (left.kinds | right.kinds).isdisjoint(("call", "int", "sum", "prod", "deriv"))
        and all(part.args[1].key == "2" for part in of_kind("pow", left, right))
        and all(number.value.digits < 4 for number in numbers_in(left, right))
        and not any(number.value.plain.startswith("2.") for number in numbers_in(right))
    )


def usage(statement: Statement, index: int, found: Finding, setting: Setting) -> str | None:
    """Why a false link between numbers is not accused, if it is not."""
    link = Link.of(statement, index, index + 1)
    left, right = link.left.node, link.right.node
    if not (left and right and left.closed and right.closed):
        return None
    if _is_other_root(link, left, right, setting):
        return "it is right if the root sign stands for another of the roots"
    if _is_other_arc(link, left, right, setting):
        return "it is right if the inverse function stands for another of its angles"
    if _is_from_log_table(left, found):
        return "it is right as tables print a logarithm"
    if index + 1 < len(statement.relations) and _runs_on(link, left, right, setting):
        return "it is right if the chain goes on reckoning from its result"
    if _goes_on_in_other_unit(link, left, right):
        return "it is right if the chain goes on in another unit"
    if _is_scale(link, left, right):
        return "it is right if it gives the scale of a drawing"
    if _leaves_remainder(left, right):
        return "it is right if the second term is the remainder"
    if _carries_sign(statement, link, left, right, setting):
        return "it is right if the working leaves out the sign"
    if _names_section(link, left, right, setting):
        return "it is right if the stroke gives the sides of a cross-section"
    if _raises_no_power(right, found):
        return "its raised figures may be no exponent"
    if _names_both_signs(link, left, right, setting):
        return "it is right if the double signs are not linked"
    if _is_in_parts_of(left, found, 100):
        return "it is right if its result is in per cent"
    if _PER_MILLE.match(neighbours.after(statement, index)) and _is_in_parts_of(left, found, 1000):
        return "it is right if its result is in parts per thousand"
    if found.verdict == Verdict.ERRATUM and found.result and cues.is_approximate(statement):
        if judge_link(replace(link, approximate=True), setting).holds:
            return "it is right as the round number that the words say it is"
    if _is_in_other_unit(link, left, found, neighbours.word_after(statement, index)):
        return "it is right if its left side is in another unit"
    if link.sign == "=" and _may_use_e_as_variable(left, right):
        return "e may be a variable here"
    return None
