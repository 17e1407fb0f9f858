"""Calls of a check file that judge nothing, so that the file would pass without checking."""

from __future__ import annotations

from collections.abc import Iterator

from derive.context.plan import Index, Plan, Reading, Rule, rules_in_force
from derive.reading.statements import Statement
from derive.reading.text import Text

_IN_TURN = "; labels go to the formulas of their line in turn, and _ skips one"


def _symbols(statements: list[Statement]) -> set[str]:
    return {n for s in statements for side in s.sides if side.node for n in side.node.symbols}


def _is_unread(statements: list[Statement]) -> bool:
    """Such a formula is reported on its own."""
    return any(side.error for statement in statements for side in statement.sides)


def _shown(text: Text, name: str, statement: Statement) -> str:
    sources = text.document.sources
    file = sources.file_at(statement.start)
    printed = " ".join(sources.text(statement.start, statement.end).split())[:60]
    return f"{name!r} is ${printed}$ at {file.name}:{file.line_and_column(statement.start)[0]}"


def _missed(text: Text, index: Index, plan: Plan, rule: Rule, name: str) -> str:
    """Why this name gives the call nothing to judge, if it does not."""
    stem = name.partition(":")[0]
    whole, links = index.statements(stem), [link for link in index.links(name) if link[1] >= 0]
    if _is_unread(whole):
        return ""
    hint = _IN_TURN if stem in whole[0].labels else ""
    if not links and stem != name:
        count = sum(position >= 0 for _, position in index.links(stem))
        return f"{name!r} names no link, because {stem!r} has {count}"
    if not links:
        # A figure that `equals` holds is judged; one that is set aside needs no judging.
        if any(figure.name == name for figure in plan.figures):
            return ""
        return f"{_shown(text, name, whole[0])}, which states no relation{hint}"
    if not rule.model or not rule.model.definitions or rule.model.integrate:
        return ""
    named = index.statements(name)
    read = any(
        s in named for each in plan.readings for n in each.names for s in index.statements(n)
    )
    heads = [s.sides[0].node for s in named]
    if read or _symbols(named) & rule.model.definitions.keys():
        return ""
    if all(head and head.kind == "sym" for head in heads):
        return f"{_shown(text, name, named[0])}, and `given` has none of its symbols{hint}"
    return ""


def idle_calls(text: Text, plan: Plan) -> Iterator[tuple[Rule | Reading, str, bool]]:
    """Each with the reason, and whether it is a fault. It is none if its formulas are dealt with
    all the same.
    """
    index = Index.of(text)
    in_force = {id(rule.call) for rule in rules_in_force(plan, index).values()}
    for rule in (rule for rule in plan.rules if rule.call and not rule.numbers_only):
        missed = [why for name in rule.names if (why := _missed(text, index, plan, rule, name))]
        yield from ((rule, f"nothing is judged: {why}", True) for why in missed)
        named = [link for name in rule.names for link in index.links(name) if link[1] >= 0]
        if rule.model and named and not missed and id(rule.call) not in in_force:
            yield rule, "nothing is judged: other calls override this one at every link", False
    for reading in plan.readings:
        statements = [s for name in reading.names for s in index.statements(name)]
        if not _is_unread(statements) and not _symbols(statements) & reading.symbols.keys():
            names = ", ".join(map(repr, reading.names))
            yield (
                reading,
                f"nothing is read otherwise: {names} has no {', '.join(reading.symbols)}",
                False,
            )
