"""Which stretches of a long text each spare core judges ahead of the rest."""

from __future__ import annotations

from derive.reading.statements import Statement

#: A shorter text is done before a copy has been of use.
FEWEST_TO_SHARE = 400
_MOST_COPIES = 7
#: A stretch begins with no earlier lines to draw on, so a short one would find little of use.
_STRETCH = 300


def stretches_ahead(statements: list[Statement], cores: int) -> list[list[list[Statement]]]:
    """For each copy. They go back from the end until they meet the original, wherever that is."""
    copies = min(cores - 1, _MOST_COPIES) if len(statements) >= FEWEST_TO_SHARE else 0
    starts = range(_STRETCH, len(statements), _STRETCH)[::-1]
    stretches = [statements[start : start + _STRETCH] for start in starts]
    return [stretches[copy::copies] for copy in range(min(copies, len(stretches)))]
