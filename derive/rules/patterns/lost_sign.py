r"""An operator stands between operands, and the terms of a series are all joined by one.

Fails:
    $$s = a_1 + a_2 + \ldots a_n$$
    where the others are $b_1 + b_2 + \ldots + b_n$, $c_1 + \ldots + c_n$, $u_1 + \ldots + u_n$
    and $v_1 + \ldots + v_n$.

Passes:
    $$s = a_1 + a_2 + \ldots + a_n$$
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from derive.context.patterns.formulas import Formulas, Irregularity, Printed
from derive.context.patterns.glyphs import BEGIN, END, Glyph, Row, closing

#: How much oftener a book must print the sign beside an ellipsis than leave it out.
_CUSTOM = 4
_FUNCTIONS = frozenset("f g F G phi varphi psi chi Phi Psi".split())
_OPERANDS = ("letter", "num", "close", END)


def _stranded(found: Formulas, printed: Printed) -> Iterator[Irregularity]:
    row = printed.glyphs
    for at in range(1, len(row) - 2):
        if row[at].kind != "op" or row[at - 1].kind not in _OPERANDS:
            continue
        before, sign, after = row[at - 1 : at + 2]
        # A limit is taken at 0+, and a decimal is cut short with a plus.
        is_dangling = sign.is_sign and before.kind != "num" and after.text == "="
        is_doubled = sign.text in "/·×" and after.kind == "op" and after.text in "/·×"
        if (is_dangling or (is_doubled and sign.text != after.text)) and found.sources.text(
            sign.end, after.start
        ).count("\\\\") == 0:
            repair = found.edit(sign.start, sign.end, "", "a sign too many")
            yield Irregularity(
                printed, sign, f"nothing stands between {sign.text} and {after.text}", repair
            )


def _arguments(found: Formulas, printed: Printed) -> Iterator[Irregularity]:
    row = printed.glyphs
    for at in range(1, len(row) - 1):
        if row[at].text != "(" or row[at - 1].kind != "letter":
            continue
        inner = row[at + 1 : closing(row, at)]
        if not inner and row[at + 1].text == ")" and any(g.kind == "rel" for g in row):
            yield Irregularity(printed, row[at], f"{row[at - 1].name} has lost its argument")
        points = [glyph for glyph in inner if glyph.kind == "point"]
        names = ("," if glyph.kind == "point" else glyph.name for glyph in inner)
        if len(points) == 1 and f"({''.join(names)})" in found.spelled:
            repair = found.edit(points[0].start, points[0].end, ",", "a point printed for a comma")
            yield Irregularity(
                printed, points[0], "elsewhere a comma parts these arguments", repair
            )


def _bare_arguments(found: Formulas, printed: Printed) -> Iterator[Irregularity]:
    """The f″x among f(x) and f′(x)."""
    row, bracketed, bare = printed.glyphs, Counter[tuple[str, str]](), []
    for at, glyph in enumerate(row):
        if glyph.kind != "letter" or glyph.text not in _FUNCTIONS:
            continue
        is_derived = [g.text for g in row[at + 1 : at + 3]] == ["sup", "("]
        after = closing(row, at + 1) + 1 if is_derived else at + 1
        following = row[after : after + 3]
        if len(following) == 3 and (following[0].text, following[2].text) == ("(", ")"):
            bracketed[glyph.text, following[1].name] += 1
        elif following and following[0].kind == "letter" and (is_derived or "'" in glyph.mark):
            bare.append((glyph, following[0]))
    for function, letter in bare:
        if bracketed[function.text, letter.name] >= max(2, len(bare)):
            new = f"({found.spelling(letter)})"
            repair = found.edit(letter.start, letter.end, new, "brackets lost")
            reason = f"elsewhere in the formula the argument of {function.text} is in brackets"
            yield Irregularity(printed, letter, reason, repair)


def _ellipses(row: Row) -> Iterator[tuple[Glyph, Glyph, bool]]:
    """Each ellipsis between two terms of a sum, the sign before it, and whether one follows."""
    for at in range(2, len(row) - 1):
        if row[at].kind == "dots" and row[at - 1].is_sign:
            after = row[at + 1]
            is_term = after.kind in ("letter", BEGIN) and after.text != "sup"
            is_count = at + 2 < len(row) and row[at + 2].kind in ("words", "aside")
            if after.is_sign or (is_term and not is_count):
                yield row[at], row[at - 1], after.is_sign


def decide(found: Formulas) -> Iterator[Irregularity]:
    for printed in found.all:
        if len(printed.glyphs) > 4:
            yield from _stranded(found, printed)
            yield from _arguments(found, printed)
            yield from _bare_arguments(found, printed)
    series = [(printed, *each) for printed in found.all for each in _ellipses(printed.glyphs)]
    lacking = [each for each in series if not each[-1]]
    if len(series) - len(lacking) >= _CUSTOM * len(lacking) ** 2:
        for printed, dots, sign, _ in lacking:
            repair = (
                found.edit(dots.end, dots.end, " +", "a sign lost") if sign.text == "+" else None
            )
            yield Irregularity(
                printed, dots, "elsewhere a sign follows the ellipsis of a sum", repair
            )
