"""Run jobs in a worker process that can be killed, and run them again without the claim that hung.

Process pools limit the time of a whole task; here the limit is on one claim inside the task.
"""

from __future__ import annotations

import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack, closing, suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import IO, Any

from derive.basics import limits
from derive.basics.places import READ_AS_SCANS
from derive.claims import Work
from derive.running.beacon import Beacon
from derive.running.guard import overrun
from derive.running.inputs import is_installed, state
from derive.running.jobs import Job

Reply = dict[str, Any]
_MOST_RESTARTS = 20
#: Wall time beyond the limit, in which the worker's own guard may still act.
_GRACE = 2.0
#: Imports make no garbage, so the collector waits for them.
_START = (
    "import gc, sys; gc.disable(); sys.path.append(sys.argv[1]); "
    "from derive.running.worker import main; main()"
)


def _remove(path: str) -> None:
    """The worker does so as soon as it can, lest a supervisor that is killed leave the file."""
    with suppress(OSError):
        os.unlink(path)


@dataclass(frozen=True)
class ForScans:
    #: A scan takes them all: the files beside it are done long before it is.
    cores: int
    cache: str = ""
    #: Is told the job, how many of its pages are read, and of how many.
    progress: Callable[[Job, int, int], object] = lambda job, done, total: None


class Supervisor:
    def __init__(self, cores: int = 1, scans: ForScans | None = None) -> None:
        self._cores, self._scans = cores, scans or ForScans(cores)
        self._process: subprocess.Popen[bytes] | None = None
        self._replies: SimpleQueue[bytes] = SimpleQueue()
        self._beacon: Beacon | None = None
        self._files = ExitStack()
        self._closed = False
        #: `close` comes from another thread, and must not miss a worker that is starting.
        self._lock = threading.Lock()

    def _start(self) -> subprocess.Popen[bytes]:
        # -P keeps the folder under audit off the import path.
        home = str(Path(__file__).resolve().parents[2])
        self._files.close()
        handle, path = tempfile.mkstemp(prefix="derive-")
        os.close(handle)
        self._files.callback(_remove, path)
        self._beacon = Beacon(path)
        command = [sys.executable, "-P", "-c", _START, home, str(os.getpid()), path]
        # The matrices are small, and numpy's idle threads would spin on every core.
        environment = {"OPENBLAS_NUM_THREADS": "1"} | dict(os.environ, PYTHONHASHSEED="0")
        process = subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=environment,
            start_new_session=True,
        )
        self._replies = SimpleQueue()
        threading.Thread(
            target=self._listen, args=(process.stdout, self._replies), daemon=True
        ).start()
        return process

    def _listen(self, stream: IO[bytes], replies: SimpleQueue[bytes]) -> None:
        with stream:
            for line in stream:
                if line.endswith(b"\n"):
                    replies.put(line)
        replies.put(b"")

    def _stop(self) -> int | None:
        with self._lock:
            process, self._process = self._process, None
            if process is None:
                return None
            if sys.platform != "win32":
                # The worker leads a group, which holds whatever a check file has started.
                with suppress(OSError):
                    os.killpg(process.pid, signal.SIGKILL)
            process.kill()
            status = process.wait()
        with suppress(OSError):
            assert process.stdin
            process.stdin.close()
        return status

    def close(self) -> None:
        self._closed = True
        self._stop()
        self._files.close()

    def _attempt(self, job: Job, skipped: dict[str, str]) -> bytes | None:
        """The reply; empty if the worker died, and None if it overran."""
        with self._lock:
            if self._closed:
                return b""
            process = self._process = self._process or self._start()
        assert process.stdin and self._beacon
        shown, since = self._beacon.read(), time.monotonic()
        with suppress(OSError, ValueError):
            request = {"job": asdict(job), "skipped": skipped, "cores": self._cores}
            request |= {"all_cores": self._scans.cores, "page_cache": self._scans.cache}
            process.stdin.write(json.dumps(request).encode() + b"\n")
            process.stdin.flush()
        while True:
            try:
                return self._replies.get(timeout=0.2)
            except Empty:
                if (now := self._beacon.read()) != shown:
                    shown, since = now, time.monotonic()
                    self._scans.progress(job, *self._beacon.read_pages())
                limit = job.seconds + _GRACE if shown[1] else limits.SECONDS_PER_FILE_SETUP
                if time.monotonic() - since > limit:
                    return None

    def run(self, job: Job) -> Reply:
        skipped: dict[str, str] = {}
        crashed: list[str] = []
        cause = "it was interrupted"
        while len(skipped) <= _MOST_RESTARTS and not self._closed:
            try:
                line = self._attempt(job, skipped)
            except OSError as error:
                return failed(job, f"no worker could be started: {error.strerror}")
            finally:
                self._scans.progress(job, 0, 0)
            if line:
                reply: Reply = json.loads(line)
                _place_crashes(reply, job, crashed)
                if reply.pop("spent"):
                    self._stop()
                return reply
            status, key = self._stop(), self._beacon.read()[1] if self._beacon else ""
            cause = (
                f"the worker crashed with status {status}"
                if line == b""
                else "it ran into a time limit"
            )
            if line == b"" and not key and job.path.lower().endswith(READ_AS_SCANS):
                cause += f"; it is damaged, or needs more than {limits.WORKER_BYTES >> 30} GiB"
            if not key or key in skipped:
                break
            skipped[key] = overrun(job.seconds) if line is None else cause
            crashed += [] if line is None else [key]
        return failed(job, cause)


def failed(job: Job, cause: str) -> Reply:
    work = Work(job.work, job.shown, problems=[f"{job.shown}:1: not checked: {cause}"])
    return {"works": [work.to_json()], "inputs": {}, "repeatable": False}


def _place_crashes(reply: Reply, job: Job, crashed: list[str]) -> None:
    for key in crashed:
        name = "/" + key.rpartition(" ")[2]
        claims = (
            claim
            for work in reply["works"]
            for claim in work["claims"]
            if claim["id"].endswith(name)
        )
        place = next((f"{claim['file']}:{claim['line']}" for claim in claims), f"{job.shown}:1")
        reply["works"][0]["problems"].append(
            f"{place}: the worker crashed on this claim; the rest was checked"
        )
        reply["repeatable"] = False


def run_remotely(fields: dict[str, Any]) -> Reply:
    """One job on a machine of a cluster. The reply says what its copies of the files hold."""
    with closing(Supervisor()) as supervisor:
        reply = supervisor.run(Job(**fields))
    paths = [path for path in reply["inputs"].get("read", []) if not is_installed(path)]
    return reply | {"copies": {path: state("read", path) for path in paths}}
