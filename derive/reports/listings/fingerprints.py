"""The hash by which GitHub's code scanning follows a line from one commit to the next."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection

_WINDOW, _BASE = 100, 37


def line_hashes(data: bytes, lines: Collection[int]) -> dict[int, str]:
    """As GitHub's upload action computes them, since it warns of any other value.

    A line's hash is a polynomial over the next hundred UTF-16 units other than spaces and tabs.
    After the colon stands how many lines so far had the same.
    """
    text = re.sub(r"\r\n?", "\n", data.decode(errors="replace")).replace(" ", "").replace("\t", "")
    text = re.sub("[\U00010000-\U0010ffff]", lambda sign: _surrogates(sign[0]), text)
    padded = f"{text}\uffff" + "\0" * _WINDOW
    starts = [0, *(end.end() for end in re.finditer("\n", text))]
    seen: Counter[str] = Counter()
    hashes = {}
    for line, start in enumerate(starts[: max(lines, default=0)], 1):
        window = padded[start : start + _WINDOW]
        seen[window] += 1
        if line in lines:
            value = 0
            for unit in window:
                value = (value * _BASE + ord(unit)) % 2**64
            hashes[line] = f"{value:x}:{seen[window]}"
    return hashes


def _surrogates(sign: str) -> str:
    high, low = divmod(ord(sign) - 0x10000, 0x400)
    return chr(0xD800 + high) + chr(0xDC00 + low)
