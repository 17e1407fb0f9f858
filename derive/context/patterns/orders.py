"""Count the differentials in a term."""

from __future__ import annotations

from typing import NamedTuple

from derive.context.patterns.glyphs import BEGIN, END, NEXT, Glyph, Row, closing, split

SIGNS_OF_DIFFERENTIALS = ("d", "partial")


class Differential(NamedTuple):
    """As d²x³, of order 2 and power 3."""

    sign: Glyph
    order: int
    variable: Glyph
    power: int
    #: Where the row goes on after it.
    after: int


def exponent_at(row: Row, at: int) -> tuple[int | None, int]:
    """The whole exponent that stands here, 1 if there is none, and where the row goes on."""
    if at >= len(row) or (row[at].kind, row[at].text) != (BEGIN, "sup"):
        return 1, at
    end = closing(row, at)
    digits = row[at + 1].text if end == at + 2 and row[at + 1].kind == "num" else ""
    return int(digits) if len(digits) == 1 and digits in "123456789" else None, end + 1


def is_sign(glyph: Glyph) -> bool:
    return glyph.kind == "letter" and glyph.name in SIGNS_OF_DIFFERENTIALS


def differential_at(row: Row, at: int) -> Differential | None:
    if at >= len(row) or not is_sign(row[at]):
        return None
    order, place = exponent_at(row, at + 1)
    if order is None or place >= len(row) or row[place].kind != "letter" or is_sign(row[place]):
        return None
    if row[place].text == "pi":
        return None  # This d is a diameter.
    power, after = exponent_at(row, place + 1)
    return Differential(row[at], order, row[place], power, after) if power else None


def differentials(row: Row) -> list[Differential]:
    """Those of a row that holds nothing else; otherwise none."""
    found, at = [], 0
    while at < len(row):
        if not (each := differential_at(row, at)):
            return []
        found.append(each)
        at = each.after + (each.after < len(row) and row[each.after].text in ("·", "."))
    return found


def fraction_at(row: Row, at: int) -> tuple[Row, Row, int] | None:
    """Numerator, denominator, and where the row goes on."""
    if (row[at].kind, row[at].text) != (BEGIN, "frac"):
        return None
    end = closing(row, at)
    parts = split(row[at + 1 : end], lambda glyph: glyph.kind == NEXT)
    is_whole = len(parts) == 2 and end < len(row) and row[end].kind == END
    return (parts[0], parts[1], end + 1) if is_whole else None
