"""A position in a list of signs, and what the parts of the grammar may ask of the whole."""

from __future__ import annotations

from abc import ABC, abstractmethod

from derive.errors import Unreadable
from derive.reading.formulas.lexemes import Lexeme
from derive.reading.formulas.nodes import Node
from derive.reading.notation import Style

_END = Lexeme("end", "", -1, -1)
_DESCRIPTIONS = {
    "sup": "a superscript",
    "sub": "a subscript",
    "presub": "a subscript",
    "env": "a block of rows",
}


class Cursor:
    def __init__(self, lexemes: list[Lexeme], doubts: list[str]) -> None:
        self.lexemes = lexemes
        self.doubts = doubts
        self.position = 0
        self.next = lexemes[0] if lexemes else _END

    def peek(self, offset: int) -> Lexeme:
        index = self.position + offset
        return self.lexemes[index] if 0 <= index < len(self.lexemes) else _END

    def take(self) -> Lexeme:
        lexeme = self.next
        if lexeme.doubt:
            self.doubts.append(lexeme.doubt)
        self.position += 1
        self.next = self.lexemes[self.position] if self.position < len(self.lexemes) else _END
        return lexeme

    def pass_point(self) -> None:
        """Old books set a point between an operator and what it acts on: "sin. x", "Σ · x"."""
        if self.next.kind == "point" or self.next.text == "·":
            self.take()

    def scripts(self) -> dict[str, Lexeme]:
        """Take a subscript and a superscript, in either order."""
        found: dict[str, Lexeme] = {}
        while self.next.kind in ("sub", "sup") and self.next.kind not in found:
            script = self.take()
            found[script.kind] = script
        return found

    def unexpected(self) -> Unreadable:
        if self.next.kind == "end":
            return Unreadable("an operand is missing")
        if self.next.kind == "unknown":
            return Unreadable(f"{self.next.text} is not a sign that Derive knows")
        return Unreadable(
            f"{_DESCRIPTIONS.get(self.next.kind, repr(self.next.text))} is out of place"
        )


class Grammar(Cursor, ABC):
    style: Style
    #: The differentials met since the innermost integral sign, or None outside an integral.
    differentials: list[Node] | None

    @abstractmethod
    def inner(self, lexemes: list[Lexeme]) -> Node: ...

    @abstractmethod
    def signed(self, whole_product: bool = True) -> Node: ...

    @abstractmethod
    def chain(self) -> Node: ...

    @abstractmethod
    def factor(self) -> Node: ...

    @abstractmethod
    def factor_follows(self) -> bool: ...

    @abstractmethod
    def bracket(self, opener: Lexeme) -> Node: ...

    @abstractmethod
    def power(self, base: Node, script: Lexeme) -> Node: ...
