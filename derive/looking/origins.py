"""Whose fault a finding is, the OCR's or the print's, and what follows for its verdict."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from heapq import merge

from derive.claims import FLAGGED, IN_OCR, IN_PRINT, UNSETTLED, Verdict
from derive.computing.comparing.findings import Finding
from derive.context.judged import Correction, Judged
from derive.context.tables.cells import cell_name
from derive.decisions.trial import corrected
from derive.judging.judge import Judge
from derive.judging.verdicts import make_query, release_heirs
from derive.looking.rereading import reread
from derive.looking.spots import Spot, Spots
from derive.looking.viewer import Viewer
from derive.reading.text import Text
from derive.reading.tokens import Splice
from derive.reports.totals import counted

#: A mended cell may let a relation be found, which puts other cells in doubt.
_ROUNDS = 3
_MISREAD = "misread by the OCR"


@dataclass(frozen=True)
class Hearing:
    """A text, judged."""

    judge: Judge
    judged: list[Judged]

    @property
    def findings(self) -> list[Judged]:
        return [each for each in self.judged if each.fault.verdict in FLAGGED]

    def spots(self) -> Spots:
        return Spots(self.judge.text, self.judge.surveys)


def _doubt(finding: Judged, spots: Spots, viewer: Viewer) -> str:
    """What keeps the image from showing that the fault is in the print; "" if nothing does."""
    behind = spots.behind(finding)
    for spot in behind or [None]:
        if not spot or not (sight := viewer.sight(spot)):
            return "not all of its numbers were looked at in the image"
        if spot.as_seen(sight) != spot.text:
            return f"the image seems to show {spot.as_seen(sight)} for {spot.text}"
        if not sight.is_clear:
            return f"the image does not show {spot.text} clearly"
    lane = spots.lane(finding)
    if lane and (viewer.has_unread_digit(*lane) or spots.has_stray(finding)):
        return "the OCR may have lost or misplaced one of its terms"
    return ""


def _settle(finding: Judged, spots: Spots, viewer: Viewer) -> None:
    behind = spots.behind(finding)
    pages = [page for page, _ in spots.text.document.scan.words_at(finding.start, finding.end)]
    is_unseen = all(not page.image or page.number in viewer.failures for page in pages)
    if is_unseen and not any(page.is_own_reading for page in pages):
        return
    if doubt := _doubt(finding, spots, viewer):
        finding.origin = UNSETTLED, doubt
        if not finding.query:
            make_query(finding, "it may be a misreading")
        return
    own = behind[0]
    assert own and (sight := viewer.sight(own))
    finding.origin = IN_PRINT, f"the image shows {own.text} {sight.words}"


def _mended(
    after: Hearing, spots: Spots, changes: Mapping[Spot, str], findings: Sequence[Judged]
) -> set[Spot]:
    """The places whose new reading holds: it is in no finding, and has been put to some test."""
    later = after.spots()
    doubted = [spot for each in after.findings for spot in later.behind(each) if spot]
    tested = {spot for each in findings for spot in spots.behind(each)}
    confirmed = {spot.start for spot in later.confirmed(after.findings)}
    return {
        spot
        for spot in changes
        if (spot in tested or spot.start in confirmed)
        and not any(each.start < spot.end and spot.start < each.end for each in doubted)
    }


def _blame_ocr(claim: Judged, misread: Mapping[Spot, str], viewer: Viewer) -> Judged:
    sights = {spot: sight for spot in misread if (sight := viewer.sight(spot))}
    shown = ", and ".join(f"{new}, not {spot.text}" for spot, new in misread.items())
    splices = tuple(splice for spot, new in misread.items() for splice in _edits(spot, new))
    is_clear = all(sight.is_clear for sight in sights.values())
    claim.finding = Finding(Verdict.ERRATUM, f"the image shows {shown}", claim.fault.basis)
    claim.corrections = (Correction(claim.start, claim.end, "", splices, _MISREAD, True, is_clear),)
    least = min(sights.values(), key=lambda sight: sight.votes)
    claim.origin = IN_OCR, f"it is read so {least.words}, and then holds"
    claim.query = claim.posed = claim.confidence = None
    return claim


def _edits(spot: Spot, new: str) -> list[Splice]:
    """Only what differs, so that an edit stays within one of the file's words."""
    old, head, tail = spot.text, 0, 0
    while head < min(len(old), len(new)) and old[head] == new[head]:
        head += 1
    while tail < min(len(old), len(new)) - head and old[-1 - tail] == new[-1 - tail]:
        tail += 1
    return [Splice(spot.start + head, spot.end - tail, new[head : len(new) - tail])]


def _misread_cells(spots: Spots, misread: Mapping[Spot, str], viewer: Viewer) -> Iterator[Judged]:
    for entry, spot in spots.of_cells.items():
        if spot in misread and (table := spots.text.table_at(spot.start)):
            name, found = cell_name(table, *entry.address), Finding(Verdict.ERRATUM, "", "table")
            claim = Judged(name, spot.start, spot.end, found, rule="misread-digit")
            yield _blame_ocr(claim, {spot: misread[spot]}, viewer)


def _with_misreadings(
    hearing: Hearing, changes: Mapping[Spot, str], viewer: Viewer, hear: Callable[[Text], Hearing]
) -> list[Judged]:
    """In a file of the user's, each misreading is an erratum in place of what it caused."""
    spots, findings = hearing.spots(), hearing.findings
    splices = [Splice(spot.start, spot.end, new) for spot, new in changes.items()]
    after = hear(corrected(spots.text, splices))
    misread = {spot: changes[spot] for spot in _mended(after, spots, changes, findings)}
    cells = {each.name: each for each in _misread_cells(spots, misread, viewer)}
    still_wrong, gone = {each.name for each in after.findings}, set()
    for each in (each for each in findings if each.name not in still_wrong):
        own = {spot: misread[spot] for spot in spots.behind(each) if spot and spot in misread}
        if own and each.statement:
            _blame_ocr(each, own, viewer)
        elif own:
            gone.add(each.name)
    kept = (each for each in hearing.judged if each.name not in gone and each.name not in cells)
    in_order = sorted(cells.values(), key=lambda each: each.start)
    return list(merge(kept, in_order, key=lambda each: each.start))


def look_again(hearing: Hearing, hear: Callable[[Text], Hearing], cores: int) -> Hearing:
    """Derive's own misreadings are mended, and the text is judged again."""
    viewer, name = (
        Viewer(hearing.judge.guard, cores),
        hearing.judge.text.document.sources.files[0].name,
    )
    mended: dict[object, str] = {}
    changes = viewer.changes(hearing.spots(), hearing.findings)
    for _ in range(_ROUNDS):
        if not (own := {spot: new for spot, new in changes.items() if spot.page.is_own_reading}):
            break
        mended |= {(spot.page.number, spot.edges): new for spot, new in own.items()}
        hearing = hear(reread(hearing.judge.text, own))
        changes = viewer.changes(hearing.spots(), hearing.findings)
    spots = hearing.spots()
    if theirs := {s: new for s, new in changes.items() if not s.page.is_own_reading}:
        hearing = replace(hearing, judged=_with_misreadings(hearing, theirs, viewer, hear))
    for finding in (each for each in hearing.findings if not each.origin):
        _settle(finding, spots, viewer)
    release_heirs(hearing.judged)
    notes = [f"no second look was taken: {why}" for why in dict.fromkeys(viewer.failures.values())]
    if mended:
        notes.append(
            f"a second look at the image mended {counted(len(mended), 'misreading')} of Derive's own"
        )
    hearing.judge.notes += [f"{name}: {note}" for note in notes]
    return hearing
