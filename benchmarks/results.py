"""One run's results for each book, as plain data, so that any commit's output can be counted."""

from __future__ import annotations

import json
import re
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from derive.claims import FLAGGED, HOLDS, UNDECIDED, Verdict

ClaimData = dict[str, Any]
NO_RULE = "(none)"
_STOPS = re.compile(r"\s|\\?[.,;](?!\d)")


@dataclass(frozen=True)
class Planted:
    """What became of one planted misprint."""

    place: str
    kind: str
    #: The rule that held the claim before the edit.
    rule: str
    #: The claim, with the new character in ‹›.
    shown: str
    #: The edit was shown to leave the claim true, as another rounding does. It is no misprint.
    left_true: bool
    flagged: bool
    raised: bool
    #: A claim that holds the edit is proved or confirmed, and was not shown to be true.
    still_holds: bool
    #: The first repair gives back the original.
    restored: bool
    #: The audit's word on it, for a reader.
    outcome: str


@dataclass(frozen=True)
class Marked:
    """What became of one proofreader's mark in a formula, put back as printed."""

    place: str
    printed: str
    corrected: str
    #: Its formula is raised now and was not before.
    caught: bool
    #: The raised claim touches the mark itself, and not only another part of its formula.
    at_mark: bool

    @property
    def is_punctuation(self) -> bool:
        """Only a stop or a space differs, and not one inside a number."""
        return _STOPS.sub("", self.printed) == _STOPS.sub("", self.corrected)


@dataclass
class Book:
    path: str
    claims: list[ClaimData]
    #: Processor time for one audit.
    seconds: float
    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    #: The other files that it reads in.
    parts: list[str] = field(default_factory=list)
    planted: list[Planted] = field(default_factory=list)
    marks: list[Marked] = field(default_factory=list)

    @property
    def name(self) -> str:
        return Path(self.path).stem


def is_decided(claim: ClaimData) -> bool:
    return claim["verdict"] not in (*UNDECIDED, Verdict.GIVEN)


def is_exercise(claim: ClaimData) -> bool:
    return claim.get("rule") == "exercise"


def holds(claim: ClaimData) -> bool:
    return claim["verdict"] in HOLDS


def is_erratum(claim: ClaimData) -> bool:
    return bool(claim["verdict"] == Verdict.ERRATUM)


def is_flagged(claim: ClaimData) -> bool:
    return claim["verdict"] in FLAGGED


def is_queried(claim: ClaimData) -> bool:
    return claim.get("query") is not None


def is_raised(claim: ClaimData) -> bool:
    return is_flagged(claim) or is_queried(claim)


def rule_of(claim: ClaimData) -> str:
    return claim.get("rule") or NO_RULE


def reason_of(claim: ClaimData) -> str:
    return str((claim.get("query") or claim)["reason"])


def state_of(claim: ClaimData) -> str:
    return str(claim["verdict"]) + "+query" * is_queried(claim)


def file_of(claim: ClaimData) -> str:
    return Path(claim["file"]).name


def end_of(claim: ClaimData) -> int:
    return int(claim["offset"]) + len(claim["printed"])


def save(books: list[Book], path: Path) -> None:
    path.write_text(json.dumps(list(map(asdict, books))), encoding="utf-8")


def load(path: Path) -> list[Book]:
    books = []
    for data in json.loads(path.read_text(encoding="utf-8")):
        data["planted"] = [Planted(**each) for each in data["planted"]]
        data["marks"] = [Marked(**each) for each in data["marks"]]
        books.append(Book(**data))
    return books
