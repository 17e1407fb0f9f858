"""Judge a link with no check file. The hard part is knowing what the text asserts.

A false link is accused only on evidence that it is meant to be true here: it is all numbers, it
works out a derivative or integral, it is a step of working whose premises are known, or it is one
slip away from an identity and stands where identities stand. docs/any-book.md has the rules.
"""

from __future__ import annotations

from dataclasses import replace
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
from derive.reading.nodes import Node, exact, is_bare_number, unsigned
from derive.reading.statements import Statement
from derive.reading.units import UNITS
from derive.reading.vocabulary import TRIGONOMETRIC


def _unchecked(reason: str) -> Finding:
    return Finding(Verdict.UNCHECKED, reason)


def _is_circular_logarithm(node: Node) -> bool:
    if node.kind != "call" or node.value != "log":
        return False
    inner = unsigned(node.args[0])[1]
    return inner.kind == "call" and inner.value in TRIGONOMETRIC


def _as_in_tables(side: Node) -> Node:
    """Tables add 10 to the logarithm of a sine or tangent, and texts quote them so."""
    return Node("add", (side, exact(10))) if _is_circular_logarithm(side) else side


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
            if _is_circular_logarithm(left) and right.kind == "num" and right.value.value > 5:
                setting = replace(setting, interpret=_as_in_tables)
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
        if link.left.node.kind == "root" and link.right.node.kind == "neg":
            other_root = replace(link, right=replace(link.right, node=link.right.node.args[0]))
            if (
                link.left.node.args[1].key in ("2", exact(2).key)
                and judge_link(other_root, setting).holds
            ):
                return _unchecked("it is right if the root sign stands for either square root")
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
