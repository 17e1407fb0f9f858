"""A reader of markup sets down here what its file shows: prose, TeX, headings and tables.

The sheet's own text is what gets judged, and its `Origin` leads each place back to the file.
"""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import pairwise

from derive.basics import limits
from derive.basics.regexes import regex
from derive.reading.document import Cell, Collector, Document, Formula, Heading, Item, Table
from derive.reading.formats.columns import Columns
from derive.reading.formats.plain_maths import Span, find_formulas, plain_tokens
from derive.reading.places.landmarks import Address, Article, Box
from derive.reading.places.origins import Holds, Origin, Piece
from derive.reading.places.source import Sources
from derive.reading.tokens import FAULT, Token, pinned, tokenize

_NOT_AS_IT_STANDS = regex(
    r"[ \t\r\n]{2,}|[\t\r\n]|[{}\\$\u2062-\u2064]|(?<=\d)[\xad\u200b-\u200d\u2060]"
)
_SPELLED = {"{": "\\{", "}": "\\}", "\\": "∖", "$": "\\$"}
# An invisible operator outside MathML: what stands on one side of it is not the whole formula.
_SPELLED |= dict.fromkeys("\u2062\u2063\u2064", "\ufffd")
#: They only allow or forbid a line's end, and part no number.
_UNSEEN = frozenset("\xad\u200b\u200c\u200d\u2060")
_SPELLED |= {sign: sign for sign in _UNSEEN}
_NUMBER_OR_STOP = regex(r"[\s\d.,;:()\[\]…]*[a-z]?[.)\s]*")
_BETWEEN = r"[-+−–±×·⋅*/:÷=()\[\]{}^_√\d \xa0]*"
_GAP_BEFORE, _GAP_AFTER = regex(f"\ufffd{_BETWEEN}$"), regex(f"{_BETWEEN}\ufffd")
_BESIDE_GAP = "it touches an image or a sign that is not transcribed"
_LINE_OF_A_CELL = regex(r"[^\n\t]*\S[^\n\t]*")
_MOST_PROBLEMS = 100


@dataclass
class _Grid:
    start: int
    rows: list[list[Span]] = field(default_factory=list)
    covered: set[tuple[int, int]] = field(default_factory=set)
    end: int = 0
    ruled: set[int] = field(default_factory=set)


