"""Random points at which some equations hold together, and what another equation does there."""

from __future__ import annotations

import cmath
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations
from random import Random

from derive.computing.consequence.differentials import operators_of
from derive.computing.consequence.equations import Equation, Point
from derive.computing.linear import least_change
from derive.computing.programs import FAILURES

_SOLVED, _AGREED, _NEAR = 1e-13, 1e-9, 0.03
_MOST_STEPS, _MOST_TOGETHER = 16, 4
_ENOUGH, _MOST_POINTS = 3, 8
_TINY = 1e-7


@lru_cache(maxsize=1 << 16)
def _start(name: str, number: int) -> float:
    draw = Random(f"{number} {name}".encode(errors="replace")).random()
    return (0.55 + draw) if number % 2 == 0 else 0.2 * 12**draw


def _solve_for(name: str, equation: Equation, point: Point) -> bool:
    """By the secant method where it is linear, and else through three points by a linear fraction."""
    x = point[name]
    tried: list[tuple[complex, complex]] = []
    for step in range(_MOST_STEPS):
        point[name] = x
        value, size = equation.residual(point)
        if abs(value) <= _SOLVED * size:
            return True
        tried.append((x, value))
        if step == 0 or (step == 1 and name not in equation.linear):
            x = x * 1.11 + 0.03
        elif name in equation.linear:
            before, earlier = tried[-2]
            x -= value * (x - before) / (value - earlier)
        else:
            (a, at_a), (b, at_b) = tried[-3:-1]
            x += (
                (x - a)
                * (x - b)
                * value
                * (at_a - at_b)
                / ((x - a) * (at_b - value) * at_a - (x - b) * (at_a - value) * at_b)
            )
        if abs(x) > 1e12:
            return False
        x = 0.0 if abs(x) < 1e-15 else x
    return False


def _solve_together(equations: Sequence[Equation], point: Point) -> bool:
    """By Newton's method. It gives up as soon as the equations seem to contradict each other."""
    names = sorted(frozenset().union(*(each.unknowns for each in equations)))
    best, stalls = cmath.inf, 0
    for _ in range(_MOST_STEPS):
        residuals = [each.residual(point) for each in equations]
        error = max(abs(value) / (size or 1) for value, size in residuals)
        if error <= 10 * _SOLVED:
            return True
        stalls += error > 0.7 * best
        best = min(best, error)
        if stalls > 3:
            return False
        rows: list[list[complex]] = [[] for _ in equations]
        for name in names:
            here = point[name]
            point[name] = here + _TINY
            for row, each, (value, _) in zip(rows, equations, residuals, strict=True):
                row.append(
                    (each.residual(point)[0] - value) / _TINY if name in each.unknowns else 0
                )
            point[name] = here
        changes = least_change(rows, [value for value, _ in residuals], 100 * _TINY)
        for name, change in zip(names, changes, strict=True):
            point[name] += change
    return False


@lru_cache(maxsize=4096)
def _solution(
    core: tuple[Equation, ...], order: tuple[tuple[Equation, str], ...], number: int, turn: complex
) -> Point | None:
    """It is kept: a later line, or a slip of this one, then costs one evaluation to reject."""
    together = frozenset().union(*(each.unknowns for each in core))
    names = together.union(*(each.unknowns for each, _ in order))
    point: Point = {name: _start(name, number) for name in names}
    try:
        if core:
            for name in together:
                point[name] *= turn
            if len(core) > _MOST_TOGETHER or not _solve_together(core, point):
                return None
            # Equations for two different cases agree where everything vanishes.
            if any(abs(point[name]) < 1e-4 for name in together):
                return None
        for equation, name in order:
            point[name] *= turn
            if name == equation.subject:
                point[name] = equation.subject_at(point)
            elif not _solve_for(name, equation, point):
                return None
    except FAILURES:
        return None
    return point


