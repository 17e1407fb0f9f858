"""Which earlier equations are worth trying together, the likeliest first.

A letter that stands in just one of the equations can take any value there, so that equation
says nothing about the others. Only sets in which every letter stands twice are therefore tried.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from heapq import heappop, heappush
from itertools import count
from typing import Generic, Protocol, TypeVar

_MOST_PREMISES, _MOST_STATES = 5, 45
#: What it costs to bring in a further letter, to go on from a set that failed, and to pass over a
#: letter that may be the misprint.
_PER_LETTER, _GOING_ON, _PASSING_OVER = 0.4, 1.5, 2.5


class Lettered(Protocol):
    letters: frozenset[str]
    #: Those of its letters that cannot simply cancel.
    needed: frozenset[str]


T = TypeVar("T", bound=Lettered)


#: Rank, order and cost; the equations chosen; their letters, the lonely ones and those passed over.
_State = tuple[float, int, float, tuple[T, ...], frozenset[str], frozenset[str], frozenset[str]]


@dataclass(frozen=True)
class Subset(Generic[T]):
    premises: tuple[T, ...]
    #: The letters that stand only once.
    passed_over: frozenset[str]


def subsets(
    target: Lettered,
    candidates: Callable[[str], Sequence[tuple[float, T]]],
    may_pass_over: bool,
) -> Iterator[Subset[T]]:
    """`candidates` gives the equations that have a letter, each with its cost."""
    none: frozenset[str] = frozenset()
    heap: list[_State[T]] = [(0, 0, 0, (), target.letters, target.needed, none)]
    order = count(1)
    seen: set[tuple[frozenset[T], frozenset[str]]] = set()
    rarity = cache(lambda name: (len(candidates(name)), name))
    for _ in range(_MOST_STATES):
        if not heap:
            return
        _, _, cost, chosen, letters, lonely, passed = heappop(heap)
        if lonely:
            letter = min(lonely, key=rarity)
            options = candidates(letter)
            is_own = letter in target.letters
            if may_pass_over and all((name in target.letters) != is_own for name in passed):
                rank = cost + _PASSING_OVER
                state = chosen, letters, lonely - {letter}, passed | {letter}
                heappush(heap, (rank + _PER_LETTER * len(lonely), next(order), rank, *state))
        else:
            if chosen:
                yield Subset(chosen, passed)
                cost += _GOING_ON
            if passed and chosen:
                continue
            pool = {each: price for name in sorted(letters) for price, each in candidates(name)[:3]}
            options = [
                (price, each)
                for each, price in pool.items()
                if len(each.letters & letters) > min(len(each.letters) - 1, 1)
            ]
        for price, each in options if len(chosen) < _MOST_PREMISES else ():
            if each in chosen or not passed.isdisjoint(each.letters):
                continue
            if (key := (frozenset((*chosen, each)), passed)) in seen:
                continue
            seen.add(key)
            still = (lonely - each.letters) | (each.needed - letters)
            rank = cost + price
            state = (*chosen, each), letters | each.letters, still, passed
            heappush(heap, (rank + _PER_LETTER * len(still), next(order), rank, *state))
