"""What was found in one table, for the summary and the documents."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from derive import limits

if TYPE_CHECKING:
    # A text with no table need not wait for numpy.
    from derive.computing.tables.figures import Relation, Tie
    from derive.reading.tables.entries import Entry
    from derive.reading.tables.grid import Grid


@dataclass
class Survey:
    grid: Grid
    #: Its numbers that head or count rows and columns, and those that some relation ties.
    indices: set[Entry] = field(default_factory=set)
    tied: set[Entry] = field(default_factory=set)
    #: Each with the cells that it ties here.
    relations: dict[Relation, set[Entry]] = field(default_factory=dict)
    #: By the name of a claim that is raised: its cell, and the tie that it breaks.
    raised: dict[str, tuple[Entry, Tie]] = field(default_factory=dict)

    @property
    def is_cut(self) -> bool:
        width = len({entry.address[1] for entry in self.grid.numbers})
        return width > limits.TABLE_SEARCH_WIDTH
