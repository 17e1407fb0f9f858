"""Write a file whole or not at all, and parse TOML with a message for its faults."""

from __future__ import annotations

import os
import re
import shutil
from pathlib import Path
from typing import Any

from derive.errors import DeriveError


def parse_toml(text: str, shown: str) -> dict[str, Any]:
    import tomllib

    try:
        return tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        line = re.search(r"line (\d+)", str(error))
        raise DeriveError(f"{shown}:{line[1] if line else 1}: not valid TOML: {error}") from None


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
