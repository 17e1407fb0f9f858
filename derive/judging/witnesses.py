"""Show a modelled erratum at a point where the mechanics behind it is valid."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from derive.basics.exact import Fraction, from_digits
from derive.computing.comparing.compare import show
from derive.computing.comparing.findings import Finding
from derive.computing.comparing.links import on_branch, prepare
from derive.computing.evaluate import Point, Valuation, certain
from derive.computing.intervals import middle, overlap
from derive.computing.trees import free_symbols
from derive.context.judged import Judged
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node, branch

_TRIES = 2000


def _margins(judged: Judged) -> Iterator[Node]:
    """For each inequality that the results take for granted, what it says is not negative."""
    from derive.reading.to_sympy import from_sympy

    for result in judged.derived:
        for condition in result.conditions:
            relation = condition.relation
            for part in relation.args if relation.func.__name__ == "And" else (relation,):
                if hasattr(part, "gts"):
                    with suppress(Undecidable):
                        yield from_sympy(part.gts - part.lts)


def _candidates(names: list[str], seed: str) -> Iterator[dict[str, Fraction]]:
    """Each symbol is small or large on its own, since one may have to be far below another."""
    for number in range(_TRIES):
        coin = Point(seed, 2 * number)
        yield {
            name: round(Point(seed, 4 * number + (2 * coin.value(name + "?") < 1)).value(name), 2)
            for name in names
        }


def within_conditions(judged: Judged) -> Finding:
    """The finding, with another witness if its own lies outside the results' conditions. Where no
    point is found inside them, the witness says so.
    """
    found, case = judged.finding, judged.case
    if not (case and found.symbolic and found.witness and "left side" in found.witness):
        return found
    margins = tuple(_margins(judged))
    if not margins:
        return found
    branches = [on_branch(case.setting, second).definitions for second in (False, True)]
    definitions = branches[0]
    pairs = [
        [branch(side, second) for side in prepare(case.link, case.setting)]
        for second in (False, True)
    ]
    names = sorted(free_symbols((*pairs[0], *margins), definitions)[0])

    def is_inside(values: dict[str, Fraction]) -> bool:
        valuation = Valuation(definitions, known=dict(values))
        try:
            return all(middle(certain(margin, valuation)) > 0 for margin in margins)
        except Undecidable:
            return False

    if is_inside(
        {name: from_digits(found.witness[name]) for name in names if name in found.witness}
    ):
        return found
    for values in filter(is_inside, _candidates(names, judged.name)):
        for own, sides in zip(branches, pairs, strict=True):
            valuation = Valuation(own, known=dict(values))
            with suppress(Undecidable):
                left, right = (certain(side, valuation) for side in sides)
                if not overlap(left, right):
                    point = {name: str(value) for name, value in values.items()}
                    shown = {"left side": show(left), "right side": show(right)}
                    return replace(found, witness=point | shown)
    return replace(found, witness=found.witness | {"note": "outside the conditions of the model"})
