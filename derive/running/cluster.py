"""The same jobs on Dask distributed. Its workers need Derive, and the files under the same paths."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import asdict
from typing import Any

from derive.basics.places import engine_digest
from derive.errors import DeriveError
from derive.running.inputs import state
from derive.running.jobs import Job
from derive.running.supervisor import Reply, failed

#: How long to wait for the first worker, and for one to come back after the last is lost.
_SECONDS_TO_START = 60
_SECONDS_TO_RETURN = 15
_OTHER_DERIVE = "has another Derive than this one, or none; install the same on every worker"


def _task() -> Callable[[str, dict[str, Any] | None], Reply | None]:
    """A nested function travels by value, so it also runs where Derive is another, or absent."""

    def task(engine: str, fields: dict[str, Any] | None) -> Reply | None:
        try:
            from derive.basics.places import engine_digest
            from derive.running.supervisor import run_remotely
        except ImportError:
            return None
        if engine_digest() != engine:
            return None
        return run_remotely(fields) if fields else {}

    return task


def _vetted(job: Job, reply: Reply | None) -> Reply:
    # Derive may have been replaced on disk since the Dask worker started, so the reply says too.
    if reply is None or reply.get("engine", engine_digest()) != engine_digest():
        return failed(job, f"a Dask worker {_OTHER_DERIVE}")
    for path, copy in reply.pop("copies").items():
        if copy != state("read", path):
            return failed(job, f"{path} is not the same on the Dask worker as here")
    return reply


class _Cluster:
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._lock = threading.Lock()
        self._empty_since: float | None = None
        self._is_lost = False

    def _look_for_workers(self) -> None:
        with self._lock:
            if self._is_lost or self._client.nthreads():
                self._empty_since = None
            elif self._empty_since is None:
                self._empty_since = time.monotonic()
                _tell_of_wait(f"{self._address} has lost its last worker", _SECONDS_TO_RETURN)
            else:
                self._is_lost = time.monotonic() - self._empty_since > _SECONDS_TO_RETURN

    def run(self, job: Job) -> Reply:
        try:
            future = self._client.submit(
                _task(), engine_digest(), asdict(job), pure=False, retries=1
            )
            while not self._is_lost:
                try:
                    return _vetted(job, future.result(timeout=1))
                except TimeoutError:
                    self._look_for_workers()
        except Exception as error:  # Dask raises whatever the lost worker or connection did.
            return failed(job, f"the cluster failed on it ({type(error).__name__}: {error})")
        return failed(job, f"the cluster at {self._address} has no worker left")


def _tell_of_wait(cause: str, seconds: float) -> None:
    print(f"note: {cause}; waiting {seconds:g} s for one", file=sys.stderr)


def connect(address: str, jobs: int | None, stack: ExitStack) -> tuple[Callable[[Job], Reply], int]:
    """A function that runs one job on the cluster, and how many to keep in flight."""
    try:
        from distributed import Client
    except ImportError:
        raise DeriveError(
            '--scheduler needs the extra "cluster": pip install ".[cluster]" in a checkout'
        ) from None
    try:
        client = stack.enter_context(Client(address, timeout=10, set_as_default=False))
        if not client.nthreads():
            _tell_of_wait(f"{address} has no worker", _SECONDS_TO_START)
            client.wait_for_workers(1, timeout=_SECONDS_TO_START)
        answers = client.run(_task(), engine_digest(), None, on_error="ignore")
        threads = sum(client.nthreads().values())
    except (OSError, ValueError, RuntimeError) as error:
        raise DeriveError(
            f"no Dask scheduler with a worker answers at {address}: {error}"
        ) from None
    for worker in (worker for worker, answer in answers.items() if answer is None):
        raise DeriveError(f"the Dask worker {worker} {_OTHER_DERIVE}")
    return _Cluster(client, address).run, jobs or min(2 * threads or 1, 256)
