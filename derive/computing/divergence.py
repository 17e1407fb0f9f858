"""Why an integral has no value: a place at which its integrand is not real, or is too large."""

from __future__ import annotations

import math
from collections.abc import Callable

_SAMPLES = 200
#: Distances from a suspect place. Times the integrand, they shrink if the integral converges.
_DISTANCES = (1e-3, 1e-5, 1e-7)


def _size(function: Callable[[float], complex], x: float) -> float:
    try:
        return abs(function(x))
    except (ArithmeticError, ValueError):
        return math.inf


def _peak(function: Callable[[float], complex], low: float, high: float) -> float:
    for _ in range(12):
        grid = [low + (high - low) * step / 16 for step in range(17)]
        top = max(range(17), key=lambda step: _size(function, grid[step]))
        low, high = grid[max(top - 1, 0)], grid[min(top + 1, 16)]
    return (low + high) / 2


def _persists(products: list[float]) -> bool:
    return products[0] > 0 and all(later >= 0.9 * products[0] for later in products[1:])


def divergence(
    function: Callable[[float], complex], low: float, high: float
) -> tuple[str, float] | None:
    """What is wrong, and where. None is no proof of convergence."""
    first, last = math.atan(low), math.atan(high)
    grid = [math.tan(first + (last - first) * (k + 0.43) / _SAMPLES) for k in range(_SAMPLES)]
    sizes = [_size(function, x) for x in grid]
    finite = [(x, function(x)) for x, size in zip(grid, sizes, strict=True) if size < math.inf]
    values = [value for _, value in finite]
    if len(values) < _SAMPLES / 2:
        return None
    for x, value in finite:
        if abs(value.imag) > 1e-6 * abs(value):
            return "is not real at", x
    # An integrand that keeps changing its sign may converge without dying away.
    for end, tail in ((low, values[:20]), (high, values[-20:])):
        steady = len({value.real > 0 for value in tail}) == 1
        far = [math.copysign(1 / distance, end) for distance in _DISTANCES]
        if (
            math.isinf(end)
            and max(_size(function, x * 0.1) for x in far) > 1e12 * min(map(abs, tail)) > 1e6
        ):
            return "grows without bound towards", end
        if math.isinf(end) and steady and abs(tail[-1 if end > 0 else 0]) > 1e-9:
            if _persists([_size(function, x) * abs(x) for x in far]):
                return "does not die away towards", end
    edges = [low if low > -math.inf else grid[0], *grid, high if high < math.inf else grid[-1]]
    top = max(range(_SAMPLES), key=sizes.__getitem__)
    place = _peak(function, edges[top], edges[top + 2])
    inward = 1 if place - low < high - place else -1
    if abs(place) < 50 and _persists([_size(function, place + inward * d) * d for d in _DISTANCES]):
        return "has a pole at", round(place, 6)
    return None
