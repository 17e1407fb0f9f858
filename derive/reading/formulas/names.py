"""The name of a symbol: a letter with its scripts and marks, a differential, or a figure."""

from __future__ import annotations

from derive.basics.regexes import regex
from derive.reading.formulas.cursor import Cursor
from derive.reading.formulas.lexemes import UPRIGHT, Lexeme, name_of
from derive.reading.formulas.nodes import Node
from derive.reading.notation import Style

_MARKING_SUPERSCRIPT = regex(r"\((?:\d|[a-z])\)|×+|\+|-")
PRESCRIPTS = ("presup", "presub")
_OPERANDS = ("open", "func", "frac", "sqrt", "big")


def at_differential_sign(cursor: Cursor, style: Style) -> bool:
    sign = cursor.next
    if sign.kind != "letter":
        return False
    if sign.text == "partial":
        return True
    return style.variant != "d is a factor" and (
        sign.text in style.differential_signs or (sign.text == "d" and sign.value == UPRIGHT)
    )


def differential_of_expression(cursor: Cursor, style: Style) -> bool:
    """Whether what comes next is like d(uv), d log x or ∂_x u, which have no name of their own."""
    if not at_differential_sign(cursor, style):
        return False
    following = cursor.peek(1 + (cursor.peek(1).kind == "sup"))
    if cursor.next.text == "partial" and (following.kind == "sub" or following.text in ("·", ".")):
        return True
    return following.kind in _OPERANDS


def _take_differential_sign(cursor: Cursor, style: Style) -> str:
    """Take the d of dx or the d² of d²x, and give the start of the name that it makes."""
    raised = cursor.peek(1).kind == "sup"
    if not at_differential_sign(cursor, style) or cursor.peek(1 + raised).kind != "letter":
        return ""
    sign = cursor.take().text
    order = name_of(cursor.take().args[0]) if raised else ""
    return sign + order + "_" * (sign != "d")


def _points_ahead(cursor: Cursor) -> tuple[int, int]:
    """How many capitals stand together, and how many signs they take with their marks."""
    points = length = 0
    while True:
        sign = cursor.peek(length)
        is_capital = sign.kind == "letter" and sign.text.isascii() and sign.text.isupper()
        if is_capital:
            points += len(sign.text)
        elif not points or sign.kind not in ("prime", "sub"):
            return points, length
        length += 1


def _named_by_points(cursor: Cursor, figure: str, start: int, length: int) -> Node:
    name = name_of([cursor.take() for _ in range(length)])
    return Node("sym", (), f"{figure}_{name}", start, cursor.peek(-1).end)


def angle_of_three_points(cursor: Cursor) -> Node | None:
    """Take the ABC of sin ABC."""
    points, length = _points_ahead(cursor)
    return _named_by_points(cursor, "angle", cursor.next.start, length) if points == 3 else None


def figure(cursor: Cursor, sign: Lexeme) -> Node:
    """Take the points, letter or number after ∠, △ or arc. Together they are one symbol."""
    is_plural = bool(cursor.scripts())
    points, length = _points_ahead(cursor)
    if cursor.next.kind == "num" and cursor.peek(1).kind not in ("degree", "prime", "letter"):
        points = length = int(cursor.next.value.whole)
    if is_plural or not (points or cursor.next.kind == "letter"):
        return Node("opaque", (), "a geometrical sign", sign.start, cursor.peek(-1).end)
    if not points:
        while cursor.peek(length).kind in ("letter", "prime", "sub"):
            length += 1
    return _named_by_points(cursor, sign.text, sign.start, length)


def _further_points(cursor: Cursor, first: Lexeme, style: Style) -> str:
    """Take the rest of AB or A'B_1, up to its last letter."""
    if first.text not in style.points or style.variant == "capitals multiply":
        return ""
    length = offset = 0
    while (sign := cursor.peek(offset)).kind in ("prime", "sub", "letter"):
        offset += 1
        if sign.kind == "letter":
            if sign.text not in style.points or sign.spaced:
                break
            length = offset
    return name_of([cursor.take() for _ in range(length)])


def read_name(cursor: Cursor, style: Style) -> tuple[str, str, int, Lexeme | None]:
    """Take a symbol. Gives its name, its letter, its start, and the exponent among its scripts.

    Names look like h_1, sigma_max, y_0', Z_{k'}, M^0, Afrak_1^x, ^(1)delta_11, Delta_y_0, dx,
    d2x, delta_U and partial_x.
    """
    start, prefix = cursor.next.start, ""
    while cursor.next.kind in PRESCRIPTS:
        script = cursor.take()
        prefix += ("^" if script.kind == "presup" else "_") + name_of(script.args[0])
    is_marked = bool(prefix)
    prefix += _take_differential_sign(cursor, style)
    if cursor.next.text == "Delta" and cursor.peek(1).kind == "letter":
        cursor.take()
        prefix, is_marked = prefix + "Delta_", True
    if cursor.next.kind != "letter":
        raise cursor.unexpected()
    first = cursor.take()
    letter = first.text + _further_points(cursor, first, style)
    if first.value == "unit?":
        cursor.doubts.append("letters after a number may be a unit")
    if letter == "d" and cursor.next.kind == "letter" and not cursor.next.spaced:
        if is_marked or f"d{cursor.next.text}" in style.differentials:
            letter += cursor.take().text
    aliases = style.aliases
    subscript = primes = raised = ""
    exponent = None
    while True:
        kind = cursor.next.kind
        if kind == "prime":
            primes += cursor.take().text
        elif kind == "sub" and not subscript:
            subscript = name_of(cursor.take().args[0])
            subscript = f"_{{{subscript}}}" if "'" in subscript else f"_{subscript}"
        elif kind == "sup" and exponent is None and not raised:
            script = cursor.take()
            text = f"^{name_of(script.args[0])}"
            named = (
                letter + text in style.raised_names and style.variant != "superscripts are powers"
            )
            whole = letter + subscript + text
            if (
                named
                or whole in aliases
                or whole in style.names
                or _MARKING_SUPERSCRIPT.fullmatch(text[1:])
            ):
                raised = text
            else:
                exponent = script
        else:
            break
    rest = subscript + primes + raised
    name = prefix + letter + rest
    if name not in aliases and letter in aliases and name not in style.names:
        name = prefix + aliases[letter] + rest
    return aliases.get(name, name), letter, start, exponent
