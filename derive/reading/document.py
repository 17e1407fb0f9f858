"""What a reader finds in a file, before any formula is parsed."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from derive.basics.regexes import regex
from derive.languages import words_of
from derive.reading.formats.boxes.scan import Scan
from derive.reading.notation import Notation
from derive.reading.places.landmarks import Landmarks
from derive.reading.places.source import Sources
from derive.reading.tokens import Token, texts_of

_LONG_BLANK = regex(r"\s\s{19,}")
_NEW_PASSAGE = words_of().pattern(
    r"[\n.!?](?:(?<=\n)[\s*_>-]*(?:§|\d{1,3}[a-z]?\s?[.)](?!\d| ?\. ?\.)|\(?(?:[a-h]|[ivx]{1,4}|\d{1,2})\))"
    r"|(?:(?<=\n)|\s)[\s*_]*<passage>)"
)


@dataclass(frozen=True)
class Heading:
    level: int
    title: str
    label: str = ""


#: As the number of an item: the one after the last, and the answer to the item that it is in.
NEXT, ANSWER = -1, -2


@dataclass(frozen=True)
class Item:
    """The start of a list's item whose number the markup gives, and the text does not spell."""

    number: int
    offset: int
    #: It is in a list within a list.
    is_part: bool = False


@dataclass(eq=False)
class Formula:
    tokens: list[Token]
    start: int
    end: int
    display: bool
    #: The prose since the formula before it, and up to the one after it.
    before: str = ""
    after: str = ""
    #: The last of all the prose before it, with the formulas in between left out.
    run_up: str = ""
    #: Formulas of one example or paragraph of working share this number.
    passage: int = 0
    headings: tuple[Heading, ...] = ()
    label: str = ""
    in_table: bool = False
    #: The file says that it is a formula. Else it was found in ordinary text.
    is_marked: bool = True
    #: The cells to the right of it, which hold the results of rows that end in "=".
    results: list[list[Token]] = field(default_factory=list)
    #: Places where the print can be read in two ways, and why. No verdict rests on such a side.
    unclear: dict[int, str] = field(default_factory=dict)
    #: Its numbers are printed with a space after each digit or mark.
    spells_numbers: bool = False
    #: Places of the delimiters inside it, where it was gathered from several pieces.
    seams: tuple[int, ...] = ()
    #: All that stands between the formula before it and this one.
    lead_in: tuple[str | Heading | Item, ...] = ()

    @property
    def ends_sentence(self) -> bool:
        return "." in texts_of(self.tokens[-2:])


@dataclass(eq=False)
class Cell:
    tokens: list[Token]
    start: int
    end: int
    #: Its lines, if it has several.
    stack: Sequence[Cell] = ()
    #: Its file says that it is a date or the like.
    is_no_number: bool = False


@dataclass(frozen=True)
class Spreadsheet:
    """Where the rows and columns of a table lie in its sheet, counted from 0."""

    rows: tuple[int, ...]
    columns: tuple[int, ...]
    #: The decimal mark of its cells, where that does not follow the text's.
    decimal: str = ""


@dataclass(eq=False)
class Table:
    rows: list[list[Cell]]
    start: int
    end: int
    label: str = ""
    headings: tuple[Heading, ...] = ()
    #: The rows that the markup draws a rule above.
    ruled: frozenset[int] = frozenset()
    #: Only spaces set it out. Such tables are counted apart, so that the others keep their names.
    is_spaced: bool = False
    #: It is a matrix inside a formula. Only a check file ties its cells.
    is_matrix: bool = False
    spreadsheet: Spreadsheet | None = None
    #: Its cells are OCR's words, so one may be garbled or missed.
    is_scanned: bool = False


@dataclass
class Document:
    sources: Sources
    notation: Notation = field(default_factory=Notation)
    formulas: list[Formula] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    #: Faults that cost part of the document, as messages with their place.
    problems: list[str] = field(default_factory=list)
    #: Files that an \input asked for, found or not.
    inputs: list[str] = field(default_factory=list)
    #: What the user should know, but that fails no run.
    notes: list[str] = field(default_factory=list)
    landmarks: Landmarks = field(default_factory=Landmarks)
    #: The decimal mark, where the format tells it better than the formulas do.
    decimal: str = ""
    #: All that follows the last formula.
    ending: tuple[str | Heading | Item, ...] = ()
    #: Its text is the words of scanned pages, which need not show what is raised or built up.
    is_flat: bool = False
    scan: Scan = field(default_factory=Scan)

    def articles(self) -> dict[str, Document]:
        """Its articles by name, if it has several."""
        parts: dict[str, Document] = {}

        def part_at(offset: int) -> Document:
            article = self.landmarks.articles.at(offset)
            name = article.name if article else "front"
            if name not in parts:
                parts[name] = replace(self, formulas=[], tables=[], ending=())
            return parts[name]

        for formula in self.formulas:
            part_at(formula.start).formulas.append(formula)
        for table in self.tables:
            part_at(table.start).tables.append(table)
        return parts if len(parts) > 1 else {}


class Collector:
    """Gives each formula its surrounding prose, its headings and its passage."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.headings: tuple[Heading, ...] = ()
        self.prose: list[str] = []
        self._passage = 0
        self._lead_in: list[str | Heading | Item] = []
        #: How much of `prose` is in the lead-in.
        self._taken = 0

    def mark(self, mark: Heading | Item) -> None:
        self._lead_in += ["".join(self.prose[self._taken :]), mark]
        self._taken = len(self.prose)

    def boundary(self) -> None:
        self._passage += 1
        self.prose.append("\n¶ ")

    def heading(self, heading: Heading) -> None:
        self.headings = (*(h for h in self.headings if h.level < heading.level), heading)
        self.mark(heading)
        self.boundary()

    def flush(self) -> str:
        prose = unicodedata.normalize("NFC", "".join(self.prose)).replace("\xa0", " ")
        prose = prose.replace("\r\n", "\n").replace("\r", "\n")
        rest = "".join(self.prose[self._taken :]) if self._lead_in else prose
        self.document.ending = (*self._lead_in, rest)
        self._lead_in, self._taken = [], 0
        self.prose.clear()
        if self.document.formulas:
            self.document.formulas[-1].after = prose[:200]
        return prose

    def add(self, formula: Formula) -> None:
        prose = self.flush()
        formula.lead_in = self.document.ending
        if len(prose) > 2 and _NEW_PASSAGE.search(_LONG_BLANK.sub("\n\n", prose)):
            self._passage += 1
        formula.before, formula.passage, formula.headings = (
            prose[-600:],
            self._passage,
            self.headings,
        )
        earlier = ""
        if self.document.formulas:
            last = self.document.formulas[-1]
            earlier = last.run_up + " . " * last.ends_sentence
        formula.run_up = (earlier + prose)[-240:]
        self.document.formulas.append(formula)
