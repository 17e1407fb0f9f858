"""Repairs as a unified diff, and written into the file."""

from __future__ import annotations

import os
import re
import sys
from difflib import unified_diff
from pathlib import Path

from derive.claims import Claim, Verdict, Work
from derive.errors import DeriveError
from derive.files import save
from derive.reading.encodings import Encoding, declared_by, read_text
from derive.reading.tokens import Splice, apply_splices
from derive.reports.safe import visible


def _splices(claims: list[Claim]) -> list[Splice]:
    """The best repair of each claim, but for any that would touch another's text."""
    chosen: list[Splice] = []
    for claim in claims:
        new = [splice for edit in claim.repairs[0].edits if (splice := Splice(*edit)) not in chosen]
        if not any(a.start <= b.end and b.start <= a.end for a in new for b in chosen):
            chosen += new
    return chosen


def _diff(name: str, old: str, new: str, encoding: Encoding) -> bytes:
    before, after = (
        re.findall(r"[^\n]*\n|[^\n]+", ("\ufeff" if encoding.mark else "") + text)
        for text in (old, new)
    )
    name = visible(name)
    labels = (name, name) if os.path.isabs(name) else (f"a/{name}", f"b/{name}")
    lines = list(unified_diff(before, after, *labels))
    # A CI runner would obey such a line even with the space that a diff puts before it.
    if any(line.lstrip().startswith("::") for line in lines):
        lines = list(unified_diff(before, after, *labels, n=0))
    text = "".join(
        line if line.endswith("\n") else f"{line}\n\\ No newline at end of file\n" for line in lines
    )
    shown = re.sub(
        r"[^\t\r\n]+|\r(?!\n)",
        lambda match: visible(
            match[0], keep="\xa0\ufeff\xad\u2009\u202f" + "".join(dict(encoding.strays))
        ),
        text,
    )
    if shown != text:
        print(
            f"note: {name}: control characters are shown as escapes, so this diff will not apply",
            file=sys.stderr,
        )
    if encoding.strays and not sys.stdout.isatty():
        return encoding.encode(shown).removeprefix(encoding.mark)
    keeps_bytes = not encoding.name.startswith("utf") and not sys.stdout.isatty()
    return shown.encode(encoding.name if keeps_bytes else "utf-8", errors="replace")


def fix_work(work: Work, root: Path, write: bool, given: str | None = None) -> None:
    """Print the diff of the repairs that are unique, and with `write` apply it. The rest is listed."""
    errata = [claim for claim in work.claims if claim.verdict == Verdict.ERRATUM]
    certain = [claim for claim in errata if claim.repairs and claim.repairs[0].unique]
    for name in dict.fromkeys(claim.file for claim in errata):
        inherited = None if name == work.file else declared_by(root / work.file)
        old, encoding = read_text(root / name, name, given or inherited)
        shown = [
            claim
            for claim in (certain if write else errata)
            if claim.file == name and claim.repairs
        ]
        for claim in shown:
            if old[claim.offset : claim.offset + len(claim.printed)] != claim.printed:
                raise DeriveError(
                    f"{name}:{claim.line}: the file changed while it was being checked; nothing "
                    f"was written"
                )
        new = apply_splices(
            old, _splices(sorted(shown, key=lambda claim: not claim.repairs[0].unique))
        )
        if write and new != old:
            if not os.access(root / name, os.W_OK):
                raise DeriveError(f"{name}: cannot be written: it is read-only")
            try:
                save(root / name, encoding.encode(new))
            except UnicodeEncodeError:
                raise DeriveError(
                    f"{name}: a repair has a character that {encoding.name} lacks; nothing was "
                    f"written"
                ) from None
        sys.stdout.buffer.write(_diff(name, old, new, encoding))
    sys.stdout.flush()
    for claim in errata:
        if claim not in certain:
            why = f"{len(claim.repairs)} repairs fit" if claim.repairs else "no small repair fits"
            print(
                f"note: {visible(claim.file)}:{claim.line}: {why}, so --write leaves it; see "
                f"`derive explain {visible(claim.id)}`",
                file=sys.stderr,
            )
    if write:
        print(
            f"note: {visible(work.file)}: {len(certain)} of {len(errata)} errata repaired",
            file=sys.stderr,
        )
