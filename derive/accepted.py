"""The file of accepted errata, and the baseline that tells when a claim no longer holds.

Claims are known by what they print, never by their line, so the file is stable when lines move.
"""

from __future__ import annotations

import json
import os
import re
import textwrap
import unicodedata
from collections import Counter
from collections.abc import Iterator
from hashlib import sha256
from pathlib import Path
from typing import Any

from derive.claims import HOLDS, UNDECIDED, Claim, Verdict, Work
from derive.errors import DeriveError
from derive.files import parse_toml, save
from derive.places import engine_digest

FORMAT = 1
_HEADER = f"""\
# Known errata. `derive check --accept` writes this file, and keeps any `note` that you add.
format = {FORMAT}
"""
_BASELINE = """
# A digest of each claim in order: + held, - was unread or unchecked, = anything else.
[baseline]
engine = '{}'
claims = '''
{}
'''
"""


def file_for(place: list[str], work: Work) -> Path:
    return Path(place[0], f"{place[1] or work.name}.accepted.toml")


def _plain(printed: str) -> str:
    return re.sub(r"\s+", "", unicodedata.normalize("NFC", printed))


def _digest(claim: Claim) -> str:
    return sha256(_plain(claim.printed).encode(errors="replace")).hexdigest()[:8]


def _quoted(text: str) -> str:
    if "'" not in text and text.isprintable():
        return f"'{text}'"
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def _load(path: Path) -> dict[str, Any] | None:
    if not path.exists():
        return None
    from derive.reading.encodings import read_text

    shown = os.path.relpath(path)
    data = parse_toml(read_text(path, shown)[0], shown)
    if data.get("format") != FORMAT:
        raise DeriveError(
            f"{shown}:1: its format is {data.get('format')}, and this Derive reads format {FORMAT}"
        )
    errata, baseline = data.setdefault("errata", []), data.setdefault("baseline", {})
    if not isinstance(errata, list) or not all(
        isinstance(e, dict) and isinstance(e.get("printed"), str) for e in errata
    ):
        raise DeriveError(f"{shown}:1: each [[errata]] entry needs `printed`")
    if not isinstance(baseline, dict) or not isinstance(baseline.setdefault("claims", ""), str):
        raise DeriveError(f"{shown}:1: [baseline] needs `claims` as a string")
    return data


def record(path: Path, work: Work) -> None:
    notes = {
        _plain(entry["printed"]): entry.get("note")
        for entry in (_load(path) or {}).get("errata", [])
    }
    parts = [_HEADER]
    for claim in work.claims:
        if claim.verdict == Verdict.ERRATUM:
            entry = {
                "id": claim.id,
                "printed": " ".join(claim.printed.split()),
                "corrected": " ".join(claim.repairs[0].latex.split()) if claim.repairs else None,
                "expected": claim.expected if claim.witness is None else None,
                "reason": claim.reason,
                "note": notes.get(_plain(claim.printed)),
            }
            parts.append(
                "\n[[errata]]\n"
                + "".join(
                    f"{key} = {_quoted(str(value))}\n" for key, value in entry.items() if value
                )
            )
    marks = [
        ("+" if c.verdict in HOLDS else "-" if c.verdict in UNDECIDED else "=") + _digest(c)
        for c in work.claims
    ]
    parts.append(
        _BASELINE.format(
            engine_digest(), textwrap.fill(" ".join(marks), 100, break_on_hyphens=False)
        )
    )
    save(path, "".join(parts).encode(errors="replace"))


def _entry_for(
    claim: Claim, entries: list[dict[str, Any]], is_upgrade: bool
) -> dict[str, Any] | None:
    printed = _plain(claim.printed)
    same = [e for e in entries if _plain(e["printed"]) == printed]
    if not same and is_upgrade and claim.rule != "model":
        # Another Derive may take more or less of the same formula for the claim.
        same = [e for e in entries if _is_cut_otherwise(_plain(e["printed"]), printed)]
    return next(
        (e for e in same if e.get("expected") in (None, claim.expected)), next(iter(same), None)
    )


def _is_cut_otherwise(first: str, second: str) -> bool:
    short, long = sorted((first, second), key=len)
    before, found, after = long.partition(short)
    return bool(found) and not re.search(
        r"[\w=+-]", re.sub(r"\\[A-Za-z]+(?:\{[^{}]*\})?", "", before + after)
    )


def review(path: Path, work: Work) -> None:
    """Mark the work's accepted errata and its regressions, and note entries that are no longer
    needed. What another Derive judged otherwise, in the same print, fails no run.
    """
    data = _load(path)
    if data is None:
        return
    is_upgrade = data["baseline"].get("engine") != engine_digest()
    entries: list[dict[str, Any]] = list(data["errata"])
    unmatched, rejudged = [], 0
    for claim in (claim for claim in work.claims if claim.verdict == Verdict.ERRATUM):
        entry = _entry_for(claim, entries, is_upgrade)
        if entry is None:
            unmatched.append(claim)
            continue
        entries.remove(entry)
        is_same = entry.get("expected") in (None, claim.expected)
        claim.accepted = is_same or (is_upgrade and claim.rule != "model")
        if not claim.accepted:
            claim.regression = f"it was accepted with the right value {entry['expected']}, which is now {claim.expected}"
    printed = {_plain(claim.printed) for claim in work.claims if claim.rule != "model"}
    if is_upgrade and (kept := [e for e in entries if _plain(e["printed"]) in printed]):
        entries, rejudged = [entry for entry in entries if entry not in kept], len(kept)
    for claim in unmatched:
        if entry := next((e for e in entries if e.get("id") == claim.id), None):
            entries.remove(entry)
            claim.regression = f"the accepted erratum has changed; it was {entry['printed']}"
    if work.problems:
        return
    shown, marks = os.path.relpath(path), data["baseline"]["claims"].split()
    work.stale += [
        f"{shown}: the accepted erratum {e.get('id', e['printed'])} is no longer needed; --accept drops it"
        for e in entries
    ]
    for claim in _regressions(marks, work.claims):
        if is_upgrade and claim.rule != "model" and f"+{_digest(claim)}" in marks:
            rejudged += 1
        else:
            claim.regression = f"it held when the errata were accepted, and is now {claim.verdict}"
    if rejudged:
        work.notes.append(
            f"{shown}: this Derive no longer decides {rejudged} of the claims that were recorded; "
            f"--accept records that"
        )


def _regressions(marks: list[str], claims: list[Claim]) -> Iterator[Claim]:
    undecided = Counter(mark[1:] for mark in marks if mark[0] == "-")
    suspects = []
    for index, claim in enumerate(claims):
        if claim.verdict in UNDECIDED:
            undecided[_digest(claim)] -= 1
            suspects += [index] if undecided[_digest(claim)] < 0 else []
    if not suspects:
        return
    from difflib import SequenceMatcher

    now = [_digest(claim) for claim in claims]
    held = Counter(mark[1:] for mark in marks if mark[0] == "+")
    lost = held - Counter(
        digest for digest, claim in zip(now, claims, strict=True) if claim.verdict in HOLDS
    )
    for _, old_start, old_end, start, end in SequenceMatcher(
        None, [mark[1:] for mark in marks], now, autojunk=False
    ).get_opcodes():
        for index in (index for index in suspects if start <= index < end):
            is_new = now[index] not in held and f"={now[index]}" not in marks
            if now[index] in lost or (
                is_new and any(mark[1:] in lost for mark in marks[old_start:old_end])
            ):
                yield claims[index]
