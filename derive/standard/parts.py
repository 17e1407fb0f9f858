"""The letters that a book may write in a standard result."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache

from derive.standard.letters import QUANTITIES, ROLES, Role
from derive.standard.store import ITSELF, Result

#: A part of the first kind may be written as the role of that name, which is so many times it.
_ALSO = {"radius": ("diameter", 2.0), "diameter": ("radius", 0.5)}


@dataclass(frozen=True, eq=False)
class Part:
    name: str
    #: The letter of the stored result that it stands for. No two parts of a print share one.
    base: str
    role: Role
    values: tuple[float, ...]
    #: The model's own formula has it.
    is_own: bool


@cache
def _role_of(quantity: str) -> Role:
    return Role(QUANTITIES[quantity].meaning, QUANTITIES[quantity].usual)


def parts_of(result: Result) -> Iterator[Part]:
    quantity = _role_of("stress" if "per_area" in result.concepts else result.quantity)
    own = {ITSELF, *re.findall(r"[A-Za-z_]+", result.formula)}
    known = {tuple(round(each, 6) for each in values) for values in result.samples.values()}
    for name, values in result.samples.items():
        role = quantity if name == ITSELF else ROLES[name]
        yield (part := Part(name, name, role, tuple(values), name in own))
        if role.meaning in _ALSO and result.quantity != "radius":
            other, times = _ALSO[role.meaning]
            scaled = tuple(times * each for each in values)
            if tuple(round(each, 6) for each in scaled) not in known:
                yield replace(part, name=other, role=ROLES[other], values=scaled, is_own=False)
