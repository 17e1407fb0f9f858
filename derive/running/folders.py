"""Search a folder for documents, and account for whatever else is in it."""

from __future__ import annotations

import os
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from derive.basics.places import IMAGE_SUFFIXES, READ_AS_SCANS, is_front_matter
from derive.decisions.entries import FILE_NAME
from derive.fixing.record import SUFFIX
from derive.reading.formats import format_of, is_document, is_side_file, unread
from derive.reading.places.encodings import SCAN_SUFFIXES
from derive.running.books import Books
from derive.running.copies import copies
from derive.running.outputs import is_own_output

_SCAN = "a scan or an image, which is read if you name it"
_SIDE = "data or workings, which are read if you name them"
#: Nobody takes what is in these for a book, so they are not worth a note.
_BOOKKEEPING = (".git", ".hg", ".svn", "__pycache__")

_OF_OCR = (".xml", ".hocr", ".html", ".htm", ".xhtml", ".gz")


@dataclass
class Found:
    documents: list[Path] = field(default_factory=list)
    #: The files and folders that are left out, each with the reason.
    passed: dict[Path, str] = field(default_factory=dict)

    def take_scans(self) -> None:
        """Only for a folder with no other document: beside one, images are mostly its figures."""
        scans = [path for path, reason in self.passed.items() if reason == _SCAN]
        images = Counter(path.parent for path in scans if path.suffix.lower() in IMAGE_SUFFIXES)
        for path in (each for each in scans if each.suffix.lower() in READ_AS_SCANS):
            is_page = path.suffix.lower() in IMAGE_SUFFIXES and images[path.parent] > 1
            self.documents.append(path.parent if is_page else path)
            del self.passed[path]
        self.documents = list(dict.fromkeys(self.documents or scans[:1]))


def _why_not_entered(folder: Path) -> str:
    if folder.name.startswith("."):
        return "hidden"
    if folder.name == "node_modules" or os.path.exists(folder / "pyvenv.cfg"):
        return "installed software"
    return "a link to a folder" if os.path.islink(folder) else ""


def _why_not_read(path: Path) -> str:
    if path.name.startswith("."):
        return "hidden"
    if path.suffix.lower() in SCAN_SUFFIXES:
        return _SCAN
    if not is_document(path):
        called = unread.called(path.name)
        return f"{called}, to be converted first" if called else "in no format that Derive reads"
    return "Derive's own output" if is_own_output(path) else ""


def _set_aside(found: Found) -> None:
    """Data and workings beside a text are not judged unasked, nor tables beside their scans."""
    side = {path for path in found.documents if path.is_file() and is_side_file(path)}
    if side and len(side) == len(found.documents) and not any(map(is_front_matter, found.passed)):
        sheets = {path for path in side if format_of("", path.name).startswith("spreadsheets")}
        side = sheets if _SCAN in found.passed.values() else set()
    found.passed |= {path: _SIDE for path in found.documents if path in side}
    found.documents = [path for path in found.documents if path not in side]


def search(folder: Path) -> Found:
    found, books = Found(), Books()

    def unreadable(error: OSError) -> None:
        # As a document, it gets its message from the reader.
        found.documents.append(Path(error.filename, "*.md"))

    for parent, folders, names in os.walk(folder, onerror=unreadable):
        reasons = {n: _why_not_entered(Path(parent, n)) for n in folders if n not in _BOOKKEEPING}
        folders[:] = sorted(name for name, reason in reasons.items() if not reason)
        found.passed |= {Path(parent, n): why for n, why in sorted(reasons.items()) if why}
        if any(name.lower().endswith(_OF_OCR) for name in names) or folders:
            books.add(Path(parent))
        found.documents += [Path(parent)] * (Path(parent) in books.folders)
        others = (name for name in names if name != FILE_NAME and not name.endswith(SUFFIX))
        for path in (Path(parent, name) for name in sorted(others)):
            if path in books.parts:
                continue
            if reason := books.passed.get(path) or _why_not_read(path):
                found.passed[path] = reason
            else:
                found.documents.append(path)
    _set_aside(found)
    repeated = copies(found.documents)
    found.passed |= dict.fromkeys(repeated, "the same text as a document beside it")
    found.documents = [path for path in found.documents if path not in repeated]
    return found


def parts_of_books(documents: Sequence[Path]) -> set[str]:
    """The real paths of the files that are read through one of the documents, and not alone."""
    from derive.reading.formats.latex.scanner import included_files

    includes = {
        os.path.realpath(path): {os.path.realpath(each) for each in included_files(path)}
        for path in documents
        if format_of("", path.name) == "latex"
    }
    anywhere = set[str]().union(*includes.values())
    parts: set[str] = set()
    books: set[str] = set()
    # Of files that include each other in a circle, the first stands for all.
    for path in sorted(includes, key=anywhere.__contains__):
        if path not in parts:
            books.add(path)
            parts |= includes[path]
    return parts - books


def note_on(passed: dict[Path, str], parts: Collection[str]) -> list[str]:
    """One note or none. A book's own macro files are read with it, and so not passed over."""
    by_reason = defaultdict(list)
    for path, reason in passed.items():
        if os.path.realpath(path) not in parts:
            by_reason[reason].append(f"{path}{os.sep * os.path.isdir(path)}")
    names = [name for group in by_reason.values() for name in group]
    folders = sum(name.endswith(os.sep) for name in names)
    counts = (("file", len(names) - folders), ("folder", folders))
    total = " and ".join(f"{count} {noun}{'s' * (count > 1)}" for noun, count in counts if count)
    groups = [
        f"{', '.join(group[:3])}{f' and {len(group) - 3} more' * (len(group) > 3)} ({reason})"
        for reason, group in by_reason.items()
    ]
    return [f"passed over {total}: {'; '.join(groups)}"] if names else []
