"""The one evaluator: trees become a flat program, in whatever arithmetic is asked for.

An arithmetic tells for each node what is done, and to which operands. Intervals, floats, complex
balls and polynomials differ in nothing else.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Mapping
from contextlib import suppress
from copy import copy
from functools import lru_cache
from typing import Any

from derive.reading.formulas.nodes import Node

Operation = Callable[..., Any]
#: An operation and its operands; None, for the one operand as it is; or a value and no operands.
Step = tuple[Any, tuple[Node, ...]]
Arithmetic = Callable[[Node], Step]
#: The register to fill, the operation, and the registers of its operands.
Instruction = tuple[int, Operation, int, int | None]
#: As its operand, this hands an operation the place at which the program is run.
PLACE = (Node("place"),)
#: Floats that differ by less than this share are the same.
NOISE = 1e-9
FAILURES = (ArithmeticError, ValueError, TypeError)
TRANSPARENT = ("pos", "group", "about", "angle")
#: By kind of node, for any numbers that have Python's operators.
FIELD: dict[str, Operation | None] = {
    **dict.fromkeys(TRANSPARENT),
    "add": operator.add,
    "mixed": operator.add,
    "mul": operator.mul,
    "neg": operator.neg,
    "inv": lambda value: 1 / value,
    "frac": operator.truediv,
    "pow": operator.pow,
}
_CHAINED = ("add", "mixed", "mul")


def name_of(node: Node) -> str:
    """Under which an arithmetic lists its operation."""
    return node.value if node.kind == "call" else node.kind


class Program:
    """Each step fills one register from one or two others. A part that recurs is worked once."""

    def __init__(self, trees: tuple[Node, ...], arithmetic: Arithmetic) -> None:
        self._arithmetic = arithmetic
        #: The constants; the other registers are None until it runs.
        self._registers: list[Any] = [None]
        self._steps: list[Instruction] = []
        self.slots: dict[Node, int] = {PLACE[0]: 0}
        self.results = [self._compile(tree) for tree in trees]

    def _emit(self, operation: Operation, first: int, second: int | None = None) -> int:
        slot = len(self._registers)
        self._registers.append(None)
        self._steps.append((slot, operation, first, second))
        return slot

    def _compile(self, node: Node) -> int:
        if (slot := self.slots.get(node)) is not None:
            return slot
        operation, operands = self._arithmetic(node)
        if operands is PLACE:
            slot = self._emit(operation, 0)
        elif not operands:
            slot = len(self._registers)
            self._registers.append(operation)
        else:
            slot = self._compile(operands[0])
            if node.kind in _CHAINED or len(operands) == 2:
                for operand in operands[1:]:
                    slot = self._emit(operation, slot, self._compile(operand))
            elif len(operands) > 2:
                slot = self._emit(lambda first: [first], slot)
                for operand in operands[1:]:
                    slot = self._emit(
                        lambda some, more: [*some, more], slot, self._compile(operand)
                    )
                slot = self._emit(lambda values: operation(*values), slot)
            elif operation:
                slot = self._emit(operation, slot)
        self.slots[node] = slot
        return slot

    def fold(self) -> Program:
        """Take now the steps that do not depend on the place."""
        known, steps, self._steps = self._registers, self._steps, []
        for step in steps:
            _, _, first, second = step
            if known[first] is not None and (second is None or known[second] is not None):
                with suppress(*FAILURES):
                    take([step], known, ())
                    continue
            self._steps.append(step)
        return self

    def changed(self, changes: Mapping[Node, Operation]) -> Program:
        """With each change applied to its node's value."""
        other, slots = copy(self), self.slots
        more = [(slots[n], change, slots[n], None) for n, change in changes.items() if n in slots]
        other._steps = sorted(self._steps + more, key=operator.itemgetter(0))
        return other

    def after(self, node: Node) -> list[Instruction]:
        """The steps that depend on the node's value."""
        moved, steps = {self.slots[node]}, []
        for step in self._steps:
            if (step[2] in moved or step[3] in moved) and step[0] != self.slots[node]:
                moved.add(step[0])
                steps.append(step)
        return steps

    def run(self, at: Any, tolerated: tuple[type[Exception], ...] = ()) -> list[Any]:
        """All registers."""
        values = self._registers.copy()
        values[0] = at
        return take(self._steps, values, tolerated)

    def __call__(self, at: Any) -> Any:
        """The value of its first tree."""
        return self.run(at)[self.results[0]]


def take(
    steps: list[Instruction], values: list[Any], tolerated: tuple[type[Exception], ...]
) -> list[Any]:
    """Fill the registers. A failure that is tolerated gives NaN."""
    for slot, operation, first, second in steps:
        try:
            if second is None:
                values[slot] = operation(values[first])
            else:
                values[slot] = operation(values[first], values[second])
        except tolerated:
            values[slot] = math.nan
    return values


@lru_cache(maxsize=4096)
def program(tree: Node, arithmetic: Arithmetic) -> Program:
    return Program((tree,), arithmetic)


def finite_difference(function: Operation, centre: Any, order: int, step: Any) -> Any:
    """The derivative of that order, to within the square of the step."""
    terms = (
        (-1) ** k * math.comb(order, k) * function(centre + (order / 2 - k) * step)
        for k in range(order + 1)
    )
    return sum(terms) / step**order
