"""How often the first repair is the right one, on the errata whose correction is labelled."""

from __future__ import annotations

import re
from collections.abc import Iterator

from benchmarks.labels import Label, label_of, status_of
from benchmarks.results import Book, ClaimData, file_of, is_erratum, is_exercise, is_raised

_SPACING = re.compile(r"\s|\\[,;]")
_BRACED_SIGN = re.compile(r"(?<=[\^_])\{(\w)\}")


def _bare(latex: str) -> str:
    return _BRACED_SIGN.sub(r"\1", _SPACING.sub("", latex))


def first_repair(claim: ClaimData) -> str:
    """As a reader meets them: those of the claim, then those of its exercise."""
    own = (claim.get("query") or claim)["repairs"]
    repairs = own or (claim.get("exercise") or {}).get("repairs")
    return str(repairs[0]["latex"]) if repairs else ""


def _is_right(claim: ClaimData, label: Label) -> bool:
    return _bare(first_repair(claim)) in map(_bare, label.corrected or [])


def report(books: list[Book], labels: list[Label], list_wrong: bool) -> Iterator[str]:
    raised = (claim for book in books for claim in book.claims if is_raised(claim))
    # Of several claims on a labelled line, the erratum counts.
    sample = {
        (label.file, label.line, label.printed): (claim, label)
        for claim in sorted(raised, key=is_erratum)
        if (label := label_of(claim, labels)) and label.corrected is not None
    }.values()
    if not sample:
        return
    right = [claim for claim, label in sample if _is_right(claim, label)]
    exercises = sum(is_exercise(claim) for claim, _ in sample)
    yield (
        f"first repair right: {len(right)} of {len(sample)} errata with a labelled correction"
        f" (exercises: {sum(map(is_exercise, right))} of {exercises})"
    )
    for claim, label in sample if list_wrong else ():
        if not _is_right(claim, label):
            offered = " ".join(first_repair(claim).split()) or "nothing"
            wanted = " or ".join(label.corrected or ["none is known"])
            yield f"{label.file}:{label.line}: offered {offered}\n    right: {wanted}"


def edits(books: list[Book], labels: list[Label]) -> Iterator[str]:
    """What `derive fix --write` would change with no decisions, for a reader to judge."""
    errata = [claim for book in books for claim in book.claims if is_erratum(claim)]
    certain = [claim for claim in errata if claim["repairs"] and claim["repairs"][0].get("certain")]
    yield f"written without a decision: {len(certain)} of {len(errata)} errata"
    for claim in certain:
        printed, repair = (
            " ".join(each.split()) for each in (claim["printed"], first_repair(claim))
        )
        yield f"{file_of(claim)}:{claim['line']} ({status_of(claim, labels)}): {printed}\n    {repair}"
