"""Whether a printed equation is a standard result in other letters, or one slip from it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

from derive.computing.floats import floating
from derive.computing.programs import FAILURES, Step, program
from derive.computing.slips.catalogue import Cause
from derive.computing.slips.confusions import digit_slip, respell
from derive.computing.slips.edits import Print, Slip
from derive.computing.trees import adjacent_factors, nodes_in, with_parents
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node, is_vulgar_fraction
from derive.reading.tokens import Splice

KINDS = frozenset(
    "sym num exact const add mul pos neg pm mp inv frac pow root group about angle call mixed".split()
)
_EXACT = 1e-8
#: A rounded coefficient may be this far off, as 0.1 is for π/32.
_ROUNDED = 0.03
#: Such a factor comes of units, not of a slip.
_UNITS = (10, 12, 100, 144, 1000, 1728)


def coefficients_in(*sides: Node) -> list[Node]:
    """Their numbers, but for exponents."""
    parts = with_parents(*sides)
    return [node for node, parent in parts if node.kind == "num" and not _is_exponent(node, parent)]


def telling_features(*sides: Node, only_rare: bool = False) -> int:
    """How far its form sets it apart from a bare a = b c: by π, numbers, powers, roots and sums."""
    digits = [node.key.replace(".", "").strip("0") for node in coefficients_in(*sides)]
    rare = sum(each not in ("", "1", "2") for each in digits)
    kinds = [node.kind for node in nodes_in(*sides)]
    if only_rare:
        return rare + ("const" in kinds)
    others = sum(kind in ("const", "pow", "root", "add", "call") for kind in kinds)
    return min(others + rare + ("2" in digits) + any(len(each) > 1 for each in digits), 4)


def _unsigned(node: Node) -> Step:
    if node.kind == "const" and node.value == "i":
        return math.nan, ()
    return (None, node.args) if node.kind in ("pm", "mp") else floating(node)


def _value(tree: Node, letters: Mapping[str, float], edit: Mapping[Node, Node | float]) -> complex:
    if not edit:
        return complex(program(tree, _unsigned)(letters))
    changes = {
        node: lambda _, new=new: _value(new, letters, {}) if isinstance(new, Node) else new
        for node, new in edit.items()
    }
    value: complex = program(tree, _unsigned).changed(changes)(letters)
    return value


def _is_whole(value: float) -> bool:
    return abs(value - round(value)) < _EXACT * value


def _is_exponent(node: Node, parent: Node | None) -> bool:
    return parent is not None and parent.kind in ("pow", "root") and parent.args[1] is node


@dataclass(frozen=True)
class Comparison:
    """An equation with the values that a result gives its letters. Signs are a convention."""

    left: Node
    right: Node
    points: Sequence[Mapping[str, float]]

    def _ratio(self, point: Mapping[str, float], edit: Mapping[Node, Node | float]) -> float:
        try:
            return abs(_value(self.right, point, edit) / _value(self.left, point, edit))
        except (*FAILURES, KeyError, Undecidable):
            return math.nan

    def holds(self, edit: Mapping[Node, Node | float] | None = None) -> bool:
        return all(abs(self._ratio(point, edit or {}) - 1) < _EXACT for point in self.points)

    def depends_on(self, letter: str) -> bool:
        point = self.points[0]
        moved = self._ratio({**point, letter: 1.1 * point[letter]}, {})
        return not abs(moved - self._ratio(point, {})) < _EXACT

    def _is_steady(self, within: float) -> bool:
        """The sides are that near to each other at every point."""
        return all(abs(self._ratio(point, {}) - 1) < within for point in self.points)

    @property
    def is_near(self) -> bool:
        """Near enough for a rounded coefficient to be the cause, even under a power."""
        return self._is_steady(4 * _ROUNDED)

    def _parts(self) -> Iterator[tuple[Node, Node | None]]:
        return with_parents(self.right, *[self.left] * (self.left.kind != "sym"))

    def _coefficients(self) -> Iterator[tuple[Node, float]]:
        """Each printed number that another would put right, with that other."""
        for node, parent in self._parts():
            if node.kind != "num" or _is_exponent(node, parent) or not node.value.value:
                continue
            old = _value(node, {}, {}).real
            first, second = (self._ratio(self.points[0], {node: old * k}) for k in (1, 1.01))
            if not (first > 0 and second > 0) or first == second:
                continue
            # The ratio is linear in the number, or in its reciprocal, or the root of such a one.
            for outer, inner in product((1, -1, 2, -2, 0.5, -0.5), (1, -1)):
                try:
                    step = (1 - first**outer) / (second**outer - first**outer)
                    new = old * (1 + step * (1.01**inner - 1)) ** inner
                except ArithmeticError:
                    continue
                if 0 < new < 1e9 and self.holds({node: new}):
                    yield node, new
                    break

    def is_rounded(self) -> bool:
        """It holds but for the rounding of its longest number. Nobody writes 385 for 384."""
        found = list(self._coefficients())
        if not found or any(_is_whole(new) for _, new in found):
            return False
        node, new = max(found, key=lambda each: (not each[0].value.whole, each[0].value.value))
        # A table's 0.0130 may be cut short.
        slack = float(node.value.step) * (0.5 if node.value.whole else 1)
        return abs(float(node.value.value) - new) < min(slack, _ROUNDED * new)

    def is_close(self) -> bool:
        """It may be a rough form, used on purpose."""
        return self._is_steady(_ROUNDED) and not any(
            _is_whole(new) for _, new in self._coefficients()
        )

    def _of_numbers(self, source: Print) -> Iterator[Slip]:
        fractions = {n: p for n, p in self._parts() if p and is_vulgar_fraction(p)}
        for node, new in self._coefficients():
            # Nobody writes 24/8 for 3.
            if node in fractions and _is_whole(abs(_value(fractions[node], {}, {node: new}))):
                continue
            old, plain = float(node.value.value), node.value.plain
            right = f"{new:.{node.value.places}f}"
            known = digit_slip(plain, right) if right != plain else None
            is_whole = _is_whole(new) and node.value.whole
            is_unit = any(math.isclose(max(old / new, new / old), unit) for unit in _UNITS)
            is_fine = len(right.replace(".", "").lstrip("0")) > 1
            if (is_whole and (known or not is_unit)) or (known and is_fine):
                text = respell(source.of(node), right, source.decimal)
                cause, cost = known or Cause.OTHER_COEFFICIENT.of(plain, right)
                cost += 2 * (not is_whole) + 3 * (plain == "1")
                yield Slip((_replacing(node, text, source),), cause, cost, "digit")

    def _of_powers(self, source: Print) -> Iterator[Slip]:
        for node, parent in self._parts():
            if node.kind == "pow" and node.args[1].kind == "num":
                base, exponent = node.args
                for power in (2, 3, 4, 5):
                    if self.holds({exponent: power}):
                        splice = Splice(exponent.start, exponent.end, str(power))
                        yield Slip((splice,), *Cause.EXPONENT.of(exponent.key, power), "exponent")
                if base.start == node.start and self.holds({exponent: 1}):
                    yield Slip.of(Cause.EXPONENT_ADDED, (base.end, node.end, ""))
            elif node.kind in ("sym", "const", "group") and not (parent and parent.kind == "pow"):
                for power in (2, 3, 4):
                    if self.holds({node: Node("pow", (node, Node("exact", (), power)))}):
                        yield Slip.of(
                            Cause.EXPONENT_LOST, (node.end, node.end, f"^{power}"), detail=power
                        )

    def _of_signs(self, source: Print) -> Iterator[Slip]:
        for node, parent in self._parts():
            if node.kind in ("pos", "neg") and parent and parent.kind == "add":
                flipped = Node("neg" if node.kind == "pos" else "pos", node.args)
                sign = node.start, node.start + 1
                if source.text(*sign) in "+-−–" and self.holds({node: flipped}):
                    yield Slip.of(Cause.SIGN, (*sign, "-" if node.kind == "pos" else "+"))

    def _of_lost_factor(self, source: Print) -> Iterator[Slip]:
        """With no number at all, the formula may only say what is proportional to what."""
        if self.right.kind != "frac" or not any(True for _ in self._coefficients()):
            return
        for part in self.right.args:
            if part.kind != "mul" or any(factor.kind == "num" for factor in part.args):
                continue
            for factor in (2, 3, 4, 5, 7, 9):
                if self.holds({part: Node("mul", (part, Node("exact", (), factor)))}):
                    at = part.args[0].start
                    yield Slip.of(Cause.FACTOR_LOST, (at, at, f"{factor} "), detail=factor)

    def _of_subscripts(self, source: Print) -> Iterator[Slip]:
        """M d, where d occurs again, may be M_d set on the line."""
        letters = [node.value for node, _ in self._parts() if node.kind == "sym"]
        for first, second in adjacent_factors(self.right, self.left):
            is_pair = first.kind == second.kind == "sym" and "_" not in first.value
            if is_pair and letters.count(second.value) > 1 and self.holds({second: 1}):
                text = f"_{{{source.of(second)}}}"
                yield Slip.of(Cause.INDEX_AS_FACTOR, (first.end, second.end, text))

    def slips(self, source: Print) -> list[Slip]:
        """The single edits that make it hold."""
        kinds = (self._of_numbers, self._of_powers, self._of_signs, self._of_lost_factor)
        found = (slip for kind in (*kinds, self._of_subscripts) for slip in kind(source))
        return [slip for slip in found if slip.splices[0].start >= 0]


def _replacing(node: Node, text: str, source: Print) -> Splice:
    r"""In \frac18 a longer number needs braces."""
    lead = source.text(max(node.start - 7, 0), node.start).rstrip("0123456789")
    is_bare = len(text) > 1 and lead.endswith("frac")
    return Splice(node.start, node.end, f"{{{text}}}" if is_bare else text)
