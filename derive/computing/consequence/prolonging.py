"""Further equations that come of some: their derivatives, instances and coefficients."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import lru_cache

from derive.computing.consequence.differentials import (
    TOTAL,
    Calculus,
    jet,
    letter_of,
    operators_of,
    unknown,
)
from derive.computing.consequence.equations import Equation
from derive.computing.normal_form import Ring, same_normal_form
from derive.computing.trees import leaves, substitute
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node, difference, exact

_MOST_EQUATIONS, _LARGEST = 14, 250
_VARIABLES = ("x", "z", "t", "y", "u", "n")


def varying_with(
    seen: frozenset[str],
    operators: Collection[str],
    equations: Sequence[Equation],
    calculus: Calculus,
) -> frozenset[str]:
    """A letter that is defined in terms of one that varies varies too."""
    varying = set(seen)
    for _ in equations:
        for each in equations:
            if each.subject and not calculus.letters(each.value).isdisjoint({*varying, *operators}):
                varying.add(letter_of(each.subject))
    return frozenset(varying)


@lru_cache(maxsize=512)
def differentiated(equation: Equation, operator: str, calculus: Calculus) -> Equation | None:
    """None if nothing in it varies."""
    if leaves(equation.left, equation.right) > _LARGEST:
        raise Undecidable("its derivatives grow too long")
    left, right = (calculus.derivative(side, operator) for side in (equation.left, equation.right))
    return Equation(left or exact(0), right or exact(0)) if left or right else None


def _missing(goal: Equation, known: Sequence[Equation], calculus: Calculus) -> list[list[str]]:
    """The operators that make each derivative in the goal of what the others have."""
    present = frozenset().union(*(each.unknowns for each in known))
    ways = []
    for name in sorted(goal.unknowns - present):
        wanted, letter = operators_of(name), letter_of(name)
        options = [operators_of(other) for other in present if letter_of(other) == letter]
        rests = [_without(wanted, have) for have in options]
        ways += sorted(filter(None, rests), key=len)[:1]
    integrals = [name for name in present - goal.unknowns if name.startswith("∫")]
    return ways or [[TOTAL]] * bool(integrals and any(map(operators_of, goal.unknowns)))


def _without(wanted: list[str], have: list[str]) -> list[str]:
    rest = list(wanted)
    for operator in have:
        if operator not in rest:
            return []
        rest.remove(operator)
    return rest


def prolonged(goal: Equation, known: list[Equation], calculus: Calculus) -> list[Equation]:
    """With as many of their derivatives as the goal needs. A value holds at one place only."""
    if not calculus.varying:
        return known
    made: dict[str, list[Equation]] = {
        "": [each for each in known if not (each.subject and len(each.unknowns) == 1)]
    }
    for operators in _missing(goal, known, calculus):
        for count, operator in enumerate(operators, 1):
            key, before = jet("", *operators[:count]), jet("", *operators[: count - 1])
            if key not in made:
                found = (differentiated(each, operator, calculus) for each in made[before])
                made[key] = list(filter(None, found))
    whole = [*known, *(each for key, group in made.items() if key for each in group)]
    if len(whole) > _MOST_EQUATIONS:
        raise Undecidable("it needs too many derivatives")
    return whole


def with_primes(goal: Equation, known: list[Equation], calculus: Calculus) -> list[Equation]:
    """With their derivatives, where y' is that of y. The variable is the one that has no prime."""
    names = goal.unknowns.union(*(each.unknowns for each in known))
    varying = frozenset(name for name in names if name + "'" in names)
    letters = frozenset().union(
        *(calculus.letters(side) for each in known for side in (each.left, each.right))
    )
    variable = next(
        (name for name in (*_VARIABLES, "s", "theta") if name in letters - varying), TOTAL
    )
    primes = {jet(name, variable): unknown(name + "'") for name in varying}
    found = (differentiated(each, variable, Calculus(calculus.atoms, varying)) for each in known)
    return known + [
        Equation(substitute(each.left, primes), substitute(each.right, primes))
        for each in found
        if each
    ]


