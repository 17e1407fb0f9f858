"""Blame the line that the rest of the text contradicts."""

from __future__ import annotations

from collections import Counter

from derive.claims import Verdict
from derive.context.judged import Evidence, Judged


def weigh_by_later_lines(judged: list[Judged]) -> None:
    """A line that would follow but for a slip is surely wrong if later ones go on from its repair."""
    as_repaired: Counter[str] = Counter()
    as_printed: Counter[str] = Counter()
    for each in judged:
        for line in each.lines if each.finding.holds else ():
            (as_repaired if line.corrects else as_printed).update(line.names)
    for each in judged:
        if each.mended and each.finding.verdict == Verdict.ERRATUM:
            if as_repaired[each.name] and not as_printed[each.name]:
                each.evidence = Evidence.BORNE_OUT
            elif as_printed[each.name]:
                each.doubt = "later lines go on from it as printed, so the fault may lie before it"
