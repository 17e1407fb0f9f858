"""What a rule is asked, and what it answers."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

from derive.computing.comparing.findings import Finding, Setting
from derive.computing.comparing.links import Link
from derive.computing.slips.cases import Case
from derive.computing.slips.edits import Slip
from derive.context import cues
from derive.context.assumptions import Assumption
from derive.context.book import Book
from derive.context.following.attempts import Attempt, attempts
from derive.context.following.lines import Line
from derive.context.following.worked import Worked, work_out
from derive.context.premises import Premises
from derive.reading.formulas.nodes import Node
from derive.reading.statements import Statement


@dataclass(frozen=True)
class Question:
    """One link of a statement, both of whose sides were read."""

    statement: Statement
    index: int
    left: Node
    right: Node
    setting: Setting
    book: Book
    premises: Premises
    _cases: dict[int, Case] = field(default_factory=dict, init=False)

    @cached_property
    def link(self) -> Link:
        return Link.of(self.statement, self.index, self.index + 1)

    @property
    def sides(self) -> tuple[Node, Node]:
        return self.left, self.right

    @property
    def symbols(self) -> frozenset[str]:
        return self.left.symbols | self.right.symbols

    @property
    def kinds(self) -> frozenset[str]:
        return self.left.kinds | self.right.kinds

    @property
    def is_equation(self) -> bool:
        return self.link.sign in "=≡"

    @property
    def plain(self) -> Finding:
        """The link on its own, with no context."""
        return self.book.plain(self.statement, self.index)

    @property
    def is_assumed(self) -> bool:
        is_hypothesis = self.index == 0 and cues.is_hypothesis(self.statement)
        return is_hypothesis or self.book.restricted_later(self.statement)

    @cached_property
    def results(self) -> list[Line]:
        return self.premises.equations.results(self.book.scopes[self.statement])

    @cached_property
    def worked(self) -> Worked | None:
        """The link with the values that its passage gives to its letters, if it gives them all."""
        statement = self.statement
        if not self.is_equation or "opaque" in self.kinds or not self.symbols or statement.is_case:
            return None
        if self.index == 0 and cues.is_hypothesis(statement):
            return None
        return work_out(self.link, self.results, self.setting)

    @cached_property
    def attempts(self) -> list[Attempt]:
        """At deriving the link from earlier equations, up to the first that succeeds."""
        statement, index = self.statement, self.index
        if not self.is_equation or statement.is_case or statement.doubt(index):
            return []
        line = self.premises.line(statement, index, index + 1)
        if line is None or len(line.form) == 1 or self.book.is_in_fallacy(statement):
            return []
        # A short line that the text assumes agrees with what went before only by chance.
        if line.size <= 4 and index == 0 and self.is_assumed:
            return []
        return attempts(line, self.premises.equations, self.setting, self.book)

    def case(self, setting: Setting) -> Case:
        """The same one for the same setting, since a case remembers the edits tried on it."""
        if id(setting) not in self._cases:
            self._cases[id(setting)] = Case.of(self.statement, self.index, self.index + 1, setting)
        return self._cases[id(setting)]


@dataclass(frozen=True)
class Answer:
    """The verdict `erratum` says only that the link is false as read. Judging decides the rest."""

    finding: Finding
    setting: Setting
    #: What the rule takes for granted, beyond the notation.
    assumptions: tuple[Assumption, ...] = ()
    #: Why a failure is no more than a query.
    doubt: str = ""
    #: The earlier equations that it was held against.
    lines: tuple[Line, ...] = ()
    #: The names of assumptions about notation that it turns out not to rest on.
    spares: tuple[str, ...] = ()
    #: The statements, where it was held against those as a whole.
    statements: tuple[Statement, ...] = ()
    #: The printed parts in which a slip would not have shown.
    untested: tuple[Node, ...] = ()
    #: The link as it would have followed from them.
    mended: Line | None = None
    #: Premises that one slip would reconcile with it: each as printed, to repair, and mended.
    rivals: tuple[tuple[Line, Case, Line], ...] = ()
    #: What was judged, where that reaches back beyond the link.
    case: Case | None = None
    #: A repair that needs no search.
    remedy: Slip | None = None
