"""Claims and misses one by one, for a reader to judge."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from benchmarks.labels import UNLABELLED, Label, label_of, real_faults
from benchmarks.results import (
    Book,
    ClaimData,
    Marked,
    Planted,
    file_of,
    is_raised,
    reason_of,
    rule_of,
    state_of,
)
from derive.errors import DeriveError
from derive.reading.places.encodings import read_text

#: A line of XML can hold a whole article.
_WIDTH = 400


@lru_cache(maxsize=32)
def source_lines(file: str) -> list[str]:
    """With their ends, so that their lengths add up to offsets."""
    return re.split(r"(?<=\n)|(?<=\r)(?!\n)", read_text(Path(file))[0])


def _surroundings(claim: ClaimData, context: int) -> Iterator[str]:
    try:
        lines = source_lines(claim["file"])
    except DeriveError as error:
        yield f"    {error}"
        return
    first, last = claim["line"], claim["end_line"]
    for number in range(max(first - context, 1), min(last + context, len(lines)) + 1):
        line = lines[number - 1].rstrip("\r\n")
        start = (
            max(claim["column"] - _WIDTH // 2, 0) if number == first and len(line) > _WIDTH else 0
        )
        yield f"  {'>' if first <= number <= last else ' '} {number:5} | {line[start : start + _WIDTH]}"


def entry(claim: ClaimData, labels: list[Label], context: int, state: str = "") -> str:
    label = label_of(claim, labels)
    status = f"{label.label}: {label.why}" if label else UNLABELLED
    lines = [
        f"{file_of(claim)}:{claim['line']}: {state or state_of(claim)} [{rule_of(claim)}] ({status})",
        f"    {' '.join(claim['printed'].split())}",
        f"    {reason_of(claim)}",
    ]
    return "\n".join([*lines, *_surroundings(claim, context), ""] if context else lines)


def faults_not_raised(books: list[Book], labels: list[Label]) -> Iterator[str]:
    for book in books:
        for label, claims in real_faults(book, labels):
            if not any(map(is_raised, claims)):
                states = ", ".join(map(state_of, claims)) or "no claim"
                yield f"real fault not raised: {label.file}:{label.line}: {label.why} ({states})"


def misses(planted: list[Planted], repairs_too: bool = False) -> Iterator[str]:
    for each in planted:
        failures = {
            "RAISED THOUGH TRUE": each.left_true and each.raised,
            "STILL HOLDS": each.still_holds,
            "NOT RAISED": not (each.left_true or each.raised),
            "not restored": repairs_too and each.raised and not (each.left_true or each.restored),
        }
        if failed := [name for name, applies in failures.items() if applies]:
            yield f"{each.place}: {', '.join(failed)} [{each.rule}] {each.shown}\n    {each.outcome}"


def marks(marked: list[Marked]) -> Iterator[str]:
    for mark in marked:
        outcome = "caught" if mark.caught else "not caught"
        yield f"{mark.place}: {outcome}: ‹{mark.printed}› for ‹{mark.corrected}›"
