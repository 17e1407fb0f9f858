"""Read a decisions file. docs/review.md describes the format."""

from __future__ import annotations

import json
import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from derive.claims import ACCEPT, DISMISS
from derive.errors import DeriveError

FORMAT = 1
FILE_NAME = "derive-decisions.json"
_SEPARATOR = re.compile(r"[\s,:]*")

_OPENING = re.compile(rb'[^"]*(?:"format"[^"]*)?"decisions"\s*:')


@dataclass(frozen=True)
class Entry:
    work: str
    printed: str
    decision: str
    #: Only ever compared with Derive's own repairs.
    repair: str | None = None
    id: str | None = None
    line: int | None = None
    #: Its own file and line, for messages.
    place: str = ""


def _members(text: str, start: int) -> list[tuple[Any, int]]:
    """Of the valid JSON array or object at `start`: each key and value, and where it begins."""
    decoder, members, at = json.JSONDecoder(), [], start + 1
    while (gap := _SEPARATOR.match(text, at)) and text[gap.end()] not in "]}":
        value, at = decoder.raw_decode(text, gap.end())
        members.append((value, gap.end()))
    return members


def _lines(text: str, starts: list[int]) -> list[int]:
    lines = [1]
    for before, start in zip([0, *starts], starts, strict=False):
        lines.append(lines[-1] + text.count("\n", before, start))
    return lines[1:]


def _fault(data: object) -> str | None:
    if not isinstance(data, dict):
        return "each decision must be an object with `work`, `printed` and `decision`"
    for key in ("work", "printed"):
        if not isinstance(data.get(key), str):
            return f"this decision needs `{key}` as a string"
    if data.get("decision") not in (ACCEPT, DISMISS):
        return f'`decision` must be "{ACCEPT}" or "{DISMISS}"'
    for key, kind, name in (
        ("repair", str, "string"),
        ("id", str, "string"),
        ("line", int, "whole number"),
    ):
        if data.get(key) is not None and type(data[key]) is not kind:
            return f"`{key}` must be a {name}"
    if data["decision"] == DISMISS and data.get("repair"):
        return f'`repair` goes only with "{ACCEPT}"'
    return None


def _number(text: str) -> float:
    """JSON has one kind of number, and some programs write 9 as 9.0."""
    value = float(text)
    return int(value) if value.is_integer() else value


def _decoded(text: str, shown: str) -> Any:
    try:
        return json.loads(text, parse_float=_number)
    except json.JSONDecodeError as error:
        hint = "; write each backslash twice" if "escape" in error.msg else ""
        if text[: error.pos].rstrip().endswith(",") and text[error.pos :].startswith(("]", "}")):
            hint = "; no comma may follow the last item"
        cause = f"{error.msg} in column {error.colno}{hint}" if text.strip() else "it is empty"
        raise DeriveError(f"{shown}:{error.lineno}: not valid JSON: {cause}") from None
    except (ValueError, RecursionError):
        raise DeriveError(f"{shown}:1: its JSON is too deep, or a number too long") from None


def parse(text: str, shown: str) -> list[Entry]:
    data = _decoded(text, shown)
    if not isinstance(data, dict) or "format" not in data:
        raise DeriveError(f"{shown}:1: not a decisions file: it needs `format` and `decisions`")
    top = _members(text, text.index("{"))
    starts = {key: start for (key, _), (_, start) in zip(top[::2], top[1::2], strict=True)}
    version = data["format"]
    if type(version) is not int or version != FORMAT:
        advice = "; upgrade Derive" if type(version) is int and version > FORMAT else ""
        raise DeriveError(
            f"{shown}:{_lines(text, [starts['format']])[0]}: its format is "
            f"{json.dumps(version)[:40]}, and this Derive reads format {FORMAT}{advice}"
        )
    if not isinstance(data.get("decisions"), list):
        line = _lines(text, [starts.get("decisions", 0)])[0]
        raise DeriveError(f"{shown}:{line}: not a decisions file: it needs `decisions` as a list")
    lines = _lines(text, [start for _, start in _members(text, starts["decisions"])])
    entries = []
    for each, line in zip(data["decisions"], lines, strict=True):
        if fault := _fault(each):
            raise DeriveError(f"{shown}:{line}: {fault}")
        known = {
            key: each.get(key) for key in ("work", "printed", "decision", "repair", "id", "line")
        }
        entries.append(Entry(**known, place=f"{shown}:{line}"))
    return entries


def is_decisions_file(path: Path) -> bool:
    if path.suffix.lower() != ".json" or not path.is_file():
        return False
    with suppress(OSError), path.open("rb") as file:
        return bool(_OPENING.match(file.read(200)))
    return False


def load(path: Path) -> list[Entry]:
    from derive.reading.places.encodings import read_text

    return parse(read_text(path)[0], str(path))
