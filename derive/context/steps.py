"""Hold a statement against the values and equations that come just before it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from derive.claims import Verdict
from derive.computing.comparing.findings import Finding, Setting
from derive.computing.comparing.links import Link, judge_link
from derive.computing.solutions import Definitions, is_linear, solutions
from derive.computing.trees import free_symbols
from derive.errors import Undecidable
from derive.exact import Fraction
from derive.reading.formulas.nodes import Node, all_whole, branch, has_branches
from derive.reading.statements import Statement
from derive.reading.units import Unit

_REACH = 12


@dataclass(eq=False)
class Premise:
    left: Node
    right: Node
    statement: Statement
    #: The erratum that it is, or that it follows from.
    origin: str | None = None
    #: It was shown to follow from what came before it.
    verified: bool = False
    unit: Unit | None = None

    @property
    def symbols(self) -> frozenset[str]:
        return self.left.symbols | self.right.symbols

    @property
    def is_value(self) -> bool:
        return self.left.kind == "sym" and self.right.closed


@dataclass(frozen=True)
class Trial:
    """A link, judged on the solutions of some premises."""

    finding: Finding
    setting: Setting
    premises: tuple[Premise, ...]
    #: How many solutions the premises have.
    branches: int


def _stages(
    link: Link, premises: list[Premise]
) -> Iterator[tuple[list[Definitions], tuple[Premise, ...]]]:
    """Ever more of the premises, the latest first. An older one that conflicts is out of date."""
    assert link.left.node and link.right.node
    sides = link.left.node, link.right.node
    own = sides[0].symbols | sides[1].symbols
    alternatives: list[Definitions] = [{}]
    used: tuple[Premise, ...] = ()
    pending = [
        premise
        for premise in premises[: -_REACH - 1 : -1]
        if not (premise.is_value and sides[0].key == premise.left.key and sides[1].closed)
    ]
    wanted = own
    while premise := next((p for p in pending if not p.symbols.isdisjoint(wanted)), None):
        pending.remove(premise)
        try:
            extended = [
                each
                for known in alternatives
                for each in solutions(premise.left, premise.right, known)
            ]
        except Undecidable:
            return
        if extended and len(extended[0]) > len(alternatives[0]) and len(extended) <= 8:
            alternatives, used, wanted = extended, (*used, premise), wanted | premise.symbols
            if own <= frozenset().union(*(each.symbols for each in used)):
                yield alternatives, used
                if not free_symbols(sides, alternatives[0])[0]:
                    return


def _distance(found: Finding) -> Fraction:
    """Of several roots, a wrong statement is held against the nearest."""
    return abs(found.values[0] - found.values[1]) if found.values else Fraction(0)


def _judge(
    link: Link, setting: Setting, alternatives: list[Definitions]
) -> tuple[Finding, Setting]:
    """A linear statement may name one root of several; any other must keep them all."""
    left, right = link.left.node, link.right.node
    assert left and right
    settings = [replace(setting, definitions=known) for known in alternatives]
    if len(settings) == 1 and not has_branches(right):
        return judge_link(link, settings[0]), settings[0]
    outcomes = []
    for second in (False, True)[: 1 + (has_branches(left) or has_branches(right))]:
        one = replace(
            link,
            left=replace(link.left, node=branch(left, second)),
            right=replace(link.right, node=branch(right, second)),
        )
        found = [(judge_link(one, each), each) for each in settings]
        found = [pair for pair in found if pair[0].verdict != Verdict.UNCHECKED] or found
        found.sort(key=lambda pair: _distance(pair[0]))
        outcomes.append(
            (max if is_linear(left, right) else min)(found, key=lambda pair: pair[0].holds)
        )
    return min(outcomes, key=lambda pair: pair[0].holds)


def trials(link: Link, premises: list[Premise], setting: Setting) -> list[Trial]:
    """The link on more and more premises, up to the first trial in which it holds."""
    done = []
    for alternatives, used in _stages(link, premises):
        trees = [
            link.left.node,
            link.right.node,
            *(side for premise in used for side in (premise.left, premise.right)),
        ]
        whole = all_whole(*filter(None, trees))
        exact = whole and link.unit is None and not all(premise.is_value for premise in used)
        done.append(
            Trial(
                *_judge(link, replace(setting, exact=exact), alternatives), used, len(alternatives)
            )
        )
        if done[-1].finding.holds or done[-1].finding.verdict == Verdict.INHERITED:
            break
    return done
