r"""An answer, beside its exercise or in a key, is the result of the task that the exercise sets.

A disagreement is an erratum only where most answers of its set hold. Word problems are unchecked.

Fails:
    1. Multiply $x^2 - 3x + 1$ by $2x + 5$. *Ans.* $2x^3 - x^2 - 18x + 5$.

Passes:
    1. Multiply $x^2 - 3x + 1$ by $2x + 5$. *Ans.* $2x^3 - x^2 - 13x + 5$.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from derive.claims import Verdict
from derive.computing.agreement import link_of
from derive.computing.comparing.findings import Finding
from derive.computing.slips import rare
from derive.computing.slips.absurd import blemishes
from derive.computing.slips.cases import Case
from derive.computing.slips.edits import Slip, Slips
from derive.computing.tasks import Problem, Task, work_out
from derive.computing.trees import symbols_in
from derive.context.book import Book
from derive.context.exercises.tasks import Reader, Wording
from derive.context.questions import Answer
from derive.errors import Undecidable
from derive.reading.formulas.nodes import CALCULUS, Node
from derive.reading.tokens import Splice

_MOST_TRIES = 120
_MOST_RARE_TRIES = 20


def decide(
    wording: Wording, task: Task, reader: Reader, book: Book, splices: Sequence[Splice] = ()
) -> Answer:
    try:
        problem = reader.problem(wording, task, splices)
        outcome = work_out(problem, book.bare)
    except Undecidable as error:
        return Answer(Finding(Verdict.UNCHECKED, str(error)), book.bare)
    is_closed = all(side.closed for row in problem.given + problem.answer for side in row)
    verb = "is not" if outcome.verdict == Verdict.ERRATUM else "is"
    link = "in" if outcome.result.startswith("equal") else "asked for in"
    reason = f"the answer {verb} {outcome.result} {link} its exercise"
    found = Finding(outcome.verdict, reason, "arithmetic" if is_closed else "algebra")
    return Answer(found, book.bare, doubt=outcome.doubt)


def _printed(problem: Problem) -> tuple[Node, ...]:
    return tuple(side for row in problem.given + problem.answer for side in row)


def _case(sides: tuple[Node, Node], problem: Problem, book: Book) -> Case:
    return Case(
        link_of(*sides), replace(book.bare, positive=symbols_in(*_printed(problem))), lambda _: None
    )


def _candidates(wording: Wording, task: Task, reader: Reader, book: Book) -> Iterator[Slip]:
    problem = reader.problem(wording, task)
    sides = work_out(problem, book.bare).sides
    is_sifted = sides and not (sides[0].kinds | sides[1].kinds) & CALCULUS
    if sides and is_sifted:
        yield from _case(sides, problem, book).own_slips(book.source)
    if not is_sifted or task in (Task.COMMON_FACTOR, Task.COMMON_MULTIPLE):
        names = sorted(symbols_in(*_printed(problem)))
        yield from Slips(_printed(problem), book.source, names, None).by_cost()


def explanations(wording: Wording, task: Task, reader: Reader, book: Book) -> list[Slip]:
    """The single slips, in the exercise or in the answer, that explain their disagreement."""
    tried = {s.splices: s for s in islice(_candidates(wording, task, reader, book), _MOST_TRIES)}
    return _verified(tried.values(), wording, task, reader, book)


def rare_explanations(wording: Wording, task: Task, reader: Reader, book: Book) -> list[Slip]:
    """Where no single slip explains it: rarer ones, and two together, in one of the two places."""
    problem = reader.problem(wording, task)
    sides = work_out(problem, book.bare).sides
    scene = _case(sides, problem, book).scene() if sides else None
    parts = [[side for row in rows for side in row] for rows in (problem.given, problem.answer)]
    for search in (rare.single, rare.double):
        slips = (slip for part in parts for slip in search(part, book.source, scene))
        if found := _verified(islice(slips, _MOST_RARE_TRIES), wording, task, reader, book):
            return found
    return []


def _verified(
    slips: Iterable[Slip], wording: Wording, task: Task, reader: Reader, book: Book
) -> list[Slip]:
    printed = blemishes(_printed(reader.problem(wording, task)))
    found = (
        slip
        for slip in slips
        if decide(wording, task, reader, book, slip.splices).finding.holds
        and blemishes(_printed(reader.problem(wording, task, slip.splices))) <= printed
    )
    return sorted(found, key=lambda slip: slip.cost)
