"""A file of OCR, a scan, a METS file or a folder of pages to one document."""

from __future__ import annotations

import html
import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from importlib import import_module
from pathlib import Path

from derive.basics import limits
from derive.basics.places import is_packed
from derive.errors import DeriveError
from derive.reading.document import Document
from derive.reading.formats import format_of
from derive.reading.formats.boxes.beside import Folder
from derive.reading.formats.boxes.leaves import FORMATS, Leaf, leaves_in
from derive.reading.formats.boxes.mets import leaves_of
from derive.reading.formats.boxes.pdf_text import text_pages
from derive.reading.formats.boxes.setting import set_down
from derive.reading.formats.boxes.words import Page
from derive.reading.formats.marked_up.parsing import parse
from derive.reading.formats.marked_up.remarks import Remarks
from derive.reading.formats.sheet import Sheet
from derive.reading.places.encodings import read_text
from derive.reading.scans.images import BadScan, count_frames
from derive.reading.scans.pages import read_pages

_EDITABLE = ("boxes.page_xml", "boxes.alto", "boxes.hocr")


@dataclass
class _File:
    name: str
    pages: list[Page]
    #: None for an image or a PDF.
    content: str | None = None
    is_editable: bool = False
    remarks: Remarks = field(default_factory=Remarks)


def _typed_out(file: _File) -> str:
    """A scan has no text in which a word could have a place, so it is given one."""
    parts, length, file.remarks = [], 0, Remarks()
    for index, page in enumerate(file.pages):
        if page.fault:
            file.remarks.problem(length, f"page {page.number} is not read: {page.fault}")
        words = []
        for word, following in zip(page.words, [*page.words[1:], None], strict=False):
            goes_on = following and word.edges[0] <= following.edges[0]
            words.append(replace(word, start=length, end=length + len(word.text)))
            parts.append(word.text + (" " if goes_on else "\n"))
            length += len(parts[-1])
        file.pages[index] = replace(page, words=words)
    return "".join(parts)


def _with_images(pages: list[Page], leaf: Leaf, folder: Folder | None) -> Iterator[Page]:
    if not (leaf.text and folder):
        yield from (replace(page, image=None) for page in pages)
        return
    is_single, whole = len(pages) == 1, folder.scan_of(leaf.text)
    # With other pages, it is of another state of the book. Why it cannot be opened is told later.
    with suppress(BadScan):
        if whole and not (is_single and whole.suffix.lower() != ".pdf"):
            whole = whole if count_frames(whole) == len(pages) else None
    for frame, page in enumerate(pages):
        # Several pages that name one image are its frames.
        is_shared = not is_single and page.image == pages[frame - 1].image
        image = folder.image_of(leaf.text, page.image, is_single)
        if page.words and not page.is_measured:
            yield replace(page, image=None)
        elif image := image or (leaf.image if is_single else None):
            yield replace(page, image=image, frame=frame * is_shared)
        else:
            yield replace(page, image=whole, frame=frame)


