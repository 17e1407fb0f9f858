"""The premises of a passage, and the verdict that they give a statement."""

from __future__ import annotations

import math
from dataclasses import replace
from fractions import Fraction

from derive.claims import FLAGGED, Verdict
from derive.computing.comparing.findings import Finding, Setting
from derive.computing.comparing.links import Link, judge_link
from derive.computing.dimensions import Mismatch, agree, dimension_of
from derive.computing.slips.cases import Case, Judged
from derive.computing.solutions import solutions
from derive.context import cues
from derive.context.neighbourhood import (
    CONDITION,
    NO_CONTEXT,
    Neighbourhood,
    sides_of,
)
from derive.context.offers import is_computed, puts_in_values, takes_step
from derive.context.steps import Premise, Trial, trials
from derive.reading.formulas.nodes import CALCULUS, Node, is_bare_number
from derive.reading.statements import Statement


def _is_more_than_a_repeat(link: Link, trial: Trial) -> bool:
    """An edit that merely copies a premise explains nothing: the two are alternatives or a system."""
    assert link.left.node and link.right.node
    keys = {link.left.node.key, link.right.node.key}
    return len(keys) > 1 and all(
        keys != {premise.left.key, premise.right.key} for premise in trial.premises
    )


def _is_homogeneous(left: Node | None, right: Node | None) -> bool:
    """Whether all terms have the same degree, every symbol counting once."""
    if left is None or right is None:
        return False
    try:
        agree(
            [
                dimension_of(side, lambda _: (("degree", Fraction(1)),), pure_numbers=True)
                for side in (left, right)
            ]
        )
    except Mismatch:
        return False
    return True


def _may_change_units(statement: Statement, index: int, trial: Trial) -> bool:
    """Values in different units are converted as they are put in: if metric, by a power of ten."""
    left = statement.sides[index].node
    if left and "call" not in left.kinds and any("angle" in p.right.kinds for p in trial.premises):
        return "angle" not in (statement.sides[index + 1].node or left).kinds
    units = {premise.unit for premise in trial.premises}
    if not any(units):
        return False
    result = statement.sides[-1].unit
    scales = {unit.scale for unit in (*units, result and result.value) if unit}
    if len(scales) > 1 and any(math.log10(scale) % 1 for scale in scales):
        return True
    scene = Case.of(statement, index, index + 1, trial.setting).scene()
    if scene is None:
        return True
    ratio = scene.value(scene.left, {}, {}) / (scene.value(scene.right, {}, {}) or math.nan)
    if not 0 < ratio < math.inf:
        return True
    power = round(math.log10(ratio))
    # The ratio of two values in one unit may be a percentage, but hardly ten times too large.
    is_ratio = len(units) == 1 and [arg.kind for arg in scene.left.args] == ["sym", "sym"]
    least = 2 if is_ratio and scene.left.kind == "frac" else 1
    return abs(math.log10(ratio) - power) < 0.005 and abs(power) >= least


