r"""The values in force are put into a formula that the text gave, however far back, and their units
are converted. So a result is checked even where no working is printed.

A result is confirmed only if it has too many digits to agree by chance. One that disagrees may be of
another case, so it is queried only if its values are fresh and two of these hold: one slip explains
it, the words offer it as the result, the formula is borne out elsewhere. A number that is put in for
a letter is queried if it is one slip from that letter's value.

Fails:
    The area is $$F = \frac{\pi d^2}{4}$$ A rod has $d = 35$ mm. Its area is therefore $F = 9.26$ qcm.

Passes:
    The area is $$F = \frac{\pi d^2}{4}$$ A rod has $d = 35$ mm. Its area is therefore $F = 9.62$ qcm.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from derive.claims import FLAGGED, Verdict
from derive.computing.comparing.findings import Finding
from derive.computing.comparing.links import judge_link
from derive.computing.comparing.rounding import SURE_DIGITS
from derive.computing.slips.cases import Case
from derive.computing.slips.confusions import digit_slip
from derive.context import cues
from derive.context.assumptions import EXAMPLE
from derive.context.following.in_force import NO_VALUE, InForce, Value
from derive.context.following.quoted import Operand, operands
from derive.context.following.trials import Trial, figures_of, trials
from derive.context.questions import Answer, Question
from derive.reading.formulas.nodes import all_whole, is_vulgar_fraction
from derive.reading.numerals import Numeral
from derive.reading.statements import Statement

#: How often, at most, a value may agree by chance and still be confirmed.
_CHANCE = 0.02
#: After so many statements a letter may have another value, though nothing says so.
_FRESH = 20
_OTHER_CASE = "the text may have gone on to another case"


def _chance(trial: Trial, printed: Value, rank: int) -> float:
    """That one of so many trials gives these digits, among values that lie within a factor of ten."""
    number = printed.number
    digits = number.figures if number else "5" * min(figures_of(printed.tree), 9)
    width = 1 / int(digits[:15] or 1) + trial.spread / abs(printed.size)
    return rank * 2 * width / math.log(10)


def _may_be_an_exercise(trial: Trial, printed: Value, statement: Statement) -> bool:
    """Exercises are made of small whole numbers, so the root of one often fits another."""
    values = trial.working.values
    if any(each.unit or not all_whole(each.tree) for each in (printed, *values)):
        return False
    passages = {each.statement.formula.passage for each in values if each.statement}
    return passages != {statement.formula.passage} or all(figures_of(e.tree) < 2 for e in values)


def _is_fresh(value: Value, question: Question, force: InForce) -> bool:
    position = question.book.positions[question.statement]
    if not value.statement or force.listed_later(value.letter, position):
        return False
    is_beside = value.statement.formula.passage == question.statement.formula.passage
    return is_beside and 0 < position - value.position <= _FRESH


def _is_digit_slip(printed: str, right: str) -> bool:
    """The last digit may be rounded, and a power of ten may be another unit."""
    bare = [each.replace(".", "").strip("0") for each in (printed, right)]
    is_rounded = (
        printed[:-1] == right[:-1] or bare[0].startswith(bare[1]) or bare[1].startswith(bare[0])
    )
    return not is_rounded and digit_slip(printed, right) is not None


def _answer(trial: Trial, question: Question) -> Answer | None:
    if not (setting := trial.setting(question.setting)):
        return None
    found = judge_link(question.link, setting)
    if found.basis != "arithmetic":
        return None
    reason = f"it {'follows' if found.holds else 'does not follow'} from {trial.wording}"
    reason += f": {found.reason}" * (not found.holds)
    statements = [each.statement for each in trial.working.values]
    statements += [each.statement for each in trial.formulas]
    return Answer(
        replace(found, reason=reason),
        setting,
        (EXAMPLE,),
        _OTHER_CASE,
        statements=tuple(filter(None, statements)),
    )


def _bearing_out(trial: Trial, question: Question, force: InForce) -> list[Trial]:
    """The trials in which its formula gives another value that is printed for its letter."""
    own = force.values.get(trial.subject.value, []) if trial.formula else []
    position = question.book.positions[question.statement]
    nearest = sorted(own, key=lambda each: abs(each.position - position))[: 2 * _FRESH]
    return [
        other
        for value in nearest
        if value.position != position and value.number and len(value.number.figures) >= SURE_DIGITS
        for other in trials(trial.subject, value, force)
        if other.formula is trial.formula and other.is_near(float(value.number.step))
    ]


def _failure(
    found: Sequence[Trial], number: Numeral, question: Question, force: InForce
) -> Trial | None:
    """Of the trials with the formula that the text means, the nearest, if it may be held against it."""
    first = found[0]
    own = (
        each for each in found if each.formula is first.formula and each.working == first.working
    )
    trial = min(own, key=lambda each: abs(math.log(abs(each.size / each.printed) or math.ulp(0))))
    if not trial.is_explicit or not all(_is_fresh(e, question, force) for e in trial.stated):
        return None
    power = math.log10(abs(trial.size / trial.printed) or 1)
    if abs(power - round(power)) < 0.01 < abs(power) or cues.sets_case(question.statement):
        return None
    rounded = f"{abs(trial.size):.{number.places}f}"
    is_slip = trial.size * trial.printed > 0 and _is_digit_slip(number.plain, rounded)
    is_offered = not trial.formula or cues.is_consequence(question.statement)
    if not (is_slip or is_offered):
        return None
    others = _bearing_out(trial, question, force)
    # These values have had their result already, so one of them has changed unsaid.
    if any(other.working == trial.working for other in others):
        return None
    is_long = is_slip and len(number.figures) > SURE_DIGITS
    return trial if is_slip + is_offered + bool(others) + is_long >= 2 else None


def _by_formula(question: Question, force: InForce) -> Answer | None:
    statement, book = question.statement, question.book
    printed = Value("", question.right, question.link.unit, book.positions[statement])
    if not printed.size or not math.isfinite(printed.size):
        return None
    cited = question.premises.equations.cited(statement, cues.cites_bare_numbers(statement))
    formulas = force.numbered(question.left.value, {line.statement for line in cited})
    found, number = trials(question.left, printed, force, formulas), printed.number
    near = [each for each in found if each.is_near(float(number.step) if number else 0)]
    # A datum that is stated again agrees with what was computed from it.
    earlier = (
        e for e in force.values.get(question.left.value, []) if e.position < printed.position
    )
    is_restated = any(each.tree.key == question.right.key for each in earlier)
    for trial in (each for each in near if each.is_explicit or not is_restated):
        is_telling = _chance(trial, printed, found.index(trial) + 1) <= _CHANCE
        if is_telling and not _may_be_an_exercise(trial, printed, statement):
            if (answer := _answer(trial, question)) and answer.finding.holds:
                return answer
    if near or not found or not number or len(number.figures) < SURE_DIGITS:
        return None
    failure = _failure(found, number, question, force)
    answer = _answer(failure, question) if failure else None
    return answer if answer and answer.finding.verdict == Verdict.ERRATUM else None


def _is_misquoted(operand: Operand, question: Question, force: InForce) -> bool:
    value, number = operand.value, operand.node.value
    if not value or not value.number or not _is_fresh(value, question, force):
        return False
    if min(len(each.figures) for each in (number, value.number)) < SURE_DIGITS:
        return False
    # A number that the text has given before is no slip, though it may be another letter's.
    source, start = question.book.source, question.statement.start
    is_given = source.of(operand.node) in source.text(value.tree.end, start) or any(
        each.number and each.number.figures == number.figures
        for own in force.values.values()
        for each in own
    )
    return not is_given and _is_digit_slip(number.figures, value.number.figures)


def _by_operands(question: Question, force: InForce) -> Answer | None:
    statement, after = question.statement, question.index + 1
    found = operands(statement, after, force)
    differing = [each for each in found if each.differs]
    if len(differing) != 1 or not _is_misquoted(wrong := differing[0], question, force):
        return None
    # Where the sum itself fails, that is raised, and its repair names the operand.
    if (
        after < len(statement.relations)
        and question.book.plain(statement, after).verdict in FLAGGED
    ):
        return None
    assert wrong.value and wrong.stated
    letter = question.book.source.of(wrong.part)
    reason = f"it puts in {wrong.node.value.plain} for {letter}, which is {wrong.stated.plain}"
    return Answer(
        Finding(Verdict.ERRATUM, reason, "arithmetic"),
        question.setting,
        (EXAMPLE,),
        "either number may be the wrong one",
        statements=tuple(filter(None, [wrong.value.statement])),
        remedy=wrong.correction(question.book.source),
    )


def _working_before(question: Question) -> Statement | None:
    """As in "v = 0.4 π · 945 / 60", and then only "v = 19.8"."""
    statement, book = question.statement, question.book
    position = book.positions[statement]
    if question.index or question.left.kind != "sym" or not position:
        return None
    before = book.statements[position - 1]
    head, last = before.sides[0].node, before.sides[-1].node
    if not head or head.key != question.left.key or not last or not last.closed:
        return None
    if before.is_doubted or not before.is_equation or last.kinds & NO_VALUE:
        return None
    is_working = last.kinds & {"mul", "frac", "add", "root"} and not is_vulgar_fraction(last)
    is_next = cues.is_wordless(statement) or cues.only_connects(statement)
    is_measured = question.link.unit or not all_whole(last, question.right)
    return before if is_working and is_next and is_measured and "angle" not in last.kinds else None


def _by_working(question: Question, before: Statement) -> Answer | None:
    case = Case.across(before, question.statement, question.setting)
    found = judge_link(case.link, case.setting)
    if not found.result or len(found.result.node.value.figures) < 2:
        return None
    if found.verdict in FLAGGED and not found.is_near:
        true, printed = found.values or (0, 1)
        slips = (slip for slip, _, _ in case.explanations(question.book.source, factors=False))
        # A factor of 10, 12 or 60 may be a change of unit.
        is_same = 1 / 3 < true / printed < 3 or any(not slip.only_scales for slip in slips)
        if not is_same or len(found.result.node.value.figures) < SURE_DIGITS:
            return None
    return Answer(found, case.setting, (EXAMPLE,), statements=(before,), case=case)


def decide(question: Question) -> Answer | None:
    statement, (left, right) = question.statement, question.sides
    if question.link.sign not in "=~" or not left.symbols or not right.closed:
        return None
    if question.kinds & (NO_VALUE | {"unit"}) or figures_of(right) < 2 or statement.is_case:
        return None
    if question.index == 0 and cues.is_hypothesis(statement):
        return None
    if (before := _working_before(question)) and (answer := _by_working(question, before)):
        return answer
    force = question.book.once(InForce)
    return _by_formula(question, force) or _by_operands(question, force)
