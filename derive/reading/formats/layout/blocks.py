"""The blocks of a page as all the tools find them, and the order in which they are read."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from enum import Enum, auto

from derive.basics import limits
from derive.basics.regexes import regex
from derive.reading.formats.layout.located_json import Malformed, Record, String, record_of
from derive.reading.formats.layout.strings import EQUATION_NUMBER, StringWalker
from derive.reading.formats.page_ends import ends_loose, printed_numbers, starts_loose
from derive.reading.formats.sheet import Sheet
from derive.reading.places.landmarks import Box

_UNPRINTED = regex(r"</?[a-zA-Z][^<>]*>|\$|\\[][()]")
_LEADING_MARK = regex(r"\s*(?:#{1,6}|[-*•]) +")


class Kind(Enum):
    PROSE = auto()
    ITEM = auto()
    HEADING = auto()
    DISPLAY = auto()
    #: A table or a caption, which may stand in the middle of a sentence.
    FLOAT = auto()
    FOOTNOTE = auto()
    #: A running head, a footer or a page number.
    MARGIN = auto()
    UNTRANSCRIBED_TABLE = auto()
    MALFORMED = auto()


class Holding(Enum):
    TEXT = auto()
    HTML = auto()
    TEX = auto()


@dataclass(frozen=True)
class Part:
    string: String
    holding: Holding = Holding.TEXT
    #: If it has one of its own, such as that of its line.
    box: Box | None = None
    #: "^" or "_" if it is raised or lowered.
    script: str = ""
    low: int = 0
    high: int | None = None


#: Rows of cells.
Grid = Sequence[Sequence[Sequence[Part]]]


@dataclass(frozen=True)
class Block:
    kind: Kind
    #: In the file.
    start: int
    box: Box | None = None
    parts: Sequence[Part] = ()
    level: int = 1
    grid: Grid = ()
    #: Of a display.
    number: str = ""
    #: Why it is malformed, or why a display has no parts.
    fault: str = "the formula is not transcribed"
    #: Of a list's item, where that is not part of its words.
    item_number: int = 0

    @property
    def words(self) -> str:
        text = " ".join(
            part.string[part.low : part.high][: limits.BLOCK_CHARACTERS] for part in self.parts
        )
        return _UNPRINTED.sub("", text).strip()


def box_of(page: int, edges: Sequence[float], size: Sequence[float]) -> Box:
    """`edges` are left, top, right and bottom, in the unit of the page's width and height."""
    if not edges or not size or min(size) <= 0 or edges[0] >= edges[2] or edges[1] >= edges[3]:
        return Box(page)
    left, top, right, bottom = (
        round(min(max(edge / size[i % 2], 0.0), 1.0), 4) for i, edge in enumerate(edges)
    )
    return Box(page, (left, top, right, bottom))


def labelled(kind: Kind, text: String, box: Box | None, is_table: bool = False) -> Block:
    """Of a tool that writes Markdown, but a display as TeX and a table as HTML."""
    if is_table:
        kind = Kind.FLOAT if text.strip() else Kind.UNTRANSCRIBED_TABLE
        return Block(kind, text.start, box, [Part(text, Holding.HTML)])
    if kind == Kind.DISPLAY:
        return Block(kind, text.start, box, [Part(text, Holding.TEX)])
    mark = _LEADING_MARK.match(text) if kind in (Kind.HEADING, Kind.ITEM) else None
    part = Part(text, low=mark.end() if mark else 0)
    return Block(kind, text.start, box, [part], max(mark[0].count("#") if mark else 1, 1))


def each_alone(
    entries: Iterable[object], start: int, read: Callable[[Record], Iterable[Block]]
) -> Iterator[Block]:
    """The blocks of the entries, of which a malformed one costs only itself."""
    for entry in entries:
        start = getattr(entry, "start", start)
        try:
            yield from read(record_of(entry))
        except Malformed as fault:
            yield Block(Kind.MALFORMED, start, fault=str(fault))


def _numbered(blocks: Iterable[Block]) -> list[Block]:
    """A number that is a block of its own belongs to the display before it."""
    result: list[Block] = []
    for block in blocks:
        follows_display = result and result[-1].kind == Kind.DISPLAY and block.kind != Kind.MARGIN
        if follows_display and (number := EQUATION_NUMBER.fullmatch(block.words)):
            result[-1] = replace(result[-1], number=number[1])
        else:
            result.append(block)
    return result


