"""Is a false equation a misprinted identity? Only if one slip explains it, and hardly by chance.

Its form, its company and the slip each earn points for that or against it. A total of zero or
more accuses. docs/any-book.md lists the points.
"""

from __future__ import annotations

from itertools import pairwise

from derive.claims import FLAGGED
from derive.errors import Undecidable
from derive.judging import cues
from derive.judging.cases import Case
from derive.judging.identity import is_complex
from derive.judging.links import Link, judge_link
from derive.judging.neighbourhood import Neighbourhood, defines, sides_of
from derive.judging.normal_form import Ring
from derive.judging.oddities import idle_parts, oddities, roots
from derive.judging.operands import numbers_in
from derive.judging.premises import is_linear
from derive.judging.slips import Slip
from derive.reading.nodes import CALCULUS, Node, is_bare_number, unsigned
from derive.reading.statements import Statement

_ROOT_POINTS = {"none": 6, "zero": 2, "trivial": 1, "honest": 0}
#: For a slip whose repair takes an oddity away. No other slip earns more.
_HEALS = 6
_VECTOR_MARKS = {"\\mathbf", "\\boldsymbol", "\\bm", "\\vec"}


def _leaves(*sides: Node) -> int:
    return sum(not part.args for side in sides for part in side.walk())


def _weight(left: Node, right: Node) -> int:
    """How unlikely it is that an equation lies one slip from an identity by chance."""
    functions = sum(
        part.kind in ("call", "root", "int", "deriv", "apply")
        for side in (left, right)
        for part in side.walk()
    )
    same_letters = len(left.symbols) > 1 and left.symbols == right.symbols
    plain = left.symbols != right.symbols and any(
        side.closed or (_leaves(side) < 3 and not functions) for side in (left, right)
    )
    return _leaves(left, right) + 2 * min(functions, 2) + same_letters - 3 * plain


def _form_points(left: Node, right: Node) -> int:
    outcome, kinds = roots(left, right), left.kinds | right.kinds
    solvable = len(left.symbols | right.symbols) == 1 and kinds.isdisjoint(
        ("call", "const", "apply")
    )
    return (
        min(_weight(left, right), 12)
        + _ROOT_POINTS[outcome]
        # Only the doubt whether i is the imaginary unit keeps this from being plain arithmetic.
        + 8 * (left.closed and right.closed)
        - 3 * (1 + ("0" in (left.key, right.key)))
        - solvable
        - 3 * (solvable and outcome != "none" and "add" in kinds and is_linear(left, right))
    )


def _slip_points(left: Node, right: Node, slips: list[tuple[Slip, Node, Node]]) -> int:
    """Any equation is one slip from an identity, if the slip may put a factor 0 into it."""
    printed = oddities(left, right)
    odd, idle = min((oddities(*sides), idle_parts(*sides)) for _, *sides in slips)
    if odd < printed:
        return _HEALS
    # A sign that lets two factors cancel does not make the claim empty.
    cancels = not (left.closed or right.closed) and any(slip.kind == "sign" for slip, _, _ in slips)
    points = 3 * bool(printed) if odd == printed else -3 if cancels else -8
    # With a letter of its own on each side, it may well put one for the other.
    own = bool(left.symbols - right.symbols) + bool(right.symbols - left.symbols)
    substitutes = (
        not printed
        and all(slip.kind == "symbol" for slip, _, _ in slips)
        and own > (odd == printed)
    )
    return points - 3 * (idle > idle_parts(left, right)) - 8 * substitutes


def _factors(side: Node) -> list[str]:
    inner = unsigned(side)[1]
    return [arg.key for arg in inner.args if arg.symbols] if inner.kind == "mul" else []


def _is_other_notation(statement: Statement, index: int, left: Node, right: Node) -> bool:
    """Its letters may not be numbers that are multiplied, so no identity is near."""
    sides = statement.sides[index : index + 2]
    letters = [lexeme for side in sides for lexeme in side.lexemes if lexeme.kind == "letter"]
    segments = any(a.end == b.start for a, b in pairwise(letters)) and all(
        lexeme.text.isupper() for lexeme in letters
    )
    digits = any(
        a.kind in ("letter", "sub") and b.kind == "num" and a.end == b.start
        for side in sides
        for a, b in pairwise(side.lexemes)
        if a.kind == "letter" or "log" not in (x.text for x in side.lexemes)
    )
    first, second = _factors(left), _factors(right)
    ordered = len(first) > 1 and first == second[::-1] != second
    applied = any(
        a.kind == "sym" and b.kind == "group" and b.args[0].kind in ("frac", "mul") and b.closed
        for side in (left, right)
        for part in side.walk()
        if part.kind == "mul"
        for a, b in pairwise(part.args)
    )
    values = "apply" in left.kinds | right.kinds and not left.symbols | right.symbols
    printed = {t.text for t in statement.run.tokens if sides[0].start - 9 <= t.start < sides[1].end}
    vectors = bool(printed & _VECTOR_MARKS and printed & {"\\cdot", "\\times"})
    return segments or digits or ordered or applied or values or vectors


