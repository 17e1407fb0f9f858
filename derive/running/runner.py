"""Run jobs side by side, and give their results in the order of the jobs."""

from __future__ import annotations

import os
from collections.abc import Callable, Generator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, closing
from queue import LifoQueue

from derive.basics.files import STANDARD_INPUT
from derive.claims import Work
from derive.running.cache import Entry, folder
from derive.running.config import Options
from derive.running.jobs import Job
from derive.running.progress import Progress
from derive.running.supervisor import ForScans, Reply, Supervisor


def _local(
    count: int, cores_each: int, scans: ForScans, stack: ExitStack
) -> Callable[[Job], Reply]:
    idle: LifoQueue[Supervisor] = LifoQueue()
    for _ in range(count):
        idle.put(supervisor := Supervisor(cores_each, scans))
        stack.callback(supervisor.close)

    def run(job: Job) -> Reply:
        supervisor = idle.get()
        try:
            return supervisor.run(job)
        finally:
            idle.put(supervisor)

    return run


def _size(job: Job) -> int:
    return os.path.getsize(job.path) if os.path.isfile(job.path) else 0


def run(jobs: list[Job], options: Options) -> Generator[tuple[Job, list[Work], list[str]]]:
    """Each job, its works and the files that it read. Only a few results wait at any time, so
    memory does not grow with the number of files.
    """
    cores = (
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    )
    count = max(min(options.jobs or cores, len(jobs)), 1)
    with ExitStack() as stack:
        if options.scheduler:
            from derive.running.cluster import connect

            remote, count = connect(options.scheduler, options.jobs, stack)
        pool = ThreadPoolExecutor(count)
        stack.callback(pool.shutdown, wait=False, cancel_futures=True)
        progress = stack.enter_context(closing(Progress(len(jobs))))
        pages = os.path.abspath(folder() / "pages") if options.cache else ""
        scans = ForScans(options.jobs or cores, pages, progress.show_pages)
        local = _local(count, max((options.jobs or cores) // count, 1), scans, stack)

        def obtain(job: Job) -> Reply:
            # Only this machine has the copy of standard input, and only for this run.
            is_piped = job.shown == STANDARD_INPUT
            entry = Entry(job) if options.cache and not is_piped else None
            reply = entry.load() if entry else None
            if reply is None:
                reply = remote(job) if options.scheduler and not is_piped else local(job)
                if entry:
                    entry.store(reply)
            progress.count_file()
            return reply

        started: dict[int, Future[Reply]] = {}
        window = 2 * count + 4
        for index, job in enumerate(jobs):
            # Large files first, so that none is left to run alone at the end.
            ahead = [i for i in range(index, min(index + window, len(jobs))) if i not in started]
            for i in sorted(ahead, key=lambda i: -_size(jobs[i])):
                started[i] = pool.submit(obtain, jobs[i])
            reply = started.pop(index).result()
            yield job, list(map(Work.from_json, reply["works"])), reply["inputs"].get("read", [])
