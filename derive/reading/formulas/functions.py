"""The part of the grammar for named functions, whose arguments are often printed without brackets."""

from __future__ import annotations

from fractions import Fraction

from derive.reading.formulas import calculus
from derive.reading.formulas.cursor import Grammar
from derive.reading.formulas.lexemes import Lexeme, name_of
from derive.reading.formulas.nodes import Node, exact, join
from derive.reading.vocabulary import DIVISIONS, TRIGONOMETRIC


def function(parser: Grammar, lexeme: Lexeme) -> Node:
    name, scripts = lexeme.text, parser.scripts()
    exponent, base = scripts.get("sup"), scripts.get("sub")
    if name == "log" and exponent and not base and parser.style.raised_log_base:
        exponent, base = None, exponent
    if exponent and name_of(exponent.args[0]) == "-1" and name in ("sin", "cos", "tan", "cot"):
        name, exponent = f"a{name}", None
    argument = _argument(parser)
    args: tuple[Node, ...] = (argument,)
    if name in TRIGONOMETRIC:
        args = (_in_radians(parser, argument),)
    elif name in ("log", "lg"):
        common = (
            parser.style.variant != "lg is natural"
            if name == "lg"
            else parser.style.log == "common"
        )
        args += (parser.inner(base.args[0]),) if base else (exact(10),) if common else ()
        name = "log" if len(args) == 2 else "ln"
    node = Node("call", args, name, lexeme.start, argument.end)
    if (base and lexeme.text not in ("log", "lg")) or (
        exponent and name_of(exponent.args[0]) == "-1"
    ):
        return Node("opaque", (node,), f"a script on {lexeme.text}", node.start, node.end)
    return (
        Node("pow", (node, parser.inner(exponent.args[0])), None, node.start, node.end)
        if exponent
        else node
    )


def _argument(parser: Grammar) -> Node:
    """What a function without brackets acts on: sin 2x cos y is sin(2x)·cos(y)."""
    if parser.next.kind == "open":
        group = parser.bracket(parser.take())
        if parser.next.kind == "sup" and parser.style.variant != "exponent is outside":
            return parser.power(group, parser.take())
        return group
    if parser.next.kind == "op":
        return parser.signed(False)
    factors = [parser.factor()]
    while parser.factor_follows() and parser.next.kind not in ("func", "big", "dots", "unit"):
        if calculus.at_differential(parser) or parser.next.kind == "num":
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
