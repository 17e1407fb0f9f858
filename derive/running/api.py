"""An audit from start to end: find the jobs, run them, and hold them against the accepted errata."""

from __future__ import annotations

import os
from collections.abc import Generator, Iterable, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from itertools import zip_longest
from pathlib import Path

from derive.claims import Claim, Work
from derive.decisions import accepted
from derive.decisions.files import Decisions, choices
from derive.errors import DeriveError
from derive.running.config import Options, settings_files
from derive.running.jobs import Job
from derive.running.project import select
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


def _is_typed(claim: Claim) -> bool:
    """Its correction is none of Derive's repairs, and has yet to be judged."""
    return claim.chosen_repair is not None and claim.chosen is None


def _take_typed(work: Work, decided: Work) -> None:
    """Add each typed correction, as it was judged in `decided`, to the repairs of its claim."""
    repairs = {claim.id: claim.repairs for claim in decided.claims}
    for claim in filter(_is_typed, work.claims):
        repair, place = next(iter(repairs.get(claim.id, [])), None), f"{claim.file}:{claim.line}"
        claim.chosen_repair = repair.wording if repair else None
        if repair is None:
            why = (
                "is empty or the same as the print"
                if claim.id in repairs
                else "could not be judged"
            )
            work.notes.append(f"{place}: the typed correction {why}, so nothing is corrected")
        elif not claim.chosen:
            claim.suggestions.append(repair)
            if work.details and claim.id in work.details["claims"]:
                typeset = decided.details["claims"].get(claim.id, {}).get("repairs", [])
                work.details["claims"][claim.id]["typed"] = next(iter(typeset), "")
            if repair.doubt:
                work.notes.append(
                    f"{place}: the typed correction “{' '.join(repair.latex.split())}” counts, "
                    f"though Derive cannot bear it out: {repair.doubt}"
                )


def _as_decided(
    results: list[tuple[Job, list[Work]]], options: Options, is_edition: bool
) -> list[Work]:
    """Corrections are judged and typeset by the workers, so a work with decisions goes back to one."""
    chosen = [(replace(job, choices=choices(found)), found) for job, found in results]
    pending = [(job, found) for job, found in chosen if job.choices]
    if pending:
        with closing(run([job for job, _ in pending], options)) as again:
            for (_, found), (_, edited, _) in zip(pending, again, strict=True):
                for work, new in zip_longest(found, edited[: len(found)], fillvalue=Work("", "")):
                    _take_typed(work, new)
                    work.problems += [each for each in new.problems if each not in work.problems]
                    if is_edition:
                        _take_edition(work, new)
    return [work for _, found in results for work in found]


def _take_edition(work: Work, decided: Work) -> None:
    marked = {claim.id: claim for claim in work.claims}
    for claim in decided.claims:
        if old := marked.get(claim.id):
            claim.decision, claim.chosen_repair = old.decision, old.chosen_repair
            claim.note = old.note
    work.claims, work.details = decided.claims, decided.details


def same_arguments(
    paths: Sequence[str], bundled: bool, options: Options, named: str | None
) -> list[str]:
    """Those with which another command finds the same claims and decisions."""
    settings = {**options.overrides, "precision": options.precision, "decisions": named}
    flags = [f"--{key}={value}" for key, value in settings.items() if value]
    return [*paths, *["--bundled"] * bundled, *flags]


def audit(
    paths: Sequence[str],
    bundled: bool,
    options: Options,
    accept: bool = False,
    read: set[str] | None = None,
    decisions: Decisions | None = None,
    jobs: dict[str, list[Job]] | None = None,
) -> Generator[Work]:
    """Raises DeriveError at once if there is nothing to run; later problems come inside the works.

    Every file that the audit depends on is added to `read`, and each job to `jobs`, under the
    names of its works.
    """
    selection = select(paths, bundled, options)
    inputs = set() if read is None else read
    inputs.update(selection.others, (job.path for job in selection.jobs))
    decided = decisions or Decisions()
    problems, notes = decided.open((job.shown for job in selection.jobs), paths)
    selection.problems += problems
    selection.notes += notes
    inputs.update(map(str, decided.files))
    next_step = {
        "file": str(decided.place_to_save([job.shown for job in selection.jobs] or ["."])),
        "arguments": same_arguments(paths, bundled, options, decided.named),
    }

    def works() -> Generator[Work]:
        if selection.problems or selection.notes:
            yield Work("", "", problems=selection.problems, notes=selection.notes)
        edited: list[tuple[Job, list[Work]]] = []
        is_edition = options.details and decided.is_binding and bool(decided.files)
        with closing(run(selection.jobs, options)) as results:
            for job, found, files in results:
                inputs.update(files, map(str, settings_files(Path(job.path).parent)))
                for index, work in enumerate(found):
                    if path := _hold_against_accepted(job, work, found[:index], accept):
                        inputs.add(str(path))
                    decided.mark(work)
                    if work.details:
                        work.details["next"] = next_step
                    if jobs is not None:
                        jobs.setdefault(work.name, []).append(job)
                if is_edition:
                    edited.append((job, found))
                elif any(_is_typed(claim) for work in found for claim in work.claims):
                    yield from _as_decided([(job, found)], options, is_edition=False)
                else:
                    yield from found
        yield from _as_decided(edited, options, is_edition=True)
        if unused := decided.unused():
            yield Work("", "", notes=unused)

    return works()


def audit_drafts(
    jobs: Mapping[str, list[Job]], options: Options, names: Iterable[str], drafts: dict[str, str]
) -> list[Claim]:
    """The claims that the named works would have, if the files at these paths had these texts."""
    own = {job.path: replace(job, drafts=drafts) for name in names for job in jobs[name]}
    with closing(run(list(own.values()), options)) as results:
        return [claim for _, works, _ in results for work in works for claim in work.claims]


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
