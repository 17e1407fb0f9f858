"""The states and structures that printed results were held against, as numbers to draw."""

from __future__ import annotations

from typing import Any

import sympy

from derive.computing.comparing.findings import Setting
from derive.context.judged import Judged
from derive.errors import DeriveError
from derive.reading.to_sympy import to_sympy

Figure = dict[str, Any]
_MOST = 24


def _values(setting: Setting) -> dict[str, sympy.Expr]:
    closed = {
        name: node
        for name, node in setting.definitions.items()
        if node.closed and name not in setting.units
    }
    return {name: to_sympy(node) for name, node in closed.items()}


def figures(judged: list[Judged]) -> list[Figure]:
    """For each result, the state that it came from; one drawing of a kind under each heading."""
    found: dict[tuple[object, ...], Figure] = {}
    tried: set[tuple[object, ...]] = set()
    for each in judged:
        last = each.statement.sides[-1].node if each.statement else None
        if not each.statement or not each.case or not last or not last.closed:
            continue
        headings = each.statement.formula.headings
        for derived in each.derived:
            for source in derived.sources[::-1]:
                if (id(source), headings) not in tried and len(found) < _MOST:
                    tried.add((id(source), headings))
                    try:
                        figure = source.figure(_values(each.case.setting))
                    except (TypeError, ZeroDivisionError, DeriveError):
                        continue
                    title = ": ".join(
                        heading.title for heading in headings[-2:] if heading.level > 1
                    )
                    if all(
                        any(other.get(k) != v for k, v in figure.items())
                        for other in found.values()
                    ):
                        kind = figure.get("caption", figure["kind"])
                        found.setdefault((headings, kind), figure | {"title": title})
            shares = found.get((headings, "shares"))
            if shares and derived.role[:1] == ("share",) and derived.role[2] == shares["cross"]:
                shares.setdefault("printed", {})[str(derived.role[1])] = float(to_sympy(last))
    return list(found.values())
