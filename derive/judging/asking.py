"""Put one link to the rules in their order, and note what its finding rests on."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from types import ModuleType

from derive.claims import FLAGGED, Verdict
from derive.computing.comparing.findings import Finding, Setting
from derive.computing.comparing.links import Link, judge_link
from derive.computing.slips.cases import Case
from derive.computing.trees import defines
from derive.context import assumptions, cues, neighbours
from derive.context.book import Book, sides_of
from derive.context.equation_forms import may_apply_a_letter, multiplies_out
from derive.context.judged import Evidence, Judged
from derive.context.letters import is_quantified
from derive.context.notations.moduli import modulus_of
from derive.context.premises import Premises
from derive.context.questions import Answer, Question
from derive.judging import evidence, flat_text, hand_work
from derive.judging.ranges import ends_in_range
from derive.judging.readings import about_decimals, other_reading
from derive.judging.respellings import respelled
from derive.judging.usages import usage
from derive.reading.conventions import OTHER_I
from derive.reading.formulas.layout import TORN, WORDS_BESIDE
from derive.reading.formulas.nodes import all_whole, is_bare_number
from derive.reading.statements import Statement
from derive.rules import (
    approximation,
    arithmetic,
    calculus,
    consequence,
    function_value,
    identity,
    inequality,
    inequality_step,
    limit,
    proportion,
    series,
    special_function,
    worked_example,
)
from derive.rules.numbers import congruence, matrix, money, number_function

#: The first that decides has the word.
RULES: tuple[ModuleType, ...] = (
    congruence,
    number_function,
    matrix,
    money,
    inequality,
    inequality_step,
    proportion,
    arithmetic,
    function_value,
    identity,
    calculus,
    limit,
    series,
    special_function,
    consequence,
    approximation,
    worked_example,
)
#: If none does, these may find that it is a misprint of what they would have proved.
_SUSPECTING = (identity, calculus, consequence)
_OF_THE_LINK_ALONE = (
    *(rule.decide for rule in (limit, series, special_function, approximation)),
    identity.suspect,
    calculus.suspect,
)
#: Readings in which an equation that nobody would accuse may turn out to be an identity.
_OF_LETTERS = (OTHER_I, "superscripts are powers", "e is the base of natural logarithms")
#: Readings that go against the usual one, so that agreement in them proves nothing.
_AS_PRODUCT = "no mixed numbers"
_CONTRARY = ("no functions", "d is a factor", "capitals multiply", "colons divide")


def name_of(rule: ModuleType) -> str:
    return rule.__name__.rpartition(".")[2].replace("_", "-")


def _undecided(question: Question) -> Finding:
    link = question.link
    if link.sign in "<>≤≥≠" and "opaque" not in question.kinds:
        return Finding(Verdict.GIVEN, "a condition")
    if defines(*question.sides) and (question.index == 0 or "opaque" not in question.kinds):
        return Finding(Verdict.GIVEN, "a definition or a datum")
    if link.sign != "~" and question.plain.verdict == Verdict.UNCHECKED:
        return question.plain
    if question.index or link.sign == "~":
        return Finding(
            Verdict.UNCHECKED, "it rests on something that the text nearby does not state"
        )
    reason = "an equation or a condition; nothing shows that it is meant as an identity"
    return Finding(Verdict.GIVEN, reason)


def _is_refuted(question: Question) -> bool:
    """It is an equation, and as read no identity."""
    is_tried = question.is_equation and not defines(*question.sides)
    return is_tried and question.plain.verdict == Verdict.ERRATUM


def _put(ask: Callable[..., Answer | None], question: Question, *more: bool) -> Answer | None:
    """That a rule has nothing to say may be known already, if earlier lines do not bear on it."""
    book = question.book
    if not book.shared.is_active or ask not in _OF_THE_LINK_ALONE:
        return ask(question, *more)
    key = _OF_THE_LINK_ALONE.index(ask), book.positions[question.statement], question.index, more
    return book.shared.get(key, lambda: ask(question, *more), lambda answer: answer is None)


def _ask(question: Question) -> tuple[ModuleType | None, Answer]:
    if question.link.sign == "→":
        tends = _put(limit.decide, question)
        return (limit, tends) if tends else (None, Answer(question.plain, question.setting))
    for rule in RULES:
        answer = _put(rule.decide, question)
        if answer and answer.lines and multiplies_out(*question.sides):
            # What looks like an identity is not excused by following from something else.
            misprint = identity.suspect(question, True)
            return (identity, misprint) if misprint else (rule, answer)
        if answer and rule is consequence and answer.finding.verdict == Verdict.UNCHECKED:
            # Its values may give the result once their units are converted.
            if (converted := worked_example.decide(question)) and converted.finding.holds:
                return worked_example, converted
        if answer:
            return rule, answer
    agrees = bool(question.worked and question.worked.agrees)
    for rule in _SUSPECTING:
        if answer := _put(rule.suspect, question, agrees):
            return rule, answer
    return None, Answer(_undecided(question), question.setting)


def _out_of_reach(statement: Statement, index: int, setting: Setting, book: Book) -> Finding | None:
    """Links on which no rule is asked."""
    link, sides = Link.of(statement, index, index + 1), sides_of(statement, index)
    if unclear := link.left.unclear or link.right.unclear:
        return Finding(Verdict.UNCHECKED, unclear)
    if book.text.document.is_flat and (flat := flat_text.flat_sign(statement, index)):
        return flat
    if sides is None:
        if not any(side.lexemes or side.error for side in statement.sides):
            return Finding(Verdict.GIVEN, "a sign on its own")
        return judge_link(link, setting)
    if link.sign == "≡" and not sides[0].symbols and not modulus_of(statement, index, book):
        return Finding(Verdict.UNCHECKED, "it may be a congruence, but no modulus was found for it")
    if link.sign == "?":
        return judge_link(link, book.bare)
    reason = "" if defines(*sides) else book.letters.unordinary(statement, *sides)
    return Finding(Verdict.UNCHECKED, reason) if reason else None


def _read_so(description: str, found: Finding) -> Finding:
    return replace(found, reason=f"{found.reason} (read so: {description})", result=None)


def _read_otherwise(judged: Judged, description: str, found: Finding) -> None:
    assert judged.case
    if description == _AS_PRODUCT:
        judged.doubt = "it holds if the mixed number is a product"
    elif description in _CONTRARY:
        judged.finding = Finding(Verdict.UNCHECKED, f"it holds only if read so: {description}")
    else:
        is_telling = evidence.is_telling(judged.case.link, found)
        judged.evidence = Evidence.TELLING if is_telling else Evidence.NONE
        judged.finding, judged.other_reading = _read_so(description, found), description


def _spared(judged: Judged, statement: Statement, index: int, book: Book) -> str:
    """Why a link that is false in every reading is not raised, if it is not."""
    is_telling, doubt = judged.evidence == Evidence.TELLING, statement.doubt(index)
    if not doubt and neighbours.is_cut(statement, index):
        doubt = "a quantity in the prose beside it may be part of the formula"
    right = statement.sides[index + 1].node
    # Among decimals, a slip elsewhere can make up for a factor that is none.
    is_plain = right and (judged.finding.symbolic or all_whole(right) or is_bare_number(right))
    if doubt and doubt != judged.doubt and (doubt == TORN or not (is_telling and is_plain)):
        return f"it does not hold as read, but {doubt}"
    if (sides := sides_of(statement, index)) and may_apply_a_letter(*sides):
        return "it does not hold as read, but a letter before a bracket may be a function"
    if not index and is_quantified(statement):
        return "it does not hold as read, but the letter in brackets may be a quantifier"
    is_denied = cues.is_denied(statement, modulus_of(statement, index, book) is not None)
    if is_denied or (not is_telling and book.is_in_fallacy(statement)):
        return "it does not hold, but the text may not be asserting it"
    return ""


def _as_function(statement: Statement, index: int, setting: Setting, book: Book) -> Finding | None:
    """Where a letter that was read as a factor is a function, by the text's own words."""
    sides = sides_of(statement, index)
    applied = book.letters.applied(statement, *sides) if sides and sides[0].symbols else None
    if not applied:
        return None
    link = Link.of(statement, index, index + 1).with_trees(applied.left, applied.right)
    if (found := judge_link(link, setting)).holds:
        return _read_so(f"{applied.letter} is a function", found)
    reason = f"it does not hold as a product, but the text calls {applied.letter} a function"
    return Finding(Verdict.UNCHECKED, reason) if applied.is_sure else None


