"""The forms in which results are given."""

from __future__ import annotations

import sympy

from derive.basics.factoring import tidy

__all__ = ["plain", "tidy"]


def plain(value: sympy.Expr) -> sympy.Expr:
    """With its cases outermost, and the squares of cosines turned into sines."""
    cases = sorted(value.atoms(sympy.Piecewise), key=sympy.default_sort_key)
    if 0 < len(tests := {c for each in cases for _, c in each.args if c is not sympy.true}) <= 3:
        test = min(tests, key=sympy.default_sort_key)
        yes, no = (plain(tidy(value.xreplace({test: t}))) for t in (sympy.true, sympy.false))
        return sympy.Piecewise((yes, test), (no, True))
    if cases or not any(each.free_symbols for each in value.atoms(sympy.sin, sympy.cos)):
        return value
    parts = (sympy.expand(sympy.expand_trig(part)) for part in tidy(value).as_numer_denom())
    above, below = (
        part.replace(
            lambda p: p.is_Pow and isinstance(p.base, sympy.cos) and p.exp.is_Integer and p.exp > 1,
            lambda p: (1 - sympy.sin(p.base.args[0]) ** 2) ** (p.exp // 2) * p.base ** (p.exp % 2),
        )
        for part in parts
    )
    return tidy(above / below)
