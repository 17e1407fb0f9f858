"""The equations in force: those of the passage so far, and the numbered ones."""

from __future__ import annotations

from collections.abc import Iterable

from derive.claims import Verdict
from derive.context import cues
from derive.context.book import Book
from derive.context.following.lines import Equations, Line
from derive.context.judged import Judged
from derive.reading.statements import Statement

_IDENTITIES = ("identity", "arithmetic", "calculus")
_FAULTY = (Verdict.ERRATUM, Verdict.INHERITED)


class Premises:
    def __init__(self, book: Book) -> None:
        self.book = book
        self.equations = Equations(book.source)
        self._names: dict[Statement, str] = {}
        #: Consequences that we could not confirm. They may be the wrong ones, so none is held
        #: against the next.
        self.unexplained: set[Statement] = set()

    def line(self, statement: Statement, first: int, second: int) -> Line | None:
        sides, place = (
            statement.sides,
            (self.book.positions[statement], self.book.scopes[statement]),
        )
        return self.equations.line(statement, sides[first], sides[second], *place)

    def names_of(self, lines: Iterable[Line], statements: Iterable[Statement]) -> tuple[str, ...]:
        """Of the claims that assert them."""
        names = [
            name for line in sorted(lines, key=lambda line: line.position) for name in line.names
        ]
        known = (each for each in statements if each in self._names)
        names += [self._names[each] for each in sorted(known, key=lambda each: each.start)]
        return tuple(dict.fromkeys(names))

    def _add(self, line: Line, links: list[Judged]) -> None:
        """A line holds for what its premises suppose. A value also holds for the one supposed just
        before it, if its formula has that letter.
        """
        names = {name for link in links if link.finding.holds for name in link.premises}
        subject, others = line.equation.subject, self.equations.in_passage(line.scope)
        formulas = [e for e in others if e.equation.subject == subject and not e.is_value]
        letters = formulas[0].letters if formulas and line.is_value else frozenset()
        for other in [] if cues.is_hypothesis(line.scope.head) else others:
            is_used = not names.isdisjoint(other.names)
            if is_used:
                line.suppositions |= other.suppositions
            is_instant = other.position == line.position - 1 and other.equation.subject in letters
            if (is_used or is_instant) and other.equation.subject != subject:
                if not other.is_superseded and cues.is_hypothesis(other.scope.head):
                    line.suppositions |= {other}
        self.equations.add(line)

    def _note_lines(self, statement: Statement, judged: list[Judged]) -> None:
        """Its links, and its first side against the others. Identities say nothing."""
        start = 0
        for index, each in enumerate(judged):
            is_identity = each.rule in _IDENTITIES
            is_stated = statement.relations[index].sign in "=≡" and not statement.is_listed
            if not is_stated or statement.doubt(index) or (is_identity and not each.finding.holds):
                start = index + 1
                continue
            for first in dict.fromkeys([start] if is_identity else [index, start]):
                links = judged[first : index + 1]
                if all(link.rule in _IDENTITIES for link in links):
                    continue
                line = self.line(statement, first, index + 1)
                if line is None or len(line.form) == 1:
                    continue
                line.names = tuple(link.name for link in links)
                faults = [j for j in links if j.finding.verdict in _FAULTY and not j.mended]
                line.origin = (faults[0].finding.inherits or faults[0].name) if faults else None
                line.ancestors = frozenset().union(
                    *({p.form, *p.ancestors} for j in links if j.finding.holds for p in j.lines)
                )
                if each.mended and first == index:
                    each.mended.names, each.mended.corrects = (each.name,), each.name
                    self.equations.add(each.mended)
                    line.is_doubted = True
                self._add(line, links)

    def _note_results(self, statement: Statement, judged: list[Judged]) -> None:
        """Its last side, as the value of each letter in the chain, or else of its first side."""
        first, last = statement.sides[0].node, statement.sides[-1].node
        if not first or not last or (first.closed and last.closed) or not statement.is_equation:
            return
        if statement.is_doubted or "opaque" in last.kinds or any(each.mended for each in judged):
            for earlier in self.equations.results(self.book.scopes[statement]):
                earlier.is_result = earlier.symbols.isdisjoint(first.symbols)
            return
        is_faulty = any(each.finding.verdict in _FAULTY for each in judged)
        if len(judged) == 1 and self.book.kind(statement, 0) > 0:
            return
        if is_faulty and not last.closed and judged[0].rule != "consequence":
            return
        heads = [at for at, s in enumerate(statement.sides[:-1]) if s.node and s.node.kind == "sym"]
        for head in heads if last.closed and heads else [0]:
            if line := self.line(statement, head, len(judged)):
                line.is_result, line.is_verified = True, judged[0].finding.holds
                if not line.names:
                    line.names = (judged[-1].name,)
                    self._add(line, judged)

    def observe(self, statement: Statement, judged: list[Judged]) -> None:
        """Keep what a judged statement says, for those after it."""
        if not cues.is_to_be_proved(statement) and not cues.is_denied(statement):
            self._names[statement] = judged[-1].name
            self._note_lines(statement, judged)
            self._note_results(statement, judged)
