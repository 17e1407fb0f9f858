"""Measure Derive on books with no set-up: python -m benchmarks.books FOLDER"""

from __future__ import annotations

import argparse
import re
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from benchmarks.planting import Subject
from derive.claims import FLAGGED, UNDECIDED, Verdict, tally
from derive.running.config import Options
from derive.running.project import find_jobs

LINES_APART = 40
_MARKED = re.compile(r"\\DPtypo\{((?:[^{}]|\{[^{}]*\})*)\}\{((?:[^{}]|\{[^{}]*\})*)\}")


def _proofreaders(book: Subject) -> str:
    """Put back the misprints that Distributed Proofreaders marked in decided claims."""
    decided = {n for c in book.clean.claims if c.basis for n in range(c.line, c.end_line + 1)}
    marks = {
        book.content.count("\n", 0, m.start()) + 1
        for m in _MARKED.finditer(book.content)
        if re.search(r"[\w<>=+-]", m[1] + m[2])
    }
    if not marks & decided:
        return f"{len(marks)} marked misprints, none on the line of a decided claim"
    restored = _MARKED.sub(lambda match: match[1] + "%\n" * match[2].count("\n"), book.content)
    flagged = {
        n
        for c in book.audit(restored).claims
        if c.verdict in FLAGGED
        for n in range(c.line, c.end_line + 1)
    }
    return f"{len(marks)} marked misprints, {len(marks & decided)} on the line of a decided claim, {len(marks & flagged)} flagged"


def measure(arguments: argparse.Namespace, path: Path) -> str:
    book = Subject(path)
    claims = book.clean.claims
    counts = tally(claims)
    decided = sum(claim.verdict not in (*UNDECIDED, Verdict.GIVEN) for claim in claims)
    lines = [
        f"{path.name}: {len(claims)} claims, {decided} decided, "
        f"{counts.get('unread', 0) / max(len(claims), 1):.1%} unread",
        f"  {counts}",
    ]
    for verdict in UNDECIDED:
        reasons = Counter(
            re.sub(r"'[^']{2,}'", "…", claim.reason) for claim in claims if claim.verdict == verdict
        )
        lines += [f"  {verdict} {count}: {reason}" for reason, count in reasons.most_common(3)]
    lines += [
        f"  {c.verdict} in line {c.line}: {' '.join(c.printed.split())[:90]}"
        for c in claims
        if c.verdict in FLAGGED
    ]
    score = book.measure(arguments.plant, arguments.seed, LINES_APART)
    lines += [f"  {score.line()}", f"  {_proofreaders(book)}"]
    return "\n".join(
        lines + [f"  {miss}" for miss in score.misses if arguments.misses and "MISSED" in miss]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder")
    parser.add_argument("--plant", type=int, default=300, help="misprints to plant in each book")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--misses", action="store_true", help="list the planted misprints that were missed"
    )
    arguments = parser.parse_args()
    paths = [Path(job.path) for job in find_jobs([arguments.folder], False, Options())[0]]
    with ProcessPoolExecutor() as pool:
        print(*pool.map(partial(measure, arguments), paths), sep="\n")


if __name__ == "__main__":
    main()
