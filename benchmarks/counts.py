"""The counts, as aligned tables. A group is a name with the things that are counted under it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from benchmarks.labels import FALSE, REAL, UNLABELLED, Label, real_faults, status_of
from benchmarks.results import (
    Book,
    ClaimData,
    Marked,
    Planted,
    is_decided,
    is_erratum,
    is_exercise,
    is_queried,
    is_raised,
)
from derive.claims import Verdict

T = TypeVar("T")
Row = dict[str, object]
Groups = Sequence[tuple[str, list[T]]]


def aligned(rows: Sequence[Sequence[object]]) -> str:
    cells = [[f"{cell:,}" if isinstance(cell, int) else str(cell) for cell in row] for row in rows]
    first, *widths = (max(map(len, column)) for column in zip(*cells, strict=True))
    return "\n".join(
        "  ".join([name.ljust(first), *map(str.rjust, rest, widths)]) for name, *rest in cells
    )


def table(
    title: str, groups: Groups[T], count: Callable[[list[T]], Row], total_only: bool = False
) -> str:
    total = count([each for _, members in groups for each in members])
    rows = [[name, *count(members).values()] for name, members in ([] if total_only else groups)]
    return aligned([[title, *total], *rows, ["total", *total.values()]])


def grouped(things: Iterable[T], name: Callable[[T], str]) -> Groups[T]:
    """The largest group first."""
    groups: dict[str, list[T]] = {}
    for each in things:
        groups.setdefault(name(each), []).append(each)
    return sorted(groups.items(), key=lambda group: (-len(group[1]), group[0]))


def rate(part: int, whole: int, per: int = 100, places: int = 1) -> str:
    return f"{per * part / whole:.{places}f}" if whole else "-"


def _split(claims: list[ClaimData], labels: list[Label]) -> tuple[str, int]:
    counts = Counter(status_of(claim, labels) for claim in claims)
    return f"{counts[REAL]}/{counts[FALSE]}/{counts[UNLABELLED]}", counts[FALSE]


LEGEND = (
    "r/f/u: real, false, unlabelled. false/1k: false errata per 1,000 decided. q/100: queries per\n"
    "100 claims. faults: labelled real; of these, how many are raised, and how many as errata.\n"
    "rest decided%: the share of the claims that is decided, with exercises not counted."
)


def count_claims(labels: list[Label], claims: list[ClaimData]) -> Row:
    verdicts, decided = Counter(c["verdict"] for c in claims), sum(map(is_decided, claims))
    errata, queries = list(filter(is_erratum, claims)), list(filter(is_queried, claims))
    split, false = _split(errata, labels)
    return {
        "claims": len(claims),
        "decided": decided,
        "unread": verdicts[Verdict.UNREAD],
        "unread%": rate(verdicts[Verdict.UNREAD], len(claims)),
        "errata": len(errata),
        "e:r/f/u": split,
        "false/1k": rate(false, decided, 1000),
        "imprecise": verdicts[Verdict.IMPRECISE],
        "queries": len(queries),
        "q:r/f/u": _split(queries, labels)[0],
        "q/100": rate(len(queries), len(claims), places=2),
    }


def count_books(labels: list[Label], books: list[Book]) -> Row:
    faults = [claims for book in books for _, claims in real_faults(book, labels)]
    claims = [claim for book in books for claim in book.claims]
    exercises = list(filter(is_exercise, claims))
    others = [claim for claim in claims if not is_exercise(claim)]
    return count_claims(labels, claims) | {
        "exercises": len(exercises),
        "ex. decided": sum(map(is_decided, exercises)),
        "rest decided%": rate(sum(map(is_decided, others)), len(others)),
        "faults": len(faults),
        "raised": sum(any(map(is_raised, claims)) for claims in faults),
        "as errata": sum(any(map(is_erratum, claims)) for claims in faults),
        "seconds": f"{sum(book.seconds for book in books):.1f}",
    }


def count_planted(edits: list[Planted]) -> Row:
    """The shares are of the edits that did not leave the claim true, except for "of all"."""
    wrong = [each for each in edits if not each.left_true]
    raised, flagged = sum(each.raised for each in wrong), sum(each.flagged for each in wrong)
    return {
        "planted": len(edits),
        "left true": len(edits) - len(wrong),
        "true but raised": sum(each.left_true and each.raised for each in edits),
        "raised": raised,
        "raised%": rate(raised, len(wrong)),
        "of all%": rate(raised, len(edits)),
        "flagged": flagged,
        "flagged%": rate(flagged, len(wrong)),
        "restored%": rate(sum(each.restored for each in wrong), len(wrong)),
        "still hold": sum(each.still_holds for each in wrong),
    }


def count_marks(marks: list[Marked]) -> Row:
    caught = sum(mark.caught for mark in marks)
    return {
        "marks in formulas": len(marks),
        "punctuation": sum(mark.is_punctuation for mark in marks),
        "caught": caught,
        "caught%": rate(caught, len(marks)),
        "at the mark": sum(mark.at_mark for mark in marks),
    }


def side_by_side(revision: str, old: Row, new: Row) -> str:
    return aligned([["", revision, "now"], *([key, old[key], new[key]] for key in new)])
