r"""An inequality between numbers holds, and a strict one does not have equal sides.

Some authors carry a bound on with "<" where they mean "that is"; those are not accused.

Fails:
    $$\frac{1}{3} > \frac{1}{2}$$

Passes:
    We know that $\sqrt{8} < 3$.
"""

from __future__ import annotations

from contextlib import suppress

from derive.claims import Verdict
from derive.computing.comparing.compare import compare
from derive.computing.comparing.findings import Finding, Setting
from derive.computing.comparing.links import judge_link
from derive.computing.identity import is_complex
from derive.computing.normal_form import same_normal_form
from derive.context import cues
from derive.context.assumptions import CUSTOM
from derive.context.book import Book, sides_of
from derive.context.questions import Answer, Question
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node, all_whole
from derive.reading.statements import Statement


def _are_equal(left: Node, right: Node) -> bool:
    with suppress(Undecidable):
        if "int" not in left.kinds | right.kinds:
            return compare(left, right, Setting()).verdict == Verdict.PROVED
    return False


def _has_equal_sides(statement: Statement, index: int) -> bool:
    sides = sides_of(statement, index)
    return (
        statement.relations[index].sign in "<>"
        and sides is not None
        and sides[0].symbols == sides[1].symbols
        and "opaque" not in sides[0].kinds | sides[1].kinds
        and statement.sides[index].unit is statement.sides[index + 1].unit is None
        and (same_normal_form(*sides) or (sides[0].closed and _are_equal(*sides)))
    )


def _is_strict_author(book: Book) -> bool:
    """Whether a bound is carried on with "=" as a rule, and at most once with "<"."""
    links = [
        (statement, index)
        for statement in book.statements
        for index in range(1, len(statement.relations))
        if statement.relations[index - 1].sign in "<>≤≥"
    ]
    usual = sum(statement.relations[index].sign == "=" for statement, index in links)
    return usual >= CUSTOM and sum(_has_equal_sides(*link) for link in links) <= 1


def _is_too_strict(question: Question) -> bool:
    statement, link = question.statement, question.link
    if not _has_equal_sides(statement, question.index) or not all_whole(*question.sides):
        return False
    if link.repeats:
        # a < a is how a proof by contradiction ends.
        return not question.symbols and not cues.is_consequence(statement)
    return not question.index or question.book.once(_is_strict_author)


def decide(question: Question) -> Answer | None:
    link = question.link
    if link.sign not in "<>≤≥≠":
        return None
    if _is_too_strict(question):
        found = Finding(
            Verdict.ERRATUM,
            f"the sides are equal, so {link.sign} does not hold",
            "algebra" if question.symbols else "arithmetic",
            witness={"difference of the sides": "0"},
        )
        return Answer(found, question.setting, doubt=f"{link.sign} may be meant loosely")
    if all(side.closed and not is_complex(side) for side in question.sides):
        return Answer(judge_link(link, question.setting), question.setting)
    return None
