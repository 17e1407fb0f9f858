r"""An equation is homogeneous: in the front matter's units, or by the text's words and other lines.

With no units stated, it is queried only if one slip mends it. Mechanics that proves an equation
has the last word, since its constants may carry units.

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
from derive.context.book import Book
from derive.context.inhomogeneous import Breach
from derive.context.judged import Judged
from derive.context.notations.printed_units import as_read
from derive.reading.formulas.nodes import unsigned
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


def reason(breach: Breach, book: Book) -> str:
    first, *second = book.printed(unsigned(part)[1] for part in breach.condition.parts)
    is_limit = not second and not breach.condition.parts[0].symbols
    fault = f"does not agree with {second[0]}" if second else "is no pure number"
    sources = book.text.document.sources
    lines = sorted({sources.file_at(e.start).line_and_column(e.start)[0] for e in breach.lines})
    grounds = [f"line{'s' * (len(lines) > 1)} {', '.join(map(str, lines))}"] * bool(lines)
    names = ", ".join(name.partition(" ")[0] for name in breach.named)
    grounds += [f"what the text says of {names}"] * bool(names)
    fault = "does not agree with the variable that it limits" if is_limit else fault
    return f"in dimensions, {first} {fault}, by {' and '.join(grounds) or 'the lines around it'}"
