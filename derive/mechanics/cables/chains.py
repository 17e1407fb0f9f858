"""Chains that carry their own weight: of one section, and of one stress."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property

import mpmath
import sympy

from derive.errors import MechanicsError
from derive.mechanics.cables.hanging import Hanging, X, root
from derive.mechanics.derived import Derived, Number, Step, expression, require_positive
from derive.mechanics.inputs import require_constant
from derive.mechanics.stations import Side

_SLOPE = sympy.Symbol("y'", real=True)


def _equilibrium(load: sympy.Expr, pull: sympy.Expr, slope: sympy.Expr) -> tuple[Step, ...]:
    """The steps from the load on plan, in the slope, to the slope in X."""
    return (
        Step(
            "Equilibrium of an element: the pull H is constant, and H y'' is the load on plan",
            sympy.Eq(pull * sympy.Symbol("y''"), load, evaluate=False),
        ),
        Step(
            "Separate the variables, integrate, and pass the line through both supports",
            sympy.Eq(_SLOPE, slope, evaluate=False),
        ),
    )


class _Chain(Hanging):
    @cached_property
    @abstractmethod
    def _vertex(self) -> sympy.Expr: ...

    @property
    def lowest_point(self) -> Derived:
        """The x at which the chain is level."""
        return self._result(self._vertex, "The slope is zero at the lowest point", self._vertex)


@dataclass(frozen=True)
class Catenary(_Chain):
    """`weight` is per unit of its own length. The right support is higher by `rise`.

    One of `pull`, `sag` (at mid-span) and `chain` (its length) fixes the shape. The last two lead
    to a transcendental equation, and so need numbers.

    >>> x, c, w = sympy.symbols("x c w", positive=True)
    >>> Catenary(2 * x, w, pull=w * c).length.expr
    2*c*sinh(x/c)
    """

    span: Number
    weight: Number
    rise: Number = 0
    pull: Number | None = None
    sag: Number | None = None
    chain: Number | None = None

    def __post_init__(self) -> None:
        require_constant(**vars(self))
        given = {"the pull": self.pull, "the sag": self.sag, "the length": self.chain}
        if sum(value is not None for value in given.values()) != 1:
            raise MechanicsError("a catenary needs exactly one of pull, sag and chain")
        for what, value in {"the span": self.span, "the weight": self.weight, **given}.items():
            if value is not None:
                require_positive(value, what)
        self.horizontal_pull  # noqa: B018  An impossible chain is refused at once.

    @cached_property
    def _parameter(self) -> sympy.Expr:
        """The length of chain that weighs as much as the pull."""
        if self.pull is not None:
            return expression(self.pull) / expression(self.weight)
        span = self._ends[1]
        wanted = expression(self.chain or self.sag or 0) / span
        rise = expression(self.rise) / span
        if wanted.free_symbols or rise.free_symbols:
            raise MechanicsError("a catenary in symbols needs its pull, not its sag or its length")
        if self.chain is not None and wanted**2 <= 1 + rise**2:
            raise MechanicsError("the chain must be longer than the line between its supports")
        ratio = sympy.Dummy(positive=True)
        unit = Catenary(1, 1, rise, pull=ratio)
        found = unit.sag_at() if self.chain is None else unit.length
        excess = sympy.lambdify(ratio, found.expr - wanted, "mpmath")
        # Below this the chain hangs deeper than any number that can be written down.
        least = mpmath.mpf(10) ** -4
        return span * root(lambda value: excess(max(value, least)), "the catenary that shape")

    @cached_property
    def _vertex(self) -> sympy.Expr:
        # The difference of the two cosines that the rise equals, written as a product.
        c, span = self._parameter, self._ends[1]
        offset = sympy.asinh(expression(self.rise) / (2 * c * sympy.sinh(span / (2 * c))))
        return span / 2 - c * offset

    @cached_property
    def horizontal_pull(self) -> Derived:
        weight = expression(self.weight)
        pull = weight * self._parameter
        start = Derived.of(pull, self.span, self.weight, self.rise, self.pull, self.sag, self.chain)
        steps = _equilibrium(weight * sympy.sqrt(1 + _SLOPE**2), pull, self._slope(X, "right"))
        return (
            replace(start, steps=(*start.steps, *steps), sources=(self,))
            .provided("the chain is in tension", pull > 0)
            .provided("the chain has weight", weight > 0)
        )

    def _phase(self, x: sympy.Expr) -> sympy.Expr:
        return (x - self._vertex) / self._parameter

    def _slope(self, x: sympy.Expr, side: Side) -> sympy.Expr:
        return sympy.sinh(self._phase(x))

    def _height(self, x: sympy.Expr) -> sympy.Expr:
        return self._parameter * (
            sympy.cosh(self._phase(x)) - sympy.cosh(self._phase(self._ends[0]))
        )

    def _secant(self, slope: sympy.Expr) -> sympy.Expr:
        for part in slope.atoms(sympy.sinh):
            if slope in (part, -part):
                return sympy.cosh(part.args[0])
        return super()._secant(slope)

    @property
    def length(self) -> Derived:
        left, right = (self._slope(end, "right") for end in self._ends)
        return self._result(
            sympy.factor_terms(self._parameter * (right - left)),
            "The supports carry the weight of the whole length",
        )

    def length_series(self, terms: int = 2) -> Derived:
        """In powers of weight over pull. For supports at one level."""
        if expression(self.rise) != 0:
            raise MechanicsError("the series is for supports at one level")
        if not isinstance(terms, int) or terms < 1:
            raise MechanicsError(f"a series has at least one term, not {terms}")
        c, half = self._parameter, self._phase(self._ends[1])
        series = (2 * c * sympy.sinh.taylor_term(2 * n + 1, half) for n in range(terms))
        return Derived.of(sympy.Add(*series), self.length, step="Expand for a small sag")

    def stretch(self, stiffness: Number) -> Derived:
        """The elastic lengthening, where `stiffness` is EA. It is taken to leave the shape alone."""
        require_positive(stiffness, "the stiffness")
        require_constant(stiffness=stiffness)
        left, right = (sympy.sinh(2 * self._phase(end)) for end in self._ends)
        squares = self._ends[1] / 2 + self._parameter * (right - left) / 4
        return self._result(
            self.horizontal_pull.expr * squares / expression(stiffness),
            "By Hooke's law the stretch is ∫ T ds / EA = H ∫ (1 + y'²) dx / EA",
        )


@dataclass(frozen=True)
class UniformStrengthChain(_Chain):
    """Its section follows the tension, so that it has one `stress`. `density` is weight per volume.

    The shape does not depend on the `pull`, which sets the size of the section.

    >>> x, c = sympy.symbols("x c", positive=True)
    >>> UniformStrengthChain(2 * x, density=1, stress=c).sag_at().expr
    -c*log(cos(x/c))
    """

    span: Number
    density: Number
    stress: Number
    rise: Number = 0
    pull: Number = 1

    def __post_init__(self) -> None:
        require_constant(**vars(self))
        for name in ("span", "density", "stress", "pull"):
            require_positive(getattr(self, name), f"the {name}")
        self.horizontal_pull  # noqa: B018  An impossible chain is refused at once.

    @property
    def _parameter(self) -> sympy.Expr:
        return expression(self.stress) / expression(self.density)

    @cached_property
    def _vertex(self) -> sympy.Expr:
        # The ratio of the cosines at the two ends is exp(rise / c).
        c, span = self._parameter, self._ends[1]
        tangent = sympy.tanh(expression(self.rise) / (2 * c)) * sympy.cot(span / (2 * c))
        return span / 2 - c * sympy.atan(tangent)

    @cached_property
    def horizontal_pull(self) -> Derived:
        pull, c = expression(self.pull), self._parameter
        start = (
            Derived.of(pull, self.span, self.density, self.stress, self.rise, self.pull)
            .provided("stress and density are positive", c > 0)
            .provided("the span is below π times stress over density", self._ends[1] < sympy.pi * c)
        )
        steps = _equilibrium(pull * (1 + _SLOPE**2) / c, pull, self._slope(X, "right"))
        return replace(start, steps=(*start.steps, *steps), sources=(self,))

    def _angle(self, x: sympy.Expr) -> sympy.Expr:
        return (x - self._vertex) / self._parameter

    def _slope(self, x: sympy.Expr, side: Side) -> sympy.Expr:
        return sympy.tan(self._angle(x))

    def _height(self, x: sympy.Expr) -> sympy.Expr:
        left, here = (sympy.log(sympy.cos(self._angle(at))) for at in (self._ends[0], x))
        return self._parameter * (left - here)

    @property
    def length(self) -> Derived:
        left, right = (sympy.asinh(self._slope(end, "right")) for end in self._ends)
        return self._result(self._parameter * (right - left), "The length is ∫ √(1 + y'²) dx")

    def area(self, x: Number) -> Derived:
        """Of the section."""
        tension = self.tension(x)
        return Derived.of(
            tension.expr / expression(self.stress), tension, step="The section carries the tension"
        )
