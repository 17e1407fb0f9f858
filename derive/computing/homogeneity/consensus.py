"""The most conditions that can hold together, and what speaks against each of the others.

All of them hold if every letter is a pure number. So a condition clashes with others if it would
take the dimension from a unit, or from several letters that they tie together.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import takewhile

from derive.computing.homogeneity.conditions import BASE, Powers
from derive.computing.linear import Basis, Vector, rest_of

_NOTHING = 1e-7
#: A condition with this trust may make a letter a pure number, and is never given up.
CERTAIN = 1000.0
_EXCHANGES = 3


@dataclass(frozen=True)
class Outcome:
    """What became of a condition. It is new if it neither follows nor clashes."""

    follows: bool = False
    #: The letters that it would make pure numbers.
    flattened: frozenset[str] = frozenset()
    #: The conditions that it follows from, or clashes with.
    grounds: tuple[Powers, ...] = ()


class Consensus:
    """Takes conditions in turn, and keeps each that does not clash with those before it."""

    def __init__(self, trust: Mapping[Powers, float], letters: Iterable[str] = ()) -> None:
        """A line that sets a condition adds 1 to its trust."""
        self.trust = trust
        self._letters = sorted({BASE, *letters, *(name for each in trust for name, _ in each)})
        self._places = {name: at for at, name in enumerate(self._letters)}
        self._basis: Basis = []
        self._kept: list[Powers] = []
        #: For each letter, the square of what the basis leaves of it. A pure number has none.
        self._left = [1.0] * len(self._letters)
        self.outcomes: dict[Powers, Outcome] = {}
        #: After each condition: the size of the basis, and what it left of the letters.
        self._states = [(0, self._left)]

    def copy(self) -> Consensus:
        other = Consensus({}, self._letters)
        other._basis, other._kept, other._left = [*self._basis], [*self._kept], self._left
        return other

    def _reduced(self, powers: Powers) -> tuple[Vector, Vector]:
        entries = [(self._places[name], exponent) for name, exponent in powers]
        return rest_of(entries, len(self._letters), self._basis)

    def _grounds(self, weights: Vector) -> tuple[Powers, ...]:
        pairs = zip(self._kept, weights, strict=False)
        return tuple(kept for kept, weight in pairs if abs(weight) > _NOTHING)

    def _clash(self, powers: Powers, rest: Vector, size: float) -> Outcome | None:
        """A letter is flattened if what is left of it points the way of what is left of these."""
        shares = {
            name: size * size / part
            for name, part, left in zip(self._letters, rest, self._left, strict=True)
            if left > _NOTHING and abs((part / size) ** 2 - left) < _NOTHING * left
        }
        if len(shares) < 2 and BASE not in shares:
            return None
        own = [name for name, _ in powers if name in shares]
        chosen = [BASE] if BASE in shares else own[:3] or list(shares)[:1]
        ways = (self._reduced((*powers, (name, -shares[name])))[1] for name in chosen)
        return Outcome(False, frozenset(shares), min(map(self._grounds, ways), key=len))

    def take(self, powers: Powers, is_certain: bool = False) -> Outcome:
        rest, weights = self._reduced(powers)
        size = math.hypot(*rest)
        if size < _NOTHING:
            outcome = Outcome(True, grounds=self._grounds(weights))
        elif (clash := self._clash(powers, rest, size)) and (
            not is_certain or BASE in clash.flattened
        ):
            outcome = clash
        else:
            outcome, unit = Outcome(), [part / size for part in rest]
            made_of = [(w + (at == len(self._kept))) / size for at, w in enumerate(weights)]
            self._basis.append((unit, made_of))
            self._kept.append(powers)
            self._left = [left - part * part for left, part in zip(self._left, unit, strict=True)]
        self.outcomes[powers] = outcome
        self._states.append((len(self._kept), self._left))
        return outcome

    def again(self, order: Sequence[Powers], trust: Mapping[Powers, float]) -> Consensus:
        """The same conditions in another order or trust. Their common beginning is kept."""
        pairs = zip(order, self.outcomes, strict=True)
        same = [*takewhile(lambda e: e[0] == e[1] and trust[e[0]] == self.trust[e[0]], pairs)]
        other = Consensus(trust, self._letters)
        other._states = self._states[: len(same) + 1]
        size, other._left = other._states[-1]
        other._basis, other._kept = self._basis[:size], self._kept[:size]
        other.outcomes = {powers: self.outcomes[powers] for powers, _ in same}
        for powers in order[len(same) :]:
            other.take(powers, trust[powers] >= CERTAIN)
        return other

    @property
    def clashes(self) -> dict[Powers, Outcome]:
        return {powers: each for powers, each in self.outcomes.items() if each.flattened}

    def votes(self, clashing: Powers, clash: Outcome) -> tuple[float, float]:
        """The conditions that need not have held for its letters and do, and those that do not."""
        agreeing = dissenting = 0.0
        letters = (clash.flattened - {BASE}) & dict(clashing).keys() or clash.flattened
        for powers, each in self.outcomes.items():
            trust = self.trust[powers] % CERTAIN
            if letters.isdisjoint(dict(powers)):
                continue
            if each.flattened:
                dissenting += min(trust, 3) * (trust >= 1 and bool(each.flattened & letters))
            else:
                agreeing += min(
                    trust if each.follows else max(trust - 1.5, 0) + 0.5 * (trust >= 2), 3
                )
        return agreeing, dissenting

    def is_firm(self, powers: Powers) -> bool:
        """It is set twice, or another condition bears it out."""
        return self.trust[powers] >= 2 or any(
            each.follows and powers in each.grounds and self.trust[other] >= 1
            for other, each in self.outcomes.items()
        )


def tied(trust: Mapping[Powers, float], kept: Iterable[str] = ()) -> dict[Powers, float]:
    """Without the conditions that only define a letter which no other uses, and is not `kept`."""
    found, size = dict(trust), -1
    while size != len(found):
        size, uses = len(found), Counter(name for each in found for name, _ in each)
        uses.update([BASE, *kept])
        found = {p: t for p, t in found.items() if t >= 2 or all(uses[name] > 1 for name, _ in p)}
    return found


def in_order(
    order: Iterable[Powers], trust: Mapping[Powers, float], letters: Iterable[str] = ()
) -> Consensus:
    found = Consensus(trust, letters)
    for powers in order:
        found.take(powers, trust[powers] >= CERTAIN)
    return found


def _released(found: Consensus) -> Consensus:
    """Letters are pure numbers after all, unless far more speaks for their dimension."""
    for _ in range(_EXCHANGES):
        clashes = ((p, c) for p, c in found.clashes.items() if BASE not in c.flattened)
        votes = {p: found.votes(p, c) for p, c in clashes if found.trust[p] >= 1}
        weak = [p for p, (agreeing, others) in votes.items() if agreeing < 1.5 * others + 1]
        if not weak:
            break
        trust = {p: t + CERTAIN * (p in weak) for p, t in found.trust.items()}
        found = found.again(list(found.outcomes), trust)
    return found


def widest(trust: Mapping[Powers, float]) -> Consensus:
    """The most trusted come first. One that stands in the way of more than it is worth goes last."""
    best = in_order(sorted(trust, key=lambda powers: (-trust[powers], len(powers))), trust)
    tried: set[Powers] = set()
    for _ in range(_EXCHANGES):
        gains: defaultdict[Powers, float] = defaultdict(float)
        for powers, each in best.outcomes.items():
            for ground in set(each.grounds) - tried:
                gains[ground] += trust[powers] * (-0.3 if each.follows else 1)
        worst = max(gains, key=lambda powers: (gains[powers] - trust[powers], powers), default=None)
        if worst is None or gains[worst] <= trust[worst]:
            break
        tried.add(worst)
        other = best.again(sorted(best.outcomes, key=worst.__eq__), trust)
        best = min(best, other, key=lambda each: sum(trust[powers] for powers in each.clashes))
    return _released(best)
