"""An audit from start to end: find the jobs, run them, and hold them against the accepted errata."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence

from derive import accepted
from derive.claims import Claim, Work
from derive.errors import DeriveError
from derive.running.config import Options
from derive.running.project import find_jobs
from derive.running.runner import run


def audit(
    paths: Sequence[str], bundled: bool, options: Options, accept: bool = False
) -> Iterator[Work]:
    """Raises DeriveError at once if there is nothing to run; later problems come inside the works."""
    jobs, problems = find_jobs(paths, bundled, options)

    def works() -> Iterator[Work]:
        if problems:
            yield Work("", "", problems=problems)
        for job, work in run(jobs, options):
            path = accepted.file_for(job.accepted, work)
            try:
                if accept and not work.problems:
                    accepted.record(path, work)
                accepted.review(path, work)
            except DeriveError as error:
                work.problems.append(str(error))
            yield work

    return works()


def check(*paths: str | os.PathLike[str], bundled: bool = False) -> list[Claim]:
    """Every claim of the documents, folders or check files; with none, of the project here.

    Raises DeriveError if something could not be checked.
    """
    works = list(audit([os.fspath(path) for path in paths], bundled, Options()))
    if problems := [problem for work in works for problem in work.problems]:
        raise DeriveError("\n".join(problems))
    return [claim for work in works for claim in work.claims]
