"""EPUB: its pages of HTML, in the order of the spine."""

from __future__ import annotations

from pathlib import Path

from derive.errors import DeriveError
from derive.reading.document import Document
from derive.reading.formats.marked_up.archive import Archive, Damaged
from derive.reading.formats.marked_up.html import Html
from derive.reading.formats.sheet import Sheet

_CONTAINER, _ENCRYPTION = "META-INF/container.xml", "META-INF/encryption.xml"
_PACKAGE = "application/oebps-package+xml"


def read_archive(path: Path, name: str) -> Document:
    return read_book(Archive.at(path, name))


def _encrypted(archive: Archive) -> set[str]:
    if _ENCRYPTION not in archive.members:
        return set()
    references = archive.tree(_ENCRYPTION).find("cipherreference")
    return {archive.resolved(each.get("uri")) for each in references}


def read_book(archive: Archive) -> Document:
    listed = archive.tree(_CONTAINER).find("rootfile")
    # Another rendition, such as a PDF, may be listed before the package.
    ranked = sorted(listed, key=lambda each: each.get("media-type") not in (_PACKAGE, ""))
    roots = [archive.resolved(each.get("full-path")) for each in ranked]
    if not roots:
        raise DeriveError(f"{archive.name}:{_CONTAINER}:1: it names no package document")
    package, sheet = archive.tree(roots[0]), Sheet(archive.name)
    items = {item.get("id"): item for item in package.find("item")}
    spine = dict.fromkeys(each.get("idref") for each in package.find("itemref"))
    if not spine:
        raise DeriveError(f"{archive.name}:{roots[0]}:1: the spine lists no pages")
    problems, encrypted = sheet.document.problems, _encrypted(archive)
    sheet.document.landmarks.volume = next((t.words()[:200] for t in package.find("title")), "")
    walker = Html(sheet)
    styles = [item for item in items.values() if item.get("media-type") == "text/css"]
    for member in dict.fromkeys(archive.resolved(item.get("href"), roots[0]) for item in styles):
        if member in archive.members and member not in encrypted:
            try:
                walker.looks.learn(archive.text(member))
            except Damaged as error:
                problems.append(str(error))
    if missing := [identifier for identifier in spine if identifier not in items]:
        problems.append(f"{archive.name}:{roots[0]}:1: the manifest lacks {missing[0][:80]!r}")
    pages = [items[key] for key in spine if key in items]
    pages = [page for page in pages if not page.get("media-type").startswith("image/")]
    for member in dict.fromkeys(archive.resolved(page.get("href"), roots[0]) for page in pages):
        try:
            if member in encrypted:
                raise Damaged(f"{archive.name}:{member}:1: it is encrypted")
            walker.set_down(archive.text(member), member)
        except Damaged as error:
            problems.append(str(error))
    if not walker.content:
        raise DeriveError(next(iter(problems), f"{archive.name}:1: it has no pages of text"))
    return sheet.finish()
