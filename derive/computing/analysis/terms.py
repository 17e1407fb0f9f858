"""A series is held to the terms that it prints, whatever may come after them."""

from __future__ import annotations

from itertools import pairwise

from flint import acb, arb, ctx

from derive.computing.analysis.laws import is_open
from derive.computing.analysis.sampling import BITS, Tested, place
from derive.computing.analysis.values import Place, gauss_nodes, has_value, value
from derive.computing.trees import whole_symbols
from derive.errors import Undefined
from derive.reading.formulas.nodes import Node, all_whole, difference, exact

#: A letter is taken this near to where the series is expanded, so that orders stand far apart.
_SMALL, _BITS = 2.0**-40, 1024
#: Of two quantities, one is of higher order if it is this much smaller.
_HIGHER = 2.0**-14
_NODES = 28


def _cut(node: Node, without: Node | None = None) -> Node:
    """Without its ellipses, and perhaps without one term."""
    if not node.args or "opaque" not in node.kinds:
        return node
    args = node.args[:-1] if is_open(node) else node.args
    return node.with_args(tuple(exact(0) if a is without else _cut(a, without) for a in args))


def _regimes(
    series: list[tuple[Node, ...]], names: frozenset[str], whole: frozenset[str]
) -> list[tuple[str, dict[str, acb]]]:
    """The places at which the last term of each series is far smaller than its first."""
    # With a small whole number in it, a series may end before its printed terms do.
    at, letters = place(names, whole, least=13), sorted(names - whole)
    points = ((acb(_SMALL), "0"), (acb(1 / _SMALL), "∞"), (1 + acb(_SMALL), "1"))
    single = [(f"{x} near {where}", {**at, x: near}) for near, where in points for x in letters]
    # With all of them small, less of each term is tested.
    together = [("small letters", {**at, **{name: at[name] * _SMALL for name in letters}})]
    with ctx.workprec(2 * BITS):
        for regimes in (single, together * (len(letters) > 1)):
            if found := [r for r in regimes if all(_may_fall(terms, r[1]) for terms in series)]:
                return found
    return []


def _is_higher(first: arb, second: arb) -> bool:
    return bool(first < second * _HIGHER)


def _may_fall(terms: tuple[Node, ...], at: Place) -> bool:
    """Of several letters, a single term does not show which is meant to be small."""
    if len(terms) == 1:
        return len(at) == 1
    is_bound = not (terms[0].symbols | terms[-1].symbols) <= at.keys()
    try:
        return is_bound or _is_higher(abs(value(terms[-1], at)), abs(value(terms[0], at)))
    except Undefined:
        return False


def _series_in(gap: Node) -> list[tuple[Node, ...]]:
    """The terms of each open sum, or nothing if the rest has no value."""
    found = [part.args[:-1] for part in gap.walk() if is_open(part)]
    return found if gap.symbols and has_value(_cut(gap)) else []


def by_orders(left: Node, right: Node) -> Tested | None:
    """Where the terms fall in order of size, the sides must differ by less than the last."""
    gap = difference(left, right)
    series, failure = _series_in(gap), None
    if not series or "opaque" in _cut(gap).kinds:
        return None
    whole, lacking = _cut(gap), [[_cut(gap, term) for term in terms] for terms in series]
    with ctx.workprec(_BITS):
        for where, at in _regimes(series, gap.symbols, whole_symbols(whole)):
            try:
                sides = [value(side, at) for side in (_cut(left), _cut(right))]
                rest = sides[0] - sides[1]
                sizes = [[abs(value(each, at) - rest) for each in row] for row in lacking]
            except Undefined:
                continue
            # A side that is lost among the terms left out has not been tested.
            tested = [*sizes, [abs(side) for side in sides if not side.is_zero()]]
            if all(_is_higher(abs(rest), size) for row in tested for size in row):
                return Tested(True, f"the sides agree to the order printed, for {where}")
            falls = all(_is_higher(b, a) for row in sizes for a, b in pairwise(row))
            if failure or not falls or len(series) > 1 or not all_whole(gap):
                continue
            if left.symbols != right.symbols:
                continue
            agreeing = sum(_is_higher(abs(rest), size) for size in sizes[0])
            if abs(rest) > sizes[0][-1] * _HIGHER and len(sizes[0]) > 1:
                reason = f"for {where} the sides differ at term {agreeing + 1} of the series"
                failure = Tested(False, reason, agreeing > 1, {"term": str(agreeing + 1)})
    return failure


def _wave(term: Node, name: str) -> Node | None:
    """The one sine or cosine through which the term depends on the letter."""
    waves = [
        p
        for p in term.walk()
        if p.kind == "call" and p.value in ("sin", "cos") and name in p.symbols
    ]
    if (
        len(waves) != 1
        or name in term.rewrite(lambda p: exact(1) if p is waves[0] else None).symbols
    ):
        return None
    return waves[0]


def _half_period(waves: list[Node], name: str, at: Place) -> acb | None:
    """Of the slowest wave, if the others are its overtones."""
    turns = [[value(w.args[0], {**at, name: acb(x)}) for x in (1, 2)] for w in waves]
    slowest = min((one for one, _ in turns), key=lambda one: abs(one).mid())
    if all(
        (two - 2 * one).contains(0) and (one / slowest).contains_integer() for one, two in turns
    ):
        return acb.pi() / slowest
    return None


def _astray(gap: Node, waves: list[Node], name: str, at: Place, low: acb, high: acb) -> list[int]:
    """The waves of which something is left in the gap between the sides."""
    sums, size = [0j] * len(waves), 0.0
    for share, weight in gauss_nodes(_NODES + 2 * len(waves), BITS):
        here = {**at, name: low + (high - low) * share}
        rest = value(gap, here) * weight
        size += abs(complex(rest))
        sums = [
            total + complex(rest * value(w, here)) for total, w in zip(sums, waves, strict=True)
        ]
    return [k for k, total in enumerate(sums) if not abs(total) < 1e-7 * size]


def by_harmonics(left: Node, right: Node) -> Tested | None:
    """In a Fourier series, what the ellipsis leaves out is orthogonal to each printed term."""
    whole = difference(left, right)
    series, gap, failure = _series_in(whole), _cut(whole), None
    if not series or not gap.kinds.isdisjoint(("int", "sum", "prod", "opaque")):
        return None
    at = place(gap.symbols, whole_symbols(gap), 2)
    for name in sorted(gap.symbols):
        found = [_wave(term, name) for terms in series for term in terms if name in term.symbols]
        waves = [wave for wave in found if wave]
        if len(waves) < max(len(found), 3):
            continue
        with ctx.workprec(BITS):
            if (half := _half_period(waves, name, at)) is None:
                continue
            kinds = {wave.value for wave in waves}
            # A letter of one side may be the period; any other may stand for what is missing.
            is_known = left.symbols ^ right.symbols <= waves[0].symbols and all_whole(gap)
            for low, high in ((-1, 1), (0, 2)) if len(kinds) > 1 else ((0, 1), (0, 0.5)):
                # Among cosines, the constant term is one more.
                tested = waves + [exact(1)] * ("cos" in kinds and high >= 1)
                astray = _astray(gap, tested, name, at, low * half, high * half)
                if not astray:
                    return Tested(
                        True, f"the printed terms are those of its Fourier series in {name}"
                    )
                if len(astray) == 1 and len(waves) > 3 and is_known:
                    which = f"harmonic {astray[0] + 1}" if astray[0] < len(waves) else "constant"
                    reason = f"the {which} as printed is not that of its Fourier series in {name}"
                    failure = failure or Tested(False, reason, True, {"term": which})
    return failure
