"""Letters that fill a cell: in a table of notation, or in a row of headings."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace

from derive.context.glossary import measures
from derive.context.glossary.entries import Entry
from derive.context.glossary.phrases import meant
from derive.context.glossary.prose import Mention, Prose
from derive.languages.quantities import Names
from derive.reading.document import Cell, Table
from derive.reading.text import Text
from derive.reading.tokens import spell

#: So many cells beside a letter may speak of it.
_BESIDE = 2


def _words(cell: Cell) -> str:
    printed = re.sub(r"-(?:\n|\\\\)\s*", "", spell(cell.tokens))
    return " ".join(re.sub(r"\\[A-Za-z]+|\\.|[{}$]", " ", printed).replace("^ ", "^").split())


def _letters(table: Table, inside: Sequence[Mention]) -> dict[tuple[int, int], Mention]:
    found = {}
    for row, cells in enumerate(table.rows):
        for column, cell in enumerate(cells):
            low, high = (bisect_left(inside, at, key=_start) for at in (cell.start - 1, cell.end))
            own = inside[low:high]
            if len(own) == 1 and not own[0].statement and len(_words(cell).replace(" ", "")) < 6:
                found[row, column] = own[0]
    return found


def _entry(mention: Mention, cells: Sequence[Cell], names: Names, si: bool) -> Entry | None:
    texts = [words for words in map(_words, cells) if words]
    units = (
        (unit, printed)
        for words in texts
        for unit, printed in (
            measures.unit_at(words.strip("()[]"), names, si),
            measures.unit_in(words, names, si),
        )
        if unit
    )
    unit, printed = next(units, (None, ""))
    found = (meant(words, names) for words in texts)
    words, kinds = next((each for each in found if each[1]), ("", frozenset[str]()))
    entry = Entry(mention.letter, mention.start, mention.at, words, kinds, unit, printed)
    return measures.reconciled(entry) if words or unit else None


def _of_table(table: Table, inside: Sequence[Mention], names: Names, si: bool) -> Iterator[Entry]:
    letters = _letters(table, inside)
    for (row, column), mention in letters.items():
        cells = table.rows[row]
        across, down = (sum(key[n] == at for key in letters) for n, at in enumerate((row, column)))
        if across > down or (down == 1 and len(table.rows) > 1):
            near = [*table.rows[max(row - _BESIDE, 0) : row], *table.rows[row + 1 : row + 2]]
            # Where cells span columns, the place in the row tells nothing.
            beside = [each[column] for each in near if len(each) == len(cells)]
        else:
            is_named_first = (row, 0) not in letters and _words(cells[0])
            right = range(column + 1, min(column + _BESIDE + 2, len(cells)))
            end = next((at for at in right if (row, at) in letters), right.stop)
            places = list(range(right.start, end))
            places = [column - 1, *places[:1]] if is_named_first and column else places
            beside = [cells[at] for at in places]
        if entry := _entry(mention, beside, names, si):
            yield replace(entry, is_listed=down > across)


def _start(mention: Mention) -> int:
    return mention.start


def in_tables(text: Text, prose: Prose, names: Names) -> dict[int, Entry]:
    """By the place of the letter in the running prose."""
    mentions = sorted(prose.mentions, key=_start)
    found: dict[int, Entry] = {}
    for table in text.tables:
        low, high = (bisect_left(mentions, at, key=_start) for at in (table.start, table.end))
        if low < high:
            found |= {
                e.since: e for e in _of_table(table, mentions[low:high], names, text.style.si)
            }
    return found
