"""A column or row follows from others by a ratio, a conversion, a sum, a difference, a product, a
quotient or a power, which the numbers alone show.

Fails:
    | Test | Load | Area | Stress |
    |---|---|---|---|
    | a | 8415 | 7.13 | 1180 |
    | b | 9920 | 9.08 | 1093 |
    | c | 15630 | 12.41 | 1759 |
    | d | 21080 | 15.26 | 1381 |
    | e | 27140 | 18.35 | 1479 |

Passes:
    | Test | Load | Area | Stress |
    |---|---|---|---|
    | a | 8415 | 7.13 | 1180 |
    | b | 9920 | 9.08 | 1093 |
    | c | 15630 | 12.41 | 1259 |
    | d | 21080 | 15.26 | 1381 |
"""

from __future__ import annotations

from collections.abc import Iterator

from derive.computing.tables.figures import Figures, Tie
from derive.computing.tables.search import relations
from derive.context.book import Book
from derive.context.tables.views import View, crossed

_MOST_SECTIONS = 30


def _among(figures: Figures) -> list[Tie]:
    data = figures.take([i for i, row in enumerate(figures.rows) if not row.is_stub])
    return [tie for found in relations(data) for tie in found.ties(data)]


def ties(view: View, book: Book) -> Iterator[Tie]:
    found = _among(view.figures)
    yield from found
    # Each section may have constants of its own.
    settled = {cell for tie in found if tie.holds for cell in tie.cells} | {-1}
    sections = [] if view.is_joined else view.figures.sections()
    for rows in sections if 1 < len(sections) <= _MOST_SECTIONS else ():
        part = view.figures.take(rows)
        if len(rows) > 2 and len(set(part.ids.ravel().tolist()) - settled) >= len(rows):
            yield from _among(part)
    if long := crossed(view):
        yield from _among(long.figures)
