r"""An integral has both its limits or none, and has a differential.

Fails:
    $$C = \int_0 x^p\,f(x)\,dx + \int_0^1 x^q\,g(x)\,dx$$

Passes:
    $$C = \int_0^1 x^p\,f(x)\,dx + \int_S g\,dS + \int^x h(t)\,dt$$
"""

from __future__ import annotations

from collections.abc import Iterator

from derive.context.patterns.formulas import Formulas, Irregularity, Printed
from derive.context.patterns.glyphs import BEGIN, Row, closing

#: How much oftener a book must print the differential than leave it out.
_CUSTOM = 20


def _limits(row: Row, at: int) -> tuple[dict[str, tuple[str, ...]], int]:
    """The scripts of the sign that stands here, and where its integrand begins."""
    found, at = {}, at + 1
    while at < len(row) and row[at].kind == BEGIN and row[at].text in ("sub", "sup"):
        end = closing(row, at)
        if end > at + 1:
            found[row[at].text] = tuple(glyph.name for glyph in row[at + 1 : end])
        at = end + 1
    return found, at


def _lost_limits(printed: Printed, places: list[int]) -> Iterator[Irregularity]:
    """One limit alone may be a region, or the variable of an indefinite integral."""
    limits = [_limits(printed.glyphs, at)[0] for at in places]
    for at, own in zip(places, limits, strict=True):
        if len(own) == 1:
            ((which, limit),) = own.items()
            is_paired = any(len(other) == 2 and other[which] == limit for other in limits)
            if is_paired or (which == "sub" and limit == ("0",)):
                lost = "upper" if which == "sub" else "lower"
                yield Irregularity(
                    printed, printed.glyphs[at], f"an integral has lost its {lost} limit"
                )


def decide(found: Formulas) -> Iterator[Irregularity]:
    count, bare, limited = 0, [], list[Irregularity]()
    for printed in found.all:
        row = printed.glyphs
        places = [at for at, glyph in enumerate(row) if glyph.text == "int" and glyph.kind == "big"]
        limited += _lost_limits(printed, places)
        for at in places:
            rest = row[_limits(row, at)[1] :]
            count += 1
            # The sign before a mere name is a way to write a sum.
            if len(rest) > 3 and all(g.kind not in ("op", "rel", "sep") for g in rest[:2]):
                if not any(g.text in ("d", "partial", "delta", "…") for g in rest):
                    bare.append(Irregularity(printed, row[at], "an integral has no differential"))
    # What a book does again and again, as ∫₀ over a closed surface, is its notation.
    if len(limited) == 1 or count >= _CUSTOM * len(limited) ** 2:
        yield from limited
    if count >= _CUSTOM * len(bare):
        yield from bare
