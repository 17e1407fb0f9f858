"""Files as text: decoding, and the way from an offset back to a file and a line."""

from __future__ import annotations

import re
from bisect import bisect_right
from dataclasses import dataclass, field
from functools import cached_property
from hashlib import sha256

from derive.reading.places.origins import Origin, line_starts


def digest(text: str) -> str:
    return sha256(text.encode(errors="replace")).hexdigest()[:16]


@dataclass
class SourceFile:
    name: str
    #: With an `origin`, this is what the file shows rather than what it holds.
    text: str
    base: int
    line_starts: list[int]
    origin: Origin | None = None
    #: Stretches that are printed more than once, as a macro's argument may be.
    repeated: list[tuple[int, int]] = field(default_factory=list)

    @property
    def title(self) -> str:
        """Its name, with that of the member if it is an archive."""
        return (
            f"{self.name}:{self.origin.member}" if self.origin and self.origin.member else self.name
        )

    def stretch(self, start: int, end: int) -> tuple[int, int]:
        """In the file's own offsets."""
        start, end = start - self.base, end - self.base
        if self.origin is None:
            return start, end
        first = self.origin.start_of(start)
        return first, max(first, self.origin.end_of(end))

    def line_and_column(self, offset: int) -> tuple[int, int]:
        offset = self.stretch(offset, offset)[0]
        line = bisect_right(self.line_starts, offset)
        return line, offset - self.line_starts[line - 1] + 1

    def is_repeated(self, start: int, end: int) -> bool:
        return any(low <= end and start <= high for low, high in self.repeated)

    def edit(self, start: int, end: int, new: str) -> tuple[int, int, str] | None:
        """In the file's own offsets and spelling. None if it cannot be made there safely."""
        if self.is_repeated(start, end):
            return None
        start, end = start - self.base, end - self.base
        return self.origin.edit(start, end, new) if self.origin else (start, end, new)


@dataclass
class Sources:
    """A document's files laid end to end, so that one integer names a place in any of them."""

    files: list[SourceFile] = field(default_factory=list)

    def add(self, name: str, text: str, origin: Origin | None = None) -> SourceFile:
        base = self.files[-1].base + len(self.files[-1].text) + 1 if self.files else 0
        starts = line_starts(origin.text if origin else text)
        self.files.append(SourceFile(name, text, base, starts, origin))
        return self.files[-1]

    @cached_property
    def digests(self) -> dict[str, str]:
        return {f.name: digest(f.origin.text if f.origin else f.text) for f in self.files}

    def file_at(self, offset: int) -> SourceFile:
        return self.files[max(bisect_right(self.files, offset, key=lambda f: f.base) - 1, 0)]

    def text(self, start: int, end: int) -> str:
        file = self.file_at(start)
        return file.text[start - file.base : end - file.base]

    def balanced(self, start: int, end: int) -> tuple[int, int]:
        """Widen a stretch that begins or ends inside a command's argument to the whole command."""
        stretch = self.text(start, end)
        if stretch.count("{") == stretch.count("}"):
            return start, end
        depth = lowest = 0
        for brace in re.findall(r"\\.|[{}]", stretch):
            depth += {"{": 1, "}": -1}.get(brace, 0)
            lowest = min(lowest, depth)
        before = self.text(max(start - 120, self.file_at(start).base), start)
        opening = re.search(rf"(?:(?:\\[A-Za-z]+(?:\{{[^{{}}]*\}})*)?\{{\s*){{{-lowest}}}$", before)
        closing = re.match(rf"(?:[^{{}}$\\=]*\}}){{{depth - lowest}}}", self.text(end, end + 120))
        return start - (len(opening[0]) if opening else 0), end + (closing.end() if closing else 0)
