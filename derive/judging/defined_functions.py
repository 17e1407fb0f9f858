"""Values and derivatives of a function that the passage has just defined: f(3), f'(x), dy/dx."""

from __future__ import annotations

from dataclasses import dataclass, replace

from derive.claims import FLAGGED
from derive.judging import cues
from derive.judging.cases import Case
from derive.judging.findings import Finding, Setting
from derive.judging.links import Link, judge_link
from derive.judging.neighbourhood import Neighbourhood, sides_of
from derive.reading.nodes import CALCULUS, Node, exact, has_branches, is_bare_number
from derive.reading.statements import Statement

_REACH = 4
_NOT_EXPLICIT = CALCULUS | {"apply", "opaque", "unit"}


def _placeless(node: Node) -> Node:
    """A copy that no repair of another formula will try to edit."""
    return Node(node.kind, tuple(map(_placeless, node.args)), node.value)


@dataclass(frozen=True)
class _Definition:
    #: f(x), or y.
    head: Node
    body: Node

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


def _definition(statement: Statement) -> _Definition | None:
    head, body = statement.sides[0].node, statement.sides[-1].node
    if not head or not body or any(relation.sign != "=" for relation in statement.relations):
        return None
    is_name = head.kind == "sym" or (
        head.kind == "apply" and all(a.kind == "sym" for a in head.args)
    )
    if not is_name or statement.is_doubted:
        return None
    if body.closed or body.kinds & _NOT_EXPLICIT or has_branches(body):
        return None
    return None if head.value in body.symbols else _Definition(head, _placeless(body))


class DefinedFunctions:
    def __init__(self, near: Neighbourhood) -> None:
        self.near = near

    def _latest(self, statement: Statement, asked: Node) -> _Definition | None:
        """The one definition in reach, if the words between only draw consequences from it."""
        subject = asked.args[0] if asked.kind == "deriv" else asked
        if subject.kind not in ("sym", "apply"):
            return None
        name, position = subject.value.rstrip("'"), self.near.positions[statement]
        earlier = self.near.statements[max(position - _REACH, 0) : position]
        earlier = [s for s in earlier if s.formula.passage == statement.formula.passage]
        found = [(s, d) for s in earlier if (d := _definition(s)) and d.head.value == name]
        if len(found) != 1:
            return None
        source, definition = found[0]
        for later in self.near.statements[self.near.positions[source] + 1 : position + 1]:
            goes_on = (
                cues.is_consequence(later) or cues.is_wordless(later) or cues.is_alternative(later)
            )
            if not goes_on or cues.is_qualified(later):
                return None
        return definition

    def decide(self, statement: Statement, setting: Setting) -> tuple[Finding, Setting] | None:
        """The verdict on a statement's first link, where its left side asks for such a value."""
        sides = sides_of(statement, 0)
        if not sides or sides[0].kind not in ("apply", "deriv") or sides[1].kinds & _NOT_EXPLICIT:
            return None
        asked, answer = sides
        definition = self._latest(statement, asked)
        value = definition.value_of(asked) if definition else None
        if definition is None or value is None or statement.is_case:
            return None
        if not answer.symbols <= value.symbols | {definition.head.value}:
            return None

        def interpret(node: Node) -> Node:
            if node.key == asked.key:
                return value
            return node.rewrite(lambda p: definition.body if p.key == definition.head.key else None)

        setting = replace(setting, interpret=interpret)
        found = judge_link(Link.of(statement, 0, 1), setting)
        if found.holds:
            return replace(found, reason="it follows from the definition before it"), setting
        # dy/dx = 0 asks where the slope vanishes.
        if found.verdict not in FLAGGED or (found.symbolic and answer.closed):
            return None
        if is_bare_number(answer) or any(
            slip.kind != "factor"
            for slip, _, _ in Case.of(statement, 0, 1, setting).explanations(self.near.source)
        ):
            reason = f"it does not follow from the definition before it: {found.reason}"
            return replace(found, reason=reason), setting
        return None
