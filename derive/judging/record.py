"""How often each assumption holds and fails, in the book and near a claim.

Misprints are rare and unrelated. A misreading fails again and again, on the same construct.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from derive.claims import Verdict
from derive.context.assumptions import CUSTOM, ORDER, Assumption
from derive.context.judged import Evidence, Judged

#: Claims this many apart are near each other.
_NEAR = 40

#: So many must fail before it is given up.
_SYSTEMATIC = 4


@dataclass(frozen=True)
class Misreading:
    """Failures that share an assumption, and the claims beside them that hold under it."""

    assumption: Assumption
    failures: list[Judged]
    holding: list[Judged]


def _near(positions: list[int], position: int) -> list[int]:
    return positions[
        bisect_left(positions, position - _NEAR) : bisect_right(positions, position + _NEAR)
    ]


def _outweigh(fails: list[int], against: list[int], holds: float) -> bool:
    return len(fails) >= _SYSTEMATIC and len(against) >= _SYSTEMATIC - 1 and len(fails) > holds


class Record:
    def __init__(self, judged: list[Judged]) -> None:
        self._judged = judged
        self._positions = {each: position for position, each in enumerate(judged)}
        self._holds: defaultdict[Assumption, list[int]] = defaultdict(list)
        self._fails: defaultdict[Assumption, list[int]] = defaultdict(list)
        for position, each in enumerate(judged):
            # A table's own numbers have shown already that it is read rightly.
            if each.finding.verdict == Verdict.ERRATUM and not each.corrections:
                self._enter(self._fails, each, position)
            # a = a holds in any reading.
            elif each.finding.holds and not (each.case and each.case.link.repeats):
                self._enter(self._holds, each, position)
        self._holding = len({at for positions in self._holds.values() for at in positions})

    @staticmethod
    def _enter(counts: defaultdict[Assumption, list[int]], each: Judged, position: int) -> None:
        for assumption in each.assumptions:
            # Letters can be put in for one another whatever the signs between them mean.
            if not each.lines or assumption.is_intent:
                counts[assumption].append(position)

    def _against(self, assumption: Assumption) -> list[int]:
        """Against one that has credit, only failures count that no slip explains."""
        return [
            position
            for position in self._fails[assumption]
            if not assumption.has_credit or self._judged[position].evidence == Evidence.NONE
        ]

    def _odds(self, assumption: Assumption) -> float:
        """The failures for each hold that misprints cannot account for.

        In a badly printed book everything fails often, so the rest of the book sets the measure.
        """
        if assumption.is_intent:
            return 2
        fails = len({at for positions in self._fails.values() for at in positions})
        fails -= len(self._fails[assumption])
        holds = self._holding - len(self._holds[assumption])
        return max(1 if assumption.has_credit else 1 / 3, 3 * fails / (holds + CUSTOM))

    def _systematic(self, assumption: Assumption) -> tuple[list[int], list[int]]:
        """The failures and holds in the whole book, or the stretches of it, where it is wrong."""
        fails, holds = self._fails[assumption], self._holds[assumption]
        against = self._against(assumption)
        odds = self._odds(assumption)
        if _outweigh(fails, against, odds * len(holds)):
            return fails, holds
        centres = [
            at
            for at in against
            if _outweigh(_near(fails, at), _near(against, at), max(odds, 1) * len(_near(holds, at)))
        ]
        return (
            [position for position in fails if _near(centres, position)],
            [position for position in holds if _near(centres, position)],
        )

    def misreadings(self, trusted: frozenset[str]) -> Iterator[Misreading]:
        """The worst first. Failures that one explains no longer count against another."""
        while True:
            # A letter that stands twice is as much the mark of a misprint as of an operator.
            open_ones = [a for a in self._fails if a.name not in trusted and a != ORDER]
            found = {a: self._systematic(a) for a in open_ones}
            found = {a: counts for a, counts in found.items() if counts[0]}
            if not found:
                return
            worst = max(
                found, key=lambda a: len(found[a][0]) ** 2 / (len(found[a][0]) + len(found[a][1]))
            )
            failures, holds = found[worst]
            explained = set(failures)
            for assumption, positions in self._fails.items():
                self._fails[assumption] = [at for at in positions if at not in explained]
            yield Misreading(
                worst, [self._judged[at] for at in failures], [self._judged[at] for at in holds]
            )

    def vouches(self, assumption: Assumption, claim: Judged) -> bool:
        """Whether the rest of the book lets the assumption accuse this claim."""
        position = self._positions[claim]
        others = [other for other in self._against(assumption) if other != position]
        holds = self._holds[assumption]
        near_fails, near_holds = len(_near(others, position)), len(_near(holds, position))
        if assumption.has_credit or assumption.is_evident:
            return claim.evidence > Evidence.NONE or near_fails <= near_holds + 1
        return len(holds) >= max(CUSTOM, 5 * len(others)) and near_holds >= 2 * near_fails
