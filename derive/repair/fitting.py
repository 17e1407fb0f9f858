"""Keep the printed terms of a formula, and solve for what is wrong about them.

With the fraction bar multiplied out, an equation is linear in the coefficients of its terms. So
they can all be found at once from its values at a few points, however many are wrong. This only
proposes edits; each is judged again exactly.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence

from derive.basics.exact import Fraction
from derive.computing.linear import combination
from derive.computing.slips.catalogue import Cause
from derive.computing.slips.edits import Print, Slip
from derive.computing.slips.probe import Probe, Scene
from derive.computing.slips.shapes import body_of, factors_of
from derive.computing.trees import of_kind
from derive.reading.formulas.nodes import Node
from derive.reading.tokens import Splice

Column = list[float]
MOST_TERMS = 20
#: Points beyond the number of unknowns, so that nothing fits by chance.
SPARE_POINTS = 3
_LARGEST_COEFFICIENT = 400


def _simple(value: float) -> Fraction | None:
    for below in range(1, _LARGEST_COEFFICIENT):
        above = round(value * below)
        if above and abs(value * below / above - 1) < 1e-6:
            return Fraction(above, below) if abs(above) < _LARGEST_COEFFICIENT else None
    return None


def _inner_terms(term: Node) -> tuple[Node, ...]:
    """The terms of a sum, or of the one bracket in a product."""
    if term.kind == "add":
        return term.args
    sums = [f.args[0] for f in factors_of(term) if f.kind == "group" and f.args[0].kind == "add"]
    return sums[0].args if len(sums) == 1 else ()


def _leaves(term: Node) -> list[Node]:
    return [leaf for inner in _inner_terms(term) for leaf in _leaves(inner)] or [term]


def _shares(term: Node, values: Mapping[Node, float], weight: float) -> Column:
    """What each leaf adds to the weighted term."""
    inner = _inner_terms(term)
    if not inner:
        return [weight * values[term]]
    weight *= values[term] / (sum(values[each] for each in inner) or math.nan)
    return [share for each in inner for share in _shares(each, values, weight)]


def _whole_factor(parts: Sequence[Node]) -> Node | None:
    return next((part for part in parts if part.kind == "num" and part.value.whole), None)


def _rescaled(term: Node, ratio: Fraction) -> list[Splice]:
    """Another coefficient, in the places where the print has one."""
    factors = factors_of(term)
    fraction = next((factor for factor in factors if factor.kind == "frac"), None)
    above, below = (factors_of(part) for part in fraction.args) if fraction else (factors, ())
    top, bottom = _whole_factor([*factors, *above]), _whole_factor(below)
    old = [part.value.value if part else Fraction(1) for part in (top, bottom)]
    if not all(old):
        return []
    if bottom and (new := old[1] / ratio).denominator == 1 and new > 1:
        return [Splice(bottom.start, bottom.end, str(new))]
    if top and (new := old[0] * ratio).denominator == 1:
        return [Splice(top.start, top.end, str(new))]
    new = ratio * old[0] / old[1] if fraction else ratio

    def put(number: object, printed: Node | None, first: Node) -> Splice:
        if printed:
            return Splice(printed.start, printed.end, str(number))
        joint = " \\cdot " if next(p for p in first.walk() if not p.args).kind == "num" else " "
        return Splice(first.start, first.start, f"{number}{' ' if first.kind != 'num' else joint}")

    if not fraction:
        text = new if new.denominator == 1 else f"\\frac{{{new.numerator}}}{{{new.denominator}}}"
        return [put(text, None, factors[0])]
    pairs = (new.numerator, top, above[0], old[0]), (new.denominator, bottom, below[0], old[1])
    return [put(number, node, first) for number, node, first, was in pairs if number != was]


def _written(term: Node, ratios: Mapping[Node, Fraction], source: Print) -> Iterator[Slip]:
    own = {ratios[leaf] for leaf in _leaves(term)}
    if len(own) > 1 or term.kind == "add":
        for inner in _inner_terms(term):
            yield from _written(inner, ratios, source)
        return
    ratio = own.pop()
    if ratio < 0:
        sign = "+" if term.kind == "neg" else "-"
        splice = Splice(term.start, term.start + (body_of(term) is not term), sign)
        yield Slip.of(Cause.SIGN, splice)
    if abs(ratio) != 1:
        yield Slip.of(Cause.REFITTED, *_rescaled(term, abs(ratio)))


def _fewest_changes(columns: list[Column], anchor: int) -> list[float] | None:
    """Weights under which the columns cancel: 1 for the anchor, and for as many more as may be."""

    def solved(free: list[int]) -> list[float] | None:
        kept = [column for index, column in enumerate(columns) if index not in free]
        changed = combination(
            [columns[k] for k in free], [-sum(r) for r in zip(*kept, strict=True)]
        )
        found = dict(zip(free, changed or [], strict=False))
        return None if changed is None else [found.get(k, 1.0) for k in range(len(columns))]

    free = [index for index in range(len(columns)) if index != anchor]
    weights = solved(free)
    for index in free[:] if weights else []:
        fewer = [other for other in free if other != index]
        if better := solved(fewer):
            free, weights = fewer, better
    return weights


def refitted(
    scenes: Iterator[Scene], changes: Mapping[Node, float], source: Print
) -> tuple[Slip, ...] | None:
    """The signs and coefficients that make the right side true. At least half must stand."""
    rows: list[Column] = []
    for scene in scenes:
        side = scene.right
        parts = side.args[::-1] if side.kind == "frac" else (side,)
        # Without a denominator, the left side is the one term that is known to be right.
        leaves = [scene.left] * (len(parts) == 1) + [x for part in parts for x in _leaves(part)]
        if len(leaves) > MOST_TERMS:
            return None
        probe = Probe(scene, changes)
        if not math.isfinite(probe.first - probe.second):
            continue
        row = _shares(parts[0], probe.values, probe.first) if len(parts) > 1 else [probe.first]
        row += _shares(parts[-1], probe.values, -1)
        if 0 < (size := math.hypot(*row)) < math.inf:
            rows.append([share / size for share in row])
        if len(rows) == len(leaves) + SPARE_POINTS:
            break
    else:
        return None
    columns = [list(column) for column in zip(*rows, strict=True)]
    best: tuple[Slip, ...] | None = None
    for anchor in range(min(len(_leaves(parts[0])), 3) if len(parts) > 1 else 1):
        weights = _fewest_changes(columns, anchor)
        if weights is None:
            break
        ratios = {leaf: r for leaf, w in zip(leaves, weights, strict=True) if (r := _simple(w))}
        if len(ratios) == len(leaves):
            slips = tuple(slip for part in parts for slip in _written(part, ratios, source))
            if best is None or len(slips) < len(best):
                best = slips
    if best is None or 2 * len(best) > len(leaves) + 1:
        return None
    return best if all(s.splices and s.splices[0].start >= 0 for s in best) else None


def lost_terms(scenes: Sequence[Scene], source: Print) -> Iterator[Slip]:
    """Letters of the formula that have dropped out of one of its brackets."""
    side = scenes[0].right
    names = [name for name in sorted(side.symbols) if name in source.spellings]
    probes = [Probe(scene) for scene in scenes[: len(names) + SPARE_POINTS]]
    columns = [[probe.scene.symbol(name) for probe in probes] for name in names]
    for node in (part.args[0] for part in of_kind("group", side)):
        wanted = [probe.wanted(node) or [] for probe in probes]
        if node.kind != "add" or node.start < 0 or not all(wanted):
            continue
        gaps = [sum(w[0]) / 2 - p.values[node] for w, p in zip(wanted, probes, strict=True)]
        weights = dict(zip(names, combination(columns, gaps) or [], strict=False))
        lost = {name: _simple(weight) for name, weight in weights.items() if abs(weight) > 1e-6}
        if lost and node.symbols.isdisjoint(lost) and all(w in (1, -1) for w in lost.values()):
            text = "".join(
                sorted(f"{'+' if w == 1 else '-'}{source.spellings[n]}" for n, w in lost.items())
            )
            words, cost = Cause.TERM_LOST.of()
            yield Slip((Splice(node.end, node.end, text),), words, cost * len(lost), "shape")
