"""Where a worker shows which claim it is on, so that its supervisor can tell if it hangs or dies.

It is shared memory, since a message for each claim would cost more than many claims do.
"""

from __future__ import annotations

import mmap
import struct

_SIZE = 1024
#: A count, which tells two turns of one key apart, and the key's length.
_HEAD = struct.Struct("<QH")


class Beacon:
    def __init__(self, path: str) -> None:
        with open(path, "r+b") as file:
            if file.seek(0, 2) < _SIZE:
                file.truncate(_SIZE)
            self._memory = mmap.mmap(file.fileno(), _SIZE)
        self._count = 0

    def show(self, key: str) -> None:
        self._count += 1
        spelled = key.encode(errors="replace")[: _SIZE - _HEAD.size]
        self._memory[: _HEAD.size + len(spelled)] = _HEAD.pack(self._count, len(spelled)) + spelled

    def read(self) -> tuple[int, str]:
        shown = self._memory[:]
        count, length = _HEAD.unpack_from(shown)
        return count, shown[_HEAD.size : _HEAD.size + length].decode(errors="replace")
