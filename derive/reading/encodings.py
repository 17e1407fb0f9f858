"""Bytes to text and back again."""

from __future__ import annotations

import codecs
from dataclasses import dataclass
from pathlib import Path

from derive import limits
from derive.errors import DeriveError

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
            f"{name}: this is a PDF or an image. Run OCR first, and give Derive "
            "the Markdown or LaTeX that it writes"
        )
    return decode(data, name)
