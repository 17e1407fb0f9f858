"""PDFium unpacks a page's drawing whole, and ends the process if that does not fit the memory."""

from __future__ import annotations

import mmap
import re
import zlib
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from derive.basics import limits

_OPENING = re.compile(rb"obj\b((?:(?!obj\b).){0,2000}?)>>\s*stream\r?\n", re.S)
#: Images have a limit of their own, and attachments are never unpacked.
_EXEMPT = re.compile(rb"/Subtype\s*/Image\b|/EmbeddedFile\b")
_CHUNK = 2**16


def _unpacked(chunks: Iterator[bytes]) -> Iterator[bytes]:
    unpacker = zlib.decompressobj()
    with suppress(zlib.error):
        for chunk in chunks:
            while chunk and not unpacker.eof:
                yield unpacker.decompress(chunk, 16 * _CHUNK)
                chunk = unpacker.unconsumed_tail
            if unpacker.eof:
                return


def has_oversized_stream(path: Path) -> bool:
    status = path.stat()
    return _exceeds(
        path, limits.PDF_STREAM_BYTES, (status.st_ino, status.st_size, status.st_mtime_ns)
    )


@lru_cache(maxsize=16)
def _exceeds(path: Path, most: int, version: object) -> bool:
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        at = 0
        while opening := _OPENING.search(data, at):
            at = max(data.find(b"endstream", opening.end()), opening.end())
            layers, size = opening[1].count(b"/Fl"), 0
            if not layers or _EXEMPT.search(opening[1]):
                continue
            chunks: Iterator[bytes]
            chunks = (data[i : i + _CHUNK] for i in range(opening.end(), len(data), _CHUNK))
            for _ in range(layers):
                chunks = _unpacked(chunks)
            for chunk in chunks:
                if (size := size + len(chunk)) > most:
                    return True
    return False
