"""Running heads and feet, and the numbers that are printed on the pages."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from derive.reading.formats.boxes.structure.placed import Placed, Row, level_of, phrases, text_of
from derive.reading.formats.boxes.structure.rows import pitch_of, rows_of
from derive.reading.formats.boxes.structure.tables import is_figures
from derive.reading.formats.page_ends import ends_loose, printed_numbers


def outer_rows(words: Sequence[Placed], size: float) -> list[Row]:
    """The first and the last, if they stand apart and may be no part of the text."""
    rows = rows_of(words, size)
    # The edges of the book and of the leaf leave specks.
    solid = [at for at, row in enumerate(rows) if re.search(r"\w\w", text_of(row))] or [0]
    is_number = [len(row) == 1 and row[0].text.isdigit() for row in rows]
    rows = [
        row
        for at, row in enumerate(rows)
        if solid[0] <= at <= solid[-1]
        or (is_number[at] and (solid[0] - 1 == at == 0 or at == solid[-1] + 1))
    ]
    pitch = pitch_of(rows, size)
    found = []
    for row, inner in ((rows[0], rows[1]), (rows[-1], rows[-2])) if len(rows) > 1 else ():
        text, gap = text_of(row), abs(level_of(row) - level_of(inner)) / pitch
        # A total stands apart from its column too.
        is_total = row is rows[-1] and is_figures(inner, size)
        is_under = any(a.left < b.right and b.left < a.right for a in row[-1:] for b in inner[-1:])
        is_text = "=" in text or ends_loose(text.strip("-–")) or sum(w.is_figure for w in row) > 2
        if gap > (3 if is_total and is_under else 1.4) and not is_text:
            found.append(row)
    return found


def margins(
    outer: Sequence[Sequence[Row]], sizes: Sequence[float]
) -> Iterator[tuple[str | None, list[Row]]]:
    """For each page, its printed number, and the rows that hold it or recur on pages nearby."""
    parts = [
        [(text_of(phrase), row) for row in rows for phrase in phrases(row, 2 * size)]
        for rows, size in zip(outer, sizes, strict=True)
    ]
    numbers = printed_numbers({at: [text for text, _ in own] for at, own in enumerate(parts)})
    heads = [[re.sub(r"^\d+ | \d+$", "", text_of(row)) for row in rows] for rows in outer]
    for at, rows in enumerate(outer):
        number, index = numbers.get(at, (None, -1))
        nearby = {
            head for own in (*heads[max(at - 2, 0) : at], *heads[at + 1 : at + 3]) for head in own
        }
        yield (
            number,
            [
                row
                for row, head in zip(rows, heads[at], strict=True)
                if (number and row is parts[at][index][1])
                or (head in nearby and not is_figures(row, sizes[at]))
            ],
        )
