"""The equations in force: those of the passage so far, and the numbered ones."""

from __future__ import annotations

from derive.claims import Verdict
from derive.context.book import Book
from derive.context.judged import Judged
from derive.context.steps import Premise
from derive.reading.statements import Statement

_MOST = 40
_FAULTY = (Verdict.ERRATUM, Verdict.INHERITED)


class Premises:
    def __init__(self, book: Book) -> None:
        self.book = book
        self._passage = -1
        self._current: list[Premise] = []
        self.numbered: dict[str, Statement] = {}
        #: The statements in which nothing was found wrong.
        self.sound: set[Statement] = set()
        #: Consequences that we could not confirm. They may be the wrong ones, so none is held
        #: against the next.
        self.unexplained: set[Statement] = set()

    def before(self, statement: Statement) -> list[Premise]:
        """Premises end with their passage."""
        if statement.formula.passage != self._passage:
            self._current, self._passage = [], statement.formula.passage
        return self._current

    def observe(self, statement: Statement, judged: list[Judged]) -> None:
        """Keep what a judged statement says, for those after it."""
        current = self.before(statement)
        faults = [each for each in judged if each.finding.verdict in _FAULTY]
        if statement.number:
            self.numbered[statement.number] = statement
        if not faults:
            self.sound.add(statement)
        first, last = statement.sides[0].node, statement.sides[-1].node
        if not first or not last or (first.closed and last.closed) or not statement.is_equation:
            return
        if statement.is_doubted or "opaque" in last.kinds:
            current[:] = [p for p in current if p.symbols.isdisjoint(first.symbols)]
            return
        if len(judged) == 1 and self.book.kind(statement, 0) > 0:
            return
        origin = faults[0].finding.inherits or faults[0].name if faults else None
        is_step = len(judged) == 1 and not (
            judged[0].case and not judged[0].case.setting.definitions
        )
        if origin and not is_step:
            origin = None
            if not last.closed:
                return
        letters = [s.node for s in statement.sides[:-1] if s.node and s.node.kind == "sym"]
        unit = statement.sides[-1].unit
        current += [
            Premise(
                head, last, statement, origin, judged[0].finding.holds, unit.value if unit else None
            )
            for head in (letters if last.closed and letters else [first])
        ]
        del current[:-_MOST]
