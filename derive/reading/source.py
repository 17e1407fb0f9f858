"""Files as text: decoding, and the way from an offset back to a file and a line."""

from __future__ import annotations

import codecs
import re
from bisect import bisect_right
from dataclasses import dataclass, field
from functools import cached_property
from hashlib import sha256
from pathlib import Path

from derive import limits
from derive.errors import DeriveError
from derive.reading.origins import Origin, line_starts

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_SCAN_MAGIC = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\0", b"MM\0*", b"AT&TFORM")
SCAN_SUFFIXES = frozenset(".pdf .png .jpg .jpeg .gif .tif .tiff .djvu .jp2 .bmp .webp".split())


@dataclass(frozen=True)
class Encoding:
    """How a file was stored, so that it can be written back the same way."""

    name: str = "utf-8"
    mark: bytes = b""

    def encode(self, text: str) -> bytes:
        return self.mark + text.encode(self.name)


def decode(data: bytes, name: str) -> tuple[str, Encoding]:
    """Decode without touching line ends. Bytes that are not UTF-8 are taken as Windows-1252."""
    for mark, codec in _MARKS:
        if data.startswith(mark):
            try:
                return data[len(mark) :].decode(codec), Encoding(codec, mark)
            except UnicodeDecodeError as error:
                line = data[: error.start].count(b"\n") + 1
                raise DeriveError(f"{name}:{line}: marked as {codec}, but {error.reason}") from None
    candidates = ["utf-8", "cp1252", "latin-1"]
    head = data[:4096]
    if head.count(0) > len(head) // 4:
        candidates = ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    for codec in candidates:
        try:
            text = data.decode(codec)
        except UnicodeDecodeError:
            continue
        if text.count("\0") <= 1 + len(text) // 1000:
            return text, Encoding(codec)
    raise DeriveError(f"{name}:1: this is binary data, not Markdown or LaTeX")


def read_text(path: Path, name: str | None = None) -> tuple[str, Encoding]:
    name = name or str(path)
    try:
        if path.exists() and not path.is_file():
            raise DeriveError(f"{name}: not a regular file")
        if path.stat().st_size > limits.FILE_BYTES:
            raise DeriveError(f"{name}: larger than {limits.FILE_BYTES >> 20} MiB; split it")
        data = path.read_bytes()
    except OSError as error:
        raise DeriveError(f"{name}: cannot be read: {error.strerror}") from None
    if data.startswith(_SCAN_MAGIC) or path.suffix.lower() in SCAN_SUFFIXES:
        raise DeriveError(
            f"{name}: this is a PDF or an image. Run OCR first, with MinerU, Marker or "
            "Docling, and give Derive the JSON or Markdown that it writes"
        )
    return decode(data, name)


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

    def edit(self, start: int, end: int, new: str) -> tuple[int, int, str] | None:
        """In the file's own offsets and spelling. None if it cannot be made there safely."""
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
