"""For a false equation: what value would each part need, for the equation to be true?

One pass up and one pass down answer that for every node, in floats. This only sifts candidate
edits; whatever passes is judged again exactly.
"""

from __future__ import annotations

import math
import operator
from bisect import bisect_left
from collections.abc import Mapping
from copy import copy
from functools import cache, lru_cache, partial
from itertools import islice

from derive.basics.exact import Fraction
from derive.computing.comparing import rounding
from derive.computing.comparing.findings import Setting
from derive.computing.evaluate import Point, Valuation, evaluate
from derive.computing.floats import functions_of
from derive.computing.intervals import middle
from derive.computing.programs import (
    FAILURES,
    FIELD,
    NOISE,
    PLACE,
    TRANSPARENT,
    Instruction,
    Operation,
    Step,
    name_of,
    program,
    take,
)
from derive.computing.trees import of_kind, whole_symbols
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node, all_whole, exact

Ranges = list[tuple[float, float]]
#: As the change to a node, this turns its sign.
NEGATED = math.inf
_FAILURES = (Undecidable, *FAILURES)


def _span(first: float, second: float) -> tuple[float, float]:
    return (first, second) if first <= second else (second, first)


def _slack(left: Node, right: Node) -> float:
    """The relative error that rounding of the printed numbers may leave."""
    slack = NOISE if all_whole(left, right) else 3e-3
    result = rounding.result_of(right) or rounding.result_of(left)
    if (
        result
        and result[0].value.value
        and (result[0].value.digits > 2 or left.closed or right.closed)
    ):
        accepted = rounding.accepted_range(result[0].value)
        slack += float(accepted.high / result[0].value.value) - 1
    return min(slack, 0.6)


def _root(radicand: float, index: float) -> float:
    sign = -1 if radicand < 0 and index % 2 == 1 else 1
    return sign * math.pow(sign * radicand, 1 / index)


_OPERATIONS = {
    **FIELD,
    **functions_of(math),
    # A bracket may be changed apart from what it holds, so it needs a register of its own.
    **dict.fromkeys(TRANSPARENT, operator.pos),
    "pow": math.pow,
    "root": _root,
    "ln": math.log,
    "abs": abs,
}


@lru_cache(maxsize=64)
def _exactly(node: Node, scene: Scene, *parts: float) -> float:
    if node.value in ("factorial", "binomial") and parts and abs(parts[-1]) > 170:
        return math.nan
    plain = node.with_args(tuple(exact(Fraction(part)) for part in parts)) if parts else node
    return float(middle(evaluate(plain, scene.valuation)))


def _real(node: Node) -> Step:
    """The arithmetic of real floats, whose place is a scene."""
    if node.kind == "sym":
        return lambda scene: scene.own(node.value), PLACE
    if node.kind == "num":
        return lambda _: float(node.value.value), PLACE
    if not node.args or node.kind in ("int", "sum", "prod", "opaque"):
        return lambda scene: scene.whole(node), PLACE
    if operation := _OPERATIONS.get(name_of(node)):
        return operation, node.args
    return partial(_exactly, node), (*PLACE, *node.args)


