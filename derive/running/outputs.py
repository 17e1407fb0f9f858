"""Know Derive's own output, and keep `-o` from destroying anything else that an audit needs."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from pathlib import Path

from derive.basics import limits
from derive.basics.files import is_same_file
from derive.decisions.accepted import SUFFIX
from derive.decisions.entries import FILE_NAME, is_decisions_file
from derive.errors import DeriveError
from derive.fixing import record
from derive.reading.formats import is_document

#: How the HTML report, the LaTeX document, the CSV and the transcribed module begin, in every release.
_OWN = re.compile(
    rb"<!DOCTYPE html>.{0,400}default-src 'none'[^\n]*\n<title>Derive: "
    rb"|(?:\\documentclass.{0,400})?% Needs amsmath[^\n]*\n\\providecommand\{\\corrected\}"
    rb"|(?:\xef\xbb\xbf)?id,kind,file,line,title,page,printed,correction,"
    rb'|"""Formulas as printed, errors included\. Written by `derive transcribe`',
    re.S,
)
_IMPORTS_DERIVE = re.compile(rb"^\s*(?:from|import) derive\b", re.M)


def _head(path: Path, size: int) -> bytes:
    try:
        if not path.is_file():
            return b""
        with path.open("rb") as file:
            return file.read(size)
    except OSError:
        return b""


def is_own_output(path: Path) -> bool:
    return bool(_OWN.match(_head(path, 1024)))


def _part_of_a_project(path: Path) -> str:
    """What the file is, if some audit needs it, though this run did not read it."""
    if path.name == "pyproject.toml" or path.name.endswith(SUFFIX):
        return "holds a project's settings or accepted errata"
    if path.name == FILE_NAME or is_decisions_file(path):
        return "holds an editor's decisions"
    if path.name.endswith(record.SUFFIX):
        return "holds the record of the corrections that were made"
    if path.suffix == ".py" and (
        path.parent.name == "checks" or _IMPORTS_DERIVE.search(_head(path, 65_536))
    ):
        return "is a check file"
    if path.parent.name == "transcriptions" and is_document(path):
        return "is a transcription"
    return ""


def _names_of(output: Path) -> list[Path]:
    """A hard link does not tell its other names, so those in the project here are looked for."""
    known = (Path("pyproject.toml"), *Path("checks").glob("*"), *Path("transcriptions").glob("*"))
    linked = [path for path in known if is_same_file(path, output)]
    return [output.absolute(), output.resolve(), *linked]


def _is_standard_input(output: Path) -> bool:
    try:
        return os.path.samestat(os.fstat(0), output.stat())
    except OSError:
        return False


def refuse_to_destroy(output: str, named: Iterable[str], read: Iterable[str]) -> None:
    """Earlier output may be replaced, as an errata sheet that the book includes, unless named."""
    path = Path(output)
    if not path.is_file():
        return
    if any(_is_standard_input(path) if n == "-" else is_same_file(n, path) for n in named):
        cause = "is one of the documents"
    elif is_own_output(path) and not _IMPORTS_DERIVE.search(_head(path, limits.FILE_BYTES)):
        # A transcribed module that has since been made into a check file is the user's.
        return
    elif any(is_same_file(each, path) for each in read):
        cause = "is one of the documents, or a file that they need"
    else:
        cause = next(filter(None, map(_part_of_a_project, _names_of(path))), "")
    if cause:
        raise DeriveError(f"{output} {cause}; name another output file")
