"""Sets pages of words down on a sheet, as prose and tables."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import groupby

from derive.reading.formats.boxes.words import Page, Word
from derive.reading.formats.layout.blocks import box_of
from derive.reading.formats.sheet import Sheet


def _lines(words: Sequence[Word]) -> list[list[Word]]:
    lines: list[list[Word]] = []
    for word in sorted(words, key=lambda word: word.edges[1] + word.edges[3]):
        if not lines or (word.edges[1] + word.edges[3]) / 2 > lines[-1][0].edges[3]:
            lines.append([])
        lines[-1].append(word)
    return [sorted(line, key=lambda word: word.edges[0]) for line in lines]


def _is_row(line: Sequence[Word]) -> bool:
    figures = sum(word.text[-1:].isdigit() for word in line)
    return figures > max(len(line) / 2, 1) and not any("=" in word.text for word in line)


def set_down(pages: Iterable[Page], sheet: Sheet, content: str) -> None:
    """Call it between the sheet's `begin` and `finish`. A page's `fault` is not reported here."""

    def write(page: Page, word: Word) -> None:
        sheet.box(box_of(page.number, word.edges, (page.width, page.height)))
        start = sheet.offset
        sheet.text(word.text, word.start, word.end)
        sheet.document.scan.add(start, sheet.offset, page, word)

    for page in pages:
        sheet.document.scan.pages.append(page)
        for is_table, lines in groupby(_lines(page.words), _is_row):
            if is_table:
                with sheet.table():
                    for line in lines:
                        sheet.row()
                        for word in line:
                            with sheet.cell():
                                write(page, word)
                continue
            for line in lines:
                for word in line:
                    write(page, word)
                    sheet.line_end(word.end)
                sheet.line_break()
