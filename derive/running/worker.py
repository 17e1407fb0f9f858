"""A worker process: jobs come as JSON lines on standard input, and outcomes go back the same way."""

from __future__ import annotations

import gc
import json
import os
import sys
from typing import Any

from derive import limits
from derive.running.guard import TimeGuard
from derive.running.perform import perform
from derive.running.project import Job


def _limit_memory() -> None:
    if sys.platform != "win32":
        import resource

        hard = resource.getrlimit(resource.RLIMIT_DATA)[1]
        if hard == resource.RLIM_INFINITY or hard > limits.WORKER_BYTES:
            resource.setrlimit(resource.RLIMIT_DATA, (limits.WORKER_BYTES, hard))


def main() -> None:
    # What a check file prints must not get into the protocol, nor may it read from it.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb", buffering=0)
    os.dup2(2, 1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    sys.setrecursionlimit(4_000)
    sys.set_int_max_str_digits(0)
    gc.set_threshold(100_000, 50, 100)
    _limit_memory()
    opened: list[str] = []

    def note_opened(event: str, args: tuple[Any, ...]) -> None:
        if event == "open" and isinstance(args[0], str | os.PathLike):
            opened.append(os.path.abspath(args[0]))

    def announce(key: str) -> None:
        replies.write(b"@" + key.encode(errors="replace").replace(b"\n", b" ") + b"\n")

    guard, hooked = TimeGuard(announce), False
    for line in requests:
        request = json.loads(line)
        job = Job(**request["job"])
        if job.path.endswith(".py") and not hooked:
            # A check file's results depend on whatever it reads.
            sys.addaudithook(note_opened)
            hooked = True
        guard.seconds, guard.skipped, guard.intervened = job.seconds, request["skipped"], False
        opened.clear()
        outcome = perform(job, guard)
        announce("")
        installed = (sys.prefix, sys.base_prefix, "/proc", "/dev", "/sys")
        inputs = {
            *outcome.inputs,
            *(p for p in opened if not p.startswith(installed) and ".pyc" not in p),
        }
        reply = {
            "works": [work.to_json() for work in outcome.works],
            "inputs": sorted(inputs),
            "repeatable": not guard.intervened and not any(work.problems for work in outcome.works),
        }
        with os.fdopen(os.dup(replies.fileno()), "wb") as buffered:
            buffered.write(json.dumps(reply).encode() + b"\n")
        del outcome, reply
        sys.stdout.flush()
        gc.collect()
    os._exit(0)
