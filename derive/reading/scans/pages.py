"""Derive's own OCR of the pages of a book that have no text."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from derive.reading.formats.boxes.words import Page
from derive.reading.scans.images import BadScan, picture
from derive.reading.scans.kept import Kept
from derive.reading.scans.means import MEANS, Means
from derive.reading.scans.network import model_path


def _read(page: Page, means: Means) -> Page:
    image = picture(page)
    kept = Kept(means.cache, image) if means.cache else None
    read = kept.load(page) if kept else None
    if read is None:
        from derive.reading.scans.engine import read_page, straightened

        image, turn = straightened(image)
        words = read_page(image, means.cores)
        read = replace(page, width=image.width, height=image.height, turn=turn, words=words)
        if kept:
            kept.store(read)
    return replace(read, is_own_reading=True)


def read_pages(blanks: Sequence[Page]) -> Iterator[Page]:
    """Each with its words, or else its `fault`. Raises BadScan if the extra is missing."""
    model_path()
    means = MEANS.get(Means())
    for done, page in enumerate(blanks):
        means.report(done, len(blanks))
        try:
            page = _read(page, means)
        except BadScan as cause:
            page = replace(page, fault=str(cause))
        except MemoryError:
            page = replace(page, fault="it is too large for the memory")
        except ImportError as error:
            raise BadScan(f"the extra `ocr` is installed, but does not load: {error}") from None
        except Exception as error:  # OpenCV and ONNX Runtime have errors of their own.
            page = replace(page, fault=f"the OCR failed on it: {str(error).strip()}")
        yield page
    means.report(len(blanks), len(blanks))
