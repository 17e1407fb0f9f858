"""What each command does. Each gives the exit status."""

from __future__ import annotations

import shlex
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from importlib import import_module
from pathlib import Path

from derive.basics.files import STANDARD_INPUT, save, standard_input
from derive.basics.places import bundled_root
from derive.claims import Work
from derive.decisions.files import Decisions
from derive.errors import DeriveError
from derive.reports.safe import visible
from derive.reports.totals import Totals, counted
from derive.running.api import audit, audit_drafts, same_arguments
from derive.running.config import LISTS, SETTINGS, Options, checked_list, configured, settings_files
from derive.running.jobs import Job
from derive.running.outputs import is_own_output, refuse_to_destroy
from derive.running.project import documents_named, select

_WRITERS = {
    "json": "json_report",
    "sarif": "sarif",
    "junit": "junit",
    "github": "github",
    "csv": "spreadsheet",
}


def _overrides(arguments: Namespace) -> dict[str, str]:
    overrides = {
        key: getattr(arguments, key) for key in SETTINGS if getattr(arguments, key) is not None
    }
    overrides |= {key: checked_list(key, overrides[key]) for key in LISTS if key in overrides}
    if "tolerance" in overrides:
        from derive.reading.notation import checked_setting

        checked_setting("tolerance", overrides["tolerance"])
    return overrides


def _options(arguments: Namespace, details: bool = False) -> Options:
    return Options(
        _overrides(arguments),
        arguments.precision,
        arguments.time_limit,
        arguments.jobs,
        not arguments.no_cache,
        arguments.scheduler,
        details,
    )


def _decisions(arguments: Namespace) -> Decisions:
    is_binding = arguments.command in ("fix", "latex")
    return Decisions(arguments.decisions, not arguments.no_decisions, is_binding)


@contextmanager
def _audited(
    arguments: Namespace,
    totals: Totals,
    details: bool = False,
    read: set[str] | None = None,
    decisions: Decisions | None = None,
    jobs: dict[str, list[Job]] | None = None,
) -> Iterator[Iterator[Work]]:
    """Count each work, and tell of its problems on standard error. No worker outlives the block."""

    def watched(works: Iterable[Work]) -> Iterator[Work]:
        for work in works:
            totals.add(work)
            for problem in work.problems:
                print(f"error: {visible(problem)}", file=sys.stderr)
            yield work

    options, accept = _options(arguments, details), getattr(arguments, "accept", False)
    decided = decisions or _decisions(arguments)
    with closing(
        audit(arguments.paths, arguments.bundled, options, accept, read, decided, jobs)
    ) as works:
        yield watched(works)


def _tell(notes: Iterable[str]) -> None:
    for note in notes:
        print(f"note: {visible(note)}", file=sys.stderr)


def _emit(text: str, output: str | None, named: Iterable[str], read: Iterable[str]) -> None:
    data = text.encode(errors="replace")
    if output in (None, "-"):
        sys.stdout.buffer.write(data)
    elif output:
        refuse_to_destroy(output, named, read)
        save(Path(output), data)
    else:
        raise DeriveError("-o needs the name of a file")


def check(arguments: Namespace) -> int:
    if arguments.accept and arguments.bundled:
        raise DeriveError(
            "--accept records errata in a project of your own, not in the bundled works"
        )
    if arguments.accept and "-" in arguments.paths:
        raise DeriveError("--accept records the errata of a file, not of standard input")
    totals = Totals()
    with _audited(arguments, totals) as works:
        if arguments.format == "text":
            from derive.reports.listings import terminal

            terminal.write(works, totals, sys.stdout, arguments.verbose)
        else:
            writer = import_module(f"derive.reports.listings.{_WRITERS[arguments.format]}")
            writer.write(works, totals, sys.stdout)
    if arguments.format not in ("text", "github"):
        _tell(totals.notes)
    if totals.checked_nothing:
        print(f"error: nothing could be checked: {totals.why_nothing()}", file=sys.stderr)
    return totals.status


def explain(arguments: Namespace) -> int:
    from derive.reports.explain import explanation

    name, paths = arguments.id.partition("/")[0], arguments.paths
    options = _options(arguments, details=True)
    if not paths:
        here = Path("transcriptions").is_dir() and not arguments.bundled
        jobs = [
            *(select([], False, options).jobs if here else []),
            *select([], True, options).jobs,
        ]
        job = next((job for job in jobs if job.work == name), None)
        loose = documents_named(arguments.id)
        if job is None and not loose:
            raise DeriveError(
                f"no work {name!r} is in the project here or bundled; give the document too: "
                f"derive explain ID PATH"
            )
        inside = (
            job is not None
            and Path(job.path).is_relative_to(bundled_root())
            and not Path(job.shown).exists()
        )
        paths = [job.path if inside else job.shown] if job else loose
    arguments.paths, arguments.bundled = paths, False
    totals = Totals()
    with _audited(arguments, totals, details=True) as works:
        for work in works:
            for claim in work.claims:
                if claim.id == arguments.id:
                    _tell(totals.notes)
                    print(explanation(claim, work))
                    return 0
    raise DeriveError(
        f"there is no claim {arguments.id!r}; `derive check --format json` lists the ids"
    )


def transcribe(arguments: Namespace) -> int:
    from derive.reading.text import load
    from derive.reports.module import module_source

    is_piped, named = arguments.path == "-", Path(arguments.path)
    path, shown = (standard_input(), STANDARD_INPUT) if is_piped else (named, "")
    text = load(path, shown, _defaults(named), _overrides(arguments), everything=True)
    read = [*text.document.inputs, *map(str, settings_files(named.parent))]
    _emit(module_source(text), arguments.output, [arguments.path], read)
    for problem in text.document.problems:
        print(f"error: {visible(problem)}", file=sys.stderr)
    return 2 if text.document.problems else 0


