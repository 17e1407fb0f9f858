"""Which documents and check files a command line means."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath

from derive.basics import limits, places
from derive.basics.files import STANDARD_INPUT, clear_leftovers, is_same_file, standard_input
from derive.basics.places import bundled_root
from derive.decisions.accepted import SUFFIX as ACCEPTED
from derive.decisions.entries import is_decisions_file
from derive.errors import DeriveError
from derive.reading.formats import DOCUMENT_SUFFIXES, is_document
from derive.running.config import Options, configured
from derive.running.folders import note_on, parts_of_books, search
from derive.running.jobs import Job


@dataclass
class Selection:
    jobs: list[Job] = field(default_factory=list)
    #: A message for each argument that gave no job.
    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    #: Documents that have no job of their own, such as the chapters of a book.
    others: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class _Entry:
    path: Path
    shown: str
    work: str
    #: A file of a newer format yields its work's name to any other, so that ids stay as they were.
    yields: bool = False
    is_bundled: bool = False


def _is_markdown_or_latex(path: Path) -> bool:
    return path.suffix.lower() in places.DOCUMENT_SUFFIXES


def _checks(root: Path) -> list[Path]:
    paths = sorted((root / "checks").glob("*.py"))
    return [path for path in paths if not path.name.startswith(("_", "."))]


def _transcription_of(check: Path, documents: Sequence[Path]) -> Path | None:
    """Of the documents with a check file's name, the one that its Audit takes."""
    namesakes = [path for path in documents if path.stem == check.stem]
    direct = [path for path in namesakes if path.parent.name == "transcriptions"]
    return min(direct or namesakes, key=_rank) if direct or len(namesakes) == 1 else None


def _rank(path: Path) -> tuple[bool, bool, int]:
    suffix = path.suffix.lower()
    order = (*DOCUMENT_SUFFIXES, suffix).index(suffix)
    return not _is_markdown_or_latex(path), suffix != path.suffix, order


def _named_by(fronts: Sequence[Path]) -> Iterator[Path]:
    """What is wrong with a file of front matter is told when its job runs."""
    for front in fronts:
        from derive.reading.formats.in_place import InPlace

        with suppress(DeriveError):
            yield InPlace.at(front, str(front)).path


def _project(root: Path, passed: dict[Path, str], covered: list[Path]) -> list[_Entry]:
    checks, found = _checks(root), search(root / "transcriptions")
    fronts = [path for path in found.passed if places.is_front_matter(path)]
    if not (found.documents or fronts or checks):
        found.take_scans()
    passed |= {path: why for path, why in found.passed.items() if path not in fronts}
    stems, fronted = {check.stem for check in checks}, {front.stem for front in fronts}
    # A spreadsheet that is a check file's only transcription is read through it.
    for stem in stems - fronted - {path.stem for path in found.documents}:
        with suppress(DeriveError):
            passed.pop(places.find_transcription(stem, [root]), None)
    in_place = [*_named_by(fronts)]
    own = {_transcription_of(c, found.documents) for c in checks if c.stem not in fronted}
    own |= {path for path in found.documents if any(is_same_file(path, p) for p in in_place)}
    covered += filter(None, [*own, *in_place])
    loose = [path for path in found.documents if path not in own]
    unchecked = [front for front in fronts if front.stem not in stems]
    files = sorted(
        [*checks, *unchecked, *loose],
        key=lambda path: path.stem,
    )
    return [
        _Entry(
            path,
            str(path),
            path.stem,
            path in loose and (path.stem in stems or not _is_markdown_or_latex(path)),
        )
        for path in files
    ]


def _expand(argument: str, passed: dict[Path, str], covered: list[Path]) -> list[_Entry]:
    """The files that an argument means. What it leaves out, or to a check file, is added to those."""
    path = Path(argument)
    if argument == "-":
        return [_Entry(standard_input(), STANDARD_INPUT, "stdin")]
    if is_decisions_file(path):
        raise DeriveError(f"{argument} holds decisions, and is no document; give it as --decisions")
    if not os.path.isdir(path):
        return [_Entry(each := _with_check(path), str(each), path.stem)]
    if path.resolve() == Path.cwd().resolve() and (path / "transcriptions").is_dir():
        return _project(path, passed, covered)
    if path.resolve().name == "checks" and (path.parent / "transcriptions").is_dir():
        return [_Entry(each, str(each), each.stem) for each in _checks(path.parent)]
    found = search(path)
    if not found.documents:
        found.take_scans()
    passed |= found.passed
    covered += [each for each in found.documents if _with_check(each) != each]
    return [
        _Entry(
            checked := _with_check(each),
            str(checked),
            _work_in(path, each),
            not _is_markdown_or_latex(each),
        )
        for document in found.documents
        for each in _as_accepted(document)
    ]


