"""Which documents and check files a command line means."""

from __future__ import annotations

import os
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from derive import limits
from derive.errors import DeriveError
from derive.places import DOCUMENT_SUFFIXES, bundled_root
from derive.running.config import Options, configured

_INPUT = re.compile(r"^[^%\n]*?\\(?:input|include)\b\s*\{?\s*([^\s{}]+)", re.M)


@dataclass(frozen=True)
class Job:
    """All that a worker needs, as plain data. `path` is a document, or a check file if it ends in
    .py.
    """

    path: str
    shown: str
    work: str
    #: The folder of accepted errata, and the stem of their file ("" for each work's own name).
    accepted: list[str]
    defaults: dict[str, str] = field(default_factory=dict)
    overrides: dict[str, str] = field(default_factory=dict)
    digits: int = 50
    seconds: float = limits.SECONDS_PER_CLAIM
    details: bool = False


def _project(root: Path) -> list[Path]:
    checks = [
        path
        for path in sorted((root / "checks").glob("*.py"))
        if not path.name.startswith(("_", "."))
    ]
    covered = {path.stem for path in checks}
    loose = [path for path in _documents(root / "transcriptions") if path.stem not in covered]
    return sorted([*checks, *loose], key=lambda path: path.stem)


def _documents(folder: Path) -> list[Path]:
    """A file that another \\input's is part of that one, and no document of its own."""
    from derive.reading.encodings import SCAN_SUFFIXES

    found, scans = [], []
    for parent, folders, names in os.walk(
        folder, onerror=lambda error: found.append(Path(error.filename, "*.md"))
    ):
        folders[:] = sorted(
            name for name in folders if not name.startswith(".") and name != "node_modules"
        )
        for path in (Path(parent, name) for name in sorted(names) if not name.startswith(".")):
            if path.suffix.lower() in DOCUMENT_SUFFIXES:
                found.append(path)
            elif path.suffix.lower() in SCAN_SUFFIXES:
                scans.append(path)
    included = {each for path in found if path.suffix.lower() == ".tex" for each in _inputs(path)}
    return (
        [path for path in found if os.path.normpath(path.with_suffix("")) not in included]
        or found
        or scans[:1]
    )


def _inputs(path: Path) -> Iterator[str]:
    from derive.reading.encodings import read_text

    try:
        text = read_text(path)[0]
    except DeriveError:
        return
    for name in _INPUT.findall(text) if "\\in" in text else ():
        target = os.path.normpath(path.parent / name.removesuffix(".tex"))
        if ".." not in Path(name).parts and target != os.path.normpath(path.with_suffix("")):
            yield target


def _expand(argument: str) -> list[tuple[Path, str]]:
    """The files that an argument means, each with the name of its work."""
    path = Path(argument)
    if not path.is_dir():
        files = [path]
    elif path.resolve() == Path.cwd().resolve() and (path / "transcriptions").is_dir():
        files = _project(path)
    elif path.resolve().name == "checks" and (path.parent / "transcriptions").is_dir():
        files = [each for each in _project(path.parent) if each.suffix == ".py"]
    else:
        return [
            (_with_check(each), each.relative_to(path).with_suffix("").as_posix())
            for each in _documents(path)
        ]
    return [(_with_check(each), each.stem) for each in files]


def _with_check(path: Path) -> Path:
    """A transcription of the project here goes with its check file. No other folder's code is run."""
    check = Path("checks", f"{path.stem}.py")
    return (
        check
        if path.absolute().parent.resolve() == Path("transcriptions").resolve() and check.is_file()
        else path
    )


def _accepted(path: Path) -> list[str]:
    path = Path(os.path.abspath(path))
    if path.suffix == ".py":
        return [str(path.parent), ""]
    if path.parent.name == "transcriptions":
        return [str(path.parent.parent / "checks"), path.stem]
    here = Path.cwd()
    return [
        str(here / "checks"),
        "-".join(path.relative_to(here).parts) if path.is_relative_to(here) else path.name,
    ]


def find_jobs(paths: Sequence[str], bundled: bool, options: Options) -> tuple[list[Job], list[str]]:
    """The jobs, and a message for each argument that gave none."""
    entries: list[tuple[Path, str, str]] = []
    problems = []
    if bundled:
        entries += [
            (path, path.relative_to(bundled_root()).as_posix(), path.stem)
            for path in _project(bundled_root())
        ]
    elif not paths and not Path("transcriptions").is_dir():
        raise DeriveError(
            "there is no project here (no transcriptions/ folder). Name a document, use "
            "--bundled, or start one with `derive init`"
        )
    for argument in paths or ([] if bundled else ["."]):
        files = _expand(argument)
        entries += [(path, str(path), work) for path, work in files]
        if not files:
            problems.append(f"{argument}: no Markdown or LaTeX document is in it")
    entries = list({os.path.abspath(entry[0]): entry for entry in entries}.values())
    uses = Counter(work for _, _, work in entries)
    jobs = []
    for path, shown, work in entries:
        try:
            defaults = {} if bundled and shown != str(path) else dict(configured(path.parent))
        except DeriveError as error:
            problems += [] if str(error) in problems else [str(error)]
            defaults = {}
        digits = int(defaults.pop("precision", 50))
        jobs.append(
            Job(
                os.path.abspath(path),
                shown,
                work if uses[work] == 1 else Path(shown).as_posix(),
                _accepted(path),
                defaults,
                options.overrides,
                options.precision or digits,
                options.time_limit or limits.SECONDS_PER_CLAIM,
                options.details,
            )
        )
    return jobs, problems
