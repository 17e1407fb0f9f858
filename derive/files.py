"""Write a file whole or not at all."""

from __future__ import annotations

import os
import shutil
from pathlib import Path

from derive.errors import DeriveError


def write_atomically(path: Path, data: bytes) -> None:
    """Through a symbolic link, and keeping the permissions of a file that is there."""
    target = Path(os.path.realpath(path))
    if target.exists() and not target.is_file():
        target.write_bytes(data)
        return
    temporary = target.with_name(f".{target.name}.{os.urandom(4).hex()}.tmp")
    try:
        with temporary.open("xb") as file:
            file.write(data)
        if target.exists():
            shutil.copymode(target, temporary)
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)


def save(path: Path, data: bytes) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, data)
    except OSError as error:
        raise DeriveError(f"{path}: cannot be written: {error.strerror}") from None
