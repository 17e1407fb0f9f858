"""How many faults are raised, of a list that was made without Derive."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from benchmarks import counts, listing
from benchmarks.marks import Span
from benchmarks.results import Book, ClaimData, file_of, holds, is_erratum, is_raised
from derive.errors import DeriveError

#: A formula may be wrapped over so many lines. A longer claim must also point at the fault.
_MOST_LINES = 4
_SPACE = r"[\s$]"


@dataclass(frozen=True)
class Fault:
    file: str
    line: int
    #: As the file has it, with its markup. Spaces and dollar signs do not count.
    printed: str
    mechanism: str = ""
    #: The first and last line of the cells that may be the wrong one.
    lines: tuple[int, int] | None = None


@dataclass(frozen=True)
class Equation:
    """One that follows from first principles or is a standard result."""

    file: str
    line: int


@dataclass(frozen=True)
class KnownList:
    name: str
    #: Those that were read, with or without a fault.
    files: frozenset[str]
    faults: list[Fault]
    equations: list[Equation]


@dataclass(frozen=True)
class Sought:
    """A fault, and the raised claims that are at it."""

    fault: Fault
    claims: list[ClaimData]


def _fault(entry: ClaimData, file: str) -> Fault:
    lines = None
    if "lines" in entry:
        first, last = map(int, entry["lines"])
        lines = first, last
    mechanism = str(entry.get("mechanism", ""))
    return Fault(file, int(entry["line"]), str(entry["printed"]), mechanism, lines)


def read_list(path: Path) -> KnownList:
    files, faults, equations = set(), [], []
    for number, line in enumerate(path.read_text(encoding="utf-8").split("\n"), 1):
        if line.strip():
            try:
                entry = json.loads(line)
                files.add(file := Path(entry["file"]).name)
                if "what" in entry:
                    equations.append(Equation(file, int(entry["line"])))
                elif not entry.get("clean"):
                    faults.append(_fault(entry, file))
            except (ValueError, TypeError, KeyError):
                cause = 'an entry needs "file", "line", and "printed" or "what"'
                raise DeriveError(f"{path}:{number}: {cause}") from None
    return KnownList(path.name, frozenset(files), faults, equations)


def _start_of(line: int, lines: list[str]) -> int:
    return sum(map(len, lines[: max(line - 1, 0)]))


def _spans(fault: Fault, lines: list[str]) -> list[Span]:
    """Where its print begins on its line, or else beside it: lists differ by one in counting.

    An entry that does not quote the file stands for its whole line.
    """
    signs = f"{_SPACE}*".join(map(re.escape, re.sub(_SPACE, "", fault.printed)))
    pattern, content = re.compile(rf"(?<!\d){signs}(?!\d)"), "".join(lines)
    found = [Span(*match.span()) for match in pattern.finditer(content)]
    own, beside = (
        Span(_start_of(fault.line - more, lines), _start_of(fault.line + more + 1, lines))
        for more in (0, 1)
    )
    return list(filter(own.meets, found)) or list(filter(beside.meets, found)) or [own]


def _stretches(place: ClaimData, lines: list[str]) -> list[Span]:
    """What a claim or an exercise calls into question: all of it, or if long, what it would edit."""
    if place["end_line"] - place["line"] >= _MOST_LINES:
        repairs = (place.get("query") or place)["repairs"][:1]
        # An insertion has no width, so an edit takes in its neighbours.
        return [Span(start - 1, end + 1) for each in repairs for start, end, _ in each["edits"]]
    start = _start_of(place["line"], lines) + place["column"] - 1
    return [Span(start, start + (place.get("length") or len(place["printed"])))]


def _is_named(fault: Fault, claim: ClaimData) -> bool:
    """Among the places that a finding lists: one that lies in what the list quotes."""
    places = [each for each in claim.get("places", []) if abs(each["line"] - fault.line) <= 1]
    if not places or file_of(claim) != fault.file:
        return False
    lines = listing.source_lines(claim["file"])
    named = [_stretches(each | {"end_line": each["line"]}, lines)[0] for each in places]
    return any(span.meets(each) for span in _spans(fault, lines) for each in named)


def _is_at(fault: Fault, claim: ClaimData) -> bool:
    if _is_named(fault, claim):
        return True
    for place in filter(None, (claim, claim.get("exercise"))):
        if (
            file_of(place) == fault.file
            and place["line"] - 1 <= fault.line <= place["end_line"] + 1
        ):
            lines = listing.source_lines(place["file"])
            spans = _spans(fault, lines)
            if any(span.meets(each) for each in _stretches(place, lines) for span in spans):
                return True
    return False


def _is_among_cells(fault: Fault, claim: ClaimData) -> bool:
    return (
        fault.lines is not None
        and file_of(claim) == fault.file
        and fault.lines[0] <= claim["line"] <= claim["end_line"] <= fault.lines[1]
    )


def _count(sought: list[Sought]) -> counts.Row:
    raised = sum(bool(each.claims) for each in sought)
    return {
        "faults": len(sought),
        "raised": raised,
        "raised%": counts.rate(raised, len(sought)),
        "as errata": sum(any(map(is_erratum, each.claims)) for each in sought),
    }


def _fault_sections(
    known: KnownList, files: set[str], raised: list[ClaimData], doubtful: list[Fault], missed: bool
) -> Iterator[str]:
    unsettled = [claim for claim in raised if any(_is_at(each, claim) for each in doubtful)]
    sought = [
        Sought(
            fault,
            [
                claim
                for claim in raised
                if _is_at(fault, claim)
                or (_is_among_cells(fault, claim) and claim not in unsettled)
            ],
        )
        for fault in known.faults
        if fault.file in files
    ]
    if any(each.fault.mechanism for each in sought):
        by_mechanism = counts.grouped(sought, lambda each: each.fault.mechanism or "(none)")
        yield counts.table(f"{known.name} by mechanism", by_mechanism, _count)
    by_file = counts.grouped(sought, lambda each: each.fault.file)
    yield counts.table(f"{known.name} by file", by_file, _count)
    shares = [sum(bool(each.claims) for each in group) / len(group) for _, group in by_file]
    if shares:
        hits = [claim for each in sought for claim in each.claims]
        others = [claim for claim in raised if file_of(claim) in files and claim not in hits]
        doubted = sum(claim in unsettled for claim in others)
        yield (
            f"raised in the median file: {median(shares):.1%}; "
            f"files with none raised: {shares.count(0)} of {len(shares)}\n"
            f"other raised claims in these files: {doubted} at doubtful places, "
            f"{len(others) - doubted} at no listed place"
        )
    if missed:
        yield "\n".join(_missed(each.fault) for each in sought if not each.claims)


def _missed(fault: Fault) -> str:
    mechanism = f" [{fault.mechanism}]" if fault.mechanism else ""
    return f"not raised: {fault.file}:{fault.line}:{mechanism} {' '.join(fault.printed.split())}"


def _resting_on_mechanics(claims: list[ClaimData]) -> list[ClaimData]:
    """Those that are held against the mechanics, and those that follow from one of them."""
    resting = {claim["id"]: claim for claim in claims if claim["basis"] == "mechanics"}
    while following := {
        claim["id"]: claim
        for claim in claims
        if claim["id"] not in resting and holds(claim) and resting.keys() & claim["premises"]
    }:
        resting |= following
    return list(resting.values())


def _equation_sections(
    known: KnownList, files: set[str], books: list[Book], missed: bool
) -> Iterator[str]:
    resting = [claim for book in books for claim in _resting_on_mechanics(book.claims)]

    def bases(equation: Equation) -> set[str]:
        return {
            claim["basis"]
            for claim in resting
            if file_of(claim) == equation.file
            and claim["line"] <= equation.line <= claim["end_line"]
        }

    def count(equations: list[Equation]) -> counts.Row:
        reached = list(filter(None, map(bases, equations)))
        held = sum("mechanics" in each for each in reached)
        return {
            "equations": len(equations),
            "held against the mechanics": held,
            "follow from one": len(reached) - held,
        }

    equations = [each for each in known.equations if each.file in files]
    by_file = counts.grouped(equations, lambda each: each.file)
    yield counts.table(f"{known.name} by file", by_file, count)
    if missed:
        yield "\n".join(f"not reached: {e.file}:{e.line}" for e in equations if not bases(e))


def report(
    known: KnownList, books: list[Book], doubtful: list[Fault], missed: bool = False
) -> Iterator[str]:
    """The sections for one list, of which only the entries in these books count."""
    files = {Path(path).name for book in books for path in (book.path, *book.parts)} & known.files
    if not files:
        yield f"{known.name}: none of its files is among these books"
        return
    if known.faults:
        raised = [claim for book in books for claim in book.claims if is_raised(claim)]
        yield from _fault_sections(known, files, raised, doubtful, missed)
    if known.equations:
        yield from _equation_sections(known, files, books, missed)
