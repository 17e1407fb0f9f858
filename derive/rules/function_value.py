r"""A value or a derivative of a function that the passage has just defined is worked out.

Fails:
    Let $f(x) = x^2 + 1$. Then $f(3) = 11$.

Passes:
    Let $y = x^3 + 2x$. Then $\frac{dy}{dx} = 3x^2 + 2$.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

from derive.claims import FLAGGED
from derive.computing.comparing.links import judge_link
from derive.context import cues
from derive.context.assumptions import DEFINITION
from derive.context.book import Book
from derive.context.questions import Answer, Question
from derive.reading.formulas.nodes import CALCULUS, Node, exact, has_branches, is_bare_number
from derive.reading.statements import Statement

_REACH = 10
_NOT_EXPLICIT = CALCULUS | {"apply", "opaque", "unit"}


def _placeless(node: Node) -> Node:
    """A copy that no repair of another formula will try to edit."""
    return Node(node.kind, tuple(map(_placeless, node.args)), node.value)


@dataclass(frozen=True)
class _Definition:
    #: f(x), or y.
    head: Node
    body: Node

    def put_into(self, asked: Node, value: Node, side: Node) -> Node:
        known = {asked.key: value, self.head.key: self.body}
        return side.rewrite(lambda part: known.get(part.key))

    def value_of(self, asked: Node) -> Node | None:
        """What `asked` stands for, if it is a value or a derivative of this function."""
        if asked.kind == "deriv":
            same = asked.args[0].key == self.head.key and asked.value in self.body.symbols
            return (
                Node("deriv", (self.body, _placeless(asked.args[1])), asked.value) if same else None
            )
        if asked.kind != "apply" or self.head.kind != "apply":
            return None
        variables = [arg.value for arg in self.head.args]
        order = len(asked.value) - len(asked.value.rstrip("'"))
        if asked.value.rstrip("'") != self.head.value or len(asked.args) != len(variables):
            return None
        if order:
            same = [arg.key for arg in asked.args] == [self.head.args[0].key]
            return Node("deriv", (self.body, exact(order)), variables[0]) if same else None
        # With a parameter left over, f(1) = 0 is a condition on that parameter.
        if not all(arg.closed for arg in asked.args) or not self.body.symbols <= set(variables):
            return None
        values = dict(zip(variables, asked.args, strict=True))
        return self.body.rewrite(lambda p: values.get(p.value) if p.kind == "sym" else None)


def _definition(statement: Statement, name: str) -> _Definition | None:
    first, last = statement.sides[0].node, statement.sides[-1].node
    if not first or not last or statement.is_doubted:
        return None
    head, body = (last, first) if last.key == f"<{name}>" else (first, last)
    is_name = head.kind == "sym" or (
        head.kind == "apply" and all(a.kind == "sym" for a in head.args)
    )
    if not is_name or head.value != name or not statement.is_equation:
        return None
    if body.closed or body.kinds & _NOT_EXPLICIT or has_branches(body):
        return None
    return None if head.value in body.symbols else _Definition(head, _placeless(body))


def _asked(side: Node) -> tuple[Node, str] | None:
    """The value or derivative that the side is, or has as a factor, and its function's name."""
    factors = [arg for arg in side.args if arg.kind == "deriv"] if side.kind == "mul" else [side]
    if len(factors) != 1 or factors[0].kind not in ("apply", "deriv"):
        return None
    subject = factors[0].args[0] if factors[0].kind == "deriv" else factors[0]
    return (factors[0], subject.value.rstrip("'")) if subject.kind in ("sym", "apply") else None


def _is_explicit(answer: Node) -> bool:
    """Derivatives of printed expressions are allowed in it, those of further letters are not."""
    return answer.kinds & _NOT_EXPLICIT <= {"deriv"} and all(
        part.value in part.args[0].symbols for part in answer.walk() if part.kind == "deriv"
    )


def _definitions(statement: Statement, name: str, book: Book) -> Iterator[tuple[_Definition, bool]]:
    """The latest first. With each, whether the words since only draw consequences from it."""
    position, is_direct = book.positions[statement], True
    later, own = statement, book.scopes[statement]
    is_asked = cues.speaks_of_differentiating(statement) or cues.only_connects(statement)
    for earlier in book.statements[max(position - _REACH, 0) : position][::-1]:
        scope = book.scopes[earlier]
        if scope.passage != own.passage or scope.is_rival_of(own):
            return
        goes_on = (
            cues.is_consequence(later) or cues.is_wordless(later) or cues.is_alternative(later)
        )
        is_direct = is_direct and goes_on and not cues.is_qualified(later)
        is_asked = is_asked or cues.speaks_of_differentiating(earlier)
        if (definition := _definition(earlier, name)) and (is_direct or is_asked):
            yield definition, is_direct
        later = earlier


def decide(question: Question) -> Answer | None:
    statement, setting, answer = question.statement, question.setting, question.right
    wanted = _asked(question.left) if question.index == 0 and question.is_equation else None
    if not wanted or not _is_explicit(answer) or statement.is_case:
        return None
    asked, name = wanted
    failed = []
    for definition, is_direct in _definitions(statement, name, question.book):
        value = definition.value_of(asked)
        if value is None or not answer.symbols <= value.symbols | {name}:
            continue
        varying = question.book.scopes[statement].varying - {asked.value}
        if asked.kind == "deriv" and varying & definition.body.symbols:
            continue
        # Further off, only a formula is evidence: a number may be that of another function.
        if not is_direct and (answer.closed or cues.sets_case(statement)):
            continue
        interpret = partial(definition.put_into, asked, value)
        positive = setting.positive | definition.body.symbols
        given = replace(setting, interpret=interpret, positive=positive)
        found = judge_link(question.link, given)
        if found.holds:
            reason = "it follows from the definition before it"
            return Answer(replace(found, reason=reason), given, (DEFINITION,))
        # dy/dx = 0 asks where the slope vanishes.
        if found.verdict in FLAGGED and not (found.symbolic and answer.closed):
            failed.append((found, given))
    for found, given in failed:
        slips = question.case(given).explanations(question.book.source, factors=False)
        if is_bare_number(answer) or any(slips):
            reason = f"it does not follow from the definition before it: {found.reason}"
            return Answer(replace(found, reason=reason), given, (DEFINITION,))
    return None
