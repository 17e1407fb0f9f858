"""The buckling loads of a straight bar in order, none missed, and their exact form if any."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction

import sympy


def _segment(u: float) -> list[list[float]]:
    """End forces per end movement of a bar of unit length and stiffness under the thrust u²."""
    if u < 0.05:  # The closed form cancels here.
        near = 4 - 2 * u**2 / 15 - 11 * u**4 / 6300 - u**6 / 27000
        far = 2 + u**2 / 30 + 13 * u**4 / 12600 + 11 * u**6 / 378000
    else:
        common = 4 * math.sin(u / 2) * (math.sin(u / 2) - u / 2 * math.cos(u / 2))
        near = u * (math.sin(u) - u * math.cos(u)) / common
        far = u * (u - math.sin(u)) / common
    both = near + far
    sway = 2 * both - u**2
    return [
        [sway, both, -sway, both],
        [both, near, -both, far],
        [-sway, -both, sway, -both],
        [both, far, -both, near],
    ]


def loads_below(u: float, springs: Sequence[float]) -> int:
    """How many buckling loads lie below u²EJ/l²: the negative pivots of the exact stiffness.

    A search for changes of sign in the determinant would pass over close and double roots.
    `springs` are lateral and rotational at the foot, then at the head, for l = EJ = 1.
    """
    count = int(u / 3) + 1  # So short that no segment buckles between its own ends.
    size = 2 * count + 2
    matrix = [[0.0] * size for _ in range(size)]
    segment = _segment(u / count)
    for start in range(0, size - 2, 2):
        for i, row in enumerate(segment):
            for j, entry in enumerate(row):
                matrix[start + i][start + j] += entry
    for place, spring, power in zip((0, 1, -2, -1), springs, (3, 1, 3, 1), strict=True):
        matrix[place][place] += spring / count**power
    negative = 0
    for i in range(size):
        pivot = matrix[i][i] or 1e-30
        negative += pivot < 0
        band = range(i + 1, min(i + 4, size))
        for j in band:
            for k in band:
                matrix[j][k] -= matrix[j][i] * matrix[i][k] / pivot
    return negative


def bisect(passed: Callable[[float], bool], low: float, high: float) -> float:
    """Where `passed` turns true."""
    while low < (middle := (low + high) / 2) < high:
        low, high = (low, middle) if passed(middle) else (middle, high)
    return high


def exact_root(
    function: sympy.Expr,
    unknown: sympy.Symbol,
    near: float,
    candidates: Sequence[sympy.Expr],
) -> sympy.Expr:
    """The candidate that is this root of `function`, or else the root as a decimal."""
    for candidate in candidates:
        if abs(float(candidate) - near) < 1e-9 * near:
            if sympy.expand(function.xreplace({unknown: candidate})) == 0:
                return candidate
    return sympy.Float(near, 12)


def fraction_near(value: float) -> sympy.Expr:
    return sympy.Rational(*Fraction(value).limit_denominator(1000).as_integer_ratio())
