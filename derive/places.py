"""Where a project keeps its transcriptions."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from derive.errors import DeriveError

DOCUMENT_SUFFIXES = (".md", ".markdown", ".mmd", ".tex", ".ltx", ".latex")


def bundled_root() -> Path:
    """A wheel carries the works inside the package; a checkout has them beside it."""
    package = Path(__file__).resolve().parent
    return package / "bundled" if (package / "bundled").is_dir() else package.parent


def find_transcription(work: str, roots: Sequence[Path]) -> Path:
    for root in roots:
        spellings = [root / "transcriptions" / f"{work}{suffix}" for suffix in DOCUMENT_SUFFIXES]
        for path in (*spellings, root / work):
            if path.is_file():
                return path
    raise DeriveError(f"there is no transcription {work!r}: looked for transcriptions/{work}.md")
