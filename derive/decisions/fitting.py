"""Find the claim that each decision is about, in a text that may have changed since.

A claim is known by its print. Ids and lines only tell equal prints apart, and where they cannot,
the decision is left out: a repair in the wrong place is worse than one that is not made.
"""

from __future__ import annotations

import unicodedata
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from derive.claims import ACCEPT, Claim, Repair, Verdict, Work
from derive.decisions.entries import Entry

_REPORTED = (Verdict.ERRATUM, Verdict.IMPRECISE, Verdict.INHERITED, Verdict.UNREAD)


def _plain(printed: str) -> str:
    return "".join(unicodedata.normalize("NFC", printed).split())


def _is_finding(claim: Claim) -> bool:
    return claim.verdict in _REPORTED or claim.query is not None


def _has_id(entry: Entry, claim: Claim) -> bool:
    """A work's name depends on the folder that it was checked from."""
    name = claim.id.removeprefix(f"{claim.work}/")
    return entry.id == f"{entry.work}/{name}"


def is_same_cell(entry: Entry, claim: Claim) -> bool:
    return not entry.id or entry.id.rpartition(":")[2] == claim.id.rpartition(":")[2]


def _is_in_tied_table(entry: Entry, work: Work) -> bool:
    name = (entry.id or "").removeprefix(f"{entry.work}/").partition(":")[0]
    return any(table.relations and table.id == f"{work.name}/{name}" for table in work.tables)


@dataclass(frozen=True, order=True)
class _Landmark:
    """A decision that fits one claim alone, and so shows how the text near it has moved."""

    line: int
    shift: int
    keeps_id: bool


def _around(entry: Entry, landmarks: list[_Landmark]) -> list[_Landmark]:
    at = bisect_left(landmarks, entry.line or 0, key=lambda landmark: landmark.line)
    return landmarks[max(at - 1, 0) : at + 1]


def _signs(landmarks: list[_Landmark]) -> list[Callable[[Entry, Claim], bool]]:
    """What shows a claim to be an entry's, the surest first."""

    def has_moved_along(entry: Entry, claim: Claim) -> bool:
        return any(claim.line - near.shift == entry.line for near in _around(entry, landmarks))

    def keeps_id(entry: Entry, claim: Claim) -> bool:
        near = _around(entry, landmarks)
        return _has_id(entry, claim) and (not near or any(each.keeps_id for each in near))

    return [
        lambda entry, claim: keeps_id(entry, claim) and has_moved_along(entry, claim),
        has_moved_along,
        lambda entry, claim: keeps_id(entry, claim) and claim.line == entry.line,
        keeps_id,
        lambda entry, claim: claim.line == entry.line and not _around(entry, landmarks),
    ]


def _told_apart(places: dict[Entry, list[Claim]], landmarks: list[_Landmark]) -> dict[Entry, Claim]:
    """For the entries of one print."""
    claims = {id(claim): claim for each in places.values() for claim in each}
    if len(claims) == len(places) == len({(entry.id, entry.line) for entry in places}):
        # Each has its decision, and moving lines does not change their order.
        entries = sorted(places, key=lambda entry: entry.line or 0)
        in_order = dict(zip(entries, sorted(claims.values(), key=lambda c: c.line), strict=True))
        is_ordered = len({entry.line for entry in entries}) == len(entries)
        if is_ordered and all(claim in places[entry] for entry, claim in in_order.items()):
            return in_order
    pairs: dict[Entry, Claim] = {}
    for sign in _signs(landmarks):
        for entry in (entry for entry in places if entry not in pairs):
            fitting = [c for c in places[entry] if id(c) in claims and sign(entry, c)]
            if len(fitting) == 1:
                pairs[entry] = claims.pop(id(fitting[0]))
    return pairs


def _places(entries: list[Entry], claims: list[Claim]) -> dict[Entry, list[Claim]]:
    """Where each may belong. Once its repair is made, that place must keep it from a twin."""
    by_print, by_line = defaultdict(list), defaultdict(list)
    for claim in claims:
        by_print[_plain(claim.printed)].append(claim)
        by_line[claim.line].append(claim)
    places = {}
    for entry in entries:
        found = list(by_print[_plain(entry.printed)])
        if entry.decision == ACCEPT:
            reading = entry.repair or entry.correction
            found += by_print[_plain(reading)] if reading else []
            found += [
                c for c in by_line[entry.line or 0] if _has_id(entry, c) and not _is_finding(c)
            ]
        if entry.correction:
            # A corrected term of a sum is no claim, so it cannot keep the decision from a twin.
            found = [c for c in found if not c.table or is_same_cell(entry, c)]
        places[entry] = list({id(claim): claim for claim in found}.values())
    return places


def _own_repair(entry: Entry, claim: Claim) -> Repair | None:
    same = [
        each for each in claim.suggestions if _plain(each.wording) == _plain(entry.repair or "")
    ]
    return min(same, key=lambda each: each.wording != entry.repair, default=None)


def _mark(entry: Entry, claim: Claim) -> str | None:
    """Why the decision does not apply, if that is worth telling."""
    if _plain(claim.printed) != _plain(entry.printed) or not _is_finding(claim):
        return None if entry.decision == ACCEPT else "Derive no longer reports it"
    repair = _own_repair(entry, claim)
    if entry.repair and repair is None:
        return f"its repair is none of those that `derive explain {claim.id}` lists"
    claim.decision, claim.note = entry.decision, (entry.note or "").strip() or None
    # A typed correction becomes a repair only when a worker has judged it.
    claim.chosen_repair = repair.wording if repair else (entry.correction or "").strip() or None
    return None


def _why_unplaced(entry: Entry, places: list[Claim], work: Work) -> str | None:
    if same := [c for c in places if _plain(c.printed) == _plain(entry.printed) and _is_finding(c)]:
        lines = ", ".join(str(claim.line) for claim in same[:5])
        if all(claim.decision or claim.note for claim in same):
            return f"another decision is about line {lines}"
        return f"it cannot be told whether it is about line {lines}; decide it again"
    is_made = entry.decision == ACCEPT and (
        places
        or _is_in_tied_table(entry, work)
        or any(_has_id(entry, claim) and not _is_finding(claim) for claim in work.claims)
    )
    return None if is_made else f"{work.file} has no such finding now"


def fit(entries: list[Entry], work: Work) -> Iterator[str]:
    """Mark the work's claims, and give a note for each entry that no longer fits."""
    places = _places(entries, work.claims)
    groups = defaultdict[str, dict[Entry, list[Claim]]](dict)
    for entry, found in places.items():
        groups[_plain(entry.printed)][entry] = found
    landmarks = sorted(
        _Landmark(entry.line, found[0].line - entry.line, _has_id(entry, found[0]))
        for group in groups.values()
        for entry, found in group.items()
        if len(group) == len(found) == 1 and entry.line
    )
    for group in groups.values():
        pairs = _told_apart(group, landmarks)
        reasons = {entry: _mark(entry, claim) for entry, claim in pairs.items()}
        for entry, found in group.items():
            why = reasons[entry] if entry in pairs else _why_unplaced(entry, found, work)
            if why and not work.problems:
                printed = " ".join(entry.printed.split())
                excerpt = printed[:60] + "…" * (len(printed) > 60)
                yield f"{entry.place}: the decision on “{excerpt}” no longer fits: {why}"