class Sheet:
    """Offsets given to its methods are those of the file. Call `begin` first and `finish` last."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.document = Document(Sources())
        self._collector = Collector(self.document)
        self._origin: Origin | None = None
        self._articles: set[str] = set()
        #: Of the text being set down, among the document's sources.
        self._base = 0

    def begin(
        self, content: str, escape: Callable[[str], str] | None, member: str = "", name: str = ""
    ) -> None:
        """Start on the file, on the next member of an archive, or on a book's file of this name."""
        self._close()
        self.name = name or self.name
        self._origin = Origin(content, escape, member)
        self._pieces = self._origin.pieces
        self._parts: list[str] = []
        self._length = 0
        self._marked: list[Span] = []
        self._displays: set[Span] = set()
        self._faults: dict[Span, str] = {}
        self._lost: list[tuple[int, int, str]] = []
        self._unclear: dict[int, str] = {}
        self._italic: list[Span] = []
        self._operands: list[Span] = []
        self._headings: list[tuple[Span, int]] = []
        self._boundaries: list[int] = []
        self._items: list[Item] = []
        self._grids: list[_Grid] = []
        self._open_grids: list[_Grid] = []
        self._columns: list[Columns] = []
        self._problems: list[tuple[int, str, list[str]]] = []

    @property
    def _last(self) -> str:
        return self._parts[-1][-1] if self._parts else "\n"

    def piece(self, shown: str, start: int, end: int, holds: Holds) -> None:
        """`shown` stands for the file's stretch: as it is, or as one entity or escape."""
        if shown:
            self._pieces.append(Piece(self._length, self._length + len(shown), start, end, holds))
            self._parts.append(shown)
            self._length += len(shown)

    def markup(self, tex: str, start: int | None = None, end: int | None = None) -> None:
        """What the file says by its structure, such as "\\frac{" or the line end after a row."""
        if start is None:
            start = self._pieces[-1].file_end if self._pieces else 0
        self.piece(tex, start, start if end is None else end, Holds.MARKUP)

    def tex(self, tex: str, start: int, end: int | None = None) -> None:
        """TeX that stands in the file. `end` is needed only for an entity or an escape."""
        self.piece(tex, start, start + len(tex) if end is None else end, Holds.TEX)

    def text(self, text: str, start: int, end: int | None = None) -> None:
        """Plain characters. White space, with its line ends, shows as one space."""
        if end is not None and end - start != len(text):
            shown = _NOT_AS_IT_STANDS.sub(lambda sign: _SPELLED.get(sign[0], " "), text)
            self._plain(shown, start, end)
            return
        position = 0
        for sign in _NOT_AS_IT_STANDS.finditer(text):
            self._plain(text[position : sign.start()], start + position, start + sign.start())
            self._plain(_SPELLED.get(sign[0], " "), start + sign.start(), start + sign.end())
            position = sign.end()
        self._plain(text[position:], start + position, start + len(text))

    def _plain(self, shown: str, start: int, end: int) -> None:
        if shown in _UNSEEN and self._last.isdigit():
            return
        if shown[:1] == " " and self._last in " \t\n":
            shown, start = shown[1:], min(start + 1, end)
        self.piece(shown, start, end, Holds.TEXT)

    def line_break(self) -> None:
        if self._last != "\n":
            self.markup("\n")

    def line_end(self, offset: int) -> None:
        """Where a line of the print ends. That parts the lines of a cell, but not those of prose."""
        if self._open_grids:
            self.line_break()
        elif self._last not in " \n":
            self.markup(" ", offset)

    def paragraph(self) -> None:
        """End the paragraph, if one has begun. In a table's cell it only ends the line."""
        if self._open_grids:
            if self._last != "\t":
                self.line_break()
        elif self._parts and self._parts[-1] != "\n\n":
            self.markup("\n\n")

    def boundary(self) -> None:
        """What follows is another example or list item, where earlier values no longer hold."""
        self.paragraph()
        self._boundaries.append(self._length)

    def item(self, number: int, is_part: bool = False) -> None:
        """An item of a list begins, whose number the file does not spell."""
        self._items.append(Item(number, self._base + self._length, is_part))

    @contextmanager
    def formula(self, display: bool = False, start: int | None = None) -> Iterator[None]:
        """All that is set down meanwhile is one formula. Alone on its line it is a display anyway."""
        if self._marked and self._marked[-1][1] == self._length:
            self.markup(" ", start)
        first, count = self._length, len(self._marked)
        yield
        del self._marked[count:]
        if self._length > first:
            self._marked.append((first, self._length))
            if display:
                self._displays.add(self._marked[-1])

    def unreadable(self, reason: str, start: int, end: int) -> None:
        """A formula that cannot be set down. It becomes an `unread` claim."""
        with self.formula(start=start):
            self.markup("…", start, end)
        self._faults[self._marked[-1]] = reason

    @contextmanager
    def lost(self, reason: str) -> Iterator[None]:
        """Any formula that touches what is set down meanwhile becomes an `unread` claim."""
        first = self._length
        yield
        self._lost.append((first, self._length, reason))

    def unclear(self, reason: str) -> None:
        """The formula can be read in two ways here, so no verdict rests on this side of it."""
        self._unclear[self._length] = reason

    def bar_edits(self, start: int, end: int, pattern: str = "") -> None:
        """`fix` writes nothing here, or nothing in which `pattern` is found."""
        if self._origin:
            self._origin.barred.append((start, end, pattern))

    @contextmanager
    def operand(self) -> Iterator[None]:
        """TeX, such as a fraction, that stands like a letter in a formula of ordinary text."""
        first, count = self._length, len(self._operands)
        yield
        self._operands[count:] = [(first, self._length)]

    @contextmanager
    def italic(self) -> Iterator[None]:
        first, count = self._length, len(self._italic)
        yield
        self._italic[count:] = [(first, self._length)]

    @contextmanager
    def script(self, sign: str, start: int | None = None) -> Iterator[None]:
        """`sign` is "^" or "_"."""
        opener = sign + "{"
        self.markup(opener, start)
        count = len(self._parts)
        yield
        if len(self._parts) == count:
            self._parts.pop()
            self._length = self._pieces.pop().start
        else:
            self.markup("}")

    @contextmanager
    def heading(self, level: int) -> Iterator[None]:
        self.paragraph()
        first = self._length
        yield
        self._headings.append(((first, self._length), level))
        self.paragraph()

    @contextmanager
    def table(self) -> Iterator[None]:
        self.paragraph()
        grid = _Grid(self._length)
        self._open_grids.append(grid)
        yield
        self._open_grids.pop()
        grid.end = self._length
        self._grids.append(grid)
        self.paragraph()

    def columns(self, found: Iterable[Columns], since: int) -> None:
        """Tables, by their places in the file, in what was set down `since` that `mark`."""
        pieces = [piece for piece in self._pieces[since:] if piece.holds != Holds.MARKUP]
        pieces.sort(key=lambda piece: piece.file_start)

        def shown(start: int, end: int) -> Span:
            low = bisect_right(pieces, start, key=lambda piece: piece.file_end)
            high = bisect_left(pieces, end, key=lambda piece: piece.file_start)
            first, last = pieces[min(low, len(pieces) - 1)], pieces[high - 1]
            begin = first.start + max(start - first.file_start, 0) * first.is_verbatim
            if start == end or low >= high:
                return min(begin, first.end), min(begin, first.end)
            return begin, last.end - max(last.file_end - end, 0) * last.is_verbatim

        for each in found if pieces else ():
            rows = [[shown(*span) for span in row] for row in each.rows]
            self._columns.append(Columns(rows, each.ruled))

    @property
    def offset(self) -> int:
        """Of what is set down next, among the document's sources."""
        return self._base + self._length

    @property
    def mark(self) -> int:
        return len(self._pieces)

    def row(self, is_ruled: bool = False) -> None:
        """Begin a row of the innermost table."""
        self.line_break()
        if self._open_grids:
            grid = self._open_grids[-1]
            grid.ruled |= {len(grid.rows)} if is_ruled else set()
            grid.rows.append([])

    @contextmanager
    def cell(self, columns: int = 1, rows: int = 1) -> Iterator[None]:
        grid = self._open_grids[-1] if self._open_grids else _Grid(0)
        grid.rows = grid.rows or [[]]
        row, index, first = grid.rows[-1], len(grid.rows), self._length
        while (index, len(row)) in grid.covered:
            row.append((first, first))
        spanned = range(len(row), min(len(row) + columns, limits.TABLE_COLUMNS))
        grid.covered.update((index + i, j) for i in range(min(rows, 200)) for j in spanned)
        yield
        row.append((first, self._length))
        self.markup("\t")

    @property
    def current_page(self) -> str | None:
        return self.document.landmarks.pages.at(self._base + self._length)

    def page(self, number: str | None) -> None:
        """A page with this printed number begins here."""
        self.document.landmarks.pages.mark(self._base + self._length, number)

    def box(self, box: Box | None) -> None:
        """What follows lies in this box of the scan."""
        self.document.landmarks.boxes.mark(self._base + self._length, box)

    def address(self, address: Address) -> None:
        """What follows stands in this cell of a spreadsheet."""
        self.document.landmarks.addresses.mark(self._base + self._length, address)

    def article(self, name: str, title: str) -> None:
        """What follows has conventions and premises of its own."""
        self.boundary()
        name = re.sub(r"[^\w.-]+", "-", name)
        if not name or name in self._articles:
            name = f"{name or 'article'}-{len(self._articles) + 1}"
        self._articles.add(name)
        self._headings.append(((self._length, self._length), 0))
        self.document.landmarks.articles.mark(self._base + self._length, Article(name, title))

    def problem(self, offset: int, cause: str) -> None:
        """Part of the file is lost. The run will exit with 2."""
        self._problems.append((offset, cause, self.document.problems))

    def note(self, offset: int, remark: str) -> None:
        """Something that the user should know, but that fails no run."""
        self._problems.append((offset, remark, self.document.notes))

    def finish(self) -> Document:
        self._close()
        self._collector.flush()
        return self.document

    def _close(self) -> None:
        if self._origin is None:
            return
        self.paragraph()
        text = "".join(self._parts)
        file = self.document.sources.add(self.name, text, self._origin)
        for offset, cause, messages in self._problems[:_MOST_PROBLEMS]:
            messages.append(f"{file.title}:{bisect_right(file.line_starts, offset)}: {cause}")
        first = len(self.document.formulas)
        self._collect(text, file.base)
        self._tabulate(text, file.base, self.document.formulas[first:])
        self._base, self._origin = file.base + len(text) + 1, None

    def _formula(self, text: str, base: int, start: int, end: int) -> Formula:
        tokens: list[Token] = []
        position, display = start, False
        for index in range(bisect_left(self._marked, (start, 0)), len(self._marked)):
            low, high = span = self._marked[index]
            if low >= end:
                break
            tokens += plain_tokens(text, position, low, base)
            if span in self._faults:
                tokens.insert(0, Token(FAULT + self._faults[span], base + low, base + high, False))
            tokens += tokenize(text[low:high], base + low)
            position, display = high, display or span in self._displays
        tokens += plain_tokens(text, position, end, base)
        before = text[max(start - 16, 0) : start].rpartition("\n")
        after = text[end : end + 60].partition("\n")
        if _GAP_BEFORE.search(before[2]) or _GAP_AFTER.match(after[0]):
            tokens.insert(0, Token(FAULT + _BESIDE_GAP, base + start, base + end, False))
        lost = bisect_right(self._lost, start, key=lambda each: each[1])
        for low, _, reason in self._lost[lost : lost + 1]:
            tokens[:0] = [Token(FAULT + reason, base + start, base + end, False)] * (low < end)
        stands_alone = (
            (before[1] or start < 16)
            and after[1]
            and all(_NUMBER_OR_STOP.fullmatch(rest) for rest in (before[2], after[0]))
        )
        formula = Formula(tokens, base + start, base + end, bool(display or stands_alone))
        formula.is_marked = position > start
        if self._unclear:
            places = self._unclear.keys() & range(start, end)
            formula.unclear = {base + place: self._unclear[place] for place in sorted(places)}
        return formula

    def _collect(self, text: str, base: int) -> None:
        collector, position = self._collector, 0
        joined = _with_cells_joined(text, [row for grid in self._grids for row in grid.rows])
        edges = pairwise([0, *(at for span in self._operands for at in span), len(text)])
        joined = "".join("α" * (b - a) if i % 2 else joined[a:b] for i, (a, b) in enumerate(edges))
        events: list[tuple[int, int, int]] = [(at, 0, at) for at in self._boundaries]
        events += [(span[0], 1, index) for index, (span, _) in enumerate(self._headings)]
        events += [(item.offset - base, 2, index) for index, item in enumerate(self._items)]
        events += [
            (start, 3, end) for start, end in find_formulas(joined, self._marked, self._italic)
        ]
        self._heading_marks = [(0, collector.headings)]
        for at, kind, value in sorted(events):
            collector.prose.append(text[position:at])
            position = max(position, at)
            if kind == 0:
                collector.boundary()
            elif kind == 1:
                (start, end), level = self._headings[value]
                collector.heading(Heading(level, " ".join(text[start:end].split())[:200]))
                collector.headings = tuple(h for h in collector.headings if h.title)
                self._heading_marks.append((at, collector.headings))
            elif kind == 2:
                collector.mark(self._items[value])
            else:
                collector.add(self._formula(text, base, at, value))
                position = value
        collector.prose.append(text[position:])

    def _tabulate(self, text: str, base: int, formulas: list[Formula]) -> None:
        def cell(start: int, end: int) -> Cell:
            body = text[start:end]
            start, end = start + len(body) - len(body.lstrip()), start + len(body.rstrip())
            if "\n" in body.strip() or "\t" in body.strip():
                return Cell(
                    pinned("\\text{several lines}", base + start, base + end),
                    base + start,
                    base + end,
                    [cell(*line.span()) for line in _LINE_OF_A_CELL.finditer(text, start, end)],
                )
            tokens = plain_tokens(text, start, end, base)
            return Cell(tokens, base + start, base + max(start, end))

        def headings(start: int) -> tuple[Heading, ...]:
            index = bisect_right(self._heading_marks, start, key=lambda mark: mark[0])
            return self._heading_marks[index - 1][1]

        for columns in self._columns:
            table = columns.table(cell)
            table.headings = headings(table.start - base)
            self.document.tables.append(table)
        starts = [formula.start for formula in formulas]
        for grid in self._grids:
            low, high = (bisect_left(starts, base + at) for at in (grid.start, grid.end))
            for formula in formulas[low:high]:
                formula.in_table, formula.display = True, False
            rows = [
                [cell(*span) for span in line[: limits.TABLE_COLUMNS]]
                for row in grid.rows
                for line in _lines(text, row)
            ]
            if rows := [row for row in rows if any(each.tokens for each in row)]:
                is_marking = len(rows) == len(grid.rows) > 2 * len(grid.ruled)
                ruled = frozenset(grid.ruled if is_marking else ())
                self.document.tables.append(
                    Table(rows, base + grid.start, base + grid.end, "", headings(grid.start), ruled)
                )
        for table in self.document.tables if self.document.is_flat else ():
            table.is_scanned = True
        self.document.tables.sort(key=lambda table: table.start)


