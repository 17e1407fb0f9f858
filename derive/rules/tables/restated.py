"""Where another table or the prose gives several numbers of a row or column again, all should be
the same. This confirms nothing.

Fails:
    | Bar | Load |
    |---|---|
    | a | 4127 |
    | b | 3958 |
    | c | 5216 |

    The bars broke under 4127, 3658 and 5216 lbs.

Passes:
    | Bar | Load |
    |---|---|
    | a | 4127 |
    | b | 3958 |
    | c | 5216 |

    The bars broke under 4127, 3958 and 5216 lbs.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from operator import itemgetter

from derive.computing.slips.confusions import digit_slip
from derive.computing.tables.figures import Relation, Strength, Tie
from derive.context.tables.quotations import numbers_in_prose
from derive.context.tables.views import Tables, View
from derive.reading.tables.entries import Entry

#: A number that stands in more places is a constant of the text, not a quotation.
_MOST_PLACES = 3
_LEAST_BITS = 14
#: Characters within which the numbers of the prose are quoted together.
_TOGETHER = 160


def _bits(entry: Entry) -> float:
    """Neighbours share their first digit, and zeros at the end are no news."""
    digits = len(entry.digits[0].plain.replace(".", "").strip("0")) if entry.digits else 0
    return (digits - 1) * math.log2(10) if digits >= 3 else 0


def _is_slip(first: Entry, second: Entry) -> bool:
    """A last digit may be rounded anew."""
    if len(first.digits) != 1 or len(second.digits) != 1 or not _bits(first) + _bits(second):
        return False
    is_rounded = abs(first.value - second.value) <= 2.5 * max(first.step, second.step)
    return not is_rounded and bool(digit_slip(first.digits[0].plain, second.digits[0].plain))


def _tie(tables: Tables, relation: Relation, later: int, earlier: int) -> Tie:
    first, second = tables.entries[earlier], tables.entries[later]
    holds = first.value == second.value
    return Tie(relation, (later, earlier), itemgetter(0), first.step / 2, first.value, holds)


def _lines(view: View) -> list[list[int]]:
    ids = view.figures.ids
    return [[cell for cell in line if cell >= 0] for line in (*ids.tolist(), *ids.T.tolist())]


def _between_tables(tables: Tables) -> Iterator[Tie]:
    entries = tables.entries
    lines = [(view, line) for view in tables.views.values() for line in _lines(view)]
    places = defaultdict[float, list[tuple[int, int]]](list)
    for index, (_, line) in enumerate(lines):
        for at, cell in enumerate(line):
            if _bits(entries[cell]) and cell not in tables.indices:
                places[entries[cell].value].append((index, at))
    votes = defaultdict[tuple[int, int, int], dict[float, float]](dict)
    for value, own in places.items():
        for first, at in own if len(own) <= 2 * _MOST_PLACES else ():
            for second, there in own:
                if first < second and lines[first][0] is not lines[second][0]:
                    votes[first, second, there - at][value] = _bits(entries[lines[first][1][at]])
    for (first, second, shift), matches in votes.items():
        if len(matches) > 1 and (bits := sum(matches.values())) >= _LEAST_BITS:
            (view, earlier), later = lines[first], lines[second][1]
            pairs = list(zip(later[max(shift, 0) :], earlier[max(-shift, 0) :], strict=False))
            same = [pair for pair in pairs if entries[pair[0]].value == entries[pair[1]].value]
            words = f"it is given again from {view.grid.table.label}"
            slips = [pair for pair in pairs if _is_slip(*map(entries.__getitem__, pair))]
            record = (len(same) + min(len(slips), 1) / 2) / len(pairs)
            relation = Relation(words, bits, record, Strength.REPEATED)
            if relation.record >= 0.75:
                yield from (_tie(tables, relation, *pair) for pair in (*same, *slips))


def _in_prose(tables: Tables, view: View, known: set[float]) -> Iterator[Tie]:
    prose = [each for each in numbers_in_prose(tables.text, view.grid.table) if _bits(each)]
    values, entries = {each.value for each in prose}, tables.entries
    for line in _lines(view) if len(prose) > 1 else ():
        cells = {entries[c].value: c for c in line if _bits(entries[c]) and c not in tables.indices}
        quoted = [each for each in prose if each.value in cells]
        for each in prose if len(quoted) > 1 else ():
            beside = {
                other.value: _bits(other)
                for other in quoted
                if abs(other.cell.start - each.cell.start) < _TOGETHER and other.value != each.value
            }
            if len(beside) < 2 or sum(beside.values()) < _LEAST_BITS - 2:
                continue
            meant = [cells[each.value]] if each.value in cells else []
            if each.value not in known:
                meant = [
                    c for v, c in cells.items() if v not in values and _is_slip(each, entries[c])
                ]
            if len(meant) == 1:
                words = "the text gives it again"
                relation = Relation(words, sum(beside.values()), 1, Strength.REPEATED)
                yield _tie(tables, relation, tables.number(each, view.grid), meant[0])


def ties(tables: Tables) -> Iterator[Tie]:
    known = {entry.value for entry in tables.entries}
    yield from _between_tables(tables)
    for view in tables.views.values():
        yield from _in_prose(tables, view, known)
