"""A square table that is symmetric but for a few cells should be symmetric in those too.

Fails:
    | a | b | c | d |
    |---|---|---|---|
    | 4.10 | 1.25 | 0.37 | 0.62 |
    | 1.25 | 5.20 | 2.48 | 0.91 |
    | 0.87 | 2.48 | 6.30 | 1.73 |
    | 0.62 | 0.91 | 1.73 | 7.40 |

Passes:
    | a | b | c |
    |---|---|---|
    | 4.10 | 1.25 | 0.37 |
    | 1.25 | 5.20 | 2.48 |
    | 0.37 | 2.48 | 6.30 |
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from derive.claims import Verdict
from derive.computing.slips.confusions import digit_slip
from derive.context.judged import Judged
from derive.context.tables.squares import Square
from derive.reading.tokens import spell


def decide(square: Square, neighbours: list[Square]) -> Iterator[Judged]:
    pairs, telling = square.mirrors()
    for sound, suspect in pairs:
        mirror = square.cell(sound)
        each = square.judged(suspect, square.nodes[sound], "by symmetry")
        if square.values[sound] != square.values[suspect]:
            plain = [square.numerals[place].plain for place in (sound, suspect)]
            if telling < 9 and plain[0] != plain[1] and not digit_slip(*plain):
                continue
            shown = spell(mirror.tokens).strip("$ ")
            reason = f"the matrix is otherwise symmetric, and the mirror cell is {shown}"
            if square.is_tied(sound, suspect):
                reason += "; nothing shows which of the two is wrong"
                each.start, each.case = mirror.start, None
            rounded = each.finding.holds and len(plain[0]) != len(plain[1])
            if not rounded:
                expected = str(float(square.values[sound])).removesuffix(".0")
                each.finding = replace(
                    each.finding, verdict=Verdict.ERRATUM, reason=reason, expected=expected
                )
        yield each
