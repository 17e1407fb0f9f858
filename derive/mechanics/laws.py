"""Stress-strain laws. Strain and stress are positive in compression."""

from __future__ import annotations

from dataclasses import dataclass

import sympy

from derive.mechanics.derived import Number, expression

STRAIN = sympy.Dummy("strain", real=True)


@dataclass(frozen=True)
class Branch:
    """Between two strains (None: without end), the stress divided by the initial modulus."""

    least: sympy.Expr | None
    most: sympy.Expr | None
    stress: sympy.Expr


@dataclass(frozen=True)
class Linear:
    """Hooke's law in tension and in compression."""

    def branches(self) -> list[Branch]:
        return [Branch(sympy.S.Zero, None, STRAIN), Branch(None, sympy.S.Zero, STRAIN)]


@dataclass(frozen=True)
class NoTension:
    """Hooke's law in compression; cracked in tension."""

    def branches(self) -> list[Branch]:
        return Linear().branches()[:1]


@dataclass(frozen=True)
class Parabolic:
    """σ = E·ε·(1 − k·ε), with one constant k for compression and one for tension.

    Once `cracked`, tension acts only up to the top of its parabola, at the strain 1/(2k).
    """

    compression: Number
    tension: Number
    cracked: bool = False

    def branches(self) -> list[Branch]:
        pressed, pulled = expression(self.compression), expression(self.tension)
        return [
            Branch(sympy.S.Zero, None, STRAIN * (1 - pressed * STRAIN)),
            Branch(
                -1 / (2 * pulled) if self.cracked else None,
                sympy.S.Zero,
                STRAIN * (1 + pulled * STRAIN),
            ),
        ]


Law = Linear | NoTension | Parabolic
