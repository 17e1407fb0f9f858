"""Where most cells of a square table are those of its neighbour's inverse, all should be.

Fails:
    | a | b | c |
    |---|---|---|
    | 4.000 | 1.000 | |
    | 1.000 | 4.000 | 1.000 |
    | | 1.000 | 4.000 |

    | p | q | r |
    |---|---|---|
    | 0.26786 | -0.07143 | 0.01786 |
    | -0.07143 | 0.23571 | -0.07143 |
    | 0.01786 | -0.07143 | 0.26786 |

Passes:
    | a | b | c |
    |---|---|---|
    | 4.000 | 1.000 | |
    | 1.000 | 4.000 | 1.000 |
    | | 1.000 | 4.000 |

    | p | q | r |
    |---|---|---|
    | 0.26786 | -0.07143 | 0.01786 |
    | -0.07143 | 0.28571 | -0.07143 |
    | 0.01786 | -0.07143 | 0.26786 |
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

from derive.basics.exact import Fraction
from derive.claims import FLAGGED, Verdict
from derive.context.judged import Judged
from derive.context.tables.squares import Place, Square
from derive.reading.formulas.nodes import exact

_LARGEST = 16
#: Inverting by hand may leave so many times the error that the rounding of the cells does.
_HAND_WORK = 3


def _faults(misfits: dict[Place, tuple[Fraction, Fraction]] | None) -> float:
    return sum(off > _HAND_WORK for _, off in misfits.values()) if misfits else math.inf


def _inversion(square: Square, matrix: Square) -> Iterator[Judged]:
    """The cells of `square`, if it is the inverse of `matrix` and is the one with the faults.

    One wrong cell spoils several of the inverse, so the table with fewer misfits is at fault. With
    no fault in either, the later is held against the earlier.
    """
    if not 0 < square.size == matrix.size <= _LARGEST:
        return
    # Tables of noughts and ones are one another's inverses by chance.
    if sum(max(number.digits - 1, 0) for number in square.numerals.values()) < square.size:
        return
    misfits, is_later = square.misfits(matrix), square.table.start > matrix.table.start
    own, theirs = _faults(misfits), _faults(matrix.misfits(square))
    if not misfits or (0 < theirs < own if is_later else not 0 < own < theirs):
        return
    source = f"as the inverse of the matrix {'before' if is_later else 'after'} it"
    reported: dict[tuple[Fraction, str | None], str] = {}
    for place, (expected, off) in misfits.items():
        each = square.judged(place, exact(expected), source)
        found = each.finding
        if found.verdict in FLAGGED and off <= 1:
            reason = f"{source}: it follows from the rounded cells"
            each.finding = replace(found, verdict=Verdict.CONFIRMED, reason=reason, expected=None)
        elif found.verdict == Verdict.ERRATUM and off <= _HAND_WORK:
            each.finding = replace(found, verdict=Verdict.IMPRECISE)
        elif found.verdict == Verdict.ERRATUM:
            origin = reported.setdefault((square.values[place], found.expected), each.name)
            if origin != each.name:
                each.finding = replace(found, verdict=Verdict.INHERITED, inherits=origin)
        yield each


def decide(square: Square, neighbours: list[Square]) -> Iterator[Judged]:
    for other in neighbours:
        yield from _inversion(square, other)
