"""The way from an offset back to a file and a line."""

from __future__ import annotations

import re
from bisect import bisect_right
from dataclasses import dataclass, field

_LINE_END = re.compile(r"\r\n|\r|\n")


@dataclass
class SourceFile:
    name: str
    text: str
    base: int
    line_starts: list[int]

    def line_and_column(self, offset: int) -> tuple[int, int]:
        line = bisect_right(self.line_starts, offset - self.base)
        return line, offset - self.base - self.line_starts[line - 1] + 1


@dataclass
class Sources:
    """A document's files laid end to end, so that one integer names a place in any of them."""

    files: list[SourceFile] = field(default_factory=list)

    def add(self, name: str, text: str) -> SourceFile:
        base = self.files[-1].base + len(self.files[-1].text) + 1 if self.files else 0
        starts = [0, *(match.end() for match in _LINE_END.finditer(text))]
        self.files.append(SourceFile(name, text, base, starts))
        return self.files[-1]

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
