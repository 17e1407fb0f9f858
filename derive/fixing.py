"""Repairs as a unified diff, and written into the file."""

from __future__ import annotations

import os
import re
import sys
from dataclasses import dataclass, field, replace
from difflib import unified_diff
from pathlib import Path

from derive.claims import ACCEPT, Claim, Verdict, Work
from derive.errors import DeriveError
from derive.files import save
from derive.reading.places.encodings import Encoding
from derive.reading.tokens import Splice, apply_splices
from derive.reports.checked_files import CheckedFile, checked_file
from derive.reports.safe import visible


@dataclass
class Faulty:
    """One file with errata, under however many names and in however many books it was read."""

    readings: list[CheckedFile] = field(default_factory=list)
    errata: dict[tuple[str | None, int, str], Claim] = field(default_factory=dict)


def _as_accepted(claim: Claim) -> Claim:
    """With the editor's choice as its only repair."""
    return replace(claim, repairs=[replace(claim.chosen, unique=True)] if claim.chosen else [])


def gather(work: Work, root: Path, files: dict[object, Faulty], is_decided: bool = False) -> None:
    errata = [
        _as_accepted(claim) if is_decided else claim
        for claim in work.claims
        if claim.decision == ACCEPT or (claim.verdict == Verdict.ERRATUM and not claim.is_dismissed)
    ]
    for name in dict.fromkeys(claim.file for claim in errata):
        reading = checked_file(work, name, root)
        file = files.setdefault(_identity(reading.path), Faulty())
        file.readings.append(reading)
        for claim in (claim for claim in errata if claim.file == name):
            key = claim.member, claim.offset, claim.printed
            if key not in file.errata or claim.decision:
                file.errata[key] = claim


def _identity(path: Path) -> object:
    try:
        status = path.stat()
    except OSError:
        return path
    return (status.st_dev, status.st_ino) if status.st_ino else path.resolve()


def _compatible(claims: list[Claim]) -> tuple[list[Claim], list[Splice]]:
    """The best repair of each claim, but for any that would touch another's text."""
    taken: list[Claim] = []
    chosen: list[Splice] = []
    for claim in sorted(claims, key=lambda claim: not claim.repairs[0].unique):
        new = [splice for edit in claim.repairs[0].edits if (splice := Splice(*edit)) not in chosen]
        if not any(a.start <= b.end and b.start <= a.end for a in new for b in chosen):
            taken.append(claim)
            chosen += new
    return taken, chosen


def _label(side: str, name: str) -> bytes:
    """As git writes it: `patch` reads a name with a space only up to a tab, or within quotes."""
    # It also refuses an absolute name, and a symbolic link.
    real = Path(os.path.realpath(name))
    if real.is_relative_to(Path.cwd()):
        name = real.relative_to(Path.cwd()).as_posix()
    label = name if os.path.isabs(name) else f"{side}/{name}"
    if visible(label) == label and not re.search(r'["\\]| $', label):
        return os.fsencode(label + "\t" * (" " in label))
    escaped = re.sub(rb'[^ -~]|["#\\]', lambda byte: b"\\%03o" % byte[0][0], os.fsencode(label))
    return b'"' + escaped + b'"'


def _shown(text: str, encoding: Encoding) -> str:
    keep = "\xa0\ufeff\xad\u2009\u200c\u200d\u202f" + "".join(dict(encoding.strays))
    return re.sub(
        r"[^\t\r\n]+|\r(?!\n)",
        lambda match: visible(match[0], keep),
        text,
    )


