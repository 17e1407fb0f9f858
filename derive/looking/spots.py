"""The places on a page that a finding depends on."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import dist

from derive.context.judged import Judged
from derive.judging.tables.surveys import Survey
from derive.looking.figures import Figures, is_bare, may_be_number, respelled, with_digits_of
from derive.reading.formats.boxes.words import Edges, Page, Word
from derive.reading.tables.entries import Entry, Kind
from derive.reading.text import Text

#: How many times a suspect's crop is read.
READINGS = 7
_NEIGHBOURS = 4


@dataclass(frozen=True)
class Sight:
    #: None where the readings do not settle it.
    figures: Figures | None
    #: Hardly a reading differs, and no blot of ink is left over.
    is_clear: bool
    #: How many readings gave its digits, and how many were taken.
    votes: int
    readings: int
    #: Each digit is most like the page's other digits of that value.
    has_likeness: bool = False
    #: The number is all that is printed there.
    is_bare: bool = False
    #: In place of `figures`, where there are several numbers: its signs, without spaces.
    signs: str = ""

    @property
    def words(self) -> str:
        likeness = " and by the page's other digits" * self.has_likeness
        return f"in {self.votes} of {self.readings} readings{likeness}"


@dataclass(frozen=True)
class Spot:
    """One number on a page, or a cell that may be one."""

    page: Page = field(compare=False)
    words: Sequence[Word] = field(compare=False)
    #: Its stretch of the document's sources, and what stands there.
    start: int
    end: int
    text: str
    #: What its column usually has: the decimal mark, and the number of digits after it.
    mark: str = "."
    decimals: int = 0
    #: It is one line of a formula, whose other signs count too.
    is_line: bool = False

    @cached_property
    def edges(self) -> Edges:
        return around(word.edges for word in self.words)

    def usual_marks(self, digits: int) -> tuple[int, ...]:
        return (digits - self.decimals,) if self.decimals else ()

    def as_seen(self, sight: Sight) -> str:
        if sight.figures:
            is_garbled = sight.is_bare and not is_bare(self.text) and self.text[-1] not in ".,;"
            return respelled("" if is_garbled else self.text, sight.figures, self.mark)
        return with_digits_of(self.text, sight.signs)


def around(boxes: Iterable[Edges]) -> Edges:
    left, top, right, bottom = zip(*boxes, strict=True)
    return min(left), min(top), max(right), max(bottom)


def _custom(column: Iterable[Entry], mark: str) -> tuple[str, int]:
    """The mark, and the decimals that most numbers have; 0 if there is no such custom."""
    found = [re.search(r"([.,·])(\d+)$", entry.digits[0].text) for entry in column if entry.digits]
    marks = Counter(each[1] for each in found if each)
    lengths = Counter(len(each[2]) for each in found if each)
    decimals = next((length for length, count in lengths.items() if 2 * count > len(found)), 0)
    return max(marks, key=marks.__getitem__, default=mark), decimals


class Spots:
    """Of one text as it was judged."""

    def __init__(self, text: Text, surveys: Sequence[Survey]) -> None:
        self.text, self.surveys = text, surveys
        self.of_cells: dict[Entry, Spot] = {}
        #: The cells that stand among numbers, and are none.
        self.odd: list[Entry] = []
        for survey in surveys:
            for column in survey.grid.columns:
                self._add(column[survey.grid.first_row :])

    def _at(self, start: int, end: int, is_line: bool = False) -> Spot | None:
        """Widened to whole words, since only they have boxes."""
        scan = self.text.document.scan
        found = scan.words_at(start, end)
        if not found or found[0][0] is not found[-1][0] or not found[0][0].image:
            return None
        start, end = scan.extent(start, end)
        text = self.text.document.sources.text(start, end)
        words, mark = [word for _, word in found], self.text.style.decimal
        return Spot(found[0][0], words, start, end, text, mark, is_line=is_line)

    def _add(self, column: Sequence[Entry]) -> None:
        numbers = [entry for entry in column if entry.kind == Kind.NUMBER]
        others = [entry for entry in column if entry.kind in (Kind.WORDS, Kind.OTHER)]
        mark, decimals = _custom(numbers, self.text.style.decimal)
        odd = [e for e in others if may_be_number(e.text) and len(others) < len(numbers)]
        self.odd += odd
        for entry in (*numbers, *odd):
            span = (entry.cell.start, entry.cell.end) if entry in odd else entry.span
            if spot := self._at(*span):
                self.of_cells[entry] = replace(spot, mark=mark, decimals=decimals)

    def _in_formula(self, start: int, end: int) -> Iterator[Spot | None]:
        """Line by line."""
        scan, first, last = self.text.document.scan, start, None
        for run in re.finditer(r"\S+", self.text.document.sources.text(start, end)):
            for _, word in scan.words_at(start + run.start(), start + run.end())[:1]:
                if last and word.edges[0] < last.edges[0]:
                    yield self._at(first, start + run.start() - 1, is_line=True)
                    first = start + run.start()
                last = word
        yield self._at(first, end, is_line=True)

    def survey_at(self, offset: int) -> Survey | None:
        table = self.text.table_at(offset)
        return next((each for each in self.surveys if each.grid.table is table), None)

    def cells_behind(self, finding: Judged) -> list[Entry]:
        """Its own cell first, then each other that could be the wrong one."""
        survey = self.survey_at(finding.start)
        if not survey or finding.name not in survey.raised:
            return []
        own, *others = cells = survey.involved[finding.name]
        if others:
            return cells
        # A curve's tie has only the cell that is off it.
        curve = survey.relations.get(survey.raised[finding.name][1].relation, set()) - {own}
        near = sorted(curve, key=lambda each: (dist(each.address, own.address), each.address))
        return [own, *near[:_NEIGHBOURS]]

    def behind(self, finding: Judged) -> list[Spot | None]:
        """None stands for a number that cannot be found on an image."""
        if cells := self.cells_behind(finding):
            return [self.of_cells.get(each) or self._at(*each.span) for each in cells]
        if finding.statement:
            return list(self._in_formula(finding.start, finding.end))
        return [
            s for s in self.of_cells.values() if s.start < finding.end and finding.start < s.end
        ]

    def confirmed(self, findings: Sequence[Judged]) -> list[Spot]:
        """The cells that a relation ties, and that no finding puts in doubt."""
        doubted = {entry for each in findings for entry in self.cells_behind(each)}
        tied = set[Entry]().union(*(survey.tied for survey in self.surveys)) - doubted
        return [spot for entry, spot in self.of_cells.items() if entry in tied]

    def lane(self, finding: Judged) -> tuple[Page, Edges] | None:
        """Where a term of its sum may have been lost: all of its row or column."""
        survey = self.survey_at(finding.start)
        if not survey or finding.name not in survey.raised:
            return None
        relation = survey.raised[finding.name][1].relation
        terms = [self.of_cells[e] for e in self.cells_behind(finding) if e in self.of_cells]
        if not terms or not (relation.is_sum or relation.is_mean):
            return None
        page = terms[0].page
        spots = (self.of_cells.get(entry) for entry in survey.grid.numbers)
        table = around(each.edges for each in (*terms, *spots) if each and each.page is page)
        left, top, right, bottom = around(each.edges for each in terms if each.page is page)
        if len({entry.address[0] for entry in self.cells_behind(finding)}) == 1:
            return page, (table[0], top, table[2], bottom)
        return page, (left, table[1], right, table[3])

    def has_stray(self, finding: Judged) -> bool:
        """Among the terms of its sum stands a cell that is no number, or is of another line."""
        cells = self.cells_behind(finding)
        terms = [self.of_cells[each] for each in cells if each in self.of_cells]
        left, top, right, bottom = around(each.edges for each in terms)
        rows, columns = ({each.address[i] for each in cells} for i in (0, 1))
        return any(
            entry.kind != Kind.NUMBER
            or (entry.address[0] not in rows and entry.address[1] not in columns)
            for entry, spot in self.of_cells.items()
            if spot.page is terms[0].page
            and left < (spot.edges[0] + spot.edges[2]) / 2 < right
            and top < (spot.edges[1] + spot.edges[3]) / 2 < bottom
        )
