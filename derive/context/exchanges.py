"""A misprint that leaves a modelled formula without a value, found by the sign that restores it."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from string import ascii_letters, digits

from derive.computing.slips.cases import Case
from derive.computing.trees import nodes_in, symbols_in
from derive.reading.formulas.nodes import Node, unsigned
from derive.reading.statements import Statement
from derive.reading.tokens import Splice

_MOST_TRIES = 120


def around_strangers(case: Case, names: list[str]) -> list[Node]:
    """The symbols themselves, and a fraction that may have been a derivative."""
    is_differential = any(name.startswith("d") for name in names)
    return [
        part
        for part in nodes_in(*case.sides)
        if (part.kind == "sym" and part.value in names)
        or (is_differential and part.kind == "frac" and not part.symbols.isdisjoint(names))
    ]


def around_gaps(case: Case) -> list[Node]:
    """A sum with a term that has no value, and the derivative of what the model holds constant."""
    constants = symbols_in(*case.setting.definitions.values())
    return [
        part
        for part in nodes_in(*case.sides)
        if (part.kind in ("add", "mul") and any(unsigned(a)[1].kind == "opaque" for a in part.args))
        or (part.kind == "deriv" and part.args[0].kind == "sym" and part.args[0].value in constants)
    ]


def _exchanges(case: Case, statement: Statement, places: list[Node]) -> Iterator[Splice]:
    printed = [
        (token.start + at, sign)
        for token in statement.run.tokens
        if token.literal and token.end - token.start == len(token.text) and token.text[:1] != "\\"
        for at, sign in enumerate(token.text)
    ]
    own = {sign for _, sign in printed}
    defined = {name[0] for name in case.setting.definitions}
    classes = (
        [*sorted(own & set(ascii_letters)), *sorted(defined & set(ascii_letters) - own)],
        list(digits[1:6]),
        ["+", "-"],
    )
    inside = [(at, s) for at, s in printed if any(p.start <= at < p.end for p in places)]
    for rank in range(max(map(len, classes))):
        for at, sign in inside:
            others = classes[1] if sign in digits else next((c for c in classes if sign in c), [])
            if rank < len(others) and others[rank] != sign:
                yield Splice(at, at + 1, others[rank])


def restoring_sign(case: Case, statement: Statement, places: list[Node]) -> Splice | None:
    """One letter, digit or sign in `places` for another, with which the link holds in the model."""
    for splice in islice(_exchanges(case, statement, places), _MOST_TRIES):
        mended = case.mended([splice])
        if mended and mended[0].holds and not mended[1][0].repeats:
            return splice
    return None
