"""Sketches that round bodies share."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from derive.mechanics.sketches import Style, sketch


def rings(
    caption: str, inner: float, outer: float, stresses: Sequence[float] = ()
) -> dict[str, Any]:
    """A round section, with stresses at even steps from its inner to its outer radius."""
    turn = [math.tau * step / 48 for step in range(49)]
    lines: list[tuple[Style, list[tuple[float, float]]]] = [
        ("member", [(radius * math.cos(t), radius * math.sin(t)) for t in turn])
        for radius in (inner, outer)
        if radius
    ]
    if largest := max(map(abs, stresses), default=0):
        step = (outer - inner) / (len(stresses) - 1)
        curve = [(inner + i * step, each / largest * outer / 2) for i, each in enumerate(stresses)]
        lines.append(("diagram", [(inner, 0), *curve, (outer, 0)]))
    return sketch(caption, lines)
