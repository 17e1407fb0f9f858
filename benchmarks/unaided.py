"""How many of a work's errata are raised when its check file is taken away."""

from __future__ import annotations

import re
from dataclasses import dataclass

from benchmarks.counts import Row
from benchmarks.results import ClaimData, is_erratum, is_raised
from benchmarks.subject import Subject

_ABOUT_LETTERS = re.compile(r"^(?:symbols|units|shorthand):.*(?:\n(?:[ \t].*)?(?=\n))*", re.M)


@dataclass(frozen=True)
class Unaided:
    """The errata by the check file, and what is raised without it."""

    errata: list[ClaimData]
    raised: list[ClaimData]

    @property
    def missed(self) -> list[ClaimData]:
        return [each for each in self.errata if not any(_meet(c, each) for c in self.raised)]

    @property
    def others(self) -> list[ClaimData]:
        return [each for each in self.raised if not any(_meet(each, e) for e in self.errata)]


def _meet(claim: ClaimData, erratum: ClaimData) -> bool:
    """The claim stands at the erratum, or one of its repairs would edit there."""
    start, end = erratum["offset"], erratum["offset"] + erratum["length"]
    edits = (edit for each in (claim["query"] or claim)["repairs"] for edit in each["edits"])
    overlaps = claim["offset"] < end and start < claim["offset"] + claim["length"]
    return overlaps or any(start <= edit[0] <= end for edit in edits)


def without_symbols(content: str) -> str:
    """What the front matter says of letters and units is blanked out, so that no place shifts."""
    head, end, body = content.partition("\n---\n")
    blanked = _ABOUT_LETTERS.sub(lambda found: re.sub(r".", " ", found[0]), head + "\n")
    return blanked[:-1] + end + body if content.startswith("---\n") else content


def unaided(work: Subject, has_symbols: bool) -> Unaided:
    content = work.content if has_symbols else without_symbols(work.content)
    claims = Subject(work.path, claims=[]).audit(content).claims
    return Unaided(list(filter(is_erratum, work.clean.claims)), list(filter(is_raised, claims)))


def count(works: list[Unaided]) -> Row:
    errata = sum(len(each.errata) for each in works)
    raised = errata - sum(len(each.missed) for each in works)
    return {"errata": errata, "raised": raised, "others": sum(len(e.others) for e in works)}