class Working:
    def __init__(self, near: Neighbourhood) -> None:
        self.near = near
        self.premises: list[Premise] = []
        self._passage = -1
        #: Consequences that we could not confirm. They may be the wrong ones, so none is held
        #: against the next.
        self._unexplained: set[Statement] = set()

    def _enter(self, statement: Statement) -> None:
        """Premises end with their passage."""
        if statement.formula.passage != self._passage:
            self.premises, self._passage = [], statement.formula.passage

    def decide(
        self, statement: Statement, index: int, setting: Setting
    ) -> tuple[Finding, Setting] | None:
        """The verdict from the premises. `given` means that it agrees with them but need not."""
        self._enter(statement)
        link = Link.of(statement, index, index + 1)
        sides = sides_of(statement, index)
        if (
            not self.premises
            or not sides
            or statement.is_case
            or (index == 0 and cues.is_hypothesis(statement))
        ):
            return None
        own = sides[0].symbols | sides[1].symbols
        if not own <= frozenset().union(*(premise.symbols for premise in self.premises)):
            return None
        sound = [premise for premise in self.premises if not premise.origin]
        tried = trials(link, sound, setting)
        if not (tried and tried[-1].finding.holds) and len(sound) < len(self.premises):
            again = trials(link, self.premises, setting)
            origin = (
                next((p.origin for p in again[-1].premises if p.origin), None) if again else None
            )
            if origin and again[-1].finding.holds:
                last = tried[-1] if tried else again[-1]
                reason = "it follows from a step that is wrong"
                return replace(
                    last.finding, verdict=Verdict.INHERITED, reason=reason, inherits=origin
                ), last.setting
        if not tried:
            return None
        if tried[-1].finding.holds or tried[-1].finding.verdict == Verdict.INHERITED:
            if not self._is_working(statement, index, tried[-1]):
                return CONDITION if index == 0 else NO_CONTEXT, setting
            return self._worded(tried[-1], "it follows from")
        for trial in tried[::-1]:
            if (
                trial.finding.verdict in FLAGGED
                and self._is_working(statement, index, trial)
                and self._is_slip(statement, index, trial)
            ):
                if trial.finding.symbolic and self._blame_premise(sides, trial, statement):
                    return CONDITION, setting
                return self._worded(trial, "it does not follow from")
        if cues.is_consequence(statement) and not tried[-1].finding.symbolic:
            self._unexplained.add(statement)
        return None

    def _blame_premise(self, sides: tuple[Node, Node], trial: Trial, statement: Statement) -> bool:
        """Of two forms that disagree, the one whose terms differ in degree is the misprinted one."""
        premise = trial.premises[0]
        judged = premise.judged
        if (
            premise.verified
            or judged is None
            or not _is_homogeneous(*sides)
            or _is_homogeneous(premise.left, premise.right)
        ):
            return False
        for known in solutions(*sides, {})[:1]:
            case = Case.of(premise.statement, 0, 1, replace(trial.setting, definitions=known))
            found = judge_link(case.link, case.setting)
            if found.verdict == Verdict.ERRATUM and any(
                _is_homogeneous(link.left.node, link.right.node)
                for _, _, link in case.explanations(self.near.source)
            ):
                judged.finding, judged.case = (
                    replace(found, reason="it disagrees with the step after it"),
                    case,
                )
                premise.origin = judged.name
                return True
        return False

    def _worded(self, trial: Trial, verb: str) -> tuple[Finding, Setting]:
        values = all(premise.is_value for premise in trial.premises)
        reason = f"{verb} {'the values given' if values else 'the step'} before it"
        if not trial.finding.holds:
            reason += f": {trial.finding.reason}"
        return replace(
            trial.finding, reason=reason, basis="arithmetic" if values else "algebra"
        ), trial.setting

    def _is_working(self, statement: Statement, index: int, trial: Trial) -> bool:
        """Whether the text offers the link as a consequence of these premises.

        The same test admits a proof and an accusation, so a link that is proved could have failed.
        """
        sides, latest = sides_of(statement, index), self.premises[-1]
        assert sides
        values = [premise.is_value for premise in trial.premises]
        if (
            self.near.restricted_later(statement)
            or (statement.is_listed and sides[0].kind != "sym")
            or (any(values) and (sides[0].kinds | sides[1].kinds) & CALCULUS)
        ):
            return False
        if all(values):
            return puts_in_values(statement, index, trial, self.near)
        return (
            index == 0
            and latest.statement not in self._unexplained
            and takes_step(statement, trial, latest, self.near)
        )

    def _is_slip(self, statement: Statement, index: int, trial: Trial) -> bool:
        if _may_change_units(statement, index, trial):
            return False
        sides = sides_of(statement, index)
        assert sides
        if not trial.finding.symbolic and (is_bare_number(sides[1]) or sides[1].kind == "exact"):
            # Values that go through a formula may be converted on the way, if they have units.
            has_units = statement.sides[-1].unit or any(p.unit for p in trial.premises)
            is_sure = (
                not is_computed(sides)
                if all(premise.is_value for premise in trial.premises)
                else sides[0].kind == "sym" and not (has_units and len(trial.premises) > 1)
            )
            if is_sure or trial.finding.is_near:
                return True
        case = Case.of(statement, index, index + 1, trial.setting)
        return any(
            _is_more_than_a_repeat(link, trial)
            for _, _, link in case.explanations(self.near.source, factors=False)
        )

    def observe(self, statement: Statement, judged: list[Judged]) -> None:
        """Keep what the statement says, as a premise for those after it."""
        self._enter(statement)
        first, last = statement.sides[0].node, statement.sides[-1].node
        if not first or not last or (first.closed and last.closed) or not statement.is_equation:
            return
        if statement.is_doubted or "opaque" in last.kinds:
            self.premises = [p for p in self.premises if p.symbols.isdisjoint(first.symbols)]
            return
        if self.near.kind(statement, 0) > 0 and len(statement.relations) == 1:
            return
        findings = [each.finding for each in judged]
        origin = next(
            (
                each.name if each.finding.verdict == Verdict.ERRATUM else each.finding.inherits
                for each in judged
                if each.finding.verdict in (Verdict.ERRATUM, Verdict.INHERITED)
            ),
            None,
        )
        if origin and (
            len(judged) > 1 or (judged[0].case and not judged[0].case.setting.definitions)
        ):
            origin = None
            if not last.closed:
                return
        heads = (
            [side.node for side in statement.sides[:-1] if side.node and side.node.kind == "sym"]
            if last.closed
            else []
        )
        unit = statement.sides[-1].unit
        for head in heads or [first]:
            self.premises.append(
                Premise(
                    head,
                    last,
                    statement,
                    origin,
                    findings[0].holds,
                    unit.value if unit else None,
                    judged[0] if len(judged) == 1 else None,
                )
            )
        del self.premises[:-40]