def _can_be_suspected(left: Node, right: Node) -> bool:
    """Not (-x)^m = x^m, which the words may limit to even m, nor i^i = exp(-(2k + 1/2)π)."""
    parts = [part for side in (left, right) for part in side.walk()]
    alternates = any(
        part.kind == "pow" and unsigned(part.args[0])[0] < 0 and part.args[1].symbols
        for part in parts
    )
    many_valued = (is_complex(left) or is_complex(right)) and left.symbols != right.symbols
    # 0/0 = 5 and log(-1) = 0 are shown in order to be discussed.
    discussed = _leaves(left, right) < 5 and all(
        "int" not in side.kinds and (side.closed or "call" not in side.kinds)
        for side in (left, right)
    )
    return not (
        discussed or alternates or many_valued or {"apply", "int"} <= left.kinds | right.kinds
    )


def _collects_numbers(left: Node, right: Node) -> bool:
    """It works out many decimals around letters that stay as they are, and drops no power."""
    before, after = numbers_in(left), numbers_in(right)
    if left.symbols != right.symbols or len(before) < max(8, 2 * len(after)):
        return False
    if all(n.value.whole for n in before) or all(n.value.whole for n in after):
        return False
    try:
        rings = [Ring(side) for side in (left, right)]
    except Undecidable:
        return False
    shapes = [(set(r.atoms), r.numerator.degrees(), r.denominator.degrees()) for r in rings]
    return shapes[0] == shapes[1]


class NearIdentities:
    def __init__(self, near: Neighbourhood) -> None:
        self.near = near

    def is_misprinted(self, statement: Statement, index: int, follows: bool = False) -> bool:
        """`follows` tells that the link is true if the equations before it are."""
        sides = sides_of(statement, index)
        assert sides
        left, right = sides
        refuted = self.near.plain(statement, index).verdict in FLAGGED
        own = min(len(left.symbols - right.symbols), len(right.symbols - left.symbols))
        if own > 1 and not left.kinds & CALCULUS:
            return False
        if not refuted and not _can_be_suspected(left, right):
            return False
        assumed = (index == 0 and cues.is_hypothesis(statement)) or self.near.restricted_later(
            statement
        )
        if refuted and not (assumed or follows) and self._works_out(statement, left, right):
            return True
        if refuted and index and not follows and _collects_numbers(left, right):
            return True
        points = _form_points(left, right) - 2 * assumed - 7 * follows
        best = _HEALS * bool(oddities(left, right))
        if points + best < -13 or _is_other_notation(statement, index, left, right):
            return False
        company = self.near.company(statement)
        points += company + max(company, 0) + self._setting_points(statement, index)
        if points + best < 0:
            return False
        # Among identities, a long equation that no number satisfies is one that went wrong.
        if refuted and not (assumed or follows) and company >= 2 and _weight(left, right) >= 10:
            if roots(left, right) in ("none", "zero"):
                return True
        slips = self._slips(statement, index)
        if not slips:
            return False
        earned = _slip_points(left, right, slips)
        if defines(left, right) and earned < _HEALS:
            return False
        points += earned
        is_alone = len(statement.relations) == 1
        return points >= 3 or (points >= 0 and not (is_alone and self.near.goes_on(statement)))

    @staticmethod
    def _works_out(statement: Statement, left: Node, right: Node) -> bool:
        """A derivative or integral of a function in print, set against its value."""
        integrals = [part for part in left.walk() if part.kind == "int"]
        return (
            bool(left.kinds & CALCULUS)
            and not right.kinds & CALCULUS
            and "apply" not in left.kinds | right.kinds
            and len(left.symbols) <= 1
            and right.symbols <= left.symbols | {"C", "c"}
            and not (left.symbols and (integrals or right.key == "0"))
            and not cues.speaks_of_equations(statement)
        )

    def _setting_points(self, statement: Statement, index: int) -> int:
        """From the other links of its chain, and from the words that lead up to it."""
        count = len(statement.relations)
        in_chain = any(
            self.near.kind(statement, other) > 0 for other in range(count) if other != index
        ) or any(
            a >= 0 and b <= count and judge_link(Link.of(statement, a, b), self.near.bare).holds
            for a, b in ((index - 1, index + 1), (index, index + 2))
        )
        lead = self.near.lead_of(statement)
        is_exercise = lead is not statement and cues.sets_equations(lead)
        task = 12 if is_exercise else 2 * cues.speaks_of_equations(statement)
        return 3 * in_chain + 2 * cues.speaks_of_identities(lead) - task

    def _slips(self, statement: Statement, index: int) -> list[tuple[Slip, Node, Node]]:
        """The slips that make it an identity which says more than a = a, each with its sides."""
        case = Case.of(statement, index, index + 1, self.near.bare)
        return [
            (slip, link.left.node, link.right.node)
            for slip, _, link in case.explanations(self.near.source)
            if slip.kind != "factor" and link.left.node and link.right.node and not link.repeats
        ]

    def is_beyond_chance(self, statement: Statement, index: int) -> bool:
        """So long, and so near an identity, that the reading must be the right one."""
        sides = sides_of(statement, index)
        if sides is None:
            return False
        numbers = [number.value for side in sides for number in numbers_in(side)]
        if sides[0].symbols or all(number.whole for number in numbers):
            is_long = _leaves(*sides) >= 10
        else:
            is_long = is_bare_number(sides[1]) and numbers[-1].digits >= 5
        return is_long and bool(self._slips(statement, index))
