"""Integrals along a member. Those that members give rise to are done here: sympy's are too slow.

What has no closed form is taken to 40 digits if it is a number, and is left as an Integral if not.
"""

from __future__ import annotations

from collections import defaultdict
from functools import lru_cache

import mpmath
import sympy
from sympy.simplify.fu import TR8

from derive.mechanics.factoring import tidy

#: Runs from 0 at a member's start to 1 at its end.
T = sympy.Dummy("t", real=True)


def rounded(number: sympy.Expr, digits: int = 60) -> sympy.Expr:
    return sympy.Rational(str(number.evalf(digits)))


def _shapes(integrand: sympy.Expr) -> dict[sympy.Expr, sympy.Expr]:
    """As a sum: the parts that vary, each with its constant factor."""
    if not integrand.has(T):
        return {sympy.S.One: integrand}
    if integrand.is_Add:
        parts = [_shapes(term) for term in integrand.args]
        return {s: sympy.Add(*(p.get(s, 0) for p in parts)) for part in parts for s in part}
    base, power = integrand.as_base_exp()
    if integrand.is_Mul or (base.is_Add and power.is_Integer and power > 1):
        product = {sympy.S.One: sympy.S.One}
        for factor in integrand.args if integrand.is_Mul else [base] * int(power):
            terms = defaultdict(list)
            for shape, constant in _shapes(factor).items():
                for other, more in product.items():
                    terms[shape * other].append(constant * more)
            product = {shape: sympy.Add(*each) for shape, each in terms.items()}
        return product
    if base.is_Add and power.is_Integer:
        constant, shape = (tidy(base) ** power).as_independent(T, as_Add=False)
        return {shape: constant}
    return {integrand: sympy.S.One}


def _is_linear(value: sympy.Expr) -> bool:
    return not value.diff(T).has(T)


def _wave(power: int, wave: sympy.Expr) -> sympy.Expr:
    """∫ tⁿ·wave dt by parts, for a sine or cosine."""
    if not wave.has(T):
        return wave * T ** (power + 1) / (power + 1)
    once = -wave.diff(T) / wave.args[0].diff(T) ** 2
    constant, other = once.as_independent(T, as_Add=False)
    return T**power * once - (power * constant * _wave(power - 1, other) if power else 0)


def _waves(power: int, product: sympy.Expr) -> sympy.Expr:
    while (summed := sympy.expand(TR8(product))) != product:
        product = summed
    return sympy.Add(*(c * _wave(power, wave) for wave, c in _shapes(product).items()))


def _over_root(above: sympy.Expr, square: sympy.Expr) -> sympy.Expr | None:
    """∫ above/√square dt, for a quadratic that is positive everywhere."""
    a, b, c = sympy.Poly(square, T).all_coeffs()
    a, gap = tidy(a), tidy(4 * a * c - b**2)
    if not (a.is_positive and gap.is_positive):
        return None
    found = [sympy.asinh(tidy(2 * a * T + b) / sympy.sqrt(gap)) / sympy.sqrt(a)]
    factors = sympy.Poly(above, T).all_coeffs()[::-1]
    for n in range(1, len(factors)):
        earlier = (n - sympy.S.Half) * b * found[-1] + ((n - 1) * c * found[-2] if n > 1 else 0)
        found.append((T ** (n - 1) * sympy.sqrt(square) - earlier) / (n * a))
    return sympy.Add(*(factor * each for factor, each in zip(factors, found, strict=True)))


def _over_square(above: sympy.Expr, square: sympy.Expr) -> sympy.Expr | None:
    """∫ above/square dt, for a quadratic without real roots."""
    a, b, c = sympy.Poly(square, T).all_coeffs()
    gap = tidy(4 * a * c - b**2)
    if not gap.is_positive:
        return None
    whole, rest = sympy.Poly(above, T, field=True).div(sympy.Poly(square, T, field=True))
    share, root = rest.nth(1) / (2 * a), sympy.sqrt(gap)
    return (
        whole.integrate().as_expr()
        + share * sympy.log(square / c)
        + (rest.nth(0) - share * b) * 2 / root * sympy.atan(tidy(2 * a * T + b) / root)
    )


