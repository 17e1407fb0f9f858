"""A straight column in equilibrium in its deflected shape: buckling, and bending under thrust."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import sympy

from derive.errors import MechanicsError
from derive.mechanics.derived import Derived, Number, Step, expression, require_positive, to_float
from derive.mechanics.inputs import require_constant, tuples
from derive.mechanics.linear import reduce
from derive.mechanics.sketches import Style, sketch
from derive.mechanics.stability.eigenvalues import bisect, exact_root, fraction_near, loads_below

#: The place as a fraction of the length, and l·√(P/EJ).
_XI, _U = sympy.Dummy("xi", real=True), sympy.Dummy("u", positive=True)
_HALF = sympy.Rational(1, 2)
#: What solves w'''' + u²w'' = 0. Centred, so that symmetric cases come out in their short form.
_SHAPES = (sympy.Integer(1), _XI, sympy.cos(_U * (_XI - _HALF)), sympy.sin(_U * (_XI - _HALF)))
_ZERO = sympy.Integer(0)


@dataclass(frozen=True)
class End:
    """An end on springs: force per sideways movement, moment per rotation. sympy.oo is rigid."""

    lateral: Number = sympy.oo
    rotational: Number = 0


_ENDS = {
    "pinned": End(sympy.oo, 0),
    "fixed": End(sympy.oo, sympy.oo),
    "free": End(0, 0),
    "guided": End(0, sympy.oo),
}


def _end(end: str | End) -> End:
    if isinstance(end, End):
        return end
    if end not in _ENDS:
        raise MechanicsError(f"an end is {', '.join(_ENDS)} or an End on springs, not {end!r}")
    return _ENDS[end]


def _short(value: sympy.Expr) -> sympy.Expr:
    """Factored, with sin² + cos² = 1 used where that shortens it."""
    sine, cosine = sympy.sin(_U / 2), sympy.cos(_U / 2)
    parts = (
        min(
            (
                sympy.factor(sympy.expand(sympy.expand(part).subs(one**2, 1 - other**2)))
                for one, other in ((sine, cosine), (cosine, sine))
            ),
            key=sympy.count_ops,
        )
        for part in sympy.together(value).as_numer_denom()
    )
    return next(parts) / next(parts)


@dataclass(frozen=True)
class Column:
    """Of constant stiffness EJ, under a thrust that keeps its direction. Places run from the foot.

    >>> l, EJ = sympy.symbols("l EJ", positive=True)
    >>> Column(l, EJ, foot="fixed", head="free").buckling_load().expr
    pi**2*EJ/(4*l**2)
    """

    length: Number
    stiffness: Number
    foot: str | End = "pinned"
    head: str | End = "pinned"

    def __post_init__(self) -> None:
        ends = {name: vars(_end(getattr(self, name))) for name in ("foot", "head")}
        require_constant(length=self.length, stiffness=self.stiffness, **ends)
        require_positive(self.length, "the length of a column")
        require_positive(self.stiffness, "the stiffness of a column")
        if any(spring.is_extended_negative for spring in self._springs):
            raise MechanicsError("a spring cannot have a negative stiffness")
        sway_foot, turn_foot, sway_head, turn_head = (spring != 0 for spring in self._springs)
        if sway_foot + sway_head + (turn_foot or turn_head) < 2:
            raise MechanicsError("with these ends the column can move without bending")

    @cached_property
    def _springs(self) -> tuple[sympy.Expr, ...]:
        """Lateral and rotational, at the foot and at the head, for l = EJ = 1."""
        length, stiffness = expression(self.length), expression(self.stiffness)
        return tuple(
            value if value is sympy.oo else sympy.cancel(value * length**power / stiffness)
            for end in map(_end, (self.foot, self.head))
            for value, power in ((expression(end.lateral), 3), (expression(end.rotational), 1))
        )

    def _misfits(
        self,
        line: Sequence[sympy.Expr],
        bow: sympy.Expr = _ZERO,
        moments: Sequence[sympy.Expr] = (_ZERO, _ZERO),
    ) -> list[sympy.Expr]:
        """What is left of the four end conditions by a line, as it runs at the foot and head."""
        found = []
        for place, sign in ((0, 1), (1, -1)):
            w = line[place]
            lateral, rotational = self._springs[2 * place : 2 * place + 2]
            slope, moment = w.diff(_XI), -w.diff(_XI, 2)
            across = moment.diff(_XI) - _U**2 * (w + bow).diff(_XI)
            found += [
                each.xreplace({_XI: sympy.Integer(place)})
                for each in (
                    w if lateral is sympy.oo else lateral * w - sign * across,
                    slope
                    if rotational is sympy.oo
                    else rotational * slope + sign * (moment - moments[place]),
                )
            ]
        return found

    @cached_property
    def _matrix(self) -> sympy.Matrix:
        return sympy.Matrix([self._misfits((shape, shape)) for shape in _SHAPES]).T

    @cached_property
    def _determinant(self) -> sympy.Expr:
        factors = sympy.Mul.make_args(_short(self._matrix.det(method="berkowitz")))
        return sympy.Mul(*(each for each in factors if each.has(_U) and not each.is_positive))

    def _derived(self, value: sympy.Expr, step: str, *parents: object) -> Derived:
        x, P, EJ, q, k = sympy.symbols("x P EJ q k")
        w = sympy.Function("w")(x)
        A, B, C, D = sympy.symbols("A B C D")
        steps = (
            Step(
                "Equilibrium of the deflected bar, with M = -EJ w''",
                sympy.Eq(EJ * w.diff(x, 4) + P * w.diff(x, 2), q),
            ),
            Step(
                "Without lateral load, and with k² = P/EJ",
                sympy.Eq(w, A + B * x + C * sympy.cos(k * x) + D * sympy.sin(k * x)),
            ),
        )
        start = Derived(_ZERO, steps)
        return Derived.of(value, self.length, self.stiffness, start, *parents, step=step)

    def _u(self, load: Number) -> sympy.Expr:
        return expression(self.length) * sympy.sqrt(expression(load) / expression(self.stiffness))

    def characteristic(self, load: Number) -> Derived:
        """Zero where `load` is a buckling load: the determinant of the four end conditions."""
        require_positive(load, "the thrust")
        require_constant(load=load)
        value = self._determinant.xreplace({_U: self._u(load)})
        return self._derived(value, "The determinant of the end conditions", load)

    def _root(self, mode: int) -> sympy.Expr:
        if not isinstance(mode, int) or not 1 <= mode <= 100:
            raise MechanicsError(f"a mode is a whole number from 1 to 100, not {mode!r}")
        if any(spring.free_symbols for spring in self._springs):
            raise MechanicsError(
                "the buckling load has no closed form for any spring: give each spring as a "
                "number times EJ/l³ or EJ/l, or use `characteristic`"
            )
        springs = [float(spring) for spring in self._springs]
        # No ends are stiffer than two fixed ones, whose nth root is at most (n + 1)π.
        near = bisect(lambda u: loads_below(u, springs) >= mode, 0, (mode + 2) * math.pi)
        if near < 1e-2:
            raise MechanicsError("the springs are so soft that the column is nearly a mechanism")
        candidates = (fraction_near(near / math.pi) * sympy.pi, sympy.sqrt(fraction_near(near**2)))
        return exact_root(self._determinant, _U, near, candidates)

    def buckling_load(self, mode: int = 1) -> Derived:
        """The `mode`th thrust under which a bent shape is in equilibrium."""
        root, u = self._root(mode), sympy.Symbol("u")
        steps = (
            Step(
                "The end conditions allow a bent shape only if, with u = kl",
                sympy.Eq(self._determinant.xreplace({_U: u}), 0),
            ),
            Step(f"Root {mode} of that", sympy.Eq(u, root)),
        )
        load = root**2 * expression(self.stiffness) / expression(self.length) ** 2
        found = Derived(root, steps, (_Mode(self, mode),))
        return self._derived(load, "The buckling load", found)

    def effective_length(self, mode: int = 1) -> Derived:
        """Of the pinned column that buckles under the same load."""
        length = sympy.pi * expression(self.length) / self._root(mode)
        return Derived.of(length, self.buckling_load(mode), step="The effective length")

    def _shapes(self, mode: int) -> list[sympy.Expr]:
        root = self._root(mode)
        matrix = self._matrix.xreplace({_U: root})
        if root.is_Float:
            # At a rounded root the matrix is not quite singular. Its adjugate holds the shape.
            columns = matrix.evalf().adjugate().T.tolist()
            vectors = [max(columns, key=lambda column: sum(map(abs, column)))]
        else:
            vectors = matrix.nullspace()
        shapes = [shape.xreplace({_U: root}) for shape in _SHAPES]
        return [sum(c * shape for c, shape in zip(each, shapes, strict=True)) for each in vectors]

    def buckled_shape(self, at: Number, unit_at: Number, mode: int = 1) -> Derived:
        """The deflection at `at`, where that at `unit_at` is 1."""
        shape, *others = self._shapes(mode)
        if others:
            raise MechanicsError("two shapes buckle under this load, so neither is the shape")
        here, unit = (shape.xreplace({_XI: self._fraction(place)}) for place in (at, unit_at))
        size = max(abs(shape.xreplace({_XI: sympy.Rational(i, 17)}).evalf()) for i in range(18))
        if unit.is_number and abs(unit.evalf()) < 1e-8 * size:
            raise MechanicsError(f"the buckled column does not move at {expression(unit_at)}")
        found = Derived.of(here / unit, self.buckling_load(mode), step="The buckled shape")
        return self._within(self._within(found, at), unit_at)

    def _fraction(self, place: Number) -> sympy.Expr:
        return sympy.cancel(expression(place) / expression(self.length))

    def _within(self, result: Derived, place: Number) -> Derived:
        fraction = self._fraction(place)
        words = f"{expression(place)} lies on the column"
        return result.provided(words, sympy.And(fraction >= 0, fraction <= 1))

    def loaded(
        self,
        thrust: Number,
        *,
        eccentricity: Number | tuple[Number, Number] = 0,
        bow: Number = 0,
        uniform: Number = 0,
        forces: Sequence[tuple[Number, Number]] = (),
        moments: tuple[Number, Number] = (0, 0),
    ) -> LoadedColumn:
        """Bent under a thrust below the buckling load. All are positive where they sag a beam.

        `eccentricity` is one for both ends or a pair, `bow` the rise of an initial half sine wave,
        `uniform` a lateral load per length, `forces` pairs of a lateral force and its place, and
        `moments` act on the foot and the head.
        """
        require_positive(thrust, "the thrust")
        offsets = eccentricity if isinstance(eccentricity, tuple) else (eccentricity,) * 2
        if len(offsets) != 2 or len(moments) != 2:
            raise MechanicsError("eccentricities and moments come in pairs: foot and head")
        forces = tuples(forces, 2, "a lateral force is (force, place)")
        require_constant(thrust=thrust, eccentricity=offsets, bow=bow, uniform=uniform)
        require_constant(forces=forces, moments=moments)
        given = (thrust, *offsets, bow, uniform, *moments, *(x for pair in forces for x in pair))
        basis = self._stable(self._derived(_ZERO, "", *given), expression(thrust))
        length, rise = expression(self.length), expression(bow)
        scale = length**2 / expression(self.stiffness)
        initial = rise * sympy.sin(sympy.pi * _XI)
        if rise != 0:
            basis = basis.provided(
                "the thrust is not exactly π²EJ/l²", sympy.Ne(self._u(thrust), sympy.pi)
            )
        spread = expression(uniform) * length**2 * scale * _XI**2 / (2 * _U**2)
        line = spread + initial * _U**2 / (sympy.pi**2 - _U**2)
        kinks = []
        for force, place in forces:
            basis = self._within(basis, place)
            angle = _U * (_XI - self._fraction(place))
            beyond = expression(force) * length * scale * (angle - sympy.sin(angle)) / _U**3
            kinks.append((self._fraction(place), beyond))
        applied = [
            expression(moment) * scale + expression(offset) * _U**2
            for moment, offset in zip(moments, offsets, strict=True)
        ]
        misfits = self._misfits((line, line + sum(each for _, each in kinks)), initial, applied)
        solved = reduce(self._matrix.row_join(-sympy.Matrix(misfits)).tolist())[0]
        line += sum(solved[i, 4] * shape for i, shape in enumerate(_SHAPES))
        return LoadedColumn(self, expression(thrust), initial, line, tuple(kinks), basis)

    def _stable(self, basis: Derived, thrust: sympy.Expr) -> Derived:
        words = "the thrust is below the buckling load"
        if not any(spring.free_symbols for spring in self._springs):
            return basis.provided(words, thrust < self.buckling_load().expr)
        return basis.provided(words, sympy.Eq(_LoadsBelow(self._u(thrust), *self._springs), 0))

    def limit_load(self, strength: Number, area: Number, modulus: Number, bow: Number) -> Derived:
        """The thrust under which the edge of a bowed, pinned column reaches `strength`."""
        if self._springs != (sympy.oo, 0, sympy.oo, 0):
            raise MechanicsError("the limit load has a closed form for two pinned ends only")
        for value, what in ((strength, "the strength"), (bow, "the bow")):
            require_positive(value, what)
        thrust = sympy.Symbol("P_limit", positive=True)
        stress = self.loaded(thrust, bow=bow).stress(expression(self.length) / 2, area, modulus)
        excess = sympy.together(stress.expr - expression(strength)).as_numer_denom()[0]
        a, b, c = sympy.Poly(excess, thrust).all_coeffs()
        middle = sympy.factor(-b / (2 * a))
        # The stress grows without bound towards the buckling load, so the lesser root lies below.
        load = middle - sympy.sqrt(middle**2 - sympy.factor(c / a))
        unbound = replace(stress, conditions=(), sources=())
        found = Derived.of(load, unbound, strength, area, modulus, bow, step="The lesser root")
        return found.provided("the bow is positive", expression(bow) > 0)

    def _sketch(self, caption: str, lines: Sequence[tuple[Style, list[float]]]) -> dict[str, Any]:
        size = max(abs(w) for _, line in lines for w in line) or 1
        ends = ((0, self.foot), (1, self.head))
        return sketch(
            caption,
            [
                ("axis", [(0, 0), (1, 0)]),
                *(
                    (style, [(i / (len(line) - 1), -w / size / 8) for i, w in enumerate(line)])
                    for style, line in lines
                ),
                *(("support", [(x, 0)]) for x, end in ends if _end(end).lateral != 0),
            ],
            [(x, 0.04, end if isinstance(end, str) else "springs") for x, end in ends],
        )


class _LoadsBelow(sympy.Function):  # type: ignore[misc]
    """The number of buckling loads below a thrust, once it and the springs are numbers."""

    @classmethod
    def eval(cls, *given: sympy.Expr) -> sympy.Expr | None:
        if any(each.free_symbols for each in given):
            return None
        return sympy.Integer(loads_below(float(given[0]), [float(each) for each in given[1:]]))


@dataclass(frozen=True, eq=False)
class _Mode:
    column: Column
    mode: int

    def figure(self, values: Mapping[str, sympy.Expr]) -> dict[str, Any]:
        shape = self.column._shapes(self.mode)[0].evalf()
        line = [float(shape.xreplace({_XI: i / 48})) for i in range(49)]
        return self.column._sketch(f"Buckled shape {self.mode}, foot at left", [("member", line)])


@dataclass(frozen=True, eq=False)
class LoadedColumn:
    """What `Column.loaded` gives."""

    _column: Column
    _thrust: sympy.Expr
    _initial: sympy.Expr
    _line: sympy.Expr
    #: The place of each lateral force, and what it adds to the line beyond.
    _kinks: tuple[tuple[sympy.Expr, sympy.Expr], ...]
    _basis: Derived

    def _derivative(self, order: int, fraction: sympy.Expr) -> sympy.Expr:
        def at(line: sympy.Expr) -> sympy.Expr:
            return line.diff(_XI, order).xreplace({_XI: fraction})

        value, undecided = at(self._line), _ZERO
        for place, beyond in self._kinks:
            passed = sympy.true if fraction == 1 else fraction != 0 and fraction > place
            if passed is sympy.true:
                value += at(beyond)
            elif passed not in (False, sympy.false):
                undecided += sympy.Piecewise((at(beyond), passed), (0, True))
        if fraction in (0, _HALF, 1) and sympy.count_ops(value) < 400:
            value = _short(value)
        value = (value + undecided) / expression(self._column.length) ** order
        return value.xreplace({_U: self._column._u(self._thrust)})

    def _result(self, at: Number, order: int, factor: Number, step: str) -> Derived:
        value = expression(factor) * self._derivative(order, self._column._fraction(at))
        fitted = Derived(_ZERO, (Step("Add the loads' own part, and meet the end conditions"),))
        found = Derived.of(value, self._basis, replace(fitted, sources=(self,)), at, step=step)
        return self._column._within(found, at)

    def deflection(self, at: Number) -> Derived:
        """What the loads add to the initial bow."""
        return self._result(at, 0, 1, "The deflection")

    def rotation(self, at: Number) -> Derived:
        return self._result(at, 1, 1, "The rotation")

    def moment(self, at: Number) -> Derived:
        return self._result(at, 2, -expression(self._column.stiffness), "The bending moment")

    def stress(self, at: Number, area: Number, modulus: Number) -> Derived:
        """The compression at the edge that a positive moment compresses; `modulus` is J/e."""
        require_positive(area, "the area")
        require_positive(modulus, "the section modulus")
        total = self.moment(at) / modulus + Derived(self._thrust) / area
        return Derived.of(total.expr, total, step="The stress at the edge")

    def figure(self, values: Mapping[str, sympy.Expr]) -> dict[str, Any]:
        """Raises TypeError while symbols remain."""
        places = [sympy.Rational(i, 23) for i in range(24)]
        initial = [to_float(self._initial.xreplace({_XI: x}), values) for x in places]
        bent = [
            to_float(self._derivative(0, x), values) + w
            for x, w in zip(places, initial, strict=True)
        ]
        return self._column._sketch(
            "Deflection under thrust, magnified, foot at left",
            [("axis", initial), ("member", bent)],
        )
