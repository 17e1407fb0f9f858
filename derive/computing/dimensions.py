"""Dimensions of equations and of printed units."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

from derive.computing.evaluate import Valuation, evaluate
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node
from derive.reading.units import Dimension, combine, describe

Lookup = Callable[[str], Dimension | None]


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