def with_equal_values(goal: Equation, known: list[Equation], calculus: Calculus) -> list[Equation]:
    """With f(a) = f(x), where an equation says that x is a."""
    values = {
        each.subject: each.value
        for each in known
        if each.subject and each.subject not in calculus.atoms
    }
    present = frozenset().union(*(each.unknowns for each in known))
    wanted = {
        name: calculus.atoms[name]
        for name in sorted(goal.unknowns - present)
        if name in calculus.atoms
    }

    def valued(argument: Node) -> Node:
        return argument.rewrite(lambda part: values.get(part.value) if part.kind == "sym" else None)

    found = []
    for name in sorted(present | goal.unknowns) if values and wanted else ():
        if not (atom := calculus.atoms.get(name)) or not atom.function:
            continue
        for other, asked in wanted.items():
            is_like = (asked.function, len(asked.arguments)) == (atom.function, len(atom.arguments))
            if is_like and (name not in wanted or name < other):
                sides = map(valued, atom.arguments), map(valued, asked.arguments)
                if all(map(same_normal_form, *sides)):
                    found.append(Equation(unknown(other), unknown(name)))
    return known + found


def _put(node: Node, values: dict[str, Node], calculus: Calculus) -> Node:
    def rule(part: Node) -> Node | None:
        atom = calculus.atoms.get(letter_of(part.value)) if part.kind == "sym" else None
        if atom and not atom.letters.isdisjoint(values):
            if not atom.function or part.value not in calculus.atoms:
                raise Undecidable("nothing can be put into a part that has no value")
            arguments = tuple(each.rewrite(rule) for each in atom.arguments)
            return calculus.value_of(atom.function, arguments)
        if part.kind == "sym" and operators_of(part.value) and letter_of(part.value) in values:
            raise Undecidable("nothing can be put into a derivative")
        return values.get(part.value) if part.kind == "sym" else None

    return node.rewrite(rule)


def instances(goal: Equation, known: list[Equation], calculus: Calculus) -> list[Equation]:
    """With f(2) and f'(a), where the goal has those and an equation gives f(x)."""
    present = frozenset().union(*(each.unknowns for each in known))
    asked = [
        calculus.atoms[name] for name in sorted(goal.unknowns - present) if name in calculus.atoms
    ]
    found = []
    for definition in known if asked else ():
        head = calculus.atoms.get(definition.subject)
        if not head or not head.function or any(each.kind != "sym" for each in head.arguments):
            continue
        variables = [each.value for each in head.arguments]
        if definition.value.symbols and calculus.letters(definition.value).isdisjoint(variables):
            continue
        for atom in asked:
            order = len(atom.function) - len(head.function)
            if atom.function != head.function + "'" * order or len(atom.arguments) != len(
                variables
            ):
                continue
            if not definition.value.symbols or (order and len(variables) > 1):
                continue  # f(x) = 0 is an equation to solve.
            value = definition.value
            for _ in range(order):
                value = Calculus(calculus.atoms).derivative(value, variables[0]) or exact(0)
            value = _put(value, dict(zip(variables, atom.arguments, strict=True)), calculus)
            found.append(Equation(calculus.value_of(atom.function, atom.arguments), value))
    return [*known, *found]


def coefficients(identity: Equation, constants: frozenset[str]) -> list[Equation]:
    """What it says if it holds for all values of its variable."""
    variable = next((name for name in _VARIABLES if name in identity.unknowns - constants), None)
    ring = Ring(difference(identity.left, identity.right))
    if variable is None or any(
        a.kind != "sym" and variable in a.symbols for a in ring.atoms.values()
    ):
        raise Undecidable("it is no polynomial in one variable")
    rows = [row for row in ring.coefficients(ring.numerator, f"<{variable}>") if not row.is_zero()]
    if not rows or any(row.is_constant() for row in rows):
        raise Undecidable("it holds for no values of its constants, or for all")
    return [Equation(ring.tree(row), exact(0)) for row in rows]
