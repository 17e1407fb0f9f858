"""The corrections that a text already has: marked in it, on record, or accepted and since made."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path, PurePosixPath

from derive.basics.places import READ_AS_SCANS
from derive.claims import ACCEPT, Claim, Work
from derive.decisions.files import Decisions
from derive.decisions.fitting import is_same_cell
from derive.fixing import record
from derive.fixing.marking import marker_for
from derive.reading.formats import ARCHIVE_SUFFIXES
from derive.reports.checked_files import CheckedFile, checked_file
from derive.reports.edition.made import Made

#: Claims by their print, spaces aside.
Prints = dict[str, list[Claim]]


def _plain(printed: str) -> str:
    return "".join(printed.split())


def _marked(file: CheckedFile, book: list[str], claims: list[Claim]) -> Iterator[Made]:
    """Only those in a claim: a misspelt word or a lost comma is no matter for this sheet."""
    if file.path.suffix.lower() in (*ARCHIVE_SUFFIXES, *READ_AS_SCANS):
        return
    for start, end, printed, corrected in marker_for(file.read()[0], file.name, book).marks():
        inside = (c for c in claims if c.offset < end and start < c.offset + c.length)
        old, new = (_plain(each).rstrip(",.;") for each in (printed, corrected))
        if (claim := next(inside, None)) and old != new:
            yield replace(Made.at(claim, printed, corrected), is_part=True)


def _nearest(prints: Prints, printed: str, line: int, cell: str = "") -> Claim | None:
    """A table has the same number in many places, so a cell must be the one that is named."""
    alike = (c for c in prints.get(_plain(printed), []) if not cell or c.cell == cell)
    return min(alike, key=lambda c: abs(c.line - line), default=None)


def _on_record(file: CheckedFile, prints: Prints) -> Iterator[Made]:
    for made in record.load(file.path):
        now, back = (
            _nearest(prints, each, made.line, made.cell) for each in (made.corrected, made.printed)
        )
        if back and (not now or abs(back.line - made.line) < abs(now.line - made.line)):
            continue  # The correction has been taken back.
        yield (
            replace(Made.at(now, made.printed, made.corrected, made.cause), note=made.note)
            if now
            else replace(made, file=file.name)
        )


def _accepted(work: Work, decisions: Decisions, prints: Prints) -> Iterator[Made]:
    """Such as those that were made by hand, or with `patch`."""
    stems = {PurePosixPath(name).stem for name in (work.name, Path(work.file).name)}
    for entry in (e for works in decisions.files.values() for es in works.values() for e in es):
        reading = entry.correction or entry.repair
        if entry.decision == ACCEPT and reading and PurePosixPath(entry.work).stem in stems:
            line = entry.line or 0
            now, back = (_nearest(prints, each, line) for each in (reading, entry.printed))
            if now and now.table and not is_same_cell(entry, now):
                continue
            if now and not (back and abs(back.line - line) <= abs(now.line - line)):
                yield replace(Made.at(now, entry.printed, reading), note=entry.note or "")


def corrections_made(work: Work, root: Path, decisions: Decisions) -> list[Made]:
    files = [checked_file(work, name, root) for name in work.digests]
    found: list[Made] = []
    for file in files:
        claims = [claim for claim in work.claims if claim.file == file.name]
        prints: Prints = defaultdict(list)
        for claim in claims:
            prints[_plain(claim.printed)].append(claim)
        own = [*_on_record(file, prints)]
        own += _marked(file, [str(each.path) for each in files], claims) if claims else []
        # A correction in a side that two links share shows in the print of both.
        known = {made.line for made in own}
        own += [made for made in _accepted(work, decisions, prints) if made.line not in known]
        found += sorted(dict.fromkeys(own), key=lambda made: made.line)
    return found
