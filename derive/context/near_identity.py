"""Is a false equation a misprinted identity? Only if one slip explains it, and hardly by chance.

Its form, its company and the slip each earn points for that or against it. With a total of zero or
more it is false as read; whether that is an erratum or a query is not decided here.
"""

from __future__ import annotations

from derive.claims import FLAGGED
from derive.computing.comparing.findings import Finding
from derive.computing.comparing.links import Link, judge_link
from derive.computing.degenerate import degenerate_parts, roots
from derive.computing.slips.edits import Slip
from derive.computing.trees import defines
from derive.context import cues
from derive.context import equation_forms as forms
from derive.context.letters import may_be_no_product
from derive.context.questions import Answer, Question
from derive.reading.formulas.nodes import CALCULUS, Node, all_whole, unsigned

#: The most that company, chain and words can earn together.
_BEST_SETTING = 13
#: For a next line that follows from the link as printed.
_GOES_ON = -14
_MAY_BE_EQUATION = "it may be an equation that holds only for some values"


def _is_only_rounded(found: Finding, left: Node, right: Node) -> bool:
    """Its decimals may have been rounded harder than the tolerance allows."""
    if all_whole(left, right):
        return False
    first, second = (
        float((found.witness or {}).get(f"{s} side", "nan")) for s in ("left", "right")
    )
    return abs(first - second) < 0.02 * abs(first)


def _is_out_of_question(question: Question) -> bool:
    (left, right), found, statement = question.sides, question.plain, question.statement
    own = min(len(left.symbols - right.symbols), len(right.symbols - left.symbols))
    return (
        question.link.approximate
        or (own > 1 and not left.kinds & CALCULUS)
        or _is_only_rounded(found, left, right)
        or (found.verdict not in FLAGGED and not forms.can_be_suspected(left, right))
        # f(-x) = f(x) tells of the function.
        or all(unsigned(side)[1].kind == "apply" for side in question.sides)
        # Nothing is known of the function, and an integral over it is no test of anything.
        or {"apply", "int"} <= question.kinds
        # Letters are sampled as positive under an integral or an imaginary root.
        or (
            bool(question.kinds & {"root", "int"})
            and "neg" in question.kinds
            and cues.speaks_of_negatives(statement)
        )
        or forms.may_square_a_line(left, right)
        or may_be_no_product(statement, question.index)
    )


def _is_in_chain_of_identities(question: Question) -> bool:
    statement, index, book = question.statement, question.index, question.book
    count = len(statement.relations)
    return any(book.kind(statement, other) > 0 for other in range(count) if other != index) or any(
        a >= 0 and b <= count and judge_link(Link.of(statement, a, b), book.bare).holds
        for a, b in ((index - 1, index + 1), (index, index + 2))
    )


def _word_points(question: Question) -> int:
    statement = question.statement
    lead = question.book.lead_of(statement)
    is_task = (len(statement.relations) == 1 and cues.is_to_be_solved(statement)) or (
        cues.begins_list(lead) and cues.sets_equations(lead)
    )
    task = 14 if is_task else 2 * cues.speaks_of_equations(statement)
    return 2 * cues.speaks_of_identities(lead) - task


def _slips(question: Question) -> list[tuple[Slip, Node, Node]]:
    """The slips that make it an identity which says more than a = a, each with its sides."""
    book = question.book
    case = question.case(book.with_whole_numbers(question.statement, question.index))
    return [
        (slip, link.trees[0], link.trees[1])
        for slip, _, link in case.explanations(book.source, factors=False)
        if not link.repeats and not forms.is_vacuous(slip, question.link, link)
    ]


def misprinted_identity(question: Question, follows: bool = False) -> Answer | None:
    """`follows` tells that the link is true if the equations before it are."""
    (left, right), statement, book = question.sides, question.statement, question.book
    fault = question.plain if question.plain.verdict in FLAGGED else question.plain.suspected
    if fault is None or _is_out_of_question(question):
        return None
    points = forms.form_points(left, right) - 2 * question.is_assumed - 7 * follows
    best = forms.HEALS * bool(degenerate_parts(left, right))
    if points + best + _BEST_SETTING < 0:
        return None
    company, in_chain = book.company(statement), _is_in_chain_of_identities(question)
    words = _word_points(question)
    points += company + max(company, 0) + 3 * in_chain + words
    if points + best >= 0 and book.holds_as_restricted(statement, question.link):
        return None
    slips = _slips(question) if points + best >= 0 else []
    if not slips:
        # Among identities, a long equation that no number satisfies is one that went wrong.
        is_long = forms.weight(left, right) >= 10 and roots(left, right) in ("none", "zero")
        is_stray = is_long and company >= 2 and words >= 0 and not (follows or question.is_assumed)
        return Answer(fault, book.bare, doubt=_MAY_BE_EQUATION) if is_stray else None
    earned = forms.slip_points(left, right, slips)
    if defines(left, right) and earned < forms.HEALS:
        return None
    points += earned
    if 0 <= points < -_GOES_ON and len(statement.relations) == 1 and earned < forms.HEALS:
        # If it makes one of several letters 0, an unrelated line can follow from it.
        is_telling = len(question.symbols) < 2 or roots(left, right) == "honest"
        points += _GOES_ON * (is_telling and book.goes_on(statement))
    if points < 0:
        return None
    is_offered = (
        forms.multiplies_out(left, right)
        or in_chain
        or (question.index > 0 and not left.closed and not right.closed)
        or company >= 2
        or bool(question.kinds & CALCULUS)
    )
    is_sure = is_offered and words >= -2 and not follows and fault is question.plain
    setting = book.with_whole_numbers(statement, question.index)
    return Answer(fault, setting, doubt="" if is_sure else _MAY_BE_EQUATION)
