"""Which repairs are made. The edited text is checked again before any is written."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial

from derive.basics.places import READ_AS_SCANS
from derive.claims import Claim, Verdict
from derive.errors import DeriveError
from derive.fixing.gathering import Faulty, Findings, Held
from derive.fixing.marking import marker_for
from derive.fixing.marking.marker import NO_MARK, Marker, splices_of
from derive.reading.formats import format_at

#: From the names of works, and texts by path, to the claims that those works would then have.
Check = Callable[[list[str], dict[str, str]], list[Claim]]
#: Begins the reason for which a repair is doubted after all.
HARM = "after this edit"
_BY_HAND = "it must be made by hand, as Derive cannot edit this place safely"
_NOT_EDITED = "Derive edits no PDF, image, ABBYY XML or djvu.xml; it does edit ALTO, hOCR and PAGE"
_CLOSED = ("boxes.abbyy", "boxes.djvu")


@dataclass(eq=False)
class Plan:
    file: Faulty
    #: None if nothing is to be edited, or the file cannot be read, for which there is an `error`.
    marker: Marker | None = None
    error: DeriveError | None = None
    made: list[Claim] = field(default_factory=list)
    #: The others that were asked for, each with the reason.
    left: list[tuple[Claim, str]] = field(default_factory=list)
    #: The places of claims that held, and that the editor's own choices make false.
    spoiled: list[str] = field(default_factory=list)
    #: The file's text with the repairs made.
    text: str = ""


Item = tuple[Plan, Claim]


def _obstacle(claim: Claim, taken: list[Claim]) -> str:
    if claim.member and claim.sheet_place:
        return "Derive edits no workbook; correct it there, or save the sheet as CSV"
    if not claim.repairs:
        return "it was accepted with no repair" if claim.decision else "no small repair fits"
    if not claim.repairs[0].certain:
        count = len(claim.repairs)
        return f"{count} repairs fit" if count > 1 else "its repair is not beyond doubt"
    if not claim.repairs[0].edits or claim.member:
        return _BY_HAND
    chosen = splices_of(taken)
    new = [splice for splice in splices_of([claim]) if splice not in chosen]
    touches = any(a.start <= b.end and b.start <= a.end for a in new for b in chosen)
    return "its repair touches another" * touches


def _draft(file: Faulty, book: list[str], keep_print: bool, is_decided: bool) -> Plan:
    plan = Plan(file)
    is_closed = file.path.suffix.lower() in READ_AS_SCANS or format_at(file.path) in _CLOSED
    for claim in (claim for claim in file.errata.values() if claim.decision or not is_decided):
        why = _obstacle(claim, plan.made)
        why = _NOT_EDITED if is_closed and why == _BY_HAND else why
        if not why:
            try:
                plan.marker = plan.marker or marker_for(file.read()[0], file.name, book, keep_print)
            except DeriveError as error:
                return Plan(file, error=error)
            why = plan.marker.obstacle(claim)
        if why:
            plan.left.append((claim, why))
        else:
            plan.made.append(claim)
    return plan


def _sift(items: list[Item], objection: Callable[[list[Item]], str]) -> list[Item]:
    """Those that can be made together. Halving finds the others in few runs."""
    kept: list[Item] = []
    pending = [items] * bool(items)
    while pending:
        group = pending.pop()
        if not (why := objection(kept + group)):
            kept += group
        elif len(group) > 1:
            pending += [group[len(group) // 2 :], group[: len(group) // 2]]
        else:
            plan, claim = group[0]
            plan.made.remove(claim)
            plan.left.append((claim, why))
    return kept


@dataclass
class _Trial:
    """Edits of the files of one book, or of books that share a file."""

    check: Callable[[dict[str, str]], list[Claim]]
    held: list[Held]
    _seen: dict[int, dict[str, Verdict]] = field(default_factory=dict)

    def verdicts(self, items: list[Item], is_marked: bool = False) -> dict[str, Verdict]:
        drafts = {}
        for plan in dict.fromkeys(plan for plan, _ in items):
            assert plan.marker
            edit = plan.marker.marked if is_marked else plan.marker.plain
            drafts[os.path.abspath(plan.file.path)] = edit([c for p, c in items if p is plan])
        key = hash(tuple(drafts.items()))
        if key not in self._seen:
            self._seen[key] = {claim.id: claim.verdict for claim in self.check(drafts)}
        return self._seen[key]

    def spoiled(self, items: list[Item]) -> list[str]:
        after = self.verdicts(items)
        return [each.place for each in self.held if each.is_spoiled(after.get(each.id))]

    def harm(self, items: list[Item]) -> str:
        if spoiled := self.spoiled(items):
            return f"{HARM} a claim at {spoiled[0]} would no longer hold"
        after = self.verdicts(items)
        is_mended = all(
            # A term of a table's relation is no claim of its own once the relation holds.
            after[c.id] != Verdict.ERRATUM if c.id in after else c.basis == "table"
            for _, c in items
        )
        return "" if is_mended else f"{HARM} the line would still not hold"

    def misreading(self, items: list[Item]) -> str:
        return NO_MARK * (self.verdicts(items, is_marked=True) != self.verdicts(items))


def plans(findings: Findings, check: Check, keep_print: bool, is_decided: bool) -> Iterator[Plan]:
    """Under a decisions file the accepted repairs are the only ones, and the editor is only told
    what they make false.
    """
    for names, files in findings.books():
        book = [str(path) for name in names for path in findings.sources[name].values()]
        drafts = [_draft(file, book, keep_print, is_decided) for file in files]
        held = [each for name in names for each in findings.held[name]]
        trial = _Trial(partial(check, names), held)
        items = [(plan, claim) for plan in drafts for claim in plan.made]
        items = _sift(items if is_decided else _sift(items, trial.harm), trial.misreading)
        if items:
            items[0][0].spoiled = trial.spoiled(items)
        for plan in drafts:
            plan.text = plan.marker.marked(plan.made) if plan.marker else ""
            yield plan
