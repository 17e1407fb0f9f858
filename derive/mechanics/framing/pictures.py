"""Drawings of frames, trusses, arches and influence lines, in plain numbers."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

import sympy

from derive.mechanics.derived import to_float
from derive.mechanics.framing.extremes import Stretch
from derive.mechanics.framing.integrals import T
from derive.mechanics.framing.structure import Structure
from derive.mechanics.sketches import Style, sketch

Values = Mapping[str, sympy.Expr]
Line = tuple[Style, Sequence[tuple[float, float]]]


def _sample(value: sympy.Expr, values: Values, steps: int) -> list[float]:
    return [
        to_float(value.xreplace({T: sympy.Rational(step, steps)}), values)
        for step in range(steps + 1)
    ]


def _curve(frame: Structure, name: str, values: Values, steps: int) -> list[tuple[float, float]]:
    place = frame.axes[name].place
    return list(zip(*(_sample(place[k], values, steps) for k in (frame.X, frame.Y)), strict=True))


def loaded(
    frame: Structure,
    moments: Mapping[str, sympy.Expr],
    forces: Mapping[str, sympy.Expr],
    values: Values,
) -> dict[str, Any]:
    """`moments` are those of the members that bend, in T, and `forces` those of the truss bars."""
    joints = {name: [to_float(c, values) for c in place] for name, place in frame.joints.items()}
    if not forces and not frame.springs and all(m.shape is None for m in frame.members.values()):
        members = [
            [member.start, member.end, _sample(moments[name], values, 16)]
            for name, member in frame.members.items()
        ]
        return {"kind": "frame", "joints": joints, "members": members, "supports": frame.supports}
    curves = {
        name: _curve(frame, name, values, 2 if name in forces else 32) for name in frame.members
    }
    size = max(max(c) - min(c) for c in zip(*(p for c in curves.values() for p in c), strict=True))
    diagrams = {name: _sample(moment, values, 32) for name, moment in moments.items()}
    largest = max((abs(m) for diagram in diagrams.values() for m in diagram), default=0)
    lines: list[Line] = []
    tips = []
    for name, diagram in diagrams.items() if largest > 1e-20 else ():
        curve, edge = curves[name], []
        for i, ((x, y), moment) in enumerate(zip(curve, diagram, strict=True)):
            (x0, y0), (x1, y1) = curve[max(i - 1, 0)], curve[min(i + 1, len(curve) - 1)]
            reach = size / 9 * moment / largest / math.hypot(x1 - x0, y1 - y0)
            edge.append((x + (y1 - y0) * reach, y - (x1 - x0) * reach))
            tips.append((moment, *edge[-1]))
        lines.append(("diagram", [*edge, *curve[::-1]]))
    peaks = {min(tips), max(tips)} if tips else set()
    labels = [(x, y, f"{m:.4g}") for m, x, y in sorted(peaks) if abs(m) > 1e-9 * largest]
    for name, curve in curves.items():
        force = to_float(forces.get(name, 0), values)
        lines.append(("axis" if force > 1e-20 else "member", curve))
        if name in forces and len(forces) <= 21:
            labels.append((*curve[1], f"{force if abs(force) > 1e-20 else 0:.3g}"))
    for joint in sorted({*frame.supports, *(spring.joint for spring in frame.springs)}):
        lines.append(("support", [(joints[joint][0], joints[joint][1])]))
    captions = ["Bending moments as derived, drawn on the side in tension"] * bool(moments)
    captions += ["Bar forces as derived; a thin bar is in tension"] * bool(forces)
    return sketch(". ".join(captions), lines, labels)


def influence(
    stretches: Sequence[Stretch], supports: Sequence[sympy.Expr], values: Values
) -> dict[str, Any]:
    """In the stretches T is x."""
    points: list[tuple[float, float]] = []
    for low, high, value in stretches:
        here = {T: low + (high - low) * T}
        points += zip(
            *(_sample(each.xreplace(here), values, 12) for each in (T, value)), strict=True
        )
    base = [(points[-1][0], 0.0), (points[0][0], 0.0)]
    lines: list[Line] = [("diagram", [*points, *base]), ("member", base)]
    lines += [("support", [(to_float(x, values), 0.0)]) for x in supports]
    peaks = dict.fromkeys(pick(points, key=lambda point: point[1]) for pick in (min, max))
    labels = [(x, y, f"{y:.4g}") for x, y in peaks if abs(y) > 1e-20]
    return sketch("Influence line as derived, for a unit load downwards", lines, labels, False)
