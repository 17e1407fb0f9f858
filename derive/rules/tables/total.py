"""A row or column that is headed as a total is the sum of the cells before it.

Fails:
    | Part | Weight |
    |---|---|
    | Deck | 412 |
    | Rails | 135 |
    | Total | 574 |

Passes:
    | Part | Weight |
    |---|---|
    | Deck | 412 |
    | Rails | 135 |
    | Total | 547 |
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from derive.claims import FLAGGED, Verdict
from derive.computing.comparing.findings import Finding
from derive.computing.slips.edits import Print
from derive.context.assumptions import ARITHMETIC
from derive.context.judged import Judged
from derive.context.tables.grids import TOTAL, Grid
from derive.reading.formulas.nodes import Node
from derive.reading.tokens import spell

_ONLY_TOTAL = re.compile(rf"{TOTAL.pattern}(?:\W+\w+)?\W*")


def _totals(grid: Grid, source: Print) -> Iterator[Judged]:
    marks = [
        i
        for i, row in enumerate(grid.rows)
        if any(TOTAL.match(spell(cell.tokens)) for cell in row[:2] if cell not in grid.values)
    ]
    for count, index in enumerate(marks):
        since = range(marks[count - 1] + 1 if count else 0, index)
        choices = [
            since,
            [i for i in range(index) if i not in marks],
            [*marks[count - 1 : count], *since],
            since[1:],
        ]
        judged = []
        for column, cell in enumerate(grid.rows[index]):
            options = (
                [_total(grid, index, column, rows) for rows in choices]
                if cell in grid.values
                else []
            )
            found = [option for option in options if option]
            if found:
                best = next(
                    (option for option in found if option.finding.holds),
                    found[-1] if _has_heading(grid) and options[-1] and not count else found[0],
                )
                judged.append(best)
        # In a list of data, "total coal burnt" heads one more datum, not the sum of those above.
        holding = sum(each.finding.holds for each in judged)
        is_plain = any(_ONLY_TOTAL.fullmatch(spell(cell.tokens)) for cell in grid.rows[index][:2])
        is_sum = holding > 0 or (is_plain and index >= len(grid.rows) - 2)
        for each in judged:
            # A row of totals can hold means or rates too, which are no sums.
            if each.finding.verdict in FLAGGED and each.case:
                true, printed = each.finding.values or (0, 1)
                is_near = 0.8 < true / (printed or 1) < 1.25
                is_sole = len(judged) == 1 and is_plain
                if not is_sum or not (is_near or is_sole or any(each.case.explanations(source))):
                    each.finding = Finding(Verdict.UNCHECKED, "it may not be the sum of its column")
            yield each


def _has_heading(grid: Grid) -> bool:
    first = grid.rows[0]
    return not first[0].tokens or bool(
        re.fullmatch(r"(?:\D*(?:1[5-9]|20)\d\d)+\D*", " ".join(spell(c.tokens) for c in first))
    )


def _total(grid: Grid, index: int, column: int, rows: Sequence[int]) -> Judged | None:
    cells = [grid.rows[row][column] for row in rows]
    while cells and cells[0] not in grid.values:
        cells.pop(0)
    if sum(cell in grid.values for cell in cells) < 2:
        return None
    if any(cell not in grid.values and re.search(r"\w", spell(cell.tokens)) for cell in cells):
        return None
    terms = tuple(grid.values[cell] for cell in cells if cell in grid.values)
    return grid.judged(index, column, Node("add", terms), grid.setting, "as the total", ARITHMETIC)


def decide(grid: Grid, neighbours: list[Grid], source: Print) -> Iterator[Judged]:
    yield from _totals(grid, source)
    yield from _totals(grid.transposed(), source)
