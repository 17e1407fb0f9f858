"""Whether wording and layout offer a link as following from the values or the step before it."""

from __future__ import annotations

from derive.computing.comparing.rounding import is_rounded_operand
from derive.computing.trees import numbers_in
from derive.context import cues
from derive.context.book import (
    Book,
    sides_of,
)
from derive.context.steps import Premise, Trial
from derive.reading.formulas.nodes import Node, all_whole, is_bare_number
from derive.reading.statements import Statement


def is_computed(sides: tuple[Node, Node]) -> bool:
    """A function is set against a decimal too long to be a datum, as in log a = 1.38578."""
    numbers = numbers_in(sides[1])
    return (
        sides[0].kind == "call"
        and sides[1].closed
        and 0 < len(numbers) <= 2
        and is_rounded_operand(numbers[0].value)
    )


def _evaluates(
    statement: Statement, sides: tuple[Node, Node], trial: Trial, latest: Premise
) -> bool:
    """A formula, then "when x = 2", and then the formula's value."""
    formulas = [premise for premise in trial.premises if not premise.is_value]
    return (
        [premise.left.key for premise in formulas] == [sides[0].key]
        and sides[0].kind == "sym"
        and sides[1].closed
        and latest.is_value
        and cues.is_hypothesis(latest.statement)
        and cues.is_wordless(statement)
    )


def puts_in_values(statement: Statement, index: int, trial: Trial, book: Book) -> bool:
    sides, head = sides_of(statement, index), statement.sides[0].node
    assert sides
    has_decimals = not all_whole(sides[1])
    is_further_datum = (
        not (index and head and head.kind == "sym" and has_decimals)
        and cues.is_wordless(statement)
        and statement.lead.strip() == ","
        and any(premise.statement.run is statement.run for premise in trial.premises)
    )
    if is_further_datum or not sides[1].closed:
        return False
    substitutes = not is_bare_number(sides[1]) and sides[0].kind != "sym"
    if len(statement.relations) > 1 and (substitutes or index > 0):
        return True
    if is_computed(sides) and not (index == 0 and cues.sets_case(statement)):
        return True
    distance = book.positions[statement] - max(book.positions[p.statement] for p in trial.premises)
    stated = any(cues.is_hypothesis(premise.statement) for premise in trial.premises)
    follows = cues.is_consequence(statement) and not cues.is_alternative(statement)
    return follows and ((stated and distance <= 2) or substitutes)


def takes_step(statement: Statement, trial: Trial, latest: Premise, book: Book) -> bool:
    """For a statement's first link. `latest` is the last premise of the passage."""
    sides = sides_of(statement, 0)
    assert sides
    is_sole, determined = len(trial.premises) == 1, not trial.finding.symbolic
    if (
        book.positions[statement] - book.positions[latest.statement] != 1
        or (latest not in trial.premises and not latest.origin)
        or cues.is_qualified(statement)
        or (not is_sole and trial.branches > 1)
    ):
        return False
    if determined and _evaluates(statement, sides, trial, latest):
        return True
    same_subject = sides[0].key == latest.left.key
    if same_subject and cues.is_rewriting(statement):
        return is_sole
    displayed = statement.formula.display and latest.statement.formula.display
    redefines = (
        same_subject and sides[0].kind == "sym" and not (latest.right.closed or sides[1].closed)
    )
    if redefines and not displayed:
        return False
    if cues.is_consequence(statement) and not cues.is_alternative(statement):
        return determined or (displayed and is_sole)
    if not displayed or not (is_sole or latest.verified):
        return False
    if cues.is_alternative(statement):
        return cues.comes_after_or(statement) and is_sole and not (latest.is_value or same_subject)
    # After a comma comes another datum, unless the working in the same letters goes on.
    goes_on = latest.verified and latest.symbols == sides[0].symbols | sides[1].symbols
    is_datum = statement.lead.strip() and statement.index and (same_subject or not goes_on)
    if is_datum or not determined or not cues.is_wordless(statement):
        return False
    return bool(
        latest.verified
        or latest.origin
        or (sides[0].kind == "sym" and not latest.is_value)
        or book.goes_on(statement, trial)
    )
