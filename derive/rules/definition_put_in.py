r"""In a later link of a chain, a letter stands for what the passage has defined it as.

Fails:
    Here $Q = a b c$. The weight is $$G = \frac{Q g}{3} = \frac{a b c g}{8}$$

Passes:
    Here $Q = a b c$. The weight is $$G = \frac{Q g}{3} = \frac{a b c g}{3}$$
"""

from __future__ import annotations

from dataclasses import replace

from derive.claims import Verdict
from derive.computing.comparing.links import judge_link
from derive.computing.oddities import oddities
from derive.computing.trees import defines, free_symbols
from derive.context.assumptions import DEFINITION
from derive.context.questions import Answer, Question
from derive.reading.formulas.nodes import CALCULUS

_REACH = 6


def decide(question: Question) -> Answer | None:
    left, right = sides = question.sides
    if not question.index or defines(*sides) or not all(side.symbols for side in sides):
        return None
    if not question.is_equation or question.kinds & (CALCULUS | {"opaque"}):
        return None
    premises = question.premises.before(question.statement)
    own = left.symbols ^ right.symbols
    defined = [p for p in premises[-_REACH:] if p.left.kind == "sym" and p.left.value in own]
    failed = []
    for premise in defined[::-1]:
        name = premise.left.value
        # The definition must account for what the other side has and its own side lacks.
        if premise.origin or name in premise.right.symbols or not premise.right.symbols & own:
            continue
        given = replace(question.setting, definitions={name: premise.right})
        case = question.case(given)
        found = judge_link(case.link, given)
        if found.holds:
            reason = f"it follows from the definition of {name}"
            return Answer(replace(found, reason=reason), given, (DEFINITION,))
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
            for _, _, link in case.explanations(question.book.source, factors=False)
        ):
            reason = f"it does not follow from the definition of {name}: {found.reason}"
            return Answer(replace(found, reason=reason), case.setting, (DEFINITION,))
    return None
