"""Which files of a searched folder make up a scanned book, and so get no job of their own."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from derive.errors import DeriveError
from derive.reading.formats import format_at
from derive.reading.formats.boxes.beside import Folder, entries
from derive.reading.formats.boxes.leaves import page_images, pages_in, texts_in
from derive.reading.formats.boxes.mets import files_of, leaves_of
from derive.reading.formats.marked_up.parsing import parse
from derive.reading.formats.marked_up.remarks import Remarks
from derive.reading.places.encodings import read_text

_TWICE = "the same pages as a file that is read"


@dataclass
class Books:
    #: Folders of pages.
    folders: list[Path] = field(default_factory=list)
    #: The files that are read through a book.
    parts: set[Path] = field(default_factory=set)
    #: Those that are left out, each with the reason.
    passed: dict[Path, str] = field(default_factory=dict)

    def _add_list(self, path: Path, folder: Folder) -> None:
        # What is wrong with it is told when its job runs.
        with suppress(DeriveError):
            root = parse(read_text(path)[0], str(path), Remarks())
            texts = {leaf.text for leaf in leaves_of(root, folder) if leaf.text}
            if not texts:
                self.passed[path] = "a METS file with no OCR here"
            elif texts <= self.parts:
                self.passed[path] = _TWICE
            else:
                self.parts |= files_of(root, folder)

    def _take_once(self, texts: dict[str, list[Path]], folder: Folder) -> None:
        for stem, paths in texts.items():
            self.passed |= dict.fromkeys(set(paths[1:]) - self.parts, _TWICE)
            self.parts.update(folder.namesakes(stem, is_deep=paths[0].parent != folder.path))

    def add(self, path: Path) -> None:
        """Call it for a folder before those within it."""
        folder = Folder(path)
        for each in entries(path):
            if format_at(each) == "boxes.mets":
                self._add_list(each, folder)
        found = pages_in(folder)
        pages = {stem: paths for stem, paths in found.items() if self.parts.isdisjoint(paths)}
        self._take_once(texts_in(folder, [path]) | found, folder)
        if not pages or pages != found:
            return
        images, bare = page_images(folder, pages)
        self.parts.update(images)
        is_inner = any(paths[0].parent != path for paths in pages.values())
        if len(pages) > 1 or bare or is_inner:
            self.folders.append(path)
            self.parts.update(paths[0] for paths in pages.values())
