"""Which files of a folder are the pages of one book, and in which order."""

from __future__ import annotations

import html
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from derive.basics import limits
from derive.basics.places import IMAGE_SUFFIXES
from derive.basics.regexes import regex
from derive.reading.formats import format_at
from derive.reading.formats.boxes.beside import Folder, entries, natural, stem_of

#: Of a page that is there in several formats, the first is read: it is the one that people correct.
FORMATS = ("boxes.page_xml", "boxes.alto", "boxes.hocr", "boxes.djvu", "boxes.abbyy")
_PAGE = re.compile(rb"""<(?:\w+:)?(?:[Pp]age|OBJECT)[\s>]|class=["']ocr_page["' ]""")
_IMAGE = regex(r"""(?:image |["'>/\\])([^"'<>/\\]{1,200}?)\.(?:tiff?|png|jp2|jpe?g)\b""", re.I)
_HEAD = 16_384
#: As Transkribus, Kitodo, Goobi and OCR-D name the folder that has the text.
_OF_TEXT = regex(r"(?:^|[_-])(?:alto|page|h?ocr|abbyy|fulltext|xml)$", re.I)


@dataclass(frozen=True)
class Leaf:
    """One page of a book."""

    text: Path | None
    image: Path | None = None
    label: str = ""
    #: Why it cannot be read, and the place in the METS file that lists it.
    fault: str = ""
    offset: int = 0


def _is_one_page(path: Path) -> bool:
    try:
        if path.suffix.lower() == ".gz" or path.stat().st_size > limits.FILE_BYTES:
            return False
        return len(list(islice(_PAGE.finditer(path.read_bytes()), 2))) < 2
    except OSError:
        return True


def texts_in(folder: Folder, places: list[Path]) -> dict[str, list[Path]]:
    """The files of OCR in these folders by their stems, the best format first."""
    found: dict[str, list[Path]] = {}
    listed = (path for place in places for path in entries(place) if folder.holds(path))
    kinds = {path: format_at(path) for path in listed}
    for kind in FORMATS:
        for path in (each for each in kinds if kinds[each] == kind):
            found.setdefault(stem_of(path), []).append(path)
    return found


def _shape(name: str) -> str:
    return re.sub(r"\d+", "0", name)


def _damaged(folder: Folder, pages: dict[str, list[Path]]) -> dict[str, list[Path]]:
    """Files of no known format that are named as the pages are. To skip one would hide a loss."""

    def shape(path: Path) -> Path:
        return path.with_name(_shape(path.name))

    shapes = {shape(paths[0]) for paths in pages.values()}
    listed = (each for place in {path.parent for path in shapes} for each in entries(place))
    alike = (each for each in listed if shape(each) in shapes and stem_of(each) not in pages)
    return {stem_of(each): [each] for each in alike if folder.holds(each) and not format_at(each)}


def pages_in(folder: Folder) -> dict[str, list[Path]]:
    """Likewise those that are single pages: its own, or else those in its folders of text."""
    for places in ([folder.path], [each for each in folder.inner if _OF_TEXT.search(each.name)]):
        texts = texts_in(folder, places)
        if found := {stem: paths for stem, paths in texts.items() if _is_one_page(paths[0])}:
            return _damaged(folder, found) | found
    return {}


def _images_in(folder: Folder) -> dict[str, list[Path]]:
    found: dict[str, list[Path]] = {}
    listed = entries(folder.path)
    for suffix in IMAGE_SUFFIXES:
        for path in (
            each for each in listed if each.suffix.lower() == suffix and folder.holds(each)
        ):
            found.setdefault(path.stem, []).append(path)
    return found


def _stated(pages: Iterable[Path]) -> set[str]:
    """The stems of the images that they name. Each format does so before its text."""
    stems = set()
    for path in pages:
        with suppress(OSError), path.open("rb") as file:
            head = html.unescape(
                file.read(_HEAD).translate(None, bytes(2)).decode(errors="replace")
            )
            stems |= {found[1].strip() for found in _IMAGE.finditer(head)}
    return stems


def page_images(folder: Folder, pages: dict[str, list[Path]]) -> tuple[list[Path], list[Leaf]]:
    """All its images of pages, and as leaves those that have no OCR.

    Beside OCR, an image is a page only if it is named as the pages are. Others are figures or covers.
    """
    images, taken = _images_in(folder), set(pages)
    if images.keys() - taken:
        taken |= _stated(paths[0] for paths in pages.values())
    shapes = set(map(_shape, taken))
    own = {stem: paths for stem, paths in images.items() if not pages or _shape(stem) in shapes}
    leaves = [Leaf(None, paths[0]) for stem, paths in own.items() if stem not in taken]
    return [path for paths in own.values() for path in paths], leaves


def leaves_in(folder: Folder) -> list[Leaf]:
    pages = pages_in(folder)
    leaves = [*(Leaf(paths[0]) for paths in pages.values()), *page_images(folder, pages)[1]]
    return sorted(leaves, key=lambda leaf: natural(leaf.text or leaf.image or Path()))
