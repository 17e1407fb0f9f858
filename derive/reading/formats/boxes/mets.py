"""METS: the list of a book's pages, with the files of each."""

from __future__ import annotations

from pathlib import Path
from urllib.parse import unquote

from derive.basics.places import IMAGE_SUFFIXES
from derive.reading.formats import format_at
from derive.reading.formats.boxes.beside import Folder
from derive.reading.formats.boxes.elements import measures
from derive.reading.formats.boxes.leaves import FORMATS, Leaf
from derive.reading.formats.marked_up.tree import Element

_SMALL = ("thumb", "min", "preview")


def _address(file: Element) -> str:
    places = (each.attributes.items() for each in file.find("flocat"))
    return next((v for items in places for k, v in items if k.endswith(("href", "locref"))), "")


def _here(address: str, folder: Folder) -> Path | None:
    """A library's METS has web addresses. Its user has the files here, under the same names."""
    for name in dict.fromkeys((address, unquote(address))):
        name = name.replace("\\", "/").removeprefix("file://").removeprefix("file:")
        last = name.rpartition("/")[2]
        homes = (folder.path, *folder.inner) if "://" in name else ()
        for path in (folder.named(name), *(folder.named(last, home) for home in homes)):
            if path:
                return path
    return None


def _pages(root: Element) -> list[Element]:
    maps = sorted(root.find("structmap"), key=lambda each: each.get("type").lower() != "physical")
    divisions = [each for each in maps[0].find("div") if each.child("fptr")] if maps else []
    innermost = [each for each in divisions if not any(d.child("fptr") for d in each.find("div"))]
    if all(measures(each, "order") for each in innermost):
        innermost.sort(key=lambda each: measures(each, "order"))
    return innermost


def _leaf(page: Element, files: list[tuple[Element, str]], folder: Folder) -> Leaf:
    """Of several texts in one format the last listed is taken: it is of the latest step."""
    found = [(_here(_address(file), folder), group) for file, group in files]
    kinds = {path: format_at(path) for path, _ in reversed(found) if path}
    text = next((path for kind in FORMATS for path in kinds if kinds[path] == kind), None)
    images = (path for path, group in found if not any(word in group for word in _SMALL))
    image = next((each for each in images if each and each.suffix.lower() in IMAGE_SUFFIXES), None)
    label = page.get("orderlabel").strip(" -[]")[:20]
    lost = [
        address
        for file, _ in files
        if (address := _address(file)).lower().endswith((".xml", ".hocr", ".html"))
        or file.get("mimetype").endswith(("xml", "html"))
    ]
    if text or (image and not lost):
        return Leaf(text, image, label, offset=page.start)
    address = next(iter(lost or [_address(file) for file, _ in files]), "")
    fault = (
        f"{address[:200]!r} is no ALTO, PAGE, hOCR or ABBYY file"
        if _here(address, folder)
        else f"{address[:200]!r} is not in this folder, and nothing outside it is opened or fetched"
    )
    return Leaf(None, None, label, fault, page.start)


def leaves_of(root: Element, folder: Folder) -> list[Leaf]:
    files = {
        file.get("id"): (file, group.get("use").lower())
        for group in root.find("filegrp")
        for file in group.find("file")
    }
    ranks = {name: rank for rank, name in enumerate(files)}
    leaves: dict[object, Leaf] = {}
    for page in _pages(root):
        names = {each.get("fileid") for each in page.find("fptr", "area")} & files.keys()
        leaf = _leaf(page, [files[name] for name in sorted(names, key=ranks.__getitem__)], folder)
        # One file may hold several pages.
        leaves.setdefault(leaf.text or leaf.image or page, leaf)
    return list(leaves.values())


def files_of(root: Element, folder: Folder) -> set[Path]:
    """All that it lists and that are here."""
    return {path for file in root.find("file") if (path := _here(_address(file), folder))}
