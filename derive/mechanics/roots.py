"""Which root of a polynomial equation is meant."""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence

import sympy

from derive.errors import MechanicsError

_SAMPLES = 12
_CHOICES = {"least": min, "greatest": max}


def _samples(
    symbols: set[sympy.Symbol], relations: Sequence[sympy.Basic]
) -> Iterator[dict[sympy.Symbol, sympy.Expr]]:
    """Symbols are lengths, areas and moduli, so positive unless they are declared otherwise."""
    draw = random.Random(0)
    for _ in range(40 * _SAMPLES if symbols else 1):
        sample = {
            s: sympy.Float(10 ** draw.uniform(-2, 2), 30) * (-1 if s.is_nonpositive else 1)
            for s in sorted(symbols, key=str)
        }
        try:
            if all(relation.xreplace(sample) is not sympy.false for relation in relations):
                yield sample
        except TypeError:  # It compares what is not real there.
            continue


def _real(value: sympy.Expr, sample: dict[sympy.Symbol, sympy.Expr]) -> sympy.Expr | None:
    real, imaginary = value.xreplace(sample).evalf(30).as_real_imag()
    return real if real.is_comparable and abs(imaginary) <= 1e-20 * abs(real) else None


def choose(
    polynomial: sympy.Poly,
    between: tuple[sympy.Expr, sympy.Expr],
    which: str | None,
    known: Sequence[sympy.Basic],
) -> tuple[sympy.Expr, sympy.Basic]:
    """The root, and the relation under which it is the one meant.

    Samples only propose the root, and show where no one root will do. The relation makes it sound.
    """
    if which is not None and which not in _CHOICES:
        raise MechanicsError(f'`which` is "least" or "greatest", not {which!r}')
    (low, high), equation = between, f"{polynomial.as_expr()} = 0"
    roots = list(sympy.roots(polynomial))
    if polynomial.degree() > 2 and len(roots) < polynomial.sqf_part().degree():
        if polynomial.free_symbols != {polynomial.gen} or not polynomial.domain.is_Numerical:
            raise MechanicsError(f"{equation} cannot be solved in symbols; give numbers")
        roots = list(dict.fromkeys(polynomial.real_roots()))
    symbols = (polynomial.free_symbols | low.free_symbols | high.free_symbols) - {polynomial.gen}
    symbols |= {s for relation in known for s in relation.free_symbols}
    found: list[sympy.Expr] = []
    for sample in _samples(symbols, known):
        values = {root: value for root in roots if (value := _real(root, sample)) is not None}
        ends = [end.xreplace(sample).evalf(30) for end in between]
        inside = [root for root, value in values.items() if ends[0] < value < ends[1]]
        found += [_CHOICES[which](inside, key=values.__getitem__)] if which and inside else inside
        if len(found) >= _SAMPLES or len(set(found)) > 1:
            break
    if len(set(found)) != 1:
        where = "positive solutions" if between == (0, sympy.oo) else f"solutions in {between}"
        raise MechanicsError(
            f"{equation} has {len(set(found))} {where} for {polynomial.gen}, not one"
            + "; choose with `between` or `which`" * bool(found)
        )
    return found[0], _singled_out(found[0], roots, polynomial, between, which)


def _singled_out(
    root: sympy.Expr,
    roots: Sequence[sympy.Expr],
    polynomial: sympy.Poly,
    between: tuple[sympy.Expr, sympy.Expr],
    which: str | None,
) -> sympy.Basic:
    low, high = between
    if not sympy.Tuple(*roots, low, high).free_symbols:
        return sympy.true
    if between == (0, sympy.oo) and polynomial.degree() == 2:
        first, _, last = polynomial.all_coeffs()
        if (first * last).is_negative and first.is_nonzero:  # One root of each sign.
            return sympy.true
    place = IsRootMeant(root, low, high, {None: 0, "least": -1, "greatest": 1}[which], *roots)
    return sympy.Eq(place, 1)


class IsRootMeant(sympy.Function):  # type: ignore[misc]
    """1 if the root is the one meant and 0 if not, once all are numbers. Roots may be complex, and
    sympy's inequalities refuse those.
    """

    @classmethod
    def eval(cls, *args: sympy.Expr) -> sympy.Expr | None:
        if not all(each.is_number for each in args):
            return None
        root, low, high, side, *roots = (
            _real(each, {}) if each.is_finite else each for each in args
        )
        if root is None or low is None or high is None or not root.is_finite:
            return sympy.S.Zero
        rivals = [r for r in roots if r is not None and r.is_finite and low < r < high]
        beaten = (abs(r - root) > 1e-12 * abs(root) and side * (r - root) >= 0 for r in rivals)
        return sympy.Integer(int(bool(low < root < high) and not any(beaten)))