def _as_accepted(document: Path) -> list[Path]:
    """Pages of HTML whose errata are accepted one by one stay works of their own, with their ids."""
    pages = sorted(document.glob("*.*htm*")) if document.is_dir() else []
    files = (Path(folder, name + ACCEPTED) for folder, name in map(_accepted, pages))
    return pages if any(map(Path.is_file, files)) else [document]


def _work_in(folder: Path, document: Path) -> str:
    if document == folder:
        return folder.resolve().name or "book"
    within = document.relative_to(folder)
    return (within if document.is_dir() else within.with_suffix("")).as_posix()


def _with_check(path: Path) -> Path:
    """A transcription of the project here goes with its check file. No other folder's code is run."""
    check = Path("checks", f"{path.stem}.py")
    if path.absolute().parent.resolve() != Path("transcriptions").resolve() or not check.is_file():
        return path
    namesakes = [each for each in path.parent.iterdir() if each.suffix.lower() in DOCUMENT_SUFFIXES]
    is_another = path in namesakes and _transcription_of(check, namesakes) != path
    return path if is_another else check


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


def _named(entries: list[_Entry]) -> list[_Entry]:
    """Works that would share a name are named by their paths."""
    uses = Counter(entry.work for entry in entries)
    prior = Counter(entry.work for entry in entries if not entry.yields)
    return [
        entry
        if (uses if entry.yields else prior)[entry.work] == 1
        else replace(entry, work=Path(entry.shown).as_posix())
        for entry in entries
    ]


def _job(entry: _Entry, options: Options, problems: list[str]) -> Job:
    is_piped = entry.shown == STANDARD_INPUT
    try:
        folder = Path() if is_piped else entry.path if entry.path.is_dir() else entry.path.parent
        defaults = {} if entry.is_bundled else dict(configured(folder))
    except DeriveError as error:
        problems += [] if str(error) in problems else [str(error)]
        defaults = {}
    digits = int(defaults.pop("precision", 50))
    return Job(
        os.path.abspath(entry.path),
        entry.shown,
        entry.work,
        [] if is_piped else _accepted(entry.path),
        defaults,
        options.overrides,
        options.precision or digits,
        options.time_limit or limits.SECONDS_PER_CLAIM,
        options.details,
    )


def select(paths: Sequence[str], bundled: bool, options: Options) -> Selection:
    selection, entries, passed, covered = Selection(), [], dict[Path, str](), list[Path]()
    if bundled:
        entries += [
            replace(entry, shown=entry.path.relative_to(bundled_root()).as_posix(), is_bundled=True)
            for entry in _project(bundled_root(), {}, [])
        ]
    elif not paths and not Path("transcriptions").is_dir():
        raise DeriveError(
            "there is no project here (no transcriptions/ folder). Name a document, use "
            "--bundled, or start one with `derive init`"
        )
    for argument in paths or ([] if bundled else ["."]):
        found = _expand(argument, passed, covered)
        entries += found
        if not found:
            selection.problems.append(f"{argument}: no document that Derive reads is in it")
    by_path = {os.path.abspath(entry.path): entry for entry in entries}
    documents = [*covered, *(entry.path for entry in by_path.values())]
    parts = parts_of_books(documents) if len(documents) + len(passed) > 1 else set()
    selection.jobs = [
        _job(entry, options, selection.problems)
        for entry in _named(list(by_path.values()))
        if os.path.realpath(entry.path) not in parts
    ]
    written = [*covered, *map(Path, parts), *passed, *(e.path for e in entries if not e.is_bundled)]
    folders = {os.path.dirname(os.path.realpath(path)) for path in written}
    folders |= {os.path.realpath(name) for name in (".", "checks")}
    kept = [note for folder in sorted(folders) for note in clear_leftovers(Path(folder))]
    passed = {
        path: why
        for path, why in passed.items()
        if os.path.abspath(path) not in by_path and os.path.lexists(path)
    }
    selection.notes = [*kept, *note_on(passed, parts)]
    selection.others = [*parts, *map(str, covered), *(str(p) for p in passed if is_document(p))]
    return selection


def documents_named(claim_id: str) -> list[str]:
    """The documents under the current folder that could have given a claim this id."""
    works = [str(work) for work in PurePosixPath(claim_id).parents if work.name]
    scans = [f"{work}{suffix}" for work in works for suffix in (*places.READ_AS_SCANS, "")]
    names = [f"{work}{suffix}" for work in works for suffix in ("", *DOCUMENT_SUFFIXES)]
    capitals = [f"{work}{suffix.upper()}" for work in works for suffix in DOCUMENT_SUFFIXES]
    texts = [n for n in (*names, *capitals) if os.path.isfile(n) and is_document(Path(n))]
    return (texts or [name for name in scans if os.path.exists(name)])[:1]