def _examine(judged: Judged, statement: Statement, index: int, book: Book) -> None:
    """A link that a rule finds false."""
    assert judged.case
    case = judged.case
    is_flat = book.text.document.is_flat
    if is_flat and (found := flat_text.flat_exponent(statement, index, case.setting)):
        judged.finding = found
        return
    if reason := usage(statement, index, judged.finding, case.setting):
        judged.finding = Finding(Verdict.UNCHECKED, reason)
        return
    if found := _as_function(statement, index, case.setting, book):
        judged.finding = found
    elif other := other_reading(statement, index, case.setting, book):
        _read_otherwise(judged, *other)
    elif ends_in_range(statement, index, case.setting):
        judged.finding = Finding(Verdict.UNCHECKED, "it is right if its result is a range")
    elif judged.finding.verdict == Verdict.ERRATUM:
        if reason := respelled(statement, index, case.setting, book):
            judged.finding = Finding(Verdict.UNCHECKED, reason)
    if judged.finding.verdict in FLAGGED:
        judged.evidence = evidence.weigh(case, judged.finding, book.source)
        if reason := _spared(judged, statement, index, book):
            judged.finding = Finding(Verdict.UNCHECKED, reason)
    hand_work.allow_for(judged, book)


def ask_rules(
    judged: Judged, statement: Statement, index: int, setting: Setting, premises: Premises
) -> None:
    """Give the claim its finding, with no check file to say what the text means."""
    book, sides = premises.book, sides_of(statement, index)
    if found := _out_of_reach(statement, index, setting, book):
        judged.finding, judged.case = found, Case.of(statement, index, index + 1, setting)
        return
    assert sides
    question = Question(statement, index, *sides, setting, book, premises)
    rule, answer = _ask(question)
    judged.finding, judged.doubt = answer.finding, answer.doubt
    judged.case, judged.remedy = answer.case or question.case(answer.setting), answer.remedy
    if answer.finding.verdict in FLAGGED:
        # A repair may lie in the working that the line before gave.
        judged.start = min(judged.start, judged.case.link.left.start)
    judged.lines, judged.mended, judged.rivals = answer.lines, answer.mended, answer.rivals
    judged.untested = book.printed(answer.untested)
    judged.premises = premises.names_of(answer.lines, answer.statements)
    if judged.finding.verdict in FLAGGED:
        _examine(judged, statement, index, book)
    elif rule is None and _is_refuted(question):
        if other := other_reading(statement, index, book.bare, book, _OF_LETTERS):
            rule = identity
            _read_otherwise(judged, *other)
    if rule:
        judged.rule = name_of(rule)
        notation = assumptions.of_notation(statement, index, book.source)
        needed = (each for each in notation if each.name not in answer.spares)
        judged.assumptions = (*needed, *answer.assumptions)
        unsure = about_decimals(statement, index, answer.setting, judged.finding, book)
        judged.finding = unsure or judged.finding


def doubt_modelled(
    case: Case, statement: Statement, index: int, found: Finding, book: Book
) -> Finding:
    """A check file vouches for what the text means, but not for how a formula was read."""
    if found.verdict in FLAGGED:
        doubt = statement.doubt(index)
        if other := other_reading(statement, index, case.setting, book):
            found = _read_so(*other)
        # One slip from the check file's value: the words are no part of it.
        elif doubt and not (doubt.endswith(WORDS_BESIDE) and any(case.explanations(book.source))):
            plain = replace(case, setting=book.bare)
            if doubt == TORN or evidence.weigh(plain, found, book.source) < Evidence.TELLING:
                found = Finding(Verdict.UNCHECKED, f"it does not hold as read, but {doubt}")
    return about_decimals(statement, index, case.setting, found, book) or found
