"""What the printed numbers of an equation may stand for: themselves, a range, or an earlier result."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from itertools import islice

from derive.basics.exact import Fraction
from derive.computing.comparing import rounding
from derive.computing.comparing.findings import Setting
from derive.computing.evaluate import Point, Valuation, certain
from derive.computing.identity import is_complex
from derive.computing.intervals import Interval, Value, absolute, hull
from derive.computing.trees import free_symbols, numbers_in
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node

Literal = Callable[[Node], Value]


class Operands:
    def __init__(self, left: Node, right: Node, setting: Setting) -> None:
        self.left, self.right, self.setting = left, right, setting
        self.free, self.used = free_symbols((left, right), setting.definitions)
        self.symbolic = bool(self.free) or any(
            "apply" in side.kinds or is_complex(side) for side in (left, right)
        )

    def _rounded(self, node: Node) -> Value:
        """An operand is exact, unless the text computed it or it has many digits."""
        earlier = self.setting.earlier(node)
        if earlier:
            return earlier.unrounded
        value: Fraction = node.value.value
        return rounding.rounds_to(node.value) if rounding.is_rounded_operand(node.value) else value

    def _carried(self, node: Node) -> Value:
        earlier = self.setting.earlier(node)
        value: Value = earlier.true if earlier else node.value.value
        return value

    def _corrected(self, node: Node) -> Value:
        """As printed, but for the operands that an erratum has spoiled."""
        earlier = self.setting.earlier(node)
        value: Value = earlier.true if earlier and earlier.origin else node.value.value
        return value

    def _at(
        self, node: Node, point: Point | None, literal: Literal | None, as_printed: bool = False
    ) -> Value:
        definitions: Mapping[str, Node] = self.setting.definitions
        if as_printed:
            definitions = {**definitions, **self.setting.printed}
        return certain(node, Valuation(definitions, point, literal, self.setting.digits))

    def _origin(self, *sides: Node) -> str | None:
        """The erratum that an operand of these sides comes from."""
        earlier = (self.setting.earlier(number) for number in numbers_in(*sides))
        origins = [each.origin for each in earlier if each]
        origins += [self.setting.spoiled.get(name) for name in sorted(self.used)]
        return next(filter(None, origins), None)

    def _loose_numbers(self) -> dict[Node, Interval]:
        """The numbers that are new on the right and may be rounded values of what stood on the
        left.
        """
        old = {number.value.plain for number in numbers_in(self.left)}
        least = 2 if self.left.symbols and not self.symbolic else 3
        new = [
            n
            for n in numbers_in(self.right)
            if n.value.plain not in old and n.value.digits >= (3 if n.value.whole else 2)
        ]
        if not new or self.setting.exact:
            return {}
        parts: list[Value] = []
        if not self.symbolic:
            compound = (
                part
                for part in self.left.walk()
                if part.kind not in ("num", "pos", "neg", "group")
                and not part.kinds & {"int", "sum", "prod"}
            )
            for part in islice(compound, 60):
                try:
                    parts.append(absolute(self._at(part, None, None)))
                except Undecidable:
                    continue
        loose = {}
        for node in (node for node in new if node.value.value not in parts):
            number = node.value
            sources = [part for part in parts if rounding.gives_digits(part, number)]
            if sources:
                loose[node] = hull(number.value, *sources)
            # A whole number is taken as rounded only where it is put in for a symbol.
            if number.digits >= least and (
                not number.whole or (least == 2 and number.plain[-1] != "0")
            ):
                loose[node] = hull(rounding.rounds_to(number), *sources)
        return loose
