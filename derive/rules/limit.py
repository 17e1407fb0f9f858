r"""A limit is taken numerically, very near its point, whether printed with lim or with an arrow.

Where the sign does not say what tends to what, the nearest "x → a" does. If that is not in the same
sentence, the limit can be confirmed but is never raised.

Fails:
    $$\lim_{x \to 0} \frac{1 - \cos x}{x^2} = \frac{1}{3}$$

Passes:
    We see that $(x^2 - a^2)/(x - a) \to 2a$ as $x \to a$.
"""

from __future__ import annotations

from functools import partial

from derive.computing.analysis.deciding import Approach, is_limit, of_limits, printed_approach
from derive.computing.analysis.special import letters_in
from derive.computing.analysis.values import INFINITY
from derive.context import cues
from derive.context.book import Book
from derive.context.notations.analysis import tested
from derive.context.questions import Answer, Question
from derive.reading.statements import Statement

#: How many characters away the text may say what a letter tends to.
_REACH = 2500
#: What it says later counts as so many times further away.
_LATER = 6
_USUAL = Approach("n", INFINITY)


def _approaches(book: Book) -> list[tuple[Statement, Approach]]:
    found = []
    for statement in book.text.statements:
        trees = [side.node for side in statement.sides if side.node]
        signs = [relation.sign for relation in statement.relations]
        if signs == ["→"] and len(trees) == 2 and trees[0].kind == "sym":
            found.append((statement, Approach.of(trees[0].value, trees[1])))
        parts = (part for tree in trees if "opaque" in tree.kinds for part in tree.walk())
        found += [(statement, a) for p in parts if is_limit(p) and (a := printed_approach(p))]
    return found


def _in_its_sentence(question: Question) -> Approach | None:
    """As in "f(x) → a as x → b", with nothing between them but that word."""
    statement = question.statement
    last = statement.run.formulas[-1]
    if last.ends_sentence or not cues.words(statement).pattern(r"^[\s,]*<tending>\s*$").search(
        last.after
    ):
        return None
    later = (pair for pair in question.book.once(_approaches) if pair[0].start >= last.end)
    other, approach = next(later, (None, None))
    return approach if other and other.formula.before == last.after else None


def _nearby(question: Question) -> list[Approach]:
    start = question.statement.start
    distances = (
        (max(start - other.start, _LATER * (other.start - start)), approach)
        for other, approach in question.book.once(_approaches)
    )
    near = [pair for pair in distances if pair[0] < _REACH]
    return [approach for _, approach in sorted(near, key=lambda pair: pair[0])] + [_USUAL]


def decide(question: Question) -> Answer | None:
    (left, right), is_arrow = question.sides, question.link.sign == "→"
    if not is_arrow and not (question.is_equation and "opaque" in question.kinds):
        return None
    limits = [part for side in question.sides for part in side.walk() if is_limit(part)]
    if (left.kind == "sym" or not left.symbols) if is_arrow else not limits:
        return None
    if (letters_in(left) | letters_in(right)) - {"Gamma"}:
        return None
    printed = [printed_approach(limit) for limit in limits] + [None] * is_arrow
    stated = None if all(printed) else _in_its_sentence(question)
    unstated = [] if all(printed) else [stated] if stated else _nearby(question)
    known = [approach for each in printed if (approach := each or stated)]
    bound = {approach.name for approach in known}
    targets = frozenset().union(*(approach.target.symbols for approach in known))
    own, other = ((side.symbols | targets) - bound for side in (left, right))
    may_object = len(known) == len(printed) and own == other
    test = partial(of_limits, is_arrow=is_arrow, unstated=unstated)
    return tested(question, test, may_object, is_plain=not own)
