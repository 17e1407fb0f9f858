"""The part of the grammar that binds a variable: derivatives, integrals, sums and products."""

from __future__ import annotations

from itertools import pairwise

from derive.errors import Unreadable
from derive.reading.formulas.cursor import Cursor, Grammar
from derive.reading.formulas.lexemes import Lexeme, name_of
from derive.reading.formulas.names import read_name
from derive.reading.formulas.nodes import Node, exact
from derive.reading.numerals import numeral

_D = ("d", "partial")
_VARIABLES = ("x", "y", "z", "t", "u", "theta", "phi")
_WITHOUT_VALUE = {
    "lim": "a limit",
    "iint": "a double integral",
    "iiint": "a triple integral",
    "oint": "an integral round a closed path",
}


def at_differential(parser: Grammar) -> bool:
    return (
        parser.differentials is not None
        and parser.next.text == "d"
        and parser.peek(1).kind == "letter"
    )


def differential(parser: Grammar) -> Node | None:
    """Take "dx" under an integral. It leaves a factor 1, since it may stand anywhere in the
    integrand.
    """
    if parser.differentials is None or not at_differential(parser):
        return None
    start = parser.take().start
    name, _, _, exponent = read_name(parser, parser.style)
    if exponent is not None or (parser.next.text == "(" and name in parser.style.functions):
        parser.differentials.append(Node("opaque"))
    else:
        parser.differentials.append(Node("sym", (), name))
    return Node("exact", (), exact(1).value, start, parser.peek(-1).end)


def _mixed_derivative(parser: Grammar, fraction: Lexeme) -> Node:
    """∂²z/∂x∂y is one derivative of another."""
    above, below = fraction.args
    span = fraction.start, fraction.end
    cursor, steps = Cursor(below, parser.doubts), []
    while cursor.next.text in _D and cursor.peek(1).kind == "letter":
        cursor.take()
        variable, _, _, order = read_name(cursor, parser.style)
        steps.append((variable, name_of(order.args[0]) if order else "1"))
    orders = [int(order) for _, order in steps if order in ("1", "2", "3")]
    total = name_of(above[1].args[0]) if len(above) > 2 and above[1].kind == "sup" else ""
    if cursor.next.kind != "end" or len(orders) < len(steps) or total != str(sum(orders)):
        return Node("opaque", (), "a mixed derivative", *span)
    node = parser.inner(above[2:])
    for (variable, _), count in zip(steps, orders, strict=True):
        node = Node("deriv", (node, exact(count)), variable, *span)
    return node


def derivative(parser: Grammar, fraction: Lexeme) -> Node | None:
    """Read d/dx, dy/dx or d²y/dx², if that is what the fraction is."""
    above, below = fraction.args
    if not above or len(below) < 2 or above[0].text not in _D or below[0].text != above[0].text:
        return None
    if below[1].kind != "letter" or parser.style.variant in ("no functions", "d is a factor"):
        return None
    cursor = Cursor(below[1:], parser.doubts)
    variable, _, _, order = read_name(cursor, parser.style)
    raised = above[1] if len(above) > 1 and above[1].kind == "sup" else None
    if cursor.next.text in _D:
        return _mixed_derivative(parser, fraction)
    if cursor.next.kind != "end" or name_of(raised.args[0] if raised else []) != name_of(
        order.args[0] if order else []
    ):
        return None
    operand = above[2 if raised else 1 :]
    if any(sign.text in ("+", "-") and then.text in _D for sign, then in pairwise(operand)):
        return None  # (dy - dx)/dx is a quotient of differentials.
    if not operand and parser.next.kind in ("end", "close", "op"):
        return Node("opaque", (), "a derivative of nothing", fraction.start, fraction.end)
    body = parser.inner(operand) if operand else parser.chain()
    if not operand and body.kind == "mul" and body.args[0].kind == "group":
        parser.doubts.append("it is not clear how far the derivative reaches")
    times = parser.inner(order.args[0]) if order else exact(1)
    return Node("deriv", (body, times), variable, fraction.start, max(body.end, fraction.end))


def _limits(parser: Grammar, scripts: dict[str, Lexeme]) -> tuple[tuple[Node, ...], str]:
    """The limits, and their variable where they are printed as in x = 0."""
    printed = [scripts[kind].args[0] for kind in ("sub", "sup") if kind in scripts]
    named = [limit for limit in printed if len(limit) > 2 and limit[1].text == "="]
    limits = tuple(parser.inner(limit[2:] if limit in named else limit) for limit in printed)
    return limits, named[0][0].text if named else ""