def _lines(text: str, row: list[Span]) -> list[list[Span]]:
    """A row whose cells all have the same number of lines is that many rows."""
    cells = [
        [line.span() for line in re.compile(r"[^\n]*[^\s][^\n]*").finditer(text, *span)]
        for span in row
    ]
    counts = {len(lines) for lines in cells if lines}
    if len(counts) != 1 or (count := counts.pop()) == 1:
        return [row]
    return [
        [lines[i] if lines else (span[0], span[0]) for lines, span in zip(cells, row, strict=True)]
        for i in range(count)
    ]


def _with_cells_joined(text: str, rows: list[list[Span]]) -> str:
    """With a space for the tab between cells that only line up the parts of one equation."""
    tabs = []
    for row in rows:
        cells = [text[start:end].strip() for start, end in row] + ["", ""]
        if any("\n" in text[start:end].rstrip() for start, end in row):
            continue
        for (_, end), cell, following, further in zip(
            row, cells, cells[1:], cells[2:], strict=False
        ):
            heads_values = cell.endswith("=") and bool(re.fullmatch(r"[-–−]? ?[\d.,]+", further))
            goes_on = (
                cell.endswith(("=", "+", "×", "·"))
                or following[:1] == "="
                or (following[:1] in "+−×·" and following.endswith("="))
                or following in ("+", "×", "·")
            )
            if cell and following and goes_on and not heads_values and text[end] == "\t":
                tabs.append(end)
    tabs.sort()
    return " ".join(text[after + 1 : to] for after, to in pairwise([-1, *tabs, len(text)]))
