"""An OCR tool writes one text several times: as Markdown, and as one or more layout files."""

from __future__ import annotations

import html
import json
import re
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from derive.basics.regexes import regex
from derive.errors import DeriveError
from derive.reading.places.encodings import read_text

_ENDING = regex(r"(?:_content_list(?:_v\d+)?|_middle|_model)$")
_TEXT = regex(r'"(?:text|content|math_content|html|latex|table_body)"\s*:\s*("(?:[^"\\]++|\\.)*+")')
_TAG = regex(r"""</?[a-z][\w-]*+(?:\s++[\w-]++=(?:"[^"]*+"|'[^']*+'|\w++))*+\s*+/?>""")
_REACH, _SAMPLES = 16, 300
#: Not all, because a few formulas of the Markdown may have been corrected since.
_SHARE = 0.9


def _signs(text: str) -> str:
    """Without the spaces, braces and markup in which the copies differ."""
    return re.sub(r"[^\w=+-]|_", "", html.unescape(_TAG.sub("", text)))


def _pieces(path: Path) -> list[str]:
    try:
        text = read_text(path)[0]
        if path.suffix.lower() != ".json":
            return [_signs(text)]
        return [_signs(json.loads(literal)) for literal in _TEXT.findall(text)]
    except (DeriveError, ValueError):
        return []


def _is_within(pieces: list[str], whole: str) -> bool:
    """By what stands around the signs of equality or, if there is none, by the prose."""
    marks = [
        piece[max(sign.start() - _REACH, 0) : sign.end() + _REACH]
        for piece in pieces
        for sign in re.finditer("=", piece)
    ] or [piece[: 2 * _REACH] for piece in pieces if piece]
    sample = marks[:: len(marks) // _SAMPLES + 1]
    return bool(sample) and sum(mark in whole for mark in sample) >= _SHARE * len(sample)


def copies(documents: Iterable[Path]) -> dict[Path, Path]:
    """Each layout file that repeats a document beside it, with that document.

    The Markdown is preferred: it is the copy that people correct.
    """
    groups: defaultdict[tuple[Path, str], list[Path]] = defaultdict(list)
    for path in documents:
        if path.suffix.lower() in (".md", ".mmd", ".markdown", ".json"):
            groups[path.parent, _ENDING.sub("", path.stem)].append(path)
    found = {}
    for group in groups.values():
        if len(group) < 2 or not any(path.suffix.lower() == ".json" for path in group):
            continue
        kept: dict[Path, str] = {}
        for path in sorted(group, key=lambda path: (path.suffix.lower() == ".json", path.name)):
            pieces = _pieces(path)
            rivals = kept if path.suffix.lower() == ".json" else {}
            if original := next((k for k in rivals if _is_within(pieces, kept[k])), None):
                found[path] = original
            else:
                kept[path] = "".join(pieces)
    return found
