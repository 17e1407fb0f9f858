"""The energy method: the work that an assumed shape takes to bend, and that the loads give up.

Where the shape meets the supports, the load that balances the two is an upper bound. That it
meets them is for the caller to see to, as no supports are stated here.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, cached_property

import sympy
from sympy.simplify.fu import TR8

from derive.errors import MechanicsError
from derive.mechanics.derived import Derived, Number, expression, require_positive
from derive.mechanics.inputs import require_constant, require_free_of


def _primitive(integrand: sympy.Expr, variable: sympy.Symbol) -> sympy.Expr:
    terms = sympy.Add.make_args(sympy.expand(integrand))
    parts = (term.as_independent(variable, as_Add=False) for term in terms)
    return sympy.Add(
        *(constant * _of_product(part, variable) for constant, part in parts if constant != 0)
    )


@cache
def _of_product(product: sympy.Expr, variable: sympy.Symbol) -> sympy.Expr:
    """The primitive of a power times sines and cosines. sympy.integrate is far slower."""
    power, wave = product.as_independent(sympy.sin, sympy.cos, as_Add=False)
    if power.is_polynomial(variable):
        if wave == 1:
            return sympy.Poly(power, variable).integrate().as_expr()
        if isinstance(wave, sympy.sin | sympy.cos):
            rate = wave.args[0].diff(variable)
            if not rate.has(variable):
                once = -wave.diff(variable) / rate**2
                return power * once - _primitive(power.diff(variable) * once, variable)
        elif (summed := sympy.expand(TR8(wave))) != wave:
            return _primitive(power * summed, variable)
    raise MechanicsError(f"an assumed shape is made of powers, sines and cosines, not of {product}")


def _integral(integrand: Number, variable: sympy.Symbol, end: Number) -> sympy.Expr:
    return _between(integrand, variable, 0, end).expr


def _between(integrand: Number, variable: sympy.Symbol, low: Number, high: Number) -> Derived:
    primitive = _primitive(expression(integrand).doit(), variable)
    value = primitive.subs(variable, expression(high)) - primitive.subs(variable, expression(low))
    return Derived.of(sympy.expand(value), integrand, step=f"Integrate over {variable}")


def _balance(energy: Derived, work: Derived) -> Derived:
    """The load whose work, given for a unit of it, equals the energy."""
    if work.expr.is_positive is False:
        raise MechanicsError("the load does no work on this shape")
    load = sympy.factor(energy.expr / work.expr)
    return Derived.of(load, energy, work, step="The load whose work equals the energy")


@dataclass(frozen=True)
class AssumedLine:
    """A straight bar with the `deflection` as a function of `place`, which runs from 0.

    >>> x = sympy.Symbol("x")
    >>> AssumedLine(x * (1 - x), x, length=1, stiffness=1).buckling_load().expr
    12
    """

    deflection: Number
    place: sympy.Symbol
    length: Number
    stiffness: Number

    def __post_init__(self) -> None:
        require_constant(self.place, length=self.length, stiffness=self.stiffness)
        require_free_of([self.place], length=self.length)
        require_positive(self.length, "the length")
        require_positive(self.stiffness, "the stiffness")

    def integral(self, integrand: Number, low: Number = 0, high: Number | None = None) -> Derived:
        """Along the whole bar, unless limits are given."""
        return _between(integrand, self.place, low, self.length if high is None else high)

    def moment(self) -> Derived:
        value = -expression(self.stiffness) * expression(self.deflection).diff(self.place, 2)
        return Derived.of(value, self.deflection, self.stiffness, step="M = -EJ w''")

    def energy(self) -> Derived:
        moment = self.moment()
        value = _integral(moment**2 / (2 * self.stiffness), self.place, self.length)
        return Derived.of(value, moment, step="The energy of bending, ∫M²/2EJ")

    def shortening(self) -> Derived:
        """By how much the ends approach, to the second order."""
        slope = expression(self.deflection).diff(self.place)
        value = _integral(slope**2 / 2, self.place, self.length)
        return Derived.of(value, self.deflection, step="The ends approach by ∫w'²/2")

    def buckling_load(self) -> Derived:
        return _balance(self.energy(), self.shortening())


@dataclass(frozen=True)
class AssumedRing:
    """A ring that moves `inward` and `along` its axis, as functions of `angle`, from 0 to `span`.

    Without `along`, it moves so that its axis does not stretch, and not at all along it at 0.
    """

    inward: Number
    angle: sympy.Symbol
    radius: Number
    stiffness: Number
    span: Number = 2 * sympy.pi
    along: Number | None = None

    def __post_init__(self) -> None:
        require_free_of([self.angle], radius=self.radius, span=self.span)
        require_constant(self.angle, radius=self.radius, stiffness=self.stiffness, span=self.span)
        for name in ("radius", "stiffness", "span"):
            require_positive(getattr(self, name), f"the {name}")

    @cached_property
    def _along(self) -> sympy.Expr:
        if self.along is not None:
            return expression(self.along)
        primitive = _primitive(expression(self.inward), self.angle)
        return primitive - primitive.subs(self.angle, 0)

    def integral(self, integrand: Number, low: Number = 0, high: Number | None = None) -> Derived:
        """Over the whole span, unless limits are given."""
        return _between(integrand, self.angle, low, self.span if high is None else high)

    def movement_along(self) -> Derived:
        return Derived.of(self._along, self.inward, step="The movement along the axis")

    def _place(self, share: Number) -> sympy.Matrix:
        """Of a point that has made this share of its movement."""
        cos, sin, part = sympy.cos(self.angle), sympy.sin(self.angle), expression(share)
        out = expression(self.radius) - part * expression(self.inward)
        return sympy.Matrix([cos, sin]) * out + sympy.Matrix([-sin, cos]) * part * self._along

    def _pair(self, values: sympy.Matrix, step: str) -> tuple[Derived, Derived]:
        x, y = (Derived.of(each, self.inward, step=step) for each in values)
        return x, y

    def _flat(self, value: sympy.Expr) -> sympy.Expr:
        sin, cos = sympy.sin(self.angle), sympy.cos(self.angle)
        return sympy.expand(sympy.expand(value).subs(sin**2, 1 - cos**2))

    def position(self) -> tuple[Derived, Derived]:
        """x and y after the movement. The angle counts from x."""
        return self._pair(self._place(1), "The place after the movement")

    def strain(self) -> Derived:
        """Half the relative growth of the squared length of an element."""
        tangent = self._place(1).diff(self.angle) / expression(self.radius)
        value = self._flat((tangent.dot(tangent) - 1) / 2)
        return Derived.of(value, self.inward, step="The strain of the axis")

    def moment(self) -> Derived:
        """Positive where the curvature grows."""
        rotation = self._along + expression(self.inward).diff(self.angle)
        value = expression(self.stiffness) * rotation.diff(self.angle)
        value /= expression(self.radius) ** 2
        return Derived.of(value, self.inward, step="M is EJ times the change of curvature")

    def energy(self) -> Derived:
        moment = self.moment()
        value = _integral(moment**2 * self.radius / (2 * self.stiffness), self.angle, self.span)
        return Derived.of(value, moment, step="The energy of bending, ∫M²/2EJ")

    def mean_load(self, pressure: Number) -> tuple[Derived, Derived]:
        """Along x and y, per angle, halfway through the movement: it stays normal to the axis."""
        dx, dy = self._place(0.5).diff(self.angle) * expression(pressure)
        return self._pair(sympy.Matrix([-dy, dx]), "The mean load during the movement")

    def element_work(self, pressure: Number) -> tuple[Derived, Derived]:
        """Of the two parts of `mean_load`."""
        moved = self._place(1) - self._place(0)
        x, y = self.mean_load(pressure)
        return x * moved[0], y * moved[1]

    def pressure_work(self, pressure: Number) -> Derived:
        x, y = self.element_work(pressure)
        value = _integral(self._flat((x + y).expr), self.angle, self.span)
        return Derived.of(value, x, y, step="The work of the pressure")

    def thrust_work(self, pressure: Number) -> Derived:
        """What the ring's thrust, pressure times radius, gives up as the axis stretches."""
        require_free_of([self.angle], pressure=pressure)
        strain = self.strain()
        work = strain * pressure * expression(self.radius) ** 2
        value = _integral(work, self.angle, self.span)
        return Derived.of(value, strain, step="The work of the thrust")

    def work(self, pressure: Number) -> Derived:
        """Of pressure and thrust together."""
        return self.pressure_work(pressure) + self.thrust_work(pressure)

    def _unstretched(self) -> AssumedRing:
        along = self._along
        if sympy.expand(along.diff(self.angle) - expression(self.inward)) != 0:
            raise MechanicsError("this shape stretches the axis, whose stiffness is not known")
        if sympy.expand(along.subs(self.angle, expression(self.span)) - along.subs(self.angle, 0)):
            raise MechanicsError("this shape does not close without stretching the axis")
        return self

    def buckling_pressure(self) -> Derived:
        return _balance(self._unstretched().energy(), self.work(1))


