"""Sets pages of words down on a sheet, as headings, paragraphs and tables."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from itertools import groupby, pairwise

from derive.languages import words_of
from derive.reading.formats.boxes.structure.cells import Cells, is_one_number, restore_points
from derive.reading.formats.boxes.structure.formulas import gathered, with_scripts
from derive.reading.formats.boxes.structure.margins import margins, outer_rows
from derive.reading.formats.boxes.structure.placed import (
    Placed,
    Row,
    around,
    level_of,
    middle,
    places_of,
    single_words,
    text_of,
    type_size,
)
from derive.reading.formats.boxes.structure.regions import regions
from derive.reading.formats.boxes.structure.rows import levelled, pitch_of
from derive.reading.formats.boxes.structure.tables import Boxed, stated_tables, tables_and_text
from derive.reading.formats.boxes.words import Edges, Page, Word
from derive.reading.formats.layout.blocks import box_of
from derive.reading.formats.page_ends import ends_loose, starts_loose
from derive.reading.formats.plain_text.lines import Line, heading_level, wraps
from derive.reading.formats.sheet import Sheet
from derive.reading.lost import BUILT_UP

_CLOSING = words_of().pattern(r"<total>|<mean>")
_RULE = re.compile(r"[-–—−_]+")
_CARRIED = words_of()["carried"]


@dataclass(frozen=True, eq=False)
class _Leaf:
    """A page with what was measured on it."""

    page: Page
    printed_number: str | None
    size: float


@dataclass(frozen=True)
class _Line:
    leaf: _Leaf
    words: Row
    #: As it would be typed, in a column of so many characters.
    typed: Line
    width: int
    #: Space or an indent parts it from the line above.
    is_apart: bool
    is_built_up: bool


#: The headings and rows of a table, which may lie on several pages.
_Table = list[tuple[_Leaf, Cells]]


def _lines(leaf: _Leaf, rows: Sequence[Row], region: Sequence[Row]) -> Iterator[_Line]:
    size, pitch = leaf.size, pitch_of(region, leaf.size)
    letter = middle((w.right - w.left) / len(w.text) for row in rows for w in row) or size
    margin = sorted(row[0].left for row in region)[len(region) // 5]
    width = max(round((max(row[-1].right for row in region) - margin) / letter), 30)
    above = None
    for row, is_built_up in gathered(rows, size):
        text = text_of(row)
        # Its end counts, and wide spaces may have brought that further than its letters would.
        indent = max(round((row[-1].right - margin) / letter) - len(text), 0)
        is_apart = above is not None and (
            level_of(row) - level_of(above) > 1.5 * pitch
            or row[0].left - above[0].left > 0.7 * size
        )
        yield _Line(leaf, row, Line(text, 0, indent), width, is_apart, is_built_up)
        above = row


def _blocks(leaf: _Leaf, words: Sequence[Placed], content: str) -> Iterator[_Line | Boxed]:
    # The first word of a table that the file marks up keeps its place among the rest.
    stated = dict(stated_tables(words, leaf.size))
    for region in regions([w for w in words if not w.word.cell or w in stated], leaf.size):
        for is_stated, group in groupby(region, lambda row: not stated.keys().isdisjoint(row)):
            rows = list(group)
            if is_stated:
                yield from (stated[each] for row in rows for each in row if each in stated)
                rows = [rest for row in rows if (rest := [w for w in row if w not in stated])]
            for block in tables_and_text(rows, leaf.size, content):
                yield from [block] if isinstance(block, Boxed) else _lines(leaf, block, region)


def _spelled(rows: Sequence[Cells]) -> str:
    return re.sub(r"\W", "", "".join(text_of(cell) for row in rows for cell in row)).lower()


def _goes_on(first: Boxed, last_row: Cells, table: Boxed) -> bool:
    """Whether a table at the top of a page is the rest of that at the foot of the one before."""
    label = " ".join(each.text for cell in last_row for each in cell if each.is_word)
    if len(last_row) != len(table.body[0]) or (
        _CLOSING.search(label) and not _CARRIED.search(label)
    ):
        return False
    return _spelled(table.headings) in ("", _spelled(first.headings))


def _joined(blocks: Iterable[tuple[_Leaf, _Line | Boxed]]) -> Iterator[_Line | _Table]:
    rows: _Table = []
    first = None
    for leaf, block in blocks:
        if isinstance(block, Boxed) and leaf.page.is_own_reading:
            restore_points(block.body)
        if isinstance(block, Boxed) and first and rows[-1][0] is not leaf:
            if _goes_on(first, rows[-1][1], block):
                rows += [(leaf, row) for row in block.body]
                continue
        yield from [rows] if first else []
        if isinstance(block, Boxed):
            first, rows = block, [(leaf, row) for row in (*block.headings, *block.body)]
        else:
            first = None
            yield block
    yield from [rows] if first else []


def _with_rules(rows: _Table) -> Iterator[tuple[_Leaf, Cells, bool]]:
    """Each row, and whether it is ruled off as a total is. Among rows with names, one without
    is so if it follows a row of dashes, or the space that a rule leaves once OCR has dropped it.
    """
    texts = [["".join(each.text for each in cell) for cell in cells] for _, cells in rows]
    levels = [middle(each.word.edges[3] for cell in cells for each in cell) for _, cells in rows]
    pitch = middle(abs(b - a) for a, b in pairwise(levels))
    is_named = 2 * sum(any(map(str.isalpha, "".join(row[:1]))) for row in texts) > len(rows)
    is_dashes = [is_named and not row[0] and bool(_RULE.fullmatch("".join(row))) for row in texts]
    for at, (leaf, cells) in enumerate(rows):
        is_apart = (
            at > 2 and is_named and not cells[0] and levels[at] - levels[at - 1] > 1.5 * pitch
        )
        if not is_dashes[at] or at == len(rows) - 1:
            yield leaf, cells, at > 2 and (is_dashes[at - 1] or is_apart)


class _Setter:
    def __init__(self, sheet: Sheet, content: str) -> None:
        self.sheet, self.content = sheet, content
        self._leaf: _Leaf | None = None

    def _place(self, leaf: _Leaf, edges: Edges) -> None:
        if leaf is not self._leaf:
            self.sheet.page(leaf.printed_number)
            self._leaf = leaf
        size = (leaf.page.width, leaf.page.height) if leaf.page.is_measured else ()
        self.sheet.box(box_of(leaf.page.number, edges, size))

    def _word(self, page: Page, word: Word) -> None:
        sheet, start = self.sheet, self.sheet.offset
        places = places_of(word, self.content) if word.end - word.start != len(word.text) else ()
        for sign, (low, high) in zip(word.text, pairwise(places), strict=False):
            sheet.text(sign, low, high)
        if not places:
            sheet.text(word.text, word.start, word.end)
        if word.start == word.end:
            sheet.bar_edits(word.start, word.end)
        sheet.document.scan.add(start, sheet.offset, page, word)

    def _words(self, leaf: _Leaf, row: Row, is_cell: bool = False) -> None:
        sheet, last = self.sheet, None
        parts = list(with_scripts(row, leaf.size, self.content))
        is_split = is_cell and is_one_number(row, leaf.size)
        for script, run in groupby(parts, lambda part: part[0].word.script):
            with sheet.script(script) if script and last else nullcontext():
                for each, touches in run:
                    if last and not (touches or is_split):
                        is_far = each.left - last.right > 2.5 * leaf.size and not is_cell
                        is_loose = ends_loose(last.text) or starts_loose(each.text + " 0")
                        sheet.markup("\t" if is_far and not is_loose else " ")
                    if not is_cell:
                        self._place(leaf, each.word.edges)
                    with sheet.italic() if each.word.is_italic else nullcontext():
                        self._word(leaf.page, each.word)
                    last = each

    def table(self, rows: _Table) -> None:
        with self.sheet.table():
            for leaf, cells, is_ruled in _with_rules(rows):
                self.sheet.row(is_ruled)
                for cell in cells:
                    with self.sheet.cell():
                        if cell:
                            self._place(leaf, around(each.word.edges for each in cell))
                            self._words(leaf, cell, is_cell=True)

    def line(self, line: _Line, above: _Line | None) -> None:
        sheet, text = self.sheet, line.typed.text
        is_large = type_size(line.words) > 1.5 * line.leaf.size and all(
            each.is_word for each in line.words
        )
        if level := 0 if line.is_built_up else heading_level(text, is_large):
            with sheet.heading(level):
                self._words(line.leaf, line.words)
            return
        is_cut = above and (ends_loose(above.typed.text) or text.startswith("="))
        is_cut = is_cut or (
            above
            and (above.typed.text.rstrip("-,")[-1:] + text[0]).islower()
            and line.words[0].is_word
            and "=" not in text
        )
        if above is None or (line.is_apart and not is_cut):
            sheet.paragraph()
        elif wraps(above.typed, line.typed, above.width):
            sheet.line_end(above.words[-1].word.end)
        else:
            sheet.line_break()
        with sheet.lost(BUILT_UP) if line.is_built_up else nullcontext():
            self._words(line.leaf, line.words)


def _read(pages: Sequence[Page], content: str) -> Iterator[tuple[_Leaf, _Line | Boxed]]:
    words: list[Sequence[Placed]] = [list(single_words(page.words, content)) for page in pages]
    sizes = [type_size(own) for own in words]
    words = [levelled(own, size) for own, size in zip(words, sizes, strict=True)]
    outer = [
        outer_rows([each for each in own if not each.word.cell], size)
        for own, size in zip(words, sizes, strict=True)
    ]
    for page, own, size, (number, rows) in zip(
        pages, words, sizes, margins(outer, sizes), strict=True
    ):
        leaf, dropped = (
            _Leaf(page, page.label or number, size),
            {each for row in rows for each in row},
        )
        for block in _blocks(leaf, [each for each in own if each not in dropped], content):
            yield leaf, block


def set_down(pages: Iterable[Page], sheet: Sheet, content: str) -> None:
    """Call it between the sheet's `begin` and `finish`. A page's `fault` is not reported here."""
    pages = list(pages)
    sheet.document.scan.pages += pages
    sheet.document.is_flat = True
    setter, above = _Setter(sheet, content), None
    for block in _joined(_read(pages, content)):
        if isinstance(block, _Line):
            setter.line(block, above)
        else:
            setter.table(block)
        above = block if isinstance(block, _Line) else None
