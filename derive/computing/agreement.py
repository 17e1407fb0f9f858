"""Whether a worked result agrees with a printed one, where letters stand for positive numbers."""

from __future__ import annotations

import cmath
import random
from dataclasses import replace

from derive.basics.exact import Fraction
from derive.claims import Verdict
from derive.computing.comparing.findings import Setting
from derive.computing.comparing.links import Link, judge_link
from derive.computing.evaluate import Point, Valuation
from derive.computing.floats import compiled
from derive.computing.normal_form import Ring
from derive.computing.programs import FAILURES
from derive.errors import Undecidable
from derive.reading.formulas.nodes import CALCULUS, Node, all_whole, difference, unsigned
from derive.reading.statements import Side

_POINTS = 8


def values(node: Node, names: frozenset[str]) -> list[complex]:
    """At some fixed points. NaN where it has none."""
    function = compiled(node, Valuation({}, Point("agreement", 0, names, frozenset())), names)
    draw, found = random.Random(0), []
    for _ in range(_POINTS if names else 1):
        at = {name: draw.uniform(0.3, 2.7) for name in sorted(names)}
        try:
            found.append(complex(function(at)))
        except FAILURES:
            found.append(complex(cmath.nan))
    return found


def last_place(node: Node) -> Fraction:
    """One unit of the last decimal of a lone number, which may be rounded or cut off; else 0."""
    number = unsigned(node)[1]
    if number.kind != "num" or number.value.whole:
        return Fraction(0)
    return Fraction(10) ** -len(number.value.plain.partition(".")[2])


def link_of(worked: Node, printed: Node) -> Link:
    left, right = (Side([], node.start, node.end, node) for node in (worked, printed))
    return Link(left, right)


def _by_sampling(worked: Node, printed: Node) -> Verdict:
    names = worked.symbols | printed.symbols
    pairs = zip(values(worked, names), values(printed, names), strict=True)
    finite = [(a, b) for a, b in pairs if cmath.isfinite(a - b)]
    if len(finite) < (3 if names else 1):
        raise Undecidable("it has no value that Derive can compute")
    slack = max(float(last_place(printed)), 1e-13)
    close = [cmath.isclose(a, b, rel_tol=1e-10, abs_tol=slack) for a, b in finite]
    if all(close):
        return Verdict.CONFIRMED
    if any(close):
        raise Undecidable("it holds only for some values of its letters")
    if not all_whole(printed) and all(cmath.isclose(a, b, rel_tol=5e-3) for a, b in finite):
        raise Undecidable("it is near, and may be worked with rounded numbers")
    return Verdict.ERRATUM


def agreement(worked: Node, printed: Node, setting: Setting) -> Verdict:
    """Proved, confirmed or erratum. Raises Undecidable otherwise."""
    kinds = worked.kinds | printed.kinds
    if kinds & {"opaque", "apply", "unit", "percent", "ratio"}:
        raise Undecidable("it has a part that has no value here")
    if kinds & (CALCULUS | {"call", "angle"}):
        positive = worked.symbols | printed.symbols
        found = judge_link(link_of(worked, printed), replace(setting, positive=positive))
        if not found.holds and found.verdict != Verdict.ERRATUM:
            raise Undecidable(found.reason)
        return found.verdict
    ring = Ring(difference(worked, printed))
    if ring.numerator.is_zero():
        return Verdict.PROVED
    if all(atom.kind == "sym" for atom in ring.atoms.values()) and all_whole(printed):
        return Verdict.ERRATUM
    return _by_sampling(worked, printed)
