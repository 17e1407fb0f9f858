"""The slips without which a line would have followed."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from derive.computing.comparing.findings import Setting
from derive.computing.comparing.links import Link
from derive.computing.oddities import idle_parts, oddities
from derive.computing.slips.cases import Case
from derive.computing.slips.edits import Print, Slip, Slips
from derive.computing.slips.probe import Probe
from derive.computing.trees import numbers_in
from derive.context import cues
from derive.context.equation_forms import is_vacuous
from derive.context.following.attempts import Attempt
from derive.context.following.derivations import Derivation, Way
from derive.context.following.lines import Line
from derive.reading.formulas.nodes import all_whole
from derive.reading.tokens import Splice

_STEM = re.compile("[_'^]")
_LOOK_ALIKE = 1.3
_MOST_SIFTED, _MOST_BLIND = 8, 150


def _coefficients(probe: Probe) -> Iterator[Slip]:
    """Any whole number for another, as where a step forgets a factor."""
    for node in numbers_in(probe.scene.left) + numbers_in(probe.scene.right):
        for low, high in (probe.wanted(node) or ()) if node.value.whole and node.start >= 0 else ():
            if 1 < high < 1000 and low <= (value := math.floor(high)) and high - low < 1e-3:
                splice = Splice(node.start, node.end, str(value))
                yield Slip((splice,), "miscalculated", 2.5, "digit", node, value)


def _candidates(attempt: Attempt, case: Case, source: Print) -> Iterator[Slip]:
    if attempt.derivation.way == Way.SOLVES:
        if attempt.derivation.premises[0].notes.operators and cues.gives_solution(
            attempt.target.statement
        ):
            every = Slips(case.sides, source, case.pool, None)
            yield from sorted(every, key=lambda slip: slip.cost)[:_MOST_BLIND]
    elif case.setting.definitions and (scene := case.scene()):
        scene.slack = 1e-8 if all_whole(scene.left, scene.right) else scene.slack
        probe = Probe(scene)
        yield from islice(Slips((scene.left, scene.right), source, case.pool, probe), _MOST_SIFTED)
        yield from (
            _coefficients(probe)
            if attempt.target.size > 6 and len(attempt.target.letters) > 1
            else ()
        )


def _is_plausible(slip: Slip, attempt: Attempt, printed: Link, mended: Link) -> bool:
    before, after = attempt.target.trees, (mended.left.node, mended.right.node)
    assert after[0] and after[1]
    return not (
        is_vacuous(slip, printed, mended)
        or idle_parts(after[0], after[1]) > idle_parts(*before)
        or oddities(after[0], after[1]) > oddities(*before)
    )


def _is_far_fetched(slip: Slip, attempt: Attempt) -> bool:
    """A letter that is new, or unlike the one that would fit, is more likely meant."""
    target = attempt.target
    known = frozenset().union(*(line.letters for line in attempt.derivation.premises))
    if slip.kind == "symbol":
        printed, meant = (str(node.value) if node else "" for node in (slip.node, slip.tree))
        is_akin = _STEM.split(printed)[0] == _STEM.split(meant)[0] and printed in known
        return meant == target.equation.subject or (slip.cost > _LOOK_ALIKE and not is_akin)
    is_number = slip.node is not None and slip.node.kind == "num" and math.isfinite(slip.value)
    return (
        is_number
        and bool(slip.node and slip.node.value.whole)
        and (slip.value % 1 > 0 or slip.value > 1e6)
    )


def mixes_cases(attempt: Attempt) -> bool:
    """Premises that give one letter twice, or set it to zero, are often of different cases. So many
    terms then vanish or agree that some slip mends the line by chance.
    """
    lines = attempt.derivation.premises
    subjects = [line.equation.subject for line in lines if line.equation.subject]
    own = attempt.target.equation.subject
    sets_value = any(
        line.is_value and (line.equation.value.key == "0" or line.equation.subject == own)
        for line in lines
    )
    is_rewritten = own in subjects
    return (
        sets_value
        or len(set(subjects)) < len(subjects) - (not is_rewritten and not own)
        or len(lines) > 4
    )


def is_twin(attempt: Attempt, mended: Line) -> bool:
    """But for one sign it repeats one line near it, as the same formula for another case does."""
    target, lines = attempt.target, attempt.derivation.premises
    if any(mended.form == line.form for line in lines):
        return True
    if len(lines) != 1 or attempt.derivation.way != Way.FOLLOWS:
        return False
    is_restated = bool(target.form & lines[0].form) and not target.notes.operators
    return is_restated and not attempt.is_cited and not cues.is_consequence(target.statement)


def premise_at_fault(
    attempt: Attempt, setting: Setting, source: Print
) -> Iterator[tuple[Line, Case, Line]]:
    """Each premise that one slip would reconcile with the line: as printed, to repair, and mended."""
    lines = attempt.derivation.premises
    for line in lines if attempt.derivation.way == Way.FOLLOWS else ():
        if line.ancestors or line.corrects:
            continue
        index = line.statement.sides.index(line.sides[0])
        if line.statement.sides[index + 1 : index + 2] != [line.sides[1]]:
            continue
        others = (attempt.target, *(each for each in lines if each is not line))
        turned = Derivation(Way.FOLLOWS, others)
        if point := turned.outcome(line).point:
            reverse = replace(attempt, target=line, derivation=turned, point=point)
            case = Case.of(line.statement, index, index + 1, reverse.setting(setting))
            yield from ((line, case, mended) for _, mended in explanations(reverse, case, source))


def explanations(attempt: Attempt, case: Case, source: Print) -> Iterator[tuple[Slip, Line]]:
    """Each with the line as it would be without the slip."""
    target = attempt.target
    for slip in _candidates(attempt, case, source):
        # Another letter alone on one side makes another equation of the same pattern.
        names_other = slip.kind == "symbol" and slip.node in target.trees
        if slip.kind == "factor" or names_other or _is_far_fetched(slip, attempt):
            continue
        if attempt.derivation.passed_over and slip.kind != "symbol":
            continue
        if (mended := case.mended(slip.splices)) and _is_plausible(
            slip, attempt, case.link, mended[1][0]
        ):
            line = replace(target, sides=(mended[1][0].left, mended[1][0].right))
            if not Derivation(Way.FOLLOWS, ()).outcome(line).holds:
                yield slip, line