@dataclass
class _Book:
    name: str
    folder: Folder | None
    #: What places call the folder.
    shown: str
    files: list[_File] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    inputs: list[Path] = field(default_factory=list)
    count: int = 0
    words: int = 0
    characters: int = 0

    def _name_of(self, path: Path) -> str:
        assert self.folder
        return os.path.normpath(os.path.join(self.shown, path.relative_to(self.folder.path)))

    def _numbered(self, pages: Iterator[Page], label: str) -> list[Page]:
        found = []
        for page in pages:
            self.count, self.words = self.count + 1, self.words + len(page.words)
            self._refuse_excess(self.count)
            found.append(replace(page, number=self.count, label=page.label or label))
        return found

    def _refuse_excess(self, count: int) -> None:
        for amount, most, what in (
            (count, limits.PAGES, "pages"),
            (self.words, limits.BOOK_WORDS, "words"),
            (self.characters, limits.BOOK_CHARACTERS, "characters of markup"),
        ):
            if amount > most:
                raise DeriveError(f"{self.name}: it has more than {most:,} {what}; split it")

    def add_text(self, content: str, name: str, leaf: Leaf) -> None:
        kind, remarks = format_of(content, name), Remarks()
        if kind not in FORMATS:
            raise DeriveError(f"{name}:1: this is no page of OCR")
        self.characters += len(content)
        root = parse(content, name, remarks, is_html=kind == "boxes.hocr")
        found = list(import_module(f"derive.reading.formats.{kind}").pages(content, root))
        if not found:
            offset, cause = remarks.first_loss() or (0, "it has no page")
            raise DeriveError(f"{name}:{content.count(chr(10), 0, offset) + 1}: {cause}")
        pages = self._numbered(_with_images([p for _, p in found], leaf, self.folder), leaf.label)
        for (offset, _), page in zip(found, pages, strict=True):
            if page.fault:
                remarks.problem(offset, f"page {page.number} is not read: {page.fault}")
        images = {page.image for page in pages}
        is_blank = not remarks.first_loss() and not any(page.words for page in pages)
        if is_blank and len(images) == 1 and (image := images.pop()):
            # It has only the layout, so the words must come from the image.
            self.files.append(_File(self._name_of(image), pages))
            return
        is_editable = kind in _EDITABLE and not is_packed(name)
        for word in (word for page in pages for word in page.words if is_editable):
            if word.end - word.start != len(word.text) and "<" in content[word.start : word.end]:
                remarks.bar_edits(word.start, word.end)
        self.files.append(_File(name, pages, content, is_editable, remarks))

    def add_scan(self, path: Path, name: str, label: str = "") -> None:
        is_pdf = path.suffix.lower() == ".pdf"
        try:
            frames = (Page(0, 1, 1, (), path, frame) for frame in range(count_frames(path)))
            pages = self._numbered(text_pages(path) if is_pdf else frames, label)
        except BadScan as cause:
            raise DeriveError(f"{name}: {cause}") from None
        self.files.append(_File(name, pages))

    def add_leaves(self, leaves: list[Leaf], encoding: str | None) -> None:
        self._refuse_excess(len(leaves))
        has_text = any(leaf.text for leaf in leaves)
        for leaf in leaves:
            before = self.count
            self.inputs += filter(None, (leaf.text, leaf.image))
            try:
                if leaf.text:
                    name = self._name_of(leaf.text)
                    content, stored = read_text(leaf.text, name, encoding)
                    self.notes += filter(None, [stored.note])
                    self.add_text(content, name, leaf)
                elif leaf.image and has_text:
                    page = Page(0, 1, 1, (), leaf.image)
                    pages = self._numbered(iter([page]), leaf.label)
                    self.files.append(_File(self._name_of(leaf.image), pages))
                elif leaf.image:
                    self.add_scan(leaf.image, self._name_of(leaf.image), leaf.label)
            except DeriveError as error:
                self.problems.append(str(error))
            self.count = max(self.count, before + 1)
            self._refuse_excess(self.count)

    def _read_images(self) -> None:
        """Beside pages that have text, one without is mostly blank or a plate, and fails no run."""
        scans = [file for file in self.files if file.content is None]
        blanks = [page for file in scans for page in file.pages if not (page.words or page.fault)]
        try:
            found = {page.number: page for page in read_pages(blanks)} if blanks else {}
        except BadScan as cause:
            if not self.words:
                raise DeriveError(f"{self.name}: {cause}") from None
            more = f" and {len(blanks) - 1} more" * (len(blanks) > 1)
            self.notes.append(f"{self.name}: no text on page {blanks[0].number}{more}; {cause}")
            return
        for file in scans:
            file.pages = [found.get(page.number, page) for page in file.pages]

    def finish(self) -> Document:
        self._read_images()
        return self._set_down()

    def _with_pages(self, pages: Sequence[Page]) -> Document:
        new = {page.number: page for page in pages}
        files = [replace(f, pages=[new.get(p.number, p) for p in f.pages]) for f in self.files]
        return replace(self, files=files)._set_down()

    def _set_down(self) -> Document:
        sheet = Sheet(self.name)
        for file in self.files:
            content = _typed_out(file) if file.content is None else file.content
            sheet.begin(content, html.escape if file.is_editable else None, name=file.name)
            file.remarks.hand_over(sheet)
            set_down(file.pages, sheet, content)
        document, pages = sheet.finish(), [page for file in self.files for page in file.pages]
        document.scan.with_pages = self._with_pages
        document.problems += self.problems
        document.notes += self.notes
        if not any(page.words for page in pages):
            raise DeriveError(next(iter(document.problems), f"{self.name}: its pages have no text"))
        # A page or an image that is added to one of the folders changes the book.
        folders = [self.folder.path, *self.folder.inner] if self.folder else []
        images = [page.image for page in pages if page.image]
        document.inputs += map(str, dict.fromkeys([*folders, *self.inputs, *images]))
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
    for number, leaf in enumerate(leaves, 1):
        if leaf.fault:
            remarks.problem(leaf.offset, f"page {number} is not read: {leaf.fault}")
    book.files.append(_File(name, [], content, remarks=remarks))
    book.add_leaves(leaves, encoding)
    return book.finish()


def read_scan(path: Path, name: str, encoding: str | None) -> Document:
    """A PDF, an image, or a folder of pages."""
    if not path.is_dir():
        book = _Book(name, None, "")
        book.add_scan(path, name)
        return book.finish()
    book = _Book(name, folder := Folder(path), name)
    book.add_leaves(leaves_in(folder), encoding)
    return book.finish()
