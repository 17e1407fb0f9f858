"""The part of the grammar for named functions, whose arguments are often printed without brackets."""

from __future__ import annotations

from derive.basics.exact import Fraction
from derive.reading.formulas import calculus
from derive.reading.formulas.cursor import Grammar
from derive.reading.formulas.lexemes import FENCE, Lexeme, name_of
from derive.reading.formulas.names import angle_of_three_points, at_differential_sign
from derive.reading.formulas.nodes import LIST, Node, difference, exact, join, product
from derive.reading.formulas.operators import HYPERBOLIC, UNKNOWN
from derive.reading.vocabulary import DIVISIONS, TRIGONOMETRIC

_INVERTIBLE = TRIGONOMETRIC | HYPERBOLIC
#: Functions of surveying and navigation, by the function of the angle that they take from 1.
_VERSED = {"vers": "cos", "covers": "sin", "hav": "cos"}
_MULTIPLIERS = frozenset("abhijklmnpqrs")
_EXTREMES = ("max", "min", "sup", "inf")
_LOGARITHMS = ("log", "lg", "colog")


def function(parser: Grammar, lexeme: Lexeme) -> Node:
    if lexeme.value == UNKNOWN:
        return _unknown_function(parser, lexeme)
    name, scripts = lexeme.text, parser.scripts()
    exponent, base = scripts.get("sup"), scripts.get("sub")
    if name == "log" and exponent and not base and parser.style.raised_log_base:
        exponent, base = None, exponent
    is_periodic = name in _INVERTIBLE or name in _VERSED
    takes_power = not is_periodic or exponent is not None
    if _is_inverse(exponent) and name in _INVERTIBLE:
        name, exponent = f"a{name}", None
    argument = _argument(parser, takes_power, is_periodic)
    node = _call(parser, name, argument, base, lexeme.start)
    if (base and name not in _LOGARITHMS) or _is_inverse(exponent):
        return Node("opaque", (node,), f"a script on {lexeme.text}", node.start, node.end)
    return _raised(parser, node, exponent)


def _is_inverse(exponent: Lexeme | None) -> bool:
    return exponent is not None and name_of(exponent.args[0]) == "-1"


def _raised(parser: Grammar, node: Node, exponent: Lexeme | None) -> Node:
    if exponent is None:
        return node
    return Node("pow", (node, parser.inner(exponent.args[0])), None, node.start, node.end)


def _call(parser: Grammar, name: str, argument: Node, base: Lexeme | None, start: int) -> Node:
    span = start, argument.end
    if name in _VERSED:
        call = Node("call", (_in_radians(parser, argument),), _VERSED[name])
        versed = difference(exact(1), call)
        whole = product(exact(Fraction(1, 2)), versed) if name == "hav" else versed
        return Node("group", (whole,), None, *span)
    if name in TRIGONOMETRIC:
        return Node("call", (_in_radians(parser, argument),), name, *span)
    if name not in _LOGARITHMS:
        return Node("call", (argument,), name, *span)
    style = parser.style
    common = style.variant != "lg is natural" if name == "lg" else style.log == "common"
    bases = (parser.inner(base.args[0]),) if base else (exact(10),) if common else ()
    call = Node("call", (argument, *bases), "log" if bases else "ln", *span)
    if name != "colog":
        return call
    parser.doubts.append("a cologarithm is often printed with 10 added")
    return Node("group", (Node("neg", (call,)),), None, *span)


def _unknown_function(parser: Grammar, lexeme: Lexeme) -> Node:
    name = lexeme.text
    while parser.next.kind == "prime":
        name += parser.take().text
    scripts = parser.scripts()
    exponent, index = scripts.get("sup"), scripts.get("sub")
    if not parser.factor_follows() and parser.next.kind != "bar":
        return Node("opaque", (), f"the operator {name}", lexeme.start, parser.peek(-1).end)
    argument = _argument(parser, takes_power=exponent is not None, is_angle=False)
    span = lexeme.start, argument.end
    if name == "∇" or (name in _EXTREMES and index):
        return Node("opaque", (argument,), f"the operator {name}", *span)
    if index:
        name += f"_{name_of(index.args[0])}"
    if _is_inverse(exponent):
        name, exponent = f"{name}^-1", None
    is_bracket = argument.kind == "group" or (argument.kind, argument.value) == ("opaque", LIST)
    node = Node("apply", argument.args if is_bracket else (argument,), name, *span)
    return _raised(parser, node, exponent)


def _with_angle(parser: Grammar, group: Node) -> Node:
    """In sin (2n + 1)x the bracket is only the multiple of an angle."""
    is_multiple = group.kind == "group" and group.kinds.isdisjoint(("const", "angle", "call"))
    if not is_multiple or parser.style.variant == "a bracket ends the argument":
        return group
    is_counting = all(name.partition("_")[0] in _MULTIPLIERS for name in group.symbols)
    if not is_counting or group.args[0].kind != "add" or parser.next.kind not in ("letter", "frac"):
        return group
    if calculus.at_differential(parser) or at_differential_sign(parser, parser.style):
        return group
    return join("mul", [group, parser.factor()])


def _argument(parser: Grammar, takes_power: bool, is_angle: bool) -> Node:
    """What a function acts on: sin 2x cos y is sin(2x)·cos(y).

    With `takes_power`, an exponent after a bracket belongs to the argument, as in log(1 + x)².
    """
    parser.pass_point()
    if parser.next.kind == "open":
        opener = parser.take()
        group = parser.bracket(opener)
        if parser.next.kind != "sup":
            return _with_angle(parser, group) if is_angle and opener.spelling != FENCE else group
        variant = parser.style.variant
        is_whole = name_of(parser.next.args[0]).isdigit()
        is_inside = takes_power or not is_whole or opener.spelling == FENCE
        if variant == "exponent is inside" or (is_inside and variant != "exponent is outside"):
            return parser.power(group, parser.take())
        return group
    if is_angle and (angle := angle_of_three_points(parser)):
        return angle
    if parser.next.kind == "op":
        return parser.signed(False)
    factors = [parser.factor()]
    while parser.factor_follows() and parser.next.kind not in ("func", "big", "dots", "unit"):
        if calculus.at_differential(parser) or parser.next.kind == "num":
            break
        if at_differential_sign(parser, parser.style):
            break
        if parser.next.kind != "letter" and factors[-1].symbols:
            if parser.peek(1).kind != "func":
                parser.doubts.append("it is not clear where the function's argument ends")
            break
        factors.append(parser.factor())
    if (
        parser.next.text in DIVISIONS
        and parser.peek(1).kind != "func"
        and parser.style.variant == "division is wide"
    ):
        sign, divisor = parser.take(), parser.chain()
        factors.append(Node("inv", (divisor,), None, sign.start, divisor.end))
    return join("mul", factors)


def _in_radians(parser: Grammar, argument: Node) -> Node:
    degree = (Node("const", (), "pi"), exact(Fraction(1, 180)))

    def convert(node: Node) -> Node | None:
        return (
            Node("mul", (node.args[0], *degree), None, node.start, node.end)
            if node.kind == "angle"
            else None
        )

    if "angle" in argument.kinds:
        return argument.rewrite(convert)
    if (
        parser.style.variant == "angles in degrees"
        and argument.closed
        and "const" not in argument.kinds
    ):
        return Node("mul", (argument, *degree), None, argument.start, argument.end)
    return argument