def _defaults(path: Path) -> dict[str, str]:
    return {key: value for key, value in configured(path.parent).items() if key in SETTINGS}


def _publish(
    arguments: Namespace,
    write: Callable[[list[Work]], str],
    read: set[str] | None = None,
    decisions: Decisions | None = None,
) -> int:
    """`write` may add to `read` the files that it opens itself."""
    totals, read = Totals(), set[str]() if read is None else read
    with _audited(arguments, totals, details=True, read=read, decisions=decisions) as found:
        works = [work for work in found if work.details]
    _tell(totals.notes)
    if not works:
        raise DeriveError("nothing was written, because nothing could be read")
    _emit(write(works), arguments.output, arguments.paths, read)
    return 2 if totals.problems else 0


def latex(arguments: Namespace) -> int:
    from derive.fixing.history import corrections_made
    from derive.reports.latex import document

    layout = {key: getattr(arguments, key) for key in ("errata_only", "fragment", "steps")}
    decisions = _decisions(arguments)

    def write(works: list[Work]) -> str:
        for work in works:
            work.details["made"] = corrections_made(work, _root(arguments, work), decisions)
        return document(works, **layout)

    return _publish(arguments, write, decisions=decisions)


def report(arguments: Namespace) -> int:
    from derive.reports.desk.scans import crop_scans
    from derive.reports.html import page

    read: set[str] = set()

    def write(works: list[Work]) -> str:
        scans = crop_scans(works)
        _tell(scans.notes)
        read.update(scans.read)
        return page(works, scans.crops)

    return _publish(arguments, write, read)


def tables(arguments: Namespace) -> int:
    from derive.reports.saved_tables import FINDINGS, files_of

    if arguments.output in ("", "-"):
        raise DeriveError("-o needs the name of a folder")
    totals, folder = Totals(), Path(arguments.output)
    with _audited(arguments, totals, details=True) as works:
        files = files_of(work for work in works if work.details)
    _tell(totals.notes)
    if not files:
        raise DeriveError("nothing was written, because no table with numbers was found")
    # A saved table is soon edited by hand, so none is replaced.
    for name, data in files.items():
        if (path := folder / name).is_symlink() or (path.exists() and path.read_bytes() != data):
            raise DeriveError(f"{path} is there already, and differs; name another folder")
    for name, data in files.items():
        save(folder / name, data)
    saved = counted(len(files) - 1, "table")
    print(visible(f"saved {saved} in {folder}; {folder / FINDINGS} lists their faults"))
    return 2 if totals.problems else 0


def _root(arguments: Namespace, work: Work) -> Path:
    """The folder from which the work names its files."""
    return bundled_root() if arguments.bundled and not Path(work.file).exists() else Path()


def _report_command(arguments: Namespace) -> str:
    """For the same documents, read in the same way."""
    same = same_arguments(
        arguments.paths, arguments.bundled, _options(arguments), arguments.decisions
    )
    words = ["derive", "report", *same, *["--no-decisions"] * arguments.no_decisions]
    pages = (Path(f"{'derive-' * count}report.html") for count in range(9))
    page = next((each for each in pages if not each.exists() or is_own_output(each)), "review.html")
    return shlex.join([*words, "-o", str(page)])


def fix(arguments: Namespace) -> int:
    from derive.fixing.gathering import Findings
    from derive.fixing.mending import mend
    from derive.fixing.planning import plans

    if arguments.write and arguments.bundled:
        raise DeriveError("--write changes your own documents, not the bundled works")
    if arguments.write and "-" in arguments.paths:
        raise DeriveError("--write changes a file, not standard input")
    totals, findings, jobs = Totals(), Findings(), dict[str, list[Job]]()
    decisions = _decisions(arguments)
    # Nothing is written until all is read, since two books may share a chapter.
    with _audited(arguments, totals, decisions=decisions, jobs=jobs) as works:
        for work in works:
            findings.add(work, _root(arguments, work), bool(decisions.files))
    _tell(totals.notes)
    check_again = partial(audit_drafts, jobs, _options(arguments))
    is_decided, is_any_left = bool(decisions.files), False
    for plan in plans(findings, check_again, arguments.keep_print, is_decided):
        try:
            mend(plan, arguments.write, is_decided)
        except DeriveError as error:
            print(f"error: {visible(str(error))}", file=sys.stderr)
            totals.problems += 1
        is_any_left |= any(not claim.decision for claim in plan.file.errata.values()) and (
            len(plan.made) < len(plan.file.errata)
        )
    if is_any_left and "-" not in arguments.paths:
        _tell([f"to decide the rest, run `{_report_command(arguments)}` and open the page"])
    if arguments.write and not findings.files and not totals.problems:
        _tell(["there is no erratum to repair"])
    return 2 if totals.problems else 0


def init(arguments: Namespace) -> int:
    from derive.running.scaffold import start_project

    path = Path(arguments.path)
    for created in start_project(path, Path(), _defaults(path), _overrides(arguments)):
        print(f"created {visible(str(created))}")
    print("next: run `derive check`, then describe the symbols and fill in the check file")
    return 0


def formulas(arguments: Namespace) -> int:
    if arguments.rederive:
        if arguments.words:
            raise DeriveError("--rederive derives all the standard formulas, and takes no words")
        from derive.reports.stored_results import rederived

        sys.stdout.write(rederived())
        return 0
    from derive.reports.formulas import listing, matching

    found = matching(arguments.words)
    if not found:
        words = " ".join(arguments.words)
        raise DeriveError(f"no standard formula matches “{words}”; `derive formulas` lists them")
    sys.stdout.write(listing(found))
    return 0
