"""Write a file whole or not at all; read standard input and TOML with a message for a fault."""

from __future__ import annotations

import atexit
import os
import re
import shutil
import sys
from functools import cache
from pathlib import Path
from typing import Any

from derive import limits
from derive.errors import DeriveError

#: What places call standard input.
STANDARD_INPUT = "<stdin>"


@cache
def standard_input() -> Path:
    """A copy in a private folder, for as long as this process lives."""
    import tempfile

    if sys.stdin is None:
        raise DeriveError("standard input is closed")
    try:
        data = sys.stdin.buffer.read(limits.FILE_BYTES + 1)
        folder = tempfile.mkdtemp(prefix="derive-")
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
        is_epub = b"META-INF/container.xml" in data
        suffix = (".epub" if is_epub else ".docx") if data.startswith(b"PK\x03\x04") else ""
        path = Path(folder, f"stdin{suffix}")
        path.write_bytes(data)
    except OSError as error:
        raise DeriveError(f"{STANDARD_INPUT}: cannot be read: {error.strerror}") from None
    return path


def parse_toml(text: str, shown: str) -> dict[str, Any]:
    import tomllib

    try:
        return tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        line = re.search(r"line (\d+)", str(error))
        raise DeriveError(f"{shown}:{line[1] if line else 1}: not valid TOML: {error}") from None


def is_same_file(first: str | Path, second: str | Path) -> bool:
    """Under any name: through a symbolic link, a hard link, or another spelling."""
    try:
        return os.path.samefile(first, second)
    except (OSError, ValueError):
        return False


def _takes_the_place_of(temporary: Path, target: Path) -> bool:
    """Give it the target's owner, permissions and attributes. False if a rename would lose any."""
    old, new = target.stat(), temporary.stat()
    is_replaceable = old.st_nlink == 1
    if sys.platform != "win32" and (old.st_uid, old.st_gid) != (new.st_uid, new.st_gid):
        try:
            os.chown(temporary, old.st_uid, old.st_gid)
        except OSError:
            is_replaceable = False
    shutil.copystat(target, temporary)
    return is_replaceable


def _overwrite(target: Path, data: bytes) -> None:
    """In place. After a failure or a signal the old bytes go back, into room that they had."""
    with target.open("r+b", buffering=0) as file:

        def put(content: bytes) -> None:
            file.seek(0)
            while file.tell() < len(content):
                file.write(memoryview(content)[file.tell() :])
            file.truncate()

        old = file.readall()
        try:
            put(data)
        except BaseException:
            put(old)
            raise


def write_atomically(path: Path, data: bytes) -> None:
    """Through a symbolic link. A file that is there keeps its owner, permissions and hard links."""
    if path.exists() and not path.is_file():
        path.write_bytes(data)
        return
    target = Path(os.path.realpath(path))
    if target.exists() and not os.access(target.parent, os.W_OK):
        _overwrite(target, data)
        return
    temporary = target.with_name(f".derive-{os.urandom(4).hex()}.tmp")
    try:
        # Also where the file is then overwritten: the copy shows that there is room, and it
        # survives if the process is killed halfway.
        with temporary.open("xb") as file:
            is_replaceable = not target.exists() or _takes_the_place_of(temporary, target)
            file.write(data)
        if is_replaceable:
            temporary.replace(target)
        else:
            _overwrite(target, data)
    finally:
        temporary.unlink(missing_ok=True)


def save(path: Path, data: bytes) -> None:
    try:
        if path.exists() and not os.access(path, os.W_OK):
            raise DeriveError(f"{path}: cannot be written: it is read-only")
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, data)
    except OSError as error:
        raise DeriveError(f"{path}: cannot be written: {error.strerror}") from None
