"""What each command does. Each gives the exit status."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from dataclasses import replace
from importlib import import_module
from pathlib import Path

from derive.claims import Work
from derive.errors import DeriveError
from derive.files import save
from derive.reports.safe import visible
from derive.reports.totals import Totals
from derive.running.api import audit
from derive.running.config import LISTS, SETTINGS, Options, checked_list, configured

_WRITERS = {"json": "json_report", "sarif": "sarif", "junit": "junit", "github": "github"}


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


def _watched(works: Iterable[Work], totals: Totals) -> Iterator[Work]:
    """Count each work, and tell of its problems on standard error."""
    for work in works:
        totals.add(work)
        for problem in work.problems:
            print(f"error: {visible(problem)}", file=sys.stderr)
        yield work


def _emit(text: str, output: str | None, inputs: Iterable[str]) -> None:
    data = text.encode(errors="replace")
    if output in (None, "-"):
        sys.stdout.buffer.write(data)
    elif output and any(os.path.realpath(output) == os.path.realpath(name) for name in inputs):
        raise DeriveError(f"{output} is one of the documents; name another output file")
    elif output:
        save(Path(output), data)


def check(arguments: Namespace) -> int:
    if arguments.accept and arguments.bundled:
        raise DeriveError(
            "--accept records errata in a project of your own, not in the bundled works"
        )
    totals = Totals()
    works = _watched(
        audit(arguments.paths, arguments.bundled, _options(arguments), arguments.accept), totals
    )
    if arguments.format == "text":
        from derive.reports import terminal

        terminal.write(works, totals, sys.stdout, arguments.verbose)
    else:
        import_module(f"derive.reports.{_WRITERS[arguments.format]}").write(
            works, totals, sys.stdout
        )
    if arguments.format not in ("text", "github"):
        for note in totals.notes:
            print(f"note: {visible(note)}", file=sys.stderr)
    if totals.checked_nothing:
        print(f"error: nothing could be checked: {totals.why_nothing()}", file=sys.stderr)
    return totals.status


def explain(arguments: Namespace) -> int:
    from derive.places import bundled_root
    from derive.reports.explain import explanation
    from derive.running.project import find_jobs

    name, paths = arguments.id.partition("/")[0], arguments.paths
    options = _options(arguments, details=True)
    if not paths:
        here = Path("transcriptions").is_dir() and not arguments.bundled
        jobs = [
            *(find_jobs([], False, options)[0] if here else []),
            *find_jobs([], True, options)[0],
        ]
        job = next((job for job in jobs if job.work == name), None)
        loose = [
            f"{name}{suffix}" for suffix in (".md", ".tex") if Path(f"{name}{suffix}").is_file()
        ]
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
        paths = [job.path if inside else job.shown] if job else loose[:1]
    for work in _watched(audit(paths, False, replace(options, details=True)), Totals()):
        for claim in work.claims:
            if claim.id == arguments.id:
                print(explanation(claim, work))
                return 0
    raise DeriveError(
        f"there is no claim {arguments.id!r}; `derive check --format json` lists the ids"
    )


def transcribe(arguments: Namespace) -> int:
    from derive.reading.text import load
    from derive.reports.module import module_source

    path = Path(arguments.path)
    text = load(path, "", _defaults(path), _overrides(arguments), everything=True)
    _emit(module_source(text), arguments.output, [arguments.path])
    for problem in text.document.problems:
        print(f"error: {visible(problem)}", file=sys.stderr)
    return 2 if text.document.problems else 0


def _defaults(path: Path) -> dict[str, str]:
    return {key: value for key, value in configured(path.parent).items() if key in SETTINGS}


def _detailed(arguments: Namespace) -> tuple[list[Work], int]:
    totals = Totals()
    works = list(
        _watched(
            audit(arguments.paths, arguments.bundled, _options(arguments, details=True)), totals
        )
    )
    works = [work for work in works if work.details]
    if not works:
        raise DeriveError("nothing was written, because nothing could be read")
    return works, 2 if totals.problems else 0


def latex(arguments: Namespace) -> int:
    from derive.reports.latex import document

    works, status = _detailed(arguments)
    text = document(
        works, errata_only=arguments.errata_only, fragment=arguments.fragment, steps=arguments.steps
    )
    _emit(text, arguments.output, [work.file for work in works])
    return status


def report(arguments: Namespace) -> int:
    from derive.reports.html import page

    works, status = _detailed(arguments)
    _emit(page(works), arguments.output, [work.file for work in works])
    return status


def fix(arguments: Namespace) -> int:
    from derive.fixing import fix_work
    from derive.places import bundled_root

    if arguments.write and arguments.bundled:
        raise DeriveError("--write changes your own documents, not the bundled works")
    totals = Totals()
    for work in _watched(audit(arguments.paths, arguments.bundled, _options(arguments)), totals):
        try:
            fix_work(
                work,
                bundled_root() if arguments.bundled and not Path(work.file).exists() else Path(),
                arguments.write,
                arguments.encoding or _defaults(Path(work.file)).get("encoding"),
            )
        except DeriveError as error:
            print(f"error: {visible(str(error))}", file=sys.stderr)
            totals.problems += 1
    return 2 if totals.problems else 0


def init(arguments: Namespace) -> int:
    from derive.scaffold import start_project

    path = Path(arguments.path)
    for created in start_project(path, Path(), _defaults(path), _overrides(arguments)):
        print(f"created {visible(str(created))}")
    print("next: run `derive check`, then describe the symbols and fill in the check file")
    return 0
