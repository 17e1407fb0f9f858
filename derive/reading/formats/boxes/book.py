"""A file of OCR, a METS file or a folder of pages to one document."""

from __future__ import annotations

import html
import os
from collections.abc import Iterator
from dataclasses import replace
from importlib import import_module
from pathlib import Path

from derive.basics import limits
from derive.errors import DeriveError
from derive.reading.document import Document
from derive.reading.formats import format_of
from derive.reading.formats.boxes.beside import Folder
from derive.reading.formats.boxes.leaves import FORMATS, Leaf, leaves_in
from derive.reading.formats.boxes.mets import leaves_of
from derive.reading.formats.boxes.setting import set_down
from derive.reading.formats.boxes.words import Page
from derive.reading.formats.marked_up.parsing import parse
from derive.reading.formats.marked_up.remarks import Remarks
from derive.reading.formats.sheet import Sheet
from derive.reading.places.encodings import read_text

EDITABLE = ("boxes.page_xml", "boxes.alto", "boxes.hocr")


class _Book:
    def __init__(self, name: str, folder: Folder | None, shown: str) -> None:
        """`shown` is what places call the folder."""
        self.name, self.folder, self.shown = name, folder, shown
        self.sheet = Sheet(name)
        self.document = self.sheet.document
        self.count = self.words = 0
        if folder:
            self.document.inputs += map(str, (folder.path, *folder.inner))

    def name_of(self, path: Path) -> str:
        assert self.folder
        return os.path.normpath(os.path.join(self.shown, path.relative_to(self.folder.path)))

    def _with_images(self, pages: list[Page], leaf: Leaf) -> Iterator[Page]:
        file, folder = leaf.text, self.folder
        for frame, page in enumerate(pages):
            if not (file and folder):
                yield replace(page, image=None)
                continue
            # Several pages that name one image are its frames.
            is_shared = len(pages) > 1 and page.image == pages[frame - 1].image
            image = folder.image_of(file, None if is_shared else page.image, len(pages) == 1)
            image = image or (leaf.image if len(pages) == 1 else None)
            if image:
                yield replace(page, image=image)
            else:
                scan = is_shared and page.image and folder.named(page.image.name, file.parent)
                yield replace(page, image=scan or folder.scan_of(file), frame=frame)

    def add_text(self, content: str, name: str, leaf: Leaf) -> None:
        kind, remarks = format_of(content, name), Remarks()
        if kind not in FORMATS:
            raise DeriveError(f"{name}:1: this is no page of OCR")
        root = parse(content, name, remarks, is_html=kind == "boxes.hocr")
        found = list(import_module(f"derive.reading.formats.{kind}").pages(content, root))
        if not found:
            offset, cause = remarks.first_loss() or (0, "it has no page")
            raise DeriveError(f"{name}:{content.count(chr(10), 0, offset) + 1}: {cause}")
        self.admit(len(found))
        pages = [
            replace(page, number=self.count + page.number, label=page.label or leaf.label)
            for page in self._with_images([page for _, page in found], leaf)
        ]
        for (offset, _), page in zip(found, pages, strict=True):
            if page.fault:
                remarks.problem(offset, f"page {page.number} is not read: {page.fault}")
        self.sheet.begin(content, html.escape if kind in EDITABLE else None, name=name)
        remarks.hand_over(self.sheet)
        for word in (word for page in pages for word in page.words if kind in EDITABLE):
            if word.end - word.start != len(word.text) and "<" in content[word.start : word.end]:
                self.sheet.bar_edits(word.start, word.end)
        self.set_down(pages, content)

    def set_down(self, pages: list[Page], content: str) -> None:
        self.document.inputs += dict.fromkeys(str(page.image) for page in pages if page.image)
        self.count += len(pages)
        self.words += sum(len(page.words) for page in pages)
        set_down(pages, self.sheet, content)

    def admit(self, count: int) -> None:
        if self.count + count > limits.PAGES:
            raise DeriveError(f"{self.name}:1: it has more than {limits.PAGES:,} pages; split it")

    def add_leaves(self, leaves: list[Leaf], encoding: str | None) -> None:
        self.admit(len(leaves))
        for leaf in leaves:
            before = self.count
            try:
                if leaf.text:
                    self.document.inputs.append(str(leaf.text))
                    name = self.name_of(leaf.text)
                    content, stored = read_text(leaf.text, name, encoding)
                    self.document.notes += filter(None, [stored.note])
                    self.add_text(content, name, leaf)
            except DeriveError as error:
                self.document.problems.append(str(error))
            self.count = max(self.count, before + 1)

    def finish(self) -> Document:
        document = self.sheet.finish()
        if not self.words:
            raise DeriveError(
                next(iter(document.problems), f"{self.name}:1: its pages have no text")
            )
        return document


def read(content: str, name: str, path: Path | None, encoding: str | None) -> Document:
    """Without a `path`, no other file is looked for."""
    book = _Book(name, Folder(path.parent) if path else None, os.path.dirname(name))
    if format_of(content, name) != "boxes.mets":
        book.add_text(content, name, Leaf(path))
        return book.finish()
    remarks = Remarks()
    root = parse(content, name, remarks)
    leaves = leaves_of(root, book.folder) if book.folder else []
    if not leaves:
        raise DeriveError(f"{name}:1: this METS file lists no pages that are in its folder")
    book.sheet.begin(content, None)
    remarks.hand_over(book.sheet)
    for number, leaf in enumerate(leaves, 1):
        if leaf.fault:
            book.sheet.problem(leaf.offset, f"page {number} is not read: {leaf.fault}")
    book.add_leaves(leaves, encoding)
    return book.finish()


def read_folder(path: Path, name: str, encoding: str | None) -> Document:
    book = _Book(name, folder := Folder(path), name)
    book.add_leaves(leaves_in(folder), encoding)
    return book.finish()
