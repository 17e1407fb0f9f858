r"""A line that the wording or layout offers as a step follows from the lines just before it.

That includes values that were stated in the same passage and are now put in. The same test
admits a proof and an accusation, so a line that is proved could have failed.

Fails:
    $$14x - 11 = 5x + 70$$ Transposing, $$9x = 18.$$ Therefore $$x = 9.$$

Passes:
    Let $b = 100$ and $h = 6$. Then $$F = b h = 100 \cdot 6$$
"""

from __future__ import annotations

import math
from dataclasses import replace

from derive.claims import FLAGGED, Verdict
from derive.computing.comparing.findings import Finding
from derive.computing.comparing.links import Link
from derive.computing.slips.cases import Case
from derive.computing.trees import numbers_in
from derive.context import cues
from derive.context.assumptions import STEP, VALUES
from derive.context.conversions import converted
from derive.context.equation_forms import may_square_a_line
from derive.context.offers import is_computed, puts_in_values, takes_step
from derive.context.questions import Answer, Question
from derive.context.steps import Trial, trials
from derive.reading.formulas.nodes import CALCULUS, is_bare_number
from derive.reading.statements import Statement


def _is_more_than_a_repeat(link: Link, trial: Trial) -> bool:
    """An edit that merely copies a premise explains nothing: the two are alternatives or a system."""
    assert link.left.node and link.right.node
    keys = {link.left.node.key, link.right.node.key}
    return len(keys) > 1 and all(
        keys != {premise.left.key, premise.right.key} for premise in trial.premises
    )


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


def _is_working(question: Question, trial: Trial) -> bool:
    """Whether the text offers the link as a consequence of these premises."""
    statement, book = question.statement, question.book
    latest = question.premises.before(statement)[-1]
    values = [premise.is_value for premise in trial.premises]
    # x² = y² does not make x = y, nor ab = 0 make a = 0.
    is_in_letters = any(len(premise.symbols) > 1 for premise in trial.premises[-1:])
    if trial.branches > 1 and is_in_letters and len(values) == 1 and question.left.kind == "sym":
        if "root" not in question.kinds and not book.names_a_root(statement):
            return False
    if (
        book.restricted_later(statement)
        or (statement.is_listed and question.left.kind != "sym")
        or (any(values) and question.kinds & CALCULUS)
    ):
        return False
    if all(values):
        return puts_in_values(statement, question.index, trial, book)
    return (
        question.index == 0
        and latest.statement not in question.premises.unexplained
        and takes_step(statement, trial, latest, book)
    )


def _is_slip(question: Question, trial: Trial) -> bool:
    statement, (left, right) = question.statement, question.sides
    before = (side for premise in trial.premises for side in (premise.left, premise.right))
    if _may_change_units(statement, question.index, trial) or may_square_a_line(
        left, right, *before
    ):
        return False
    if not trial.finding.symbolic and (is_bare_number(right) or right.kind == "exact"):
        # Values that go through a formula may be converted on the way, if they have units.
        has_units = statement.sides[-1].unit or any(p.unit for p in trial.premises)
        is_sure = (
            not is_computed(question.sides)
            if all(premise.is_value for premise in trial.premises)
            else left.kind == "sym" and not (has_units and len(trial.premises) > 1)
        )
        if is_sure or trial.finding.is_near:
            return True
    explanations = question.case(trial.setting).explanations(question.book.source, factors=False)
    return any(_is_more_than_a_repeat(link, trial) for _, _, link in explanations)


def _quotes_the_others(question: Question, trial: Trial) -> bool:
    """All values but one are printed again as they were stated, which shows that they still hold."""
    printed = {number.key for number in numbers_in(question.right)}
    quoted = [premise.right.key in printed for premise in trial.premises]
    return len(quoted) > 1 and quoted.count(False) == 1 and not is_bare_number(question.right)


def _answer(question: Question, trial: Trial) -> Answer:
    found, values = trial.finding, all(premise.is_value for premise in trial.premises)
    source = "the values given before it" if values else "the step before it"
    if found.verdict in FLAGGED:
        reason = f"it does not follow from {source}: {found.reason}"
    else:
        reason = f"it follows from {source}" + f": {found.reason}" * (not found.holds)
    is_shown = values and found.verdict in FLAGGED and _quotes_the_others(question, trial)
    return Answer(
        replace(found, reason=reason, basis="arithmetic" if values else "algebra"),
        trial.setting,
        () if is_shown else (VALUES if values else STEP,),
        statements=tuple(premise.statement for premise in trial.premises),
    )


def decide(question: Question) -> Answer | None:
    """`given` means that it agrees with the premises, but is not offered as following from them."""
    statement, link, setting = question.statement, question.link, question.setting
    premises = question.premises.before(statement)
    if (
        not question.is_equation
        or "opaque" in question.kinds
        or not question.symbols
        or not question.symbols <= frozenset().union(*(premise.symbols for premise in premises))
        or statement.is_case
        or (question.index == 0 and cues.is_hypothesis(statement))
    ):
        return None
    sound = [premise for premise in premises if not premise.origin]
    tried = trials(link, sound, setting)
    if not (tried and tried[-1].finding.holds) and len(sound) < len(premises):
        again = trials(link, premises, setting)
        origin = next((p.origin for p in again[-1].premises if p.origin), None) if again else None
        if origin and again[-1].finding.holds:
            last, reason = (tried or again)[-1], "it follows from a step that is wrong"
            found = replace(last.finding, verdict=Verdict.INHERITED, reason=reason, inherits=origin)
            return Answer(found, last.setting)
    if not tried:
        return None
    if tried[-1].finding.holds or tried[-1].finding.verdict == Verdict.INHERITED:
        if _is_working(question, tried[-1]):
            return _answer(question, tried[-1])
        return Answer(Finding(Verdict.GIVEN, "it agrees with the lines before it"), setting)
    for others in converted(tried[-1].premises[::-1], link):
        if any(trial.finding.holds for trial in trials(link, others, setting)):
            reason = "it is right if the values are put in in another unit"
            return Answer(Finding(Verdict.UNCHECKED, reason), setting)
    for trial in tried[::-1]:
        if (
            trial.finding.verdict in FLAGGED
            and _is_working(question, trial)
            and _is_slip(question, trial)
        ):
            return _answer(question, trial)
    if cues.is_consequence(statement) and not tried[-1].finding.symbolic:
        question.premises.unexplained.add(statement)
    return None
