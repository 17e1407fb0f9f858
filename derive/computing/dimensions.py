"""Dimensions of equations and of printed units."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from derive.basics.exact import Fraction
from derive.computing.evaluate import Valuation, evaluate
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node
from derive.reading.units import Dimension, Unit, combine, describe

Lookup = Callable[[str], Dimension | None]
_Measured = tuple[Node, Unit | None]


class Mismatch(Exception):
    """Quantities of different dimensions are added or equated."""


def agree(dimensions: list[Dimension | None]) -> Dimension | None:
    known = [dimension for dimension in dimensions if dimension is not None]
    for other in known[1:]:
        if other != known[0]:
            raise Mismatch(f"{describe(known[0])} stands against {describe(other)}")
    return known[0] if known else None


def dimension_of(node: Node, lookup: Lookup, pure_numbers: bool = False) -> Dimension | None:
    """None where it is not known. A large or decimal number may be a quantity without its unit."""
    kind = node.kind
    if kind == "num":
        is_pure = pure_numbers or (node.value.whole and node.value.value <= 12)
        return () if is_pure and node.value.value else None
    if kind in ("sym", "unit"):
        return lookup(node.value) if kind == "sym" else node.value.dimension
    if kind in ("exact", "const"):
        return ()
    parts = [dimension_of(arg, lookup, pure_numbers) for arg in node.args]
    if kind in ("add", "alt"):
        return agree(parts)
    if kind in ("apply", "opaque", "prod", "deriv") or (kind == "call" and node.value != "abs"):
        return () if kind == "call" and node.value != "det" else None
    first = parts[0]
    if first is None:
        return None
    if kind in ("pow", "root"):
        try:
            exponent = evaluate(node.args[1], Valuation())
        except Undecidable:
            return None if first else ()
        if not isinstance(exponent, Fraction) or not exponent:
            return None
        return combine((), first, exponent if kind == "pow" else 1 / exponent)
    if kind == "inv":
        return combine((), first, -1)
    for other in (
        [lookup(node.value)] if kind == "int" else parts[1:] if kind in ("mul", "frac") else []
    ):
        if other is None:
            return None
        first = combine(first, other, -1 if kind == "frac" else 1)
    return first


def with_masses(node: Node) -> Node:
    return node.rewrite(
        lambda p: (
            Node("unit", (), p.value.with_masses(), p.start, p.end) if p.kind == "unit" else None
        )
    )


def unit_of(node: Node, after: Unit | None) -> Unit | None:
    """The unit printed `after` a side, or that of the value which the units inside it give."""
    if after or "unit" not in node.kinds:
        return after
    try:
        dimension = dimension_of(node, lambda _: None, pure_numbers=True)
    except Mismatch:
        dimension = None
    if dimension is None:
        raise Undecidable("the units inside it cannot be combined")
    return Unit(Fraction(1), dimension)


def _in_one_dimension(sides: Sequence[_Measured]) -> list[_Measured]:
    measured = [(node, unit_of(node, after)) for node, after in sides]
    (_, first), (_, second) = measured
    if first and second and first.dimension != second.dimension:
        raise Undecidable(
            f"it sets {describe(first.dimension)} against {describe(second.dimension)}"
        )
    return measured


def commensurable(*sides: _Measured) -> list[_Measured]:
    """Two sides with their units. kg is a force, unless only as a mass it fits the other units."""
    try:
        return _in_one_dimension(sides)
    except Undecidable as as_forces:
        try:
            return _in_one_dimension([(with_masses(n), u and u.with_masses()) for n, u in sides])
        except Undecidable:
            raise as_forces from None


def homogeneity(left: Node, right: Node, lookup: Lookup) -> tuple[bool | None, str]:
    """Whether an equation in symbols is dimensionally sound, and the words for it."""
    try:
        sides = [dimension_of(side, lookup) if side.symbols else None for side in (left, right)]
        common = agree(sides)
    except Mismatch as mismatch:
        return False, str(mismatch)
    if common is None or (None in sides and left.symbols and right.symbols):
        return None, ""
    return True, describe(common)
