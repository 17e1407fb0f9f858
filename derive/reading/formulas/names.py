"""The name of a symbol: its letter with prescript, subscript, primes and naming superscript."""

from __future__ import annotations

import re

from derive.reading.formulas.cursor import Cursor
from derive.reading.formulas.lexemes import Lexeme, name_of
from derive.reading.notation import Style

_MARKING_SUPERSCRIPT = re.compile(r"\((?:\d|[a-z])\)|×+|\+|-")


def read_name(cursor: Cursor, style: Style) -> tuple[str, str, int, Lexeme | None]:
    """Take a symbol. Gives its name, its letter, its start, and the exponent among its scripts.

    Names look like h_1, sigma_max, y_0', Z_{k'}, M^0, Afrak_1^x, ^(1)delta_11 and Delta_y_0.
    """
    start, prefix = cursor.next.start, ""
    if cursor.next.kind == "presup":
        prefix = f"^{name_of(cursor.take().args[0])}"
    if cursor.next.text == "Delta" and cursor.peek(1).kind == "letter":
        cursor.take()
        prefix += "Delta_"
    if cursor.next.kind != "letter":
        raise cursor.unexpected()
    first = cursor.take()
    letter = first.text
    if first.value == "unit?":
        cursor.doubts.append("letters after a number may be a unit")
    if letter == "d" and cursor.next.kind == "letter" and not cursor.next.spaced:
        if prefix or f"d{cursor.next.text}" in style.differentials:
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
