r"""A bracket that is opened is closed, and the bars of a modulus come in pairs.

Fails:
    $$y = a (b + c (d + x) + e$$

Passes:
    $$y = a (b + c (d + x)) + e$$
    for $x \in [0, 1)$, where $p | q$ (and $q = 2)$.
"""

from __future__ import annotations

from collections.abc import Iterator

from derive.context.patterns.formulas import Formulas, Irregularity, Printed
from derive.context.patterns.glyphs import Glyph, Row
from derive.reading.tokens import spell

#: So many formulas on, one that was broken off may still be closed.
_REACH = 4
_INVISIBLE = ("\\left.", "\\right.")


def _unmatched(row: Row) -> list[Glyph]:
    """Brackets of any shape pair off, as those of an interval do."""
    left: list[Glyph] = []
    for glyph in row:
        if glyph.kind == "close" and left and left[-1].kind == "open":
            opening = left.pop()
            # In [a (b] it is the inner one that stays open.
            is_outer = left and left[-1].text + glyph.text in ("()", "[]", "{}")
            if is_outer and opening.text != left[-1].text:
                left[-1] = opening
        elif glyph.kind in ("open", "close"):
            left.append(glyph)
    return left


def _surplus(words: str) -> int:
    return sum(map(words.count, "([")) - sum(map(words.count, ")]"))


def _is_closed_elsewhere(found: Formulas, at: int, glyph: Glyph) -> bool:
    """By the prose, or by the next part of a formula that is set in pieces."""
    step = 1 if glyph.kind == "open" else -1
    depth = 1
    for place in range(at, at + step * _REACH, step):
        if not 0 <= place < len(found.all):
            break
        other = found.all[place]
        if place != at:
            depth += step * sum(1 if g.kind == "open" else -1 for g in _unmatched(other.glyphs))
        for sign in other.formula.after if step > 0 else other.formula.before[::-1]:
            if depth <= 0:
                return True
            depth += step * _surplus(sign)
        if depth <= 0:
            return True
    return False


def _is_bar_of_division(row: Row, at: int) -> bool:
    """The divisor stands before a lone bracket, and the dividend behind it: 7)312585."""
    near = [g.kind for g in row[max(at - 2, 0) : at + 3] if g.kind != "next"]
    return any(near[i : i + 3] == ["num", "close", "num"] for i in range(len(near)))


def _is_label(row: Row, glyph: Glyph) -> bool:
    """As in 3) or a), and the brace that gathers rows or the bracket that takes limits."""
    at = row.index(glyph)
    if glyph.text in "{}" and (at == 0 or all(g.kind != "letter" for g in row[at:])):
        return True
    if glyph.text == "}" and at and row[at - 1].text == "env":
        return True
    if glyph.kind == "open":
        rest = [g.kind for g in row[at + 1 :]]
        if rest[:1] in (["words"], ["aside"]) or rest == ["num"]:
            return True
        # The root or quotient of a long division stands behind a lone bracket.
        beside = {g.kind for g in row[max(at - 1, 0) : at + 2]}
        return beside <= {"open", "num", "next"} and any(g.text == "env" for g in row)
    if at and row[at - 1].kind in ("point", "sep"):
        return True  # It ends a remark that began in the prose.
    if glyph.text == "]" and row[at + 1 :] and row[at + 1].text in ("sub", "sup"):
        return True
    if _is_bar_of_division(row, at):
        return True
    if all(g.text in "IVX" for g in row[:at]):
        return True
    before = [g for g in row[max(at - 3, 0) : at] if g.kind != "point"]
    if len(before) < 2 or before[-2].kind in ("row", "gap", "gather", "dots", "words", "next"):
        return True
    return before[-1].kind == "num" and before[-2].kind not in ("op", "rel", "sep")


def _lone_bar(printed: Printed) -> Glyph | None:
    """One between two operands divides, or states a condition."""
    row = printed.glyphs
    bars = [at for at, glyph in enumerate(row) if glyph.kind == "bar"]
    if len(bars) == 1 and 0 < bars[0] < len(row) - 1:
        before, bar, after = row[bars[0] - 1 : bars[0] + 2]
        if bar.text == "|" and before.kind == "letter" and after.kind == "rel":
            return bar
    return None


def decide(found: Formulas) -> Iterator[Irregularity]:
    for at, printed in enumerate(found.all):
        row = printed.glyphs
        if len(row) < 4:
            continue
        if bar := _lone_bar(printed):
            yield Irregularity(printed, bar, "the bar of a modulus has no partner")
        left = _unmatched(row)
        if len(left) != 1 or _is_label(row, left[0]) or _is_closed_elsewhere(found, at, left[0]):
            continue
        if any(_surplus(g.text) for g in row if g.kind in ("words", "aside", "unknown")):
            continue
        spelled = spell(printed.formula.tokens).replace(" ", "")
        if left[0].text in "{}" and any(each in spelled for each in _INVISIBLE):
            continue
        fate = "closed" if left[0].kind == "open" else "opened"
        yield Irregularity(printed, left[0], f"the bracket {left[0].text} is never {fate}")
