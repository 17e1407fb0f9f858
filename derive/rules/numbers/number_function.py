r"""max, min, gcd and lcm are worked out, and so are φ(n), (a, b), [a, b] and Legendre's symbol
where the book's own numbers show that it means them.

A link in letters is tried at whole numbers. It may be a condition, so it is never raised.

Fails:
    $$\gcd(12, 18) + 1 = 4$$

Passes:
    $$\gcd(12, 18) + 1 = 7$$
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from random import Random

from derive.basics.exact import Fraction
from derive.claims import Verdict
from derive.computing.comparing.compare import show
from derive.computing.comparing.findings import Finding
from derive.computing.comparing.links import Link, judge_link
from derive.context.assumptions import NUMBER_FUNCTION
from derive.context.book import Book
from derive.context.notations.number_signs import (
    SIGNS,
    calls_in,
    read_calls,
    says_something,
    shown_signs,
    value_of,
)
from derive.context.questions import Answer, Question
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node, all_whole

_SPARES = ("bracketed-fraction", "bracketed-number", "factor", "any-function", "order", "exponent")
_PRIMES = (3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73)
#: Legendre's symbol has two values, so it takes many trials to rule out chance.
_TRIALS, _DRAWS, _FIRST_DRAWS = 40, 200, 8


def _between_numbers(left: Node, right: Node, is_exact: bool) -> Finding:
    first, second = value_of(left, {}), value_of(right, {})
    if first == second:
        return Finding(Verdict.PROVED, "exactly equal", "arithmetic")
    if not is_exact:
        raise Undecidable("its sides differ, but its numbers may be rounded")
    reason = f"the left side is {show(first, 30)}, but the right side is {show(second, 30)}"
    expected = None if calls_in(right) else show(first, 30)
    return Finding(Verdict.ERRATUM, reason, "arithmetic", expected)


def _at_whole_numbers(left: Node, right: Node, letters: list[str]) -> Finding:
    calls = calls_in(left, right)
    if len(letters) > len(_PRIMES) or any(c.function not in ("jacobi", "totient") for c in calls):
        raise Undecidable("it is not tried at whole numbers")
    odd = {
        name for call in calls if call.function == "jacobi" for name in call.arguments[1].symbols
    }
    primes = [name for name in letters if name[0] in "pqr" and not name[1:2].isalpha()]
    random, agreed = Random(0), 0
    for draw in range(_DRAWS):
        if draw > _FIRST_DRAWS and not agreed:
            break
        drawn = {name: random.randrange(3, 99 if odd else 13) | (name in odd) for name in letters}
        drawn |= zip(primes, random.sample(_PRIMES, len(primes)), strict=True)
        known = {name: Fraction(value) for name, value in drawn.items()}
        try:
            is_equal = value_of(left, known) == value_of(right, known)
        except Undecidable:
            continue
        if not is_equal:
            break
        if (agreed := agreed + 1) == _TRIALS:
            reason = "it holds at random whole numbers"
            reason += f", with odd primes for {', '.join(primes)}" * bool(primes)
            return Finding(Verdict.CONFIRMED, reason, "algebra", symbolic=True)
    raise Undecidable("it does not hold for all whole numbers")


def _read(book: Book, *sides: Node) -> list[Node]:
    return [read_calls(side, book.source.text, book.once(shown_signs)) for side in sides]


def _test(book: Book, link: Link) -> Finding:
    printed = [side.node for side in (link.left, link.right) if side.node and not side.unit]
    sides = _read(book, *printed)
    parts = [*sides, *(argument for call in calls_in(*sides) for argument in call.arguments)]
    try:
        if len(sides) < 2 or any(part.kinds & {"opaque", "apply"} for part in parts):
            raise Undecidable("a part of it has no value")
        if letters := sorted({name for part in parts for name in part.symbols}):
            return _at_whole_numbers(sides[0], sides[1], letters)
        return _between_numbers(sides[0], sides[1], all_whole(*parts) and not link.approximate)
    except Undecidable as error:
        return Finding(Verdict.UNCHECKED, str(error))


def decide(question: Question) -> Answer | None:
    book, link = question.book, question.link
    if link.sign != "=" or question.kinds.isdisjoint(("apply", "group", "opaque")):
        return None
    if not book.once(shown_signs) and ("apply" not in question.kinds or question.symbols):
        return None
    calls = calls_in(*_read(book, *question.sides))
    if not calls or not says_something(*question.sides):
        return None
    setting = replace(question.setting, test=partial(_test, book))
    found = judge_link(link, setting)
    if found.verdict == Verdict.UNCHECKED or (not found.holds and question.plain.holds):
        return None
    assumptions = tuple(
        replace(NUMBER_FUNCTION.of(sign), is_evident=sign not in SIGNS)
        for sign in sorted({call.sign for call in calls})
    )
    # A comma that may be a decimal mark is no reason for silence where it parts the arguments.
    doubt = question.statement.doubt(question.index)
    return Answer(found, setting, assumptions, doubt * ("decimal mark" in doubt), spares=_SPARES)
