"""The part of the grammar for printed numbers: mixed numbers, alternatives and angles."""

from __future__ import annotations

from math import gcd

from derive.reading.formulas.cursor import Grammar
from derive.reading.formulas.lexemes import Lexeme
from derive.reading.formulas.nodes import Node, exact, product
from derive.reading.numerals import Numeral


def _is_whole(lexemes: list[Lexeme]) -> bool:
    return len(lexemes) == 1 and lexemes[0].kind == "num" and lexemes[0].value.whole


def number(parser: Grammar, lexeme: Lexeme) -> Node:
    value: Numeral = lexeme.value
    node = Node("num", (), value, lexeme.start, lexeme.end)
    following = parser.next
    if lexeme.text[0] == "0" and value.whole and value.digits > 2:
        parser.doubts.append("a number with a zero in front may be only a row of digits")
    if following.kind in ("op", "end", "letter", "close", "sup"):
        return node
    if following.kind == "num" and (spread := _spread_digits(parser, lexeme)):
        return spread
    if following.kind == "alt" and parser.peek(1).kind == "num":
        parser.take()
        other = parser.take()
        second = Node("num", (), other.value, other.start, other.end)
        return Node("alt", (node, second), None, node.start, other.end)
    if (
        not value.whole
        and following.text == "("
        and len(parser.peek(1).text) == 1
        and parser.peek(2).text == ")"
        and value.digits > 3
    ):
        parser.doubts.append("a digit in brackets may belong to the number before it")
    if following.kind == "dots" and not value.whole:
        parser.take()
        node.value = value._replace(digits=max(value.digits, 4))
        if len(parser.lexemes) > 3:
            parser.doubts.append(f"{lexeme.text}… goes on with digits that are not printed")
    elif parser.style.variant != "no mixed numbers":
        return _mixed(parser, node)
    return node


def _mixed(parser: Grammar, node: Node) -> Node:
    """2½, or .16⅔, whose fraction is a part of the last decimal place."""
    following, value = parser.next, node.value
    parts: tuple[list[Lexeme], ...] = ()
    is_bare = value.plain.startswith(".")
    if following.kind == "frac" and (value.whole or is_bare or not following.spaced):
        parts = following.args
    elif following.kind == "num" and parser.peek(1).text == "/" and value.whole:
        parts = ([following], [parser.peek(2)])
    if not parts or not all(map(_is_whole, parts)):
        return node
    is_oblique = following.spelling in ("\\sfrac", "\\nicefrac")
    if parts[0][0].value.value >= parts[1][0].value.value and not is_oblique:
        return node
    # Nobody writes 716 15/500 for a number, and a space before the fraction shows the product.
    if following.spaced and gcd(*(int(part[0].value.value) for part in parts)) > 1:
        if following.kind == "frac" and parts[1][0].value.digits > 2 and not is_oblique:
            return node
    end = [parser.take() for _ in range(1 if following.kind == "frac" else 3)][-1].end
    fraction = Node("frac", tuple(map(parser.inner, parts)), None, following.start, end)
    if value.whole:
        return Node("mixed", (node, fraction), None, node.start, end)
    if not is_bare:
        parser.doubts.append("a fraction after decimals may also be a factor")
    decimals = Node("exact", (), value.value, node.start, node.end)
    return Node("mixed", (decimals, product(fraction, exact(value.step))), None, node.start, end)


def _spread_digits(parser: Grammar, first: Lexeme) -> Node | None:
    """Take the rest of a number like 1,0 2 11 4 …, whose places may be those of another base."""
    groups = [first]
    while parser.peek(len(groups) - 1).kind == "num":
        groups.append(parser.peek(len(groups) - 1))
    goes_on = parser.peek(len(groups) - 1).kind == "dots"
    if len(groups) + goes_on < 3 or sum(not group.value.whole for group in groups) != 1:
        return None
    end = [parser.take() for _ in range(len(groups) - 1 + goes_on)][-1].end
    return Node("opaque", (), "a number whose digits are set apart", first.start, end)


def angle(parser: Grammar, degrees: Node, mark: Lexeme) -> Node:
    end = mark.end
    for primes, part in (("'", 60), ("''", 3600)):
        if degrees.kind == "num" and parser.next.kind == "num" and parser.peek(1).kind == "prime":
            marks = parser.peek(1).text + (
                parser.peek(2).text if parser.peek(2).kind == "prime" else ""
            )
            if marks == primes:
                small, large = parser.take().value, degrees.value
                while parser.next.kind == "prime":
                    end = parser.take().end
                shown = f"{large.plain}{'°' if '°' not in large.plain else ''}{small.plain}{primes}"
                total = Numeral(
                    large.value + small.value / part, small.step / part, large.digits + 2, shown
                )
                degrees = Node("num", (), total, degrees.start, end)
    return Node("angle", (degrees,), None, degrees.start, end)
