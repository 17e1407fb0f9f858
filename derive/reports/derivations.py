"""The steps of a derivation, as plain text and as LaTeX."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import sympy
from sympy.printing.latex import LatexPrinter

from derive.reports.safe import tex_text

_LONGEST = 60


class _Printer(LatexPrinter):  # type: ignore[misc]
    """A symbol's name may come from a document, so only plain names are set as sympy sets them."""

    def _name(self, name: str) -> str:
        plain = re.fullmatch(r"([A-Za-z]+)(_[A-Za-z0-9]+)?('*)", name)
        if not plain or (
            len(plain[1]) > 1
            and not LatexPrinter()._print_Symbol(sympy.Symbol(plain[1])).startswith("\\")
        ):
            return f"\\text{{{tex_text(name)}}}"
        return f"{{{LatexPrinter()._print_Symbol(sympy.Symbol(plain[1] + (plain[2] or '')))}{plain[3]}}}"

    def _print_Symbol(self, symbol: sympy.Symbol, style: str = "plain") -> str:
        return self._name(symbol.name)

    _print_Dummy = _print_Symbol

    def _print_AppliedUndef(self, call: Any, exp: str | None = None) -> str:
        text = f"{self._name(call.func.__name__)}\\left({', '.join(map(self._print, call.args))}\\right)"
        return f"{text}^{{{exp}}}" if exp else text


def _short(value: sympy.Basic) -> sympy.Basic:
    """Long exact fractions as decimals."""
    return value.xreplace({r: sympy.Float(r, 7) for r in value.atoms(sympy.Rational) if r.q > 1000})


def tex_of(value: sympy.Basic, most: int = 600) -> str:
    tex: str = _Printer({"mul_symbol": None}).doprint(_short(value))
    return tex if len(tex) <= most else ""


def steps_of(derived: Sequence[Any], printed: dict[int, list[str]]) -> list[list[str]]:
    """Each step as its title, its result as text and its result as LaTeX. `printed` saves doing one
    twice.
    """
    steps = {id(step): step for each in derived for step in each.steps}
    for key, step in steps.items():
        if key not in printed:
            brief = (
                step.result is not None
                and sum(
                    1
                    for _ in zip(
                        sympy.preorder_traversal(step.result), range(_LONGEST + 1), strict=False
                    )
                )
                <= _LONGEST
            )
            plain = re.sub(r"\b_(?=[A-Za-z])", "", str(_short(step.result))) if brief else ""
            printed[key] = [
                step.title.replace(" _", " "),
                plain,
                tex_of(step.result) if brief else "",
            ]
    return [list(step) for step in dict.fromkeys(tuple(printed[key]) for key in steps)]