def _goes_on(last: Block | None, block: Block, is_interrupted: bool) -> bool:
    """Whether the two are halves of one formula."""
    if last is None or Kind.HEADING in (last.kind, block.kind) or block.kind == Kind.ITEM:
        return False
    is_interrupted |= bool(last.box and block.box and last.box.page != block.box.page)
    return ends_loose(last.words) or (is_interrupted and starts_loose(block.words))


def _reading_order(blocks: Iterable[Block]) -> Iterator[tuple[Block, bool]]:
    """Each block, and whether it goes on in the line of the one before."""
    floats: list[Block] = []
    notes: list[Block] = []
    last = None
    for block in blocks:
        if block.kind == Kind.FLOAT:
            floats.append(block)
        elif block.kind in (Kind.FOOTNOTE, Kind.MARGIN):
            # The tools now and then take a formula at the edge of the page for a running head.
            if block.kind == Kind.FOOTNOTE or "=" in block.words:
                notes.append(replace(block, kind=Kind.FOOTNOTE))
        elif block.kind == Kind.DISPLAY or block.words:
            goes_on = _goes_on(last, block, bool(floats))
            if not goes_on:
                yield from ((each, False) for each in floats)
                floats = []
            if block.kind == Kind.HEADING:
                yield from ((each, False) for each in notes)
                notes = []
            yield block, bool(goes_on and last and Kind.DISPLAY not in (last.kind, block.kind))
            last = block
    yield from ((each, False) for each in floats + notes)


class _Setter:
    def __init__(self, blocks: Sequence[Block], content: str, sheet: Sheet) -> None:
        self.content, self.sheet = content, sheet
        margins: dict[int, list[str]] = {}
        for block in blocks:
            if block.kind == Kind.MARGIN and block.box:
                margins.setdefault(block.box.page, []).append(block.words)
        self.numbers = {page: found[0] for page, found in printed_numbers(margins).items()}

    def place(self, box: Box | None) -> None:
        self.sheet.box(box)
        self.sheet.page(self.numbers.get(box.page) if box else None)

    def block(self, block: Block, goes_on: bool) -> None:
        sheet = self.sheet
        if goes_on:
            sheet.line_end(block.start)
        elif block.kind in (Kind.ITEM, Kind.FOOTNOTE):
            sheet.boundary()
        else:
            sheet.paragraph()
        if block.item_number:
            sheet.item(block.item_number)
        self.place(block.box)
        if block.grid:
            self.table(block.grid)
        elif block.kind == Kind.DISPLAY and not any(part.string.strip() for part in block.parts):
            sheet.unreadable(block.fault, block.start, block.start + 1)
        else:
            with sheet.heading(block.level) if block.kind == Kind.HEADING else nullcontext():
                self.parts(block.parts, block.kind == Kind.DISPLAY, block.number)

    def table(self, grid: Grid) -> None:
        with self.sheet.table():
            for row in grid:
                self.sheet.row()
                for cell in row:
                    with self.sheet.cell():
                        self.parts(cell, display=False)

    def parts(self, parts: Sequence[Part], display: bool, number: str = "") -> None:
        for index, part in enumerate(parts):
            string = part.string
            if len(string) > limits.BLOCK_CHARACTERS:
                cause = f"it is longer than {limits.BLOCK_CHARACTERS:,} characters"
                self.sheet.problem(string.start, f"this block is left out: {cause}")
                continue
            if index and not part.script:
                self.sheet.text(" ", string.start, string.start)
            if part.box:
                self.place(part.box)
            walker = StringWalker(self.sheet, string, self.content, number)
            with self.sheet.script(part.script) if part.script else nullcontext():
                if part.holding == Holding.TEX:
                    walker.formula(display)
                else:
                    high = len(string) if part.high is None else part.high
                    walker.prose(part.low, high, part.holding == Holding.HTML)


def set_down(blocks: Sequence[Block], content: str, sheet: Sheet) -> None:
    for block in blocks:
        if block.kind == Kind.MALFORMED:
            sheet.problem(block.start, f"this block is left out: {block.fault}")
    if pictures := [block for block in blocks if block.kind == Kind.UNTRANSCRIBED_TABLE]:
        remark = f"tables that are only pictures, and so not checked: {len(pictures)}"
        sheet.note(pictures[0].start, remark)
    setter = _Setter(blocks, content, sheet)
    for block, goes_on in _reading_order(_numbered(blocks)):
        setter.block(block, goes_on)
