"""A row or column is the sum or the mean of those before it, or they add up to 100. A word such as
"Total" or a rule above it is a hint, and the numbers decide.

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

from collections.abc import Iterator

from derive.computing.tables.figures import Figures, Tie
from derive.computing.tables.sums import stack_totals, totals
from derive.computing.tables.wholes import wholes
from derive.context.book import Book
from derive.context.tables.views import View

#: What a total must explain besides, in bits, if it stands first or its terms alternate with others.
_UNUSUAL = 4
_SURE = 0.85


def _orders(view: View) -> Iterator[Figures]:
    figures, height = view.figures, len(view.figures.rows)
    if view.is_transposed or any(row.is_total for row in figures.rows[: height // 2]):
        backwards = figures.take(range(height)[::-1])
        backwards.is_ruled[:] = False
        yield backwards
    has_subtotals = any(row.is_total or row.is_mean for row in figures.rows)
    for stride in (2, 3) if view.is_transposed or has_subtotals else ():
        for first in range(stride) if height >= 3 * stride else ():
            yield figures.take(range(first, height, stride))


def ties(view: View, book: Book) -> Iterator[Tie]:
    if view.is_joined and view.is_transposed:
        return
    found = totals(view.figures)
    taken = {cell for tie in found for cell in tie.cells}
    yield from (tie for tie in found if tie.relation.bits or not view.is_joined)
    if not view.is_joined:
        # Some choice of its terms is always near a mean, and would hide that it is wrong.
        means = (t for t in found if t.relation.is_mean and t.relation.record > _SURE)
        settled = {tie.cells[0] for tie in (*means, *(t for t in found if t.holds))}
        for order in _orders(view):
            unusual = totals(order, _UNUSUAL)
            yield from (t for t in unusual if t.relation.bits > 0 and t.cells[0] not in settled)
        yield from stack_totals(view.figures, view.stacks)
        yield from wholes(view.figures, taken)
