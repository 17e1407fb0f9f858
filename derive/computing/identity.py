"""Are two expressions the same? Refute at random points, then prove by normal form."""

from __future__ import annotations

import cmath
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import Literal

from derive.basics.exact import Fraction
from derive.computing.comparing.findings import Setting
from derive.computing.evaluate import Point, Valuation, certain
from derive.computing.floats import estimate
from derive.computing.intervals import Interval, Value, overlap
from derive.computing.normal_form import RATIONAL, same_normal_form
from derive.computing.programs import NOISE
from derive.computing.trees import nodes_in, of_kind, substitute, whole_symbols
from derive.errors import Undecidable, Undefined
from derive.reading.formulas.nodes import Node, unsigned

_SAMPLES = 12
_MOST_POINTS = 48


@dataclass(frozen=True)
class Identity:
    """`partly` means that the sides agree on part of their domain, as √x² and x do."""

    status: Literal["proved", "sampled", "fails", "partly"]
    point: Point | None = None
    values: tuple[Value, Value] | None = None


def points(
    left: Node, right: Node, positive: frozenset[str], whole: frozenset[str] = frozenset()
) -> Iterator[Point]:
    whole |= whole_symbols(left, right)
    seed = f"{left.key}={right.key}"[:2000]
    ends = []
    if "int" in left.kinds | right.kinds:
        # Tables of integrals take their parameters to be positive, and their limits to rise.
        positive |= left.symbols | right.symbols
        first = of_kind("int", left, right)[0]
        ends = [limit.value for limit in first.args[1:] if limit.kind == "sym"]
    drawn = (Point(seed, number, positive, whole) for number in range(_MOST_POINTS))
    return (p for p in drawn if len(ends) < 2 or p.value(ends[0]) <= p.value(ends[1]))


def _same_form(left: Node, right: Node, definitions: Mapping[str, Node]) -> bool:
    left, right = substitute(left, definitions), substitute(right, definitions)
    return same_normal_form(left, right, circular=True)


def prove(
    left: Node,
    right: Node,
    definitions: Mapping[str, Node],
    positive: frozenset[str],
    whole: frozenset[str] = frozenset(),
) -> bool:
    if _same_form(left, right, definitions):
        return True
    from derive.computing.symbolic import proves

    return proves(substitute(left, definitions), substitute(right, definitions), positive, whole)


def _after_sampling(left: Node, right: Node, setting: Setting) -> Identity:
    is_provable = "int" not in left.kinds | right.kinds
    proved = is_provable and prove(
        left, right, setting.definitions, setting.positive, setting.whole
    )
    return Identity("proved" if proved else "sampled")


def _has_imaginary_root(side: Node) -> bool:
    roots = (part.args for part in of_kind("root", side))
    return any(index.kind == "exact" and unsigned(radicand)[0] < 0 for radicand, index in roots)


def is_complex(side: Node) -> bool:
    """It has i in it, or a square root with a minus sign under it."""
    return _has_imaginary_root(side) or any(p.value == "i" for p in of_kind("const", side))


def _complex_identity(left: Node, right: Node, setting: Setting) -> Identity:
    """In floating point, so only a wide gap at every point refutes, and only a normal form proves."""
    pairs, definitions, positive = [], setting.definitions, setting.positive
    if _has_imaginary_root(left) or _has_imaginary_root(right):
        # Whoever writes the root of -a takes a to be positive.
        positive |= left.symbols | right.symbols
    for point in islice(points(left, right, positive), 6):
        first, second = (
            estimate(side, Valuation(definitions, point), rough=False) for side in (left, right)
        )
        pairs += [(point, first, second)] if cmath.isfinite(first - second) else []
    close = [
        cmath.isclose(first, second, rel_tol=1e-7, abs_tol=NOISE) for _, first, second in pairs
    ]
    if len(pairs) < 3:
        raise Undecidable("its complex numbers have no value that Derive can compute")
    if all(close):
        return _after_sampling(left, right, Setting(definitions=definitions, positive=positive))
    point, first, second = pairs[close.index(False)]
    if abs((first - second).real) >= abs((first - second).imag):
        values = Fraction(first.real), Fraction(second.real)
    else:
        values = Fraction(first.imag), Fraction(second.imag)
    # A root or logarithm of a complex number has several values, and the text may mean another.
    several = any(
        p.kind == "root"
        or p.value in ("ln", "log")
        or (p.kind == "pow" and p.args[1].kind not in ("num", "exact"))
        for p in nodes_in(left, right)
        if p.args and is_complex(p.args[0])
    )
    return Identity("partly" if any(close) or several else "fails", point, values)


def identity(left: Node, right: Node, setting: Setting, is_brief: bool = False) -> Identity:
    definitions = setting.definitions
    if {"int", "apply"} <= left.kinds | right.kinds and not same_normal_form(left, right):
        raise Undecidable("it integrates a function that is not known here")
    if is_complex(left) or is_complex(right):
        return _complex_identity(left, right, setting)
    # For a short quotient of polynomials, the normal form takes less time than a sample point.
    if (
        not definitions
        and left.end - left.start < 200
        and left.kinds | right.kinds <= RATIONAL | {"sym", "pow"}
        and same_normal_form(left, right)
    ):
        return Identity("proved")
    agreed, failure, undefined = 0, None, Undefined("it has no value")
    # Rational functions that differ at one point differ almost everywhere; others need more points.
    rational = "call" not in left.kinds | right.kinds and "root" not in left.kinds | right.kinds
    tried = quadratures = 0
    for point in points(left, right, setting.positive, setting.whole):
        valuation = Valuation(definitions, point, digits=setting.digits)
        is_costly = "int" in right.kinds
        try:
            second = certain(right, valuation)
            is_costly = is_costly or "int" in left.kinds
            values = certain(left, valuation), second
        except Undefined as error:
            # What goes wrong at negative values says less about the formula.
            undefined = undefined if point.signed else error
            quadratures += is_costly
            if quadratures > 3 and not tried:
                break
            continue
        tried += 1
        rational = rational and not any(isinstance(value, Interval) for value in values)
        if not overlap(*values):
            failure = failure or Identity("fails", point, values)
        else:
            agreed += 1
            if agreed == 1 and not failure and _same_form(left, right, definitions):
                return Identity("proved")
        if failure and (is_brief or agreed or tried >= 4 or (rational and not point.whole)):
            break
        if agreed >= (3 if "int" in left.kinds | right.kinds else _SAMPLES):
            break
    if failure:
        return Identity("partly", failure.point, failure.values) if agreed else failure
    if agreed < 3:
        raise undefined
    return _after_sampling(left, right, setting)
