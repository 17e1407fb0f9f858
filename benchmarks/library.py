"""Find the books that a command line means, and audit them in parallel."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from benchmarks.marks import try_marks
from benchmarks.planting import is_derived, plant
from benchmarks.results import Book, holds
from benchmarks.subject import Subject, time_limit
from derive.errors import DeriveError
from derive.reading.formats import is_document
from derive.running.config import Options
from derive.running.perform import perform
from derive.running.project import select

LINES_APART = 40
#: Derived lines are also kept apart from their own premises, so they may stand closer.
DERIVED_APART = 10


@dataclass(frozen=True)
class Trials:
    """What to try on each book besides the plain audit."""

    #: To plant, for each claim that holds.
    misprints: float = 0
    seed: int = 1
    marks: bool = False
    #: Plant only in lines that follow from others.
    derived: bool = False


def find_books(paths: Sequence[Path], recursive: bool) -> list[Path]:
    """Subfolders may hold books that are kept unseen, so they are entered only when asked."""
    books = []
    for path in paths:
        found = [path] if path.is_file() else []
        for each in sorted(path.glob("**/*" if recursive else "*")) if path.is_dir() else []:
            hidden = any(part.startswith(".") for part in each.relative_to(path).parts)
            if is_document(each) and each.is_file() and not hidden:
                found.append(each)
        if not found:
            raise DeriveError(f"{path}: no book is there")
        books += found
    return list(dict.fromkeys(book.resolve() for book in books))


def audit(trials: Trials, path: Path) -> Book:
    selection = select([str(path)], False, Options())
    (job,) = selection.jobs
    start = time.process_time()
    outcome = perform(job, time_limit())
    book = Book(
        str(path),
        [claim.to_json() for work in outcome.works for claim in work.claims],
        time.process_time() - start,
        selection.problems + [problem for work in outcome.works for problem in work.problems],
        [note for work in outcome.works for note in work.notes],
        sorted(set(map(os.path.realpath, outcome.inputs)) - {str(path)}),
    )
    if book.claims and (trials.misprints or trials.marks):
        subject = Subject(path, claims=book.claims)
        count = round(
            trials.misprints * sum(map(is_derived if trials.derived else holds, book.claims))
        )
        apart = DERIVED_APART if trials.derived else LINES_APART
        book.planted = plant(subject, count, trials.seed, apart, trials.derived)
        book.marks = try_marks(subject) if trials.marks else []
    return book


def in_parallel(work: Callable[[Path], Book], paths: list[Path], jobs: int | None) -> list[Book]:
    """The largest start first, so that none runs alone at the end. The order given is kept."""
    largest_first = sorted(paths, key=lambda path: -path.stat().st_size)
    with ProcessPoolExecutor(jobs) as pool:
        books = dict(zip(largest_first, pool.map(work, largest_first), strict=True))
    return [books[path] for path in paths]


def without_parts(books: list[Book]) -> list[Book]:
    """A file that another reads in is counted with that one."""
    parts = {part for book in books for part in book.parts}
    return [book for book in books if book.path not in parts]
