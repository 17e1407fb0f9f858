"""Which decisions files a run follows, and which of their entries are a work's."""

from __future__ import annotations

import filecmp
import os
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from derive.basics.files import is_same_file
from derive.claims import DISMISS, Work
from derive.decisions.entries import FILE_NAME, Entry, is_decisions_file, load
from derive.decisions.fitting import fit
from derive.errors import DeriveError


@dataclass
class Decisions:
    #: The file that the user named. Without one, files are looked for, unless `search` is off.
    named: str | None = None
    search: bool = True
    #: The run prints or writes corrections, so it must not go on without a file that is faulty.
    is_binding: bool = False
    #: Each file's entries, by the name of their work.
    files: dict[Path, dict[str, list[Entry]]] = field(default_factory=dict)
    #: The current folder, and those that the user named.
    _roots: list[Path] = field(default_factory=list)
    _used: set[Path] = field(default_factory=set)

    def _folders(self, document: str) -> list[Path]:
        """Where its decisions may lie, the nearest first: from its folder up to one that was named."""
        path = Path(document)
        own = Path(os.path.abspath(path.parent / ("../transcriptions" * (path.suffix == ".py"))))
        above = [up for up in own.parents if any(map(up.is_relative_to, self._roots))]
        here = Path.cwd()
        return [
            folder.relative_to(here)
            if folder.is_relative_to(here)
            else folder
            if path.is_absolute()
            else Path(os.path.relpath(folder))
            for folder in dict.fromkeys([own, *above, here])
        ]

    def _search(self, documents: Iterable[str]) -> tuple[list[Path], list[str]]:
        """The files to follow, and a message for each download that may be meant instead."""
        folders = sorted({folder for each in documents for folder in self._folders(each)})
        found: list[Path] = []
        for path in (folder / FILE_NAME for folder in folders):
            if os.path.lexists(path) and not any(is_same_file(path, other) for other in found):
                found.append(path)
        return found, [doubt for folder in folders for doubt in _stray_copy(folder, found)]

    def open(
        self, documents: Iterable[str], arguments: Sequence[str] = ()
    ) -> tuple[list[str], list[str]]:
        """Read the files for these documents and check files, which the user's `arguments` gave.
        Gives the problems and the notes.
        """
        if self.named == "":
            raise DeriveError("--decisions needs the name of a file")
        self._roots = [Path(os.path.abspath(each)) for each in (".", *arguments)]
        paths, notes = [Path(self.named)] if self.named else [], list[str]()
        if self.search and not self.named:
            paths, notes = self._search(documents)
        if notes and self.is_binding:
            raise DeriveError(f"{notes[0]}; nothing was written")
        problems = []
        for path in paths:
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
        return problems, notes

    def mark(self, work: Work) -> None:
        """Only one file is followed for a work: the nearest that has decisions on it."""
        places = [folder / FILE_NAME for folder in self._folders(work.file)]
        near = [path for place in places for path in self.files if is_same_file(path, place)]
        for path in self.files if self.named else near:
            is_beside = is_same_file(path, places[0])
            names = [name for name in _names(work, is_beside) if name in self.files[path]]
            if names:
                self._used.add(path)
                work.notes += fit(self.files[path][names[0]], work)
                return

    def place_to_save(self, documents: Sequence[str]) -> Path:
        """Where a file with decisions on all these documents is found, if possible in use already."""
        if self.named:
            return Path(self.named)
        first, *others = map(self._folders, documents)
        shared = [each / FILE_NAME for each in first if all(each in rest for rest in others)]
        return next((path for path in shared if path in self.files), shared[0])

    def unused(self) -> list[str]:
        return [
            f"{path}: no decision in it was followed; it is about {', '.join(list(works)[:3])}"
            + ", …" * (len(works) > 3)
            for path, works in self.files.items()
            if works and path not in self._used
        ]


def _stray_copy(folder: Path, followed: list[Path]) -> Iterator[str]:
    """A browser saves a second download as "derive-decisions (1).json"."""
    path = folder / FILE_NAME
    with suppress(OSError):
        copies = list(filter(is_decisions_file, folder.glob(f"{path.stem}?*.json")))
        newest = max(copies, key=os.path.getmtime, default=None)
        if newest is None or any(filecmp.cmp(newest, each, shallow=False) for each in followed):
            return
        advice = f"rename it to {FILE_NAME}, or say which counts with --decisions or --no-decisions"
        if not path.exists():
            yield f"{newest} is not followed under that name: {advice}"
        elif os.path.getmtime(newest) > os.path.getmtime(path):
            yield f"{newest} is newer than {path}, and is not followed: {advice}"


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
    """By claim: the accepted or typed repair, "" where there is none, and None for a dismissal."""
    return {
        claim.id: None if claim.decision == DISMISS else claim.chosen_repair or ""
        for work in works
        for claim in work.claims
        if claim.decision
    }
