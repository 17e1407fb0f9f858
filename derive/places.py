"""Where a project keeps its transcriptions, and which Derive this is."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from hashlib import sha256
from pathlib import Path

from derive.errors import DeriveError

DOCUMENT_SUFFIXES = (".md", ".markdown", ".mmd", ".tex", ".ltx", ".latex")


def bundled_root() -> Path:
    """A wheel carries the works inside the package; a checkout has them beside it."""
    package = Path(__file__).resolve().parent
    return package / "bundled" if (package / "bundled").is_dir() else package.parent


def find_transcription(work: str, roots: Sequence[Path]) -> Path:
    for root in roots:
        suffixes = (*DOCUMENT_SUFFIXES, *(suffix.upper() for suffix in DOCUMENT_SUFFIXES))
        spellings = [root / "transcriptions" / f"{work}{suffix}" for suffix in suffixes]
        for path in (*spellings, root / work):
            if path.is_file():
                return path
    raise DeriveError(f"there is no transcription {work!r}: looked for transcriptions/{work}.md")


@cache
def engine_digest() -> str:
    """Of Derive's own code, which changes more often than its version."""
    package, digest = Path(__file__).parent, sha256()
    data = [*package.glob("languages/**/*.toml"), *package.glob("standard/*.json")]
    for path in sorted([*package.rglob("*.py"), *data]):
        if "bundled" not in path.relative_to(package).parts:
            digest.update(path.read_bytes())
    return digest.hexdigest()[:16]
