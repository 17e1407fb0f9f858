"""Which set of exercises each set of a key answers."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from derive.context.exercises.page import Stretch
from derive.context.exercises.sets import Entry, Number, Set
from derive.reading.statements import has_relation

#: Where the titles do not tell, so many sets are tried, on so many of their answers.
_CANDIDATES, _SAMPLE = 6, 5
#: In words.
_LONGEST_RESULT = 8


@dataclass(frozen=True, eq=False)
class Pair:
    exercise: Entry
    answer: Stretch

    @property
    def is_worked(self) -> bool:
        """The answer is more than a result, and may be only the first step towards it."""
        formulas = self.answer.formulas
        return len(self.answer.words.split()) > _LONGEST_RESULT or any(
            each.display or (has_relation(each.tokens) and not self.exercise.number[0])
            for each in formulas
        )


@dataclass(frozen=True)
class PairedSet:
    label: str
    pairs: list[Pair]
    #: The key's entries, or none where the answers stand beside their exercises.
    key: dict[Number, Entry]


def _entries_from(first: Set, unanswered: list[Set]) -> tuple[dict[Number, Entry], list[Set]]:
    """Its entries, with those of the sets that go on with its numbers."""
    entries, used = dict(first.entries), [first]
    for each in unanswered[unanswered.index(first) + 1 :]:
        if min(each.entries)[0] == max(entries)[0] + 1:
            entries |= each.entries
            used.append(each)
        elif min(each.entries)[0]:
            break
    return entries, used


def _pairs(entries: dict[Number, Entry], key: Set) -> list[Pair]:
    return [Pair(entries[at], answer.body) for at, answer in key.entries.items() if at in entries]


def _partner(
    key: Set, unanswered: list[Set], after: int, holds: Callable[[Pair], bool]
) -> Set | None:
    """`after` is where the set stood that was answered last."""
    open_sets = [s for s in unanswered[after:] + unanswered[:after] if _pairs(s.entries, key)]
    titled = [
        s for s in open_sets if (s.label == key.label if key.label else s.title == key.title != "")
    ]
    if len(titled) == 1:
        return titled[0]
    tried = titled[: 5 * _CANDIDATES] or open_sets[:_CANDIDATES] + open_sets[-2:]
    scores = {s: sum(map(holds, _pairs(s.entries, key)[:_SAMPLE])) for s in dict.fromkeys(tried)}
    best = max(scores, key=scores.__getitem__, default=None)
    if best and scores[best] >= (1 if titled else 2):
        return best
    is_only = open_sets == unanswered[-1:] != [] and not (key.label and open_sets[0].label)
    return open_sets[0] if is_only and (0, 0) not in key.entries else None


def paired_sets(sets: list[Set], holds: Callable[[Pair], bool]) -> Iterator[PairedSet]:
    unanswered: list[Set] = []
    after = 0
    for each in sets:
        if beside := [Pair(e, e.answer) for e in each.entries.values() if e.answer]:
            yield PairedSet(each.label, beside, {})
        partner = _partner(each, unanswered, after, holds) if each.is_key else None
        if partner is None:
            unanswered += [each] * (len(beside) < len(each.entries))
            continue
        entries, used = _entries_from(partner, unanswered)
        pairs = [pair for pair in _pairs(entries, each) if not pair.exercise.answer]
        yield PairedSet(partner.label, pairs, each.entries)
        after = unanswered.index(partner)
        unanswered = [s for s in unanswered if s not in used or not _pairs(s.entries, each)]
