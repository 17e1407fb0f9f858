"""Hold two sides against each other at some positive values of their letters."""

from __future__ import annotations

import random
from dataclasses import dataclass

from flint import acb, ctx

from derive.computing.agreement import last_place
from derive.computing.analysis.values import Place, has_value, infinite_sign, value
from derive.computing.trees import whole_symbols
from derive.errors import Undecidable, Undefined
from derive.reading.formulas.nodes import Node, all_whole

BITS = 96
_TRIES, _ENOUGH = 12, 4
#: On either side of 1, where many series and limits change their ways, and below π/2.
_RANGES = ((0.35, 0.85), (1.15, 1.55))


@dataclass(frozen=True)
class Tested:
    holds: bool
    reason: str
    #: So much of it agrees that it is plainly meant as an identity, even though it fails.
    is_near: bool = False
    witness: dict[str, str] | None = None


def place(
    names: frozenset[str], whole: frozenset[str], number: int = 0, least: int = 2
) -> dict[str, acb]:
    """Places come in pairs, in which the letters stand in opposite orders of size."""
    draw, found = random.Random(number // 2), {}
    counts = draw.sample(range(least, least + 8), 8)[:: -1 if number % 2 else 1]
    for index, name in enumerate(sorted(names)):
        low, high = _RANGES[number // 2 if number < 4 else draw.randrange(2)]
        share = abs(number % 2 - draw.random())
        found[name] = acb(counts[index % 8] if name in whole else low + (high - low) * share)
    return found


def shown(number: acb) -> str:
    if sign := infinite_sign(number):
        return "∞" if sign > 0 else "-∞"
    return "0" if number.real.contains(0) else f"{float(number.real):.6g}"


def _agree(first: acb, second: acb, slack: float) -> bool:
    if infinite_sign(first) or infinite_sign(second):
        if not all(infinite_sign(each) or each.rad() < 1e-6 for each in (first, second)):
            raise Undefined("it has no value that Derive can compute")
        return infinite_sign(first) == infinite_sign(second)
    gap = first - second
    size = 1 if first.is_zero() or second.is_zero() else max(abs(first.mid()), abs(second.mid()))
    if gap.is_finite() and gap.rad() < 1e-6 * size and not abs(gap) > slack:
        return True
    if gap.is_finite() and abs(gap.mid()) > 1000 * gap.rad() + 1e-7 * size:
        return False
    raise Undefined("it converges too slowly to tell")


def _failure(at: Place, first: acb, second: acb) -> Tested:
    if any(abs(each.imag) > 1e-9 for each in (first, second)):
        raise Undecidable("its complex numbers may stand for other values than the principal ones")
    if infinite_sign(first) or infinite_sign(second):
        raise Undecidable("it diverges")
    letters = {name: shown(number) for name, number in at.items()}
    where = ", ".join(f"{name} = {number}" for name, number in letters.items())
    reason = f"the left side is {shown(first)} and the right side {shown(second)}"
    witness = letters | {"left side": shown(first), "right side": shown(second)}
    return Tested(False, f"at {where} {reason}" if at else reason, witness=witness)


def sampled(left: Node, right: Node, whole: frozenset[str] = frozenset()) -> Tested:
    """Raises Undecidable unless the sides agree at all places where they have a value, or at none."""
    if not (has_value(left) and has_value(right)):
        raise Undecidable("it has a part that has no value here")
    names, whole = left.symbols | right.symbols, whole | whole_symbols(left, right)
    slack = float(max(last_place(left), last_place(right)))
    found: list[tuple[bool, Place, acb, acb]] = []
    with ctx.workprec(BITS):
        for number in range(_TRIES if names else 1):
            at = place(names, whole, number)
            try:
                first, second = value(left, at), value(right, at)
                found.append((_agree(first, second, slack), at, first, second))
            except Undefined:
                if number >= 5 and not found:
                    break
                continue
            if found[-1][0] != found[0][0]:
                raise Undecidable("it holds only for some values of its letters")
            if len(found) == _ENOUGH:
                break
        if len(found) < (3 if names else 1):
            raise Undecidable("it does not converge numerically")
        if found[0][0]:
            where = " at sample positive values of its letters" if names else ""
            return Tested(True, f"the sides agree numerically{where}")
        if not slack and not all_whole(left, right):
            raise Undecidable("its decimals may be rounded")
        return _failure(*found[0][1:])
