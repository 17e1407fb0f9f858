"""Judge a link with no check file. The hard part is knowing what the text asserts.

A false link is accused only on evidence that it is meant to be true here: it is all numbers, it
works out a derivative or integral, it is a step of working whose premises are known, or it is one
slip away from an identity and stands where identities stand. docs/any-book.md has the rules.
"""

from __future__ import annotations

from fractions import Fraction

from derive.claims import FLAGGED, Verdict
from derive.judging.defined_functions import DefinedFunctions
from derive.judging.findings import Finding, Setting
from derive.judging.identity import is_complex
from derive.judging.intervals import middle
from derive.judging.links import Link, judge_link
from derive.judging.near_identity import NearIdentities
from derive.judging.neighbourhood import (
    CONDITION,
    DEFINITION,
    NO_CONTEXT,
    Neighbourhood,
    defines,
    sides_of,
)
from derive.judging.slips import Print
from derive.judging.working import Working
from derive.reading.nodes import is_bare_number
from derive.reading.statements import Statement
from derive.reading.units import UNITS


def _unchecked(reason: str) -> Finding:
    return Finding(Verdict.UNCHECKED, reason)


class Unaided:
    def __init__(self, statements: list[Statement], source: Print, setting: Setting) -> None:
        self.near = Neighbourhood(statements, source, setting)
        self.working = Working(self.near)
        self.identities = NearIdentities(self.near)
        self.functions = DefinedFunctions(self.near)

    def decide(self, statement: Statement, index: int, setting: Setting) -> tuple[Finding, Setting]:
        link, sides = Link.of(statement, index, index + 1), sides_of(statement, index)
        if sides is None:
            if not any(side.lexemes or side.error for side in statement.sides):
                return Finding(Verdict.GIVEN, "a sign on its own"), setting
            return judge_link(link, setting), setting
        left, right = sides
        if link.sign in "→?" or (link.sign == "≡" and not left.symbols):
            return _unchecked(
                "Derive judges neither limits, congruences nor this kind of relation"
            ), setting
        if left.closed and right.closed and not (is_complex(left) or is_complex(right)):
            return self._numeric(statement, link, setting), setting
        if "opaque" in left.kinds | right.kinds and not (left.kinds | right.kinds) & {"int"}:
            return DEFINITION if index == 0 and defines(left, right) else self.near.plain(
                statement, index
            ), setting
        if link.sign not in "=≡":
            return Finding(
                Verdict.GIVEN, "a condition"
            ) if link.sign != "~" else NO_CONTEXT, setting
        if index == 0 and (of_function := self.functions.decide(statement, setting)):
            return of_function
        if defines(left, right):
            return self.working.decide(statement, index, setting) or (DEFINITION, setting)
        found = self.near.plain(statement, index)
        if found.holds:
            return found, setting
        in_context = self.working.decide(statement, index, setting)
        if in_context and in_context[0].verdict != Verdict.GIVEN:
            return in_context
        if found.verdict not in FLAGGED:
            return found, setting
        if (
            not in_context
            and not link.approximate
            and self.identities.is_misprinted(statement, index)
        ):
            return found, self.near.bare
        return CONDITION if index == 0 else NO_CONTEXT, setting

    def _numeric(self, statement: Statement, link: Link, setting: Setting) -> Finding:
        found = judge_link(link, setting)
        assert link.left.node and link.right.node
        if found.verdict not in FLAGGED:
            return found
        converts = (
            link.left.unit and link.right.unit and link.left.unit.value != link.right.unit.value
        )
        if is_bare_number(link.left.node) and is_bare_number(link.right.node) and not converts:
            if link.sign == "=" and "percent" not in link.right.node.kinds:
                return _unchecked(
                    "two plain numbers are compared, so the text means more than the formula says"
                )
        if (
            link.right.unit
            and not link.left.unit
            and "unit" not in link.left.node.kinds
            and found.result
            and found.result.node.value.value
        ):
            # 12·3 = 1 yd leaves the unit of its left side unsaid.
            unit, number = link.right.unit.value, found.result.node.value
            ratios = {
                other.scale / unit.scale
                for other in UNITS.values()
                if other.dimension == unit.dimension
            }
            for ratio in ratios & {
                Fraction(n) ** sign
                for n in (3, 12, 16, 36, 60, 100, 1000, 10000)
                for sign in (1, -1)
            }:
                if abs(middle(found.result.local) * ratio - number.value) < number.step:
                    return _unchecked("it is right if its left side is in another unit")
        return found
