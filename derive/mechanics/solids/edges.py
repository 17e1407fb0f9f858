"""The pieces of an outline. Green's theorem turns an integral over the area into one along them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise
from typing import Literal

import sympy

from derive.errors import MechanicsError
from derive.mechanics.inputs import SHAPE_Y
from derive.mechanics.linear import integrate
from derive.mechanics.solids.cases import Case, Values

ALONG = SHAPE_Y
_SIN, _COS = sympy.sin(ALONG), sympy.cos(ALONG)
Point = tuple[sympy.Expr, sympy.Expr]
Trace = list[tuple[float, float]]


@cache
def _antiderivative(sines: int, cosines: int) -> sympy.Expr:
    """Of sinᵐ·cosⁿ, by parts."""
    total = sympy.Integer(sines + cosines)
    if sines:
        rest = (sines - 1) * _antiderivative(sines - 2, cosines) if sines > 1 else 0
        return (rest - _SIN ** (sines - 1) * _COS ** (cosines + 1)) / total
    if cosines:
        rest = (cosines - 1) * _antiderivative(0, cosines - 2) if cosines > 1 else 0
        return (rest + _SIN * _COS ** (cosines - 1)) / total
    return ALONG


@dataclass(frozen=True)
class Edge:
    """x and y in terms of ALONG, with the material on the left. It only rises or only falls.

    On an arc ALONG is the angle from the top, and lies between −π and 0 or between 0 and π.
    """

    kind: Literal["line", "arc", "curve"]
    x: sympy.Expr
    y: sympy.Expr
    start: sympy.Expr
    end: sympy.Expr

    @property
    def symbols(self) -> set[sympy.Symbol]:
        return set(sympy.Tuple(self.x, self.y, self.start, self.end).free_symbols) - {ALONG}

    def at(self, place: sympy.Expr) -> Point:
        return self.x.xreplace({ALONG: place}), self.y.xreplace({ALONG: place})

    def reversed(self) -> Edge:
        return replace(self, start=self.end, end=self.start)

    def integral(self, across: int, up: int) -> sympy.Expr:
        """Its share of ∫ x^across · y^up dA."""
        integrand = self.x ** (across + 1) / (across + 1) * self.y**up * self.y.diff(ALONG)
        if self.kind == "arc":
            terms = sympy.Poly(integrand, _SIN, _COS).terms()
            whole = sympy.Add(*(factor * _antiderivative(*powers) for powers, factor in terms))
        elif integrand.is_polynomial(ALONG):
            whole = sympy.Poly(integrand, ALONG).integrate().as_expr()
        else:
            found = integrate(sympy.expand(integrand), ALONG, self.start, self.end)
            if found.has(sympy.Integral, sympy.nan, sympy.zoo, sympy.oo):
                raise MechanicsError("the width has no integral in closed form")
            return found
        return whole.xreplace({ALONG: self.end}) - whole.xreplace({ALONG: self.start})

    def place_of(self, level: sympy.Expr, case: Case) -> sympy.Expr:
        if self.kind != "arc":
            return (level - self.y.xreplace({ALONG: sympy.S.Zero})) / self.y.diff(ALONG)
        middle = self.y.xreplace({_COS: sympy.S.Zero})
        radius = sympy.expand(self.y).coeff(_COS)
        angle = sympy.acos(sympy.expand((level - middle) / radius))
        return angle if case.number(self.start + self.end) > 0 else -angle

    def sides(self, level: sympy.Expr, case: Case) -> tuple[int, int]:
        """Whether its start and its end lie above (1), at or below (−1) the level."""
        return case.sign(self.at(self.start)[1], level), case.sign(self.at(self.end)[1], level)

    def above(self, level: sympy.Expr, case: Case) -> list[Edge]:
        """The cut itself is level, so it adds nothing to an integral in dy."""
        first, last = self.sides(level, case)
        if max(first, last) <= 0:
            return []
        if min(first, last) >= 0:
            return [self]
        place = self.place_of(level, case)
        return [replace(self, end=place) if first > 0 else replace(self, start=place)]

    def reaches(self, direction: Point, case: Case) -> list[sympy.Expr]:
        """How far it goes in a direction: at its ends, and where it turns back."""
        distance = sympy.expand(direction[0] * self.x + direction[1] * self.y)
        found = [distance.xreplace({ALONG: place}) for place in (self.start, self.end)]
        if self.kind == "line" or direction[0] == 0:
            return found
        slope = distance.diff(ALONG)
        if self.kind == "arc":
            sine, cosine = distance.coeff(_SIN), distance.coeff(_COS)
            turns = [sympy.atan2(sine, cosine) if cosine != 0 else sympy.sign(sine) * sympy.pi / 2]
        elif not slope.has(ALONG) or slope.is_nonnegative or slope.is_nonpositive:
            turns = []
        else:
            try:
                turns = sympy.solve(slope, ALONG)
            except NotImplementedError:
                raise MechanicsError("the widest place of the outline was not found") from None
        for place in turns:
            if (
                place.xreplace(case.values).is_real
                and case.sign(place, self.start) * case.sign(place, self.end) < 0
            ):
                found.append(distance.xreplace({ALONG: place}))
        return found

    def trace(self, values: Values) -> Trace:
        """Raises TypeError where it is not real."""
        start, end = (float(each.xreplace(values)) for each in (self.start, self.end))
        if self.kind == "line":
            ends = (self.at(self.start), self.at(self.end))
            return [(float(x.xreplace(values)), float(y.xreplace(values))) for x, y in ends]
        x, y = self.x.xreplace(values), self.y.xreplace(values)
        inner = (sympy.Float(start + (end - start) * step / 24) for step in range(1, 24))
        places = (self.start.xreplace(values), *inner, self.end.xreplace(values))
        return [(float(x.xreplace({ALONG: t})), float(y.xreplace({ALONG: t}))) for t in places]


def lines(*points: Point) -> list[Edge]:
    return [
        Edge("line", x + (to_x - x) * ALONG, y + (to_y - y) * ALONG, sympy.S.Zero, sympy.S.One)
        for (x, y), (to_x, to_y) in pairwise(points)
    ]


def arcs(across: sympy.Expr, up: sympy.Expr, first: sympy.Expr, last: sympy.Expr) -> list[Edge]:
    """Of an ellipse with these semi-axes, anticlockwise between two angles from the top."""
    if first.free_symbols:
        spans = [(first, sympy.S.Zero), (sympy.S.Zero, last)]
    else:
        halves = range(int(sympy.floor(first / sympy.pi)), int(sympy.ceiling(last / sympy.pi)))
        spans = [
            (max(first, half * sympy.pi) - turns, min(last, (half + 1) * sympy.pi) - turns)
            for half in halves
            for turns in [2 * sympy.pi * ((half + 1) // 2)]
        ]
    return [Edge("arc", -across * _SIN, up * _COS, start, end) for start, end in spans]


def _crossings(traces: Sequence[Trace], level: float) -> list[tuple[float, int]]:
    """From left to right: where a level line enters (1) or leaves (−1) the material."""
    return sorted(
        (x + (to_x - x) * (level - y) / (to_y - y), 1 if to_y < y else -1)
        for trace in traces
        for (x, y), (to_x, to_y) in pairwise(trace)
        if min(y, to_y) <= level < max(y, to_y)
    )


def has_material_at(traces: Sequence[Trace], x: float, y: float) -> bool:
    """Or right beside it."""
    near = 1e-6 * max(math.dist(trace[0], trace[-1]) for trace in traces)
    for level in (y - near, y + near):
        cover = 0
        for (left, entering), (right, _) in pairwise(_crossings(traces, level)):
            cover += entering
            if (
                cover > 0
                and right - left > near / 1e4
                and left - 1e3 * near < x < right + 1e3 * near
            ):
                return True
    return False


def is_covered_once(traces: Sequence[Trace], slack: float) -> bool:
    """Whether level lines meet no point twice, and no hole outside the material.

    `slack`, a share of the whole width, allows for curves that are traced by chords.
    """
    xs = [x for trace in traces for x, _ in trace]
    levels = sorted({y for trace in traces for _, y in trace})
    least = 1e-9 * (levels[-1] - levels[0])

    for low, high in pairwise(levels):
        for share in (0.001, 0.5, 0.999) if high - low > least else ():
            cover = 0
            for (x, entering), (to_x, _) in pairwise(
                _crossings(traces, low + (high - low) * share)
            ):
                cover += entering
                if cover not in (0, 1) and to_x - x > slack * (max(xs) - min(xs)):
                    return False
    return True
