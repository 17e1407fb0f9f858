r"""Γ, B, ζ, Bessel's J and Legendre's P are evaluated, where the book uses the letter so.

It does if some other formula of the book, too long to hold by chance, is true of that function.

Fails:
    $$P_2(x) = \frac{1}{2}(3x^2 - 1)$$ $$P_3(x) = \frac{1}{2}(5x^3 - 3x)$$
    $$P_4(x) = \frac{1}{8}(35x^4 - 30x^2 + 8)$$

Passes:
    $$\Gamma(x) \Gamma(1 - x) = \frac{\pi}{\sin \pi x}$$
"""

from __future__ import annotations

from dataclasses import replace

from derive.computing.analysis import special
from derive.computing.analysis.deciding import of_series
from derive.computing.trees import leaves
from derive.context.assumptions import ANY_FUNCTION, BRACKETED_NUMBER, FACTOR, FUNCTION
from derive.context.book import Book, sides_of
from derive.context.notations.analysis import outcome_of, tested
from derive.context.questions import Answer, Question
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node

#: A formula of so many numbers and letters does not hold by chance.
_TELLING = 4
_MOST_TRIALS = 40


def _letters(left: Node, right: Node) -> frozenset[str]:
    return special.letters_in(left) | special.letters_in(right)


def _free(left: Node, right: Node) -> list[frozenset[str]] | None:
    """The letters of each side, unless each has one of its own, as a definition does."""
    try:
        own, other = (special.with_functions(side).symbols for side in (left, right))
    except Undecidable:
        return None
    is_named = any(side.kind == "sym" for side in (left, right)) and own != other
    return None if is_named or (own - other and other - own) else [own, other]


def _is_borne_out(book: Book, letter: str) -> bool:
    links = (
        sides_of(s, k) for s in book.statements if s.is_equation for k in range(len(s.relations))
    )
    trials = 0
    for sides in links:
        if sides and letter in _letters(*sides) and leaves(*sides) >= _TELLING and _free(*sides):
            outcome, trials = outcome_of(of_series, *sides), trials + 1
            if not isinstance(outcome, str) and outcome.holds and sides[0].key != sides[1].key:
                return True
            if trials > _MOST_TRIALS:
                break
    return False


def decide(question: Question) -> Answer | None:
    letters = sorted(_letters(*question.sides)) if question.is_equation else []
    free = _free(*question.sides) if letters else None
    if not free or not all(x == "Gamma" or question.book.once(_is_borne_out, x) for x in letters):
        return None
    # J(x) = 0 asks for roots, and so may any short equation.
    may_object = free[0] == free[1] and leaves(*question.sides) > _TELLING + 1
    answer = tested(question, of_series, may_object and question.right.key != "0")
    assumed = tuple(FUNCTION.of(letter) for letter in letters)
    return answer and replace(
        answer, assumptions=assumed, spares=(ANY_FUNCTION.name, FACTOR.name, BRACKETED_NUMBER.name)
    )
