"""How many faults of a list of known errata are raised, at a claim or at the exercise it answers."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from benchmarks.results import Book, ClaimData, is_erratum, is_raised
from derive.errors import DeriveError


def _signs(text: str) -> str:
    return re.sub(r"[\s$]", "", text)


@dataclass(frozen=True)
class Fault:
    file: str
    line: int
    printed: str

    def is_at(self, place: ClaimData) -> bool:
        """Lists differ by one in how they count lines, so the print must agree as well."""
        own, other = _signs(self.printed), _signs(place["printed"])
        return (
            Path(place["file"]).name == self.file
            and place["line"] - 1 <= self.line <= place["end_line"] + 1
            and bool(other)
            and (own in other or other in own)
        )


def read_faults(path: Path) -> list[Fault]:
    faults = []
    for number, line in enumerate(path.read_text(encoding="utf-8").split("\n"), 1):
        if line.strip():
            try:
                entry = json.loads(line)
                faults.append(Fault(Path(entry["file"]).name, int(entry["line"]), entry["printed"]))
            except (ValueError, TypeError, KeyError):
                cause = 'a known fault needs "file", "line" and "printed"'
                raise DeriveError(f"{path}:{number}: {cause}") from None
    return faults


def report(faults: list[Fault], books: list[Book]) -> Iterator[str]:
    files = {Path(path).name for book in books for path in (book.path, *book.parts)}
    raised = [claim for book in books for claim in book.claims if is_raised(claim)]
    found = [
        (fault, [c for c in raised if any(map(fault.is_at, filter(None, (c, c.get("exercise")))))])
        for fault in faults
        if fault.file in files
    ]
    errata = sum(any(map(is_erratum, claims)) for _, claims in found)
    count = sum(bool(claims) for _, claims in found)
    yield f"known faults in these books: {len(found)}; raised: {count}; as errata: {errata}"
    for fault, claims in found:
        if not claims:
            yield f"not raised: {fault.file}:{fault.line}: {' '.join(fault.printed.split())}"
