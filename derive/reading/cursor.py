"""A position in a list of signs."""

from __future__ import annotations

from derive.errors import Unreadable
from derive.reading.lexemes import Lexeme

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
