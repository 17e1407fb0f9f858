"""Every formula of a book in glyphs, and what a rule may find odd in one."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from derive.computing.slips.edits import Slip
from derive.context.patterns.glyphs import Glyph, Row, clauses, glyphs_of
from derive.errors import Unreadable
from derive.reading.document import Formula
from derive.reading.formulas.lexer import lex
from derive.reading.text import Text
from derive.reading.tokens import Splice

_COMMAND_AT_END = re.compile(r"\\[A-Za-z]+$")


@dataclass(frozen=True, eq=False)
class Printed:
    formula: Formula
    glyphs: Row

    @cached_property
    def clauses(self) -> list[Row]:
        return clauses(self.glyphs)


@dataclass(frozen=True)
class Oddity:
    printed: Printed
    glyph: Glyph
    reason: str
    repair: Slip | None = None


class Formulas:
    def __init__(self, text: Text) -> None:
        self.sources = text.document.sources
        self.all: list[Printed] = []
        for formula in text.document.formulas:
            with suppress(Unreadable):
                self.all.append(Printed(formula, glyphs_of(lex(formula.tokens, text.style))))

    def line_of(self, glyph: Glyph) -> int:
        return self.sources.file_at(glyph.start).line_and_column(glyph.start)[0]

    def spelling(self, glyph: Glyph) -> str:
        return self.sources.text(glyph.start, glyph.end)

    def edit(self, start: int, end: int, new: str, cause: str) -> Slip | None:
        """None where the edit would tear a group or a macro's call apart."""
        for piece in (self.sources.text(start, end), new):
            if piece.count("{") != piece.count("}") or piece.find("}") < piece.find("{"):
                return None
        if _COMMAND_AT_END.search(new) and self.sources.text(end, end + 1).isalpha():
            new += " "
        if new[:1].isalpha() and _COMMAND_AT_END.search(
            self.sources.text(max(start - 20, 0), start)
        ):
            new = " " + new
        return Slip((Splice(start, end, new),), cause, 1.0, "pattern")

    def exchange(self, wrong: Glyph, right: Glyph) -> Slip | None:
        cause = f"{wrong.name} printed for {right.name}"
        return self.edit(wrong.start, wrong.end, self.spelling(right), cause)

    @cached_property
    def spelled(self) -> str:
        """All the formulas, one to a line, to look a short phrase up in."""
        return "\n".join("".join([g.name for g in each.glyphs]) for each in self.all)
