"""Jupyter notebooks. Only their Markdown cells are read, and no code is run."""

from __future__ import annotations

from collections.abc import Iterator

from derive.reading.formats.layout.located_json import Record, String, listed
from derive.reading.formats.layout.passages import Loss, Passage, closing


def wrote(root: object) -> bool:
    return isinstance(root, Record) and any(
        isinstance(root.get(key), list) for key in ("cells", "worksheets")
    )


def _cells(holder: object) -> Iterator[object]:
    """Before version 4 they stood in worksheets."""
    for key in ("worksheets", "cells"):
        entries = holder.get(key) if isinstance(holder, Record) else None
        for entry in entries if isinstance(entries, list) else ():
            yield from _cells(entry) if key == "worksheets" else [entry]


def passages(root: object) -> Iterator[Passage | Loss]:
    for cell in _cells(root):
        if not isinstance(cell, Record):
            yield Loss(getattr(cell, "start", 0), "this cell is left out: it is not an object")
        elif cell.get("cell_type") == "markdown":
            source = listed(cell.get("source") or [])
            lines = [line for line in source if isinstance(line, String)]
            if len(lines) < len(source):
                yield Loss(cell.start, 'this cell is left out: its "source" is no text')
            elif lines:
                yield from (Passage(line, ending="") for line in lines[:-1])
                yield Passage(lines[-1], ending=closing("".join(lines)))
