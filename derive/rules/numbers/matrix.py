r"""Matrices are added, multiplied, transposed and inverted, and compared entry by entry.

Two plain matrices that differ are never accused: the sign may stand for a step of elimination.

Fails:
    $$\begin{pmatrix}1&2\\0&3\end{pmatrix}\begin{pmatrix}2\\5\end{pmatrix}
    = \begin{pmatrix}13\\15\end{pmatrix}$$

Passes:
    $$\begin{pmatrix}1&2\\0&3\end{pmatrix}\begin{pmatrix}2\\5\end{pmatrix}
    = \begin{pmatrix}12\\15\end{pmatrix}$$
"""

from __future__ import annotations

from dataclasses import dataclass, replace

from derive.claims import Verdict
from derive.computing.comparing.findings import Finding, Setting
from derive.computing.comparing.links import Link, judge_link
from derive.computing.numbers.matrices import Matrix, worked_out
from derive.computing.trees import symbols_in
from derive.context.assumptions import DEFINITION, MATRIX
from derive.context.notations.printed_matrices import (
    has_matrix,
    matrix_at,
    named_before,
    with_matrices,
)
from derive.context.questions import Answer, Question
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node, all_whole, unsigned
from derive.reading.notation import Style
from derive.reading.statements import Side

_SPARES = ("any-function", "factor", "order", "exponent", "function")
#: If all entries but one agree among so many, the matrices are surely meant as they were read.
_TELLING = 4


@dataclass(frozen=True)
class _Reading:
    style: Style
    named: dict[str, Matrix]
    setting: Setting

    def _matrix_of(self, node: Node) -> Matrix | None:
        if node.kind != "sym":
            return matrix_at(node)
        if node.value[0].isupper() and node.value not in {"T", *self.named}:
            raise Undecidable(f"{node.value} may be a matrix")
        return self.named.get(node.value)

    def value(self, side: Side) -> Matrix:
        found = worked_out(with_matrices(side, self.style), self._matrix_of)
        return found if isinstance(found, Matrix) else Matrix(((found,),))

    def entries(self, link: Link) -> list[Finding]:
        left, right = self.value(link.left), self.value(link.right)
        if left.shape != right.shape:
            raise Undecidable("its sides are matrices of different shapes")
        is_exact = all_whole(*left.entries, *right.entries) and not link.approximate
        setting = replace(self.setting, exact=is_exact)
        pairs = zip(left.entries, right.entries, strict=True)
        return [judge_link(link.with_trees(*pair), setting) for pair in pairs]

    def test(self, link: Link) -> Finding:
        try:
            return _together(self.entries(link), self.value(link.left).shape[1])
        except Undecidable as error:
            return Finding(Verdict.UNCHECKED, str(error))


def _together(entries: list[Finding], width: int) -> Finding:
    is_symbolic = any(each.symbolic for each in entries)
    basis = "algebra" if is_symbolic else "arithmetic"
    for verdict in (Verdict.UNCHECKED, Verdict.ERRATUM, Verdict.IMPRECISE):
        for at, each in enumerate(entries):
            if each.verdict == verdict:
                place = f"in row {at // width + 1}, column {at % width + 1}, " * (len(entries) > 1)
                return Finding(
                    verdict, place + each.reason, basis, witness=each.witness, symbolic=is_symbolic
                )
    is_proved = all(each.verdict == Verdict.PROVED for each in entries)
    verdict = Verdict.PROVED if is_proved else Verdict.CONFIRMED
    reason = "the sides agree entry by entry" if len(entries) > 1 else entries[0].reason
    return Finding(verdict, reason, basis, symbolic=is_symbolic)


def _is_plain(side: Node) -> bool:
    inner = unsigned(side)[1]
    return inner.kind in ("opaque", "sym") and not inner.args and side.kind != "neg"


def _holds_as_binomials(question: Question) -> bool:
    """A column of two is also how a binomial coefficient is set."""

    def binomial(node: Node) -> Node | None:
        matrix = matrix_at(node)
        if matrix and matrix.shape != (2, 1):
            raise Undecidable("it is no binomial coefficient")
        return Node("call", matrix.entries, "binomial") if matrix else None

    link, style = question.link, question.statement.run.style
    try:
        sides = [with_matrices(side, style).rewrite(binomial) for side in (link.left, link.right)]
    except Undecidable:
        return False
    return judge_link(link.with_trees(*sides), question.book.bare).holds


def decide(question: Question) -> Answer | None:
    link, statement = question.link, question.statement
    if link.sign != "=" or all(map(_is_plain, question.sides)):
        return None
    named = named_before(statement, question.book)
    uses_names = not question.symbols.isdisjoint(named)
    if not uses_names and not (has_matrix(link.left) or has_matrix(link.right)):
        return None
    if question.left.kind == "sym":
        return None
    reading = _Reading(statement.run.style, named, question.book.bare)
    try:
        entries = reading.entries(link)
        left, right = reading.value(link.left), reading.value(link.right)
    except Undecidable:
        return None
    found = _together(entries, left.shape[1])
    is_one_slip = len(entries) >= _TELLING and sum(not each.holds for each in entries) == 1
    letters = [symbols_in(*side.entries) for side in (left, right)]
    if found.verdict == Verdict.UNCHECKED or (not found.holds and _holds_as_binomials(question)):
        return None
    if not found.holds and any(letters) and not (is_one_slip and letters[0] == letters[1]):
        return None
    doubt = "it may be a condition on its letters" * any(letters)
    assumptions = (replace(MATRIX, is_evident=is_one_slip), *[DEFINITION] * uses_names)
    setting = replace(question.setting, test=reading.test)
    return Answer(found, setting, assumptions, doubt, spares=_SPARES)
