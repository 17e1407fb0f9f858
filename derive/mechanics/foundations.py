"""A beam on a bed that presses back in proportion to its deflection: EJ w'''' + k w = q.

With u = βx and 4β⁴ = k/EJ, every unloaded stretch deflects as the real part of c·exp(ru), where
r⁴ = -4. Only the root that dies away from its cause is used, so long beams lose no digits.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any

import sympy
from sympy.polys.matrices import DomainMatrix

from derive.errors import MechanicsError
from derive.mechanics.derived import Derived, Number, Step, expression, require_positive, to_float
from derive.mechanics.inputs import require_constant, tuples
from derive.mechanics.sketches import sketch
from derive.mechanics.stations import Side, either, is_past, within

_ROOT = -1 + sympy.I
#: The derivatives of the deflection that vanish at an end.
_HELD = {"free": (2, 3), "pinned": (0, 2), "fixed": (0, 1), "guided": (1, 3)}
_FADE, _COS, _SIN = sympy.symbols("fade cos sin", cls=sympy.Dummy)


@cache
def _parts(amplitude: sympy.Expr, order: int) -> tuple[sympy.Expr, sympy.Expr]:
    """The factors of exp(-u) cos u and of exp(-u) sin u in a derivative of Re(c·exp(ru))."""
    real, imaginary = sympy.expand(amplitude * _ROOT ** (order + 4) / -4).as_real_imag()
    return real, -imaginary


def _wave(amplitude: sympy.Expr, order: int, u: sympy.Expr) -> sympy.Expr:
    if u.has(sympy.oo, -sympy.oo):
        return sympy.S.Zero
    even, odd = _parts(amplitude, order)
    return sympy.exp(-u) * (even * sympy.cos(u) + odd * sympy.sin(u))


@cache
def _under_a_force() -> sympy.Expr:
    """The amplitude of kw/β: the beam is level under the force, and each side carries half."""
    rows = sympy.Matrix(
        [[_parts(c, order)[0] for c in (sympy.S.One, sympy.I)] for order in (1, -1)]
    )
    real, imaginary = rows.solve(sympy.Matrix([0, -sympy.S.Half]))
    return real + sympy.I * imaginary


@cache
def _end_waves(kinds: tuple[str | None, ...]) -> tuple[sympy.Matrix, sympy.Expr]:
    """The inverse, as adjugate and determinant, of what two waves from each end do at the ends."""
    ends = [end for end, kind in enumerate(kinds) if kind]
    rows = []
    for end in ends:
        for order in _HELD[kinds[end] or ""]:
            row = []
            for source in ends:
                for amplitude in (sympy.S.One, sympy.I):
                    even, odd = _parts(amplitude, order)
                    value = even if source == end else _FADE * (even * _COS + odd * _SIN)
                    row.append((-1) ** (order * source) * value)
            rows.append(row)
    matrix = sympy.Matrix(rows)

    def determinant(square: sympy.Matrix) -> sympy.Expr:
        exact = DomainMatrix.from_Matrix(square)
        return sympy.rem(exact.domain.to_sympy(exact.det()), _COS**2 + _SIN**2 - 1, _COS)

    adjugate = sympy.Matrix(
        *matrix.shape, lambda i, j: (-1) ** (i + j) * determinant(matrix.minor_submatrix(j, i))
    )
    return adjugate, determinant(matrix)


@dataclass(frozen=True)
class FoundationBeam:
    """`stiffness` is EJ, and `modulus` the bed's force per length of beam and per deflection.

    With no `length` the beam is infinite both ways. Otherwise it runs from x = 0, and a length of
    sympy.oo makes it semi-infinite. `forces` are (place, force), `couples` (place, moment) and
    `patches` (start, end, load). Loads and deflections count downward, couples clockwise and
    moments when they sag. The bed pulls as well as it presses.

    >>> P, EJ, beta = sympy.symbols("P EJ beta", positive=True)
    >>> FoundationBeam(EJ, 4 * EJ * beta**4, forces=[(0, P)]).moment(0).expr
    P/(4*beta)
    """

    stiffness: Number
    modulus: Number
    length: Number | None = None
    forces: Sequence[tuple[Number, Number]] = ()
    couples: Sequence[tuple[Number, Number]] = ()
    patches: Sequence[tuple[Number, Number, Number]] = ()
    left: str = "free"
    right: str = "free"

    def __post_init__(self) -> None:
        require_constant(**vars(self))
        require_positive(self.stiffness, "the stiffness")
        require_positive(self.modulus, "the modulus of the bed")
        if self._ends[1].is_extended_positive is False:
            raise MechanicsError(f"the length must be positive, but is {self.length}")
        for kind, end in zip((self.left, self.right), self._ends, strict=True):
            if kind not in _HELD:
                raise MechanicsError(f"an end is one of {', '.join(_HELD)}, not {kind!r}")
            if kind != "free" and end.is_infinite:
                raise MechanicsError(f"an end at infinity cannot be {kind}")
        for loads, size, form in (
            (self.forces, 2, "a force is (place, force)"),
            (self.couples, 2, "a couple is (place, moment)"),
            (self.patches, 3, "a patch is (start, end, load)"),
        ):
            tuples(loads, size, form)
        self.characteristic  # noqa: B018  A load beside the beam is refused at once.

    @property
    def _ends(self) -> tuple[sympy.Expr, sympy.Expr]:
        if self.length is None:
            return -sympy.oo, sympy.oo
        return sympy.S.Zero, expression(self.length)

    @cached_property
    def _causes(self) -> list[tuple[sympy.Expr, sympy.Expr, int]]:
        """The place, the size, and how often a force's effect is differentiated to give its own."""
        causes = [(at, expression(force), 0) for at, force in self.forces]
        causes += [(at, -expression(couple), 1) for at, couple in self.couples]
        for start, end, load in self.patches:
            causes += [(start, expression(load), -1), (end, -expression(load), -1)]
        return [(expression(at), size, order) for at, size, order in causes]

    @cached_property
    def characteristic(self) -> Derived:
        """β, the reciprocal of the length in which an effect dies away by the factor e."""
        stiffness, modulus = expression(self.stiffness), expression(self.modulus)
        law = Step("Equilibrium, EJ w'' = -M and a bed that gives k w lead to EJ w'''' + k w = q")
        beta = Derived.of(
            sympy.root(modulus / (4 * stiffness), 4),
            *(self.stiffness, self.modulus, self.length, Derived(sympy.S.Zero, (law,))),
            step="Its solutions are exp(±βx) times cos βx and sin βx, where β is",
        ).provided("beam and bed are stiff", sympy.And(stiffness > 0, modulus > 0))
        for at, _, order in self._causes:
            if at.is_infinite and order >= 0:
                raise MechanicsError("a force or a couple needs a finite place")
            if at not in self._ends:
                beta = beta.provided("each load lies on the beam", within(at, self._ends))
        for start, end, _ in self.patches:
            beta = beta.provided("a patch ends after it starts", expression(end) >= start)
        return beta

    def _endless(self, x: sympy.Expr, side: Side, order: int) -> sympy.Expr:
        """That derivative of kw with respect to βx, if the beam had no ends."""
        beta, total = self.characteristic.expr, sympy.S.Zero
        for at, size, own in self._causes:
            n, u = order + own, beta * (x - at)
            # A load that begins and never ends settles the beam by q/k.
            settled = sympy.S.Half if n == -1 else sympy.S.Zero
            right, left = (_wave(_under_a_force(), n, sign * u) + settled for sign in (1, -1))
            passed = is_past(x, at, side, self._ends)
            total += size * beta ** (own + 1) * either(passed, right, left * (-1) ** (n % 2))
        return total

    @cached_property
    def _corrections(self) -> list[sympy.Expr]:
        """The sizes of the waves from the ends that meet the conditions there."""
        if self.length is None:
            return []
        kinds = (self.left, None if self._ends[1].is_infinite else self.right)
        sides: tuple[Side, Side] = ("left", "right")
        unmet = [
            -self._endless(end, side, order)
            for kind, end, side in zip(kinds, self._ends, sides, strict=True)
            if kind
            for order in _HELD[kind]
        ]
        adjugate, determinant = _end_waves(kinds)
        u = self.characteristic.expr * self._ends[1]
        across = {_FADE: sympy.exp(-u), _COS: sympy.cos(u), _SIN: sympy.sin(u)} if kinds[1] else {}
        sizes = adjugate.xreplace(across) * sympy.Matrix(unmet)
        return [size / determinant.xreplace(across) for size in sizes]

    def _derivative(self, x: sympy.Expr, side: Side | None, order: int) -> sympy.Expr:
        beta = self.characteristic.expr
        total = self._endless(x, side or ("left" if x == self._ends[1] else "right"), order)
        for index, size in enumerate(self._corrections):
            end, amplitude = index // 2, sympy.I ** (index % 2)
            u = beta * (self._ends[1] - x if end else x)
            total += size * (-1) ** (order * end) * _wave(amplitude, order, u)
        return total * beta**order

    def _result(
        self, x: Number, side: Side | None, order: int, factor: sympy.Expr, step: str
    ) -> Derived:
        at = expression(x)
        if at.is_infinite:
            raise MechanicsError("a result needs a finite place")
        value = factor * self._derivative(at, side, order)
        fit = Step("Keep the waves that die away from each load, and fit them to loads and ends")
        start = replace(self.characteristic, steps=(*self.characteristic.steps, fit))
        if len(self._corrections) < 4 and not value.has(sympy.Piecewise):
            value = sympy.factor_terms(sympy.expand_mul(value))
        return replace(Derived.of(value, start, x, step=step), sources=(self,)).provided(
            "the point lies on the beam", within(at, self._ends)
        )

    def pressure(self, x: Number) -> Derived:
        """Of the bed, per length of beam."""
        return self._result(x, None, 0, sympy.S.One, "The pressure of the bed, k w")

    def deflection(self, x: Number) -> Derived:
        return self._result(x, None, 0, 1 / expression(self.modulus), "The deflection w")

    def slope(self, x: Number) -> Derived:
        return self._result(x, None, 1, 1 / expression(self.modulus), "The slope w'")

    def moment(self, x: Number, side: Side | None = None) -> Derived:
        """At a couple it is that to the right, unless told or at the right end."""
        return self._result(x, side, 2, -1 / (4 * self.characteristic.expr**4), "M = -EJ w''")

    def shear(self, x: Number, side: Side | None = None) -> Derived:
        """dM/dx. At a force it is that to the right, unless told or at the right end."""
        return self._result(x, side, 3, -1 / (4 * self.characteristic.expr**4), "Q = -EJ w'''")

    def figure(self, values: Mapping[str, sympy.Expr]) -> dict[str, Any]:
        """Plain numbers to draw from. Raises TypeError while symbols remain."""
        reach = 5 / to_float(self.characteristic, values)
        places = [to_float(at, values) for at, _, _ in self._causes if not at.is_infinite] or [0.0]
        low = min(places) - reach if self.length is None else 0.0
        high = max(places) + reach if self._ends[1].is_infinite else to_float(self._ends[1], values)
        x = sympy.Dummy("x", real=True)
        shape = self._derivative(x, "right", 0) / expression(self.modulus)
        shape = shape.xreplace(
            {s: values[s.name] for s in shape.free_symbols - {x} if s.name in values}
        )
        if shape.free_symbols - {x}:
            raise TypeError("symbols remain")
        deflection = sympy.lambdify(x, shape, "mpmath")
        stations = sorted({*places, *(low + (high - low) * step / 60 for step in range(61))})
        line = [(at, -float(deflection(at))) for at in stations]
        at, deepest = min(line, key=lambda point: point[1])
        return sketch(
            "The deflection of the beam, to which the pressure of the bed is proportional",
            [("diagram", [(low, 0), *line, (high, 0)]), ("member", [(low, 0), (high, 0)])],
            [(at, deepest, f"{-deepest:.4g}")],
            to_scale=False,
        )
