"""Plant misprints in the bundled works: python -m benchmarks.planted [WORK ...] [--share 0.2]"""

from __future__ import annotations

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from benchmarks import counts, listing
from benchmarks.planting import KINDS, plant
from benchmarks.results import Planted, holds
from benchmarks.subject import Subject
from derive.basics.places import bundled_root, find_transcription
from derive.running.config import Options
from derive.running.jobs import Job
from derive.running.perform import run_check_file
from derive.running.project import select

LINES_APART = 30


def subject(job: Job) -> Subject:
    ((_, plan),), problems, _ = run_check_file(job)
    if problems:
        raise RuntimeError(problems[0])
    return Subject(find_transcription(job.work, [bundled_root()]), plan)


def measure(share: float, seed: int, job: Job) -> list[Planted]:
    work = subject(job)
    return plant(work, round(share * sum(map(holds, work.clean.claims))), seed, LINES_APART)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("works", nargs="*", metavar="WORK", help="the start of a name; default all")
    parser.add_argument("--jobs", type=int, help="works at a time; default one for each core")
    parser.add_argument(
        "--share", type=float, default=1, help="misprints for each claim that holds"
    )
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--misses", action="store_true", help="list what was missed or not restored"
    )
    arguments = parser.parse_args()
    jobs = select([], True, Options()).jobs
    for name in arguments.works:
        if not any(job.work.startswith(name) for job in jobs):
            parser.error(f"no work begins with {name!r}: {', '.join(job.work for job in jobs)}")
    jobs = [job for job in jobs if job.work.startswith(tuple(arguments.works) or "")]
    with ProcessPoolExecutor(arguments.jobs) as pool:
        results = list(pool.map(partial(measure, arguments.share, arguments.seed), jobs))
    planted = [each for result in results for each in result]
    by_work = [(job.work, result) for job, result in zip(jobs, results, strict=True)]
    by_kind = [(kind, [each for each in planted if each.kind == kind]) for kind in KINDS]
    for title, groups in (("work", by_work), ("kind", by_kind)):
        print(counts.table(title, groups, counts.count_planted), end="\n\n")
    if arguments.misses:
        print(*listing.misses(planted, repairs_too=True), sep="\n")


if __name__ == "__main__":
    main()
