"""Equal loads at equal distances that travel over a span, as the cars of a ropeway do."""

from __future__ import annotations

from dataclasses import dataclass, replace

import sympy

from derive.errors import MechanicsError
from derive.mechanics.derived import Derived, Number, expression, require_positive
from derive.mechanics.inputs import require_constant


def _arithmetic_sum(first: sympy.Expr, step: sympy.Expr, count: sympy.Expr) -> sympy.Expr:
    return count * (2 * first + (count - 1) * step) / 2


def _middle(count: Number) -> sympy.Expr:
    """The number of the middle load, or of the right one of two."""
    n = expression(count)
    if n.is_even is None:
        raise MechanicsError(f"say which load is meant, since {n} may be odd or even")
    return n / 2 + 1 if n.is_even else (n + 1) / 2


@dataclass(frozen=True)
class LoadTrain:
    """On a simple beam. A cable's sag is the moment over its pull, and its slope against the chord
    at a support is the reaction over its pull. Counts may be symbols.

    >>> LoadTrain(span=100, force=1, spacing=50).greatest_moment().expr
    225/8
    """

    span: Number
    force: Number
    spacing: Number

    def __post_init__(self) -> None:
        require_constant(**vars(self))
        for name in ("span", "force", "spacing"):
            require_positive(getattr(self, name), f"the {name}")

    def reaction(self, count: Number, first: Number = 0) -> Derived:
        """At the left support, from `count` loads of which the leftmost stands at `first`."""
        require_positive(count, "the number of loads")
        span, force, spacing = map(expression, (self.span, self.force, self.spacing))
        n, start = expression(count), expression(first)
        if n.is_number and not n.is_integer:
            raise MechanicsError(f"loads are counted in whole numbers, not {n}")
        levers = _arithmetic_sum(span - start, -spacing, n)
        return Derived.of(
            sympy.factor(force * levers / span),
            *(self.span, self.force, self.spacing, count, first),
            step="Equilibrium of moments about the right support",
        ).provided(
            "all the loads stand on the span",
            sympy.And(start >= 0, sympy.expand(span - start - (n - 1) * spacing) >= 0),
        )

    def moment(self, count: Number, under: Number, at: Number) -> Derived:
        """Under the load with the number `under`, from 1 at the left, when that stands at `at`."""
        force, spacing, k, x = map(expression, (self.force, self.spacing, under, at))
        if k.is_number and not k.is_integer:
            raise MechanicsError(f"loads are counted in whole numbers, not {k}")
        reaction = self.reaction(count, at - (k - 1) * spacing)
        return Derived.of(
            sympy.factor(reaction.expr * x - force * _arithmetic_sum(sympy.S.Zero, spacing, k)),
            reaction,
            step="Equilibrium of moments of the part left of the load",
        ).provided("that load is one of the train", sympy.And(k >= 1, k <= expression(count)))

    def worst_place(self, count: Number, under: Number) -> Derived:
        """Where that load stands when the moment under it is greatest."""
        x = sympy.Symbol("x_span", real=True)
        rate = self.moment(count, under, x).diff(x)
        place = rate.solve(x)
        return Derived.of(place.expr, rate.subs({x: place.expr}), step="It is zero at the place")

    def greatest_moment(self, count: Number | None = None, under: Number | None = None) -> Derived:
        """Of `count` loads, under the one numbered `under`, or else under the middle one.

        With no count the train is endless, and the worst number of loads is taken.
        """
        if count is None:
            if under is not None:
                raise MechanicsError("the loads of an endless train have no numbers")
            count = self.worst_count
        under = _middle(count) if under is None else under
        return self.moment(count, under, self.worst_place(count, under))

    def span_of_change(self, count: Number, under: Number | None = None) -> Derived:
        """The span beyond which one more load, on the right, gives the greater moment."""
        under = _middle(count) if under is None else under
        span = sympy.Symbol("l_span", positive=True)
        train = replace(self, span=span)
        gain = train.greatest_moment(count + 1, under) - train.greatest_moment(count, under)
        square, linear, constant = sympy.Poly(sympy.cancel(gain.expr * span), span).all_coeffs()
        middle = sympy.factor(-linear / (2 * square))
        # At the lesser root the loads do not fit on the span.
        found = middle + sympy.sqrt(sympy.factor(middle**2 - constant / square))
        return Derived.of(
            found, gain.subs({span: found}), step="The span at which the two moments are equal"
        )

    def _numbers(self) -> sympy.Expr:
        ratio = expression(self.span) / expression(self.spacing)
        if ratio.free_symbols:
            raise MechanicsError("how many loads fit on the span is known only for numbers")
        return ratio

    @property
    def most_loads(self) -> Derived:
        """That fit on the span, with those that stand over a support."""
        return Derived.of(sympy.floor(self._numbers()) + 1, step="Count the loads that fit")

    @property
    def bearing_loads(self) -> Derived:
        """Those that add to the greatest reaction, which one over the far support does not."""
        return Derived.of(sympy.ceiling(self._numbers()), step="Count the loads that bear on it")

    @property
    def worst_count(self) -> Derived:
        """How many loads of an endless train are on the span at its greatest moment."""
        ratio = self._numbers()
        moments = {}
        # An endless train has on the span as many loads as fit, or one fewer.
        for n in range(max(1, int(ratio)), int(ratio) + 2):
            if ratio >= n - 1 + sympy.Rational(1 - n % 2, 2):
                moments[n] = self.greatest_moment(n)
        worst = max(moments, key=lambda n: moments[n].expr)
        return Derived.of(sympy.Integer(worst), *moments.values(), step="The worst number of loads")

    @property
    def greatest_reaction(self) -> Derived:
        """Of an endless train: one load stands over the support, and the span is full."""
        return self.reaction(self.most_loads)