def between(parser: Grammar, bracket: Node) -> Node:
    """Read the limits after a square bracket, as in [x^2]_0^1."""
    limits, name = _limits(parser, parser.scripts())
    end, names = parser.peek(-1).end, bracket.symbols - limits[0].symbols - limits[1].symbols
    usual = [each for each in _VARIABLES if each in bracket.symbols]
    name = name or (min(names) if len(names) == 1 else usual[0] if len(usual) == 1 else "")
    if not name or name[0].isupper():
        return Node("opaque", (bracket,), "limits with no clear variable", bracket.start, end)
    return Node("between", (bracket, *limits), name, bracket.start, end)


def _integral(parser: Grammar, sign: Lexeme, scripts: dict[str, Lexeme]) -> Node:
    outer, parser.differentials = parser.differentials, None
    limits, named = _limits(parser, scripts)
    found: list[Node] = []
    parser.differentials = found
    terms = [parser.signed()] if parser.next.kind != "end" else []
    while not found and parser.next.kind == "op":
        terms.append(parser.signed())
    parser.differentials = outer
    end = parser.peek(-1).end
    if any(each.kind == "opaque" for each in found):
        reason = "an integral with respect to something other than a variable"
        return Node("opaque", (), reason, sign.start, end)
    # Limits that name their variable belong to it, in whatever order the differentials stand.
    found.sort(key=lambda each: each.value != named)
    if outer is not None and len(found) > 1:
        outer += found[1:]
    elif len(found) != 1 or len(limits) == 1:
        return Node(
            "opaque",
            tuple(terms),
            "an integral without one differential and two limits",
            sign.start,
            end,
        )
    body = terms[0] if len(terms) == 1 else Node("add", tuple(terms), None, terms[0].start, end)
    return Node("int", (body, *limits), found[0].value, sign.start, end)


def _approach(parser: Grammar, below: list[Lexeme]) -> tuple[Node, ...]:
    """The variable and the target under "lim", if anything stands there."""
    if not below:
        return ()
    at = next((k for k, sign in enumerate(below) if sign.text in ("→", "=", "≈")), 0)
    variable, target = parser.inner(below[:at]), below[at + 1 :]
    if variable.kind != "sym":
        raise Unreadable("a limit in more than a letter")
    if len(target) < 2 or target[-1].text not in ("+", "-"):
        return variable, parser.inner(target)
    # 0+ is 0 + 0.
    zero = Node("num", (), numeral("0"), target[-1].end, target[-1].end)
    side = Node("pos" if target[-1].text == "+" else "neg", (zero,))
    return variable, Node("add", (parser.inner(target[:-1]), side))


def _range(parser: Grammar, sign: Lexeme, scripts: dict[str, Lexeme]) -> tuple[Node, ...]:
    """The limits of a sum or product that names no index, and a node that says which it is."""
    if sign.text not in ("sum", "prod") or len(scripts) < 2:
        return ()
    return *_limits(parser, scripts)[0], Node("opaque", (), sign.text)


def big_operator(parser: Grammar, sign: Lexeme) -> Node:
    scripts = parser.scripts()
    if parser.next.kind == "close":
        return Node("opaque", (), "a sign of operation on its own", sign.start, parser.peek(-1).end)
    if sign.text == "int":
        return _integral(parser, sign, scripts)
    parser.pass_point()
    body = parser.signed()
    below, above = (scripts[kind].args[0] if kind in scripts else [] for kind in ("sub", "sup"))
    if sign.text in ("sum", "prod") and len(below) > 2 and below[1].text == "=":
        if name_of(above[:2]) == name_of(below[:2]):
            above = above[2:]
        if above and not any(x.kind in ("rel", "sep", "row") for x in [*below[2:], *above]):
            limits = parser.inner(below[2:]), parser.inner(above)
            return Node(sign.text, (body, *limits), below[0].text, sign.start, body.end)
    reason = _WITHOUT_VALUE.get(sign.text, "a sum or product without its index")
    try:
        details = _approach(parser, below) if sign.text == "lim" else _range(parser, sign, scripts)
    except Unreadable:
        details = (Node("opaque", (), "an unread script"),)
    return Node("opaque", (body, *details), reason, sign.start, body.end)
