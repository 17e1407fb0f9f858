"""Equations in the radius whose solutions are its powers, as in cylinders, discs and plates."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import sympy

from derive.errors import MechanicsError
from derive.mechanics.derived import Derived, Number, expression
from derive.mechanics.factoring import tidy
from derive.mechanics.linear import coefficients, reduce

RADIUS = sympy.Dummy("r", positive=True)
CONSTANTS = sympy.Dummy("C_1"), sympy.Dummy("C_2")


def general_solution(
    operator: Callable[[sympy.Expr], sympy.Expr], load: sympy.Expr, solid: bool
) -> sympy.Expr:
    """Of operator(u) = load, a sum of powers. A solid body keeps what is finite at its centre."""
    power = sympy.Dummy("k")
    image = tidy(sympy.powsimp(sympy.expand(operator(RADIUS**power) / RADIUS**power)))
    factor, shift = image.as_coeff_exponent(RADIUS)
    roots = sorted(sympy.roots(factor.as_numer_denom()[0], power), reverse=True)
    found = sum(
        c * RADIUS**root for c, root in zip(CONSTANTS, roots, strict=True) if root > 0 or not solid
    )
    for term in sympy.Add.make_args(sympy.expand(load)):
        size, order = term.as_coeff_exponent(RADIUS)
        if size.has(RADIUS):
            raise MechanicsError("the load must be a polynomial in the radius")
        at = {power: order - shift}
        if order - shift in roots:
            found += (
                size * RADIUS ** at[power] * sympy.log(RADIUS) / factor.diff(power).xreplace(at)
            )
        else:
            found += size * RADIUS ** at[power] / factor.xreplace(at)
    return found


def fitted(solution: sympy.Expr, edges: Sequence[sympy.Expr]) -> sympy.Expr:
    """With the constants for which each of `edges` vanishes."""
    unknowns = CONSTANTS[: len(edges)]
    reduced, pivots = reduce([coefficients(sympy.expand(edge), unknowns) for edge in edges])
    if pivots != tuple(range(len(edges))):
        raise MechanicsError("the conditions at the edges do not settle the solution")
    return solution.xreplace({c: tidy(-reduced[row, -1]) for row, c in enumerate(unknowns)})


def at_radius(value: sympy.Expr, radius: sympy.Expr) -> sympy.Expr:
    """At the centre a power of r outweighs its logarithm."""
    if radius != 0:
        return tidy(value.xreplace({RADIUS: radius}))
    logarithm = sympy.Dummy()
    found = tidy(value.xreplace({sympy.log(RADIUS): logarithm})).xreplace({RADIUS: radius})
    if found.has(logarithm, sympy.zoo, sympy.nan):
        raise MechanicsError("in this theory it is infinite at the centre")
    return tidy(found)


def granted(*inputs: object, poisson: Number | None = None, **positive: Number) -> Derived:
    """The steps and conditions of a model's data, to pass on to its results."""
    found = Derived.of(sympy.S.Zero, *inputs, poisson, *positive.values())
    for name, value in positive.items():
        found = found.provided(f"the {name.replace('_', ' ')} is positive", expression(value) > 0)
    if poisson is not None:
        ratio = expression(poisson)
        found = found.provided("Poisson's ratio is above −1", ratio > -1)
        found = found.provided("Poisson's ratio is at most 1/2", 2 * ratio <= 1)
    return found


def between(result: Derived, radius: Number, inner: Number, outer: Number) -> Derived:
    for room in (expression(radius) - expression(inner), expression(outer) - expression(radius)):
        result = result.provided("the radius lies in the material", room >= 0)
    return result
