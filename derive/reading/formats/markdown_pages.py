"""The pages of a scan, where an OCR tool has left their marks in its Markdown."""

from __future__ import annotations

from derive.basics.regexes import regex
from derive.reading.document import Document
from derive.reading.ocr.page_breaks import is_page_break, running_head
from derive.reading.places.landmarks import Box

_PAGE_MARK = regex(
    r"<!--\s*(?:page|Page|PAGE|p\.|Seite|S\.)[ :]*(?P<printed>\d{1,4}|[ivxlc]{1,8})\s*-->"
    r"|<page_number>(?P<tagged>\w{1,8})(?:/\d+)?</page_number>"
    # Marker counts the pages of the PDF from 0.
    r"|\{(?P<index>\d{1,5})\}-{20}"
)


def mark_pages(document: Document, text: str) -> None:
    landmarks, is_marked = document.landmarks, False
    for mark in _PAGE_MARK.finditer(text):
        if mark["index"]:
            landmarks.boxes.mark(mark.start(), Box(int(mark["index"]) + 1))
        else:
            landmarks.pages.mark(mark.start(), mark["printed"] or mark["tagged"])
            is_marked = True
    if is_marked:
        return
    for formula in document.formulas:
        if len(formula.before) > 8 and is_page_break(formula.before):
            # The other heads are not looked for, so nothing shows where this page ends.
            if number := next(filter(None, map(running_head, formula.before.split("\n"))), ""):
                landmarks.pages.mark(formula.start, number)
                landmarks.pages.mark(formula.end, None)
