"""Grillages: simply supported main girders, joined by cross girders with free ends.

The joints pass vertical force only. Loads point down, and a moment is positive when it sags.
Main and cross girders are counted from 0.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from typing import Any

import sympy

from derive.errors import MechanicsError
from derive.mechanics.derived import Derived, Number, expression, require_positive, to_float
from derive.mechanics.force_method import Bar, ForceMethod, Statics
from derive.mechanics.inputs import require_constant, tuples


@dataclass(frozen=True)
class Grillage:
    """Each girder is (position, EJ): across the deck for main girders, along the span for cross
    girders. A cross girder with EJ = sympy.oo is rigid.

    >>> deck = Grillage(4, [(0, 1), (1, 1), (2, 1)], [(2, 1)])
    >>> deck.solve({(1, 0): 1}).share(1, 0).expr
    5/13
    """

    span: Number
    main_girders: Sequence[tuple[Number, Number]]
    cross_girders: Sequence[tuple[Number, Number]]

    def __post_init__(self) -> None:
        tuples((*self.main_girders, *self.cross_girders), 2, "a girder is (position, EJ)")
        require_constant(**vars(self))
        if len(self.main_girders) < 2 or not self.cross_girders:
            raise MechanicsError(
                "a grillage with fewer than two main girders or no cross girder is a mechanism"
            )
        for _, stiffness in (
            *self.main_girders,
            *(g for g in self.cross_girders if g[1] != sympy.oo),
        ):
            require_positive(stiffness, "a girder's stiffness")
        for places in (self.offsets, self.stations):
            for first, second in zip(places, places[1:], strict=False):
                require_positive(
                    second - first, "the distance from a girder or support to the next"
                )

    @property
    def offsets(self) -> list[sympy.Expr]:
        return [expression(position) for position, _ in self.main_girders]

    @property
    def stations(self) -> list[sympy.Expr]:
        return [
            sympy.S.Zero,
            *(expression(position) for position, _ in self.cross_girders),
            expression(self.span),
        ]

    def subs(self, values: Mapping[sympy.Symbol, Number]) -> Grillage:
        """With values put in, which makes solving much faster. An EJ of 1/0 is rigid."""
        plain = {symbol: expression(value) for symbol, value in values.items()}

        def put(value: Number) -> sympy.Expr:
            found = expression(value).xreplace(plain)
            return sympy.oo if found is sympy.zoo else found

        mains, crosses = (
            [(put(place), put(stiffness)) for place, stiffness in girders]
            for girders in (self.main_girders, self.cross_girders)
        )
        return Grillage(put(self.span), mains, crosses)

    def solve(
        self,
        loads: Mapping[tuple[int, int], Number],
        groups: Sequence[Sequence[Number]] | None = None,
    ) -> GrillageSolution:
        """`loads` maps (main girder, cross girder) to the force at that joint.

        The redundants are the inner main girders' moments at the joints, girder by girder. With
        `groups` they are patterns of those instead: [(1, 1), (1, -1)] is symmetric, then
        antisymmetric.
        """
        return GrillageSolution(self, loads, groups)


class GrillageSolution:
    def __init__(
        self,
        grillage: Grillage,
        loads: Mapping[tuple[int, int], Number],
        groups: Sequence[Sequence[Number]] | None,
    ) -> None:
        self.grillage = grillage
        mains, crosses = range(len(grillage.main_girders)), range(len(grillage.cross_girders))
        self._shares = {
            (i, k): sympy.Symbol(f"share {i} {k}", real=True) for i in mains for k in crosses
        }
        require_constant(loads=loads)
        for joint in tuples(loads, 2, "a load stands at (main girder, cross girder)"):
            self._joint(*joint)
        self._loads = {joint: expression(loads.get(joint, 0)) for joint in self._shares}
        offsets, stations = grillage.offsets, grillage.stations
        equations = [
            sum((self._shares[i, k] - self._loads[i, k]) * offsets[i] ** power for i in mains)
            for k in crosses
            for power in (0, 1)
        ]
        bars = []
        for i, (_, stiffness) in enumerate(grillage.main_girders):
            bars += _bars(stations, [0, *(self._main(i, k) for k in crosses), 0], stiffness)
        for k, (_, stiffness) in enumerate(grillage.cross_girders):
            if stiffness != sympy.oo:
                bars += _bars(offsets, [self._cross(i, k) for i in mains], stiffness)
        inner = mains[1:-1]
        patterns = (
            sympy.Matrix([[expression(w) for w in group] for group in groups])
            if groups
            else sympy.eye(len(inner))
        )
        if patterns.shape != (len(inner), len(inner)) or patterns.det() == 0:
            raise MechanicsError(
                f"the groups must be {len(inner)} independent patterns over the inner girders"
            )
        weights = patterns.T.inv()
        forms = [
            sum(weights[g, j] * self._main(i, k) for j, i in enumerate(inner))
            for g in range(len(inner))
            for k in crosses
        ]
        self.method = ForceMethod(
            Statics(tuple(self._shares.values()), tuple(equations), tuple(bars)), forms, self
        )

    def assuming(self, redundants: Sequence[Number]) -> GrillageSolution:
        """What equilibrium alone makes of these redundants, such as an author's printed ones."""
        other = copy(self)
        other.method = self.method.assuming([expression(value) for value in redundants])
        return other

    def _group(self, group: int) -> range:
        count = len(self.grillage.cross_girders)
        if not 0 <= group < len(self.grillage.main_girders) - 2:
            raise MechanicsError(f"there is no group {group} of redundants; they count from 0")
        return range(group * count, (group + 1) * count)

    def flexibilities(self, group: int = 0) -> list[list[Derived]]:
        """Among the redundants of one group, or of one inner girder."""
        own = self._group(group)
        return [[self.method.flexibility(i, k) for k in own] for i in own]

    def stiffnesses(self, group: int = 0) -> list[list[Derived]]:
        """That group's part of the inverse of all flexibilities."""
        own = self._group(group)
        return [[self.method.stiffness(i, k) for k in own] for i in own]

    def load_terms(self, group: int = 0) -> list[Derived]:
        return [self.method.load_term(i) for i in self._group(group)]

    def results(self, cross: int) -> list[Derived]:
        """All redundants; then along one cross girder the shares, the main girders' moments, and
        its own moments.
        """
        mains = range(len(self.grillage.main_girders))
        along = (self.share, self.main_moment, self.cross_moment)
        redundants = map(self.method.redundant, range(self.method.degree))
        return [*redundants, *(result(i, cross) for result in along for i in mains)]

    def _joint(self, main: int, cross: int) -> None:
        if (main, cross) not in self._shares:
            raise MechanicsError(
                f"there is no joint of main girder {main} and cross girder {cross}; both count "
                f"from 0"
            )

    def _main(self, main: int, cross: int) -> sympy.Expr:
        _, *places, span = self.grillage.stations
        return sum(
            self._shares[main, k] * places[min(k, cross)] * (span - places[max(k, cross)]) / span
            for k in range(len(places))
        )

    def _cross(self, main: int, cross: int) -> sympy.Expr:
        offsets = self.grillage.offsets
        return sympy.Add(
            *(
                (self._shares[i, cross] - self._loads[i, cross]) * (offsets[main] - offsets[i])
                for i in range(main)
            )
        )

    def share(self, main: int, cross: int) -> Derived:
        """The force that a main girder takes at a joint."""
        self._joint(main, cross)
        found = self.method.value(
            self._shares[main, cross], f"The force on main girder {main} at cross girder {cross}"
        )
        return replace(found, role=("share", main, cross))

    def main_moment(self, main: int, cross: int) -> Derived:
        self._joint(main, cross)
        return self.method.value(
            self._main(main, cross), f"The moment in main girder {main} at cross girder {cross}"
        )

    def cross_moment(self, main: int, cross: int) -> Derived:
        self._joint(main, cross)
        return self.method.value(
            self._cross(main, cross), f"The moment in cross girder {cross} at main girder {main}"
        )

    def figure(self, values: Mapping[str, sympy.Expr]) -> dict[str, Any]:
        """The shares at the most heavily loaded cross girder. Raises TypeError while symbols
        remain.
        """
        main, cross = max(self._loads, key=lambda joint: abs(to_float(self._loads[joint], values)))
        shares = [
            to_float(self.share(i, cross), values) for i in range(len(self.grillage.main_girders))
        ]
        return {"kind": "shares", "cross": cross, "loaded": main, "shares": shares}


def _bars(places: list[sympy.Expr], moments: list[sympy.Expr], stiffness: Number) -> list[Bar]:
    return [
        Bar(
            places[i + 1] - places[i],
            expression(stiffness),
            (sympy.Add(moments[i]), sympy.Add(moments[i + 1] - moments[i])),
        )
        for i in range(len(places) - 1)
    ]
