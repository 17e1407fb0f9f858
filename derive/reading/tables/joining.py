"""One table that the printer has folded into groups of columns, or carried over into others."""

from __future__ import annotations

import re
from collections.abc import Sequence

from derive.reading.tables.entries import Kind
from derive.reading.tables.grid import Grid, Row


def _words(text: str) -> str:
    return re.sub(r"[\W_]", "", text).lower()


def _filled(grid: Grid) -> list[int]:
    body = grid.rows[grid.first_row :]
    return [j for j in range(len(grid.rows[0])) if any(row[j].text for row in body)]


def _goes_on(grid: Grid, first: int, second: int) -> bool:
    """The second column counts on from where the first ends."""
    a, b = (
        [row[j].value for row in grid.rows[grid.first_row :] if row[j].kind == Kind.NUMBER]
        for j in (first, second)
    )
    return len(a) > 2 and len(b) > 1 and abs(b[0] - 2 * a[-1] + a[-2]) < 1e-9 < abs(a[-1] - a[-2])


def unfolded(grid: Grid) -> list[list[Row]]:
    """The groups of columns that repeat one another's headings; none if it is not folded."""
    columns = _filled(grid)
    names = [_words(grid.headings[j][-1].text) if grid.headings[j] else "" for j in columns]
    for period in range(2, len(columns) // 2 + 1):
        if len(columns) % period == 0:
            same = sum(a == b != "" for a, b in zip(names, names[period:], strict=False))
            is_repeat = same >= 0.66 * (len(columns) - period) and len(set(names[:period])) > 1
            if is_repeat or _goes_on(grid, columns[0], columns[period]):
                groups = [columns[at : at + period] for at in range(0, len(columns), period)]
                body = grid.rows[grid.first_row :]
                return [[[row[j] for j in group] for row in body] for group in groups]
    return []


def families(grids: Sequence[Grid], across: bool = False) -> list[list[Grid]]:
    """Tables that have the same headings, or `across` the same words before their rows. One with
    no headings goes on from the table before it, if its columns are of the same kinds.
    """
    found: dict[object, list[Grid]] = {}
    last: tuple[object, object] = (None, None)
    for grid in grids:
        body = grid.rows[grid.first_row :]
        if across:
            labels = ("".join(e.text for e in row if e.kind == Kind.WORDS) for row in body)
            names = tuple(re.sub(r"\d", "", _words(label)) for label in labels)
        else:
            names = tuple(_words(grid.heading(j)) for j in range(len(grid.rows[0])))
        shape = tuple(any(e.kind == Kind.NUMBER for e in each) for each in zip(*body, strict=True))
        key: object = names if sum(map(bool, names)) > 1 else grid
        if not across and not any(names) and shape == last[0] and sum(shape) > 1:
            key = last[1]
        found.setdefault(key, []).append(grid)
        last = shape, key
    return list(found.values())
