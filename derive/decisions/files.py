"""Which decisions files a run follows, and which of their entries are a work's."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from derive.claims import DISMISS, Work
from derive.decisions.entries import FILE_NAME, Entry, load
from derive.decisions.fitting import fit
from derive.errors import DeriveError
from derive.files import is_same_file


@dataclass
class Decisions:
    #: The file that the user named. Without one, files are looked for, unless `search` is off.
    named: str | None = None
    search: bool = True
    #: The run prints or writes corrections, so it must not go on without a file that is faulty.
    is_binding: bool = False
    #: Each file's entries, by the name of their work.
    files: dict[Path, dict[str, list[Entry]]] = field(default_factory=dict)
    _used: set[Path] = field(default_factory=set)

    def _paths(self, documents: Iterable[str]) -> list[Path]:
        if self.named == "":
            raise DeriveError("--decisions needs the name of a file")
        if self.named or not self.search:
            return [Path(self.named)] if self.named else []
        folders = {
            Path(os.path.normpath(path.parent / ("../transcriptions" * (path.suffix == ".py"))))
            for path in map(Path, documents)
        }
        found: list[Path] = []
        for path in (folder / FILE_NAME for folder in (Path(), *sorted(folders))):
            if os.path.lexists(path) and not any(is_same_file(path, other) for other in found):
                found.append(path)
        return found

    def open(self, documents: Iterable[str]) -> tuple[list[str], list[str]]:
        """Read the files for these documents and check files. Gives the problems and the notes."""
        problems, notes = [], []
        for path in self._paths(documents):
            try:
                entries = load(path)
            except DeriveError as error:
                if self.is_binding:
                    raise
                problems.append(str(error))
                continue
            self.files[path] = defaultdict(list)
            for entry in entries:
                self.files[path][entry.work].append(entry)
            if not self.named:
                notes.append(f"following the decisions in {path}; --no-decisions ignores them")
                notes += [
                    f"{copy} is newer; if the browser saved it, give it as --decisions"
                    for copy in _newer_copies(path)[-1:]
                ]
        return problems, notes

    def mark(self, work: Work) -> None:
        """The file beside the document comes first, and only one is followed for a work."""
        beside = Path(work.file).with_name(FILE_NAME) if work.file else Path(FILE_NAME)
        for path in sorted(self.files, key=lambda path: not is_same_file(path, beside)):
            is_beside = is_same_file(path, beside)
            if not (self.named or is_beside or path == Path(FILE_NAME)):
                continue
            names = [name for name in _names(work, is_beside) if name in self.files[path]]
            if names:
                self._used.add(path)
                work.notes += fit(self.files[path][names[0]], work)
                return

    def unused(self) -> list[str]:
        return [
            f"{path}: no decision in it was followed; it is about {', '.join(list(works)[:3])}"
            + ", …" * (len(works) > 3)
            for path, works in self.files.items()
            if works and path not in self._used
        ]


def _newer_copies(path: Path) -> list[Path]:
    """A browser saves a second download as "derive-decisions (1).json"."""
    copies = [each for each in path.parent.glob(f"{path.stem}?*.json") if each.is_file()]
    ordered = sorted([*copies, path], key=os.path.getmtime)
    return ordered[ordered.index(path) + 1 :]


def _names(work: Work, is_beside: bool) -> list[str]:
    """Its name, then those that it has in a run over a folder, or over its file alone."""
    if not work.claims:
        return []
    path = Path(os.path.abspath(work.file))
    tails = [
        "/".join(parts[start:])
        for parts in (path.with_suffix("").parts, path.parts)
        for start in range(1, len(parts))
    ]
    # A bare stem may be that of another folder's chapter.
    return [work.name, *(tail for tail in tails if is_beside or tail != path.stem)]


def choices(works: Iterable[Work]) -> dict[str, str | None]:
    """By claim: the accepted repair, "" where there is none, and None for a dismissal."""
    return {
        claim.id: None if claim.decision == DISMISS else claim.chosen_repair or ""
        for work in works
        for claim in work.claims
        if claim.decision
    }
