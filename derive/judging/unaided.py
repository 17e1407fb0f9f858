"""Judge a link with no check file. The hard part is knowing what the text asserts.

A false link is accused only on evidence that it is meant to be true here: it is all numbers, it
works out a derivative or integral, it contradicts what the text offers as its premises, or it is
one slip away from an identity and stands where identities stand. docs/any-book.md has the rules.
"""

from __future__ import annotations

from derive.claims import FLAGGED, Verdict
from derive.computing.comparing.findings import Finding, Setting
from derive.computing.comparing.links import Link, judge_link
from derive.computing.identity import is_complex
from derive.computing.oddities import oddities
from derive.computing.slips.cases import Judged
from derive.computing.slips.edits import Print
from derive.computing.trees import defines
from derive.context.neighbourhood import CONDITION, DEFINITION, NO_CONTEXT, Neighbourhood, sides_of
from derive.judging.excuses import excuse
from derive.reading.formulas.nodes import is_bare_number
from derive.reading.statements import Statement
from derive.rules.data_lists import DataLists
from derive.rules.defined_functions import DefinedFunctions
from derive.rules.near_identity import NearIdentities
from derive.rules.rearrangements import Rearrangements
from derive.rules.strictness import Strictness
from derive.rules.substitutions import substituted
from derive.rules.working import Working


def _unchecked(reason: str) -> Finding:
    return Finding(Verdict.UNCHECKED, reason)


class Unaided:
    def __init__(self, statements: list[Statement], source: Print, setting: Setting) -> None:
        self.near = Neighbourhood(statements, source, setting)
        self.working = Working(self.near)
        self.identities = NearIdentities(self.near)
        self.rearrangements = Rearrangements(self.near)
        self.data = DataLists(self.near)
        self.strictness = Strictness(self.near.statements)
        self.functions = DefinedFunctions(self.near)

    def observe(self, statement: Statement, judged: list[Judged]) -> None:
        """Keep what a judged statement says, for those after it."""
        self.data.observe(statement, judged)
        self.working.observe(statement, judged)
        self.rearrangements.observe(statement, judged)

    def _in_context(
        self, statement: Statement, index: int, setting: Setting
    ) -> tuple[Finding, Setting] | None:
        step = self.working.decide(statement, index, setting)
        if step and step[0].verdict not in (Verdict.GIVEN, Verdict.UNCHECKED):
            return step
        if index:
            premises = self.working.premises
            return substituted(statement, index, premises, setting, self.near.source) or step
        return self.rearrangements.decide(statement, setting) or step

    def decide(self, statement: Statement, index: int, setting: Setting) -> tuple[Finding, Setting]:
        found, setting = self._decide(statement, index, setting)
        if found.verdict in FLAGGED:
            if reason := excuse(statement, index, found, setting):
                return _unchecked(reason), setting
        return found, setting

    def _decide(
        self, statement: Statement, index: int, setting: Setting
    ) -> tuple[Finding, Setting]:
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
        if too_strict := self.strictness.decide(statement, index):
            return too_strict, setting
        if left.closed and right.closed and not (is_complex(left) or is_complex(right)):
            return self._numeric(statement, index, setting)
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
        return self._equation(statement, index, setting)

    def _numeric(
        self, statement: Statement, index: int, setting: Setting
    ) -> tuple[Finding, Setting]:
        link = Link.of(statement, index, index + 1)
        left, right = link.left.node, link.right.node
        assert left and right
        # Two plain numbers that differ are not accused, so two that agree have passed no check.
        if link.repeats and is_bare_number(left) and link.left.unit is link.right.unit is None:
            if link.sign == "=" and not self.near.stands_alone(statement):
                return Finding(Verdict.GIVEN, "the same number stands on both sides"), setting
        found = judge_link(link, setting)
        if found.suspected and self.identities.is_misprinted(statement, index):
            return found.suspected, setting
        return found, setting

    def _equation(
        self, statement: Statement, index: int, setting: Setting
    ) -> tuple[Finding, Setting]:
        sides = sides_of(statement, index)
        assert sides
        is_definition = defines(*sides)
        if is_definition and not oddities(*sides):
            return self._in_context(statement, index, setting) or (DEFINITION, setting)
        found = self.near.plain(statement, index)
        if found.holds:
            return found, setting
        in_context = self._in_context(statement, index, setting)
        if in_context and in_context[0] not in (CONDITION, NO_CONTEXT):
            return in_context
        refuted = found.verdict in FLAGGED
        fault = found if refuted else found.suspected
        if fault and not statement.relations[index].approximate:
            if self.identities.is_misprinted(statement, index, follows=in_context is not None):
                return fault, self.near.bare
        if is_definition:
            return DEFINITION, setting
        return (CONDITION if index == 0 else NO_CONTEXT) if refuted else found, setting
