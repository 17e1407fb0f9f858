"""Measure Derive on books with no set-up: python -m benchmarks.books PATH..."""

from __future__ import annotations

import argparse
import random
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from benchmarks import counts, first_repairs, known, library, listing, results, revisions
from benchmarks.labels import LABELS, Label, label_of, read_labels
from benchmarks.results import Book, ClaimData, holds, is_erratum, is_queried, is_raised, rule_of
from derive.errors import DeriveError


def _parse(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("paths", nargs="*", type=Path, metavar="PATH", help="a book, or a folder of books")
    add("--recursive", action="store_true", help="also take the books in subfolders")
    add("--jobs", type=int, metavar="N", help="books to audit at once")
    add("--totals", action="store_true", help="no row for each book")
    add("--labels", type=Path, default=LABELS, metavar="FILE", help="real and false reports")
    lists = ("errata", "queries", "unlabelled", "changed", "marks", "repairs", "edits", "missed")
    add("--list", action="append", default=[], choices=lists, help="may be given more than once")
    add("--proofs", type=int, default=0, metavar="N", help="list N random claims that hold")
    add("--context", type=int, default=0, metavar="N", help="source lines around a listed claim")
    add("--seed", type=int, default=1, help="for --proofs and --plant")
    add(
        "--plant",
        type=float,
        default=0,
        metavar="SHARE",
        help="misprints for each claim that holds",
    )
    add("--derived", action="store_true", help="plant in derived lines, five kinds in equal shares")
    add("--misses", action="store_true", help="list those that still hold or are not raised")
    add("--marks", action="store_true", help="put back the misprints that proofreaders marked")
    add(
        "--known",
        action="append",
        default=[],
        type=Path,
        metavar="FILE",
        help="count this list's faults that are raised, or its equations that rest on mechanics",
    )
    add("--doubtful", type=Path, metavar="FILE", help="places that are no hit and no false alarm")
    add("--since", metavar="REV", help="compare with another commit")
    add("--save", type=Path, metavar="FILE", help="keep this run's results")
    add("--load", type=Path, metavar="FILE", help="take kept results instead of auditing")
    arguments = parser.parse_args(argv)
    if bool(arguments.paths) == bool(arguments.load):
        parser.error("give either books or --load")
    if arguments.load and (arguments.plant or arguments.marks):
        parser.error("--plant and --marks need an audit; --load shows those that were saved")
    if arguments.derived and not arguments.plant:
        parser.error("--derived needs --plant")
    if "changed" in arguments.list and not arguments.since:
        parser.error("--list changed needs --since")
    if ("missed" in arguments.list or arguments.doubtful) and not arguments.known:
        parser.error("--list missed and --doubtful need --known")
    if min(arguments.proofs, arguments.context, arguments.plant) < 0:
        parser.error("a count cannot be negative")
    if arguments.jobs is not None and arguments.jobs < 1:
        parser.error("--jobs must be at least 1")
    return arguments


def _books(arguments: argparse.Namespace) -> list[Book]:
    if arguments.load:
        try:
            return results.load(arguments.load)
        except (ValueError, TypeError, KeyError):
            raise DeriveError(f"{arguments.load}: not a file that --save wrote") from None
    paths = library.find_books(arguments.paths, arguments.recursive)
    trials = library.Trials(arguments.plant, arguments.seed, arguments.marks, arguments.derived)
    audit = partial(library.audit, trials)
    return library.without_parts(library.in_parallel(audit, paths, arguments.jobs))


def _counts(books: list[Book], labels: list[Label], totals: bool) -> Iterator[str]:
    by_book = [(book.name, [book]) for book in books]
    yield counts.table("book", by_book, partial(counts.count_books, labels), totals)
    by_rule = counts.grouped((claim for book in books for claim in book.claims), rule_of)
    yield counts.table("rule", by_rule, partial(counts.count_claims, labels))
    yield counts.LEGEND
    yield "\n".join(listing.faults_not_raised(books, labels))
    yield "\n".join(f"problem: {problem}" for book in books for problem in book.problems)
    if not totals:
        yield "\n".join(f"note: {book.name}: {note}" for book in books for note in book.notes)


def _trials(books: list[Book], arguments: argparse.Namespace) -> Iterator[str]:
    planted = [each for book in books for each in book.planted]
    if planted or arguments.plant:
        by_book = [(book.name, book.planted) for book in books]
        yield counts.table("book", by_book, counts.count_planted, arguments.totals)
        by_rule = counts.grouped(planted, lambda each: each.rule)
        yield counts.table("rule", by_rule, counts.count_planted)
        by_kind = counts.grouped(planted, lambda each: each.kind)
        yield counts.table("kind", by_kind, counts.count_planted)
    if arguments.misses:
        yield "\n".join(listing.misses(planted))
    marked = [(book.name, book.marks) for book in books if book.marks]
    if marked or arguments.marks:
        yield counts.table("book", marked, counts.count_marks, arguments.totals)
    if "marks" in arguments.list:
        yield "\n".join(line for _, marks in marked for line in listing.marks(marks))


def _since(books: list[Book], labels: list[Label], arguments: argparse.Namespace) -> Iterator[str]:
    revision = arguments.since
    earlier = revisions.audit_at(revision, books, arguments.jobs)
    count = partial(counts.count_books, labels)
    if not arguments.totals:
        yield counts.table(f"book at {revision}", [(book.name, [book]) for book in earlier], count)
    yield counts.side_by_side(revision, count(earlier), count(books))
    yield f"The seconds of {revision} include starting Python for each book."
    yield "\n".join(f"problem at {revision}: {each}" for book in earlier for each in book.problems)
    changed = [
        change
        for old, new in zip(earlier, books, strict=True)
        for change in revisions.changes(old.claims, new.claims)
    ]
    by_step = counts.grouped(changed, lambda change: change.step)
    yield counts.table("changed", by_step, lambda group: {"claims": len(group)})
    if "changed" in arguments.list:
        for step, group in by_step:
            yield "\n".join(listing.entry(c.claim, labels, arguments.context, step) for c in group)


def _lists(books: list[Book], labels: list[Label], arguments: argparse.Namespace) -> Iterator[str]:
    claims = [claim for book in books for claim in book.claims]
    filters: dict[str, Callable[[ClaimData], bool]] = {
        "errata": is_erratum,
        "queries": is_queried,
        "unlabelled": lambda claim: is_raised(claim) and not label_of(claim, labels),
    }
    chosen = {
        name: list(filter(filters[name], claims)) for name in arguments.list if name in filters
    }
    if arguments.proofs:
        holding = list(filter(holds, claims))
        drawn = min(arguments.proofs, len(holding))
        chosen["proofs"] = random.Random(arguments.seed).sample(holding, drawn)
    for name, listed in chosen.items():
        entries = (listing.entry(claim, labels, arguments.context) for claim in listed)
        yield "\n".join([f"{name}: {len(listed)}", *entries])


def _sections(arguments: argparse.Namespace) -> Iterator[str]:
    labels = read_labels(arguments.labels)
    known_lists = list(map(known.read_list, arguments.known))
    doubtful = known.read_list(arguments.doubtful).faults if arguments.doubtful else []
    books = _books(arguments)
    if arguments.save:
        results.save(books, arguments.save)
    yield from _counts(books, labels, arguments.totals)
    yield "\n".join(first_repairs.report(books, labels, "repairs" in arguments.list))
    if "edits" in arguments.list:
        yield "\n".join(first_repairs.edits(books, labels))
    yield from _trials(books, arguments)
    for each in known_lists:
        yield from known.report(each, books, doubtful, "missed" in arguments.list)
    if arguments.since:
        yield from _since(books, labels, arguments)
    yield from _lists(books, labels, arguments)


def main(argv: Sequence[str] | None = None) -> None:
    try:
        for section in filter(None, _sections(_parse(argv))):
            print(section, end="\n\n", flush=True)
    except (DeriveError, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
