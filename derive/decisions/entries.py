"""Read a decisions file. docs/review.md describes the format."""

from __future__ import annotations

import json
import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from derive.basics.regexes import regex
from derive.claims import ACCEPT, DISMISS
from derive.errors import DeriveError

#: Format 2 adds `correction` and `note`, and entries that have only a note.
FORMAT = 2
FILE_NAME = "derive-decisions.json"
_KEYS: dict[int, tuple[str, ...]] = {1: ("work", "printed", "decision", "repair", "id", "line")}
_KEYS[2] = (*_KEYS[1], "correction", "note")
_LONGEST = 5000
_SEPARATOR = regex(r"[\s,:]*")

_OPENING = re.compile(rb'[^"]*(?:"format"[^"]*)?"decisions"\s*:')


@dataclass(frozen=True)
class Entry:
    work: str
    printed: str
    decision: str | None
    #: Only ever compared with Derive's own repairs.
    repair: str | None = None
    id: str | None = None
    line: int | None = None
    #: Its own file and line, for messages.
    place: str = ""
    #: The claim as the editor typed it.
    correction: str | None = None
    note: str | None = None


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
    is_remark = data.get("decision") is None and data.get("note")
    if data.get("decision") not in (ACCEPT, DISMISS) and not is_remark:
        return f'`decision` must be "{ACCEPT}" or "{DISMISS}"'
    for key, kind, name in (
        ("repair", str, "string"),
        ("correction", str, "string"),
        ("note", str, "string"),
        ("id", str, "string"),
        ("line", int, "whole number"),
    ):
        if data.get(key) is not None and type(data[key]) is not kind:
            return f"`{key}` must be a {name}"
    for key in ("repair", "correction"):
        if data["decision"] != ACCEPT and data.get(key):
            return f'`{key}` goes only with "{ACCEPT}"'
    if data.get("repair") and data.get("correction"):
        return "a decision has either a `repair` or a `correction`"
    if len(data.get("correction") or "") > _LONGEST:
        return f"a `correction` may have {_LONGEST} characters"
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
    if type(version) is not int or version not in _KEYS:
        advice = "; upgrade Derive" if type(version) is int and version > FORMAT else ""
        raise DeriveError(
            f"{shown}:{_lines(text, [starts['format']])[0]}: its format is "
            f"{json.dumps(version)[:40]}, and this Derive reads formats 1 to {FORMAT}{advice}"
        )
    if not isinstance(data.get("decisions"), list):
        line = _lines(text, [starts.get("decisions", 0)])[0]
        raise DeriveError(f"{shown}:{line}: not a decisions file: it needs `decisions` as a list")
    lines = _lines(text, [start for _, start in _members(text, starts["decisions"])])
    entries = []
    for each, line in zip(data["decisions"], lines, strict=True):
        known = {key: each.get(key) for key in _KEYS[version]} if isinstance(each, dict) else each
        if fault := _fault(known):
            raise DeriveError(f"{shown}:{line}: {fault}")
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
