"""Plant misprints in the bundled works: python -m benchmarks.planted"""

from __future__ import annotations

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from benchmarks.planting import KINDS, Score, Subject
from derive.claims import HOLDS
from derive.places import bundled_root, find_transcription
from derive.running.config import Options
from derive.running.perform import run_check_file
from derive.running.project import Job, find_jobs

LINES_APART = 30


def subject(job: Job) -> Subject:
    ((_, plan),), problems, _ = run_check_file(job)
    if problems:
        raise RuntimeError(problems[0])
    return Subject(find_transcription(job.work, [bundled_root()]), plan)


def measure(share: float, seed: int, job: Job) -> Score:
    work = subject(job)
    return work.measure(
        round(share * sum(c.verdict in HOLDS for c in work.clean.claims)), seed, LINES_APART
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--share", type=float, default=1, help="misprints for each claim that holds"
    )
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--misses", action="store_true", help="list what was missed or not restored"
    )
    arguments = parser.parse_args()
    jobs, total = find_jobs([], True, Options())[0], Score()
    with ProcessPoolExecutor() as pool:
        for job, score in zip(
            jobs, pool.map(partial(measure, arguments.share, arguments.seed), jobs), strict=True
        ):
            print(f"{job.work}: {score.line()}")
            total.add(score)
    print(*(f"{kind}: {total.line(kind)}" for kind in KINDS), f"all: {total.line()}", sep="\n")
    if arguments.misses:
        print(*total.misses, sep="\n")


if __name__ == "__main__":
    main()
