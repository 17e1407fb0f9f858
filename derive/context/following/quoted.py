"""Hold each operand of a line of numbers against the letter that it stands for."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cache

from derive.basics.exact import Fraction
from derive.computing.comparing.alignment import aligned
from derive.computing.slips.catalogue import Cause
from derive.computing.slips.confusions import digit_slip, respell
from derive.computing.slips.edits import Print, Slip
from derive.context.following.in_force import NO_VALUE, InForce, Value, size_of
from derive.reading.formulas.nodes import Node, is_bare_number
from derive.reading.numerals import Numeral, fixed
from derive.reading.statements import Statement
from derive.reading.tokens import Splice

#: A shorter number is not told from another by its digits, and may be rounded freely.
_ROUNDED = 0.05


@dataclass(frozen=True)
class Operand:
    """A printed number, and the part of the formula that it stands for."""

    node: Node
    part: Node
    #: What that part comes to, if it is known.
    size: float
    #: Where the part is a letter.
    value: Value | None

    @property
    def power(self) -> int:
        """Of ten, by which it is larger, as in another unit."""
        ratio = abs(size_of(self.node) / self.size) if self.size else 0
        return round(math.log10(ratio)) if 0 < ratio < math.inf else 0

    @property
    def stated(self) -> Numeral | None:
        """The number as the text gave it."""
        return self.value.number if self.value else self.part.value if self.is_constant else None

    @property
    def is_constant(self) -> bool:
        return self.part.kind == "num"

    @property
    def agrees(self) -> bool:
        """But for rounding, and for a power of ten."""
        scale = 10.0**self.power
        error = abs(abs(size_of(self.node)) - abs(self.size) * scale)
        own = float(self.node.value.step) if self.node.kind == "num" else 0
        if self.node.kind == "num" and self.node.value.whole and self.node.value.digits > 2:
            own *= 10 ** (len(self.node.value.plain) - len(self.node.value.plain.rstrip("0")))
        given = float(self.stated.step) * scale if self.stated and not self.is_constant else 0
        slack = max(own, given, 0 if self.stated else 0.005 * abs(self.size) * scale)
        return error <= 1e-9 * abs(self.size) * scale or error < min(
            0.999 * slack, _ROUNDED * abs(self.size) * scale
        )

    @property
    def differs(self) -> bool:
        return math.isfinite(self.size) and not self.agrees

    def correction(self, source: Print, power: int | None = None) -> Slip | None:
        """The number that the text gave in its place, times that power of ten or else the nearest."""
        if not self.stated:
            return None
        power = self.power if power is None else power
        right = self.stated.value * Fraction(10) ** power
        plain, node = fixed(right, max(self.stated.places - power, 0)), self.node
        if right == node.value.value:
            return None
        cause = digit_slip(node.value.plain, plain) or Cause.OTHER_NUMBER.of()
        text = respell(source.of(node), plain, source.decimal)
        return Slip((Splice(node.start, node.end, text),), *cause, "digit", node, float(right))


def operands(statement: Statement, index: int, force: InForce) -> list[Operand]:
    """Of the side at that index, by the formula before it in its chain or the one for its letter."""
    numbers, position = statement.sides[index].node, force.book.positions.get(statement)
    if not numbers or not numbers.closed or is_bare_number(numbers) or position is None:
        return []

    @cache
    def operand(part: Node, number: Node) -> Operand:
        values = {name: force.value(name, position) for name in part.symbols}
        size = size_of(part, {name: each.size for name, each in values.items() if each})
        is_known = not any(each and "angle" in each.tree.kinds for each in values.values())
        value = values[part.value] if part.kind == "sym" else None
        return Operand(number, part, size if is_known else math.nan, value)

    def agreement(part: Node, number: Node) -> int:
        each = operand(part, number)
        return each.agrees - each.differs

    before = [side.node for side in statement.sides[:index] if side.node and side.node.symbols]
    own = [side for side in before if side.args and not side.kinds & NO_VALUE][::-1]
    heads = [side.value for side in before if side.kind == "sym"]
    earlier = [each.right for head in heads for each in force.giving(head, position)]
    best: tuple[int, list[Operand]] = 0, []
    for formula in [*own, *(each for each in earlier if each.args)]:
        pairs = aligned(formula, numbers, agreement) or []
        # A formula from elsewhere must show by its values that it is the one.
        score = sum(agreement(*pair) for pair in pairs) + 2 * (formula in own)
        if len(pairs) > 1 and score > best[0]:
            best = score, [operand(*pair) for pair in pairs]
    return [each for each in best[1] if each.node.kind == "num"]
