"""The value of a tree as a complex ball, with limits, infinite sums and special functions.

Beside the reader's kinds of node it knows `limit` (the variable and the side as its value, the body
and the target as its arguments) and `bound`, which is that variable in the body.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Mapping
from functools import cache, partial, reduce

from flint import acb, arb, ctx, fmpq

from derive.computing.analysis import tails
from derive.computing.floats import functions_of
from derive.computing.programs import FIELD, PLACE, Step, finite_difference, name_of, program
from derive.computing.trees import as_fraction, whole_symbols
from derive.errors import Undecidable, Undefined
from derive.reading.formulas.nodes import Node

Place = Mapping[str, acb]
INFINITY = Node("opaque", (), "infinity")
_MOST_TERMS = 600
_HIGHEST_DERIVATIVE = 10
#: A limit is taken at distances of ten to these powers, which cancellation needs many bits for.
_FAR, _LIMIT_BITS = (40, 55, 70), 2048
_ORDINARY_BITS = 200
_KNOWN: dict[tuple[object, ...], acb] = {}
_MOST_KNOWN = 4096
_COUNTERS = ("n", "m", "k", "nu")


def _root(radicand: acb, index: acb) -> acb:
    is_odd = index.is_exact() and ((index - 1) / 2).contains_integer()
    if is_odd and radicand.imag.is_zero() and radicand.real < 0:
        return -((-radicand) ** (1 / index))
    return radicand.sqrt() if index == 2 else radicand ** (1 / index)


_OPERATIONS = {
    **{kind: operation for kind, operation in FIELD.items() if kind not in ("about", "angle")},
    **functions_of(acb),
    "root": _root,
    "abs": lambda value: acb(abs(value)),
    "ln": acb.log,
    "log": lambda value, base: value.log() / base.log(),
    "factorial": lambda value: (value + 1).gamma(),
    "binomial": lambda above, below: (above - below + 1).rising(below) * (below + 1).rgamma(),
    "Gamma": acb.gamma,
    "Beta": lambda first, second: first.gamma() * second.gamma() * (first + second).rgamma(),
    "zeta": acb.zeta,
    "Bessel": lambda order, value: value.bessel_j(order),
    "Legendre": lambda degree, value: value.legendre_p(degree),
    "erf": acb.erf,
    "erfc": acb.erfc,
}
_CONSTANTS: dict[str, Callable[[], acb]] = {
    "pi": acb.pi,
    "e": lambda: acb(1).exp(),
    "i": lambda: acb(0, 1),
}
_OTHER_KINDS = frozenset("num exact sym bound const sum prod limit".split())


def has_value(node: Node) -> bool:
    """Whether every part of it is of a kind that can be evaluated."""
    return all(
        name_of(part) in _OPERATIONS
        or part.kind in _OTHER_KINDS
        or part.key == INFINITY.key
        or (part.kind == "int" and len(part.args) == 3 and "int" not in part.args[0].kinds)
        # In dy/dx, y is a function that is not known here.
        or (part.kind == "deriv" and part.value in part.args[0].symbols)
        for part in node.walk()
    )


def _balls(node: Node) -> Step:
    """The arithmetic. Only whole numbers are the same at every precision."""
    kind = node.kind
    if kind in ("sym", "bound"):
        return operator.itemgetter(node.value), PLACE
    if kind in ("num", "exact"):
        number = fmpq(*as_fraction(node).as_integer_ratio())
        return (acb(number.p), ()) if number.q == 1 else (lambda _: acb(number), PLACE)
    if kind == "const":
        return lambda _: _CONSTANTS[node.value](), PLACE
    if kind == "opaque":
        return acb(math.inf), ()
    if kind in _BINDERS:
        return partial(_remembered, node), PLACE
    return _OPERATIONS[name_of(node)], node.args


def _remembered(node: Node, at: Place) -> acb:
    """Each slip that is tried on a line leaves its other sums and integrals as they were."""
    key = node.key, ctx.prec, *((name, number.repr()) for name, number in at.items())
    if key not in _KNOWN:
        if len(_KNOWN) > _MOST_KNOWN:
            _KNOWN.clear()
        _KNOWN[key] = _BINDERS[node.kind](node, at)
    return _KNOWN[key]


def value(node: Node, at: Place) -> acb:
    """At the precision in force. The tree must pass `has_value`."""
    found: acb = program(node, _balls)(at)
    return found


def infinite_sign(number: acb) -> int:
    """1 or -1 for an infinity, else 0."""
    real = number.real
    is_infinite = not real.mid().is_finite() and real.rad().is_finite()
    return (real > 0) - (real < 0) if is_infinite else 0


def _whole(number: acb) -> int:
    whole = number.unique_fmpz() if number.is_finite() and number.rad() < 1e-9 else None
    if whole is None:
        raise Undefined("what counts its terms is no whole number")
    return int(whole)


def _gathered(node: Node, at: Place) -> acb:
    body, low, high = node.args[0], _whole(value(node.args[1], at)), value(node.args[2], at)

    def term(index: int) -> acb:
        return value(body, {**at, node.value: acb(low + index)})

    if infinite_sign(high) > 0:
        if not body.kinds.isdisjoint(("int", "limit")) or any(
            part.kind in ("sum", "prod") and "opaque" in part.kinds for part in body.walk()
        ):
            raise Undecidable("it has one infinite process inside another")
        if node.kind == "sum":
            return tails.infinite_sum(term)
        return tails.infinite_sum(lambda index: term(index).log()).exp()
    count = _whole(high) - low + 1
    if not 0 < count <= _MOST_TERMS:
        raise Undefined("it has no terms, or too many")
    return reduce(operator.add if node.kind == "sum" else operator.mul, map(term, range(count)))


@cache
def gauss_nodes(count: int, bits: int) -> list[tuple[acb, acb]]:
    """Places between 0 and 1, and their weights."""
    with ctx.workprec(bits):
        roots = [arb.legendre_p_root(count, k, weight=True) for k in range(count)]
        return [(acb((place + 1) / 2), acb(weight / 2)) for place, weight in roots]


@cache
def _crowded_nodes() -> list[tuple[acb, acb]]:
    """Those of the tanh-sinh rule."""
    with ctx.workprec(_ORDINARY_BITS):
        steps = [acb(k) / 16 for k in range(-56, 57)]
        shares = [1 / (1 + (-acb.pi() * step.sinh()).exp()) for step in steps]
        return [
            (share, acb.pi() * step.cosh() * share * (1 - share) / 16)
            for step, share in zip(steps, shares, strict=True)
        ]


def _integral(node: Node, at: Place) -> acb:
    low, high = (value(limit, at) for limit in node.args[1:])
    is_endless = infinite_sign(high) > 0
    if not low.is_finite() or not (is_endless or high.is_finite()):
        raise Undefined("a limit of its integral has no value")

    def total(nodes: list[tuple[acb, acb]]) -> acb:
        found = acb(0)
        for share, weight in nodes:
            scale = 1 / (1 - share) if is_endless else high - low
            height = value(node.args[0], {**at, node.value: low + scale * share})
            found += height * weight * (scale * scale if is_endless else scale)
        return found

    if not is_endless:
        rough, fine = (total(gauss_nodes(count, ctx.prec)) for count in (16, 24))
        if abs(fine - rough) < 1e-8 * (abs(fine) + 1e-6) or ctx.prec > _ORDINARY_BITS:
            return tails.blurred(fine, 4 * abs(fine - rough).upper())
    # The integrand is not smooth at an end.
    nodes = _crowded_nodes()
    even, odd = total(nodes[::2]), total(nodes[1::2])
    ends = total(nodes[:1]), total(nodes[-1:])
    return tails.blurred(even + odd, (abs(even - odd) + abs(ends[0]) + abs(ends[1])).upper() * 4)


def _derivative(node: Node, at: Place) -> acb:
    order = _whole(value(node.args[1], at))
    if not 0 <= order <= _HIGHEST_DERIVATIVE:
        raise Undefined("its derivative is of too high an order")
    bits = ctx.prec // 2
    with ctx.workprec(ctx.prec + bits * order):
        step, centre = acb(2) ** -bits, at[node.value].mid()
        slope = finite_difference(
            lambda x: value(node.args[0], {**at, node.value: x}), centre, order, step
        )
    return tails.blurred(slope, (abs(slope * step) + abs(step)).upper())


def _limit(node: Node, at: Place) -> acb:
    (name, side), (body, target) = node.value, node.args

    def members(places: list[acb]) -> list[acb]:
        return [value(body, {**at, name: place}) for place in places]

    sign = infinite_sign(value(target, at))
    if not body.kinds.isdisjoint(("sum", "prod", "int")):
        if sign <= 0 or "opaque" in body.kinds:
            raise Undecidable("it has one infinite process inside another")
        near = members([acb(8 * k) for k in tails.MULTIPLES])
        if not all(abs(member) < 1e100 and member.rad() < 1e-12 for member in near):
            raise Undefined("it has no value near its limit")
        found, error = tails.extrapolated([complex(member) for member in near])
        return tails.blurred(acb(found), error)
    # The inner of two limits must go much further than the outer.
    depth = 1 if ctx.prec < _LIMIT_BITS else 4
    if ctx.prec > _LIMIT_BITS:
        raise Undecidable("it has too many limits inside one another")
    with ctx.workprec(_LIMIT_BITS * depth):
        far = [acb(10) ** (power * depth) for power in _FAR]
        if sign:
            counts = name in _COUNTERS or name in whole_symbols(body)
            # Unlike remainders show up a sequence that only oscillates.
            shifts = (0, 1, 3) if counts else (0.3, 1.7, 2.9)
            places = [sign * (each + shift) for each, shift in zip(far, shifts, strict=True)]
            return tails.limit_of(members(places))
        centre = value(target, at)
        sides = [
            members([centre + way / (each + acb(k) / 7) for k, each in enumerate(far)])
            for way in ([side] if side else [1, -1])
        ]
        # Where it is real on one side only, that side is meant.
        real = [each for each in sides if each[0].imag.is_zero()] or sides
        first, last = tails.limit_of(real[0]), tails.limit_of(real[-1])
        if infinite_sign(first) != infinite_sign(last):
            raise Undefined("its limits from the two sides differ")
        return first if infinite_sign(first) else first.union(last)


_BINDERS: dict[str, Callable[[Node, Place], acb]] = {
    "sum": _gathered,
    "prod": _gathered,
    "int": _integral,
    "deriv": _derivative,
    "limit": _limit,
}
