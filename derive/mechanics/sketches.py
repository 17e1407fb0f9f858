"""A drawing in plain numbers, which a result's source gives from its method `figure`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Literal

#: A thick line, a thin red line, a blue area, a grey area, or a bearing under its one point.
Style = Literal["member", "axis", "diagram", "concrete", "support"]


def sketch(
    caption: str,
    lines: Iterable[tuple[Style, Sequence[tuple[float, float]]]],
    labels: Iterable[tuple[float, float, str]] = (),
    to_scale: bool = True,
) -> dict[str, Any]:
    """y points up. A label stands just above its point."""
    return {
        "kind": "sketch",
        "caption": caption,
        "lines": [[style, [list(point) for point in points]] for style, points in lines],
        "labels": [list(label) for label in labels],
        "to_scale": to_scale,
    }
