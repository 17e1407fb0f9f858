"""Values that were stated in one unit may be put into a formula in another."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, product

from derive.computing.comparing.links import Link
from derive.computing.trees import numbers_in
from derive.context.steps import Premise
from derive.exact import Fraction
from derive.reading.formulas import nodes
from derive.reading.units import UNITS, Dimension, Unit

_MOST = 12


def _is_unit(scale: Fraction, like: Unit) -> bool:
    if any(unit.dimension == like.dimension and unit.scale == scale for unit in UNITS.values()):
        return True
    power = math.log10(scale / like.scale)
    return len(like.dimension) > 1 and abs(power - round(power)) < 1e-9


def _scales(premise: Premise, unit: Unit, link: Link) -> Iterator[Fraction]:
    """Of its own unit, and of those in which the link prints its value."""
    yield unit.scale
    value = nodes.unsigned(premise.right)[1]
    if value.kind == "num" and value.value.value:
        for side in (link.left.node, link.right.node):
            for number in (n.value.value for n in numbers_in(side)) if side else ():
                if number and _is_unit(scale := value.value.value * unit.scale / number, unit):
                    yield scale


def converted(premises: Sequence[Premise], link: Link) -> Iterator[list[Premise]]:
    """The premises with all values of one dimension in one unit, for each unit that suggests itself."""
    measured = {premise: premise.unit for premise in premises if premise.unit and premise.is_value}
    scales: dict[Dimension, set[Fraction]] = {}
    for premise, unit in measured.items():
        scales.setdefault(unit.dimension, set()).update(_scales(premise, unit, link))
    for choice in islice(product(*map(sorted, scales.values())), _MOST):
        chosen = dict(zip(scales, choice, strict=True))
        factors = {p: unit.scale / chosen[unit.dimension] for p, unit in measured.items()}
        if any(factor != 1 for factor in factors.values()):
            yield [
                replace(p, right=nodes.product(p.right, nodes.exact(factors[p])))
                if p in factors
                else p
                for p in premises
            ]
