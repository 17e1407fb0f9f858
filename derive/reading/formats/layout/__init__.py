"""The JSON of OCR tools and of notebooks. Each tool's module finds its blocks, or its Markdown."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice
from typing import TypeVar

from derive.basics import limits
from derive.errors import DeriveError
from derive.reading.document import Document
from derive.reading.formats.boxes.words import Page
from derive.reading.formats.layout import (
    docling,
    dots,
    marker,
    mathpix,
    mineru,
    mistral,
    notebook,
    olmocr,
    paddle,
)
from derive.reading.formats.layout.blocks import set_down
from derive.reading.formats.layout.located_json import escaper, load
from derive.reading.formats.layout.passages import read_passages
from derive.reading.formats.sheet import Sheet
from derive.reading.formats.unread import JSON_KINDS

T = TypeVar("T")


def _limited(found: Iterable[T], name: str) -> list[T]:
    taken = list(islice(found, limits.BLOCKS + 1))
    if len(taken) > limits.BLOCKS:
        raise DeriveError(f"{name}:1: this JSON has more than {limits.BLOCKS:,} blocks; split it")
    return taken


def _of_words(pages: list[Page], content: str, name: str) -> Document:
    from derive.reading.formats.boxes import setting

    counts = [len(page.words) for page in pages]
    if max(counts) > limits.PAGE_WORDS or sum(counts) > limits.BLOCKS:
        most = f"{limits.BLOCKS:,} lines, or {limits.PAGE_WORDS:,} on a page"
        raise DeriveError(f"{name}:1: this JSON has more than {most}; split it")
    sheet = Sheet(name)
    sheet.begin(content, escaper(content, is_html=False))
    for page in (page for page in pages if page.fault):
        sheet.problem(0, f"page {page.number} is left out: {page.fault}")
    setting.set_down(pages, sheet, content)
    return sheet.finish()


def _document(root: object, content: str, name: str) -> Document:
    for writer in (notebook, olmocr, mistral):
        if writer.wrote(root):
            return read_passages(_limited(writer.passages(root), name), content, name)
    if not paddle.wrote(root) and (pages := _limited(paddle.bare_pages(root), name)):
        return _of_words(pages, content, name)
    # MinerU is known by the fewest signs, and so comes last.
    for tool in (docling, marker, paddle, dots, mathpix, mineru):
        if tool.wrote(root):
            sheet = Sheet(name)
            sheet.begin(content, escaper(content, is_html=tool is marker))
            set_down(_limited(tool.blocks(root), name), content, sheet)
            return sheet.finish()
    raise DeriveError(f"{name}:1: this JSON has no pages or blocks that are known: {JSON_KINDS}")


def read(content: str, name: str) -> Document:
    problems: list[str] = []
    document = _document(load(content, name, problems), content, name)
    document.problems[:0] = problems
    return document
