"""Write a file whole or not at all; read standard input and TOML with a message for a fault."""

from __future__ import annotations

import atexit
import os
import re
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any, BinaryIO

from derive.basics import limits
from derive.errors import DeriveError

#: What places call standard input.
STANDARD_INPUT = "<stdin>"
_LEFTOVER = re.compile(r"\.derive-[0-9a-f]{8}\.tmp|(?P<target>.+)\.derive-[0-9a-f]{8}\.new", re.S)
#: Where there are no locks, only its age shows that a file's writer is gone.
_LONGEST_WRITE_SECONDS = 600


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


def _lock(descriptor: int, is_writer: bool) -> bool | None:
    """False if a writer has it, None if there are no locks here. It ends with its process."""
    if sys.platform == "win32":
        return None
    import fcntl

    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX if is_writer else fcntl.LOCK_SH | fcntl.LOCK_NB)
    except OSError as error:
        return False if isinstance(error, BlockingIOError) else None
    return True


@contextmanager
def _new_copy(folder: Path) -> Iterator[tuple[Path, BinaryIO]]:
    """A temporary file, which stays locked as this process's own even once it is closed."""
    while True:
        path = folder / f".derive-{os.urandom(4).hex()}.tmp"
        with ExitStack() as stack:
            file = stack.enter_context(path.open("xb"))
            stack.callback(path.unlink, missing_ok=True)
            stack.callback(file.close)
            if _lock(file.fileno(), is_writer=True):
                stack.callback(os.close, os.dup(file.fileno()))
            # Another run may have cleared it before it was locked.
            if path.exists():
                yield path, file
                return


def clear_leftovers(folder: Path) -> list[str]:
    """Remove what killed writes left. A note for each copy that stays, as the only whole one."""
    names, notes = [], []
    with suppress(OSError, ValueError):
        names = os.listdir(folder)
    for found in filter(
        None, map(_LEFTOVER.fullmatch, sorted(n for n in names if ".derive-" in n))
    ):
        path = folder / found[0]
        if path.is_symlink() or not path.is_file():
            continue
        with suppress(OSError), path.open("rb") as file:
            is_free = _lock(file.fileno(), is_writer=False)
            if is_free is None:
                is_free = time.time() - path.stat().st_mtime > _LONGEST_WRITE_SECONDS
                file.close()
            target = folder / (found["target"] or "")
            is_spare = not found["target"] or (
                target.is_file() and target.read_bytes() == path.read_bytes()
            )
            if is_free and is_spare:
                path.unlink()
            elif is_free:
                notes.append(
                    f"{target} may be half written, since a write was killed. Its whole new text "
                    f"is in {path.name}: copy that over it, or delete that"
                )
    return notes


def write_atomically(path: Path, data: bytes) -> None:
    """Through a symbolic link. A file that is there keeps its owner, permissions and hard links."""
    if path.exists() and not path.is_file():
        path.write_bytes(data)
        return
    target = Path(os.path.realpath(path))
    if target.exists() and not os.access(target.parent, os.W_OK):
        _overwrite(target, data)
        return
    clear_leftovers(target.parent)
    with _new_copy(target.parent) as (temporary, file):
        with file:
            is_replaceable = not target.exists() or _takes_the_place_of(temporary, target)
            file.write(data)
        if is_replaceable:
            temporary.replace(target)
            return
        # The copy shows that there is room. Under this name it outlives a kill halfway.
        old, stem = target.read_bytes(), os.fsdecode(os.fsencode(target.name)[:200])
        whole = temporary.replace(target.with_name(f"{stem}{temporary.stem}.new"))
        try:
            _overwrite(target, data)
        finally:
            if target.read_bytes() in (old, data):
                whole.unlink()


def _seal(key: str, body: bytes) -> bytes:
    return sha256(key.encode() + body).hexdigest().encode()


def load_sealed(path: Path, key: str) -> bytes | None:
    """An entry of a cache; None if it is missing, damaged or was stored under another key."""
    with suppress(OSError):
        seal, _, body = path.read_bytes().partition(b"\n")
        if seal == _seal(key, body):
            return body
    return None


def store_sealed(path: Path, key: str, body: bytes) -> None:
    """A cache that cannot be written is done without."""
    with suppress(OSError):
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        write_atomically(path, _seal(key, body) + b"\n" + body)


def save(path: Path, data: bytes) -> None:
    try:
        if path.exists() and not os.access(path, os.W_OK):
            raise DeriveError(f"{path}: cannot be written: it is read-only")
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, data)
    except OSError as error:
        raise DeriveError(f"{path}: cannot be written: {error.strerror}") from None
