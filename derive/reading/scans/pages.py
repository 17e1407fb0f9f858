"""Derive's own OCR of the pages of a book that have no text."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from derive.reading.formats.boxes.words import Page
from derive.reading.scans.images import BadScan, picture, require


def read_pages(blanks: Sequence[Page], name: str) -> Iterator[Page]:
    """Each with its words, or else its `fault`. Raises BadScan if the extra is missing."""
    require("ocr", "reading a scan", "rapidocr", "onnxruntime", "cv2", "PIL")
    from derive.reading.scans.engine import read_page, straightened

    for page in blanks:
        try:
            image, turn = straightened(picture(page))
            own = replace(page, width=image.width, height=image.height, is_own_reading=True)
            yield replace(own, words=read_page(image), turn=turn)
        except BadScan as cause:
            yield replace(page, fault=str(cause))
