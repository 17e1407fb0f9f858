"""The errata of a run, by the file that they are in."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from derive.claims import ACCEPT, HOLDS, Claim, Verdict, Work
from derive.errors import DeriveError
from derive.reading.places.encodings import Encoding
from derive.reports.checked_files import CheckedFile, checked_file


@dataclass(eq=False)
class Faulty:
    """One file with errata, under however many names and in however many books it was read."""

    readings: list[CheckedFile] = field(default_factory=list)
    errata: dict[tuple[str | None, int, str], Claim] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.readings[0].name

    @property
    def path(self) -> Path:
        return self.readings[0].path

    def read(self) -> tuple[str, Encoding]:
        # The offsets of all books must be in one and the same text.
        if len({reading.digest for reading in self.readings}) > 1:
            raise DeriveError(f"{self.name}: two books read it differently; nothing was written")
        return self.readings[0].read()


class Held(NamedTuple):
    id: str
    place: str
    #: It holds only with a wrong value from before.
    is_inherited: bool
    #: Once a table is mended, another of its cells may be the one that follows from the rest.
    is_found_cell: bool

    def is_spoiled(self, verdict: Verdict | None) -> bool:
        if verdict is None and self.is_found_cell:
            return False
        return verdict == Verdict.ERRATUM if self.is_inherited else verdict not in HOLDS


@dataclass
class Findings:
    #: By the identity of each file.
    files: dict[object, Faulty] = field(default_factory=dict)
    #: By the name of each work: the files that it read, and its claims that hold as printed.
    sources: dict[str, dict[object, Path]] = field(default_factory=dict)
    held: dict[str, list[Held]] = field(default_factory=dict)

    def add(self, work: Work, root: Path, is_decided: bool = False) -> None:
        paths = [checked_file(work, name, root).path for name in {*work.digests, work.file}]
        self.sources.setdefault(work.name, {}).update({_identity(path): path for path in paths})
        self.held.setdefault(work.name, []).extend(
            Held(
                claim.id,
                f"{claim.file}:{claim.line}",
                claim.verdict == Verdict.INHERITED,
                claim.basis == "table",
            )
            for claim in work.claims
            if claim.verdict in (*HOLDS, Verdict.INHERITED)
        )
        errata = [
            _as_accepted(claim) if is_decided else claim
            for claim in work.claims
            if claim.decision == ACCEPT
            or (claim.verdict == Verdict.ERRATUM and not claim.is_dismissed)
        ]
        for name in dict.fromkeys(claim.file for claim in errata):
            reading = checked_file(work, name, root)
            file = self.files.setdefault(_identity(reading.path), Faulty())
            file.readings.append(reading)
            for claim in (claim for claim in errata if claim.file == name):
                key = claim.member, claim.offset, claim.printed
                if key not in file.errata or claim.decision:
                    file.errata[key] = claim

    def books(self) -> list[tuple[list[str], list[Faulty]]]:
        """The files in groups, each with the works that an edit of one of them can affect."""
        groups: list[tuple[list[str], set[object]]] = []
        for name, sources in self.sources.items():
            names, keys = [name], sources.keys() & self.files.keys()
            for group in [group for group in groups if group[1] & keys]:
                groups.remove(group)
                names, keys = group[0] + names, group[1] | keys
            groups += [(names, keys)] * bool(keys)
        return [
            (names, [file for key, file in self.files.items() if key in keys])
            for names, keys in groups
        ]


def _as_accepted(claim: Claim) -> Claim:
    """With the editor's choice as its only repair."""
    repairs = [replace(claim.chosen, certain=True)] if claim.chosen else []
    return replace(claim.where_mended(claim.chosen), repairs=repairs)


def _identity(path: Path) -> object:
    try:
        status = path.stat()
    except OSError:
        return path
    return (status.st_dev, status.st_ino) if status.st_ino else path.resolve()