def _diff(name: str, old: str, new: str, encoding: Encoding) -> bytes:
    before, after = (
        re.findall(r"[^\n]*\n|[^\n]+", ("\ufeff" if encoding.mark else "") + text)
        for text in (old, new)
    )
    lines = list(unified_diff(before, after))[2:]
    # A CI runner would obey "::" even after the space that a diff puts before a line of context.
    if any(
        line[0] == " " and (line.lstrip().startswith("::") or _shown(line, encoding) != line)
        for line in lines
    ):
        lines = list(unified_diff(before, after, n=0))[2:]
    text = "".join(
        line if line.endswith("\n") else f"{line}\n\\ No newline at end of file\n" for line in lines
    )
    shown = _shown(text, encoding)
    if shown != text:
        _note(f"{name}: control characters are shown as escapes, so this diff will not apply")
    elif encoding.name.startswith(("utf-16", "utf-32")):
        _note(f"{name}: it is in {encoding.name}, so this diff will not apply; --write does")
    keeps_bytes = not encoding.name.startswith("utf") and not sys.stdout.isatty()
    header = b"--- %s\n+++ %s\n" % (_label("a", name), _label("b", name))
    if encoding.strays and not sys.stdout.isatty():
        return header + encoding.encode(shown).removeprefix(encoding.mark)
    return header + shown.encode(encoding.name if keeps_bytes else "utf-8", errors="replace")


def _note(text: str) -> None:
    print(f"note: {visible(text)}", file=sys.stderr)


def _edit(readings: list[CheckedFile], splices: list[Splice], write: bool) -> None:
    # The offsets of all books must be in one and the same text.
    file, *others = readings
    old, encoding = file.read()
    if any(other.digest != file.digest for other in others):
        raise DeriveError(f"{file.name}: two books read it differently; nothing was written")
    new = apply_splices(old, splices)
    if write:
        try:
            save(file.path, encoding.encode(new))
        except UnicodeEncodeError:
            raise DeriveError(
                f"{file.name}: a repair has a character that {encoding.name} lacks; nothing was "
                f"written"
            ) from None
    if new != old:
        sys.stdout.buffer.write(_diff(file.name, old, new, encoding))
        sys.stdout.flush()


def _list_by_page(name: str, claims: list[Claim]) -> None:
    """They are in the order of the print. No line can be taken for part of a diff."""
    print(f"# {visible(name)}: to be corrected by hand, as Derive cannot edit these safely")
    for claim in claims:
        line = f"{claim.member}, line {claim.line}" if claim.member else f"line {claim.line}"
        place = f"{claim.printed_place} ({line})" if claim.printed_place else line
        best = claim.repairs[0]
        verb = "read" if best.unique else "perhaps read"
        print(visible(" ".join(f"# {place}: for {claim.printed} {verb} {best.latex}".split())))
    sys.stdout.flush()


def mend(file: Faulty, write: bool, is_decided: bool = False) -> None:
    """Print the diff of the repairs, and with `write` apply the unique ones. The rest is listed.

    Under a decisions file the accepted repairs are the only ones.
    """
    name = file.readings[0].name
    errata = [claim for claim in file.errata.values() if claim.decision or not is_decided]
    repaired = [claim for claim in errata if claim.repairs]
    editable = [claim for claim in repaired if claim.repairs[0].edits and not claim.member]
    taken, splices = _compatible([c for c in editable if c.repairs[0].unique or not write])
    if splices:
        _edit(file.readings, splices, write)
    if by_hand := [claim for claim in repaired if claim not in editable]:
        _list_by_page(name, by_hand)
    for claim in errata:
        if not claim.repairs:
            why = "it was accepted with no repair" if is_decided else "no small repair fits"
        elif not claim.repairs[0].unique:
            why = f"{len(claim.repairs)} repairs fit"
        elif claim in editable and claim not in taken:
            why = "its repair touches another"
        else:
            continue
        place = f" ({claim.printed_place})" if claim.page or claim.scan_page else ""
        _note(
            f"{claim.file}:{claim.line}{place}: {why}, so --write leaves it; see "
            f"`derive explain {claim.id}`"
        )
    if undecided := len(file.errata) - len(errata):
        count = "1 erratum has" if undecided == 1 else f"{undecided} errata have"
        _note(f"{name}: {count} no decision, so nothing is changed there")
    if write and errata:
        _note(f"{name}: {len(taken)} of {len(errata)} {'accepted ' * is_decided}errata repaired")
