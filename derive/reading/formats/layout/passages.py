"""Markdown that JSON holds in several strings, read as one text whose places are the file's."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass

from derive.reading.document import Document
from derive.reading.formats.layout.located_json import Spelling, String, escaper
from derive.reading.formats.markdown import read_markdown
from derive.reading.places.landmarks import Article, Box
from derive.reading.places.origins import Holds, Origin, Piece


@dataclass(frozen=True)
class Passage:
    string: String
    low: int = 0
    high: int | None = None
    box: Box | None = None
    #: The number that is printed on its page.
    page: str | None = None
    #: One that begins here.
    article: Article | None = None
    #: The Markdown that stands for the break after it.
    ending: str = "\n\n"


@dataclass(frozen=True)
class Loss:
    """In the place of passages that are not as their tool writes them."""

    start: int
    cause: str


def closing(text: str) -> str:
    """What ends a cell or a page, so that a fence which it leaves open hides nothing after it."""
    fence = ""
    for mark, rest in re.findall(r"^ {0,3}(`{3,}|~{3,})([^`\n]*)$", text, re.M):
        fence = mark if not fence else "" if mark.startswith(fence) and not rest.strip() else fence
    return f"\n{fence}\n\n" if fence else "\n\n"


def read_passages(found: Iterable[Passage | Loss], content: str, name: str) -> Document:
    origin, parts, length = Origin(content, escaper(content, is_html=False)), [], 0
    starts: list[tuple[int, Passage]] = []
    losses: list[Loss] = []
    spellings: dict[int, Spelling] = {}
    for passage in found:
        if isinstance(passage, Loss):
            losses.append(passage)
            continue
        string = passage.string
        if string.start not in spellings:
            spellings[string.start] = Spelling(string, content)
        spelling, high = spellings[string.start], passage.high
        high = len(string) if high is None else high
        starts.append((length, passage))
        pieces = [(*each, Holds.TEX) for each in spelling.characters(passage.low, high)]
        pieces.append((passage.ending, spelling.offset(high), spelling.offset(high), Holds.MARKUP))
        for text, start, end, holds in (each for each in pieces if each[0]):
            origin.pieces.append(Piece(length, length + len(text), start, end, holds))
            parts.append(text)
            length += len(text)
    document = read_markdown("".join(parts), name, origin)
    landmarks, has_pages = document.landmarks, any(passage.page for _, passage in starts)
    for start, passage in starts:
        if passage.box or passage.article:
            landmarks.boxes.mark(start, passage.box)
        if has_pages:
            landmarks.pages.mark(start, passage.page)
        if passage.article:
            landmarks.articles.mark(start, passage.article)
    for loss in losses[:100]:
        line = content.count("\n", 0, loss.start) + 1
        document.problems.append(f"{name}:{line}: {loss.cause}")
    return document
