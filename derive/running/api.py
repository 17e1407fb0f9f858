"""An audit from start to end: find the jobs, run them, and hold them against the accepted errata."""

from __future__ import annotations

import os
from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from derive import accepted
from derive.claims import Claim, Work
from derive.decisions.files import Decisions, choices
from derive.errors import DeriveError
from derive.running.config import Options, settings_files
from derive.running.project import Job, select
from derive.running.runner import run


def _owner(job: Job, work: Work, earlier: list[Work]) -> accepted.Owner:
    within = os.path.relpath(work.file, os.path.dirname(job.shown) or ".")
    document = os.path.join(os.path.dirname(job.path), within)
    check = Path(job.path)
    try:
        document = os.path.relpath(document, os.path.dirname(job.accepted[0]))
    except ValueError:  # It is on another drive.
        document = os.path.normpath(document)
    is_another = check.suffix == ".py" and check.stem != work.name
    return accepted.Owner(
        Path(document).as_posix(),
        f"{check.parent.name}/{check.name}" if is_another else "",
        1 + sum(each.file == work.file for each in earlier),
    )


def _hold_against_accepted(job: Job, work: Work, earlier: list[Work], accept: bool) -> Path | None:
    if not job.accepted:
        return None
    folder, stem = Path(job.accepted[0]), job.accepted[1] or work.name
    owner, to_write = _owner(job, work, earlier), accept and not work.problems
    try:
        path = accepted.file_for(folder, stem, owner, work, to_write)
        if to_write:
            accepted.record(path, owner, work)
        accepted.review(path, work)
    except DeriveError as error:
        work.problems.append(str(error))
        return None
    return path


def _as_decided(results: list[tuple[Job, list[Work]]], options: Options) -> list[Work]:
    """Corrections are typeset by the workers, so a work with decisions goes back to one."""
    chosen = [(replace(job, choices=choices(found)), found) for job, found in results]
    pending = [(job, found) for job, found in chosen if job.choices]
    if pending:
        with closing(run([job for job, _ in pending], options)) as again:
            for (_, found), (_, edited, _) in zip(pending, again, strict=True):
                for work, new in zip(found, edited, strict=False):
                    work.claims, work.details = new.claims, new.details
                    work.problems += [each for each in new.problems if each not in work.problems]
    return [work for _, found in results for work in found]


def audit(
    paths: Sequence[str],
    bundled: bool,
    options: Options,
    accept: bool = False,
    read: set[str] | None = None,
    decisions: Decisions | None = None,
) -> Generator[Work]:
    """Raises DeriveError at once if there is nothing to run; later problems come inside the works.

    Every file that the audit depends on is added to `read`.
    """
    selection = select(paths, bundled, options)
    inputs = set() if read is None else read
    inputs.update(selection.others, (job.path for job in selection.jobs))
    decided = decisions or Decisions()
    problems, notes = decided.open(job.shown for job in selection.jobs)
    selection.problems += problems
    selection.notes += notes
    inputs.update(map(str, decided.files))

    def works() -> Generator[Work]:
        if selection.problems or selection.notes:
            yield Work("", "", problems=selection.problems, notes=selection.notes)
        edited: list[tuple[Job, list[Work]]] = []
        with closing(run(selection.jobs, options)) as results:
            for job, found, files in results:
                inputs.update(files, map(str, settings_files(Path(job.path).parent)))
                for index, work in enumerate(found):
                    if path := _hold_against_accepted(job, work, found[:index], accept):
                        inputs.add(str(path))
                    decided.mark(work)
                if options.details and decided.is_binding and decided.files:
                    edited.append((job, found))
                else:
                    yield from found
        yield from _as_decided(edited, options)
        if unused := decided.unused():
            yield Work("", "", notes=unused)

    return works()


def check(
    *paths: str | os.PathLike[str],
    bundled: bool = False,
    decisions: str | os.PathLike[str] | None = None,
) -> list[Claim]:
    """Every claim of the documents, folders or check files; with none, of the project here.

    Raises DeriveError if something could not be checked.
    """
    decided = Decisions(None if decisions is None else os.fspath(decisions))
    works = list(audit([os.fspath(path) for path in paths], bundled, Options(), decisions=decided))
    if problems := [problem for work in works for problem in work.problems]:
        raise DeriveError("\n".join(problems))
    return [claim for work in works for claim in work.claims]
