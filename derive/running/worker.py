"""A worker process: jobs come as JSON lines on standard input, and outcomes go back the same way."""

from __future__ import annotations

import gc
import json
import os
import signal
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

from derive.basics import limits
from derive.basics.places import engine_digest
from derive.reading.scans.means import MEANS, Means
from derive.running.beacon import Beacon
from derive.running.guard import TimeGuard
from derive.running.jobs import Job
from derive.running.perform import perform
from derive.running.watching import watching

_PR_SET_PDEATHSIG = 1


def _limit_memory() -> None:
    if sys.platform != "win32":
        import resource

        hard = resource.getrlimit(resource.RLIMIT_DATA)[1]
        if hard == resource.RLIM_INFINITY or hard > limits.WORKER_BYTES:
            resource.setrlimit(resource.RLIMIT_DATA, (limits.WORKER_BYTES, hard))


def _end_with(parent: int) -> None:
    """A supervisor that is killed outright cannot stop its worker."""
    if sys.platform == "linux":
        # The kernel does it, so it also works while native code holds the interpreter.
        with suppress(ImportError, OSError, AttributeError):
            import ctypes

            ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    if sys.platform != "win32":
        threading.Thread(target=watch, daemon=True).start()


def main() -> None:
    _end_with(int(sys.argv[2]))
    # What a check file prints must not get into the protocol, nor may it read from it.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb", buffering=0)
    os.dup2(2, 1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    sys.setrecursionlimit(4_000)
    sys.set_int_max_str_digits(0)
    gc.freeze()
    # Of a book's objects, more than nine in ten stay to its end, and a search finds little.
    gc.set_threshold(3_000_000, 50, 100)
    gc.enable()
    _limit_memory()

    beacon = Beacon(sys.argv[3])
    with suppress(OSError):
        os.unlink(sys.argv[3])
    guard, engine = TimeGuard(beacon.show), engine_digest()
    for line in requests:
        # Not after the reply, since most workers are then ended.
        gc.collect()
        request = json.loads(line)
        job = Job(**request["job"])
        guard.seconds, guard.skipped, guard.intervened = job.seconds, request["skipped"], False
        cache = request["page_cache"]
        MEANS.set(Means(request["all_cores"], Path(cache) if cache else None, beacon.show_pages))
        with watching(runs_code=job.path.endswith(".py")) as seen:
            outcome = perform(job, guard, request["cores"])
        beacon.show_pages(0, 0)
        with suppress(OSError):
            sys.stdout.flush()
        is_sound = not guard.intervened and not any(work.problems for work in outcome.works)
        reply = {
            "works": [work.to_json() for work in outcome.works],
            "inputs": seen.inputs([job.path, *outcome.inputs]),
            "repeatable": is_sound and seen.is_complete,
            "engine": engine,
            "spent": seen.leaves_state,
        }
        with os.fdopen(os.dup(replies.fileno()), "wb") as buffered:
            buffered.write(json.dumps(reply).encode() + b"\n")
        del outcome, reply
    os._exit(0)
