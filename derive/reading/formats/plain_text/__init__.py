"""Plain text, in which only line ends and spaces tell prose from tables and set-out calculations."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import groupby, pairwise

from derive.basics.regexes import regex
from derive.reading.document import Document
from derive.reading.formats.columns import NO_ROW, find_columns
from derive.reading.formats.plain_text.lines import WORD, Line, heading_level, paragraphs, wraps
from derive.reading.formats.plain_text.spellings import Typist
from derive.reading.formats.sheet import Sheet

_RULE = regex(r"[\s|+*:]*+[-=_]{2}[-=_\s|+*:]*+")
_DRAWING = regex(r"===|\+--|--\+")
_BAR = regex(r"(?<![^\s(])(?:-{2,}+|_{2,}+|[—─]++)(?![^\s).,;])")
_CELL = regex(r"[^\s|]++(?: [^\s|]++)*+|(?<=\|) *+(?=\|)")
_ENTRIES = regex(r"(?: ++(?:\d[\d/]*+|-)){3,}")
_SIDE_BY_SIDE = regex(r"\d \d\d?(?![\d/])|- -")
_HEADING_MARK = regex(r"#{1,6}(?= )")
_WORD_GAP = regex(r"(?<=[a-z]{2}) ++(?=[a-z]{2})")
_DRAWN = "the formula is drawn over several lines"


class _Reader:
    def __init__(self, content: str, sheet: Sheet) -> None:
        self.sheet, self.typist = sheet, Typist(content, sheet)
        self.content, self.paragraphs = content, paragraphs(content)
        lengths = sorted(each.indent + len(each.text) for p in self.paragraphs for each in p)
        self.width = max(lengths[len(lengths) * 9 // 10] if lengths else 0, 50)

    def line(self, line: Line) -> None:
        self.typist.turn_to(line)
        self.typist.write(line.start, line.end)

    def heading(self, lines: Sequence[Line]) -> bool:
        is_underlined = len(lines) == 2 and bool(re.fullmatch("={3,}|-{3,}", lines[1].text))
        lines = lines[: len(lines) - is_underlined]
        text = " ".join(line.text for line in lines[:3])
        mark = _HEADING_MARK.match(text)
        level = heading_level(text, bool(mark or (is_underlined and WORD.search(text))))
        if len(lines) > 2 or not level:
            return False
        self.sheet.paragraph()
        with self.sheet.heading(len(mark[0]) if mark else level):
            for line in lines:
                self.line(line.part(len(mark[0]) if mark and line is lines[0] else 0))
                self.sheet.line_end(line.end)
        return True

    def table(self, lines: Sequence[Line]) -> bool:
        rows = [line for line in lines if not _RULE.fullmatch(line.text)]
        if len(rows) < 3 or any("=" in row.text for row in rows):
            return False
        cells = [[cell.span() for cell in _CELL.finditer(row.text)] for row in rows]
        widest = max(cells, key=len)
        if len(widest) < 2 or sum(len(row) == len(widest) for row in cells) < 0.6 * len(rows):
            return False
        if sum(any(map(str.isdigit, row.text)) for row in rows) < len(rows) / 2:
            return False
        indent = rows[cells.index(widest)].indent
        ends = [indent + high for _, high in widest]
        ruled = {line for above, line in pairwise(lines) if _RULE.fullmatch(above.text)}
        with self.sheet.table():
            for row, spans in zip(rows, cells, strict=True):
                self.sheet.row(row in ruled and row not in rows[:2])
                column = 0
                for index, (low, high) in enumerate(spans):
                    # A short row has empty cells, which only the columns above and below show.
                    while (
                        column - index < len(ends) - len(spans) and ends[column] <= row.indent + low
                    ):
                        with self.sheet.cell():
                            column += 1
                    with self.sheet.cell():
                        self.line(row.part(low, high))
                    column += 1
        return True

    def fractions(self, above: Line, line: Line, below: Line) -> None:
        """Three lines, of which the middle one has the bars and the signs."""
        bars = [bar.span() for bar in _BAR.finditer(line.text)]
        stacks = [
            [each.under(line.indent + low - 1, line.indent + high + 1) for each in (above, below)]
            for low, high in bars[:20]
        ]
        placed = "".join(stack[side].text for side in (0, 1) for stack in stacks)
        is_whole = "".join(placed.split()) == "".join((above.text + below.text).split())
        if not is_whole or not all(part.text for stack in stacks for part in stack):
            self.sheet.unreadable(_DRAWN, line.start, line.end)
            return
        position = 0
        for (low, high), (top, bottom) in zip(bars, stacks, strict=False):
            self.line(line.part(position, low))
            self.typist.fraction(top, bottom, line.start + low, line.start + high)
            position = high
        self.line(line.part(position))

    def lines(self, lines: Sequence[Line]) -> None:
        index = 0
        has_columns = any(_SIDE_BY_SIDE.search(_entries(line)) for line in lines)
        while index < len(lines):
            line, ahead = lines[index], lines[index + 1 : index + 3]
            if len(ahead) == 2 and _has_bars(line, ahead[0], ahead[1]):
                self.fractions(line, *ahead)
                index, ahead = index + 2, []
            elif index and "=" in line.text and _is_under_bar(lines[index - 1], line):
                self.sheet.unreadable(_DRAWN, line.start, line.end)
            elif has_columns and (entries := _entries(line)):
                self.line(line.part(0, -len(entries)))
                self.sheet.markup("\t")
                self.line(line.part(len(line.text) - len(entries)))
                ahead = []
            else:
                self.line(line)
            if ahead and not _RULE.fullmatch(line.text) and wraps(line, ahead[0], self.width):
                self.sheet.text(" ", line.end, line.end)
            else:
                self.sheet.line_break()
            index += 1

    def read(self) -> None:
        # The text with only those lines that are left for columns of figures.
        rest, position = [], 0
        for lines in self.paragraphs:
            is_taken = self.heading(lines) or self.table(lines)
            for line in lines:
                between = re.sub(r"\S", " ", self.content[position : line.start])
                rest += [between, NO_ROW * len(line.text) if is_taken else line.text]
                position = line.end
            if not is_taken:
                for is_drawing, group in groupby(lines, _is_drawing):
                    if not is_drawing:
                        self.lines(list(group))
            self.sheet.paragraph()
        self.sheet.columns(find_columns("".join(rest)), since=0)


def _entries(line: Line) -> str:
    """What follows its "=", if that may be the columns of a table, as in "= 3 14 6" or "= 8 - -"."""
    _, sign, rest = line.text.rpartition("=")
    return rest if sign and _ENTRIES.fullmatch(rest) else ""


def _is_drawing(line: Line) -> bool:
    return bool(_DRAWING.search(line.text)) and not re.search(r"\d ?= ?\d", line.text)


def _has_bars(above: Line, line: Line, below: Line) -> bool:
    """Whether it is an equation with a stroke that has something over and under it."""
    bar = _BAR.search(line.text) if "=" in line.text else None
    if not bar or "=" in above.text + below.text:
        return False
    low, high = line.indent + bar.start(), line.indent + bar.end()
    is_prose = all(len(WORD.findall(each.text)) > 5 for each in (above, below))
    return not is_prose and all(each.under(low, high).text for each in (above, below))


def _is_under_bar(above: Line, line: Line) -> bool:
    """Whether its left side is part of a root or a fraction that the line above draws."""
    sign = line.indent + line.text.index("=")
    return bool(_BAR.fullmatch(above.text)) and line.indent - 2 <= above.indent < sign - len(
        above.text
    )


def _is_of_a_scan(content: str, name: str) -> bool:
    """The Internet Archive's text of a scan has two spaces between its words."""
    gaps = [len(gap) for gap in _WORD_GAP.findall(content, 0, 200_000)]
    return name.lower().endswith("_djvu.txt") or gaps.count(2) > max(len(gaps) / 2, 5)


def read(content: str, name: str) -> Document:
    sheet = Sheet(name)
    sheet.document.is_flat = _is_of_a_scan(content, name)
    sheet.begin(content, str)
    _Reader(content, sheet).read()
    return sheet.finish()
