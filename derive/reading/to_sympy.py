"""Trees to sympy expressions and back. No text is ever evaluated: both ways go node by node."""

from __future__ import annotations

from collections.abc import Callable, Collection
from math import isqrt
from typing import Any

import sympy

from derive.basics import limits
from derive.basics.exact import Fraction
from derive.errors import Singular, Undecidable
from derive.reading.formulas.nodes import Node, branch, exact, has_branches
from derive.reading.statements import Statement

_CALLS: dict[str, Callable[..., Any]] = {
    name: getattr(sympy, name)
    for name in """sin cos tan cot sec csc sinh cosh tanh coth sech csch asin acos atan acot asec
    acsc asinh acosh atanh acoth asech acsch exp log erf erfc sign binomial""".split()
} | {"abs": sympy.Abs}
_CALL_NAMES = {function: name for name, function in _CALLS.items()} | {
    sympy.log: "ln",
    sympy.factorial: "factorial",
}
_CONSTANTS = {"pi": sympy.pi, "e": sympy.E, "i": sympy.I}
_RELATIONS = {"=": sympy.Eq, "≡": sympy.Eq, "~": sympy.Eq, "≠": sympy.Ne}
_RELATIONS |= {"<": sympy.Lt, ">": sympy.Gt, "≤": sympy.Le, "≥": sympy.Ge}


def symbol(name: str, positive: Collection[str] = ()) -> sympy.Symbol:
    return sympy.Symbol(name, positive=True) if name in positive else sympy.Symbol(name, real=True)


def _rational(value: Fraction) -> sympy.Expr:
    return sympy.Rational(value.numerator, value.denominator)


def _power(base: sympy.Expr, exponent: sympy.Expr) -> sympy.Expr:
    """sympy would work a power tower out, however long that takes."""
    bits = max((max(abs(r.p), r.q).bit_length() for r in base.atoms(sympy.Rational)), default=0)
    size = (
        abs(exponent)
        if exponent.is_Rational
        else limits.NUMBER_BITS * exponent.has(sympy.Pow) * exponent.is_number
    )
    return sympy.Pow(base, exponent, evaluate=bool(bits * size < limits.NUMBER_BITS))


def _call(name: str, args: list[sympy.Expr]) -> sympy.Expr:
    huge = any(arg.is_Number and abs(arg) > limits.SERIES_TERMS for arg in args)
    if name == "det":
        return sympy.Matrix(isqrt(len(args)), isqrt(len(args)), args).det(method="berkowitz")
    if name == "factorial":
        return sympy.factorial(args[0], evaluate=not huge)
    if name == "binomial":
        return sympy.binomial(*args, evaluate=not huge)
    return _CALLS["log" if name == "ln" else name](*args)


def to_sympy(
    node: Node, positive: Collection[str] = (), indices: frozenset[str] = frozenset()
) -> sympy.Expr:
    """The expression with the upper sign of any ±. A unit inside it becomes its size in kg, m and
    s.
    """
    kind, value = node.kind, node.value
    if kind == "sym":
        stem, _, subscript = value.rpartition("_")
        if stem and subscript in indices:
            return sympy.IndexedBase(stem, real=True)[sympy.Symbol(subscript, integer=True)]
        return sympy.Symbol(value, integer=True) if value in indices else symbol(value, positive)
    if kind in ("num", "exact", "unit"):
        return _rational(
            value.value if kind == "num" else value if kind == "exact" else value.scale
        )
    if kind == "const":
        return _CONSTANTS[value]
    bound = indices | {value} if kind in ("sum", "prod") else indices
    args = [to_sympy(arg, positive, bound) for arg in node.args]
    match kind:
        case "add" | "mixed":
            return sympy.Add(*args)
        case "mul":
            return sympy.Mul(*args)
        case "neg" | "mp":
            return -args[0]
        case "inv":
            return 1 / args[0]
        case "percent":
            return args[0] / 100
        case "frac":
            return args[0] / args[1]
        case "pow":
            return _power(*args)
        case "root":
            odd = args[1].is_odd and not args[0].is_nonnegative
            return sympy.real_root(*args) if odd else _power(args[0], 1 / args[1])
        case "call":
            return _call(value, args)
        case "apply":
            return sympy.Function(value, real=True)(*args)
        case "ratio":
            return sympy.Function("ratio")(*args)
        case "int":
            return sympy.Integral(args[0], (symbol(value, positive), *args[1:]))
        case "between":
            low, high = (sympy.Subs(args[0], symbol(value, positive), end) for end in args[1:])
            return high - low
        case "sum" | "prod":
            limit = (sympy.Symbol(value, integer=True), *args[1:])
            return (sympy.Sum if kind == "sum" else sympy.Product)(args[0], limit)
        case "deriv":
            return sympy.Derivative(args[0], (symbol(value, positive), args[1]), evaluate=False)
        case "opaque":
            if value == "infinity":
                return sympy.oo
            return sympy.Function(value)(*args) if args else sympy.Symbol(value)
    return args[0]


def relation_to_sympy(
    sign: str, left: Node, right: Node, positive: Collection[str]
) -> list[sympy.Basic]:
    """One relation, or two where ± or "bzw." stands for two."""
    if sign not in _RELATIONS:
        raise Undecidable(f"sympy has no relation for {sign}")
    seconds = (False, True) if has_branches(left) or has_branches(right) else (False,)
    try:
        return [
            _RELATIONS[sign](
                *(to_sympy(branch(side, second), positive) for side in (left, right)),
                evaluate=False,
            )
            for second in seconds
        ]
    except (TypeError, ValueError, ArithmeticError) as error:
        raise Undecidable(f"sympy cannot hold it: {error}") from None


def statement_to_sympy(statement: Statement, positive: Collection[str]) -> list[sympy.Basic]:
    """A relation for each link. Where both sides carry units, the right is put in the left's."""
    relations = []
    for relation, left, right in zip(
        statement.relations, statement.sides, statement.sides[1:], strict=False
    ):
        if left.node is None or right.node is None:
            raise Undecidable(left.error or right.error or "a side is missing")
        other = right.node
        if left.unit and right.unit:
            other = Node("mul", (other, exact(right.unit.value.scale / left.unit.value.scale)))
        relations += relation_to_sympy(relation.sign, left.node, other, positive)
    if not statement.relations and statement.sides[0].node:
        return [to_sympy(statement.sides[0].node, positive)]
    return relations


def from_sympy(expression: sympy.Basic) -> Node:
    if expression.is_Rational:
        return exact(Fraction(expression.p, expression.q))
    if expression.is_Float:
        return from_sympy(sympy.Rational(expression))
    if expression.is_Symbol:
        return Node("sym", (), expression.name)
    for name, constant in _CONSTANTS.items():
        if expression is constant:
            return Node("const", (), name)
    if expression.is_Add or expression.is_Mul or expression.is_Pow:
        kind = "add" if expression.is_Add else "mul" if expression.is_Mul else "pow"
        return Node(kind, tuple(map(from_sympy, expression.args)))
    if expression.func in _CALL_NAMES:
        return Node("call", tuple(map(from_sympy, expression.args)), _CALL_NAMES[expression.func])
    if isinstance(expression, sympy.core.function.AppliedUndef):
        return Node("apply", tuple(map(from_sympy, expression.args)), expression.func.__name__)
    if isinstance(expression, sympy.Derivative | sympy.Subs):
        raise Undecidable("it takes the derivative of a function that is not known here")
    if expression in (sympy.zoo, sympy.nan):
        raise Singular("it divides by zero")
    raise Undecidable(f"{type(expression).__name__} has no value that Derive can compute")
