"""A document's formulas as the source of a Python module."""

from __future__ import annotations

import keyword
import re
from typing import Any

import sympy
from sympy.printing.str import StrPrinter

from derive.errors import Undecidable
from derive.reading.text import Text
from derive.reading.to_sympy import statement_to_sympy

_HEADER = '''\
"""Formulas as printed, errors included. Written by `derive transcribe`.

FORMULAS maps each formula's number or label to its relations, one for each link.
UNREAD maps those that were not understood to the reason.
"""

import sympy

'''


class _Source(StrPrinter):  # type: ignore[misc]
    """Text from the document reaches the source only inside string literals."""

    printmethod = "_no_such_method"

    def __init__(self) -> None:
        super().__init__()
        self.names: dict[sympy.Symbol, str] = {}

    def _print_Symbol(self, symbol: sympy.Symbol) -> str:
        if symbol not in self.names:
            name = re.sub(r"\W+", "_", symbol.name.replace("'", "_prime"), flags=re.A).strip("_")[
                :40
            ]
            name = name if name.isidentifier() else f"s_{name}"
            while (
                keyword.iskeyword(name)
                or name in ("sympy", "FORMULAS", "UNREAD")
                or name in self.names.values()
            ):
                name += "_"
            self.names[symbol] = name
        return self.names[symbol]

    def _exact(self, expression: Any) -> str:
        text: str = self._print(expression)
        return f"sympy.Integer({text})" if expression.is_Integer else text

    def _print(self, expression: Any, **settings: Any) -> str:
        if expression.is_Symbol:
            return self._print_Symbol(expression)
        if expression.is_Integer:
            return hex(expression.p) if expression.p.bit_length() > 10_000 else str(expression.p)
        if expression.is_Rational:
            return f"sympy.Rational({self._print(sympy.Integer(expression.p))}, {self._print(sympy.Integer(expression.q))})"
        if expression.is_Atom:
            return f"sympy.{expression}"
        if (
            expression.is_Add
            or expression.is_Mul
            or (expression.is_Pow and not expression.is_number and expression.exp.is_Integer)
        ):
            printed: str = getattr(self, f"_print_{type(expression).__name__}")(expression)
            return printed.replace("1/", "sympy.S.One/", 1) if printed.startswith("1/") else printed
        arguments = ", ".join(map(self._print, expression.args))
        if isinstance(expression, sympy.core.function.AppliedUndef):
            return f"sympy.Function({expression.func.__name__!a}{', real=True' * bool(expression.is_real)})({arguments})"
        if isinstance(expression, sympy.IndexedBase):
            return f"sympy.IndexedBase({expression.name!a}, real=True)"
        if isinstance(expression, sympy.Tuple | sympy.functions.elementary.piecewise.ExprCondPair):
            return f"({arguments},)"
        unevaluated = expression.is_Relational or (
            expression.is_number
            and isinstance(expression, sympy.Pow | sympy.factorial | sympy.binomial)
        )
        name = {"Equality": "Eq", "Unequality": "Ne"}.get(
            type(expression).__name__, type(expression).__name__
        )
        if expression.is_Pow and expression.exp is sympy.S.Half:
            return f"sympy.sqrt({self._print(expression.base)})"
        return f"sympy.{name}({arguments}{', evaluate=False' * unevaluated})"


def module_source(text: Text) -> str:
    printer, sources = _Source(), text.document.sources
    formulas: dict[str, list[str]] = {}
    unread: dict[str, str] = {}
    for statement in text.statements:
        node = statement.sides[0].node
        if (
            not statement.relations
            and not statement.number
            and not statement.labels
            and not statement.formula.display
        ):
            continue
        line = sources.file_at(statement.start).line_and_column(statement.start)[0]
        try:
            if node is None and not statement.relations:
                raise Undecidable(statement.sides[0].error)
            relations = statement_to_sympy(statement, text.document.notation.positive)
            formulas.setdefault(statement.name, []).extend(
                f"{printer._exact(each)},  # line {line}" for each in relations
            )
        except (Undecidable, RecursionError, TypeError, ValueError, ArithmeticError) as error:
            unread[statement.name] = f"line {line}: {error}"
    lines = []
    for symbol, name in sorted(printer.names.items(), key=lambda item: item[1]):
        assumption = next(
            (
                f", {kind}=True"
                for kind in ("positive", "integer", "real")
                if symbol.assumptions0.get(kind)
            ),
            "",
        )
        lines.append(f"{name} = sympy.Symbol({symbol.name!a}{assumption})")
    lines += ["", "FORMULAS = {"]
    for name, entries in formulas.items():
        lines += [f"    {name!a}: [", *(f"        {entry}" for entry in entries), "    ],"]
    lines += [
        "}",
        "",
        "UNREAD = {",
        *(f"    {name!a}: {reason!a}," for name, reason in unread.items()),
        "}",
    ]
    return _HEADER + "\n".join(lines) + "\n"