@lru_cache(maxsize=1024)
def _antiderivative(shape: sympy.Expr) -> sympy.Expr | None:
    power = shape.as_powers_dict().get(T, sympy.S.Zero)
    rest = shape / T**power
    if rest == 1 and (power + 1).is_positive:
        return T ** (power + 1) / (power + 1)
    if not (power.is_Integer and power >= 0):
        return None
    factors = [factor.as_base_exp() for factor in sympy.Mul.make_args(rest)]
    if all(
        isinstance(base, sympy.sin | sympy.cos)
        and _is_linear(base.args[0])
        and n.is_Integer
        and n > 0
        for base, n in factors
    ):
        return _waves(int(power), rest)
    (base, n), *others = factors
    if others or not n.is_Rational or not base.is_polynomial(T):
        return None
    if _is_linear(base):
        slope, first = base.diff(T), base.xreplace({T: 0})
        return sympy.Add(
            *(
                sympy.binomial(power, k)
                * (-first) ** (power - k)
                * (sympy.log(base / first) if n + k == -1 else base ** (n + k + 1) / (n + k + 1))
                for k in range(power + 1)
            )
        ) / slope ** (power + 1)
    if sympy.degree(base, T) == 2 and n == -1:
        return _over_square(T**power, base)
    if sympy.degree(base, T) == 2 and n.q == 2 and n > -1:
        return _over_root(T**power * base ** (n + sympy.S.Half), base)
    return None


def _at(value: sympy.Expr, place: sympy.Expr) -> sympy.Expr:
    found = value.xreplace({T: place})
    if place.has(T):
        return found
    plain = {}
    for part in found.atoms(sympy.Function):
        if isinstance(part, sympy.log):
            plain[part] = sympy.log(tidy(part.args[0]))
        elif part.is_number:
            plain[part] = rounded(part)
        elif isinstance(part, sympy.sin | sympy.cos):
            plain[part] = sympy.expand_trig(part)
    return found.xreplace(plain)


@lru_cache(maxsize=4096)
def _definite(shape: sympy.Expr, low: sympy.Expr, high: sympy.Expr) -> sympy.Expr:
    is_number = shape.free_symbols <= {T} and low.is_number and high.is_number
    is_number &= not shape.atoms(sympy.core.function.AppliedUndef, sympy.Integral)
    found = _antiderivative(shape)
    if found is not None:
        value = _at(found, high) - _at(found, low)
        return rounded(value) if is_number and found.has(sympy.asinh, sympy.atan) else value
    if is_number:
        with mpmath.workdps(45):
            ends = [mpmath.mpf(str(end.evalf(45))) for end in (low, high)]
            value, error = mpmath.quad(sympy.lambdify(T, shape, "mpmath"), ends, error=True)
            if isinstance(value, mpmath.mpf) and error < 1e-20 * (1 + abs(value)):
                return sympy.Rational(mpmath.nstr(value, 40))
    inner = sympy.Symbol(f"u_{len(shape.atoms(sympy.Integral))}_frame", real=True)
    integral = sympy.Integral(shape.xreplace({T: inner}), (inner, low, high))
    return integral.doit() if shape.has(sympy.exp) and not shape.has(sympy.Integral) else integral


def along(
    integrand: sympy.Expr, low: sympy.Expr = sympy.S.Zero, high: sympy.Expr = sympy.S.One
) -> sympy.Expr:
    """∫ integrand dT. `high` may be T itself."""
    if integrand == 0 or low == high:
        return sympy.S.Zero
    return sympy.Add(
        *(c * _definite(s, low, high) for s, c in _shapes(integrand).items() if c != 0)
    )
