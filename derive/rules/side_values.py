"""The last line of a check, "5,91 = 5,86": the values of the two sides of the line before it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from derive.computing.comparing.findings import Finding, Setting
from derive.computing.comparing.links import Link, judge_link
from derive.computing.slips.cases import Case
from derive.context import cues
from derive.context.neighbourhood import Neighbourhood, sides_of
from derive.reading.formulas.nodes import exact, is_bare_number, product
from derive.reading.statements import Side, Statement
from derive.reading.tokens import Splice


def _case(worked: Side, statement: Statement, position: int, setting: Setting) -> Case:
    """Where only the value has a unit, it may be any power of ten times that of the working."""
    assert worked.node
    value = statement.sides[position]
    values = judge_link(Link(worked, value), setting).values
    if value.unit and not worked.unit and values and values[0] * values[1] > 0:
        scale = Fraction(10) ** round(math.log10(values[1] / values[0]))
        worked = replace(worked, node=product(worked.node, exact(scale)))

    def reread(splices: Sequence[Splice]) -> list[Link] | None:
        again = statement.reread(splices)
        return [Link(worked, again.sides[position])] if again else None

    return Case(Link(worked, value), setting, reread, right_only=True)


def side_values(statement: Statement, near: Neighbourhood) -> list[tuple[Finding, Case]]:
    """For two plain numbers that differ: each against the side above it, if it stands for that."""
    position = near.positions[statement]
    before = near.statements[position - 1]
    sides = sides_of(before, 0)
    if not position or not sides or not (sides[0].closed and sides[1].closed):
        return []
    if not cues.is_wordless(statement) or not all(
        each.formula.display and [relation.sign for relation in each.relations] == ["="]
        for each in (before, statement)
    ):
        return []
    cases = [_case(side, statement, at, near.bare) for at, side in enumerate(before.sides)]
    findings = [judge_link(case.link, case.setting) for case in cases]
    if not any(f.is_near and not is_bare_number(s) for f, s in zip(findings, sides, strict=True)):
        return []
    # One side that agrees shows what the line is, unless the line above is itself wrong.
    is_sound = any(found.holds for found in findings) and near.plain(before, 0).holds
    return [
        (replace(found, reason=f"as the value of the side above it: {found.reason}"), case)
        for found, case in zip(findings, cases, strict=True)
        if is_sound or found.is_near
    ]
