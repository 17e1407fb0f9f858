"""SVG drawings from the figures that the mechanics gives."""

from __future__ import annotations

from typing import Any
from xml.etree.ElementTree import Element, SubElement, tostring

from derive.reports.safe import visible

_WIDTH, _HEIGHT, _MARGIN = 360, 230, 38
Point = tuple[float, float]
Figure = dict[str, Any]


class _Canvas:
    def __init__(self, title: str) -> None:
        self.svg = Element(
            "svg",
            {"viewBox": f"0 0 {_WIDTH} {_HEIGHT}", "role": "img", "aria-label": visible(title)},
        )

    def shape(self, points: list[Point], style: str) -> None:
        SubElement(
            self.svg,
            "polygon",
            {"points": " ".join(f"{x:.1f},{y:.1f}" for x, y in points), "class": style},
        )

    def box(self, left: float, top: float, right: float, bottom: float, style: str) -> None:
        self.shape([(left, top), (right, top), (right, bottom), (left, bottom)], style)

    def label(self, x: float, y: float, text: str, style: str = "") -> None:
        SubElement(
            self.svg,
            "text",
            {
                "x": f"{min(max(x, 3 * len(text)), _WIDTH - 3 * len(text)):.1f}",
                "y": f"{y + 4:.1f}",
                "class": style,
            },
        ).text = visible(text)


def _frame(figure: Figure, canvas: _Canvas) -> str:
    xs, ys = zip(*figure["joints"].values(), strict=True)
    scale = min(
        (_WIDTH - 3.4 * _MARGIN) / (max(xs) - min(xs) or 1),
        (_HEIGHT - 2.6 * _MARGIN) / (max(ys) - min(ys) or 1e-9),
    )
    middle = (max(xs) + min(xs)) / 2, (max(ys) + min(ys)) / 2
    at = {
        name: (_WIDTH / 2 + (x - middle[0]) * scale, _HEIGHT / 2 - (y - middle[1]) * scale)
        for name, (x, y) in figure["joints"].items()
    }
    largest = max(abs(value) for _, _, moments in figure["members"] for value in moments) or 1
    labels: dict[str, tuple[float, float, float]] = {}
    for start, end, moments in figure["members"]:
        (x0, y0), (x1, y1) = at[start], at[end]
        length = ((x1 - x0) ** 2 + (y1 - y0) ** 2) ** 0.5
        # To the right of the member's course, which is the side that a positive moment stretches.
        nx, ny = (y0 - y1) / length, (x1 - x0) / length
        steps = len(moments) - 1
        curve = [
            (
                x0 + (x1 - x0) * i / steps + nx * 30 * m / largest,
                y0 + (y1 - y0) * i / steps + ny * 30 * m / largest,
            )
            for i, m in enumerate(moments)
        ]
        canvas.shape([(x0, y0), *curve, (x1, y1)], "diagram")
        for name, (x, y), moment in ((start, curve[0], moments[0]), (end, curve[-1], moments[-1])):
            side = 1 if moment > 0 else -1
            labels.setdefault(
                f"{name}: ",
                (
                    x + nx * 24 * side,
                    y + ny * 14 * side,
                    moment if abs(moment) > 1e-9 * largest else 0,
                ),
            )
        peak = moments.index(max(moments, key=abs))
        if 0 < peak < steps and abs(moments[peak]) == largest:
            labels[""] = (curve[peak][0], curve[peak][1] + 12, moments[peak])
    for start, end, _ in figure["members"]:
        canvas.shape([at[start], at[end]], "member")
    for name, kind in figure["supports"].items():
        x, y = at[name]
        canvas.shape(
            [(x - 9, y), (x + 9, y), (x + 9, y + 4), (x - 9, y + 4)]
            if kind == "fixed"
            else [(x, y), (x + 6, y + 10), (x - 6, y + 10)],
            "support",
        )
    for name, (x, y, moment) in labels.items():
        canvas.label(
            x,
            y + 16 * (name[:-2] in figure["supports"]) + 16 * (max(ys) == min(ys) and bool(name)),
            f"{name}{moment:.{4 if abs(moment) < 1e4 else 6}g}",
        )
    return "Bending moments as derived, drawn on the side in tension"


