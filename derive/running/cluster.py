"""The same jobs on Dask distributed. Its workers need Derive, and the files under the same paths."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import ExitStack

from derive.errors import DeriveError
from derive.running.project import Job
from derive.running.supervisor import Reply, failed, run_once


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
        client.wait_for_workers(1, timeout=60)
    except (OSError, ValueError, RuntimeError) as error:
        raise DeriveError(
            f"no Dask scheduler with a worker answers at {address}: {error}"
        ) from None

    def run(job: Job) -> Reply:
        try:
            reply: Reply = client.submit(run_once, job, pure=False, retries=1).result()
        except Exception as error:  # Dask raises whatever the lost worker or connection did.
            return failed(job, f"the cluster failed on it ({type(error).__name__}: {error})")
        return reply

    return run, jobs or min(2 * sum(client.nthreads().values()), 256)
