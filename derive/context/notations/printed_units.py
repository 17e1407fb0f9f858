"""A printed unit is a claim of its own: that the quantity before it has that dimension."""

from __future__ import annotations

import re

from derive.claims import Verdict
from derive.computing.comparing.findings import Finding
from derive.computing.slips.catalogue import Cause
from derive.computing.slips.edits import Print, Slip
from derive.context.judged import Judged
from derive.reading.formulas.lexemes import Lexeme
from derive.reading.formulas.nodes import Node
from derive.reading.notation import Notation
from derive.reading.units import Dimension, describe, parse_unit

#: The q of qcm and the cb of cbm, which stand for an exponent.
_PREFIXED = re.compile(r"^(?:q|cb|c(?=[cdm]m$))")


def as_read(node: Node, judged: Judged) -> Node:
    """With the check file's readings, but with its integrals left standing."""
    interpret = judged.case.setting.interpret if judged.case else None
    if interpret is None:
        return node
    return node.rewrite(lambda part: None if "int" in part.kinds else interpret(part))


def _right_unit(unit: Lexeme, wanted: Dimension, source: Print) -> tuple[str, Slip | None]:
    """The printed unit with another exponent, if one gives the dimension."""
    stem = re.sub(r"\^-?\d$|[²³⁴]$", "", unit.text)
    stems = dict.fromkeys([stem, _PREFIXED.sub("", stem), stem.replace("/q", "/")])
    for name in (f"{each}^{power}".removesuffix("^1") for each in stems for power in range(1, 7)):
        other = parse_unit(name)
        if other and other.dimension == wanted:
            printed = source.text(unit.start, unit.end)
            base, _, power = name.partition("^")
            text = re.sub(r" ?\^ ?\{? ?-? ?\d ?\}?$|[²³⁴]$|<sup>\d</sup>$", "", printed).replace(
                stem, base
            )
            text += (f"^{power}" if "\\" in printed else "⁰¹²³⁴⁵⁶"[int(power)]) if power else ""
            return name, Slip.of(Cause.UNIT_EXPONENT, (unit.start, unit.end, text))
    return describe(wanted), None


def compare_unit(
    unit: Lexeme, wanted: Dimension, notation: Notation, source: Print, origin: str | None = None
) -> tuple[Finding, Slip | None]:
    printed = unit.value.dimension
    if printed == wanted:
        return Finding(Verdict.PROVED, f"the quantity is {describe(wanted)}", "dimension"), None
    if (printed, wanted) in notation.shorthand:
        reason = f"the author's shorthand for {describe(wanted)}"
        return Finding(Verdict.CONFIRMED, reason, "dimension"), None
    reason = f"the quantity is {describe(wanted)}, but {unit.text} is {describe(printed)}"
    if origin:
        return Finding(Verdict.INHERITED, reason, "dimension", inherits=origin), None
    expected, remedy = _right_unit(unit, wanted, source)
    return Finding(Verdict.ERRATUM, reason, "dimension", expected), remedy
