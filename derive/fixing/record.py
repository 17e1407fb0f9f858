"""What `fix --write` has overwritten, in a file beside the document. docs/publishing.md has its
format.
"""

from __future__ import annotations

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from derive.basics.files import save
from derive.errors import DeriveError
from derive.reports.edition.made import Made

FORMAT = 1
SUFFIX = ".corrections.json"
_FIELDS = {"line": int} | dict.fromkeys(
    ("page", "title", "printed", "corrected", "cause", "note"), str
)


def _path(document: Path) -> Path:
    return Path(f"{os.path.realpath(document) if document.is_symlink() else document}{SUFFIX}")


def load(document: Path) -> list[Made]:
    path = _path(document)
    if not path.is_file():
        return []
    try:
        data = json.loads(path.read_bytes())
        if data["format"] != FORMAT:
            raise DeriveError(f"{path}:1: this Derive reads only format {FORMAT}; upgrade Derive")
        entries = [{key: each[key] for key in _FIELDS} for each in data["corrections"]]
        for entry, each in zip(entries, data["corrections"], strict=True):
            entry["cell"] = str(each.get("cell", ""))
        if any(type(each[key]) is not kind for each in entries for key, kind in _FIELDS.items()):
            raise TypeError
    except OSError as error:
        raise DeriveError(f"{path}: cannot be read: {error.strerror}") from None
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise DeriveError(
            f"{path}:{getattr(error, 'lineno', 1)}: not a record of corrections, each with "
            f"{', '.join(_FIELDS)}; mend it or move it away"
        ) from None
    return [Made(**each) for each in entries]


def _encoded(entries: list[Made]) -> bytes:
    rows = (
        json.dumps({key: getattr(each, key) for key in (*_FIELDS, *["cell"] * bool(each.cell))})
        for each in entries
    )
    body = ",\n  ".join(dict.fromkeys(rows))
    return f'{{"format": {FORMAT}, "corrections": [\n  {body}\n]}}\n'.encode()


@contextmanager
def extended(document: Path, made: list[Made]) -> Iterator[None]:
    """The record gains these, unless the block fails."""
    if not made:
        yield
        return
    path, earlier = _path(document), load(document)
    save(path, _encoded(earlier + made))
    try:
        yield
    except BaseException:
        if earlier:
            save(path, _encoded(earlier))
        else:
            path.unlink(missing_ok=True)
        raise
