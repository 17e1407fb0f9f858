r"""An equation is homogeneous in the units that the front matter gives its symbols.

Mechanics that proves an equation has the last word, since its constants may carry units.

Fails:
    ---
    symbols: {b h: {unit: cm}, W: {unit: cm^3}}
    ---
    $$W = b h^3$$

Passes:
    ---
    symbols: {b h: {unit: cm}, W: {unit: cm^3}}
    ---
    $$W = b h^2$$
"""

from __future__ import annotations

from dataclasses import replace

from derive.claims import Verdict
from derive.computing.comparing.findings import Finding
from derive.computing.dimensions import homogeneity
from derive.context.judged import Judged
from derive.context.notations.printed_units import as_read
from derive.reading.notation import Notation


def review(judged: Judged, notation: Notation) -> None:
    link = judged.case.link if judged.case else None
    if not link or not link.left.node or not link.right.node or link.sign != "=":
        return
    sound, words = homogeneity(
        as_read(link.left.node, judged), as_read(link.right.node, judged), notation.dimension
    )
    found = judged.finding
    if sound:
        judged.dimension = words
    elif sound is False and found.holds:
        judged.dimension = "its constants carry units"
    elif sound is False:
        judged.dimension = f"inconsistent: {words}"
        if found.verdict == Verdict.ERRATUM:
            judged.finding = replace(found, reason=f"{found.reason}; in dimensions, {words}")
        elif found.verdict in (Verdict.GIVEN, Verdict.UNCHECKED):
            judged.rule, judged.assumptions, judged.doubt = "dimension", (), ""
            reason, witness = f"in dimensions, {words}", {"dimensions": words}
            judged.finding = Finding(Verdict.ERRATUM, reason, "dimension", witness=witness)
