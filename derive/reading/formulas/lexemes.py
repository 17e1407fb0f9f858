"""The signs of a formula, as the lexer hands them to the grammar."""

from __future__ import annotations

from typing import Any

#: Kinds that can end an operand, so that a unit may follow.
OPERAND_ENDS = frozenset(
    "num exact close frac sqrt letter sup sub degree unit prime marked".split()
)


#: The spelling of the signs that a barred characteristic stands for: (−2 + .30103).
BAR = "\\bar"
#: The spelling of the brackets that stand for the braces of {\sin x}, which print nothing.
FENCE = "\\group"
#: The `value` of a letter that is set upright, as the constant e and the d of dx may be.
UPRIGHT = "upright"
#: The spelling of a unit that is set as a superscript, before the decimals of its number.
RAISED_UNIT = "\\raised"


class Lexeme:
    """`text` is the meaning (a sign or a name), `spelling` what the document wrote for it."""

    __slots__ = ("args", "doubt", "end", "kind", "spaced", "spelling", "start", "text", "value")

    def __init__(self, kind: str, text: str, start: int, end: int, spelling: str = "") -> None:
        self.kind = kind
        self.text = text
        self.start = start
        self.end = end
        self.spelling = spelling or text
        self.args: tuple[list[Lexeme], ...] = ()
        self.value: Any = None
        self.spaced = False
        #: Why this may be meant otherwise than it is read. A doubted claim is never accused.
        self.doubt = ""

    def __repr__(self) -> str:
        return f"{self.kind}:{self.text}{list(self.args) if self.args else ''}"


def name_of(lexemes: list[Lexeme]) -> str:
    """Signs spelled as part of a name, such as a subscript."""
    parts = []
    for lexeme in lexemes:
        if lexeme.kind in ("sub", "sup"):
            parts.append(("_" if lexeme.kind == "sub" else "^") + name_of(lexeme.args[0]))
        elif lexeme.kind == "frac":
            parts.append("/".join(map(name_of, lexeme.args)))
        else:
            parts.append(lexeme.text.replace(" ", "") + "".join(map(name_of, lexeme.args)))
    return "".join(parts)
