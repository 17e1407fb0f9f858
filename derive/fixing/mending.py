"""Carry out a plan: print its diff, write the file, and list what is left."""

from __future__ import annotations

import sys

from derive.basics.files import save
from derive.claims import Claim
from derive.errors import DeriveError
from derive.fixing import record
from derive.fixing.diffs import diff, note
from derive.fixing.planning import HARM, Plan
from derive.reports.edition.made import Made
from derive.reports.safe import visible


def _write(plan: Plan, data: bytes) -> None:
    """The record comes first: without it, nothing would tell what the print had."""
    assert plan.marker
    made = [
        Made.at(claim, claim.printed, claim.repairs[0].latex, claim.repairs[0].cause)
        for claim in plan.made
        if not plan.marker.keeps_print(claim)
    ]
    with record.extended(plan.file.path, made):
        save(plan.file.path, data)


def _edit(plan: Plan, write: bool) -> None:
    name, (old, encoding) = plan.file.name, plan.file.read()
    if plan.text == old:
        return
    if write:
        try:
            _write(plan, encoding.encode(plan.text))
        except UnicodeEncodeError:
            raise DeriveError(
                f"{name}: a repair has a character that {encoding.name} lacks; nothing was written"
            ) from None
    sys.stdout.buffer.write(diff(name, old, plan.text, encoding))
    sys.stdout.flush()


def _list_by_page(name: str, left: list[tuple[Claim, str]]) -> None:
    """In the order of the print. No line can be taken for part of a diff."""
    print(f"# {visible(name)}: left as printed")
    for claim, why in left:
        line = f"{claim.member}, line {claim.line}" if claim.member else f"line {claim.line}"
        place = f"{claim.printed_place} ({line})" if claim.printed_place else line
        place += f", {claim.cell}" * bool(claim.cell)
        place, advice = claim.sheet_place or place, claim.printed
        if claim.repairs:
            verb = (
                "read" if claim.repairs[0].certain and not why.startswith(HARM) else "perhaps read"
            )
            advice = f"for {claim.printed} {verb} {claim.repairs[0].latex}"
        print(visible(" ".join(f"# {place}: {advice} ({why})".split())))
    sys.stdout.flush()


def mend(plan: Plan, write: bool, is_decided: bool = False) -> None:
    """With `write` or without, the output is the same."""
    if plan.error:
        raise plan.error
    name, errata = plan.file.name, list(plan.file.errata.values())
    if plan.made:
        _edit(plan, write)
    if plan.left:
        order = {id(claim): index for index, claim in enumerate(errata)}
        _list_by_page(name, sorted(plan.left, key=lambda each: order[id(each[0])]))
    for place in dict.fromkeys(plan.spoiled):
        note(f"{place}: a claim that held no longer does so with the accepted repairs")
    asked = len(plan.made) + len(plan.left)
    if undecided := len(errata) - asked:
        count = "1 erratum has" if undecided == 1 else f"{undecided} errata have"
        note(f"{name}: {count} no decision, so nothing is changed there")
    if write and asked:
        note(f"{name}: {len(plan.made)} of {asked} {'accepted ' * is_decided}errata repaired")
