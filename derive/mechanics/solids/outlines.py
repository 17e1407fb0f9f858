"""The geometry of a section of any outline. x points right and y up."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, ClassVar, Literal, Self

import sympy

from derive.errors import MechanicsError
from derive.mechanics.derived import Condition, Derived, Number, expression, to_float
from derive.mechanics.factoring import tidy
from derive.mechanics.inputs import require_free_of, tuples
from derive.mechanics.sketches import Style, sketch
from derive.mechanics.solids.cases import Case, Values, hold, typical
from derive.mechanics.solids.edges import (
    ALONG,
    Edge,
    Point,
    arcs,
    has_material_at,
    is_covered_once,
    lines,
)

Side = Literal["top", "bottom", "left", "right"]
_OUTWARD: dict[Side, tuple[int, int]] = {
    "top": (0, 1),
    "bottom": (0, -1),
    "left": (-1, 0),
    "right": (1, 0),
}
_ZERO = sympy.S.Zero


def _positive(**sizes: Number) -> tuple[Condition, ...]:
    return tuple(
        Condition(f"the {name} is positive", expression(size) > 0) for name, size in sizes.items()
    )


def outward(side: Side) -> Point:
    if side not in _OUTWARD:
        raise MechanicsError(f"{side!r} is no side; there are {', '.join(_OUTWARD)}")
    across, up = _OUTWARD[side]
    return sympy.Integer(across), sympy.Integer(up)


def integral(edges: Iterable[Edge], across: int, up: int) -> sympy.Expr:
    return sympy.Add(*(edge.integral(across, up) for edge in edges))


@dataclass(frozen=True, eq=False)
class Outline:
    """Areas and their moments, by integration along the edges."""

    #: The height, in a width that is given as a function.
    Y: ClassVar[sympy.Symbol] = ALONG

    edges: tuple[Edge, ...]
    conditions: tuple[Condition, ...] = ()
    #: Values of its symbols that pick the case, where the order of two heights is open.
    example: Values = field(default_factory=dict)
    #: What was cut from it. An edge that it shares with a cut is no longer there.
    cuts: tuple[Edge, ...] = ()

    def __post_init__(self) -> None:
        Derived.of(_ZERO, Derived(_ZERO, conditions=self.conditions))

    @classmethod
    def polygon(cls, *corners: tuple[Number, Number]) -> Self:
        """With its corners in order, either way round."""
        if len(corners) < 3:
            raise MechanicsError("a polygon needs at least three corners")
        require_free_of([ALONG], corners=tuples(corners, 2, "a corner is (x, y)"))
        points = [(expression(x), expression(y)) for x, y in corners]
        edges = lines(*points, points[0])
        area = tidy(integral(edges, 0, 0))
        symbols = set().union(*(edge.symbols for edge in edges))
        ways = [
            cls(tuple(way), _positive(area=sign * area))
            for sign, way in ((1, edges), (-1, [edge.reversed() for edge in edges]))
            if (sign * area).is_positive is not False
        ]
        values = typical(
            symbols,
            {},
            lambda values: any(way._is_sound(values) for way in ways),
            "the polygon has an area and does not cross itself",
        )
        return next(way for way in ways if way._is_sound(values))

    @classmethod
    def rectangle(cls, width: Number, height: Number) -> Self:
        """Centred on the origin."""
        require_free_of([ALONG], width=width, height=height)
        x, y = expression(width) / 2, expression(height) / 2
        edges = lines((-x, -y), (x, -y), (x, y), (-x, y), (-x, -y))
        return cls(tuple(edges), _positive(width=width, height=height))

    @classmethod
    def ellipse(cls, width: Number, height: Number) -> Self:
        """Centred on the origin, with these whole axes."""
        require_free_of([ALONG], width=width, height=height)
        edges = arcs(expression(width) / 2, expression(height) / 2, -sympy.pi, sympy.pi)
        return cls(tuple(edges), _positive(width=width, height=height))

    @classmethod
    def circle(cls, diameter: Number) -> Self:
        return replace(cls.ellipse(diameter, diameter), conditions=_positive(diameter=diameter))

    @classmethod
    def sector(cls, radius: Number, angle: Number, tilt: Number = 0) -> Self:
        """With its point at the origin. Its middle line leans by `tilt` to the left of upright."""
        return cls._closed_arc(radius, angle, tilt, (_ZERO, _ZERO))

    @classmethod
    def segment(cls, radius: Number, angle: Number, tilt: Number = 0) -> Self:
        """What the chord cuts from that sector."""
        return cls._closed_arc(radius, angle, tilt)

    @classmethod
    def _closed_arc(cls, radius: Number, angle: Number, tilt: Number, *through: Point) -> Self:
        require_free_of([ALONG], radius=radius, angle=angle, tilt=tilt)
        size, half, lean = expression(radius), expression(angle) / 2, expression(tilt)
        if lean != 0 and (lean.free_symbols or half.free_symbols):
            raise MechanicsError("a tilted sector or segment needs numbers for its angles")
        conditions = (
            *_positive(radius=radius, angle=angle),
            Condition("the angle, in radians, is at most a full turn", half <= sympy.pi),
        )
        empty = cls((), conditions)
        rim = arcs(size, size, lean - half, lean + half)
        back = lines(rim[-1].at(rim[-1].end), *through, rim[0].at(rim[0].start))
        return replace(empty, edges=(*rim, *back))

    @classmethod
    def of_width(cls, width: Number, bottom: Number, top: Number) -> Self:
        """Symmetric about x = 0, with a width in terms of `Y`."""
        require_free_of([ALONG], bottom=bottom, top=top)
        half, low, high = expression(width) / 2, expression(bottom), expression(top)
        right, left = Edge("curve", half, ALONG, low, high), Edge("curve", -half, ALONG, high, low)
        edges = (right, *lines(right.at(high), left.at(high)))
        edges += (left, *lines(left.at(low), right.at(low)))
        return cls(edges, _positive(height=high - low))

    def moved(self, right: Number = 0, up: Number = 0) -> Self:
        require_free_of([ALONG], right=right, up=up)

        def move(edges: Iterable[Edge]) -> tuple[Edge, ...]:
            return tuple(
                replace(e, x=e.x + expression(right), y=e.y + expression(up)) for e in edges
            )

        return replace(self, edges=move(self.edges), cuts=move(self.cuts))

    def like(self, values: Mapping[sympy.Symbol, Number]) -> Self:
        """Results stay in symbols, for the case in which these values lie."""
        return replace(self, example={s: expression(value) for s, value in values.items()})

    def __add__(self, other: Self) -> Self:
        whole = self._joined(other, other.edges, other.cuts)
        if not whole._symbols:
            return whole
        # Whichever line parts them in the typical case must go on parting them.
        for side in _OUTWARD:
            case, (x, y) = Case(whole._values), outward(side)
            if case.sign(-other._reach((-x, -y), case), self._reach((x, y), case)) >= 0:
                return replace(whole, conditions=(*whole.conditions, *case.assumed))
        return whole

    def __sub__(self, hole: Self) -> Self:
        inside = Case(hole._values)
        limits = []
        if self._symbols | hole._symbols:
            outside = Case(self._values)
            for direction in map(outward, _OUTWARD):
                room = tidy(self._reach(direction, outside) - hole._reach(direction, inside))
                limits.append(Condition("the hole lies within the outline", room >= 0))
        cut = tuple(edge.reversed() for edge in hole.edges)
        return self._joined(hole, cut, cut, *limits)

    def _joined(
        self, other: Self, edges: tuple[Edge, ...], cuts: tuple[Edge, ...], *limits: Condition
    ) -> Self:
        whole = type(self)(
            (*self.edges, *edges),
            (*self.conditions, *other.conditions, *limits),
            {**self.example, **other.example},
            (*self.cuts, *cuts),
        )
        if not whole._symbols:
            whole._case()
        return whole

    @cached_property
    def _symbols(self) -> set[sympy.Symbol]:
        return set().union(*(edge.symbols for edge in self.edges))

    def _is_sound(self, values: Values) -> bool:
        if not hold(self.conditions, values):
            return False
        try:
            traces = [edge.trace(values) for edge in self.edges]
        except TypeError:
            return False
        is_curved = any(edge.kind != "line" for edge in self.edges)
        return is_covered_once(traces, 0.01 if is_curved else 1e-9)

    @cached_property
    def _values(self) -> Values:
        wanted = "the parts do not overlap, each hole lies in the material and no width is negative"
        return typical(self._symbols, self.example, self._is_sound, wanted)

    def _case(self) -> Case:
        return Case(self._values, list(self.conditions))

    def _result(self, title: str, value: Number, *parents: object) -> Derived:
        own = Derived(_ZERO, sources=(self,), conditions=tuple(self._case().assumed))
        return Derived.of(tidy(expression(value)), own, value, *parents, step=title)

    @cached_property
    def _moments(self) -> dict[tuple[int, int], Derived]:
        return {}

    def moment(self, across: int, up: int) -> Derived:
        """∫ x^across · y^up dA."""
        if (across, up) not in self._moments:
            integrand = sympy.Symbol("x") ** across * sympy.Symbol("y") ** up
            title = "dA" if integrand == 1 else f"{integrand} dA".replace("**2", "²")
            self._moments[across, up] = self._result(
                f"Integrate {title.replace('*', '·')} over the outline",
                integral(self.edges, across, up),
            )
        return self._moments[across, up]

    @property
    def area(self) -> Derived:
        return self.moment(0, 0).provided("some material is left", self.moment(0, 0).expr > 0)

    @cached_property
    def centroid(self) -> tuple[Derived, Derived]:
        title = "The first moment over the area gives the centroid"
        x, y = (self._result(title, self.moment(*p) / self.area) for p in ((1, 0), (0, 1)))
        return x, y

    def _central(self, across: int, up: int) -> Derived:
        x, y = self.centroid
        shift = (x**across if across else 1) * (y**up if up else 1) * self.area
        if expression(shift) == 0:
            return Derived.of(self.moment(across, up).expr, self.moment(across, up), self.area)
        return self._result("Shift the axis to the centroid", self.moment(across, up) - shift)

    @property
    def product_moment(self) -> Derived:
        """∫ x·y dA from the centroid."""
        return self._central(1, 1)

    def second_moment(
        self, angle: Number = 0, through: tuple[Number, Number] | None = None
    ) -> Derived:
        """About an axis at `angle` anticlockwise from level, through the centroid or a point."""
        sin, cos = sympy.sin(expression(angle)), sympy.cos(expression(angle))
        factors = {(0, 2): cos**2, (2, 0): sin**2, (1, 1): -2 * sin * cos}
        terms = [self._central(*powers) * each for powers, each in factors.items() if each != 0]
        found: Derived = sum(terms[1:], terms[0])
        if len(terms) > 1:
            found = self._result("Turn the axis", found)
        if through is None:
            return found
        x, y = self.centroid
        distance = (y - through[1]) * cos - (x - through[0]) * sin
        return self._result("Shift the axis to the point", found + self.area * distance**2)

    @property
    def polar_moment(self) -> Derived:
        """About the centroid."""
        return self._result("r² = x² + y²", self._central(2, 0) + self._central(0, 2))

    @property
    def principal_moments(self) -> tuple[Derived, Derived]:
        """The greatest and the least second moment."""
        half = (self._central(0, 2) - self._central(2, 0)) / 2
        swing = half**2 + self.product_moment**2
        root = Derived.of(sympy.sqrt(tidy(swing.expr)), swing)
        title = "The second moment is stationary as the axis turns"
        most, least = (self._result(title, self.polar_moment / 2 + s * root) for s in (1, -1))
        return most, least

    @property
    def principal_angle(self) -> Derived:
        """Of the axis of the greatest second moment; 0 where all axes are alike."""
        spread, product = self._central(0, 2) - self._central(2, 0), self.product_moment
        rise, run = tidy(-2 * product.expr), tidy(spread.expr)
        angle = _ZERO if rise == run == 0 else sympy.atan2(rise, run) / 2
        return self._result("The product moment vanishes on these axes", angle, spread, product)

    def radius_of_gyration(self, angle: Number = 0) -> Derived:
        square = self.second_moment(angle) / self.area
        return self._result("i² = J/F", sympy.sqrt(tidy(square.expr)), square)

    def _reach(self, direction: Point, case: Case) -> sympy.Expr:
        """How far the material goes from the origin."""
        reaches = [
            far
            for edge in self.edges
            if edge not in self.cuts
            for far in edge.reaches(direction, case)
        ]
        farthest = case.greatest(reaches)
        touching = [
            far
            for edge in self.cuts
            for far in edge.reaches(direction, Case(case.values))
            if case.number(far - farthest) >= 0
        ]
        return self._reach_of_the_rest(direction, case) if touching else farthest

    def _reach_of_the_rest(self, direction: Point, case: Case) -> sympy.Expr:
        """A cut comes to the outermost line: the farthest corner with material beside it counts."""
        corners = {edge.at(place) for edge in self.edges for place in (edge.start, edge.end)}
        if any(edge.kind != "line" for edge in self.edges):
            raise MechanicsError(
                "a cut reaches the extreme fibre of a curved outline; build it by adding parts"
            )
        traces = [edge.trace(case.values) for edge in self.edges]
        return case.greatest(
            sympy.expand(direction[0] * x + direction[1] * y)
            for x, y in corners
            if has_material_at(traces, case.number(x), case.number(y))
        )

    def _distance(self, direction: Point) -> Derived:
        case, (x, y) = self._case(), self.centroid
        distance = self._reach(direction, case) - x * direction[0] - y * direction[1]
        return case.qualify(self._result("From the centroid to the extreme fibre", distance))

    def extreme_fibre(self, side: Side = "top") -> Derived:
        """Its distance from the centroid."""
        return self._distance(outward(side))

    def section_modulus(self, side: Side = "top") -> Derived:
        stiffness = self.second_moment(0 if outward(side)[0] == 0 else sympy.pi / 2)
        return self._result(
            "The second moment over the distance of the extreme fibre",
            stiffness / self.extreme_fibre(side),
        )

    def figure(self, values: Mapping[str, sympy.Expr]) -> dict[str, Any]:
        """Plain numbers to draw from. Raises TypeError while symbols remain."""
        known = {s: sympy.Float(to_float(s, values)) for s in self._symbols}
        drawn: list[tuple[Style, list[tuple[float, float]]]] = [
            ("member", edge.trace(known)) for edge in self.edges
        ]
        xs = [x for _, trace in drawn for x, _ in trace]
        x, y = (to_float(each, values) for each in self.centroid)
        drawn.append(("axis", [(min(xs), y), (max(xs), y)]))
        return sketch("The section, and the axis through its centroid S", drawn, [(x, y, "S")])
