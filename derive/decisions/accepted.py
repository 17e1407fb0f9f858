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
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path
from typing import Any

from derive.basics.files import is_same_file, parse_toml, save
from derive.basics.places import engine_digest
from derive.claims import HOLDS, UNDECIDED, Claim, Verdict, Work
from derive.errors import DeriveError
from derive.reading.formats import DOCUMENT_SUFFIXES

FORMAT = 1
SUFFIX = ".accepted.toml"
#: In bytes: what file systems allow, and what leaves room for a digest.
_LONGEST_NAME, _LONGEST_STEM = 255, 200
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


@dataclass(frozen=True)
class Owner:
    """Whose errata a file holds. Paths are from the folder above that of the file."""

    document: str
    #: The check file, unless it has the document's name.
    check: str = ""
    #: Which of that check file's audits of the document.
    audit: int = 1

    def table(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if value not in ("", 1)}


def file_for(folder: Path, stem: str, owner: Owner, work: Work, to_write: bool) -> Path:
    """<stem>.accepted.toml, unless that is another work's: then the name has a digest too."""
    digest = sha256(repr(owner.table()).encode()).hexdigest()[:8]
    short = os.fsencode(stem)[:_LONGEST_STEM].decode(errors="ignore")
    plain, distinct = folder / f"{stem}{SUFFIX}", folder / f"{short}.{digest}{SUFFIX}"
    if distinct.exists() or len(os.fsencode(plain.name)) > _LONGEST_NAME:
        return distinct
    data = _load(plain)
    if data is None:
        return plain
    recorded, root = data.get("source"), folder.parent
    if not isinstance(recorded, dict):
        # The first release recorded no owner. Its file applies as it did then, and is replaced
        # only by the work that it is of.
        names = (stem, *(f"transcriptions/{stem}{suffix}" for suffix in DOCUMENT_SUFFIXES))
        present = [name for name in names if (root / name).exists()]
        is_evident = not owner.check and present == [owner.document]
        return plain if not to_write or is_evident or _resembles(data, work) else distinct
    document, check = (str(recorded.get(key, "")) for key in ("document", "check"))
    is_same = is_same_file(root / document, root / owner.document)
    if is_same and (check, recorded.get("audit", 1)) == (owner.check, owner.audit):
        return plain
    has_moved = not (os.path.exists(root / document) and os.path.exists(root / check))
    return plain if has_moved and _resembles(data, work) else distinct


def _resembles(data: dict[str, Any], work: Work) -> bool:
    """Whether most of what the file recorded is in this work."""
    recorded = {mark[1:] for mark in data["baseline"]["claims"].split()} or {
        _digest(entry["printed"]) for entry in data["errata"]
    }
    shared = recorded & {_digest(claim.printed) for claim in work.claims}
    return 2 * len(shared) > len(recorded) or not recorded


def _plain(printed: str) -> str:
    return re.sub(r"\s+", "", unicodedata.normalize("NFC", printed))


def _digest(printed: str) -> str:
    return sha256(_plain(printed).encode(errors="replace")).hexdigest()[:8]


def _quoted(text: str) -> str:
    if "'" not in text and text.isprintable():
        return f"'{text}'"
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def _load(path: Path) -> dict[str, Any] | None:
    if not path.exists():
        return None
    from derive.reading.places.encodings import read_text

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


def record(path: Path, owner: Owner, work: Work) -> None:
    notes = {
        _plain(entry["printed"]): entry.get("note")
        for entry in (_load(path) or {}).get("errata", [])
    }
    source = ", ".join(
        f"{key} = {_quoted(value) if isinstance(value, str) else value}"
        for key, value in owner.table().items()
    )
    parts = [_HEADER, f"source = {{ {source} }}\n"]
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
        ("+" if c.verdict in HOLDS else "-" if c.verdict in UNDECIDED else "=") + _digest(c.printed)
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
        if is_upgrade and claim.rule != "model" and f"+{_digest(claim.printed)}" in marks:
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
            undecided[_digest(claim.printed)] -= 1
            suspects += [index] if undecided[_digest(claim.printed)] < 0 else []
    if not suspects:
        return
    from difflib import SequenceMatcher

    now = [_digest(claim.printed) for claim in claims]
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
