"""Hold the formulas that nothing in the text decides against the standard results of mechanics."""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

from derive.basics.regexes import regex
from derive.claims import Verdict
from derive.computing.comparing.findings import Finding
from derive.context.assumptions import STANDARD
from derive.context.book import Book, sides_of
from derive.context.judged import Judged
from derive.context.structures import Description, may_be_mechanics
from derive.errors import Undecidable
from derive.judging.guards import Guard
from derive.reading.document import Formula
from derive.reading.formulas.nodes import Node, unsigned
from derive.reading.statements import Statement

if TYPE_CHECKING:
    from derive.rules.standard_formula import Recognition

_RULE = "standard-formula"
_NAME = regex(r"[A-Za-z_]+")
_MOST_LETTERS, _MOST_NODES = 8, 90


def _positions(book: Book) -> dict[Formula, int]:
    return {formula: at for at, formula in enumerate(book.text.document.formulas)}


def _is_open(each: Judged) -> bool:
    is_undecided = each.finding.verdict in (Verdict.GIVEN, Verdict.UNCHECKED)
    return is_undecided and not each.query and each.rule != "model"


def _recognise(book: Book, statement: Statement, left: Node, right: Node) -> Recognition | None:
    from derive.computing.standard_forms import KINDS
    from derive.rules import standard_formula

    if left.kind == "apply" and left.value == "max" and len(left.args) == 1:
        left = unsigned(left.args[0])[1]
    if right.kind == "sym":
        left, right = right, left
    letters = len(left.symbols | right.symbols)
    if right.kind == "sym" or not right.symbols or not 1 < letters <= _MOST_LETTERS:
        return None
    if not left.kinds | right.kinds <= KINDS or len([*left.walk(), *right.walk()]) > _MOST_NODES:
        return None
    position = book.once(_positions).get(statement.run.formulas[0])
    if position is None:
        return None
    words = book.once(_description, statement, position)
    return standard_formula.decide(left, right, words, book.source)


def _description(book: Book, statement: Statement, position: int) -> Description:
    return Description(book.text, statement, position)


def _steps(found: Recognition) -> list[list[str]]:
    result = found.result
    renamed = [f"{own} is {name}" for own, name in found.letters.items() if name not in (own, "=")]
    ending = f"The result, where the text's {', '.join(renamed)}" if renamed else "The result"
    return [
        [f"The model: {'; '.join(result.model)}", "", ""],
        *result.steps,
        [ending.replace("_", " "), result.formula, ""],
        *([f"It holds if {words}", "", ""] for words in result.conditions),
    ]


def _formula(found: Recognition) -> str:
    """In the text's letters, if it has one for each of the model's."""
    own, formula = {name: each for each, name in found.letters.items()}, found.result.formula
    if (found.result.samples.keys() & _NAME.findall(formula)) <= own.keys():
        formula = _NAME.sub(lambda name: own.get(name[0], name[0]), formula)
    return formula.removeprefix("-")


def _record(each: Judged, found: Recognition) -> None:
    result = found.result
    named = f"the standard result “{result.english}”"
    if found.slip:
        reason = f"its words name {named}, which is {_formula(found)}"
        each.query = Finding(Verdict.ERRATUM, reason, "mechanics")
        each.finding = Finding(Verdict.UNCHECKED, f"it may be misprinted: {reason}")
    else:
        reason = f"it is {named}" + ", with a rounded coefficient" * found.is_rounded
        each.finding = Finding(Verdict.CONFIRMED, reason, "mechanics")
    each.rule, each.remedy, each.assumptions = _RULE, found.slip, (STANDARD,)
    each.steps, each.premises, each.lines, each.true = _steps(found), (), (), None


def _head(statement: Statement, index: int) -> Node | None:
    """The nearest lone letter that a later link of a chain is equal to."""
    for at in range(index - 1, -1, -1):
        node = statement.sides[at].node
        if statement.relations[at].sign != "=":
            break
        if node and node.kind == "sym":
            return node
    return None


def _judge(each: Judged, index: int, book: Book) -> None:
    statement = each.statement
    assert statement
    sides = sides_of(statement, index)
    assert sides
    head = _head(statement, index) if sides[0].kind != "sym" else None
    if head is None:
        found = _recognise(book, statement, *sides)
    elif sides[1].kind == "sym":
        return
    else:
        found = _recognise(book, statement, head, sides[1])
        if found and not found.slip:
            # The link also asserts its left side, so that must be the same result.
            other = _recognise(book, statement, head, sides[0])
            found = found if other and not other.slip and other.result is found.result else None
    if found and not (found.slip and (statement.doubt(index) or book.is_in_fallacy(statement))):
        _record(each, found)


def recognise(book: Book, judged: list[Judged], guard: Guard) -> None:
    """In place. A claim that is decided or queried already stays as it is."""
    if STANDARD.name in book.text.stated("distrust"):
        return
    links: dict[Statement, list[Judged]] = {}
    for each in judged:
        if each.statement:
            links.setdefault(each.statement, []).append(each)
    for statement, own in links.items():
        candidates = [
            (each, index)
            for index, (each, relation) in enumerate(zip(own, statement.relations, strict=False))
            if relation.sign == "=" and _is_open(each) and (sides := sides_of(statement, index))
            if all(side.symbols for side in sides)
            if not (statement.sides[index].unclear or statement.sides[index + 1].unclear)
        ]
        for each, index in candidates if candidates and may_be_mechanics(statement) else ():
            with suppress(Undecidable):
                guard(f"standard {each.name}", partial(_judge, each, index, book))
