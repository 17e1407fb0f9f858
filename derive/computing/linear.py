"""The one linear solver, for small systems of real or complex floats, by Gram and Schmidt."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import compress
from operator import mul
from typing import Any

from derive.computing.programs import NOISE

Vector = Sequence[Any]
#: Unit vectors at right angles, each with the weights that make it of the given vectors.
Basis = list[tuple[Vector, Vector]]


def _length(vector: Vector) -> float:
    return math.hypot(*map(abs, vector))


def _reduced(vector: Vector, weights: Vector, basis: Basis) -> tuple[Vector, Vector]:
    for unit, made_of in basis:
        share = sum([a * b.conjugate() for a, b in zip(vector, unit, strict=True)])
        vector = [a - share * b for a, b in zip(vector, unit, strict=True)]
        weights = [a - share * b for a, b in zip(weights, made_of, strict=True)]
    return vector, weights


def rest_of(entries: Sequence[tuple[int, float]], size: int, basis: Basis) -> tuple[Vector, Vector]:
    """What a real basis leaves of a vector with few entries, and the weights of what it takes."""
    shares = [0.0] * len(basis)
    for at, entry in entries:
        shares = [share - entry * unit[at] for share, (unit, _) in zip(shares, basis, strict=True)]
    bearing = [abs(share) > 1e-12 for share in shares]
    shares, rows = list(compress(shares, bearing)), list(compress(basis, bearing))
    rest, weights = (
        [sum(map(mul, shares, column)) for column in zip(*half, strict=True)]
        for half in (zip(*rows, strict=True) if rows else [[[0.0] * size]] * 2)
    )
    for at, entry in entries:
        rest[at] += entry
    return rest, weights


def basis_of(vectors: Sequence[Vector], noise: float = NOISE) -> Basis:
    """A vector that adds nothing new to those before it is passed over."""
    basis: Basis = []
    for index, vector in enumerate(vectors):
        rest, weights = _reduced(vector, [float(k == index) for k in range(len(vectors))], basis)
        if (size := _length(rest)) > noise * _length(vector):
            basis.append(([a / size for a in rest], [a / size for a in weights]))
    return basis


def combination(columns: Sequence[Vector], target: Vector) -> list[float] | None:
    """The weights that make `target` of the columns. One that adds nothing new gets none."""
    rest, weights = _reduced(target, [0.0] * len(columns), basis_of(columns))
    fits = _length(rest) <= NOISE * max(map(_length, (target, *columns)))
    return [-weight for weight in weights] if fits else None


def least_change(rows: Sequence[Vector], values: Vector, noise: float) -> Vector:
    """The shortest step that takes each row's value to zero."""
    step: Vector = [0] * len(rows[0])
    for unit, made_of in basis_of(rows, noise):
        left = sum(map(mul, made_of, values))
        step = [s - left * a.conjugate() for s, a in zip(step, unit, strict=True)]
    return step
