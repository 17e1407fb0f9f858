"""Carry out the task of an exercise, and hold its answer against the result."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import reduce
from itertools import chain
from itertools import product as combinations
from typing import Any

from derive.claims import Verdict
from derive.computing.agreement import agreement, last_place, values
from derive.computing.comparing.findings import Setting
from derive.computing.normal_form import Ring
from derive.computing.trees import of_kind, substitute, symbols_in
from derive.errors import Singular, Undecidable
from derive.reading.formulas.nodes import Node, branch, difference, exact, has_branches, product

#: An expression, or the sides of an equation.
Row = tuple[Node, ...]
_UNFIT = "its formulas do not fit its task as read"
_MOST_COMBINATIONS = 64


class Task(Enum):
    """Where an instruction names several, the earlier is tried first."""

    COMMON_FACTOR = "common_factor"
    COMMON_MULTIPLE = "common_multiple"
    DIFFERENTIATE = "differentiate"
    INTEGRATE = "integrate"
    SOLVE = "solve"
    SQUARE_ROOT = "square_root"
    CUBE_ROOT = "cube_root"
    SUBTRACT = "subtract"
    ADD = "add"
    MULTIPLY = "multiply"
    DIVIDE = "divide"
    SQUARE = "square"
    CUBE = "cube"
    #: Any change of form: expanding, factoring, reducing or evaluating.
    SIMPLIFY = "simplify"


_RESULTS = {
    Task.COMMON_FACTOR: "the highest common factor",
    Task.COMMON_MULTIPLE: "the lowest common multiple",
    Task.DIFFERENTIATE: "the derivative",
    Task.INTEGRATE: "an integral",
    Task.SOLVE: "a solution",
    Task.SQUARE_ROOT: "the square root",
    Task.CUBE_ROOT: "the cube root",
    Task.SUBTRACT: "the difference",
    Task.ADD: "the sum",
    Task.MULTIPLY: "the product",
    Task.DIVIDE: "the quotient",
    Task.SQUARE: "the square",
    Task.CUBE: "the cube",
    Task.SIMPLIFY: "equal to the expression",
}
_POWERS = {Task.SQUARE: 2, Task.CUBE: 3}
_ROOTS = {Task.SQUARE_ROOT: 2, Task.CUBE_ROOT: 3}


@dataclass(frozen=True)
class Problem:
    task: Task
    given: tuple[Row, ...]
    answer: tuple[Row, ...]
    #: The formulas of the instruction, such as the values of the letters.
    stated: tuple[Row, ...] = ()
    has_remainder: bool = False
    has_alternatives: bool = False


@dataclass(frozen=True)
class Marking:
    verdict: Verdict
    #: What the answer is or is not, such as "the product".
    result: str
    #: Two trees that are equal if the answer is right, and hold each printed part once.
    sides: tuple[Node, Node] | None = None
    #: Why a failure is no more than a query.
    doubt: str = ""


def _worst(verdicts: Sequence[Verdict]) -> Verdict:
    return max(verdicts, key=[Verdict.PROVED, Verdict.CONFIRMED, Verdict.ERRATUM].index)


def _branches(node: Node) -> list[Node]:
    return [branch(node, False), branch(node, True)] if has_branches(node) else [node]


def _power(base: Node, exponent: int) -> Node:
    return Node("pow", (base, exact(exponent)))


def _is_value(row: Row) -> bool:
    return len(row) == 2 and row[0].kind == "sym" and row[0].value not in row[1].symbols


def _variable(names: frozenset[str], rows: Sequence[Row]) -> str:
    """The letter that the text names on its own, else the only one, else x."""
    named = {row[0].value for row in rows if len(row) == 1 and row[0].kind == "sym"} & names
    for choice in (named, names, names & {"x"}):
        if len(choice) == 1:
            return str(min(choice))
    raise Undecidable("it does not say which letter is the variable")


def _derivative(body: Node, variable: str) -> Node:
    return Node("deriv", (body, exact(1)), variable)


def _solutions(problem: Problem, letters: frozenset[str], count: int) -> dict[str, list[Node]]:
    """The values that the answer gives for each unknown."""
    found: dict[str, list[Node]] = {}
    if all(len(row) == 1 for row in problem.answer) and count > 1:
        if not len(problem.answer) == len(letters) == count:
            raise Undecidable(_UNFIT)
        # After x, y and z, custom goes on with u, v and w.
        order = sorted(letters, key=lambda name: (letters >= set("xyz") and name < "x", name))
        return {n: _branches(row[0]) for n, row in zip(order, problem.answer, strict=True)}
    name = ""
    for row in problem.answer:
        if len(row) > 1:
            spelled = str(row[0].value) if row[0].kind == "sym" else ""
            name = spelled if spelled in letters else spelled.partition("_")[0].rstrip("'")
        elif not name:
            name = _variable(letters - row[0].symbols, problem.given + problem.stated)
        if name not in letters or name in row[-1].symbols:
            raise Undecidable(_UNFIT)
        found.setdefault(name, []).extend(_branches(row[-1]))
    if len(found) != count or math.prod(map(len, found.values())) > _MOST_COMBINATIONS:
        raise Undecidable(_UNFIT)
    return found


def _satisfies(row: Row, solution: Mapping[str, Node], setting: Setting) -> Verdict:
    left, right = (substitute(side, solution) for side in row)
    try:
        verdict = agreement(left, product(right), setting)
    except Singular:
        raise
    except Undecidable:
        if not any(map(last_place, solution.values())):
            raise
        verdict = Verdict.ERRATUM
    if verdict != Verdict.ERRATUM or not any(map(last_place, solution.values())):
        return verdict
    # A rounded root is right if the equation changes sign within its last place.
    gap = difference(*row)
    if not gap.symbols <= solution.keys() or not all(v.closed for v in solution.values()):
        raise Undecidable("its root is rounded")
    ends = (
        [Node("add", (v, exact(step * last_place(v)))) for step in (-1, 1)]
        for v in solution.values()
    )
    gaps = [
        values(substitute(gap, dict(zip(solution, corner, strict=True))), frozenset())[0].real
        for corner in combinations(*ends)
    ]
    return Verdict.CONFIRMED if min(gaps) < 0 < max(gaps) else Verdict.ERRATUM


def _repeats_a_simple_root(equation: Row, name: str, roots: list[Node]) -> bool:
    distinct = len({root.key for root in roots})
    if distinct == len(roots):
        return False
    ring = Ring(difference(*equation))
    factors = ring.numerator.factor_squarefree()[1]
    return f"<{name}>" not in ring.atoms or distinct < sum(
        len(ring.coefficients(factor, f"<{name}>")) - 1 for factor, _ in factors
    )


def _solve(problem: Problem, setting: Setting) -> Marking:
    equations = [row for row in problem.given if len(row) == 2]
    others = [row for row in problem.given if len(row) != 2]
    if not equations or any(len(row) > 1 or row[0].kind != "sym" for row in others):
        raise Undecidable(_UNFIT)
    if any(side.kinds & {"deriv", "int", "pm", "mp"} for row in equations for side in row):
        raise Undecidable(_UNFIT)
    letters = symbols_in(*chain(*equations))
    found = _solutions(problem, letters, len(equations))
    verdicts: dict[Node, Verdict] = {}
    signs = (sum(p.kind in ("pm", "mp") for p in row[-1].walk()) for row in problem.answer)
    doubt = "its double signs may not go together" * (max(signs) > 1)
    for chosen in combinations(*found.values()):
        solution = dict(zip(found, chosen, strict=True))
        try:
            verdict = _worst([_satisfies(row, solution, setting) for row in equations])
        except Singular:
            verdict = Verdict.ERRATUM
            doubt = "it makes a denominator zero, which the author may allow"
        for value in chosen:
            if verdicts.get(value, Verdict.ERRATUM) == Verdict.ERRATUM:
                verdicts[value] = verdict
    verdict = _worst(list(verdicts.values()))
    if verdict != Verdict.ERRATUM and len(found) == 1:
        if _repeats_a_simple_root(equations[0], *next(iter(found.items()))):
            raise Undecidable("it gives one root twice, and leaves out another")
    return Marking(verdict, _RESULTS[Task.SOLVE], doubt=doubt)


def _common(task: Task, operands: list[Node], answer: Node) -> Marking:
    """Up to its sign."""
    ring = Ring(Node("add", (*operands, answer)))
    *polynomials, printed = quotients = [ring.quotient(node) for node in (*operands, answer)]
    if any(atom.kind != "sym" for atom in ring.atoms.values()) or any(
        not below.is_one() or above.is_zero() or any(c.q != 1 for c in above.coeffs())
        for above, below in quotients
    ):
        raise Undecidable("it is not made of polynomials in whole numbers")

    def content(polynomial: Any) -> int:
        return math.gcd(*(int(each.p) for each in polynomial.coeffs()))

    def combine(first: Any, second: Any) -> Any:
        monic = first.gcd(second)
        whole = monic * math.lcm(*(int(each.q) for each in monic.coeffs()))
        factor = whole / content(whole) * math.gcd(content(first), content(second))
        return factor if task == Task.COMMON_FACTOR else first * second / factor

    true = reduce(combine, (above for above, _ in polynomials))
    holds = printed[0] in (true, -true)
    return Marking(
        Verdict.PROVED if holds else Verdict.ERRATUM, _RESULTS[task], (ring.tree(true), answer)
    )


def _worked(task: Task, operands: list[Node]) -> Node:
    first, *rest = operands
    if not rest:
        return _power(first, _POWERS[task]) if task in _POWERS else first
    if task in (Task.ADD, Task.MULTIPLY):
        return Node("add" if task == Task.ADD else "mul", tuple(operands))
    if len(rest) == 1 and task in (Task.SUBTRACT, Task.DIVIDE):
        return difference(*operands) if task == Task.SUBTRACT else Node("frac", tuple(operands))
    raise Undecidable(_UNFIT)


def _compared(task: Task, worked: Node, answer: Node, rows: Sequence[Row]) -> tuple[Node, Node]:
    """A root is checked by its power, and an integral by its derivative."""
    while worked.kind == "group":
        worked = worked.args[0]
    if worked.kind == "int" and len(worked.args) == 1:
        return worked.args[0], _derivative(answer, worked.value)
    if any(len(part.args) == 1 for part in of_kind("int", worked)):
        raise Undecidable("its integral has no limits, and is part of a longer formula")
    if task == Task.INTEGRATE and "int" not in worked.kinds:
        return worked, _derivative(answer, _variable(worked.symbols, rows))
    if task == Task.DIFFERENTIATE and "deriv" not in worked.kinds:
        return _derivative(worked, _variable(worked.symbols, rows)), answer
    if task in _ROOTS and worked.kind != "root":
        worked = Node("root", (worked, exact(_ROOTS[task])))
    index = worked.args[1].key if worked.kind == "root" else ""
    whole = next((n for n in range(2, 10) if index in (str(n), exact(n).key)), 0)
    if whole and not last_place(answer) and (worked.symbols or has_branches(answer)):
        return worked.args[0], _power(answer, whole)
    return worked, answer


def _equal(worked: Node, answer: Node, setting: Setting) -> Verdict:
    pairs = zip(*(_branches(node) * 2 for node in (worked, answer)), strict=False)
    distinct = {(a.key, b.key): (a, b) for a, b in pairs}
    return _worst([agreement(a, b, setting) for a, b in distinct.values()])


def work_out(problem: Problem, setting: Setting) -> Marking:
    """Raises Undecidable where the formulas do not fit the task, or cannot be computed."""
    task, given = problem.task, list(problem.given)
    if not given or not problem.answer:
        raise Undecidable("it has no formula")
    if task == Task.SOLVE or (task == Task.SIMPLIFY and all(len(row) == 2 for row in given)):
        return _solve(problem, setting)
    if task in (Task.DIFFERENTIATE, Task.INTEGRATE):
        # "y = ..." only names the function, and a letter after it is the variable.
        given = [given[0][-1:], *(row for row in given[1:] if row[0].kind != "sym" or row[1:])]
    if any(len(row) > 1 and not _is_value(row) for row in given):
        raise Undecidable(_UNFIT)
    known = {row[0].value: row[1] for row in (*problem.stated, *given) if _is_value(row)}
    operands = [row[0] for row in given if len(row) == 1]
    answers = [row[-1] for row in problem.answer]
    # An answer in the very letters shows that their values were given for other exercises.
    if any(not answer.symbols.isdisjoint(known) for answer in answers):
        known = {}
    if known and task in (Task.DIFFERENTIATE, Task.INTEGRATE):
        raise Undecidable(_UNFIT)
    if not operands or any(not value.symbols.isdisjoint(known) for value in known.values()):
        raise Undecidable(_UNFIT)
    operands = [substitute(operand, known) for operand in operands]
    if task in (Task.COMMON_FACTOR, Task.COMMON_MULTIPLE):
        if len(operands) < 2 or len(answers) > 1:
            raise Undecidable(_UNFIT)
        return _common(task, operands, answers[0])
    if problem.has_remainder:
        if not (task == Task.DIVIDE and len(operands) == len(answers) == 2):
            raise Undecidable(_UNFIT)
        sides = [(operands[0], Node("add", (product(operands[1], answers[0]), answers[1])))]
    else:
        is_each = len(operands) == len(answers) > 1
        worked = [
            _worked(task, part) for part in ([[o] for o in operands] if is_each else [operands])
        ]
        worked *= len(answers) if problem.has_alternatives and not is_each else 1
        if len(worked) != len(answers):
            raise Undecidable(_UNFIT)
        rows = problem.given[1:] + problem.stated
        sides = [_compared(task, w, a, rows) for w, a in zip(worked, answers, strict=True)]
    if all(left.key == right.key for left, right in sides) and len(operands) == 1 and not known:
        raise Undecidable("its answer only repeats it")
    verdicts = [_equal(*each, setting) for each in sides]
    verdict = _worst(verdicts)
    is_plain = len(operands) == 1 and task in (Task.ADD, Task.SUBTRACT, Task.MULTIPLY, Task.DIVIDE)
    return Marking(
        verdict, _RESULTS[Task.SIMPLIFY if is_plain else task], sides[verdicts.index(verdict)]
    )
