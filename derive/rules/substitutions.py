"""A later link of a chain, in which a letter stands for what the passage has defined it as."""

from __future__ import annotations

from dataclasses import replace

from derive.claims import Verdict
from derive.computing.comparing.findings import Finding, Setting
from derive.computing.comparing.links import judge_link
from derive.computing.oddities import oddities
from derive.computing.slips.cases import Case
from derive.computing.slips.edits import Print
from derive.computing.trees import defines, free_symbols
from derive.context.neighbourhood import sides_of
from derive.context.steps import Premise
from derive.reading.formulas.nodes import CALCULUS
from derive.reading.statements import Statement

_REACH = 6


def substituted(
    statement: Statement, index: int, premises: list[Premise], setting: Setting, source: Print
) -> tuple[Finding, Setting] | None:
    sides = sides_of(statement, index)
    if not index or not sides or defines(*sides) or not all(side.symbols for side in sides):
        return None
    left, right = sides
    if (left.kinds | right.kinds) & CALCULUS:
        return None
    own = left.symbols ^ right.symbols
    defined = [p for p in premises[-_REACH:] if p.left.kind == "sym" and p.left.value in own]
    failed = []
    for premise in defined[::-1]:
        name = premise.left.value
        # The definition must account for what the other side has and its own side lacks.
        if premise.origin or name in premise.right.symbols or not premise.right.symbols & own:
            continue
        given = replace(setting, definitions={name: premise.right})
        case = Case.of(statement, index, index + 1, given)
        found = judge_link(case.link, given)
        if found.holds:
            return replace(found, reason=f"it follows from the definition of {name}"), given
        first, second = (free_symbols((side,), given.definitions)[0] for side in sides)
        # A letter with two definitions has two cases, and one left over may have its own.
        is_sole = sum(other.left.value == name for other in defined) == 1
        if found.verdict == Verdict.ERRATUM and is_sole and not (first - second and second - first):
            failed.append((name, case, found))
    for name, case, found in failed:
        if any(
            link.left.node
            and link.right.node
            and name in link.left.node.symbols | link.right.node.symbols
            and oddities(link.left.node, link.right.node) <= oddities(left, right)
            for _, _, link in case.explanations(source, factors=False)
        ):
            reason = f"it does not follow from the definition of {name}: {found.reason}"
            return replace(found, reason=reason), case.setting
    return None
