r"""A series is held to its printed terms, or summed by the law that they follow.

The terms of a power series must be right to the order printed, and those of a Fourier series are
tested as coefficients. Otherwise an ellipsis is filled from the general term, or from a progression
in the printed numbers, and the sum or product is taken numerically. What diverges stays unchecked.

Fails:
    $$\log(1 + x) = x - \frac{x^2}{2} + \frac{x^3}{8} - \frac{x^4}{4} + \cdots$$

Passes:
    $$\frac{\pi}{4} = 1 - \frac{1}{3} + \frac{1}{5} - \cdots$$
"""

from __future__ import annotations

from derive.computing.analysis import laws, special
from derive.computing.analysis.deciding import is_limit, of_series
from derive.context.notations.analysis import tested
from derive.context.questions import Answer, Question
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node, is_ellipsis


def _is_series(side: Node) -> bool:
    return any(
        is_ellipsis(part) or laws.is_unindexed(part) or part.kind in ("sum", "prod")
        for part in side.walk()
    )


def _letters(side: Node, other: Node) -> frozenset[str] | None:
    """Without those that only stand for the number of a term."""
    try:
        return laws.filled(laws.indexed(side, other.symbols)).symbols
    except Undecidable:
        return None


def decide(question: Question) -> Answer | None:
    left, right = question.sides
    if not question.is_equation or "opaque" not in question.kinds:
        return None
    if not any(map(_is_series, question.sides)) or "apply" in question.kinds:
        return None
    if any(special.letters_in(s) or any(map(is_limit, s.walk())) for s in question.sides):
        return None
    # S = 1 + x + ... gives the series a name.
    if any(a.kind == "sym" and a.value not in b.symbols for a, b in ((left, right), (right, left))):
        return None
    own, other = _letters(left, right), _letters(right, left)
    if own is None or other is None or (own - other and other - own):
        return None
    is_plain = not own and not any(map(laws.has_ellipsis, question.sides))
    return tested(question, of_series, own == other, is_plain)