class System:
    """Equations in an order in which each gives one more unknown, after those that must be solved
    together.
    """

    def __init__(self, equations: Sequence[Equation], wanted: frozenset[str]) -> None:
        self.equations = equations
        uses = Counter(name for each in equations for name in each.unknowns)
        self.wanted = wanted
        self.order: list[tuple[Equation, str]] = []
        self.core = list(equations)
        while self.core:
            # Solving for an unknown that matters keeps a factor of both sides from being made zero.
            choices = [
                (name == each.subject, name in wanted, name, index)
                for index, each in enumerate(self.core)
                for name in each.unknowns
                if uses[name] == 1
                and not (
                    name not in wanted and name in each.left.symbols and name in each.right.symbols
                )
            ]
            if not choices:
                break
            *_, name, index = best = max(choices)
            if not best[0]:
                *_, name, index = max(choices, key=lambda c: (c[2] in self.core[c[3]].linear, c))
            self.order.insert(0, (self.core.pop(index), name))
            uses.subtract(self.order[0][0].unknowns)
        self.is_linear = not self.core and all(
            name == each.subject or name in each.linear for each, name in self.order
        )

    def point(self, number: int, turn: complex = 1) -> Point | None:
        """`turn` moves the first guess of what is solved for, so as to reach its other roots."""
        found = _solution(tuple(self.core), tuple(self.order), number, turn)
        if found is None:
            return None
        return {name: _start(name, number) for name in self.wanted.difference(found)} | found


@dataclass(frozen=True)
class Trial:
    holds: bool
    #: Where it fails, if the equations hold there.
    point: Point | None = None
    #: It fails by no more than rounding could explain.
    is_near: bool = False


def is_real(point: Point) -> bool:
    return all(abs(value.imag) <= 1e-11 * abs(value) for value in point.values())


def _error(target: Equation, point: Point, system: System) -> float | None:
    try:
        value, size = target.residual(point)
    except FAILURES:
        return None
    if not cmath.isfinite(value):
        return None
    # 0 = 0 says something only if it is printed so, and a premise sets its terms to zero.
    if size < 1e-12:
        is_set = any(each.right.key == "0" for each in system.equations)
        return 0 if is_set and "0" in (target.left.key, target.right.key) else None
    is_product = target.right.key == "0" and target.left.kind != "add"
    return abs(value) / (1 if is_product else size)


def _is_vacuous(target: Equation, system: System, first: Point, second: Point) -> bool:
    """It holds only because some of its letters do not matter or do not vary there, or because
    premises of different cases agree where a letter is 0 or 1, or is another letter.
    """
    for each in system.equations:
        fixed = {name for name in each.unknowns if abs(first[name] - second[name]) < 1e-9}
        forced = fixed - {other.subject for other in system.equations}
        if fixed != each.unknowns and any(
            abs(first[name] ** 3 - first[name]) < 1e-9 for name in forced
        ):
            return True
    if target.right.key != "0" and any(
        operators_of(name) and abs(first[name]) < 1e-12 for name in target.unknowns
    ):
        return True
    if not any(each.left.kind == each.right.kind == "sym" for each in (target, *system.equations)):
        free = [first[name] for name in target.unknowns if abs(first[name] - second[name]) > 1e-9]
        if any(abs(one - other) < 1e-9 for one, other in combinations(free, 2)):
            return True
    sole = target.left.symbols ^ target.right.symbols if system.equations else frozenset()
    # A factor of both sides of a premise may be left standing above and below the line.
    sole = sole.difference(*(each.left.symbols & each.right.symbols for each in system.equations))
    # A differential may be a factor of every term.
    alone = [name for name in sole if target.right.key != "0" or not operators_of(name)]
    errors = (_error(target, first | {name: first[name] + 0.37}, system) for name in alone)
    return any(error is not None and error <= _AGREED for error in errors)


def try_on(target: Equation, premises: Sequence[Equation]) -> Trial:
    """Whether the target holds wherever the premises do. Roots are taken to be of positive values."""
    system = System(premises, target.unknowns)
    for_positive = any(each.has_branches for each in (target, *premises))
    agreed, failure = list[Point](), None
    for number in range(_MOST_POINTS):
        if number >= 2 + for_positive and not agreed:
            break
        turns = (1, 1 + 0.4j) if number % 2 and not system.is_linear and not for_positive else (1,)
        point = next(filter(None, (system.point(number, turn) for turn in turns)), None)
        error = _error(target, point, system) if point else None
        if point is None or error is None:
            continue
        if error <= _AGREED:
            agreed.append(point)
            if len(agreed) == _ENOUGH:
                break
        elif not for_positive or (is_real(point) and all(v.real >= 0 for v in point.values())):
            return Trial(False, None if agreed else point, error < _NEAR)
        else:
            failure = failure or point
    if len(agreed) < _ENOUGH or _is_vacuous(target, system, *agreed[:2]):
        return Trial(False, None if agreed else failure)
    for number, turn in enumerate(
        () if for_positive or system.is_linear else (-1, -3 + 1j, 40 + 9j)
    ):
        if (point := system.point(number, turn)) and (_error(target, point, system) or 0) > 1e-6:
            return Trial(False)
    return Trial(True)
