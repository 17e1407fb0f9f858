r"""A derivative has the same order above and below, and is either total or partial.

Fails:
    $$u = \frac{\partial^2 z}{\partial x^2} + \frac{\partial^2 z}{\partial y}$$

Passes:
    $$u = \frac{\partial^2 z}{\partial x^2} + \frac{\partial^2 z}{\partial x \partial y}$$
"""

from __future__ import annotations

from collections.abc import Iterator

from derive.basics.regexes import regex
from derive.context.patterns.formulas import Formulas, Irregularity, Printed
from derive.context.patterns.glyphs import Glyph, Row, clauses, closing, sides
from derive.context.patterns.trees import Name

#: In a shape: a differential over differentials, or over their bare signs.
_DERIVATIVE = regex(r"Fda,(?:((?:da\*?)+)|d+)\]")


def _stands_among_derivatives(printed: Printed, sign: Glyph) -> bool:
    """In its side of the equation, no differential stands outside a fraction."""
    every = (side for clause in clauses(printed.tree.glyphs) for side in sides(clause))
    row, at = next((side for side in every if sign in side), printed.tree.glyphs), 0
    while at < len(row) and row[at].name != "d":
        at = closing(row, at) + 1 if row[at].text == "frac" else at + 1
    return at >= len(row)


def _fault(found: Formulas, printed: Printed, row: Row) -> Iterator[Irregularity]:
    """The row holds signs and variables in turn, the numerator's first."""
    signs, last = row[::2], row[-1]
    total, partial = ([sign for sign in signs if sign.text == d] for d in ("d", "partial"))
    order = sum(sign.power * x.power for sign, x in zip(signs[1:], row[3::2], strict=True))
    if len(total) == 1 and partial:
        reason = "one derivative is written with both d and ∂"
        new = found.spelling_of(Name("partial"), printed) * (total[0].power == 1)
        repair = found.edit(total[0].start, total[0].end, new, "d printed for partial")
        yield Irregularity(printed, total[0], reason, repair if new else None)
    elif row[1].power == 1 and row[0].power != order:
        # A quotient of total differentials need not be a derivative, unless others beside it are.
        if not partial and not _stands_among_derivatives(printed, row[0]):
            return
        repair = found.edit(last.end, last.end, f"^{row[0].power}", "an exponent lost")
        reason = f"a derivative is of order {row[0].power} above and {order} below"
        yield Irregularity(printed, last, reason, repair if order == 1 else None)


def decide(found: Formulas) -> Iterator[Irregularity]:
    for printed in found.aligned:
        for match in _DERIVATIVE.finditer(printed.tree.shape):
            leaves = printed.tree.glyphs[slice(*match.span())]
            row = [glyph for glyph in leaves if glyph.kind in ("letter", "num")]
            if any(g.kind == "num" or g.text in ("delta", "pi") or not g.power for g in row):
                continue
            if match[1]:
                yield from _fault(found, printed, row)
            elif row[0].text != "d":
                yield Irregularity(printed, row[2], "a derivative has lost its variable")
