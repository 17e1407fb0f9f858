"""Pages that were read, by their pixels and the OCR's own code. Other changes to Derive keep them."""

from __future__ import annotations

import json
from contextlib import suppress
from dataclasses import replace
from functools import cache
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING

from derive.basics.files import load_sealed, store_sealed
from derive.reading.formats.boxes.words import Page, Word

if TYPE_CHECKING:
    from PIL.Image import Image


@cache
def _engine() -> bytes:
    code = [path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py"))]
    return sha256(b"".join([version("rapidocr").encode(), *code])).digest()


class Kept:
    """The cache's slot for one image."""

    def __init__(self, folder: Path, image: Image) -> None:
        content = sha256(repr(image.size).encode() + image.tobytes()).hexdigest()
        # A newer engine takes the slot over, so that the cache does not grow with each upgrade.
        self._path, self._key = folder / f"{content[:32]}.json", content + _engine().hex()

    def load(self, page: Page) -> Page | None:
        with suppress(ValueError, TypeError):
            width, height, turn, listed = json.loads(load_sealed(self._path, self._key) or b"")
            words = [
                Word(text, tuple(edges), glyphs=tuple(map(tuple, glyphs)))
                for text, edges, glyphs in listed
            ]
            return replace(page, width=width, height=height, turn=turn, words=words)
        return None

    def store(self, page: Page) -> None:
        words = [(word.text, word.edges, word.glyphs) for word in page.words]
        body = json.dumps([page.width, page.height, page.turn, words], separators=(",", ":"))
        store_sealed(self._path, self._key, body.encode())

    def load_readings(self) -> dict[str, str]:
        """What a second look read in crops of the image, by the digests of their pixels."""
        with suppress(ValueError, TypeError):
            return dict(json.loads(load_sealed(self._path.with_suffix(".crops"), self._key) or b""))
        return {}

    def store_readings(self, readings: dict[str, str]) -> None:
        store_sealed(self._path.with_suffix(".crops"), self._key, json.dumps(readings).encode())
