"""What a result depends on, and the state of each such thing."""

from __future__ import annotations

import os
import site
import stat
import sys
from functools import cache
from hashlib import sha256
from pathlib import Path

from derive.basics import limits
from derive.basics.places import READ_AS_SCANS
from derive.decisions.accepted import SUFFIX

#: Under "read", files; under "listed", folders; under "probed", paths that were only looked for;
#: and under "variables", names in the environment.
Inputs = dict[str, list[str]]
_PACKAGE = Path(__file__).parents[1]


@cache
def package_folders() -> tuple[str, ...]:
    folders = (*site.getsitepackages(), site.getusersitepackages())
    # On Windows the environment's own folder is among them, and a project may lie in it.
    return tuple(folder for folder in folders if folder != sys.prefix)


def _is_in(path: str, *folders: str | Path) -> bool:
    return f"{path}{os.sep}".startswith(tuple(os.path.join(folder, "") for folder in folders))


def is_engine(path: str) -> bool:
    """A file of Python or of Derive, whose versions are in every key of the cache."""
    if _is_in(path, _PACKAGE):
        return not _is_in(path, _PACKAGE / "bundled")
    return _is_in(path, os.path.dirname(os.__file__)) and not _is_in(path, *package_folders())


def is_installed(path: str) -> bool:
    return is_engine(path) or _is_in(path, *package_folders())


def stamp(path: str) -> str:
    try:
        status = os.stat(path)
    except OSError:
        return ""
    return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"


def _content(path: str) -> str:
    status = os.stat(path)
    if stat.S_ISDIR(status.st_mode):
        return _listing(path)
    if not stat.S_ISREG(status.st_mode):
        return "no regular file"
    # The scans of one book may come to gigabytes.
    if status.st_size > (2**20 if path.lower().endswith(READ_AS_SCANS) else limits.FILE_BYTES):
        return stamp(path)
    return sha256(Path(path).read_bytes()).hexdigest()


def _listing(path: str) -> str:
    """Without what a run itself leaves in a folder."""
    names = (name for name in os.listdir(path) if not name.endswith((SUFFIX, "__pycache__")))
    return sha256(repr(sorted(names)).encode()).hexdigest()


def _presence(path: str) -> str:
    target = os.readlink(path) if os.path.islink(path) else ""
    return f"{stat.S_IFMT(os.stat(path).st_mode)} {target}"


def _value(variable: str) -> str:
    return sha256(repr(os.environ.get(variable)).encode()).hexdigest()


_STATES = {"read": _content, "listed": _listing, "probed": _presence, "variables": _value}


def state(kind: str, name: str) -> str:
    try:
        return _STATES[kind](name)
    except (OSError, ValueError):
        return ""


def states(inputs: Inputs) -> dict[str, list[str]]:
    return {kind: [state(kind, name) for name in names] for kind, names in inputs.items()}
