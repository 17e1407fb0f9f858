"""The user's file again, decoded as it was for the audit."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from derive.basics.files import STANDARD_INPUT, standard_input
from derive.claims import Work
from derive.errors import DeriveError
from derive.reading.places.encodings import Encoding, declared_by, read_text
from derive.reading.places.source import digest


@dataclass(frozen=True)
class CheckedFile:
    name: str
    path: Path
    digest: str | None
    encoding: str | None

    def read(self) -> tuple[str, Encoding]:
        text, encoding = read_text(self.path, self.name, self.encoding)
        if digest(text) != self.digest:
            raise DeriveError(
                f"{self.name}: the file changed while it was being checked; nothing was written"
            )
        return text, encoding


def checked_file(work: Work, name: str, root: Path = Path()) -> CheckedFile:
    def path_of(name: str) -> Path:
        return standard_input() if name == STANDARD_INPUT else root / name

    encoding = work.conventions["encoding"][0] if "encoding" in work.conventions else None
    if encoding is None and name != work.file:
        encoding = declared_by(path_of(work.file))
    return CheckedFile(name, path_of(name), work.digests.get(name), encoding)
