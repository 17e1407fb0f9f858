"""The slips without which a line would have followed."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from derive.computing.comparing.links import Link
from derive.computing.consequence.sampling import try_on
from derive.computing.oddities import idle_parts, oddities
from derive.computing.slips.cases import Case
from derive.computing.slips.edits import Print, Slip, Slips
from derive.computing.slips.probe import Probe
from derive.context.equation_forms import is_vacuous
from derive.context.following.attempts import Attempt
from derive.context.following.derivations import Way
from derive.context.following.lines import Line

_MOST_SIFTED, _MOST_BLIND = 8, 150


def _candidates(attempt: Attempt, case: Case, source: Print) -> Iterator[Slip]:
    if attempt.derivation.way == Way.SOLVES:
        if attempt.derivation.premises[0].notes.operators:
            every = Slips(case.sides, source, case.pool, None)
            yield from sorted(every, key=lambda slip: slip.cost)[:_MOST_BLIND]
    elif case.setting.definitions and (scene := case.scene()):
        yield from islice(
            Slips((scene.left, scene.right), source, case.pool, Probe(scene)), _MOST_SIFTED
        )


def _is_plausible(slip: Slip, attempt: Attempt, printed: Link, mended: Link) -> bool:
    before, after = attempt.target.trees, (mended.left.node, mended.right.node)
    assert after[0] and after[1]
    return not (
        is_vacuous(slip, printed, mended)
        or idle_parts(after[0], after[1]) > idle_parts(*before)
        or oddities(after[0], after[1]) > oddities(*before)
    )


def explanations(attempt: Attempt, case: Case, source: Print) -> Iterator[tuple[Slip, Line]]:
    """Each with the line as it would be without the slip."""
    target = attempt.target
    for slip in _candidates(attempt, case, source):
        # Another letter alone on one side makes another equation of the same pattern.
        names_other = slip.kind == "symbol" and slip.node in target.trees
        if slip.kind == "factor" or names_other:
            continue
        if attempt.derivation.passed_over and slip.kind != "symbol":
            continue
        if (mended := case.mended(slip.splices)) and _is_plausible(
            slip, attempt, case.link, mended[1][0]
        ):
            line = replace(target, sides=(mended[1][0].left, mended[1][0].right))
            if not try_on(line.equation, []).holds:
                yield slip, line
