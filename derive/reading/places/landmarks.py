"""Where a place is in the printed work: its volume, article, page and box on the scan."""

from __future__ import annotations

import sys
from bisect import bisect_right, insort
from dataclasses import dataclass, field
from typing import Generic, TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Box:
    #: Of the scan or PDF, counted from 1.
    page: int
    #: Left, top, right and bottom as fractions of the page, from its top left corner.
    edges: tuple[float, float, float, float] | None = None


@dataclass(frozen=True)
class Article:
    """A part of a volume that shares neither conventions nor premises with the rest."""

    #: Unique in its file, and part of its claims' ids.
    name: str
    title: str = ""


@dataclass(frozen=True, slots=True)
class Address:
    """Of a cell in a spreadsheet, counted from 0."""

    row: int
    column: int
    #: It holds a date or the like, whatever its figures look like.
    is_no_number: bool = False

    @property
    def name(self) -> str:
        return f"{column_letters(self.column)}{self.row + 1}"


def column_letters(column: int) -> str:
    """
    >>> [column_letters(column) for column in (0, 25, 26, 702)]
    ['A', 'Z', 'AA', 'AAA']
    """
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


class Marks(Generic[T]):
    """Values that each hold from their offset up to the next."""

    def __init__(self) -> None:
        self._marks: list[tuple[int, T | None]] = []

    def mark(self, offset: int, value: T | None) -> None:
        insort(self._marks, (offset, value), key=lambda mark: mark[0])

    def at(self, offset: int) -> T | None:
        index = bisect_right(self._marks, offset, key=lambda mark: mark[0])
        return self._marks[index - 1][1] if index else None

    def extent(self, offset: int) -> tuple[int, int]:
        """From where, and up to where, the value at that offset holds."""
        index = bisect_right(self._marks, offset, key=lambda mark: mark[0])
        start = self._marks[index - 1][0] if index else 0
        return start, self._marks[index][0] if index < len(self._marks) else sys.maxsize


@dataclass
class Landmarks:
    """Offsets are those of the document's `Sources`."""

    volume: str = ""
    #: The numbers that are printed on the pages.
    pages: Marks[str] = field(default_factory=Marks)
    boxes: Marks[Box] = field(default_factory=Marks)
    articles: Marks[Article] = field(default_factory=Marks)
    addresses: Marks[Address] = field(default_factory=Marks)
