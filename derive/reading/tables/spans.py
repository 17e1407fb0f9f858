"""Quantities in several units, such as 12 fl. 30 kr. or 87° 8' 11", in a cell or across columns."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product

from derive.basics.regexes import regex
from derive.languages import Ladder, ladders
from derive.reading.tables.entries import Digits, Entry, Kind

_PART = regex(r"(\d+(?:[.,]\d+)*|(?<!\S)[-–—](?!\S))([^\d\-–—]*)")
_SIGNS = regex(r"''|[°'′″\"£]|[^\W\d_]+")


@lru_cache(maxsize=4096)
def _rungs_named(text: str) -> dict[Ladder, list[int]]:
    words = _SIGNS.findall(text.casefold())
    found = {
        ladder: [rung for w in words for rung, names in enumerate(ladder.names) if w in names]
        for ladder in (ladders() if words else ())
    }
    return {ladder: rungs for ladder, rungs in found.items() if rungs}


@dataclass(frozen=True)
class Span:
    """Columns that hold one quantity between them, each with the rungs of its parts."""

    ladder: Ladder
    columns: tuple[tuple[int, tuple[int, ...]], ...]

    @property
    def rungs(self) -> list[int]:
        return [rung for _, rungs in self.columns for rung in rungs]


def _units(column: Sequence[Entry], heading: str) -> dict[Ladder, tuple[int, ...]]:
    """By the first cells that name any, or else by the heading."""
    found: dict[Ladder, set[int]] = {}
    named = (e.unit if e.kind == Kind.NUMBER else e.text for e in column if len(e.text) < 30)
    for text in [*[text for text in named if text][:12], heading[-40:]]:
        for ladder, rungs in _rungs_named(re.sub(r"[\d.,]+", " ", text)).items():
            found.setdefault(ladder, set()).update(rungs)
    return {ladder: tuple(sorted(rungs)) for ladder, rungs in found.items()}


def find_spans(columns: Sequence[Sequence[Entry]], headings: Sequence[str]) -> list[Span]:
    holders: list[tuple[int, dict[Ladder, tuple[int, ...]]]] = []
    for index, (column, heading) in enumerate(zip(columns, headings, strict=True)):
        units = _units(column, heading)
        kinds = {entry.kind for entry in column}
        if kinds & {Kind.NUMBER, Kind.OTHER} or kinds - {Kind.EMPTY} == {Kind.NIL}:
            holders.append((index, units))
        elif holders and not holders[-1][1]:
            holders[-1] = holders[-1][0], units  # A column of its own for the unit.
    spans, taken = [], 0
    for first, (index, units) in enumerate(holders):
        options = []
        for ladder, rungs in units.items() if first >= taken else ():
            members = [(index, rungs)]
            for later, theirs in holders[first + 1 :]:
                if theirs.get(ladder, (0,))[0] != members[-1][1][-1] + 1:
                    break
                members.append((later, theirs[ladder]))
            options.append(Span(ladder, tuple(members)))
        best = max(options, key=lambda span: len(span.rungs), default=None)
        several = len(best.columns) > 1 if best else False
        if best and len(best.rungs) > 1 and (several or _has_several_parts(columns[index])):
            spans.append(best)
            taken = first + len(best.columns)
    return spans


def _has_several_parts(column: Sequence[Entry]) -> bool:
    return any(entry.kind == Kind.OTHER and len(entry.digits) > 1 for entry in column)


def _parts(entry: Entry, ladder: Ladder, rungs: tuple[int, ...]) -> dict[int, Digits] | None:
    """By rung. None where the cell holds something else."""
    if entry.kind in (Kind.EMPTY, Kind.NIL, Kind.DITTO, Kind.RULE):
        return {}
    if entry.kind == Kind.NUMBER and len(rungs) == 1:
        return {rungs[0]: entry.digits[0]} if entry.digits and not entry.implied else None
    printed = _PART.findall(entry.text)
    numbers = [text for text, _ in printed if text[0].isdigit()]
    if entry.kind == Kind.WORDS or numbers != [digits.text for digits in entry.digits]:
        return None
    parts, runs, rung = {}, iter(entry.digits), rungs[0] - 1
    for text, unit in printed:
        named = _rungs_named(unit).get(ladder, [])
        rung = max(named[0], rung + 1) if named else rung + 1
        if text[0].isdigit():
            digits = next(runs)
            grouped = re.fullmatch(r"\d{1,3}(?:[.,]\d{3})+", text) and rung < rungs[-1]
            plain = re.sub("[.,]", "" if grouped else ".", text)
            if rung > rungs[-1] or plain.count(".") > 1:
                return None
            parts[rung] = digits._replace(plain=plain)
    return parts


def readings(span: Span, rows: Sequence[Sequence[Entry]]) -> Iterator[list[Entry | None]]:
    """For each way to reckon that the figures allow, the quantity in each row, if it has one."""
    found: list[dict[int, Digits] | None] = []
    for row in rows:
        cells = [_parts(row[column], span.ladder, rungs) for column, rungs in span.columns]
        is_read = all(parts is not None for parts in cells)
        found.append({r: d for c in cells for r, d in (c or {}).items()} if is_read else None)
    top, bottom = span.rungs[0], span.rungs[-1]
    options = []
    for rung in range(top + 1, bottom + 1):
        # A part may exceed its radix where it stands alone, as 90 minutes do.
        seen = [float(p[rung].plain) for p in found if p and rung in p and min(p) < rung]
        radices = span.ladder.radices[rung - 1]
        options.append([r for r in radices if sum(v >= r for v in seen) <= len(seen) / 10])
    for radices in product(*options):
        weights = {top: 1.0}
        for rung, radix in enumerate(radices, top + 1):
            weights[rung] = weights[rung - 1] / radix
        yield [
            _joined(row, span, parts, weights) if parts else None
            for row, parts in zip(rows, found, strict=True)
        ]


def _joined(
    row: Sequence[Entry], span: Span, parts: dict[int, Digits], weights: dict[int, float]
) -> Entry:
    cells = [row[column] for column, _ in span.columns]
    first = next(cell for cell in cells if cell.digits)
    digits = tuple(parts[rung]._replace(weight=weights[rung]) for rung in sorted(parts))
    places = len(digits[-1].plain.partition(".")[2])
    return replace(
        first,
        kind=Kind.NUMBER,
        text=" ".join(cell.text for cell in cells if cell.text),
        digits=digits,
        value=sum(float(each.plain) * each.weight for each in digits),
        step=digits[-1].weight * 10.0**-places if places else min(weights.values()),
        sign=None,
        implied=0.0,
    )
