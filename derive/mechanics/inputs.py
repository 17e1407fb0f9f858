"""What a model asks of its data: the right number of parts, and no variation that it would miss."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any

import sympy

from derive.errors import MechanicsError
from derive.mechanics.derived import Derived

FRAME_X, FRAME_Y, FRAME_COSINE = sympy.symbols("x_frame y_frame cos_frame", real=True)
SPAN_X = sympy.Symbol("x_span", real=True)
SHAPE_Y = sympy.Dummy("t", real=True)
#: The symbols that stand for a place, as a user writes them.
_PLACES = {
    FRAME_X: "Frame.X",
    FRAME_Y: "Frame.Y",
    FRAME_COSINE: "Frame.COSINE",
    SPAN_X: "Cable.X or MomentDiagram.X",
    SHAPE_Y: "Shape.Y",
}


def _symbols(value: object) -> Iterator[sympy.Symbol]:
    if isinstance(value, Derived):
        yield from value.expr.free_symbols
    elif isinstance(value, sympy.Basic):
        yield from value.free_symbols
    elif isinstance(value, Collection) and not isinstance(value, str):
        for each in value.values() if isinstance(value, Mapping) else value:
            yield from _symbols(each)


def require_free_of(places: Collection[sympy.Symbol], **data: object) -> None:
    """Each datum is a value or a collection of values, under the name that a user gave it."""
    for name, value in data.items():
        if found := sorted(set(_symbols(value)).intersection(places), key=str):
            shown = _PLACES.get(found[0], found[0])
            raise MechanicsError(
                f"`{name}` varies with {shown}, but this model takes it as constant"
            )


def require_constant(*but_for: sympy.Symbol, **data: object) -> None:
    """Any place other than those that the model follows would pass for a constant."""
    require_free_of(_PLACES.keys() - but_for, **data)


def tuples(items: Iterable[Any], size: int, form: str) -> list[tuple[Any, ...]]:
    """Each item with `size` parts. `form` says what they are."""
    found = []
    for item in items:
        try:
            parts = () if isinstance(item, str) else tuple(item)
        except TypeError:
            parts = ()
        if len(parts) != size:
            raise MechanicsError(f"{form}, not {item!r}")
        found.append(parts)
    return found