class Scene:
    """An equation at one random point."""

    def __init__(self, left: Node, right: Node, setting: Setting, number: int) -> None:
        self.left, self.right = left, right
        point = Point("probe", number, setting.positive, setting.whole | whole_symbols(left, right))
        self.valuation = Valuation(setting.definitions, point, digits=20)
        self.slack = _slack(left, right)
        self.interpret = setting.interpret
        self._sorted: dict[tuple[str, ...], list[tuple[float, str]]] = {}
        self.whole = cache(lambda node: _exactly(node, self))
        self.own = cache(lambda name: float(middle(self.valuation.symbol(name))))
        #: The value of a symbol that an edit would put into the print.
        self.symbol = cache(self._symbol)

    @classmethod
    def where_defined(cls, left: Node, right: Node, setting: Setting) -> Scene:
        """At the first of a few points at which both sides have a value; positive ones first."""
        # Letters in an exponent make one term swamp the others, unless their values are small.
        steep = any(part.args[1].symbols for part in of_kind("pow", left, right))
        for number in sorted(range(24), key=lambda n: (n % 4 >= 2, n // 4, n % 2 == steep)):
            scene = cls(left, right, setting, number)
            if (left.closed and right.closed) or scene.is_defined:
                break
        return scene

    @property
    def is_defined(self) -> bool:
        return math.isfinite(self.value(self.left) - self.value(self.right))

    def with_sides(self, left: Node, right: Node) -> Scene:
        """Another equation at the same point, which saves working the model out again."""
        other = copy(self)
        other.left, other.right, other.slack = left, right, _slack(left, right)
        return other

    def symbols_in(self, pool: tuple[str, ...], ranges: Ranges) -> list[str]:
        """The symbols of the pool whose values lie in the ranges."""
        if pool not in self._sorted:
            self._sorted[pool] = sorted(
                (value, name) for name in pool if not math.isnan(value := self.symbol(name))
            )
        entries = self._sorted[pool]
        return [
            name
            for low, high in ranges
            for _, name in entries[
                bisect_left(entries, (low,)) : bisect_left(entries, (high, "\uffff"))
            ]
        ]

    def _symbol(self, name: str) -> float:
        try:
            factor = Node("mul", (Node("sym", (), name),))
            read = self.interpret(factor) if self.interpret else factor
            return float(middle(evaluate(read, self.valuation)))
        except _FAILURES:
            return math.nan

    def value(self, node: Node) -> float:
        steps = program(node, _real)
        return float(steps.run(self, _FAILURES)[steps.results[0]])


class Probe:
    """A scene with some nodes changed."""

    def __init__(self, scene: Scene, changes: Mapping[Node, float] | None = None) -> None:
        self.scene, self.changes = scene, changes or {}
        edits: dict[Node, Operation] = {
            part: operator.neg if new == NEGATED else partial(lambda new, _: new, new)
            for part, new in self.changes.items()
        }
        sides = [program(side, _real) for side in (scene.left, scene.right)]
        sides = [side.changed(edits) for side in sides] if edits else sides
        self._runs = [(side, side.run(scene, _FAILURES)) for side in sides]
        self.first, self.second = (float(found[side.results[0]]) for side, found in self._runs)
        #: Of every part, down to those that are replaced.
        self.values: dict[Node, float] = {
            part: found[slot] for side, found in self._runs for part, slot in side.slots.items()
        }
        del self.values[PLACE[0]]
        for part in (part for part, new in self.changes.items() if new != NEGATED):
            for inner in islice(part.walk(), 1, None):
                self.values.pop(inner, None)
        self._wanted: dict[Node, Ranges] | None = None
        self._after: dict[tuple[int, Node], list[Instruction]] = {}

    @property
    def balanced(self) -> bool:
        return self._agree(self.first, self.second)

    def _agree(self, first: float, second: float) -> bool:
        size = max(abs(first), abs(second), 1e-3 if 0 in (first, second) else 0)
        return abs(first - second) <= self.scene.slack * size

    def wanted(self, node: Node) -> Ranges | None:
        """The ranges that would make the equation true; None below a function that we do not
        invert.
        """
        if self._wanted is None:
            self._wanted = {}
            for side, target in ((self.scene.left, self.second), (self.scene.right, self.first)):
                reach = self.scene.slack * abs(target) + 1e-12 * (
                    abs(self.first) + abs(self.second)
                )
                self._descend(side, [(target - reach, target + reach)], self._wanted)
                if result := rounding.result_of(side):
                    step = float(result[0].value.step)
                    self._wanted[result[0]] = [
                        (low - step, high + step) for low, high in self._wanted.get(result[0], [])
                    ]
        return self._wanted.get(node)

    def _side_with(self, index: int, node: Node, value: float) -> float:
        """Only what depends on the node is worked again."""
        side, found = self._runs[index]
        if node in side.slots:
            if (steps := self._after.get((index, node))) is None:
                steps = self._after[index, node] = side.after(node)
            found = found.copy()
            found[side.slots[node]] = value
            take(steps, found, _FAILURES)
        return float(found[side.results[0]])

    def fits(self, node: Node, value: float) -> bool:
        ranges = self.wanted(node)
        if ranges is None:
            return self._agree(self._side_with(0, node, value), self._side_with(1, node, value))
        return bool(ranges) and (
            ranges[0][0] <= value <= ranges[0][1]
            or (len(ranges) > 1 and any(low <= value <= high for low, high in ranges))
        )

    def _descend(self, node: Node, ranges: Ranges, wanted: dict[Node, Ranges]) -> None:
        wanted[node] = ranges = [span for span in ranges if span[0] <= span[1]]
        if not node.args or node.args[0] not in self.values:
            return
        if self.changes.get(node) == NEGATED:
            ranges = [(-high, -low) for low, high in ranges]
        parts = [self.values[arg] for arg in node.args]
        for index, arg in enumerate(node.args):
            try:
                inner = _inverse(node.kind, parts, index, ranges)
            except (ArithmeticError, ValueError):
                inner = None
            if inner is not None:
                self._descend(arg, inner, wanted)


def _inverse(kind: str, parts: list[float], index: int, ranges: Ranges) -> Ranges | None:
    if kind in TRANSPARENT or not ranges:
        return ranges
    if kind == "neg":
        return [(-high, -low) for low, high in ranges]
    others = parts[:index] + parts[index + 1 :]
    if kind in ("add", "mixed"):
        rest = sum(others)
        noise = 1e-12 * sum(map(abs, others))
        return [(low - rest - noise, high - rest + noise) for low, high in ranges]
    if kind == "mul" or (kind == "frac" and index == 0):
        rest = math.prod(others) if kind == "mul" else 1 / parts[1]
        return [_span(low / rest, high / rest) for low, high in ranges] if rest else []
    if kind in ("inv", "frac"):
        above = parts[0] if kind == "frac" else 1
        return [_span(above / low, above / high) for low, high in ranges if low * high > 0]
    if kind == "pow" and index == 1 and 0 < parts[0] != 1:
        return [
            _span(math.log(low, parts[0]), math.log(high, parts[0]))
            for low, high in ranges
            if low > 0
        ]
    if kind == "pow" and index == 1:
        return [
            (order, order)
            for order in range(2, 10)
            if any(low <= parts[0] ** order <= high for low, high in ranges)
        ]
    if kind == "root" and index == 1 and parts[0] > 0:
        return _inverse("inv", [1], 0, _inverse("pow", parts, 1, ranges) or [])
    if kind in ("pow", "root") and index == 0 and parts[1] > 0:
        order = 1 / parts[1] if kind == "pow" else parts[1]
        odd = parts[1] % 2 == 1
        found = [
            (
                math.copysign(abs(low) ** order, low) if odd else max(low, 0) ** order,
                math.copysign(abs(high) ** order, high),
            )
            for low, high in ranges
            if odd or high > 0
        ]
        return found + [(-high, -low) for low, high in found if kind == "pow" and parts[1] % 2 == 0]
    return None
