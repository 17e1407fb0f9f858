"""A cable whose loads are given on plan: the parabola, the polygon, and all between."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, cmp_to_key
from itertools import pairwise

import sympy

from derive.errors import MechanicsError
from derive.mechanics.cables.hanging import Hanging, X, root
from derive.mechanics.derived import Derived, Number, Step, expression, require_positive
from derive.mechanics.inputs import require_constant, tuples
from derive.mechanics.linear import integrate
from derive.mechanics.stations import Side, either, is_past, within

_RUNNING = sympy.Dummy("t", real=True)


def _integral(integrand: sympy.Expr, low: sympy.Expr, high: sympy.Expr) -> sympy.Expr:
    """Over X. What has no closed form stays an integral, which sympy evaluates numerically."""
    found = integrate(integrand.xreplace({X: _RUNNING}), _RUNNING, low, high)
    if found.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
        raise MechanicsError("the load on the cable has no finite sum")
    return found


@dataclass(frozen=True)
class Cable(Hanging):
    """`load` is per unit of plan, and may be an expression in Cable.X. `forces` are (place,
    force), and `patches` (start, end, load). The right support is higher by `rise`.

    One of `pull` and `sag` fixes the shape. The sag is that at `sag_place`, or at mid-span.

    >>> w, l, f = sympy.symbols("w l f", positive=True)
    >>> Cable(l, w, sag=f).horizontal_pull.expr
    l**2*w/(8*f)
    """

    span: Number
    load: Number = 0
    forces: Sequence[tuple[Number, Number]] = ()
    patches: Sequence[tuple[Number, Number, Number]] = ()
    rise: Number = 0
    pull: Number | None = None
    sag: Number | None = None
    sag_place: Number | None = None
    X = X

    def __post_init__(self) -> None:
        require_positive(self.span, "the span")
        if (self.pull is None) == (self.sag is None):
            raise MechanicsError("a cable needs either its pull or its sag, and not both")
        if self.sag is None and self.sag_place is not None:
            raise MechanicsError("sag_place says where the sag is, but no sag is given")
        for loads, size, form in (
            (self.forces, 2, "a force is (place, force)"),
            (self.patches, 3, "a patch is (start, end, load)"),
        ):
            tuples(loads, size, form)
        require_constant(X, load=self.load, patches=self.patches)
        require_constant(**vars(self) | {"load": 0, "patches": [each[:2] for each in self.patches]})
        self.horizontal_pull  # noqa: B018  An impossible cable is refused at once.

    @cached_property
    def _spread(self) -> list[tuple[sympy.Expr, ...]]:
        whole = (0, self.span, self.load)
        return [tuple(map(expression, each)) for each in (whole, *self.patches)]

    def _kinks(self) -> list[sympy.Expr]:
        places = [at for at, _ in self.forces] + [at for each in self.patches for at in each[:2]]
        return [expression(at) for at in places]

    @cached_property
    def _beam_reaction(self) -> sympy.Expr:
        """At the left end of a simple beam with the same loads, from moments about the right."""
        span = self._ends[1]
        spread = (_integral(load * (span - X), start, end) for start, end, load in self._spread)
        single = (expression(force) * (span - expression(at)) for at, force in self.forces)
        return sympy.Add(*spread, *single) / span

    def _beam(self, x: sympy.Expr, side: Side, order: int, near: sympy.Expr) -> sympy.Expr:
        """The shear (order 0) or the moment (1) of that beam at x, with the loads left of `near`."""
        total = self._beam_reaction * x**order
        lever = (_RUNNING - X) ** order
        for index, (start, end, load) in enumerate(self._spread):
            for place, sign in ((start, -1), (end, 1))[: 2 if index else 1]:
                upper = sympy.Dummy(real=True)
                part = _integral(load * lever.xreplace({_RUNNING: upper}), place, upper)
                passed = is_past(near, place, "right", self._ends)
                total += sign * either(passed, part.subs(upper, x), sympy.S.Zero)
        for at, force in self.forces:
            passed = is_past(near, expression(at), side, self._ends)
            total -= either(passed, expression(force) * (x - expression(at)) ** order, sympy.S.Zero)
        return total if total.has(sympy.Piecewise) else sympy.factor(total)

    def _moment(self, x: sympy.Expr) -> sympy.Expr:
        return self._beam(x, "right", 1, x)

    @cached_property
    def horizontal_pull(self) -> Derived:
        start = Derived.of(
            sympy.factor(self._beam_reaction),
            *(self.span, self.load, self.rise, self.pull, self.sag),
            step="Moments about the right support give the reaction of a simple beam",
        )
        for place in self._kinks():
            start = start.provided("each load lies on the span", within(place, self._ends))
        for first, last, _ in self._spread:
            start = start.provided("a patch ends after it starts", last - first >= 0)
        law = "A cable takes no moment, so pull times sag is the moment of the simple beam"
        if self.sag is None:
            pull = Derived.of(expression(self.pull or 0), start)
            pull = replace(pull, steps=(*pull.steps, Step(law)))
        elif expression(self.sag) == 0:
            raise MechanicsError("a sag of zero fixes no pull")
        else:
            at = self._ends[1] / 2 if self.sag_place is None else expression(self.sag_place)
            start = start.provided("the sag is measured on the span", within(at, self._ends))
            pull = Derived.of(self._moment(at) / expression(self.sag), start, step=law)
        return replace(pull, sources=(self,)).provided("the cable is in tension", pull.expr > 0)

    def beam_moment(self, x: Number | None = None) -> Derived:
        """Of a simple beam under the same loads, at mid-span unless told."""
        at = self._ends[1] / 2 if x is None else expression(x)
        return self._result(self._moment(at), "The moment of the simple beam", at)

    @property
    def _chord(self) -> sympy.Expr:
        """Its slope."""
        return expression(self.rise) / self._ends[1]

    def _height(self, x: sympy.Expr) -> sympy.Expr:
        return self._chord * x - self._moment(x) / self.horizontal_pull.expr

    def _slope(self, x: sympy.Expr, side: Side) -> sympy.Expr:
        return self._chord - self._beam(x, side, 0, x) / self.horizontal_pull.expr

    @cached_property
    def _pieces(self) -> list[tuple[sympy.Expr, sympy.Expr, sympy.Expr]]:
        """From load to load: the start, the end, and the slope against the chord's, in X."""

        def order(one: sympy.Expr, other: sympy.Expr) -> int:
            passed = is_past(one, other, "right", self._ends)
            if passed not in (sympy.true, sympy.false):
                raise MechanicsError(f"it is not known whether {one} or {other} comes first")
            return 1 if passed else -1

        inner = sorted(set(self._kinks()) - set(self._ends), key=cmp_to_key(order))
        pieces = []
        for start, end in pairwise([self._ends[0], *inner, self._ends[1]]):
            shear = self._beam(X, "right", 0, start)
            # The right end lies beyond every piece, even where the symbols do not say so.
            shear = shear.xreplace({start >= self._ends[1]: sympy.false})
            if start == 0:
                shear = shear.xreplace({start >= at: sympy.false for at in inner})
            pieces.append((start, end, -shear / self.horizontal_pull.expr))
        return pieces

    def _sum(self, power: int) -> sympy.Expr:
        """∫ of that power of the slope against the chord's."""
        parts = (_integral(turn**power, start, end) for start, end, turn in self._pieces)
        return sympy.factor(sympy.Add(*parts))

    @property
    def lowest_point(self) -> Derived:
        """The x at which the cable is level. For a load that is uniform over the whole span."""
        slope = self._chord + self._pieces[0][2]
        curvature = slope.diff(X)
        if len(self._pieces) > 1 or curvature.has(X) or curvature == 0:
            raise MechanicsError("the lowest point is found only under one uniform load")
        place = sympy.expand(-slope.xreplace({X: 0}) / curvature)
        return self._result(place, "The slope is zero at the lowest point", place).provided(
            "the load acts downward", curvature > 0
        )

    @property
    def length(self) -> Derived:
        """Exact: in closed form under uniform loads and forces, and otherwise as an integral."""
        total = sympy.S.Zero
        for start, end, turn in self._pieces:
            slope = self._chord + turn
            curvature = slope.diff(X)
            if curvature == 0:
                total += (end - start) * self._secant(slope)
            elif curvature.has(X):
                total += sympy.Integral(self._secant(slope), (X, start, end))
            else:  # With the slope p as the variable, this is ∫ √(1 + p²) dp.
                for at, sign in ((end, 1), (start, -1)):
                    p = sympy.factor(slope.xreplace({X: at}))
                    total += sign * (p * self._secant(p) + sympy.asinh(p)) / (2 * curvature)
        return self._result(total, "The length is ∫ √(1 + y'²) dx")

    def length_series(self, terms: int = 2) -> Derived:
        """For a small sag: the chord, then the terms in its 2nd, 4th, ... power.

        Between supports at different levels the odd powers below the last come too.
        """
        if not isinstance(terms, int) or terms < 1:
            raise MechanicsError(f"a series has at least one term, not {terms}")
        derivative, total = self._secant(_RUNNING), sympy.S.Zero
        for power in range(2 * terms - 1):
            factor = sympy.factor(derivative.xreplace({_RUNNING: self._chord}))
            if factor != 0:
                total += factor * self._sum(power) / sympy.factorial(power)
            derivative = derivative.diff(_RUNNING)
        return self._result(total, "Expand √(1 + y'²) about the chord, and integrate each term")

    def stretch(self, stiffness: Number) -> Derived:
        """The elastic lengthening, where `stiffness` is EA."""
        require_positive(stiffness, "the stiffness")
        require_constant(stiffness=stiffness)
        squares = self._ends[1] * (1 + self._chord**2) + self._sum(2)
        return self._result(
            self.horizontal_pull.expr * squares / expression(stiffness),
            "By Hooke's law the stretch is ∫ T ds / EA = H ∫ (1 + y'²) dx / EA",
        )

    def change_of_state(
        self, after: Cable, stiffness: Number | None = None, strain: Number = 0
    ) -> Derived:
        """What is zero if `after` is this same flat cable under other loads, or on moved supports.

        `stiffness` is EA, or None for no stretch. `strain` is expansion times warming. Stretch
        and strain are taken along the chord, as is usual for a flat cable.
        """
        require_constant(stiffness=stiffness, strain=strain)
        secant = self._secant(self._chord)
        chord = self._ends[1] * secant
        strains = expression(strain)
        if stiffness is not None:
            require_positive(stiffness, "the stiffness")
            gain = after.horizontal_pull.expr - self.horizontal_pull.expr
            strains += gain * secant / expression(stiffness)
        old, new = self.length_series(), after.length_series()
        return Derived.of(
            new.expr - old.expr - chord * strains,
            *(old, new, stiffness, strain),
            step="Compatibility: the length grows by the elastic and the thermal stretch",
        )

    def pull_after(
        self,
        load: Number | None = None,
        forces: Sequence[tuple[Number, Number]] | None = None,
        stiffness: Number | None = None,
        strain: Number = 0,
    ) -> Derived:
        """The root of the change of state, for numbers. Loads that are not named stay."""
        pull = sympy.Symbol("H_after", positive=True)
        after = replace(
            self,
            load=self.load if load is None else load,
            forces=self.forces if forces is None else forces,
            pull=pull,
            sag=None,
            sag_place=None,
        )
        excess = self.change_of_state(after, stiffness, strain)
        if excess.expr.free_symbols - {pull}:
            raise MechanicsError("the new pull needs numbers; change_of_state gives its equation")
        found = root(sympy.lambdify(pull, excess.expr, "mpmath"), "the cable its new length")
        return Derived.of(found, excess.subs({pull: found}), step="Solve for the new pull")
