r"""Where its neighbours set a letter against a marked one, x - x or w/w has lost a mark.

Fails:
    $$(x - x)^2 + (y - y_0)^2 = R^2$$

Passes:
    $$(x - x_0)^2 + (y - y_0)^2 = R^2$$
    $$b (a - a) = c$$
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from derive.context.patterns.formulas import Formulas, Oddity
from derive.context.patterns.glyphs import BEGIN, END, NEXT, Glyph, Row
from derive.context.patterns.orders import fraction_at

_BEFORE = frozenset(["open", "sep", "rel", "dots", "row", "gap", BEGIN, NEXT])
_AFTER = frozenset(["close", "sep", "rel", END, NEXT])


def _pairs(row: Row) -> Iterator[tuple[str, Row, Row]]:
    """The sign and the operands, wherever these are the same letters but for marks and case."""
    for at in range(len(row) - 3):
        first = row[at]
        if first.text == "frac" and (fraction := fraction_at(row, at)):
            above, below, end = fraction
            is_meant = [g.text for g in row[end : end + 2]] == ["=", "1"]
            if [g.text for g in above] == [g.text for g in below] and not is_meant:
                yield "/", above, below
        elif first.kind == "letter" and row[at + 2].text.lower() == first.text.lower():
            sign, second, after = row[at + 1 : at + 4]
            if (not at or row[at - 1].kind in _BEFORE) and after.kind in _AFTER:
                if sign.is_sign or sign.text == "=":
                    yield "=" if sign.text == "=" else "±", [first], [second]


def _is_same(first: Row, second: Row) -> bool:
    return [glyph.name for glyph in first] == [glyph.name for glyph in second]


def _last_letter(row: Row) -> Glyph | None:
    return next((glyph for glyph in reversed(row) if glyph.kind == "letter"), None)


def _doubled(row: Row) -> Iterator[Glyph]:
    """A square is not written dv dv, nor h₂h₂."""
    indexed = [b for a, b in pairwise(row) if a.mark[:1] == "_" and a.name == b.name]
    # Several belong to a sum over all pairs.
    if len(indexed) == 1:
        yield indexed[0]
    for at in range(len(row) - 3):
        if row[at].name == "d" == row[at + 2].name and row[at + 1].kind == "letter":
            if row[at + 1].name == row[at + 3].name != "d":
                yield row[at + 3]


def _is_marked_elsewhere(found: Formulas, row: Row, letter: Glyph) -> bool:
    """The (x - x)² of a book that has (x - x₀)."""
    at = row.index(letter)
    is_squared = [g.text for g in row[at + 1 : at + 3]] == [")", "sup"]
    phrases = (f"({letter.name}-{letter.name}{mark}" for mark in "_'")
    return is_squared and any(phrase in found.spelled for phrase in phrases)


def decide(found: Formulas) -> Iterator[Oddity]:
    for printed in found.all:
        pairs = list(_pairs(printed.glyphs)) if len(printed.glyphs) > 5 else []
        for twice in _doubled(printed.glyphs):
            yield Oddity(printed, twice, f"a factor in {twice.name} stands twice in a row")
        if len(printed.glyphs) > 2 and not printed.formula.display and len(printed.clauses) == 2:
            first, second = printed.clauses
            if len(first) < 4 and _is_same(first, second) and (twin := _last_letter(second)):
                yield Oddity(printed, twin, f"a list of two names {twin.name} twice")
        marked = {sign for sign, first, second in pairs if not _is_same(first, second)}
        for sign, first, second in pairs:
            if not _is_same(first, second) or not (letter := _last_letter(second)):
                continue
            if sign in marked or _is_marked_elsewhere(found, printed.glyphs, letter):
                reason = f"{letter.name} is set against itself, where like pairs differ by a mark"
                yield Oddity(printed, letter, reason)
