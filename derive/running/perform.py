"""Do one job in this process: read a document or run a check file, and audit."""

from __future__ import annotations

import os
import sys
from dataclasses import dataclass, field
from pathlib import Path

from derive.basics.places import find_transcription
from derive.claims import Work
from derive.context.plan import Plan
from derive.errors import DeriveError
from derive.judging.guards import Guard
from derive.pipeline import audit_articles, audit_text, unguarded
from derive.reading.places.encodings import DRAFTS
from derive.reading.text import Text, load, load_articles
from derive.running.jobs import Job


@dataclass
class JobResult:
    works: list[Work] = field(default_factory=list)
    #: The files that the results depend on, besides the job's own.
    inputs: list[str] = field(default_factory=list)


def _failure(job: Job, error: BaseException) -> str:
    """An exception in a check file, at the line of that file which led to it."""
    import traceback

    frames = [
        frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename == job.path
    ]
    line = (
        error.lineno
        if isinstance(error, SyntaxError) and not frames
        else frames[-1].lineno
        if frames
        else 1
    )
    return f"{job.shown}:{line}: {error if isinstance(error, DeriveError) else f'{type(error).__name__}: {error}'}"


def run_check_file(job: Job) -> tuple[list[tuple[Text, Plan]], list[str], list[str]]:
    """Its audits, its problems and its notes."""
    import runpy

    from derive.check_files.audit import SESSION, Session

    folder = Path(job.path).parent
    up = (
        ".."
        if folder.name == "checks"
        or (
            not (folder / "transcriptions").is_dir() and (folder.parent / "transcriptions").is_dir()
        )
        else "."
    )
    session = Session(
        (folder / up).resolve(),
        os.path.join(os.path.dirname(job.shown), up),
        job.defaults,
        job.overrides,
    )
    problems, token = [], SESSION.set(session)
    search_path = list(sys.path)
    sys.path.append(str(folder))
    try:
        if not os.path.isfile(job.path):
            raise DeriveError("there is no such file")
        runpy.run_path(job.path, run_name="__main__")
        if not session.audits:
            raise DeriveError("the check file makes no Audit")
        session.note_idle_calls()
    except (Exception, SystemExit) as error:
        problems.append(_failure(job, error))
    finally:
        SESSION.reset(token)
        sys.path[:] = search_path
    notes: list[str] = []
    for messages, calls in ((problems, session.faults), (notes, session.notes)):
        for call, message in calls:
            line = next((line for file, line in call[::-1] if file == job.path), 1)
            messages.append(f"{job.shown}:{line}: {message}")
    if not session.audits:
        try:
            path = find_transcription(Path(job.path).stem, [session.root])
            shown = os.path.normpath(
                os.path.join(session.shown_root, path.relative_to(session.root))
            )
            session.audits.append((load(path, shown, job.defaults, job.overrides), Plan()))
        except DeriveError:
            pass
    return session.audits, list(dict.fromkeys(problems)), list(dict.fromkeys(notes))


def perform(job: Job, guard: Guard = unguarded, cores: int = 1) -> JobResult:
    outcome, problems, notes = JobResult(), list[str](), list[str]()
    token = DRAFTS.set(job.drafts)
    try:
        if job.path.endswith(".py"):
            audits, problems, notes = run_check_file(job)
            for text, plan in audits:
                outcome.inputs += text.document.inputs
                outcome.works.append(
                    audit_text(text, plan, job.digits, guard, job.details, job.choices)
                )
        else:
            texts = load_articles(Path(job.path), job.shown, job.work, job.defaults, job.overrides)
            outcome.inputs += texts[0].document.inputs
            outcome.works.append(
                audit_articles(texts, job.digits, guard, job.details, job.choices, cores)
            )
    except DeriveError as error:
        problems.append(str(error) if str(error).startswith(job.shown) else f"{job.shown}: {error}")
    finally:
        DRAFTS.reset(token)
    if encoding := (job.defaults | job.overrides).get("encoding"):
        for work in outcome.works:
            work.conventions["encoding"] = [encoding, "set"]
    outcome.works = outcome.works or [Work(job.work, job.shown)]
    outcome.works[0].problems += problems
    outcome.works[0].notes += notes
    return outcome
