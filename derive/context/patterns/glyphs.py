"""A formula as one flat row of glyphs, and the clauses, terms and items that the row falls into."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from derive.reading.formulas.lexemes import Lexeme, name_of

#: A fraction, script or matrix is spelled out between BEGIN and END, with NEXT between its parts.
BEGIN, NEXT, END = "begin", "next", "end"
OPENERS, CLOSERS = frozenset(["open", BEGIN]), frozenset(["close", END])
#: What ends a clause.
STOPS = frozenset("sep point row gap words aside tag then gather alt".split())
SIGNS = frozenset("+-±∓")
_LINKS = ("op", "rel")


class Glyph(NamedTuple):
    kind: str
    text: str
    start: int
    end: int
    #: The primes and the index of a letter.
    mark: str = ""
    #: Its exponent, in a tree: 0 for one that is no small whole number.
    power: int = 1

    @property
    def name(self) -> str:
        return self.text + self.mark

    @property
    def is_sign(self) -> bool:
        return self.kind == "op" and self.text in SIGNS


Row = Sequence[Glyph]


def _is_index(lexeme: Lexeme) -> bool:
    return lexeme.kind == "sub" and all(x.kind in ("letter", "num") for x in lexeme.args[0])


def _spell_out(lexemes: list[Lexeme], out: list[Glyph]) -> None:
    for lexeme in lexemes:
        kind, start, end = lexeme.kind, lexeme.start, lexeme.end
        if out and out[-1].kind == "letter" and (kind == "prime" or _is_index(lexeme)):
            last = out[-1]
            mark = last.mark + name_of([lexeme])
            out[-1] = Glyph("letter", last.text, last.start, max(end, last.end), mark)
        elif kind == "env" and "matrix" not in lexeme.text and lexeme.text != "array":
            out.append(Glyph("gather", "", start, start))
            _spell_out(lexeme.args[0], out)
            out.append(Glyph("gather", "", end, end))
        elif lexeme.args:
            out.append(Glyph(BEGIN, kind, start, start))
            for at, part in enumerate(lexeme.args):
                if at and part:
                    out.append(Glyph(NEXT, kind, part[0].start, part[0].start))
                _spell_out(part, out)
            out.append(Glyph(END, kind, end, end))
        else:
            out.append(Glyph(kind, lexeme.text, start, end))


def glyphs_of(lexemes: list[Lexeme]) -> list[Glyph]:
    """Without alignment marks, and without the breaks that only fit a long line to the page."""
    spelled: list[Glyph] = []
    _spell_out(lexemes, spelled)
    out: list[Glyph] = []
    within: list[str] = []
    for glyph in spelled:
        if glyph.kind == BEGIN:
            within.append(glyph.text)
        elif glyph.kind == END:
            within.pop()
        elif glyph.kind in ("amp", "row") and within:
            glyph = glyph._replace(kind=NEXT)
        elif glyph.kind == "amp" or (
            glyph.kind in ("row", "gap") and out and out[-1].kind in _LINKS
        ):
            continue
        elif glyph.kind in _LINKS and out and out[-1].kind in ("row", "gap"):
            # A minus may also begin a new equation.
            while glyph.text != "-" and out and out[-1].kind in ("row", "gap"):
                out.pop()
        out.append(glyph)
    return out


def split(row: Row, is_cut: Callable[[Glyph], bool]) -> list[Row]:
    """The stretches between the cuts that stand outside all brackets. None is empty."""
    parts, first, depth = [], 0, 0
    for at, glyph in enumerate(row):
        if glyph.kind in OPENERS:
            depth += 1
        elif glyph.kind in CLOSERS:
            depth = max(depth - 1, 0)
        elif not depth and is_cut(glyph):
            parts.append(row[first:at])
            first = at + 1
    return [part for part in (*parts, row[first:]) if part]


def clauses(row: Row) -> list[Row]:
    return split(row, lambda glyph: glyph.kind in STOPS or glyph.kind == NEXT)


def sides(row: Row) -> list[Row]:
    return split(row, lambda glyph: glyph.kind == "rel")


def terms(row: Row) -> list[Row]:
    return split(row, lambda glyph: glyph.is_sign)


def closing(row: Row, at: int) -> int:
    """Where the bracket or compound that opens here is closed; the end, if it never is."""
    depth = 0
    for place in range(at, len(row)):
        depth += (row[place].kind in OPENERS) - (row[place].kind in CLOSERS)
        if not depth:
            return place
    return len(row)
