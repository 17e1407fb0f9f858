"""Where a worker shows which claim it is on, so that its supervisor can tell if it hangs or dies.

It is shared memory, since a message for each claim would cost more than many claims do.
"""

from __future__ import annotations

import mmap
import struct

_SIZE = 1024
#: A count, which tells two turns of one key apart, and the key's length.
_HEAD = struct.Struct("<QH")
#: After the key: how many pages of a scan are read, and of how many.
_PAGES = struct.Struct("<II")


class Beacon:
    def __init__(self, path: str) -> None:
        with open(path, "r+b") as file:
            if file.seek(0, 2) < _SIZE + _PAGES.size:
                file.truncate(_SIZE + _PAGES.size)
            self._memory = mmap.mmap(file.fileno(), _SIZE + _PAGES.size)
        self._count = 0

    def show(self, key: str) -> None:
        self._count += 1
        spelled = key.encode(errors="replace")[: _SIZE - _HEAD.size]
        self._memory[: _HEAD.size + len(spelled)] = _HEAD.pack(self._count, len(spelled)) + spelled

    def show_pages(self, done: int, total: int) -> None:
        """It is a sign of life too, so each page has the time of a whole file."""
        _PAGES.pack_into(self._memory, _SIZE, done, total)
        self.show("")

    def read_pages(self) -> tuple[int, int]:
        done, total = _PAGES.unpack_from(self._memory, _SIZE)
        return done, total

    def read(self) -> tuple[int, str]:
        shown = self._memory[:]
        count, length = _HEAD.unpack_from(shown)
        return count, shown[_HEAD.size : _HEAD.size + length].decode(errors="replace")
