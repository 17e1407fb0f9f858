"""A proof must bite: which printed parts of a line could be wrong without its test showing it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from derive.basics.exact import Fraction
from derive.computing.consequence.equations import Equation, Point
from derive.computing.consequence.reduction import reduces_to_zero
from derive.computing.consequence.sampling import System
from derive.computing.programs import FAILURES
from derive.context.following.derivations import Derivation, Way
from derive.context.following.lines import Line
from derive.reading.formulas.nodes import Node, exact, product, unsigned

#: A part is multiplied by this, which no identity is likely to absorb.
_SLIP = Fraction(137, 100)
_AGREED = 1e-9


def _parts(left: Node, right: Node) -> Iterator[Node]:
    """Terms and exponents, at any depth; and each side, unless it is set equal to 0."""
    found = [] if "0" in (left.key, right.key) else [s for s in (left, right) if s.kind != "add"]
    for node in (*left.walk(), *right.walk()):
        found += node.args if node.kind == "add" else node.args[1:] if node.kind == "pow" else ()
    return (part for part in found if part.start >= 0 and unsigned(part)[1].key != "0")


def _times(tree: Node, factors: dict[int, Node]) -> Node:
    """With a factor on each of some parts, which are told by their identity."""
    inner = tree.with_args(tuple(_times(arg, factors) for arg in tree.args)) if tree.args else tree
    return product(factors[id(tree)], inner) if id(tree) in factors else inner


def _holds_at(equation: Equation, point: Point) -> bool:
    try:
        value, size = equation.residual(point)
    except FAILURES:
        return False
    return abs(value) <= _AGREED * (size if size > _AGREED else 1)


def _idle_at_points(goal: Equation, known: list[Equation]) -> list[Node]:
    """Each part gets a letter of its own for a factor, so that the line is compiled only once."""
    parts = {f"slip {id(part)}": part for part in _parts(goal.left, goal.right)}
    factors = {id(part): Node("sym", (), name) for name, part in parts.items()}
    marked = Equation(_times(goal.left, factors), _times(goal.right, factors))
    system, sound = System(known, goal.unknowns), dict.fromkeys(parts, complex(1))
    idle, is_tried = list(parts), False
    for number in range(4):
        if idle and (point := system.point(number)) and _holds_at(goal, point):
            slipped = ((name, {**point, **sound, name: complex(float(_SLIP))}) for name in idle)
            idle, is_tried = [name for name, at in slipped if _holds_at(marked, at)], True
    return [
        parts[name] for name in idle if is_tried and not _shows_at_a_root(parts[name], goal, known)
    ]


def _shows_at_a_root(part: Node, goal: Equation, known: list[Equation]) -> bool:
    """The points may all lie on one root, where only one factor of a product is tested."""
    if len(goal.unknowns) > 1 or goal.has_branches:
        return False
    slipped = (_times(side, {id(part): exact(2)}) for side in (goal.left, goal.right))
    return not all(reduces_to_zero(Equation(*slipped), known)) and all(reduces_to_zero(goal, known))


def _idle_in_solution(derivation: Derivation, target: Line) -> Iterator[Node]:
    """A solution's own constants may have any value, and a multiple of it may be one too."""
    given = frozenset().union(*(line.symbols for line in derivation.lines(target)[1:]))
    exponents = _exponents(target)
    for part in _parts(*target.trees):
        is_constant = "opaque" in part.kinds or not part.symbols <= given
        if part in exponents or not (is_constant or part in target.trees):
            factor = {id(part): exact(_SLIP)}
            left, right = (
                replace(side, node=_times(tree, factor))
                for side, tree in zip(target.sides, target.trees, strict=True)
            )
            if derivation.outcome(replace(target, sides=(left, right))).holds:
                yield part


def _exponents(line: Line) -> list[Node]:
    """Those that are numbers."""
    powers = (node for tree in line.trees for node in tree.walk() if node.kind == "pow")
    return [power.args[1] for power in powers if power.args[1].closed]


def untested(derivation: Derivation, target: Line, is_cited: bool) -> list[Node] | None:
    """The parts that a derivation which holds leaves untested. None if it is then worth nothing.

    The text may put in a value that makes a term vanish. But where other premises do that, they
    are of different cases, and agree only where the line says less than it seems to.
    """
    if derivation.way == Way.SOLVES:
        idle = list(_idle_in_solution(derivation, target))
        return None if any(part in idle for part in _exponents(target)) else idle
    goal, known = derivation.problem(target)
    idle = _idle_at_points(goal, known)
    values = [line.is_value for line in derivation.premises]
    is_put_in = bool(derivation.cases) or (any(values) and (is_cited or all(values)))
    is_tested = len(idle) < len(list(_parts(goal.left, goal.right)))
    is_meant = is_put_in and is_tested and set(idle).isdisjoint(target.trees)
    # An equation may happen to have the root 1, of which all powers are alike.
    is_unity = len(target.letters) == 1 and set(idle) <= set(_exponents(target))
    return idle if not idle or is_meant or is_unity else None
