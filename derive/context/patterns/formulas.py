"""Every formula of a book in glyphs, and what a rule may find odd in one."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, chain

from derive.basics.regexes import regex
from derive.computing.slips.edits import Slip
from derive.context.glossary.glossary import Glossary
from derive.context.patterns.glyphs import Glyph, Row, glyphs_of
from derive.context.patterns.trees import Name, Tree
from derive.errors import Unreadable
from derive.reading.document import Formula
from derive.reading.formulas.lexer import lex
from derive.reading.text import Text
from derive.reading.tokens import Splice, spell

_COMMAND_AT_END = regex(r"\\[A-Za-z]+$")
_PRIMED = regex(r"\\(?:tag|l?eqno)[^}]{0,20}(?:'|\\prime|\d\W*\*)")


@dataclass(frozen=True, eq=False)
class Printed:
    formula: Formula
    glyphs: Row

    @cached_property
    def tree(self) -> Tree:
        return Tree(self.glyphs)

    @cached_property
    def number(self) -> str:
        """Its equation number, if it has just one. (3′) is another than (3), and has none."""
        tags = [glyph.text for glyph in self.glyphs if glyph.kind == "tag"]
        return tags[0] if len(tags) == 1 and not _PRIMED.search(spell(self.formula.tokens)) else ""


@dataclass(frozen=True)
class Irregularity:
    #: None for a letter that stands alone among words.
    printed: Printed | None
    glyph: Glyph
    reason: str
    repair: Slip | None = None
    #: The same slip at other places.
    also: tuple[Irregularity, ...] = ()


class Formulas:
    def __init__(self, text: Text, glossary: Glossary | None = None) -> None:
        self.glossary = glossary or Glossary(text)
        self.text, self.sources = text, text.document.sources
        self.all: list[Printed] = []
        for formula in text.document.formulas:
            with suppress(Unreadable):
                self.all.append(Printed(formula, glyphs_of(lex(formula.tokens, text.style))))
        self.aligned = [each for each in self.all if len(each.glyphs) > 1]
        names = dict.fromkeys(chain.from_iterable(each.tree.names for each in self.aligned))
        #: One character stands for each name, so that forms are compared and counted as strings.
        self.codes = {name: chr(32 + at) for at, name in enumerate(names)}
        lines = ["".join(map(self.codes.__getitem__, each.tree.names)) for each in self.aligned]
        self.leaves = "\n".join(lines)
        starts = accumulate((len(line) + 1 for line in lines), initial=0)
        self.starts = dict(zip(self.aligned, starts, strict=False))

    def spelling_of(self, name: Name, near: Printed) -> str:
        """As the book has it, in this formula if it can. Empty if it has it nowhere."""
        trees = (each.tree for each in (near, *self.aligned) if name in each.tree.names)
        return next((self.spelling(tree.glyphs[tree.names.index(name)]) for tree in trees), "")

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

    @cached_property
    def spelled(self) -> str:
        """All the formulas, one to a line, to look a short phrase up in."""
        return "\n".join("".join([g.name for g in each.glyphs]) for each in self.all)
