"""a₁x₁ + a₂x₂ + … + aₙxₙ as its first terms, a sum over its general term, and its last.

Only an index that counts on by one is read, since the print leaves any other law open. However many
terms are printed, the sum begins and ends at the same places, so that two prints of it agree.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import count

from derive.basics.regexes import regex
from derive.computing.consequence.differentials import INDEX
from derive.reading.formulas.nodes import Node, exact, is_ellipsis, join, unsigned

#: A letter, which may be "", plus a number.
Index = tuple[str, int]
_SUBSCRIPT = regex(r"(?<![a-zA-Z])([a-z])(?![a-zA-Z])([+-]\d)?|(\d)")
_NAMED = ("sym", "apply", "deriv")
#: The terms before this one stay as they are, for the text may speak of them singly.
_FIRST_SUMMED = 3


def _spelled(index: Index) -> str:
    letter, number = index
    name = f"{letter}{f'{number:+}' if number else ''}" if letter else str(number)
    return f"({name})" if letter == INDEX else name


def _tree(index: Index) -> Node:
    letter, number = index
    shift = exact(number) if number >= 0 else Node("neg", (exact(-number),))
    return join(
        "add", [Node("sym", (), letter), shift][not letter : 1 + bool(number or not letter)]
    )


def _renumbered(term: Node, change: Callable[[Index, bool], Index]) -> Node:
    """With each subscript and whole number changed. `change` is told whether it is a subscript."""

    def subscript(found: re.Match[str]) -> str:
        return _spelled(change((found[1] or "", int(found[2] or found[3] or 0)), True))

    if term.kind == "num" and term.value.whole:
        return _tree(change(("", int(term.value.value)), False))
    value = term.value
    if term.kind in _NAMED:
        stem, mark, rest = value.partition("_")
        value = stem + mark + _SUBSCRIPT.sub(subscript, rest)
    args = tuple(_renumbered(arg, change) for arg in term.args)
    return Node(term.kind, args, value, term.start, term.end)


@lru_cache(maxsize=1024)
def _numbers(term: Node) -> list[tuple[Index, bool]]:
    found: list[tuple[Index, bool]] = []

    def note(index: Index, is_subscript: bool) -> Index:
        found.append((index, is_subscript))
        return index

    _renumbered(term, note)
    return found


@dataclass(frozen=True)
class _Law:
    #: The term before the ellipsis, its index, and which of its numbers count on.
    term: Node
    index: int
    moving: frozenset[int]

    def at(self, letter: str, number: int) -> Node:
        places, step = count(), number - self.index
        return _renumbered(
            self.term,
            lambda old, _: (letter, old[1] + step) if next(places) in self.moving else old,
        )

    def gives(self, term: Node, letter: str, number: int) -> bool:
        return self.at(letter, number).key == _renumbered(term, lambda old, _: old).key

    def index_of(self, term: Node) -> Index | None:
        """That of a last or general term."""
        indices = (index for index, _ in _numbers(term) if index[0])
        return next((index for index in indices if self.gives(term, *index)), None)


def _law(term: Node, other: Node) -> _Law | None:
    """What differs between two terms counts on."""
    own, others = _numbers(term), _numbers(other)
    if len(own) != len(others) or "opaque" in term.kinds:
        return None
    moving = frozenset(k for k, each in enumerate(own) if each != others[k] and not each[0][0])
    subscripts = [own[k][0][1] for k in moving if own[k][1]]
    return _Law(term, min(subscripts), moving) if subscripts else None


def _stems(term: Node) -> set[str]:
    return {_SUBSCRIPT.sub("", name) for name in term.symbols if "_" in name}


def _summed(head: Sequence[Node], dots: Node, tail: Sequence[Node]) -> list[Node] | None:
    """All the terms, with a sum in place of the ellipsis between `head` and `tail`."""
    term = head[-1]
    is_sole = len(head) == 1 or _stems(term).isdisjoint(_stems(head[-2]))
    law = _law(term, tail[0] if is_sole and tail else head[-2:][0])
    if not law or (dots.kind == "neg") != (term.kind == "neg"):
        return None
    shown = next(
        k for k in count(1) if k == len(head) or not law.gives(head[-1 - k], "", law.index - k)
    )
    last = law.index_of(tail[0]) if tail else None
    # After 2a₁ + 3a₂ may come 5a₃, so a number that counts on needs a third witness.
    has_factor = not all(_numbers(term)[k][1] for k in law.moving)
    if shown + bool(last) < 2 + has_factor or (shown == 1 and not is_sole):
        return None
    if not last and tail and not _stems(term).isdisjoint(_stems(tail[0])):
        return None
    if last and len(tail) > 1 and is_ellipsis(tail[1]):
        if (tail[2:] and law.index_of(tail[2])) or unsigned(tail[1])[0] != unsigned(dots)[0]:
            return None
        last, tail = None, tail[2:]
    first = law.index + 1 - shown
    low = max(first, _FIRST_SUMMED)
    terms = [*head[: len(head) - max(law.index + 1 - low, 0)]]
    terms += [law.at("", k) for k in range(law.index + 1, low)]
    high, ending = Node("opaque", (), "infinity"), list[Node]()
    if last:
        letter, end = last
        while tail and law.gives(tail[0], letter, end):
            end, tail = end + 1, tail[1:]
        high, ending = _tree((letter, min(end, 0) - 1)), [law.at(letter, k) for k in range(end)]
    return [*terms, Node("sum", (law.at(INDEX, 0), exact(low), high), INDEX), *ending, *tail]


def _readings(terms: Sequence[Node]) -> Iterator[list[Node] | None]:
    for at, term in enumerate(terms):
        if at and is_ellipsis(term):
            yield _summed(terms[:at], term, terms[at + 1 :])


@lru_cache(maxsize=256)
def with_general_terms(node: Node) -> Node:
    """Each ellipsis of a sum whose terms determine it becomes a sum over `INDEX`."""
    while terms := next(filter(None, _readings(node.args)), None):
        node = node.with_args(tuple(terms))
    return node
