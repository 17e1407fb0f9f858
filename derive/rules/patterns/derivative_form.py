r"""A derivative has the same order above and below, and is either total or partial.

Fails:
    $$u = \frac{\partial^2 z}{\partial x^2} + \frac{\partial^2 z}{\partial y}$$

Passes:
    $$u = \frac{\partial^2 z}{\partial x^2} + \frac{\partial^2 z}{\partial x \partial y}$$
"""

from __future__ import annotations

from collections.abc import Iterator

from derive.context.patterns.formulas import Formulas, Oddity, Printed
from derive.context.patterns.glyphs import BEGIN, Glyph, sides
from derive.context.patterns.orders import Differential, differentials, fraction_at, is_sign


def _mixed(found: Formulas, printed: Printed, parts: list[Differential]) -> Oddity | None:
    total = [each.sign for each in parts if each.sign.text == "d"]
    partial = [each.sign for each in parts if each.sign.text != "d"]
    if len(total) != 1 or not partial:
        return None
    reason = "one derivative is written with both d and ∂"
    return Oddity(printed, total[0], reason, found.exchange(total[0], partial[0]))


def _unequal(
    found: Formulas, printed: Printed, above: Differential, below: list[Differential]
) -> Oddity | None:
    order, last = sum(each.order * each.power for each in below), below[-1]
    if above.power > 1 or above.order == order:
        return None
    # A quotient of total differentials need not be a derivative, unless others beside it are.
    if above.sign.text == "d" and not _stands_among_derivatives(printed, above.sign):
        return None
    repair = None
    if len(below) == order == 1:
        end = last.variable.end
        repair = found.edit(end, end, f"^{above.order}", "an exponent lost")
    reason = f"a derivative is of order {above.order} above and {order} below"
    return Oddity(printed, last.variable, reason, repair)


def _stands_among_derivatives(printed: Printed, sign: Glyph) -> bool:
    """In its side of the equation, no differential stands outside a fraction."""
    every = (side for clause in printed.clauses for side in sides(clause))
    row, at = next((side for side in every if sign in side), printed.glyphs), 0
    while at < len(row):
        if row[at].name == "d":
            return False
        at = fraction[2] if (fraction := fraction_at(row, at)) else at + 1
    return True


def decide(found: Formulas) -> Iterator[Oddity]:
    for printed in found.all:
        row = printed.glyphs
        for at in range(len(row) - 6):
            if row[at].kind != BEGIN or row[at + 1].text not in ("d", "partial"):
                continue
            if not (fraction := fraction_at(row, at)):
                continue
            above, below = differentials(fraction[0]), differentials(fraction[1])
            if above and above[0].sign.text != "d" and all(map(is_sign, fraction[1])):
                yield Oddity(printed, fraction[1][0], "a derivative has lost its variable")
            elif len(above) == 1 and below:
                odd = _mixed(found, printed, above + below)
                if odd := odd or _unequal(found, printed, above[0], below):
                    yield odd
