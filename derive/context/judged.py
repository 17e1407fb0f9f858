"""A claim inside the engine, from a rule's finding to its verdict."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any

from derive.computing.comparing.findings import Finding
from derive.computing.slips.cases import Case
from derive.computing.slips.edits import Slip
from derive.context.assumptions import Assumption
from derive.context.following.lines import Line
from derive.reading.statements import Statement
from derive.reading.tokens import Splice


class Evidence(IntEnum):
    """How far a repair speaks for the reading in which a claim is false."""

    #: No small slip explains it.
    NONE = 0
    #: One does, as it might by chance.
    SLIP = 1
    #: One does, and a wrong reading would hardly have come so near.
    TELLING = 2
    #: The next line goes on from the corrected form.
    BORNE_OUT = 3


@dataclass(frozen=True)
class Posed:
    """The exercise that a claim answers."""

    start: int
    end: int
    #: Single slips that explain a disagreement, in the exercise and in the answer.
    own_slips: tuple[Slip, ...] = ()
    answer_slips: tuple[Slip, ...] = ()


@dataclass(frozen=True)
class Correction:
    """A new value for one of the cells that may have broken a table's relation."""

    #: The cell's stretch, and where a reader finds it.
    start: int
    end: int
    place: str
    splices: tuple[Splice, ...]
    cause: str
    #: The evidence singles this cell out; and a second relation bears out its value.
    is_singled_out: bool
    is_borne_out: bool
    is_crossed: bool = False


@dataclass(eq=False)
class Judged:
    #: Its id without the work.
    name: str
    start: int
    end: int
    finding: Finding
    case: Case | None = None
    statement: Statement | None = None
    rule: str | None = None
    #: What the finding rests on. With a check file, its author vouches and there is nothing.
    assumptions: tuple[Assumption, ...] = ()
    evidence: Evidence = Evidence.NONE
    #: Why, whatever the book's record, it is no more than a query if it is false.
    doubt: str = ""
    #: The reading that it holds in, where that is not the usual one.
    other_reading: str = ""
    #: The false finding of a claim that is only queried.
    query: Finding | None = None
    #: What the text computes here, in the printed number's terms, with no rounding on the way.
    true: Any = None
    #: The slip is in the working, and the printed result is as the author meant it.
    result_is_sound: bool = False
    exact: Any = None
    dimension: str | None = None
    reading: str | None = None
    #: The results of derive.mechanics that it was held against.
    derived: list[Any] = field(default_factory=list)
    #: The stored derivation of the standard result that it was held against.
    steps: list[list[str]] = field(default_factory=list)
    #: The printed terms in which a slip would not have shown.
    untested: tuple[str, ...] = ()
    #: A repair that needs no search: the right unit, or the mirror cell.
    remedy: Slip | None = None
    #: Where one slip runs through the text: each stretch that has it.
    places: tuple[tuple[int, int], ...] = ()

    #: The earlier equations that it was held against, and the link as it would have followed.
    lines: tuple[Line, ...] = ()
    mended: Line | None = None
    #: Premises that one slip would reconcile with it: each as printed, to repair, and mended.
    rivals: tuple[tuple[Line, Case, Line], ...] = ()
    #: The names of the claims that it was held against.
    premises: tuple[str, ...] = ()
    posed: Posed | None = None
    confidence: float | None = None
    #: For a cell of a table: its own correction, then those of the other cells that may be wrong.
    corrections: tuple[Correction, ...] = ()
    #: After a look at the page image: where the fault is, and what was seen.
    origin: tuple[str, str] | None = None

    @property
    def fault(self) -> Finding:
        """The finding that a repair answers to."""
        return self.query or self.finding
