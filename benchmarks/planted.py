"""Plant misprints in the bundled works: python -m benchmarks.planted [WORK ...] [--share 0.2]"""

from __future__ import annotations

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from benchmarks import counts, listing, unaided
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


def measure_unaided(has_symbols: bool, job: Job) -> unaided.Unaided:
    return unaided.unaided(subject(job), has_symbols)


def _report_unaided(jobs: list[Job], arguments: argparse.Namespace) -> None:
    with ProcessPoolExecutor(arguments.jobs) as pool:
        results = list(pool.map(partial(measure_unaided, not arguments.no_symbols), jobs))
    by_work = [(job.work, [result]) for job, result in zip(jobs, results, strict=True)]
    print(counts.table("work", by_work, unaided.count))
    for result in results if arguments.misses else ():
        for title, claims in (("missed", result.missed), ("other", result.others)):
            for claim in claims:
                print(f"{title}: {claim['id']}: {' '.join(claim['printed'].split())}")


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
    parser.add_argument(
        "--unaided",
        action="store_true",
        help="plant nothing: count the errata that are raised without the check files",
    )
    parser.add_argument(
        "--no-symbols", action="store_true", help="and without the front matter's symbols and units"
    )
    arguments = parser.parse_args()
    if arguments.no_symbols and not arguments.unaided:
        parser.error("--no-symbols needs --unaided")
    jobs = select([], True, Options()).jobs
    for name in arguments.works:
        if not any(job.work.startswith(name) for job in jobs):
            parser.error(f"no work begins with {name!r}: {', '.join(job.work for job in jobs)}")
    jobs = [job for job in jobs if job.work.startswith(tuple(arguments.works) or "")]
    if arguments.unaided:
        _report_unaided(jobs, arguments)
        return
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
