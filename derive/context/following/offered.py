"""Whether the text offers a link as the working of the values before it, and may be held to them."""

from __future__ import annotations

import math

from derive.computing.comparing.rounding import is_rounded_operand
from derive.computing.trees import numbers_in
from derive.context import cues
from derive.context.equation_forms import may_square_a_line
from derive.context.following.worked import Worked
from derive.context.questions import Question
from derive.reading.formulas.nodes import CALCULUS, all_whole, is_bare_number


def _is_computed(question: Question) -> bool:
    """A function is set against a decimal too long to be a datum, as in log a = 1.38578."""
    numbers = numbers_in(question.right)
    is_looked_up = question.left.kind == "call" and question.right.closed
    return is_looked_up and 0 < len(numbers) <= 2 and is_rounded_operand(numbers[0].value)


def _puts_in_values(question: Question, worked: Worked) -> bool:
    statement, index, (left, right) = question.statement, question.index, question.sides
    head = statement.sides[0].node
    is_further_datum = (
        not (index and head and head.kind == "sym" and not all_whole(right))
        and statement.lead.strip() == ","
        and any(line.statement.run is statement.run for line in worked.premises)
    )
    if is_further_datum or not right.closed:
        return False
    substitutes = not is_bare_number(right) and left.kind != "sym"
    if len(statement.relations) > 1 and (substitutes or index > 0):
        return True
    if _is_computed(question) and not (index == 0 and cues.sets_case(statement)):
        return True
    distance = question.book.positions[statement] - max(line.position for line in worked.premises)
    stated = any(cues.is_hypothesis(line.statement) for line in worked.premises)
    follows = cues.is_consequence(statement) and not cues.is_alternative(statement)
    return follows and ((stated and distance <= 2) or substitutes)


def _takes_step(question: Question, worked: Worked) -> bool:
    """From the statement just before it."""
    statement, latest, left = question.statement, question.results[0], question.left
    is_sole = len(worked.premises) == 1
    if (
        question.book.positions[statement] - latest.position != 1
        or latest.statement in question.premises.unexplained
        or (latest not in worked.premises and not latest.origin)
        or cues.is_qualified(statement)
        or (not is_sole and worked.has_several_roots)
    ):
        return False
    # A formula, then "when x = 2", and then the formula's value.
    formulas = [line.trees[0].key for line in worked.premises if not line.states_value]
    if formulas == [left.key] and left.kind == "sym" and question.right.closed:
        if latest.states_value and cues.is_hypothesis(latest.statement):
            if cues.is_wordless(statement):
                return True
    same_subject = left.key == latest.trees[0].key
    if same_subject and cues.is_rewriting(statement):
        return is_sole
    displayed = statement.formula.display and latest.statement.formula.display
    if same_subject and left.kind == "sym" and not displayed:
        if not (latest.trees[1].closed or question.right.closed):
            return False
    if cues.is_consequence(statement) and not cues.is_alternative(statement):
        return True
    if not displayed or not (is_sole or latest.is_verified):
        return False
    if cues.is_alternative(statement):
        is_datum = latest.states_value or same_subject
        return cues.comes_after_or(statement) and is_sole and not is_datum
    # After a comma comes another datum, unless the working in the same letters goes on.
    goes_on = latest.is_verified and latest.symbols == question.symbols
    if statement.lead.strip() and statement.index and (same_subject or not goes_on):
        return False
    return cues.is_wordless(statement) and bool(
        latest.is_verified
        or latest.origin
        or (left.kind == "sym" and not latest.states_value)
        or question.book.goes_on(statement, worked.setting)
    )


def is_offered(question: Question, worked: Worked) -> bool:
    statement = question.statement
    if (
        question.book.restricted_later(statement)
        or (statement.is_listed and question.left.kind != "sym")
        or question.kinds & CALCULUS
    ):
        return False
    if worked.puts_in_values:
        return _puts_in_values(question, worked)
    return question.index == 0 and _takes_step(question, worked)


def _may_change_units(question: Question, worked: Worked) -> bool:
    """Values in different units are converted as they are put in: if metric, by a power of ten."""
    has_angle = any("angle" in line.trees[1].kinds for line in worked.premises)
    if has_angle and "call" not in question.left.kinds:
        return "angle" not in question.right.kinds
    units = {line.unit for line in worked.premises}
    if not any(units):
        return False
    result = question.statement.sides[-1].unit
    scales = {unit.scale for unit in (*units, result and result.value) if unit}
    if len(scales) > 1 and any(math.log10(scale) % 1 for scale in scales):
        return True
    if not (scene := question.case(worked.setting).scene()):
        return True
    ratio = scene.value(scene.left) / (scene.value(scene.right) or math.nan)
    if not 0 < ratio < math.inf:
        return True
    power = round(math.log10(ratio))
    # The ratio of two values in one unit may be a percentage, but hardly ten times too large.
    is_ratio = len(units) == 1 and [arg.kind for arg in scene.left.args] == ["sym", "sym"]
    least = 2 if is_ratio and scene.left.kind == "frac" else 1
    return abs(math.log10(ratio) - power) < 0.005 and abs(power) >= least


def is_slip(question: Question, worked: Worked) -> bool:
    """Its failure is no change of units, and no other equation of a system."""
    (left, right), lines = question.sides, worked.premises
    before = (tree for line in lines for tree in line.trees)
    if _may_change_units(question, worked) or may_square_a_line(left, right, *before):
        return False
    if is_bare_number(right) or right.kind == "exact":
        # Values that go through a formula may be converted on the way, if they have units.
        has_units = question.statement.sides[-1].unit or any(line.unit for line in lines)
        is_solved = left.kind == "sym" and not (has_units and len(lines) > 1)
        is_sure = not _is_computed(question) if worked.puts_in_values else is_solved
        if is_sure or worked.finding.is_near:
            return True
    # An edit that merely copies a premise explains nothing.
    copies = [{tree.key for tree in line.trees} for line in lines]
    for *_, link in question.case(worked.setting).explanations(question.book.source, factors=False):
        keys = {side.node.key for side in (link.left, link.right) if side.node}
        if len(keys) > 1 and keys not in copies:
            return True
    return False


def quotes_the_others(question: Question, worked: Worked) -> bool:
    """All values but one are printed again as they were stated, which shows that they still hold."""
    printed = {number.key for number in numbers_in(question.right)}
    quoted = [line.trees[1].key in printed for line in worked.premises]
    return len(quoted) > 1 and quoted.count(False) == 1 and not is_bare_number(question.right)
