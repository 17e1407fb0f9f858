"""Which stretch of a long text each spare core judges ahead of the rest."""

from __future__ import annotations

from bisect import bisect_left
from itertools import accumulate, pairwise

from derive.reading.statements import Statement

#: A shorter text is done before a copy has been of use.
FEWEST_TO_SHARE = 400
_MOST_COPIES = 4
#: A stretch that has been judged ahead still takes this share of its time.
_REMAINING = 0.4


def stretches_ahead(statements: list[Statement], cores: int) -> list[list[Statement]]:
    """Each is as long as its copy can finish by the time that the original gets to its end."""
    if cores < 2 or len(statements) < FEWEST_TO_SHARE:
        return []
    shares = [(1 - _REMAINING) ** -n for n in range(min(cores, _MOST_COPIES + 1))]
    work = list(accumulate(min(each.end - each.start, 400) for each in statements))
    cuts = [bisect_left(work, work[-1] * part / sum(shares)) for part in accumulate(shares)]
    return [statements[start:end] for start, end in pairwise(cuts)]
