"""Seeded equalities of known truth: arithmetic, polynomial and rational in turn. A quarter are
false.
"""

from __future__ import annotations

import random
from fractions import Fraction


def _arithmetic(rng: random.Random, slip: int) -> tuple[str, str]:
    a, b, c, d = (rng.randint(12, 999) for _ in range(4))
    if rng.random() < 0.5:
        return rf"{a} \cdot {b} + {c} - {d}", str(a * b + c - d + slip * max(a * b // 10, 30))
    total = Fraction(a, b) + Fraction(c, d)
    return (
        rf"\frac{{{a}}}{{{b}}} + \frac{{{c}}}{{{d}}}",
        rf"\frac{{{total.numerator + slip}}}{{{total.denominator}}}",
    )


def _polynomial(rng: random.Random, slip: int) -> tuple[str, str]:
    a, b, c, d = (rng.randint(2, 19) for _ in range(4))
    x, y = rng.sample("abcxyz", 2)
    if rng.random() < 0.5:
        return (
            f"({a}{x} + {b}{y})^{{2}}",
            f"{a * a}{x}^{{2}} + {2 * a * b + slip}{x} {y} + {b * b}{y}^{{2}}",
        )
    return (
        rf"({a}{x} + {b}) \cdot ({c}{x} + {d})",
        f"{a * c}{x}^{{2}} + {a * d + b * c + slip}{x} + {b * d}",
    )


def _rational(rng: random.Random, slip: int) -> tuple[str, str]:
    a, b = rng.sample(range(1, 30), 2)
    c, d, x = rng.randint(2, 9), rng.randint(2, 9), rng.choice("xyzt")
    return (
        rf"\frac{{{c}}}{{{x} + {a}}} + \frac{{{d}}}{{{x} + {b}}}",
        rf"\frac{{{c + d}{x} + {c * b + d * a + slip}}}{{{x}^{{2}} + {a + b}{x} + {a * b}}}",
    )


def equalities(count: int, seed: int = 1) -> list[tuple[str, str, bool]]:
    rng = random.Random(seed)
    truths = [rng.random() >= 0.25 for _ in range(count)]
    return [
        (*(_arithmetic, _polynomial, _rational)[i % 3](rng, int(not true)), true)
        for i, true in enumerate(truths)
    ]


def as_document(cases: list[tuple[str, str, bool]]) -> str:
    """Equality n stands in line 2n - 1."""
    return "".join(f"$${left} = {right}$$\n\n" for left, right, _ in cases)