def _section(figure: Figure, canvas: _Canvas) -> str:
    height: float = max(bottom for _, _, bottom in figure["rectangles"])
    widest = max(width for width, _, _ in figure["rectangles"])

    def level(depth: float) -> float:
        return _MARGIN + depth / height * (_HEIGHT - 2 * _MARGIN)

    for width, top, bottom in figure["rectangles"]:
        canvas.box(
            80 - 50 * width / widest,
            level(top),
            80 + 50 * width / widest,
            level(bottom),
            "concrete",
        )
    stresses = figure["stresses"]
    largest, zero = max(abs(stress) for _, stress in stresses) or 1, 240
    canvas.shape(
        [
            (zero, level(0)),
            *((zero + 70 * stress / largest, level(depth)) for depth, stress in stresses),
            (zero, level(height)),
        ],
        "diagram",
    )
    canvas.shape([(zero, level(0)), (zero, level(height))], "member")
    for depth, force in figure["bars"]:
        canvas.box(38, level(depth) - 2, 122, level(depth) + 2, "support")
        tip = zero + (60 if force > 0 else -60)
        back = tip + (-8 if force > 0 else 8)
        canvas.shape([(zero, level(depth)), (tip, level(depth))], "member")
        canvas.shape(
            [(tip, level(depth)), (back, level(depth) - 4), (back, level(depth) + 4)], "support"
        )
    if 0 <= figure["axis"] <= height:
        canvas.shape([(20, level(figure["axis"])), (_WIDTH - 20, level(figure["axis"]))], "axis")
        canvas.label(172, level(figure["axis"]) - 9, f"axis at {figure['axis']:.4g}")
    for (depth, stress), shift in ((stresses[0], -11), (stresses[-1], 12)):
        if stress:
            canvas.label(zero + 70 * stress / largest, level(depth) + shift, f"{stress:.4g}")
    return (
        "Stresses as derived, compression to the right"
        + "; an arrow is the force in the bars" * bool(figure["bars"])
    )


def _shares(figure: Figure, canvas: _Canvas) -> str:
    shares, printed = figure["shares"], figure.get("printed", {})
    values = [*shares, *printed.values(), 0]
    scale = (_HEIGHT - 2.4 * _MARGIN) / (max(values) - min(values) or 1)
    base, pitch = _MARGIN + max(values) * scale, (_WIDTH - 40) / len(shares)
    for index, share in enumerate(shares):
        x = 20 + pitch * (index + 0.5)
        for value, offset, style in (
            (printed.get(str(index)), -0.44, "printed"),
            (share, 0.02, "diagram"),
        ):
            if value is not None:
                canvas.box(
                    x + offset * pitch,
                    base,
                    x + (offset + 0.42) * pitch,
                    base - value * scale,
                    style,
                )
                canvas.label(
                    x + (offset + 0.21) * pitch,
                    base - value * scale - (9 if value >= 0 else -9),
                    f"{value:.3f}",
                    "small",
                )
        canvas.label(x, _HEIGHT - 14, f"girder {index + 1}" + " ↓" * (index == figure["loaded"]))
    canvas.shape([(20, base), (_WIDTH - 20, base)], "member")
    return (
        "Load shares as printed (grey) and as derived (blue)"
        if printed
        else "Load shares as derived"
    )


def _sketch(figure: Figure, canvas: _Canvas) -> str:
    points = [point for _, line in figure["lines"] for point in line]
    (left, right), (low, high) = ((min(each), max(each)) for each in zip(*points, strict=True))
    across = (_WIDTH - 2 * _MARGIN) / (right - left or 1e-12)
    up = (_HEIGHT - 2 * _MARGIN) / (high - low or 1e-12)
    if figure["to_scale"]:
        across = up = min(across, up)

    def place(x: float, y: float) -> Point:
        return (
            _WIDTH / 2 + (x - (left + right) / 2) * across,
            _HEIGHT / 2 - (y - (low + high) / 2) * up,
        )

    for style, line in figure["lines"]:
        placed = [place(*point) for point in line]
        if style == "support":
            x, y = placed[0]
            canvas.shape([(x, y), (x + 6, y + 10), (x - 6, y + 10)], style)
        else:
            # There and back, a polygon is an open line.
            canvas.shape(placed + placed[::-1] * (style in ("member", "axis")), style)
    for x, y, text in figure["labels"]:
        x, y = place(x, y)
        canvas.label(x, y - 11, text)
    return str(figure["caption"])


def draw(figure: Figure) -> tuple[str, str]:
    """The SVG and its caption."""
    canvas = _Canvas(figure["title"])
    kinds = {"frame": _frame, "section": _section, "shares": _shares, "sketch": _sketch}
    caption = kinds[figure["kind"]](figure, canvas)
    return tostring(canvas.svg, encoding="unicode"), caption