@dataclass(frozen=True)
class AssumedCylinder:
    """A wall taken as rings and straight strips that bend, with no twist and no membrane strain.

    That is the model of the early literature, and far softer than a shell that is held at its
    ends. `inward` is a function of `angle` and `place`; `stiffness` is per width.
    """

    inward: Number
    angle: sympy.Symbol
    place: sympy.Symbol
    radius: Number
    length: Number
    stiffness: Number
    span: Number = 2 * sympy.pi

    def __post_init__(self) -> None:
        own = (self.angle, self.place)
        require_constant(*own, **vars(self))
        require_free_of(own, radius=self.radius, length=self.length, span=self.span)

    @cached_property
    def _strip(self) -> AssumedLine:
        return AssumedLine(self.inward, self.place, self.length, self.stiffness)

    @cached_property
    def _ring(self) -> AssumedRing:
        ring = AssumedRing(self.inward, self.angle, self.radius, self.stiffness, self.span)
        return ring._unstretched()

    def _all_strips(self, each: Derived) -> Derived:
        value = _integral(each * self.radius, self.angle, self.span)
        return Derived.of(value, each, step="Over all strips")

    def _all_rings(self, each: Derived) -> Derived:
        return Derived.of(_integral(each, self.place, self.length), each, step="Over all rings")

    def strip_energy(self) -> Derived:
        return self._all_strips(self._strip.energy())

    def ring_energy(self) -> Derived:
        return self._all_rings(self._ring.energy())

    def end_work(self, load: Number) -> Derived:
        """Of a thrust per length of the rim."""
        require_free_of([self.place], load=load)
        return self._all_strips(self._strip.shortening() * load)

    def pressure_work(self, pressure: Number) -> Derived:
        """Of an outer pressure and the thrust that it causes in the rings."""
        return self._all_rings(self._ring.work(pressure))

    def buckling_load(self) -> Derived:
        """Per length of the rim."""
        return _balance(self.strip_energy() + self.ring_energy(), self.end_work(1))

    def buckling_pressure(self, tension: Number = 0) -> Derived:
        """`tension` pulls on the rim, per length, and is constant while the wall buckles."""
        energy = self.strip_energy() + self.ring_energy() + self.end_work(tension)
        return _balance(energy, self.pressure_work(1))
