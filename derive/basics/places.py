"""Where a project keeps its transcriptions, and which Derive this is."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from functools import cache
from hashlib import sha256
from pathlib import Path

from derive.errors import DeriveError

#: By the module that reads them.
SUFFIXES = {
    "markdown": ".md .markdown .mmd",
    "latex": ".tex .ltx .latex",
    "marked_up.tei": ".tei",
    "marked_up.html": ".html .htm .xhtml",
    "marked_up.jats": ".nxml",
    "marked_up.cnxml": ".cnxml",
    "marked_up.epub": ".epub",
    "marked_up.word": ".docx",
    "boxes.hocr": ".hocr",
    "wikitext": ".wiki .wikitext .mediawiki",
    "plain_text": ".txt .text",
}
#: Where a page has several images, the first is taken.
IMAGE_SUFFIXES = (".tif", ".tiff", ".png", ".jp2", ".jpg", ".jpeg")
READ_AS_SCANS = (".pdf", *IMAGE_SUFFIXES)
#: Only its content tells whether such a file is a document.
CONTAINERS = (".xml", ".json")
JSON_LINES = (".jsonl", ".ndjson")
#: Such files often lie beside a text as its data or its workings, and so come after any other.
SIDE_SUFFIXES = {
    "spreadsheets.delimited": ".csv .tsv .tab",
    "spreadsheets.excel": ".xlsx .xlsm .xltx",
    "spreadsheets.open_document": ".ods .ots",
    "layout": ".ipynb",
}
#: These have the first right to a work's name.
DOCUMENT_SUFFIXES = tuple(f"{SUFFIXES['markdown']} {SUFFIXES['latex']}".split())
FRONT_MATTER = ".yaml"


def bundled_root() -> Path:
    """A wheel carries the works inside the package; a checkout has them beside it."""
    package = Path(__file__).resolve().parents[1]
    return package / "bundled" if (package / "bundled").is_dir() else package.parent


def is_packed(name: str) -> bool:
    """The Internet Archive keeps ABBYY's XML so."""
    return name.lower().endswith(("abbyy.gz", "abbyy.xml.gz"))


def is_front_matter(path: Path) -> bool:
    """Whether it is front matter on its own, which names its document."""
    if path.suffix != FRONT_MATTER or not path.is_file():
        return False
    try:
        with path.open("rb") as file:
            return bool(re.search(rb"(?m)^(?:\xef\xbb\xbf)?document *:", file.read(200_000)))
    except OSError:
        return False


def find_transcription(work: str, roots: Sequence[Path]) -> Path:
    others = (*" ".join(SUFFIXES.values()).split(), *CONTAINERS)
    others += (*" ".join(SIDE_SUFFIXES.values()).split(), *JSON_LINES, *READ_AS_SCANS)
    for root in roots:
        first, last = (
            [root / "transcriptions" / f"{work}{s}" for s in (*group, *map(str.upper, group))]
            for group in (DOCUMENT_SUFFIXES, others)
        )
        if is_front_matter(front := root / "transcriptions" / f"{work}{FRONT_MATTER}"):
            return front
        for path in (*first, root / work, *last):
            if path.is_file():
                return path
        if (pages := root / "transcriptions" / work).is_dir():
            return pages
    raise DeriveError(f"there is no transcription {work!r}: looked for transcriptions/{work}.md")


@cache
def engine_digest() -> str:
    """Of Derive's own code, which changes more often than its version."""
    digest = sha256()
    for folder, inner, names in os.walk(Path(__file__).parents[1]):
        inner[:] = sorted(set(inner) - {"bundled", "__pycache__"})
        for name in sorted(names):
            if name.endswith((".py", ".toml", ".json")):
                with open(os.path.join(folder, name), "rb", buffering=0) as file:
                    digest.update(file.read())
    return digest.hexdigest()[:16]
