"""Audit the same books with another commit of Derive, and find the claims that changed."""

from __future__ import annotations

import hashlib
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Hashable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from benchmarks.library import in_parallel
from benchmarks.results import Book, ClaimData, end_of, file_of, is_queried, reason_of, state_of
from derive.basics.files import save
from derive.errors import DeriveError
from derive.running.cache import folder as cache_folder

REPOSITORY = Path(__file__).resolve().parent.parent
#: From the strictest: a later commit may draw a claim's stretch a little differently.
_PLACES: tuple[Callable[[ClaimData], Hashable], ...] = (
    lambda claim: (claim["offset"], end_of(claim), claim["basis"] == "dimension"),
    lambda claim: claim["offset"],
    end_of,
    lambda claim: claim["line"],
)


class Change(NamedTuple):
    #: The claim as it is now, or as it was if it is gone.
    claim: ClaimData
    #: As "erratum -> unchecked+query".
    step: str


def _git(repository: Path, *arguments: str) -> bytes:
    done = subprocess.run(["git", "-C", str(repository), *arguments], capture_output=True)
    if done.returncode:
        raise DeriveError(f"git {' '.join(arguments)}: {done.stderr.decode().strip()}")
    return done.stdout


def _children_seconds() -> float:
    times = os.times()
    return times.children_user + times.children_system


def _audit(commit: str, checkout: Path, parts: dict[str, list[str]], path: Path) -> Book:
    digest = hashlib.sha256(path.name.encode())
    for file in filter(Path.is_file, (path, *map(Path, parts[str(path)]))):
        digest.update(file.read_bytes())
    kept = cache_folder() / "benchmarks" / commit / f"{digest.hexdigest()}.json"
    if not kept.is_file():
        start = _children_seconds()
        done = subprocess.run(
            [sys.executable, "-m", "derive", "check", "--format", "json", "--no-cache", str(path)],
            cwd=checkout,
            env=os.environ | {"PYTHONPATH": str(checkout)},
            capture_output=True,
        )
        try:
            output = json.loads(done.stdout)
        except ValueError:
            error = done.stderr.decode(errors="replace").strip()
            raise DeriveError(f"{path}: commit {commit[:7]} gave no results: {error}") from None
        output |= {"seconds": _children_seconds() - start, "path": str(path)}
        save(kept, json.dumps(output).encode())
    output = json.loads(kept.read_bytes())
    for claim in output["claims"]:
        # The book may have moved since.
        claim["file"] = str(path) if claim["file"] == output["path"] else claim["file"]
    return Book(
        str(path),
        output["claims"],
        output["seconds"],
        output["problems"],
        output["notes"],
        parts[str(path)],
    )


def unpack(revision: str, folder: str | Path, repository: Path = REPOSITORY) -> None:
    archive = _git(repository, "archive", revision)
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)


def audit_at(
    revision: str, books: list[Book], jobs: int | None, repository: Path = REPOSITORY
) -> list[Book]:
    """The seconds are those of whole commands, with the start of Python."""
    commit = _git(repository, "rev-parse", "--verify", f"{revision}^{{commit}}").decode().strip()
    with tempfile.TemporaryDirectory() as checkout:
        unpack(commit, checkout, repository)
        work = partial(_audit, commit, Path(checkout), {book.path: book.parts for book in books})
        return in_parallel(work, [Path(book.path) for book in books], jobs)


def changes(old: list[ClaimData], new: list[ClaimData]) -> list[Change]:
    """The claims of one book whose verdict or query differs, and those that came or went."""
    found = []
    for place in _PLACES:
        waiting: dict[Hashable, list[ClaimData]] = {}
        for claim in old:
            waiting.setdefault((file_of(claim), place(claim)), []).append(claim)
        unmatched = []
        for claim in new:
            if not (earlier := waiting.get((file_of(claim), place(claim)))):
                unmatched.append(claim)
            elif _differs(before := earlier.pop(0), claim):
                found.append(Change(claim, f"{state_of(before)} -> {state_of(claim)}"))
        old, new = [claim for claims in waiting.values() for claim in claims], unmatched
    found += [Change(claim, f"{state_of(claim)} -> no claim") for claim in old]
    found += [Change(claim, f"no claim -> {state_of(claim)}") for claim in new]
    return sorted(found, key=lambda change: (file_of(change.claim), change.claim["offset"]))


def _differs(old: ClaimData, new: ClaimData) -> bool:
    return state_of(old) != state_of(new) or (is_queried(new) and reason_of(old) != reason_of(new))
