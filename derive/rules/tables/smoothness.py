"""A table of a function runs smoothly along its rows and columns, within its last digits. Of a
measured curve nothing is confirmed, and only a slip that breaks its rise or fall is queried.

Fails:
    | t | p |
    |---|---|
    | 10 | 9.165 |
    | 11 | 9.792 |
    | 12 | 10.457 |
    | 13 | 11.162 |
    | 14 | 11.608 |
    | 15 | 12.699 |
    | 16 | 13.536 |
    | 17 | 14.421 |
    | 18 | 15.357 |

Passes:
    | t | p |
    |---|---|
    | 10 | 9.165 |
    | 11 | 9.792 |
    | 12 | 10.457 |
    | 13 | 11.162 |
    | 14 | 11.908 |
    | 15 | 12.699 |
    | 16 | 13.536 |
    | 17 | 14.421 |
    | 18 | 15.357 |
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain

from derive.computing.tables.curves import curves, stray_marks
from derive.computing.tables.figures import Strength, Tie
from derive.context.book import Book
from derive.context.tables.views import View

_LONG = 14


def ties(view: View, book: Book) -> Iterator[Tie]:
    figures = view.figures
    if view.is_joined and view.is_transposed:
        return
    # A short row mostly holds quantities of several kinds, unless numbers head its columns.
    is_series = not view.is_transposed or figures.columns[0].is_stub or len(figures.rows) >= _LONG
    for tie in chain(curves(figures), stray_marks(figures)):
        if is_series or tie.relation.strength == Strength.SMOOTH:
            yield tie
