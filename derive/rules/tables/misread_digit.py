"""A cell that would be a number like those of its column, but for a letter in place of a digit.

Fails:
    | Span | Sag |
    |---|---|
    | 20 | 0,85 |
    | 30 | l,40 |
    | 45 | 2,16 |

Passes:
    | Span | Sag |
    |---|---|
    | 20 | 0,85 |
    | 30 | 1,40 |
    | 45 | 2,16 |
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator

from derive.basics.regexes import regex
from derive.claims import Verdict
from derive.computing.comparing.findings import Finding
from derive.context.assumptions import TABLE
from derive.context.judged import Correction, Evidence, Judged
from derive.context.tables.cells import cell_name, in_digits, letters_as_digits
from derive.reading.notation import Style
from derive.reading.tables.entries import Kind
from derive.reading.tables.grid import Grid

#: With a decimal mark, and no letter at its end, where it could be a unit or a note.
_NEARLY_A_NUMBER = regex(r"(?=.*[lIOo])[\dlIOo]{1,6}[.,][\dlIOo]{0,8}\d")


def _shape(number: str) -> str:
    return re.sub(r"\w", "0", re.sub(r"^\w+", "", number))


def decide(grid: Grid, style: Style) -> Iterator[Judged]:
    for column in (each[grid.first_row :] for each in grid.columns):
        odd = [e for e in column if e.kind != Kind.NUMBER and _NEARLY_A_NUMBER.fullmatch(e.text)]
        shapes = Counter(_shape(e.text) for e in column if odd and e.kind == Kind.NUMBER)
        for entry in (each for each in odd if shapes[_shape(each.text)] >= 2):
            if mended := letters_as_digits(entry.cell, style):
                span, cause = (entry.cell.start, entry.cell.end), "a digit read as a letter"
                reason, number = "a letter stands for a digit", in_digits(entry.cell)
                yield Judged(
                    cell_name(grid.table, *entry.address),
                    *span,
                    Finding(Verdict.ERRATUM, reason, "table", number),
                    assumptions=(TABLE.of(grid.table.label),),
                    evidence=Evidence.BORNE_OUT,
                    corrections=(Correction(*span, "", tuple(mended[0]), cause, True, False),),
                )
