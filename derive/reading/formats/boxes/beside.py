"""The files that belong to a page. Nothing outside the book's folder is opened."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from derive.basics.places import IMAGE_SUFFIXES
from derive.basics.regexes import regex

#: What tools add to the name of the scan.
_ENDING = regex(r"(?<=.)[._-](?:alto|page|c?hocr|abbyy|djvu|ocr)$", re.I)


def stem_of(path: Path) -> str:
    """What the files of one page, or of one scan, have in common."""
    name = path.name.removesuffix(".gz") + ".xml" * path.name.endswith("abbyy.gz")
    stem = _ENDING.sub("", Path(name).stem)
    return Path(stem).stem if Path(stem).suffix.lower() in IMAGE_SUFFIXES else stem


def natural(path: Path) -> list[tuple[int, str]]:
    """Sorts page 2 before page 10."""
    parts = re.split(r"([0-9]+)", stem_of(path).casefold())
    numbers = [part.lstrip("0") if index % 2 else part for index, part in enumerate(parts)]
    return [(len(part) * (index % 2), part) for index, part in enumerate(numbers)]


def entries(folder: Path) -> list[Path]:
    try:
        return [folder / name for name in sorted(os.listdir(folder)) if not name.startswith(".")]
    except OSError:
        return []


@dataclass
class Folder:
    path: Path

    def holds(self, path: Path) -> bool:
        try:
            real = Path(os.path.realpath(path))
            return real.is_relative_to(os.path.realpath(self.path)) and real.is_file()
        except (OSError, ValueError):
            return False

    def named(self, name: str | Path, within: Path | None = None) -> Path | None:
        """The file that a document in the folder `within` names so, if it is here."""
        base = os.path.abspath(self.path)
        path = Path(os.path.normpath(os.path.join(os.path.abspath(within or base), name)))
        is_here = not os.path.isabs(name) and path.is_relative_to(base) and self.holds(path)
        return self.path / path.relative_to(base) if is_here else None

    @cached_property
    def inner(self) -> list[Path]:
        return [each for each in entries(self.path) if not each.is_symlink() and each.is_dir()]

    @cached_property
    def _scans(self) -> dict[tuple[Path, str], list[Path]]:
        found: dict[tuple[Path, str], list[Path]] = {}
        listed = [each for folder in (self.path, *self.inner) for each in entries(folder)]
        for suffix in (*IMAGE_SUFFIXES, ".pdf"):
            for path in (each for each in listed if each.suffix.lower() == suffix):
                found.setdefault((path.parent, path.stem), []).append(path)
        return found

    def namesakes(self, stem: str, is_deep: bool = True) -> Iterator[Path]:
        """The images and PDFs with this stem, here or one folder further in."""
        for folder in (self.path, *self.inner * is_deep):
            yield from filter(self.holds, self._scans.get((folder, stem), ()))

    def image_of(self, file: Path, named: Path | None, is_only_page: bool) -> Path | None:
        """By the name that the page gives, or else by that of its file."""
        homes = (file.parent, self.path)
        stated = (
            [self.named(name, home) for name in (named, named.name) for home in homes]
            if named
            else []
        )
        # Other folders may hold other books, whose pages have the same names.
        is_deep = file.parent != self.path or len(self.inner) == 1
        stated += self.namesakes(named.stem, is_deep) if named else ()
        stated += self.namesakes(stem_of(file), is_deep) if is_only_page else ()
        return next(
            (each for each in stated if each and each.suffix.lower() in IMAGE_SUFFIXES), None
        )

    def scan_of(self, file: Path) -> Path | None:
        """The PDF or TIFF that holds all the pages of the file."""
        found = self.namesakes(stem_of(file), is_deep=False)
        return next(
            (each for each in found if each.suffix.lower() in (".pdf", ".tif", ".tiff")), None
        )
