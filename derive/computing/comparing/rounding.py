"""When a printed number is right, when it is merely imprecise, and when it is wrong."""

from __future__ import annotations

from functools import lru_cache

from derive.basics.exact import Fraction
from derive.computing.intervals import Interval, Value, gap, middle, overlap
from derive.computing.trees import numbers_in
from derive.reading.formulas.nodes import Node, all_whole, unsigned
from derive.reading.numerals import Numeral

DEFAULT_TOLERANCE = Fraction(5, 1000)
#: No slip of the slide rule, and no "about", explains more than this.
OUTER_TOLERANCE = Fraction(5, 100)
#: How far "about" reaches, unless a check file knows the author to be more accurate.
ABOUT = Fraction(1, 100)
#: Fewer digits than this agree by chance.
SURE_DIGITS = 3
_HAIR = 1 - Fraction(1, 10**9)


def rounds_to(number: Numeral) -> Interval:
    """The values that round to the printed digits."""
    return Interval(number.value - number.step / 2, number.value + number.step / 2)


def is_rounded_operand(number: Numeral) -> bool:
    """Data are short. A decimal of four digits or more came out of a computation or a table."""
    return not number.whole and number.digits >= 4


@lru_cache(maxsize=4096)
def accepted_range(
    number: Numeral, approximate: bool = False, accuracy: Fraction = ABOUT
) -> Interval:
    """The true values that give the printed digits when rounded or cut off.

    Trailing zeros of a whole number may be rounding, as long as two digits are left, and cutting
    off, as long as three are. So 100 stands for 96 but not for 120, unless it says "about".
    """
    value, step = number.value, number.step
    zeros = len(number.plain) - len(number.plain.rstrip("0")) if number.whole and value else 0
    fine = step * 10 ** max(min(zeros, number.digits - 3), 0)
    reach = step * 10 ** max(min(zeros, number.digits - 2), 0) / 2
    if approximate:
        reach = max(step * 10**zeros / 2, step * _HAIR, value * accuracy)
    below = max(fine / 2, reach) if value else step * _HAIR
    return Interval(value - below, value + max(fine * _HAIR, reach))


def gives_digits(
    true: Value, number: Numeral, approximate: bool = False, accuracy: Fraction = ABOUT
) -> bool:
    return overlap(true, accepted_range(number, approximate, accuracy))


def within_tolerance(
    true: Value, number: Numeral, tolerance: Fraction, approximate: bool = False
) -> bool:
    """The work's tolerance, or two units of the last digit where that is under 5%."""
    error, size = gap(true, number.value), abs(middle(true))
    if error <= tolerance * size:
        return True
    return (approximate or error <= 2 * number.step) and error < OUTER_TOLERANCE * size


def about_equal(first: Value, second: Value, accuracy: Fraction = ABOUT) -> bool:
    return gap(first, second) <= accuracy * abs(middle(first))


def is_whole_sum(node: Node) -> bool:
    """Adding whole numbers takes no slide rule."""
    if not node.kinds <= {"num", "add", "pos", "neg", "group"} or "add" not in node.kinds:
        return False
    return all_whole(node)


def is_in_times_table(node: Node) -> bool:
    """Nor does 5 × 5."""
    is_pair = node.kind == "mul" and [arg.kind for arg in node.args] == ["num", "num"]
    return is_pair and all(arg.value.whole and arg.value.value <= 12 for arg in node.args)


def factors_of(node: Node, power: int) -> list[tuple[Node, int]]:
    node = unsigned(node)[1]
    if node.kind in ("mul", "percent"):
        return [pair for arg in node.args for pair in factors_of(arg, power)]
    if node.kind == "inv":
        return factors_of(node.args[0], -power)
    if node.kind == "frac":
        return factors_of(node.args[0], power) + factors_of(node.args[1], -power)
    return [(node, power)]


def _is_scale(node: Node) -> bool:
    """A small whole number or a power of ten, which nobody has rounded."""
    number = node.args[0] if node.kind == "pow" else node
    if number.kind != "num":
        is_term = bool(node.symbols) and all(map(_is_scale, numbers_in(node)))
        return is_term or node.kind in ("exact", "const", "unit")
    plain = number.value.plain
    return bool(len(plain) == 1 or plain in ("11", "12") or plain.rstrip("0") == "1")


def result_of(side: Node) -> tuple[Node, int] | None:
    """The one number of a side that carries a computed result, and the power (±1) it stands in.

    That is the side itself, or the 2,11 of 2,11/10000, or the 22,7304 of 22,7304·l/3.
    """
    inner = unsigned(side)[1]
    if inner.kind == "num":
        return inner, 1
    rest = [(factor, power) for factor, power in factors_of(inner, 1) if not _is_scale(factor)]
    if len(rest) != 1 or rest[0][0].kind != "num":
        return None
    number = rest[0][0].value
    if (
        not number.whole
        or "percent" in side.kinds
        or ("exact" in side.kinds and "frac" not in side.kinds)
    ):
        return rest[0]
    return rest[0] if number.digits >= SURE_DIGITS and side.symbols else None
