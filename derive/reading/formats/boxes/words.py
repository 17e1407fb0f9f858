"""The one model of a page that all OCR formats, a PDF's text layer and Derive's own OCR give."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

#: Left, top, right and bottom, in the unit of the page's width and height.
Edges = tuple[float, float, float, float]


@dataclass(frozen=True)
class Word:
    """Or a whole line, where the format has no boxes for words."""

    text: str
    edges: Edges
    #: Where the file holds its text. If the lengths differ, it is spelled there with escapes.
    start: int = 0
    end: int = 0
    #: The box of each character, if the format has them.
    glyphs: Sequence[Edges] = ()
    #: The file says that it is set as a superscript ("^") or a subscript ("_").
    script: str = ""
    is_italic: bool = False
    #: The numbers of its block and its line, where the format groups words so.
    block: int | None = None
    line: int | None = None
    #: Its row and column, where the format says that its block is a table.
    cell: tuple[int, int] | None = None


@dataclass(frozen=True)
class Page:
    #: Of the scan, counted from 1.
    number: int
    width: float
    height: float
    words: Sequence[Word]
    #: The image or PDF that shows it, and which of that file's pages it is, counted from 0.
    image: Path | None = None
    frame: int = 0
    #: In degrees anticlockwise: the image was turned so before the boxes were taken.
    turn: float = 0
    #: The words are of Derive's own OCR, so a misreading is no fault of the user's file.
    is_own_reading: bool = False
    #: Why it could not be read. That costs only this page.
    fault: str = ""
    #: False if the file states no size, so that its boxes cannot be found in an image.
    is_measured: bool = True
    #: The number that is printed on it, if the file tells.
    label: str = ""
